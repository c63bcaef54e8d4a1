"""Lines that fit a capacity are read as printed, given back to the product, and counted independently."""

import random
import re
from fractions import Fraction
from pathlib import Path

import pytest

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.numbers import parse_number
from srp_tui.core.session.building import build_model, overridden
from srp_tui.features.priorities.capacity import LineLoads, Load
from srp_tui.features.priorities.capacity_view import fitting_view, line_view
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import load_fleet
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import LEVELS_CSV, fleet_file, regime_file, with_categories

NUMBER = r"-?\d+(?:\.\d+)?"
LOAD = rf"(\d+) high-risk ships?, and ({NUMBER}) to ({NUMBER}) inspections"
HAIR = Fraction(1, 10**19)


def loads_of(session, path, regime=None):
    fleet = load_fleet(FleetSource(str(path), regime=regime), session.criteria)
    return LineLoads(Classified(fleet, build_model(session)))


def said(loads, capacity):
    return [block.plain for block in fitting_view(loads, capacity) if block.plain]


def test_the_papers_ships_by_hand(paper):
    # Two low-risk ships take 2/3 to 1 inspections a year, and eight standard ones 8 to 9.6.
    # Each that the line makes high risk adds 1 to 1.2. The lowest values are 38.727, 51.245 and 59.59.
    loads = loads_of(paper, LEVELS_CSV)
    assert said(loads, 8) == [
        "! No line fits 8 inspections a year. "
        "The least that any line gives is 0 high-risk ships, and 8.7 to 10.6 inspections a year."
    ]
    late, early = said(loads, 11)
    assert late.startswith("✓ Lines up to 59.5")
    assert late.endswith("2 high-risk ships, and 10.7 to 13 inspections a year.")
    assert early.startswith("✓ Lines up to 38.7")
    assert said(loads, 17)[0].startswith("✓ Every line fits")


def test_a_line_can_part_ships_that_floats_cannot(paper):
    # The worst ship is worth 0, and one a hair younger is worth a hair more. Two take 2 to 4 inspections.
    worst = {code: levels[0] for code, levels in oracle.LEVELS.items()} | {"AGES": Fraction(25)}
    path = fleet_file(Path("f.csv"), [worst | {"AGES": 25 - HAIR}, worst])
    loads = loads_of(with_categories(paper, high_risk={}), path)
    assert said(loads, 3)[0].startswith("✓ Lines up to 0 fit")
    assert said(loads, 2)[0].startswith("✓ Lines up to -0.01 fit")


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(30))
def test_every_advised_line_is_accepted_and_has_the_stated_effect(paper, seed):
    chance = random.Random(seed)
    lambda_12 = chance.choice([None, Fraction(chance.randrange(2000, 9000), 100), Fraction("50.001")])
    rules = chance.choice([{}, ruled.random_rules(chance)])
    session = with_categories(paper, lambda_23=Fraction(15), lambda_12=lambda_12, **rules)
    rules = {name: getattr(session.categories, name) for name in ("low_risk", "high_risk", "high_risk_all")}
    kinds = [oracle.BEST, *(oracle.random_ship(chance) for _ in range(12))]
    kinds += [kind | {"AGES": kind["AGES"] + HAIR} for kind in kinds[:4]]
    ships = [chance.choice(kinds) for _ in range(25)]
    values = list(map(oracle.value, ships))
    months = {"C3": chance.choice([(5, 6), (5, 6), (10, 12), (13, 30)]), "C2": (10, 12), "C1": (24, 36)}
    regime = regime_file(("HRS = [5, 6]", f"HRS = {list(months['C3'])}"))
    loads = loads_of(session, fleet_file(Path("f.csv"), ships), str(regime))

    def effect(line):
        """The high-risk ships, and the inspections a year as windows close and as they open."""
        found = [ruled.category(*pair, rules, line, lambda_12) for pair in zip(ships, values, strict=True)]
        needs = [sum(Fraction(12, months[each][end]) for each in found) for end in (1, 0)]
        return found.count("C3"), *needs

    effects = {line: effect(line) for line in [-1, *values] if lambda_12 is None or line < lambda_12}

    def check(load, expected):
        assert int(load[0]) == expected[0]
        for printed, exact in zip(load[1:], expected[1:], strict=True):
            assert 0 <= Fraction(printed) - exact < Fraction(1, 10)

    for capacity in range(8, 64, 3):
        for end, words in enumerate(said(loads, capacity), 1):
            fitting = [line for line, needs in effects.items() if needs[end] <= capacity]
            assert ("No line fits" in words) == (not fitting)
            if "Every line" in words:
                assert len(fitting) == len(effects)
            if least := re.search(f"gives is {LOAD}", words):
                check(least.groups(), min(effects.values(), key=lambda needs: needs[1]))
            for text, *load in re.findall(f"At ({NUMBER}): {LOAD}", words):
                line = build_model(overridden(session, lambda_23=parse_number(text))).lambda_23
                assert lambda_12 is None or line < lambda_12
                assert effect(line)[end] <= capacity
                check(load, effect(line))
            if top := re.search(f"to ({NUMBER}) fit", words):
                assert max(fitting) <= Fraction(top[1]) + Fraction(1, 100)
                bottom = re.search(f"from ({NUMBER})", words)
                inside = [line for line in effects if Fraction(bottom[1] if bottom else -1) <= line]
                assert {line for line in inside if line <= Fraction(top[1])} <= set(fitting)


@pytest.mark.parametrize(
    ("capacity", "verdict"),
    [(7, "It does not fit."), (8, "late enough in their windows."), (10, "It fits.")],
)
def test_a_capacity_that_is_just_met_fits(capacity, verdict):
    load = Load(high_risk=0, fewest=Fraction(8), most=Fraction(10))
    assert line_view(Fraction(40), load, capacity).plain.endswith(verdict)
