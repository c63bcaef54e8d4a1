"""The app as a whole: the paper's workshop, finding the way, notes, themes and the order of input."""

import asyncio
from pathlib import Path

import pytest
from attrs import evolve
from textual import events
from textual.widget import Widget

from demo.driver import key_events
from demo.paper_keys import SCREENS, keys_of, keys_up_to
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.building import build_model
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import Part, step_title
from srp_tui.features import FEATURES
from srp_tui.storage.session_toml import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui.app import WorkshopApp
from srp_tui.tui.dialogs.forms import Field, Form
from tests.support import oracle
from tests.support.analyst import Analyst, HurriedAnalyst
from tests.support.builders import LEVELS_CSV, LISTS, rows_of, saved, with_own_criterion
from tests.support.workers import Workers


async def test_the_papers_workshop_takes_at_most_80_keys_and_gives_its_values(run, model):
    keys = keys_of(" ".join(SCREENS.values()))
    assert len(keys) <= 80
    app = WorkshopApp(Start.at(Path("s.toml")), FEATURES)
    async with app.run_test() as pilot:
        await pilot.press(*(event.key for event in key_events(keys_up_to("results"))))
        await app.caught_up()
        assert app.workshop.step == Step(Task.RESULTS)
    assert build_model(load_session("s.toml")) == model
    rows = rows_of(run("classify", "s.toml", LEVELS_CSV, "--format", "csv").out)
    assert [float(row["value"]) for row in rows] == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)
    assert [row["category"] for row in rows] == oracle.CATEGORIES


@pytest.mark.slow
def test_walking_through_every_step_invents_nothing_and_each_has_help():
    analyst = Analyst().press("escape")
    for step, status in analyst.workshop.statuses.items():
        if status is Status.OPTIONAL:
            analyst.go(step_title(analyst.saved, step))
        assert f"Help: {step_title(analyst.saved, step)}" in analyst.press("?").words
        assert len(analyst.words) > 400
        analyst.press("? n")
    assert analyst.workshop.step == Step(Task.RESULTS)
    assert evolve(analyst.saved, date="") == Session.empty()


@pytest.mark.slow
def test_help_opens_over_a_dialog_and_leaves_it_open(finished):
    finished.go("Age of ship: check").press("5 enter")
    assert "Two ways of counting" in finished.press("?").words
    assert "do not add up" in finished.press("?").words


@pytest.mark.slow
@pytest.mark.parametrize(
    ("last", "question"),
    [
        ("check", "Do these gaps"),
        ("ranking", "poor in every way"),
        ("rules", "Which of these ships is safer"),
    ],
)
def test_reopening_resumes_at_the_first_open_step(last, question):
    Analyst().press(keys_up_to(last)).close()
    assert question in Analyst().words


@pytest.mark.slow
def test_undoing_everything_can_be_redone():
    analyst = Analyst().press(keys_up_to("check"))
    whole = analyst.saved
    assert analyst.press("u" * 12).saved.title == ""
    assert analyst.press("r" * 12).saved == whole


@pytest.mark.slow
def test_going_back_to_set_up_types_nothing():
    assert Analyst().press("escape enter b b b").saved.title == ""


@pytest.mark.slow
def test_a_digit_goes_to_the_part_that_bears_it(finished):
    finished.resize(160, 48)
    for part in Part:
        assert f"{part.value} {part.title}" in finished.words
        assert f"╭─ {part.value} · " in finished.press(f"g {part.value}").screen
    assert (
        "Rules"
        not in finished.press("g flag").screen.split("Go to a step")[1].split("Back")[0].split("Flag")[1]
    )


def test_the_palette_runs_keys_and_goes_to_steps(finished):
    assert finished.press("ctrl+p flag space cards enter 9 enter").saved.tables["FLPF"].judgments[-1].low == 9
    assert finished.press("ctrl+p undo enter").saved.tables["FLPF"].judgments[-1].low == 6


@pytest.mark.sampled
@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_a_note_holds_lines_and_is_saved_as_it_is_typed(paper, size):
    analyst = Analyst(saved(paper, Path("s.toml")), size).go("Age of ship: cards")
    assert analyst.press("w 3 enter surveys").saved.scales["AGES"].note == "3\nsurveys"
    assert "note (w)" in analyst.press("escape").words
    assert analyst.press("n n w x escape").saved.scales["AGES"].note == "3\nsurveys"
    assert analyst.press("u u").saved == paper


