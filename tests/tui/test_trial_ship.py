"""A ship that the expert describes."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Kind
from srp_tui.fleet.typical import median_ship
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import (
    LEVELS_CSV,
    fleet_file,
    fleet_of,
    saved,
    with_own_criterion,
    without_columns,
)
from tests.support.panel import small


def test_the_selected_ship_changes_its_verdicts_as_it_is_changed(finished):
    before = finished.saved
    words = finished.press("t").words
    assert "Model: high risk. Its value, 38.73, is at or below the high-risk line at 40." in words
    assert "SRP: high risk. 5 points" in words
    assert finished.app.screen.ship == oracle.A6

    young = {**oracle.A6, "AGES": Fraction("7.5")}
    words = finished.press("down 7.5").words
    assert finished.app.screen.ship == young
    assert f"Model: standard risk. Its value, {float(oracle.value(young)):.2f}," in words
    assert "SRP: standard risk. 4 points" in words

    words = finished.press("right right down 9 left").words
    assert finished.app.screen.ship == {**oracle.A6, "AGES": 9, "DEFC": "high"}
    assert "A high-risk rule applies: not inspected in 3 years." in words
    assert finished.press("escape").saved == before


@pytest.mark.slow
def test_a_number_that_reads_in_two_ways_gets_no_verdict(finished):
    words = finished.press("t down 1,000").words
    assert "can be read in two ways" in words
    assert "Model:" not in words


def test_it_needs_no_fleet_and_takes_own_criteria(paper):
    session = with_own_criterion(paper, "SIZE", (Fraction(0), Fraction(5000)), Kind.CONTINUOUS)
    analyst = Analyst(saved(session, Path("s.toml")))
    assert "Starting from a typical ship" in analyst.press("t").words
    assert "SIZE ◂ 4900 ▸" in analyst.press("down " * 9 + "left").words
    assert set(analyst.app.screen.ship) == {each.code for each in session.criteria}
    assert "SIZE ◂ 5000 ▸" in analyst.press("t right").words


@pytest.mark.slow
def test_facts_that_only_the_srp_needs_are_asked_but_are_no_part_of_the_ship():
    analyst = Analyst(saved(small(), Path("s.toml"))).press("g 7 t")
    assert "other type of ship (SRP only)" in analyst.words
    assert "SRP: standard risk. 1 point," in analyst.words  # For its 13 years.
    assert "SRP: standard risk. 3 points" in analyst.press("down down left").words
    assert "◂ 11 years ▸" in analyst.press("down left left").words
    assert analyst.app.screen.ship == {"X": "fair", "Y": "ok"}


@pytest.mark.slow
def test_an_unknown_fact_is_marked_until_it_is_chosen(paper):
    source = FleetSource(str(without_columns(LEVELS_CSV, "COPF")), allow_unknown=True)
    analyst = Analyst(saved(paper, Path("s.toml")), source=source)
    assert "medium company (assumed)" in analyst.press("t").words
    assert "(assumed)" not in analyst.press("down down down down left").words
    assert analyst.app.screen.ship == oracle.A6


@pytest.mark.slow
def test_a_regime_that_cannot_be_read_gives_no_srp(paper):
    session = evolve(paper, fleet=FleetSource(str(LEVELS_CSV), regime="gone.toml"))
    assert "There is no SRP" in Analyst(saved(session, Path("s.toml"))).press("t").words


def test_the_median_counts_every_ship_and_not_only_the_distinct_ones(paper):
    ships = [{**oracle.BEST, "AGES": Fraction(age)} for age in (1, 2, 3)] + [oracle.A6] * 4
    assert median_ship(fleet_of(fleet_file(Path("f.csv"), ships), paper)) == oracle.A6
