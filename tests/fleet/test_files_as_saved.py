"""The paper's ten ships, saved in every way that people do, give the paper's tables."""

import csv
import io
import json
import re
import subprocess
import sys
from datetime import date
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlwt
from odf.opendocument import OpenDocumentSpreadsheet
from odf.table import Table, TableCell, TableRow
from odf.text import P

from tests.support import oracle
from tests.support.builders import LEVELS_CSV, LISTS, PAPER, SHIPS_CSV, rows_of

ROWS = list(csv.reader(SHIPS_CSV.read_text().splitlines()))
TYPED = [[int(cell) if cell.isdigit() else cell for cell in row] for row in ROWS]
TITLED = [["Lisbon, 2018"], [], *TYPED]
RECORDS = [dict(zip(TYPED[0], row, strict=True)) for row in TYPED[1:]]
OPTIONS = ["--lists", LISTS, "--details", "--format", "csv", "--as-of", "2018-08-20"]


def text(rows=ROWS, **dialect):
    buffer = io.StringIO()
    csv.writer(buffer, **{"lineterminator": "\n", **dialect}).writerows(rows)
    return buffer.getvalue()


def changed(column, change, header=None):
    at = ROWS[0].index(column)
    rows = [[*row[:at], change(row[at]), *row[at + 1 :]] for row in ROWS[1:]]
    return [[*ROWS[0][:at], header or column, *ROWS[0][at + 1 :]], *rows]


def keel(*styles):
    return changed(
        "Age",
        lambda age: date(2018 - int(age), 8, 20).strftime(styles[int(age) % len(styles)]),
        "Date keel laid",
    )


def noted(note):
    return [[*ROWS[0], "Remarks"], *([*row, note] for row in ROWS[1:])]


def xlsx(rows, before=()):
    book, buffer = openpyxl.Workbook(), io.BytesIO()
    for row in before:
        book.active.append(row)
    sheet = book.create_sheet("Ships")
    for row in rows:
        sheet.append(row)
    book.save(buffer)
    return buffer.getvalue()


def xls():
    book, buffer = xlwt.Workbook(), io.BytesIO()
    sheet = book.add_sheet("Ships")
    for row, cells in enumerate(TITLED):
        for column, cell in enumerate(cells):
            sheet.write(row, column, cell)
    book.save(buffer)
    return buffer.getvalue()


def ods():
    book, table, buffer = OpenDocumentSpreadsheet(), Table(name="Ships"), io.BytesIO()
    for cells in TYPED:
        table.addElement(row := TableRow())
        for cell in cells:
            row.addElement(
                box := TableCell(valuetype="float", value=cell)
                if isinstance(cell, int)
                else TableCell(valuetype="string")
            )
            box.addElement(P(text=str(cell)))
    book.spreadsheet.addElement(table)
    book.write(buffer)
    return buffer.getvalue()


def parquet():
    pl.DataFrame(RECORDS).write_parquet(buffer := io.BytesIO())
    return buffer.getvalue()


FLAGS = {"Italy": "ITA", "Hong Kong": "Hong Kong (China)", "Germany": "DE", "Panama": "Republic of Panama"}
ROS = {"NKK": "ClassNK", "DNVGL": "DNV GL AS", "RINA": "RINA Services S.p.A.", "BV": "Bureau Veritas (BV)"}
WAYS = {
    "clean.csv": text,
    "tabs.tsv": lambda: text(delimiter="\t"),
    "semicolons and decimal commas.csv": lambda: text(changed("Age", lambda age: f"{age},0"), delimiter=";"),
    "quoted decimal commas.csv": lambda: text(changed("Age", lambda age: f"{age},00")),
    "sep.csv": lambda: "sep=|\n" + text(delimiter="|"),
    "all quoted.csv": lambda: text(quoting=csv.QUOTE_ALL),
    "crlf.csv": lambda: text(lineterminator="\r\n"),
    "old mac.csv": lambda: text(lineterminator="\r"),
    "no last line end.csv": lambda: text().rstrip(),
    "trailing separators.csv": lambda: text([ROWS[0], *([*row, "", ""] for row in ROWS[1:])]),
    "bom.csv": lambda: text().encode("utf-8-sig"),
    "utf-16.txt": lambda: text(delimiter="\t").encode("utf-16"),
    "utf-16 unmarked.csv": lambda: text().encode("utf-16-le"),
    "cp1252.csv": lambda: text(noted("São João")).encode("cp1252"),
    "cp1251.csv": lambda: text(noted("Судно задержано в порту")).encode("cp1251"),
    "title rows.csv": lambda: text(TITLED),
    "empty rows.csv": lambda: text([*ROWS[:3], [], [""] * 8, [" "], *ROWS[3:], [], []]),
    "upper case.csv": lambda: text().upper(),
    "lower case.csv": lambda: text().lower(),
    "spaces.csv": lambda: text([[f" {cell.replace(' ', chr(160))}\xa0" for cell in row] for row in ROWS]),
    "line breaks in cells.csv": lambda: text(noted('one,\n"two"')),
    "stray quotes.csv": lambda: text(noted("5 inch")).replace(" inch", '" pipe'),
    "flag spellings.csv": lambda: text(changed("Flag", lambda flag: FLAGS.get(flag, flag))),
    "ro spellings.csv": lambda: text(
        changed("Recognised Organisation", lambda ro: ROS.get(ro, ro), "Classification")
    ),
    "iso dates.csv": lambda: text(keel("%Y-%m-%d", "%Y-%m-%dZ", "%Y-%m-%dT00:00:00")),
    "day-first dates.csv": lambda: text(keel("%d.%m.%Y", "%d/%m/%Y")),
    "month-first dates.csv": lambda: text(keel("%m/%d/%Y")),
    "named months.csv": lambda: text(keel("%d-%b-%Y", "%B %d, %Y")),
    "book.xlsx": lambda: xlsx(TITLED, before=[["Read me"]]),
    "dates.xlsx": lambda: xlsx(changed("Age", lambda age: date(2018 - int(age), 8, 20), "Keel date")),
    "book.xls": xls,
    "book.ods": ods,
    "table [1].parquet": parquet,
    "records.json": lambda: json.dumps(RECORDS),
    "wrapped.json": lambda: json.dumps({"port": "Lisbon", "ships": RECORDS}, indent=2),
    "lines.jsonl": lambda: "\n".join(map(json.dumps, RECORDS)),
    "misnamed.xls": text,
}


