"""`srp-tui outrank`, and the second opinion in `show` and `check`."""

import html
import json
from pathlib import Path

import pytest

import srp_tui
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, rows_of, text_file, without_columns
from tests.support.outranking import OUTRANKING

CREDIBILITIES = [0.9073, 0.9658, 1, 1, 1, 0, 1, 1, 0.7511, 1]


def changed(old, new):
    text = OUTRANKING.read_text("utf-8")
    assert old in text
    return text_file("s.toml", text.replace(old, new))


def words(done):
    return " ".join(done.out.replace("─", " ").split())


def test_the_example_gives_its_figures_after_the_columns_of_classify(run):
    done = run("outrank", OUTRANKING, LEVELS_CSV, "--format", "csv")
    rows = rows_of(done.out)
    assert [round(float(row["credibility_23"]), 4) for row in rows] == CREDIBILITIES
    assert [row["outranking"] for row in rows] == oracle.CATEGORIES
    assert [row["outranking_optimistic"] for row in rows] == [
        c.replace("C3", "C2") for c in oracle.CATEGORIES
    ]
    assert [row["ship"] for row in rows if row["veto_23"] == "COPF"] == ["a6"]
    assert "swings" in done.err
    classified = run("classify", OUTRANKING, LEVELS_CSV, "--format", "csv").out
    assert classified == run("classify", PAPER, LEVELS_CSV, "--format", "csv").out
    lines = zip(done.out.splitlines(), classified.splitlines(), strict=True)
    assert all(ours.startswith(theirs) for ours, theirs in lines)
    assert list(rows[0])[-4:] == ["outranking", "outranking_optimistic", "credibility_23", "veto_23"]


def test_the_published_case(run):
    """Mousseau, Słowiński and Zielniewicz (1999)."""
    codes = [f"g{number}" for number in range(1, 6)]

    def table(entries):
        return "{ " + ", ".join(f"{code} = {each}" for code, each in zip(codes, entries, strict=True)) + " }"

    session = text_file(
        "s.toml",
        "format = 2",
        f"scales = {table(['{ order = [0, 100] }'] * 5)}",
        f"weights = {{ order = [{codes}] }}",
        "categories = { lambda_23 = 50 }",
        *(f'[[criteria]]\ncode = "{code}"\nkind = "continuous"\nlevels = [0, 100]' for code in codes),
        "[outranking]\nmajority = 0.75",
        f"boundary_23 = {table([50, 48, 55, 55, 60])}",
        f"boundary_12 = {table([70, 75, 80, 75, 85])}",
        f"thresholds = {table(['{ q = 5, p = 10, v = 30 }'] * 5)}",
        f"weights = {{ order = [{codes}], z = 1 }}",
    )
    fleet = text_file("f.csv", ",".join(codes), "75,67,85,82,90", "28,35,70,90,95", "45,60,55,68,60")
    rows = json.loads(run("outrank", session, fleet, "--format", "json").out)
    assert [(row["credibility_23"], round(row["credibility_12"], 4)) for row in rows] == [
        (1, 0.88),
        (0.6, 0),
        (1, 0.0023),
    ]
    assert [row["outranking"] + row["outranking_optimistic"] for row in rows] == ["C1C1", "C3C1", "C2C2"]
    assert "SRP" not in run("outrank", session, fleet).out
    assert "the boundary ship, but" in words(run("outrank", session, fleet, "--ship", "#3"))


def test_the_table_sets_the_three_against_each_other(run):
    shown = words(run("outrank", changed("0.75", "0.8"), LEVELS_CSV, "--rows", "1"))
    assert "part on 1 of 10 ships (10%). The outranking finds 1 riskier, and 0 safer." in shown
    assert "model 2 7 1 outranking 2 6 2 SRP 2 7 1" in shown
    assert "standard ≠ high standard 1" in shown
    assert "Company performance vetoes 1 ship" in shown
    assert "The model took 32 questions and the outranking 42" in shown
    assert "a9 62.53 standard ≠ high standard 0.7511 standard The first 1 of 10" in shown


