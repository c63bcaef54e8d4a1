"""What the report works out once, for all of its parts."""

from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Category
from srp_tui.core.session.revisions import Revision, revisions
from srp_tui.core.session.session import Session
from srp_tui.features.backtest.method import Backtest, backtest
from srp_tui.features.robustness.firmness import Firmness, firmness
from srp_tui.features.robustness.grid import Grid, robustness_grid
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.storage.journal import saved_versions

T = TypeVar("T")

HIGH = CATEGORIES.index(Category.C3)
"""High risk, as the scores give it."""

_BOUNDS = {
    "value": ("value_low", "value_high"),
    "category": ("category_best", "category_worst"),
    "srp": ("srp_best", "srp_worst"),
    "srp_points": ("points_low", "points_high"),
}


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
    grid: Grid | Unavailable
    firmness: Firmness | Unavailable
    backtest: Backtest | Unavailable | None
    """None if the fleet has no history of inspections."""
    revisions: list[Revision]
    """From the journal beside the session, where there is one."""

    @classmethod
    def of(cls, session: Session, path: Path, classified: Classified, progress: Progress) -> "Findings":
        model = classified.model
        return cls(
            session=session,
            classified=classified,
            scores=_with_bounds(classified.scores),
            riskiest=classified.select(order="risk"),
            grid=_of_known_ships(classified, lambda ships: robustness_grid(ships, model, session.robustness)),
            firmness=_of_known_ships(classified, lambda ships: firmness(ships, session, model)),
            backtest=_backtest(classified, progress),
            revisions=revisions([*saved_versions(path), session]),
        )

    @property
    def has_srp(self) -> bool:
        return self.classified.fleet.profiles.has_srp

    def ships_with(self, condition: pl.Expr) -> int:
        """How many ships have scores that meet a condition."""
        meets = self.scores.select(condition).to_series()
        return int(self.classified.fleet.sizes.filter(meets).sum())


def _with_bounds(scores: pl.DataFrame) -> pl.DataFrame:
    for certain, bounds in _BOUNDS.items():
        if certain in scores.columns and bounds[0] not in scores.columns:
            scores = scores.with_columns(pl.col(certain).alias(bound) for bound in bounds)
    return scores


def _of_known_ships(classified: Classified, analyse: Callable[[Fleet], T]) -> T | Unavailable:
    fleet = classified.fleet
    if fleet.has_unknowns and fleet.profiles.lacking(classified.model.criteria).all():
        return Unavailable("This was not tested: it needs all of a ship's facts, and every ship lacks some.")
    try:
        return analyse(fleet.complete)
    except SrpError as error:
        return Unavailable.because(error)


def _backtest(classified: Classified, progress: Progress) -> Backtest | Unavailable | None:
    matching = classified.fleet.reader.matching
    if not matching.source.has_history:
        return None
    try:
        return backtest(classified.model, matching, progress=progress)
    except SrpError as error:
        return Unavailable.because(error)
