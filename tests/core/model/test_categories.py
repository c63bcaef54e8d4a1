"""The rules that sort a ship, how they are changed, and what a model says about itself."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.model.categories import Categories, Category, DecidedBy, check_rule
from srp_tui.core.model.model import central_notice
from srp_tui.core.model.weights import Interaction
from srp_tui.core.session.building import build_model
from srp_tui.core.session.rules import with_high_risk_rules, with_low_risk_rule
from tests.support.oracle import A6, BEST
from tests.support.refusals import refused
from tests.support.rules import above, at_most

OLD_AND_BLACK = {"AGES": above(20), "FLPF": ("low",)}


def test_the_categories_run_from_low_to_high_risk():
    assert [each.risk for each in Category] == ["low", "standard", "high"]


@pytest.mark.parametrize(
    ("ship", "lambda_12", "decided_by", "is_rule"),
    [
        (BEST | {"DEFC": "high"}, None, DecidedBy.HIGH_RISK_RULE, True),
        (BEST | {"DEFC": "high"}, 70, DecidedBy.HIGH_RISK_RULE, True),
        (BEST, None, DecidedBy.LOW_RISK_RULES, True),
        (BEST | {"DETN": "one"}, None, DecidedBy.ABOVE_LAMBDA_23, False),
        (BEST | {"DETN": "one"}, 70, DecidedBy.ABOVE_LAMBDA_12, False),
        (BEST | {"FLIA": "no"}, 70, DecidedBy.ABOVE_LAMBDA_23, False),
        (BEST, 100, DecidedBy.ABOVE_LAMBDA_23, False),
        (A6, None, DecidedBy.UP_TO_LAMBDA_23, False),
    ],
)
def test_the_first_rule_that_applies_decides(model, ship, lambda_12, decided_by, is_rule):
    assert evolve(model, lambda_12=lambda_12).decide(ship) is decided_by
    assert decided_by.is_rule == is_rule


def test_every_high_risk_rule_that_a_ship_meets_is_named(model):
    ruled = evolve(model, high_risk_all=({"COPF": ("high",), "ACCI": ("high",)}, OLD_AND_BLACK))
    assert ruled.barring(A6 | {"DEFC": "high", "FLPF": "low"}) == [{"DEFC": ("high",)}, OLD_AND_BLACK]


def test_low_risk_needs_a_rule_or_a_line(model):
    assert model.admits_low_risk
    assert evolve(model, low_risk={}, lambda_12=70).admits_low_risk
    assert not evolve(model, low_risk={}).admits_low_risk


def test_the_cut_offs_rise(model):
    assert model.cutoffs == [40]
    assert evolve(model, lambda_12=70).cutoffs == [40, 70]


def test_a_low_risk_line_takes_a_low_risk_threshold_out_of_force(model):
    ruled = evolve(model, low_risk={"AGES": at_most(15)}, high_risk_all=(OLD_AND_BLACK,))
    assert ruled.thresholds("AGES") == [15, 20]
    assert evolve(ruled, lambda_12=70).thresholds("AGES") == [20]


def test_a_model_names_the_tables_whose_middle_it_uses(paper):
    session = paper.with_table("DEFC", paper.tables["DEFC"].judged((0, 1), 1, 3))
    session = session.with_table("weights", paper.tables["weights"].judged((0, 6), 19, 21))
    model = build_model(session)
    assert model.central == ("DEFC", "weights")
    assert "(Deficiencies and weights)" in central_notice(model)


@pytest.mark.parametrize(("most", "is_announced"), [(3, False), (5, True)])
def test_a_range_on_a_pair_is_announced(paper, most, is_announced):
    weighting = paper.weighting.interacting(Interaction(("AGES", "FLPF"), 3, most))
    weighting = weighting.interacting(Interaction(("DEFC", "DETN"), 9, 9))
    notice = central_notice(build_model(evolve(paper, weighting=weighting)))
    assert bool(notice) == is_announced


# What a rule may say


@pytest.mark.parametrize(
    ("code", "rule", "cause"),
    [
        ("DETN", above(1), "DETN has named levels"),
        ("AGES", (Fraction(15),), "AGES is continuous"),
        ("DETN", (), "lists no level"),
        ("DETN", ("no", "none"), '"none" is not a level of DETN'),
    ],
)
def test_a_rule_must_suit_its_criterion(paper, code, rule, cause):
    with refused(cause):
        check_rule(paper.criteria, code, rule)


def test_there_are_at_most_16_combined_rules():
    Categories(high_risk_all=(OLD_AND_BLACK,) * 16)
    with refused("17 combined rules and the limit is 16"):
        Categories(high_risk_all=(OLD_AND_BLACK,) * 17)


# Changing the rules


def test_low_risk_rules_stay_in_the_criterias_order(paper):
    session = paper.with_categories(low_risk={"DETN": ("no",)})
    rules = with_low_risk_rule(session, "AGES", at_most(15)).categories.low_risk
    assert list(rules.items()) == [("AGES", at_most(15)), ("DETN", ("no",))]


def test_a_low_risk_rule_without_levels_is_removed(paper):
    session = paper.with_categories(low_risk={"DETN": ("no",), "FLIA": ("yes",)})
    assert with_low_risk_rule(session, "DETN", ()).categories.low_risk == {"FLIA": ("yes",)}


@pytest.mark.parametrize(
    ("tables", "single", "combined"),
    [
        pytest.param([{}], {}, [], id="an empty rule bars nothing"),
        pytest.param(
            [{"FLPF": ("low",)}, {"AGES": above(25)}, {"FLPF": ("very low",)}],
            {"AGES": above(25), "FLPF": ("very low", "low")},
            [],
            id="the levels of one criterion merge",
        ),
        pytest.param(
            [{"AGES": above(25)}, {"AGES": at_most(1)}],
            {"AGES": above(25)},
            [{"AGES": at_most(1)}],
            id="a second threshold stands apart",
        ),
        pytest.param([OLD_AND_BLACK, OLD_AND_BLACK], {}, [OLD_AND_BLACK], id="a combined rule is kept once"),
        pytest.param(
            [{"FLPF": ("low",), "DETN": ("more",)}],
            {},
            [{"FLPF": ("low",), "DETN": ("more",)}],
            id="levels that must come together stay together",
        ),
    ],
)
def test_high_risk_rules_are_filed_as_single_entries_where_they_can_be(paper, tables, single, combined):
    said = with_high_risk_rules(paper, tables).categories
    assert said.high_risk == single
    assert said.high_risk_all == tuple(combined)
