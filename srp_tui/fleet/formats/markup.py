"""HTML tables and XML Spreadsheet 2003, which many web sites export under the name .xls."""

import io
import re
from html.parser import HTMLParser
from xml.etree.ElementTree import Element, ParseError, iterparse

from attrs import Factory, define, evolve

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.sheets import Cell, HeldBook, Position, Sheet, book_table, date_text, filled_cells
from srp_tui.fleet.formats.table import Recogniser, Table, check_width
from srp_tui.fleet.limits import MAX_ROWS

_Attributes = dict[str, str | None]
_ROW_GROUPS = {"thead", "tbody", "tfoot"}
_STRUCTURE = {"table", "tr", "td", "th", *_ROW_GROUPS}
_LINE_BREAKING = {"br", "p", "div", "li", "hr"}
_NEVER_CLOSED = {"br", "hr", "img", "input", "meta", "link", "col", "wbr"}
_CODE = {"script", "style"}

_SS = "{urn:schemas-microsoft-com:office:spreadsheet}"
_MOST_DIGITS = 9


def open_html(name: str, text: str, wanted: str | None, recognise: Recogniser) -> Table:
    parser = _Parser(name)
    try:
        parser.feed(text)
        parser.close()
    except AssertionError:  # That is how html.parser refuses a malformed <![...]>.
        place = f"line {parser.getpos()[0]}"
        raise SrpError("the HTML cannot be read.", "Export it again.", file=name, place=place) from None
    sheets = [grid.sheet(str(number)) for number, grid in enumerate(parser.grids, 1)]
    sheets = [sheet for sheet in sheets if sheet.cells.height]
    if not sheets:
        raise SrpError(
            "this page holds no table.",
            "Export it again, or open it in a spreadsheet program and save it as XLSX or CSV.",
            file=name,
        )
    table = book_table(name, HeldBook(sheets), wanted, recognise, word="table")
    return evolve(table, point_may_group=lambda text: True)


@define
class _Span:
    """A cell, as the rows beneath it meet it."""

    across: int
    last_row: int
    text: str = ""


@define
class _Grid:
    """One table, as far as it has been read. Any end tag but the table's own may be left out."""

    cells: list[Cell] = Factory(list)
    hidden_rows: set[int] = Factory(set)
    spans: dict[int, _Span] = Factory(dict)
    row: int = 0
    column: int = 1
    in_row: bool = False
    cell: _Span | None = None

    def start_row(self, hidden: bool = False) -> None:
        self.end_row()
        self.row += 1
        self.column = 1
        self.in_row = True
        if hidden:
            self.hidden_rows.add(self.row)
        self.spans = {column: span for column, span in self.spans.items() if span.last_row >= self.row}
        self.cells += [(self.row, column, span.text) for column, span in self.spans.items()]

    def start_cell(self, across: int, down: int) -> None:
        self.end_cell()
        if not self.in_row:
            self.start_row()
        while self.column in self.spans:
            self.column += self.spans[self.column].across
        self.cell = _Span(across, self.row + down - 1)

    def write(self, text: str) -> None:
        if self.cell:
            self.cell.text += text

    def end_cell(self) -> None:
        if not self.cell:
            return
        lines = (" ".join(line.split()) for line in self.cell.text.split("\n"))
        self.cell.text = "\n".join(line for line in lines if line)
        self.cells.append((self.row, self.column, self.cell.text))
        if self.cell.last_row > self.row:
            self.spans[self.column] = self.cell
        self.column += self.cell.across
        self.cell = None

    def end_row(self) -> None:
        self.end_cell()
        self.in_row = False

    def end_group(self) -> None:
        self.end_row()
        self.spans.clear()

    def sheet(self, title: str) -> Sheet:
        self.end_row()
        return Sheet(title, filled_cells(self.cells).sort("row", "column"), self.hidden_rows)


