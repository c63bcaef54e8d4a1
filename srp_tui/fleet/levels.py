"""Ships as columns of levels: the form in which every fleet is scored."""

from collections.abc import Callable, Container, Iterable
from fractions import Fraction
from functools import reduce
from operator import or_
from typing import Any, NamedTuple

import polars as pl
from attrs import evolve, field, frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.regimes.regime import Regime

_TABLE_SLOTS_A_ROW = 8
"""Up to here a table with a slot for every key is far quicker than a join."""


def level_column(code: str) -> str:
    """The index of a ship's level among the criterion's or, if that is continuous, its number as a float."""
    return f"level:{code}"


def exact_column(code: str) -> str:
    """The same number as text that `Fraction` reads, for settling close calls."""
    return f"exact:{code}"


def identity_column(criterion: Criterion) -> str:
    if criterion.continuous:
        return exact_column(criterion.code)
    return level_column(criterion.code)


def by_level(criterion: Criterion, meaning: Callable[[Level], object], dtype: type[pl.DataType]) -> pl.Expr:
    """What each ship's level on a discrete criterion means."""
    table = pl.Series([meaning(level) for level in criterion.levels], dtype=dtype)
    return pl.lit(table).gather(pl.col(level_column(criterion.code)))


def is_among(criterion: Criterion, chosen: Container[Level]) -> pl.Expr:
    """Whether each ship has one of these levels; null where it is unknown.

    A few comparisons take a tenth of the time of `by_level`.
    """
    index = pl.col(level_column(criterion.code))
    matches = [index == place for place, level in enumerate(criterion.levels) if level in chosen]
    return reduce(or_, matches or [index != index])


@frozen(cache_hash=True)
class Unknown:
    """A fact that a ship's files do not give."""

    code: str
    levels: tuple[Level, ...] = ()
    """Those that a discrete criterion could have."""
    least: Fraction | None = None
    """The least number that a continuous one could have."""


@frozen
class Gaps:
    """What a ship's files do not give."""

    unknown: tuple[Unknown, ...] = ()
    assumed: tuple[str, ...] = ()


@frozen(eq=False)
class GapPatterns:
    """The distinct gaps of one fleet's ships. The list grows as the fleet is read."""

    allows_unknown: bool
    assumes: bool
    found: list[Gaps] = field(factory=list)


@frozen(eq=False)
class Levels:
    criteria: tuple[Criterion, ...]
    frame: pl.DataFrame
    """The columns named above, null where a fact is unknown, and any that `Official` has added."""
    regime: Regime | None = None
    """Where the SRP applies, whose it is."""
    gaps: GapPatterns | None = None
    """Where facts may be missing, what the frame's column `gaps` is an index into."""

    @property
    def has_srp(self) -> bool:
        return self.regime is not None

    @property
    def allows_unknown(self) -> bool:
        return self.gaps is not None and self.gaps.allows_unknown

    def gaps_of(self, row: int) -> Gaps:
        if self.gaps is None:
            return Gaps()
        index: int = self.frame["gaps"][row]
        return self.gaps.found[index]

    def lacking(self, criteria: Iterable[Criterion]) -> pl.Series:
        """True for each ship of which one of these criteria is unknown."""
        unknown = (pl.col(level_column(each.code)).is_null() for each in criteria)
        return self.frame.select(pl.any_horizontal(unknown)).to_series()

    def rows(self, rows: pl.Series | list[int]) -> "Levels":
        return evolve(self, frame=self.frame[rows])

    def ship(self, row: int) -> Ship:
        return self.ships([row])[0]

    def ships(self, rows: Iterable[int]) -> list[Ship]:
        """A ship has no entry for a fact that is unknown."""
        cells = self.frame[list(rows)].select(map(identity_column, self.criteria)).iter_rows()
        return list(map(self._ship_of, cells))

    def _ship_of(self, cells: tuple[Any, ...]) -> Ship:
        ship: dict[str, Level] = {}
        for criterion, cell in zip(self.criteria, cells, strict=True):
            if cell is not None:
                ship[criterion.code] = Fraction(cell) if criterion.continuous else criterion.levels[cell]
        return ship

    def keys(self) -> pl.Series:
        """A number for each row, the same for ships that are alike on every criterion and in their gaps."""
        digits = [self._digits(each) for each in self.criteria]
        if self.gaps:
            digits = [Digits(each.values.fill_null(0), each.base) for each in digits]
            digits.append(Digits(self.frame["gaps"], len(self.gaps.found)))
        return combined(digits, self.frame.height)

    def _digits(self, criterion: Criterion) -> "Digits":
        level = self.frame[level_column(criterion.code)]
        if not criterion.continuous:
            return Digits(level, len(criterion.levels))
        exact = self.frame[exact_column(criterion.code)]
        small = level.cast(pl.UInt8, strict=False)
        # A short text that gives a whole float is that whole number. This spares hashing most ages.
        if small.eq_missing(level).all() and (exact.str.len_bytes() < 6).all():
            return Digits(small, 2**8)
        texts = exact.drop_nulls().unique()
        return Digits(exact.cast(pl.Enum(texts)).to_physical(), len(texts))

    def distinct(self) -> tuple["Levels", pl.Series]:
        """The distinct ships, in order of appearance, and which of them each row is."""
        keys = self.keys()
        firsts = keys.arg_unique()
        return self.rows(firsts), places(keys, firsts)


class Digits(NamedTuple):
    """A small number for each row, and how many such numbers there are."""

    values: pl.Series
    base: int


def combined(digits: Iterable[Digits], height: int) -> pl.Series:
    """One number for each row, the same for rows whose digits are all the same."""
    key = pl.repeat(0, height, dtype=pl.UInt32, eager=True)
    span = 1
    for values, base in digits:
        if span * base >= 2**63:
            key = key.rank("dense").cast(pl.UInt64)
            span = height + 1
        elif span * base >= 2**32:
            key = key.cast(pl.UInt64)
        key = key * base + values.rechunk()
        span *= base
    return key


def places(keys: pl.Series, firsts: pl.Series) -> pl.Series:
    """For each key, its place among the distinct ones, which stand at the rows `firsts`."""
    numbered = keys.gather(firsts).alias("key").to_frame().with_row_index()
    largest = numbered.select(pl.max("key")).item() or 0
    if largest < _TABLE_SLOTS_A_ROW * len(keys):
        table = pl.repeat(0, largest + 1, dtype=pl.UInt32, eager=True).alias("index")
        return table.scatter(numbered["key"], numbered["index"]).gather(keys)
    return keys.alias("key").to_frame().join(numbered, on="key", how="left", maintain_order="left")["index"]
