"""Rows that give no fact at all. Where facts may be missing, a total or a footnote passes for a ship."""

import polars as pl

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.wording import counted
from srp_tui.fleet.checks.bad_rows import empty_rows
from srp_tui.fleet.columns.matching import HISTORY, Matching
from srp_tui.fleet.formats.table import Batch, as_text
from srp_tui.fleet.history.identity import ship_keys


class FactlessRows:
    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._codes = [each.code for each in matching.criteria if self._has_column(each)]
        self._count = 0
        self._first_line: int | None = None

    def add(self, batch: Batch, given: dict[str, pl.Series]) -> None:
        """`given` has the levels that the files give, by code, before any is assumed."""
        if not self._codes:
            return
        factless = pl.select(pl.all_horizontal(given[code].is_null() for code in self._codes)).to_series()
        if not factless.any():
            return
        cells = batch.cells.filter(factless)
        doubtful = ~empty_rows(cells)
        for column in self._matching.columns.get("imo", [])[:1]:
            keys = ship_keys(as_text(cells.to_series(column)))
            doubtful &= ~keys.str.contains("^[0-9]{7}$").fill_null(False)
        lines = batch.lines.filter(factless).filter(doubtful)
        self._count += len(lines)
        self._first_line = self._first_line or next(iter(lines), None)

    def notice(self) -> str | None:
        if not self._count:
            return None
        table = self._matching.table
        rows = f"{counted(self._count, 'row')}, such as {table.row_word} {self._first_line}"
        return Notice(
            f"{table.name}: there is no usable fact and no IMO number on {rows}. "
            "Each counts as a ship, so remove any that is a total or a note.",
            topic=Topic.ASSUMPTION,
            headline=f"Counted as ships, though they give no fact: {rows}.",
        )

    def _has_column(self, criterion: Criterion) -> bool:
        return any(role != HISTORY for role, _ in self._matching.origins(criterion))
