"""Whether learning some of a ship's unknown facts would make its category certain."""

from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from functools import lru_cache, partial, reduce
from itertools import pairwise, product
from math import inf
from typing import NamedTuple

import polars as pl

from srp_tui.core.model.model import Model
from srp_tui.fleet.levels import GapPatterns, Levels, Unknown
from srp_tui.fleet.scoring.bounds import FloatWindow, Situation, WindowTable, situations
from srp_tui.fleet.scoring.score import CATEGORIES, tolerance
from srp_tui.fleet.scoring.unknowns import (
    Effect,
    Missing,
    MissingIndex,
    Number,
    Possibilities,
    Possibility,
    ValueRange,
)

Interval = tuple[float, float]
"""The values above the first number, and up to the second."""

Question = Collection[str]
"""The codes of the criteria that one answer would give."""

_REMEMBERED = 2**16
_HALVINGS = 24


class _Corner(NamedTuple):
    """What some facts turned out to be worth, what that adds, and what is still lacking."""

    learned: Mapping[str, Number]
    added: float
    rest: Missing


class _Outcome(NamedTuple):
    """One way of answering a question. A number can lie anywhere between the two corners."""

    effect: Effect
    worst: _Corner
    best: _Corner


class _Slide(NamedTuple):
    """An interval of certainty at the worst of some answers, and at the best, where it lies lower."""

    at_worst: Interval
    at_best: Interval

    def throughout(self) -> Interval:
        """The values that it holds all the way."""
        start, _ = self.at_worst
        _, end = self.at_best
        return start, end

    def swept(self) -> Interval:
        """The values that it holds somewhere on the way."""
        start, _ = self.at_best
        _, end = self.at_worst
        return start, end


