"""Every place where text is typed: its editing keys, and pastes."""

from pathlib import Path

import pytest
from textual.widgets import Input, TextArea

from tests.support.analyst import Analyst
from tests.support.builders import SHIPS_CSV, saved
from tests.support.pairs import with_pairs
from tests.support.panel import fresh_panel

EDITS = [
    ("end ctrl+u bd", "bd"),
    ("left c", "bcd"),
    ("home a", "abcd"),
    ("right delete", "abd"),
    ("end backspace e space fg", "abe fg"),
    ("ctrl+left x", "abe xfg"),
    ("end ctrl+w q?", "abe q?"),
    ("home right ctrl+k", "a"),
]
KEYS_AS_TEXT = "nuxq? 1y"
"""Run as keys, this would leave the step, undo, clear an answer and quit."""

TOURS = {
    "set-up": ["g 1 up", "up", "up", "up", "escape w"],
    "finders": ["g", "escape /", "escape f", "escape ctrl+p"],
    "criteria": ["m c a 2", "escape down enter e", "escape a", "escape down enter e"],
    "questions": ["g 4 z", "escape g 5 down down down space"],
    "analyses": ["a r r", "escape escape s s", "escape escape b s"],
    "files": ["e s", "escape m s", "escape f ships.csv enter o"],
}
"""Each stop's keys lead on from the one before, to a field."""


def text_in(field):
    return field.text if isinstance(field, TextArea) else field.value


def edit(analyst):
    """In the field that has the focus."""
    field = analyst.app.focused
    assert isinstance(field, Input | TextArea), analyst.screen
    screen = analyst.app.screen
    step = analyst.workshop and analyst.workshop.step
    for keys, text in EDITS:
        analyst.press(keys)
        assert text_in(field) == text, keys
    assert f"{KEYS_AS_TEXT}a" in analyst.press("home").paste(KEYS_AS_TEXT).screen
    assert analyst.app.screen is screen
    assert step == (analyst.workshop and analyst.workshop.step)


@pytest.mark.sampled
@pytest.mark.parametrize("name", TOURS)
def test_text_is_edited_at_the_cursor_and_a_paste_is_text(finished, name):
    Path("ships.csv").write_bytes(SHIPS_CSV.read_bytes())
    for keys in TOURS[name]:
        edit(finished.press(keys))


def test_the_name_of_a_new_workshop_is_edited_likewise():
    edit(Analyst(None).press("n"))


@pytest.mark.slow
def test_a_members_dissent_is_edited_likewise():
    analyst = Analyst(saved(fresh_panel(), Path("s.toml")))
    edit(analyst.press("escape escape g age space order enter o d 1"))
    (dissent,) = analyst.press("enter").saved.panel.dissents
    assert dissent.reasons == f"{KEYS_AS_TEXT}a"


@pytest.mark.slow
def test_what_was_edited_is_what_is_saved(finished):
    finished.press("g 1 up up ctrl+u Aa left n escape")
    finished.press("w one enter three up end enter two down home delete T escape")
    assert finished.saved.expert == "Ana"
    assert finished.saved.notes["setup"] == "one\ntwo\nThree"


@pytest.mark.slow
def test_a_number_is_corrected_by_backspace_and_no_paste_records_one(paper):
    session = with_pairs(paper, [("AGES", "FLPF", 9)])
    analyst = Analyst(saved(session, Path("s.toml")))
    stops = ["i", "g 6 c", "g 6", "g pairs enter", "g 4", "g weights: space cards enter"]
    stops += ["g age space check enter", "g age space cards enter"]
    for keys in stops:
        field = analyst.press(keys).app.focused
        analyst.press("172 backspace backspace 3")
        assert field.value == "13", keys
        analyst.paste("\nxu\n").paste("n")
        assert analyst.app.focused is field, keys
        assert analyst.saved == session, keys
        analyst.press("escape")
