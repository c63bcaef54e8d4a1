"""CSV and TSV: the separator, the header and the rows.

Polars reads blocks whose quoting is regular. From the first block that is not (a stray quotation
mark, a row with too many cells, old Mac line ends), Python's slower and stricter reader takes over.
"""

import codecs
import csv
import io
import math
import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from itertools import islice
from typing import BinaryIO, NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.table import (
    BATCH_ROWS,
    Batch,
    Content,
    Recogniser,
    Table,
    check_width,
    column_names,
    find_header,
    header_score,
    known_headers,
    refuse_deep_header,
)
from srp_tui.fleet.limits import HEADER_SEARCH_ROWS, MAX_CELL_LENGTH

LINE_BREAK = re.compile(r"\r\n|\r|\n")
_FEWEST_CELLS = 4
"""Fewer on a line are too little to go by, unless the file has no more columns."""
_SPARE_CELLS = 3
"""A swallowed row may be this much too wide, from separators in its own remarks."""

_SEPARATORS = ",;\t|"
BLOCK_BYTES = 4 << 20
_MOST_LINES_TO_A_QUOTE = 1000


@frozen
class RowShape:
    """Two stray quotation marks make valid CSV: one cell, which holds all the rows between them.

    Such a record, taken without its quotation marks, has a line as wide as a row and another about as wide.
    A remark or an address of several lines has at most one such line.
    """

    separator: str
    width: int
    spaced: bool = False
    """Whether the file puts a space after its separators. If it does not, one with a space is prose."""

    @classmethod
    def of(cls, separator: str, width: int, lines: Sequence[str]) -> "RowShape":
        """`lines` are the text of the header and the first row."""
        if separator == "\t":
            return cls(separator, width, spaced=True)  # Prose has no tabs.
        for line in lines:
            unquoted = re.sub('"[^"]*"?', "x", line)
            spaces = unquoted.count(f"{separator} ")
            if spaces * 2 > unquoted.count(separator):
                return cls(separator, width, spaced=True)
        return cls(separator, width)

    def swallowing_cell(self, cells: Sequence[str | None]) -> int | None:
        """The column of the cell whose lines look like rows, if there is one."""
        texts = [cell or "" for cell in cells]
        while texts and not texts[-1]:
            texts.pop()
        broken = [column for column, text in enumerate(texts) if "\n" in text or "\r" in text]
        if not broken or self.width < 2:
            return None
        # Rows may leave out their empty last cells, so the record's own length is the measure.
        filled = min(len(texts), self.width)
        fewest = self._fewest_cells(filled)
        rows = [width for width in self._line_widths(texts) if fewest <= width <= self.width + _SPARE_CELLS]
        if len(rows) < 2 or max(rows) < filled:
            return None
        return max(broken, key=lambda column: self._separators(texts[column]))

    def suspects(self, broken: pl.DataFrame) -> pl.Series:
        """Quickly, which regular rows `swallowing_cell` could refuse, from the columns with line breaks."""
        fewest = min(_FEWEST_CELLS, self.width) - 1
        separators = pl.all().str.count_matches(self.separator, literal=True)
        suspect = broken.select(pl.sum_horizontal(separators) >= fewest).to_series()
        if self.spaced or not suspect.any():
            return suspect
        prose = pl.all().str.count_matches(pl.escape_regex(self.separator) + " [^ \r\n]")
        return broken.select(pl.sum_horizontal(separators - prose) >= fewest).to_series()

    def _fewest_cells(self, filled: int) -> int:
        more_than_half = (filled + 3) // 2
        return max(math.ceil(0.75 * filled), more_than_half, min(_FEWEST_CELLS, self.width))

    def _line_widths(self, texts: Sequence[str]) -> list[int]:
        """How many cells each line would have without the quotation marks around cells of several lines."""
        widths = [0]
        for text in texts:
            first, *others = LINE_BREAK.split(text)
            widths[-1] += 1
            if others:
                widths[-1] += self._separators(first)
                widths += [1 + self._separators(line) for line in others]
        return widths

    def _separators(self, line: str) -> int:
        count = line.count(self.separator)
        if self.spaced:
            return count
        return count - len(re.findall(re.escape(self.separator) + " [^ ]", line))


