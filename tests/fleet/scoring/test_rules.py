"""Thresholds and combined rules on a fleet, against brute force."""

import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.bounds import ship_bounds
from srp_tui.fleet.scoring.score import CATEGORIES
from tests.fleet.scoring.test_unknown import bounds, fleet_with_gaps, sure
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import LISTS, RULES, fleet_file, fleet_of, saved, with_categories
from tests.support.rules import AGES, above, at_most, random_rules

CUTOFFS = [(40, None), (45, 65)]


def random_ships(chance, count):
    return [oracle.random_ship(chance) | {"AGES": chance.choice(AGES)} for _ in range(count)]


def with_gaps(chance, ship):
    unknown = chance.sample(["AGES", "AGES", *ship], chance.randint(0, 3))
    return {code: level for code, level in ship.items() if code not in unknown}


@cache
def _value(ship):
    return oracle.value(dict(ship))


def fillings(known, rules, cutoffs):
    """Each whole ship that the known facts allow, with its category."""
    unknown = [code for code in oracle.BEST if code not in known]
    for levels in product(*(oracle.LEVELS.get(code, AGES) for code in unknown)):
        ship = known | dict(zip(unknown, levels, strict=True))
        value = _value(tuple((code, ship[code]) for code in oracle.WEIGHT_STEPS))
        yield ship, ruled.category(ship, value, rules, *cutoffs)


def with_rules(model, rules, cutoffs):
    return evolve(model, **rules, lambda_23=cutoffs[0], lambda_12=cutoffs[1])


def categories_of(fleet, model):
    return [
        CATEGORIES[each] for each in Classified(fleet, model).scores["category"].gather(fleet.distinct_index)
    ]


def test_one_fleet_under_rule_after_rule(paper, model):
    chance = random.Random(0)
    ships = random_ships(chance, 150)
    fleet = fleet_of(fleet_file(Path("f.csv"), ships), paper)
    rules = random_rules(chance)
    for cutoffs, field in product(CUTOFFS, [*rules] * 5):
        # One field at a time, so that a cache which overlooks it gives a stale result.
        rules[field] = random_rules(chance)[field]
        changed = with_rules(model, rules, cutoffs)
        expected = [ruled.category(ship, oracle.value(ship), rules, *cutoffs) for ship in ships]
        assert categories_of(fleet, changed) == expected
        assert [changed.category(ship) for ship in ships] == expected


def test_a_number_that_a_float_cannot_tell_from_the_threshold(replay):
    ages = ["14.9999999999999999999", "15", "15.000", "15.0000000000000000001"]
    path = fleet_file(Path("f.csv"), [oracle.BEST | {"AGES": age} for age in ages])
    assert replay(path, session=RULES).column("category") == ["C1", "C1", "C1", "C2"]


def test_a_dated_ship_passes_a_threshold_the_day_after_its_birthday(paper, replay):
    session = with_categories(paper, low_risk={"AGES": at_most(15)})
    ship = {code: level for code, level in oracle.BEST.items() if code != "AGES"}
    days = ["2011-07-02", "2011-07-01", "2011-06-30"]
    path = fleet_file(Path("f.csv"), [ship | {"keel_date": day} for day in days])
    done = replay(path, "--lists", LISTS, session=saved(session, Path("s.toml")))
    assert done.column("category") == ["C1", "C1", "C2"]


@pytest.mark.sampled
@pytest.mark.parametrize("cutoffs", CUTOFFS)
@pytest.mark.parametrize("seed", range(6))
def test_bounds_are_those_of_brute_force(paper, model, seed, cutoffs):
    chance = random.Random(seed)
    rules = random_rules(chance)
    ships = [with_gaps(chance, ship) for ship in random_ships(chance, 60)]
    fleet = fleet_with_gaps(paper, ships)
    changed = with_rules(model, rules, cutoffs)
    for index, (row, known) in enumerate(zip(bounds(fleet, changed), ships, strict=True)):
        found = list(fillings(known, rules, cutoffs))
        categories = sorted({category for _, category in found})
        assert (row["category_best"], row["category_worst"]) == (categories[0], categories[-1])
        exact = ship_bounds(changed, None, known, fleet.gaps(index).unknown).categories
        assert (exact[0], exact[-1]) == (categories[0], categories[-1])
        if "AGES" in known:  # Otherwise a narrow band of ages could lie between those that are tried.
            same = {"C1": "LRS", "C2": "SRS", "C3": "HRS"}
            assert exact == categories
            assert row["differs"] == sure({same[each] != oracle.srp(ship)[1] for ship, each in found})


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(6))
def test_what_would_settle_a_ship_is_that_of_brute_force(paper, model, seed):
    chance = random.Random(seed)
    rules = random_rules(chance)
    cutoffs = CUTOFFS[seed % 2]
    ships = [with_gaps(chance, ship) for ship in random_ships(chance, 60)]
    expected = {code: Counter() for code in oracle.BEST}
    for known in ships:
        found = list(fillings(known, rules, cutoffs))
        if sure([category for _, category in found]):
            continue
        for code in expected.keys() - known.keys():
            after = {}
            for ship, category in found:
                after.setdefault(ship[code], set()).add(category)
            settled = [len(categories) == 1 for categories in after.values()]
            expected[code].update(settles=int(all(settled)), may_settle=int(any(settled)), lacking=1)
    facts = Classified(fleet_with_gaps(paper, ships), with_rules(model, rules, cutoffs)).certainty.facts
    assert {each.code: gain._asdict() for each, gain in facts} == {
        code: dict(counts) for code, counts in expected.items() if counts
    }


def test_two_combined_rules_can_leave_an_unknown_age_no_way_out(paper, model):
    black = {"FLPF": ("low",)}
    changed = evolve(model, high_risk_all=(black | {"AGES": above(10)}, black | {"AGES": at_most(10)}))
    ageless = {code: level for code, level in oracle.BEST.items() if code != "AGES"}
    fleet = fleet_with_gaps(paper, [ageless | {"FLPF": "low"}, ageless])
    assert [row["category"] for row in bounds(fleet, changed)] == ["C3", "C1"]


def test_the_last_of_the_most_combined_rules_counts(paper, model):
    never = {"AGES": above(100), "DETN": ("more",)}
    changed = evolve(model, high_risk_all=(*[never] * 15, {"AGES": above(10), "RORE": ("no",)}))
    ship = {code: level for code, level in oracle.BEST.items() if code != "RORE"}
    fleet = fleet_with_gaps(paper, [ship | {"AGES": Fraction(age)} for age in (10, 11)])
    assert [row["category_worst"] for row in bounds(fleet, changed)] == ["C2", "C3"]
