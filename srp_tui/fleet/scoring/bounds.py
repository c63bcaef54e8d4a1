"""Exact bounds for ships with unknown facts. Floats do the bulk, and fractions settle close calls.

Ships that are alike but for the value of their known facts share their windows, in which each is looked up.
"""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from itertools import product
from math import inf
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_COMBINED_RULES
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.fleet.levels import Levels, Unknown
from srp_tui.fleet.scoring.score import (
    CATEGORIES,
    missed_combinations,
    rule_outcomes,
    tidied,
    tolerance,
    values,
)
from srp_tui.fleet.scoring.unknowns import Effect, MissingIndex, Possibilities, Risks
from srp_tui.regimes.regime import PROFILES, Profile, Regime

_POINTS = 2**16
_MISSED = 2**MAX_COMBINED_RULES

_VERDICTS = [Risks(*pair) for pair in product(CATEGORIES, [*PROFILES, None])]
_BIT = {verdict: 1 << index for index, verdict in enumerate(_VERDICTS)}
_OFFICIAL = ("srp_points", "srp", "srp_best", "srp_worst", "points_low", "points_high")


class Situation(NamedTuple):
    """All but the value: ships in one situation have the same windows."""

    missing: int
    """Its place in a `MissingIndex`."""
    known: Effect


class FloatWindow(NamedTuple):
    start: float
    end: float
    bits: int


def situations(missing: pl.Series, outcomes: pl.DataFrame, levels: Levels | None = None) -> pl.Series:
    """Each ship's `Situation` as one number. `outcomes` has `barred`, `eligible` and `missed`.

    With `levels`, the regime's points and low-risk conditions count too.
    """
    low = pl.Series([False])
    points = pl.Series([0])
    if levels and levels.regime:
        low = levels.frame["known_low"]
        points = levels.frame["known_points"].clip(0, levels.regime.high_risk_points)
    barred = outcomes["barred"]
    number: pl.Series = missing.cast(pl.Int64) * _MISSED + outcomes["missed"]
    number = number * _POINTS + points
    for flag in (barred, outcomes["eligible"] & ~barred, low):
        number = number * 2 + flag.cast(pl.UInt8)
    return number.alias("situation")


def _situation(number: int) -> Situation:
    number, low = divmod(number, 2)
    number, eligible = divmod(number, 2)
    number, barred = divmod(number, 2)
    number, points = divmod(number, _POINTS)
    missing, missed = divmod(number, _MISSED)
    return Situation(missing, Effect(bool(barred), bool(eligible), bool(low), points, missed))


class WindowTable:
    """The edges of each situation's windows cut the values into steps, worked out when it is first met."""

    def __init__(self, windows: Callable[[Situation], Iterable[FloatWindow]], margin: float) -> None:
        self._windows = windows
        self._margin = margin
        self._situations = pl.Series(dtype=pl.Int64)
        self._edges = pl.DataFrame()
        """A row for each situation, with its edges rising, and then infinity."""
        self._first_steps = pl.Series(dtype=pl.UInt32)
        self._step_bits = pl.Series(dtype=pl.UInt64)

    def look_up(self, situation: pl.Series, value: pl.Series) -> tuple[pl.Series, pl.Series]:
        """The bits of all the windows that hold each ship, and whether it is close to an edge.

        A value that is close to an edge is taken to lie on it.
        """
        distinct = situation.unique()
        self._extend(distinct.filter(~distinct.is_in(self._situations.implode())))
        rows = situation.replace_strict(
            self._situations, pl.int_range(len(self._situations), dtype=pl.UInt32, eager=True)
        )
        step = self._first_steps.gather(rows)
        close = pl.repeat(False, len(value), eager=True)
        lowered = value - self._margin
        raised = value + self._margin
        for edges in self._edges:
            edge = edges.gather(rows)
            past = lowered > edge
            step += past.cast(pl.UInt32)
            close |= past != (raised >= edge)
        return self._step_bits.gather(step), close

    def _extend(self, numbers: pl.Series) -> None:
        if not len(numbers):
            return
        all_edges = []
        first_steps = []
        step_bits: list[int] = []
        for number in numbers:
            windows = list(self._windows(_situation(number)))
            edges = sorted({end for each in windows for end in (each.start, each.end)} - {-inf, inf})
            all_edges.append(edges)
            first_steps.append(len(self._step_bits) + len(step_bits))
            step_bits += [_bits_at(windows, top) for top in (*edges, inf)]
        width = max(1, *map(len, all_edges))
        padded = [edges + [inf] * (width - len(edges)) for edges in all_edges]
        table = pl.DataFrame(padded, {str(index): pl.Float64 for index in range(width)}, orient="row")
        self._edges = pl.concat([self._edges, table], how="diagonal", rechunk=True).fill_null(inf)
        self._situations = pl.concat([self._situations, numbers])
        self._first_steps.extend(pl.Series(first_steps, dtype=pl.UInt32))
        self._step_bits.extend(pl.Series(step_bits, dtype=pl.UInt64))


def _bits_at(windows: list[FloatWindow], value: float) -> int:
    bits = 0
    for start, end, window_bits in windows:
        if start < value <= end:
            bits |= window_bits
    return bits


def _bits(verdicts: Iterable[Risks]) -> int:
    return sum({_BIT[verdict] for verdict in verdicts})


