"""What every way of filling in a ship's unknown facts leads to.

There are too many ways to try. But a level acts on the result only through its `Effect` and its value. So
the unknown facts are folded, one at a time, into the values that can be reached with each effect. Only
those that interact with each other are tried in combination.
"""

from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import cache, lru_cache, reduce
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

import polars as pl

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.model.terms import Term
from srp_tui.fleet.levels import GapPatterns, Levels, Unknown, level_column
from srp_tui.fleet.scoring.score import worth
from srp_tui.regimes.regime import Parameter, Profile, Regime

Number = float | Fraction

_REMEMBERED = 2**14


class ValueRange(NamedTuple):
    """Reachable values. Whether `high` itself is reached never matters: a cut-off is "at or below"."""

    low: Number
    high: Number
    low_reached: bool = True


class Missing(NamedTuple):
    """Some unknown facts, with all that bears on what they could add."""

    unknown: tuple[Unknown, ...]
    partners: tuple[tuple[str, Number], ...] = ()
    """The value on each known criterion that interacts with one of them."""

    @property
    def codes(self) -> list[str]:
        return [each.code for each in self.unknown]


class OpenTerms:
    """What the terms with an unknown fact could add to a ship's value.

    A better level never lowers the value. So the least comes with every unknown fact at its worst, and the
    most with every one at its best, also where they interact.
    """

    def __init__(self, model: ValueModel, number: Callable[[Fraction], Number]) -> None:
        self._model = model
        self._number = number
        self._zero = number(Fraction(0))
        self._terms = [(term, number(term.weight)) for term in model.terms]
        self._partners = {code: model.partners([code]) for code in model.functions}
        self._terms_on = cache(self._terms_with_any)

    def missing_from(self, ship: Ship, unknown: tuple[Unknown, ...]) -> Missing:
        """`ship` holds the known facts."""
        worths = {code: self._number(each) for code, each in self._model.worths(ship).items()}
        return self.missing_of(unknown, worths)

    def missing_of(self, unknown: Iterable[Unknown], worths: Mapping[str, Number]) -> Missing:
        facts = tuple(unknown)
        codes = {code for each in facts for code in self._partners.get(each.code, ()) if code in worths}
        return Missing(facts, tuple((code, worths[code]) for code in sorted(codes)))

    def independent_parts(self, missing: Missing) -> tuple[Missing, ...]:
        """Unknown facts that interact stay together. Those with known partners vary most, so come last."""
        groups: list[list[Unknown]] = []
        for each in missing.unknown:
            partners = self._partners.get(each.code, ())
            linked = [group for group in groups if any(other.code in partners for other in group)]
            groups = [group for group in groups if group not in linked]
            groups.append([*(other for group in linked for other in group), each])
        parts = (self.missing_of(group, dict(missing.partners)) for group in groups)
        return tuple(sorted(parts, key=lambda part: bool(part.partners)))

    def added(self, codes: Collection[str], worths: Mapping[str, Number]) -> Number:
        """The sum of the terms on any of these criteria, but for those that `worths` leaves open."""
        total = self._zero
        for term, weight in self._terms_on(frozenset(codes)):
            if all(code in worths for code in term.codes):
                total += weight * term.worth(worths)
        return total

    def span(self, missing: Missing, worths: Mapping[str, ValueRange]) -> ValueRange:
        """What the unknown facts add, if each one's own value lies in its span."""
        partners = dict(missing.partners)
        lows = partners | {code: each.low for code, each in worths.items()}
        highs = partners | {code: each.high for code, each in worths.items()}
        approached = {code for code, each in worths.items() if not each.low_reached}
        return ValueRange(
            low=self.added(worths, lows),
            high=self.added(worths, highs),
            low_reached=not approached or self._is_flat(approached, lows),
        )

    def steepest(self, code: str) -> Number:
        """The most that a point of value on this criterion can add."""
        terms = self._terms_on(frozenset([code]))
        return sum((weight for _, weight in terms if weight > 0), self._zero)

    def _is_flat(self, rising: Collection[str], worths: Mapping[str, Number]) -> bool:
        """Whether the sum stays as it is when these values all rise a little."""
        slope = Fraction(0)
        for term, _ in self._terms_on(frozenset(rising)):
            least = term.worth(worths)
            if all(code in rising for code in term.codes if worths[code] == least):
                slope += term.weight
        return slope == 0

    def _terms_with_any(self, codes: frozenset[str]) -> list[tuple[Term, Number]]:
        return [(term, weight) for term, weight in self._terms if codes.intersection(term.codes)]


