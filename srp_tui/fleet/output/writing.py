"""Results as CSV, XLSX, Parquet or JSON. Nothing appears until all of it is written."""

import io
import re
import tempfile
from collections.abc import Callable, Iterable, Iterator, Sequence
from contextlib import contextmanager
from pathlib import Path
from typing import IO, TYPE_CHECKING, cast

import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.fleet.formats.table import as_text, fits_json, fits_parquet
from srp_tui.storage.atomic import reason, replacing
from srp_tui.storage.outputs import output_format

if TYPE_CHECKING:
    from _typeshed import ReadableBuffer

_DECIMALS = 6
_HALF_THE_LAST_DECIMAL = 5e-7
_FORMULA = r"^[=+\-@\t\r]"
_NUMBER = r"^[+-]?([0-9]+([.,][0-9]*)?|[.,][0-9]+)([eE][+-]?[0-9]+)?$"


@frozen(eq=False)
class OutputRows:
    """Some rows of an output and, if it is at hand, the CSV text of the columns that come from the user."""

    frame: pl.DataFrame
    plain_csv: bytes | None = None


@frozen
class Output:
    parts: Iterable[pl.DataFrame | OutputRows]
    passed: int = 0
    """How many leading columns come from the user's file."""
    identifiers: Sequence[int] = ()
    """Columns that stay text in a workbook, even if they are all digits."""
    about: Callable[[], Iterable[Sequence[str | float]]] = tuple
    """Rows for a workbook's sheet on the model and the inputs."""
    holds_no_formula: Callable[[int], bool] = lambda column: False

    @property
    def frames(self) -> Iterator[pl.DataFrame]:
        """The parts for any format but CSV, with our own words as plain text."""
        for part in self.parts:
            columns = _as_part(part).frame.get_columns()
            ours = _text_unless(lambda column: column.dtype != pl.Enum, columns[self.passed :])
            yield pl.DataFrame([*columns[: self.passed], *ours])


def write_file(path: Path, output: Output, progress: Callable[[float], None] = lambda share: None) -> None:
    """`progress` follows a workbook, which is written only once all its rows are there."""
    ending = output_format(path)
    with replacing(path) as scratch, scratch.open("wb") as file:
        if ending == "xlsx":
            from srp_tui.fleet.output.xlsx import one_sheet, write_workbook

            frame = one_sheet(str(path), output.frames)
            write_workbook(file, frame, output.passed, output.identifiers, output.about(), progress)
        elif ending == "parquet":
            _write_parquet(file, path, output.frames)
        else:
            write_stream(file, ending, output)


def write_stream(file: IO[bytes], ending: str, output: Output) -> None:
    """CSV or JSON."""
    if ending != "csv":
        _write_json(file, output.frames)
        return
    for index, part in enumerate(map(_as_part, output.parts)):
        if index == 0:
            names = _defused(pl.Series(part.frame.columns))
            pl.DataFrame([[name] for name in names]).write_csv(file, include_header=False)
        _write_csv_rows(file, part, output)


def _as_part(part: pl.DataFrame | OutputRows) -> OutputRows:
    if isinstance(part, OutputRows):
        return part
    return OutputRows(part)


def _text_unless(fits: Callable[[pl.Series], bool], columns: Iterable[pl.Series]) -> list[pl.Series]:
    return [column if fits(column) else as_text(column) for column in columns]


class _Sink(io.RawIOBase):
    """A file that keeps the system's error, which Polars' Parquet writer turns into one of its own."""

    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.failure: OSError | None = None

    def write(self, content: "ReadableBuffer") -> int:
        try:
            return self._file.write(content)
        except OSError as error:
            self.failure = error
            raise


@contextmanager
def _watched(file: IO[bytes]) -> Iterator[IO[bytes]]:
    """The file, for Polars to write to. A failure to write comes out as the system's own error."""
    sink = _Sink(file)
    try:
        yield cast(IO[bytes], sink)
    finally:
        if sink.failure:
            raise sink.failure


