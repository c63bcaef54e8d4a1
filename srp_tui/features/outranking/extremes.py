"""The ways of filling in unknown facts among which a ship's best and worst outranking lie.

More worth never lowers a credibility, and a rule can only bar a ship or hold it back. So a level need not
be tried if another is at least as good in its worth and under every rule. Mostly one level is left.
"""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from itertools import product
from math import prod

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ASSUME_A_LEVEL
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.features.outranking.method import Outranking
from srp_tui.fleet.levels import Gaps, Levels, Unknown, exact_column, level_column
from srp_tui.fleet.scoring.unknowns import stretches

_HAIR = Fraction(1, 10**60)
"""A number this far above a rule's threshold stands for the least one that is above it."""

_MOST_FILLINGS = 1024

_Merits = tuple[Fraction | bool, ...]


class Extremes:
    """Fills in batch after batch of one fleet, for the best or for the worst."""

    def __init__(self, outranking: Outranking, best: bool) -> None:
        self._outranking = outranking
        self._best = best
        self._fillings: list[list[Ship]] = []
        """For each pattern of gaps."""
        self._levels: dict[Unknown, list[Level]] = {}

    def filled(self, levels: Levels) -> Iterator[Levels]:
        """The ships with every fact in, as often as the ship with the most fillings needs."""
        assert levels.gaps is not None
        self._fillings += map(self._fillings_of, levels.gaps.found[len(self._fillings) :])
        patterns = levels.frame["gaps"]
        for turn in range(max(map(len, self._fillings), default=1)):
            ships = [each[turn % len(each)] for each in self._fillings]
            columns = [
                levels.frame[column.name].fill_null(column.gather(patterns))
                for criterion in self._outranking.criteria
                for column in _columns(criterion, ships, levels)
                if levels.frame[column.name].has_nulls()
            ]
            frame = levels.frame.with_columns(columns)
            yield evolve(levels, criteria=self._outranking.criteria, frame=frame, gaps=None)

    def _fillings_of(self, gaps: Gaps) -> list[Ship]:
        own = {each.code for each in self._outranking.criteria}
        choices = {each.code: self._undominated(each) for each in gaps.unknown if each.code in own}
        if prod(map(len, choices.values())) > _MOST_FILLINGS:
            raise SrpError(
                "The rules go against the scales on too many unknown facts to try every combination.",
                "Fill some of them in, or stand in for them with " + ASSUME_A_LEVEL + ".",
            )
        return [dict(zip(choices, levels, strict=True)) for levels in product(*choices.values())]

    def _undominated(self, unknown: Unknown) -> list[Level]:
        if unknown not in self._levels:
            by_merits = {self._merits(unknown.code, level): level for level in self._candidates(unknown)}
            self._levels[unknown] = [
                level
                for merits, level in by_merits.items()
                if not any(self._goes_further(other, merits) for other in by_merits)
            ]
        return self._levels[unknown]

    def _goes_further(self, one: _Merits, other: _Merits) -> bool:
        if self._best:
            return _dominates(one, other)
        return _dominates(other, one)

    def _merits(self, code: str, level: Level) -> _Merits:
        """More of each is safer."""
        rules = self._outranking.rules
        merits: list[Fraction | bool] = [level not in each[code] for each in rules.high_risk if code in each]
        if code in rules.low_risk:
            merits.append(level in rules.low_risk[code])
        if code in self._outranking.functions:
            merits.append(self._outranking.functions[code](level))
        return tuple(merits)

    def _candidates(self, unknown: Unknown) -> Sequence[Level]:
        """Worth is linear between breakpoints, so its extremes lie at those or where a rule turns."""
        if unknown.levels:
            return unknown.levels
        breakpoints = self._outranking.functions[unknown.code].breakpoints
        found: list[Level] = []
        for stretch in stretches(unknown, None, self._outranking.rules.thresholds(unknown.code)):
            numbers = [stretch.sample, *breakpoints]
            if stretch.start is not None:
                numbers += [stretch.start, stretch.start + _HAIR]
            found += [number for number in numbers if stretch.holds(number)]
        return found


def _dominates(better: _Merits, worse: _Merits) -> bool:
    return better != worse and all(high >= low for high, low in zip(better, worse, strict=True))


def _columns(criterion: Criterion, ships: Sequence[Ship], like: Levels) -> list[pl.Series]:
    """A criterion's columns of `Levels`, null for the ships that have no level on it."""
    name = level_column(criterion.code)
    levels = [ship.get(criterion.code) for ship in ships]
    if not criterion.continuous:
        indexes = [None if each is None else criterion.levels.index(each) for each in levels]
        return [pl.Series(name, indexes, like.frame.schema[name])]
    numbers = [None if each is None else float(each) for each in levels]
    texts = [None if each is None else str(each) for each in levels]
    return [pl.Series(name, numbers, pl.Float64), pl.Series(exact_column(criterion.code), texts, pl.String)]
