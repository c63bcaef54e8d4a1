"""Test questions: which are asked, what the model answers, and which steps lie behind that."""

from fractions import Fraction
from itertools import combinations

import pytest
from attrs import evolve

from srp_tui.core.session.building import build_value_model
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.core.session.questions import Question, advantages, model_preference, questions, steps_behind
from srp_tui.core.session.session import Answer, Preference, Step, Task
from tests.support import oracle
from tests.support.builders import table, with_own_criterion
from tests.support.pairs import with_pairs
from tests.support.panel import small

LEVELS = {**oracle.LEVELS, "AGES": [25, 20, 15, 10, 5, 0]}


def asked(session):
    return questions(session, build_value_model(session))


def pairs_asked(session):
    return [" ".join(each.first) for each in asked(session)]


def value(levels):
    return oracle.value(oracle.BEST | levels)


def gains(code):
    values = [value({code: level}) for level in LEVELS[code]]
    return [better - worse for worse, better in combinations(values, 2)]


def distance_from_twice(one, other):
    return abs(max(one, other) / min(one, other) - 2)


def test_the_heavier_half_meets_the_lighter_so_that_four_questions_touch_every_weight(paper):
    # By weight: AGES, COPF, ROPF, ACCI, FLPF, DETN, DEFC.
    assert pairs_asked(paper) == ["AGES FLPF", "COPF DETN", "ROPF DEFC", "ACCI FLPF"]
    assert pairs_asked(remove_criterion(paper, "ACCI")) == [
        "AGES FLPF",
        "COPF DETN",
        "ROPF DEFC",
        "FLPF DETN",
    ]


def test_three_criteria_give_three_questions():
    session = with_own_criterion(small(), "Z")
    assert sorted(sorted(each.first) for each in asked(session)) == [["X", "Y"], ["X", "Z"], ["Y", "Z"]]


def test_answered_questions_come_first_and_their_pairs_are_not_asked_again(paper):
    own = Question({"DETN": "no", "COPF": "low"}, {"DETN": "one", "COPF": "high"})
    session = evolve(paper, answers=(Answer(own.first, own.second, Preference.FIRST),))
    assert asked(session)[0] == own
    assert pairs_asked(session)[1:] == ["AGES FLPF", "ROPF DEFC", "ACCI FLPF"]


def test_the_better_ship_is_not_always_on_the_same_side(paper, model):
    found = asked(paper)
    assert [value(each.first) > value(each.second) for each in found] == [True, False, False, True]
    assert [model_preference(model, each) for each in found] == ["first", "second", "second", "first"]


def test_one_ships_advantage_is_as_near_twice_the_others_as_the_levels_allow(paper, model):
    for question in asked(paper):
        one, other = question.first
        nearest = min(distance_from_twice(a, b) for a in gains(one) for b in gains(other))
        loss, gain = sorted(advantages(model, question).values())
        assert distance_from_twice(gain, -loss) == nearest


def test_on_a_long_scale_the_large_moves_are_tried():
    session = small(z="2")
    hull = evolve(session.criterion("X"), levels=tuple("0123456789"))
    session = evolve(session, criteria=(hull, session.criterion("Y")))
    session = session.with_table("X", table(10, [(rank, rank + 1, 0) for rank in range(9)]))
    assert asked(session) == [Question({"X": "9", "Y": "bad"}, {"X": "0", "Y": "ok"})]


def test_tied_levels_make_no_question_and_a_slight_criterion_still_does():
    (question,) = asked(small(order=("poor", ("fair", "good")), cards=(), z="1000"))
    assert question.second == {"X": "poor", "Y": "ok"}


@pytest.mark.parametrize(("z", "preference"), [("2.01", "first"), ("2", "neither"), ("1.99", "second")])
def test_the_model_prefers_neither_only_at_an_exact_tie(z, preference):
    # Half the hull's swing against the whole of the crew's.
    question = Question({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"})
    assert model_preference(build_value_model(small(z=z)), question) == preference


def test_behind_an_answer_lie_the_ranking_both_scales_and_the_trade_off(paper):
    question = Question({"ACCI": "low", "DETN": "more"}, {"ACCI": "high", "DETN": "no"})
    assert steps_behind(paper, question) == [
        (Step(Task.CHECK, "weights"), ("DETN", "ACCI")),
        (Step(Task.ORDER, "ACCI"), ("high", "low")),
        (Step(Task.CHECK, "DETN"), ("more", "no")),
        (Step(Task.ORDER, "weights"), ()),
        (Step(Task.TRADE_OFF), ()),
    ]


def test_a_number_between_breakpoints_is_no_card_at_stake(paper):
    question = Question({"AGES": Fraction(12), "DETN": "more"}, {"AGES": Fraction(20), "DETN": "no"})
    assert (Step(Task.CHECK, "AGES"), (20,)) in steps_behind(paper, question)


@pytest.mark.parametrize(("pair", "is_behind"), [(("DETN", "FLPF"), True), (("AGES", "FLPF"), False)])
def test_a_pair_lies_behind_an_answer_if_it_shares_a_criterion(paper, pair, is_behind):
    question = Question({"ACCI": "low", "DETN": "more"}, {"ACCI": "high", "DETN": "no"})
    found = steps_behind(with_pairs(paper, [(*pair, 9)]), question)
    assert ((Step(Task.PAIRS), ()) in found) == is_behind
