"""The smallest repairs of a card table in conflict.

Every contradiction must lose one of its judgments, so a smallest set is a smallest hitting set of
the contradictions. They are collected as needed: solve, look for a contradiction that the answer
misses, add it, and solve again. A linear program then moves the chosen counts as little as it can.

Where there are more smallest sets than are offered, the first to turn up need not be the gentlest.
The same program is then given the ranks' positions too, and asked for a set that comes before the last
of those in hand, until there is none. So nothing that is offered depends on the solver's own choices.
"""

from collections.abc import Callable, Iterator, Sequence
from contextlib import suppress
from itertools import pairwise
from time import monotonic
from typing import TYPE_CHECKING, NamedTuple

from attrs import evolve, frozen

from srp_tui.core.cards.constraints import negative_cycle
from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.limits import MAX_CARDS

if TYPE_CHECKING:
    from highspy import Highs
    from highspy.highs import highs_linear_expression

MAX_REPAIRS = 10
PATIENCE = 20


@frozen
class Change:
    before: Judgment
    count: int


@frozen
class Repair:
    changes: tuple[Change, ...]
    table: CardTable
    """The table after the changes."""
    cut_short: bool = False
    """The search that found it did not finish, so it may have missed a gentler one."""

    @property
    def moved(self) -> int:
        """How many cards are added or taken away."""
        return sum(max(each.before.low - each.count, each.count - each.before.high) for each in self.changes)


def smallest_repairs(table: CardTable, cancelled: Callable[[], bool] = lambda: False) -> tuple[Repair, ...]:
    """Of the repairs that change the fewest judgments, the ten that move fewest cards, gentlest first.

    Of equally gentle ones, that which changes an earlier judgment comes first.

    The search is hard for a table of mostly wrong answers. After `PATIENCE` seconds, or once
    `cancelled` says so, it returns the repairs found so far, marked as `cut_short`.
    """
    if table.consistent:
        return ()
    deadline = monotonic() + PATIENCE
    search = _Search(table, lambda: cancelled() or monotonic() > deadline)
    with suppress(_CutShortError):
        search.find_some()
        if len(search.found) == MAX_REPAIRS:
            search.find_the_first()
        return tuple(each.repair for each in search.found)
    return tuple(evolve(each.repair, cut_short=True) for each in search.found)


def was_cut_short(repairs: Sequence[Repair]) -> bool:
    """For a table in conflict, of which a whole search always finds some repair."""
    return not repairs or repairs[0].cut_short


class _CutShortError(Exception):
    """The search, or one of its programs, ran out of time."""


class _FoundRepair(NamedTuple):
    """These sort in the order in which repairs are offered."""

    moved: int
    chosen: list[int]
    repair: Repair


