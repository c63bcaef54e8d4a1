"""XLSX, XLS and ODS: which of them a file is, and which sheets to look at."""

import io
import zlib
from xml.etree.ElementTree import ParseError
from zipfile import BadZipFile, ZipFile

import fastexcel
import polars as pl

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.ods import CONTENT, OdsBook
from srp_tui.fleet.formats.sheets import Book, DamagedError, TooLargeError, book_table
from srp_tui.fleet.formats.table import Recogniser, Table
from srp_tui.fleet.formats.xlsx import XlsxBook
from srp_tui.fleet.limits import MAX_WHOLE_FILE_BYTES

_DAMAGE = (
    DamagedError,
    BadZipFile,
    zlib.error,
    EOFError,
    RuntimeError,  # A password on the archive, or an unknown compression.
    ParseError,
    LookupError,  # A part or an attribute is missing.
    ValueError,
    fastexcel.FastExcelError,
    pl.exceptions.PolarsError,
    pl.exceptions.PanicException,
)


def open_workbook(name: str, content: bytes, sheet: str | None, recognise: Recogniser) -> Table:
    try:
        return book_table(name, _book(content), sheet, recognise)
    except TooLargeError:
        raise SrpError(
            "the workbook is past the limits of size.", "Save its ships as CSV.", file=name
        ) from None
    except _DAMAGE as error:
        raise SrpError(
            "this workbook cannot be read.",
            "It may be damaged or have a password. Open it and save it again, as XLSX or CSV.",
            file=name,
        ) from error


def _book(content: bytes) -> Book:
    if not content.startswith(b"PK"):
        from srp_tui.fleet.formats.xls import XlsBook

        return XlsBook(content)
    archive = ZipFile(io.BytesIO(content))
    # A small file can unpack to more than memory holds.
    if sum(member.file_size for member in archive.infolist()) > MAX_WHOLE_FILE_BYTES:
        raise TooLargeError
    if CONTENT in archive.namelist():
        return OdsBook(archive)
    return XlsxBook(archive)
