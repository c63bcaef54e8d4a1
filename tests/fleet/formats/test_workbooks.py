"""What a workbook hides: formulas without results, hidden rows, errors and far cells."""

import re
import subprocess
import sys
import zipfile
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
import xlsxwriter
import xlwt
from xlsxwriter.utility import xl_col_to_name

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.opening import open_table

FILES = Path(__file__).parent.parent / "files"
HEADER = ["Ship", "Age", "Flag"]
ROWS = [HEADER, ["a", 5, "Malta"], ["b", 6, "Malta"], ["c", 7, "Malta"]]
READ = [("a", "5", "Malta"), ("b", "6", "Malta"), ("c", "7", "Malta")]
LAST_ROW = 1_048_575
LAST_COLUMN = 16_383


def opened(path, sheet=None):
    return open_table(str(path), HEADER.__contains__, sheet)


def cells(table):
    return [row for batch in table.batches() for row in batch.cells.rows()]


def refusal(path):
    with pytest.raises(SrpError) as raised:
        opened(path)
    assert raised.value.file == str(path)
    return raised.value


def xlsx(rows=ROWS, change=lambda book, sheet: None):
    with xlsxwriter.Workbook("f.xlsx") as book:
        sheet = book.add_worksheet("Ships")
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        change(book, sheet)
    return "f.xlsx"


def xls(rows=ROWS, change=lambda book, sheet: None):
    book = xlwt.Workbook()
    sheet = book.add_sheet("Ships", cell_overwrite_ok=True)
    for number, row in enumerate(rows):
        for column, cell in enumerate(row):
            sheet.write(number, column, cell)
    change(book, sheet)
    book.save("f.xls")
    return "f.xls"


def ods_cell(text, attributes=""):
    opening = f'<table:table-cell office:value-type="string" {attributes}>'
    return f"{opening}<text:p>{text}</text:p></table:table-cell>"


def ods_rows(rows, attributes=""):
    return "".join(
        f"<table:table-row {attributes}>{''.join(map(ods_cell, row))}</table:table-row>" for row in rows
    )


def ods(*sheets, styles=""):
    tables = "".join(
        f'<table:table table:name="S{number}" table:style-name="ta{number}">{rows}</table:table>'
        for number, rows in enumerate(sheets)
    )
    with zipfile.ZipFile("f.ods", "w") as archive:
        archive.writestr("mimetype", "application/vnd.oasis.opendocument.spreadsheet")
        archive.writestr("META-INF/manifest.xml", "<manifest:manifest/>")
        archive.writestr("content.xml", f"{styles}<office:spreadsheet>{tables}</office:spreadsheet>")
    return "f.ods"


def edited(path, change, member="xl/worksheets/sheet1.xml"):
    with zipfile.ZipFile(path) as old, zipfile.ZipFile("edited.xlsx", "w", zipfile.ZIP_DEFLATED) as new:
        for name in old.namelist():
            text = old.read(name).decode()
            new.writestr(name, change(text) if name == member else text)
    return "edited.xlsx"


def test_placeholders_for_results_are_refused_with_safe_advice():
    error = refusal(FILES / "uncalculated.xlsx")
    assert error.place == 'sheet "Sheet1", cell C2'
    assert "Recalculate Hard" in error.remedy


def test_placeholders_are_refused_under_manual_calculation():
    path = xlsx([*ROWS, ["d", "=1+1"]], lambda book, sheet: book.set_calc_mode("manual"))
    assert refusal(path).place.endswith("B5")


@pytest.mark.parametrize("rows", [[*ROWS, ["d", "=1+1", "Malta"]], [[], [], [], [], [None, "=1+1"]]])
def test_a_formula_without_a_result_is_refused(rows):
    book = openpyxl.Workbook()
    for row in rows:
        book.active.append(row)
    book.save("f.xlsx")
    assert refusal("f.xlsx").place.endswith("cell B5")


