"""Rows that cannot be scored, gathered so that they can be reported together."""

from collections.abc import Sequence

import polars as pl
from attrs import define, field

from srp_tui.core.wording import counted
from srp_tui.fleet.formats.table import Batch, as_text
from srp_tui.fleet.parsing.cells import BadCellError, Fault, Gap

_VALUES_SHOWN = 8
_LINES_SHOWN = 5


@define
class _Group:
    error: BadCellError
    rows: int = 0
    examples: dict[str, tuple[int, list[int]]] = field(factory=dict)
    """For the first few values: on how many rows each stands, and its first lines."""


def empty_rows(cells: pl.DataFrame) -> pl.Series:
    """True for each row that holds nothing but space."""
    empty = pl.repeat(True, cells.height, eager=True)
    for column in cells:
        if not empty.any():
            break
        empty &= ~_is_filled(as_text(column))
    return empty


def _is_filled(cells: pl.Series) -> pl.Series:
    # Nearly every cell starts with a visible ASCII character, which is nine times as quick to see.
    starts_visibly = (cells >= "!") & (cells <= "~")
    if starts_visibly.all():
        return cells.is_not_null()
    return cells.str.contains(r"[^\s\x1a]").fill_null(False)


class BadRows:
    """A tally by column and cause. With `keep`, also the rows themselves."""

    def __init__(self, headers: Sequence[str], row_word: str, keep: bool = False) -> None:
        self._headers = headers
        self._row_word = row_word
        self._keep = keep
        self._groups: dict[tuple[int, str], _Group] = {}
        self.kept: list[tuple[pl.DataFrame, pl.DataFrame]] = []
        """For each batch, the rejected rows' cells, and their `line` and `reason`."""
        self.count = 0

    def sift(self, batch: Batch, faults: list[Fault]) -> pl.Series | None:
        """Note a batch's faults, and say which rows are good; None for all. Empty rows are just dropped."""
        if batch.overlong is not None and batch.overlong.any():
            error = BadCellError(
                "the row has more cells than the header",
                "Put quotation marks around any cell that holds the separator.",
            )
            faults = [fault.among(~batch.overlong) for fault in faults]
            faults += Fault.alike(batch, batch.cells.width - 1, batch.overlong, error)
        if not faults:
            return None
        bad = pl.select(pl.any_horizontal(fault.rows for fault in faults)).to_series()
        rows = bad.arg_true()
        rows = rows.filter(~empty_rows(batch.cells[rows]))
        if len(rows):
            self._record(batch, faults, rows)
        return ~bad

    @property
    def gaps(self) -> set[Gap | None]:
        """The kinds of gap among the bad cells; None stands for a malformed one."""
        return {group.error.gap for group in self._groups.values()}

    def report(self, remedies: bool = True) -> list[str]:
        """Every cause, with its values and lines."""
        lines = []
        for (column, cause), group in self._groups.items():
            lines.append(f'  Column "{self._headers[column]}": {cause} ({counted(group.rows, "row")})')
            lines += [self._example(group, text) for text in group.examples]
            if rest := group.rows - sum(rows for rows, _ in group.examples.values()):
                lines.append(f"    and {counted(rest, 'row')} with other values")
            if remedies:
                lines.append("    " + group.error.remedy)
        return lines

    def _example(self, group: _Group, text: str) -> str:
        rows, lines = group.examples[text]
        where = self._row_word
        if rows > 1:
            where += "s"
        where += f" {', '.join(map(str, lines))}"
        if rows > len(lines):
            where += f" and {rows - len(lines):,} more"
        value = f'"{text[:60]}"' if text else "empty"
        example = f"    {where}: {value}".replace("\n", " ")
        if group.error.nearest and (meant := group.error.nearest(text.strip())):
            example += f": {meant}?"
        return example

    def _record(self, batch: Batch, faults: list[Fault], rows: pl.Series) -> None:
        self.count += len(rows)
        found = pl.concat(self._described(batch, fault, rows) for fault in faults).unique(maintain_order=True)
        for (column, cause), cells in found.partition_by("column", "cause", as_dict=True).items():
            group = self._groups[column, cause]
            group.rows += cells.height
            values = cells.group_by("text", maintain_order=True).agg(
                pl.len(), pl.col("line").head(_LINES_SHOWN)
            )
            for text, count, lines in values.iter_rows():
                if text in group.examples or len(group.examples) < _VALUES_SHOWN:
                    earlier, first = group.examples.get(text, (0, []))
                    group.examples[text] = earlier + count, (first + lines)[:_LINES_SHOWN]
        if self._keep:
            header = pl.lit(pl.Series(self._headers)).gather(pl.col("column"))
            reasons = found.with_columns(reason=pl.format('{}: "{}": {}', header, "text", "cause"))
            by_line = reasons.group_by("line").agg(pl.col("reason").str.join("; ")).sort("line")
            self.kept.append((batch.cells[rows], by_line))

    def _described(self, batch: Batch, fault: Fault, rows: pl.Series) -> pl.DataFrame:
        rows = rows.filter(fault.rows.gather(rows))
        texts = fault.cells.gather(rows).fill_null("")
        errors = {text: fault.errors[text] for text in texts.unique(maintain_order=True)}
        for error in errors.values():
            self._groups.setdefault((fault.column, error.cause), _Group(error))
        causes = pl.Series([errors[text].cause for text in texts], dtype=pl.String)
        frame = pl.DataFrame({"line": batch.lines.gather(rows), "text": texts, "cause": causes})
        return frame.with_columns(column=pl.lit(fault.column, pl.UInt32))
