"""The questions on the vote: the majority, and the criteria's voting power by order, cards and a ratio."""

from collections.abc import Callable, Mapping
from contextlib import suppress
from fractions import Fraction

from rich.text import Text
from textual.binding import Binding

from srp_tui.core.cards.table import CardTable, Item
from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.weights import Weighting
from srp_tui.core.numbers import fixed, number_text, parse_number
from srp_tui.core.session.progress import Status, table_problem
from srp_tui.core.session.session import Session, Step, Task, as_weights
from srp_tui.core.wording import counted, steps_text
from srp_tui.features.outranking.building import voting_powers
from srp_tui.features.outranking.method import most_against
from srp_tui.features.outranking.record import majority_text, share_text
from srp_tui.features.outranking.screens.question import OutrankingQuestion
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import PAGE_KEYS
from srp_tui.tui.steps.cards import CLEAR, COUNTING_HELP, CardsStep
from srp_tui.tui.steps.drafts import DraftStep
from srp_tui.tui.steps.order import MOVING_HELP, SortingStep
from srp_tui.tui.widgets.cards import Spacing
from srp_tui.tui.widgets.charts import ranking_so_far
from srp_tui.tui.widgets.drawing import Picture
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import ACCENT, BAD, GOOD, QUIET, Blocks, bar, fitted, plain, question

_SHARE_WIDTH = 7
_TAG_WIDTH = 20


