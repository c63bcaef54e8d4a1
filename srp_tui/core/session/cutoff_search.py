"""Finding the cut-off without numbers: show a ship, ask whether it is high risk, and halve the interval."""

import random
from collections.abc import Sequence
from fractions import Fraction
from itertools import pairwise
from math import ceil
from typing import NamedTuple

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import (
    Categories,
    CutoffAnswer,
    high_risk_rules,
    may_meet,
    surely_meets,
)
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.paper import can_exist, impossibilities

NARROW = 4
"""Points of value. An expert cannot tell ships apart that lie closer than this."""

_CHECKS = 2
_CHECK_DISTANCE = 6
_TRIES = 600


class ValuedShip(NamedTuple):
    value: float
    ship: Ship


class _Valued(NamedTuple):
    value: Fraction
    answer: CutoffAnswer


class _Rung(NamedTuple):
    level: Level
    worth: float


def candidates(model: ValueModel, said: Categories) -> list[ValuedShip]:
    """Made-up ships from the worst to the best, below any low-risk line, that no rule decides."""
    chance = random.Random(0)
    ladders = {code: _ladder(model, code) for code in model.functions}
    weights = [(term, float(term.weight)) for term in model.terms]
    impossible = impossibilities(model.criteria)
    found = {}
    for _ in range(_TRIES):
        quality = chance.random()
        rungs = {code: _random_rung(ladder, quality, chance) for code, ladder in ladders.items()}
        ship = {code: rung.level for code, rung in rungs.items()}
        worths = {code: rung.worth for code, rung in rungs.items()}
        value = sum(weight * term.worth(worths) for term, weight in weights)
        too_good = said.lambda_12 is not None and model.value(ship) >= said.lambda_12
        if can_exist(impossible, ship) and not (too_good or is_ruled(said, ship)):
            found[tuple(ship.values())] = ValuedShip(value, ship)
    return sorted(found.values(), key=lambda each: each.value)


def next_ship(model: ValueModel, said: Categories, ships: Sequence[ValuedShip]) -> Ship | None:
    """The ship to ask about; None once the answers are enough, or no line fits them.

    Halving alone can never contradict itself. So it ends with a ship a little to each side, as a check.
    """
    answers = [(float(value), answer.high_risk) for value, answer in _valued(model, said)]
    asked = [answer.ship for answer in said.answers]
    fresh = [each for each in ships if each.ship not in asked]
    if not fresh or clash(model, said):
        return None
    low = ships[0].value - 1
    high = ships[-1].value + 1
    checks = 0
    for value, high_risk in answers:
        if not low < value < high:
            checks += 1
        elif high_risk:
            low = value
        else:
            high = value
    inside = [each for each in fresh if low < each.value < high]
    if inside and high - low > NARROW:
        return _nearest(inside, (low + high) / 2)
    kinds = {high_risk for _, high_risk in answers}
    if inside and len(kinds) == 1:
        # A line needs an answer of each kind, and only the very last ship can still rule that out.
        if kinds == {True}:
            return inside[-1].ship
        return inside[0].ship
    sides = [
        ([each for each in fresh if each.value >= high], high + _CHECK_DISTANCE),
        ([each for each in fresh if each.value <= low], low - _CHECK_DISTANCE),
    ]
    for side, target in sides[checks:_CHECKS]:
        if side:
            return _nearest(side, target)
    return None


def clash(model: ValueModel, said: Categories) -> tuple[CutoffAnswer, CutoffAnswer] | None:
    """A ship that was called high risk and a no better one that was not, so that no line fits both."""
    valued = _valued(model, said)
    high = [each for each in valued if each.answer.high_risk]
    others = [each for each in valued if not each.answer.high_risk]
    if not (high and others):
        return None
    best_high = max(high, key=lambda each: each.value)
    worst_other = min(others, key=lambda each: each.value)
    if worst_other.value > best_high.value:
        return None
    return best_high.answer, worst_other.answer


def misfits(model: ValueModel, said: Categories, cutoff: Fraction) -> list[CutoffAnswer]:
    """The answers that a cut-off goes against."""
    return [answer for value, answer in _valued(model, said) if (value <= cutoff) != answer.high_risk]


def best_cutoff(model: ValueModel, said: Categories) -> Fraction | None:
    """A round number, below any low-risk line, that goes against the fewest answers.

    None until there is an answer of each kind, and where the lines that fit them all lie too high.
    """
    valued = _valued(model, said)
    if len({answer.high_risk for _, answer in valued}) < 2:
        return None
    values = sorted({value for value, _ in valued})
    ceiling = values[-1] + 1 if said.lambda_12 is None else said.lambda_12
    below_all = min(values[0], ceiling)
    # A line with every ship on one side comes last, so that it wins no tie.
    gaps = [*pairwise(values), (values[-1], values[-1] + 1), (below_all - 1, below_all)]
    choices = [_round_between(low, min(high, ceiling)) for low, high in gaps if low < ceiling]
    best = min(choices, key=lambda cutoff: len(misfits(model, said, cutoff)))
    if misfits(model, said, best) and not clash(model, said):
        return None
    return best


def _valued(model: ValueModel, said: Categories) -> list[_Valued]:
    """An answer about a ship that a later rule decides says nothing about the line."""
    return [_Valued(model.value(each.ship), each) for each in said.answers if not is_ruled(said, each.ship)]


def is_ruled(said: Categories, ship: Ship) -> bool:
    """Whether a rule decides the ship's category. It is taken to pass the gates."""
    if any(surely_meets(rules, ship) for rules in high_risk_rules(said.high_risk, said.high_risk_all)):
        return True
    low_risk_by_rule = said.lambda_12 is None and any(code in ship for code in said.low_risk)
    return low_risk_by_rule and may_meet(said.low_risk, ship)


def _ladder(model: ValueModel, code: str) -> list[_Rung]:
    """A criterion's levels from the worst, each with its value."""
    function = model.functions[code]
    levels: Sequence[Level] = list(function.values)
    if function.breakpoints:
        levels = function.descent(function.breakpoints[0], function.breakpoints[-1])
    rungs = [_Rung(level, float(function(level))) for level in levels]
    return sorted(rungs, key=lambda rung: rung.worth)


def _random_rung(ladder: list[_Rung], quality: float, chance: random.Random) -> _Rung:
    """A rung somewhere near the share `quality` of the way up."""
    place = round((quality + chance.uniform(-0.5, 0.5)) * (len(ladder) - 1))
    return ladder[min(max(place, 0), len(ladder) - 1)]


def _nearest(ships: Sequence[ValuedShip], value: float) -> Ship:
    return min(ships, key=lambda each: abs(each.value - value)).ship


def _round_between(low: Fraction, high: Fraction) -> Fraction:
    """From `low` up to, but not including, `high`: the middle, with as few decimals as will do."""
    unit = Fraction(1)
    while ceil(low / unit) * unit >= high:
        unit /= 10
    first = ceil(low / unit)
    last = ceil(high / unit) - 1
    return (first + last) // 2 * unit
