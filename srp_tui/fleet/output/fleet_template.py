"""An empty fleet, with a column for each of a session's criteria."""

import io
from collections.abc import Sequence
from pathlib import Path

import polars as pl
import xlsxwriter
from xlsxwriter.utility import xl_range_abs

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded
from srp_tui.core.wording import harmless
from srp_tui.fleet.limits import SHEET_ROWS
from srp_tui.fleet.output.writing import Output, write_file
from srp_tui.storage.atomic import write_atomically

_GUIDE = "Levels"

# Excel's own limits on a drop-down.
_LONGEST_TITLE = 32
_LONGEST_TEXT = 255


def write_fleet_template(path: Path, criteria: Sequence[Criterion]) -> None:
    headers = [_name_header(criteria), *(each.code for each in criteria)]
    if path.suffix.lower() == ".csv":
        write_file(path, Output([pl.DataFrame(schema=dict.fromkeys(headers, pl.String))]))
        return
    content = io.BytesIO()
    with xlsxwriter.Workbook(content, {"in_memory": True}) as book:
        _fill(book, headers, criteria)
    write_atomically(path, content.getvalue())


def _name_header(criteria: Sequence[Criterion]) -> str:
    taken = {folded(text) for each in criteria for text in (each.code, each.name)}
    return next((header for header in ("ship", "ship name") if header not in taken), "name of vessel")


def _fill(book: xlsxwriter.Workbook, headers: list[str], criteria: Sequence[Criterion]) -> None:
    bold = book.add_format({"bold": True})
    # Otherwise a spreadsheet would make a date of the level 1-2, and drop the zeros of the ship 007.
    as_text = book.add_format({"num_format": "@"})
    ships = book.add_worksheet("Ships")
    guide = book.add_worksheet(_GUIDE)
    guide.set_column(0, 1, 40)
    ships.freeze_panes(1, 1)
    ships.set_column(0, 0, 28, as_text)
    for column, header in enumerate(headers):
        ships.write_string(0, column, header, bold)
    row = 0
    for column, criterion in enumerate(criteria, 1):
        guide.write_string(row, 0, f"{criterion.name}, under {criterion.code}", bold)
        lines = _meanings(criterion)
        for offset, cells in enumerate(lines, 1):
            guide.write_string(row + offset, 0, cells[0])
            guide.write_string(row + offset, 1, cells[1])
        width = max(len(text) for text in (criterion.code, *map(str, criterion.levels))) + 4
        ships.set_column(column, column, min(max(width, 12), 40), None if criterion.continuous else as_text)
        ships.data_validation(1, column, SHEET_ROWS - 1, column, _validation(criterion, row + 1))
        row += len(lines) + 2


def _meanings(criterion: Criterion) -> list[tuple[str, str]]:
    if criterion.continuous:
        return [("a number", criterion.unit)]
    return [(str(level), criterion.descriptions.get(level, "")) for level in criterion.levels]


def _validation(criterion: Criterion, first_row: int) -> dict[str, object]:
    """`first_row` is where the criterion's levels start on the guide."""
    prompt = "\n".join(harmless(": ".join(filter(None, cells))) for cells in _meanings(criterion))
    rule: dict[str, object] = {
        "input_title": harmless(criterion.name)[:_LONGEST_TITLE],
        "input_message": prompt[:_LONGEST_TEXT],
    }
    if criterion.continuous:
        return rule | {
            "validate": "decimal",
            "criteria": ">",
            "value": -(10**20),
            "error_message": "Give a number.",
        }
    levels = list(map(str, criterion.levels))
    plain = all(level.replace(" ", "").isalpha() for level in levels)
    if plain and len(",".join(levels)) <= _LONGEST_TEXT:
        # A list that stands in the rule itself survives when the sheet is copied to another workbook.
        return rule | {"validate": "list", "source": levels}
    cells = xl_range_abs(first_row, 0, first_row + len(levels) - 1, 0)
    return rule | {"validate": "list", "source": f"={_GUIDE}!{cells}"}