@contextmanager
def _blaming_the_temporary_folder(target: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise SrpError(
            f"cannot write: {reason(error)}.",
            "Make room there, or name another folder in the variable TMPDIR.",
            file=target,
            place=f"the temporary folder {tempfile.tempdir or ''}".rstrip(),
        ) from error


def _write_parquet(file: IO[bytes], target: Path, frames: Iterable[pl.DataFrame]) -> None:
    """The frames wait on disk, so that memory stays flat."""
    with _blaming_the_temporary_folder(target):
        temporary = tempfile.TemporaryDirectory()
    with temporary as folder:
        parts = []
        for index, frame in enumerate(frames):
            parts.append(Path(folder, f"{index}.arrow"))
            with _blaming_the_temporary_folder(target), parts[-1].open("wb") as part, _watched(part) as sink:
                pl.DataFrame(_text_unless(fits_parquet, frame)).write_ipc(sink, compression="lz4")
        with _watched(file) as sink:
            pl.scan_ipc(parts, glob=False).sink_parquet(sink)


def _write_json(file: IO[bytes], frames: Iterable[pl.DataFrame]) -> None:
    file.write(b"[")
    before = b"\n"
    for frame in frames:
        if frame.height:
            lines = pl.DataFrame(_text_unless(fits_json, frame)).write_ndjson()
            file.write(before + lines.rstrip("\n").replace("\n", ",\n").encode())
            before = b",\n"
    file.write(b"\n]\n")


def _write_csv_rows(file: IO[bytes], part: OutputRows, output: Output) -> None:
    columns = part.frame.get_columns()
    ours = columns[output.passed :]
    lines = part.plain_csv
    theirs = []
    for index, cells in enumerate(map(as_text, columns[: output.passed])):
        safe = cells
        if not output.holds_no_formula(index):
            safe = _defused(cells)
        if safe is not cells:
            lines = None
        theirs.append(safe)
    has_free_text = any(column.dtype in (pl.String, pl.Categorical) for column in ours)
    if lines and not has_free_text and b"\0" not in lines:
        # Copying the user's lines takes a third of the time of writing their cells again.
        copied = pl.read_csv(lines, has_header=False, separator="\0", quote_char=None, infer_schema=False)
        ours = [_for_csv(column, quoted=True) for column in ours]
        frame = pl.DataFrame([copied.to_series().alias(columns[0].name), *ours])
        frame.write_csv(file, include_header=False, float_precision=_DECIMALS, quote_style="never")
    else:
        frame = pl.DataFrame([*theirs, *(_for_csv(column, quoted=False) for column in ours)])
        frame.write_csv(file, include_header=False, float_precision=_DECIMALS)


def _for_csv(column: pl.Series, quoted: bool) -> pl.Series:
    """One of our columns. `quoted` puts in the quotation marks that an enum's words need."""
    if column.dtype.is_float():
        return _without_negative_zeros(column)
    if column.dtype in (pl.String, pl.Categorical):
        return _defused(as_text(column))
    if not isinstance(column.dtype, pl.Enum):
        return column
    words = column.dtype.categories
    safe = _defused(words).to_list()
    if quoted:
        safe = list(map(_quoted, safe))
    if safe == words.to_list():
        return column
    return pl.Series(column.name, safe, pl.String).gather(column.to_physical())


def _quoted(word: str) -> str:
    if word and not re.search('[,"\r\n]', word):
        return word
    return '"' + word.replace('"', '""') + '"'


def _without_negative_zeros(numbers: pl.Series) -> pl.Series:
    shown_as_zero = numbers.is_between(-_HALF_THE_LAST_DECIMAL, 0)
    if not shown_as_zero.any():
        return numbers
    return numbers.abs().zip_with(shown_as_zero.fill_null(False), numbers)


def _defused(cells: pl.Series) -> pl.Series:
    """A spreadsheet would run a cell that starts like a formula. An apostrophe before it keeps it text."""
    # Every formula starts below "A", and no digit starts one. Two quick looks spare most columns the search.
    least = str(cells.min())
    if least >= "A" or (least >= "0" and str(cells.max()) < "="):
        return cells
    risky = (cells.str.contains(_FORMULA) & ~cells.str.contains(_NUMBER)).fill_null(False)
    if not risky.any():
        return cells
    return ("'" + cells).zip_with(risky, cells).alias(cells.name)
