"""Help for a screen: its own text, and its keys as its bindings give them."""

from collections.abc import Iterator
from typing import Any

from rich.table import Table
from rich.text import Text
from textual.binding import ActiveBinding, Binding
from textual.screen import Screen

from srp_tui.views.text import ACCENT, Blocks, heading, plain, prose

_KEYS_SHOWN = 2
_OUR_PACKAGE = "srp_tui"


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
