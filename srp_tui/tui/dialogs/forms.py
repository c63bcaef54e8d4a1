"""Forms: a few fields, read together."""

from collections.abc import Callable, Sequence
from typing import TypeVar

from attrs import frozen
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Grid
from textual.widgets import Input, Label, Select

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import as_field
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.keys import button, key
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.widgets.fields import TextField
from srp_tui.views.text import QUIET, Blocks, plain, prose, warning

T = TypeVar("T")


@frozen
class Field:
    label: str
    text: str = ""
    hint: str = ""
    choices: tuple[tuple[str, str], ...] = ()
    """Words and the text that each stands for, in a field that is chosen from and not typed."""


class Form(Dialog[T]):
    """It closes with what `read` makes of the texts. If that raises `SrpError`, it stays and says why."""

    HELP = """Enter goes to the next field, and finishes on the last. Escape leaves the form; what was typed \
is there again when you come back."""
    BINDINGS = [
        button("ctrl+s", "finish", "Done", key_display="enter", tooltip="finish, from any field"),
        BACK,
        key("up", "app.focus_previous", "the field above"),
        key("down", "app.focus_next", "the field below"),
    ]

    def __init__(
        self,
        title: str,
        fields: Sequence[Field],
        read: Callable[..., T],
        lead: str = "",
        for_expert: bool = False,
    ) -> None:
        style = "bold" if for_expert else ""
        super().__init__(title, [prose(lead, style)] if lead else [], for_expert)
        self._fields = fields
        self._read = read
        self._identity = (title, lead, tuple(fields))
        self._error = ""
        texts = self.app.drafts.get(self._identity) or [field.text for field in fields]
        self._editors = [_editor(field, text) for field, text in zip(fields, texts, strict=True)]

    def for_second_seat(self, width: int) -> Blocks:
        rows = [
            plain(f"{field.label}: {text}") for field, text in zip(self._fields, self._texts, strict=True)
        ]
        return [*self.lead(width), Text(), *rows]

    def compose_body(self) -> ComposeResult:
        with Grid(id="fields"):
            for field, editor in zip(self._fields, self._editors, strict=True):
                yield Label(plain(field.label))
                yield editor
        yield Drawing(lambda *_: self._hint(), id="hint")

    def on_descendant_focus(self) -> None:
        self.app.redraw()

    def on_input_changed(self) -> None:
        self._remember()

    def on_select_changed(self) -> None:
        self._remember()

    async def on_input_submitted(self, event: Input.Submitted) -> None:
        if event.input is self._editors[-1]:
            await self.app.run_action("finish", self)
        else:
            self.focus_next()

    def action_finish(self) -> None:
        try:
            result = self._read(*(text.strip() for text in self._texts))
        except SrpError as error:
            error.reword(as_field)
            self._error = str(error)
        else:
            self.app.drafts.pop(self._identity, None)
            self.dismiss(result)

    @property
    def _texts(self) -> list[str]:
        return [str(editor.value) for editor in self._editors]

    def _remember(self) -> None:
        if self.is_active:
            self.app.drafts[self._identity] = self._texts
        if self._error:
            self._error = ""
            self.app.redraw()

    def _hint(self) -> Blocks:
        if self._error:
            return [warning(self._error)]
        hints = (
            field.hint for field, editor in zip(self._fields, self._editors, strict=True) if editor.has_focus
        )
        return [prose(next(hints, self._fields[0].hint), QUIET)]


def search_form() -> Form[str]:
    field = Field("Search", hint="Any part of a name, a flag or any other cell. Empty shows every ship.")
    return Form("Search the ships", [field], str)


def _editor(field: Field, text: str) -> TextField | Select[str]:
    if field.choices:
        return Select(field.choices, value=text, allow_blank=False, compact=True)
    editor = TextField(text)
    # Typing replaces a suggestion, but not what was typed before.
    editor.select_on_focus = text == field.text
    return editor
