"""Choosing one of several things: by the arrows, a key, the mouse, or by typing part of its name."""

from collections.abc import Callable, Sequence
from typing import Generic, TypeVar

from attrs import frozen
from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.geometry import clamp
from textual.widgets import OptionList

from srp_tui.tui.dialogs.base import AGREE, BACK, TYPING_IS_IGNORED, Dialog, is_typing
from srp_tui.tui.keys import button, key
from srp_tui.tui.widgets.fields import TextField
from srp_tui.views.text import Blocks, fitted, plain, prose

T = TypeVar("T")

Action = Callable[[], object]

CHOOSE = button("enter", "choose", "Choose")

_WIDEST_LABEL = 38
_NOTHING_CHOSEN = "Nothing is chosen yet. Press ↓, or the key before a line if it has one."


@frozen
class Choice(Generic[T]):
    label: str | Text
    value: T
    key: str = ""
    detail: str = ""


class Menu(Dialog[T]):
    """It closes with the value of the choice that was made."""

    HELP = "Choose with the arrows and Enter, with the key before a line, or with the mouse."
    BINDINGS = [CHOOSE, BACK, key("space", "choose")]

    def __init__(
        self,
        title: str,
        choices: Sequence[Choice[T]] = (),
        lead: str = "",
        highlighted: int | None = 0,
        for_expert: bool = False,
    ) -> None:
        super().__init__(title, [prose(lead, "bold")] if lead else [], for_expert)
        self._choices = choices
        self._first_highlighted = highlighted
        self._shown: Sequence[Choice[T]] = ()
        self._prompts: list[Text] = []
        self._pointer: int | None = None
        self.options = OptionList(compact=True)

    def choices(self) -> Sequence[Choice[T]]:
        """Asked at each redraw, for a menu that stays open while its lines change."""
        return self._choices

    def chosen(self, value: T) -> None:
        self.dismiss(value)

    def for_second_seat(self, width: int) -> Blocks:
        return [*self.lead(width), Text(), *map(self._pointed, range(len(self._prompts)))]

    def compose_body(self) -> ComposeResult:
        yield self.options

    async def redraw(self) -> None:
        if self.is_active:
            self.list_choices()
        await super().redraw()

    def list_choices(self) -> None:
        self._shown = self.choices()
        prompts = _prompts(self._shown)
        if prompts == self._prompts:
            return
        highlighted = self.options.highlighted if self._prompts else self._first_highlighted
        self._prompts = prompts
        self._pointer = None
        if prompts and highlighted is not None:
            self._pointer = min(highlighted, len(prompts) - 1)
        self.options.set_options(map(self._pointed, range(len(prompts))))
        self.options.highlighted = self._pointer

    def _pointed(self, place: int) -> Text:
        """A glyph marks the highlighted line too, for terminals without colour."""
        pointer = "▶ " if place == self._pointer else "  "
        return Text.assemble(pointer, self._prompts[place])

    def on_option_list_option_highlighted(self) -> None:
        before = self._pointer
        self._pointer = self.options.highlighted
        for place in (before, self._pointer):
            if place is not None and before != self._pointer:
                self.options.replace_option_prompt_at_index(place, self._pointed(place))

    def on_key(self, event: events.Key) -> None:
        for place, choice in enumerate(self._shown):
            if choice.key and choice.key == event.character:
                event.stop()
                self.options.highlighted = place
                self.action_choose()
                return
        self.other_key_pressed(event)

    def other_key_pressed(self, event: events.Key) -> None:
        if event.key == "enter" and self._shown and self.options.highlighted is None:
            self.app.warn(_NOTHING_CHOSEN)

    def on_option_list_option_selected(self) -> None:
        self.action_choose()

    def action_choose(self) -> None:
        if self.options.highlighted is not None and self.is_active:
            with self.app.acting():
                self.chosen(self._shown[self.options.highlighted].value)


class UnaskedMenu(Menu[T]):
    """It opens unasked, perhaps while a note is typed. So letters, arrows and clicks only highlight."""

    HELP = f"Choose with the key before a line, the arrows or the mouse. Then press {AGREE}."
    BINDINGS = [button(AGREE, "agree", "Do as chosen"), BACK, key("enter", "choose")]

    def __init__(
        self, title: str, choices: Sequence[Choice[T]] = (), lead: str = "", for_expert: bool = False
    ) -> None:
        super().__init__(title, choices, lead, highlighted=None, for_expert=for_expert)

    def other_key_pressed(self, event: events.Key) -> None:
        if self._shown and is_typing(event):
            self.app.warn(TYPING_IS_IGNORED)

    def action_choose(self) -> None:
        """The line stays highlighted, and no more."""

    def action_agree(self) -> None:
        if self._shown and self.options.highlighted is None:
            self.app.warn(_NOTHING_CHOSEN)
        super().action_choose()


class ActionMenu(Menu[Action]):
    """It stays open, beneath whatever its choices open."""

    def chosen(self, value: Action) -> None:
        value()


class Finder(Menu[T]):
    """A menu that typing narrows."""

    HELP = "Type any part of a name to narrow the list. Choose with the arrows and Enter, or with the mouse."
    BINDINGS = [
        key("up", "highlight(-1)", "the line above"),
        key("down", "highlight(1)", "the line below"),
        key("pageup", "highlight(-10)"),
        key("pagedown", "highlight(10)"),
    ]

    def __init__(self, title: str, placeholder: str, highlighted: int = 0) -> None:
        super().__init__(title, highlighted=highlighted)
        self.field = TextField(placeholder=placeholder)
        self.options.can_focus = False

    def compose_body(self) -> ComposeResult:
        yield self.field
        yield self.options

    def on_input_changed(self) -> None:
        self.list_choices()
        if self.field.value and self.options.option_count:
            self.options.highlighted = 0
        self.app.redraw()

    def on_input_submitted(self) -> None:
        if self.options.option_count:
            self.action_choose()
        else:
            self.app.warn("Nothing here has that name.")

    def action_highlight(self, by: int) -> None:
        if self.options.option_count:
            place = (self.options.highlighted or 0) + by
            self.options.highlighted = clamp(place, 0, self.options.option_count - 1)


def _prompts(choices: Sequence[Choice[T]]) -> list[Text]:
    labels = [each.label if isinstance(each.label, Text) else plain(each.label) for each in choices]
    detailed = [label.cell_len for label, each in zip(labels, choices, strict=True) if each.detail]
    width = min(max(detailed, default=0), _WIDEST_LABEL)
    has_keys = any(each.key for each in choices)
    prompts = []
    for label, each in zip(labels, choices, strict=True):
        prompt = Text()
        if has_keys:
            prompt.append(f"{each.key:1}  ", "bold")
        if each.detail:
            prompt += Text.assemble(fitted(label, width), "  ", plain(each.detail, "italic"))
        else:
            prompt += label
        prompts.append(prompt)
    return prompts
