"""A screen's keys, and the buttons and the help that follow from them."""

from collections.abc import Iterator
from typing import Any

from rich.table import Table
from rich.text import Text
from textual.binding import ActiveBinding, Binding
from textual.content import Content
from textual.dom import DOMNode
from textual.geometry import Size
from textual.screen import Screen
from textual.widget import Widget
from textual.widgets import Button

from srp_tui.core.wording import harmless
from srp_tui.feature import Entry
from srp_tui.views.text import ACCENT, Blocks, heading, plain, prose

_KEYS_SHOWN = 2
_OUR_PACKAGE = "srp_tui"


class ButtonBinding(Binding):
    """A key that is also shown as a button."""


def key(keys: str, action: str, words: str = "", tooltip: str = "", priority: bool = False) -> Binding:
    """A key of a step or a dialog. The footer is kept for those that work on every step."""
    return Binding(keys, action, words, show=False, tooltip=tooltip, priority=priority)


def button(keys: str, action: str, words: str, tooltip: str = "", **options: Any) -> Binding:
    """Such a key with a button. The help gives its `tooltip`, if it has one, in the place of its words."""
    return ButtonBinding(keys, action, words, show=False, tooltip=tooltip, **options)


def buttons_of(node: DOMNode) -> list[Binding]:
    """A class inherits every key, but its buttons only if its `BINDINGS` have none of their own."""
    for kind in type(node).__mro__:
        bindings = vars(kind).get("BINDINGS", [])
        if any(isinstance(each, ButtonBinding) for each in bindings):
            return [each for each in bindings if isinstance(each, ButtonBinding)]
    return []


def described_bindings(screen: Screen[Any]) -> Iterator[tuple[str, ActiveBinding]]:
    """Each of our actions that works now, with its keys. The editing keys of fields are left out."""
    by_action: dict[tuple[int, str], list[ActiveBinding]] = {}
    for active in screen.active_bindings.values():
        if active.binding.description and _is_ours(active):
            by_action.setdefault((id(active.node), active.binding.action), []).append(active)
    for same in by_action.values():
        keys = [screen.app.get_key_display(Binding(each.binding.key, "")) for each in same[:_KEYS_SHOWN]]
        yield ", ".join(keys), same[0]


def _is_ours(active: ActiveBinding) -> bool:
    if active.binding.action.startswith("feature("):
        return True
    ours = [kind for kind in type(active.node).__mro__ if kind.__module__.startswith(_OUR_PACKAGE)]
    return any(
        each.action == active.binding.action for kind in ours for each in vars(kind).get("BINDINGS", [])
    )


def help_view(text: str, screen: Screen[Any]) -> Blocks:
    keys = Table.grid(padding=(0, 2))
    for names, active in described_bindings(screen):
        words = active.binding.tooltip or active.binding.description
        keys.add_row(Text(names, f"bold {ACCENT}"), plain(words[0].lower() + words[1:]))
    introduction: Blocks = [prose(text), Text()] if text else []
    copying = Text("Drag over any text to select it, and ctrl+c copies it.")
    return [*introduction, heading("Keys"), keys, Text(), copying]


class KeyButton(Button, can_focus=False):
    """A binding as a button, with its key on it."""

    def __init__(self, binding: Binding, owner: DOMNode) -> None:
        super().__init__(compact=True)
        self.set_class("enter" in (binding.key, binding.key_display), "main")
        self.binding = binding
        self.active_effect_duration = 0
        self._owner = owner
        self._words = ""
        self.relabel(binding.description)

    @property
    def action_name(self) -> str:
        """Without its arguments, as `check_action` takes it."""
        name, _, _ = self.binding.action.partition("(")
        return name

    def relabel(self, words: str) -> None:
        """A button never shrinks, since a change of width lays out the whole screen again."""
        words = words.ljust(len(self._words))
        if words != self._words:
            key = self.binding.key_display or self.binding.key.split(",")[0]
            shown = self.app.get_key_display(Binding(key, ""))
            self.label = Content.assemble((shown, "bold"), f" {harmless(words)}")
            self.refresh(layout=len(words) > len(self._words))
            self._words = words

    def get_content_width(self, container: Size, viewport: Size) -> int:
        """Textual counts a column on either side, whatever the padding is."""
        return super().get_content_width(container, viewport) - 2 + 2 * self.styles.line_pad

    async def on_button_pressed(self, event: Button.Pressed) -> None:
        event.stop()
        await self.app.run_action(self.binding.action, self._owner)


def bind_feature(widget: Widget, entry: Entry) -> Binding:
    """Textual has no public way to add a key to one widget."""
    binding = key(entry.key, f"feature({entry.function!r})", entry.title, entry.hint)
    widget._bindings.key_to_bindings[entry.key] = [binding]
    return binding