class Bounds:
    """Scores batch after batch of one fleet."""

    def __init__(self, model: Model, levels: Levels) -> None:
        """`levels` is any batch of that fleet."""
        assert levels.gaps is not None
        self._model = model
        self._missing = MissingIndex(model, levels.gaps)
        self._spans: list[tuple[float, float]] = []
        self._floats = Possibilities(model, levels.regime, float)
        self._exact = Possibilities(model, levels.regime, Fraction)
        self._table = WindowTable(self._windows, tolerance(model))

    def score(self, levels: Levels) -> pl.DataFrame:
        """The columns of `score` but `decided_by`, null where they are not certain, and their bounds.

        Those are `value_low`, `value_high`, `category_best`, `category_worst` and what `Official` gives.
        There are also `known_value`, `barred`, `eligible` and `missed`, which go by the known facts alone.
        """
        known = values(self._model, levels)
        outcomes = rule_outcomes(self._model, levels).with_columns(missed_combinations(self._model, levels))
        missing = self._missing.numbers(levels)
        bits, close = self._table.look_up(situations(missing, outcomes, levels), known)
        bits = self._settled(levels, bits, close)
        spans = self._value_spans(missing)
        low = tidied(known + spans["low"])
        high = tidied(known + spans["high"])
        best, worst = _category_bounds(bits)
        scores = outcomes.with_columns(
            known_value=known,
            value_low=low,
            value_high=high,
            value=pl.when(low == high).then(low),
            category_best=best,
            category_worst=worst,
            category=pl.when(best == worst).then(best),
        )
        if not levels.has_srp:
            return scores
        return scores.with_columns(*levels.frame.select(_OFFICIAL), differs=_differs(bits))

    def _value_spans(self, missing: pl.Series) -> pl.DataFrame:
        """The `low` and the `high` of what each ship's unknown facts could add."""
        for each in self._missing.found[len(self._spans) :]:
            span = self._floats.value_span(each)
            self._spans.append((float(span.low), float(span.high)))
        return pl.DataFrame(self._spans, ["low", "high"], orient="row")[missing]

    def _windows(self, situation: Situation) -> Iterator[FloatWindow]:
        for window in self._floats.windows(situation.known, self._missing.found[situation.missing]):
            yield FloatWindow(float(window.start), float(window.end), _BIT[window.verdict])

    def _settled(self, levels: Levels, bits: pl.Series, close: pl.Series) -> pl.Series:
        if not close.any():
            return bits
        rows = close.arg_true()
        distinct, index = levels.rows(rows).distinct()
        ships = distinct.ships(range(distinct.frame.height))
        exact = [
            _bits(self._exact.verdicts(ship, distinct.gaps_of(row).unknown)) for row, ship in enumerate(ships)
        ]
        return bits.scatter(rows, pl.Series(exact, dtype=pl.UInt64).gather(index))


def _any_of(bits: pl.Series, verdicts: Iterable[Risks]) -> pl.Series:
    return (bits & _bits(verdicts)) != 0


def _category_bounds(bits: pl.Series) -> tuple[pl.Series, pl.Series]:
    low, standard, high = (
        _any_of(bits, (each for each in _VERDICTS if each.category is category)) for category in CATEGORIES
    )
    best = (~low).cast(pl.UInt8) + (~low & ~standard).cast(pl.UInt8)
    worst = (standard | high).cast(pl.UInt8) + high.cast(pl.UInt8)
    return best, worst


def _differs(bits: pl.Series) -> pl.Expr:
    """A ship may be sure to agree with the SRP, or to differ, although neither side is sure by itself."""
    agreeing = [each for each in _VERDICTS if each.profile and each.profile.category is each.category]
    can_agree = _any_of(bits, agreeing)
    can_differ = _any_of(bits, (each for each in _VERDICTS if each not in agreeing))
    return pl.when(can_agree != can_differ).then(can_differ)


@frozen
class ShipBounds:
    ship: Ship
    """The known facts."""
    unknown: tuple[Unknown, ...]
    contributions: dict[str, tuple[Fraction, Fraction]]
    """By its key, the least and the most that each term adds."""
    value: tuple[Fraction, Fraction]
    categories: list[Category]
    profiles: list[Profile]
    """Both from the best; no profile where the SRP does not apply."""
    points: tuple[int, int] | None
    differs: bool | None


def ship_bounds(model: Model, regime: Regime | None, ship: Ship, unknown: tuple[Unknown, ...]) -> ShipBounds:
    possibilities = Possibilities(model, regime, Fraction)
    verdicts = possibilities.verdicts(ship, unknown)
    worst = model.worths(ship)
    best = model.worths(ship)
    for each in unknown:
        span = possibilities.worth_span(each)
        worst[each.code] = Fraction(span.low)
        best[each.code] = Fraction(span.high)
    contributions = {}
    for term in model.terms:
        ends = [term.weight * term.worth(worths) for worths in (worst, best)]
        contributions[term.key] = (min(ends), max(ends))
    differences = {each.profile.category is not each.category for each in verdicts if each.profile}
    points = None
    if regime:
        possible = [[answer.effect.points for answer in possibilities.answers(each)] for each in unknown]
        points = (
            regime.points(ship) + sum(map(min, possible)),
            regime.points(ship) + sum(map(max, possible)),
        )
    return ShipBounds(
        ship=ship,
        unknown=unknown,
        contributions=contributions,
        value=(model.value_of(worst), model.value_of(best)),
        categories=sorted({each.category for each in verdicts}),
        profiles=[profile for profile in Profile if any(each.profile is profile for each in verdicts)],
        points=points,
        differs=differences.pop() if len(differences) == 1 else None,
    )


def once_known(model: Model, found: ShipBounds) -> dict[tuple[str, Level], ShipBounds]:
    """The bounds after learning one named level, for each that would narrow the categories."""
    after = {}
    for asked in found.unknown:
        rest = tuple(each for each in found.unknown if each != asked)
        for level in reversed(asked.levels):
            narrower = ship_bounds(model, None, {**found.ship, asked.code: level}, rest)
            if narrower.categories != found.categories:
                after[asked.code, level] = narrower
    return after