def swallowed_rows(file: str, first: int, last: int, header: str | None = None) -> SrpError:
    place = f"lines {first} to {last}"
    if header:
        place += f', column "{header}"'
    return SrpError(
        "quotation marks make one cell of lines that look like rows.",
        f"Remove the stray quotation marks on lines {first} and {last}. "
        "If it really is one cell, put its text on one line.",
        file=file,
        place=place,
    )


class CsvRow(NamedTuple):
    first_line: int
    last_line: int
    cells: list[str]


@frozen
class SeparatedText:
    content: Content
    encoding: str
    separator: str

    def records(self) -> Iterator[CsvRow]:
        """Every row that holds something."""
        with self._open() as file:
            lines = (line.rstrip("\x1a") for line in file)
            reader = csv.reader(lines, delimiter=self.separator, skipinitialspace=True, strict=True)
            first = 1
            try:
                for cells in reader:
                    if any(cells):
                        yield CsvRow(first, reader.line_num, cells)
                    first = reader.line_num + 1
            except csv.Error:
                raise self._unreadable(first, reader.line_num) from None

    def lines(self, first: int, last: int) -> str:
        with self._open() as file:
            return "".join(islice(file, first - 1, last))

    def _open(self) -> io.TextIOWrapper:
        return io.TextIOWrapper(self.content.open(), self.encoding, newline="")

    def _unreadable(self, first: int, last: int) -> SrpError:
        cause = "a quotation mark is not closed, or text follows a closing one."
        if len(self.lines(first, last)) > csv.field_size_limit():
            cause = (
                f"a cell is longer than {MAX_CELL_LENGTH:,} characters, the limit, "
                "or a quotation mark is not closed."
            )
        return SrpError(cause, "Mend that line.", file=self.content.name, place=f"line {first}")


@frozen
class Layout:
    text: SeparatedText
    header: CsvRow
    shape: RowShape

    def check_quotes(self, record: CsvRow) -> None:
        """Refuse a record that has swallowed rows."""
        column = self.shape.swallowing_cell(record.cells)
        if column is not None:
            header = self.header.cells[min(column, self.shape.width - 1)]
            raise swallowed_rows(self.text.content.name, record.first_line, record.last_line, header)


@frozen
class _Head:
    """The first rows, as one separator gives them."""

    text: SeparatedText
    records: list[CsvRow]
    failure: SrpError | None

    def header_index(self, recognise: Recogniser) -> int:
        return find_header([record.cells for record in self.records], recognise)

    def score(self, recognise: Recogniser) -> tuple[int, int]:
        if not self.records:
            return 0, 0
        return header_score(self.records[self.header_index(recognise)].cells, recognise)


def find_layout(content: Content, encoding: str, recognise: Recogniser) -> Layout:
    recognise = cache(recognise)
    heads = _heads(content, encoding)
    best = max(heads, key=lambda head: head.score(recognise))
    known = best.score(recognise)[0]
    for head in heads:
        _check_header_is_not_swallowed(head, recognise, known)
    for head in heads:
        refuse_deep_header(_numbered_rows(head.text), recognise, known, content.name, "line")
    if best.failure and known < 2:
        raise best.failure
    if not best.records:
        raise SrpError("the file is empty.", "It needs a header and a row for each ship.", file=content.name)
    header, *rows = best.records[best.header_index(recognise) :]
    width = len(header.cells)
    check_width(content.name, width)
    lines = [best.text.lines(record.first_line, record.last_line) for record in (header, *rows[:1])]
    # A header that has swallowed a row has the wrong width, so the next row's is tried too.
    for record in (header, *rows[:1]):
        shape = RowShape.of(best.text.separator, len(record.cells), lines)
        if shape.swallowing_cell(header.cells) is not None:
            raise swallowed_rows(content.name, header.first_line, header.last_line)
    return Layout(best.text, header, RowShape.of(best.text.separator, width, lines))


