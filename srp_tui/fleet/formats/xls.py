"""The sheets of XLS."""

import io
from collections.abc import Iterator

import xlrd

from srp_tui.fleet.formats.sheets import Cell, DamagedError, Sheet, date_text, filled_cells

_LAST_DAY = 600_000
"""A number beyond this, either way, is no date, however it is formatted."""


class XlsBook:
    def __init__(self, content: bytes) -> None:
        try:
            self._book = xlrd.open_workbook(
                file_contents=content,
                logfile=io.StringIO(),
                formatting_info=True,
                ragged_rows=True,
                # Some web sites' files overlap their own sectors, and Excel reads them.
                ignore_workbook_corruption=True,
            )
        except Exception as error:  # On damage, xlrd raises whatever its code runs into.
            raise DamagedError from error
        self.visible: dict[str, bool] = {sheet.name: not sheet.visibility for sheet in self._book.sheets()}

    def sheet(self, title: str) -> Sheet:
        sheet = self._book.sheet_by_name(title)
        hidden_rows = {index + 1 for index, row in sheet.rowinfo_map.items() if row.hidden}
        return Sheet(title, filled_cells(self._cells(sheet)), hidden_rows)

    def _cells(self, sheet: xlrd.sheet.Sheet) -> Iterator[Cell]:
        for index in range(sheet.nrows):
            cells = zip(sheet.row_types(index), sheet.row_values(index), strict=True)
            for column, (kind, value) in enumerate(cells, 1):
                if kind == xlrd.XL_CELL_TEXT:
                    yield index + 1, column, value
                elif kind not in (xlrd.XL_CELL_EMPTY, xlrd.XL_CELL_BLANK):
                    yield index + 1, column, self._text(kind, value)

    def _text(self, kind: int, value: float) -> str:
        if kind == xlrd.XL_CELL_ERROR:
            return str(xlrd.error_text_from_code.get(value, "#VALUE!"))
        if kind == xlrd.XL_CELL_BOOLEAN:
            return str(bool(value)).lower()
        if kind == xlrd.XL_CELL_DATE and abs(value) < _LAST_DAY:
            return date_text(xlrd.xldate_as_datetime(value, self._book.datemode).isoformat())
        return str(value).removesuffix(".0")
