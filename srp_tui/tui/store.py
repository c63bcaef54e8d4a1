"""The one session of a running workshop: its history, its saving, and who may write it."""

import os
import time
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import pairwise
from pathlib import Path

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.storage import spares
from srp_tui.storage.journal import EntryKind, Journal, JournalEntry, finished
from srp_tui.storage.session_file import SessionFile
from srp_tui.storage.session_toml import load_session, session_bytes
from srp_tui.storage.starting import Start, check_new


@frozen
class Edit:
    """A change, and the session on the other side of it. One from the journal is read only when needed."""

    other: Callable[[], Session]
    step: Step
    what: str


class UndoHistory:
    """Undo and redo, kept in the session's journal so that they outlive the app."""

    def __init__(self, file: SessionFile, session: Session, is_new: bool = False) -> None:
        self._file = file
        self._journal = Journal(file.path)
        self._undo: list[Edit] = []
        self._redo: list[Edit] = []
        self._log: list[JournalEntry] = [] if is_new else self._journal.read()
        self._written = len(self._log)
        """How much of the log is in the journal."""
        for before, entry in pairwise(self._log):
            self._apply(entry.kind, Edit(self._reading(before), entry.step, entry.what))
        if not self._log:
            self._note(EntryKind.BEGIN, Step(Task.SETUP), "", session)
        elif self._log[-1].text != self._text_of(session):
            edit = Edit(self._reading(self._log[-1]), Step(Task.SETUP), "the changes that the journal missed")
            self._apply(EntryKind.CHANGE, edit)
            self._note(EntryKind.CHANGE, edit.step, edit.what, session)

    @property
    def depth(self) -> int:
        return len(self._undo)

    def record(self, before: Session, after: Session, step: Step, what: str, joins: bool) -> None:
        """A change that `joins` the one before is undone with it."""
        kind = EntryKind.MORE if joins else EntryKind.CHANGE
        self._apply(kind, Edit(lambda: before, step, what))
        self._note(kind, step, what, after)

    def travel(self, kind: EntryKind, current: Session) -> tuple[Edit, Session] | None:
        """Undo or redo, if there is anything to."""
        source = self._undo if kind is EntryKind.UNDO else self._redo
        if not source:
            return None
        edit = source[-1]
        session = edit.other()
        self._apply(kind, Edit(lambda: current, edit.step, edit.what))
        self._note(kind, edit.step, edit.what, session)
        return edit, session

    def write(self) -> None:
        """Called once the session itself is saved. A journal that has vanished is written whole."""
        if not os.path.exists(self._journal.path):
            self._written = 0
        if len(self._log) > max(self._written, 1) and self._journal.append(self._log[self._written :]):
            self._written = len(self._log)

    def is_in_journal(self, session: Session) -> bool:
        """Whether the journal, which another seat may have written since, has passed through this session."""
        text = self._text_of(session)
        return any(entry.text == text for entry in Journal(self._file.path).read())

    def move_to(self, file: SessionFile) -> None:
        """Go on beside another file, from whose folder a fleet has other paths."""
        old = self._file
        self._file = file
        self._journal = Journal(file.path)
        self._written = 0
        self._log = [
            evolve(each, text=self._text_of(old.session_in(each.text.encode())))
            for each in finished(self._log)
        ]

    def _apply(self, kind: EntryKind, edit: Edit) -> None:
        """`edit` holds the session as it was before."""
        if kind is EntryKind.UNDO:
            del self._undo[-1:]
            self._redo.append(edit)
        elif kind is EntryKind.REDO:
            del self._redo[-1:]
            self._undo.append(edit)
        else:
            self._redo.clear()
            if kind is EntryKind.CHANGE or not self._undo:
                self._undo.append(edit)

    def _reading(self, entry: JournalEntry) -> Callable[[], Session]:
        return partial(self._file.session_in, entry.text.encode())

    def _note(self, kind: EntryKind, step: Step, what: str, session: Session) -> None:
        time = datetime.now().astimezone().isoformat(timespec="seconds")
        self._log.append(JournalEntry(kind, step, what, time, self._text_of(session)))

    def _text_of(self, session: Session) -> str:
        with suppress(SrpError):
            return self._file.content_of(session).decode()
        # One that cannot be saved leaves the text as it was.
        return self._log[-1].text if self._log else ""


RETRY_SECONDS = 1.0


