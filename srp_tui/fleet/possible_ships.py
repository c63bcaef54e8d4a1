"""Every ship that could exist, for questions that need no fleet."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from functools import reduce
from math import prod

import polars as pl

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.session.paper import impossibilities
from srp_tui.fleet.levels import Levels, exact_column, is_among, level_column
from srp_tui.fleet.scoring.official import Official
from srp_tui.fleet.scoring.score import score
from srp_tui.fleet.scoring.tally import Tally
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.regime import Regime

OLDEST = 30
MAX_SHIPS = 5_000_000


def tried_levels(criterion: Criterion, regime: Regime, thresholds: Sequence[Fraction] = ()) -> list[Level]:
    """Every level; for age every whole year, and for any other continuous criterion its breakpoints.

    Each threshold is tried too, and so is some number above it.
    """
    if not criterion.continuous:
        return list(criterion.levels)
    if regime.fact_of(criterion) is Fact.AGE:
        numbers = set(map(Fraction, range(OLDEST + 1)))
        thresholds = [each for each in thresholds if each >= 0]
    else:
        numbers = {Fraction(level) for level in criterion.levels}
        if parameter := regime.parameter_for(criterion):
            numbers.update(Fraction(level) for level in parameter.criterion.levels)
    numbers.update(thresholds)
    if max(numbers) in thresholds:
        numbers.add(max(numbers) + 1)
    return [*sorted(numbers)]


def tried_by_code(model: Model, regime: Regime) -> dict[str, list[Level]]:
    criteria = regime.added_to(model.criteria)
    return {each.code: tried_levels(each, regime, model.thresholds(each.code)) for each in criteria}


def _replaces_a_criterion(model: Model, regime: Regime) -> bool:
    """One that stands in for the regime's is not independent of it, so combining the two would mislead."""
    own = {each.code for each in model.criteria}
    dropped = any(each.fact and each.code not in own for each in regime.scored.values())
    added = own - {each.code for each in regime.parameters}
    return regime.beside(model.criteria) != regime or bool(dropped and added)


def possible_ships(model: Model, regime: Regime) -> Levels:
    criteria = regime.added_to(model.criteria)
    if _replaces_a_criterion(model, regime):
        raise SrpError(
            f"Over all possible ships, the model and the SRP can be compared only if {regime.name} criteria "
            "were not replaced, and keep their codes and levels.",
            "Classify a fleet instead.",
        )
    return Official(regime).with_srp(every_ship(criteria, tried_by_code(model, regime)))


def every_ship(criteria: tuple[Criterion, ...], tried: Mapping[str, list[Level]]) -> Levels:
    """Each combination of the levels that are tried, if a ship can have it."""
    count = prod(map(len, tried.values()))
    if count > MAX_SHIPS:
        raise SrpError(
            f"These criteria make {count:,} combinations of levels, and the limit is {MAX_SHIPS:,}.",
            "Classify a fleet instead.",
        )
    frame = reduce(
        lambda left, right: left.join(right, how="cross", maintain_order="left_right"),
        (level_frame(each, tried[each.code]) for each in criteria),
    )
    for rules in impossibilities(criteria):
        entries = (is_among(find_criterion(criteria, code), rule) for code, rule in rules.items())
        frame = frame.filter(~pl.all_horizontal(entries))
    return Levels(criteria, frame)


def possible_tally(model: Model, regime: Regime) -> Tally:
    """The counts alone, which take a small part of the time."""
    ships = possible_ships(model, regime)
    return tally_of(ships, score(model, ships))


def tally_of(ships: Levels, scores: pl.DataFrame) -> Tally:
    return Tally.of(scores["category"], ships, pl.repeat(1, scores.height, dtype=pl.Int64, eager=True))


def level_frame(criterion: Criterion, levels: Sequence[Level]) -> pl.DataFrame:
    name = level_column(criterion.code)
    if criterion.continuous:
        return pl.DataFrame(
            {name: list(map(float, levels)), exact_column(criterion.code): list(map(str, levels))}
        )
    return pl.Series(name, range(len(levels)), pl.UInt8).to_frame()
