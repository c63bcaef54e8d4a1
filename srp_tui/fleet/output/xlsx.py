"""A workbook of results: frozen header, filter, differences marked, and a sheet on what was used."""

import io
import re
from collections.abc import Iterable, Mapping, Sequence
from datetime import date
from typing import IO
from zipfile import ZIP64_LIMIT, ZIP_DEFLATED, ZipFile

import polars as pl
import xlsxwriter
from xlsxwriter.utility import xl_col_to_name, xl_rowcol_to_cell

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.table import as_text
from srp_tui.fleet.limits import SHEET_ROWS
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import read_ahead

# Text that a number gives back unchanged: no leading zero, no trailing decimal zero.
_PLAIN_NUMBER = r"^(0|-?[1-9][0-9]*|-?(0|[1-9][0-9]*)\.[0-9]*[1-9])$"
_PLAIN_DATE = r"^(19[1-9]|2[0-9]{2})[0-9]-[0-9]{2}-[0-9]{2}$"
_MOST_DIGITS = 15
_WIDEST_COLUMN = 40
_CELLS_AT_ONCE = 100_000
_BYTES_AROUND_A_CELL = 80
_RESULTS = "xl/worksheets/sheet1.xml"
_DIMENSION = re.compile("<dimension [^>]*>")
_STYLED_COLUMNS = re.compile('<col min="([0-9]+)" max="([0-9]+)"[^>]* style="([0-9]+)"')

_DAY_ZERO = date(1899, 12, 30)
_NUMBER = "row number"
# XML cannot hold these, and a carriage return would be read as a line feed.
_UNWRITABLE = [*map(chr, range(0x09)), *map(chr, range(0x0B, 0x20)), "\ufffe", "\uffff"]
_ESCAPES = {"&": "&amp;", "<": "&lt;", ">": "&gt;"} | {each: f"_x{ord(each):04X}_" for each in _UNWRITABLE}
_NEEDS_CARE = r"[&<>_\x00-\x1f\ufffe\uffff]|^\s|\s$"
_LOOKS_ESCAPED = "_(x[0-9a-fA-F]{4})"


def one_sheet(name: str, frames: Iterable[pl.DataFrame]) -> pl.DataFrame:
    """All the rows, if a sheet can hold them."""
    parts = []
    rows = 0
    for frame in frames:
        parts.append(frame)
        rows += frame.height
        if rows >= SHEET_ROWS:
            raise SrpError(
                f"a sheet holds {SHEET_ROWS - 1:,} rows, and there are more.",
                "Write .csv or .parquet.",
                file=name,
            )
    return pl.concat(parts, how="vertical_relaxed")


def write_workbook(
    file: IO[bytes],
    frame: pl.DataFrame,
    passed: int,
    identifiers: Sequence[int],
    about: Iterable[Sequence[str | float]],
    progress: Progress,
) -> None:
    """XlsxWriter makes all but the rows of results, which are then put into its sheet."""
    columns = frame.get_columns()
    for index in range(passed):
        columns[index] = _typed(columns[index], index in identifiers)
    frame = pl.DataFrame(columns)
    empty = ZipFile(_without_rows(frame, passed, about))
    with ZipFile(file, "w", ZIP_DEFLATED, compresslevel=1) as archive:
        for name in empty.namelist():
            if name != _RESULTS:
                archive.writestr(name, empty.read(name))
                continue
            with archive.open(name, "w", force_zip64=_may_need_zip64(frame)) as sheet:
                _fill(sheet, empty.read(name).decode(), frame, progress)


