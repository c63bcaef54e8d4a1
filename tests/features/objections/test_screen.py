from pathlib import Path

import pytest

from srp_tui.core.model.categories import Category
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import saved
from tests.support.terminal import SRP_TUI, Terminal


def test_the_question_is_asked_again_and_nothing_is_answered_for_the_expert(finished, paper):
    assert "The model makes a6 high risk. Where does it belong?" in finished.press("x").words
    assert "1 blank card, not 0" in finished.press("s").words
    assert finished.saved.objections == ()
    finished.press("enter")
    (objection,) = finished.saved.objections
    assert (objection.name, objection.should_be) == ("a6", Category.C2)
    assert finished.saved.tables == paper.tables
    assert finished.workshop.step.table == "AGES"
    assert "The model now makes a6 standard risk too." in finished.press("1 enter enter").words
    assert finished.saved.table("AGES").checked
    assert finished.saved.table("AGES").stated((0, 1)).low == 1
    assert "1 objection met" in finished.words


def test_an_objection_is_kept_withdrawn_and_undone(finished, paper):
    assert finished.press("x s escape").saved == paper
    assert "1 objection unmet" in finished.press("x s k").words
    assert "Earlier: a6" in finished.press("x").words
    assert finished.press("down down down enter d").saved == paper
    assert len(finished.press("u").saved.objections) == 1
    assert finished.press("u").saved == paper


def test_a_rule_leads_to_the_rules(finished):
    assert "No card or line can change that" in finished.press("x l").words
    assert finished.press("enter").workshop.step.task == "rules"


def test_a_second_look_asks_about_a_ship(finished, paper):
    assert "25 years or more to 20 years: 1 ship 0 blank cards" in finished.press("m l").words
    assert "Where does a6 belong?" in finished.press("enter").words
    assert finished.press("h").saved == paper
    assert "1 blank card, not 0" in finished.press("m l enter s").words


def test_the_second_seat_sees_the_revisions_and_the_objection(finished):
    follower = Analyst("s.toml")
    finished.press("x s")
    assert "1 blank card, not 0" in follower.poll().words
    finished.press("k")
    assert "1 objection unmet" in follower.poll().words


@pytest.mark.slow
def test_an_objection_outlives_a_kill(paper):
    path = saved(paper, Path("s.toml"))
    with Terminal([*SRP_TUI, path]) as terminal:
        terminal.expect("a6").press("x s").expect("would do it").press("k").expect("1 objection unmet")
        terminal.process.kill()
    assert [each.name for each in load_session(path).objections] == ["a6"]


def test_a_described_ship_can_be_objected_to(finished):
    assert "The model makes a described ship high risk." in finished.press("t x").words
    assert "1 moves" in finished.press("s").words
    (objection,) = finished.press("k").saved.objections
    assert objection.ship == oracle.A6
