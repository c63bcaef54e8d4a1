"""The outranking's verdicts on many ships at once. Floats do the bulk, and `method` settles close calls.

The credibility jumps only from one `Zone` to the next. So each ship's zones are made exact first. What is
left is continuous, and only a credibility within rounding of the majority is in doubt.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from fractions import Fraction
from functools import lru_cache, reduce
from itertools import product
from math import prod
from typing import NamedTuple

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ASSUME_A_LEVEL
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Line
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.features.outranking.method import Outranking, Vote, Zone, credibility
from srp_tui.fleet.levels import Digits, Gaps, Levels, Unknown, combined, exact_column, level_column, places
from srp_tui.fleet.scoring.score import (
    RELATIVE_ERROR,
    categories,
    decide_by_lines,
    function_worth,
    rule_outcomes,
    tidied,
)
from srp_tui.fleet.scoring.unknowns import stretches

_REMEMBERED = 2**16
_SLOPING = [zone.value for zone in Zone if zone.is_sloping]


class ClaimResult(NamedTuple):
    """For each ship."""

    credibility: pl.Series
    holds: pl.Series
    vetoes: pl.Series
    """A bit for each weighted criterion that vetoes."""


class _Votes(NamedTuple):
    """One criterion's `Vote` for each ship."""

    zone: pl.Series
    against: pl.Series
    """`w (1 - c)`."""
    discordance: pl.Series | None
    """None without a veto."""


