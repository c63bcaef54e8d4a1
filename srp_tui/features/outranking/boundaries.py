"""The levels among which the outranking's answers are chosen, and boundary ships to start from."""

from collections.abc import Callable, Iterable
from fractions import Fraction

from attrs import evolve

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import surely_meets, unmet
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.core.model.outranking_answers import LimitKind, Limits
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.sorting import Line
from srp_tui.core.session.possible_ships import can_exist, impossibilities
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.building import Topic, limit_conflicts


def ladder(worth: ValueFunction, named: Iterable[Level | None] = ()) -> list[Level]:
    """From the riskiest level to the safest. A continuous scale has round numbers, and the `named` ones."""
    levels = list(worth.values)
    if worth.breakpoints:
        levels = worth.descent(worth.breakpoints[0], worth.breakpoints[-1])
    levels += [each for each in named if each is not None]
    return sorted(dict.fromkeys(levels), key=worth)


def is_barred(model: Model, ship: Ship) -> bool:
    """Whether a high-risk rule applies to a ship without gates, which is taken to pass them."""
    return any(surely_meets(each, ship) for each in model.rules.high_risk)


def proposed_boundary(model: Model) -> Ship:
    """A ship that is only just standard."""
    return _worn_down(model, {}, lambda ship: model.value(ship) > model.lambda_23)


def proposed_low_risk_boundary(model: Model, boundary: Ship) -> Ship:
    """A ship that is only just low risk, and nowhere worse than the high-risk boundary.

    Where the model calls no ship low risk for its levels, it lies midway from that boundary to 100.
    """
    rules = {code: rule for code, rule in model.rules.low_risk.items() if code in model.functions}
    if rules:
        return _worn_down(model, boundary, lambda ship: not unmet(rules, ship))
    line = model.lambda_12
    if line is None:
        line = (model.value(boundary) + 100) / 2
    return _worn_down(model, boundary, lambda ship: model.value(ship) > line)


def _worn_down(model: Model, floor: Ship, is_good_enough: Callable[[Ship], bool]) -> Ship:
    """The best ship, worsened a level at a time for as long as it will do.

    Its strongest criterion always goes first. A lopsided ship would be a poor boundary, since no ship
    gets a vote for being better than it.
    """
    ship: dict[str, Level] = {}
    steps: list[tuple[Fraction, str, Level]] = []
    for code, worth in model.functions.items():
        levels = ladder(worth, [floor.get(code)])
        if code in floor:
            levels = [each for each in levels if worth(each) >= worth(floor[code])]
        ship[code] = levels.pop()
        steps += [(worth(each), code, each) for each in levels]
    impossible = impossibilities(model.criteria)
    for _, code, level in sorted(steps, key=lambda step: -step[0]):
        worse = {**ship, code: level}
        if is_good_enough(worse) and not is_barred(model, worse) and can_exist(impossible, worse):
            ship = worse
    return ship


def with_boundary(session: Session, line: Line, ship: Ship) -> Session:
    """A tolerated or veto level stands for as long as it lies below the boundary's."""
    said = session.outranking.with_boundary(line, ship)
    if line is Line.HIGH_RISK:
        for code, limits in said.limits.items():
            said = said.with_limits(code, _still_below(session, code, limits, ship[code]))
    return evolve(session, outranking=said)


def _still_below(session: Session, code: str, limits: Limits, boundary: Level) -> Limits:
    worth = ValueFunction.of(session.scales[code])
    if limits.tolerated is not None and worth(limits.tolerated) >= worth(boundary):
        limits = limits.with_level(LimitKind.TOLERATED, None)
    conflicts = limit_conflicts(session.criterion(code), limits, worth, boundary)
    if any(each.topic is Topic.VETO for each in conflicts):
        limits = limits.with_level(LimitKind.VETO, None)
    return limits
