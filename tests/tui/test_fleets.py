"""A fleet's columns, missing facts and lists, all inside the app."""

import os
import sys
from datetime import date
from pathlib import Path

import polars as pl
import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FLEET_OPTIONS, FleetSource
from srp_tui.regimes.lists_file import COMPANIES, FLAGS, ORGANISATIONS, Rating, load_lists
from tests.support.analyst import Analyst
from tests.support.builders import (
    LEVELS_CSV,
    LISTS,
    SHIPS_CSV,
    saved,
    text_file,
    with_own_criterion,
    without_columns,
)


@pytest.mark.slow
def test_a_fleet_with_unknown_headers_is_matched_and_saved(finished):
    Path("frota.csv").write_text(SHIPS_CSV.read_text().replace("Age", "Idade"))
    Path("lists.toml").write_text(LISTS.read_text())
    assert "No column was recognised for Age of ship" in finished.press("f frota enter").words
    assert "Press l to say how" in finished.press("c enter enter enter escape").words
    assert "10 ships can be classified" in finished.press("i l lists enter").words
    assert "a6 38.73 high" in finished.press("y").words
    fleet = finished.saved.fleet
    assert (fleet.path, fleet.lists, fleet.columns) == ("frota.csv", "lists.toml", {"AGES": "Idade"})


def test_matching_offers_the_reading_that_fits_and_survives_escape(finished):
    Path("frota.csv").write_text(SHIPS_CSV.read_text().replace("Type", "Tipo"))
    assert (
        "✓ Accident consequences Tipo"
        in finished.press("f frota enter c enter enter enter escape escape f c").words
    )
    assert finished.press("escape y").saved.fleet.columns == {"type": "Tipo"}


def test_a_missing_fact_is_left_unknown_or_assumed(finished):
    without_columns(LEVELS_CSV, "COPF")
    assert "a6 38.73–58.86 standard–high" in finished.press("f f.csv enter c enter k escape y").words
    assert "each lacks some fact" in finished.press("b").words
    assert "a6 · 38.73" in finished.press("f c down down down down enter a end enter escape y").words
    assert finished.saved.fleet.assume == {"COPF": "low"}


@pytest.mark.slow
def test_one_key_assumes_what_no_list_rates(finished):
    without_columns(LEVELS_CSV, "COPF")
    assert "10 ships can be classified" in finished.press("f f.csv enter u").words
    assert "assumed: medium company" in finished.press("c").words
    assert finished.press("escape y").saved.fleet.assume_unlisted


@pytest.mark.slow
def test_lists_are_filled_in_without_leaving_the_app(paper):
    ships = pl.read_csv(SHIPS_CSV).filter(Ship="a6").with_columns(Tripulação=pl.lit("good"))
    ships.write_excel("frota.xlsx")
    analyst = Analyst(saved(with_own_criterion(paper), Path("s.toml")))
    analyst.press("f frota enter c enter enter escape l")
    assert "3 names to fill in" in analyst.words
    analyst.press("enter")
    answers = {"IMO audit": "1", "recognised by": "1", "organisation": "1", "the company": "3"}
    while "All are filled in" not in analyst.words:
        analyst.press(next(key for words, key in answers.items() if words in analyst.words))
    lists = load_lists("lists.toml")
    assert [list(lists.of(section).values()) for section in (FLAGS, ORGANISATIONS, COMPANIES)] == [
        [Rating("white", True)],
        [Rating("high", True)],
        [Rating("low")],
    ]
    assert "1 ship can be classified" in analyst.press("escape").words
    assert "▶ a6" in analyst.press("y").words


@pytest.mark.slow
def test_the_names_that_decide_most_ships_come_first_and_a_given_file_is_kept(finished):
    header, *_, ship = pl.read_csv(SHIPS_CSV).filter(Ship="a6").write_csv().splitlines()
    company = pl.read_csv(SHIPS_CSV).filter(Ship="a6")["ISM Company"][0]
    text_file("f.csv", header, ship.replace(company, "Alder"), *[ship.replace(company, "Birch")] * 2)
    Path("lists.toml").write_text(LISTS.read_text())
    finished.press("f f.csv enter i l lists enter l")
    assert finished.words.index("Birch on 2 rows; settles 2 ships") < finished.words.index("Alder")
    assert Path("lists.toml").read_text() == LISTS.read_text()
    finished.press("enter 4 escape")
    assert load_lists("lists.toml").of(COMPANIES)["Birch"] == Rating("very low")
    assert Path("lists.toml.bak").read_text() == LISTS.read_text()
    Path("lists.toml").write_text("format = 1 # theirs")
    assert "someone else has changed" in finished.press("enter 1").words
    assert Path("lists.toml").read_text() == "format = 1 # theirs"


@pytest.mark.slow
def test_a_choice_in_a_form(finished):
    Path("f.csv").write_text(LEVELS_CSV.read_text())
    finished.press("f f.csv enter o enter enter enter down down enter")
    fields = [name for name, each in FLEET_OPTIONS.items() if each.keys == "o"]
    finished.press("tab " * len(fields[fields.index("dates") + 1 :]) + "enter y")
    assert finished.saved.fleet.dates == "month-first"


