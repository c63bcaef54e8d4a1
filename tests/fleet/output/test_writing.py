"""Every kind of column, and a full disk, in every format of output."""

import csv
import io
import json
import subprocess
import sys
import tempfile
from datetime import date, timedelta
from pathlib import Path

import openpyxl
import polars as pl
import pytest
import xlsxwriter

from srp_tui.core.errors import SrpError
from srp_tui.fleet.output.writing import Output, OutputRows, write_file, write_stream
from tests.support.builders import AWKWARD

ENDINGS = ["csv", "json", "xlsx", "parquet"]
NO_END = 2**31 - 1  # Databases export a date of "infinity" as this many days.
ODD_COLUMNS = {
    "wide digit": pl.Series(["1２", "3"]),
    "wide date": pl.Series(["2020-01-0１", None]),
    "binary": pl.Series([b"\xff", None]),
    "list of binary": pl.Series([[b"\xff"], None]),
    "array of binary": pl.Series([[b"\xff"], None], dtype=pl.Array(pl.Binary, 1)),
    "deep binary": pl.Series([[{"a": [b"x"]}], None]),
    "map": pl.Series([{"a": b"\xff"}, None], dtype=pl.Map(pl.String, pl.Binary)),
    "extension": pl.Series([b"\xff", None]).ext.to(pl.Extension("x", pl.Binary)),
    "object": pl.Series([object(), None], dtype=pl.Object),
    "empty struct": pl.Series([{}, {}], dtype=pl.Struct({})),
    "durations": pl.Series([[timedelta(1)], None]),
    "endless date": pl.Series([NO_END, 0], dtype=pl.Int32).cast(pl.Date),
    "endless dates": pl.Series([[NO_END], None], dtype=pl.List(pl.Int32)).cast(pl.List(pl.Date)),
    "endless time": pl.Series([2**63 - 1, None]).cast(pl.Datetime("ms", "Europe/Lisbon")),
    "endless duration": pl.Series([2**63 - 1, None]).cast(pl.Duration("ms")),
    "not a number": pl.Series([float("nan"), float("inf")]),
    "rich text": pl.Series(["<r><</r>", "<r>x</r>"]),
}


def written_rows(path):
    if path.suffix == ".xlsx":
        return list(openpyxl.load_workbook(path).active.values)[1:]
    if path.suffix == ".json":
        return [tuple(row.values()) for row in json.loads(path.read_text())]
    if path.suffix == ".parquet":
        return [(None, value) for value in pl.read_parquet(path)["value"]]
    return list(csv.reader(io.StringIO(path.read_text())))[1:]


@pytest.mark.sampled
@pytest.mark.parametrize("ending", ENDINGS)
@pytest.mark.parametrize("kind", ODD_COLUMNS)
def test_an_odd_column_passes_through(kind, ending):
    path = Path(f"out.{ending}")
    write_file(path, Output([pl.DataFrame({"theirs": ODD_COLUMNS[kind], "value": [1, 2]})], passed=1))
    rows = written_rows(path)
    assert [int(value) for _, value in rows] == [1, 2]
    if ODD_COLUMNS[kind].dtype == pl.String and ending != "parquet":
        assert rows[0][0] == ODD_COLUMNS[kind][0]


def test_plain_lists_stay_lists_in_json():
    write_file(Path("out.json"), Output([pl.DataFrame({"theirs": [[1, 2]]})], passed=1))
    assert written_rows(Path("out.json")) == [([1, 2],)]


def test_only_ascii_digits_make_a_signed_number():
    write_file(Path("out.csv"), Output([pl.DataFrame({"theirs": ["-12", "-1２"]})], passed=1))
    assert written_rows(Path("out.csv")) == [["-12"], ["'-1２"]]


WORDS = ["COPF, FLPF", "=x", 'a "b"\nc', "'=x"]
RESULTS = pl.DataFrame(
    {
        "ship": list("abcde"),
        "why": pl.Series([*WORDS, None], dtype=pl.Enum(WORDS)),
        "value": [-1e-9, -0.0, -5e-7, -6e-7, None],
        "points": [1, 2, 3, 4, None],
        "differs": [True, False, False, False, None],
    }
)


@pytest.mark.parametrize(("lines", "ships"), [(None, "abcde"), (b"A\nB\nC\nD\nE\n", "ABCDE")])
def test_our_words_nulls_and_tiny_negatives_in_csv(lines, ships):
    """The user's lines differ from their cells here, to show that they are copied."""
    write_stream(file := io.BytesIO(), "csv", Output([OutputRows(RESULTS, lines)], passed=1))
    assert file.getvalue().decode() == (
        "ship,why,value,points,differs\n"
        '{},"COPF, FLPF",0.000000,1,true\n'
        "{},'=x,0.000000,2,false\n"
        '{},"a ""b""\nc",0.000000,3,false\n'
        "{},'=x,-0.000001,4,false\n"
        "{},,,,\n"
    ).format(*ships)


