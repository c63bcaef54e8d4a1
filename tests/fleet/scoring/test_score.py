import random
from fractions import Fraction

import polars as pl
import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.scoring.score import CATEGORIES
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, fleet_file, fleet_of

SHIPS = [oracle.random_ship(chance) for chance in [random.Random(1)] for _ in range(600)]


@pytest.fixture(scope="module")
def fleet(paper, tmp_path_factory):
    return fleet_of(fleet_file(tmp_path_factory.mktemp("fleet") / "f.csv", SHIPS + SHIPS[:50]), paper)


def scores(fleet, model):
    return Classified(fleet, model).scores[fleet.distinct_index].head(len(SHIPS))


@pytest.mark.sampled
@pytest.mark.parametrize("lambda_12", [None, 65])
def test_floats_agree_with_the_independent_calculation(fleet, model, lambda_12):
    found = scores(fleet, evolve(model, lambda_12=lambda_12))
    assert found["value"].to_list() == pytest.approx([float(oracle.value(ship)) for ship in SHIPS], abs=1e-9)
    assert [CATEGORIES[each] for each in found["category"]] == [
        oracle.category(ship, lambda_12=lambda_12) for ship in SHIPS
    ]
    assert [
        (points, ["LRS", "SRS", "HRS"][srp]) for points, srp in found["srp_points", "srp"].rows()
    ] == list(map(oracle.srp, SHIPS))


def test_ships_on_a_cut_off_and_a_hair_from_it(fleet, model):
    for row, ship in enumerate(SHIPS[:120]):
        for cut in (oracle.value(ship), oracle.value(ship) - Fraction(1, 10**25)):
            for low, high in ((cut, None), (Fraction(-1), cut)):
                found = scores(fleet, evolve(model, lambda_23=low, lambda_12=high))["category"][row]
                assert CATEGORIES[found] == oracle.category(ship, lambda_23=low, lambda_12=high)


def test_the_tally_counts_every_row(fleet, model):
    pairs = [(oracle.category(ship), oracle.srp(ship)[1]) for ship in SHIPS + SHIPS[:50]]
    assert Classified(fleet, model).tally.cells == tuple(
        tuple(pairs.count((c, p)) for p in ("LRS", "SRS", "HRS")) for c in CATEGORIES
    )


def test_what_is_kept_from_one_model_never_shows_under_the_next(fleet, model):
    chance = random.Random(2)
    choices = {"z": [Fraction(3), Fraction(17, 4)], "lambda_23": [35, 40], "lambda_12": [None, 60, 70]}
    said = {name: options[0] for name, options in choices.items()}
    for _ in range(12):
        name = chance.choice(list(choices))
        said[name] = chance.choice([each for each in choices[name] if each != said[name]])
        expected = [oracle.category(ship, **said) for ship in SHIPS + SHIPS[:50]]
        changed = evolve(model, **said)
        assert Classified(fleet, changed).tally.categories == tuple(map(expected.count, CATEGORIES))
        assert scores(fleet, changed)["value"][0] == pytest.approx(float(oracle.value(SHIPS[0], said["z"])))


def test_sorting_and_searching(paper, model):
    classified = Classified(fleet_of(LEVELS_CSV, paper), model)
    assert classified.select(order="value").to_list() == [5, 7, 6, 8, 0, 1, 9, 2, 4, 3]
    assert classified.select(order="name").to_list() == list(range(10))
    assert classified.select(search="A1").to_list() == [0, 9]


def test_a_name_on_rows_that_differ_must_be_told_apart(paper, tmp_path):
    fleet = fleet_of(fleet_file(tmp_path / "f.csv", [{**ship, "ship": "Twin"} for ship in SHIPS[:2]]), paper)
    with pytest.raises(SrpError, match='"#1", "#2"'):
        fleet.find("twin")
    assert fleet.find("#2") == 1


def test_many_criteria_do_not_overflow_the_key_of_a_profile():
    criteria = tuple(
        Criterion(f"c{at}", f"c{at}", Kind.DISCRETE, tuple("abcdefghijklmnop")) for at in range(30)
    )
    rows = [[15 * (at == odd) for at in range(30)] for odd in [*range(30), 0]]
    frame = pl.DataFrame(rows, {level_column(each.code): pl.UInt8 for each in criteria}, orient="row")
    assert Levels(criteria, frame).distinct()[1].to_list() == [*range(30), 0]
