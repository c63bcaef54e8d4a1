"""A session's file while a workshop has it open."""

import os
from pathlib import Path

from srp_tui.core.errors import SrpError
from srp_tui.core.limits import MAX_SESSION_BYTES
from srp_tui.core.session.session import Session
from srp_tui.storage.atomic import replacing, write_atomically
from srp_tui.storage.document import read_bytes
from srp_tui.storage.fleet_table import with_anchored_fleet, with_relative_fleet
from srp_tui.storage.seat import Seat
from srp_tui.storage.session_toml import parse_session, session_bytes


class DisplacedError(SrpError):
    """Another process has taken the writer's seat."""


class SessionFile:
    def __init__(self, path: Path) -> None:
        self.given_path = path
        self.path = Path(os.path.realpath(path.parent), path.name)
        """Absolute, so that it means the same if the working folder is renamed or deleted."""
        self.seat = Seat(path)
        self.backup: Path | None = None
        """Where the hand-edited original was kept, once it has been."""
        self._known: bytes | None = None
        self._hand_edited = False
        self._seated = False

    def read(self) -> Session:
        content = read_bytes(self.path, MAX_SESSION_BYTES)
        session = parse_session(content, str(self.given_path))
        self._known = content
        self._hand_edited = content != session_bytes(session)
        return with_anchored_fleet(session, self.path)

    def content_of(self, session: Session) -> bytes:
        return session_bytes(with_relative_fleet(session, self.path))

    def session_in(self, content: bytes) -> Session:
        """The reverse of `content_of`."""
        return with_anchored_fleet(parse_session(content, str(self.given_path)), self.path)

    def changed(self) -> bool:
        """Whether the file holds anything but what was last read or saved here."""
        return os.path.exists(self.path) and read_bytes(self.path, MAX_SESSION_BYTES) != self._known

    @property
    def is_intact(self) -> bool:
        """Whether the file is there, and holds what was last read or saved here."""
        try:
            return os.path.exists(self.path) and not self.changed()
        except SrpError:
            return False

    def take_seat(self) -> None:
        self.seat.take()
        self._seated = True

    @property
    def displaced(self) -> bool:
        """A seat that has vanished with its folder was taken by nobody."""
        if not self._seated:
            return self.seat.occupied
        if self.seat.mine:
            return False
        came_and_went = os.path.exists(self.path) and not self.is_intact
        return self.seat.taken or came_and_went

    def save(self, session: Session) -> None:
        """Replace the file, unless another process has the seat or someone else has changed the file."""
        content = self.content_of(session)
        if len(content) > MAX_SESSION_BYTES:
            raise SrpError(
                "the session is past the limit of its size.", "Undo, or shorten some notes.", file=self.path
            )
        self._refuse_if_displaced()
        if not self.seat.mine:
            self.take_seat()
        try:
            with replacing(self.path) as scratch:
                scratch.write_bytes(content)
                if not self.seat.mine:
                    raise SrpError("the folder has changed meanwhile.", "Try again.", file=self.path)
                if self.changed():
                    raise SrpError(
                        "someone else has changed the file, so it is left as it is.", file=self.path
                    )
                self._keep_original()
        except SrpError:
            self._refuse_if_displaced()
            raise
        self._known = content

    def _refuse_if_displaced(self) -> None:
        if self.displaced:
            raise DisplacedError(
                "another srp-tui has taken over, so this one writes nothing.", file=self.path
            )

    def _keep_original(self) -> None:
        """Saving drops a person's comments and layout, so their version is kept first."""
        if self._hand_edited and self._known is not None:
            self.backup = keep_backup(self.path, self._known)
            self._hand_edited = False


def keep_backup(path: Path, content: bytes) -> Path:
    """Put a file's old content beside it, for the same readers, and replace no earlier backup."""
    backup = path.with_name(f"{path.name}.bak")
    number = 0
    while os.path.lexists(backup):
        number += 1
        backup = path.with_name(f"{path.name}.{number}.bak")
    write_atomically(backup, content, like=path)
    return backup
