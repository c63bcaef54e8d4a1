"""Parquet and JSON, whose columns have names and types of their own."""

import json
from collections.abc import Iterator
from decimal import Decimal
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


def open_json(name: str, text: str) -> Table:
    """A list of records (bare, under one key, or one a line), or an object of columns."""
    columns = _columns(name, _documents(name, text))
    check_width(name, len(columns))
    frame = pl.DataFrame(list(map(_series, column_names(len(columns)), columns.values())))
    return Table(name, tuple(columns), lambda: _batches(frame.lazy(), frame.height), "record")


def _documents(name: str, text: str) -> list[object]:
    def record(pairs: list[tuple[str, object]]) -> dict[str, object]:
        entries = dict(pairs)
        if len(entries) < len(pairs):
            keys = [key for key, _ in pairs]
            twice = next(key for key in keys if keys.count(key) > 1)
            raise SrpError(f'a record has the key "{twice}" twice.', "Keep one of them.", file=name)
        return entries

    decoder = json.JSONDecoder(parse_float=Decimal, parse_constant=str, object_pairs_hook=record)
    documents = []
    at = 0
    text = text.rstrip("\x1a \t\r\n")
    try:
        while at < len(text):
            while text[at].isspace():
                at += 1
            document, at = decoder.raw_decode(text, at)
            documents.append(document)
    except (ValueError, ArithmeticError, RecursionError) as error:
        raise SrpError(f"not valid JSON: {error}.", "Mend it, or export it again.", file=name) from None
    return documents


def _columns(name: str, documents: list[object]) -> dict[str, list[object]]:
    rows = documents[0] if len(documents) == 1 else documents
    if isinstance(rows, dict):
        lists = [each for each in rows.values() if isinstance(each, list)]
        nested = [each for each in lists if each and isinstance(each[0], dict)]
        if not nested and len(lists) == len(rows) and len(set(map(len, lists))) == 1:
            return rows
        rows = nested[0] if len(nested) == 1 else [rows]
    if not isinstance(rows, list) or not rows or not all(isinstance(row, dict) for row in rows):
        raise SrpError("it holds no list of ships.", 'Write [{"ship": "a1", ...}, ...].', file=name)
    keys = dict.fromkeys(key for row in rows for key in row)
    check_width(name, len(keys))
    return {key: [row.get(key) for row in rows] for key in keys}


def _series(name: str, cells: list[object]) -> pl.Series:
    """A column keeps its type where that loses nothing; otherwise it is text."""
    given = [cell for cell in cells if cell is not None]
    kinds = set(map(type, given))
    if kinds == {bool}:
        return pl.Series(name, cells, pl.Boolean)
    if kinds and kinds <= {int, Decimal} and all(map(_fits_a_float, given)):
        if kinds == {int}:
            return pl.Series(name, cells, pl.Int64)
        return pl.Series(name, [None if cell is None else float(str(cell)) for cell in cells], pl.Float64)
    return pl.Series(name, [None if cell is None else _text(cell) for cell in cells], pl.String)


def _fits_a_float(number: object) -> bool:
    text = str(number)
    return len(text) <= 15 and "E" not in text


def _text(cell: object) -> str:
    if isinstance(cell, str | Decimal):
        text = str(cell)
    else:
        text = json.dumps(cell, default=float, ensure_ascii=False)
    return text.encode(errors="replace").decode()


def _batches(frame: pl.LazyFrame, height: int) -> Iterator[Batch]:
    for start in range(0, height, BATCH_ROWS):
        cells = frame.slice(start, BATCH_ROWS).collect()
        cells.columns = column_names(cells.width)
        lines = pl.int_range(start + 1, start + 1 + cells.height, eager=True)
        yield Batch(cells, lines, (start + cells.height) / height)
