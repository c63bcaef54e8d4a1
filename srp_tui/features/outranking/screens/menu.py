"""The second opinion's questions with their marks, and the way from each to the next."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

from attrs import evolve
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.limits import MAX_NOTE_LENGTH
from srp_tui.core.model.sorting import Line
from srp_tui.core.session.outranking import TITLE, LimitKind, OutrankingAnswers
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from srp_tui.features.outranking.building import (
    VOTING_TOPICS,
    OutrankingTopic,
    obstacles,
    open_topics,
    topic_after,
    topic_statuses,
)
from srp_tui.features.outranking.record import majority_text
from srp_tui.features.outranking.screens.levels import (
    BoundaryQuestion,
    LowRiskBoundaryQuestion,
    ToleratedQuestion,
    VetoQuestion,
)
from srp_tui.features.outranking.screens.question import UNDO, Ending, OutrankingQuestion, QuestionDialog
from srp_tui.features.outranking.screens.verdicts import open_verdicts
from srp_tui.features.outranking.screens.voting import (
    CardsQuestion,
    MajorityQuestion,
    OrderQuestion,
    RatioQuestion,
)
from srp_tui.tui.dialogs.base import BACK, change_carefully
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import CHOOSE, Action, ActionMenu, Choice, Menu
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.store import Edit
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks, plain, question, status_mark, warning


class _MenuLine(NamedTuple):
    title: str
    view: Callable[[Workshop], OutrankingQuestion]
    about: str = ""
    """For a topic with a line of its own in the menu."""


_TOPICS = {
    OutrankingTopic.BOUNDARY_23: _MenuLine(
        "Boundary ship", BoundaryQuestion, "the riskiest that is still standard"
    ),
    OutrankingTopic.TOLERATED: _MenuLine("Too small to matter", ToleratedQuestion, "what is still as good"),
    OutrankingTopic.VETO: _MenuLine("Vetoes", VetoQuestion, "what nothing can make up for"),
    OutrankingTopic.MAJORITY: _MenuLine("Majority", MajorityQuestion, "how much of the say a ship needs"),
    OutrankingTopic.ORDER: _MenuLine("Say of the criteria", OrderQuestion, "optional: rank them by cards"),
    OutrankingTopic.CARDS: _MenuLine("Say of the criteria: cards", CardsQuestion),
    OutrankingTopic.Z: _MenuLine("Say of the criteria: first and last", RatioQuestion),
    OutrankingTopic.BOUNDARY_12: _MenuLine(
        "Low-risk boundary", LowRiskBoundaryQuestion, "optional: in place of rules"
    ),
}
_LINES = [topic for topic, asking in _TOPICS.items() if asking.about]
_NEED_THE_BOUNDARY = (OutrankingTopic.TOLERATED, OutrankingTopic.VETO, OutrankingTopic.BOUNDARY_12)


class SecondOpinionMenu(ActionMenu):
    HELP = """The model adds up a ship's strengths and weaknesses, so enough of one makes up for the other. \
The outranking (ELECTRE Tri) holds a vote instead: is this ship at least as good as the boundary ship? \
Excelling earns nothing extra, and one very poor level can veto. It uses the same scales and rules, and it \
alters none of the model's results.

