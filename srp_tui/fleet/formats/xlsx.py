"""The sheets of XLSX.

fastexcel knows what cells mean (shared strings, dates), but it fills the whole rectangle around them,
and it says nothing of formulas, errors or hidden rows. So the cells are found here, and fastexcel
is given the distinct ones, in a single column.
"""

import io
import posixpath
import re
from xml.etree import ElementTree
from zipfile import ZipFile

import fastexcel
import polars as pl

from srp_tui.fleet.formats.sheets import (
    FILLED,
    TAG,
    DamagedError,
    Position,
    Sheet,
    attribute,
    first_position,
    tags,
)

WORKBOOK = "xl/workbook.xml"
_RELATIONS = "xl/_rels/workbook.xml.rels"
_PREFIX = r"(?:[A-Za-z0-9_]+:)?"
_ROW = rf"<{_PREFIX}row(?:[ \t\r\n][^>]*)?/?>"
_CELL = rf"<{_PREFIX}c(?:[ \t\r\n][^>]*?)?(?:/>|>(?s:.*?)</{_PREFIX}c>)"
_ROW_START = re.compile(rf"<{_PREFIX}row[\s>]".encode())
_REFERENCE = r"""\sr\s*=\s*["'][^"']*["']"""
_FORMULA = rf"<{_PREFIX}f[\s/>]"
_HOLDS_SOMETHING = rf"<{_PREFIX}(?:v|f|is)[\s/>]"
_TRUE = ("1", "true")
_END_CELL = '<c t="inlineStr"><is><t>end</t></is></c>'
_CELLS_AT_ONCE = 1_000_000


class XlsxBook:
    def __init__(self, archive: ZipFile) -> None:
        self._archive = archive
        self._members = {name.lower().replace("\\", "/"): name for name in archive.namelist()}
        book = ElementTree.fromstring(self._read(WORKBOOK))
        relations = ElementTree.fromstring(self._read(_RELATIONS))
        targets = {each.attrib["Id"]: each.attrib["Target"] for each in relations}
        self.visible: dict[str, bool] = {}
        self._paths: dict[str, str] = {}
        for sheet in book.iterfind("{*}sheets/{*}sheet"):
            title = sheet.attrib["name"]
            relation = {key.rpartition("}")[2]: value for key, value in sheet.items()}["id"]
            self.visible[title] = sheet.get("state", "visible") == "visible"
            self._paths[title] = posixpath.normpath(posixpath.join("/xl", targets[relation])).lstrip("/")
        # Programs that write formulas without calculating them leave that to whoever opens the file.
        self._awaits_calculation = any(
            settings.get("fullCalcOnLoad") in _TRUE or settings.get("calcOnSave", "1") not in _TRUE
            for settings in book.iterfind("{*}calcPr")
        )

    def sheet(self, title: str) -> Sheet:
        cells, hidden_rows = self._find_cells(title)
        distinct = cells.select(pl.col("kind").unique()).with_columns(tag=pl.col("kind").cast(pl.String))
        formulas = distinct.filter(TAG.str.contains(_FORMULA))
        uncalculated, doubtful_zero = self._judge_formulas(
            cells.join(formulas, "kind", maintain_order="left")
        )
        texts = [self._texts(title, some["tag"]) for some in distinct.iter_slices(_CELLS_AT_ONCE)]
        distinct = distinct.with_columns(text=pl.concat([pl.Series(dtype=pl.String), *texts]))
        cells = cells.join(distinct.filter(FILLED).drop("tag"), "kind", maintain_order="left")
        cells = cells.select("row", "column", "text").sort("row", maintain_order=True)
        return Sheet(title, cells, hidden_rows, uncalculated, doubtful_zero)

    def _read(self, path: str) -> bytes:
        return self._archive.read(self._members[path.lower()])

    def _find_cells(self, title: str) -> tuple[pl.DataFrame, set[int]]:
        """The filled cells and the hidden rows. A cell's "kind" is its XML without its place."""
        parts = []
        hidden_rows: set[int] = set()
        last_row = 0
        kinds = pl.Categorical(pl.Categories.random())
        with self._archive.open(self._members[self._paths[title].lower()]) as file:
            for found in tags(file, f"{_ROW}|{_CELL}", _ROW_START):
                placed = _placed(_parted(found), last_row)
                rows = placed.filter("is_row")
                hidden_rows.update(rows.filter(attribute("hidden").is_in(_TRUE))["row"])
                if rows.height:
                    last_row = rows["row"][-1]
                parts.append(_bare_cells(placed, kinds))
        return pl.concat(parts), hidden_rows

    def _judge_formulas(self, formulas: pl.DataFrame) -> tuple[Position | None, Position | None]:
        """The first formula that was surely never calculated, and the first that may not have been."""
        result = TAG.str.extract(rf"<{_PREFIX}v(?:\s[^>]*)?>\s*([^<\s]+)")
        is_text = attribute("t").is_in(["str", "inlineStr"]).fill_null(False)
        if missing := first_position(formulas.filter(result.is_null() & ~is_text)):
            return missing, None
        # LibreOffice saves even a typed TRUE as a formula.
        formulas = formulas.filter(attribute("t").ne_missing("b"))
        zeros = formulas.filter(result.cast(pl.Float64, strict=False) == 0)
        all_zero = zeros.height == formulas.height
        if all_zero and self._awaits_calculation:
            return first_position(zeros), None
        # LibreOffice saves the placeholders as results, unless it is told to recalculate.
        if all_zero or self._awaits_calculation:
            return None, first_position(zeros)
        return None, None

    def _texts(self, title: str, cells: pl.Series) -> pl.Series:
        """What some cells show."""
        # An error is passed off as a formula's text. The cells at either end keep empty ones in place.
        cells = cells.str.replace(r"""^([^>]*\st\s*=\s*)["']e["']""", '${1}"str"')
        rows = "</row><row>".join([_END_CELL, *cells, _END_CELL])
        sheet = f"<worksheet><sheetData><row>{rows}</row></sheetData></worksheet>"
        copy = io.BytesIO()
        with ZipFile(copy, "w") as archive:
            archive.writestr(self._paths[title], sheet)
            for path in (WORKBOOK, _RELATIONS, "xl/sharedStrings.xml", "xl/styles.xml", "_rels/.rels"):
                if path.lower() in self._members:
                    archive.writestr(path, self._read(path))
        book = fastexcel.read_excel(copy.getvalue())
        texts = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="string").to_polars()
        numbers = book.load_sheet(title, header_row=None, skip_rows=0, dtypes="float").to_polars()
        if texts.shape != (len(cells) + 2, 1):
            raise DamagedError
        return _with_all_digits(texts.to_series(), numbers.to_series())[1:-1]


