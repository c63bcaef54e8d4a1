"""What all formats with sheets share: from a book of sheets to the one table that is meant."""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence, Set
from itertools import islice
from typing import IO, Protocol

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.fleet_source import option
from srp_tui.core.messages import Way
from srp_tui.core.notices import Notice
from srp_tui.core.spelling import folded
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.formats.table import (
    BATCH_ROWS,
    Batch,
    Recogniser,
    RivalSheetsError,
    Table,
    check_width,
    column_names,
    find_header,
    known_headers,
    refuse_deep_header,
)
from srp_tui.fleet.limits import HEADER_SEARCH_ROWS, MAX_SHEET_CELLS

CELL_SCHEMA = pl.Schema({"row": pl.Int64, "column": pl.Int64, "text": pl.String})
"""Rows and columns count from 1."""
FILLED = pl.col("text").str.contains(r"\S")

Cell = tuple[int, int, str]
Position = tuple[int, int]

_RIVAL = 0.75
"""A sheet with this share of the best one's known headers could be the one meant."""
_ROWS_NAMED = 5
_RECALCULATE = (
    "Open the workbook, recalculate all of it (Excel: Ctrl+Alt+F9; LibreOffice: Data > Calculate > "
    "Recalculate Hard), see that the cell shows its result, and save it. Saving alone may keep the zeros."
)
BLOCK_BYTES = 2 << 20
TAG = pl.col("tag")


class DamagedError(Exception):
    """A workbook's parts are not as its format has them."""


class TooLargeError(Exception):
    """A workbook is past the limits of size."""


@frozen(eq=False)
class Sheet:
    """A list of the filled cells, so that memory follows those and not the space between them."""

    title: str
    cells: pl.DataFrame
    """In the columns of `CELL_SCHEMA`, by row, and none of them blank."""
    hidden_rows: Set[int] = frozenset()
    uncalculated: Position | None = None
    """The first formula that has no result."""
    doubtful_zero: Position | None = None
    """The first formula whose 0 may or may not be a result."""

    def rows(self) -> Iterator[tuple[int, list[str]]]:
        """Each row's number and its filled cells."""
        texts: list[str] = []
        current = 0
        for row, _, text in self.cells.iter_rows():
            if texts and row != current:
                yield current, texts
                texts = []
            current = row
            texts.append(text)
        if texts:
            yield current, texts


def filled_cells(cells: Iterable[Cell]) -> pl.DataFrame:
    return pl.DataFrame(list(cells), CELL_SCHEMA, orient="row").filter(FILLED)


def first_position(cells: pl.DataFrame) -> Position | None:
    if cells.is_empty():
        return None
    return cells["row"][0], cells["column"][0]


def cell_name(position: Position) -> str:
    """'C2' for row 2, column 3."""
    row, column = position
    letters = ""
    while column > 0:
        column, letter = divmod(column - 1, 26)
        letters = chr(ord("A") + letter) + letters
    return f"{letters}{row}"


def date_text(iso: str) -> str:
    """A date without its midnight, or with a space before its time."""
    return iso.removesuffix(".000").removesuffix("T00:00:00").replace("T", " ")


class Book(Protocol):
    @property
    def visible(self) -> Mapping[str, bool]:
        """Each sheet's title, and whether it is shown."""

    def sheet(self, title: str) -> Sheet: ...


class HeldBook:
    """Sheets that have been read already."""

    def __init__(self, sheets: Sequence[Sheet], hidden: Sequence[str] = ()) -> None:
        self._sheets = {sheet.title: sheet for sheet in sheets}
        self.visible = {title: title not in hidden for title in self._sheets}

    def sheet(self, title: str) -> Sheet:
        return self._sheets[title]


@frozen
class _Candidate:
    sheet: Sheet
    header_row: int
    known: int


def book_table(
    name: str, book: Book, wanted: str | None, recognise: Recogniser, word: str = "sheet"
) -> Table:
    """`word` is what the file's format calls a sheet."""
    sheets = [book.sheet(title) for title in _titles(name, book, wanted, word)]
    several = len(book.visible) > 1
    candidates = [_candidate(sheet, recognise) for sheet in sheets if sheet.cells.height]
    known = max((each.known for each in candidates), default=0)
    for sheet in sheets:
        place = f'{word} "{sheet.title}", ' if several else ""
        refuse_deep_header(sheet.rows(), recognise, known, name, "row", place)
        if not known:  # The header itself may be formulas.
            _check_calculated(name, sheet)
    chosen = _only_one(name, [each for each in candidates if each.known >= _RIVAL * known], word)
    _check_calculated(name, chosen.sheet)
    if not several:
        return _table(name, chosen)
    sheet_name = f'{word} "{chosen.sheet.title}"'
    table = _table(f"{name}, {sheet_name}", chosen)
    if wanted is not None:
        return table
    return evolve(
        table, sheet_notice=Notice(f"{name}: the {sheet_name} is read.", option("sheet") + " names another.")
    )


def _titles(name: str, book: Book, wanted: str | None, word: str) -> list[str]:
    if wanted is None:
        return [title for title, shown in book.visible.items() if shown] or list(book.visible)
    if wanted in book.visible:
        return [wanted]
    if titles := [title for title in book.visible if folded(title) == folded(wanted)]:
        return titles
    raise SrpError(f'there is no {word} "{wanted}".', suggestion(wanted, book.visible), file=name)


def _candidate(sheet: Sheet, recognise: Recogniser) -> _Candidate:
    head = list(islice(sheet.rows(), HEADER_SEARCH_ROWS))
    row, headers = head[find_header([texts for _, texts in head], recognise)]
    return _Candidate(sheet, row, known_headers(headers, recognise))