class Settling:
    def __init__(self, model: Model, patterns: GapPatterns, questions: Sequence[Question]) -> None:
        self._model = model
        self._missing = MissingIndex(model, patterns)
        self._questions = questions
        self._codes = {each.code for each in model.criteria}
        self._possibilities = Possibilities(model, None, float)
        self._margin = tolerance(model)
        self._certain = lru_cache(_REMEMBERED)(self._certain_intervals)
        self._outcomes = lru_cache(_REMEMBERED)(self._possible_outcomes)
        self._settling = lru_cache(_REMEMBERED)(self._settling_intervals)
        self._surely = WindowTable(partial(self._windows, surely=True), self._margin)
        self._perhaps = WindowTable(partial(self._windows, surely=False), self._margin)

    def of(self, levels: Levels, scores: pl.DataFrame, rows: pl.Series) -> tuple[pl.Series, pl.Series]:
        """For each ship, the questions that settle it whatever the answer, and those that some answer does.

        Each is a number with a bit for each question. `scores` are those of `Bounds`, and `rows` is a mask.
        """
        ships = scores.select("known_value", "barred", "eligible", "missed").filter(rows)
        missing = self._missing.numbers(levels).filter(rows)
        situation = situations(missing, ships)
        surely, _ = self._surely.look_up(situation, ships["known_value"])
        perhaps, _ = self._perhaps.look_up(situation, ships["known_value"])
        return surely, perhaps

    def _windows(self, situation: Situation, surely: bool) -> Iterator[FloatWindow]:
        for index, (always, sometimes) in self._settling(situation).items():
            intervals = always if surely else sometimes
            for start, end in intervals:
                yield FloatWindow(start, end, 1 << index)

    def _settling_intervals(self, situation: Situation) -> dict[int, tuple[list[Interval], list[Interval]]]:
        missing = self._missing.found[situation.missing]
        return {
            index: self._after_asking(situation.known, missing, self._outcomes(missing, index))
            for index, question in enumerate(self._questions)
            if any(code in question and code in self._codes for code in missing.codes)
        }

    def _possible_outcomes(self, missing: Missing, question: int) -> list[_Outcome]:
        possibilities = self._possibilities
        unknown = [each for each in missing.unknown if each.code in self._codes]
        asked = [each for each in unknown if each.code in self._questions[question]]
        outcomes = []
        for answers in product(*(self._pieces(each, missing) for each in asked)):
            spans = {each.code: answer.span for each, answer in zip(asked, answers, strict=True)}
            lows = {code: span.low for code, span in spans.items()}
            highs = {code: span.high for code, span in spans.items()}
            worst = self._corner(missing, lows)
            best = worst if highs == lows else self._corner(missing, highs)
            effect = reduce(possibilities.joined, (answer.effect for answer in answers))
            outcomes.append(_Outcome(effect, worst, best))
        return outcomes

    def _pieces(self, asked: Unknown, missing: Missing) -> Iterator[Possibility]:
        """The answers, cut where a pair's term bends, so that the value is linear along each."""
        partners = self._model.partners([asked.code])
        bends = {worth for code, worth in missing.partners if code in partners}
        for each in missing.unknown:
            if each.code in partners:
                for _, span in self._possibilities.answers(each):
                    bends |= {span.low, span.high}
        for effect, span in self._possibilities.answers(asked):
            cuts = sorted(bend for bend in bends if span.low < bend < span.high)
            yield from (
                Possibility(effect, ValueRange(*ends)) for ends in pairwise([span.low, *cuts, span.high])
            )

    def _corner(self, missing: Missing, learned: Mapping[str, Number]) -> _Corner:
        terms = self._possibilities.terms
        worths = {**dict(missing.partners), **learned}
        rest = (each for each in missing.unknown if each.code in self._codes and each.code not in learned)
        return _Corner(learned, float(terms.added(learned, worths)), terms.missing_of(rest, worths))

    def _after_asking(
        self, known: Effect, missing: Missing, outcomes: list[_Outcome]
    ) -> tuple[list[Interval], list[Interval]]:
        """The known values at which every answer makes a ship certain, and at which some answer does."""
        always = [(-inf, inf)]
        sometimes: list[Interval] = []
        for outcome in outcomes:
            whole = outcome._replace(effect=self._possibilities.joined(known, outcome.effect))
            for slides in self._slides(missing, whole, _HALVINGS):
                always = _common(always, [each.throughout() for each in slides])
                sometimes += [each.swept() for each in slides]
        return always, self._joined(sometimes)

    def _slides(self, missing: Missing, outcome: _Outcome, halvings: int) -> Iterator[list[_Slide]]:
        """For each stretch of an outcome. It is cut only where an interval vanishes on the way."""
        effect, worst, best = outcome
        at_worst = _lowered(self._certain(effect, worst.rest), worst.added)
        at_best = _lowered(self._certain(effect, best.rest), best.added)
        if len(at_worst) == len(at_best):
            yield list(map(_Slide, at_worst, at_best))
        elif halvings:
            halfway = {code: (worth + best.learned[code]) / 2 for code, worth in worst.learned.items()}
            middle = self._corner(missing, halfway)
            yield from self._slides(missing, outcome._replace(best=middle), halvings - 1)
            yield from self._slides(missing, outcome._replace(worst=middle), halvings - 1)

    def _certain_intervals(self, known: Effect, missing: Missing) -> list[Interval]:
        """The known values at which all that is possible gives one category."""
        first = dict.fromkeys(CATEGORIES, inf)
        last = dict.fromkeys(CATEGORIES, -inf)
        for window in self._possibilities.windows(known, missing):
            category = window.verdict.category
            first[category] = min(first[category], float(window.start))
            last[category] = max(last[category], float(window.end))
        low, standard, high = CATEGORIES
        only_high = (-inf, min(first[low], first[standard]))
        only_standard = (last[high], first[low])
        only_low = (max(last[standard], last[high]), inf)
        return self._joined([only_high, only_standard, only_low])

    def _joined(self, intervals: Iterable[Interval]) -> list[Interval]:
        joined: list[Interval] = []
        for start, end in sorted(intervals):
            if start >= end:
                continue
            if joined and start <= joined[-1][1] + self._margin:
                last_start, last_end = joined.pop()
                joined.append((last_start, max(last_end, end)))
            else:
                joined.append((start, end))
        return joined


def _lowered(intervals: list[Interval], by: float) -> list[Interval]:
    return [(start - by, end - by) for start, end in intervals]


def _common(some: list[Interval], others: list[Interval]) -> list[Interval]:
    overlaps = []
    for one_start, one_end in some:
        for other_start, other_end in others:
            start = max(one_start, other_start)
            end = min(one_end, other_end)
            if start < end:
                overlaps.append((start, end))
    return overlaps
