"""A file's rows, whatever its format: the headers beneath any title rows, then batches of cells."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from functools import cache
from itertools import islice
from typing import BinaryIO

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.fleet.limits import HEADER_SEARCH_ROWS, MAX_CELL_LENGTH, MAX_COLUMNS, MAX_ROWS

BATCH_ROWS = 200_000

Recogniser = Callable[[str], bool]
"""Whether a text is a header that we know. It finds the header row beneath any title rows."""

Row = Sequence[str | None]
_DEEP_SEARCH_ROWS = {0: 20_000, 1: 20_000, 2: 300, 3: 300}
"""How far to look for a better header, by how many known headers a row has. With more, it is no title."""
_DEEP_SEARCH_CELLS = 20_000
_DAYS = (-719_162, 2_932_896)
"""The years 1 to 9999, in days from 1970. Databases export "infinity" as a date far beyond."""
_TO_A_DAY = {"ms": 86_400 * 10**3, "us": 86_400 * 10**6, "ns": 86_400 * 10**9}


class RivalSheetsError(SrpError):
    """Several sheets have much the same headers."""


@frozen
class Wanted:
    """The sheet or list that the user named, if any, and the option that names it."""

    name: str | None
    option: str


@frozen
class Content:
    """The bytes of a file, or of standard input, which can be read more than once."""

    name: str
    size: int
    open: Callable[[], BinaryIO]


@frozen(eq=False)
class Batch:
    cells: pl.DataFrame
    """Columns are named by position, since a header may be any text. Only Parquet and JSON are typed."""
    lines: pl.Series
    """Each row's line, or row number, in the file."""
    done: float
    """The share of the file read so far."""
    overlong: pl.Series | None = None
    """Which rows had more cells than the header."""
    plain_csv: bytes | None = None
    """The rows' own text, if that is just what writing the cells as CSV would give."""

    def trusted(self) -> "Batch":
        """The batch with its overlong rows emptied, since their cells may stand in the wrong columns."""
        if self.overlong is None or not self.overlong.any():
            return self
        return evolve(self, cells=self.cells.select(pl.when(~self.overlong).then(pl.all()).name.keep()))

    def at_lines(self, lines: pl.Series) -> "Batch":
        """Only the rows on these lines, of a table whose overlong rows have been refused."""
        kept = self.lines.is_in(lines.implode())
        return Batch(self.cells.filter(kept), self.lines.filter(kept), self.done)

    def text(self, column: int) -> pl.Series:
        return as_text(self.cells.to_series(column))


@frozen
class Table:
    name: str
    headers: tuple[str, ...]
    read: Callable[[], Iterator[Batch]]
    row_word: str = "line"
    notices: tuple[str, ...] = ()
    point_may_group: Callable[[str], bool] = lambda text: False
    """Whether, in this kind of file, the point in a text such as 1.250 could mark thousands."""
    sheet_notice: str | None = None
    """Which of several sheets is read, if the user named none."""

    def batches(self) -> Iterator[Batch]:
        """The rows from the start, within the limits."""
        rows = 0
        for batch in self.read():
            rows += batch.cells.height
            check_height(self.name, rows)
            longest = batch.cells.select(pl.col(pl.String).str.len_bytes().max().fill_null(0))
            for header, cells in zip(self.headers, batch.cells, strict=True):
                if cells.dtype == pl.String and longest[cells.name].item() > MAX_CELL_LENGTH:
                    self._check_lengths(header, cells, batch)
            yield batch

    def distinct(self, column: int) -> set[str]:
        return {text for batch in self.batches() for text in batch.trusted().text(column).unique() if text}

    def _check_lengths(self, header: str, cells: pl.Series, batch: Batch) -> None:
        for line in batch.lines.filter(cells.str.len_chars() > MAX_CELL_LENGTH):
            raise SrpError(
                f"the cell is longer than {MAX_CELL_LENGTH:,} characters, the limit.",
                "Shorten it, or close its quotation mark.",
                file=self.name,
                place=f'{self.row_word} {line}, column "{header}"',
            )


def column_names(width: int) -> list[str]:
    return [f"c{index}" for index in range(width)]


def check_height(name: str, height: int) -> None:
    if height > MAX_ROWS:
        raise SrpError(f"it has more than {MAX_ROWS:,} rows, the limit.", "Split the file.", file=name)


