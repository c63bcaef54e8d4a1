"""Each row of a fleet as a case, with its outcome in a column."""

from collections import Counter

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.spelling import folded
from srp_tui.features.backtest.cases.cases import OUTCOME, Cases, LeftOut, are_synthetic
from srp_tui.features.backtest.cases.readers import outcome_columns, read_rows
from srp_tui.fleet.columns.headers import find_column
from srp_tui.fleet.columns.matching import HISTORY, Matching
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import FleetReader
from srp_tui.regimes.facts import COUNTED


def outcome_cases(matching: Matching, header: str, progress: Progress) -> Cases:
    column = find_column(matching.table, header)
    blind = _blind_to(column, matching)
    levels, info = read_rows(FleetReader(blind), blind, outcome_columns(blind, column), progress)
    # A row that names no ship is a ship of its own.
    ship = pl.col("key").rank("dense").fill_null(pl.len() + 1 + pl.int_range(pl.len()))
    frame = levels.frame.with_columns(ship=ship).drop_nulls("detained")
    if frame.is_empty():
        raise matching.place(column).error("every cell is empty.", "Write yes or no for each row.")
    left_out = Counter({LeftOut.NO_OUTCOME: levels.frame.height - frame.height})
    left_out[LeftOut.BAD_ROWS] = info.bad_rows.count
    return Cases(
        matching=blind,
        info=info,
        levels=evolve(levels, frame=frame),
        left_out=left_out,
        synthetic=are_synthetic(frame["key"]),
        guessed_records=_guessed_records(blind),
        records_to_today=matching.source.has_history and matching.source.as_of is None,
    )


def _guessed_records(matching: Matching) -> dict[str, str]:
    """In an export of inspections, "Deficiencies" are those for which the ship was detained."""
    guessed = {}
    for criterion in matching.criteria:
        if matching.regime.fact_of(criterion) not in COUNTED:
            continue
        code = matching.own_role(criterion)
        for role, column in matching.origins(criterion):
            if role == HISTORY or role in matching.stated:
                continue
            if folded(matching.header(column)) != folded(code):
                guessed[matching.header(column)] = code
    return guessed


def _blind_to(column: int, matching: Matching) -> Matching:
    """An outcome headed "Detention" would also be read as the ship's record, and so foretell itself."""
    table = matching.table
    if column in {find_column(table, header) for header in matching.stated.values()}:
        raise SrpError(
            f'"{matching.header(column)}" cannot be both the outcome and a fact about the ship.',
            "Name another column with " + OUTCOME.named() + " or with " + option("columns") + ".",
            file=table.name,
        )
    if all(origin.column != column for each in matching.criteria for origin in matching.origins(each)):
        return matching
    headers = list(table.headers)
    headers[column] += " (the outcome)"
    blind = evolve(table, headers=tuple(headers))
    return Matching.on(blind, matching.source, matching.required, matching.regime)
