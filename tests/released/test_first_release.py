"""A program written against the first release, 47dc491. It passes there, and must in every later release.

It uses nothing but what that release's docs/commands.md made public. Later releases may add columns
and keys, so it asks only that the first ones keep their names, order and meaning.
"""

import csv
import io
import json
from datetime import date
from fractions import Fraction
from pathlib import Path

import polars as pl
import pytest

import srp_tui
from tests.support import oracle

FOLDER = Path(__file__).with_name("format-1")
PAPER = FOLDER / "paper.toml"
LISTS = FOLDER / "lists.toml"
LEVELS = Path(__file__).parents[2] / "demo" / "paper-performances.csv"
SHIPS = LEVELS.with_name("paper-ships.csv")

INPUT = ["ship", "ACCI", "AGES", "DEFC", "DETN", "COPF", "FLPF", "FLIA", "ROPF", "RORE"]
RESULTS = ["value", "category", "srp_points", "srp", "differs"]
SHOWN = ["quantity", "criterion", "level", "number"]
GRID = ["z", "lambda_23", "C1", "C2", "C3", "differs"]

PORTUGUESE = """Nome;Type;Idade;Company;Flag;RO
a6;Bulk carrier;22,0;ISM 1;Malta;Registo
bad;Bulk carrier;old;ISM 1;Malta;Registo
"""
PORTUGUESE_LISTS = """format = 1
flags.Malta = { performance = "white", imo_audit = true }
organisations.Registo = { performance = "high", recognised = true }
companies."ISM 1" = "low"
"""
# Read with the month first, this would fall after the day asked for, and leave the ship uninspected.
INSPECTIONS = "ship,date,deficiencies,detained\na6,12/06/2026,7,no\n"


def starts_with(columns, first):
    return columns[: len(first)] == first


@pytest.fixture
def rows(run):
    def rows(*arguments):
        done = run(*arguments, "--format", "csv")
        assert done.status == 0, done.err
        return list(csv.DictReader(io.StringIO(done.out)))

    return rows


@pytest.fixture
def document(run):
    return lambda *arguments: json.loads(run(*arguments, "--format", "json").out)


@pytest.fixture
def _portuguese_files():
    Path("navios.csv").write_text(PORTUGUESE, "cp1252")
    Path("listas.toml").write_text(PORTUGUESE_LISTS, "utf-8")
    Path("inspections.csv").write_text(INSPECTIONS, "utf-8")


def test_sessions_and_models():
    session = srp_tui.load_session(PAPER)
    model = srp_tui.build_model(session)
    assert isinstance(session, srp_tui.Session)
    assert all(
        isinstance(each, str) for each in (session.title, session.analyst, session.expert, session.date)
    )
    assert isinstance(model, srp_tui.Model)
    assert (model.z, model.lambda_23, model.lambda_12) == (Fraction(17, 4), 40, None)
    assert model.weights["AGES"] == Fraction(170, 683)

    other = srp_tui.build_model(session, z=3, lambda_23=35.5, lambda_12=70)
    assert (other.z, other.lambda_23, other.lambda_12) == (3, Fraction(71, 2), 70)


def test_classifying_a_frame():
    model = srp_tui.build_model(srp_tui.load_session(PAPER))
    results = srp_tui.classify(model, pl.read_csv(LEVELS))
    assert starts_with(results.columns, INPUT + RESULTS)
    assert results["value"].to_list() == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert results.filter(category="C3")["ship", "srp_points", "srp", "differs"].rows() == [
        ("a6", 5, "HRS", False)
    ]

    detailed = srp_tui.classify(model, SHIPS, lists=LISTS, details=True)
    assert detailed["DEFC"][5] == "medium"
    parts = detailed.select(pl.sum_horizontal(pl.col("^contribution_.*$"))).to_series()
    assert parts.to_list() == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)


@pytest.mark.usefixtures("_portuguese_files")
def test_every_argument_of_classify():
    model = srp_tui.build_model(srp_tui.load_session(PAPER))
    with pytest.warns(srp_tui.SrpWarning):
        results = srp_tui.classify(
            model=model,
            fleet="navios.csv",
            details=False,
            lists="listas.toml",
            inspections="inspections.csv",
            as_of=date(2026, 7, 1),
            sheet=None,
            columns={"ship": "Nome", "AGES": "Idade"},
            skip_bad_rows=True,
            dates="day-first",
            decimal="comma",
            encoding="cp1252",
        )
    assert results["value"].to_list() == pytest.approx([38.73], abs=0.005)


@pytest.mark.usefixtures("_portuguese_files")
def test_every_option_of_a_fleet(rows):
    options = """
        --lists listas.toml --inspections inspections.csv --as-of 2026-07-01 --column ship=Nome
        --column AGES=Idade --skip-bad-rows --dates day-first --decimal comma --encoding cp1252
    """
    (ship,) = rows("classify", PAPER, "navios.csv", *options.split())
    assert float(ship["value"]) == pytest.approx(38.73, abs=0.005)


