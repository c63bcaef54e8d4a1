"""What the parts of the report are made from, and what a feature can add to it."""

from collections.abc import Callable, Mapping, Sequence
from enum import StrEnum
from pathlib import Path
from typing import NamedTuple

import polars as pl
from attrs import field, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Category
from srp_tui.core.session.revisions import Revision, revisions
from srp_tui.core.session.session import Session
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.storage.journal import saved_versions
from srp_tui.views.judgments import Subject
from srp_tui.views.text import Blocks

HIGH = CATEGORIES.index(Category.C3)
"""High risk, as the scores give it."""


@frozen
class Unavailable:
    """An analysis that could not be made."""

    reason: str

    @classmethod
    def because(cls, error: SrpError) -> "Unavailable":
        """An error's remedy is for the person at the keyboard, so only its cause is quoted."""
        cause = error.cause.removesuffix(".")
        if error.file:
            cause = f"{Path(error.file).name}: {cause}"
        return cls(f"This could not be worked out ({cause}).")


@frozen(eq=False)
class Findings:
    session: Session
    classified: Classified
    scores: pl.DataFrame
    """The fleet's scores, always with their bounds, which coincide where all is known."""
    riskiest: pl.Series
    """Every row of the fleet, the riskiest first."""
    revisions: list[Revision]
    """From the journal beside the session, where there is one."""

    @classmethod
    def of(cls, session: Session, path: Path, classified: Classified) -> "Findings":
        return cls(
            session=session,
            classified=classified,
            scores=classified.scores,
            riskiest=classified.select(order="risk"),
            revisions=revisions([*saved_versions(path), session]),
        )

    @property
    def has_srp(self) -> bool:
        return self.classified.fleet.distinct_ships.has_srp

    def ships_with(self, condition: pl.Expr) -> int:
        """How many ships have scores that meet a condition."""
        meets = self.scores.select(condition).to_series()
        return int(self.classified.fleet.sizes.filter(meets).sum())


_NAME_LENGTH = 48


def clipped(words: str, length: int = _NAME_LENGTH) -> str:
    if len(words) <= length:
        return words
    return f"{words[: length - 1].rstrip()}…"


def as_many_as_fit(items: Sequence[str], length: int, joint: str = "; ") -> str:
    """The first items, in about so many characters, and how many more the appendix has."""
    text = joint.join(items)
    if len(text) <= length:
        return text
    if len(items) == 1:
        return clipped(text, length)
    room = length - len(_more(len(items)))
    shown = 1
    while len(joint.join(items[: shown + 1])) <= room:
        shown += 1
    return clipped(joint.join(items[:shown]), room) + _more(len(items) - shown)


def _more(count: int) -> str:
    return f" (and {count:,} more in the appendix)"


@frozen
class Mark:
    """A labelled point or bar. Places run from 0 to 1."""

    label: str
    number: str
    x: float
    y: float


@frozen
class Chart:
    title: str
    marks: tuple[Mark, ...]
    joined: bool = False
    """A line through the points, in place of bars."""
    zero: float = 0


PRINTED_SHIPS = 25
ON_SCREEN = "The list of ships has more, when this report is opened on a screen."


@frozen
class AppendixSection:
    title: str
    blocks: Blocks
    chart: Chart | None = None
    anchor: str = ""
    """Names a section that other parts of the report link to, or that the template adds to or styles."""


class Concern(StrEnum):
    INCOMPLETE = "Incomplete"
    CONTRADICTED = "Contradicted"
    OPEN = "Open"
    SKIPPED = "Skipped"
    ASSUMED = "Assumed"
    UNKNOWN = "Unknown"


class Caveat(NamedTuple):
    concern: Concern
    sentence: str


class Share(NamedTuple):
    """A part of a bar that stands for the whole fleet."""

    label: str
    ships: int
    style: str


class Cell(NamedTuple):
    order: tuple[float, ...]
    """Cells sort by this, and then by their text."""
    text: str


@frozen(kw_only=True)
class ReportPart:
    sections: Sequence[AppendixSection] = ()
    """For the appendix."""
    subjects: Sequence[Subject] = ()
    """For the page to sign."""
    caveats: Sequence[Caveat] = ()
    ship_columns: Mapping[str, Callable[[list[int]], list[Cell]]] = field(factory=dict)
    """By header, what gives the cells of some rows of the fleet."""
    template: str = ""
    """Its macros fill the report's slots of the same name, and are given `data`."""
    data: object = None
    crowds_page_one: bool = False
