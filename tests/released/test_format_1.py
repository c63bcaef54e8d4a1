"""Files saved in format 1. Every later release must open them whole, with these results."""

import tomllib
from datetime import date
from pathlib import Path

import polars as pl
import pytest

import srp_tui
from srp_tui.regimes.lists_file import COMPANIES, FLAGS, TYPES, Rating, load_lists
from srp_tui.storage.session_toml import load_session, session_bytes
from tests.support import oracle
from tests.support.builders import SHIPS_CSV

FOLDER = Path(__file__).with_name("format-1")


def test_the_papers_session_and_lists():
    model = srp_tui.build_model(srp_tui.load_session(FOLDER / "paper.toml"))
    results = srp_tui.classify(model, SHIPS_CSV, lists=FOLDER / "lists.toml")
    assert results["value"].to_list() == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert results["category"].to_list() == oracle.CATEGORIES


def test_open_entries_stay_open():
    lists = load_lists(FOLDER / "lists.toml")
    assert (lists.of(FLAGS)["Türkiye"], lists.of(COMPANIES)["0012"], lists.of(TYPES)) == (
        Rating("white"),
        Rating(),
        {"Pontoon": Rating("low")},
    )


def test_a_session_with_ties_ranges_and_its_own_criteria():
    """By hand: 20 years is worth 300/7, so z is 7/3 and the weights are 0.3 and 0.7. Fair is worth 75."""
    model = srp_tui.build_model(srp_tui.load_session(FOLDER / "finished.toml"))
    ships = pl.DataFrame({"CREW": ["fair", "fair", "poor", "good"], "AGES": [20, 3, 0, 30]})
    with pytest.warns(srp_tui.SrpWarning) as notices:
        results = srp_tui.classify(model, ships)
    assert "central table" in str(notices[0].message)
    assert results["value", "category"].rows() == [(52.5, "C2"), (92.5, "C1"), (70, "C3"), (30, "C3")]


def test_an_unfinished_session_opens_and_names_its_step():
    session = srp_tui.load_session(FOLDER / "unfinished.toml")
    assert (session.expert, session.fleet.as_of) == ("Synthetic expert", date(2026, 7, 1))
    with pytest.raises(srp_tui.SrpError, match="Crew training: order"):
        srp_tui.build_model(session)


@pytest.mark.parametrize("name", ["paper", "finished", "unfinished"])
def test_nothing_is_dropped_on_the_way_through(name):
    path = FOLDER / f"{name}.toml"
    assert tomllib.loads(session_bytes(load_session(path)).decode()) == tomllib.loads(path.read_text("utf-8"))


def test_the_public_names():
    released = {"Model", "Session", "SrpError", "SrpWarning", "build_model", "classify", "load_session"}
    assert released <= {name for name in srp_tui.__all__ if getattr(srp_tui, name)}
