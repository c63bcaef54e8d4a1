"""The order of inspection as machine output: the columns of `classify`, then its own."""

from collections.abc import Iterator, Sequence
from pathlib import Path

import polars as pl
from attrs import evolve

from srp_tui.features.priorities.method import PRIORITIES, RankedFleet
from srp_tui.features.priorities.view import ranking_notices, reasons
from srp_tui.fleet.formats.table import BATCH_ROWS
from srp_tui.fleet.output.export import described_output
from srp_tui.fleet.output.results import RESULT_NAMES, Results, beside
from srp_tui.fleet.output.writing import Output
from srp_tui.fleet.progress import Progress


def priority_frames(
    ranking: RankedFleet, capacity: int | None, progress: Progress | None = None
) -> Iterator[pl.DataFrame]:
    fleet = ranking.classified.fleet
    headers = fleet.info.headers
    results = Results(ranking.classified.model, fleet.info)
    slices = ranking.ships.iter_slices(BATCH_ROWS)
    for ranked, ships in zip(slices, fleet.ships_at(ranking.ships["row"]), strict=True):
        verdicts = results.part(ships).frame[:, len(headers) :]
        ours = verdicts.hstack(_own_columns(ranking, ranked, capacity))
        yield beside(ships.cells, headers, ours, RESULT_NAMES)
        if progress:
            progress(ranked["rank"][-1] / len(ranking))


def priority_output(
    ranking: RankedFleet, capacity: int | None, session: Path, progress: Progress | None = None
) -> Output:
    classified = ranking.classified
    frames = priority_frames(ranking, capacity, progress)
    output = described_output(frames, classified.model, [session], classified.fleet.info)

    def about() -> Iterator[Sequence[str | float]]:
        yield ["Priorities"]
        if capacity is not None:
            yield ["Capacity", capacity]
        yield from (["Notice", notice] for notice in ranking_notices(ranking))
        yield []
        yield from output.about()

    return evolve(output, about=about)


def _own_columns(ranking: RankedFleet, ranked: pl.DataFrame, capacity: int | None) -> pl.DataFrame:
    def named(column: str) -> pl.Series:
        return pl.Series(column, list(map(str, PRIORITIES))).gather(ranked[column])

    def among_the_first(column: str) -> pl.Expr:
        if capacity is None:
            return pl.lit(None, pl.Boolean)
        return pl.col(column) <= min(capacity, len(ranking))

    columns = ranked.select(pl.col("rank").cast(pl.Int64), "last_inspection", "due_from", "due_by")
    columns = columns.with_columns(named("priority"))
    if ranking.has_srp:
        columns = columns.with_columns(named("srp_priority"))
    columns = columns.with_columns(chosen=among_the_first("rank"), why=reasons(ranking, ranked))
    if ranking.has_srp:
        columns = columns.with_columns(srp_rank=ranked["srp_rank"].cast(pl.Int64))
        columns = columns.with_columns(srp_chosen=among_the_first("srp_rank"))
    if ranking.classified.fleet.distinct_ships.allows_unknown:
        columns = columns.with_columns(named("priority_best"))
    return columns
