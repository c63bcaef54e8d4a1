"""A fleet's typical ship."""

import polars as pl

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Ship
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.levels import level_column


def median_ship(fleet: Fleet) -> Ship:
    """The median level on each criterion that is known for some ship."""
    ships = fleet.distinct_ships
    median: dict[str, Level] = {}
    for each in ships.criteria:
        levels = pl.DataFrame({"level": ships.frame[level_column(each.code)], "size": fleet.sizes})
        known = levels.with_row_index("row").drop_nulls().sort("level")
        upper_half = known.filter(2 * pl.col("size").cum_sum() >= pl.col("size").sum())
        if upper_half.height:
            median[each.code] = ships.ship(upper_half["row"][0])[each.code]
    return median
