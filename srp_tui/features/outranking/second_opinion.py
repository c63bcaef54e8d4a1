"""The model, the outranking and the SRP against each other: on a fleet in memory, and as columns to write."""

from collections import Counter
from collections.abc import Iterator, Sequence
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Line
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
from srp_tui.fleet.certainty import Extremes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.output.results import Results, category_names
from srp_tui.fleet.output.writing import Output
from srp_tui.fleet.reader import FleetInfo

_MODEL = ("category_best", "category_worst")
_OUTRANKING = (BEST, WORST)
_SRP = ("srp_best", "srp_worst")


class Verdicts(NamedTuple):
    """The best and the worst by each method, which coincide where the verdict is certain."""

    model: Extremes
    outranking: Extremes
    srp: Extremes | None = None

    @property
    def part(self) -> bool:
        """Whether model and outranking surely do."""
        return min(self.outranking) > max(self.model) or max(self.outranking) < min(self.model)


@frozen(eq=False)
class FleetVerdicts:
    classified: Classified
    outranking: Outranking
    scores: pl.DataFrame
    """The model's scores and the outranking's, always with their bounds; a row for each distinct ship."""

    @classmethod
    def of(cls, classified: Classified, outranking: Outranking) -> "FleetVerdicts":
        scores = classified.scores.hstack(Outranker(outranking).score(classified.fleet.distinct_ships))
        if BEST not in scores.columns:
            scores = scores.with_columns(pl.col(VERDICT).alias(end) for end in _OUTRANKING)
        return cls(classified, outranking, scores.with_columns(ships=classified.fleet.sizes))

    @property
    def has_srp(self) -> bool:
        return self.classified.fleet.distinct_ships.has_srp

    @property
    def stricter(self) -> pl.Series:
        """For each distinct ship, whether the outranking surely finds it riskier than the model does."""
        return self.scores[BEST] > self.scores["category_worst"]

    @property
    def milder(self) -> pl.Series:
        return self.scores[WORST] < self.scores["category_best"]

    @property
    def parting(self) -> pl.Series:
        return self.stricter | self.milder

    @property
    def uncertain(self) -> pl.Series:
        """Whether unknown facts leave a verdict open, and the two may therefore agree."""
        return (self.scores["category"].is_null() | self.scores[VERDICT].is_null()) & ~self.parting

    @property
    def incomparable(self) -> pl.Series:
        """Whether the optimistic rule gives another category."""
        return (self.scores[OPTIMISTIC] != self.scores[VERDICT]).fill_null(False)

    def ships(self, chosen: pl.Series) -> int:
        """For how many the chosen distinct ships stand."""
        return int(self.scores["ships"].filter(chosen).sum())

    def tally(self) -> dict[Verdicts, int]:
        """Ships by their verdicts, from the safest."""
        columns = [name for method in self._methods for name in method]
        groups = self.scores.group_by(columns).agg(pl.sum("ships")).sort(columns)
        return dict(zip(self._verdicts_in(groups), groups["ships"], strict=True))

    def vetoes(self, line: Line) -> Counter[str]:
        """How many ships each criterion vetoes."""
        found: Counter[str] = Counter()
        for bits, ships in self.scores.group_by(veto_column(line)).agg(pl.sum("ships")).iter_rows():
            found.update(dict.fromkeys(vetoing(self.outranking, bits), ships))
        return found

    def scores_at(self, rows: list[int]) -> pl.DataFrame:
        return self.scores[self.classified.fleet.distinct_index.gather(rows)]

    def verdicts_at(self, rows: list[int]) -> list[Verdicts]:
        return self._verdicts_in(self.scores_at(rows))

    def riskiest_first(self, chosen: pl.Series) -> pl.Series:
        """The rows of the chosen distinct ships, in the model's order."""
        rows = self.classified.select(order="risk")
        return rows.filter(chosen.gather(self.classified.fleet.distinct_index.gather(rows)))

    def parting_first(self) -> pl.Series:
        """Every row: those on which model and outranking part, and then the others."""
        return pl.concat([self.riskiest_first(self.parting), self.riskiest_first(~self.parting)])

    @property
    def _methods(self) -> list[tuple[str, str]]:
        if self.has_srp:
            return [_MODEL, _OUTRANKING, _SRP]
        return [_MODEL, _OUTRANKING]

    def _verdicts_in(self, scores: pl.DataFrame) -> list[Verdicts]:
        ends = [scores.select(method).rows() for method in self._methods]
        return [Verdicts(*each) for each in zip(*ends, strict=True)]


def outranking_results(model: Model, outranking: Outranking, info: FleetInfo) -> Results:
    """The results of `classify`, followed by the outranking's columns."""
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

    return Results(model, info, further=columns)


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
