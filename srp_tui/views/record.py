"""What a feature that saves answers of its own adds to `show` and `check`."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from typing import NamedTuple

from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session
from srp_tui.feature import Feature, load, used_in
from srp_tui.views.text import Blocks


class WorkingSection(NamedTuple):
    name: str
    title: str
    blocks: Blocks


class Unfinished(NamedTuple):
    """Something that keeps a feature, but never the model, from giving results."""

    step: str
    status: Status
    text: str


class Record:
    """A feature overrides what it has to add."""

    def __init__(self, session: Session) -> None:
        self.session = session

    def sections(self, model: ValueModel | None) -> Iterator[WorkingSection]:
        yield from ()

    def closing(self) -> Blocks:
        """The last lines of `show`."""
        return []

    def document(self, model: ValueModel) -> dict[str, object]:
        """Further keys of its JSON."""
        return {}

    def rows(self, model: ValueModel) -> Iterable[tuple[str, str, str, Fraction]]:
        """Further rows of quantity, criterion, level and number."""
        return []

    def unfinished(self) -> list[Unfinished]:
        return []

    def check_view(self) -> Blocks:
        return []


def records_of(session: Session, features: Iterable[Feature]) -> list[Record]:
    return [load(each.record)(session) for each in used_in(session, features) if each.record]
