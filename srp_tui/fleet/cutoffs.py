"""What helps in placing a cut-off. All of it is information: none of it sets one."""

from collections.abc import Sequence
from fractions import Fraction

import polars as pl
from attrs import frozen

from srp_tui.core.model.categories import Category, DecidedBy
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.score import CATEGORIES, DECIDED_BY, rule_outcomes, tolerance
from srp_tui.regimes.regime import Profile, Regime


@frozen
class Histogram:
    low: float
    high: float
    high_by_rule: tuple[int, ...]
    by_line: tuple[int, ...]
    """The ships that the high-risk line decides."""
    low_risk: tuple[int, ...]
    """All three count ships in equal bins, each of which includes its upper end."""


@frozen
class Agreement:
    """From `low` up to, but not including, `high`; None is no end."""

    low: Fraction | None
    high: Fraction | None
    ships: int
    others: int
    """How many separate ranges agree just as well. This one is the widest."""


def histogram(classified: Classified, bins: int) -> Histogram:
    value = classified.scores["value"]
    least, greatest = value.to_frame().select(low=pl.min("value").floor(), high=pl.max("value").ceil()).row(0)
    low = min(least, 0)
    high = max(greatest, 100)
    place = (((value - low) * bins / (high - low)).ceil() - 1).clip(0, bins - 1).cast(pl.UInt16)
    by_line = between_c2_and_c3(classified)
    low_risk = classified.scores["category"] == CATEGORIES.index(Category.C1)
    sizes = classified.fleet.sizes
    kinds = pl.DataFrame(
        {
            "place": place,
            "high_by_rule": sizes * (~by_line & ~low_risk),
            "by_line": sizes * by_line,
            "low_risk": sizes * low_risk,
        }
    )
    found = {row[0]: row[1:] for row in kinds.group_by("place").sum().iter_rows()}
    counts = zip(*(found.get(index, (0, 0, 0)) for index in range(bins)), strict=True)
    return Histogram(low, high, *counts)


def between_c2_and_c3(classified: Classified) -> pl.Series:
    decided_by = classified.scores["decided_by"]
    above = decided_by == DECIDED_BY.index(DecidedBy.ABOVE_LAMBDA_23)
    below = decided_by == DECIDED_BY.index(DecidedBy.UP_TO_LAMBDA_23)
    return above | below


def rows_beside(classified: Classified, upper: bool = False) -> list[int]:
    """The nearest ship on each side of lambda_23, or of lambda_12 if `upper`, among those that it decides."""
    model = classified.model
    scores = classified.scores
    below = scores["decided_by"] == DECIDED_BY.index(DecidedBy.UP_TO_LAMBDA_23)
    above = scores["decided_by"] == DECIDED_BY.index(DecidedBy.ABOVE_LAMBDA_23)
    if upper and model.lambda_12 is not None:
        below = (below | above) & rule_outcomes(model, classified.fleet.distinct_ships)["eligible"]
        above = scores["decided_by"] == DECIDED_BY.index(DecidedBy.ABOVE_LAMBDA_12)
    rows = classified.fleet.first_rows
    value = scores["value"]
    nearest = [(below, value.filter(below).arg_max()), (above, value.filter(above).arg_min())]
    return [rows.filter(side)[place] for side, place in nearest if place is not None]


def best_agreement(classified: Classified) -> Agreement | None:
    """The range of lambda_23, below any lambda_12, at which most ships get the SRP's profile.

    None without the SRP.
    """
    fleet = classified.fleet
    model = classified.model
    scores = classified.scores
    if not fleet.distinct_ships.has_srp:
        return None
    decided = between_c2_and_c3(classified)
    sizes = fleet.sizes
    standard = sizes * (scores["srp"] == CATEGORIES.index(Category.C2))
    high = sizes * (scores["srp"] == CATEGORIES.index(Category.C3))
    agreeing_at_any_line = int((sizes * ~(decided | scores["differs"])).sum())
    # Beneath every ship, the line makes all that it decides standard risk.
    at_bottom = agreeing_at_any_line + int((standard * decided).sum())
    frame = (
        pl.DataFrame({"value": scores["value"], "gain": high - standard})
        .with_row_index("distinct_index")
        .filter(decided)
    )
    margin = 2 * tolerance(model)
    turns = _turns(frame, margin)
    passable = turns
    top = 100.0
    if model.lambda_12 is not None:
        top = float(model.lambda_12)
        passable = turns.filter(pl.col("value") < top - margin)
    agreeing = pl.concat([pl.Series([0], dtype=pl.Int64), passable["gain"].cum_sum()])
    best = (agreeing == agreeing.max()).arg_true().to_list()
    edges = pl.concat([pl.Series([0.0]), passable["value"], pl.Series([top])])
    widest = max(best, key=lambda at: edges[at + 1] - edges[at])

    def values_at(turn: int) -> list[Fraction]:
        if not 0 <= turn < turns.height:
            return []
        return [model.value(ship) for ship in fleet.distinct_ships.ships(turns["distinct_index"][turn])]

    above = values_at(widest)
    if model.lambda_12 is not None:
        above.append(model.lambda_12)
    return Agreement(
        low=max(values_at(widest - 1), default=None),
        high=min(above, default=None),
        ships=at_bottom + agreeing[widest],
        others=len(best) - 1,
    )


def _turns(distinct_ships: pl.DataFrame, margin: float) -> pl.DataFrame:
    """The values, rising, at which the agreement changes, each with its gain and its distinct ships.

    Values within `margin` of each other count as one, since floats cannot put them in order.
    """
    rising = distinct_ships.filter(pl.col("gain") != 0).sort("value")
    turn = (pl.col("value").diff() > margin).fill_null(True).cum_sum().alias("turn")
    turns = rising.group_by(turn).agg(pl.col("value").max(), pl.col("gain").sum(), "distinct_index")
    return turns.filter(pl.col("gain") != 0).sort("value")


def inspections_a_year(counts: Sequence[int], regime: Regime) -> tuple[Fraction, Fraction]:
    """The fewest and the most that the regime's intervals imply, for so many ships of each profile."""
    fewest = Fraction(0)
    most = Fraction(0)
    for count, profile in zip(counts, Profile, strict=True):
        opens, closes = regime.inspection_months[profile]
        fewest += Fraction(12 * count, closes)
        most += Fraction(12 * count, opens)
    return fewest, most
