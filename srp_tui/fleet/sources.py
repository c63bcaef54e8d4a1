"""The ways in which a column of a batch becomes a criterion's levels, and which of them reads each."""

from collections.abc import Callable, Iterable
from datetime import date
from enum import IntEnum
from fractions import Fraction
from functools import cached_property, partial
from typing import Protocol

import polars as pl
from attrs import evolve, field, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import is_missing
from srp_tui.fleet.columns.matching import (
    HISTORY,
    SECTION_OF,
    Matching,
    Origin,
)
from srp_tui.fleet.formats.table import Batch
from srp_tui.fleet.history.history import ANY_NUMBER, COUNT_ROLES, History
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import BadCellError, Fault, Gap, Lookup, Spellings, missing_value
from srp_tui.fleet.parsing.dates import age_on
from srp_tui.fleet.parsing.names import NameReader
from srp_tui.fleet.parsing.values import (
    decimal_mark,
    level_reader,
    read_age,
    read_count,
    read_flag_list,
    read_number,
    read_tally,
)
from srp_tui.regimes.ais import comes_from_ais
from srp_tui.regimes.facts import NOT_INSPECTED, Fact
from srp_tui.regimes.lists_file import FLAGS, SECTIONS, Lists
from srp_tui.regimes.name_lists import NameList
from srp_tui.regimes.regime import Parameter


@frozen
class Reading:
    """One criterion in one batch."""

    levels: pl.Series
    """As `level_column` has them; null where a cell gives none."""
    faults: list[Fault] = field(factory=list)
    exact: pl.Series | None = None
    """For a continuous criterion, its `exact_column`."""
    possible: pl.Series | None = None
    """Where a cell gives no level but rules some out, the `level_bits` of the others."""

    def completed_from(self, other: "Reading") -> "Reading":
        """This reading, with the levels of another column wherever its own cells are empty."""
        if not self.faults:
            return self
        empty = pl.select(
            pl.any_horizontal(fault.rows_with([Gap.EMPTY]) for fault in self.faults)
        ).to_series()
        rows = empty & other.levels.is_not_null()
        exact = self.exact
        if exact is not None and other.exact is not None:
            exact = other.exact.zip_with(rows, exact)
        faults = [fault.among(~rows) for fault in self.faults]
        return Reading(other.levels.zip_with(rows, self.levels), faults, exact, self.possible)


class Source(Protocol):
    def read(self, batch: Batch) -> Reading: ...


def level_index(criterion: Criterion, level: str) -> int:
    """The session may have removed or renamed a level that the regime's facts give."""
    if level not in criterion.levels:
        raise BadCellError(
            f'it gives the level "{level}", which {criterion.code} lacks in this session',
            f"Give {criterion.code} a column of its own, with the session's levels.",
        )
    return criterion.levels.index(level)


def level_bits(criterion: Criterion, levels: Iterable[str]) -> int:
    """Some of a criterion's levels as one number, with a bit for each."""
    chosen = set(levels)
    return sum(1 << index for index, level in enumerate(criterion.levels) if level in chosen)


class Absent:
    """A criterion that the file has no column for."""

    def __init__(self, criterion: Criterion) -> None:
        self._criterion = criterion

    def read(self, batch: Batch) -> Reading:
        nulls = pl.repeat(None, batch.cells.height, eager=True)
        if self._criterion.continuous:
            return Reading(nulls.cast(pl.Float64), exact=nulls.cast(pl.String))
        return Reading(nulls.cast(pl.UInt8))


class Words:
    def __init__(self, criterion: Criterion, spellings: Spellings, read: Callable[[str], str]) -> None:
        self._criterion = criterion
        self._lookup = Lookup(spellings, lambda text: level_index(criterion, read(text)))

    def read(self, batch: Batch) -> Reading:
        levels, faults = self._lookup.read(batch, int, pl.UInt8)
        narrowed = {
            text: level_bits(self._criterion, error.possible)
            for fault in faults
            for text, error in fault.errors.items()
            if error.possible
        }
        if not narrowed:
            return Reading(levels, faults)
        possible = faults[0].cells.replace_strict(narrowed, default=None, return_dtype=pl.UInt32)
        return Reading(levels, faults, possible=possible)


