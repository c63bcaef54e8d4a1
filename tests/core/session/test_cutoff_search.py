from fractions import Fraction
from itertools import pairwise
from math import ceil, floor

import pytest
from attrs import evolve

from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.session.cutoff_search import NARROW, best_cutoff, candidates, clash, misfits, next_ship
from tests.support import oracle
from tests.support.rules import above

A6 = {code: oracle.A6[code] for code in oracle.WEIGHT_STEPS}  # Worth 38.73.
YOUNGER = A6 | {"AGES": Fraction(10)}  # Worth 49.33.


@pytest.fixture(scope="module")
def ships(paper, model):
    return candidates(model, paper.categories)


def interviewed(model, said, ships, is_high_risk):
    while (ship := next_ship(model, said, ships)) is not None:
        said = evolve(
            said, answers=(*said.answers, CutoffAnswer(ship, is_high_risk(ship, len(said.answers))))
        )
        assert len(said.answers) <= 8
    return said


def test_the_made_up_ships_are_the_same_each_time_and_leave_no_wide_gap(paper, model, ships):
    assert candidates(model, paper.categories) == ships
    assert ships[0].value < 10
    assert ships[-1].value > 90
    assert all(better.value - worse.value <= NARROW for worse, better in pairwise(ships))


def test_any_hidden_line_is_found_in_a_few_questions(paper, model, ships):
    for tenths in range(ceil(10 * ships[0].value), floor(10 * ships[-1].value), 67):
        line = Fraction(tenths, 10)
        said = interviewed(model, paper.categories, ships, lambda ship, _, at=line: oracle.value(ship) <= at)
        found = best_cutoff(model, said)
        assert abs(found - line) <= NARROW
        assert (clash(model, said), misfits(model, said, found)) == (None, [])


@pytest.mark.parametrize("answer", [True, False])
def test_one_answer_to_every_ship_gives_no_line(paper, model, ships, answer):
    assert best_cutoff(model, interviewed(model, paper.categories, ships, lambda *_: answer)) is None


def test_the_closing_checks_catch_an_expert_whose_line_moves(paper, model, ships):
    def is_high_risk(ship, asked):
        return oracle.value(ship) <= (40 if asked < 5 else 60)

    high, other = clash(model, interviewed(model, paper.categories, ships, is_high_risk))
    assert (high.high_risk, other.high_risk) == (True, False)
    assert oracle.value(other.ship) <= oracle.value(high.ship)


def test_a_line_by_hand(paper, model):
    said = evolve(paper.categories, answers=(CutoffAnswer(A6, True), CutoffAnswer(YOUNGER, False)))
    assert best_cutoff(model, said) == 44
    assert misfits(model, said, oracle.value(A6)) == []
    assert misfits(model, said, oracle.value(YOUNGER)) == [said.answers[1]]


def test_two_answers_about_equal_ships_clash(paper, model):
    answers = (CutoffAnswer(A6, True), CutoffAnswer(A6, False))
    assert clash(model, evolve(paper.categories, answers=answers)) == answers


def test_ships_that_a_rule_decides_are_neither_asked_about_nor_counted(paper, model):
    said = evolve(paper.categories, high_risk_all=({"AGES": above(20), "COPF": ("low",)},))
    for _, ship in candidates(model, said):
        assert not (ship["AGES"] > 20 and ship["COPF"] == "low")
        assert ship["DEFC"] != "high"
        assert oracle.category(oracle.BEST | ship) != "C1"
    assert misfits(model, evolve(said, answers=(CutoffAnswer(A6, False),)), Fraction(40)) == []


def test_a_line_above_every_ship_lies_within_a_point_of_the_best(paper, model):
    older = A6 | {"AGES": Fraction(25)}
    answers = (CutoffAnswer(older, False), CutoffAnswer(A6, True), CutoffAnswer(A6, True))
    said = evolve(paper.categories, answers=answers, lambda_12=Fraction(90))
    assert best_cutoff(model, said) == 39
