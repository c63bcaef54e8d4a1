"""Open a table by what the file holds, not by what its name says."""

import io
import re
import sys
from pathlib import Path
from typing import BinaryIO

from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.fleet.formats.delimited import open_delimited
from srp_tui.fleet.formats.encoding import declared_encoding, find_encoding
from srp_tui.fleet.formats.records import open_json, open_parquet
from srp_tui.fleet.formats.table import Content, Recogniser, RivalSheetsError, Table
from srp_tui.fleet.limits import MAX_WHOLE_FILE_BYTES
from srp_tui.storage.document import marked_encoding, unreadable

_JSON = re.compile(r'\s*(\[\s*[{\]]|\{\s*["}])')
_MARKUP = re.compile(
    r"""\s*[^,;\t|"\n<{\[]*"""  # A title may stand before the first tag, but no row of CSV or JSON.
    r"<(?:[!?]|(?:html|head|body|meta|title|link|style|script|table|div|span|p|h[1-6]|br?|center|font|form"
    r"|(?:ss:)?workbook)[\s/>])",
    re.IGNORECASE,
)
_XML_SPREADSHEET = re.compile(r"<(?:\w+:)?Workbook\s")
_JOIN_SHEETS = "Put all the inspections on one sheet, in a file of their own."
_OTHER = (b"%PDF", b"\x1f\x8b", b"MIME-Version:")


def open_table(
    path: str, recognise: Recogniser, sheet: str | None = None, encoding: str | None = None
) -> Table:
    """The table in a file; "-" is standard input."""
    table = _open(path, recognise, sheet, encoding)
    if table.sheet_notice is None:
        return table
    return evolve(table, notices=(table.sheet_notice, *table.notices))


def open_inspections(path: str, recognise: Recogniser, encoding: str | None) -> Table:
    """The table beside a fleet. Nothing here advises naming a sheet, since that is the fleet's."""
    try:
        return _open(path, recognise, None, encoding)
    except RivalSheetsError as error:
        raise SrpError(error.cause, _JOIN_SHEETS, file=error.file) from None


def _open(path: str, recognise: Recogniser, sheet: str | None, encoding: str | None) -> Table:
    try:
        content = _content(path)
        with content.open() as file:
            head = file.read(4096)
    except OSError as error:
        raise unreadable(path, error) from None
    if head.startswith((b"PK\x03\x04", b"\xd0\xcf\x11\xe0")):
        from srp_tui.fleet.formats.workbook import open_workbook

        return open_workbook(content.name, _whole(content), sheet, recognise)
    start = head.decode(marked_encoding(head) or "latin-1", "ignore")
    is_binary = head.startswith(b"PAR1") or head.lstrip().startswith(_OTHER) or "\0" in start
    if _MARKUP.match(start) and not is_binary:
        return _open_markup(content, start, recognise, sheet, encoding)
    if sheet is not None:
        raise SrpError("only a workbook has sheets.", "Leave out " + option("sheet") + ".", file=content.name)
    if head.startswith(b"PAR1"):
        if Path(path).is_file():
            return open_parquet(content.name, Path(path).absolute())
        return open_parquet(content.name, _whole(content))
    if is_binary:
        raise _no_table(content.name, start)
    encoding, notices = find_encoding(content, encoding)
    if _JSON.match(head.decode(encoding, "ignore")) or path.lower().endswith((".json", ".jsonl", ".ndjson")):
        return evolve(open_json(content.name, _whole(content).decode(encoding)), notices=notices)
    return evolve(open_delimited(content, encoding, recognise), notices=notices)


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
    return SrpError("this is no table.", "Save it as CSV, TSV, XLSX, XLS, ODS, Parquet or JSON.", file=name)


def _open_markup(
    content: Content, start: str, recognise: Recogniser, sheet: str | None, encoding: str | None
) -> Table:
    from srp_tui.fleet.formats.markup import open_html, open_xml_spreadsheet

    encoding, notices = find_encoding(content, encoding, declared_encoding(start))
    text = _whole(content).decode(encoding)
    if _XML_SPREADSHEET.search(start) and not re.search("<html", start, re.IGNORECASE):
        table = open_xml_spreadsheet(content.name, text, sheet, recognise)
    else:
        table = open_html(content.name, text, sheet, recognise)
    return evolve(table, notices=notices + table.notices)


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