def _heads(content: Content, encoding: str) -> list[_Head]:
    with io.TextIOWrapper(content.open(), encoding) as file:
        declared = re.fullmatch(r'"?sep=([^"\n])"?[,;\s]*', file.readline(100), re.IGNORECASE)
    if declared:
        return [_head(SeparatedText(content, encoding, declared[1]), skipped=1)]
    return [_head(SeparatedText(content, encoding, separator), skipped=0) for separator in _SEPARATORS]


def _head(text: SeparatedText, skipped: int) -> _Head:
    records = []
    try:
        for record in islice(text.records(), skipped, skipped + HEADER_SEARCH_ROWS):
            records.append(record)
    except SrpError as failure:  # With the wrong separator, quotation marks make no sense.
        return _Head(text, records, failure)
    return _Head(text, records, None)


def _numbered_rows(text: SeparatedText) -> Iterator[tuple[int, list[str]]]:
    with suppress(SrpError):
        for record in text.records():
            yield record.first_line, record.cells


def _check_header_is_not_swallowed(head: _Head, recognise: Recogniser, known: int) -> None:
    """Refuse a record of several lines, if one of them alone is a better header than the one found."""
    separator = head.text.separator
    for record in head.records:
        if record.first_line == record.last_line:
            continue
        for line in LINE_BREAK.split(separator.join(record.cells)):
            cells = [cell.strip() for cell in line.split(separator)]
            if known_headers(cells, recognise) > max(known, 2):
                raise swallowed_rows(head.text.content.name, record.first_line, record.last_line)


@frozen
class _Block:
    """Rows as UTF-8."""

    text: bytes
    done: float
    whole_rows: bool = True


def open_delimited(content: Content, encoding: str, recognise: Recogniser) -> Table:
    layout = find_layout(content, encoding, recognise)
    return Table(
        content.name,
        tuple(layout.header.cells),
        lambda: _batches(layout),
        point_may_group=lambda text: layout.text.separator != ",",
    )


def _batches(layout: Layout) -> Iterator[Batch]:
    line = layout.header.last_line + 1
    for block in _blocks(layout):
        cells = _parse(layout, block)
        if cells is None:
            yield from _careful_batches(layout, line, block.done)
            return
        breaks = _line_breaks(block.text, cells)
        if breaks is None:
            lines = pl.int_range(line, line + cells.height, eager=True)
            yield Batch(cells, lines, block.done, plain_csv=_plain_csv(layout, block.text, cells))
            line += cells.height
        else:
            spans = breaks.sum_horizontal().cast(pl.Int64) + 1
            lines = spans.cum_sum() - spans + line
            _check_quotes(layout, cells, breaks.columns, lines, spans)
            yield Batch(cells, lines, block.done)
            line += int(spans.sum())


class _Utf8Reader:
    """A file's text as UTF-8, whatever its own encoding."""

    def __init__(self, raw: BinaryIO, encoding: str) -> None:
        self._raw = raw
        self._text = None
        if encoding != "utf-8":
            self._text = io.TextIOWrapper(raw, encoding, newline="\n")

    def block(self) -> bytes:
        if self._text:
            return self._text.read(BLOCK_BYTES).encode()
        return self._raw.read(BLOCK_BYTES)

    def line(self) -> bytes:
        if self._text:
            return self._text.readline(BLOCK_BYTES).encode()
        return self._raw.readline(BLOCK_BYTES)


