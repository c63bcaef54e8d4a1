import random
from fractions import Fraction
from pathlib import Path

from attrs import evolve

from srp_tui.core.session.session import Robustness
from srp_tui.features.robustness.grid import ranges, robustness_grid
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    fleet_file,
    fleet_of,
    rows_of,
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
