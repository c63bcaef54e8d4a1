"""What was on a ship's record on the day before each of its inspections, and the levels that follow."""

import numpy as np
import polars as pl

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion
from srp_tui.features.backtest.cases.days import ONE_DAY, Counts, days_of, months_on, ordinals_of
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.gaps import GapFiller, States
from srp_tui.fleet.history.history import visits_in
from srp_tui.fleet.levels import GapPatterns, Gaps, Levels, level_column
from srp_tui.fleet.parsing.cells import BadCellError
from srp_tui.fleet.scoring.official import Official
from srp_tui.fleet.sources import RecordLevels
from srp_tui.regimes.facts import COUNTED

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


class Counted:
    """Completes batch after batch of one fleet's cases."""

    def __init__(self, matching: Matching, particular_gaps: GapPatterns | None) -> None:
        source = matching.source
        self._matching = matching
        self._criteria = [each for each in matching.criteria if matching.regime.fact_of(each) in COUNTED]
        self._levels = {each.code: _record_levels(matching, each) for each in self._criteria}
        self._filler = None
        if source.allows_gaps and self._criteria:
            self._filler = GapFiller(matching, self._criteria)
        self._official = None if matching.missing_for_srp else Official(matching.regime)
        self._particular_gaps = particular_gaps
        self._patterns = GapPatterns(source.allow_unknown, source.assumes)
        self._indexes: dict[tuple[int, int], int] = {}

    def completed(self, particulars: pl.DataFrame, records: pl.DataFrame) -> Levels:
        """The levels on every criterion, and any profile."""
        frame = particulars
        states = []
        for criterion in self._criteria:
            reading = self._levels[criterion.code].read(records)
            if self._filler:
                filled = self._filler.fill(criterion, reading)
                states.append(filled.states)
                reading = filled.reading
            frame = frame.with_columns(reading.levels.alias(level_column(criterion.code)))
        levels = Levels(self._matching.criteria, frame)
        if self._matching.source.allows_gaps:
            frame = frame.with_columns(self._gaps(particulars, states))
            levels = Levels(self._matching.criteria, frame, gaps=self._patterns)
        if self._official:
            levels = self._official.with_srp(levels)
        return levels

    def notices(self) -> list[str]:
        if self._filler is None:
            return []
        return self._filler.notices("inspection")

    def _gaps(self, particulars: pl.DataFrame, states: list[States | None]) -> pl.Series:
        """Each case's place in `_patterns`, which join the gaps of its particulars and of its record."""
        zeros = pl.repeat(0, particulars.height, dtype=pl.UInt32, eager=True)
        of_record = zeros
        if self._filler:
            of_record = self._filler.pattern_indexes(states, particulars.height)
            self._filler.count(of_record)
        pairs = pl.DataFrame({"ship": particulars.get_column("gaps", default=zeros), "record": of_record})
        distinct = pairs.unique(maintain_order=True)
        indexes = pl.Series("gaps", [self._index(*pair) for pair in distinct.iter_rows()], pl.UInt32)
        return pairs.join(distinct.with_columns(indexes), on=pairs.columns, maintain_order="left")["gaps"]

    def _index(self, of_ship: int, of_record: int) -> int:
        if (of_ship, of_record) not in self._indexes:
            ship = self._particular_gaps.found[of_ship] if self._particular_gaps else Gaps()
            record = self._filler.patterns.found[of_record] if self._filler else Gaps()
            self._indexes[of_ship, of_record] = len(self._patterns.found)
            self._patterns.found.append(Gaps(ship.unknown + record.unknown, ship.assumed + record.assumed))
        return self._indexes[of_ship, of_record]


def _record_levels(matching: Matching, criterion: Criterion) -> RecordLevels:
    parameter = matching.regime.parameter_for(criterion)
    assert parameter is not None
    try:
        return RecordLevels(criterion, parameter)
    except BadCellError as error:
        place = "the record of inspections"
        raise SrpError(f"{error.cause}.", error.remedy, file=matching.table.name, place=place) from None
