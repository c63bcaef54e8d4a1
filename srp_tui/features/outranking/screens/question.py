"""What the second opinion's questions share. Each is a `StepView`, shown in a dialog over the results."""

from enum import Enum, auto

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.message import Message

from srp_tui.core.session.session import Session
from srp_tui.tui.dialogs.base import Dialog
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import StepView
from srp_tui.views.text import QUIET, Blocks, plain

UNDO = button("u,ctrl+z", "undo", "Undo", "take back the last answer")

_LINES_FOR_SECOND_SEAT = 13


class Ending(Enum):
    ANSWERED = auto()
    UNDO = auto()


class OutrankingQuestion(StepView):
    class Answered(Message):
        pass

    @property
    def is_current(self) -> bool:
        """Only while its dialog is open, for once it has closed an undo may take away what it rests on."""
        return self.is_attached and self.screen in self.app.screen_stack

    def buttons(self) -> list[Binding]:
        """The last is a button only: the dialog has the key."""
        return [*super().buttons(), button("escape", "screen.close", "Back")]

    def member_answer(self, own: Session) -> str:
        """What a panel's member said alone; empty if nothing."""
        raise NotImplementedError

    def go_on(self) -> None:
        self.post_message(self.Answered())


class QuestionDialog(Dialog[Ending]):
    CSS_PATH = "screens.tcss"
    BINDINGS = [
        key("escape", "close", "drop what is not confirmed; or go back", priority=True),
        UNDO,
    ]

    def __init__(self, title: str, view: OutrankingQuestion) -> None:
        super().__init__(title, for_expert=True)
        self.view = view

    @property
    def help_text(self) -> str:
        return self.view.help_text

    def compose_contents(self) -> ComposeResult:
        yield self.view
        yield self.text

    def on_mount(self) -> None:  # type: ignore[override]
        self.view.take_focus()

    def lead(self, width: int) -> Blocks:
        """Beneath the question, what a panel's members said."""
        panel = self.view.session.panel
        if panel is None:
            return []
        answers = {each.name: self.view.member_answer(each.answers) for each in panel.members}
        said = [
            Text.assemble(plain(f"{name}: ", QUIET), plain(words)) for name, words in answers.items() if words
        ]
        if not said:
            return []
        return [Text("   ").join(said)]

    def for_second_seat(self, width: int) -> Blocks:
        view = self.view
        if not view.is_current:
            return []
        board = view.board(width, _LINES_FOR_SECOND_SEAT).blocks
        return [*view.question(), Text(), *board, Text(), *view.remark(), *self.lead(width)]

    async def redraw(self) -> None:
        if self.is_active:
            self.redraw_corner()
            self.view.redraw()
            self.text.redraw()

    def on_outranking_question_answered(self) -> None:
        self.dismiss(Ending.ANSWERED)

    def action_close(self) -> None:
        if not self.view.drop_draft():
            self.dismiss(None)

    def action_undo(self) -> None:
        self.dismiss(Ending.UNDO)
