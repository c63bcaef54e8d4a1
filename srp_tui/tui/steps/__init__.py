"""A view for each step of the workshop."""

from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.session import Step, Task
from srp_tui.tui.steps.base import Obstructed, StepView
from srp_tui.tui.steps.cards import CardsStep, WeightCardsStep
from srp_tui.tui.steps.check import CheckStep
from srp_tui.tui.steps.cutoffs import CutoffsStep
from srp_tui.tui.steps.order import OrderStep, RankingStep
from srp_tui.tui.steps.pairs import PairsStep
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.steps.rules import RulesStep
from srp_tui.tui.steps.setup import SetupStep
from srp_tui.tui.steps.tests import TestsStep
from srp_tui.tui.steps.trade_off import TradeOffStep
from srp_tui.tui.workshop import Workshop

_VIEWS: dict[Task, type[StepView]] = {
    Task.SETUP: SetupStep,
    Task.ORDER: OrderStep,
    Task.CARDS: CardsStep,
    Task.CHECK: CheckStep,
    Task.TRADE_OFF: TradeOffStep,
    Task.PAIRS: PairsStep,
    Task.TESTS: TestsStep,
    Task.RULES: RulesStep,
    Task.CUTOFFS: CutoffsStep,
    Task.RESULTS: ResultsStep,
}
_WEIGHT_VIEWS: dict[Task, type[StepView]] = {**_VIEWS, Task.ORDER: RankingStep, Task.CARDS: WeightCardsStep}


def view_kind(step: Step) -> type[StepView]:
    views = _WEIGHT_VIEWS if step.table == WEIGHTS else _VIEWS
    return views[step.task]


def view_for(workshop: Workshop) -> StepView:
    kind = view_kind(workshop.step)
    if kind.obstacle(workshop):
        return Obstructed(workshop, kind)
    return kind(workshop)
