"""Set-up: who, when, which file, and what lies ahead."""

from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import evolve
from rich.text import Text

from srp_tui.core.wording import counted
from srp_tui.tui.desk import Desk
from srp_tui.tui.dialogs.basic import stepped
from srp_tui.tui.dialogs.criteria import CriteriaMenu
from srp_tui.tui.dialogs.more import open_fleet
from srp_tui.tui.dialogs.saving import save_elsewhere
from srp_tui.tui.keys import Hint
from srp_tui.tui.page import Page, picking, pointer
from srp_tui.tui.steps.base import StepPanel
from srp_tui.tui.widgets.drawing import question
from srp_tui.tui.widgets.editor import Editor
from srp_tui.views.text import ACCENT, QUIET, Blocks, fitted, plain

_FIELDS = ("title", "analyst", "expert", "date")
_BEGIN, _FLEET, _CRITERIA, _FILE = range(len(_FIELDS), len(_FIELDS) + 4)
_PROCEDURE = (
    ("Scales", "Put each criterion's levels in order; blank cards show the gaps."),
    ("Weights", "Rank a few imaginary ships, and place blank cards between them."),
    ("Trade-off", "Worsen the best of them until it is no better than the last."),
    ("Cut-offs", "Draw the line between standard and high risk."),
    ("Results", "See each ship beside the official Ship Risk Profile (SRP)."),
)


class SetupStep(StepPanel):
    HELP = """The analyst works the keys and reads each bold question aloud; the expert answers. No \
mathematics is needed, and there are no wrong answers.

Settle the criteria before you begin. You can change them later, but that may discard judgments. \
A fleet is optional: without one, the paper's ten ships are used. Its results stay hidden until the \
cut-offs, so that they do not sway the expert.

Every change is saved at once. Open the file again to resume at the first open step."""
    SHARED = ("cursor",)

    def __init__(self, desk: Desk) -> None:
        super().__init__(desk)
        # Arriving by b or u, the next b or u must not become part of the title.
        self.cursor = 0 if desk.just_begun else _BEGIN
        self._editor, self._field = Editor(), ""

    @property
    def typing(self) -> bool:
        return self.cursor < len(_FIELDS)

    def rest(self) -> None:
        self.cursor = max(self.cursor, _BEGIN)

    def settle(self) -> None:
        field = _FIELDS[self.cursor] if self.typing else ""
        if field and (field, getattr(self.session, field)) != (self._field, self._editor.text):
            self._editor, self._field = Editor(getattr(self.session, field)), field

    def page(self, width: int, height: int) -> Page:
        top: Blocks = [question("We turn the expert's sense of risk into a model that sorts ships.")]
        top += [
            Text.assemble((f"{number} {name:<10}", ACCENT), " ", words)
            for number, (name, words) in enumerate(_PROCEDURE, 1)
        ]
        session, room = self.session, min(width - 13, 100)
        fleet = Path(session.fleet.path).name if session.fleet else "none, so the paper's ten ships are used"
        criteria = (
            f"{counted(len(session.criteria), 'criterion', 'criteria')}: "
            f"{', '.join(each.name for each in session.criteria)}"
        )
        values = [plain(getattr(session, field)) or Text("…", QUIET) for field in _FIELDS]
        values += [
            Text("with the first scale", QUIET),
            plain(fleet),
            plain(criteria),
            plain(self.desk.workshop.file.path),
        ]
        if self.typing:
            values[self.cursor] = self._editor.line(room)
        rows = []
        for index, (label, value) in enumerate(
            zip((*_FIELDS, "begin", "fleet", "criteria", "file"), values, strict=True)
        ):
            here = index == self.cursor
            row = Text.assemble(
                pointer(here),
                (label.capitalize().ljust(10), "bold" * (here or index == _BEGIN)),
                fitted(value, room),
            )
            rows.append(picking(row, index))
        rows[_BEGIN : _BEGIN + 1] = [Text(), rows[_BEGIN], Text()]
        at = self.cursor + (self.cursor >= _BEGIN) + (self.cursor > _BEGIN)
        return Page(top, rows, focus=(at, at))

    def hints(self) -> Sequence[Hint]:
        if self.typing:
            return [
                Hint("type", "to fill in", ""),
                Hint("enter", "next field"),
                Hint("↑↓", "select", "down"),
                Hint("esc", "stop typing", "escape"),
            ]
        return [Hint("↑↓", "select", "down"), Hint("enter", "begin" if self.cursor == _BEGIN else "change")]

    def press(self, key: str) -> bool:
        if key == "?" and not (self.typing and self._editor.text):
            return False
        if self.typing:
            if self._editor.press(key):
                self._save()
                return True
            key = {"enter": "down", "tab": "down", "shift+tab": "up"}.get(key, key)
        if (cursor := stepped(self.cursor, key, _FILE + 1)) is not None:
            self.cursor = cursor
        elif key == "enter":
            self.pick(self.cursor)
        elif key == "escape":
            self.cursor = _BEGIN
        else:
            return False
        return True

    def paste(self, text: str) -> None:
        if self.typing:
            self._editor.insert(text)
            self._save()

    def pick(self, item: int) -> None:
        self.cursor, desk = item, self.desk
        actions = {
            _BEGIN: lambda: desk.move(1),
            _FLEET: lambda: open_fleet(desk),
            _CRITERIA: lambda: desk.open(CriteriaMenu(desk)),
            _FILE: lambda: save_elsewhere(desk),
        }
        if item in actions:
            actions[item]()

    def _save(self) -> None:
        changes: dict[str, Any] = {self._field: self._editor.text}
        self.desk.change(evolve(self.session, **changes), f"the {self._field}", self._editor)
