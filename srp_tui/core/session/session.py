"""A session: everything that was said in a workshop, and nothing that can be derived from it."""

from collections.abc import Callable, Mapping
from enum import StrEnum
from fractions import Fraction
from functools import partial
from typing import Any

from attrs import evolve, field, frozen

from srp_tui.core.cards.table import CardTable, Item, Judgment
from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.limits import MAX_MEMBERS, MAX_NAME_LENGTH, MAX_NOTE_LENGTH
from srp_tui.core.model.categories import Categories
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship, check_criteria, find_criterion
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.objections import Objection
from srp_tui.core.session.outranking import OutrankingAnswers
from srp_tui.core.session.paper import PAPER_CRITERIA, PAPER_HIGH_RISK, PAPER_LOW_RISK
from srp_tui.core.session.recorded import cards_answer

QUESTIONS = 4
"""How many test questions are asked."""


class Task(StrEnum):
    """A kind of step, as files name it. Each is described in `steps.py`."""

    SETUP = "setup"
    ORDER = "order"
    CARDS = "cards"
    CHECK = "check"
    TRADE_OFF = "trade_off"
    PAIRS = "pairs"
    TESTS = "tests"
    RULES = "rules"
    CUTOFFS = "cutoffs"
    RESULTS = "results"


TABLE_TASKS = (Task.ORDER, Task.CARDS, Task.CHECK)
"""Those that come once for each card table."""


@frozen
class Step:
    task: Task
    table: str = ""
    """The card table that an order, cards or check step is about."""


NOTE_TOPICS = tuple(task.value for task in Task if task not in (*TABLE_TASKS, Task.CUTOFFS))
"""Steps whose note has no home in a scale, the weights or the categories."""


class Preference(StrEnum):
    FIRST = "first"
    SECOND = "second"
    NEITHER = "neither"


@frozen
class Answer:
    """The expert's choice between two ships that are alike on every criterion not named."""

    first: Ship
    second: Ship
    prefers: Preference


@frozen
class Robustness:
    """The ranges to explore, where the session sets its own."""

    z: tuple[Fraction, Fraction] | None = None
    lambda_23: tuple[Fraction, Fraction] | None = None
    z_step: Fraction | None = None
    lambda_step: Fraction | None = None

    def __attrs_post_init__(self) -> None:
        if any(span and span[0] > span[1] for span in (self.z, self.lambda_23)):
            raise SrpError("A range runs backwards.", "Put the smaller end first.")
        if self.z and self.z[0] < 1:
            raise SrpError("z is never below 1.", "Raise the lower end of its range.")
        if any(step is not None and step <= 0 for step in (self.z_step, self.lambda_step)):
            raise SrpError("A step must be above 0.")


@frozen
class Member:
    name: str
    answers: "Session" = field(hash=False)
    """Finished, and on the group's criteria. The name alone is hashed, so a member can key a cache."""

    def __attrs_post_init__(self) -> None:
        if not self.name.strip() or len(self.name) > MAX_NAME_LENGTH:
            raise SrpError(f"A member's name needs from 1 to {MAX_NAME_LENGTH} characters.", "Change it.")


@frozen
class Dissent:
    member: str
    step: Step
    reasons: str = ""

    def __attrs_post_init__(self) -> None:
        if len(self.reasons) > MAX_NOTE_LENGTH:
            raise SrpError(f"The reasons are longer than {MAX_NOTE_LENGTH:,} characters.", "Shorten them.")


@frozen
class Panel:
    """What each member said alone, and who dissents from what the group then says. It alters no result."""

    members: tuple[Member, ...]
    dissents: tuple[Dissent, ...] = ()
    no_pairs: bool = False
    """The group has seen its members' pairs of weaknesses, and wants none."""

    def __attrs_post_init__(self) -> None:
        check_size(len(self.members))
        for place, each in enumerate(self.dissents):
            if each.member not in self.names:
                raise SrpError(f'"{each.member}" is no member.', suggestion(each.member, self.names))
            if any(each.member == old.member and each.step == old.step for old in self.dissents[:place]):
                raise SrpError(f'"{each.member}" dissents twice on one step.', "Keep one of the two.")

    @property
    def names(self) -> list[str]:
        return [member.name for member in self.members]

    @property
    def names_pairs(self) -> bool:
        """Whether some member holds that two criteria interact."""
        return any(member.answers.weighting.interactions for member in self.members)

    def dissent(self, name: str, step: Step) -> Dissent | None:
        return next((each for each in self.dissents if each.member == name and each.step == step), None)

    def without_dissent(self, name: str, step: Step) -> "Panel":
        gone = self.dissent(name, step)
        return evolve(self, dissents=tuple(each for each in self.dissents if each is not gone))

    def with_dissent(self, dissent: Dissent) -> "Panel":
        """In the place of the member's earlier one on that step."""
        rest = self.without_dissent(dissent.member, dissent.step)
        return evolve(self, dissents=(*rest.dissents, dissent))

    def reworded(self, edit: "Callable[[Session], Session]") -> "Panel":
        """With the same change of wording in each member's answers."""
        return evolve(self, members=tuple(Member(each.name, edit(each.answers)) for each in self.members))

    def recoded(self, old: str, new: str) -> "Panel":
        """With the dissents on a criterion under its new code."""
        dissents = []
        for each in self.dissents:
            table = new if each.step.table == old else each.step.table
            dissents.append(evolve(each, step=evolve(each.step, table=table)))
        return evolve(self, dissents=tuple(dissents))


