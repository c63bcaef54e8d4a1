"""Seeded bursts of keys, clicks and pastes, while jobs end in a seeded order.

SRP_TUI_SEEDS=50 runs a longer search.
"""

import os
import random
from pathlib import Path

import pytest
from attrs import evolve
from textual import events
from textual.screen import ModalScreen

from demo.driver import key_events
from demo.paper_keys import NAMED_KEYS
from srp_tui.core.session import criteria_edits as edits
from srp_tui.storage.session_toml import load_session
from srp_tui.tui.dialogs.files import FilePicker
from tests.support.analyst import Analyst, HurriedAnalyst, mouse
from tests.support.builders import AWKWARD, saved
from tests.support.panel import PANEL, fresh_panel
from tests.support.workers import Workers

pytestmark = pytest.mark.slow

# No q, which quits, and neither dot nor slash, with which a typed path could leave the test's folder.
KEYS = [
    *"0123456789+-=,tsxyyyaaenbgurwvmm?cdfhijklopz",
    *sorted(NAMED_KEYS),
    *["enter", "down", "escape", "space"] * 4,
    "ctrl+t",
    *["ctrl+y"] * 3,
]
PANEL_KEYS = ["y", "y", "o", "k", "k ctrl+y", "o t 2", "o t 3 ctrl+y", "o d 1"]
PARTS = "1234567"
SEEDS = range(int(os.environ.get("SRP_TUI_SEEDS", 1)))


def awkward(paper):
    session = evolve(paper, title="[/] São João")
    for criterion, name in zip(paper.criteria, AWKWARD, strict=False):
        session = edits.update_criterion(session, criterion.code, evolve(criterion, name=name))
        session = edits.describe_level(session, criterion.code, criterion.levels[0], name)
    return session


def judgments(session):
    """A fleet's path is relative in the file, and whole in the app."""
    return evolve(session, fleet=None)


class Monkey:
    """It keeps count of what random input did, apart from where it was sent to begin."""

    def __init__(self, session, seed, followed=False):
        self.chance = random.Random(seed)
        self.path = saved(session, Path("s.toml"))
        self.analyst = HurriedAnalyst(Workers(seed), self.path)
        self.workshop = self.analyst.workshop
        self.start = self.workshop.session
        self.follower = Analyst(self.path) if followed else None
        self.steps_reached = set()
        self.steps_changed = set()
        self.dialogs_opened = set()

    def begin_in(self, part):
        self.analyst.press(f"g {part}" + " n" * self.chance.choice([0, 1, 2, 3] if part in "234" else [0]))

    def play(self, keys=None):
        step = self.workshop.step
        session = self.workshop.session
        if keys:
            self.analyst.press(keys)
        else:
            self._burst()
        if self.chance.random() < 0.7:
            self.analyst.advance()
        if self.workshop.step != step:
            self.steps_reached.add(self.workshop.step)
        if self.workshop.session != session:
            self.steps_changed.add(step)
        if isinstance(screen := self.analyst.app.screen, ModalScreen):
            self.dialogs_opened.add(type(screen))
        self._check()

    def leave_dialogs(self):
        self.analyst.press("escape " * len(self.analyst.app.screen_stack))

    def undo_everything(self):
        self.leave_dialogs()
        for _ in range(20):
            if "nothing to undo" in self.analyst.press("u u u").words:
                break
        assert self.workshop.session == self.start
        self._check()

    def _check(self):
        assert "\x1b" not in self.analyst.screen
        assert judgments(self.analyst.saved) == judgments(self.workshop.session)
        if self.follower and self.workshop.store.file.path == self.path:
            assert self.follower.poll().workshop.session == self.workshop.session

    def _burst(self):
        analyst = self.analyst
        chance = self.chance
        roll = chance.random()
        width, height = analyst.app.size
        if isinstance(analyst.app.screen, FilePicker):
            analyst.press("escape")
        elif roll < 0.05:
            analyst.paste(chance.choice([each for each in AWKWARD if "/" not in each]))
        elif roll < 0.2:
            # Above the footer, where a click could quit.
            start, end = ((chance.randrange(width), chance.randrange(height - 1)) for _ in range(2))
            analyst.send(mouse(events.MouseScrollDown, start)).drag(start, chance.choice([start, end]))
        elif roll < 0.25:
            analyst.resize(*chance.choice([(80, 24), (81, 25), (160, 48), (120, 30)]))
        else:
            offered = [key for key in KEYS if key_events(key)[0].key in analyst.app.active_bindings]
            analyst.press(" ".join([chance.choice(offered), *chance.choices(KEYS, k=chance.randint(0, 3))]))


def rounds(parts, is_enough):
    """Each part once, and then more of them if the random input has not yet done enough."""
    yield from parts
    for part in [*parts] * 4:
        if is_enough():
            return
        yield part


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("judged", [True, False], ids=["finished", "empty and followed"])
def test_the_file_is_always_what_is_shown_and_undo_leads_back_to_the_start(paper, judged, seed):
    def is_enough():
        return min(map(len, (monkey.steps_reached, monkey.steps_changed, monkey.dialogs_opened))) >= least

    least = 3 if judged else 2
    session = awkward(paper)
    monkey = Monkey(session if judged else session.without_judgments(), seed, followed=not judged)
    monkey.leave_dialogs()
    # In an empty session, the later parts only say what must come first.
    for part in rounds(PARTS if judged else "123", is_enough):
        monkey.begin_in(part)
        for _ in range(10):
            monkey.play()
        monkey.undo_everything()
    assert is_enough()


@pytest.mark.parametrize("seed", SEEDS)
@pytest.mark.parametrize("begin", [fresh_panel, lambda: load_session(PANEL)], ids=["fresh_panel", "finished"])
def test_in_a_panel_the_members_answers_are_left_alone_too(begin, seed):
    def is_enough():
        return monkey.steps_changed and len(monkey.dialogs_opened) >= 3

    monkey = Monkey(awkward(begin()), seed)
    start = monkey.start
    for part in rounds(monkey.chance.sample(PARTS, 3), is_enough):
        monkey.leave_dialogs()
        monkey.begin_in(part)
        for _ in range(4):
            monkey.play(monkey.chance.choice(PANEL_KEYS))
            monkey.play()
            now = monkey.workshop.session
            assert now.criteria != start.criteria or now.panel.members == start.panel.members
    monkey.undo_everything()
    assert is_enough()
