"""Bad rows, and what is written."""

import json
from datetime import datetime
from pathlib import Path

import openpyxl
import polars as pl
import pytest

from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, fleet_file, rows_of

HEADER = "ship,ACCI,AGES,DEFC,DETN,COPF,FLPF,FLIA,ROPF,RORE"
GOOD = "low,3,low,no,high,high,yes,high,yes"
SPOILT = f"""Title

{HEADER}
"two
lines",{GOOD}

b,lwo,-3,low,no,high,high,yes,high,yes
c,{GOOD}
d,lwo,3,low,no,high,high,yes,high,yes
e,x,{GOOD}
"""
RISKY = ["=1+1", "+A1", "-A1", "@SUM(1)", "\t=1", "{=1+1}"]


@pytest.mark.sampled
@pytest.mark.parametrize("block", [60, 90, 1 << 20])
def test_bad_rows_are_grouped_with_the_files_own_lines(run, block, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", block)
    Path("f.csv").write_text(SPOILT)
    done = run("classify", PAPER, "f.csv", "--format", "csv")
    assert (done.status, done.out) == (1, "")
    for words in (
        "3 rows cannot be used",
        '"ACCI": not a level of ACCI (2 rows)',
        'lines 7, 9: "lwo": low?',
        'line 7: "-3"',
        "line 10",
        "more cells",
    ):
        assert words in done.err


def test_line_numbers_hold_after_breaks_in_cells_and_empty_lines(run):
    Path("f.csv").write_text(SPOILT[: SPOILT.index("e,x")])
    assert 'lines 7, 9: "lwo"' in run("classify", PAPER, "f.csv").err


def test_skipped_rows_are_written_beside_the_output(run):
    Path("f.csv").write_text(SPOILT)
    assert run("classify", PAPER, "f.csv", "--skip-bad-rows", "-o", "out.json").status == 0
    assert [row["ship"] for row in json.loads(Path("out.json").read_text())] == ["two\nlines", "c"]
    rejected = rows_of(Path("out.rejected.csv").read_text())
    assert [(row["ship"], row["line"]) for row in rejected] == [("b", "7"), ("d", "9"), ("e", "10")]
    assert rejected[0]["reason"] == 'ACCI: "lwo": not a level of ACCI; AGES: "-3": the age is negative'


def test_a_failed_run_leaves_an_earlier_output_alone(run):
    Path("f.csv").write_text(SPOILT)
    Path("out.csv").write_text("earlier")
    assert run("classify", PAPER, "f.csv", "-o", "out.csv").status == 1
    assert (Path("out.csv").read_text(), list(Path().glob(".*.tmp"))) == ("earlier", [])


def test_an_input_is_never_replaced(run):
    Path("f.csv").write_text(LEVELS_CSV.read_text())
    Path("link.csv").symlink_to("f.csv")
    assert [run("classify", PAPER, "f.csv", "-o", name).status for name in ("./f.csv", "link.csv")] == [1, 1]
    assert Path("f.csv").read_text() == LEVELS_CSV.read_text()


@pytest.mark.sampled
@pytest.mark.parametrize("ending", ["csv", "xlsx", "parquet", "json"])
def test_each_format_holds_the_result_and_can_be_read_again(run, ending):
    assert run("classify", PAPER, LEVELS_CSV, "-o", f"out.{ending}").status == 0
    rows = rows_of(run("classify", PAPER, f"out.{ending}", "--format", "csv").out)
    ours = ["value", "category", "srp_points", "srp", "differs"]
    assert list(rows[0]) == [*HEADER.split(","), *(f"input_{name}" for name in ours), *ours]
    assert [float(row["input_value"]) for row in rows] == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert [row["input_category"] for row in rows] == [row["category"] for row in rows] == oracle.CATEGORIES


def test_identifiers_and_repeated_ships_pass_through(run):
    fleet_file(Path("f.csv"), [{**oracle.BEST, "ship": "007", "^a.*$": "1.50", "*": "NA"}] * 2)
    run("classify", PAPER, "f.csv", "-o", "out.parquet")
    assert [(row["ship"], row["^a.*$"], row["*"]) for row in pl.read_parquet("out.parquet").to_dicts()] == [
        ("007", "1.50", "NA")
    ] * 2


def test_formulas_stay_text_in_csv_and_negative_numbers_stay_numbers(run):
    fleet_file(Path("f.csv"), [{**oracle.BEST, "ship": name, "=trim": "-1.5"} for name in RISKY[:-1]])
    rows = rows_of(run("classify", PAPER, "f.csv", "--format", "csv").out)
    assert [(row["ship"], row["'=trim"]) for row in rows] == [(f"'{name}", "-1.5") for name in RISKY[:-1]]


def test_the_workbook(run):
    ships = [
        {**oracle.BEST, "ship": name, "trim": "-1.5", "company": "0012", "seen": "2013-03-15"}
        for name in RISKY
    ]
    fleet_file(Path("f.csv"), ships)
    run("classify", PAPER, "f.csv", "-o", "out.xlsx")
    results, about = openpyxl.load_workbook("out.xlsx")
    assert [(cell.value, cell.data_type) for cell in results["A"][1:]] == [(name, "s") for name in RISKY]
    assert [cell.value for cell in results[2][10:14]] == [-1.5, "0012", datetime(2013, 3, 15), 100]
    assert (results.freeze_panes, results.auto_filter.ref) == ("A2", "A1:R7")
    assert [rule.formula for marked in results.conditional_formatting for rule in marked.rules] == [["$R2"]]
    facts = {row[0]: row[1] for row in about.iter_rows(values_only=True)}
    assert (facts["z"], facts["Fleet"], facts["Session"]) == (4.25, "f.csv", "paper.toml")


def test_more_rows_than_a_sheet_holds_is_an_error(run, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.output.xlsx.SHEET_ROWS", 10)
    assert "a sheet holds 9 rows" in run("classify", PAPER, LEVELS_CSV, "-o", "out.xlsx").err
    assert not Path("out.xlsx").exists()


@pytest.mark.parametrize(
    ("form", "expected"), [("json", "[\n]\n"), ("csv", f"{HEADER},value,category,srp_points,srp,differs\n")]
)
def test_no_differences_is_an_empty_result(run, form, expected):
    assert run("classify", PAPER, LEVELS_CSV, "--differences", "--format", form).out == expected


@pytest.mark.sampled
@pytest.mark.parametrize("ending", ["\n", "\r\n"])
@pytest.mark.parametrize(
    "notes", [["x", " São ", "#"], ["x", "", "y"], ["x", "=1", "-2"], ["\ufeffx", "y", "z"]]
)
def test_copied_lines_equal_rewritten_cells(run, notes, ending):
    """Quotation marks in the second file rule out copying its lines."""
    for name, quote in (("plain.csv", ""), ("quoted.csv", '"')):
        rows = [f"{quote}{note}s{quote},{GOOD}" + f",{note}" * bool(note) for note in notes]
        Path(name).write_bytes(ending.join([f"{HEADER},note", *rows]).encode())
    plain, quoted = (
        run("classify", PAPER, name, "--format", "csv").out for name in ("plain.csv", "quoted.csv")
    )
    assert plain == quoted
    assert [row["category"] for row in rows_of(plain)] == ["C1"] * 3