class _Standing(IntEnum):
    """How much the lists know of a cell."""

    NO_NAME = 0
    UNLISTED = 1
    LEFT_OPEN = 2
    RATED = 3


class NameOrNumber:
    """A company in two columns. One entry in the lists serves, under either."""

    def __init__(self, names: NameList, name_column: int, number_column: int) -> None:
        self._names = names
        self._name_column = name_column
        self._number_column = number_column
        self._name_standing = Lookup(Spellings(name_column), self._standing)
        self._number_standing = Lookup(Spellings(number_column), self._standing)

    def merged(self, batch: Batch) -> Batch:
        """The batch with a company's number in the place of its name, where the lists know more by that."""
        name, _ = self._name_standing.read(batch, int, pl.UInt8)
        number, _ = self._number_standing.read(batch, int, pl.UInt8)
        texts = batch.text(self._number_column).zip_with(number > name, batch.text(self._name_column))
        header = batch.cells.columns[self._name_column]
        return evolve(batch, cells=batch.cells.with_columns(texts.alias(header)))

    def _standing(self, text: str) -> _Standing:
        if not self._names.is_name(text):
            return _Standing.NO_NAME
        entry = self._names.find(text)
        if entry is None:
            return _Standing.UNLISTED
        if entry.performance is None:
            return _Standing.LEFT_OPEN
        return _Standing.RATED


@frozen
class Merged:
    """Reads a company by whichever of its two columns the lists know more by."""

    columns: NameOrNumber
    by_name: Source

    def read(self, batch: Batch) -> Reading:
        return self.by_name.read(self.columns.merged(batch))


@frozen
class FlagsBehind:
    """Flags beside a column of their performance. They are read only where that column is empty."""

    column: int
    colours: Source

    def complete(self, reading: Reading, batch: Batch) -> Reading:
        if not reading.levels.has_nulls():
            return reading
        needed = batch.text(self.column).set(reading.levels.is_not_null(), None)
        cells = batch.cells.with_columns(needed.alias(batch.cells.columns[self.column]))
        return reading.completed_from(self.colours.read(evolve(batch, cells=cells)))


class Numbers:
    """Within `plain`, a range, Polars reads plain decimals itself; `read` gets every other spelling."""

    def __init__(
        self,
        column: int,
        read: Callable[[str], Fraction],
        plain: tuple[float, float] | None = None,
    ) -> None:
        self._column = column
        self._plain = plain
        self._lookup = Lookup(Spellings(column), read)

    def read(self, batch: Batch) -> Reading:
        cells = batch.text(self._column)
        if self._plain is None:
            return self._looked_up(batch, cells)
        number = cells.cast(pl.Float64, strict=False)
        # A long exponent, as in 1e-999999999, is quick as a float and endless as a fraction.
        vouched = number.is_between(*self._plain) & ((number != 0) | (cells.str.len_bytes() < 6))
        vouched = vouched.fill_null(False)
        if vouched.all():
            return Reading(number.rechunk(), exact=cells)
        others = self._looked_up(batch, cells.set(vouched, None))
        assert others.exact is not None
        faults = [fault.among(~vouched) for fault in others.faults]
        return Reading(
            number.zip_with(vouched, others.levels).rechunk(),
            [fault for fault in faults if fault.rows.any()],
            cells.zip_with(vouched, others.exact),
        )

    def _looked_up(self, batch: Batch, cells: pl.Series) -> Reading:
        codes = self._lookup.spellings.encode(cells)
        number = self._lookup.values(codes, float, pl.Float64)
        exact = self._lookup.values(codes, str, pl.String)
        return Reading(number, self._lookup.faults(batch, codes, number), exact)


