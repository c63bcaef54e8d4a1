"""Keys that arrive while jobs are under way lead to the same session and screen as keys that wait."""

import contextlib
import os
import random
import re
import shutil
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage import bundled
from tests.support.analyst import Analyst, HurriedAnalyst
from tests.support.builders import LEVELS_CSV, ROOT, rows_of, saved
from tests.support.workers import Workers

SEEDS = range(int(os.environ.get("SRP_TUI_SEEDS", 1)))

SCRIPTS = {
    "the list, while the fleet loads": [
        ["down", "end", "right right"],
        ["f r y", "s 2", "pagedown", "up up", "enter"],
        ["escape f r y", "down down", "a r"],
        ["escape escape f r y", "end", "d", "down", "e s shown.csv enter"],
    ],
    "judgments, while the fleet loads": [
        ["b", "right right", "enter", "l 70 enter", "u", "c", "9"],
        ["escape m c down enter e Spills ctrl+s", "e Leaks ctrl+s", "escape escape", "n", "i", "3"],
    ],
    "one fleet after another": [
        ["f f short.csv enter", "k", "f few.csv enter", "y", "down"],
        ["f f short.csv enter", "k", "y", "p", "u", "p", "down"],
    ],
    "analyses": [
        ["a s", "s 300 ctrl+s", "s 200 ctrl+s", "r 2 space to space 3 ctrl+s"],
        ["escape r", "r 4 space to space 5 ctrl+s", "escape escape b 60 enter", "n a r"],
        ["escape c other enter", "escape escape b 45 enter n", "a c other enter"],
    ],
}
"""Each is acts, and an act is bursts of keys. After an act all jobs end, and the app is looked at."""


@pytest.fixture(autouse=True)
def _every_fleet_is_large(monkeypatch):
    """So that sorting and counting are jobs too."""
    monkeypatch.setattr("srp_tui.tui.steps.results._QUICK_SHIPS", 0)
    monkeypatch.setattr("srp_tui.features.priorities.screen._QUICK_SHIPS", 0)


@contextlib.contextmanager
def fresh_folder(paper):
    """Each run has the same path, since the screens show it."""
    shutil.rmtree("work", ignore_errors=True)
    Path("work").mkdir()
    with contextlib.chdir("work"):
        lines = LEVELS_CSV.read_text().splitlines()
        Path("ships.csv").write_text("\n".join(lines))
        Path("few.csv").write_text("\n".join(lines[:5]))
        Path("short.csv").write_text("\n".join(line.rpartition(",")[0] for line in lines[:8]))
        shutil.copy(ROOT / "sessions/synthetic-second-expert.toml", "other.toml")
        fleet = FleetSource("ships.csv", as_of=bundled.SYNTHETIC_AS_OF)
        saved(evolve(paper.with_categories(lambda_23=Fraction(64)), fleet=fleet), Path("s.toml"))
        yield


def outcome(analyst):
    """Painting can wrap a text anew, and its scrollbar follows a frame later, so this looks twice."""
    assert analyst.strips
    analyst.settle()
    exported = Path("shown.csv").exists() and rows_of(Path("shown.csv").read_text())
    return re.sub(r"saved \d\d:\d\d", "saved", analyst.screen), analyst.saved, exported


def calm_run(paper, acts):
    with fresh_folder(paper), contextlib.closing(Analyst()) as analyst:
        outcomes = []
        for act in acts:
            for keys in act:
                analyst.press(keys)
            outcomes.append(outcome(analyst))
        return outcomes


def assert_hurry_changes_nothing(paper, acts, expected, seed):
    chance = random.Random(seed)
    workers = Workers(seed)
    with fresh_folder(paper), contextlib.closing(HurriedAnalyst(workers)) as analyst:
        for act, (screen, *files) in zip(acts, expected, strict=True):
            for keys in act:
                analyst.press(keys)
                for _ in range(0 if seed is None else chance.randrange(3)):
                    analyst.advance()
            found_screen, *found_files = outcome(analyst.release())
            assert found_screen == screen, f"seed {seed}, {act}:\n{found_screen}\nand not\n{screen}"
            assert found_files == files, (seed, act)


@pytest.mark.parametrize("name", SCRIPTS)
@pytest.mark.slow
def test_hurried_keys_lead_where_calm_ones_do(paper, name):
    expected = calm_run(paper, SCRIPTS[name])
    for seed in (None, *SEEDS):
        assert_hurry_changes_nothing(paper, SCRIPTS[name], expected, seed)


@pytest.mark.slow
def test_a_stale_result_does_not_replace_a_newer_one(paper):
    workers = Workers()
    analyst = HurriedAnalyst(workers, saved(paper, Path("s.toml"))).release()
    analyst.press("a s").press("s 300 ctrl+s").press("s 200 ctrl+s")
    assert "Working…" in analyst.words
    assert "200 draws" in analyst.advance().words
    assert "200 draws" in analyst.release().words
    assert workers.stale_results == 2


@pytest.mark.slow
def test_a_repair_that_is_not_shown_yet_cannot_be_chosen(paper):
    analyst = HurriedAnalyst(Workers(), saved(paper, Path("s.toml")))
    analyst.press("g age space check enter 5 enter a ctrl+y")
    assert "Looking for the smallest repairs" in analyst.words
    assert "Which repair is right?" in analyst.release().words
    assert not analyst.saved.tables["AGES"].consistent
    assert analyst.press("a ctrl+y").saved.tables["AGES"].consistent
