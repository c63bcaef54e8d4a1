"""Two ways to count the draws in which a ship's value is at or below a line.

Floats do the bulk, and the exact core settles close calls.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection, Iterator, Sequence
from fractions import Fraction
from functools import partial
from itertools import pairwise
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.features.robustness.draws import Draws, Floats
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.score import tolerance

Indexes = NDArray[np.int64]

_GROUPS_AT_ONCE = 1000
_SHIPS_AT_ONCE = 2048
_DRAWS_AT_ONCE = 128
"""Few enough for a block of values to stay in the processor's cache, and for a count to fit a byte."""


class DrawnLine(NamedTuple):
    values: Floats
    """Where the line lies in each draw."""
    at_or_below: Collection[Category]
    """The categories of the ships that do not clear it."""


class DrawCounter(ABC):
    def __init__(self, draws: Draws, model: Model, distinct_ships: Levels) -> None:
        self._draws = draws
        self._model = model
        self._distinct_ships = distinct_ships
        self._margin = tolerance(model) * max(draws.largest, 1)

    @abstractmethod
    def at_or_below(self, rows: Indexes, line: DrawnLine, progress: Progress) -> Indexes:
        """For each of these distinct ships, in how many draws its value is no more than the line's."""

    def _places(self, code: str) -> tuple[Indexes, Floats]:
        """On a continuous criterion, the index of the breakpoint on the left, and the share of the way on."""
        points = np.array(self._model.functions[code].breakpoints, dtype=float)
        numbers = self._distinct_ships.frame[level_column(code)].to_numpy()
        place = np.interp(numbers, points, np.arange(len(points)))
        segment = np.minimum(place.astype(np.int64), len(points) - 2)
        return segment, place - segment

    def _settle(self, index: int, close: Indexes, line: DrawnLine, report: Callable[[], object]) -> int:
        """In how many of the draws `close` the distinct ship is at or below the line, by exact arithmetic."""
        ship = self._distinct_ships.ship(index)
        verdicts: dict[int, bool] = {}
        count = 0
        for draw in close:
            report()
            model = self._draws.exact(draw)  # Equal draws give the very same object.
            if id(model) not in verdicts:
                verdicts[id(model)] = model.category(ship) in line.at_or_below
            count += verdicts[id(model)]
        return count


class Bend(NamedTuple):
    """A pair's term, `weight * min(v, partner)`, where v runs from `start` to `end` along the segment."""

    weight: Floats
    partner: Floats
    start: Floats
    end: Floats

    def added_at(self, place: Floats) -> Floats:
        return self.weight * np.minimum(self.start + place * (self.end - self.start), self.partner)

    @property
    def place(self) -> Floats:
        """Where v passes the partner's value."""
        rise = self.end - self.start
        passes = np.divide(self.partner - self.start, rise, out=np.zeros_like(rise), where=rise > 0)
        return np.clip(passes, 0, 1)


class Segment(NamedTuple):
    """What a continuous criterion's own term adds at two neighbouring breakpoints, in each draw.

    A place on a segment runs from 0 at its worse end to 1 at its better end.
    """

    start: Floats
    end: Floats
    flat: bool

    def reach(self, room: Floats, margin: float, bends: Sequence[Bend]) -> tuple[Floats, Floats]:
        """In each draw, the room is surely enough before the first place, and surely not after the second."""
        if bends:
            return self._bent_reach(room, margin, bends)
        # Every ship on a flat segment stands at its start, so any rise will do.
        rise = np.ones(1) if self.flat else self.end - self.start
        meets = (room - self.start) / rise
        doubt = margin / rise.min()
        return meets - doubt, meets + doubt

    def _bent_reach(self, room: Floats, margin: float, bends: Sequence[Bend]) -> tuple[Floats, Floats]:
        ends = [np.zeros_like(room), np.ones_like(room)]
        places = np.sort([*ends, *(bend.place for bend in bends)], axis=0)
        added = self.start + places * (self.end - self.start)
        for bend in bends:
            added += bend.added_at(places)
        return _last_place(places, added, room - margin), _last_place(places, added, room + margin)


