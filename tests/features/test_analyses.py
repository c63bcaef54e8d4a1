import json
import random
from fractions import Fraction
from itertools import product
from pathlib import Path

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.core.errors import SrpError
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import update_criterion
from srp_tui.core.session.session import Robustness
from srp_tui.features.departures.method import find_departures
from srp_tui.features.robustness.grid import ranges, robustness_grid
from srp_tui.fleet.break_even import level_changes, over_level, over_z
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import best_agreement, histogram, inspections_a_year, rows_beside
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    ROOT,
    fleet_file,
    fleet_of,
    rows_of,
    saved,
    with_categories,
    with_own_criterion,
)

SHIPS = [oracle.random_ship(chance) for chance in [random.Random(2)] for _ in range(200)]
SAME = {"C1": "LRS", "C2": "SRS", "C3": "HRS"}
LEAST_CUT_OFF_FOR_C3 = {3.25: 41, 3.75: 40, 4.25: 39, 4.75: 39, 5.25: 38}


def test_all_55_cells_of_the_papers_table_for_a6(run):
    rows = rows_of(run("robustness", PAPER, LEVELS_CSV, "--ship", "a6", "--format", "csv").out)
    found = {
        (float(row["z"]), float(row["lambda_23"])): (row["category"], row["C3"], row["differs"])
        for row in rows
    }
    assert found == {
        (z, cut): ("C3", "1", "0") if cut >= least else ("C2", "0", "1")
        for z, least in LEAST_CUT_OFF_FOR_C3.items()
        for cut in range(35, 46)
    }


def test_the_grid_counts_ships_and_not_just_totals(paper, model):
    grid = robustness_grid(fleet_of(fleet_file(Path("f.csv"), SHIPS), paper), model, paper.robustness)
    every = {(z, cut): [oracle.category(ship, z, cut) for ship in SHIPS] for z, cut in grid.tallies}
    for cell, found in every.items():
        assert grid.tallies[cell].categories == tuple(map(found.count, SAME))
        assert grid.tallies[cell].differing == sum(
            SAME[each] != oracle.srp(ship)[1] for each, ship in zip(found, SHIPS, strict=True)
        )
    assert grid.unstable_rows().to_list() == [
        row for row in range(200) if len({found[row] for found in every.values()}) > 1
    ]


def test_default_ranges_hold_the_sessions_own_z_and_stop_at_one(model):
    z, cutoff = ranges(Robustness(), evolve(model, z=Fraction("1.7")))
    assert (list(map(float, z.values())), cutoff.values()) == ([1, 1.2, 1.7, 2.2, 2.7], list(range(35, 46)))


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


def test_compare_finds_the_ships_in_dispute(run, paper):
    other = evolve(with_categories(paper, lambda_23=Fraction(60)), criteria=paper.criteria[::-1])
    rows = rows_of(
        run("compare", PAPER, saved(other, Path("b.toml")), "--ships", LEVELS_CSV, "--format", "csv").out
    )
    assert [
        (row["ship"], row["category_1"], row["category_2"]) for row in rows if row["disagree"] == "true"
    ] == [("a7", "C2", "C3"), ("a8", "C2", "C3")]


def test_compare_leads_with_the_widest_difference(run):
    lines = run("compare", PAPER, ROOT / "sessions/synthetic-second-expert.toml").out.splitlines()
    widest = lines[lines.index("The judgments on which they differ most") + 3]
    assert widest.split() == [
        "Weights:",
        "Detentions",
        "→",
        "Age",
        "of",
        "ship",
        "17,",
        "90%",
        "reversed,",
        "-67%",
    ]


def test_compare_refuses_other_criteria(run, paper):
    done = run("compare", PAPER, saved(with_own_criterion(paper), Path("b.toml")))
    assert done.status == 1
    assert "only b.toml has CREW" in done.err


def test_departures_take_added_criteria_but_no_stand_ins(paper):
    assert find_departures(build_model(with_own_criterion(paper)), load_regime()).tally.total == 2 * 62_496
    renamed = update_criterion(paper, "AGES", evolve(paper.criterion("AGES"), code="AGE"))
    with pytest.raises(SrpError, match="not replaced"):
        find_departures(build_model(renamed), load_regime())
