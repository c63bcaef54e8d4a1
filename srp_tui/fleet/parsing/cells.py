"""Reading a column by its distinct spellings, and gathering the rows that cannot be used.

Each spelling is read once in Python, and Polars does the rest.
"""

import re
from collections import Counter
from collections.abc import Callable, Collection, Mapping, Sequence
from enum import Enum, auto
from functools import reduce
from operator import add
from typing import Generic, TypeVar

import polars as pl
from attrs import define, evolve, field, frozen

from srp_tui.core.spelling import is_missing, is_spreadsheet_error
from srp_tui.core.wording import counted
from srp_tui.fleet.formats.table import Batch, as_text

T = TypeVar("T")

_FEW = 8
_PART_OF_A_YEAR = re.compile(r"(19|20)([0-9][xX_*-]|[xX_*-][0-9xX_*-])")

Nearest = Callable[[str], str | None]
"""The valid value that a cell was meant to be. Slow, so it is asked only for the cells that are shown."""


class Gap(Enum):
    """Why a cell that is not malformed still gives no level."""

    EMPTY = auto()
    OPEN_ENTRY = auto()
    """It holds a name, and the lists do not say how that performs."""
    NOT_RECOGNISED = auto()


class BadCellError(Exception):
    """A cell that cannot be used. Cells with the same cause are reported together."""

    def __init__(
        self,
        cause: str,
        remedy: str,
        nearest: Nearest | None = None,
        gap: Gap | None = None,
        possible: Collection[str] = (),
    ) -> None:
        self.cause = cause
        self.remedy = remedy
        self.nearest = nearest
        self.gap = gap
        self.possible = possible
        """The levels that the cell leaves open, if it rules some out."""


@frozen
class Fault:
    """The bad cells of one column in one batch."""

    column: int
    cells: pl.Series
    """The column's text, on every row."""
    rows: pl.Series
    """True for each row that is bad."""
    errors: Mapping[str, BadCellError]
    """Why, by the cell's text."""

    @classmethod
    def alike(cls, batch: Batch, column: int, rows: pl.Series, error: BadCellError) -> list["Fault"]:
        """The fault of rows that are all bad for one reason, if there are any."""
        if not rows.any():
            return []
        cells = batch.text(column)
        return [cls(column, cells, rows, dict.fromkeys(cells.filter(rows).fill_null("").unique(), error))]

    def among(self, rows: pl.Series) -> "Fault":
        return evolve(self, rows=self.rows & rows)

    def rows_with(self, gaps: Collection[Gap | None]) -> pl.Series:
        """The bad rows that have one of these gaps; None stands for a malformed cell."""
        texts = [text for text, error in self.errors.items() if error.gap in gaps]
        if len(texts) == len(self.errors):
            return self.rows
        if not texts:
            return self.rows & False
        return self.rows & self.cells.fill_null("").is_in(texts)


def missing_value(text: str = "") -> BadCellError:
    if is_spreadsheet_error(text):
        remedy = "Mend the formula, or type the value."
        return BadCellError("a formula has failed, so the value is missing", remedy, gap=Gap.EMPTY)
    remedy = "Fill it in: nothing is assumed for an empty cell."
    return BadCellError("the value is missing", remedy, gap=Gap.EMPTY)


def bad_cell(text: str, cause: str, remedy: str, nearest: Nearest | None = None) -> BadCellError:
    """The error for a cell that was not understood, unless it says that the value is missing or in doubt."""
    if is_missing(text):
        return missing_value(text)
    if "?" in text or _PART_OF_A_YEAR.fullmatch(text.strip()):
        return BadCellError("the value is marked as uncertain", remedy, nearest, Gap.NOT_RECOGNISED)
    return BadCellError(cause, remedy, nearest)


