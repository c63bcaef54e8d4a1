"""Value functions, and the levels through which a search steps."""

from fractions import Fraction

import pytest

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.scales import Scale, ValueFunction

HULL = Criterion("HULL", "Hull", Kind.DISCRETE, ("poor", "fair", "good"))
TIED = CardTable((("poor",), ("fair", "good")))


def numbers(*texts):
    return [Fraction(text) for text in texts]


def through(*points):
    """A continuous function; a point is a breakpoint and its value."""
    return ValueFunction({Fraction(number): Fraction(value) for number, value in points})


def descent(upper, lower, *breakpoints):
    function = through((upper, 100), (lower, 0), *((number, 50) for number in breakpoints))
    return function.descent(Fraction(upper), Fraction(lower))


def test_the_references_are_the_ends_unless_others_are_picked():
    assert Scale(TIED).swing == ("poor", "good")
    assert Scale(TIED, ("poor", "fair")).swing == ("poor", "fair")


def test_references_that_tie_have_no_swing():
    assert Scale(TIED).has_swing
    assert not Scale(TIED, ("fair", "good")).has_swing


def test_a_tie_is_not_against_the_usual_direction():
    assert not Scale(TIED).against_direction(HULL)


def test_named_levels_are_no_breakpoints():
    assert ValueFunction.of(Scale(TIED)).breakpoints == ()


@pytest.mark.parametrize(
    ("number", "segment"),
    [(-5, (0, 10, 0)), (4, (0, 10, Fraction(2, 5))), (15, (10, 30, Fraction(1, 4))), (99, (10, 30, 1))],
)
def test_a_number_lies_some_share_of_the_way_between_two_breakpoints(number, segment):
    function = through((30, 0), (10, 40), (0, 100))
    assert function.segment(Fraction(number)) == segment


def test_the_magnitude_adds_each_slope_times_its_largest_number_to_the_largest_value():
    function = through((-30, -120), (-10, -20), (20, 100))
    assert function.magnitude == 120 + 5 * 30 + 4 * 20


def test_named_levels_descend_by_value_between_the_references():
    values = {"f": -20, "e": 0, "also e": 0, "d": Fraction(1, 2), "c": 100, "b": 100, "a": 130, "cd": 60}
    assert ValueFunction(values).descent("b", "e") == ["b", "cd", "d", "e"]


@pytest.mark.parametrize(
    ("upper", "lower", "step"),
    [(0, 25, 1), (1000, 1099, 1), (0, 100, 10), (0, 9, "0.1"), (-300, 300, 10), (2020, 1990, -1)],
)
def test_numbers_descend_in_10_to_100_round_steps(upper, lower, step):
    count = (lower - upper) / Fraction(step)
    assert descent(upper, lower) == [upper + place * Fraction(step) for place in range(int(count) + 1)]


def test_references_and_the_breakpoints_between_them_are_steps_even_if_not_round():
    found = descent("15", "155", "42.5", "5", "170")
    assert found == [15, 20, 30, 40, *numbers("42.5"), *range(50, 151, 10), 155]


def test_no_step_has_more_decimals_than_a_file_may_hold():
    assert descent(0, "3e-20") == numbers(0, "1e-20", "2e-20", "3e-20")