class SessionStore:
    def __init__(self, start: Start) -> None:
        self.file = SessionFile(start.path)
        self.following = self.file.seat.occupied
        self.holder_alive = self.following
        self.failure: SrpError | None = None
        """Why the session in memory is not the one on disk."""
        self.stale: SrpError | None = None
        """Why a follower cannot see the writer's latest changes."""
        self.spare: Path | None = None
        """Where work that could not be saved is kept, if anywhere would take it."""
        self.saved_at: datetime | None = None
        self._burst: object = None
        self._spared: Session | None = None
        self._tried_at = 0.0
        if not self.following:
            with suppress(SrpError):  # A read-only session can be looked at; the first change reports it.
                self.file.take_seat()
        self.session = start.fresh or self.file.read()
        self._history = UndoHistory(self.file, self.session, is_new=start.fresh is not None)
        if start.fresh and not self.following:
            self.save()

    def change(self, session: Session, step: Step, what: str, burst: object = None) -> None:
        """Changes that share a `burst`, such as the keys of one note, are undone together."""
        if session == self.session or self.following:
            return
        joins = burst is not None and burst is self._burst
        self._history.record(self.session, session, step, what, joins=joins)
        self.session = session
        self._burst = burst
        self.save()

    @property
    def undo_depth(self) -> int:
        """How many changes can be undone."""
        return self._history.depth

    def undo(self) -> Edit | None:
        return self._travel(EntryKind.UNDO)

    def redo(self) -> Edit | None:
        return self._travel(EntryKind.REDO)

    def save(self) -> None:
        self._tried_at = time.monotonic()
        try:
            self.file.save(self.session)
        except SrpError as error:
            self.failure = error
            self._keep_spare(self.session)
        else:
            self._saved()

    def save_as(self, path: Path) -> None:
        """Go on in a new file. The old one stays as it is."""
        check_new(path)
        file = SessionFile(path)
        try:
            file.save(self.session)
        except SrpError:
            file.seat.leave()
            raise
        self.file.seat.leave()
        self.file = file
        self.following = False
        self._history.move_to(file)
        self._saved()

    def reload(self, step: Step) -> Path | None:
        """Take the file's version, and say where ours is kept. Undo brings it back."""
        session = self.file.read()
        ours = self.spare and spares.set_spare_aside(self.spare)
        self._forget_failure()
        self.change(session, step, "loading the file's version")
        return ours

    def take_over(self) -> None:
        self.file.read()  # If it cannot be read, the writer has the only good copy and must keep the seat.
        self.file.take_seat()
        self.session = self.file.read()
        self.following = False
        self.stale = None
        self._burst = None
        self._forget_failure()
        self._history = UndoHistory(self.file, self.session)

    def unsaved_work(self) -> tuple[Path, Session] | None:
        """A spare copy that an earlier run left, if it holds anything but what the file does."""
        if self.following:
            return None
        while path := spares.newest_spare(self.file.path):
            if path == self.spare:
                return None
            try:
                session = load_session(path)
            except SrpError:
                return None
            if session != self.session:
                return path, session
            if spares.set_spare_aside(path) == path:
                return None
        return None

    def restore(self, path: Path, session: Session, step: Step) -> None:
        """Go on from such a copy. Undo brings the file's version back."""
        self.change(session, step, "restoring the unsaved work")
        if self.spare or not self.failure:
            spares.remove_spare(path)

    def notice_displacement(self) -> bool:
        """Become a follower if another seat has taken over, and say whether that has just happened."""
        if self.following or not self.file.displaced:
            return False
        ours = self.session
        self.following = True
        self.failure = None
        self._follow(anew=True)
        # The other seat went on from our work, unless the folder has been replaced meanwhile.
        if self.session != ours and not self._history.is_in_journal(ours):
            self._keep_spare(ours)
        return True

    def poll(self) -> None:
        """Follow the writer's changes; or, as the writer, see that the file still is what was saved."""
        if self.following:
            self._follow()
        elif self.failure is None or time.monotonic() - self._tried_at >= RETRY_SECONDS:
            self.make_sure()

    def make_sure(self) -> None:
        """Save again if the last try failed, or if the file has been deleted or changed since."""
        if not self.following and (self.failure or not self.file.is_intact):
            self.save()

    def _follow(self, anew: bool = False) -> None:
        self.holder_alive = self.file.seat.occupied
        try:
            if anew or self.stale or not self.file.is_intact:
                self.session = self.file.read()
        except SrpError as error:
            self.stale = error
        else:
            self.stale = None

    def _travel(self, kind: EntryKind) -> Edit | None:
        if self.following:
            return None
        found = self._history.travel(kind, self.session)
        if found is None:
            return None
        edit, self.session = found
        self._burst = None
        self.save()
        return edit

    def _saved(self) -> None:
        self.saved_at = datetime.now()
        self._history.write()
        if self.spare:
            spares.remove_spare(self.spare)
        self._forget_failure()

    def _forget_failure(self) -> None:
        self.failure = None
        self.spare = None
        self._spared = None

    def _keep_spare(self, session: Session) -> None:
        """A link can drop before the analyst has chosen another place."""
        if self.spare and self._spared == session:
            return
        try:
            self.spare = spares.keep_spare(self.file.path, session_bytes(session), self.spare)
        except SrpError:
            self.spare = None
        self._spared = session
