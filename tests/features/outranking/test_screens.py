"""The second opinion in the app, by keys alone."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.categories import Line
from srp_tui.core.session.outranking import Limits
from srp_tui.core.session.session import Task
from srp_tui.features.panel.starting import MemberFile, new_panel_session
from srp_tui.storage.session_toml import load_session
from tests.support.analyst import Analyst
from tests.support.builders import rows_of, saved
from tests.support.outranking import OUTRANKING, outranking_of

# From the proposal to the worked example's ship: a tanker of 15 years with a grey flag.
BOUNDARY = "home down right right right down down down down right enter"


@pytest.fixture(scope="module")
def example():
    return load_session(OUTRANKING)


def test_the_whole_path(finished, example):
    analyst = finished.press(f"m o enter {BOUNDARY}")
    assert analyst.saved.outranking.boundaries == example.outranking.boundaries
    analyst.press("down left enter down down down down right enter 45 enter")
    assert "! Type a number from 50" in analyst.words
    analyst.press("escape 80 enter")
    assert analyst.saved.outranking.limits == {"AGES": Limits(tolerated=16), "COPF": Limits(veto="low")}
    # a9 is worse on age alone, which has 24.9% of the say. a6 has a poor company.
    assert "▶ a9 standard ≠ high standard" in analyst.words
    assert "75.11% of the say, and needs 80%" in analyst.words
    assert "a6 high high high Company performance" in analyst.words
    assert "nothing can make up for: low or very low company" in analyst.press("/ a6 enter").words
    analyst.press("e o.csv enter enter")
    first = rows_of(Path("o.csv").read_text("utf-8"))[0]
    assert (first["ship"], first["category"], first["outranking"]) == ("a9", "C2", "C3")

    # Age goes last. With no blank cards and z = 7, the says are 1 to 7 in 28.
    analyst.press("escape 5 7 enter 0 enter 0 enter 0 enter 0 enter 0 enter 0 enter 7 enter")
    says = outranking_of(analyst.saved).weights
    assert (says["AGES"], says["COPF"]) == (Fraction(1, 28), Fraction(7, 28))
    assert analyst.saved.weighting == example.weighting
    assert "the say of the criteria: top to bottom: 7 times" in analyst.press("escape 5 2").words
    assert "The verdicts" in analyst.press("escape escape 6 enter").words
    assert Line.LOW_RISK in analyst.saved.outranking.boundaries
    assert not analyst.press("escape x a ctrl+y").saved.outranking


@pytest.mark.slow
def test_only_what_is_confirmed_is_saved_and_it_outlives_the_app(finished):
    finished.press("ctrl+p second enter enter left escape escape 5 escape")
    assert not finished.saved.outranking
    finished.press("1 enter enter").close()
    analyst = Analyst().press("m o")
    assert "✓ Too small to matter none ▶ 3 ○ Vetoes" in analyst.words
    assert "▶ 2 ○ Too small" in analyst.press("enter u").words
    assert not analyst.press("u").saved.outranking
    assert analyst.press("r").saved.outranking.boundaries


@pytest.mark.slow
def test_undoing_an_earlier_step_leads_back_to_it(finished):
    finished.press("b 45 enter g 7 m o u")
    assert (finished.workshop.step.task, len(finished.app.screen_stack)) == (Task.CUTOFFS, 2)
    assert finished.saved.categories.lambda_23 == 40


def test_numbers_from_a_file_stand_and_both_seats_see_a_panels_members(paper, example):
    panel = new_panel_session([MemberFile("a", "Ana", example), MemberFile("b", "Rui", paper)]).panel
    analyst = Analyst(saved(evolve(example, panel=panel), Path("s.toml")))
    follower = Analyst()
    analyst.press("m o 1 down left").poll()
    for words in ("riskiest ship that you would still call standard", "← 16 years", "Ana: 15 years"):
        assert words in follower.poll().words
    assert "as the file has it" in analyst.press("escape escape 2").words
    assert analyst.press("enter").saved.outranking.limits == example.outranking.limits
    assert analyst.saved.panel.members[0].answers.outranking == example.outranking
