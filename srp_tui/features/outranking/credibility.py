"""`core.model.outranking` on many ships at once. Floats do the bulk, and the core settles close calls.

The credibility jumps only from one `Zone` to the next. So each ship's zones are made exact first. What is
left is continuous, and only a credibility within rounding of the majority is in doubt.
"""

from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import polars as pl

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.sorting import Line
from srp_tui.features.outranking.method import Outranking, Vote, Zone, credibility
from srp_tui.fleet.levels import Digits, Levels, combined, exact_column, level_column, places
from srp_tui.fleet.scoring.score import RELATIVE_ERROR, function_worth

_REMEMBERED = 2**16
_SLOPING = [zone.value for zone in Zone if zone.is_sloping]


class Outcome(NamedTuple):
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

    def test(self, levels: Levels) -> Outcome:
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
        return Outcome(found, self._settled(levels, found, votes), vetoes)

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
