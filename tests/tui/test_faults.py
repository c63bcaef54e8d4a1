"""Three seats, with stalls, kills, take-overs, a full disk and a vanishing folder.

Each judgment is a number added to a note. SRP_TUI_FAULTS=1000 runs the long search.
"""

import errno
import os
import random
import shutil
from contextlib import suppress
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.storage.session_toml import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui import store
from tests.support.builders import saved

pytestmark = pytest.mark.slow

FAULTS = int(os.environ.get("SRP_TUI_FAULTS", 100))
FAULTS_A_RUN = 10
STEP = Step(Task.SETUP)


class KilledError(BaseException):
    pass


def judgments(session):
    return set(session.notes.get("setup", "").split())


def on_disk(*paths):
    return set().union(*(judgments(load_session(path)) for path in paths if path.is_file()))


class World:
    def __init__(self, chance):
        self.chance = chance
        self.path = Path("work/s.toml").absolute()
        self.path.parent.mkdir()
        saved(Session.empty((Criterion("X", "X", Kind.DISCRETE, ("a", "b")),)), self.path)
        self.seats = []
        self.stalled = []
        self.faults = 0
        self.full = False
        self.trap = None
        """What happens at some point inside the next save."""
        self.typed = set()
        self.confirmed = set()
        """Those whose key the app had answered."""
        self.in_file = set()

    def at_disk(self, real):
        """Wraps a call to the disk, before which a process may stall, die, or find no room."""

        def call(*arguments, **options):
            if self.trap and self.chance.random() < 0.3:
                trap, self.trap = self.trap, None
                trap()
            if self.full and real is Path.write_bytes.__wrapped__ and arguments[0].parent.name == "work":
                raise OSError(errno.ENOSPC, "No space left on device")
            return real(*arguments, **options)

        call.__wrapped__ = real
        return call

    def step(self):
        awake = [seat for seat in self.seats if seat not in self.stalled]
        acts = (
            [self.judge] * 6 + [self.poll, self.take_over, self.quit, self.fault, self.fault] if awake else []
        )
        self.chance.choice([self.start, self.mend, *acts])(self.chance.choice(awake) if awake else None)
        self.check()

    def start(self, _):
        if len(self.seats) < 3 and self.path.exists():
            seat = store.SessionStore(Start.at(self.path))
            self.seats.append(seat)
            spare = seat.unsaved_work()
            if spare and judgments(spare[1]) >= judgments(seat.session):
                seat.restore(*spare, STEP)

    def judge(self, seat):
        seat.notice_displacement()
        if seat.following:
            return
        number = str(len(self.typed))
        self.typed.add(number)
        note = f"{seat.session.notes.get('setup', '')} {number}"
        faults = self.faults
        seat.change(evolve(seat.session, notes={"setup": note}), STEP, "a judgment")
        self.confirmed.add(number)
        if not seat.failure and faults == self.faults:
            assert number in on_disk(self.path), "shown as saved, but it is not"

    def poll(self, seat):
        faults = self.faults
        seat.notice_displacement()
        seat.poll()
        if not (seat.failure or seat.stale) and faults == self.faults:
            assert load_session(self.path) == seat.session, "shown as saved, or as followed, but it is not"

    def take_over(self, seat):
        seat.notice_displacement()
        if seat.following:
            self.faults += 1
            with suppress(SrpError):
                seat.take_over()

    def quit(self, seat):
        self.poll(seat)
        seat.file.seat.leave()
        self.seats.remove(seat)

    def mend(self, _):
        self.full = False
        self.path.parent.mkdir(exist_ok=True)
        if not (self.seats or self.path.exists()):
            # Nobody is left to write it again, so the user fetches the last copy.
            shutil.copy(max(Path().glob("gone-*/s.toml"), key=lambda path: len(on_disk(path))), self.path)

    def fault(self, seat):
        self.faults += 1
        self.chance.choice(
            [self.stall, self.stall, self.kill, self.fill_disk, self.vanish, self.delete_file]
        )(seat)

    def stall(self, seat):
        def others_go_on():
            self.faults += 1
            self.stalled.append(seat)
            for _ in range(8):
                self.step()
            self.stalled.remove(seat)

        self.trap = others_go_on
        self.judge(seat)
        if self.trap:
            self.trap = None
            others_go_on()

    def kill(self, seat):
        def die():
            raise KilledError

        self.trap = die
        with suppress(KilledError):
            self.judge(seat)
        self.trap = None
        if seat.file.seat._lock:
            seat.file.seat._lock.release(force=True)  # As the system does. The seat keeps the name.
        self.seats.remove(seat)

    def fill_disk(self, _):
        self.full = True

    def vanish(self, _):
        with suppress(FileNotFoundError):
            self.path.parent.rename(f"gone-{self.faults}")
        self.in_file = set()

    def delete_file(self, _):
        if self.path.exists():
            Path(f"gone-{self.faults}").mkdir()
            self.path.rename(f"gone-{self.faults}/s.toml")
            self.in_file = set()

    def check(self):
        now = on_disk(self.path)
        assert now >= self.in_file, "a save has written over a judgment"
        self.in_file = now
        spares = on_disk(*Path().glob(".temporary/*/*unsaved-*.toml"))
        kept = now | spares | on_disk(*Path().glob("gone-*/s.toml"))
        assert self.confirmed <= kept, "a confirmed judgment is lost"
        assert kept <= self.typed, "a judgment has appeared that nobody gave"


@pytest.mark.parametrize("seed", range(FAULTS // FAULTS_A_RUN))
def test_no_judgment_is_lost_or_invented_and_saved_is_true(monkeypatch, seed):
    world = World(random.Random(seed))
    monkeypatch.setattr(store, "RETRY_SECONDS", 0)
    monkeypatch.setattr(os, "fsync", lambda _: None)
    for owner, name in (
        (Path, "write_bytes"),
        (Path, "touch"),
        (Path, "chmod"),
        (os, "replace"),
        (os, "fsync"),
    ):
        monkeypatch.setattr(owner, name, world.at_disk(getattr(owner, name)))
    while world.faults < FAULTS_A_RUN:
        world.step()
