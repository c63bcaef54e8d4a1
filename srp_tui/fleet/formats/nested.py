"""What JSON and XML share: from nested objects and lists to the one table that is meant."""

import gc
import json
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from decimal import Decimal
from itertools import chain, repeat
from types import NoneType
from typing import Any

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.fleet_source import option
from srp_tui.core.messages import in_quotes
from srp_tui.core.notices import Notice
from srp_tui.core.spelling import folded
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.formats.record_lists import OWN_TEXT, RecordList, find_lists, joined_path, too_deep
from srp_tui.fleet.formats.records import frame_table
from srp_tui.fleet.formats.table import Recogniser, Table, Wanted, check_width, column_names, known_headers
from srp_tui.fleet.limits import MAX_DEPTH

_LISTS_NAMED = 6
_LONGEST_EXACT = 15
"""A float keeps a number of so many characters."""


@frozen(eq=False)
class _Column:
    header: str
    cells: Sequence[Any]
    kinds: set[type]
    """The types of its filled cells."""


@frozen(eq=False)
class _Candidate:
    name: str
    columns: list[_Column]
    outer: "_Candidate | None" = None
    """The list whose records hold these."""
    owners: Sequence[int] = ()
    """For each record, the one of `outer` that holds it."""

    def known(self, recognise: Recogniser) -> int:
        return known_headers([each.header for each in self.columns], recognise)

    def all_columns(self) -> list[_Column]:
        """Its own, then those of the records around it."""
        if self.outer is None:
            return self.columns
        group = self.outer.name.rpartition(".")[2]
        inherited = [
            evolve(each, header=f"{group}.{each.header}", cells=[each.cells[at] for at in self.owners])
            for each in self.outer.all_columns()
            if list not in each.kinds
        ]
        return self.columns + inherited


@contextmanager
def without_collecting() -> Iterator[None]:
    """A document has no cycles, and looking for them among its objects takes as long as reading it."""
    was_enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if was_enabled:
            gc.enable()


def nested_table(file: str, document: object, recognise: Recogniser, wanted: Wanted) -> Table:
    candidates: list[_Candidate] = []
    for found in find_lists(file, document, recognise):
        candidates += _with_inner(file, _Candidate(found.name, _columns_of(file, found)))
    if wanted.name is None:
        chosen = _only_one(file, _likely(candidates, recognise), wanted)
    else:
        chosen = _only_one(file, _named(file, candidates, wanted.name), wanted)
    columns = chosen.all_columns()
    check_width(file, len(columns))
    frame = pl.DataFrame(list(map(_series, column_names(len(columns)), columns)))
    table = evolve(frame_table(file, frame), headers=tuple(_text(each.header) for each in columns))
    table = evolve(table, row_word="record", notices=_left_out(file, chosen))
    if len(candidates) == 1 or wanted.name is not None:
        return table
    finding = f'{file}: the list "{chosen.name}" is read.'
    return evolve(table, sheet_notice=Notice(finding, option(wanted.option) + " names another."))


def _likely(candidates: list[_Candidate], recognise: Recogniser) -> list[_Candidate]:
    """Those with a known header. A list inside each record must have more of them than the records do."""
    outermost = [each for each in candidates if each.outer is None]
    likely = []
    for each in candidates:
        to_beat = each.outer.known(recognise) if each.outer else 0
        if each.known(recognise) > to_beat:
            likely.append(each)
    return likely or outermost


def _named(file: str, candidates: list[_Candidate], name: str) -> list[_Candidate]:
    """By its whole path, or else by the end of it."""
    whole = [each for each in candidates if folded(each.name) == folded(name)]
    ending = [each for each in candidates if folded(each.name).endswith(f".{folded(name)}")]
    if candidates and not (whole or ending):
        names = [each.name for each in candidates[:_LISTS_NAMED]]
        raise SrpError(f'there is no list "{name}".', suggestion(name, names), file=file)
    return whole or ending


def _only_one(file: str, likely: list[_Candidate], wanted: Wanted) -> _Candidate:
    if not likely:
        raise SrpError("it holds no table or list of records.", "Give a record for each ship.", file=file)
    if len(likely) == 1:
        return likely[0]
    names = [f'"{each.name}"' for each in likely[:_LISTS_NAMED]]
    if len(likely) > _LISTS_NAMED:
        names.append(f"{len(likely) - _LISTS_NAMED:,} more")
    fullest = max(likely, key=lambda each: len(each.columns))
    example = option(wanted.option, fullest.name, in_quotes)
    raise SrpError(
        f"the lists {listed(names)} could each be the one meant.",
        "Join them or, if one holds all that is to be read, name it, as in " + example + ".",
        file=file,
    )