@pytest.mark.slow
@pytest.mark.skipif(sys.platform != "linux", reason="other systems allow no such name")
def test_a_fleet_whose_name_cannot_be_saved_can_be_undone(finished):
    Path(os.fsdecode(b"frota-S\xe3o.csv")).write_text(LEVELS_CSV.read_text())
    assert "not UTF-8" in finished.press("f frota enter y").words
    assert "NOT SAVED" not in finished.press("u").words


def test_one_answer_can_say_that_every_flag_was_audited(finished):
    Path("frota.csv").write_text(SHIPS_CSV.read_text())
    finished.press("f frota enter l italy enter")
    assert "yes, and the same for the" in finished.words
    finished.press("3")
    lists = load_lists("lists.toml")
    assert {entry.approved for entry in lists.of(FLAGS).values()} == {True}
    assert {entry.approved for entry in lists.of(ORGANISATIONS).values()} == {None}


def test_the_details_speak_of_keys_and_names(finished):
    Path("frota.csv").write_text(SHIPS_CSV.read_text())
    assert "Its columns are Ship, Type" in finished.press("f frota enter d").words
    assert "--" not in finished.words
    assert "Company performance (COPF) for 10" in finished.resize(160, 48).press("escape k d").words


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("first", "last", "doubted"),
    [
        ("2023-07-01", "2026-06-30", False),
        ("2023-10-02", "2026-07-01", True),
        ("2020-01-01", "2026-01-01", True),
    ],
)
def test_inspections_are_flagged_only_if_they_fall_short_of_the_36_months(paper, first, last, doubted):
    without = without_columns(LEVELS_CSV, "DEFC", "DETN")
    Path("i.csv").write_text(f"ship,date,deficiencies,detained\na1,{first},0,no\na1,{last},0,no\n")
    fleet = FleetSource(str(without), inspections="i.csv", as_of=date(2026, 7, 1))
    analyst = Analyst(saved(evolve(paper, fleet=fleet), Path("s.toml")))
    assert "10 ships from" in analyst.words
    assert ("fleet notice" in analyst.words) == doubted
    # All but a1 have no row, and none of the paper's ten is high risk with a clean record.
    assert ("9 ships are high risk only for having no row." in analyst.words) == doubted
    analyst.press("f i h 2023-07-01 tab 2026-07-01 enter y")
    assert analyst.saved.fleet.history_to == date(2026, 7, 1)
    assert "having no row" not in analyst.words


@pytest.mark.slow
def test_the_sheet_of_the_inspections_is_named_and_saved(paper):
    visit = '[{"ship": "a1", "date": "2026-01-01", "deficiencies": 0, "detained": false}]'
    Path("i.json").write_text(f'{{"old": {visit}, "new": {visit}}}')
    fleet = FleetSource(str(without_columns(LEVELS_CSV, "DEFC", "DETN")), inspections="i.json")
    analyst = Analyst(saved(evolve(paper, fleet=fleet), Path("s.toml")))
    analyst.press("f i s new enter y")
    assert analyst.saved.fleet.inspections_sheet == "new"
    assert "10 ships from" in analyst.words


@pytest.mark.slow
def test_advice_names_the_field_and_its_key_and_no_flag(finished):
    pl.read_csv(LEVELS_CSV).with_columns(imo=1000019).write_csv("twice.csv")
    words = finished.press("f twice enter d").words
    assert 'add "Each row is one inspection" (Fleet: e)' in words
    assert "--by-inspection" not in words


def menu_keys(analyst):
    return "".join(each.key for each in analyst.app.screen.choices())


def test_the_dialog_shows_what_was_read_and_only_what_is_in_doubt(finished):
    Path("frota.csv").write_text(SHIPS_CSV.read_text().replace("Age", "Idade"))
    Path("lists.toml").write_text(LISTS.read_text())
    assert "✗ Age of ship no column" in finished.press("f frota enter").words
    assert menu_keys(finished) == "yckm"
    assert "✓ Age of ship Idade: 18, 17" in finished.press("c enter enter enter escape").words
    assert menu_keys(finished) == "yclkim"
    assert "frota.csv, with lists.toml" in finished.press("i l lists enter").words
    assert not set("lkseuor") & set(menu_keys(finished))


def test_a_hidden_key_works_and_its_setting_is_then_in_view(finished):
    Path("f.csv").write_text(LEVELS_CSV.read_text())
    assert menu_keys(finished.press("f f.csv enter")) == "ym"
    assert "Skip bad rows yes" in finished.press("s").words
    assert "There is no name to rate" in finished.press("l").words
    assert finished.press("y").saved.fleet.skip_bad_rows


def test_companies_that_the_file_rates_are_not_asked_about(finished):
    rated = pl.read_csv(LEVELS_CSV)["COPF"].alias("Company performance")
    pl.read_csv(SHIPS_CSV).with_columns(rated).write_csv("frota.csv")
    assert "how its flags and ROs perform" in finished.press("f frota enter").words
    assert "Fill in flags, ROs, types" in finished.words
    finished.press("l")
    lists = load_lists("lists.toml")
    assert lists.of(ORGANISATIONS)
    assert not lists.of(COMPANIES)
