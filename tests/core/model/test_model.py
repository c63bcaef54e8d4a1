import random
from fractions import Fraction

import pytest
from attrs import evolve
from hypothesis import given, settings
from hypothesis import strategies as st

from srp_tui.core.cards.table import CardTable
from srp_tui.core.errors import SrpError
from srp_tui.core.model.weights import Indifference, Weighting
from srp_tui.core.session.building import build_model, build_value_model, overridden
from srp_tui.core.session.marks import first_open_step
from srp_tui.core.session.progress import problems
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support.builders import with_categories

ships = st.builds(oracle.random_ship, st.builds(random.Random, st.integers()))
zs = st.fractions(Fraction(11, 10), 10, max_denominator=20)
BULK = {**oracle.BEST, "ACCI": "high", "AGES": Fraction(15), "COPF": "low"}
CARGO = {**oracle.BEST, "AGES": Fraction(20), "FLPF": "low", "ROPF": "low", "COPF": "medium", "DETN": "more"}


@pytest.mark.parametrize(
    ("ship", "points", "profile"),
    [
        (BULK, 5, "HRS"),
        ({**BULK, "AGES": Fraction(12)}, 4, "SRS"),
        (CARGO, 4, "SRS"),
        ({**CARGO, "FLPF": "very low"}, 5, "HRS"),
        ({**oracle.BEST, "ACCI": "high", "AGES": Fraction(20)}, 3, "LRS"),
        ({**oracle.BEST, "DEFC": "high"}, 0, "SRS"),
    ],
)
def test_srp_cases_worked_from_the_directive(ship, points, profile):
    assert (load_regime().points(ship), load_regime().profile(ship)) == (points, profile)


@given(ships, zs, st.integers(20, 60), st.none() | st.integers(61, 90))
def test_the_model_agrees_with_the_independent_calculation(paper, ship, z, low, high):
    model = build_model(overridden(paper, z, Fraction(low), high and Fraction(high)))
    assert (model.value(ship), model.category(ship)) == (
        oracle.value(ship, z),
        oracle.category(ship, z, low, high),
    )


@settings(max_examples=20)
@given(ships, zs, st.integers(20, 60), st.none() | st.integers(61, 90))
def test_a_better_level_never_gives_a_worse_category(paper, ship, z, low, high):
    model = build_model(overridden(paper, z, Fraction(low), high and Fraction(high)))
    for code, levels in {**oracle.LEVELS, "AGES": list(map(Fraction, range(30, -1, -3)))}.items():
        found = [model.category({**ship, code: level}) for level in levels]
        assert found == sorted(found, reverse=True)


@given(ships)
def test_a_ship_on_a_cut_off_falls_on_the_riskier_side(model, ship):
    ship = {**ship, "DEFC": "medium", "FLIA": "yes", "RORE": "yes"}
    value, hair = oracle.value(ship), Fraction(1, 10**30)
    assert [evolve(model, lambda_23=cut).category(ship) for cut in (value, value - hair)] == ["C3", "C2"]
    assert [evolve(model, lambda_23=-1, lambda_12=cut).category(ship) for cut in (value, value - hair)] == [
        "C2",
        "C1",
    ]


def test_other_references_give_values_beyond_0_and_100(paper):
    session = paper.with_scale("FLPF", evolve(paper.scales["FLPF"], references=("low", "medium")))
    assert list(build_model(session).functions["FLPF"].values.values()) == [-60, 0, 100, 240]


def test_an_order_against_the_direction_is_computed_as_said(paper):
    order = tuple((Fraction(age),) for age in (25, 20, 15, 10, 0, 5))
    table = CardTable(order)
    for rank in range(5):
        table = table.judged((rank, rank + 1), 0, 0)
    session = paper.with_table("AGES", table)
    assert session.scales["AGES"].against_direction(session.criterion("AGES"))
    assert [build_model(session).functions["AGES"](Fraction(age)) for age in ("2.5", "7.5")] == [90, 80]


def test_z_follows_a_later_change_of_the_scale(paper):
    assert build_model(paper.with_table("AGES", paper.tables["AGES"].judged((0, 1), 3, 3))).z == Fraction(
        20, 7
    )


def test_tied_dummy_ships_weigh_the_same_and_need_no_z(paper):
    model = build_model(evolve(paper, weighting=Weighting(CardTable((tuple(paper.scales),)))))
    assert (model.z, set(model.weights.values())) == (1, {Fraction(1, 7)})


def test_an_empty_low_risk_rule_admits_no_ship(paper):
    assert build_model(with_categories(paper, low_risk={})).category(oracle.BEST) == "C2"


@pytest.mark.parametrize(
    ("change", "message"),
    [
        (lambda s: s.with_table("DEFC", s.tables["DEFC"].cleared((1, 2))), "Deficiencies: cards.*Ask next"),
        (lambda s: s.with_table("DEFC", s.tables["DEFC"].judged((0, 2), 1, 1)), "Deficiencies: check"),
        (lambda s: s.with_table("ACCI", CardTable((("high", "low"),))), "All levels tie.*remove"),
        (
            lambda s: s.with_scale("DEFC", evolve(s.scales["DEFC"], references=("low", "high"))),
            "must rank above",
        ),
        (
            lambda s: evolve(s, weighting=evolve(s.weighting, indifference=Indifference("COPF", "medium"))),
            "not ranked first",
        ),
        (
            lambda s: evolve(
                s, weighting=evolve(s.weighting, indifference=Indifference("AGES", Fraction(25)))
            ),
            "between 0 and 100",
        ),
        (lambda s: with_categories(s, lambda_23=None), "Cut-offs"),
        (lambda s: with_categories(s, lambda_12=Fraction(40)), "must lie above"),
    ],
)
def test_a_session_without_a_model_names_the_step(paper, change, message):
    with pytest.raises(SrpError, match=message):
        build_model(change(paper))


def test_an_empty_session_holds_no_judgment_and_starts_at_set_up(paper):
    assert len(problems(Session.empty())) == 10
    assert (first_open_step(Session.empty()), first_open_step(paper)) == (
        Step(Task.SETUP),
        Step(Task.RESULTS),
    )


def test_a_lone_criterion_needs_no_ranking_and_no_z(paper):
    session = Session.empty((paper.criterion("DEFC"),)).with_scale("DEFC", paper.scales["DEFC"])
    assert build_value_model(session).value({"DEFC": "medium"}) == Fraction(75, 2)
