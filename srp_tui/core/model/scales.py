"""Scales and their value functions."""

from bisect import bisect_left
from collections.abc import Mapping
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import pairwise
from math import ceil, floor, log10

from attrs import frozen

from srp_tui.core.cards.table import CardTable, Pair
from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_DIGITS
from srp_tui.core.model.criteria import Criterion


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
        return self.references or (self.table.order[0][0], self.table.order[-1][-1])

    @property
    def reference_ranks(self) -> Pair:
        lower, upper = self.swing
        return self.table.ranks[lower], self.table.ranks[upper]

    @property
    def has_swing(self) -> bool:
        """Whether the upper reference ranks above the lower."""
        lower, upper = self.reference_ranks
        return lower < upper

    def against_direction(self, criterion: Criterion) -> bool:
        """Whether some level is ranked below one that is usually worse."""
        ranks = self.table.ranks
        return any(ranks[worse] > ranks[better] for worse, better in pairwise(criterion.levels))


@frozen
class ValueFunction:
    """A value for each level. Between breakpoints it is linear, and beyond the ends it is flat."""

    values: Mapping[Level, Fraction]

    @classmethod
    @lru_cache(maxsize=256)
    def of(cls, scale: Scale) -> "ValueFunction":
        """`v(l) = 100 (x[l] - x[lower]) / (x[upper] - x[lower])`, from a finished scale."""
        table = scale.table
        between = scale.reference_ranks
        return cls({level: 100 * table.share(rank, between) for level, rank in table.ranks.items()})

    @cached_property
    def breakpoints(self) -> tuple[Fraction, ...]:
        """A continuous criterion's breakpoints, rising; none for a discrete one."""
        return tuple(sorted(level for level in self.values if isinstance(level, Fraction)))

    @cached_property
    def magnitude(self) -> float:
        """The largest number met in computing a value, to which a float's error is proportional."""
        lines = (
            abs(self.values[right] - self.values[left]) * max(abs(left), abs(right)) / (right - left)
            for left, right in pairwise(self.breakpoints)
        )
        return float(max(map(abs, self.values.values())) + sum(lines))

    def segment(self, number: Fraction) -> tuple[Fraction, Fraction, Fraction]:
        """The breakpoints on either side of a number, and its share of the way between them."""
        points = self.breakpoints
        number = min(max(number, points[0]), points[-1])
        index = max(bisect_left(points, number), 1)
        left = points[index - 1]
        right = points[index]
        return left, right, (number - left) / (right - left)

    def __call__(self, level: Level) -> Fraction:
        if isinstance(level, str) or level in self.values:
            return self.values[level]
        left, right, along = self.segment(level)
        return self.values[left] + (self.values[right] - self.values[left]) * along

    def descent(self, upper: Level, lower: Level) -> list[Level]:
        """Levels to step through from one reference down to the other; if continuous, at round numbers."""
        if isinstance(upper, str) or isinstance(lower, str):
            between = [level for level, value in self.values.items() if 0 < value < 100]
            return [upper, *sorted(between, key=self, reverse=True), lower]
        low, high = sorted((lower, upper))
        # The power of ten that gives from 10 to 100 steps.
        step = Fraction(10) ** max(floor(log10((high - low) / 10)), -MAX_DIGITS)
        numbers = {step * count for count in range(ceil(low / step), floor(high / step) + 1)}
        numbers |= {low, high}
        numbers |= {point for point in self.breakpoints if low < point < high}
        return [*sorted(numbers, reverse=upper > lower)]