class Claim:
    """That a ship outranks one line's boundary ship or, if `reverse`, that the boundary outranks it."""

    def __init__(self, outranking: Outranking, line: Line, reverse: bool = False) -> None:
        self._outranking = outranking
        self._boundary = outranking.boundaries[line]
        self._sign = -1 if reverse else 1
        self._vote = lru_cache(_REMEMBERED)(self._exact_vote)
        self._holds = lru_cache(_REMEMBERED)(self._holds_exactly)
        self._lightest = float(min(outranking.weights.values()))
        self._margin = self._rounding()

    def test(self, levels: Levels) -> ClaimResult:
        """Every fact must be known."""
        votes = [self._votes(each, levels) for each in self._outranking.weighted]
        against = sum((each.against for each in votes[1:]), votes[0].against)
        found = (1 - against).clip(0, 1).alias("credibility")
        # A criterion with any discordance is wholly against, so this floor alters no factor below 1.
        room = against.clip(lower_bound=self._lightest / 2)
        vetoes = pl.repeat(0, len(found), dtype=pl.UInt32, eager=True)
        for bit, each in enumerate(votes):
            if each.discordance is not None:
                found = found * ((1 - each.discordance) / room).clip(upper_bound=1)
                vetoes = vetoes + (each.zone == Zone.VETO.value).cast(pl.UInt32) * (1 << bit)
        return ClaimResult(found, self._settled(levels, found, votes), vetoes)

    def _exact_vote(self, code: str, level: Level) -> Vote:
        worth = self._outranking.functions[code]
        return self._outranking.vote(code, self._sign * (worth(self._boundary[code]) - worth(level)))

    def _holds_exactly(self, ship: tuple[Level, ...]) -> bool:
        codes = (each.code for each in self._outranking.weighted)
        votes = [self._vote(code, level) for code, level in zip(codes, ship, strict=True)]
        return credibility(votes) >= self._outranking.majority

    def _votes(self, criterion: Criterion, levels: Levels) -> _Votes:
        if criterion.continuous:
            return self._votes_on_numbers(criterion, levels)
        table = [self._vote(criterion.code, level) for level in criterion.levels]
        index = levels.frame[level_column(criterion.code)].cast(pl.UInt32)
        zone = pl.Series([each.zone.value for each in table], dtype=pl.UInt8)
        against = pl.Series([float(each.weight * (1 - each.concordance)) for each in table])
        discordance = None
        if any(each.discordance for each in table):
            discordance = pl.Series([float(each.discordance) for each in table]).gather(index)
        return _Votes(zone.gather(index), against.gather(index), discordance)

    def _votes_on_numbers(self, criterion: Criterion, levels: Levels) -> _Votes:
        code = criterion.code
        function = self._outranking.functions[code]
        limits = self._outranking.thresholds[code]
        below = float(function(self._boundary[code])) - function_worth(criterion, function)
        shortfall = levels.frame.select(below * self._sign).to_series()
        zone = self._zones(code, levels, shortfall)
        weight = float(self._outranking.weights[code])
        against = _ramp(shortfall, zone, Zone.A_LITTLE_WORSE, limits.q, limits.p) * weight
        if limits.v is None:
            return _Votes(zone, against, None)
        return _Votes(zone, against, _ramp(shortfall, zone, Zone.NEAR_VETO, limits.p, limits.v))

    def _zones(self, code: str, levels: Levels, shortfall: pl.Series) -> pl.Series:
        limits = self._outranking.thresholds[code]
        borders = [limits.q, limits.p]
        if limits.v is not None:
            borders += [limits.p, limits.v]
        error = self._shortfall_error(code)
        zone = pl.repeat(0, len(shortfall), dtype=pl.UInt8, eager=True)
        near = pl.repeat(False, len(shortfall), eager=True)
        for border in map(float, borders):
            zone = zone + (shortfall > border).cast(pl.UInt8)
            near = near | ((shortfall - border).abs() <= error)
        if not near.any():
            return zone
        rows = near.arg_true()
        texts = self._numbers(code, levels, rows)
        exact = {text: self._vote(code, Fraction(text)).zone.value for text in texts.unique()}
        return zone.scatter(rows, texts.replace_strict(exact, return_dtype=pl.UInt8))

    def _numbers(self, code: str, levels: Levels, rows: pl.Series) -> pl.Series:
        """As exact text. All that lie beyond an end of the scale are worth the same, and read as that end."""
        first, *_, last = self._outranking.functions[code].breakpoints
        number = pl.col(level_column(code))
        text = (
            pl.when(number < float(first))
            .then(pl.lit(str(first)))
            .when(number > float(last))
            .then(pl.lit(str(last)))
            .otherwise(pl.col(exact_column(code)))
        )
        return levels.frame[level_column(code), exact_column(code)][rows].select(text).to_series()

    def _settled(self, levels: Levels, found: pl.Series, votes: list[_Votes]) -> pl.Series:
        """Whole crowds may lie on the majority, so one ship answers for all that get the same votes."""
        majority = float(self._outranking.majority)
        holds = found >= majority
        rows = ((found - majority).abs() <= self._margin).arg_true()
        if rows.is_empty():
            return holds
        weighted = self._outranking.weighted
        digits = []
        for criterion, each in zip(weighted, votes, strict=True):
            zone = each.zone.gather(rows)
            digits.append(Digits(zone, len(Zone)))
            digits += self._within_slopes(criterion, levels, rows, zone)
        keys = combined(digits, len(rows))
        firsts = keys.arg_unique()
        ships = levels.ships(rows.gather(firsts))
        exact = [self._holds(tuple(ship[each.code] for each in weighted)) for ship in ships]
        return holds.scatter(rows, pl.Series(exact).gather(places(keys, firsts)))

    def _within_slopes(
        self, criterion: Criterion, levels: Levels, rows: pl.Series, zone: pl.Series
    ) -> list[Digits]:
        """What tells apart those of the rows whose vote depends on more than their zone."""
        sloping = zone.is_in(_SLOPING)
        if not sloping.any():
            return []
        if criterion.continuous:
            identity = self._numbers(criterion.code, levels, rows)
        else:
            identity = levels.frame[level_column(criterion.code)].gather(rows)
        ranks = identity.rank("dense") * sloping.cast(pl.UInt32)
        return [Digits(ranks, identity.n_unique() + 1)]

    def _shortfall_error(self, code: str) -> float:
        return RELATIVE_ERROR * (100 + self._outranking.functions[code].magnitude)

    def _rounding(self) -> float:
        """A float credibility further than this from the majority is on the same side as the exact one."""
        error = RELATIVE_ERROR
        for criterion in self._outranking.weighted:
            limits = self._outranking.thresholds[criterion.code]
            widths = [limits.p - limits.q, (limits.v or limits.p) - limits.p]
            if criterion.continuous:
                error += sum(self._shortfall_error(criterion.code) / float(each) for each in widths if each)
        # Each factor divides by `1 - C`, which is at least the lightest weight.
        return error * (1 + 2 * len(self._outranking.weights) / self._lightest)


def _ramp(shortfall: pl.Series, zone: pl.Series, sloping: Zone, start: Fraction, end: Fraction) -> pl.Series:
    """0 in the zones before the sloping one, 1 in those after it, and linear within it."""
    step = (zone > sloping.value).cast(pl.Float64)
    if start == end:
        return step
    slope = ((shortfall - float(start)) / float(end - start)).clip(0, 1)
    return slope.zip_with(zone == sloping.value, step)


_HAIR = Fraction(1, 10**60)
"""A number this far above a rule's threshold stands for the least one that is above it."""

_MOST_COMPLETIONS = 1024

_Merits = tuple[Fraction | bool, ...]