def _last_place(places: Floats, added: Floats, room: Floats) -> Floats:
    """At which no more than `room` is added; beyond the ends if that holds nowhere, or everywhere.

    What is added never falls, and is linear from each place to the next. A piece may be level.
    """
    rises = np.maximum(np.diff(added, axis=0), 1e-100)
    used = np.clip((room - added[:-1]) / rises, 0, 1)
    last: Floats = (used * np.diff(places, axis=0)).sum(axis=0)
    last[room < added[0]] = -1
    last[room >= added[-1]] = 2
    return last


class AxisCounter(DrawCounter):
    """Counts for a group of ships at a time, which differ only on one continuous criterion, the axis.

    Ships that differ only in age lie, between two breakpoints, on one rising line in each draw. So a
    draw gives one age at which that line meets the cut-off, and sorting those ages answers for every such
    ship at once. The cost is draws times combinations of the other levels, however large the fleet.
    """

    def __init__(self, draws: Draws, model: Model, distinct_ships: Levels) -> None:
        super().__init__(draws, model, distinct_ships)
        weighted = [each for each in model.criteria if each.weighted]
        continuous = [each for each in weighted if each.continuous]
        numbers = {each.code: distinct_ships.frame[level_column(each.code)].n_unique() for each in continuous}
        axis = max(continuous, key=lambda each: numbers[each.code], default=None)
        self._others = tuple(each for each in weighted if each is not axis)
        self._group_of = Levels(self._others, distinct_ships.frame).keys()
        # Without an axis, all distinct ships stand at the start of one segment that adds nothing.
        self._axis = ""
        self._segment = np.zeros(distinct_ships.frame.height, np.int64)
        self._along = np.zeros(distinct_ships.frame.height)
        nothing = np.zeros(draws.count)
        self._segments = [Segment(nothing, nothing, flat=True)]
        if axis:
            self._lay_out(axis.code)

    @property
    def group_count(self) -> int:
        return self._group_of.n_unique()

    def at_or_below(self, rows: Indexes, line: DrawnLine, progress: Progress) -> Indexes:
        counts = np.zeros(self._distinct_ships.frame.height, np.int64)
        done = 0
        for group, ship in self._groups(rows):
            counts[group] = self._count_group(group, ship, line, partial(progress, done / len(rows)))
            done += len(group)
        return counts[rows]

    def _groups(self, rows: Indexes) -> Iterator[tuple[Indexes, Ship]]:
        """These distinct ships in groups, each with one of its members."""
        frame = pl.DataFrame({"row": rows, "group": self._group_of.gather(rows)})
        members = frame.group_by("group", maintain_order=True).agg("row")["row"]
        for start in range(0, len(members), _GROUPS_AT_ONCE):
            batch = members.slice(start, _GROUPS_AT_ONCE)
            for index, ship in enumerate(self._distinct_ships.ships(batch.list.first())):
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
        """Put each distinct ship on its segment, at a share of the way from the worse end to the better."""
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


