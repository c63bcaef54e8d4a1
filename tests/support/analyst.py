"""The real app without a terminal, as an analyst would use it."""

import asyncio
from pathlib import Path

from textual import events

from demo.driver import Driver, key_events
from srp_tui.core.session.steps import step_title
from srp_tui.features import FEATURES
from srp_tui.storage.session_toml import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui.app import WorkshopApp

RUNNING = []
"""Closed after each test."""

_TURNS_FOR_A_KEY = 300
"""Of the event loop: enough for a key that wrongly does not wait for a job to do its harm."""


class Analyst(Driver):
    def __init__(self, path="s.toml", size=(80, 24), source=None, demo=False):
        RUNNING.append(self)
        super().__init__(
            lambda: self._prepared(WorkshopApp(path and Start.at(Path(path)), FEATURES, source, demo)), size
        )

    def _prepared(self, app):
        return app

    @property
    def workshop(self):
        return self.app.workshop

    def go(self, title):
        """Through the go-to dialog, as a user would."""
        self.send(*key_events("g"), events.Paste(title), *key_events("enter"))
        assert step_title(self.workshop.session, self.workshop.step) == title
        return self

    def poll(self):
        """Let the seats' timer tick."""

        async def tick():
            self.app.screen_stack[1].seats.poll()

        self.run(tick)
        return self.settle()

    def paste(self, text):
        return self.send(events.Paste(text))

    def place(self, words):
        return next((line.index(words), row) for row, line in enumerate(self.lines) if words in line)

    def click(self, where):
        return self.send(*self.clicks(where))

    def clicks(self, where):
        at = self.place(where) if isinstance(where, str) else where
        return [mouse(events.MouseDown, at), mouse(events.MouseUp, at)]

    def drag(self, start, end):
        return self.send(
            mouse(events.MouseDown, start), mouse(events.MouseMove, end), mouse(events.MouseUp, end)
        )

    @property
    def lines(self):
        return [strip.text for strip in self.strips]

    @property
    def screen(self):
        return "\n".join(line.rstrip() for line in self.lines)

    @property
    def words(self):
        """The screen as one line, without borders, so that a test does not depend on where it wraps."""
        return " ".join(self.screen.translate(dict.fromkeys(map(ord, "│─█╭╮╰╯"), " ")).split())

    @property
    def saved(self):
        return load_session(self.workshop.store.file.path)


class HurriedAnalyst(Analyst):
    """Types on while the app's jobs are held back. One ends only on request, or if input waits for it."""

    def __init__(self, workers, *arguments, **options):
        self.workers = workers
        self._awaited = []
        super().__init__(*arguments, **options)

    def advance(self):
        """Let one job begin or end, if there is any."""
        if self.workers.held:
            self.workers.advance()
        return self.settle()

    def release(self):
        """Let every job end, and those that follow from it."""
        while self.workers.held:
            self.advance()
        return self

    def close(self):
        self.workers.close()
        super().close()

    def _prepared(self, app):
        when_done = app.when_done

        def note_and_wait(job, then):
            self._awaited.append(job)
            when_done(job, then)

        app.when_done = note_and_wait
        app.jobs._start = self.workers.hold
        return app

    async def _come_to_rest(self, jobs):
        resting = asyncio.ensure_future(super()._come_to_rest(jobs=False))
        while not resting.done():
            await asyncio.wait([resting], timeout=0.005)
            while any(not (job.finished or job.cancelled) for job in self._awaited):
                for _ in range(_TURNS_FOR_A_KEY):
                    await asyncio.sleep(0)
                self.workers.advance()
        resting.result()
        self.workers.begin_if_eager()


def mouse(kind, at):
    return kind(None, *at, 0, 0, 1, False, False, False, *at)
