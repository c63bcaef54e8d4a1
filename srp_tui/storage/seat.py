"""The writer's seat: which of the processes that have a session open may save it.

A hidden file names the holder. A save makes its scratch file, then checks that name, then renames.
Taking the seat writes a new name, then removes all scratch files, then reads the session. So a holder
that hung at any point has either saved already, or finds that it cannot: no lock has to be won from it.
Each holder also keeps an operating-system lock, which only tells others whether it is still alive.
"""

import json
import os
import re
import sys
from contextlib import suppress
from pathlib import Path

from filelock import BaseFileLock, FileLock

from srp_tui.core.errors import SrpError
from srp_tui.storage.atomic import (
    PRIVATE,
    beside,
    copy_permissions,
    reason,
    remove_scratch_files,
    replace,
    why_not_replaceable,
)

_FOR_ALL_TO_READ = 0o644
"""The seat and its lock hold no secret, and every other user must be able to look at them."""

_UNREADABLE = "?"


class Seat:
    def __init__(self, path: Path) -> None:
        self._shown = path
        self._path = Path(os.path.realpath(path))
        self._token: str | None = None
        self._lock: BaseFileLock | None = None

    @property
    def mine(self) -> bool:
        return self._token is not None and self._holder() == self._token

    @property
    def taken(self) -> bool:
        """Whether the seat bears another's name, living or not."""
        return self._holder() not in (None, self._token)

    @property
    def occupied(self) -> bool:
        """Whether another process holds the seat and still lives, hung or not."""
        holder = self._holder()
        if holder in (None, self._token):
            return False
        return holder == _UNREADABLE or _is_locked(beside(self._path, f"{holder}.lock"))

    def take(self) -> None:
        """Each time under a new name, since whoever took the seat in between removed the old one's lock."""
        previous = self._holder()
        token = os.urandom(8).hex()
        lock = FileLock(beside(self._path, f"{token}.lock"), timeout=1, mode=_FOR_ALL_TO_READ)
        try:
            # One who could not save must not put out one who can.
            if obstacle := why_not_replaceable(self._path):
                raise OSError(0, obstacle)
            lock.acquire()
            scratch = self._scratch(token, token)
            scratch.chmod(_FOR_ALL_TO_READ)
            replace(scratch, beside(self._path, "seat"))
        except OSError as error:
            lock.release(force=True)
            self._clear(token)
            raise SrpError(
                f"cannot write: {reason(error)}.", "Choose another place.", file=self._shown
            ) from None
        self._let_go()
        self._token = token
        self._lock = lock
        remove_scratch_files(self._path)
        if previous:
            self._clear(previous)

    def leave(self) -> None:
        if self.mine:
            with suppress(OSError):
                beside(self._path, "seat").unlink()
        self._let_go()

    def publish(self, view: object) -> None:
        """Tell followers what the holder is looking at. The work does not depend on it."""
        if self._token:
            with suppress(OSError):
                scratch = self._scratch(self._token, json.dumps(view))
                copy_permissions(self._path, scratch)
                scratch.replace(beside(self._path, f"{self._token}.view"))

    def published(self) -> object:
        try:
            return json.loads(beside(self._path, f"{self._holder()}.view").read_bytes())
        except (OSError, ValueError):
            return None

    def _holder(self) -> str | None:
        try:
            token = beside(self._path, "seat").read_text("ascii")
        except PermissionError:
            return _UNREADABLE
        except (OSError, ValueError):
            return None
        return token if re.fullmatch("[0-9a-f]{16}", token) else None

    def _scratch(self, token: str, text: str) -> Path:
        scratch = beside(self._path, f"{token}.new")
        scratch.touch(PRIVATE)
        scratch.write_text(text, "ascii")
        return scratch

    def _let_go(self) -> None:
        if self._lock and self._token:
            self._lock.release(force=True)
            self._clear(self._token)
        self._token = None

    def _clear(self, token: str) -> None:
        for ending in ("lock", "view", "new"):
            with suppress(OSError):
                beside(self._path, f"{token}.{ending}").unlink()


def _is_locked(path: Path) -> bool:
    """Looking needs no right to write, since the lock may be another user's."""
    if not os.path.lexists(path):
        return False
    try:
        if sys.platform == "win32":
            with FileLock(path, timeout=0):
                return False
        else:
            import fcntl

            with path.open("rb") as lock:
                fcntl.flock(lock, fcntl.LOCK_SH | fcntl.LOCK_NB)
                return False
    except FileNotFoundError:
        return False
    except OSError:
        return True
