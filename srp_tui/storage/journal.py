"""The journal beside a session: each change that was saved, so that undo outlives the app.

It is JSON, an entry a line, and is only ever added to. An entry holds the lines of the session's text that
changed, with checksums of the text before and after. One that does not fit the text so far is passed over,
so a torn line, or one from a seat that had been displaced, does no harm. The session never depends on it.
"""

import json
import os
import zlib
from collections.abc import Iterable, Sequence
from contextlib import suppress
from enum import StrEnum
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.storage.atomic import PRIVATE, copy_permissions
from srp_tui.storage.document import read_bytes
from srp_tui.storage.session_toml import parse_session

MAX_JOURNAL_BYTES = 200_000_000


class EntryKind(StrEnum):
    BEGIN = "begin"
    """All that stands before it was about another session of the same name."""
    CHANGE = "change"
    MORE = "more"
    """Part of the change before it, as the keys of one note are."""
    UNDO = "undo"
    REDO = "redo"


@frozen
class JournalEntry:
    kind: EntryKind
    step: Step
    what: str
    time: str
    text: str
    """Of the session, afterwards."""


class Journal:
    def __init__(self, session_path: Path) -> None:
        self._session_path = Path(os.path.realpath(session_path))
        self.path = self._session_path.with_name(f"{self._session_path.name}.journal")
        self._text = ""

    def read(self) -> list[JournalEntry]:
        """The entries since the session began; none if there is no journal that can be read."""
        self._text = ""
        try:
            lines = read_bytes(self.path, MAX_JOURNAL_BYTES).splitlines()
        except SrpError:
            return []
        entries: list[JournalEntry] = []
        for line in lines:
            with suppress(ValueError, KeyError, TypeError):
                entry = self._entry(json.loads(line))
                if entry.kind is EntryKind.BEGIN:
                    entries.clear()
                entries.append(entry)
                self._text = entry.text
        return entries

    def append(self, entries: Iterable[JournalEntry]) -> bool:
        """Say whether they were written."""
        text = self._text
        lines = []
        for entry in entries:
            if entry.kind is EntryKind.BEGIN:
                text = ""
            lines.append(json.dumps(_record(entry, before=text)))
            text = entry.text
        try:
            self.path.touch(PRIVATE)
            copy_permissions(self._session_path, self.path)
            with self.path.open("a", encoding="ascii") as file:
                # The line break comes first, in case the last line was torn.
                file.write("".join(f"\n{line}" for line in lines))
        except OSError:
            return False
        self._text = text
        return True

    def _entry(self, record: dict[str, Any]) -> JournalEntry:
        kind = EntryKind(record["kind"])
        before = "" if kind is EntryKind.BEGIN else self._text
        lines = before.split("\n")
        lines[record["from"] : record["to"]] = record["lines"]
        text = "\n".join(lines)
        if [_checksum(before), _checksum(text)] != record["checksums"]:
            raise ValueError
        step = Step(Task(record["task"]), str(record["table"]))
        return JournalEntry(kind, step, str(record["what"]), str(record["time"]), text)


def finished(entries: Sequence[JournalEntry]) -> list[JournalEntry]:
    """With each change in one entry, however many keys it took."""
    found: list[JournalEntry] = []
    for entry in entries:
        if entry.kind is EntryKind.MORE and found and found[-1].kind is EntryKind.CHANGE:
            found[-1] = evolve(found[-1], text=entry.text)
        else:
            found.append(entry)
    return found


def saved_versions(session_path: Path) -> list[Session]:
    """The session after each change in its journal, from the first."""
    versions = []
    for entry in finished(Journal(session_path).read()):
        with suppress(SrpError):
            versions.append(parse_session(entry.text.encode(), str(session_path)))
    return versions


def _record(entry: JournalEntry, before: str) -> dict[str, object]:
    old = before.split("\n")
    new = entry.text.split("\n")
    start = _shared(old, new)
    kept = _shared(old[start:][::-1], new[start:][::-1])
    return {
        "time": entry.time,
        "kind": entry.kind,
        "what": entry.what,
        "task": entry.step.task,
        "table": entry.step.table,
        "from": start,
        "to": len(old) - kept,
        "lines": new[start : len(new) - kept],
        "checksums": [_checksum(before), _checksum(entry.text)],
    }


def _shared(one: list[str], other: list[str]) -> int:
    """How many lines the two begin with alike."""
    differing = (index for index, (a, b) in enumerate(zip(one, other, strict=False)) if a != b)
    return next(differing, min(len(one), len(other)))


def _checksum(text: str) -> int:
    return zlib.crc32(text.encode())