class CountedInspections:
    """Deficiencies beside a count of inspections, in which 0 means never inspected."""

    def __init__(
        self,
        criterion: Criterion,
        parameter: Parameter,
        deficiencies: Source,
        spellings: Spellings,
        column: int,
    ) -> None:
        self._deficiencies = deficiencies
        self._column = column
        self._inspections = Lookup(Spellings(column), read_tally)
        self._none_found = Lookup(spellings, lambda text: is_missing(text) or read_count(text) == 0)
        never = parameter.gives[NOT_INSPECTED]
        self._never = level_index(criterion, never)
        self._inspected = level_bits(criterion, (band.level for band in parameter.bands))
        self._clean_or_never = level_bits(criterion, (parameter.level_of_count(0), never))

    def read(self, batch: Batch) -> Reading:
        found = self._deficiencies.read(batch)
        counts, count_faults = self._inspections.read(batch, int, pl.Int64)
        none_found, _ = self._none_found.read(batch, bool, pl.Boolean)
        never = (counts == 0).fill_null(False) & none_found
        levels = found.levels.set(never, self._never)
        clashing = ((levels == self._never) != (counts == 0)).fill_null(False)
        clash = BadCellError(
            "the count of inspections contradicts the deficiencies", "Correct one of the two."
        )
        faults = [fault.among(~never) for fault in found.faults]
        faults += Fault.alike(batch, self._column, clashing, clash)
        # Without the count of inspections, no deficiencies may also mean no inspection.
        doubtful = counts.is_null() & none_found & levels.is_not_null()
        possible = pl.when(doubtful).then(self._clean_or_never).when(counts > 0).then(self._inspected)
        return Reading(
            levels.set(doubtful, None),
            faults + count_faults,
            possible=pl.select(possible.cast(pl.UInt32)).to_series(),
        )


class FromHistory:
    """The source of a criterion that follows from a count over the inspections."""

    def __init__(self, criterion: Criterion, parameter: Parameter, history: History) -> None:
        self._levels = RecordLevels(criterion, parameter)
        self._history = history

    def read(self, batch: Batch) -> Reading:
        records = self._history.records_of(batch)
        reading = self._levels.read(records)
        nameless = Fault.alike(
            batch, self._history.identity.column, records["key"].is_null(), missing_value()
        )
        return Reading(reading.levels, nameless, possible=reading.possible)


class RecordLevels:
    """The levels that ships' `_records` give on one criterion."""

    def __init__(self, criterion: Criterion, parameter: Parameter) -> None:
        self._criterion = criterion
        self._parameter = parameter
        for level in (parameter.gives[NOT_INSPECTED], *(band.level for band in parameter.bands)):
            level_index(criterion, level)

    def read(self, records: pl.DataFrame) -> Reading:
        role = COUNT_ROLES[self._parameter.fact or Fact.DEFICIENCIES]
        never = self._bit(self._parameter.gives[NOT_INSPECTED])
        possible = pl.when(pl.col("surely_inspected")).then(0).otherwise(never)
        lowest = 0
        for band in self._parameter.bands:
            highest = ANY_NUMBER if band.at_most is None else band.at_most
            overlaps = (pl.col(f"{role}_least") <= highest) & (pl.col(f"{role}_most") >= lowest)
            possible = possible | pl.when(overlaps).then(self._bit(band.level)).otherwise(0)
            lowest = highest + 1
        bits = records.select(pl.when(pl.col("key").is_not_null()).then(possible).cast(pl.UInt32)).to_series()
        levels = bits.bitwise_trailing_zeros().cast(pl.UInt8)
        levels = levels.set((bits.bitwise_count_ones() > 1).fill_null(False), None)
        return Reading(levels, possible=bits)

    def _bit(self, level: str) -> int:
        return level_bits(self._criterion, [level])


_ANY_PLAIN_NUMBER = (-1e20, 1e20)


