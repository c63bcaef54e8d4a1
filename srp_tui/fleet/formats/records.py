"""Parquet files and frames, whose columns have names and types of their own."""

from collections.abc import Iterator
from pathlib import Path

import polars as pl

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.table import BATCH_ROWS, Batch, Table, check_height, check_width, column_names


def open_parquet(name: str, source: Path | bytes) -> Table:
    damaged = SrpError("this Parquet file cannot be read.", "Export it again.", file=name)
    try:
        frame = pl.scan_parquet(source, glob=False, hive_partitioning=False)
        headers = frame.collect_schema().names()
        height = frame.select(pl.len()).collect().item()
    except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
        raise damaged from None
    check_width(name, len(headers))
    check_height(name, height)

    def batches() -> Iterator[Batch]:
        try:
            yield from _batches(frame, height)
        except (pl.exceptions.PolarsError, pl.exceptions.PanicException):
            raise damaged from None

    return Table(name, tuple(headers), batches, "row")


def frame_table(name: str, frame: pl.DataFrame) -> Table:
    """A table that is in memory already."""
    check_width(name, frame.width)
    return Table(name, tuple(frame.columns), lambda: _batches(frame.lazy(), frame.height), "row")


def _batches(frame: pl.LazyFrame, height: int) -> Iterator[Batch]:
    for start in range(0, height, BATCH_ROWS):
        cells = frame.slice(start, BATCH_ROWS).collect()
        cells.columns = column_names(cells.width)
        lines = pl.int_range(start + 1, start + 1 + cells.height, eager=True)
        yield Batch(cells, lines, (start + cells.height) / height)
