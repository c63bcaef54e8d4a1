"""Every step and dialog, at both sizes, with its colours.

The list of steps is left blank in them and has snapshots of its own, so that a new step changes only those.

SRP_TUI_SNAPSHOTS=write records them anew, and SRP_TUI_PICTURES=FOLDER draws each as a PNG to look at.
"""

import contextlib
import errno
import os
import shutil
import sys
import tempfile
from datetime import date, datetime
from itertools import groupby, product
from pathlib import Path
from string import ascii_letters

import pytest
from attrs import evolve
from rich.text import Text
from textual.widgets import Input, TextArea

from demo.paper_keys import SCREENS, TITLE
from srp_tui.core.cards.table import CardTable
from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage import bundled
from srp_tui.storage.session_toml import session_bytes
from srp_tui.storage.spares import keep_spare
from srp_tui.tui import store
from srp_tui.tui.widgets import progress
from srp_tui.tui.widgets.drawing import Drawing, Picture
from tests.support.analyst import RUNNING, Analyst
from tests.support.builders import LEVELS_CSV, ROOT, SHIPS_CSV, saved, with_own_criterion
from tests.support.panel import eight_members, fresh_panel

pytestmark = [pytest.mark.slow, pytest.mark.skipif(sys.platform != "linux", reason="the screens show paths")]

FOLDER = Path(__file__).parent / "snapshots"
NAMES = [*ascii_letters, *map("".join, product(ascii_letters, repeat=2))]
SIZES = [(80, 24), (160, 48)]
SHOWN_FOLDER = "/home/analyst/srp"
FLEET = FleetSource("fleet.csv", lists="lists.toml", as_of=bundled.SYNTHETIC_AS_OF)


class Clock(datetime):
    @classmethod
    def now(cls):
        return cls(2026, 7, 1, 10, 30)


@pytest.fixture
def folder(monkeypatch):
    """Its name is as long as `SHOWN_FOLDER`, which stands for it in the snapshots."""
    monkeypatch.setattr(store, "datetime", Clock)
    with tempfile.TemporaryDirectory(prefix="srp-", dir="/tmp") as name, contextlib.chdir(name):
        assert len(name) == len(SHOWN_FOLDER)
        shutil.copy(bundled.SYNTHETIC_FLEET, "fleet.csv")
        shutil.copy(bundled.SYNTHETIC_LISTS, "lists.toml")
        yield name
        while RUNNING:
            RUNNING.pop().close()


def workshop(paper, size):
    saved(evolve(paper.without_judgments(), date=str(date(2026, 7, 1))), Path("s.toml"))
    analyst = Analyst(size=size).press(TITLE)
    for name, keys in SCREENS.items():
        analyst.press(keys)
        if name not in ("deficiencies", "detentions", "company", "organisation"):
            yield f"step-{name}", analyst


def tour(**stops):
    """Each stop's keys lead on from the one before, in the paper's finished workshop on 400 ships."""

    def visit(paper, size):
        analyst = Analyst(saved(evolve(paper, fleet=FLEET), Path("s.toml")), size)
        for name, keys in stops.items():
            yield name.replace("_", "-"), analyst.press(keys)

    return visit


def beginnings(paper, size):
    yield "dialog-welcome", Analyst(None, size, demo=True)
    saved(paper, Path("lisbon.toml"))
    analyst = Analyst(None, size)
    yield "dialog-start", analyst
    yield "dialog-new-panel", analyst.press("p")
    yield "dialog-new-name", analyst.press("escape n")
    yield "step-obstructed", analyst.press("enter escape g 6")


def fleets(paper, size):
    Path("frota.csv").write_text(SHIPS_CSV.read_text().replace("Age", "Idade"))
    analyst = Analyst(saved(paper, Path("s.toml")), size)
    yield "dialog-file-picker", analyst.press("f")
    yield "dialog-fleet", analyst.press("frota enter")
    yield "dialog-fleet-more", analyst.press("m")
    yield "dialog-columns", analyst.press("escape c")
    yield "dialog-which-column", analyst.press("enter")
    yield "dialog-fleet-options", analyst.press("enter enter escape o")
    yield "dialog-lists", analyst.press("escape k").press("l")
    yield "dialog-list-entry", analyst.press("enter")
    yield "dialog-fleet-details", analyst.press("escape escape d")
    yield "step-results-uncertain", analyst.press("escape y")


