"""Files saved in format 2. Every later release must open them whole, with these results.

In the small sessions, fair is worth 75, and 30, 20, 10 and 0 years are worth 0, 25, 50 and 100.
"""

import json
import tomllib
from fractions import Fraction
from pathlib import Path

import polars as pl
import pytest

import srp_tui
from srp_tui.storage.session_toml import load_session, session_bytes
from tests.support import oracle
from tests.support.builders import LEVELS_CSV

FOLDER = Path(__file__).with_name("format-2")
SESSIONS = ["rules", "pairs", "outranking-by-numbers", "outranking-by-levels", "panel"]

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")


def session(name):
    return srp_tui.load_session(FOLDER / f"{name}.toml")


def ships(*rows):
    return pl.DataFrame(rows, ["CREW", "AGES"], orient="row")


def test_thresholds_a_combined_rule_and_a_bracket():
    """Between 10 and 20 years gives z from 2 to 4, so the weights are 1/4 and 3/4."""
    model = srp_tui.build_model(session("rules"))
    results = srp_tui.classify(model, ships(("good", 15), ("good", 16), ("fair", 20), ("fair", 21)))
    assert results["value", "category"].rows() == [
        (53.125, "C1"),
        (51.25, "C2"),
        (37.5, "C2"),
        (35.625, "C3"),
    ]


def test_a_pair_of_weaknesses():
    results = srp_tui.classify(srp_tui.build_model(session("pairs")), LEVELS_CSV)
    expected = oracle.value(oracle.A6, pairs=[("AGES", "FLPF", 3)])
    assert results["value"][5] == pytest.approx(float(expected))


def test_a_second_opinion_with_thresholds_as_numbers():
    results = srp_tui.outrank(session("outranking-by-numbers"), LEVELS_CSV)
    expected = [0.9073, 0.9658, 1, 1, 1, 0, 1, 1, 0.7511, 1]
    assert results["credibility_23"].to_list() == pytest.approx(expected, abs=5e-5)
    assert results["outranking"].to_list() == oracle.CATEGORIES


def test_a_second_opinion_with_thresholds_as_levels():
    """The crew has 2/3 of the say, and fair passes for good. 30 years is a veto."""
    opinion = session("outranking-by-levels")
    results = srp_tui.outrank(opinion, ships(("fair", 0), ("poor", 0), ("good", 30), ("good", 20)))
    assert results["credibility_23"].to_list() == pytest.approx([1, 1 / 3, 0, 2 / 3])
    assert results["outranking"].to_list() == ["C1", "C3", "C3", "C2"]
    assert srp_tui.build_model(opinion).z == 4


def test_a_panel_with_its_members_and_dissents(run):
    assert srp_tui.build_model(session("panel")).weights == {"CREW": Fraction(1, 4), "AGES": Fraction(3, 4)}
    panel = json.loads(run("show", FOLDER / "panel.toml", "--format", "json").out)["panel"]
    assert panel["members"] == ["Synthetic expert A", "Synthetic expert B"]
    assert len(panel["dissents"]) == 2


def test_the_regime(model):
    results = srp_tui.classify(model, LEVELS_CSV, regime=FOLDER / "regime.toml")
    assert results["srp"].to_list() == [
        {"C1": "LRS", "C2": "SRS", "C3": "HRS"}[each] for each in oracle.CATEGORIES
    ]


@pytest.mark.parametrize("name", SESSIONS)
def test_nothing_is_dropped_on_the_way_through(name):
    saved = tomllib.loads((FOLDER / f"{name}.toml").read_text("utf-8"))
    assert saved["format"] == 2
    assert tomllib.loads(session_bytes(load_session(FOLDER / f"{name}.toml")).decode()) == saved