def test_an_ods_formula_without_a_result_is_refused():
    row = '<table:table-row><table:table-cell/><table:table-cell table:formula="of:=1+1"/></table:table-row>'
    assert refusal(ods(ods_rows(ROWS) + row)).place.endswith("cell B5")


@pytest.mark.parametrize("ending", ["xlsx", "ods"])
def test_calculated_formulas_are_read(ending):
    table = opened(FILES / f"calculated-by-libreoffice.{ending}")
    assert cells(table)[0][:4] == ("a", "28", "0", "#DIV/0!")
    assert not table.notices


def test_a_lone_result_of_zero_is_read():
    path = xlsx([*ROWS, ["d", "=1-1", "Malta"]])
    path = edited(path, lambda text: text.replace(' fullCalcOnLoad="1"', ""), "xl/workbook.xml")
    assert cells(opened(path))[-1] == ("d", "0", "Malta")


def test_placeholders_saved_again_without_recalculation_get_a_notice():
    assert "Recalculate Hard" in opened(FILES / "resaved-by-libreoffice.xlsx").notices[-1]


def test_a_zero_among_results_that_a_program_supplied_gets_a_notice():
    def change(book, sheet):
        sheet.write_formula("B2", "=2+3", None, 5)
        sheet.write_formula("B3", "=1-1")

    table = opened(xlsx(change=change))
    assert [row[1] for row in cells(table)] == ["5", "0", "7"]
    assert "B3" in table.notices[0]


def test_formulas_on_another_sheet_do_not_matter():
    assert cells(opened(xlsx(change=lambda book, sheet: book.add_worksheet().write("A1", "=1+1")))) == READ


def hide_in_xlsx(book, sheet):
    for row in (1, 3, 20):
        sheet.set_row(row, options={"hidden": True})


def hide_in_xls(book, sheet):
    for row in (1, 3, 20):
        sheet.row(row).hidden = True


def hidden_in_ods():
    return ods(
        ods_rows(ROWS[:1])
        + ods_rows(ROWS[1:2], 'table:visibility="collapse"')
        + ods_rows(ROWS[2:3])
        + ods_rows([ROWS[3], []], 'table:visibility="filter"')
    )


@pytest.mark.parametrize(
    "make", [lambda: xlsx(change=hide_in_xlsx), lambda: xls(change=hide_in_xls), hidden_in_ods]
)
def test_hidden_rows_are_read_and_counted(make):
    table = opened(make())
    assert cells(table) == READ
    assert "2 hidden or filtered rows are read too (rows 2, 4)" in table.notices[0]


@pytest.mark.parametrize("error", ["#REF!", "#N/A", "#DIV/0!", "#SPILL!"])
def test_an_error_cell_is_its_text(error):
    cell = f'<c r="B2" t="e"><f>X</f><v>{error}</v></c>'
    path = edited(xlsx(), lambda text: text.replace('<c r="B2"><v>5</v></c>', cell))
    assert cells(opened(path))[0] == ("a", error, "Malta")


def test_an_error_cell_in_xls_is_its_text():
    path = xls(change=lambda book, sheet: sheet.row(1).set_cell_error(1, "#REF!"))
    assert cells(opened(path))[0] == ("a", "#REF!", "Malta")


def test_every_kind_of_cell_is_the_same_text_in_xlsx_and_xls():
    values = [
        0.1234567890123,
        1e-12,
        9074729,
        True,
        "a & <b>\nc",
        date(2020, 1, 2),
        datetime(2020, 1, 2, 3, 4),
    ]
    texts = ("0.1234567890123", "1e-12", "9074729", "true", "a & <b>\nc", "2020-01-02", "2020-01-02 03:04:00")
    book = openpyxl.Workbook()
    book.active.append([*HEADER, *"wxyz"])
    book.active.append(values)
    book.save("f.xlsx")

    def dates(book, sheet):
        for column in (5, 6):
            sheet.write(1, column, values[column], xlwt.easyxf(num_format_str="yyyy-mm-dd"))

    assert cells(opened("f.xlsx")) == [texts]
    assert cells(opened(xls([[*HEADER, *"wxyz"], values], dates))) == [texts]


