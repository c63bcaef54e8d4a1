"""The analyses, under thresholds, combined rules and a range of z."""

import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.building import build_model
from srp_tui.core.session.session import Robustness
from srp_tui.features.robustness.draws import Draws
from srp_tui.features.robustness.grid import ranges, robustness_grid
from srp_tui.features.robustness.simulation import DrawSettings, simulate
from srp_tui.fleet.break_even import over_level
from srp_tui.fleet.possible_ships import tried_levels
from srp_tui.regimes.regime_file import load_regime
from srp_tui.storage.session_toml import load_model
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import RULES, fleet_file, fleet_of, with_categories
from tests.support.rules import AGES, above, at_most, random_rules

NAMES = ("C1", "C2", "C3")


def alike_but_for_age(chance):
    ships = [oracle.random_ship(chance) for _ in range(6)]
    return [ship | {"AGES": age} for ship in ships for age in AGES]


def contains(interval, number):
    if number == interval.low:
        return interval.low_included
    if number == interval.high:
        return interval.high_included
    return (interval.low is None or interval.low < number) and (
        interval.high is None or number < interval.high
    )


def test_a_threshold_is_a_break_even(model):
    changed = evolve(model, low_risk={"AGES": at_most(15)}, high_risk={"AGES": above(28)})
    found = over_level(changed, oracle.BEST, "AGES")
    assert [(each.category, each.high, each.high_included) for each in found] == [
        ("C1", 15, True),
        ("C2", 28, True),
        ("C3", None, False),
    ]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(8))
def test_break_evens_give_the_category_at_every_age(model, seed):
    chance = random.Random(seed)
    rules = random_rules(chance)
    changed = evolve(model, **rules)
    for ship in alike_but_for_age(chance):
        found = [each.category for each in over_level(changed, ship, "AGES") if contains(each, ship["AGES"])]
        assert found == [ruled.category(ship, oracle.value(ship), rules)]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(4))
def test_simulation_and_grid_part_ships_that_differ_only_in_age(paper, seed):
    chance = random.Random(seed)
    rules = random_rules(chance)
    lambda_12 = Fraction(60) if seed % 2 else None
    session = with_categories(paper, **rules, lambda_12=lambda_12)
    model = build_model(session)
    ships = alike_but_for_age(chance)
    fleet = fleet_of(fleet_file(Path("f.csv"), ships), session)

    def category(ship, z, cutoff):
        return ruled.category(ship, oracle.value(ship, z), rules, cutoff, lambda_12)

    drawn = list(map(Draws(session, model, 10, 7, 0).exact, range(10)))
    found = [[category(ship, each.z, each.lambda_23) for each in drawn] for ship in ships]
    shares = simulate(fleet, session, model, DrawSettings(10, 7)).shares[fleet.distinct_index].rows()
    assert shares == [tuple(each.count(name) / 10 for name in NAMES) for each in found]

    grid = robustness_grid(fleet, model, Robustness(z_step=Fraction(1), lambda_step=Fraction(5)))
    for cell, tally in grid.tallies.items():
        counts = Counter(category(ship, *cell) for ship in ships)
        assert tally.categories == tuple(counts[name] for name in NAMES)


def test_simulation_parts_ships_that_differ_only_on_a_gate(paper):
    session = with_categories(paper, lambda_12=Fraction(70))
    fleet = fleet_of(fleet_file(Path("f.csv"), [oracle.BEST, oracle.BEST | {"RORE": "no"}]), session)
    shares = simulate(fleet, session, build_model(session), DrawSettings(10)).shares
    assert shares[fleet.distinct_index].rows() == [(1, 0, 0), (0, 1, 0)]


def test_thresholds_outside_the_breakpoints_are_tried():
    tonnage = Criterion("GT", "Tonnage", Kind.CONTINUOUS, (Fraction(9), Fraction(3)))
    assert tried_levels(tonnage, load_regime(), [Fraction(1), Fraction(9)]) == [1, 3, 9, 10]


def test_the_trade_offs_range_is_explored_unless_the_session_sets_another():
    session, model = load_model(RULES)
    wide = build_model(evolve(session, weighting=session.weighting.traded(None, Fraction(2), Fraction(202))))
    assert ranges(Robustness(), wide)[0].values() == [2, 52, 102, 152, 202]
    assert ranges(Robustness(z_step=Fraction(80)), wide)[0].values() == [2, 22, 102, 182, 202]
    assert ranges(Robustness(z=(Fraction(6), Fraction(7))), wide)[0].values() == [6, 6.5, 7]
    draws = Draws(session, wide, 200, 0, 0)
    drawn = [draws.exact(each).z for each in range(200)]
    assert 2 <= min(drawn) < 12
    assert 192 < max(drawn) <= 202
    assert ranges(Robustness(), model)[0].values() == [3, 3.5, 4, 4.5, 5]