def test_a_sheet_by_name(rows):
    pl.read_csv(LEVELS).write_excel("ships.xlsx", worksheet="Frota")
    found = rows("classify", PAPER, "ships.xlsx", "--sheet", "Frota")
    assert [ship["category"] for ship in found] == oracle.CATEGORIES


@pytest.mark.parametrize(
    ("arguments", "columns"),
    [
        (["classify", PAPER, LEVELS], INPUT + RESULTS),
        (["robustness", PAPER, LEVELS], GRID),
        (["robustness", PAPER, LEVELS, "--ship", "a6"], [*GRID, "category"]),
        (
            ["simulate", PAPER, LEVELS, "--draws", 50, "--seed", 1, "--card-noise", 1],
            [*INPUT, "p_C1", "p_C2", "p_C3"],
        ),
        (["compare", PAPER, "copy.toml"], ["session", *SHOWN]),
        (
            ["compare", PAPER, "copy.toml", "--ships", LEVELS],
            [*INPUT, "value_1", "category_1", "value_2", "category_2", "disagree"],
        ),
        (["show", PAPER], SHOWN),
        (["check", PAPER], ["step", "table", "status", "problem"]),
        (["explain", PAPER, LEVELS, "a6"], ["criterion", "level", "contribution", "srp_points"]),
        (["departures", PAPER], ["category", "srp", "ships", "differs"]),
    ],
)
def test_columns(run, arguments, columns):
    Path("copy.toml").write_bytes(PAPER.read_bytes())
    header = run(*arguments, "--format", "csv").out.splitlines()[0]
    assert starts_with(header.split(","), columns)


@pytest.mark.parametrize(
    ("arguments", "keys"),
    [
        (["show", PAPER], "values weights z lambda_23 lambda_12 central"),
        (["check", PAPER], "consistent complete problems conflicts"),
        (
            ["explain", PAPER, LEVELS, "#6"],
            "ship value category decided_by srp_points srp differs criteria break_evens level_changes",
        ),
        (["departures", PAPER], "possible_ships differing counts patterns"),
    ],
)
def test_json_keys(document, arguments, keys):
    assert set(keys.split()) <= set(document(*arguments))


def test_the_meaning_of_json(document):
    shown = document("show", PAPER)
    assert (shown["values"]["DEFC"]["medium"], shown["z"], shown["lambda_12"]) == (37.5, 4.25, None)
    explained = document("explain", PAPER, LEVELS, "a6")
    assert (explained["category"], explained["decided_by"]) == ("C3", "at or below lambda_23")
    assert [each["category"] for each in explained["break_evens"]["z"]] == ["C2", "C3"]
    assert document("departures", PAPER)["possible_ships"] == 62_496


def test_overrides_and_differences(rows):
    hybrid = rows("classify", PAPER, LEVELS, "--lambda-12", 70, "--differences")
    assert [(ship["ship"], ship["differs"]) for ship in hybrid] == [("a3", "true"), ("a5", "true")]
    lenient = rows("classify", PAPER, LEVELS, "--z", 3.25, "--lambda-23", 35, "--details", "--rows", 3)
    assert lenient[5]["category"] == "C2"
    assert float(lenient[5]["value"]) == pytest.approx(
        float(oracle.value(oracle.A6, Fraction(13, 4))), abs=1e-6
    )


@pytest.mark.parametrize(
    ("name", "read"),
    [
        ("r.csv", pl.read_csv),
        ("r.xlsx", pl.read_excel),
        ("r.parquet", pl.read_parquet),
        ("r.json", pl.read_json),
    ],
)
def test_files_written(run, name, read):
    assert run("classify", PAPER, LEVELS, "-o", name).status == 0
    assert starts_with(read(name).columns, INPUT + RESULTS)
    assert read(name)["category"].to_list() == oracle.CATEGORIES


def test_report_and_lists(run):
    assert run("report", PAPER, LEVELS, "-o", "report.html").status == 0
    assert "a6" in Path("report.html").read_text("utf-8")
    assert run("lists", SHIPS, "-o", "lists.toml").status == 0
    assert '"ISM 12"' in Path("lists.toml").read_text("utf-8")


def test_exit_statuses_and_errors(run):
    assert run("check", FOLDER / "unfinished.toml").status == 1
    assert run("classify", PAPER, "absent.csv").status == 1
    assert run("classify", PAPER).status == 2
    with pytest.raises(srp_tui.SrpError, match=r"absent\.toml"):
        srp_tui.load_session("absent.toml")


@pytest.mark.parametrize(
    "arguments",
    [
        ["workshop", "new.toml", "--ships", LEVELS, "--criteria-from", PAPER],
        ["new.toml", "--copy-of", PAPER],
        ["demo"],
    ],
)
def test_the_app_takes_its_options_and_then_wants_a_terminal(run, arguments):
    assert "needs a terminal" in run(*arguments).err


def test_version_and_completion(run):
    assert run("--version").out.startswith("srp-tui ")
    assert "_SRP_TUI_COMPLETE" in run("--show-completion", "bash").out
