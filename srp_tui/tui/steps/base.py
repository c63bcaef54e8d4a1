"""What all steps share: a question, a board, a remark to read back, and the answers as buttons."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar, NamedTuple

from rich.table import Table
from rich.text import Text
from textual import getters, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import HorizontalGroup, Vertical
from textual.widget import Widget

from srp_tui.core.cards.table import Item
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.session.progress import Problem, problems
from srp_tui.core.session.session import Session
from srp_tui.core.session.steps import step_title
from srp_tui.feature import Where, entries, load
from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.dialogs.menus import Action, Choice
from srp_tui.tui.keys import KeyButton, bind_feature, button, buttons_of, key
from srp_tui.tui.widgets.charts import scales_chart, weights_chart
from srp_tui.tui.widgets.drawing import Draw, Drawing, Picture
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, plain, question, status_mark, warning


class SideBox(NamedTuple):
    """A box beside the question, in a wide terminal."""

    title: str
    draw: Callable[[int, int], Blocks]


class StepView(Vertical, can_focus=True):
    """It holds a cursor and what is being typed. Every judgment lives in the session."""

    FEATURES_HERE: ClassVar[Where | None] = None
    """The features that are offered there get a button each."""
    SHARED: ClassVar[tuple[str, ...]] = ()
    """The attributes that a second seat needs in order to show the same."""

    app = getters.app(BaseApp)
    BUTTONS_WIDTH = 0
    """In fewer columns than this, the row of buttons is set tight so that all of them show."""

    def __init__(self, workshop: Workshop) -> None:
        super().__init__()
        self.workshop = workshop
        self.step = workshop.step
        self._complaint = ""
        offered = entries(workshop.app.feature_table, self.FEATURES_HERE) if self.FEATURES_HERE else []
        bound = [(each, bind_feature(self, each)) for each in offered]
        self._feature_buttons = [binding for each, binding in bound if each.has_button]

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        """What an earlier step must settle before this one can be shown."""
        return None

    @property
    def session(self) -> Session:
        return self.workshop.session

    @property
    def preview(self) -> Session:
        """The session as it would be, if what is being typed were confirmed."""
        return self.session

    @property
    def values(self) -> ValueModel:
        """For a step whose `obstacle` makes sure that there are any."""
        assert self.workshop.value_model is not None
        return self.workshop.value_model

    @property
    def model(self) -> Model:
        """Likewise."""
        assert self.workshop.model is not None
        return self.workshop.model

    @property
    def is_current(self) -> bool:
        workshop = self.workshop
        if self.step != workshop.step:
            return False
        return not workshop.jobs.now("obstacle", (self.session, self.step), lambda: self.obstacle(workshop))

    @property
    def heading(self) -> str:
        return step_title(self.session, self.step)

    @property
    def help_text(self) -> str:
        return self.HELP or ""

    @property
    def asked_about(self) -> tuple[Item, ...]:
        """The two items of the question in view, if the step has many. The box beneath follows these."""
        return ()

    @property
    def is_wide(self) -> bool:
        return self.screen.has_class("-wide")

    def compose(self) -> ComposeResult:
        yield self.drawing(lambda width, _: self.question(), "question")
        yield from self.compose_board()
        yield self.drawing(lambda width, _: self._remark_or_complaint(), "remark")
        with HorizontalGroup(id="answers"):
            yield from self.compose_field()
            for binding in self.buttons():
                yield KeyButton(binding, self)

    def on_resize(self) -> None:
        is_tight = self.size.width < self.BUTTONS_WIDTH
        self.set_class(is_tight, "tight")
        for each in self.query(KeyButton):
            # A stylesheet cannot set this to 0.
            each.styles.line_pad = 0 if is_tight else 1

    def compose_board(self) -> ComposeResult:
        yield self.drawing(self.board, "board")

    def compose_field(self) -> ComposeResult:
        yield from ()

    def question(self) -> Blocks:
        raise NotImplementedError

    def board(self, width: int, height: int) -> Picture:
        raise NotImplementedError

    def remark(self) -> Blocks:
        return []

    def buttons(self) -> list[Binding]:
        return [*buttons_of(self), *self._feature_buttons]

    def more_choices(self) -> list[Choice[Action]]:
        """What it adds to the menu that every step has."""
        return []

    def button_words(self) -> dict[str, str]:
        """By action, for the buttons whose words change."""
        return {}

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        raise NotImplementedError

    def scales_box(self) -> SideBox:
        return SideBox("Scales so far", lambda width, _: scales_chart(self.session, width))

    def weights_box(self) -> SideBox:
        return SideBox("Weights so far", lambda width, _: weights_chart(self.preview, width))

    def settle(self) -> None:
        """Bring the cursor back within the session, which undo or another seat may have changed."""

    def drop_draft(self) -> str:
        """Forget what was typed and not confirmed, and give its text."""
        return ""

    def leave_draft(self) -> None:
        if text := self.drop_draft():
            self.app.warn(f'"{text}" was not confirmed with Enter, so it is not recorded.')

    def go_on(self) -> None:
        """To the next question, once the answer to this one is confirmed."""
        self.workshop.move(1)

    def take_focus(self) -> None:
        candidates = self.walk_children(Widget, with_self=True)
        first = next(each for each in candidates if each.can_focus)
        self.screen.set_focus(first, scroll_visible=False)

    def complain(self, words: object) -> None:
        """Say, in the place of the remark and until the next key, why a key did nothing."""
        self._complaint = str(words)

    def forget_complaint(self) -> None:
        if self._complaint:
            self._complaint = ""
            self.app.redraw()

    def drawing(self, draw: Draw, id: str, classes: str = "") -> Drawing:
        """A part of the step. It may be painted once more after the session has left the step behind."""

        def draw_while_current(width: int, height: int) -> Picture | Sequence[Text | Table]:
            if not self.is_current:
                return []
            self.settle()
            return draw(width, height)

        return Drawing(draw_while_current, id=id, classes=classes)

    def redraw(self) -> None:
        self.settle()
        for drawing in self.query(Drawing):
            drawing.redraw()
        words = self.button_words()
        for each in self.query(KeyButton):
            each.display = bool(self.check_action(each.action_name, ()))
            each.relabel(words.get(each.binding.action, each.binding.description))

    def shared(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self.SHARED}

    def follow(self, shared: dict[str, Any]) -> None:
        for name in self.SHARED:
            value = shared.get(name)
            if type(value) is type(getattr(self, name)):
                setattr(self, name, value)

    def clicked(self, item: int) -> None:
        """A part of the board that is `clickable` was pressed."""

    @on(Drawing.Pressed, "#board")
    def _board_pressed(self, event: Drawing.Pressed) -> None:
        with self.app.acting():
            self.clicked(event.item)

    def action_feature(self, function: str) -> None:
        load(function)(self)

    def action_next_step(self) -> None:
        self.workshop.move(1)

    def action_fleet(self) -> None:
        open_fleet(self.workshop)

    def action_scroll_board(self, pages: int) -> None:
        board = self.query_one("#board")
        board.scroll_relative(y=pages * board.size.height, animate=False)

    def _remark_or_complaint(self) -> Blocks:
        if self._complaint:
            return [warning(self._complaint)]
        return self.remark()


PAGE_KEYS = [key("pageup", "scroll_board(-1)"), key("pagedown", "scroll_board(1)", "scroll")]


def open_fleet(workshop: Workshop) -> None:
    # This brings Polars, which the first frame must not wait for.
    from srp_tui.tui.dialogs.fleet import choose_fleet

    choose_fleet(workshop)


class CursorStep(StepView):
    """One of several things on its board is selected, by the arrows or the mouse."""

    SHARED: ClassVar[tuple[str, ...]] = ("cursor",)
    cursor = 0

    @property
    def last_place(self) -> int:
        raise NotImplementedError

    def settle(self) -> None:
        self.cursor = max(min(self.cursor, self.last_place), 0)

    def clicked(self, item: int) -> None:
        self.cursor = item

    def action_select(self, by: int) -> None:
        self.cursor += by
        self.settle()


class Obstructed(StepView):
    """What a step shows while an earlier one stands in its way."""

    BINDINGS = [button("enter", "go_there", "Go there")]

    def __init__(self, workshop: Workshop, wanted: type[StepView]) -> None:
        super().__init__(workshop)
        problem = wanted.obstacle(workshop)
        assert problem is not None
        self._wanted = wanted
        self._problem = problem

    @property
    def help_text(self) -> str:
        return self._wanted.HELP or ""

    @property
    def is_current(self) -> bool:
        return self.step == self.workshop.step and self._wanted.obstacle(self.workshop) == self._problem

    def question(self) -> Blocks:
        return [question(f'This step needs "{step_title(self.session, self._problem.step)}" first.')]

    def board(self, width: int, height: int) -> Picture:
        session = self.session
        lines: Blocks = [Text(), plain(self._problem.text)]
        others = [each for each in problems(session) if each != self._problem]
        if others:
            lines += [Text(), Text("Before there are results, these are needed too:", QUIET)]
        for each in others:
            lines.append(Text.assemble(status_mark(each.status), " ", plain(step_title(session, each.step))))
        return Picture(lines)

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return self.scales_box(), self.weights_box()

    def action_go_there(self) -> None:
        self.workshop.go(self._problem.step)