def check_size(members: int) -> None:
    if members < 2:
        raise SrpError("A panel needs at least two members.", "Give each expert's session.")
    if members > MAX_MEMBERS:
        raise SrpError(f"There are {members} members and the limit is {MAX_MEMBERS}.", "Leave some out.")


@frozen
class Session:
    criteria: tuple[Criterion, ...]
    scales: Mapping[str, Scale]
    """One for each weighted criterion."""
    weighting: Weighting
    categories: Categories = field(factory=Categories)
    answers: tuple[Answer, ...] = ()
    """To the test questions."""
    robustness: Robustness = field(factory=Robustness)
    title: str = ""
    analyst: str = ""
    expert: str = ""
    date: str = ""
    fleet: FleetSource | None = None
    notes: Mapping[str, str] = field(factory=dict)
    panel: Panel | None = None
    outranking: OutrankingAnswers = field(factory=OutrankingAnswers)
    objections: tuple[Objection, ...] = ()

    def __attrs_post_init__(self) -> None:
        check_criteria(self.criteria)

    @classmethod
    def empty(cls, criteria: tuple[Criterion, ...] | None = None) -> "Session":
        """A session without judgments. By default it has the Paris MoU criteria and the paper's rules."""
        rules = Categories()
        if criteria is None:
            criteria = PAPER_CRITERIA
            rules = Categories(low_risk=PAPER_LOW_RISK, high_risk=PAPER_HIGH_RISK)
        scales = {each.code: Scale(CardTable.proposed(each.levels)) for each in criteria if each.weighted}
        return cls(criteria, scales, Weighting(CardTable.proposed(reversed(scales))), rules)

    def without_judgments(self) -> "Session":
        """A fresh start from the criteria alone. Those that are the paper's get its rules, as a proposal."""
        levels = {each.code: set(each.levels) for each in self.criteria}
        unchanged = {each.code for each in PAPER_CRITERIA if levels.get(each.code) == set(each.levels)}
        return Session.empty(self.criteria).with_categories(
            low_risk={code: rule for code, rule in PAPER_LOW_RISK.items() if code in unchanged},
            high_risk={code: rule for code, rule in PAPER_HIGH_RISK.items() if code in unchanged},
        )

    @property
    def weighted(self) -> tuple[Criterion, ...]:
        return tuple(criterion for criterion in self.criteria if criterion.weighted)

    @property
    def member_names(self) -> list[str]:
        """Of those who answer together; empty for one expert."""
        return list(self.panel.names) if self.panel else []

    @property
    def speaker(self) -> str:
        """Whose judgments these are, in a word."""
        return "panel" if self.panel else "expert"

    def criterion(self, code: str) -> Criterion:
        return find_criterion(self.criteria, code)

    @property
    def tables(self) -> dict[str, CardTable]:
        """Every card table by name: the scales in the criteria's order, then the weights."""
        scales = {criterion.code: self.scales[criterion.code].table for criterion in self.weighted}
        return {**scales, WEIGHTS: self.weighting.table}

    def table(self, name: str) -> CardTable:
        if name == WEIGHTS:
            return self.weighting.table
        return self.scales[name].table

    def with_table(self, name: str, table: CardTable) -> "Session":
        if name == WEIGHTS:
            return evolve(self, weighting=evolve(self.weighting, table=table))
        return self.with_scale(name, evolve(self.scales[name], table=table))

    def with_scale(self, code: str, scale: Scale) -> "Session":
        return evolve(self, scales={**self.scales, code: scale})

    def with_categories(self, **changes: Any) -> "Session":
        return evolve(self, categories=evolve(self.categories, **changes))

    def with_outranking(self, **changes: Any) -> "Session":
        return evolve(self, outranking=evolve(self.outranking, **changes))

    def table_title(self, name: str) -> str:
        return "Weights" if name == WEIGHTS else self.criterion(name).name

    def label(self, name: str, item: Item) -> str:
        """An item of the named table, in the expert's words."""
        if name == WEIGHTS:
            return self.criterion(str(item)).name
        return self.criterion(name).label(item)

    def rank_label(self, name: str, rank: int) -> str:
        return " = ".join(self.label(name, item) for item in self.table(name).order[rank])

    def dummy_ship(self, *codes: str) -> Ship:
        """The ship at the upper reference on one criterion or a pair, and at the lower on all others."""
        ship = {}
        for criterion in self.weighted:
            lower, upper = self.scales[criterion.code].swing
            ship[criterion.code] = upper if criterion.code in codes else lower
        return ship

    def pair_title(self, codes: tuple[str, str]) -> str:
        return " with ".join(self.criterion(code).name for code in codes)


def note_at(session: Session, step: Step) -> str:
    """The three steps of a card table share one note."""
    if step.table == WEIGHTS:
        return session.weighting.note
    if step.table:
        return session.scales[step.table].note
    if step.task is Task.CUTOFFS:
        return session.categories.note
    return session.notes.get(step.task, "")


def with_note(session: Session, step: Step, note: str) -> Session:
    if step.table == WEIGHTS:
        return evolve(session, weighting=evolve(session.weighting, note=note))
    if step.table:
        return session.with_scale(step.table, evolve(session.scales[step.table], note=note))
    if step.task is Task.CUTOFFS:
        return evolve(session, categories=evolve(session.categories, note=note))
    notes = {**session.notes, step.task.value: note}
    return evolve(session, notes={topic: text for topic, text in notes.items() if text})


def as_weights(session: Session, voting: Weighting) -> Session:
    """The session with the voting powers in the place of its weights, for all that works on card tables."""
    return evolve(session, weighting=voting)


def judgment_text(session: Session, name: str, judgment: Judgment) -> str:
    return cards_answer(judgment, partial(session.label, name)).text
