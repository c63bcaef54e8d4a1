"""Which ships of a fleet have another category under another model."""

from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.model.categories import Category
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.bounds import Bounds
from srp_tui.fleet.scoring.score import CATEGORIES, score, with_bounds


class Counts(NamedTuple):
    before: int
    after: int


@frozen(eq=False)
class Moves:
    moved: pl.DataFrame
    """The `row` of each ship whose category or range of them changed, the riskiest first.

    `best` and `worst` are the ends of its range, and `best_before` and `worst_before` those that it had.
    """
    high: Counts
    """Of the ships that are surely high risk."""
    low: Counts
    uncertain: Counts

    @classmethod
    def between(cls, before: Classified, after: Classified) -> "Moves":
        """The two fleets have the same rows, though they may have been read for other criteria."""
        then = _ranges(before)
        now = _ranges(after)
        both = now.hstack(then.select(best_before="best", worst_before="worst")).with_row_index("row")
        moved = both.filter((now["best"] != then["best"]) | (now["worst"] != then["worst"]))
        return cls(
            moved=moved.sort("worst", "value", descending=[True, False], maintain_order=True),
            high=Counts(_surely(then, Category.C3), _surely(now, Category.C3)),
            low=Counts(_surely(then, Category.C1), _surely(now, Category.C1)),
            uncertain=Counts(_uncertain(then), _uncertain(now)),
        )


def _ranges(classified: Classified) -> pl.DataFrame:
    """For each row. The fleet's scorer is passed by, so that it keeps what the next key needs."""
    ships = classified.fleet.distinct_ships
    if ships.allows_unknown:
        scores = Bounds(classified.model, ships).score(ships)
    else:
        scores = with_bounds(score(classified.model, ships))
    ends = scores.select(best="category_best", worst="category_worst", value="value_low")
    return ends[classified.fleet.distinct_index]


def _surely(ranges: pl.DataFrame, category: Category) -> int:
    place = CATEGORIES.index(category)
    return int(((ranges["best"] == place) & (ranges["worst"] == place)).sum())


def _uncertain(ranges: pl.DataFrame) -> int:
    return int((ranges["best"] != ranges["worst"]).sum())