def test_every_kind_of_cell_in_ods():
    row = (
        '<table:table-cell office:value-type="percentage" office:value="0.125"><text:p>13%</text:p>'
        '</table:table-cell><table:covered-table-cell table:number-columns-repeated="2"/>'
        '<table:table-cell office:value-type="date" office:date-value="2020-01-02T00:00:00"/>'
        '<table:table-cell office:value-type="boolean" office:boolean-value="true"/>'
        '<table:table-cell office:value-type="string"><office:annotation><text:p>note</text:p>'
        '</office:annotation><text:p>a<text:s text:c="2"/>&amp; <text:span>b</text:span></text:p>'
        "<text:p>c</text:p></table:table-cell>"
    ) + ods_cell("x", 'table:number-columns-repeated="2"')
    row = f'<table:table-row table:number-rows-repeated="2">{row}</table:table-row>'
    table = opened(ods(ods_rows([[*HEADER, *"vwxyz"]]) + row))
    assert cells(table) == [("0.125", None, None, "2020-01-02", "true", "a  & b\nc", "x", "x")] * 2


def test_hidden_sheets_of_ods_and_xls_are_not_chosen():
    style = (
        '<style:style style:name="ta0" style:family="table">'
        '<style:table-properties table:display="false"/></style:style>'
    )
    assert cells(opened(ods(ods_rows(ROWS[:2]), ods_rows(ROWS), styles=style))) == READ

    def hidden_rival(book, sheet):
        rival = book.add_sheet("Old")
        rival.visibility = 1
        for column, header in enumerate(HEADER):
            rival.write(0, column, header)

    assert cells(opened(xls(change=hidden_rival))) == READ