@pytest.mark.parametrize(
    ("old", "new", "ship", "reason"),
    [
        ("", "", "a6", "nothing can make up for: low or very low company"),
        ("", "", "a4", "Outranking: low risk; every low-risk rule holds"),
        ("0.75", "0.8", "a9", "75.11% of the say, and needs 80%; it falls short on: Age of ship 28 years"),
        ("p = 20", "p = 20, v = 24", "a9", "too near a veto on: Age of ship 28 years"),
        ("AGES = 15", "AGES = 0", "a3", "Model: standard risk; at 74.09"),
    ],
)
def test_a_ship_says_why(run, old, new, ship, reason):
    assert reason in words(run("outrank", changed(old, new), LEVELS_CSV, "--ship", ship))


def test_one_ship_as_a_row(run):
    (row,) = json.loads(run("outrank", OUTRANKING, LEVELS_CSV, "--ship", "a9", "--format", "json").out)
    assert (row["ship"], round(row["credibility_23"], 4)) == ("a9", 0.7511)


def test_missing_facts(run):
    fleet = without_columns(LEVELS_CSV, "COPF")
    assumed = rows_of(run("outrank", OUTRANKING, fleet, "--assume", "COPF=low", "--format", "csv").out)
    assert {(row["outranking"], row["veto_23"], row["assumed"]) for row in assumed} == {
        ("C3", "COPF", "COPF")
    }
    assert "leave it open for all 10 ships" in words(run("outrank", OUTRANKING, fleet, "--allow-unknown"))
    shown = words(run("outrank", OUTRANKING, fleet, "--allow-unknown", "--ship", "a8"))
    assert "Model: standard risk. • Outranking: standard to high risk." in shown


@pytest.mark.parametrize("name", ["out.xlsx", "out.parquet"])
def test_files_are_written(run, name):
    assert run("outrank", OUTRANKING, LEVELS_CSV, "-o", name).status == 0
    assert Path(name).stat().st_size


def test_unfinished_answers_stop_only_the_second_opinion(run):
    assert "no second opinion yet" in run("outrank", PAPER, LEVELS_CSV).err
    session = changed("majority = 0.75", "")
    done = run("outrank", session, LEVELS_CSV)
    assert (done.status, done.out) == (1, "")
    assert "s.toml: outranking.majority: The majority has not been chosen." in done.err
    assert run("classify", session, LEVELS_CSV).status == 0
    assert "! The majority has not been chosen." in run("show", session).out
    assert "○ Second opinion: The majority" in run("check", session).out
    assert not json.loads(run("check", session, "--format", "json").out)["complete"]


def test_show_and_check_know_a_finished_one(run):
    assert "Age of ship 15 years 0.2489 5 20 none" in words(run("show", OUTRANKING))
    document = json.loads(run("show", OUTRANKING, "--format", "json").out)
    assert document["outranking"]["thresholds"]["COPF"] == {"q": 0, "p": 0, "v": 35}
    assert "boundary_23,COPF,medium,37.5" in run("show", OUTRANKING, "--format", "csv").out
    done = run("check", OUTRANKING)
    assert (done.status, "✓ Second opinion" in done.out) == (0, True)


@pytest.mark.slow
def test_the_report_has_the_answers_to_sign_and_the_second_opinion(run):
    def report(session):
        assert run("report", session, LEVELS_CSV, "-o", "r.html").status == 0
        return html.unescape(Path("r.html").read_text("utf-8"))

    page = report(changed("0.75", "0.8"))
    for sentence in (
        "The riskiest ship that is still standard risk has “tanker, bulk or passenger”, “Age of ship 15",
        "“15 years” does not matter up to 5 points in 100, and counts in full only from 20 points in 100.",
        "On Company performance, nothing can make up for falling 35 points in 100 or more short",
        "criteria that have 80% of the say",
        "Model and outranking part on 1 of 10 ships",
    ):
        assert sentence in page
    assert "A second opinion was begun, and not finished." in report(changed("majority = 0.75", ""))
    assert "econd opinion" not in report(PAPER)


def test_the_python_function():
    with pytest.warns(srp_tui.SrpWarning, match="swings"):
        frame = srp_tui.outrank(srp_tui.load_session(OUTRANKING), LEVELS_CSV)
    assert frame["credibility_23"].round(4).to_list() == CREDIBILITIES
    with pytest.raises(srp_tui.SrpError, match="Give a Session"):
        srp_tui.outrank(srp_tui.build_model(srp_tui.load_session(OUTRANKING)), LEVELS_CSV)