def _left_out(file: str, chosen: _Candidate) -> tuple[str, ...]:
    if chosen.outer is None:
        return ()
    without = len(chosen.outer.columns[0].cells) - len(set(chosen.owners))
    if not without:
        return ()
    records = counted(without, "record")
    return (f'{file}: there is no row for {records} of "{chosen.outer.name}" without "{chosen.name}".',)


def _columns_of(file: str, found: RecordList) -> list[_Column]:
    columns: list[_Column] = []
    for header, cells in found.columns:
        columns += _flattened(file, header, cells, found.depth + 1)
        check_width(file, len(columns))
    return columns


def _flattened(file: str, header: str, cells: Sequence[Any], depth: int) -> Iterator[_Column]:
    """A column of objects gives a column for each of their keys. Lists stay as they are."""
    kinds = set(map(type, cells))
    if list in kinds:
        _check_depth(file, cells, depth)
    if dict not in kinds or list in kinds:
        yield _Column(header, cells, kinds - {NoneType})
        return
    if depth > MAX_DEPTH:
        raise too_deep(file)
    if kinds != {dict}:
        cells = list(map(_as_object, cells))
    keys = dict.fromkeys(chain.from_iterable(cells))
    check_width(file, len(keys))
    for key in keys:
        inner = list(map(dict.get, cells, repeat(key)))
        yield from _flattened(file, joined_path(header, key), inner, depth + 1)


def _as_object(cell: object) -> object:
    if isinstance(cell, dict):
        return cell
    return {} if cell is None else {OWN_TEXT: cell}


def _check_depth(file: str, values: Sequence[Any], depth: int) -> None:
    for _ in range(depth, MAX_DEPTH + 2):
        lists = [each for each in values if isinstance(each, list)]
        objects = [each.values() for each in values if isinstance(each, dict)]
        if not (lists or objects):
            return
        values = list(chain.from_iterable([*lists, *objects]))
    raise too_deep(file)


def _with_inner(file: str, outer: _Candidate) -> Iterator[_Candidate]:
    """A list, and those inside its records, such as each ship's inspections."""
    if outer.columns:
        yield outer
    for column in outer.columns:
        if list not in column.kinds:
            continue
        records = []
        owners = []
        for owner, cell in enumerate(column.cells):
            for record in cell if isinstance(cell, list) else [cell]:
                if isinstance(record, dict):
                    records.append(record)
                    owners.append(owner)
        if records:
            columns = _columns_of(file, RecordList("", [("", records)], 0))
            name = joined_path(outer.name, column.header)
            yield from _with_inner(file, _Candidate(name, columns, outer, owners))


def _series(name: str, column: _Column) -> pl.Series:
    """A column keeps its type where that loses nothing; otherwise it is text."""
    cells = column.cells
    if column.kinds == {bool}:
        return pl.Series(name, cells, pl.Boolean)
    if column.kinds == {int} and all(map(_fits_a_float, set(cells))):
        return pl.Series(name, cells, pl.Int64)
    if Decimal in column.kinds and column.kinds <= {int, Decimal} and all(map(_fits_a_float, cells)):
        return pl.Series(name, [None if cell is None else float(cell) for cell in cells], pl.Float64)
    if column.kinds == {str} and _is_valid("".join(filter(None, cells))):
        return pl.Series(name, cells, pl.String)
    return pl.Series(name, [None if cell is None else _text(cell) for cell in cells], pl.String)


def _fits_a_float(number: object) -> bool:
    text = str(number)
    return len(text) <= _LONGEST_EXACT and "E" not in text


def _is_valid(text: str) -> bool:
    """JSON can spell half of a surrogate pair, which is no character."""
    return text.isascii() or _text(text) == text


def _text(cell: object) -> str:
    if isinstance(cell, str | Decimal):
        text = str(cell)
    else:
        text = json.dumps(cell, default=float, ensure_ascii=False)
    return text.encode(errors="replace").decode()
