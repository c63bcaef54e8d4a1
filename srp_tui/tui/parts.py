"""The seven parts of a workshop, under the same numbers wherever they are shown."""

from collections.abc import Iterable, Mapping
from enum import IntEnum

from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.marks import most_pressing
from srp_tui.core.session.progress import Status, Step
from srp_tui.core.session.session import Task


class Part(IntEnum):
    SETUP = 1
    SCALES = 2
    WEIGHTS = 3
    TRADE_OFF = 4
    RULES = 5
    CUTOFFS = 6
    RESULTS = 7

    @property
    def title(self) -> str:
        return _TITLES[self - 1]


_TITLES = ("Set-up", "Scales", "Weights", "Trade-off", "Rules", "Cut-offs", "Results")
_PART_OF_TASK = {
    Task.SETUP: Part.SETUP,
    Task.TRADE_OFF: Part.TRADE_OFF,
    Task.PAIRS: Part.TRADE_OFF,
    Task.TESTS: Part.TRADE_OFF,
    Task.RULES: Part.RULES,
    Task.CUTOFFS: Part.CUTOFFS,
    Task.RESULTS: Part.RESULTS,
}


def part_of(step: Step) -> Part:
    if not step.table:
        return _PART_OF_TASK[step.task]
    if step.table == WEIGHTS:
        return Part.WEIGHTS
    return Part.SCALES


def steps_in(part: Part, steps: Iterable[Step]) -> list[Step]:
    return [step for step in steps if part_of(step) is part]


def status_of(steps: Iterable[Step], statuses: Mapping[Step, Status]) -> Status:
    return most_pressing(statuses[step] for step in steps)
