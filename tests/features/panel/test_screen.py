"""A panel's workshop, by keys alone."""

from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from srp_tui.features.panel.agreement import points
from srp_tui.storage.session_toml import load_session
from tests.support.analyst import Analyst
from tests.support.builders import saved
from tests.support.panel import PANEL, WORKSHOP, fresh_panel, panel_of, small, taking


@pytest.fixture
def analyst():
    """Two members who differ on the upper gap of X, and on the line."""
    return Analyst(saved(panel_of(small((0, 1)), small((0, 2), line=70)), Path("s.toml")))


@pytest.mark.slow
def test_the_whole_workshop():
    analyst = Analyst(saved(fresh_panel(), Path("s.toml"))).press(" ".join(WORKSHOP.values()))
    assert analyst.saved == load_session(PANEL)
    assert "differ on 7 points; 7 settled" in analyst.press("k").words


@pytest.mark.slow
def test_the_agenda_comes_first_and_leads_to_the_step(analyst):
    assert "of all 6 possible ships" in analyst.words
    # Only a fair hull with a good crew, worth 50 or 43.75, lies between the two lines.
    assert analyst.words.index("Cut-offs 1 ship") < analyst.words.index("Hull: cards 0 ships")
    before = analyst.saved
    assert analyst.press("ctrl+y down down enter").workshop.step == Step(Task.CARDS, "X")
    assert analyst.press("u").saved == before


def test_one_key_confirms_only_what_all_say(analyst):
    analyst.press("escape escape enter y")
    assert "m1: 67% (1 card) · m2: 75% (2 cards) · mean: 71% (about 1 card)" in analyst.words
    before = analyst.saved
    assert analyst.press("y enter down enter").saved == before
    assert "All say 0 cards: y confirms" in analyst.words
    (said,) = analyst.press("y").saved.tables["X"].judgments
    assert (said.worse, said.better, said.high) == ("poor", "fair", 0)
    assert analyst.press("u").saved == before


@pytest.mark.slow
def test_taking_an_answer_asks_before_it_replaces_the_panels(analyst):
    analyst.press("ctrl+y down down enter 7 enter o t 2")
    assert "7 cards" in analyst.words
    assert [each.low for each in analyst.press("ctrl+y").saved.tables["X"].judgments] == [0, 2]


def test_a_dissent_is_recorded_changed_and_withdrawn(analyst):
    def dissents():
        return [(each.member, each.step.task, each.reasons) for each in analyst.saved.panel.dissents]

    analyst.press("down enter o d 2 enter")
    assert dissents() == [("m2", Task.CUTOFFS, "")]
    analyst.press("d 2 e low enter")
    assert dissents() == [("m2", Task.CUTOFFS, "low")]
    analyst.press("d 2 x")
    assert dissents() == []
    assert "1 dissent" in analyst.press("escape u").words


def test_a_members_pair_is_not_passed_by_and_enter_does_not_answer_it():
    Path("t.toml").write_text(PANEL.read_text("utf-8").replace("no_pairs = true", ""), "utf-8")
    analyst = Analyst("t.toml")
    assert analyst.workshop.step.task is Task.PAIRS
    assert analyst.press("enter").workshop.statuses[Step(Task.PAIRS)] is Status.OPEN


@pytest.mark.slow
def test_the_second_seat_sees_the_members(analyst):
    follower = Analyst()
    analyst.poll()
    assert "differ on 2 points" in follower.poll().settle().words
    analyst.press("ctrl+y down down enter down").poll()
    assert "m1: 33% (0 cards) · m2: 25% (0 cards)" in follower.poll().words


@pytest.mark.slow
def test_removing_a_criterion_is_refused_with_its_reason(analyst):
    assert "a panel can only reword them" in analyst.press("escape escape c down enter x").words


@pytest.mark.slow
def test_the_panels_keys_do_nothing_in_a_session_without_one(finished):
    before = finished.screen
    assert finished.press("y o k").screen == before


def test_a_trade_off_that_gives_another_ratio_on_the_panels_scale_says_so():
    """Fair is worth 1/3 of the scale to m1, and 1/4 to m2."""
    members = [small((0, 1)), small((0, 2))]
    members = [evolve(each, weighting=each.weighting.traded(Indifference("X", "fair"))) for each in members]
    session = taking(panel_of(*members), 0, *points(panel_of(*members))[:-4])
    analyst = Analyst(saved(session, Path("s.toml")))
    assert "it gives 3 times, where m2 had 4" in analyst.press("o t 2").words
    assert "where m1 had" not in analyst.press("o t 1").words