class _Search:
    """An integer program that chooses which judgments to change. It never makes the same choice twice."""

    def __init__(self, table: CardTable, give_up: Callable[[], bool]) -> None:
        self._table = table
        self._give_up = give_up
        self._solver = _solver()
        self._changed = [self._solver.addBinary(obj=1) for _ in table.judgments]
        self.found: list[_FoundRepair] = []
        """The first `MAX_REPAIRS` of those that have turned up, in order."""

    def find_some(self) -> None:
        """Any `MAX_REPAIRS` of the smallest repairs, or all if there are fewer."""
        chosen: set[int] | None = set()
        while chosen is not None:
            if missed := list(_contradictions(self._table, chosen)):
                for sources in missed:
                    self._require_one_of(sources)
            elif self._take(chosen):
                self._solver.addConstr(self._solver.qsum(self._changed) <= len(chosen))
            if len(self.found) == MAX_REPAIRS:
                return
            chosen = self._choose()

    def find_the_first(self) -> None:
        """After `find_some`, replace the last repair for as long as another comes before it."""
        moved = self._count_cards(most=self.found[-1].moved)
        while True:
            last = self.found[-1]
            self._solver.addConstr(moved <= last.moved - 1 + self._comes_before(last.chosen))
            chosen = self._choose()
            if chosen is None:
                return
            self._take(chosen)

    def _take(self, chosen: set[int]) -> bool:
        """Whether changing these judgments gives a repair."""
        self._rule_out(chosen)
        repair = _gentlest(self._table, chosen)
        if repair is None:
            return False
        self.found = sorted([*self.found, _FoundRepair(repair.moved, sorted(chosen), repair)])[:MAX_REPAIRS]
        return True

    def _comes_before(self, indexes: list[int]) -> "highs_linear_expression":
        """A sum that is 0, or else 1 for a choice that starts as this one and then takes an earlier one."""
        solver = self._solver
        ways = []
        for place, (after, before) in enumerate(pairwise([-1, *indexes])):
            way = solver.addBinary()
            solver.addConstr(way <= solver.qsum(self._changed[after + 1 : before]))
            for index in indexes[:place]:
                solver.addConstr(way <= self._changed[index])
            ways.append(way)
        solver.addConstr(solver.qsum(ways) <= 1)
        return solver.qsum(ways)

    def _count_cards(self, most: int) -> "highs_linear_expression":
        """Make the cards moved the thing to minimise, and give their sum. No count moves more than `most`."""
        solver = self._solver
        # Differences of whole numbers have a whole optimum, so the positions need not be integers.
        x = [solver.addVariable(lb=0) for _ in self._table.order]
        moves = [solver.addVariable(lb=0, obj=1) for _ in self._changed]
        # Among equals, early judgments are tried first. That only saves rounds.
        for index, changed in enumerate(self._changed):
            solver.changeColCost(changed.index, -1 / (index + 2) / len(self._changed))
        for move, changed in zip(moves, self._changed, strict=True):
            solver.addConstr(move <= most * changed)
            solver.addConstr(move >= changed)
        for start, end, length, source in self._table.edges:
            if source is None:
                solver.addConstr(x[end] - x[start] <= length)
            else:
                solver.addConstr(x[end] - x[start] - moves[source] <= length)
                solver.addConstr(x[end] - x[start] <= MAX_CARDS + 1)
        return solver.qsum(moves)

    def _choose(self) -> set[int] | None:
        if self._give_up():
            raise _CutShortError
        answer = _solved(self._solver)
        if answer is None:
            return None
        return {index for index in range(len(self._changed)) if answer[index]}

    def _require_one_of(self, indexes: set[int]) -> None:
        self._solver.addConstr(self._solver.qsum(self._changed[index] for index in indexes) >= 1)

    def _rule_out(self, chosen: set[int]) -> None:
        self._require_one_of(set(range(len(self._changed))) - chosen)


def _solver() -> "Highs":
    from highspy import Highs  # Slow to import, and only a conflict needs it.

    solver = Highs()  # type: ignore[no-untyped-call]
    solver.setOptionValue("output_flag", False)
    solver.setOptionValue("threads", 1)
    solver.setOptionValue("time_limit", 5.0)
    solver.setOptionValue("mip_rel_gap", 0.0)
    return solver


def _solved(solver: "Highs") -> list[int] | None:
    """None if nothing meets the constraints."""
    from highspy import HighsModelStatus

    solver.run()
    status = solver.getModelStatus()
    # No cost of ours is unbounded.
    if status in (HighsModelStatus.kInfeasible, HighsModelStatus.kUnboundedOrInfeasible):
        return None
    if status != HighsModelStatus.kOptimal:
        raise _CutShortError
    return [round(value) for value in solver.getSolution().col_value]


def _contradictions(table: CardTable, without: set[int]) -> Iterator[set[int]]:
    """Contradictions among the other judgments, no two of which share one."""
    gone = set(without)
    while True:
        kept = [edge for edge in table.edges if edge.source not in gone]
        cycle = negative_cycle(len(table.order), kept)
        if not cycle:
            return
        sources = {edge.source for edge in cycle if edge.source is not None}
        yield sources
        gone |= sources


def _gentlest(table: CardTable, chosen: set[int]) -> Repair | None:
    """The least change of the chosen counts; None if it would take more cards than a table may hold.

    Of the tables that move equally few cards, one has every rank at its lowest, and that one is taken.
    """
    solver = _solver()
    x = [solver.addIntegral(lb=0, obj=1) for _ in table.order]
    card_cost = len(x) + 1  # More than lowering every rank by a step could save.
    for start, end, length, source in table.edges:
        if source in chosen:
            solver.addConstr(x[end] - x[start] - solver.addVariable(lb=0, obj=card_cost) <= length)
            solver.addConstr(x[end] - x[start] <= MAX_CARDS + 1)
        else:
            # The same as `addConstr`, without an expression to build for each of the many rows.
            solver.addRow(-solver.inf, length, 2, [x[end].index, x[start].index], [1, -1])
    positions = _solved(solver)
    if positions is None:
        return None
    judgments = list(table.judgments)
    changes = []
    for index in sorted(chosen):
        worse, better = table.pair_of(judgments[index])
        count = positions[better] - positions[worse] - 1
        changes.append(Change(judgments[index], count))
        judgments[index] = evolve(judgments[index], low=count, high=count)
    return Repair(tuple(changes), evolve(table, judgments=tuple(judgments)))
