"""The model, read back to the expert."""

import re
from pathlib import Path

import pytest

from srp_tui.core.session.building import build_model
from srp_tui.core.session.session import Step, Task
from srp_tui.core.session.steps import steps
from srp_tui.storage.session_toml import load_session
from srp_tui.views.judgments import judgments
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import ROOT, saved, with_own_criterion
from tests.support.panel import PANEL


def statements(session):
    return [each for subject in judgments(session, build_model(session)) for each in subject.statements]


def test_every_weight_shows_at_once_and_a_sentence_leads_to_its_own_gap(finished):
    words = finished.press("h").words
    raw, _ = oracle.raw_weights()
    shares = sorted((float(100 * each / sum(raw.values())) for each in raw.values()), reverse=True)
    assert [float(each) for each in re.findall(r"([\d.]+)%", words)] == pytest.approx(shares, abs=0.05)
    selected = "▶ Mending “Age of ship” gains more than “RO performance”: 7 blank cards."
    assert selected in finished.press("down down down").words
    finished.press("enter")
    assert finished.workshop.step == Step(Task.CARDS, "weights")
    assert finished.app.screen.view.asked_about == ("ROPF", "AGES")


def test_it_needs_no_fleet_and_ends_with_the_line(paper):
    analyst = Analyst(saved(with_own_criterion(paper), Path("s.toml")))
    assert "No ships to show yet" in analyst.words
    assert (
        "▶ A ship that no rule decides is high risk at a safety score of 40" in analyst.press("h end").words
    )
    assert analyst.click("▶ A ship").workshop.step == Step(Task.CUTOFFS)


@pytest.mark.slow
def test_a_panel_hears_we_and_a_second_seat_hears_it_too():
    writer = Analyst(saved(load_session(PANEL), Path("s.toml"))).press("escape g 7")
    follower = Analyst()
    assert "we would pick" in writer.press("h down").words
    assert "we would pick" in follower.poll().words


def test_a_wide_gap_leads_to_the_check(paper):
    session = paper.with_table("DETN", paper.tables["DETN"].judged((0, 2), 8, 8))
    (wide,) = (each for each in statements(session) if each.items == ("more", "no"))
    assert wide.sentence == "“no detention” is safer than “2 or more detentions”: 8 blank cards."
    assert wide.step == Step(Task.CHECK, "DETN")


@pytest.mark.parametrize("name", ["paper", "synthetic-ranges", "synthetic-rules", "synthetic-interactions"])
def test_no_sentence_holds_a_symbol_a_code_or_steps_and_each_has_a_question(name):
    session = load_session(ROOT / "sessions" / f"{name}.toml")
    codes = "|".join(each.code for each in session.criteria)
    for each in statements(session):
        assert not re.search(rf"λ|\b(z|C[123]|steps?|{codes})\b", f"{each.sentence} {each.warning}")
        assert each.step is None or each.step in steps(session)
