"""The app without a terminal: the real shell, with background jobs run between keys."""

from pathlib import Path

from rich.segment import Segment

from demo.paper_keys import keys_of
from srp_tui.storage.session_reader import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui.jobs import Jobs
from srp_tui.tui.shell import Shell


class Analyst:
    def __init__(self, path="s.toml", size=(80, 24), source=None):
        self.path, self.size, self._waiting = path and Path(path), size, []
        self.shell = Shell(
            Jobs(self._waiting.append, lambda: None), self.path and Start.at(self.path), source
        )
        self.desk = self.shell.desk
        self.draw()

    def draw(self):
        self.lines = self.shell.frame(*self.size)
        while self._waiting:
            self._waiting.pop(0)()
            self.lines = self.shell.frame(*self.size)
        assert len(self.lines) <= self.size[1]
        assert max(map(Segment.get_line_length, self.lines)) <= self.size[0]

    def press(self, script):
        for key in keys_of(script):
            self.shell.key(key)
            self.draw()
        return self

    def go(self, title):
        """Through the go-to menu, as a user would."""
        titles = [step.title(self.desk.session) for step in self.desk.statuses]
        return self.press("g home" + " down" * titles.index(title) + " enter")

    def poll(self):
        self.shell.poll()
        self.draw()
        return self

    @property
    def screen(self):
        return "\n".join("".join(each.text for each in line).rstrip() for line in self.lines)

    @property
    def words(self):
        """The screen as one line, so that a test does not depend on where it wraps."""
        return " ".join(self.screen.split())

    @property
    def saved(self):
        return load_session(self.desk.workshop.file.path)
