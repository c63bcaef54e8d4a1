"""Undo and redo, kept in the session's journal so that they outlive the app."""

import os
from collections.abc import Callable
from contextlib import suppress
from datetime import datetime
from functools import partial
from itertools import pairwise

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.session.progress import Step, Task
from srp_tui.core.session.session import Session
from srp_tui.storage.journal import EntryKind, Journal, JournalEntry, finished
from srp_tui.storage.session_file import SessionFile


@frozen
class Edit:
    """A change, and the session on the other side of it. One from the journal is read only when needed."""

    other: Callable[[], Session]
    step: Step
    what: str


class History:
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
