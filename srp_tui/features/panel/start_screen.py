"""Choosing a panel's members, from the app's first screen."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import Any

from attrs import evolve
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.session.progress import problems
from srp_tui.core.session.session import check_size
from srp_tui.features.panel.starting import MemberFile, check_members, panel_start, read_member
from srp_tui.storage.starting import Start, check_new
from srp_tui.tui.dialogs.base import BACK
from srp_tui.tui.dialogs.files import name_form, session_picker, sessions_in, unused_name
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.dialogs.start import StartMenu
from srp_tui.tui.keys import button
from srp_tui.views.text import GOOD, QUIET, Blocks, plain, question

_FOLDER = Path()


class MembersMenu(Menu[Any]):
    """Its choices are files, and it closes with a `Start`."""

    HELP = """Each member first holds a workshop alone, on the same criteria. The panel gets a copy of \
their answers, and their own files stay as they are. Only finished sessions are listed."""
    BINDINGS = [
        button("enter", "choose", "Add or remove"),
        button("o", "add_another", "Elsewhere", "add a session from another folder"),
        button("y", "name_it", "Start the panel"),
        BACK,
    ]

    def __init__(self) -> None:
        super().__init__("New panel")
        self._offered = _finished_sessions()
        self._members: list[Path] = []

    def lead(self, width: int) -> Blocks:
        hint = f"Choose at least two, and then press y. Chosen so far: {len(self._members)}."
        if not self._offered:
            hint = "No finished session is in this folder. Each member first holds a workshop alone."
        return [question("Who sits on the panel?"), Text(hint, QUIET)]

    def choices(self) -> Sequence[Choice[Path]]:
        found = []
        for path, member in self._offered.items():
            mark = Text("✓ ", GOOD) if path in self._members else Text("○ ")
            label = Text.assemble(mark, plain(member.session.expert or "no name yet"))
            found.append(Choice(label, path, detail=member.file))
        return found

    def chosen(self, value: Path) -> None:
        if value in self._members:
            self._members.remove(value)
        else:
            self._admit(value)

    def action_add_another(self) -> None:
        def add(path: Path) -> None:
            path = next((each for each in self._offered if each.samefile(path)), path)
            if path not in self._members:
                self._admit(path)

        self.app.open(session_picker("Add which member's session?", _FOLDER), add)

    def action_name_it(self) -> None:
        check_size(len(self._members))

        def create(path: Path) -> Start:
            check_new(path)
            return panel_start(path, self._files)

        name = unused_name(_FOLDER, "panel", ".toml")
        lead = "The panel's answers are saved to this file as they are given."
        self.app.open(name_form("New panel", _FOLDER, name, create, lead), self.dismiss)

    @property
    def _files(self) -> list[MemberFile]:
        return [self._offered[path] for path in self._members]

    def _admit(self, path: Path) -> None:
        member = self._offered.get(path) or read_member(path)
        check_members([*self._files, member])
        if member.session.expert.strip():
            self._seat(path, member)
            return
        lead = f"{member.file} does not name its expert. What is this member called?"
        form = Form("A member's name", [Field("Name")], partial(_named, member), lead)
        self.app.open(form, partial(self._seat, path))

    def _seat(self, path: Path, member: MemberFile) -> None:
        self._offered[path] = member
        self._members.append(path)


def _named(member: MemberFile, name: str) -> MemberFile:
    if not name:
        raise SrpError("Give the member a name.")
    return evolve(member, session=evolve(member.session, expert=name))


def _finished_sessions() -> dict[Path, MemberFile]:
    found = {}
    for path in sessions_in(_FOLDER):
        try:
            member = read_member(path)
        except SrpError:
            continue  # The first screen lists it, and says what is wrong.
        if not (member.session.panel or problems(member.session)):
            found[path] = member
    return found


def choose_members(menu: StartMenu) -> None:
    menu.app.open(MembersMenu(), menu.dismiss)
