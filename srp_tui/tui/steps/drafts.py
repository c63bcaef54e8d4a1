"""Steps on which a number is typed. It is a draft, previewed as it grows, until Enter; Escape drops it."""

import re

from rich.text import Text
from textual.app import ComposeResult
from textual.geometry import clamp
from textual.widgets import Label

from srp_tui.core.limits import MAX_CARDS
from srp_tui.core.wording import count_text
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.terminal_input import GARBLED
from srp_tui.tui.widgets.fields import NumberField
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks


class DraftStep(StepView, can_focus=False):
    FIELD_LABEL = ""
    CHARACTERS = "0123456789.,-"
    BINDINGS = [
        key("escape", "drop_draft", "drop what was typed"),
        key(GARBLED, "drop_draft"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.field = NumberField(self.CHARACTERS)

    @property
    def draft(self) -> str:
        return self.field.value

    @draft.setter
    def draft(self, text: str) -> None:
        self.field.put(text)

    def compose_field(self) -> ComposeResult:
        if self.FIELD_LABEL:
            yield Label(self.FIELD_LABEL)
        yield self.field

    def use_field(self, is_used: bool) -> None:
        """Unused, it is hidden and takes no key, but keeps the focus."""
        self.field.set_class(not is_used, "unused")
        self.field.characters = self.CHARACTERS if is_used else ""

    def drop_draft(self) -> str:
        text = self.draft
        self.draft = ""
        return text

    def on_input_changed(self) -> None:
        self.app.redraw()

    def action_drop_draft(self) -> None:
        self.drop_draft()


Counts = tuple[int, int]
"""The fewest cards, and the most."""

RANGE = button("t", "range", "Range", "a range of cards, as in 2-4")


class CountDraftStep(DraftStep):
    """The number is a count of blank cards, or a range of them."""

    FIELD_LABEL = "Cards"
    # A decimal mark is taken in and then refused, or 2.5 would become 25.
    CHARACTERS = "0123456789.,"
    BINDINGS = [
        key("plus,equals_sign", "nudge(1)", "one card more"),
        key("minus", "fewer_or_range", "one card fewer; after a number, a range"),
    ]

    @property
    def stated_counts(self) -> Counts | None:
        """The recorded answer to the question in view."""
        raise NotImplementedError

    @property
    def starting_count(self) -> int:
        """Where + and - start from, while there is no answer."""
        return 0

    @property
    def draft_counts(self) -> Counts | None:
        """Those in "3" or "2-4"; None for anything less than an answer."""
        match = re.fullmatch("([0-9]+)(?:-([0-9]+))?", self.draft)
        if match is None:
            return None
        low = int(match[1])
        high = int(match[2] or low)
        if not low <= high <= MAX_CARDS:
            return None
        return low, high

    def draft_remark(self) -> Blocks:
        """What keeps the draft from being read back; nothing if all is well."""
        if self.draft.endswith("-"):
            return [Text("Type the larger end of the range.")]
        if self.draft and self.draft_counts is None:
            return [Text(f"Give a whole number up to {MAX_CARDS}, or a rising range such as 2-4.")]
        return []

    def refuse_draft(self) -> None:
        self.complain(f'"{self.draft}" is no count. Give a whole number, or a range such as 2-4.')

    def action_range(self) -> None:
        typed, _, _ = self.draft.partition("-")
        if typed:
            self.draft = f"{typed}-"
        elif self.stated_counts:
            fewest, _ = self.stated_counts
            self.draft = f"{fewest}-"
        else:
            self.complain("For a range, type the smaller count, then -, then the larger.")

    def action_fewer_or_range(self) -> None:
        if self.field.is_typed:
            self.action_range()
        else:
            self.action_nudge(-1)

    def action_nudge(self, by: int) -> None:
        counts = self.draft_counts or self.stated_counts or (self.starting_count, self.starting_count)
        low, high = (clamp(count + by, 0, MAX_CARDS) for count in counts)
        self.field.propose(count_text(low, high, "-"))