class MatrixCounter(DrawCounter):
    """Counts for ships that have little in common, as with two continuous criteria.

    A ship is a row of shares: 1 on its level of a discrete criterion, and 1 split between the breakpoints on
    either side of a number. A draw is a column of what each level adds. Their product is the ship's value,
    less its pairs' terms. Ships that no draw could bring near the line are left out of the product.
    """

    def __init__(self, draws: Draws, model: Model, distinct_ships: Levels) -> None:
        super().__init__(draws, model, distinct_ships)
        self._columns: dict[str, slice] = {}
        """Where each criterion's levels stand in a ship's row."""
        self._numbers = {}
        parts: list[Floats] = []
        for each in model.criteria:
            if not each.weighted:
                continue
            levels = each.levels
            if each.continuous:
                levels = model.functions[each.code].breakpoints
                self._numbers[each.code] = self._places(each.code)
            self._columns[each.code] = slice(len(parts), len(parts) + len(levels))
            parts += [draws.contributions[each.code][level] for level in levels]
        self._parts = np.stack(parts, axis=1)
        """A row for each draw."""

    def at_or_below(self, rows: Indexes, line: DrawnLine, progress: Progress) -> Indexes:
        least, most = self._value_bounds(rows)
        always = most < line.values.min() - self._margin
        never = least > line.values.max() + self._margin
        counts = np.where(always, self._draws.count, 0)
        near = np.flatnonzero(~always & ~never)
        for start in range(0, len(near), _SHIPS_AT_ONCE):
            batch = near[start : start + _SHIPS_AT_ONCE]
            counts[batch] = self._count(rows[batch], line, partial(progress, start / len(near)))
        return counts

    def _shares(self, rows: Indexes) -> Floats:
        shares = np.zeros((len(rows), self._parts.shape[1]))
        ships = np.arange(len(rows))
        for code, columns in self._columns.items():
            if code in self._numbers:
                segment, along = self._numbers[code]
                left = columns.start + segment[rows]
                shares[ships, left] = 1 - along[rows]
                shares[ships, left + 1] = along[rows]
            else:
                levels = self._distinct_ships.frame[level_column(code)].gather(rows).to_numpy()
                shares[ships, columns.start + levels.astype(np.int64)] = 1
        return shares

    def _value_bounds(self, rows: Indexes) -> tuple[Floats, Floats]:
        """Each term at its least and at its most in any draw, which no single draw need reach."""
        extremes = _extremes(self._parts)
        paired = {code for term in self._model.pair_terms for code in term.codes}
        worths = {code: _extremes(self._worths(code, slice(None))) for code in paired}
        bounds = np.empty((2, len(rows)))
        for start in range(0, len(rows), _SHIPS_AT_ONCE):
            batch = slice(start, start + _SHIPS_AT_ONCE)
            shares = self._shares(rows[batch]).T
            bounds[:, batch] = extremes @ shares
            for term in self._model.pair_terms:
                first, second = (worths[code] @ shares[self._columns[code]] for code in term.codes)
                lesser = np.minimum(first, second)
                corners = [weight * lesser for weight in _extremes(self._draws.weights[term.codes])]
                bounds[:, batch] += _extremes(np.concatenate(corners))
        return bounds[0], bounds[1]

    def _count(self, rows: Indexes, line: DrawnLine, report: Callable[[], object]) -> Indexes:
        shares = self._shares(rows).T
        counts = np.zeros(len(rows), np.int64)
        for start in range(0, self._draws.count, _DRAWS_AT_ONCE):
            report()
            block = slice(start, start + _DRAWS_AT_ONCE)
            values = self._values(shares, block)
            sure = values < line.values[block, None] - self._margin
            possible = values <= line.values[block, None] + self._margin
            counts += sure.view(np.uint8).sum(axis=0, dtype=np.uint8)
            close = possible ^ sure
            for at in np.flatnonzero(close.any(axis=0)):
                counts[at] += self._settle(int(rows[at]), start + np.flatnonzero(close[:, at]), line, report)
        return counts

    def _values(self, shares: Floats, block: slice) -> Floats:
        """A row for each draw of the block, and a column for each ship."""
        values = self._parts[block] @ shares
        for term in self._model.pair_terms:
            first, second = (self._worths(code, block) @ shares[self._columns[code]] for code in term.codes)
            values += self._draws.weights[term.codes][block, None] * np.minimum(first, second)
        return values

    def _worths(self, code: str, block: slice) -> Floats:
        """A criterion's levels on its own scale, without the weight."""
        return self._parts[block, self._columns[code]] / self._draws.weights[code,][block, None]


def _extremes(values: Floats) -> Floats:
    return np.stack([values.min(axis=0), values.max(axis=0)])
