"""Which of an inspections file's columns names the fleet's ships, where several might."""

from collections.abc import Sequence
from typing import NamedTuple

import polars as pl

from srp_tui.fleet.formats.table import Table
from srp_tui.fleet.history.inspections import ship_keys


class Join(NamedTuple):
    inspections_column: int
    fleet_column: int


def join_by_values(
    inspections: Table, theirs: Sequence[int], fleet: Table, ours: Sequence[int]
) -> Join | None:
    """The columns that find the most ships. None if none do, or if two lead to different ships."""
    their_keys = _keys(inspections, theirs)
    our_keys = _keys(fleet, ours)
    ships = {
        Join(their, our): _ships_found(their_keys[their], our_keys[our]) for their in theirs for our in ours
    }
    best = min(ships, key=lambda join: ships[join].null_count())
    if ships[best].is_null().all() or any((each != ships[best]).any() for each in ships.values()):
        return None
    return best


def _keys(table: Table, columns: Sequence[int]) -> dict[int, pl.Series]:
    keys = {column: pl.Series("key", [], pl.String) for column in columns}
    for batch in table.batches():
        for column, found in keys.items():
            found.append(ship_keys(batch.trusted().text(column)))
    return keys


def _ships_found(theirs: pl.Series, ours: pl.Series) -> pl.Series:
    """For each inspection, the fleet's row that has its key; null for a key that several rows have."""
    rows = ours.to_frame().with_row_index("row").unique("key", keep="none")
    return theirs.to_frame().join(rows, on="key", how="left", maintain_order="left")["row"]
