"""The model, the outranking and the SRP against each other, on a fleet in memory."""

from collections import Counter
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.model.sorting import Line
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
class SecondOpinion:
    classified: Classified
    outranking: Outranking
    scores: pl.DataFrame
    """The model's scores and the outranking's, always with their bounds; a row for each profile."""

    @classmethod
    def of(cls, classified: Classified, outranking: Outranking) -> "SecondOpinion":
        scores = classified.scores.hstack(Outranker(outranking).score(classified.fleet.profiles))
        if BEST not in scores.columns:
            scores = scores.with_columns(pl.col(VERDICT).alias(end) for end in _OUTRANKING)
        return cls(classified, outranking, scores.with_columns(ships=classified.fleet.sizes))

    @property
    def has_srp(self) -> bool:
        return self.classified.fleet.profiles.has_srp

    @property
    def stricter(self) -> pl.Series:
        """For each profile, whether the outranking surely finds it riskier than the model does."""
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
        """How many have one of the chosen profiles."""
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
        return self.scores[self.classified.fleet.profile_of.gather(rows)]

    def verdicts_at(self, rows: list[int]) -> list[Verdicts]:
        return self._verdicts_in(self.scores_at(rows))

    def riskiest_first(self, chosen: pl.Series) -> pl.Series:
        """The rows that have one of the chosen profiles, in the model's order."""
        rows = self.classified.select(order="risk")
        return rows.filter(chosen.gather(self.classified.fleet.profile_of.gather(rows)))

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
