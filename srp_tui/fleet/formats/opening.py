"""Open a table by what the file holds, not by what its name says."""

import io
import re
import sys
from pathlib import Path
from typing import BinaryIO

from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.notices import Notice
from srp_tui.fleet.formats.delimited import open_delimited
from srp_tui.fleet.formats.encoding import declared_encoding, find_encoding
from srp_tui.fleet.formats.records import open_parquet
from srp_tui.fleet.formats.table import Content, Recogniser, RivalSheetsError, Table, Wanted
from srp_tui.fleet.limits import MAX_WHOLE_FILE_BYTES
from srp_tui.storage.document import marked_encoding, unreadable

_JSON = re.compile(r'\s*(\[\s*(\[|[{\]]|"[^"\n]*"\s*,)|\{\s*["}])')
_MARKUP = re.compile(
    r"""\s*[^,;\t|"\n<{\[]*"""  # A title may stand before the first tag, but no row of CSV or JSON.
    r"<(?:[!?]|(?:html|head|body|meta|title|link|style|script|table|div|span|p|h[1-6]|br?|center|font|form"
    r"|(?:ss:)?workbook)[\s/>])",
    re.IGNORECASE,
)
_XML_SPREADSHEET = re.compile(r"<(?:\w+:)?Workbook\s")
_XML = re.compile(r"\s*<[^\W\d][\w.:-]*(?:\s[^<>]*)?>\s*<")
_FIRST_TAG = re.compile(r"(?:\s|<!--.*?-->|<[?!][^>]*>)*+<([\w.:-]+)", re.DOTALL)
_PAGE_TAG = re.compile(r"html|head|body|meta|title|link|style|script|div|span|p|h[1-6]|br?|center|font|form")
_PAGE_CELL = re.compile(r"<t[dh][\s/>]", re.IGNORECASE)
_PAGE_TABLE = re.compile(r"<table[\s>]", re.IGNORECASE)
_INSPECTIONS_SHEET = "inspections_sheet"
_JOIN_OR_NAME = (
    "Put all the inspections on one sheet or, if one holds them all, name it with "
    + option(_INSPECTIONS_SHEET)
    + "."
)
_OTHER = (b"%PDF", b"\x1f\x8b", b"MIME-Version:")


def open_table(
    path: str, recognise: Recogniser, sheet: str | None = None, encoding: str | None = None
) -> Table:
    """The table in a file; "-" is standard input."""
    table = _open(path, recognise, Wanted(sheet, "sheet"), encoding)
    if table.sheet_notice is None:
        return table
    return evolve(table, notices=(table.sheet_notice, *table.notices))


def open_inspections(path: str, recognise: Recogniser, sheet: str | None, encoding: str | None) -> Table:
    """The table beside a fleet, whose sheet has an option of its own."""
    try:
        table = _open(path, recognise, Wanted(sheet, _INSPECTIONS_SHEET), encoding)
    except RivalSheetsError as error:
        raise SrpError(error.cause, _JOIN_OR_NAME, file=error.file) from None
    if table.sheet_notice is None:
        return table
    notice = Notice(Notice.of(table.sheet_notice).finding, option(_INSPECTIONS_SHEET) + " names another.")
    return evolve(table, notices=(notice, *table.notices))