class SourceChoice:
    def __init__(self, matching: Matching, lists: Lists, as_of: date) -> None:
        self._matching = matching
        self._as_of = as_of
        self.spellings = [Spellings(column) for column in range(len(matching.headers))]
        regime = matching.regime
        audits = [each for each in matching.criteria if regime.fact_of(each) is Fact.FLAG_AUDIT]
        may_lack_audit = all(map(matching.can_do_without, audits))
        fills_colours = any(map(matching.takes_published_colours, matching.criteria))
        from_ais = comes_from_ais(matching.headers)
        self.name_readers = {
            section: NameReader(
                lists,
                section,
                regime,
                may_lack_audit=may_lack_audit,
                fills_colours=fills_colours,
                from_ais=from_ais,
            )
            for section in SECTIONS
        }

    @cached_property
    def history(self) -> History:
        return History(self._matching, self._as_of)

    def holds_no_formula(self, column: int) -> bool:
        spellings = self.spellings[column]
        return len(spellings.texts) > 1 and spellings.starts_plainly

    def main(self, criterion: Criterion) -> Source:
        """The source that gives a criterion."""
        origins = self._matching.origins(criterion)
        if not origins:
            return Absent(criterion)
        try:
            return self._source(criterion, origins[0], is_main=True)
        except BadCellError as error:
            raise SrpError(
                f"{error.cause}.",
                error.remedy,
                file=self._matching.table.name,
                place="the record of inspections",
            ) from None

    def others(self, criterion: Criterion) -> dict[Origin, Source]:
        """The sources that state the same fact again."""
        origins = self._matching.origins(criterion)[1:] + self._matching.overruled(criterion)
        return {origin: self._source(criterion, origin, is_main=False) for origin in origins}

    def flags_behind(self, criterion: Criterion) -> FlagsBehind | None:
        """What keeps a ship under a Black flag from counting as unlisted, just because a cell is empty."""
        matching = self._matching
        parameter = matching.regime.parameter_for(criterion)
        columns = matching.columns.get("flag")
        if not (parameter and columns and matching.takes_published_colours(criterion)):
            return None
        is_read_already = any(role == "flag" for role, _ in matching.origins(criterion))
        if is_read_already or "flag" not in matching.particulars_for(criterion):
            return None
        read = partial(self.name_readers[FLAGS].level, parameter)
        return FlagsBehind(columns[0], Words(criterion, Spellings(columns[0]), read))

    def _source(self, criterion: Criterion, origin: Origin, is_main: bool) -> Source:
        matching = self._matching
        parameter = matching.regime.parameter_for(criterion)
        if criterion.continuous:
            return self._numbers(criterion, origin)
        if parameter and origin.role == HISTORY:
            return FromHistory(criterion, parameter, self.history)
        if parameter and origin.role != parameter.code:
            return self._particular(criterion, parameter, origin, is_main)
        spellings = self.spellings[origin.column]
        words = Words(criterion, spellings, level_reader(criterion, parameter))
        if parameter and parameter.fact is Fact.DEFICIENCIES and "inspections" in matching.columns:
            return CountedInspections(
                criterion, parameter, words, spellings, matching.columns["inspections"][0]
            )
        return words

    def _particular(
        self, criterion: Criterion, parameter: Parameter, origin: Origin, is_main: bool
    ) -> Source:
        spellings = self.spellings[origin.column]
        if origin.role not in SECTION_OF:
            return Words(criterion, spellings, partial(read_flag_list, parameter))
        reader = self.name_readers[SECTION_OF[origin.role]]
        read = partial(reader.level, parameter, or_unlisted=is_main)
        numbers = self._matching.columns.get("company_number")
        if is_main and origin.role == "company" and numbers:
            by_name = Words(criterion, Spellings(origin.column), read)
            return Merged(NameOrNumber(reader.names, origin.column, numbers[0]), by_name)
        return Words(criterion, spellings, read)

    def _numbers(self, criterion: Criterion, origin: Origin) -> Numbers:
        matching = self._matching
        role, column = origin
        if role != matching.own_role(criterion):
            dates = matching.dates(column)
            return Numbers(column, lambda text: age_on(dates.day_or_year(text, self._as_of), self._as_of))
        if matching.regime.fact_of(criterion) is Fact.AGE:
            return Numbers(column, read_age, (0, MAX_AGE))
        mark = matching.source.decimal or decimal_mark(
            matching.place(column), matching.table.distinct(column), matching.table.point_may_group
        )
        plain = _ANY_PLAIN_NUMBER if mark == "point" else None
        return Numbers(column, partial(read_number, decimal=mark), plain)