@pytest.mark.parametrize(
    "change",
    [
        lambda text: re.sub(r' r="\w+"', "", text),
        lambda text: re.sub(r"<(/?)(?=\w)", r"<\1x:", text).replace("xmlns=", "xmlns:x="),
        lambda text: text.replace("><", ">\n  <").replace('"', "'"),
        lambda text: re.sub(r'<c (r="\w+") (t="s")', r"<c \2 \1", text),
        lambda text: text.replace('ref="A1:C4"', 'ref="A1:XFD1048576"'),
    ],
    ids=["no references", "prefixes", "indented", "reordered", "huge dimension"],
)
def test_xml_as_other_programs_write_it(change, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.formats.sheets.BLOCK_BYTES", 50)
    table = opened(edited(xlsx(), change))
    assert cells(table) == READ
    assert next(table.batches()).lines.to_list() == [2, 3, 4]


def test_a_far_text_outside_the_table_is_left_out_with_a_notice():
    table = opened(xlsx(change=lambda book, sheet: sheet.write(LAST_ROW, LAST_COLUMN, "x")))
    assert cells(table) == READ
    assert "XFD1048576" in table.notices[0]


def test_a_far_text_under_a_header_is_a_row_with_its_own_number():
    table = opened(xlsx(change=lambda book, sheet: sheet.write(LAST_ROW, 0, "x")))
    assert next(table.batches()).lines.to_list() == [2, 3, 4, LAST_ROW + 1]


def on_a_diagonal(cell):
    """5,000 cells, each in a row and a column of its own. XlsxWriter would take ten seconds over them."""

    def write_first(book, sheet):
        sheet.write("A10", cell, book.add_format({"bold": True}))

    def repeat(text):
        rest = re.search(r'<c r="A10"(.*?)</row>', text)[1]
        places = [(200 * step + 10, xl_col_to_name(3 * step)) for step in range(1, 5000)]
        rows = "".join(f'<row r="{row}"><c r="{column}{row}"{rest}</row>' for row, column in places)
        text = text.replace('ref="A1:C10"', 'ref="A1:{1}{0}"'.format(*places[-1]))
        return text.replace("</sheetData>", f"{rows}</sheetData>")

    return edited(xlsx(change=write_first), repeat)


def far_cell_elsewhere(book, sheet):
    other = book.add_worksheet()
    other.write(0, 0, "x")
    other.write(LAST_ROW, LAST_COLUMN, "x")


def repeats_in_ods():
    cell = ods_cell(" ", 'table:number-columns-repeated="16384"')
    blank = f'<table:table-row table:number-rows-repeated="1048000">{cell}</table:table-row>'
    far = f'<table:table-row><table:table-cell table:number-columns-repeated="16383"/>{ods_cell("x")}'
    return ods(ods_rows(ROWS) + blank + far + "</table:table-row>", ods_rows([["x"]]) + blank)


MEASURE = """
import re, sys
from srp_tui.fleet.formats.opening import open_table
table = open_table(sys.argv[1], {"Ship", "ship"}.__contains__)
print(sum(batch.cells.height for batch in table.batches()))
print(re.search(r"VmHWM:\\s*(\\d+)", open("/proc/self/status").read())[1])
"""


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="reads the peak memory from /proc")
@pytest.mark.parametrize(
    ("make", "ships"),
    [
        (lambda: FILES / "stray-cell.xlsx", 10),
        (lambda: on_a_diagonal(None), 3),
        (lambda: on_a_diagonal(" "), 3),
        (lambda: xlsx(change=far_cell_elsewhere), 3),
        (lambda: xls(change=lambda book, sheet: sheet.write(65_535, 255, "x")), 3),
        (repeats_in_ods, 3),
    ],
    ids=["stray space", "formatted", "spaces", "other sheet", "xls", "ods"],
)
def test_memory_follows_the_filled_cells(make, ships):
    done = subprocess.run([sys.executable, "-c", MEASURE, make()], capture_output=True, check=True)
    rows, kilobytes = map(int, done.stdout.split())
    assert rows == ships
    assert kilobytes < 300_000


def test_text_repeated_past_the_limit_is_refused():
    cell = ods_cell("x", 'table:number-columns-repeated="16384"')
    path = ods(f'<table:table-row table:number-rows-repeated="1048576">{cell}</table:table-row>')
    assert "limit" in refusal(path).cause


@pytest.mark.parametrize("make", [xlsx, xls, lambda rows: ods(ods_rows(rows))])
def test_the_limit_on_rows_above_the_header(make):
    assert cells(opened(make([*[["title"], []] * 49, *ROWS]))) == READ
    error = refusal(make([*[["title"]] * 60, *ROWS]))
    assert (error.place, "limit of 49" in error.cause) == ("row 61", True)


def test_a_deep_header_is_named_beside_a_sheet_of_notes():
    path = xlsx([*[["title"]] * 60, *ROWS], lambda book, sheet: book.add_worksheet().write("A1", "Ship"))
    assert refusal(path).place == 'sheet "Ships", row 61'


@pytest.mark.parametrize("make", [xlsx, xls])
def test_a_cut_workbook_is_refused(make):
    path = Path(make())
    path.write_bytes(path.read_bytes()[:1500])
    assert "cannot be read" in refusal(path).cause


def test_a_chart_beside_the_ships_does_not_matter():
    def chart(book, sheet):
        line = book.add_chart({"type": "line"})
        line.add_series({"values": "=Ships!$B$2:$B$4"})
        book.add_chartsheet().set_chart(line)

    assert cells(opened(xlsx(change=chart))) == READ


def test_an_ods_cell_outside_any_row_is_damage():
    assert "cannot be read" in refusal(ods(ods_cell("x") + ods_rows(ROWS))).cause
