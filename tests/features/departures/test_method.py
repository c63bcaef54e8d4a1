from collections import Counter
from fractions import Fraction
from itertools import product

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import update_criterion
from srp_tui.features.departures.method import find_departures
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import (
    with_own_criterion,
)
from tests.support.oracle import is_impossible
from tests.support.rules import above, at_most

SAME = {"C1": "LRS", "C2": "SRS", "C3": "HRS"}


def test_departures_over_62496_possible_ships(model):
    found = find_departures(model, load_regime())
    assert found.tally.cells == ((62, 0, 0), (0, 29_794, 3_244), (0, 13_172, 16_224))
    assert sum(kind.ships for kind in found.kinds) == 13_172 + 3_244
    for kind in found.kinds:
        for pattern in kind.patterns:
            assert (oracle.category(pattern.example), oracle.srp(pattern.example)[1]) == (
                kind.decided_by.category,
                kind.profile,
            )
            assert all(pattern.example[each.criterion.code] in each.levels for each in pattern.conditions)


def test_a_pattern_names_no_condition_that_every_such_ship_meets(model):
    kinds = find_departures(evolve(model, lambda_23=5), load_regime()).kinds
    by_value = [pattern for kind in kinds if not kind.decided_by.is_rule for pattern in kind.patterns]
    assert by_value
    assert ("medium", "low") not in [each.levels for pattern in by_value for each in pattern.conditions]


def test_a_patterns_counts_are_true(model):
    kind = find_departures(model, load_regime()).kinds[-1]
    pattern = kind.patterns[-1]
    levels = {
        **oracle.LEVELS,
        "AGES": range(31),
        **{each.criterion.code: each.levels for each in pattern.conditions},
    }
    ships = (dict(zip(levels, combination, strict=True)) for combination in product(*levels.values()))
    peers = [ship for ship in ships if oracle.srp(ship)[1] == kind.profile and ship["DEFC"] != "high"]
    assert (pattern.matching, pattern.departing) == (
        len(peers),
        sum(oracle.category(ship) == kind.decided_by.category for ship in peers),
    )


def test_departures_take_added_criteria_but_no_stand_ins(paper):
    assert find_departures(build_model(with_own_criterion(paper)), load_regime()).tally.total == 2 * 62_496
    renamed = update_criterion(paper, "AGES", evolve(paper.criterion("AGES"), code="AGE"))
    with pytest.raises(SrpError, match="not replaced"):
        find_departures(build_model(renamed), load_regime())


@pytest.mark.slow
def test_departures_count_what_the_published_numbers_give(model):
    levels = {**oracle.LEVELS, "AGES": range(31)}
    ships = [dict(zip(levels, each, strict=True)) for each in product(*levels.values())]
    possible = [ship for ship in ships if not is_impossible(ship)]
    assert len(ships) - len(possible) == 17_856
    expected = Counter((oracle.category(ship), oracle.srp(ship)[1]) for ship in possible)
    found = find_departures(model, load_regime())
    counted = {(category, srp): count for category, srp, count, _ in found.frame().rows() if count}
    assert counted == expected
    assert not any(is_impossible(each.example) for kind in found.kinds for each in kind.patterns)


def test_departures_try_both_sides_of_each_threshold(model):
    rules = {
        "low_risk": {"AGES": at_most("7.5"), "COPF": ("high",)},
        "high_risk": {"AGES": above(35)},
        "high_risk_all": ({"AGES": above("7.25"), "DETN": ("more",)},),
    }
    ages = [*range(31), Fraction("7.25"), Fraction("7.5"), 35, 36]
    expected = Counter()
    for levels in product(*oracle.LEVELS.values()):
        ship = dict(zip(oracle.LEVELS, levels, strict=True))
        if oracle.is_impossible(ship):
            continue
        # No value is at or below the line, so the rules alone decide.
        expected.update(ruled.category(ship | {"AGES": age}, 0, rules, lambda_23=-1) for age in ages)
    found = find_departures(evolve(model, **rules, lambda_23=Fraction(-1)), load_regime())
    assert found.tally.categories == tuple(expected[name] for name in SAME)