@pytest.mark.slow
def test_pasted_control_characters_stay_text(finished):
    finished.press("w").paste("red \x1b[31m[/]\nline")
    assert "red ␛[31m[/]" in finished.screen
    assert finished.saved.notes["results"] == "red \x1b[31m[/]\nline"
    assert "␛[2J" in finished.press("escape g 1 up").paste("\x1b[2J").screen


def test_text_can_be_selected_and_copied(finished):
    column, row = finished.place("10 ships; none")
    finished.drag((column, row), (column + 7, row)).press("ctrl+c")
    assert (finished.app.clipboard, finished.app.return_code) == ("10 ships", None)


@pytest.mark.slow
def test_the_theme_is_remembered(finished):
    assert finished.press("ctrl+t").app.theme == "light"
    assert Analyst("other.toml").app.theme == "light"


def test_a_small_terminal_is_told_so_and_takes_no_blind_keys(finished, paper):
    assert "too small: 60×20" in finished.press("b").resize(60, 20).press("7 enter").words
    assert "a6 · 38.73" in finished.resize(160, 48).words
    assert finished.saved == paper


def test_starting_from_the_folder(paper):
    own = with_own_criterion(paper)
    saved(own, Path("first.toml"))
    Path("lists.toml").write_text(LISTS.read_text())
    analyst = Analyst(None)
    assert ("first.toml finished" in analyst.words, "lists.toml" in analyst.words) == (True, False)
    assert "exists already" in analyst.press("n first enter").words
    assert analyst.press("escape c first enter ctrl+u copy enter").saved == own
    blank = Analyst(None).press("f first enter enter").saved
    assert (blank.criteria, blank.weighting.table.judgments, blank.categories.lambda_23) == (
        own.criteria,
        (),
        None,
    )


@pytest.mark.slow
def test_the_demo_offers_a_finished_workshop_and_a_short_one():
    assert "41 of 400 ships" in Analyst(None, demo=True).press("1").words
    scales = "enter 1 enter 2 enter 0 enter enter" + " enter 1 enter 1 enter enter" * 2
    analyst = Analyst(None, demo=True).press(
        f"2 {scales} enter 0 enter 2 enter enter = enter s enter 45 enter enter"
    )
    assert "of 400 ships" in analyst.words
    assert "SRP" in analyst.words


@pytest.mark.slow
def test_a_click_keeps_its_place_among_keys(finished):
    finished.go("Age of ship: cards")
    clear = finished.clicks("Clear")
    note = finished.clicks("w note")
    finished.send(
        *key_events("n b"),
        *clear,
        *key_events("down"),
        *note,
        events.Paste("7"),
        *key_events("escape 9 enter"),
    )
    scale = finished.saved.scales["AGES"]
    assert (scale.note, [each.low for each in scale.table.judgments]) == ("7", [0, 2, 3, 9])


def test_keys_wait_for_a_dialog_that_waits_for_the_fleet(paper):
    analyst = HurriedAnalyst(Workers(), saved(paper, Path("s.toml")), source=FleetSource(str(LEVELS_CSV)))
    analyst.press("/b7 enter escape e s b7.csv enter").release()
    assert (analyst.saved.categories.lambda_23, len(rows_of(Path("b7.csv").read_text()))) == (40, 10)


@pytest.mark.slow
def test_keys_reach_a_screen_that_a_timer_opened(finished, paper):
    typed = []

    async def open_and_type():
        finished.app.push_screen(Form("Late", [Field("Text")], str), typed.append)
        for event in key_events("b7 enter"):
            finished.app.post_message(event)

    finished.run(open_and_type)
    assert (finished.settle().saved, typed) == (paper, ["b7"])


def test_a_redraw_that_arrives_while_the_app_closes_is_dropped():
    class LateResult(Widget):
        async def on_unmount(self):
            while self.screen.query("#dialog"):
                await asyncio.sleep(0)
            await self.app.on_redraw_request()

    analyst = Analyst().press("escape ?")
    analyst.run(lambda: analyst.app.screen.mount(LateResult())())
    analyst.close()
    assert not analyst.app.return_code
