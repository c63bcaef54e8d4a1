"""A criterion's limits and the majority. In `small`, the hull's levels are worth 0, 50 and 100."""

from fractions import Fraction

import pytest

from srp_tui.core.model.categories import Line
from srp_tui.core.session.criteria_edits import remove_level, with_references
from srp_tui.core.session.outranking import LimitKind, Limits, OutrankingAnswers
from srp_tui.core.session.progress import Status
from srp_tui.features.outranking.building import (
    OutrankingTopic,
    finished_functions,
    limit_conflicts,
    with_boundary,
)
from srp_tui.features.outranking.method import Thresholds, Zone, most_against, thresholds_of
from tests.support.panel import small
from tests.support.refusals import refused

TOLERATED = LimitKind.TOLERATED
VETO = LimitKind.VETO
HULL = small().criterion("X")
WORTH = finished_functions(small())["X"]
BEST = {"X": "good", "Y": "ok"}


def limited(limits):
    return small().with_outranking(boundaries={Line.HIGH_RISK: BEST}, limits={"X": limits})


def test_the_zones_rise_with_the_shortfall_and_two_of_them_slope():
    thresholds = Thresholds(Fraction(5), Fraction(10), Fraction(30))
    assert [thresholds.zone(Fraction(shortfall)) for shortfall in (0, 7, 10, 20, 40)] == [0, 1, 2, 3, 4]
    assert [zone for zone in Zone if zone.is_sloping] == [Zone.A_LITTLE_WORSE, Zone.NEAR_VETO]


@pytest.mark.parametrize(("majority", "count"), [("1", 0), ("0.71", 1), ("0.7", 2), ("0.5", 2)])
def test_the_lightest_criteria_are_those_that_can_be_against_a_majority(majority, count):
    weights = {"A": Fraction("0.7"), "B": Fraction("0.1"), "C": Fraction("0.2")}
    assert most_against(weights, Fraction(majority)) == count


@pytest.mark.parametrize("majority", ["0.49", "1.01"])
def test_the_majority_runs_from_a_half_to_all(majority):
    OutrankingAnswers(majority=Fraction("0.5"))
    OutrankingAnswers(majority=Fraction(1))
    with refused(f"The majority is {majority}"):
        OutrankingAnswers(majority=Fraction(majority))


@pytest.mark.parametrize(
    ("stated", "cause"),
    [
        ({"tolerated": "fair", "q": Fraction(0)}, "place of q and p"),
        ({"tolerated": "fair", "p": Fraction(5)}, "place of q and p"),
        ({"veto": "poor", "v": Fraction(5)}, "place of v"),
        ({"p": Fraction(-1)}, "p is -1"),
        ({"p": Fraction(6), "v": Fraction(5)}, "lies below p"),
    ],
)
def test_limits_that_cannot_be_meant_are_refused(stated, cause):
    with refused(cause):
        Limits(**stated)


def test_by_default_any_shortfall_counts_and_none_vetoes():
    assert thresholds_of(Limits(), WORTH, "good") == Thresholds(0, 0, None)


def test_a_level_takes_the_place_of_its_own_numbers():
    numbers = Limits(q=1, p=2, v=3)
    assert numbers.with_level(TOLERATED, "fair") == Limits(v=3, tolerated="fair")
    assert numbers.with_level(VETO, "poor") == Limits(q=1, p=2, veto="poor")


def test_a_limit_is_there_as_a_level_or_as_numbers():
    limits = Limits(q=0, veto="poor")
    assert limits.level(VETO) == "poor"
    assert limits.level(TOLERATED) is None
    assert limits.has(TOLERATED)
    assert not Limits(q=0).has(VETO)
    assert not Limits(v=0).has(TOLERATED)


def test_a_question_on_limits_is_answered_by_any_limit_or_by_wanting_none():
    said = OutrankingAnswers(limits={"X": Limits(v=5), "Y": Limits(q=1)})
    assert said.has_answered(VETO)
    said = said.with_limits("X", Limits())
    assert list(said.limits) == ["Y"]
    assert said.has_answered(TOLERATED)
    assert not said.has_answered(VETO)
    assert said.confirming(VETO).has_answered(VETO)


def test_each_question_is_confirmed_once_and_in_the_order_of_asking():
    said = OutrankingAnswers().confirming(VETO)
    assert said.confirmed == (VETO,)
    assert said.confirming(TOLERATED).confirming(VETO).confirmed == (TOLERATED, VETO)


@pytest.mark.parametrize(
    ("limits", "topic", "words"),
    [
        (Limits(tolerated="good"), OutrankingTopic.TOLERATED, 'is better than the boundary ship\'s "fair"'),
        (Limits(veto="fair"), OutrankingTopic.VETO, "not clearly worse"),
        (Limits(tolerated="poor", v=49), OutrankingTopic.VETO, "a level that is tolerated"),
    ],
)
def test_limits_out_of_order_are_a_conflict(limits, topic, words):
    (conflict,) = limit_conflicts(HULL, limits, WORTH, "fair")
    assert conflict.topic is topic
    assert conflict.status is Status.CONFLICT
    assert words in conflict.cause
    assert conflict.remedy


@pytest.mark.parametrize("limits", [Limits(tolerated="fair"), Limits(tolerated="poor", v=50)])
def test_limits_that_only_touch_are_no_conflict(limits):
    assert limit_conflicts(HULL, limits, WORTH, "fair") == []


@pytest.mark.parametrize(
    ("level", "left"),
    [("good", Limits(tolerated="fair", veto="poor")), ("fair", Limits(veto="poor")), ("poor", Limits())],
)
def test_a_level_stands_while_it_lies_below_the_boundarys(level, left):
    session = limited(Limits(tolerated="fair", veto="poor"))
    said = with_boundary(session, Line.HIGH_RISK, BEST | {"X": level}).outranking
    assert said.boundaries == {Line.HIGH_RISK: BEST | {"X": level}}
    assert said.limits_on("X") == left


def test_a_veto_that_falls_leaves_the_other_limits():
    session = with_boundary(limited(Limits(q=1, veto="fair")), Line.HIGH_RISK, BEST | {"X": "fair"})
    assert session.outranking.limits_on("X") == Limits(q=1)


def test_the_low_risk_boundary_has_no_bearing_on_limits():
    session = limited(Limits(veto="poor"))
    after = with_boundary(session, Line.LOW_RISK, BEST | {"X": "poor"})
    assert after.outranking.limits == session.outranking.limits


def test_limits_in_points_go_with_the_references():
    session = with_references(limited(Limits(q=1, p=2, v=3)), "X", "poor", "fair")
    assert session.outranking.limits == {}


def test_a_removed_level_leaves_the_boundary_open_on_its_criterion():
    session = remove_level(limited(Limits(v=3)), "X", "good")
    assert session.outranking.boundary(Line.HIGH_RISK) == {"Y": "ok"}
