"""A table with a row for each inspection, read as far as it bears on a window of time."""

from collections.abc import Callable, Collection
from datetime import date

import polars as pl
from attrs import frozen

from srp_tui.core.errors import Place, SrpError
from srp_tui.core.fleet_source import ALLOW_UNKNOWN
from srp_tui.core.spelling import folded
from srp_tui.core.wording import counted
from srp_tui.fleet.checks.bad_rows import BadRows, empty_rows
from srp_tui.fleet.formats.table import Batch, Table
from srp_tui.fleet.history.identity import Identity
from srp_tui.fleet.parsing.cells import Fault, Gap, Lookup, Spellings, bad_cell, missing_value
from srp_tui.fleet.parsing.dates import DateReader
from srp_tui.fleet.parsing.level_words import DETAINED
from srp_tui.fleet.parsing.quantities import read_tally
from srp_tui.regimes.facts import YES

_SHORTEST_DETENTION_LIST = 10
_MOST_DETAINED = 0.75
"""No whole history has a greater share of detentions."""
_SCHEMA = {
    "key": pl.String,
    "line": pl.Int64,
    "date": pl.Int64,
    "deficiencies": pl.Int64,
    "detained": pl.Int64,
}


@frozen
class InspectionTable:
    table: Table
    identity: Identity
    columns: dict[str, int]
    """Those of `date`, `deficiencies` and `detained` that it has."""
    date_order: str | None
    may_be_empty: Collection[str]
    """The roles, and `key`, in which an empty cell leaves a fact unknown and is no error."""
    dates_are_detentions: bool = False
    """Whether it has no column `detained`, since each row's date is that of a detention."""


@frozen
class Window:
    since: date
    until: date

    def may_hold(self, ordinals: pl.Series) -> pl.Series:
        """True for each day in the window, and for each that is unknown."""
        return ordinals.is_between(self.since.toordinal(), self.until.toordinal()).fill_null(True)


@frozen(eq=False)
class Inspections:
    recent: pl.DataFrame
    """The rows that are or may be in the window: `key`, `date`, `deficiencies`, `detained`; null if empty."""
    latest: pl.DataFrame
    """For each `key`, the `line` of its last row up to the window's end; failing any, of its first."""
    span: tuple[date, date] | None
    """The first and the last date of all."""
    nameless: int
    """How many recent rows name no ship."""
    detentions_only: bool
    """Whether it lists detentions, and so none of the inspections that ended well."""
    mostly_detentions: bool
    """Whether it has so many that it must lack most of those."""


def read_inspections(
    source: InspectionTable, window: Window, fleet_keys: Callable[[], pl.Series] | None = None
) -> Inspections:
    """With `fleet_keys`, a bad row counts only if it could be about one of those ships."""
    reader = _Reader(source, window, every_ship_counts=fleet_keys is None)
    inspections, bad = reader.read(None)
    if bad.count and fleet_keys:
        inspections, bad = reader.read(fleet_keys())
    if bad.count:
        # Skipping an inspection could make a ship look better than it is.
        remedy = "Mend them."
        if Gap.EMPTY in bad.gaps and "date" not in source.may_be_empty:
            remedy = "Mend them, or add " + ALLOW_UNKNOWN + " to take an empty cell as unknown."
        cause = f"{counted(bad.count, 'row')} cannot be used, and none may be skipped."
        raise SrpError(cause, remedy, file=source.table.name, details=bad.report())
    if inspections.latest.is_empty():
        raise SrpError(
            "there are no inspections beneath the header.", "Add a row for each.", file=source.table.name
        )
    return inspections


def read_detained(text: str) -> int:
    word = DETAINED.get(folded(text))
    if word is None:
        raise bad_cell(text, "neither yes nor no", "Write yes or no.")
    return word == YES


class _Reader:
    def __init__(self, source: InspectionTable, window: Window, every_ship_counts: bool) -> None:
        self._source = source
        self._window = window
        self._every_ship_counts = every_ship_counts
        table = source.table
        column = source.columns["date"]
        place = Place(table.name, f'column "{table.headers[column]}"')
        dates = DateReader(place, source.date_order, lambda: table.distinct(column))
        readers: dict[str, Callable[[str], int]] = {
            "date": lambda text: dates(text).toordinal(),
            "deficiencies": read_tally,
            "detained": read_detained,
        }
        self._lookups = {role: Lookup(Spellings(at), readers[role]) for role, at in source.columns.items()}

    def read(self, fleet_keys: pl.Series | None) -> tuple[Inspections, BadRows]:
        bad = BadRows(self._source.table.headers, self._source.table.row_word)
        recent = [pl.DataFrame(schema=_SCHEMA)]
        latest = [pl.DataFrame(schema=_SCHEMA)]
        ends: list[int] = []
        count = 0
        detained = 0
        for batch in self._source.table.batches():
            rows, faults = self._rows(batch.trusted())
            if fleet_keys is not None:
                in_fleet = rows["key"].is_in(fleet_keys.implode()).fill_null(True)
                faults = [fault.among(in_fleet) for fault in faults]
            bad.sift(batch, faults)
            rows = rows.filter(~empty_rows(batch.cells))
            count += rows.height
            detained += int(rows["detained"].sum())
            recent.append(rows.filter(self._window.may_hold(rows["date"])))
            latest.append(self._latest(rows))
            ends += filter(None, rows.select(first=pl.min("date"), last=pl.max("date")).row(0))
        rows = pl.concat(recent)
        span = None
        if ends:
            span = (date.fromordinal(min(ends)), date.fromordinal(max(ends)))
        all_detained = count >= _SHORTEST_DETENTION_LIST and detained == count
        found = Inspections(
            recent=rows.drop_nulls("key"),
            latest=self._latest(pl.concat(latest)),
            span=span,
            nameless=rows["key"].null_count(),
            detentions_only=all_detained or self._source.dates_are_detentions,
            mostly_detentions=count >= _SHORTEST_DETENTION_LIST and detained > _MOST_DETAINED * count,
        )
        return found, bad

    def _rows(self, batch: Batch) -> tuple[pl.DataFrame, list[Fault]]:
        identity = self._source.identity
        keys = identity.keys(batch)
        values = {"key": keys, "line": batch.lines}
        found = {"key": Fault.alike(batch, identity.column, keys.is_null(), missing_value())}
        for role in ("date", "deficiencies", "detained"):
            if role in self._lookups:
                values[role], found[role] = self._lookups[role].read(batch, int, pl.Int64)
            elif role == "detained" and self._source.dates_are_detentions:
                values[role] = pl.repeat(1, len(keys), eager=True)
            else:
                values[role] = pl.repeat(None, len(keys), eager=True)
        in_window = self._window.may_hold(values["date"])
        faults = []
        for role, role_faults in found.items():
            for fault in role_faults:
                if role in self._source.may_be_empty:
                    fault = fault.among(fault.rows_with([None]))
                if not (role == "key" and self._every_ship_counts):
                    fault = fault.among(in_window)
                faults.append(fault)
        return pl.DataFrame(values).cast(pl.Schema(_SCHEMA)), faults

    def _latest(self, rows: pl.DataFrame) -> pl.DataFrame:
        # Days after the window count downwards from 0, so the earliest of them is the best of the worst.
        end = self._window.until.toordinal()
        day = pl.col("date")
        merit = pl.when(day > end).then(end - day).otherwise(day).fill_null(0)
        best = rows.drop_nulls("key").filter(merit == merit.max().over("key"))
        return best.unique("key", keep="last", maintain_order=True)