def _fill(sheet: IO[bytes], xml: str, frame: pl.DataFrame, progress: Progress) -> None:
    extent = f'<dimension ref="A1:{xl_rowcol_to_cell(frame.height, frame.width - 1)}"/>'
    before, end_of_rows, after = _DIMENSION.sub(extent, xml).partition("</sheetData>")
    styles: dict[int, str] = {}
    for first, last, style in _STYLED_COLUMNS.findall(before):
        styles |= dict.fromkeys(range(int(first) - 1, int(last)), style)
    size = max(_CELLS_AT_ONCE // frame.width, 1)
    starts = range(0, frame.height, size)
    sheet.write(before.encode())
    # One core builds the next rows while the other packs these.
    pieces = read_ahead(rows_xml(frame.slice(start, size), start + 2, styles) for start in starts)
    for start, piece in zip(starts, pieces, strict=True):
        progress(start / frame.height)
        sheet.write(piece)
    sheet.write((end_of_rows + after).encode())


def _may_need_zip64(frame: pl.DataFrame) -> bool:
    """Some programs refuse that form, so it is used only where the sheet could pass 2 GB."""
    texts = (each.str.len_bytes().cast(pl.Int64).sum() for each in frame if each.dtype == pl.String)
    most = _BYTES_AROUND_A_CELL * frame.height * frame.width + len("_x0000_") * sum(map(int, texts))
    return most > ZIP64_LIMIT


def _without_rows(frame: pl.DataFrame, passed: int, about: Iterable[Sequence[str | float]]) -> io.BytesIO:
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        bold = book.add_format({"bold": True})
        _write_header(book, frame, passed, bold)
        _write_about(book, about, bold)
    return content


def _write_header(book: xlsxwriter.Workbook, frame: pl.DataFrame, passed: int, bold: object) -> None:
    sheet = book.add_worksheet("Results")
    decimals = book.add_format({"num_format": "0.0000"})
    days = book.add_format({"num_format": "yyyy-mm-dd"})
    for index, column in enumerate(frame):
        header_width = len(column.name) + 3
        if index >= passed and column.dtype.is_float():
            sheet.set_column(index, index, max(header_width, 10), decimals)
        else:
            widths = [len(str(cell)) + 1 for cell in column.head(200)]
            width = min(max([header_width, *widths]), _WIDEST_COLUMN)
            sheet.set_column(index, index, width, days if column.dtype == pl.Date else None)
        # `write` would take "{=1+1}" for a formula.
        sheet.write_string(0, index, column.name, bold)
    sheet.freeze_panes(1, 0)
    sheet.autofilter(0, 0, frame.height, frame.width - 1)
    if "differs" in frame.columns[passed:] and frame.height:
        # An empty cell counts as false.
        rule = {
            "type": "formula",
            "criteria": f"=${xl_col_to_name(frame.columns.index('differs'))}2",
            "format": book.add_format({"bg_color": "#FFE699", "bold": True}),
        }
        sheet.conditional_format(1, 0, frame.height, frame.width - 1, rule)


def _typed(column: pl.Series, identifier: bool) -> pl.Series:
    """A user's column as numbers or dates if nothing is lost by that, and otherwise as text."""
    if column.dtype == pl.Boolean:
        return column
    text = as_text(column)
    if column.dtype.is_float() and column.is_finite().all():
        return text.cast(pl.Float64)
    if text.count() and text.str.contains(_PLAIN_DATE).all():
        dates = text.str.to_date("%Y-%m-%d", strict=False)
        if dates.count() == text.count():
            return dates
    plain = text.str.contains(_PLAIN_NUMBER) & (text.str.len_bytes() <= _MOST_DIGITS)
    if plain.all() and not identifier:
        return text.cast(pl.Float64)
    return text


def _write_about(book: xlsxwriter.Workbook, rows: Iterable[Sequence[str | float]], bold: object) -> None:
    sheet = book.add_worksheet("Model and inputs")
    sheet.set_column(0, 1, 32)
    sheet.set_column(2, 3, 24)
    for row, cells in enumerate(rows):
        for index, cell in enumerate(cells):
            write = sheet.write_string if isinstance(cell, str) else sheet.write_number
            write(row, index, cell, bold if len(cells) == 1 else None)


def rows_xml(frame: pl.DataFrame, first_row: int, styles: Mapping[int, str]) -> bytes:
    """Rows as the XML of a worksheet. `styles` has the style's number for some columns, by their place.

    They are built a column at a time: XlsxWriter takes a call for each cell, which is ten times as slow.
    Text is always an inline string, so no cell can become a formula.
    """
    columns = [each.alias(str(place)) for place, each in enumerate(frame)]
    numbers = pl.int_range(first_row, first_row + frame.height, eager=True).cast(pl.String).alias(_NUMBER)
    pieces = [pl.lit('<row r="'), pl.col(_NUMBER), pl.lit('">')]
    for place, column in enumerate(columns):
        pieces += _cell(column, xl_col_to_name(place), styles.get(place))
    row = pl.concat_str(*pieces, pl.lit("</row>"))
    joined: bytes = pl.DataFrame([*columns, numbers]).select(row.str.join("").cast(pl.Binary)).item()
    return joined


def _cell(column: pl.Series, letters: str, style: str | None) -> list[pl.Expr]:
    cells = pl.col(column.name)
    attributes = f' s="{style}"' if style else ""
    opening = "><v>"
    closing = "</v></c>"
    if column.dtype == pl.String:
        opening = ' t="inlineStr"><is><t>'
        closing = "</t></is></c>"
        content = cells
        if column.str.contains(_NEEDS_CARE).any():
            opening = ' t="inlineStr"><is><t xml:space="preserve">'
            content = _escaped(cells)
    elif column.dtype == pl.Boolean:
        opening = ' t="b"><v>'
        content = cells.cast(pl.UInt8)
    elif column.dtype == pl.Date:
        content = (cells - _DAY_ZERO).dt.total_days()
    else:
        content = cells
    pieces = [
        pl.lit(f'<c r="{letters}'),
        pl.col(_NUMBER),
        pl.lit(f'"{attributes}{opening}'),
        content.cast(pl.String),
        pl.lit(closing),
    ]
    if column.has_nulls():
        return [pl.concat_str(pieces).fill_null("")]
    return pieces


def _escaped(text: pl.Expr) -> pl.Expr:
    """Text that looks like one of the format's escapes, `_x0041_`, has its underscore escaped in turn."""
    return text.str.replace_all(_LOOKS_ESCAPED, "_x005F_$1").str.replace_many(_ESCAPES)
