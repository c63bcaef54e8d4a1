"""The figures of Dinis, Figueira and Teixeira. It rounds the age unit first, hence the tolerances."""

from fractions import Fraction

import pytest

from srp_tui.core.model.weights import raw_weights
from srp_tui.core.session.building import build_model, overridden
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, rows_of

SHIPS = {row.pop("ship"): {**row, "AGES": Fraction(row["AGES"])} for row in rows_of(LEVELS_CSV.read_text())}

COMPARISON_TABLES = {
    "AGES": [[0, 3, 7, 11, 16], [2, 6, 10, 15], [3, 7, 12], [3, 8], [4]],
    "DEFC": [[2, 7], [4]],
    "DETN": [[3, 8], [4]],
    "COPF": [[2, 7], [4]],
    "FLPF": [[2, 7, 14], [4, 11], [6]],
    "ROPF": [[3, 7], [3]],
    "weights": [[1, 4, 7, 11, 14, 19], [2, 5, 9, 12, 17], [2, 6, 9, 14], [3, 6, 11], [2, 7], [4]],
}
VALUES = {
    "ACCI": [0, 100],
    "AGES": [0, 5.882, 23.529, 47.059, 70.588, 100],
    "DEFC": [0, 37.5, 100],
    "DETN": [0, 44.444, 100],
    "COPF": [0, 37.5, 100],
    "FLPF": [0, 20, 53.333, 100],
    "ROPF": [0, 50, 100],
}
CONTRIBUTIONS = {
    "a1": [13.47, 3.22, 5.86, 7.76, 7.55, 10.61, 17.28],
    "a2": [13.47, 4.10, 5.86, 7.76, 7.55, 10.61, 17.28],
    "a3": [13.47, 15.22, 2.20, 7.76, 7.55, 10.61, 17.28],
    "a4": [0, 21.96, 5.86, 7.76, 20.13, 10.61, 17.28],
    "a5": [13.47, 11.71, 5.86, 7.76, 7.55, 10.61, 17.28],
    "a6": [0, 0.88, 2.20, 7.76, 0, 10.61, 17.28],
    "a7": [0, 10.54, 5.86, 7.76, 7.55, 10.61, 17.28],
    "a8": [0, 5.85, 2.20, 7.76, 7.55, 10.61, 17.28],
    "a9": [13.47, 0, 5.86, 7.76, 7.55, 10.61, 17.28],
    "a10": [0, 10.54, 5.86, 7.76, 20.13, 10.61, 17.28],
}


@pytest.mark.parametrize("name", COMPARISON_TABLES)
def test_comparison_tables(paper, name):
    table = paper.tables[name]
    found = [[table.cards((p, q)) for q in range(p + 1, table.top + 1)] for p in range(table.top)]
    assert found == [[(count, count) for count in row] for row in COMPARISON_TABLES[name]]


@pytest.mark.parametrize("code", VALUES)
def test_value_functions(model, code):
    assert list(map(float, model.functions[code].values.values())) == pytest.approx(VALUES[code], abs=0.0005)


def test_age_interpolates_and_is_flat_beyond_its_ends(model):
    age = model.functions["AGES"]
    assert [age(Fraction(years)) for years in (3, 28, -1)] == [Fraction(1400, 17), 0, 100]


def test_z_and_the_weights(model):
    assert model.z == Fraction(17, 4)
    raw = {
        "DEFC": "1",
        "DETN": "1.325",
        "FLPF": "1.8125",
        "ACCI": "2.3",
        "ROPF": "2.95",
        "COPF": "3.4375",
        "AGES": "4.25",
    }
    assert raw_weights(model.shares, model.z) == {code: Fraction(text) for code, text in raw.items()}
    assert [round(float(each), 2) for each in model.weights.values()] == [
        0.13,
        0.25,
        0.06,
        0.08,
        0.20,
        0.11,
        0.17,
    ]


@pytest.mark.parametrize("name", SHIPS)
def test_contributions(model, name):
    assert list(map(float, model.contributions(SHIPS[name]).values())) == pytest.approx(
        CONTRIBUTIONS[name], abs=0.01
    )


def test_values_and_categories_of_the_ten_ships(model):
    assert [float(model.value(ship)) for ship in SHIPS.values()] == pytest.approx(
        oracle.PRINTED_VALUES, abs=0.01
    )
    assert [model.category(ship) for ship in SHIPS.values()] == oracle.CATEGORIES


def test_hybrid_example(paper):
    hybrid = build_model(overridden(paper, lambda_12=Fraction(70)))
    assert [name for name, ship in SHIPS.items() if hybrid.category(ship) == "C1"] == [
        "a3",
        "a4",
        "a5",
        "a10",
    ]


@pytest.mark.parametrize(
    ("z", "value"), [("3.25", 40.27), ("3.75", 39.42), ("4.25", 38.73), ("4.75", 38.15), ("5.25", 37.66)]
)
def test_value_of_a6_by_z(paper, z, value):
    assert float(build_model(overridden(paper, z=Fraction(z))).value(SHIPS["a6"])) == pytest.approx(
        value, abs=0.01
    )
