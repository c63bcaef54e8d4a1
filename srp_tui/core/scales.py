"""Scales and their value functions."""

from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property
from itertools import pairwise

from attrs import frozen

from srp_tui.core.cards import CardTable, Pair
from srp_tui.core.criteria import Criterion, Level


@frozen
class Scale:
    """What the expert said about one criterion."""

    table: CardTable
    references: tuple[Level, Level] | None = None
    """The levels worth 0 and 100, when they are not the worst and the best."""
    note: str = ""

    @property
    def swing(self) -> tuple[Level, Level]:
        """The lower and the upper reference level."""
        return self.references or (self.table.order[0][0], self.table.order[-1][0])

    @property
    def reference_ranks(self) -> Pair:
        return self.table.ranks[self.swing[0]], self.table.ranks[self.swing[1]]

    @property
    def has_swing(self) -> bool:
        """Whether the upper reference ranks above the lower."""
        return self.reference_ranks[0] < self.reference_ranks[1]

    def against_direction(self, criterion: Criterion) -> bool:
        """Whether some level is ranked below one that is usually worse."""
        return any(self.table.ranks[a] > self.table.ranks[b] for a, b in pairwise(criterion.levels))


@frozen
class ValueFunction:
    """A value for each level. Between breakpoints it is linear, and beyond the ends it is flat."""

    values: Mapping[Level, Fraction]

    @classmethod
    def of(cls, scale: Scale) -> "ValueFunction":
        """`v(l) = 100 (x[l] - x[lower]) / (x[upper] - x[lower])`, from a finished scale."""
        table, between = scale.table, scale.reference_ranks
        return cls({level: 100 * table.share(rank, between) for level, rank in table.ranks.items()})

    @cached_property
    def breakpoints(self) -> tuple[Fraction, ...]:
        """A continuous criterion's breakpoints, rising; none for a discrete one."""
        return tuple(sorted(level for level in self.values if isinstance(level, Fraction)))

    def __call__(self, level: Level) -> Fraction:
        if isinstance(level, str):
            return self.values[level]
        points = self.breakpoints
        level = min(max(level, points[0]), points[-1])
        index = max(bisect_left(points, level), 1)
        left, right = points[index - 1], points[index]
        rise = self.values[right] - self.values[left]
        return self.values[left] + rise * (level - left) / (right - left)
