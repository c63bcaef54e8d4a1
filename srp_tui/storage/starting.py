"""How a workshop begins: from its own file, from nothing, or from another session."""

import os
import shutil
import tempfile
from datetime import date
from pathlib import Path

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.session import Session
from srp_tui.storage import bundled
from srp_tui.storage.fleet_table import anchored
from srp_tui.storage.outputs import check_new_file
from srp_tui.storage.session_file import SessionFile


@frozen
class Start:
    path: Path
    fresh: Session | None = None
    """What a file that does not exist yet is to hold."""

    @classmethod
    def at(cls, path: Path, original: Path | None = None, whole: bool = False) -> "Start":
        """Resume the file if it exists. A new one takes the criteria of `original`, or the `whole` of it."""
        if original is None and os.path.lexists(path):
            SessionFile(path).read()
            return cls(path)
        check_new(path)
        session = SessionFile(original).read() if original else Session.empty()
        if not whole:
            session = evolve(session.without_judgments(), date=str(date.today()))
        return cls(path, session)


def check_new(path: Path) -> None:
    check_new_file(path, ".toml")
    if not os.path.isdir(path.parent):
        raise SrpError(f"there is no folder {path.parent}.", "Make it, or choose another.", file=path)


def finished_demo() -> Start:
    """The paper's session. It checks its tables and states its rules, so those count as done."""
    session = SessionFile(bundled.PAPER_SESSION).read().with_categories(confirmed=True)
    for name, table in session.tables.items():
        session = session.with_table(name, evolve(table, checked=True))
    return _demo(session)


def short_demo() -> Start:
    """A workshop of three criteria, with nothing answered."""
    return _demo(evolve(SessionFile(bundled.SHORT_SESSION).read(), date=str(date.today())))


def _demo(session: Session) -> Start:
    """With the synthetic fleet and its inspections, in a new scratch folder."""
    folder = Path(tempfile.mkdtemp(prefix="srp-tui-demo-"))
    fleet = shutil.copy(bundled.SYNTHETIC_FLEET, folder)
    lists = shutil.copy(bundled.SYNTHETIC_LISTS, folder)
    inspections = shutil.copy(bundled.SYNTHETIC_INSPECTIONS, folder)
    source = FleetSource(
        path=str(fleet), lists=str(lists), inspections=str(inspections), as_of=bundled.SYNTHETIC_AS_OF
    )
    return Start(folder / "demo.toml", evolve(session, fleet=anchored(source, folder)))