def many_criteria(paper, size):
    session = with_own_criterion(with_own_criterion(paper), "FUEL")
    order = tuple((code,) for code in session.weighting.table.ranks)
    session = session.with_table("weights", CardTable(order))
    analyst = Analyst(saved(session, Path("s.toml")), size)
    yield "step-ranking-nine", analyst.press("g 3")
    yield "step-weights-nine", analyst.press("n end 30")


def seats(paper, size):
    writer = Analyst(saved(paper, Path("s.toml")), size).go("Age of ship: check")
    follower = Analyst(size=size)
    yield "step-following", follower.poll()
    writer.press("5 enter").press("a")
    yield "dialog-mirror", follower.poll()
    yield "dialog-take-over", follower.press("ctrl+o")


def full_disk(paper, size):
    def refuse(_):
        raise OSError(errno.ENOSPC, "No space left on device")

    analyst = Analyst(saved(paper, Path("s.toml")), size)
    with pytest.MonkeyPatch.context() as disk:
        disk.setattr(os, "fsync", refuse)
        yield "step-not-saved", analyst.press("b 45 enter")
        yield "dialog-not-saved", analyst.press("ctrl+s")
        yield "dialog-quit-unsaved", analyst.press("escape q")
        analyst.close()
    spare = keep_spare(Path("s.toml"), session_bytes(evolve(paper, title="Newer")), None)
    os.utime(spare, (0, Clock.now().timestamp()))
    yield "dialog-unsaved-work", Analyst(size=size)


def comparison(paper, size):
    shutil.copy(ROOT / "sessions/synthetic-second-expert.toml", "other.toml")
    shutil.copy(LEVELS_CSV, "ships.csv")
    analyst = Analyst(saved(paper, Path("s.toml")), size)
    yield "dialog-compare", analyst.press("a c other enter")


def backtests(paper, size):
    shutil.copy(ROOT / "sessions/synthetic-second-expert.toml", "other.toml")
    shutil.copy(bundled.SYNTHETIC_INSPECTIONS, "inspections.csv")
    analyst = Analyst(saved(evolve(paper, fleet=FLEET), Path("s.toml")), size)
    yield "dialog-backtest-lacking", analyst.press("a b")
    yield "dialog-backtest", analyst.press("f i i inspections enter y")
    yield "dialog-backtest-end", analyst.press("end")
    yield "dialog-backtest-days", analyst.press("home s")
    yield "dialog-backtest-beside", analyst.press("escape a other enter")


def priorities(paper, size):
    shutil.copy(bundled.SYNTHETIC_INSPECTIONS, "inspections.csv")
    fleet = evolve(FLEET, inspections="inspections.csv")
    analyst = Analyst(saved(evolve(paper, fleet=fleet), Path("s.toml")), size)
    yield "dialog-priorities", analyst.press("i")
    yield "dialog-priorities-chosen", analyst.press("5 0 down")
    yield "dialog-priorities-differing", analyst.press("d")
    yield "dialog-priorities-export", analyst.press("e")
    yield "dialog-capacity-too-small", analyst.press("escape escape b c 4 0")
    yield "dialog-capacity", analyst.press("backspace 6 0")


def panel(paper, size):
    analyst = Analyst(saved(evolve(fresh_panel(), fleet=FLEET, date="2026-07-01"), Path("s.toml")), size)
    stops = {
        "dialog-agenda": "",
        "step-panel-setup": "escape escape",
        "step-panel-agreed": "enter",
        "step-panel-order": "y",
        "dialog-members-order": "o",
        "step-panel-cards": "escape enter",
        "dialog-members-cards": "o",
        "dialog-take-answer": "t",
        "step-panel-check": "1 enter",
        "step-panel-range": "k ctrl+y escape g flag space cards enter",
        "step-panel-one-gap": "5 enter",
        "step-panel-ranking": "y y enter g 3",
        "step-panel-weights": "o t 1 enter",
        "step-panel-trade-off": "o t 1 g 4",
        "step-panel-pairs": "o t 1 enter",
        "step-panel-pair": "a 2 6",
        "step-panel-rules": "x o x g 5",
        "dialog-dissent": "o d 2 Two space detentions space are space enough.",
        "dialog-members-rules": "enter",
        "step-panel-cutoffs": "escape enter 45",
        "step-panel-results": "enter enter",
        "dialog-agenda-settled": "k",
    }
    for name, keys in stops.items():
        yield name, analyst.press(keys)


