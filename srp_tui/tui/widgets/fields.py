"""Textual's fields, buttons and footer, as this app uses them. Nothing blinks, so an idle link is silent."""

from rich.highlighter import Highlighter
from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.geometry import Size
from textual.message import Message
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widgets import Footer, Input, TextArea

from srp_tui.core.limits import MAX_NOTE_LENGTH
from srp_tui.core.session.session import Step
from srp_tui.core.wording import harmless

_LONGEST_NUMBER = 24


class _Harmless(Highlighter):
    """Shows control characters in a field, which would otherwise drive the terminal."""

    def highlight(self, text: Text) -> None:
        text.plain = harmless(text.plain)


class TextField(Input):
    def __init__(self, value: str = "", placeholder: str = "", id: str | None = None) -> None:
        super().__init__(value, placeholder, _Harmless(), id=id, compact=True, select_on_focus=False)
        self.cursor_blink = False


class NumberField(TextField, inherit_bindings=False):
    """A draft of a number. Every key that is no part of one is left to the step."""

    BINDINGS = [Binding("backspace", "delete_left", show=False)]

    virtual_size = Reactive(Size())
    """Its width is fixed, so a digit need not lay out the screen again."""

    def __init__(self, characters: str, placeholder: str = "") -> None:
        super().__init__(placeholder=placeholder)
        self.max_length = _LONGEST_NUMBER
        self.characters = characters

    @property
    def is_typed(self) -> bool:
        """False for an empty field, and for a number that `propose` put there."""
        return bool(self.value) and self.selection.is_empty

    def propose(self, text: str) -> None:
        """The next digit starts a new number."""
        self.put(text)
        self.select_all()

    def put(self, text: str) -> None:
        """The caller redraws, so no message is sent."""
        with self.prevent(Input.Changed):
            self.value = text
        self.action_end()

    def check_consume_key(self, key: str, character: str | None) -> bool:
        return character is not None and character in self.characters

    def on_key(self, event: events.Key) -> None:
        if not self.check_consume_key(event.key, event.character):
            event.prevent_default()


class SteadyFooter(Footer):
    """Textual's footer builds itself anew at each change of focus. This does so only if its keys changed."""

    def __init__(self, show_command_palette: bool = True) -> None:
        super().__init__(compact=True, show_command_palette=show_command_palette)
        self._shown: list[Binding] | None = None

    def bindings_changed(self, screen: Screen[object]) -> None:
        shown = [each.binding for each in screen.active_bindings.values() if each.binding.show]
        if shown != self._shown and screen.app.app_focus:
            self._shown = shown
            super().bindings_changed(screen)


class Note(TextArea):
    """The expert's reasons for the step in view. It is saved as it is typed."""

    BINDINGS = [
        Binding("escape,tab", "leave", "done; the note is saved as you type", priority=True),
    ]

    class Edited(Message):
        def __init__(self, step: Step, text: str, burst: object) -> None:
            super().__init__()
            self.step = step
            self.text = text
            self.burst = burst
            """The same for all edits of one visit, which are undone together."""

    class Left(Message):
        pass

    def __init__(self) -> None:
        super().__init__(placeholder="Press w to write down why.", highlight_cursor_line=False)
        self.cursor_blink = False
        self._step: Step | None = None
        self._saved = ""
        self._shown = ""
        """`_saved` as the editor holds it, with one kind of line break."""
        self._burst = object()

    def show(self, step: Step, note: str) -> None:
        self._step = step
        if note != self._saved and not self.has_focus:
            self.load_text(note)
            self.move_cursor(self.document.end)
            self._saved = note
            self._shown = self.text

    def get_line(self, line_index: int) -> Text:
        line = self.document.get_line(line_index)
        return Text("\t".join(map(harmless, line.split("\t"))), end="", no_wrap=True)

    def on_focus(self) -> None:
        self._burst = object()

    def on_text_area_changed(self, event: TextArea.Changed) -> None:
        event.stop()
        if len(self.text) > max(MAX_NOTE_LENGTH, len(self._shown)):
            self.undo()
            self.notify(f"! A note holds {MAX_NOTE_LENGTH:,} characters at most.", severity="warning")
        if self._step and self.text != self._shown:
            self._saved = self.text
            self._shown = self.text
            self.post_message(self.Edited(self._step, self.text, self._burst))

    def action_leave(self) -> None:
        self.post_message(self.Left())
