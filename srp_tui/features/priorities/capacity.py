"""Which high-risk lines a year's capacity for inspections allows. It is information: it sets no line."""

from bisect import bisect_left
from fractions import Fraction
from itertools import accumulate
from math import ceil, floor
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.limits import MAX_DIGITS
from srp_tui.core.spans import typed_ends
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import between_c2_and_c3, inspections_a_year
from srp_tui.fleet.scoring.score import tolerance


class Load(NamedTuple):
    """What a line asks of the inspectors."""

    high_risk: int
    fewest: Fraction
    """Inspections a year, if each ship is inspected as its window closes."""
    most: Fraction
    """And if each is inspected as its window opens."""


@frozen
class Lines:
    """From `low` to `high`, both included, and both as a person would type them; None is no end."""

    low: Fraction | None
    high: Fraction | None


class LineLoads:
    """The load at every high-risk line below any low-risk one. The model's own line plays no part."""

    def __init__(self, classified: Classified) -> None:
        """No fact of these ships may be unknown."""
        self._classified = classified
        self._regime = classified.fleet.info.regime
        ships = pl.DataFrame({"value": classified.scores["value"], "ships": classified.fleet.sizes})
        self._rising = (
            ships.with_row_index("distinct_index").filter(between_c2_and_c3(classified)).sort("value")
        )
        self._up_to = self._rising["ships"].cum_sum()
        self._decided = int(self._rising["ships"].sum())
        low_risk, standard, high_risk = classified.tally.categories
        self._low_risk = low_risk
        self._by_rule = standard + high_risk - self._decided

    def at(self, line: Fraction) -> Load:
        model = evolve(self._classified.model, lambda_23=line)
        _, _, high_risk = Classified(self._classified.fleet, model).tally.categories
        return self._with(high_risk - self._by_rule)

    @property
    def lightest(self) -> Load:
        """At the line that needs the fewest inspections."""
        ceiling = self._classified.model.lambda_12
        highest = self._with(self._decided)
        if ceiling is not None:
            highest = self.at(ceiling - Fraction(1, 10**MAX_DIGITS))
        return min(self._with(0), highest, key=lambda load: load.fewest)

    def fitting(self, capacity: int, early: bool = False) -> Lines | None:
        """The lines at which the fewest inspections fit or, if `early`, the most. None if no line does."""
        base = self._need(0, early)
        each = self._need(1, early) - base
        spare = capacity - base
        if spare < 0 and each >= 0:
            return None
        low = None
        above = None
        if each > 0:
            above = self._value_of(floor(spare / each) + 1)
        elif spare < 0:
            # Another regime may inspect high-risk ships less often than standard ones.
            low = self._value_of(ceil(spare / each))
            if low is None:
                return None
        limits = [limit for limit in (above, self._classified.model.lambda_12) if limit is not None]
        first, last = typed_ends(low, min(limits, default=None))
        if first is not None and last is not None and first > last:
            return None
        return Lines(first, last)

    def _with(self, below_the_line: int) -> Load:
        high_risk = self._by_rule + below_the_line
        counts = (self._low_risk, self._decided - below_the_line, high_risk)
        return Load(high_risk, *inspections_a_year(counts, self._regime))

    def _need(self, below_the_line: int, early: bool) -> Fraction:
        load = self._with(below_the_line)
        return load.most if early else load.fewest

    def _value_of(self, number: int) -> Fraction | None:
        """The value of the ship that is so far from the bottom, from 1, of those that the line decides."""
        if number > self._decided:
            return None
        model = self._classified.model
        value = pl.col("value")
        roughly = self._rising["value"][self._up_to.search_sorted(number)]
        margin = 2 * tolerance(model)
        # Floats cannot put the nearest values in order, so the model works those out.
        near = self._rising.filter(value.is_between(roughly - margin, roughly + margin))
        exact = map(model.value, self._classified.fleet.distinct_ships.ships(near["distinct_index"]))
        rising = sorted(zip(exact, near["ships"], strict=True))
        beneath = int(self._rising.filter(value < roughly - margin)["ships"].sum())
        up_to = list(accumulate(ships for _, ships in rising))
        found, _ = rising[bisect_left(up_to, number - beneath)]
        return found