@pytest.mark.parametrize("ending", ["xlsx", "json"])
@pytest.mark.parametrize("frame", [RESULTS, RESULTS.tail(1)])
def test_nulls_are_empty_in_other_formats(frame, ending):
    write_file(path := Path(f"out.{ending}"), Output([frame], passed=1))
    assert written_rows(path)[-1] == ("e", None, None, None, None)
    assert [row[1] for row in written_rows(path)] == frame["why"].to_list()


def test_an_empty_differs_is_not_marked():
    write_file(Path("out.xlsx"), Output([RESULTS], passed=1))
    sheet = openpyxl.load_workbook("out.xlsx").active
    assert [rule.formula for marked in sheet.conditional_formatting for rule in marked.rules] == [["$E2"]]
    assert [cell.value for cell in sheet["E"][1:]] == [True, False, False, False, None]


def many_rows():
    return Output([pl.select(value=pl.int_range(20_000).hash().cast(pl.String))], passed=1)


@pytest.mark.skipif(not Path("/dev/full").exists(), reason="needs a device that is always full")
@pytest.mark.parametrize("ending", ENDINGS)
def test_a_full_disk_is_an_error_that_leaves_nothing(ending, monkeypatch):
    plain_open = Path.open

    def open_full(path, *arguments, **options):
        return plain_open(Path("/dev/full") if path.suffix == ".tmp" else path, *arguments, **options)

    monkeypatch.setattr(Path, "open", open_full)
    with pytest.raises(SrpError) as raised:
        write_file(Path(f"out.{ending}"), many_rows())
    assert str(raised.value).startswith(f"out.{ending}: cannot write: no space left on device")
    assert [path for path in Path().rglob("*") if path.name != ".temporary"] == []


WITH_SMALL_FILES = """
import resource, sys
from pathlib import Path
import polars as pl
from srp_tui.core.errors import SrpError
from srp_tui.fleet.output.writing import Output, write_file
resource.setrlimit(resource.RLIMIT_FSIZE, (30_000, 30_000))
try:
    write_file(Path(sys.argv[1]), Output([pl.select(pl.int_range(20_000).hash().cast(pl.String))], 1))
except SrpError as error:
    print(error)
"""


@pytest.mark.skipif(sys.platform == "win32", reason="needs a limit on the size of files")
def test_a_full_temporary_folder_is_named():
    command = [sys.executable, "-B", "-c", WITH_SMALL_FILES, "out.parquet"]
    done = subprocess.run(command, capture_output=True, text=True, check=True)
    assert done.stdout.startswith(f"out.parquet: the temporary folder {tempfile.gettempdir()}: cannot write")
    assert "TMPDIR" in done.stdout
    assert not done.stderr
    assert [path for path in Path().rglob("*") if path.name != ".temporary"] == []


def test_a_workbook_holds_every_kind_of_cell_as_xlsxwriter_would(monkeypatch):
    texts = [
        *AWKWARD,
        "{=1+1}",
        " a",
        "b\n",
        "c\r\nd",
        "\x00\x08\x0b\ufffe",
        "_x0041_",
        "a_x005F_x",
        "]]>&amp;",
        None,
    ]
    size = len(texts)
    frame = pl.DataFrame(
        {
            "text": texts,
            "number": [1e-7, -2.5, 1e21, None, *range(size - 4)],
            "flag": [True, False, *[None] * (size - 2)],
            "day": [date(1910, 1, 1), None, *[date(2024, 2, 29)] * (size - 2)],
        },
        strict=False,
    )
    monkeypatch.setattr("srp_tui.fleet.output.xlsx._CELLS_AT_ONCE", 20)
    shares = []
    write_file(Path("ours.xlsx"), Output([frame]), shares.append)
    with xlsxwriter.Workbook(
        "theirs.xlsx", {"constant_memory": True, "default_date_format": "yyyy-mm-dd"}
    ) as book:
        sheet = book.add_worksheet()
        for row, (text, *others) in enumerate([frame.columns, *frame.rows()]):
            if text is not None:
                sheet.write_string(row, 0, text)
            sheet.write_row(row, 1, others)
    ours, theirs = (
        openpyxl.load_workbook(name, read_only=True).active for name in ("ours.xlsx", "theirs.xlsx")
    )
    assert list(ours.values) == list(theirs.values)
    assert (ours.max_row, ours.max_column) == (size + 1, 4)
    assert [ours["B2"].number_format, ours["D2"].number_format] == ["0.0000", "yyyy-mm-dd"]
    assert shares == [start / size for start in range(0, size, 5)]
