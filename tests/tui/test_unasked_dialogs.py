"""A note that is typed just as a dialog opens must change nothing, and must not close that dialog."""

from pathlib import Path
from string import ascii_lowercase, digits

import pytest
from attrs import evolve

from srp_tui.storage.session_toml import session_bytes
from srp_tui.storage.spares import keep_spare
from tests.support.analyst import Analyst
from tests.support.builders import saved
from tests.support.panel import panel_of, small

NOTE = f"w a space bad enter yes, space {ascii_lowercase} {digits} tab backspace a enter"


def conflict(paper):
    return Analyst(saved(paper, Path("s.toml"))).press("g age space check enter 5 enter")


def pairs_conflict(paper):
    return Analyst(saved(paper, Path("s.toml"))).press("g 4 p a 2 6 3 enter a 5 6 2 enter")


def discard(paper):
    return Analyst(saved(paper, Path("s.toml"))).go("Flag performance: order").press("down space down")


def take_over(paper):
    Analyst(saved(paper, Path("s.toml")))
    return Analyst().poll().press("ctrl+o")


def unsaved_work(paper):
    keep_spare(saved(paper, Path("s.toml")), session_bytes(evolve(paper, title="Newer")), None)
    return Analyst()


def agenda(paper):
    return Analyst(saved(panel_of(small((0, 1)), small((0, 2), line=70)), Path("s.toml")))


def state(analyst):
    return analyst.saved, analyst.workshop.store.following


@pytest.mark.sampled
@pytest.mark.parametrize("opened", [conflict, pairs_conflict, discard, take_over, unsaved_work, agenda])
def test_a_note_changes_nothing_and_only_ctrl_y_agrees(paper, opened):
    analyst = opened(paper)
    dialog = analyst.app.screen
    before = state(analyst)
    analyst.press(NOTE)
    assert state(analyst) == before
    assert analyst.app.screen is dialog
    assert state(analyst.press("y ctrl+y")) != before


@pytest.mark.sampled
@pytest.mark.parametrize("opened", [conflict, discard])
def test_answers_typed_ahead_change_nothing_and_are_told_so(paper, opened):
    analyst = opened(paper)
    before = analyst.saved
    assert "Typing records nothing here" in analyst.press("down 3 enter").words
    assert analyst.saved == before


@pytest.mark.slow
def test_a_click_chooses_a_repair_and_only_the_button_applies_it(paper):
    analyst = conflict(paper).click("8 cards, not 5")
    assert not analyst.saved.tables["AGES"].consistent
    table = analyst.click("Apply the chosen repair").saved.tables["AGES"]
    assert (table.consistent, table.cards((3, 5))) == (True, (8, 8))
