"""The Textual app: how it begins and ends, its palette and themes, and a terminal that is too small."""

from collections.abc import Callable, Iterator, Sequence
from functools import partial
from pathlib import Path

from attrs import evolve
from textual import events
from textual.actions import SkipAction
from textual.app import ComposeResult
from textual.binding import Binding
from textual.command import CommandPalette, DiscoveryHit, Hit, Hits, Provider
from textual.content import Content
from textual.geometry import Size
from textual.screen import ModalScreen
from textual.theme import Theme
from textual.widgets import Input, Label, TextArea

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.steps import step_title
from srp_tui.core.wording import harmless
from srp_tui.feature import Feature, Where, entries
from srp_tui.storage.fleet_table import anchored
from srp_tui.storage.starting import Start
from srp_tui.tui import themes
from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.dialogs.saving import unsaved_quit_dialog
from srp_tui.tui.dialogs.start import StartMenu, WelcomeMenu
from srp_tui.tui.keys import described_bindings
from srp_tui.tui.ordered_input import QUIT_KEYS
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.store import SessionStore
from srp_tui.tui.workshop import Workshop
from srp_tui.tui.workshop_screen import WorkshopScreen

_LEAST = Size(80, 24)


def is_too_small(size: Size) -> bool:
    return size.width < _LEAST.width or size.height < _LEAST.height


class TooSmall(ModalScreen[None]):
    def __init__(self, unsaved: bool) -> None:
        super().__init__()
        self._unsaved = unsaved

    def compose(self) -> ComposeResult:
        width, height = self.app.size
        safety = "The work is NOT SAVED yet." if self._unsaved else "Nothing is lost; q quits."
        yield Label(
            f"The terminal is too small: {width}×{height}. "
            f"Make it at least {_LEAST.width}×{_LEAST.height}. {safety}"
        )


class WorkshopCommands(Provider):
    """The command palette: every key of the screen beneath it, and every step."""

    async def discover(self) -> Hits:
        for words, command in self._commands():
            yield DiscoveryHit(Content(words), command)

    async def search(self, query: str) -> Hits:
        wanted = query.casefold().split()
        commands = list(self._commands())
        for place, (words, command) in enumerate(commands):
            if all(f" {word}" in f" {words.casefold()}" for word in wanted):
                yield Hit(1 - place / len(commands), Content(words), command)

    def _commands(self) -> Iterator[tuple[str, Callable[[], object]]]:
        for keys, active in described_bindings(self.screen):
            words = active.binding.tooltip or active.binding.description
            if active.binding.action != "command_palette":
                run = partial(self.app.run_action, active.binding.action, active.node)
                yield f"{words[0].upper()}{words[1:]}  ({keys})", run
        if isinstance(self.screen, WorkshopScreen) and not self.screen.workshop.store.following:
            workshop = self.screen.workshop
            for step in workshop.statuses:
                yield f"Go to {harmless(step_title(workshop.session, step))}", partial(workshop.go, step)
            if workshop.model:
                for entry in entries(workshop.app.feature_table, Where.PALETTE):
                    yield entry.title, partial(entry.run, self.screen.view)