def check_width(name: str, width: int) -> None:
    if width > MAX_COLUMNS:
        raise SrpError(f"it has more than {MAX_COLUMNS:,} columns, the limit.", "Remove some.", file=name)


def header_score(row: Row, recognise: Recogniser) -> tuple[int, int]:
    """How much a row looks like the header: its known headers, then its filled cells."""
    filled = [cell for cell in row[: MAX_COLUMNS + 1] if cell and cell.strip()]
    return len({cell for cell in filled if recognise(cell)}), len(filled)


def known_headers(row: Row, recognise: Recogniser) -> int:
    return header_score(row, recognise)[0]


def find_header(rows: Sequence[Row], recognise: Recogniser) -> int:
    """The first of the rows that hold the most known headers; failing any, the first of the fullest."""
    known, filled = zip(*(header_score(row, recognise) for row in rows), strict=True)
    if any(known):
        return known.index(max(known))
    return filled.index(max(filled))


def refuse_deep_header(
    rows: Iterable[tuple[int, Row]], recognise: Recogniser, known: int, file: str, word: str, sheet: str = ""
) -> None:
    """Refuse a numbered row, below those searched, that outdoes a doubtful header's `known` headers.

    `word` is what the format calls a row, and `sheet` starts the error's place.
    """
    if known not in _DEEP_SEARCH_ROWS:
        return
    recognise = cache(recognise)
    to_beat = max(known, 1)
    cells_seen = 0
    for number, row in islice(rows, HEADER_SEARCH_ROWS, _DEEP_SEARCH_ROWS[known]):
        filled = [cell for cell in row if cell]
        if len(filled) <= to_beat:
            continue
        if known_headers(filled, recognise) > to_beat:
            most = HEADER_SEARCH_ROWS - 1
            raise SrpError(
                f"the header seems to be here, past the limit of {most} {word}s of text above the header.",
                f"Remove the {word}s above the header.",
                file=file,
                place=f"{sheet}{word} {number}",
            )
        cells_seen += len(filled)
        if cells_seen > _DEEP_SEARCH_CELLS:
            return


def as_text(cells: pl.Series) -> pl.Series:
    """Any column as text. Parquet and data frames hold kinds of value that Polars itself cannot write."""
    if cells.dtype == pl.String:
        return cells
    if isinstance(cells.dtype, pl.BaseExtension):
        return as_text(cells.ext.storage())
    if cells.dtype.is_nested():
        if any(_beyond_the_calendar(leaf).any() for leaf in _leaves(cells)):
            cells = cells.to_physical()
        return _printed(cells)
    if cells.dtype.is_temporal() and (beyond := _beyond_the_calendar(cells)).any():
        within = as_text(cells.clone().scatter(beyond.arg_true(), None))
        return cells.to_physical().cast(pl.String).zip_with(beyond, within)
    if cells.dtype in (pl.Binary, pl.Duration, pl.Object):
        return _printed(cells)
    return cells.cast(pl.String)


def fits_json(cells: pl.Series) -> bool:
    return not any(
        isinstance(leaf.dtype, pl.Binary | pl.Object | pl.BaseExtension) or _beyond_the_calendar(leaf).any()
        for leaf in _leaves(cells)
    )


def fits_parquet(cells: pl.Series) -> bool:
    return not any(isinstance(leaf.dtype, pl.Object | pl.Struct) for leaf in _leaves(cells))


def _printed(cells: pl.Series) -> pl.Series:
    return pl.Series(cells.name, [None if cell is None else str(cell) for cell in cells.to_list()], pl.String)


def _leaves(cells: pl.Series) -> Iterator[pl.Series]:
    """The values inside lists, maps and structs. A struct without fields is its own leaf."""
    if isinstance(cells.dtype, pl.Map):
        yield from _leaves(cells.map.entries())
    elif isinstance(cells.dtype, pl.List | pl.Array):
        yield from _leaves(cells.explode())
    elif isinstance(cells.dtype, pl.Struct) and cells.dtype.fields:
        for field in cells.struct.unnest():
            yield from _leaves(field)
    else:
        yield cells


def _beyond_the_calendar(cells: pl.Series) -> pl.Series:
    if isinstance(cells.dtype, pl.Datetime | pl.Duration):
        days = cells.to_physical() // _TO_A_DAY[cells.dtype.time_unit]
    elif cells.dtype == pl.Date:
        days = cells.to_physical()
    else:
        return pl.Series(dtype=pl.Boolean)
    return ~days.is_between(*_DAYS).fill_null(True)
