"""Exactly where one ship's category changes, as z, a cut-off or a level moves within what is allowed."""

from collections.abc import Callable, Iterable, Mapping, Sequence
from fractions import Fraction
from itertools import groupby, pairwise
from typing import NamedTuple, TypeVar

from attrs import evolve, frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.model.terms import Codes, least_slopes, raw_terms
from srp_tui.core.session.paper import PAPER_CRITERIA, can_exist, impossibilities
from srp_tui.core.spans import Span
from srp_tui.fleet.limits import MAX_AGE

ANY_NUMBER = Span()
ANY_AGE = Span(low=Fraction(0), high=Fraction(MAX_AGE), low_included=True, high_included=True)

K = TypeVar("K")


@frozen
class CategorySpan(Span):
    """Where a ship has one category."""

    category: Category


class LevelChange(NamedTuple):
    criterion: Criterion
    level: Level
    value: Fraction
    category: Category


def over_z(model: Model, ship: Ship) -> list[CategorySpan]:
    """Raw weights are linear in z, and so is a ship's lead over a cut-off: it is nil at most once."""
    worths = model.worths(ship)

    def lead(z: int, cut: Fraction) -> Fraction:
        raw = raw_terms(model.shares, model.pairings, Fraction(z))
        parts = (raw[term.codes] * (term.worth(worths) - cut) for term in model.terms)
        return sum(parts, Fraction(0))

    crossings = []
    for cut in model.cutoffs:
        if slope := lead(2, cut) - lead(1, cut):
            crossings.append(1 - lead(1, cut) / slope)
    return _intervals(crossings, lambda z: evolve(model, z=z).category(ship), allowed_z(model))


def allowed_z(model: ValueModel) -> Span:
    """Above 1, and such that a better level never lowers the value.

    A criterion's least slope is linear in z but where some pair's weight changes sign, and it is concave.
    So what is allowed is one stretch, whose ends are zeros of those lines.
    """

    def terms(z: Fraction) -> dict[Codes, Fraction]:
        return raw_terms(model.shares, model.pairings, z)

    one = Fraction(1)
    bends = [one, *_zeros(terms, one, one + 1)]
    ends = sorted({z for z in bends if z >= 1})
    zeros = []
    for left, right in pairwise([*ends, ends[-1] + 1]):
        zeros += _zeros(lambda z: least_slopes(terms(z)), left, right)
    marks = sorted({z for z in zeros if z > 1 and model.admits_z(z)} | {model.z})
    low = marks[0]
    high = marks[-1]
    span = Span(low=low, high=high, low_included=True, high_included=True)
    if model.admits_z((1 + low) / 2):
        span = evolve(span, low=one, low_included=False)
    if model.admits_z(high + 1):
        span = evolve(span, high=None, high_included=False)
    return span


def _zeros(
    lines: Callable[[Fraction], Mapping[K, Fraction]], left: Fraction, right: Fraction
) -> list[Fraction]:
    """Where each of some straight lines, known at two places, is nil."""
    at_left = lines(left)
    at_right = lines(right)
    rises = {key: at_right[key] - at_left[key] for key in at_left}
    return [left - at_left[key] * (right - left) / rise for key, rise in rises.items() if rise]


def over_lambda_23(model: Model, ship: Ship) -> list[CategorySpan]:
    allowed = Span(high=model.lambda_12)
    return _intervals([model.value(ship)], lambda cut: evolve(model, lambda_23=cut).category(ship), allowed)


def over_lambda_12(model: Model, ship: Ship) -> list[CategorySpan]:
    allowed = Span(low=model.lambda_23)
    return _intervals([model.value(ship)], lambda cut: evolve(model, lambda_12=cut).category(ship), allowed)


def over_level(model: Model, ship: Ship, code: str, allowed: Span = ANY_NUMBER) -> list[CategorySpan]:
    """Along a continuous criterion, on which rules turn.

    The value bends at the breakpoints, and where this criterion's worth passes that of a partner.
    """
    function = model.functions[code]
    bends = set(function.breakpoints)
    for partner in model.partners([code]):
        bends.update(_crossings(function.breakpoints, function, model.functions[partner](ship[partner])))
    points = sorted(bends)
    crossings = model.thresholds(code)
    for cut in model.cutoffs:
        crossings += _crossings(points, lambda point: model.value({**ship, code: point}), cut)
    return _intervals(crossings, lambda level: model.category({**ship, code: level}), allowed)


def _crossings(
    points: Sequence[Fraction], line: Callable[[Fraction], Fraction], height: Fraction
) -> list[Fraction]:
    """Where a line that is straight between these points rises or falls to a height."""
    at = {point: line(point) for point in points}
    return [
        left + (right - left) * (height - at[left]) / (at[right] - at[left])
        for left, right in pairwise(points)
        if at[left] != at[right] and (at[left] - height) * (at[right] - height) <= 0
    ]


def level_changes(model: Model, ship: Ship) -> list[LevelChange]:
    """Each single change of a named level that moves the ship to another category, and that it could have.

    A file may give a ship levels that cannot go together. Its other levels are varied all the same.
    """
    now = model.category(ship)
    # A ship may have facts that only the SRP reads.
    own = {each.code for each in model.criteria}
    official = [each for each in PAPER_CRITERIA if each.code not in own]
    impossible = impossibilities([*model.criteria, *official])
    changes = []
    for criterion in model.criteria:
        if criterion.continuous:
            continue
        at_stake = [rules for rules in impossible if criterion.code in rules]
        for level in criterion.levels:
            changed = {**ship, criterion.code: level}
            category = model.category(changed)
            if category is not now and can_exist(at_stake, changed):
                changes.append(LevelChange(criterion, level, model.value(changed), category))
    return changes


def _intervals(
    crossings: Iterable[Fraction], category: Callable[[Fraction], Category], allowed: Span
) -> list[CategorySpan]:
    """Try each crossing and each stretch between two, and join neighbours of one category."""
    points = sorted({point for point in crossings if point in allowed} - {allowed.low, allowed.high})
    ends = [allowed.low, *points, allowed.high]
    pieces = [_only(allowed.low)] if allowed.low_included else []
    for low, high in pairwise(ends):
        pieces.append(Span(low=low, high=high))
        if high is not None and high in allowed:
            pieces.append(_only(high))
    intervals = []
    for found, run in groupby(pieces, key=lambda piece: category(piece.inside)):
        joined = list(run)
        intervals.append(
            CategorySpan(
                category=found,
                low=joined[0].low,
                high=joined[-1].high,
                low_included=joined[0].low_included,
                high_included=joined[-1].high_included,
            )
        )
    return intervals


def _only(number: Fraction | None) -> Span:
    return Span(low=number, high=number, low_included=True, high_included=True)
