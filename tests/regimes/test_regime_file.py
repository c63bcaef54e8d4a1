"""Other regimes, and an SRP that depends on the fleet and the regime alone."""

import json
import re
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.criteria import Kind
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.paper import PAPER_CRITERIA, PAPER_LOW_RISK
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support.builders import (
    CASES,
    LEVELS_CSV,
    LISTS,
    PAPER,
    ROOT,
    SHIPS_CSV,
    fleet_file,
    regime_file,
    rows_of,
    saved,
    text_file,
    with_own_criterion,
)

CARBON = """
[criteria.CII]
name = "Carbon rating"
levels = ["E", "D", "C", "B", "A"]
points = { E = 2, D = 1 }
"""
PAPERS_POINTS = ["1", "1", "0", "2", "0", "5", "2", "3", "1", "2"]


@pytest.fixture
def synthetic():
    """High risk from 4 points, container ships a risk type, a carbon rating, and two steps of age."""
    return regime_file(
        ('name = "Paris MoU"', 'name = "Synthetic MoU"'),
        ("high_risk_points = 5", "high_risk_points = 4"),
        ('"oil tanker",', '"oil tanker", "container ship",'),
        ("{ above = 12, points = 1 }", "{ above = 12, points = 1 }, { above = 20.5, points = 3 }"),
        ("[low_risk]", '[low_risk]\nCII = ["A", "B"]'),
        more=CARBON,
    )


def rated(*ratings):
    return fleet_file(
        Path("f.csv"),
        [row | {"CII": each} for row, each in zip(rows_of(SHIPS_CSV.read_text()), ratings, strict=True)],
    )


def test_the_written_regime_is_the_bundled_one(run, replay):
    assert run("regime", "-o", "r.toml").status == 0
    assert run("regime").out == Path("r.toml").read_text("utf-8")
    assert replay(LEVELS_CSV, "--regime", "r.toml").column("srp_points") == PAPERS_POINTS
    text_file("r.toml", "mine")
    assert (run("regime", "-o", "r.toml").status, Path("r.toml").read_text()) == (1, "mine\n")


def test_the_paper_took_its_criteria_and_rules_from_the_regime():
    regime = load_regime()
    assert regime.beside(PAPER_CRITERIA) == regime
    assert [(each.code, each.name) for each in regime.criteria] == [
        (each.code, each.name) for each in PAPER_CRITERIA
    ]
    assert regime.low_risk == PAPER_LOW_RISK


def test_a_synthetic_regime(replay, synthetic):
    """By hand: containers a2, a3 and a5 gain 2; a6 and a9 are over 20.5 and gain 2; D gives 1 and E 2."""
    done = replay(rated(*"ADEAAAAEDC"), "--lists", LISTS, "--regime", synthetic)
    assert done.column("srp_points") == ["1", "4", "4", "2", "2", "7", "2", "5", "4", "2"]
    assert done.column("srp") == ["SRS", "HRS", "HRS", "LRS", "SRS", "HRS", "SRS", "HRS", "HRS", "SRS"]
    assert done.column("ACCI")[:3] == ["low", "high", "high"]


def test_a_regimes_own_criterion_may_be_missing_unknown_or_assumed(replay, synthetic):
    options = (SHIPS_CSV, "--lists", LISTS, "--regime", synthetic)
    without = replay(*options)
    assert ("srp" in without.rows[0], "do not give Carbon rating (CII)" in without.err) == (False, True)
    a4 = replay(*options, "--allow-unknown").rows[3]
    assert [a4[key] for key in ("category", "srp_best", "srp_worst", "differs", "unknown")] == [
        "C1",
        "LRS",
        "HRS",
        "",
        "CII",
    ]
    assert replay(*options, "--assume", "CII=E").rows[3]["srp_points"] == "4"


def test_an_analysis_keeps_the_ships_of_which_only_the_srp_is_unknown(run, synthetic):
    done = run("robustness", PAPER, LEVELS_CSV, "--regime", synthetic, "--allow-unknown", "--format", "csv")
    first = rows_of(done.out)[0]
    assert (int(first["C1"]) + int(first["C2"]) + int(first["C3"]), "differs" in first) == (10, False)
    assert "The SRP is left out" in done.err


def test_every_command_follows_the_regime(run, synthetic):
    fleet = (rated(*"E" * 10), "--lists", LISTS, "--regime", synthetic)
    found = json.loads(run("explain", PAPER, *fleet, "a4", "--format", "json").out)
    assert (found["srp_points"], found["srp"], found["criteria"][-1]["criterion"]) == (4, "HRS", "CII")
    assert "4 points, and 4 make a ship high risk" in run("explain", PAPER, *fleet, "a4").out
    assert "other than the SRP's high risk." in run("robustness", PAPER, *fleet, "--ship", "a4").out
    possible = json.loads(run("departures", PAPER, "--regime", synthetic, "--format", "json").out)
    # Only ships with an A or a B can be low risk: both types up to 20 years, and others up to 30.
    assert possible["possible_ships"] == 5 * 62_496
    assert sum(row["ships"] for row in possible["counts"] if row["srp"] == "LRS") == 2 * (21 + 31)
    run("report", PAPER, *fleet, "-o", "r.html")
    assert all(words in Path("r.html").read_text("utf-8") for words in ("Synthetic MoU", "regime.toml"))


