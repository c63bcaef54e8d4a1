"""Counting draws for many ships that differ in one number alone.

Ships that differ only in age lie, between two breakpoints, on one rising line in each draw. So a
draw gives one age at which that line meets the cut-off, and sorting those ages answers for every such
ship at once. The cost is draws times combinations of the other levels, however large the fleet.
"""

from collections.abc import Callable, Iterator
from fractions import Fraction
from functools import partial
from itertools import pairwise

import numpy as np
import polars as pl

from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.features.robustness.counting.counter import DrawCounter, DrawnLine, Indexes
from srp_tui.features.robustness.counting.segments import Bend, Segment
from srp_tui.features.robustness.draws import Draws, Floats
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.progress import Progress

_GROUPS_AT_ONCE = 1000


class AxisCounter(DrawCounter):
    """Counts for a group of profiles at a time, which differ only on one continuous criterion, the axis."""

    def __init__(self, draws: Draws, model: Model, profiles: Levels) -> None:
        super().__init__(draws, model, profiles)
        weighted = [each for each in model.criteria if each.weighted]
        continuous = [each for each in weighted if each.continuous]
        axis = max(continuous, key=self._distinct_numbers, default=None)
        self._others = tuple(each for each in weighted if each is not axis)
        self._group_of = Levels(self._others, profiles.frame).keys()
        # Without an axis, all profiles stand at the start of one segment that adds nothing.
        self._axis = ""
        self._segment = np.zeros(profiles.frame.height, np.int64)
        self._along = np.zeros(profiles.frame.height)
        nothing = np.zeros(draws.count)
        self._segments = [Segment(nothing, nothing, flat=True)]
        if axis:
            self._lay_out(axis.code)

    @property
    def group_count(self) -> int:
        return self._group_of.n_unique()

    def at_or_below(self, rows: Indexes, line: DrawnLine, progress: Progress) -> Indexes:
        counts = np.zeros(self._profiles.frame.height, np.int64)
        done = 0
        for group, ship in self._groups(rows):
            counts[group] = self._count_group(group, ship, line, partial(progress, done / len(rows)))
            done += len(group)
        return counts[rows]

    def _distinct_numbers(self, criterion: Criterion) -> int:
        return self._profiles.frame[level_column(criterion.code)].n_unique()

    def _groups(self, rows: Indexes) -> Iterator[tuple[Indexes, Ship]]:
        """These profiles in their groups, each with one of its ships."""
        frame = pl.DataFrame({"row": rows, "group": self._group_of.gather(rows)})
        members = frame.group_by("group", maintain_order=True).agg("row")["row"]
        for start in range(0, len(members), _GROUPS_AT_ONCE):
            batch = members.slice(start, _GROUPS_AT_ONCE)
            for index, ship in enumerate(self._profiles.ships(batch.list.first())):
                yield batch[index].to_numpy(), ship

    def _count_group(
        self, rows: Indexes, ship: Ship, line: DrawnLine, report: Callable[[], object]
    ) -> Indexes:
        room = line.values - self._value_without_axis(ship)
        counts = np.zeros(len(rows), np.int64)
        segments = self._segment[rows]
        for index in np.unique(segments):
            report()
            segment = self._segments[index]
            sure, possible = segment.reach(room, self._margin, self._bends(segment, ship))
            # Only the draws whose line crosses this segment need sorting.
            crossing = np.flatnonzero((possible >= 0) & (sure <= 1))
            here = np.flatnonzero(segments == index)
            along = self._along[rows[here]]
            not_sure = np.searchsorted(np.sort(sure[crossing]), along, "right")
            impossible = np.searchsorted(np.sort(possible[crossing]), along)
            counts[here] = np.count_nonzero(sure > 1) + len(crossing) - not_sure
            for at in np.flatnonzero(not_sure > impossible):
                close = np.flatnonzero((sure <= along[at]) & (along[at] <= possible))
                counts[here[at]] += self._settle(int(rows[here[at]]), close, line, report)
        return counts

    def _value_without_axis(self, ship: Ship) -> Floats:
        total = np.zeros(self._draws.count)
        for each in self._others:
            total += self._own_part(each.code, ship)
        for term in self._model.pair_terms:
            if self._axis not in term.codes:
                first, second = (self._worth(code, ship) for code in term.codes)
                total += self._draws.weights[term.codes] * np.minimum(first, second)
        return total

    def _own_part(self, code: str, ship: Ship) -> Floats:
        parts = self._draws.contributions[code]
        level = ship[code]
        if not isinstance(level, Fraction):
            return parts[level]
        left, right, along = self._model.functions[code].segment(level)
        return parts[left] + (parts[right] - parts[left]) * float(along)

    def _worth(self, code: str, ship: Ship) -> Floats:
        return self._own_part(code, ship) / self._draws.weights[code,]

    def _bends(self, segment: Segment, ship: Ship) -> list[Bend]:
        bends = []
        for term in self._model.pair_terms:
            if self._axis in term.codes:
                own = self._draws.weights[self._axis,]
                partner = next(code for code in term.codes if code != self._axis)
                weight = self._draws.weights[term.codes]
                bends.append(Bend(weight, self._worth(partner, ship), segment.start / own, segment.end / own))
        return bends

    def _lay_out(self, axis: str) -> None:
        """Put each profile on its segment, at a share of the way from the worse end to the better."""
        function = self._model.functions[axis]
        parts = self._draws.contributions[axis]
        self._axis = axis
        self._segment, self._along = self._places(axis)
        self._segments = []
        for segment, ends in enumerate(pairwise(function.breakpoints)):
            worse, better = sorted(ends, key=function)
            here = self._segment == segment
            flat = function(worse) == function(better)
            if flat:
                self._along[here] = 0
            elif worse > better:
                self._along[here] = 1 - self._along[here]
            self._segments.append(Segment(parts[worse], parts[better], flat))
