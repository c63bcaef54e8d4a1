"""No ship that is made up is both not inspected and detained."""

from fractions import Fraction
from itertools import product

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.building import build_model, build_value_model
from srp_tui.core.session.cutoff_search import candidates
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.questions import model_preference, questions
from srp_tui.core.session.rules import worst_low_risk_ship
from srp_tui.core.session.session import Answer, Session, Step, Task
from srp_tui.features.outranking.building import proposed_boundary
from srp_tui.features.panel.agenda import moves_in_possible_ships
from srp_tui.fleet.break_even import level_changes
from srp_tui.fleet.possible_ships import every_ship
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import ROOT
from tests.support.oracle import is_impossible


def session_of(gaps, **levels):
    """Criteria of equal weight, with these cards between neighbouring levels."""
    criteria = tuple(Criterion(code, code, Kind.DISCRETE, each) for code, each in levels.items())
    scales = {}
    for code, each in levels.items():
        table = CardTable(tuple((level,) for level in each))
        for rank in range(table.top):
            table = table.judged((rank, rank + 1), gaps[code][rank], gaps[code][rank])
        scales[code] = Scale(table)
    return Session(criteria, scales, Weighting(CardTable((tuple(levels),))))


@pytest.fixture
def unruled(paper):
    """Without the rule that makes every uninspected ship high risk, and so hides such ships."""
    return paper.with_categories(high_risk={})


def test_a_panels_differences_are_counted_on_the_same_ships():
    panel = load_session(ROOT / "sessions" / "synthetic-panel.toml")
    assert moves_in_possible_ships(panel).total == 80_352 - 17_856


@pytest.mark.parametrize(
    ("deficiencies", "ships"),
    [(("high", "medium", "low"), 7), (("high", "low"), 4), (("medium", "low"), 6), (("high", "few"), 6)],
)
def test_high_means_not_inspected_only_among_the_papers_levels(deficiencies, ships):
    levels = {"DEFC": deficiencies, "DETN": ("more", "one", "no")}
    criteria = tuple(Criterion(code, code, Kind.DISCRETE, each) for code, each in levels.items())
    assert every_ship(criteria, levels).frame.height == ships


def test_a_test_question_shows_two_ships_that_can_exist():
    for cards in product(range(4), repeat=4):
        gaps = {"DEFC": cards[:2], "DETN": cards[2:]}
        session = session_of(gaps, DEFC=("high", "medium", "low"), DETN=("more", "one", "no"))
        (asked,) = questions(session, build_value_model(session))
        assert not is_impossible(asked.first), cards
        assert not is_impossible(asked.second), cards


def test_a_pair_with_no_such_question_is_not_asked_and_not_waited_for():
    gaps = {"DEFC": [0], "DETN": [0], "X": [0]}
    session = session_of(gaps, DEFC=("high", "low"), DETN=("more", "one"), X=("poor", "good"))
    model = build_value_model(session)
    asked = questions(session, model)
    assert sorted(sorted(each.first) for each in asked) == [["DEFC", "X"], ["DETN", "X"]]
    answers = tuple(Answer(each.first, each.second, model_preference(model, each)) for each in asked)
    assert statuses(evolve(session, answers=answers[:1]))[Step(Task.TESTS)] is Status.OPEN
    assert statuses(evolve(session, answers=answers))[Step(Task.TESTS)] is Status.DONE


def test_the_ships_shown_for_the_cut_off_can_exist(unruled, model):
    ships = [each.ship for each in candidates(model, unruled.categories)]
    assert any(ship["DEFC"] == "high" for ship in ships)
    assert not any(map(is_impossible, ships))


def test_a_proposed_boundary_ship_can_exist(unruled):
    ship = proposed_boundary(build_model(unruled.with_categories(lambda_23=Fraction(1))))
    assert (ship["DEFC"], ship["DETN"]) == ("medium", "more")


def test_the_worst_ship_that_the_low_risk_rules_let_through_can_exist(unruled, model):
    # In raw weight, more than 5 deficiencies are worth 0.375, and no detention 1.325.
    ship = worst_low_risk_ship(unruled.with_categories(low_risk={"COPF": ("high",)}), model)
    assert (ship["DEFC"], ship["DETN"]) == ("medium", "more")


def changes(model, **levels):
    return [(each.criterion.code, each.level) for each in level_changes(model, oracle.BEST | levels)]


def test_a_detained_ship_is_not_told_what_it_would_be_if_not_inspected(model):
    assert ("DEFC", "high") in changes(model)
    assert changes(model, DETN="one") == [("DETN", "no")]


def test_a_file_may_still_give_such_a_ship_and_its_other_levels_are_still_varied(model):
    by_value = evolve(model, high_risk={}, lambda_23=Fraction(80))
    # It is worth 86.38, and 73.34 with a medium company.
    assert ("COPF", "medium") in changes(by_value, DEFC="high", DETN="more")