def _parted(found: pl.DataFrame) -> pl.DataFrame:
    """Adds `is_row`, the `reference` to a tag's place, and the `bare` tag without that."""
    opening, reference, rest = found["tag"].str.splitn('"', 3).struct.unnest()
    is_row = opening == "<row r="
    # Nearly every program writes the place first. Cutting there is four times as quick as searching.
    if (is_row | (opening == "<c r=")).all():
        return found.with_columns(is_row=is_row, reference=reference, bare="<c" + rest)
    stated = attribute("r")
    return found.with_columns(
        is_row=TAG.str.contains(f"^<{_PREFIX}row"),
        reference=stated,
        bare=pl.when(stated.is_not_null()).then(TAG.str.replace(_REFERENCE, "")).otherwise(TAG),
    )


def _placed(found: pl.DataFrame, last_row: int) -> pl.DataFrame:
    """Rows and cells with their numbers. One that states none follows the one before."""
    is_row = pl.col("is_row")
    reference = pl.col("reference")
    found = found.with_columns(
        row=reference.str.strip_chars_start("$ABCDEFGHIJKLMNOPQRSTUVWXYZ").cast(pl.Int64),
        letters=reference.str.strip_chars("$0123456789"),
        count=pl.int_range(pl.len()),
        rows_begun=is_row.cum_sum().cast(pl.Int64),
    )
    numbers = {letters: _column_number(letters) for letters in found["letters"].unique().drop_nulls()}
    stated_column = pl.col("letters").replace_strict(numbers, default=None, return_dtype=pl.Int64)
    column = pl.when(is_row).then(0).otherwise(stated_column)
    return found.with_columns(
        row=_continued(pl.col("row"), pl.col("rows_begun"), last_row),
        column=_continued(column, pl.col("count"), 1),
    )


def _continued(stated: pl.Expr, count: pl.Expr, start: int) -> pl.Expr:
    """Stated numbers, with the gaps filled by counting on from the last one."""
    return (stated - count).forward_fill().fill_null(start) + count


def _column_number(letters: str) -> int:
    if not re.fullmatch("[A-Z]{0,4}", letters):
        raise DamagedError
    number = 0
    for letter in letters:
        number = 26 * number + ord(letter) - ord("A") + 1
    return number


def _bare_cells(placed: pl.DataFrame, kinds: pl.Categorical) -> pl.DataFrame:
    cells = placed.filter(TAG.str.contains(_HOLDS_SOMETHING))
    return cells.select("row", "column", kind=pl.col("bare").cast(kinds))


def _with_all_digits(texts: pl.Series, numbers: pl.Series) -> pl.Series:
    """Undo fastexcel's ways of writing: numbers cut to nine decimals, and dates with a midnight."""
    rounded = (texts.cast(pl.Float64, strict=False) != numbers).fill_null(False)
    whole = numbers.cast(pl.String).zip_with(rounded, texts)
    return whole.str.replace(r"^([0-9]{4}-[0-9]{2}-[0-9]{2}) 00:00:00$", "$1")