def large_panel(paper, size):
    analyst = Analyst(saved(evolve(eight_members(), date="2026-07-01"), Path("s.toml")), size)
    yield "step-panel-eight-cards", analyst.press("escape escape enter y enter down down")
    yield "dialog-members-eight", analyst.press("o")
    yield "step-panel-eight-ranking", analyst.press("escape g 3")


TOURS = {
    "objections": tour(
        dialog_where_it_belongs="p x",
        dialog_revisions="s",
        results_with_an_objection="k",
        dialog_second_look="p m l",
        dialog_second_look_ship="enter",
    ),
    "panel": panel,
    "large-panel": large_panel,
    "workshop": workshop,
    "beginnings": beginnings,
    "fleets": fleets,
    "seats": seats,
    "many-criteria": many_criteria,
    "full-disk": full_disk,
    "comparison": comparison,
    "backtest": backtests,
    "priorities": priorities,
    "results": tour(
        step_results_fleet="down",
        step_results_differences="d",
        dialog_explanation="enter",
        dialog_sort="escape s",
        dialog_search="escape /",
        dialog_export="escape e",
        dialog_exported="s ships.csv enter",
        dialog_analyses="enter a",
        dialog_robustness="r",
        dialog_ranges="r",
        dialog_simulation="escape escape s",
        dialog_departures="escape escape m d",
        dialog_working="escape a w",
        dialog_counts="escape n",
    ),
    "read-back": tour(
        dialog_read_back="h down",
        dialog_trial_ship="escape t down 12",
    ),
    "late-change": tour(
        step_late_change="b 45 enter",
        dialog_moves="ctrl+l",
    ),
    "everywhere": tour(
        step_cutoffs_fleet="b l 70",
        step_note="escape w Rust enter and space fatigue.",
        dialog_help="escape ?",
        dialog_more="escape m",
        dialog_criteria="c",
        dialog_criterion="down down enter",
        dialog_discard="x",
        dialog_criterion_kind="escape escape a",
        dialog_new_criterion="2 Tonnage enter 500, space 5000",
        dialog_direction="enter enter",
        dialog_palette="escape escape ctrl+p age",
        step_cards_discrete="escape g flag space cards enter 2-4",
        step_light="escape ctrl+t",
        step_terminal_colours="ctrl+t",
    ),
    "pairs": tour(
        step_pairs="g 4 p",
        dialog_weakness="a 2",
        step_pairs_open="6",
        step_pairs_draft="3",
        dialog_pairs_conflict="enter a 5 6 2 enter",
        step_pairs_repaired="a ctrl+y",
        dialog_pair_rule_number="h 20",
        dialog_pair_rule_levels="enter",
        dialog_pair_rule="enter",
    ),
    "second-trade-off": tour(
        step_trade_off_again="g 4 a",
        step_trade_offs_differ="=",
        dialog_two_trade_offs="enter",
    ),
    "outranking": tour(
        dialog_second_opinion="m o",
        dialog_boundary="enter down",
        dialog_tolerated="enter down left left",
        dialog_vetoes="enter down down down down right",
        dialog_majority="enter 75",
        dialog_verdicts="enter",
        dialog_votes="enter",
        dialog_verdicts_summary="escape s",
        dialog_say_order="escape escape 5",
        dialog_say_cards="enter 1 enter 2",
        dialog_say_ratio="enter 0 enter 0 enter 1 enter 0 enter 4",
        dialog_low_risk_boundary="enter escape 6",
    ),
    "questions": tour(
        dialog_conflict="g age space check enter 5 enter",
        dialog_traded_ship="escape u g 4 t",
        step_trade_off_bracket="down enter right",
        dialog_ratio="z",
        step_tests_answered="escape u n 2",
        dialog_judgments_behind="j",
        dialog_rule_levels="escape n space",
        dialog_rule_criterion="escape a",
        dialog_rule_number="down enter 20",
        dialog_ship_question="enter n a",
        dialog_line_found="right left left right right right left",
        dialog_no_line_fits="u right",
    ),
}


