"""Counting draws for ships that have little in common, as with two continuous criteria.

A ship is a row of shares: 1 on its level of a discrete criterion, and 1 split between the breakpoints on
either side of a number. A draw is a column of what each level adds. Their product is the ship's value,
less its pairs' terms. Ships that no draw could bring near the line are left out of the product.
"""

from collections.abc import Callable
from functools import partial

import numpy as np

from srp_tui.core.model.model import Model
from srp_tui.features.robustness.counting.counter import DrawCounter, DrawnLine, Indexes
from srp_tui.features.robustness.draws import Draws, Floats
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.progress import Progress

_SHIPS_AT_ONCE = 2048
_DRAWS_AT_ONCE = 128
"""Few enough for a block of values to stay in the processor's cache, and for a count to fit a byte."""


class MatrixCounter(DrawCounter):
    def __init__(self, draws: Draws, model: Model, profiles: Levels) -> None:
        super().__init__(draws, model, profiles)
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
                places = self._numbers[code]
                left = columns.start + places.segment[rows]
                shares[ships, left] = 1 - places.along[rows]
                shares[ships, left + 1] = places.along[rows]
            else:
                levels = self._profiles.frame[level_column(code)].gather(rows).to_numpy()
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