def content(way):
    made = WAYS[way]()
    return made.encode() if isinstance(made, str) else made


def assert_the_papers(output):
    rows, levels = rows_of(output), rows_of(LEVELS_CSV.read_text())
    assert [{code: row[code] for code in oracle.LEVELS} for row in rows] == [
        {code: row[code] for code in oracle.LEVELS} for row in levels
    ]
    assert [float(row["AGES"]) for row in rows] == [float(row["AGES"]) for row in levels]
    assert [float(row["value"]) for row in rows] == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert [(row["category"], row["differs"]) for row in rows] == [
        (each, "false") for each in oracle.CATEGORIES
    ]


@pytest.mark.sampled
@pytest.mark.parametrize("way", WAYS)
def test_each_way_gives_the_papers_result(run, way):
    Path(way).write_bytes(content(way))
    done = run("classify", PAPER, way, *OPTIONS)
    assert done.status == 0, done.err
    assert_the_papers(done.out)


@pytest.mark.sampled
@pytest.mark.parametrize("way", [way for way in WAYS if way.endswith((".csv", ".txt"))])
def test_block_boundaries_change_nothing(run, way, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", 130)
    Path(way).write_bytes(content(way))
    assert_the_papers(run("classify", PAPER, way, *OPTIONS).out)


@pytest.mark.sampled
@pytest.mark.parametrize("way", ["clean.csv", "book.xlsx", "table [1].parquet"])
def test_standard_input(way):
    command = [sys.executable, "-m", "srp_tui", "classify", PAPER, "-", *OPTIONS]
    assert_the_papers(
        subprocess.run(command, input=content(way), capture_output=True, check=True).stdout.decode()
    )


@pytest.mark.parametrize(
    ("way", "note"), [("cp1252.csv", "São João"), ("cp1251.csv", "Судно задержано в порту")]
)
def test_a_guessed_code_page_keeps_the_text_and_is_announced(run, way, note):
    Path(way).write_bytes(content(way))
    done = run("classify", PAPER, way, *OPTIONS)
    assert rows_of(done.out)[0]["Remarks"] == note
    assert f"read as {way[:6]}" in done.err


def test_a_lists_file_opens_as_notepad_saves_it(run):
    Path("lists.toml").write_bytes(LISTS.read_text().replace("\n", "\r\n").encode("utf-16"))
    assert_the_papers(run("classify", PAPER, SHIPS_CSV, *OPTIONS, "--lists", "lists.toml").out)


def test_a_hidden_sheet_is_not_chosen(run):
    book = openpyxl.load_workbook(io.BytesIO(xlsx(TYPED, before=[[*TYPED[0], "IMO"], TYPED[1]])))
    book.active.sheet_state = "hidden"
    book.active = 1
    book.save("two.xlsx")
    done = run("classify", PAPER, "two.xlsx", *OPTIONS)
    assert_the_papers(done.out)
    assert 'the sheet "Ships" is read' in done.err


def test_two_likely_sheets_need_the_option(run):
    Path("two.xlsx").write_bytes(xlsx(TYPED, before=TYPED[:3]))
    assert "--sheet" in run("classify", PAPER, "two.xlsx", *OPTIONS).err
    assert_the_papers(run("classify", PAPER, "two.xlsx", *OPTIONS, "--sheet", "ships").out)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (b"", "the file is empty"),
        (text(ROWS[:1]).encode(), "no ships"),
        (text().replace("a3,", '"a3,').encode(), "line 4: a quotation mark is not closed"),
        (b"PK\x03\x04junk", "workbook cannot be read"),
        (b"\xd0\xcf\x11\xe0junk", "workbook cannot be read"),
        (b"PAR1junk", "Parquet file cannot be read"),
        (b'[{"ship": 1}, {', "not valid JSON"),
        (b'[{"Age": 1, "Age": 2}]', '"Age" twice'),
        (text().replace("a3", "a\0").encode(), "line 4: the text holds a zero byte"),
        (b"\x89PNG\0\0\0", "no table"),
        (text(noted("x" * 10_001)).encode(), "line 2.*longer than 10,000"),
        (text([[*row, *["x"] * 1000] for row in ROWS]).encode(), "more than 1,000 columns"),
        (
            text(noted("São")).encode() + text([[*ROWS[1], "João"]]).encode("cp1252"),
            "line 12: the text is not valid utf-8",
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_what_cannot_be_read_is_refused(run, data, message):
    Path("fleet").write_bytes(data)
    done = run("classify", PAPER, "fleet", *OPTIONS)
    assert (done.status, done.out) == (1, "")
    assert re.search(f"fleet: .*{message}", done.err)


def test_too_many_rows_are_refused(run, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.formats.table.MAX_ROWS", 9)
    assert "more than 9 rows" in run("classify", PAPER, LEVELS_CSV).err