def with_fresh_backdrop(analyst):
    """What lies beneath a dialog is left as it was last painted, which depends on when a frame fell."""

    async def repaint():
        for screen in analyst.app.screen_stack[1:-1]:
            for drawing in screen.query(Drawing):
                drawing.redraw()
            for widget in screen.query("*"):
                widget.refresh()
            screen._refresh_layout()
            screen.refresh()
        analyst.app.screen.refresh()

    if len(analyst.app.screen_stack) > 2:
        analyst.run(repaint)
        analyst.settle()
    return analyst


def described(strips, folder):
    """The text, and beneath it each line's styles, as counts of cells with a name from the legend."""
    legend = {}
    styled = []
    for strip in strips:
        runs = []
        for style, segments in groupby(strip, key=lambda segment: _style_name(segment.style)):
            letter = legend.setdefault(style, NAMES[len(legend)])
            runs.append(f"{sum(segment.cell_length for segment in segments)}{letter}")
        styled.append(" ".join(runs))
    text = [strip.text.replace(folder, SHOWN_FOLDER).rstrip() for strip in strips]
    return "\n".join(
        [*text, "", *styled, "", *(f"{letter}: {style}" for style, letter in legend.items()), ""]
    )


def _style_name(style):
    return str(style.clear_meta_and_links()) if style else "none"


def assert_as_recorded(strips, folder, name, size):
    path = FOLDER / f"{name}-{size[0]}x{size[1]}.txt"
    if pictures := os.environ.get("SRP_TUI_PICTURES"):
        from demo.pictures import png

        Path(pictures).mkdir(exist_ok=True)
        Path(pictures, f"{path.stem}.png").write_bytes(png(strips))
    if os.environ.get("SRP_TUI_SNAPSHOTS") == "write":
        path.write_text(described(strips, folder), "utf-8")
    assert described(strips, folder) == path.read_text("utf-8"), name


def strips_of(analyst, selector):
    (region,) = (each.region for each in analyst.app.screen.query(selector) if each.region)
    return [strip.crop(region.x, region.right) for strip in analyst.strips[region.y : region.bottom]]


@pytest.mark.parametrize("size", SIZES, ids="{0[0]}x{0[1]}".format)
def test_the_lists_of_steps_look_as_recorded(paper, folder, size):
    def check(name, analyst):
        assert_as_recorded(strips_of(analyst, "#sidebar, #strip"), folder, f"steps-{name}", size)

    check("fresh", Analyst(saved(paper.without_judgments(), Path("new.toml")), size))
    analyst = Analyst(saved(paper, Path("s.toml")), size)
    check("finished", analyst)
    assert_as_recorded(strips_of(analyst.press("g"), "GoTo > *"), folder, "steps-go-to", size)
    check("conflict", analyst.press("escape").go("Age of ship: check").press("5 enter escape"))
    check("light", analyst.press("ctrl+t"))
    check("terminal-colours", analyst.press("ctrl+t"))


@pytest.mark.parametrize("size", SIZES, ids="{0[0]}x{0[1]}".format)
@pytest.mark.parametrize("name", TOURS)
def test_screens_look_as_recorded_and_take_no_paste_for_keys(paper, folder, monkeypatch, name, size):
    monkeypatch.setattr(progress, "sidebar", lambda *_: Picture([]))
    monkeypatch.setattr(progress, "strip", lambda *_: [Text()])
    for screen, analyst in TOURS[name](paper, size):
        strips = with_fresh_backdrop(analyst).strips
        assert_as_recorded(strips, folder, screen, size)
        if size == SIZES[0] and not isinstance(analyst.app.focused, Input | TextArea):
            # The tests of the fields paste into those.
            assert described(analyst.paste("xy1\n?").strips, folder) == described(strips, folder), screen
