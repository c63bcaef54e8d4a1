"""Test questions: does the model choose as the expert does?"""

from attrs import evolve
from rich.text import Text

from srp_tui.core.numbers import fixed
from srp_tui.core.session.progress import Problem, Status, value_problems
from srp_tui.core.session.questions import Question, advantages, model_preference, questions, steps_behind
from srp_tui.core.session.session import Answer, Preference
from srp_tui.core.session.steps import step_title
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import CursorStep, SideBox
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.widgets.ships import LARGE_DECK, ShownShip, hull, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, Hanging, plain, question, status_mark

_WORDS = {
    Preference.FIRST: "ship 1 safer",
    Preference.SECOND: "ship 2 safer",
    Preference.NEITHER: "them equally safe",
}


class TestsStep(CursorStep):
    HELP = """A few choices between two ships test whether the model has caught the expert's views. \
The model's own choice is shown only after the expert has answered. They are close calls on purpose: \
where the levels allow it, a somewhat different trade-off would choose the other ship.

The answers are saved and appear in the report, but alter nothing. Where expert and model disagree, \
j leads to the judgments behind the model's choice, and the expert decides whether to change one.

This step is optional: s skips it, and it is then marked as skipped."""
    BINDINGS = [
        button("1", "answer('first')", "Ship 1", "ship 1 is safer"),
        button("2", "answer('second')", "Ship 2", "ship 2 is safer"),
        button("equals_sign,3", "answer('neither')", "Equal", "the two are equally safe"),
        button("enter", "go_on", "Go on"),
        button("s", "next_step", "Skip", "leave the test questions out"),
        key("left,up", "select(-1)", "the question before"),
        key("right,down", "select(1)", "the next question"),
        key("j", "lead_back", "the judgments behind the model's choice"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        answered = len(self.session.answers)
        self.cursor = answered if answered < len(self.questions) else 0

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        if workshop.value_model:
            return None
        return value_problems(workshop.session)[0]

    @property
    def questions(self) -> list[Question]:
        return self.workshop.jobs.now("questions", self.session, lambda: questions(self.session, self.values))

    @property
    def answer(self) -> Answer | None:
        answers = self.session.answers
        if self.cursor >= len(answers):
            return None
        return answers[self.cursor]

    @property
    def last_place(self) -> int:
        return min(len(self.session.answers), len(self.questions) - 1)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action in ("answer", "lead_back"):
            return bool(self.questions)
        return True

    def question(self) -> Blocks:
        if not self.questions:
            return [question("With one weighted criterion there is nothing to test.")]
        alike = "alike, and good," if self.values.pairings else "alike"
        return [question("Which of these ships is safer?"), Text(f"They are {alike} in every other way.")]

    def board(self, width: int, height: int) -> Picture:
        if not self.questions:
            return Picture([])
        asked = self.questions[self.cursor]
        gains = advantages(self.values, asked)
        ships = [
            ShownShip("Ship 1", asked.first, [code for code, gain in gains.items() if gain > 0]),
            ShownShip("Ship 2", asked.second, [code for code, gain in gains.items() if gain < 0]),
        ]
        tabs = Text("  ").join(map(self._tab, range(len(self.questions))))
        return Picture(
            [*ships_table(self.session.criteria, ships, width, height - 2), Text(), tabs], centred=True
        )

    def remark(self) -> Blocks:
        if self.answer is None:
            return [Text("The model's own choice is shown after the answer.", QUIET)]
        verdict = model_preference(self.values, self.answer)
        if verdict is self.answer.prefers:
            words = f"The expert finds {_WORDS[verdict]}. So does the model."
        else:
            words = (
                f"The expert finds {_WORDS[self.answer.prefers]}. The model finds {_WORDS[verdict]}. "
                "j leads to the judgments behind that; nothing changes by itself."
            )
        return [Hanging.assemble(status_mark(self._status(self.cursor)), " ", words)]

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return SideBox("How the model sees it", self._gains), SideBox(
            "Answers so far", lambda *_: self._so_far()
        )

    def action_answer(self, prefers: str) -> None:
        asked = self.questions[self.cursor]
        answers = list(self.session.answers)
        answers[self.cursor : self.cursor + 1] = [Answer(asked.first, asked.second, Preference(prefers))]
        self.workshop.change(evolve(self.session, answers=tuple(answers)), "the test answer")

    def action_go_on(self) -> None:
        if self.questions and self.answer is None:
            self.complain("Answer with 1, 2 or =, or press s to leave the questions out.")
        elif self.cursor >= len(self.questions) - 1:
            self.workshop.move(1)
        else:
            self.cursor += 1

    def action_lead_back(self) -> None:
        session = self.session
        choices = []
        for step, items in steps_behind(session, self.questions[self.cursor]):
            between = " and ".join(session.label(step.table, item) for item in reversed(items))
            choices.append(Choice(step_title(session, step), (step, items), detail=between))
        lead = "Which would the expert like to look at again?"
        menu = Menu("The judgments behind the model's choice", choices, lead, for_expert=True)
        self.app.open(menu, lambda chosen: self.workshop.go(*chosen))

    def _status(self, place: int) -> Status:
        answers = self.session.answers
        if place >= len(answers):
            return Status.OPEN
        if model_preference(self.values, answers[place]) is answers[place].prefers:
            return Status.DONE
        return Status.CONFLICT

    def _tab(self, place: int) -> Text:
        name = Text(f"question {place + 1}")
        if place == self.cursor:
            name.stylize("bold reverse")
        return clickable(Text.assemble(status_mark(self._status(place)), " ", name), place)

    def _so_far(self) -> Blocks:
        lines: Blocks = []
        for place, asked in enumerate(self.questions):
            names = " against ".join(self.session.criterion(code).name for code in asked.first)
            lines.append(Hanging.assemble(status_mark(self._status(place)), " ", plain(names)))
        return lines

    def _gains(self, width: int, height: int) -> Blocks:
        if self.answer is None:
            unknown = ShownShip("?", {}, colour=QUIET)
            return [
                hull(unknown, width, LARGE_DECK),
                Text(),
                Text("Hidden until the expert has answered.", QUIET),
            ]
        lines: Blocks = []
        for code, gain in advantages(self.values, self.answer).items():
            ship = 1 if gain > 0 else 2
            name = self.session.criterion(code).name
            lines += [plain(f"Ship {ship} gains {fixed(abs(gain), 1)} of value on {name}."), Text()]
        return lines
