"""The back-test in the app."""

import shutil
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage.starting import finished_demo
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import RULES, fleet_file, saved, text_file


def with_six_ships(paper):
    cases = zip([24, 18, 11, 11, 5, 1], ["yes", "no", "yes", "no", "no", "no"], strict=True)
    fleet_file(Path("f.csv"), [oracle.BEST | {"AGES": age, "held": outcome} for age, outcome in cases])
    return Analyst(saved(evolve(paper, fleet=FleetSource("f.csv")), Path("s.toml")))


@pytest.mark.slow
def test_the_demo_is_marked_and_shows_verdict_and_curves_at_once():
    start = finished_demo()
    analyst = Analyst(saved(start.fresh, start.path)).press("a b")
    assert "! SYNTHETIC" in analyst.words
    assert "made-up inspections" in analyst.words
    assert all(each in analyst.words for each in ("Age alone does as well", "● model", "○ SRP"))
    assert "picked by the old regime" in analyst.press("end").words


@pytest.mark.slow
def test_the_exported_report_holds_it():
    start = finished_demo()
    analyst = Analyst(saved(start.fresh, start.path)).press("e r enter")
    assert "Wrote" in analyst.words
    assert "made-up inspections" in start.path.with_name("demo-report.html").read_text("utf-8")


@pytest.mark.slow
def test_without_a_fleet_it_says_what_to_press(finished):
    assert "Press f to choose one" in finished.press("a b").words
    assert "Choose a fleet file" in finished.press("f").words


@pytest.mark.slow
def test_the_keys_that_it_names_bring_the_inspections(paper):
    text_file("i.csv", "ship,date,deficiencies,detained", "s1,2023-01-01,9,yes", "s2,2024-01-01,0,no")
    analyst = with_six_ships(paper).press("a b")
    assert "press f, then i twice to choose it, and y" in analyst.words
    assert "Press s for the days" in analyst.press("f i i i.csv enter y").words
    assert "On 2 inspections with 1 detention" in analyst.press("s 2023-01-01 enter enter enter enter").words


@pytest.mark.slow
def test_the_keys_that_it_names_affirm_a_guessed_count(paper):
    facts = {code: level for code, level in oracle.BEST.items() if code != "DEFC"}
    fleet_file(Path("f.csv"), [facts | {"Deficiencies": 9, "held": each} for each in ("yes", "no")])
    analyst = Analyst(saved(evolve(paper, fleet=FleetSource("f.csv")), Path("s.toml")))
    assert 'the column "Deficiencies" may count' in analyst.press("a b s enter enter held enter enter").words
    assert "press f, then c, and choose its column" in analyst.words
    assert "too few ships were detained" in analyst.press("f c down down enter enter escape y").words


def test_an_outcome_column_and_a_second_session_alter_no_judgment(paper):
    shutil.copy(RULES, "other.toml")
    analyst = with_six_ships(paper)
    before = analyst.saved
    assert "On 6 inspections with 2 detentions" in analyst.press("a b s enter enter held enter enter").words
    assert "● s.toml ▲ other.toml ○ SRP" in analyst.press("a other enter").words
    assert analyst.saved == before
