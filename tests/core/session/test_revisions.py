"""Which answers were given more than once."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.model.weights import Indifference, Interaction
from srp_tui.core.session.criteria_edits import describe_level
from srp_tui.core.session.revisions import revisions
from srp_tui.core.session.session import Answer, Preference
from tests.support.panel import small

SMALL = small(z="3")
BRACKET = Indifference("X", "good", "fair")
EQUAL = Indifference("X", "fair")


def revised(*versions):
    return {each.question: list(each.answers) for each in revisions(versions)}


def traded(*said):
    return evolve(SMALL, weighting=SMALL.weighting.traded(*said))


def test_no_version_and_first_answers_revise_nothing():
    assert revised() == {}
    assert revised(SMALL.without_judgments(), SMALL, SMALL) == {}


def test_every_count_is_listed_in_turn_even_one_that_comes_back():
    versions = [small((0, 1)), small((0, (2, 3))), small((0, (2, 3))), small((0, 1))]
    assert revised(*versions) == {"Hull: good → fair": ["1 card", "2 to 3 cards", "1 card"]}


def test_an_answer_is_withdrawn_only_if_it_is_gone_at_the_end():
    assert revised(small((0, 1)), small((0,))) == {"Hull: good → fair": ["1 card", "withdrawn"]}
    assert revised(small((0, 1)), small((0,)), small((0, 1))) == {}


def test_an_order_counts_once_it_is_confirmed():
    first = small(cards=())
    second = small(cards=(), order=("fair", "poor", "good"))
    expected = {"Hull: the order, safest first": ["good, fair, poor", "good, poor, fair"]}
    assert revised(first, second) == expected
    assert revised(first.without_judgments(), second) == {}


def test_describing_a_level_anew_revises_nothing():
    session = traded(EQUAL).with_categories(high_risk={"X": ("fair",)}, low_risk={"X": ("good",)})
    assert revised(session, describe_level(session, "X", "fair", "some rust")) == {}


def test_every_form_of_trade_off_answers_the_same_question():
    versions = [SMALL, traded(None, Fraction(2), Fraction(4)), traded(EQUAL), traded(BRACKET)]
    expected = ["3 times", "2 to 4 times", "equal at Hull fair", "equal at Hull good to Hull fair"]
    assert revised(*versions) == {"Trade-off": expected}
    assert revised(traded(EQUAL), SMALL) == {"Trade-off": ["equal at Hull fair", "3 times"]}


def test_a_bracket_on_the_way_to_the_answer_is_no_answer():
    assert revised(traded(BRACKET), traded(EQUAL)) == {}


def test_each_pair_is_its_own_question(paper):
    def paired(count):
        weighting = paper.weighting.interacting(Interaction(("AGES", "FLPF"), count, count))
        return evolve(paper, weighting=weighting.interacting(Interaction(("DEFC", "DETN"), 9, 9)))

    assert revised(paired(3), paired(5)) == {"Age of ship with Flag performance": ["3 cards", "5 cards"]}


def test_each_test_question_is_its_own_question():
    first = Answer({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"}, Preference.FIRST)
    second = evolve(first, prefers=Preference.SECOND)
    versions = [evolve(SMALL, answers=(second, first)), evolve(SMALL, answers=(second, second))]
    assert revised(*versions) == {"Test question 2": ["first", "second"]}


def test_rules_count_once_they_are_confirmed():
    ruled = small(
        low_risk={"X": ("good",)},
        high_risk={"X": ("poor",)},
        high_risk_all=({"X": ("fair",), "Y": ("bad",)},),
    )
    assert revised(SMALL, ruled) == {
        "High-risk rules": ["none", "Hull poor; Hull fair, together with Crew bad"],
        "Low-risk rules": ["none", "Hull good"],
    }
    assert revised(ruled.with_categories(confirmed=False), SMALL) == {}


def test_each_line_is_its_own_question():
    versions = [small(line=40, lambda_12=Fraction(70)), small(line="42.5")]
    assert revised(*versions) == {"High-risk line": ["40", "42.5"], "Low-risk line": ["70", "withdrawn"]}
