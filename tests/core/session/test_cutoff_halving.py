"""The search for the cut-off, by hand, on a model in which a ship is worth its one number."""

from fractions import Fraction

import pytest

from srp_tui.core.model.categories import Categories, CutoffAnswer
from srp_tui.core.session.cutoff_search import ValuedShip, best_cutoff, candidates, clash, is_ruled, next_ship
from tests.support.one_number import number_model, ship
from tests.support.rules import above, at_most

MODEL = number_model()


def fleet(values):
    return [ValuedShip(float(value), ship(value)) for value in values]


def answered(high=(), others=(), **rules):
    answers = [CutoffAnswer(ship(value), high_risk=True) for value in high]
    answers += [CutoffAnswer(ship(value), high_risk=False) for value in others]
    return Categories(answers=tuple(answers), **rules)


def values_asked(line, ships):
    answers = []
    while found := next_ship(MODEL, Categories(answers=tuple(answers)), ships):
        answers.append(CutoffAnswer(found, high_risk=found["N"] <= line))
        assert len(answers) <= 10
    return [each.ship["N"] for each in answers]


# Which ships are asked about. Of two that lie equally near, it is the worse.


def test_halving_stops_within_4_points_and_checks_6_points_to_each_side():
    assert values_asked(40, fleet(range(101))) == [50, 24, 37, 43, 40, 49, 34]


def test_while_all_answers_are_alike_the_search_goes_on_to_the_very_last_ship():
    assert values_asked(100, fleet(range(101)))[:6] == [50, 75, 88, 94, 97, 100]
    assert values_asked(-1, fleet(range(101)))[:6] == [50, 24, 11, 5, 2, 0]


def test_a_gap_of_5_points_is_still_halved_and_one_of_4_is_not():
    ships = fleet(range(101))
    assert next_ship(MODEL, answered([40], [45]), ships) == ship(42)
    assert next_ship(MODEL, answered([40], [44]), ships) == ship(50)


def test_where_no_ship_lies_between_the_checks_follow_at_once():
    assert values_asked(45, fleet([0, 40, 50, 90])) == [40, 50, 90, 0]


def test_no_ship_is_asked_about_twice():
    assert values_asked(45, fleet([40, 50])) == [40, 50]


def test_a_ship_worth_the_same_as_an_end_of_the_interval_is_only_a_check():
    twins = [ValuedShip(value, ship(value) | {"FLIA": "yes"}) for value in (40, 60)]
    ships = sorted([*fleet([40, 60]), *twins], key=lambda each: each.value)
    assert values_asked(45, ships) == [40, 60, 60, 40]
    assert next_ship(MODEL, answered([40], [60]), [*ships, *fleet([66])]) == ship(66)


@pytest.mark.parametrize("said", [answered([40, 40], [44]), answered([40], [44, 44])])
def test_an_answer_that_narrows_nothing_counts_as_the_first_check(said):
    assert next_ship(MODEL, said, fleet(range(101))) == ship(34)


def test_with_no_ship_left_above_the_check_is_below():
    assert next_ship(MODEL, answered([40], [50]), fleet([33, 38, 40, 50])) == ship(33)


def test_nothing_more_is_asked_once_answers_clash_or_without_any_ship():
    assert next_ship(MODEL, answered([60], [50]), fleet(range(101))) is None
    assert next_ship(MODEL, answered(), []) is None


def test_the_clash_is_between_the_best_ship_called_high_risk_and_the_worst_of_the_others():
    high, other = clash(MODEL, answered([30, 60, 55], [70, 50, 58]))
    assert high.ship == ship(60)
    assert other.ship == ship(50)


def test_of_ships_worth_the_same_the_first_answered_stands_in_a_clash():
    high, _ = clash(MODEL, answered([100, 120], [50]))
    assert high.ship == ship(100)


def test_made_up_ships_have_round_numbers_and_lie_below_the_low_risk_line():
    assert candidates(MODEL, Categories()) == fleet(range(0, 101, 10))
    assert candidates(MODEL, Categories(lambda_12=Fraction(70))) == fleet(range(0, 70, 10))


@pytest.mark.parametrize(
    ("rules", "expected"),
    [
        ({}, False),
        ({"high_risk": {"N": at_most(50)}}, True),
        ({"high_risk": {"N": above(50)}}, False),
        ({"high_risk": {"FLIA": ("no",)}}, False),
        ({"high_risk_all": ({"N": at_most(50), "FLIA": ("no",)},)}, False),
        ({"low_risk": {"N": above(40), "FLIA": ("yes",)}}, True),
        ({"low_risk": {"N": above(50)}}, False),
        ({"low_risk": {"FLIA": ("yes",)}}, False),
        ({"low_risk": {"N": above(40)}, "lambda_12": Fraction(70)}, False),
    ],
)
def test_a_made_up_ship_passes_the_gates_and_only_other_rules_decide_it(rules, expected):
    assert is_ruled(Categories(**rules), ship(50)) == expected


# Where the line is drawn


@pytest.mark.parametrize(
    ("high", "other", "line"),
    [
        (30, 50, 39),
        (40, 41, 40),
        ("40.5", "41.5", 41),
        ("40.2", "40.8", "40.4"),
        ("40.5", 41, "40.7"),
        ("40.21", "40.28", "40.24"),
    ],
)
def test_the_line_is_the_middle_one_of_the_roundest_numbers_that_fit(high, other, line):
    assert best_cutoff(MODEL, answered([high], [other])) == Fraction(line)


def test_the_line_stays_below_the_low_risk_line_or_there_is_none():
    assert best_cutoff(MODEL, answered([30], [50], lambda_12=Fraction(36))) == 32
    assert best_cutoff(MODEL, answered([30], [50], lambda_12=Fraction(30))) is None


@pytest.mark.parametrize(
    ("said", "line"),
    [
        pytest.param(answered([30, 60], [50, 70]), 39, id="the lower of two that tie"),
        pytest.param(answered([50, 60], [10]), 60, id="above every ship"),
        pytest.param(answered([70], [10, 20]), 9, id="below every ship"),
        pytest.param(answered([70], [10, 20], lambda_12=Fraction(5)), 4, id="below the low-risk line too"),
        pytest.param(answered([10, 70], [20]), 14, id="between ships where that is as good"),
    ],
)
def test_when_answers_clash_the_line_goes_against_the_fewest(said, line):
    assert best_cutoff(MODEL, said) == line