def _only_one(name: str, best: Sequence[_Candidate], word: str) -> _Candidate:
    if not best:
        raise SrpError(f"the {word} is empty.", "It needs a header and a row for each ship.", file=name)
    if len(best) > 1:
        titles = listed(f'"{each.sheet.title}"' for each in best)
        ways = tuple(
            Way(option("sheet", each.sheet.title), f'you mean the {word} "{each.sheet.title}"')
            for each in best
        )
        raise RivalSheetsError(
            f"the {word}s {titles} could each be the one meant.",
            "Name one with " + option("sheet") + ".",
            file=name,
            forks=[ways],
        )
    return best[0]


def _check_calculated(name: str, sheet: Sheet) -> None:
    if sheet.uncalculated:
        raise SrpError(
            "its formula was never calculated, so the file holds no result.",
            _RECALCULATE,
            file=name,
            place=f'sheet "{sheet.title}", cell {cell_name(sheet.uncalculated)}',
        )


def _table(name: str, chosen: _Candidate) -> Table:
    sheet = chosen.sheet
    header = sheet.cells.filter(pl.col("row") == chosen.header_row)
    body, strays = _without_strays(sheet.cells.filter(pl.col("row") > chosen.header_row), header["column"])
    columns = sorted({*header["column"], *body["column"].unique()})
    check_width(name, len(columns))
    rows = body["row"].unique(maintain_order=True)
    if len(rows) * len(columns) > MAX_SHEET_CELLS:
        raise SrpError(
            f"it has more than {MAX_SHEET_CELLS:,} cells, the limit.", "Save it as CSV.", file=name
        )
    headers = dict(header.select("column", "text").iter_rows())
    remarks = [_hidden_rows_notice(sheet, rows), _strays_notice(strays), _zero_notice(sheet)]
    return Table(
        name,
        tuple(headers.get(column, "") for column in columns),
        lambda: _batches(body, rows, columns),
        "row",
        tuple(f"{name}: {remark}" for remark in remarks if remark),
        point_may_group=lambda text: text.endswith("0"),  # A true number would have lost that zero.
    )


def _without_strays(body: pl.DataFrame, headed: pl.Series) -> tuple[pl.DataFrame, pl.DataFrame]:
    """The table's cells; and those that share neither a row nor a column with it."""
    row = pl.col("row")
    column = pl.col("column")
    under_a_header = column.is_in(headed.implode())
    if body.select(under_a_header.all()).item():
        return body, body.clear()
    in_a_row = row.is_in(row.filter(under_a_header).unique().implode())
    in_the_table = under_a_header | column.is_in(column.filter(in_a_row).unique().implode())
    return body.filter(in_the_table), body.filter(~in_the_table)


def _batches(body: pl.DataFrame, rows: pl.Series, columns: Sequence[int]) -> Iterator[Batch]:
    for start in range(0, len(rows), BATCH_ROWS):
        lines = rows.slice(start, BATCH_ROWS)
        cells = body.filter(pl.col("row").is_between(lines[0], lines[-1]))
        by_column = cells.with_columns(pl.col("row").rle_id()).partition_by("column", as_dict=True)
        spread = []
        for column, name in zip(columns, column_names(len(columns)), strict=True):
            texts = pl.Series(name, dtype=pl.String).extend_constant(None, len(lines)).rechunk()
            if (filled := by_column.get((column,))) is not None:
                texts = texts.scatter(filled["row"], filled["text"])
            spread.append(texts)
        yield Batch(pl.DataFrame(spread), lines, (start + len(lines)) / len(rows))


def _hidden_rows_notice(sheet: Sheet, rows: pl.Series) -> str | None:
    hidden = sorted(sheet.hidden_rows & set(rows))
    if not hidden:
        return None
    if len(hidden) == 1:
        return f"1 hidden or filtered row is read too (row {hidden[0]}). Delete it to leave it out."
    numbers = ", ".join(map(str, hidden[:_ROWS_NAMED]))
    if len(hidden) > _ROWS_NAMED:
        numbers += " and more"
    count = counted(len(hidden), "hidden or filtered row")
    return f"{count} are read too (rows {numbers}). Delete them to leave them out."


def _strays_notice(strays: pl.DataFrame) -> str | None:
    first = first_position(strays)
    if first is None:
        return None
    return f"text outside the table is not read: {counted(strays.height, 'cell')}, from {cell_name(first)}."


def _zero_notice(sheet: Sheet) -> str | None:
    if sheet.doubtful_zero is None:
        return None
    return (
        f"formulas that hold 0, such as {cell_name(sheet.doubtful_zero)}, are read as 0, but may never have "
        f"been calculated. {_RECALCULATE}"
    )


def tags(file: IO[bytes], pattern: str, row_start: re.Pattern[bytes]) -> Iterator[pl.DataFrame]:
    """The pattern's matches in the column "tag", some whole rows at a time.

    Polars cuts them out of a sheet's XML much faster than a parser in Python would.
    """
    for block in _blocks(file, row_start):
        matches = pl.Series("tag", [block.decode()]).str.extract_all(pattern)
        yield matches.item().alias("tag").to_frame()


def attribute(name: str, column: str = "tag") -> pl.Expr:
    """The value of an attribute of the tag's outermost element."""
    return pl.col(column).str.extract(rf"""^[^>]*?\s{name}\s*=\s*["']([^"']*)""")


def _blocks(file: IO[bytes], row_start: re.Pattern[bytes]) -> Iterator[bytes]:
    held: list[bytes] = []
    while block := file.read(BLOCK_BYTES):
        if start := row_start.search(block):
            yield b"".join([*held, block[: start.start()]])
            held = [block[start.start() :]]
        else:
            held.append(block)
    yield b"".join(held)