class MissingIndex:
    """Numbers each distinct `Missing` of one fleet's ships, batch by batch."""

    def __init__(self, model: ValueModel, patterns: GapPatterns) -> None:
        self._model = model
        self._patterns = patterns.found
        self._linked = list(dict.fromkeys(code for term in model.pair_terms for code in term.codes))
        self._numbers: dict[tuple[object, ...], int] = {}
        self.found: list[Missing] = []

    def numbers(self, levels: Levels) -> pl.Series:
        """For each ship, its place in `found`."""
        if not self._linked:
            self.found += [Missing(gaps.unknown) for gaps in self._patterns[len(self.found) :]]
            return levels.frame["gaps"]
        keys = levels.frame.select("gaps", *map(self._worth_if_needed, self._linked))
        distinct = keys.unique()
        numbers = pl.Series("number", map(self._number, distinct.iter_rows()), pl.UInt32)
        numbered = distinct.with_columns(numbers)
        found = keys.join(numbered, on=keys.columns, how="left", nulls_equal=True, maintain_order="left")
        return found["number"]

    def _worth_if_needed(self, code: str) -> pl.Expr:
        lacking = (pl.col(level_column(partner)).is_null() for partner in self._model.partners([code]))
        return pl.when(pl.any_horizontal(lacking)).then(worth(self._model, code)).alias(f"worth:{code}")

    def _number(self, key: tuple[object, ...]) -> int:
        if key not in self._numbers:
            gaps, *worths = key
            assert isinstance(gaps, int)
            pairs = zip(self._linked, worths, strict=True)
            partners = tuple((code, each) for code, each in pairs if isinstance(each, float))
            self._numbers[key] = len(self.found)
            self.found.append(Missing(self._patterns[gaps].unknown, partners))
        return self._numbers[key]


class Effect(NamedTuple):
    """What some of a ship's levels do, apart from their value."""

    barred: bool = False
    """A high-risk rule matches."""
    eligible: bool = True
    """The model's low-risk rules hold."""
    meets_low_risk: bool = True
    """The regime's low-risk conditions hold."""
    points: int = 0
    missed: int = 0
    """A bit for each combined high-risk rule that one of these levels does not meet."""


class Possibility(NamedTuple):
    """One way in which some unknown facts could turn out."""

    effect: Effect
    span: ValueRange
    """Of what they add or, for one fact before it is weighted, of its own value."""


class Risks(NamedTuple):
    category: Category
    profile: Profile | None


_VERDICTS = {profile: [Risks(category, profile) for category in Category] for profile in (*Profile, None)}


class ValueWindow(NamedTuple):
    """A verdict is possible if the value of the known facts lies above `start`, and up to `end`."""

    verdict: Risks
    start: Number
    end: Number
    end_included: bool = True

    def holds(self, value: Number) -> bool:
        return self.start < value < self.end or (value == self.end and self.end_included)


class NumberRange(NamedTuple):
    """The numbers above `start` and up to `end`, alike for the points and the rules. None is no end."""

    start: Fraction | None
    end: Fraction | None
    start_included: bool = False

    @property
    def sample(self) -> Fraction:
        if self.end is not None:
            return self.end
        return (self.start or Fraction(0)) + 1

    def holds(self, number: Fraction) -> bool:
        if self.end is not None and number > self.end:
            return False
        return self.start is None or number > self.start or (number == self.start and self.start_included)


def stretches(
    unknown: Unknown, parameter: Parameter | None, thresholds: Iterable[Fraction] = ()
) -> list[NumberRange]:
    """All that an unknown number could be, cut at the regime's thresholds and at these."""
    official = [each.above for each in parameter.thresholds] if parameter else []
    cuts = [cut for cut in sorted({*official, *thresholds}) if unknown.least is None or cut >= unknown.least]
    first, *rest = (NumberRange(start, end) for start, end in pairwise([unknown.least, *cuts, None]))
    return [first._replace(start_included=True), *rest]


