"""Which criteria are accepted, and how their levels are put into words."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.model.categories import combination_phrase, rule_label, rule_phrase
from srp_tui.core.model.criteria import Criterion, Kind, check_criteria, find_criterion
from srp_tui.core.session.session import Session
from tests.support.refusals import refused
from tests.support.rules import above, at_most

HULL = Criterion("HULL", "Hull state", Kind.DISCRETE, ("poor", "fair", "good"))
DESCRIBED = evolve(HULL, descriptions={"poor": "rusty hull"})
AGE = Criterion("AGE", "Age", Kind.CONTINUOUS, (Fraction(20), Fraction(0)), unit="years")
AUDIT = Criterion("AUD", "Audit", Kind.GATE, ("no", "yes"))


def names(count):
    return tuple(f"n{number}" for number in range(count))


def criteria(count):
    return tuple(evolve(HULL, code=name, name=name) for name in names(count))


@pytest.mark.parametrize(
    ("change", "cause"),
    [
        ({"code": " "}, "A code is empty"),
        ({"name": ""}, "A name is empty"),
        ({"levels": ("poor", "")}, "A level is empty"),
        ({"name": "n" * 201}, "A name is longer than 200"),
        ({"levels": ("very low", " Very  LOW")}, "The level .* is used twice"),
        ({"code": "Weights"}, "kept for the table of weights"),
        ({"direction": "up"}, 'The direction is "up"'),
        ({"descriptions": {"pour": "rusty"}}, '"pour" is not a level of HULL'),
    ],
)
def test_a_bad_criterion_is_refused(change, cause):
    with refused(cause):
        evolve(HULL, **change)


@pytest.mark.parametrize(
    "change",
    [
        {"name": "n" * 200},
        {"levels": names(2)},
        {"levels": names(30)},
        {"levels": ("very low", "verylow")},
        {"direction": "min"},
        {"direction": "max"},
    ],
)
def test_a_criterion_just_within_the_limits_is_accepted(change):
    evolve(HULL, **change)


@pytest.mark.parametrize("count", [1, 31])
def test_a_criterion_has_from_2_to_30_levels(count):
    with refused(f"from 2 to 30 levels, not {count}", remedy=""):
        evolve(HULL, levels=names(count))


def test_names_and_numbers_do_not_mix():
    mixed = ("poor", Fraction(1))
    with refused("must be names in quotes", remedy=""):
        evolve(HULL, levels=mixed)
    with refused("must be numbers", remedy=""):
        evolve(AGE, levels=mixed)


def test_a_session_has_at_most_30_criteria():
    check_criteria(criteria(30))
    with refused("31 criteria and the limit is 30"):
        check_criteria(criteria(31))


def test_gates_alone_make_no_session():
    with refused("discrete or continuous"):
        Session.empty((AUDIT,))


def test_codes_and_names_must_differ_by_more_than_case():
    with refused('The code "hull" is used twice'):
        check_criteria((HULL, evolve(AGE, code="hull")))
    with refused('The name "HULL STATE" is used twice'):
        check_criteria((HULL, evolve(AGE, name="HULL STATE")))


def test_a_mistyped_code_or_level_gets_the_nearest():
    with refused('"HUL" is not a criterion', 'Did you mean "HULL"'):
        find_criterion([AGE, HULL], "HUL")
    with refused('"goood" is not a level', 'Did you mean "good"'):
        HULL.require("goood")


def test_a_title_gives_the_code_only_if_it_is_another_word():
    assert HULL.title == "Hull state (HULL)"
    assert AGE.title == "Age"


@pytest.mark.parametrize(
    ("criterion", "level", "label", "phrase"),
    [
        (HULL, "poor", "poor", "Hull state poor"),
        (DESCRIBED, "poor", "rusty hull", "rusty hull"),
        (AGE, Fraction("2.5"), "2.5 years", "Age 2.5 years"),
        (AGE, Fraction(1), "1 year", "Age 1 year"),
        (evolve(AGE, unit="m"), Fraction(1), "1 m", "Age 1 m"),
        (evolve(AGE, unit=""), Fraction(3), "3", "Age 3"),
    ],
)
def test_a_level_in_words(criterion, level, label, phrase):
    assert criterion.label(level) == label
    assert criterion.phrase(level) == phrase


def test_what_a_file_may_give():
    assert DESCRIBED.wanted == "poor (rusty hull), fair or good"
    assert AGE.wanted == "a number of years"
    assert evolve(AGE, unit="").wanted == "a number"


def test_a_rule_in_words():
    assert rule_label(DESCRIBED, ("poor", "fair")) == "rusty hull or fair"
    assert rule_label(AGE, above(15)) == "more than 15 years"
    assert rule_phrase(HULL, ("poor", "fair")) == "Hull state poor or Hull state fair"
    assert rule_phrase(AGE, at_most(15)) == "Age at most 15 years"


def test_a_combined_rule_is_read_in_the_criterias_order():
    phrase = combination_phrase([DESCRIBED, AUDIT, AGE], {"AGE": above(15), "HULL": ("poor",)})
    assert phrase == "rusty hull, together with Age more than 15 years"
