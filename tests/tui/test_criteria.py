"""The criteria editor."""

from pathlib import Path

import pytest
from attrs import evolve
from textual import events
from textual.widgets import Input

from demo.driver import key_events
from srp_tui.core.limits import MAX_NAME_LENGTH
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.building import build_model
from srp_tui.core.session.session import Step, Task
from tests.support.analyst import Analyst
from tests.support.builders import saved


def submit(analyst, *texts):
    """Put these into a form's first fields, and finish it."""
    fields = list(analyst.app.screen.query(Input))
    inputs = key_events("up " * fields.index(analyst.app.focused))
    for text in texts:
        inputs += [*key_events("end ctrl+u"), events.Paste(text), *key_events("down")]
    return analyst.send(*inputs, *key_events("ctrl+s"))


@pytest.mark.slow
def test_adding_a_criterion(finished):
    finished.press("m c a 1 mass space [kg] enter light, space [/] enter")
    assert finished.saved.criterion("mass [kg]").levels == ("[/]", "light")
    assert "▶ mass [kg]" in finished.words


def test_a_number_is_asked_which_way_it_runs_however_it_was_typed(finished):
    assert "is more better or worse?" in finished.press("m c a 2 Soot enter 0,50,10 enter g enter").words
    assert "Soot" not in finished.press("enter").saved.scales
    assert finished.press("w").saved.criterion("Soot").levels == (50, 10, 0)
    assert finished.press("a 2 Crew enter 30,5 enter enter b").saved.criterion("Crew").levels == (5, 30)


@pytest.mark.slow
def test_a_refused_form_keeps_what_was_typed(finished, paper):
    assert "from 2 to 30 levels" in finished.press("m c a 1 Crew enter poor enter").words
    assert finished.press("escape").saved == paper
    assert "Name Crew" in finished.press("a 1").words


@pytest.mark.slow
def test_removing_a_criterion_says_what_would_go(finished, paper):
    assert "Trade-off: the indifference at 15 years" in finished.press("m c down down enter x").words
    assert finished.saved == paper
    assert "AGES" not in finished.press("ctrl+y").saved.scales
    assert "Add a criterion" in finished.words


@pytest.mark.slow
def test_removing_the_criterion_in_view_leads_to_another_step(finished):
    finished.go("Age of ship: cards").press("m c down down enter x ctrl+y escape")
    assert finished.workshop.step == Step(Task.CARDS, "weights")


def test_rewording_a_level_keeps_the_model(finished, model):
    finished.press("m c down enter down enter e risky enter big space spil left i delete l enter")
    assert finished.saved.criterion("ACCI").label("risky") == "big spiil"
    assert build_model(finished.saved).weights == model.weights


def test_adding_a_level_at_its_place(finished):
    finished.press("m c down enter a some enter enter down enter ctrl+y")
    assert list(finished.saved.tables["ACCI"].ranks) == ["high", "some", "low"]


def test_before_any_answer_a_criterion_goes_without_a_question():
    analyst = Analyst().press("escape c end enter x")
    assert "RO recognised is removed from the model. The SRP still uses it." in analyst.words
    assert "RORE" not in analyst.saved.categories.low_risk


@pytest.mark.slow
def test_a_new_criterion_is_refused_with_the_reason(finished, paper):
    refusals = [
        ("", "a,b", "is empty"),
        ("Age of ship", "a,b", "used twice"),
        ("AGE  OF SHIP ", "a,b", "used twice"),
        ("ages", "a,b", 'The code "ages" is used twice'),
        ("Weights", "a,b", "kept for the table of weights"),
        ("x" * (MAX_NAME_LENGTH + 1), "a,b", "is longer than"),
        ("Crew", "", "from 2 to 30 levels, not 0"),
        ("Crew", "a, ,", "from 2 to 30 levels, not 1"),
        ("Crew", ",".join(map(str, range(31))), "from 2 to 30 levels, not 31"),
        ("Crew", "very good,poor,Very  Good", 'The level "very good" is used twice'),
    ]
    finished.press("m c a 1")
    for name, levels, reason in refusals:
        assert reason in submit(finished, name, levels).words, name
    finished.press("escape a 2")
    for numbers, reason in [("1,two", "is not a number"), ("5,5.0", "used twice"), ("5", "not 1")]:
        assert reason in submit(finished, "Crew", numbers).words, numbers
    assert finished.saved == paper


@pytest.mark.slow
def test_a_rewording_is_refused_with_the_reason(finished, paper):
    refusals = [
        ("", "ACCI", "A name is empty"),
        ("Accidents", " ", "A code is empty"),
        ("age  of SHIP", "ACCI", 'The name "Age of ship" is used twice'),
        ("Accidents", "ages", 'The code "AGES" is used twice'),
        ("Accidents", "AGES", 'The code "AGES" is used twice'),
        ("Accidents", "WEIGHTS", "kept for the table of weights"),
    ]
    finished.press("m c down enter e")
    for name, code, reason in refusals:
        assert reason in submit(finished, name, code).words, (name, code)
    assert finished.saved == paper


@pytest.mark.slow
def test_a_level_is_refused_with_the_reason(finished, paper):
    finished.press("m c down enter")
    for keys in ("a", "escape home enter e"):
        finished.press(keys)
        assert "used twice" in submit(finished, " HIGH").words
        assert "A level is empty" in submit(finished, "").words
    assert "from 2 to 30 levels, not 1" in finished.press("escape enter x").words
    finished.press("escape down enter")
    for keys in ("a", "escape home enter e"):
        finished.press(keys)
        assert "used twice" in submit(finished, "15.0").words
        assert "is not a number" in submit(finished, "old").words
    assert finished.saved == paper


@pytest.mark.slow
def test_rewording_asks_nothing_and_the_trade_off_on_the_level_stands(paper):
    session = evolve(paper, weighting=paper.weighting.traded(Indifference("COPF", "medium", None, True)))
    analyst = Analyst(saved(session, Path("s.toml")))
    submit(analyst.press("m c down down down down down enter down enter e"), "middling")
    submit(analyst.press("e"), "Owner", "OWNR")
    assert analyst.saved.weighting.indifference == Indifference("OWNR", "middling", None, True)
    assert build_model(analyst.saved).z == build_model(session).z
