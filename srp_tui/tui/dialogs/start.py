"""With no file named: resume one of the folder's sessions, or start a new one. And the demo's welcome."""

from collections.abc import Callable, Sequence
from functools import partial
from pathlib import Path
from typing import Any

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.session.marks import first_open_step
from srp_tui.core.session.session import Task
from srp_tui.core.session.steps import step_title
from srp_tui.feature import Feature, Where, entries
from srp_tui.storage.session_toml import load_session
from srp_tui.storage.starting import Start, check_new, finished_demo, short_demo
from srp_tui.tui.dialogs.files import name_form, session_picker, sessions_in, unused_name
from srp_tui.tui.dialogs.menus import CHOOSE, Action, Choice, Menu
from srp_tui.tui.keys import button
from srp_tui.tui.widgets.ships import LARGE_DECK, ShownShip, hull
from srp_tui.views.text import Blocks, question


class _FirstMenu(Menu[Any]):
    """Its choices are actions, and it closes with a `Start`."""

    BINDINGS = [CHOOSE, button("q", "app.quit", "Quit")]

    def banner(self, width: int) -> list[Text]:
        return [hull(ShownShip("srp-tui", {}), width, LARGE_DECK), Text()]

    def chosen(self, value: Action) -> None:
        value()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return action != "close"


class WelcomeMenu(_FirstMenu):
    HELP = "Both use 400 made-up ships, and are saved in a scratch folder."

    def __init__(self) -> None:
        choices = [
            Choice(
                "Look at a finished workshop", lambda: self.dismiss(finished_demo()), "1", "the paper's own"
            ),
            Choice("Try a three-minute one", lambda: self.dismiss(short_demo()), "2", "you are the expert"),
        ]
        super().__init__("Welcome", choices)

    def lead(self, width: int) -> Blocks:
        return [
            *self.banner(width),
            question("Which ships deserve an inspector's time?"),
            Text(
                "An expert sorts a few cards and imaginary ships. That makes a model of risk, which is set "
                "beside the official Ship Risk Profile (SRP). The ships here are synthetic."
            ),
        ]


class StartMenu(_FirstMenu):
    def __init__(self, features: Sequence[Feature]) -> None:
        self._folder = Path()
        offered = entries(features, Where.START)
        from_criteria = partial(self._start_from, whole=False)
        from_copy = partial(self._start_from, whole=True)
        choices: list[Choice[Any]] = [
            Choice("New workshop", self._name_it, "n", "with the nine Paris MoU criteria"),
            Choice("New, from another's criteria", from_criteria, "f", "no judgments"),
            Choice("New, as a copy of another", from_copy, "c", "all its judgments"),
            *(Choice(each.title, partial(each.run, self), each.key, each.hint) for each in offered),
            Choice("Open a session elsewhere", partial(self._pick, "Open a session", self._resume), "o"),
            *self._sessions(),
        ]
        super().__init__("Start", choices)

    def lead(self, width: int) -> Blocks:
        return [*self.banner(width), question("Start a workshop, or resume one from this folder.")]

    def _sessions(self) -> list[Choice[Any]]:
        paths = sessions_in(self._folder)
        return [Choice(str(path), partial(self._resume, path), detail=_state_of(path)) for path in paths]

    def _pick(self, title: str, then: Callable[[Path], None]) -> None:
        self.app.open(session_picker(title, self._folder), then)

    def _start_from(self, whole: bool) -> None:
        self._pick("Start from which session?", partial(self._name_it, whole=whole))

    def _resume(self, path: Path) -> None:
        self.dismiss(Start.at(path))

    def _name_it(self, original: Path | None = None, whole: bool = False) -> None:
        def create(path: Path) -> Start:
            check_new(path)
            return Start.at(path, original, whole)

        name = unused_name(self._folder, "workshop", ".toml")
        lead = "Every answer is saved to this file as it is given."
        self.app.open(name_form("New workshop", self._folder, name, create, lead), self.dismiss)


def _state_of(path: Path) -> str:
    try:
        session = load_session(path)
    except SrpError:
        return "cannot be read"
    step = first_open_step(session)
    state = "finished" if step.task is Task.RESULTS else f"at {step_title(session, step)}"
    return f"{state}  {session.title}"