class Spellings:
    """The distinct texts of one column so far, numbered as they are met. An empty cell is 0."""

    def __init__(self, column: int) -> None:
        self.column = column
        self.texts = [""]
        self.starts_plainly = True
        """Whether every text starts with a letter or a digit."""
        self._dtype = pl.Enum(self.texts)
        self._last_batch: Batch | None = None
        self._last_codes = pl.Series()

    def codes(self, batch: Batch) -> pl.Series:
        if batch is not self._last_batch:
            self._last_codes = self.encode(batch.text(self.column))
            self._last_batch = batch
        return self._last_codes

    def encode(self, cells: pl.Series) -> pl.Series:
        codes = self._known_codes(cells)
        if not len(codes) or codes.min() or (codes == 0).sum() == cells.null_count():
            return codes
        if fresh := [text for text in cells.filter(codes == 0).unique(maintain_order=True) if text]:
            self.texts += fresh
            self._dtype = pl.Enum(self.texts)
            self.starts_plainly = self.starts_plainly and all(text[0].isalnum() for text in fresh)
            codes = self._known_codes(cells)
        return codes

    def _known_codes(self, cells: pl.Series) -> pl.Series:
        """0 for a text that is new. Comparing with a few texts is four times as quick as hashing."""
        if not 1 < len(self.texts) <= _FEW:
            codes = cells.cast(self._dtype, strict=False).to_physical()
        else:
            matches = [(cells == text).cast(pl.UInt8) * code for code, text in enumerate(self.texts) if code]
            codes = reduce(add, matches)
        if codes.has_nulls():
            codes = codes.fill_null(0)
        return codes.rechunk()


class Lookup(Generic[T]):
    """What each spelling of a column means."""

    def __init__(self, spellings: Spellings, read: Callable[[str], T]) -> None:
        self.spellings = spellings
        self._read = read
        self._outcomes: list[T | BadCellError] = []
        self._tables: dict[Callable[[T], object], pl.Series] = {}

    def values(self, codes: pl.Series, convert: Callable[[T], object], dtype: type[pl.DataType]) -> pl.Series:
        """The converted meaning of each cell; null where the cell is bad."""
        table = self._tables.get(convert, pl.Series(dtype=dtype))
        if fresh := self.outcomes()[len(table) :]:
            meanings = [None if isinstance(each, BadCellError) else convert(each) for each in fresh]
            table = pl.concat([table, pl.Series(meanings, dtype=dtype)], rechunk=True)
            self._tables[convert] = table
        return table[codes]  # Twice as quick as `gather`, which goes through the query engine.

    def outcomes(self) -> list[T | BadCellError]:
        for text in self.spellings.texts[len(self._outcomes) :]:
            try:
                self._outcomes.append(self._read(text))
            except BadCellError as error:
                self._outcomes.append(error.with_traceback(None))
        return self._outcomes

    def read(
        self, batch: Batch, convert: Callable[[T], object], dtype: type[pl.DataType]
    ) -> tuple[pl.Series, list[Fault]]:
        """The converted meaning of each of a batch's cells, and why the nulls among them are null."""
        codes = self.spellings.codes(batch)
        values = self.values(codes, convert, dtype)
        return values, self.faults(batch, codes, values)

    def faults(self, batch: Batch, codes: pl.Series, values: pl.Series) -> list[Fault]:
        if not values.has_nulls():
            return []
        cells = batch.text(self.spellings.column)
        bad = values.is_null()
        outcomes = self.outcomes()
        errors = {}
        for code in codes.filter(bad).unique():
            outcome = outcomes[code]
            if isinstance(outcome, BadCellError):
                errors[self.spellings.texts[code]] = outcome
        return [Fault(self.spellings.column, cells, bad, errors)]


_VALUES_SHOWN = 8
_LINES_SHOWN = 5


@define
class _Group:
    error: BadCellError
    rows: int = 0
    examples: dict[str, tuple[int, list[int]]] = field(factory=dict)
    """For the first few values: on how many rows each stands, and its first lines."""


def empty_rows(cells: pl.DataFrame) -> pl.Series:
    """True for each row that holds nothing but space."""
    empty = pl.repeat(True, cells.height, eager=True)
    for column in cells:
        if not empty.any():
            break
        empty &= ~_is_filled(as_text(column))
    return empty


def _is_filled(cells: pl.Series) -> pl.Series:
    # Nearly every cell starts with a visible ASCII character, which is nine times as quick to see.
    starts_visibly = (cells >= "!") & (cells <= "~")
    if starts_visibly.all():
        return cells.is_not_null()
    return cells.str.contains(r"[^\s\x1a]").fill_null(False)