def test_the_window_and_the_count_of_deficiencies(replay):
    regime = regime_file(("history_months = 36", "history_months = 18"), ("at_most = 5", "at_most = 9"))
    text_file("i.csv", "imo,date,deficiencies,detained", "1000019,2025-01-01,9,no", "1000021,2024-12-31,0,no")
    done = replay(
        CASES / "fleet.csv", "--lists", CASES / "lists.toml", "--inspections", "i.csv", "--regime", regime
    )
    assert done.column("DEFC") == ["low", "high"]


def test_a_regime_with_other_codes_reads_the_same_facts(replay):
    text = regime_file().read_text("utf-8")
    text_file(
        "regime.toml",
        re.sub(r"(?m)(^|criteria\.)(ACCI|AGES|D[A-Z]{3}|[A-Z]{2}PF|FLIA|RORE)\b", r"\1X\2", text),
    )
    facts = SHIPS_CSV.read_text().replace("Deficiencies,Detentions", "Deficiency count,Detention count")
    ships = [row | own for row, own in zip(rows_of(facts), rows_of(LEVELS_CSV.read_text()), strict=True)]
    done = replay(fleet_file(Path("f.csv"), ships), "--lists", LISTS, "--regime", "regime.toml")
    assert (done.column("srp_points"), done.column("category")) == (PAPERS_POINTS, oracle.CATEGORIES)


def recoded(session, old, new):
    return edits.update_criterion(session, old, evolve(session.criterion(old), code=new))


def replaced(session, code, *arguments):
    return with_own_criterion(edits.remove_criterion(session, code), code, *arguments)


@pytest.mark.parametrize(
    ("change", "own_column"),
    [
        (lambda session: edits.remove_criterion(session, "ROPF"), {}),
        (lambda session: edits.rename_level(session, "COPF", "low", "poor"), {"COPF": "poor"}),
        (lambda session: replaced(session, "FLPF", ("bad", "good")), {"FLPF": "good"}),
        (
            lambda session: replaced(session, "DETN", (Fraction(3), Fraction(0)), Kind.CONTINUOUS),
            {"DETN": "0"},
        ),
        (lambda session: recoded(session, "AGES", "Age"), {}),
        (lambda session: with_own_criterion(session, "Class", ("B", "A")), {"Class": "A"}),
    ],
)
def test_no_change_to_the_model_loses_the_srp(replay, paper, change, own_column):
    session = saved(change(paper), Path("s.toml"))
    path = fleet_file(Path("f.csv"), [row | own_column for row in rows_of(SHIPS_CSV.read_text())])
    done = replay(path, "--lists", LISTS, session=session)
    assert (done.status, done.column("srp_points")) == (0, PAPERS_POINTS)


def test_levels_of_the_sessions_own_are_never_scored_as_the_regimes(replay, paper):
    session = saved(edits.rename_level(paper, "COPF", "low", "poor"), Path("s.toml"))
    done = replay(fleet_file(Path("f.csv"), [oracle.BEST | {"COPF": "poor"}]), session=session)
    assert ("srp" in done.rows[0], "Company performance (COPF)" in done.err) == (False, True)


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("high_risk_points = 5", "high_risk_point = 5", 'Did you mean "high_risk_points"'),
        ("high_risk_points = 5", "high_risk_points = 0", "high_risk_points: Found 0"),
        ("points = { high = 2 }", "points = { hihg = 2 }", r'criteria.ACCI.points.hihg.*Did you mean "high"'),
        ("points = { high = 2 }", "points = { high = 1.5 }", "whole number"),
        ('"bulk carrier"', '"bulk carier"', r'risk_types\[6\].*Did you mean "bulk carrier"'),
        ('DETN = ["no"]', 'DETN = ["none"]', "low_risk.DETN"),
        ('DETN = ["no"]', "AGES = { at_most = 15 }", "low_risk.AGES: .*named levels only"),
        ('fact = "flag audit"', 'fact = "RO recognition"', "FLIA has this fact too"),
        (', { level = "medium" }]', "]", "Some counts have no level"),
        ("at_most = 1,", "at_most = 0,", r"counts\[2\].at_most"),
        ('gives.grey = "medium"', "", "gives.grey: This key is missing"),
        ("HRS = [5, 6]", "HRS = [6, 5]", "runs backwards"),
        ('"Togo"', '"Malta"', "on the list twice"),
        ('"Togo"', '"Tgoo"', "is no country"),
        ("format = 1", "format = 2", "Upgrade"),
    ],
)
def test_a_bad_regime_gets_file_place_and_cause(replay, old, new, message):
    done = replay(LEVELS_CSV, "--regime", regime_file((old, new)))
    assert done.status == 1
    assert re.search(f"regime.toml: .*{message}", done.err)


def test_no_reader_or_scorer_names_the_regime_or_its_codes():
    names = re.compile("|".join(["Paris", *(rf"\b{code}\b" for code in oracle.BEST)]))
    sources = [path for folder in ("fleet", "regimes") for path in (ROOT / "srp_tui" / folder).rglob("*.py")]
    assert sources
    assert [path.name for path in sources if names.search(path.read_text("utf-8"))] == []
