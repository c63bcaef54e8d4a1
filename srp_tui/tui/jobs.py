"""Slow work, off the interface's thread. A widget asks for a result each time it draws."""

from collections.abc import Callable
from typing import Any, Generic, TypeVar, cast

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import as_field

T = TypeVar("T")


class _AbandonedError(Exception):
    pass


def _tell_nobody() -> None:
    """The caller of quick work has the result at once, and needs no redraw."""


class Job(Generic[T]):
    def __init__(self, key: object, work: "Callable[[Job[T]], T]", changed: Callable[[], object]) -> None:
        self.key = key
        self._work = work
        self._changed = changed
        self.result: T | None = None
        self.error: SrpError | None = None
        self.finished = False
        self.cancelled = False
        self.running = False
        self.percent = 0

    def progress(self, share: float) -> None:
        """Called by the work, which it stops if the result is no longer wanted."""
        if self.cancelled:
            raise _AbandonedError
        self.report(share)

    def report(self, share: float) -> None:
        """The same for work that must run to its end."""
        percent = int(share * 20) * 5  # In steps of 5, since each change redraws the screen.
        if percent != self.percent:
            self.percent = percent
            self._changed()

    def run(self) -> None:
        self.running = True
        try:
            self.progress(0)
            self.result = self._work(self)
        except SrpError as error:
            error.reword(as_field)
            self.error = error
        except _AbandonedError:
            return
        finally:
            self.running = False
        self.finished = True
        self._changed()


class Jobs:
    """One job to a slot. Asking with another key abandons the job that was there."""

    def __init__(self, start: Callable[[Callable[[], None]], None], changed: Callable[[], object]) -> None:
        self._start = start
        self._changed = changed
        self._slots: dict[str, Job[Any]] = {}
        self._abandoned: list[Job[Any]] = []

    def get(self, slot: str, key: object, work: Callable[[Job[T]], T], quick: bool = False) -> Job[T]:
        """`quick` work is done on the spot, which spares the screen a flicker."""
        job = self._slots.get(slot)
        if job is None or job.key != key:
            self.cancel(slot)
            changed = _tell_nobody if quick else self._changed
            job = Job(key, work, changed)
            self._slots[slot] = job
            if quick:
                job.run()
            else:
                self._start(job.run)
        return job

    def now(self, slot: str, key: object, work: Callable[[], T]) -> T:
        """Quick work that cannot fail, remembered for as long as the key stays the same."""
        return cast("T", self.get(slot, key, lambda _: work(), quick=True).result)

    def move(self, old: str, new: str) -> None:
        """Keep a job, under another slot."""
        if old in self._slots:
            self.cancel(new)
            self._slots[new] = self._slots.pop(old)

    def cancel(self, *slots: str) -> None:
        """Abandon these jobs, or all."""
        for slot in slots or list(self._slots):
            if job := self._slots.pop(slot, None):
                job.cancelled = True
                self._abandoned = [each for each in (*self._abandoned, job) if each.running]

    @property
    def has_threads(self) -> bool:
        """Whether any work still runs, wanted or not."""
        return any(job.running for job in (*self._slots.values(), *self._abandoned))

    @property
    def busy(self) -> bool:
        """For scripts that drive the app, and must wait for a screen to be whole."""
        return not all(job.finished for job in self._slots.values())