class BadRows:
    """A tally by column and cause. With `keep`, also the rows themselves."""

    def __init__(self, headers: Sequence[str], row_word: str, keep: bool = False) -> None:
        self._headers = headers
        self._row_word = row_word
        self._keep = keep
        self._groups: dict[tuple[int, str], _Group] = {}
        self.kept: list[tuple[pl.DataFrame, pl.DataFrame]] = []
        """For each batch, the rejected rows' cells, and their `line` and `reason`."""
        self.count = 0

    def sift(self, batch: Batch, faults: list[Fault]) -> pl.Series | None:
        """Note a batch's faults, and say which rows are good; None for all. Empty rows are just dropped."""
        if batch.overlong is not None and batch.overlong.any():
            error = BadCellError(
                "the row has more cells than the header",
                "Put quotation marks around any cell that holds the separator.",
            )
            faults = [fault.among(~batch.overlong) for fault in faults]
            faults += Fault.alike(batch, batch.cells.width - 1, batch.overlong, error)
        if not faults:
            return None
        bad = pl.select(pl.any_horizontal(fault.rows for fault in faults)).to_series()
        rows = bad.arg_true()
        rows = rows.filter(~empty_rows(batch.cells[rows]))
        if len(rows):
            self._record(batch, faults, rows)
        return ~bad

    @property
    def gaps(self) -> set[Gap | None]:
        """The kinds of gap among the bad cells; None stands for a malformed one."""
        return {group.error.gap for group in self._groups.values()}

    def rows_by_column(self, gaps: Collection[Gap | None]) -> Counter[int]:
        """How many of each column's bad cells are of these kinds."""
        rows: Counter[int] = Counter()
        for (column, _), group in self._groups.items():
            if group.error.gap in gaps:
                rows[column] += group.rows
        return rows

    def report(self, remedies: bool = True) -> list[str]:
        """Every cause, with its values and lines."""
        lines = []
        for (column, cause), group in self._groups.items():
            lines.append(f'  Column "{self._headers[column]}": {cause} ({counted(group.rows, "row")})')
            lines += [self._example(group, text) for text in group.examples]
            if rest := group.rows - sum(rows for rows, _ in group.examples.values()):
                lines.append(f"    and {counted(rest, 'row')} with other values")
            if remedies:
                lines.append("    " + group.error.remedy)
        return lines

    def _example(self, group: _Group, text: str) -> str:
        rows, lines = group.examples[text]
        where = self._row_word
        if rows > 1:
            where += "s"
        where += f" {', '.join(map(str, lines))}"
        if rows > len(lines):
            where += f" and {rows - len(lines):,} more"
        value = f'"{text[:60]}"' if text else "empty"
        example = f"    {where}: {value}".replace("\n", " ")
        if group.error.nearest and (meant := group.error.nearest(text.strip())):
            example += f": {meant}?"
        return example

    def _record(self, batch: Batch, faults: list[Fault], rows: pl.Series) -> None:
        self.count += len(rows)
        found = pl.concat(self._described(batch, fault, rows) for fault in faults).unique(maintain_order=True)
        for (column, cause), cells in found.partition_by("column", "cause", as_dict=True).items():
            group = self._groups[column, cause]
            group.rows += cells.height
            values = cells.group_by("text", maintain_order=True).agg(
                pl.len(), pl.col("line").head(_LINES_SHOWN)
            )
            for text, count, lines in values.iter_rows():
                if text in group.examples or len(group.examples) < _VALUES_SHOWN:
                    earlier, first = group.examples.get(text, (0, []))
                    group.examples[text] = earlier + count, (first + lines)[:_LINES_SHOWN]
        if self._keep:
            header = pl.lit(pl.Series(self._headers)).gather(pl.col("column"))
            reasons = found.with_columns(reason=pl.format('{}: "{}": {}', header, "text", "cause"))
            by_line = reasons.group_by("line").agg(pl.col("reason").str.join("; ")).sort("line")
            self.kept.append((batch.cells[rows], by_line))

    def _described(self, batch: Batch, fault: Fault, rows: pl.Series) -> pl.DataFrame:
        rows = rows.filter(fault.rows.gather(rows))
        texts = fault.cells.gather(rows).fill_null("")
        errors = {text: fault.errors[text] for text in texts.unique(maintain_order=True)}
        for error in errors.values():
            self._groups.setdefault((fault.column, error.cause), _Group(error))
        causes = pl.Series([errors[text].cause for text in texts], dtype=pl.String)
        frame = pl.DataFrame({"line": batch.lines.gather(rows), "text": texts, "cause": causes})
        return frame.with_columns(column=pl.lit(fault.column, pl.UInt32))
