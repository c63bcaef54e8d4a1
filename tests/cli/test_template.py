from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.session import Session
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, saved, text_file


def drop_downs(book):
    """The choices under each header."""
    found = {}
    for rule in book["Ships"].data_validations.dataValidation:
        (cells,) = rule.sqref.ranges
        header = book["Ships"].cell(1, cells.min_col).value
        if rule.type != "list":
            found[header] = rule.type
        elif rule.formula1.startswith('"'):
            found[header] = rule.formula1.strip('"').split(",")
        else:
            sheet, area = rule.formula1.split("!")
            found[header] = [
                cell.value for (cell,) in book[sheet][area.replace("$", "")] if cell.data_type == "s"
            ]
    return found


def test_a_filled_in_workbook_gives_the_papers_result(run, replay):
    assert run("template", PAPER, "-o", "fleet.xlsx").status == 0
    book = openpyxl.load_workbook("fleet.xlsx")
    assert drop_downs(book) == {"AGES": "decimal", **oracle.LEVELS}
    assert "not inspected in 3 years" in [row[1] for row in book["Levels"].values]
    header, *rows = (line.split(",") for line in LEVELS_CSV.read_text().splitlines())
    assert list(book["Ships"].values) == [tuple(header)]
    for row in rows:
        book["Ships"].append(row)
    book.save("fleet.xlsx")
    assert replay("fleet.xlsx").column("category") == oracle.CATEGORIES


def test_a_csv_has_the_header_and_the_levels_are_printed(run):
    done = run("template", PAPER, "-o", "fleet.csv")
    assert Path("fleet.csv").read_text().splitlines() == LEVELS_CSV.read_text().splitlines()[:1]
    assert "DEFC, Deficiencies: high (not inspected in 3 years)" in done.err


def test_an_unfinished_sessions_awkward_text_stays_text(run):
    levels = ("=1+1", "a, b", '5" pipe', "1-2")
    criteria = (
        Criterion("=X", "n" * 200, Kind.DISCRETE, levels, descriptions={"1-2": "d" * 1000}),
        Criterion("Ship", "Size", Kind.CONTINUOUS, (Fraction(0), Fraction(1))),
    )
    assert run("template", saved(Session.empty(criteria), Path("s.toml")), "-o", "fleet.xlsx").status == 0
    book = openpyxl.load_workbook("fleet.xlsx")
    assert [(cell.value, cell.data_type) for cell in book["Ships"][1]] == [
        ("ship name", "s"),
        ("=X", "s"),
        ("Ship", "s"),
    ]
    assert drop_downs(book) == {"=X": list(levels), "Ship": "decimal"}


@pytest.mark.parametrize(
    ("name", "message"), [("fleet.csv", "exists already"), ("fleet.json", ".xlsx or .csv")]
)
def test_a_filled_in_fleet_is_never_replaced(run, name, message):
    text_file(name, "mine")
    assert message in run("template", PAPER, "-o", name).err
    assert Path(name).read_text() == "mine\n"


def test_a_regime_adds_the_columns_that_its_profile_needs(run):
    session = Session.empty((Criterion("CREW", "Crew", Kind.DISCRETE, ("poor", "good")),))
    run("regime", "-o", "r.toml")
    run("template", saved(session, Path("plain.toml")), "-o", "plain.csv")
    run("template", "plain.toml", "--regime", "r.toml", "-o", "given.csv")
    with_regime = evolve(session, fleet=FleetSource("f.csv", regime="r.toml"))
    run("template", saved(with_regime, Path("saved.toml")), "-o", "saved.csv")
    assert Path("plain.csv").read_text() == "ship,CREW\n"
    for name in ("given.csv", "saved.csv"):
        assert Path(name).read_text() == "ship,CREW,ACCI,AGES,DEFC,DETN,COPF,FLPF,FLIA,ROPF,RORE\n"
