"""What all dialogs share, and the two simplest: a text to read, and a question of yes or no."""

from collections.abc import Callable
from typing import TypeVar

from rich.text import Text
from textual import events, getters
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import HorizontalGroup, VerticalGroup
from textual.content import Content
from textual.screen import ModalScreen

from srp_tui.core.session.session import Session
from srp_tui.core.wording import harmless
from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.keys import KeyButton, button, buttons_of, help_view, key
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.workshop import Workshop
from srp_tui.views.record import records_of
from srp_tui.views.text import Blocks, Hanging, plain, question
from srp_tui.views.working import show_view

T = TypeVar("T")

BACK = button("escape", "close", "Back")

AGREE = "ctrl+y"
"""The one key that agrees in a dialog which can open unasked. No note or count typed ahead holds it."""
TYPING_IS_IGNORED = f"Typing records nothing here. Press {AGREE} to agree, or Escape."


def is_typing(event: events.Key) -> bool:
    return event.key != "question_mark" and (event.is_printable or event.key == "enter")


class Dialog(ModalScreen[T]):
    """A box over the step: a text, then its own widgets, then its keys as buttons."""

    HELP = ""
    BINDINGS = [
        BACK,
        key("question_mark,f1", "help", "help"),
        key("pageup", "scroll_text(-10)"),
        key("pagedown", "scroll_text(10)"),
    ]

    app = getters.app(BaseApp)

    def __init__(self, title: str, blocks: Blocks | None = None, for_expert: bool = False) -> None:
        super().__init__()
        # Textual would set these once the dialog is laid out, and lay it out again.
        self.add_class(*self.app.screen.classes & {"-narrow", "-wide", "-short", "-tall"})
        self.heading = title
        self._blocks = blocks or []
        self.for_expert = for_expert
        """Whether it puts a question to the expert, so that a second seat shows it too."""
        self.text = Drawing(lambda width, _: self.lead(width), id="lead")

    def compose(self) -> ComposeResult:
        with VerticalGroup(id="dialog") as box:
            box.border_title = Content(harmless(self.heading))
            box.border_subtitle = self.corner
            yield from self.compose_contents()

    def compose_contents(self) -> ComposeResult:
        yield self.text
        yield from self.compose_body()
        with HorizontalGroup(id="buttons"):
            for binding in self.buttons():
                yield KeyButton(binding, self)

    def compose_body(self) -> ComposeResult:
        yield from ()

    def buttons(self) -> list[Binding]:
        return buttons_of(self)

    def lead(self, width: int) -> Blocks:
        """The text, for a dialog whose text changes."""
        return self._blocks

    def for_second_seat(self, width: int) -> Blocks:
        return self.lead(width)

    async def on_mount(self) -> None:
        await self.redraw()

    async def redraw(self) -> None:
        if not self.is_active:
            return
        self.redraw_corner()
        for drawing in self.query(Drawing):
            drawing.redraw()
        for each in self.query(KeyButton):
            each.display = bool(self.check_action(each.action_name, ()))

    @property
    def help_text(self) -> str:
        return self.HELP

    @property
    def corner(self) -> Content:
        """A dialog can hide the workshop's own sign of a failed save."""
        if self.app.is_unsaved:
            return Content.assemble(("✗ NOT SAVED", "bold reverse $error"), " · F1 help")
        return Content("F1 help")

    def redraw_corner(self) -> None:
        box = self.query_one("#dialog")
        if box.border_subtitle != self.corner.markup:  # Setting it repaints the whole box.
            box.border_subtitle = self.corner

    def on_screen_resume(self) -> None:
        self.app.redraw()

    def action_close(self) -> None:
        self.dismiss(None)

    def action_help(self) -> None:
        self.app.open(Help(f"Help: {self.heading}", help_view(self.help_text, self)))

    def action_scroll_text(self, lines: int) -> None:
        self.text.scroll_relative(y=lines, animate=False)


class TextDialog(Dialog[None]):
    BINDINGS = [
        key("up", "scroll_text(-1)", "scroll up"),
        key("down", "scroll_text(1)", "scroll down"),
        key("space", "scroll_text(10)"),
        key("home", "scroll_text(-1000000)"),
        key("end", "scroll_text(1000000)"),
        key("q", "close"),
    ]


class Help(TextDialog):
    BINDINGS = [key("question_mark,f1,enter", "close")]


class Confirm(Dialog[bool]):
    """It can open unasked. So no letter answers it, nor closes it and lets the next ones reach the step."""

    HELP = f"Nothing happens unless you press {AGREE}, so that no note or Enter typed ahead can say yes."
    BINDINGS = [key(AGREE, "agree", "yes")]

    def __init__(self, title: str, blocks: Blocks, yes: str, for_expert: bool = False) -> None:
        super().__init__(title, blocks, for_expert)
        self._yes = yes

    def buttons(self) -> list[Binding]:
        return [button(AGREE, "agree", self._yes), button("escape", "close", "No")]

    def on_key(self, event: events.Key) -> None:
        if is_typing(event):
            self.app.warn(TYPING_IS_IGNORED)

    def action_agree(self) -> None:
        self.dismiss(True)


def change_carefully(
    workshop: Workshop, session: Session, what: str, then: Callable[[], object] | None = None
) -> None:
    """Make a change; but if it would discard judgments, list them and ask first."""

    def apply(_: object = None) -> None:
        workshop.change(session, what)
        if then:
            then()

    lost = workshop.discarded_by(session)
    if not lost:
        apply()
        return
    blocks: Blocks = [question(f"{what[0].upper()}{what[1:]} discards these answers. Go ahead?"), Text()]
    blocks += [Hanging.assemble("• ", plain(line)) for line in lost]
    workshop.app.open(Confirm("Discard answers?", blocks, "Yes, discard them", for_expert=True), apply)


def open_calculation(workshop: Workshop) -> None:
    session = workshop.session
    workshop.app.open(
        TextDialog("The working", show_view(session, records_of(session, workshop.app.feature_table)))
    )
