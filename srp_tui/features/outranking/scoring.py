"""The outranking's verdicts on many ships, with bounds where facts are unknown."""

from collections.abc import Callable, Mapping
from functools import reduce

import polars as pl

from srp_tui.core.model.sorting import Line
from srp_tui.features.outranking.credibility import Claim
from srp_tui.features.outranking.extremes import Extremes
from srp_tui.features.outranking.method import Outranking
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.scoring.score import categories, decide_by_lines, rule_outcomes, tidied

VERDICT = "outranking"
OPTIMISTIC = "outranking_optimistic"
BEST = "outranking_best"
WORST = "outranking_worst"

_Join = Callable[[pl.Series, pl.Series], pl.Series]


def credibility_column(line: Line) -> str:
    return f"credibility_{line}"


def veto_column(line: Line) -> str:
    return f"veto_{line}"


def vetoing(outranking: Outranking, bits: int) -> list[str]:
    """The codes that an entry of a veto column stands for."""
    return [each.code for bit, each in enumerate(outranking.weighted) if bits >> bit & 1]


class Outranker:
    """Scores batch after batch of one fleet."""

    def __init__(self, outranking: Outranking) -> None:
        self._outranking = outranking
        self._claims = {line: Claim(outranking, line) for line in outranking.boundaries}
        self._reverse = {line: Claim(outranking, line, reverse=True) for line in outranking.boundaries}
        self._best = Extremes(outranking, best=True)
        self._worst = Extremes(outranking, best=False)

    def score(self, levels: Levels) -> pl.DataFrame:
        """Both verdicts as indexes into `CATEGORIES`, and each line's credibility and vetoes.

        Where facts may be unknown, each is given only as far as every filling agrees, and there are also
        `BEST` and `WORST`.
        """
        if not levels.allows_unknown:
            return self._score_complete(levels)
        best = self._furthest(self._best, levels, category=_least, credibility=_greatest)
        worst = self._furthest(self._worst, levels, category=_greatest, credibility=_least)
        agreed = [VERDICT, OPTIMISTIC, *map(credibility_column, self._claims)]
        return best.with_columns(
            *(pl.when(pl.col(name) == worst[name]).then(name) for name in agreed),
            best[VERDICT].alias(BEST),
            worst[VERDICT].alias(WORST),
        )

    def _score_complete(self, levels: Levels) -> pl.DataFrame:
        ruled = rule_outcomes(self._outranking, levels)

        def category(clears: Mapping[Line, pl.Series]) -> pl.Series:
            return categories(decide_by_lines(self._outranking.rules, ruled, clears))

        outcomes = {line: claim.test(levels) for line, claim in self._claims.items()}
        outranks = {line: each.holds for line, each in outcomes.items()}
        unbeaten = {line: outranks[line] | ~claim.test(levels).holds for line, claim in self._reverse.items()}
        return pl.DataFrame(
            {
                VERDICT: category(outranks),
                OPTIMISTIC: category(unbeaten),
                **{credibility_column(line): tidied(each.credibility) for line, each in outcomes.items()},
                **{veto_column(line): each.vetoes for line, each in outcomes.items()},
            }
        )

    def _furthest(
        self, extremes: Extremes, levels: Levels, category: _Join, credibility: _Join
    ) -> pl.DataFrame:
        """Each column's extreme over the fillings. A veto stands only if it does in all of them."""
        joins = {VERDICT: category, OPTIMISTIC: category}
        for line in self._claims:
            joins[credibility_column(line)] = credibility
            joins[veto_column(line)] = pl.Series.__and__

        def join(one: pl.DataFrame, other: pl.DataFrame) -> pl.DataFrame:
            return pl.DataFrame({name: joins[name](one[name], other[name]) for name in one.columns})

        return reduce(join, map(self._score_complete, extremes.filled(levels)))


def _least(one: pl.Series, other: pl.Series) -> pl.Series:
    return one.zip_with(one <= other, other)


def _greatest(one: pl.Series, other: pl.Series) -> pl.Series:
    return one.zip_with(one >= other, other)
