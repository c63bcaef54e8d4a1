"""Ranking the criteria by their say, on the workshop's own steps for an order and for cards."""

from collections.abc import Callable
from typing import ClassVar

from rich.text import Text
from textual.binding import Binding

from srp_tui.core.cards.table import CardTable, Item
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.outranking_words import as_weights
from srp_tui.core.session.progress import Status, Step, Task, table_problem
from srp_tui.core.session.session import Session
from srp_tui.core.wording import steps_text
from srp_tui.features.outranking.building import voting_powers
from srp_tui.features.outranking.record import share_text
from srp_tui.features.outranking.screens.question import LEAVE, Question
from srp_tui.tui.steps.cards import CardsStep
from srp_tui.tui.steps.counting import COUNTING_HELP
from srp_tui.tui.steps.sorting import MOVING_HELP, SortingStep
from srp_tui.tui.widgets.cards import Spacing
from srp_tui.tui.widgets.drawing import Picture
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks, plain, question


class _VotingWorkshop(Workshop):
    """Shows a step the ranking by say in the place of the weights, and takes its changes back there."""

    def __init__(self, whole: Workshop, task: Task, go_on: Callable[[], None]) -> None:
        super().__init__(whole.host, whole.store)
        self._whole = whole
        self._step = Step(task, WEIGHTS)
        self._go_on = go_on

    @property
    def session(self) -> Session:
        session = self._whole.session
        return self.jobs.now("voting session", session, lambda: _with_voting_as_weights(session))

    @property
    def step(self) -> Step:
        return self._step

    @property
    def statuses(self) -> dict[Step, Status]:
        problem = table_problem(self.session, WEIGHTS)
        if problem and problem.step == self._step:
            return {self._step: problem.status}
        return {self._step: Status.DONE}

    def change(self, session: Session, what: str, burst: object = None) -> None:
        self._whole.change(self._taken_back(session), what, burst)

    def discarded_by(self, session: Session) -> list[str]:
        return self._whole.discarded_by(self._taken_back(session))

    def move(self, by: int) -> None:
        self._go_on()

    def _taken_back(self, session: Session) -> Session:
        return self._whole.session.with_outranking(voting=session.weighting)


def _with_voting_as_weights(session: Session) -> Session:
    proposal = Weighting(CardTable(session.weighting.table.order, draft=True))
    return as_weights(session, session.outranking.voting or proposal)


class OrderQuestion(SortingStep, Question):
    HELP = f"""In a vote, a criterion has the same say however far a ship falls short on it. So this is not \
the ranking of the imaginary ships, which compared the gains from worst to best. That order is only the \
first proposal.

{MOVING_HELP}"""
    BUTTONS: ClassVar[list[Binding]] = [*SortingStep.BUTTONS, LEAVE]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(_VotingWorkshop(workshop, Task.ORDER, self.go_on))

    def question(self) -> Blocks:
        return [
            question("Which criterion should have most say? Put it on top, and so on down."),
            Text("Think of whose vote counts most, not of how wide its scale is."),
        ]

    def label(self, item: Item) -> Text:
        return plain(self.session.label(WEIGHTS, item))

    def board(self, width: int, height: int) -> Picture:
        lines, spacing = self.card_lines(width - 8, height)
        return Picture(lines, spacing.lines(self.cursor, self.cursor), centred=True)

    def member_answer(self, own: Session) -> str:
        return _says_text(own, [self.selected])


class CardsQuestion(CardsStep, Question, can_focus=False):
    HELP = f"""Blank cards show how much more say one criterion has than the next. Side by side they are one \
step apart, and each blank card adds a step.

{COUNTING_HELP}"""
    BUTTONS: ClassVar[list[Binding]] = [*CardsStep.BUTTONS[:3], LEAVE]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(_VotingWorkshop(workshop, Task.CARDS, self.go_on))

    def go_on(self) -> None:
        Question.go_on(self)

    def question(self) -> Blocks:
        better = self.rank_name(self.better)
        worse = self.rank_name(self.worse)
        return [question(f"How much more say has {better} than {worse}?"), *super().question()[1:]]

    def rank_name(self, rank: int) -> str:
        return f'"{self.session.rank_label(WEIGHTS, rank)}"'

    def corner(self, rank: int) -> Text:
        return Text()

    def chart(self, width: int, spacing: Spacing) -> list[Text]:
        return []

    def read_back(self) -> str:
        said = self.shown_table.stated(self.pair)
        if said is None:
            return super().read_back()
        worse, better = map(self.rank_name, self.pair)
        return f"So {worse} is {steps_text(said.low, said.high)} below {better}. Is that right?"

    def member_answer(self, own: Session) -> str:
        return _says_text(own, list(reversed(self.asked_about)))


def _says_text(own: Session, codes: list[Item]) -> str:
    says = voting_powers(own)
    if says is None:
        return ""
    return " and ".join(share_text(says[str(code)], 0) for code in codes)