Enter leads through the four questions, and then to the verdicts. Each answer is saved when it is confirmed. \
✓ is done, ○ open, » skipped, · optional and ✗ in conflict."""
    BINDINGS = [
        CHOOSE,
        UNDO,
        button("w", "note", "Note", "write down the reasons"),
        button("x", "remove", "Remove", "remove an optional part, or all the answers"),
        BACK,
        key("r,ctrl+y", "redo", "redo"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        self._workshop = workshop
        super().__init__(TITLE, highlighted=self._next_line, for_expert=True)

    def lead(self, width: int) -> Blocks:
        session = self._workshop.session
        blocks: Blocks = [
            question("Would a vote among the criteria sort the ships as the model does?"),
            Text("In this method, outranking, a ship gains nothing by excelling."),
        ]
        conflicts = [each for each in obstacles(session) if each.status is Status.CONFLICT]
        return [*blocks, *(warning(each.text) for each in conflicts[:1])]

    def choices(self) -> Sequence[Choice[Action]]:
        statuses = topic_statuses(self._workshop.session)
        found: list[Choice[Action]] = []
        for number, topic in enumerate(_LINES, 1):
            due = self._due_on_line(topic)
            label = Text.assemble(status_mark(statuses[due]), " ", plain(_TOPICS[topic].title))
            detail = self._answer(topic) or _TOPICS[topic].about
            found.append(Choice(label, partial(self._ask, due), str(number), detail))
        return [*found, Choice("  The verdicts", self._show_verdicts, "v", "model, outranking and SRP")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "remove":
            return bool(self._workshop.session.outranking)
        return True

    def action_undo(self) -> None:
        self._travel(self._workshop.undo)

    def action_redo(self) -> None:
        self._travel(self._workshop.redo)

    def action_note(self) -> None:
        def record(note: str) -> None:
            self._workshop.change(self._workshop.session.with_outranking(note=note), "the note")

        field = Field("Reasons", self._workshop.session.outranking.note, "They stand on the signed page.")
        self.app.open(Form(f"{TITLE}: note", [field], _checked_note), record)

    def action_remove(self) -> None:
        session = self._workshop.session
        said = session.outranking

        def remove(rest: OutrankingAnswers) -> None:
            change_carefully(self._workshop, evolve(session, outranking=rest), "the removal", self._point)

        choices = []
        if said.voting:
            choices.append(Choice("The say of the criteria", evolve(said, voting=None), "s"))
        if Line.LOW_RISK in said.boundaries:
            choices.append(Choice("The low-risk boundary", said.with_boundary(Line.LOW_RISK, {}), "l"))
        choices.append(Choice("The whole second opinion", OutrankingAnswers(), "a"))
        self.app.open(Menu("Remove which answers?", choices), remove)

    @property
    def _next_line(self) -> int:
        """That of the first open question, or else of the verdicts."""
        for topic in open_topics(self._workshop.session):
            if topic in VOTING_TOPICS:
                return _LINES.index(OutrankingTopic.ORDER)
            return _LINES.index(topic)
        return len(_LINES)

    def _point(self) -> None:
        self.options.highlighted = self._next_line

    def _due_on_line(self, topic: OutrankingTopic) -> OutrankingTopic:
        """Voting power has three questions, and resumes at the open one."""
        if topic is not OutrankingTopic.ORDER:
            return topic
        return next((each for each in open_topics(self._workshop.session) if each in VOTING_TOPICS), topic)

    def _answer(self, topic: OutrankingTopic) -> str:
        session = self._workshop.session
        said = session.outranking
        if topic is OutrankingTopic.MAJORITY and said.majority is not None:
            return f"{majority_text(said.majority)} of the say"
        if topic is OutrankingTopic.ORDER and said.voting:
            return "ranked by cards"
        if topic is OutrankingTopic.BOUNDARY_12 and Line.LOW_RISK in said.boundaries:
            return "the riskiest that is still low risk"
        if topic in (OutrankingTopic.TOLERATED, OutrankingTopic.VETO) and said.has_answered(LimitKind(topic)):
            kind = LimitKind(topic)
            named = [each.name for each in session.weighted if said.limits_on(each.code).has(kind)]
            return ", ".join(named) or "none"
        return ""

    def _ask(self, topic: OutrankingTopic) -> None:
        if topic in _NEED_THE_BOUNDARY and OutrankingTopic.BOUNDARY_23 in open_topics(self._workshop.session):
            self.app.inform("That question needs the boundary ship first.")
            topic = OutrankingTopic.BOUNDARY_23
        asking = _TOPICS[topic]
        dialog = QuestionDialog(f"{TITLE} · {asking.title}", asking.view(self._workshop))
        self.app.open(dialog, partial(self._go_on, topic))

    def _go_on(self, topic: OutrankingTopic, outcome: Ending) -> None:
        if outcome is Ending.UNDO:
            self.action_undo()
            return
        self._point()
        if following := topic_after(self._workshop.session, topic):
            self._ask(following)
        else:
            self._show_verdicts()

    def _show_verdicts(self) -> None:
        if waiting := open_topics(self._workshop.session):
            self.app.inform("The verdicts need this answer first.")
            self._ask(waiting[0])
        else:
            open_verdicts(self._workshop)

    def _travel(self, travel: Callable[[], Edit | None]) -> None:
        """A change to anything else leads back to the step at which it was made."""
        workshop = self._workshop
        before = workshop.session
        edit = travel()
        if edit is None:
            return
        if evolve(workshop.session, outranking=before.outranking) == before:
            self._point()
        else:
            self.app.close_dialogs()
            workshop.go(edit.step)


def _checked_note(note: str) -> str:
    if len(note) > MAX_NOTE_LENGTH:
        raise SrpError(f"A note holds {MAX_NOTE_LENGTH:,} characters at most.", "Shorten it.")
    return note


def open_menu(step: StepView) -> None:
    step.workshop.go(Step(Task.RESULTS))
    step.app.open(SecondOpinionMenu(step.workshop))