class _Parser(HTMLParser):
    def __init__(self, name: str) -> None:
        super().__init__()
        self.grids: list[_Grid] = []
        self._name = name
        self._open: list[_Grid] = []
        self._unseen: list[str] = []
        """The open elements whose text a browser would not show, such as a key for sorting."""

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        attributes = dict(attrs)
        if tag in _STRUCTURE:
            self._unseen.clear()
            self._start_structure(tag, attributes)
        elif tag not in _NEVER_CLOSED and (tag in _CODE or tag in self._unseen or _is_hidden(attributes)):
            self._unseen.append(tag)
        elif tag in _LINE_BREAKING:
            self._write("\n")
        elif tag == "sup":
            self._write("^")  # 2 with the footnote 1 is not 21.

    def handle_endtag(self, tag: str) -> None:
        if tag in self._unseen:
            self._unseen.remove(tag)
        elif tag in _LINE_BREAKING:
            self._write("\n")
        elif not self._open:
            return
        elif tag == "table":
            self._open.pop()
        elif tag in _ROW_GROUPS:
            self._open[-1].end_group()
        elif tag == "tr":
            self._open[-1].end_row()
        elif tag in ("td", "th"):
            self._open[-1].end_cell()

    def handle_data(self, data: str) -> None:
        self._write(data.replace("\n", " "))

    def _write(self, text: str) -> None:
        if self._open and not self._unseen:
            self._open[-1].write(text)

    def _start_structure(self, tag: str, attributes: _Attributes) -> None:
        if tag == "table":
            self.grids.append(_Grid())
            self._open.append(self.grids[-1])
        elif not self._open:
            return
        elif tag in _ROW_GROUPS:
            self._open[-1].end_group()
        elif tag == "tr":
            self._open[-1].start_row(_is_hidden(attributes))
        else:
            grid = self._open[-1]
            # A rowspan of 0 reaches to the end of its group.
            grid.start_cell(_span(attributes, "colspan") or 1, _span(attributes, "rowspan") or MAX_ROWS)
            check_width(self._name, len(grid.spans))


def _span(attributes: _Attributes, name: str) -> int:
    if digits := re.match(r"\s*([0-9]{1,9})", attributes.get(name) or ""):
        return int(digits[1])
    return 1


def _is_hidden(attributes: _Attributes) -> bool:
    style = attributes.get("style") or ""
    return "hidden" in attributes or "display:none" in style.lower().replace(" ", "")


def open_xml_spreadsheet(name: str, text: str, wanted: str | None, recognise: Recogniser) -> Table:
    remedy = "Export it again, or open it in a spreadsheet program and save it as XLSX."
    document = text.lstrip()
    try:
        book = _book(document)
    except ParseError as error:
        line = error.position[0] + text.count("\n", 0, len(text) - len(document))
        raise SrpError("the XML is not valid.", remedy, file=name, place=f"line {line}") from None
    except ValueError:
        raise SrpError("a row or a cell has a place that is no number.", remedy, file=name) from None
    return book_table(name, book, wanted, recognise)


def _book(document: str) -> HeldBook:
    sheets: list[Sheet] = []
    hidden = []
    rows = _Rows()
    for _, element in iterparse(io.StringIO(document)):
        if element.tag == f"{_SS}Row":
            rows.add(element)
            element.clear()
        elif element.tag == f"{_SS}Worksheet":
            title = _attribute(element, "Name")
            if any(sheet.title == title for sheet in sheets):
                title += f" ({len(sheets) + 1})"
            sheets.append(rows.sheet(title))
            if "Hidden" in element.findtext("{*}WorksheetOptions/{*}Visible", ""):
                hidden.append(title)
            rows = _Rows()
    return HeldBook(sheets, hidden)


class _Rows:
    def __init__(self) -> None:
        self._cells: list[Cell] = []
        self._hidden: set[int] = set()
        self._uncalculated: Position | None = None
        self._next = 1

    def add(self, element: Element) -> None:
        row = _number(element, "Index", self._next)
        self._next = row + 1 + _number(element, "Span", 0)
        if _attribute(element, "Hidden") == "1":
            self._hidden.add(row)
        column = 1
        for cell in element.iterfind(f"{_SS}Cell"):
            column = _number(cell, "Index", column)
            data = cell.find(f"{_SS}Data")
            text = _text(data)
            self._cells.append((row, column, text))
            is_text = data is not None and _attribute(data, "Type") == "String"
            if _attribute(cell, "Formula") and not (text or is_text or self._uncalculated):
                self._uncalculated = (row, column)
            column += 1 + _number(cell, "MergeAcross", 0)

    def sheet(self, title: str) -> Sheet:
        cells = filled_cells(self._cells).sort("row", "column")
        return Sheet(title, cells, self._hidden, self._uncalculated)


def _attribute(element: Element, name: str) -> str:
    return element.get(_SS + name) or element.get(name, "")


def _number(element: Element, name: str, default: int) -> int:
    digits = _attribute(element, name)
    if len(digits) > _MOST_DIGITS:
        raise ValueError(digits)
    return int(digits or default)


def _text(data: Element | None) -> str:
    if data is None:
        return ""
    text = "".join(data.itertext())
    kind = _attribute(data, "Type")
    if kind == "DateTime":
        return date_text(text)
    if kind == "Boolean":
        return {"0": "false", "1": "true"}.get(text, text)
    return text
