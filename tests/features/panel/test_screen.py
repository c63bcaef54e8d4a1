"""A panel's workshop, by keys alone."""

import shutil
from fractions import Fraction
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
from tests.support.panel import EXPERTS, PANEL, WORKSHOP, fresh_panel, panel_of, small, taking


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
    assert analyst.words.index("Hull: cards 0 ships") < analyst.words.index("Cut-offs 1 ship")
    before = analyst.saved
    assert analyst.press("ctrl+y down enter").workshop.step == Step(Task.CARDS, "X")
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
    analyst.press("ctrl+y down enter 7 enter o t 2")
    assert "7 cards" in analyst.words
    assert [each.low for each in analyst.press("ctrl+y").saved.tables["X"].judgments] == [0, 2]


def test_a_dissent_is_recorded_changed_and_withdrawn(analyst):
    def dissents():
        return [(each.member, each.step.task, each.reasons) for each in analyst.saved.panel.dissents]

    analyst.press("escape escape g 6 o d 2 enter")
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
    analyst.press("ctrl+y down enter down").poll()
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


def test_a_panel_is_started_from_the_first_screen(paper):
    shutil.copy(EXPERTS[0], "a.toml")
    saved(evolve(load_session(EXPERTS[1]), expert=""), Path("b.toml"))
    saved(small(), Path("c.toml"))
    saved(paper.without_judgments(), Path("unfinished.toml"))
    analyst = Analyst(None).press("p")
    assert "unfinished" not in analyst.words
    assert "at least two members" in analyst.press("enter y").words
    assert "a.toml has it" in analyst.press("end enter").words
    assert "What is this member called?" in analyst.press("up enter").words
    assert "The 2 members differ" in analyst.press("Rita enter y enter").words
    assert list(load_session("panel.toml").panel.names) == ["Synthetic expert A", "Rita"]
    assert load_session("b.toml").expert == ""


def test_the_agenda_is_followed_from_the_top_to_a_model(analyst):
    analyst.press("ctrl+y down enter d enter d enter k")
    assert "▶ ○ Cut-offs" in analyst.words
    analyst.press("ctrl+y enter d enter")
    assert analyst.workshop.model.lambda_23 == 55


def test_a_point_that_cannot_be_asked_yet_leads_to_what_it_waits_for(analyst):
    assert '"Cut-offs" needs this step first' in analyst.press("end enter").words
    assert analyst.workshop.step == Step(Task.ORDER, "X")


def test_the_mean_count_is_only_a_draft(analyst):
    before = analyst.press("ctrl+y down enter").saved
    # The upper gap is 2/3 and 3/4 of scales of 3 and 4 steps: 17/24 of 3.5 is 2.48 steps, so 1 card.
    assert "1 card?" in analyst.press("d").words
    assert analyst.press("escape").saved == before
    (said,) = analyst.press("d enter").saved.tables["X"].judgments
    assert (said.worse, said.better, said.low, said.high) == ("fair", "good", 1, 1)


def test_the_mean_order_is_only_a_proposal():
    swapped = small(order=("fair", "poor", "good"))
    analyst = Analyst(saved(panel_of(small(), swapped, swapped), Path("s.toml")))
    table = analyst.press("down enter d").saved.tables["X"]
    assert (table.order, table.draft) == ((("fair",), ("poor",), ("good",)), True)
    assert not analyst.press("enter").saved.tables["X"].draft


def test_the_mean_trade_off_needs_the_panels_yes():
    analyst = Analyst(saved(panel_of(small(z="3"), small(z="4")), Path("s.toml")))
    assert "3.5 in the mean" in analyst.press("ctrl+y down enter d").words
    assert analyst.press("enter escape").saved.weighting.z is None
    assert analyst.press("d ctrl+y").saved.weighting.z == Fraction(7, 2)
