"""Next month's fleet in the app."""

import os
import shutil
from datetime import date
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage.session_toml import load_session
from tests.support.analyst import Analyst
from tests.support.builders import CASES, LEVELS_CSV, saved, text_file


@pytest.fixture(autouse=True)
def _files():
    for each in (CASES / "monthly").iterdir():
        shutil.copy(each, each.name)
    shutil.copy(LEVELS_CSV, "another.csv")
    os.utime("another.csv", (0, 0))


def with_fleet(**changes):
    session = load_session("monthly.toml")
    return saved(evolve(session, fleet=evolve(session.fleet, **changes)), Path("monthly.toml"))


@pytest.mark.slow
def test_three_keys_read_the_newest_file_and_a_fourth_lists_what_changed():
    analyst = Analyst(with_fleet(as_of=date(2026, 6, 1))).press("f f enter")
    assert "Since june.csv on 2026-06-01: 0 became high risk, 0 left it, 1 is new" in analyst.words
    assert " low risk." not in analyst.words  # The counts give way.
    fleet = analyst.saved.fleet
    assert (fleet.path, fleet.before, fleet.as_of, fleet.lists) == (
        "july.csv",
        "june.csv",
        None,
        "lists.toml",
    )
    assert "detained again; now under a" in analyst.press("c").words
    assert analyst.press("escape u").saved.fleet.path == "june.csv"


@pytest.mark.slow
def test_only_a_new_name_is_asked_about():
    text_file("july.csv", Path("july.csv").read_text("utf-8").replace("0,0,Synthetic Shipping", "0,0,Newco"))
    analyst = Analyst("monthly.toml").press("f f enter")
    assert "It has new names" in analyst.words
    assert analyst.saved.fleet.path == "june.csv"
    assert "Newco" in analyst.press("l").words
    assert analyst.press("escape y").saved.fleet.path == "july.csv"


def test_the_saved_inspections_are_not_taken_for_the_newest_fleet():
    text_file("i.csv", "ship,date,deficiencies,detained", f"Synthetic 1,{date.today()},0,no")
    analyst = Analyst(with_fleet(inspections="i.csv")).press("f f")
    assert "▶ july.csv" in analyst.words


def test_a_file_of_another_layout_starts_afresh():
    analyst = Analyst("monthly.toml").press("f f another enter y")
    assert analyst.saved.fleet == FleetSource("another.csv")


@pytest.mark.slow
def test_old_inspections_are_not_carried_over_in_silence():
    text_file("i.csv", "ship,date,deficiencies,detained", "Synthetic 1,2020-01-01,0,no")
    analyst = Analyst(with_fleet(inspections="i.csv")).press("f f july enter")
    assert "inspections end on 2020-01-01" in analyst.words
    assert analyst.saved.fleet.path == "june.csv"


@pytest.mark.slow
def test_a_fleet_named_at_the_start_gets_the_saved_settings():
    analyst = Analyst("monthly.toml", source=FleetSource("july.csv"))
    assert "Since june.csv: " in analyst.words


@pytest.mark.slow
def test_the_list_to_hand_over_is_one_key_from_the_priorities():
    analyst = Analyst("monthly.toml").press("i 1 p enter")
    assert "Wrote" in analyst.words
    assert "<h1>1 ship to inspect</h1>" in Path("monthly-inspect.html").read_text("utf-8")


def test_without_an_earlier_fleet_the_key_says_how_to_choose_one():
    analyst = Analyst("monthly.toml").press("c")
    assert "Press f, i and b to choose one." in analyst.words
    assert "1 is gone" in analyst.press("f i b july enter y").words