class Possibilities:
    """`number` is `Fraction` for exact results, or `float` for the bulk of a fleet."""

    def __init__(self, model: Model, regime: Regime | None, number: Callable[[Fraction], Number]) -> None:
        self._model = model
        self._regime = regime
        self._number = number
        self._lambda_23 = number(model.lambda_23)
        self._lambda_12: Number | None = None
        self._narrow: Number = inf
        """No value can step over standard risk through a gap this narrow, so such gaps are closed."""
        if model.lambda_12 is not None:
            self._lambda_12 = number(model.lambda_12)
            self._narrow = (self._lambda_12 - self._lambda_23) / 2
        self._all_missed = (1 << len(model.high_risk_all)) - 1
        self.terms = OpenTerms(model, number)
        self.answers = cache(self._answers)
        self.joined = cache(self._join)
        self._fewer_answers = cache(self._answers_merged)
        self._reach = lru_cache(_REMEMBERED)(self._reachable)
        self._parts = lru_cache(_REMEMBERED)(self.terms.independent_parts)
        self._situation = cache(self._situation_with)

    def verdicts(self, ship: Ship, unknown: tuple[Unknown, ...]) -> set[Risks]:
        """All that a ship could get. `ship` holds its known facts."""
        model = self._model
        effect = Effect(
            eligible=model.admits_low_risk, meets_low_risk=bool(self._regime and self._regime.low_risk)
        )
        for code, level in ship.items():
            effect = self.joined(effect, self._effect(code, level))
        value = self._number(sum(model.contributions(ship).values(), Fraction(0)))
        windows = self.windows(effect, self.terms.missing_from(ship, unknown))
        return {window.verdict for window in windows if window.holds(value)}

    def worth_span(self, unknown: Unknown) -> ValueRange:
        """The least and the most that a fact could be worth on its own criterion."""
        spans = [answer.span for answer in self.answers(unknown)]
        return ValueRange(min(span.low for span in spans), max(span.high for span in spans))

    def value_span(self, missing: Missing) -> ValueRange:
        """The least and the most that the unknown facts could add to the value."""
        return self.terms.span(missing, {each.code: self.worth_span(each) for each in missing.unknown})

    def windows(self, known: Effect, missing: Missing) -> list[ValueWindow]:
        spans: dict[tuple[bool, bool, Profile | None], list[ValueRange]] = {}
        for effect, span in self._reach(self._parts(missing)):
            spans.setdefault(self._situation(known, effect), []).append(span)
        return [
            window
            for (barred, eligible, profile), found in spans.items()
            for span in _merged(found, self._narrow)
            for window in self._windows(barred, eligible, profile, span)
        ]

    def _situation_with(self, known: Effect, unknown: Effect) -> tuple[bool, bool, Profile | None]:
        """Whether a ship with both effects is barred, whether it is eligible, and its profile."""
        whole = self.joined(known, unknown)
        profile = None
        if self._regime:
            profile = self._regime.profile_for(whole.points, whole.meets_low_risk)
        # Every fact is in by now, so a combined rule that none has missed is met.
        barred = whole.barred or whole.missed != self._all_missed
        return barred, whole.eligible and not barred, profile

    def _join(self, one: Effect, other: Effect) -> Effect:
        """Points past the regime's limit change nothing, nor do other rules once a ship is barred."""
        barred = one.barred or other.barred
        limit = self._regime.high_risk_points if self._regime else 0
        return Effect(
            barred=barred,
            eligible=one.eligible and other.eligible and not barred,
            meets_low_risk=one.meets_low_risk and other.meets_low_risk,
            points=min(one.points + other.points, limit),
            missed=0 if barred else one.missed | other.missed,
        )

    def _together(self, some: Iterable[Possibility], others: Sequence[Possibility]) -> Iterator[Possibility]:
        """Each of some answers with each of the others."""
        for effect, span in some:
            for other_effect, other in others:
                total = ValueRange(
                    span.low + other.low, span.high + other.high, span.low_reached and other.low_reached
                )
                yield Possibility(self.joined(effect, other_effect), total)

    def _windows(
        self, barred: bool, eligible: bool, profile: Profile | None, span: ValueRange
    ) -> Iterator[ValueWindow]:
        """`Model.decide`, solved for the value of the known facts."""
        low, standard, high = _VERDICTS[profile]
        if barred:
            yield ValueWindow(high, -inf, inf)
            return
        if eligible and self._lambda_12 is None:
            yield ValueWindow(low, -inf, inf)
            return
        yield ValueWindow(high, -inf, self._lambda_23 - span.low, span.low_reached)
        if eligible and self._lambda_12 is not None:
            yield ValueWindow(
                standard, self._lambda_23 - span.high, self._lambda_12 - span.low, span.low_reached
            )
            yield ValueWindow(low, self._lambda_12 - span.high, inf)
        else:
            yield ValueWindow(standard, self._lambda_23 - span.high, inf)

    def _reachable(self, parts: tuple[Missing, ...]) -> list[Possibility]:
        if not parts:
            zero = self._number(Fraction(0))
            return [Possibility(Effect(), ValueRange(zero, zero))]
        last = list(self._combinations(parts[-1]))
        return _by_effect(self._together(self._reach(parts[:-1]), last), self._narrow)

    def _combinations(self, part: Missing) -> Iterator[Possibility]:
        for answers in product(*map(self._fewer_answers, part.unknown)):
            effect = reduce(self.joined, (each.effect for each in answers))
            worths = {code: each.span for code, each in zip(part.codes, answers, strict=True)}
            yield Possibility(effect, self.terms.span(part, worths))

    def _answers_merged(self, unknown: Unknown) -> list[Possibility]:
        steepest = self.terms.steepest(unknown.code)
        narrow = self._narrow / steepest if steepest else inf
        return _by_effect(self.answers(unknown), narrow)

    def _answers(self, unknown: Unknown) -> list[Possibility]:
        code = unknown.code
        if unknown.levels:
            values = {level: self._worth(code, level) for level in unknown.levels}
            return [
                Possibility(self._effect(code, level), ValueRange(value, value))
                for level, value in values.items()
            ]
        parameter = self._regime.scored.get(code) if self._regime else None
        return [
            Possibility(self._effect(code, stretch.sample), self._span_over(code, stretch))
            for stretch in stretches(unknown, parameter, self._model.thresholds(code))
        ]

    def _span_over(self, code: str, stretch: NumberRange) -> ValueRange:
        """The value is linear between breakpoints, so its extremes lie at those or at the stretch's ends."""
        function = self._model.functions.get(code)
        start = stretch.sample if stretch.start is None else stretch.start
        numbers = [start, stretch.sample]
        if function:
            numbers += function.breakpoints
        reached = [self._worth(code, number) for number in numbers if stretch.holds(number)]
        every = [*reached, self._worth(code, start)]
        return ValueRange(min(every), max(every), low_reached=min(every) == min(reached))

    def _worth(self, code: str, level: Level) -> Number:
        model = self._model
        if code not in model.functions:
            return self._number(Fraction(0))
        return self._number(model.functions[code](level))

    def _effect(self, code: str, level: Level) -> Effect:
        missed = 0
        for index, rules in enumerate(self._model.high_risk_all):
            if code in rules and level not in rules[code]:
                missed |= 1 << index
        effect = Effect(
            barred=level in self._model.high_risk.get(code, ()),
            eligible=level in self._model.low_risk_in_force.get(code, [level]),
            missed=missed,
        )
        if self._regime is None or code not in self._regime.scored:
            return effect
        return effect._replace(
            meets_low_risk=level in self._regime.low_risk.get(code, [level]),
            points=self._regime.scored[code].points_for(level),
        )


def _by_effect(answers: Iterable[Possibility], narrow: Number) -> list[Possibility]:
    spans: dict[Effect, list[ValueRange]] = {}
    for effect, span in answers:
        spans.setdefault(effect, []).append(span)
    return [Possibility(effect, span) for effect, found in spans.items() for span in _merged(found, narrow)]


def _merged(spans: list[ValueRange], narrow: Number) -> list[ValueRange]:
    if len(spans) == 1:
        return spans
    merged: list[ValueRange] = []
    for span in sorted(spans, key=lambda span: (span.low, not span.low_reached)):
        if merged and span.low - merged[-1].high < narrow:
            last = merged[-1]
            merged[-1] = ValueRange(last.low, max(last.high, span.high), last.low_reached)
        else:
            merged.append(span)
    return merged
