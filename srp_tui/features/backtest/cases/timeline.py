"""What was on a ship's record on the day before each of its inspections."""

import numpy as np
import polars as pl

from srp_tui.features.backtest.cases.days import ONE_DAY, Counts, days_of, months_on, ordinals_of
from srp_tui.fleet.history.history import visits_in

_DAYS_PER_SHIP = 2**23
"""More than the calendar has, so that one number puts visits in order by ship and then by day."""


class Timeline:
    def __init__(self, rows: pl.DataFrame, history_months: int) -> None:
        """`rows` are as `Inspections.recent` has them, with a number for each `key`."""
        visits = visits_in(rows)
        dated = visits.drop_nulls("date")
        order = _order(dated["key"].to_numpy(), dated["date"].to_numpy())
        places = np.argsort(order)
        self.visits = dated[places].drop("undated_line").with_row_index("visit")
        """The dated `visits_in` the rows, by ship and then by day, each with its place as `visit`."""
        self._order = order[places]
        self._months = history_months
        undated = visits.filter(pl.col("date").is_null())
        self.undated = undated.height
        self._undated = undated.group_by("key").agg(
            undated_line=pl.max("line"),
            undated_deficiencies_least=pl.min("deficiencies_least"),
            undated_deficiencies_most=pl.max("deficiencies_most"),
            undated_detained_least=pl.min("detained_least"),
            undated_detained_most=pl.sum("detained_most"),
        )

    def lines_before(self) -> pl.Series:
        """For each visit, the line with its ship's particulars, as `Inspections.latest` the day before."""
        same_ship = pl.col("key") == pl.col("key").shift()
        earlier = pl.when(same_ship).then(pl.col("line").shift())
        visits = self.visits.join(self._undated, on="key", how="left", maintain_order="left")
        return visits.select(pl.coalesce(earlier, "undated_line", "line")).to_series()

    def records_before(self, visits: pl.DataFrame) -> pl.DataFrame:
        """For some of `visits`, in their order, the records that `History` would give the day before."""
        eves = days_of(visits["date"].to_numpy()) - ONE_DAY
        since = ordinals_of(months_on(eves, -self._months))
        starts = np.searchsorted(self._order, _order(visits["key"].to_numpy(), since))
        ends = visits["visit"].to_numpy().astype(np.int64)
        records = visits.select("key").with_columns(
            surely_inspected=pl.Series(starts < ends),
            deficiencies_least=self._over(np.maximum, "deficiencies_least", starts, ends),
            deficiencies_most=self._over(np.maximum, "deficiencies_most", starts, ends),
            detained_least=self._over(np.add, "detained_least", starts, ends),
            detained_most=self._over(np.add, "detained_most", starts, ends),
        )
        if self.undated:
            records = self._with_undated(records)
        return records

    def _over(self, combine: np.ufunc, column: str, starts: Counts, ends: Counts) -> pl.Series:
        """A column's greatest or sum, from each start to just before its end; null if they are the same."""
        # reduceat works between each index and the next, so every other result is wanted.
        indexes = np.column_stack([starts, ends]).ravel()
        found = combine.reduceat(self.visits[column].to_numpy()[: ends.max() + 1], indexes)[::2]
        return pl.Series(np.ascontiguousarray(found)).set(pl.Series(starts == ends), None)

    def _with_undated(self, records: pl.DataFrame) -> pl.DataFrame:
        """An undated row may or may not lie in any window."""
        detained_most = pl.col("detained_most").fill_null(0) + pl.col("undated_detained_most")
        return records.join(self._undated, on="key", how="left", maintain_order="left").with_columns(
            deficiencies_least=pl.coalesce("deficiencies_least", "undated_deficiencies_least"),
            deficiencies_most=pl.max_horizontal("deficiencies_most", "undated_deficiencies_most"),
            detained_least=pl.coalesce("detained_least", "undated_detained_least"),
            detained_most=pl.coalesce(detained_most, "detained_most"),
        )


def widened(records: pl.DataFrame, rows: pl.Series) -> pl.DataFrame:
    """The records, of which some allow for any further inspections that the file lacks."""
    columns = []
    for count in ("deficiencies", "detained"):
        least = pl.col(f"{count}_least")
        most = pl.col(f"{count}_most")
        columns.append(pl.when(rows).then(least.fill_null(0)).otherwise(least).alias(f"{count}_least"))
        columns.append(pl.when(rows).then(pl.Int32.max()).otherwise(most).alias(f"{count}_most"))
    return records.with_columns(columns)


def _order(ships: Counts, ordinals: Counts) -> Counts:
    return ships.astype(np.int64) * _DAYS_PER_SHIP + np.maximum(ordinals, 0)
