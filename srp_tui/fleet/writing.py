"""Results as CSV, XLSX, Parquet or JSON. Nothing appears until all of it is written."""

import tempfile
from collections.abc import Callable, Iterable, Sequence
from pathlib import Path
from typing import IO

import polars as pl
from attrs import frozen

from srp_tui.fleet.table import as_text
from srp_tui.storage.atomic import replacing
from srp_tui.storage.outputs import output_format

_FORMULA = r"^[=+\-@\t\r]"
_NUMBER = r"^[+-]?(\d+([.,]\d*)?|[.,]\d+)([eE][+-]?\d+)?$"


@frozen
class Output:
    frames: Iterable[pl.DataFrame]
    passed: int = 0
    """How many leading columns come from the user's file."""
    identifiers: Sequence[int] = ()
    """Columns that stay text in a workbook, even if they are all digits."""
    about: Callable[[], Iterable[Sequence[str | float]]] = tuple
    """Rows for a workbook's sheet on the model and the inputs."""
    holds_no_formula: Callable[[int], bool] = lambda column: False


def write_file(path: Path, output: Output) -> None:
    ending = output_format(path)
    with replacing(path) as scratch:
        if ending == "xlsx":
            from srp_tui.fleet.xlsx import write_workbook

            write_workbook(scratch, str(path), output.frames, output.passed, output.identifiers, output.about)
        elif ending == "parquet":
            _write_parquet(scratch, output.frames)
        else:
            with scratch.open("wb") as file:
                write_stream(file, ending, output)


def write_stream(file: IO[bytes], ending: str, output: Output) -> None:
    """CSV or JSON."""
    if ending == "csv":
        for index, frame in enumerate(output.frames):
            _defused(frame, output).write_csv(file, include_header=index == 0, float_precision=6)
        return
    file.write(b"[")
    for index, frame in enumerate(frame for frame in output.frames if frame.height):
        readable = pl.DataFrame(
            [as_text(column) if column.dtype == pl.Binary else column for column in frame]
        )
        lines = readable.write_ndjson().rstrip("\n").replace("\n", ",\n")
        file.write((",\n" if index else "\n").encode() + lines.encode())
    file.write(b"\n]\n")


def _write_parquet(path: Path, frames: Iterable[pl.DataFrame]) -> None:
    with tempfile.TemporaryDirectory() as folder:
        parts = []
        for index, frame in enumerate(frames):
            parts.append(Path(folder, f"{index}.arrow"))
            frame.write_ipc(parts[-1], compression="lz4")
        with path.open("wb") as file:
            pl.scan_ipc(parts, glob=False).sink_parquet(file)


def _defused(frame: pl.DataFrame, output: Output) -> pl.DataFrame:
    """A spreadsheet would run a cell that starts like a formula. An apostrophe before it keeps it text."""
    columns = []
    for index, (column, name) in enumerate(zip(frame, _as_text_cells(pl.Series(frame.columns)), strict=True)):
        passed = index < output.passed
        column = as_text(column) if passed else column
        if column.dtype == pl.String and not (passed and output.holds_no_formula(index)):
            column = _as_text_cells(column)
        columns.append(column.alias(name))
    return pl.DataFrame(columns)


def _as_text_cells(cells: pl.Series) -> pl.Series:
    # Every formula starts below "A", and no digit starts one. Two quick looks spare most columns the search.
    least = str(cells.min())
    if least >= "A" or (least >= "0" and str(cells.max()) < "="):
        return cells
    risky = (cells.str.contains(_FORMULA) & ~cells.str.contains(_NUMBER)).fill_null(False)
    return ("'" + cells).zip_with(risky, cells) if risky.any() else cells