def _open(path: str, recognise: Recogniser, wanted: Wanted, encoding: str | None) -> Table:
    try:
        content = _content(path)
        with content.open() as file:
            head = file.read(4096)
    except OSError as error:
        raise unreadable(path, error) from None
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from srp_tui.fleet.formats.workbook import open_workbook

        return open_workbook(content.name, _whole(content), wanted.name, recognise)
    start = head.decode(marked_encoding(head) or "latin-1", "ignore")
    is_binary = head.startswith(b"PAR1") or head.lstrip().startswith(_OTHER) or "\0" in start
    if (_MARKUP.match(start) or _XML.match(start)) and not is_binary:
        return _open_markup(content, start, recognise, wanted, encoding)
    if head.startswith(b"PAR1"):
        _refuse_a_sheet(content, wanted)
        if Path(path).is_file():
            return open_parquet(content.name, Path(path).absolute())
        return open_parquet(content.name, _whole(content))
    if is_binary:
        raise _no_table(content.name, start)
    encoding, notices = find_encoding(content, encoding)
    if _JSON.match(head.decode(encoding, "ignore")) or path.lower().endswith((".json", ".jsonl", ".ndjson")):
        from srp_tui.fleet.formats.json_records import open_json

        table = open_json(content.name, _whole(content).decode(encoding), recognise, wanted)
        return evolve(table, notices=notices + table.notices)
    _refuse_a_sheet(content, wanted)
    return evolve(open_delimited(content, encoding, recognise), notices=notices)


def _refuse_a_sheet(content: Content, wanted: Wanted) -> None:
    if wanted.name is not None:
        remedy = "Leave out " + option(wanted.option) + "."
        raise SrpError("only a workbook has sheets.", remedy, file=content.name)


def _no_table(name: str, start: str) -> SrpError:
    before, zero, _ = start.partition("\0")
    first_line, line_break, _ = before.partition("\n")
    if zero and line_break and re.search("[,;\t|]", first_line):
        line = before.count("\n") + 1
        return SrpError(
            "the text holds a zero byte (NUL).",
            "Remove it, or export the file again.",
            file=name,
            place=f"line {line}",
        )
    return SrpError(
        "this is no table.", "Save it as CSV, TSV, XLSX, XLS, ODS, Parquet, JSON or XML.", file=name
    )


def _open_markup(
    content: Content, start: str, recognise: Recogniser, wanted: Wanted, encoding: str | None
) -> Table:
    from srp_tui.fleet.formats.markup import open_html, open_xml_spreadsheet
    from srp_tui.fleet.formats.xml_records import open_xml, refuse_entities

    encoding, notices = find_encoding(content, encoding, declared_encoding(start))
    text = _whole(content).decode(encoding)
    if _XML_SPREADSHEET.search(start) and not re.search("<html", start, re.IGNORECASE):
        refuse_entities(content.name, text)
        table = open_xml_spreadsheet(content.name, text, wanted.name, recognise)
    elif _is_a_page(text):
        table = open_html(content.name, text, wanted.name, recognise)
    else:
        table = open_xml(content.name, text, recognise, wanted)
    return evolve(table, notices=notices + table.notices)


def _is_a_page(text: str) -> bool:
    """HTML, as against records in XML, whose outermost element may be called "table" too."""
    if _PAGE_TABLE.search(text) and _PAGE_CELL.search(text):
        return True
    first = _FIRST_TAG.match(text)
    if first is None:
        return "<!ENTITY" not in text and not text.lstrip().startswith("<?xml")
    return bool(_PAGE_TAG.fullmatch(first[1].lower()))


def _content(path: str) -> Content:
    if path == "-":
        return _held("standard input", sys.stdin.buffer)
    if Path(path).is_file():
        return Content(path, Path(path).stat().st_size, lambda: Path(path).open("rb"))
    with Path(path).open("rb") as pipe:
        return _held(path, pipe)


def _held(name: str, stream: BinaryIO) -> Content:
    """A stream can be read only once, so it is kept in memory."""
    held = io.BytesIO()
    while block := stream.read(1 << 24):
        held.write(block)
        _check_size(name, held.tell())
    whole = held.getvalue()
    return Content(name, len(whole), lambda: io.BytesIO(whole))


def _whole(content: Content) -> bytes:
    _check_size(content.name, content.size)
    with content.open() as file:
        return file.read()


def _check_size(name: str, size: int) -> None:
    if size > MAX_WHOLE_FILE_BYTES:
        raise SrpError(
            f"it is over {MAX_WHOLE_FILE_BYTES // 10**9} GB, the limit.",
            "Use a CSV or Parquet file.",
            file=name,
        )
