"""A session: everything that was said in a workshop, and nothing that can be derived from it."""

from collections.abc import Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Any

from attrs import evolve, field, frozen

from srp_tui.core.cards.table import CardTable, Item
from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import Categories
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship, check_criteria, find_criterion
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.outranking import OutrankingAnswers
from srp_tui.core.session.panel import Panel
from srp_tui.core.session.paper import PAPER_CRITERIA, PAPER_HIGH_RISK, PAPER_LOW_RISK

QUESTIONS = 4
"""How many test questions are asked."""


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
        return " = ".join(self.label(name, item) for item in self.tables[name].order[rank])

    def dummy_ship(self, *codes: str) -> Ship:
        """The ship at the upper reference on one criterion or a pair, and at the lower on all others."""
        ship = {}
        for criterion in self.weighted:
            lower, upper = self.scales[criterion.code].swing
            ship[criterion.code] = upper if criterion.code in codes else lower
        return ship

    def pair_title(self, codes: tuple[str, str]) -> str:
        return " with ".join(self.criterion(code).name for code in codes)


class Task(StrEnum):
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
