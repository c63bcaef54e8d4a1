import json
import random
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.fleet.break_even import level_changes, over_level, over_z
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import best_agreement, histogram, inspections_a_year, rows_beside
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    fleet_file,
    fleet_of,
)

SHIPS = [oracle.random_ship(chance) for chance in [random.Random(2)] for _ in range(200)]
SAME = {"C1": "LRS", "C2": "SRS", "C3": "HRS"}


def test_break_evens_of_a6(run):
    found = json.loads(run("explain", PAPER, LEVELS_CSV, "a6", "--format", "json").out)["break_evens"]
    for name, edge in (("z", 3.396074), ("AGES", 19.216667)):
        below, above = found[name]
        assert (below["category"], above["category"], above["low_included"]) == ("C2", "C3", True)
        assert below["high"] == above["low"] == pytest.approx(edge, abs=5e-7)


@given(st.sampled_from(SHIPS), st.sampled_from([None, 60]))
def test_break_evens_are_exact_and_miss_nothing(model, ship, lambda_12):
    model = evolve(model, lambda_12=lambda_12)
    for intervals, category, trials in (
        (over_z(model, ship), lambda z: oracle.category(ship, z, lambda_12=lambda_12), range(2, 40)),
        (
            over_level(model, ship, "AGES"),
            lambda age: oracle.category({**ship, "AGES": age}, lambda_12=lambda_12),
            range(31),
        ),
    ):
        edges = [each.high + Fraction(side, 10**20) for each in intervals[:-1] for side in (-1, 0, 1)]
        for number in [*trials, *edges]:
            inside = next(
                each
                for each in intervals
                if each.high is None or number < each.high or (number == each.high and each.high_included)
            )
            assert inside.category == category(number)


def test_single_changes_that_move_a6(model):
    moves = [(each.criterion.code, each.level) for each in level_changes(model, oracle.A6)]
    assert moves == [("ACCI", "low"), ("DEFC", "low"), ("COPF", "medium"), ("COPF", "high")]


def test_the_best_cut_off_for_the_papers_ships_lies_between_a6_and_a8(paper, model):
    classified = Classified(fleet_of(LEVELS_CSV, paper), model)
    best = best_agreement(classified)
    assert (best.low, float(best.high), best.ships) == (
        oracle.value(oracle.A6),
        pytest.approx(51.25, abs=0.01),
        10,
    )
    assert rows_beside(classified) == [5, 7]
    found = histogram(classified, 10)
    assert (found.by_line, found.low_risk) == ((0, 0, 0, 1, 0, 2, 3, 2, 0, 0), (0, 0, 0, 0, 0, 0, 0, 1, 1, 0))


def test_no_cut_off_agrees_better_than_the_best(paper, model):
    best = best_agreement(Classified(fleet_of(fleet_file(Path("f.csv"), SHIPS), paper), model))
    known = [(oracle.category(ship, lambda_23=-1), oracle.value(ship), oracle.srp(ship)[1]) for ship in SHIPS]

    def agreeing(cut):
        return sum(
            SAME["C3" if category == "C2" and value <= cut else category] == srp
            for category, value, srp in known
        )

    assert (
        max(agreeing(value) for _, value, _ in known)
        == best.ships
        == agreeing(best.low)
        > agreeing(best.high)
    )


def test_inspections_a_year_follow_the_regimes_intervals():
    assert inspections_a_year((3, 10, 5), load_regime()) == (1 + 10 + 10, Fraction(3, 2) + 12 + 12)