class _NumberQuestion(DraftStep, OutrankingQuestion, can_focus=False):
    WHAT = ""
    """Names the answer when it is undone."""
    WANTED = ""
    CHARACTERS = "0123456789.,"
    BINDINGS = [button("enter", "confirm", "Confirm"), *PAGE_KEYS]

    def with_number(self, number: Fraction) -> Session:
        """Raises `SrpError` for a number that cannot be meant."""
        raise NotImplementedError

    def is_answered(self, session: Session) -> bool:
        raise NotImplementedError

    def read_back(self, session: Session) -> str:
        raise NotImplementedError

    @property
    def answered(self) -> Session | None:
        """The session as it would be, if the draft were confirmed; None without an answer."""
        if self.draft:
            with suppress(SrpError):
                return self.with_number(parse_number(self.draft))
        elif self.is_answered(self.session):
            return self.session
        return None

    def remark(self) -> Blocks:
        answered = self.answered
        if answered is None:
            return [Text(self.WANTED)]
        return [plain(f"{self.read_back(answered)} Is that right?")]

    def power_bars(
        self, powers: Mapping[str, Fraction], tags: Mapping[str, Text], width: int, height: int
    ) -> Picture:
        """Each criterion's share of the vote, the largest first."""
        names = {each.code: plain(each.name) for each in self.session.weighted}
        name_width = min(max(name.cell_len for name in names.values()), width // 3) + 1
        bar_width = width - name_width - _SHARE_WIDTH - _TAG_WIDTH
        header = Text(f"{'':{name_width}}{'say':>{_SHARE_WIDTH - 1}}{'':{bar_width + 2}}", QUIET)
        if tags:
            header.append("if worse only here")
        lines = [header]
        for code in sorted(powers, key=powers.__getitem__, reverse=True):
            if height > 2 * len(powers):
                lines.append(Text())
            share = f"{fixed(100 * powers[code], 1):>{_SHARE_WIDTH - 2}}% "
            drawn = Text(bar(powers[code] / max(powers.values()), bar_width - 1).ljust(bar_width + 1), ACCENT)
            lines.append(Text.assemble(fitted(names[code], name_width), share, drawn, tags.get(code, "")))
        return Picture(lines, centred=True)

    def action_confirm(self) -> None:
        answered = self.answered
        if answered is None:
            self.complain(self.WANTED)
            return
        self.drop_draft()
        self.workshop.change(answered, self.WHAT)
        self.go_on()


class MajorityQuestion(_NumberQuestion):
    HELP = """Each criterion on which a ship is as good as the boundary ship votes for it, with its share of \
the say. The ship passes if those shares reach the majority, and nothing is vetoed. A higher majority is \
stricter: at 100, a ship must be as good on every criterion.

Type a number, or use + and -. It is a draft until Enter. Until the criteria are ranked by their say, the \
model's weights stand in."""
    WHAT = "the majority"
    WANTED = "Type a number from 50 (half of the say) to 100 (all of it), such as 75."
    FIELD_LABEL = "Per cent"
    BINDINGS = [
        key("plus,equals_sign", "nudge(5)", "5 more"),
        key("minus", "nudge(-5)", "5 fewer"),
    ]

    @property
    def powers(self) -> Mapping[str, Fraction]:
        return voting_powers(self.session) or self.model.weights

    def question(self) -> Blocks:
        return [
            question("How large a majority of the criteria must a ship have on its side?"),
            Text("A criterion votes for a ship that is as good as the boundary ship."),
        ]

    def with_number(self, number: Fraction) -> Session:
        return self.session.with_outranking(majority=_storable(number / 100))

    def is_answered(self, session: Session) -> bool:
        return session.outranking.majority is not None

    def board(self, width: int, height: int) -> Picture:
        powers = self.powers
        tags = {}
        if majority := self._majority:
            tags = {code: _passing(1 - power >= majority) for code, power in powers.items()}
        return self.power_bars(powers, tags, width, height)

    def read_back(self, session: Session) -> str:
        majority = session.outranking.majority
        assert majority is not None
        lead = f"So at {majority_text(majority)}, a ship"
        most = most_against(self.powers, majority)
        if not most:
            return f"{lead} must be as good as the boundary ship on every criterion."
        return f"{lead} fails if it loses more than {counted(most, 'vote')}."

    def member_answer(self, own: Session) -> str:
        if own.outranking.majority is None:
            return ""
        return majority_text(own.outranking.majority)

    def action_nudge(self, by: int) -> None:
        percent = 100 * (self._majority or Fraction(3, 4)) + by
        self.field.propose(number_text(min(max(percent, Fraction(50)), Fraction(100))))

    @property
    def _majority(self) -> Fraction | None:
        answered = self.answered
        if answered is None:
            return None
        return answered.outranking.majority


class RatioQuestion(_NumberQuestion):
    HELP = """The cards say how far the criteria lie apart, but not how much the last one still counts. \
This number does: at 3, the first criterion has three votes for each vote of the last.

It is a draft until Enter. Read the shares back before you confirm it."""
    WHAT = "how much more say the first criterion has"
    WANTED = "Type a number above 1, such as 3."
    FIELD_LABEL = "Times"

    def question(self) -> Blocks:
        first, last = self._ends
        return [question(f"How many times as much say has {first} as {last}?")]

    def with_number(self, number: Fraction) -> Session:
        voting = self.session.outranking.voting
        assert voting is not None
        return self.session.with_outranking(voting=voting.traded(z=number))

    def is_answered(self, session: Session) -> bool:
        return voting_powers(session) is not None

    def board(self, width: int, height: int) -> Picture:
        answered = self.answered
        if answered is None:
            voting = self.session.outranking.voting
            assert voting is not None
            return Picture(ranking_so_far(self.session, voting.table, width), centred=True)
        powers = voting_powers(answered)
        assert powers is not None
        return self.power_bars(powers, {}, width, height)

    def remark(self) -> Blocks:
        if self.answered is None:
            return [Text(f"{self.WANTED} A bar is what a criterion has over the last one.")]
        return super().remark()

    def read_back(self, session: Session) -> str:
        first, last = self._ends
        return f"So {first} has {self.member_answer(session)} the say of {last}."

    def member_answer(self, own: Session) -> str:
        voting = own.outranking.voting
        if voting is None or voting.z is None:
            return ""
        return f"{number_text(voting.z)} times"

    @property
    def _ends(self) -> tuple[str, str]:
        voting = self.session.outranking.voting
        assert voting is not None
        first = self.session.label(WEIGHTS, voting.top[0])
        last = self.session.label(WEIGHTS, voting.bottom[0])
        return f'"{first}"', f'"{last}"'


def _storable(share: Fraction) -> Fraction:
    if Fraction(number_text(share)) != share:
        raise SrpError("The number has too many decimals.", "Shorten it.")
    return share


def _passing(passes: bool) -> Text:
    if passes:
        return Text("✓ ship passes", GOOD)
    return Text("✗ ship fails", BAD)


class _VotingWorkshop(Workshop):
    """Shows a step the voting powers in the place of the weights, and takes its changes back there."""

    def __init__(self, whole: Workshop, task: Task, go_on: Callable[[], None]) -> None:
        super().__init__(whole.app, whole.store)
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


class OrderQuestion(SortingStep, OutrankingQuestion):
    HELP = f"""In a vote, a criterion has the same say however far a ship falls short on it. So this is not \
the ranking of the imaginary ships, which compared the gains from worst to best. That order is only the \
first proposal.

{MOVING_HELP}"""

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
        return _powers_text(own, [self.selected])


class CardsQuestion(CardsStep, OutrankingQuestion, can_focus=False):
    HELP = f"""Blank cards show how much more say one criterion has than the next. Side by side they are one \
step apart, and each blank card adds a step.

{COUNTING_HELP}"""

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(_VotingWorkshop(workshop, Task.CARDS, self.go_on))

    def buttons(self) -> list[Binding]:
        return [each for each in super().buttons() if each is not CLEAR]

    def go_on(self) -> None:
        OutrankingQuestion.go_on(self)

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
        return _powers_text(own, list(reversed(self.asked_about)))


def _powers_text(own: Session, codes: list[Item]) -> str:
    powers = voting_powers(own)
    if powers is None:
        return ""
    return " and ".join(share_text(powers[str(code)], 0) for code in codes)
