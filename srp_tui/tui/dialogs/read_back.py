"""The whole model read back: its weights, and the sentences of the page to sign."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.geometry import clamp

from srp_tui.core.cards.table import Item
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.model import Model
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.keys import button, key
from srp_tui.tui.widgets.charts import weights_chart
from srp_tui.tui.widgets.drawing import Drawing, Picture, clickable, to_strips
from srp_tui.tui.workshop import Workshop
from srp_tui.views.judgments import Statement, judgments
from srp_tui.views.text import ACCENT, QUIET, WARNING, Blocks, Hanging, heading, plain, prose, question

_POINTER = "▶ "
_NO_POINTER = "  "
_PAGE = 8


class _Entry(NamedTuple):
    title: str
    sentence: Text | None
    """None for the weights, which are drawn."""
    step: Step
    items: tuple[Item, ...] = ()


def _entries(session: Session, model: Model) -> Iterator[_Entry]:
    """What matters most comes first, beneath the weights that it gives."""
    yield _Entry("The weights", None, Step(Task.CARDS, WEIGHTS))
    subjects = judgments(session, model)
    subjects.sort(key=lambda each: each.step != Step(Task.ORDER, WEIGHTS))
    for subject in subjects:
        assert subject.step is not None
        for each in subject.statements:
            yield _Entry(subject.title, _sentence(each), each.step or subject.step, each.items)
        if subject.note:
            yield _Entry(subject.title, prose(f"Note: {subject.note}", QUIET), subject.step)


def _sentence(statement: Statement) -> Text:
    parts = [plain(statement.sentence)] if statement.sentence else []
    if statement.warning:
        parts.append(plain(f"! {statement.warning}", WARNING))
    return Text(" ").join(parts)


_HEAR_AGAIN = "h reads the model back again."


class ReadBack(Dialog[bool]):
    """It closes with True if the expert is content."""

    HELP = """These are the sentences of the page to sign. Read each aloud. If one sounds wrong, Enter goes \
to the question that it answers. The weights follow from the cards between the imaginary ships, and from \
the trade-off."""
    BINDINGS = [
        button("enter", "ask_again", "Go to its question"),
        button("e", "agree", "Yes, on to the page to sign"),
        BACK,
        key("up", "select(-1)", "the sentence above"),
        key("down", "select(1)", "the sentence below"),
        key("pageup", f"select({-_PAGE})"),
        key("pagedown", f"select({_PAGE})"),
        key("home", "select(-1000000)"),
        key("end", "select(1000000)"),
    ]

    def __init__(self, workshop: Workshop, model: Model) -> None:
        super().__init__("Hear it back", [question("Is this what you said?")], for_expert=True)
        self._workshop = workshop
        self._session = workshop.session
        self._entries = list(_entries(self._session, model))
        self._cursor = 0

    def compose_body(self) -> ComposeResult:
        yield Drawing(self._draw, id="rows")

    def for_second_seat(self, width: int) -> Blocks:
        """The weights, and the sentence that is being read."""
        blocks = [*self.lead(width), *self._blocks_of(0, width)]
        if self._cursor:
            title = self._entries[self._cursor].title
            blocks += [Text(), heading(title), *self._lines(self._cursor, width)]
        return blocks

    @on(Drawing.Pressed, "#rows")
    def _pressed(self, event: Drawing.Pressed) -> None:
        if event.item == self._cursor:
            self.action_ask_again()
        self._cursor = event.item
        self.app.redraw()

    def action_select(self, by: int) -> None:
        self._cursor = clamp(self._cursor + by, 0, len(self._entries) - 1)

    def action_agree(self) -> None:
        self.dismiss(True)

    def action_ask_again(self) -> None:
        if self.is_active:
            entry = self._entries[self._cursor]
            self.dismiss(None)
            self._workshop.ask_again(entry.step, entry.items, lambda: self._workshop.app.inform(_HEAR_AGAIN))

    def _draw(self, width: int, height: int) -> Picture:
        every = [self._blocks_of(place, width) for place in range(len(self._entries))]
        top = sum(len(to_strips(blocks, width)) for blocks in every[: self._cursor])
        bottom = top + len(to_strips(every[self._cursor], width))
        shown = range(top, min(bottom, top + height))
        return Picture([block for blocks in every for block in blocks], shown)

    def _blocks_of(self, place: int, width: int) -> Blocks:
        """An entry, beneath its title if it is the first to have that."""
        title = self._entries[place].title
        lines = self._lines(place, width)
        if place == 0:
            return [heading(title), *lines]
        if title != self._entries[place - 1].title:
            return [Text(), heading(title), *lines]
        return lines

    def _lines(self, place: int, width: int) -> Blocks:
        sentence = self._entries[place].sentence
        is_selected = place == self._cursor
        pointer = _POINTER if is_selected else _NO_POINTER
        if sentence is not None:
            line = Hanging.assemble(pointer, sentence)
            if is_selected:
                line.stylize_before(f"bold {ACCENT}")
            return [clickable(line, place)]
        lines: Blocks = []
        for bar in weights_chart(self._session, width - len(pointer)):
            assert isinstance(bar, Text)
            lines.append(clickable(Text.assemble((pointer, f"bold {ACCENT}"), bar), place))
            pointer = _NO_POINTER
        return lines
