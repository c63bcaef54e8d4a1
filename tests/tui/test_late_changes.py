"""After the results, a changed answer says what it did to the fleet."""

import random
import re
from fractions import Fraction
from pathlib import Path

import polars as pl
import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.building import build_model
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.moves import Counts, Moves
from srp_tui.views.moves import moves_text
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import LEVELS_CSV, fleet_file, fleet_of, saved, without_columns


def test_a_moved_line_is_counted_listed_and_undone(finished):
    # a8 is worth 51.25, and a7 59.59.
    assert (
        "2 more ships are high risk, 1 → 3. ctrl+l lists, u undoes it." in finished.press("b 60 enter").words
    )
    assert re.findall(r"(a\d+) standard high", finished.press("ctrl+l").words) == ["a8", "a7"]
    assert "→ 3" not in finished.press("escape u").words
    assert finished.saved.categories.lambda_23 == 40
    assert "1 → 3" in finished.press("r").words
    assert "1 → 3" in finished.press("g 7").words
    assert "1 → 3" not in finished.press("b").words


def test_it_waits_through_a_state_with_no_model_and_counts_the_undos(finished):
    finished.go("Age of ship: cards").press("end x")
    assert finished.workshop.model is None
    assert "undoes it" not in finished.words
    # One card lifts a6 from 38.73 to 40.41.
    assert "1 fewer ship is high risk, 1 → 0. ctrl+l lists, 2 presses of u" in finished.press("1 enter").words
    assert "undoes it" not in finished.press("u u").words
    assert finished.saved.tables["AGES"].cards((0, 1)) == (0, 0)


def test_nothing_is_said_before_the_results_have_been_seen(paper):
    session = paper.with_categories(lambda_23=None, confirmed=True)
    analyst = Analyst(saved(session, Path("s.toml"))).press("g 6 40 enter")
    assert "undoes it" not in analyst.press("60 enter").words
    assert analyst.saved.categories.lambda_23 == 60
    assert "No ship changes category. u undoes it." in analyst.press("g 7 b 61 enter").words


@pytest.mark.slow
def test_with_unknown_facts_only_sure_ships_are_counted(paper):
    source = FleetSource(str(without_columns(LEVELS_CSV, "COPF")), allow_unknown=True)
    analyst = Analyst(saved(paper, Path("s.toml")), source=source)
    # a6 is worth 38.73 to 58.86, and a8 at most 63.83.
    assert "1 more ship is surely high risk, 0 → 1;" in analyst.press("b 60 enter").words
    assert "a6 standard to high high" in analyst.press("ctrl+l").words


@pytest.mark.slow
def test_a_removed_criterion_is_compared_on_the_fleet_as_it_was_read(finished):
    finished.press("m c down down down down down enter x ctrl+y escape")
    assert "COPF" not in finished.saved.scales
    # a1, a2, a5 and a7 now meet the low-risk rules, and a6 rises to 38.73 / (1 - 0.201) = 48.5.
    assert "1 fewer ship is high risk, 1 → 0; 5 move in all." in finished.words


def test_the_moves_are_those_of_an_independent_calculation(paper):
    chance = random.Random(1)
    ships = [oracle.random_ship(chance) for _ in range(200)] * 2
    fleet = fleet_of(fleet_file(Path("f.csv"), ships), paper)
    changed = evolve(paper, weighting=paper.weighting.traded(None, Fraction(2)))
    moves = Moves.between(Classified(fleet, build_model(paper)), Classified(fleet, build_model(changed)))
    before = [oracle.category(ship) for ship in ships]
    after = [oracle.category(ship, z=Fraction(2)) for ship in ships]
    rows = [row for row in range(len(ships)) if before[row] != after[row]]
    assert rows
    assert sorted(moves.moved["row"]) == rows
    assert moves.high == (before.count("C3"), after.count("C3"))


@pytest.mark.parametrize(
    ("moved", "high", "low", "uncertain", "words"),
    [
        (6, (47, 53), (9, 9), (0, 0), "6 more ships are high risk, 47 → 53."),
        (8, (47, 53), (9, 9), (0, 0), "6 more ships are high risk, 47 → 53; 8 move in all."),
        (2, (47, 47), (9, 7), (0, 0), "2 fewer ships are low risk, 9 → 7."),
        (2, (47, 47), (9, 9), (0, 0), "2 ships move, but high risk stays at 47."),
        (1, (47, 47), (9, 9), (3, 4), "1 more ship is uncertain, 3 → 4."),
        (0, (47, 47), (9, 9), (3, 3), "No ship's category or range changes; 3 still uncertain."),
    ],
)
def test_the_sentence_hides_no_move(moved, high, low, uncertain, words):
    moves = Moves(pl.DataFrame({"row": range(moved)}), Counts(*high), Counts(*low), Counts(*uncertain))
    assert moves_text(moves) == words