class ExtremeCompletions:
    """Fills in the unknown facts of batch after batch of one fleet, for the best or for the worst.

    More worth never lowers a credibility, and a rule can only bar a ship or hold it back. So a level need not
    be tried if another is at least as good in its worth and under every rule. Mostly one level is left.
    """

    def __init__(self, outranking: Outranking, best: bool) -> None:
        self._outranking = outranking
        self._best = best
        self._completions: list[list[Ship]] = []
        """For each pattern of gaps."""
        self._levels: dict[Unknown, list[Level]] = {}

    def filled(self, levels: Levels) -> Iterator[Levels]:
        """The ships with every fact in, as often as the ship with the most completions needs."""
        assert levels.gaps is not None
        self._completions += map(self._completions_of, levels.gaps.found[len(self._completions) :])
        patterns = levels.frame["gaps"]
        for turn in range(max(map(len, self._completions), default=1)):
            ships = [each[turn % len(each)] for each in self._completions]
            columns = [
                levels.frame[column.name].fill_null(column.gather(patterns))
                for criterion in self._outranking.criteria
                for column in _columns(criterion, ships, levels)
                if levels.frame[column.name].has_nulls()
            ]
            frame = levels.frame.with_columns(columns)
            yield evolve(levels, criteria=self._outranking.criteria, frame=frame, gaps=None)

    def _completions_of(self, gaps: Gaps) -> list[Ship]:
        own = {each.code for each in self._outranking.criteria}
        choices = {each.code: self._undominated(each) for each in gaps.unknown if each.code in own}
        if prod(map(len, choices.values())) > _MOST_COMPLETIONS:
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


VERDICT = "outranking"
OPTIMISTIC = "outranking_optimistic"
BEST = "outranking_best"
WORST = "outranking_worst"

_Join = Callable[[pl.Series, pl.Series], pl.Series]


def credibility_column(line: Line) -> str:
    return f"credibility_{line}"


def veto_column(line: Line) -> str:
    return f"veto_{line}"


def vetoing(outranking: Outranking, bits: int) -> list[str]:
    """The codes that an entry of a veto column stands for."""
    return [each.code for bit, each in enumerate(outranking.weighted) if bits >> bit & 1]


class Outranker:
    """Scores batch after batch of one fleet."""

    def __init__(self, outranking: Outranking) -> None:
        self._outranking = outranking
        self._claims = {line: Claim(outranking, line) for line in outranking.boundaries}
        self._reverse = {line: Claim(outranking, line, reverse=True) for line in outranking.boundaries}
        self._best = ExtremeCompletions(outranking, best=True)
        self._worst = ExtremeCompletions(outranking, best=False)

    def score(self, levels: Levels) -> pl.DataFrame:
        """Both verdicts as indexes into `CATEGORIES`, and each line's credibility and vetoes.

        Where facts may be unknown, each is given only as far as every completion agrees, and there are also
        `BEST` and `WORST`.
        """
        if not levels.allows_unknown:
            return self._score_complete(levels)
        best = self._furthest(self._best, levels, category=_least, credibility=_greatest)
        worst = self._furthest(self._worst, levels, category=_greatest, credibility=_least)
        agreed = [VERDICT, OPTIMISTIC, *map(credibility_column, self._claims)]
        return best.with_columns(
            *(pl.when(pl.col(name) == worst[name]).then(name) for name in agreed),
            best[VERDICT].alias(BEST),
            worst[VERDICT].alias(WORST),
        )

    def _score_complete(self, levels: Levels) -> pl.DataFrame:
        ruled = rule_outcomes(self._outranking, levels)

        def category(clears: Mapping[Line, pl.Series]) -> pl.Series:
            return categories(decide_by_lines(self._outranking.rules, ruled, clears))

        outcomes = {line: claim.test(levels) for line, claim in self._claims.items()}
        outranks = {line: each.holds for line, each in outcomes.items()}
        unbeaten = {line: outranks[line] | ~claim.test(levels).holds for line, claim in self._reverse.items()}
        return pl.DataFrame(
            {
                VERDICT: category(outranks),
                OPTIMISTIC: category(unbeaten),
                **{credibility_column(line): tidied(each.credibility) for line, each in outcomes.items()},
                **{veto_column(line): each.vetoes for line, each in outcomes.items()},
            }
        )

    def _furthest(
        self, extremes: ExtremeCompletions, levels: Levels, category: _Join, credibility: _Join
    ) -> pl.DataFrame:
        """Each column's extreme over the completions. A veto stands only if it does in all of them."""
        joins = {VERDICT: category, OPTIMISTIC: category}
        for line in self._claims:
            joins[credibility_column(line)] = credibility
            joins[veto_column(line)] = pl.Series.__and__

        def join(one: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
            return pl.DataFrame({name: joins[name](one[name], other[name]) for name in one.columns})

        return reduce(join, map(self._score_complete, extremes.filled(levels)))


def _least(one: pl.Series, other: pl.Series) -> pl.Series:
    return one.zip_with(one <= other, other)


def _greatest(one: pl.Series, other: pl.Series) -> pl.Series:
    return one.zip_with(one >= other, other)
