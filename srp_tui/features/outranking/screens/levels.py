"""A question that is answered with a level on each criterion."""

from collections.abc import Sequence
from typing import ClassVar, Generic, TypeVar

from rich.text import Text
from textual import on
from textual.binding import Binding, BindingType

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.screens.question import LEAVE, Question
from srp_tui.tui.dialogs.base import change_carefully
from srp_tui.tui.steps.base import key
from srp_tui.tui.widgets.cards import SELECTED
from srp_tui.tui.widgets.drawing import Drawing, Picture, clickable
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, fitted, plain

T = TypeVar("T")

CHOOSING_HELP = """↑ and ↓ select a criterion, and ← and → choose a riskier or a safer level. Nothing is \
recorded until Enter, which confirms every line at once. Escape drops the changes."""

_AROUND_THE_COLUMNS = 8
"""The pointer, the arrows and the gaps."""


class LevelsQuestion(Question, Generic[T]):
    """Each criterion has a row of options, from the riskiest to the safest."""

    WHAT = ""
    """Names the answer when it is undone."""
    BUTTONS: ClassVar[list[Binding]] = [
        key("enter", "confirm", "Confirm all"),
        key("left", "shift(-1)", "Riskier", "a riskier level"),
        key("right", "shift(1)", "Safer", "a safer level"),
        LEAVE,
    ]
    BINDINGS: ClassVar[list[BindingType]] = [
        *BUTTONS[:-1],
        key("up", "select(-1)", "the criterion above"),
        key("down", "select(1)", "the criterion below"),
        key("pageup", "select(-10)"),
        key("pagedown", "select(10)"),
        key("home", "shift(-9999)", "the riskiest level"),
        key("end", "shift(9999)", "the safest level"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.cursor = 0
        self.criteria = self.session.weighted
        self._start = self.starting_options()
        self.chosen = dict(self._start)
        self.options = {each.code: self.options_on(each) for each in self.criteria}

    @property
    def selected(self) -> Criterion:
        return self.criteria[self.cursor]

    def starting_options(self) -> dict[str, T]:
        raise NotImplementedError

    def options_on(self, criterion: Criterion) -> Sequence[T]:
        """The starting one is among them."""
        raise NotImplementedError

    def words(self, criterion: Criterion, option: T) -> Text:
        raise NotImplementedError

    def beside(self, criterion: Criterion, width: int) -> Text:
        """The last column."""
        raise NotImplementedError

    def headers(self) -> tuple[str, str]:
        """Of the answers, and of the last column."""
        raise NotImplementedError

    def answered(self) -> Session:
        """The session with the chosen options."""
        raise NotImplementedError

    def place(self, code: str) -> int:
        return self.options[code].index(self.chosen[code])

    def board(self, width: int, height: int) -> Picture:
        room = width - _AROUND_THE_COLUMNS
        name_width = min(max(plain(each.name).cell_len for each in self.criteria), room * 2 // 5)
        answer_width = (room - name_width) * 6 // 11
        last_width = room - name_width - answer_width
        answers, last = (Text(words, QUIET) for words in self.headers())
        lines = [Text.assemble(" " * (name_width + 5), fitted(answers, answer_width + 3), last)]
        is_airy = height > 2 * len(self.criteria)
        in_view = range(0)
        for index, each in enumerate(self.criteria):
            if is_airy:
                lines.append(Text())
            row = self._row(each, name_width, answer_width)
            row.append_text(fitted(self.beside(each, last_width), last_width))
            lines.append(clickable(row, index))
            if index == self.cursor:
                in_view = range(len(lines) - 2, len(lines))
        return Picture(lines, in_view, centred=True)

    def drop_draft(self) -> str:
        if self.chosen == self._start:
            return ""
        self.chosen = dict(self._start)
        return self.WHAT

    @on(Drawing.Pressed, "#board")
    def _select_clicked(self, event: Drawing.Pressed) -> None:
        with self.host.acting():
            self.cursor = event.item

    def action_select(self, by: int) -> None:
        self.cursor = min(max(self.cursor + by, 0), len(self.criteria) - 1)

    def action_shift(self, by: int) -> None:
        code = self.selected.code
        options = self.options[code]
        self.chosen[code] = options[min(max(self.place(code) + by, 0), len(options) - 1)]

    def action_confirm(self) -> None:
        change_carefully(self.workshop, self.answered(), self.WHAT, self.go_on)

    def _row(self, criterion: Criterion, name_width: int, answer_width: int) -> Text:
        name = fitted(plain(criterion.name), name_width)
        answer = fitted(self.words(criterion, self.chosen[criterion.code]), answer_width)
        if criterion is not self.selected:
            return Text.assemble("  ", name, "   ", answer, "   ")
        place = self.place(criterion.code)
        left = "←" if place else " "
        right = "→" if place + 1 < len(self.options[criterion.code]) else " "
        field = Text(f"{left} {answer.plain} {right}", f"reverse {SELECTED}")
        return Text.assemble((f"▶ {name.plain}", SELECTED), " ", field, " ")