def _blocks(layout: Layout) -> Iterator[_Block]:
    """The text beneath the header."""
    size = max(layout.text.content.size, 1)
    with layout.text.content.open() as raw:
        reader = _Utf8Reader(raw, layout.text.encoding)
        head = b"".join(reader.line() for _ in range(layout.header.last_line))
        if _has_lone_return(head) or not head.endswith(b"\n"):
            yield _Block(b"", 0, whole_rows=False)
            return
        while block := reader.block():
            parts = [block, reader.line()]
            quotes = sum(part.count(b'"') for part in parts if b'"' in part)
            while quotes % 2 and parts[-1] and len(parts) < _MOST_LINES_TO_A_QUOTE:
                parts.append(reader.line())
                quotes += parts[-1].count(b'"')
            whole_rows = parts[-1].endswith(b"\n") or not reader.line()
            yield _Block(b"".join(parts), min(raw.tell() / size, 1), whole_rows)


def _has_lone_return(text: bytes) -> bool:
    return b"\r" in text and text.count(b"\r") != text.count(b"\r\n")


def _parse(layout: Layout, block: _Block) -> pl.DataFrame | None:
    """A block's cells, if it is regular."""
    text = block.text
    separator = layout.text.separator
    if not block.whole_rows or _has_lone_return(text) or text.endswith(b"\x1a") or not separator.isascii():
        return None
    if not text.endswith(b"\n"):
        text += b"\n"
    if b'"' in text:
        mark = f"\\x{ord(separator):02x}"
        regular = rf'\A(?:(?:"(?:[^"]|"")*"|[^"{mark}\r\n]*)(?:{mark}|\r?\n))*\z'
        if not pl.Series([text]).cast(pl.String).str.contains(regular).item():
            return None
    header = separator.join(column_names(layout.shape.width)).encode() + b"\n"
    try:
        return pl.read_csv(header + text, separator=separator, infer_schema=False)
    except pl.exceptions.PolarsError:
        return None


def _line_breaks(text: bytes, cells: pl.DataFrame) -> pl.DataFrame | None:
    """How many line breaks each cell holds, in the columns that have any."""
    if b'"' not in text or text.count(b"\n", 0, -1) + 1 == cells.height:
        return None
    breaks = cells.select(pl.all().str.count_matches("\n", literal=True))
    columns = [column for column in breaks if column.sum()]
    if not columns:
        return None
    return pl.DataFrame(columns)


def _plain_csv(layout: Layout, text: bytes, cells: pl.DataFrame) -> bytes | None:
    if layout.text.separator != "," or b'"' in text:
        return None
    # A byte-order mark would be dropped from a first line.
    if text.startswith(codecs.BOM_UTF8) or _has_short_rows(text, cells):
        return None
    return text


def _has_short_rows(text: bytes, cells: pl.DataFrame) -> bool:
    """A short row leaves its last cell null, but so does an empty cell. No row here is too long."""
    if not cells.to_series(-1).has_nulls():
        return False
    return cells.width == 1 or text.count(b",") != cells.height * (cells.width - 1)


def _check_quotes(
    layout: Layout, cells: pl.DataFrame, broken: list[str], lines: pl.Series, spans: pl.Series
) -> None:
    rows = ((spans > 1) & layout.shape.suspects(cells.select(broken))).arg_true()
    for line, span, row in zip(lines[rows], spans[rows], cells[rows].fill_null("").iter_rows(), strict=True):
        layout.check_quotes(CsvRow(line, line + span - 1, list(row)))


def _careful_batches(layout: Layout, start: int, done: float) -> Iterator[Batch]:
    width = layout.shape.width
    schema = dict.fromkeys(column_names(width), pl.String)
    records = (record for record in layout.text.records() if record.first_line >= start)
    while chunk := list(islice(records, BATCH_ROWS // 4)):
        rows = []
        overlong = []
        for record in chunk:
            if record.last_line > record.first_line:
                layout.check_quotes(record)
            cells = record.cells
            too_many = len(cells) > width and any(cell.strip() for cell in cells[width:])
            if too_many:
                cells[width - 1] = layout.text.separator.join(cells[width - 1 :])
            overlong.append(too_many)
            rows.append([cell or None for cell in cells[:width]] + [None] * (width - len(cells)))
        lines = pl.Series([record.first_line for record in chunk])
        yield Batch(pl.DataFrame(rows, schema, orient="row"), lines, done, pl.Series(overlong))
