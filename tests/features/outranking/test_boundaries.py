"""The boundary ships that are proposed. In `small`, the hull adds 0, 37.5 or 75, and the crew 0 or 25."""

from fractions import Fraction

import pytest

from srp_tui.core.session.building import build_model
from srp_tui.features.outranking.building import (
    is_barred,
    ladder,
    proposed_boundary,
    proposed_low_risk_boundary,
)
from tests.support.one_number import number_model, ship
from tests.support.panel import small
from tests.support.rules import above


def test_a_ladder_has_round_numbers_and_the_named_ones_riskiest_first(model):
    found = ladder(model.functions["AGES"], [Fraction("0.5"), None, Fraction(3)])
    assert found == [*range(25, 0, -1), Fraction("0.5"), 0]


@pytest.mark.parametrize(("line", "crew"), [("37", "bad"), ("37.5", "ok")])
def test_the_boundary_lies_above_the_line_and_not_on_it(line, crew):
    assert proposed_boundary(build_model(small(line=line))) == {"X": "fair", "Y": crew}


def test_the_boundary_meets_no_high_risk_rule():
    model = build_model(small(line=30, high_risk={"X": ("poor",), "Y": ("bad",)}))
    assert proposed_boundary(model) == {"X": "fair", "Y": "ok"}


def test_a_boundary_ship_passes_the_gates():
    model = number_model(high_risk={"FLIA": ("no",), "N": above(90)})
    assert not is_barred(model, ship(50))
    assert is_barred(model, ship(95))


def test_the_low_risk_boundary_is_the_worst_ship_that_meets_the_rules():
    model = number_model(low_risk={"N": above(80), "FLIA": ("yes",)})
    assert proposed_low_risk_boundary(model, ship(40)) == ship(90)


def test_it_is_never_worse_than_the_high_risk_boundary():
    model = number_model(low_risk={"N": above(20)})
    assert proposed_low_risk_boundary(model, ship("42.5")) == ship("42.5")


def test_with_a_low_risk_line_it_lies_just_above_that():
    model = number_model(lambda_12=Fraction(80))
    assert proposed_low_risk_boundary(model, ship(40)) == ship(90)


@pytest.mark.parametrize(("boundary", "expected"), [("39.5", 70), (40, 80)])
def test_with_neither_it_lies_just_above_half_way_to_100(boundary, expected):
    assert proposed_low_risk_boundary(number_model(), ship(boundary)) == ship(expected)
