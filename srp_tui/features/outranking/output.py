"""The results of `classify`, followed by the outranking's columns."""

from collections.abc import Iterator, Sequence

import polars as pl
from attrs import evolve

from srp_tui.core.levels import level_text
from srp_tui.core.model.model import Model
from srp_tui.features.outranking.method import Outranking
from srp_tui.features.outranking.scoring import (
    BEST,
    OPTIMISTIC,
    VERDICT,
    WORST,
    Outranker,
    veto_column,
    vetoing,
)
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.output.results import Results, category_names
from srp_tui.fleet.output.writing import Output
from srp_tui.fleet.reader import FleetReader


def outranking_results(model: Model, outranking: Outranking, reader: FleetReader) -> Results:
    outranker = Outranker(outranking)
    vetoes = list(map(veto_column, outranking.boundaries))

    def worded(column: pl.Series) -> pl.Series:
        if column.name in (VERDICT, OPTIMISTIC, BEST, WORST):
            return category_names(column)
        if column.name in vetoes:
            return _veto_codes(outranking, column)
        return column

    def columns(levels: Levels) -> list[pl.Series]:
        return list(map(worded, outranker.score(levels)))

    return Results(model, reader, further=columns)


def _veto_codes(outranking: Outranking, bits: pl.Series) -> pl.Series:
    patterns = bits.unique().sort()
    texts = pl.Series(
        bits.name, [", ".join(vetoing(outranking, each)) or None for each in patterns], pl.String
    )
    words = texts.cast(pl.Enum(texts.drop_nulls().unique(maintain_order=True)))
    return words.gather(patterns.search_sorted(bits))


def with_parameters(output: Output, outranking: Outranking) -> Output:
    """A workbook's sheet on the model describes the outranking too."""
    return evolve(output, about=lambda: [*output.about(), *_parameter_rows(outranking)])


def _parameter_rows(outranking: Outranking) -> Iterator[Sequence[str | float]]:
    yield []
    yield ["Outranking"]
    yield ["majority", float(outranking.majority)]
    yield ["code", *(f"boundary_{line}" for line in outranking.boundaries), "weight", "q", "p", "v"]
    for code, limits in outranking.thresholds.items():
        levels = [level_text(ship[code]) for ship in outranking.boundaries.values()]
        numbers = [outranking.weights[code], limits.q, limits.p, limits.v]
        yield [code, *levels, *(float(each) for each in numbers if each is not None)]
