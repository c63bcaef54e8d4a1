"""The outranking on fleets, held to the exact core and to an independent calculation."""

import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest

import srp_tui
from srp_tui.core.model.categories import Line, decide
from srp_tui.core.session.outranking import Limits
from srp_tui.storage.session_toml import load_session
from tests.support import oracle, rules
from tests.support.builders import fleet_file
from tests.support.outranking import CODES, OUTRANKING, Case, outranking_of

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")

# Every age on which a random case can have a threshold, and a hair to either side.
TURNS = [0, 2, 7, 10, 12, 15, 17, 22, 25]
AGES = sorted({*rules.AGES, *(max(age + side * rules.HAIR, 0) for age in TURNS for side in (-1, 0, 1))})


def outranked(session, ships, **options):
    return srp_tui.outrank(session, fleet_file(Path("f.csv"), ships), **options).rows(named=True)


def codes(cell):
    return set(cell.split(", ")) if cell else set()


def test_the_fast_path_is_exact_even_on_the_majority(paper):
    on_the_majority = 0
    for seed in range(16):
        chance = random.Random(seed)
        case = Case(paper, chance)
        outranking = outranking_of(case.session)
        ships = [oracle.random_ship(chance) | {"AGES": Fraction(chance.choice(AGES))} for _ in range(20)]
        for ship, row in zip(ships, outranked(case.session, ships), strict=True):
            assert row["outranking"] == case.category(ship) == decide(outranking, ship).category
            assert row["outranking_optimistic"] == case.category(ship, optimistic=True)
            for line, boundary in case.boundaries.items():
                exact = case.credibility(ship, boundary)
                on_the_majority += exact == case.majority
                assert row[f"credibility_{line}"] == pytest.approx(exact, abs=1e-9)
                assert codes(row[f"veto_{line}"]) == case.vetoes(ship, line)
    assert on_the_majority > 10


def test_a_hair_on_a_slope_decides_a_ship_on_the_majority(paper):
    """The company and the RO are against, and so is half of the age: 10 years lies midway from 5 to 15."""
    # With 20 steps on the scale of age, 5 and 15 years lie 40 points apart.
    session = paper.with_table("AGES", paper.tables["AGES"].judged((4, 5), 7, 7)).with_outranking(
        majority=Fraction(1, 2),
        boundaries={Line.HIGH_RISK: {code: oracle.BEST[code] for code in CODES} | {"AGES": Fraction(5)}},
        limits={"AGES": Limits(p=Fraction(40))},
        voting=Case(paper, random.Random(0)).session.outranking.voting,
    )
    ship = oracle.BEST | {"COPF": "low", "ROPF": "low"}
    ships = [ship | {"AGES": 10 + side * rules.HAIR} for side in (-1, 0, 1, 0, -1)]
    assert [row["outranking"] for row in outranked(session, ships)] == ["C2", "C2", "C3", "C2", "C2"]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(10))
def test_bounds_for_unknown_facts_are_those_of_every_filling(paper, seed):
    chance = random.Random(seed)
    case = Case(paper, chance)
    choices = {**oracle.LEVELS, "AGES": rules.AGES}
    ships = [oracle.random_ship(chance) for _ in range(8)]
    unknown = [chance.sample(list(choices), chance.randint(0, 2)) for _ in ships]
    holed = [ship | dict.fromkeys(lacking, "") for ship, lacking in zip(ships, unknown, strict=True)]
    rows = outranked(case.session, holed, allow_unknown=True)
    for ship, lacking, row in zip(ships, unknown, rows, strict=True):
        levels = product(*(choices[code] for code in lacking))
        fillings = [ship | dict(zip(lacking, each, strict=True)) for each in levels]
        found = {case.category(each) for each in fillings}
        assert (row["outranking_best"], row["outranking_worst"]) == (min(found), max(found))
        assert row["outranking"] == (min(found) if len(found) == 1 else None)
        found = {case.category(each, optimistic=True) for each in fillings}
        assert row["outranking_optimistic"] == (min(found) if len(found) == 1 else None)
        found = {case.credibility(each, case.boundaries["23"]) for each in fillings}
        assert row["credibility_23"] == (pytest.approx(min(found)) if len(found) == 1 else None)
        assert codes(row["veto_23"]) == set.intersection(*(case.vetoes(each, "23") for each in fillings))


def test_a_rule_can_make_the_least_valuable_filling_the_best():
    session = load_session(OUTRANKING).with_categories(low_risk={"COPF": ("low",)})
    (row,) = outranked(session, [oracle.BEST | {"COPF": ""}], allow_unknown=True)
    assert (row["outranking_best"], row["outranking_worst"]) == ("C1", "C2")
