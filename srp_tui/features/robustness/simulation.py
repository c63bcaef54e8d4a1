"""Each ship's share of draws in each category."""

from collections.abc import Iterator
from functools import cached_property

import numpy as np
import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import Model
from srp_tui.core.session.session import Session
from srp_tui.features.robustness.counting import AxisCounter, DrawCounter, DrawnLine, Indexes, MatrixCounter
from srp_tui.features.robustness.draws import Draws
from srp_tui.features.robustness.grid import Ranges
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.output.results import beside
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.fleet.scoring.score import CATEGORIES, rule_outcomes

MAX_DRAWS = 1_000_000
SHARE_NAMES = [f"p_{category}" for category in CATEGORIES]
_DRAWING = 0.7
"""The part of the progress that goes to drawing the models; the rest goes to counting."""
_SHIPS_FOR_A_GROUP = 20
"""A group along the axis costs about as much as this many distinct ships by matrix."""


@frozen
class DrawSettings:
    draws: int = 10_000
    seed: int = 0
    card_noise: int = 0

    def __attrs_post_init__(self) -> None:
        if not 1 <= self.draws <= MAX_DRAWS:
            raise SrpError(f"The number of draws runs from 1 to {MAX_DRAWS:,}.", "Give one in that range.")
        if min(self.seed, self.card_noise) < 0:
            raise SrpError("The seed and the card noise are whole numbers from 0 up.")

    @property
    def error(self) -> float:
        """Half the width of a share's 95% interval where it is widest, at a share of one half."""
        return float(1.96 * 0.5 / self.draws**0.5)


@frozen(eq=False)
class Simulation:
    fleet: Fleet
    model: Model
    settings: DrawSettings
    z_follows: bool
    """Whether z followed from the trade-off and each draw's cards."""
    z_drawn: tuple[float, float]
    """The least and the greatest."""
    ranges: Ranges
    cards_vary: bool
    chained: tuple[str, ...]
    refused: float
    """The share of draws that gave no model, and that were drawn again."""
    shares: pl.DataFrame
    """`SHARE_NAMES`, a row for each distinct ship."""

    @cached_property
    def unsure_rows(self) -> pl.Series:
        """The ships that some draw puts in another category than the model does, the most often first."""
        own = self.fleet.scorer.categories(self.model).to_numpy()
        sureness = pl.Series(self.shares.to_numpy()[np.arange(len(own)), own])
        rows = self.fleet.rows_with(sureness < 1)
        frame = pl.DataFrame({"row": rows, "sure": sureness.gather(self.fleet.distinct_index.gather(rows))})
        return frame.sort("sure", maintain_order=True)["row"]

    def frames(self) -> Iterator[pl.DataFrame]:
        headers = self.fleet.info.headers
        return (beside(cells, headers, self.shares[indexes]) for cells, indexes in self.fleet.batches())


def simulate(
    fleet: Fleet, session: Session, model: Model, settings: DrawSettings, progress: Progress | None = None
) -> Simulation:
    """`progress` is called often from start to end, and may raise to stop the work."""
    progress = progress or unreported
    progress(0)
    drawing = part_of(progress, 0, _DRAWING)
    draws = Draws(session, model, settings.draws, settings.seed, settings.card_noise, drawing)
    counts = _counts(draws, model, fleet.distinct_ships, part_of(progress, _DRAWING, 1))
    shares = pl.DataFrame(
        {name: count / draws.count for name, count in zip(SHARE_NAMES, counts, strict=True)}
    )
    return Simulation(
        fleet=fleet,
        model=model,
        settings=settings,
        z_follows=draws.trade_off is not None,
        z_drawn=(float(draws.z.min()), float(draws.z.max())),
        ranges=draws.ranges,
        cards_vary=bool(settings.card_noise or model.central or model.ranged_pairs),
        chained=draws.chained,
        refused=draws.refused,
        shares=shares,
    )


def _counts(draws: Draws, model: Model, distinct_ships: Levels, progress: Progress) -> list[Indexes]:
    """For each category, in how many draws each distinct ship falls in it."""
    counter = _quicker_counter(draws, model, distinct_ships)
    outcomes = rule_outcomes(model, distinct_ships)
    barred = outcomes["barred"].to_numpy()
    eligible = outcomes["eligible"].to_numpy()
    may_be_low = np.flatnonzero(~barred & eligible)
    never_low = np.flatnonzero(~barred & ~eligible)

    low = np.zeros(len(barred), np.int64)
    low[may_be_low] = draws.count
    high = np.where(barred, draws.count, 0)
    high_line = DrawnLine(draws.lambda_23, {Category.C3})
    if model.lambda_12 is None:
        high[never_low] = counter.at_or_below(never_low, high_line, progress)
    else:
        low_line = DrawnLine(np.full(draws.count, float(model.lambda_12)), {Category.C2, Category.C3})
        # A ship above the low-risk line is low risk, even in a draw whose high-risk line lies higher.
        lower_line = DrawnLine(np.minimum(high_line.values, low_line.values), {Category.C3})
        high[never_low] = counter.at_or_below(never_low, high_line, part_of(progress, 0, 0.6))
        high[may_be_low] = counter.at_or_below(may_be_low, lower_line, part_of(progress, 0.6, 0.8))
        low[may_be_low] -= counter.at_or_below(may_be_low, low_line, part_of(progress, 0.8, 1))
    return [low, draws.count - low - high, high]


def _quicker_counter(draws: Draws, model: Model, distinct_ships: Levels) -> DrawCounter:
    along_axis = AxisCounter(draws, model, distinct_ships)
    if distinct_ships.frame.height >= _SHIPS_FOR_A_GROUP * along_axis.group_count:
        return along_axis
    return MatrixCounter(draws, model, distinct_ships)