class WorkshopApp(BaseApp):
    TITLE = "srp-tui"
    CSS_PATH = ["app.tcss", "steps/steps.tcss", "dialogs/dialogs.tcss"]
    COMMANDS = {WorkshopCommands}
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (120, "-wide")]
    VERTICAL_BREAKPOINTS = [(0, "-short"), (36, "-tall")]
    BINDINGS = [
        Binding("ctrl+c", "copy_or_quit", show=False, priority=True),
        Binding("ctrl+q", "quit", show=False, priority=True),
        Binding("ctrl+p", "command_palette", "commands", show=False, priority=True),
    ]

    def __init__(
        self,
        start: Start | None,
        features: Sequence[Feature],
        source: FleetSource | None = None,
        demo: bool = False,
    ) -> None:
        """Without a `start`, the analyst chooses one: in the `demo`, from its two."""
        self._few_colours = themes.has_few_colours()
        super().__init__(features, ansi_color=True if self._few_colours else None)
        self.animation_level = "none"  # An animated page-down sends twenty times the bytes.
        self.ansi_theme_dark = themes.palette(themes.DARK)
        self.ansi_theme_light = themes.palette(themes.LIGHT)
        for theme in themes.THEMES.values():
            self.register_theme(theme)
        if self._few_colours:
            self.theme = themes.TERMINAL.name
        else:
            self.theme = themes.remembered_theme()
        self.workshop: Workshop | None = None
        self._source = source
        self._demo = demo
        self._leaving = False
        if start:
            self._open_session(start)

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return {"backdrop": "transparent"}

    async def on_mount(self) -> None:
        self.theme_changed_signal.subscribe(self, self._theme_changed)
        if self.workshop:
            await self.push_screen(WorkshopScreen(self.workshop))
        else:
            self._ask_for_start()
        self.call_later(self._mind_the_size)

    def on_unmount(self) -> None:
        self.jobs.cancel()
        if self.workshop:
            self.workshop.store.notice_displacement()
            self.workshop.store.make_sure()
            self.workshop.store.file.seat.leave()

    def on_resize(self) -> None:
        self.call_later(self._mind_the_size)

    def on_command_palette_opened(self) -> None:
        for field in self.screen.query(Input):
            field.cursor_blink = False

    def admits(self, event: events.Event) -> bool:
        screen = self._workshop_screen
        if self._leaving or (screen and not screen.seats.admits(event)):
            return False
        if isinstance(event, events.Key | events.MouseDown) and not isinstance(self.screen, CommandPalette):
            self.clear_notifications()
            for view in self.screen.query(StepView):
                view.forget_complaint()
        if self.ignores_enter and isinstance(event, events.Key | events.MouseDown):
            self.ignores_enter = False
            if isinstance(event, events.Key) and event.key == "enter":
                return False
        if is_too_small(self.size):
            # Any other key, pressed blind, could become a judgment that nobody saw.
            if isinstance(event, events.Key) and event.key in ("q", *QUIT_KEYS) and not self.is_unsaved:
                self._leave()
            return False
        return True

    def input_handled(self) -> None:
        if self._workshop_screen and not self._leaving:
            self._workshop_screen.seats.publish()

    def action_copy_or_quit(self) -> None:
        in_field = isinstance(self.focused, Input | TextArea) and self.focused.selected_text
        if in_field or self.screen.get_selected_text():
            raise SkipAction
        self._quit()

    async def action_quit(self) -> None:
        self._quit()

    def action_switch_theme(self) -> None:
        if self._few_colours:
            self.inform("This terminal's own colours are used, since it has no others.")
            return
        names = list(themes.THEMES)
        self.theme = names[(names.index(self.theme) + 1) % len(names)]

    @property
    def _workshop_screen(self) -> WorkshopScreen | None:
        return next((each for each in self.screen_stack if isinstance(each, WorkshopScreen)), None)

    @property
    def is_unsaved(self) -> bool:
        return self.workshop is not None and self.workshop.store.failure is not None

    def _quit(self) -> None:
        if self.workshop:
            self.workshop.store.make_sure()
        if self.workshop and self.is_unsaved:
            self.open(unsaved_quit_dialog(self.workshop), lambda _: self._leave())
        else:
            self._leave()

    def _leave(self) -> None:
        self._leaving = True
        self.exit()

    def _theme_changed(self, theme: Theme) -> None:
        if not self._few_colours and theme.name != themes.remembered_theme():
            themes.remember_theme(theme.name)

    def _ask_for_start(self) -> None:
        self.open(WelcomeMenu() if self._demo else StartMenu(self.feature_table), self._begin)

    def _begin(self, start: Start) -> None:
        try:
            workshop = self._open_session(start)
        except SrpError:
            self._ask_for_start()
            raise
        self.call_later(self.push_screen, WorkshopScreen(workshop))

    def _open_session(self, start: Start) -> Workshop:
        workshop = Workshop(self, SessionStore(start))
        if self._source:
            source = anchored(self._source, Path())
            if (saved := workshop.session.fleet) and not source.no_saved:
                from srp_tui.fleet.saved_settings import carried_over

                source = carried_over(source, saved, workshop.session.criteria) or source
            session = evolve(workshop.session, fleet=evolve(source, no_saved=False))
            workshop.store.change(session, workshop.step, "the choice of fleet")
        self.workshop = workshop
        return workshop

    def _mind_the_size(self) -> None:
        if isinstance(self.screen, TooSmall):
            self.pop_screen()
        if is_too_small(self.size):
            self.push_screen(TooSmall(self.is_unsaved))
