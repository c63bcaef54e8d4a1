"""One run of a back-test: how each model stands against the SRP, the first model, age alone and luck."""

import numpy as np
import polars as pl
from attrs import frozen

from srp_tui.features.backtest.bootstrap import (
    Groups,
    Interval,
    effective_count,
    interval_of,
    resample,
    widening_for,
)
from srp_tui.features.backtest.case_risks import CaseRisks
from srp_tui.features.backtest.ranking import TOP, Outcomes, Ranking, Ranks, auc_of, ranking_of, ranks_of
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.regimes.regime import PROFILES

FEWEST_COMPANIES = 5
"""Fewer, counted as `effective_count` does, show next to nothing of how companies differ."""
_LUCK = 0.5
_SRP = "srp"
_AGE = "age"


@frozen
class Standing:
    """A lead is in the AUC, with its 95% interval, and is None if either side has no AUC."""

    ranking: Ranking
    categories_auc: float | None
    """That of its three categories alone."""
    over_srp: Interval | None
    found_over_srp: Interval | None
    """Its share of the detentions in the riskiest `TOP` per cent, less the SRP's."""
    over_first: Interval | None
    """Only for a further model."""
    over_age: Interval | None
    """None also where all the ships are of one age."""
    beats_luck: bool


@frozen
class Run:
    standings: tuple[Standing, ...]
    """One for each model."""
    srp: Ranking | None
    """None if the files do not give it."""
    srp_beats_luck: bool
    profiles_auc: float | None
    age_auc: float | None
    """Taking the older ship as the riskier."""
    ships: int
    detained_ships: int
    clear_ships: int
    companies: int
    """How many the fleet names among the cases."""
    by_company: bool
    """Whether the resamples are of companies, and not of ships."""


def run_of(risks: CaseRisks, seed: int, progress: Progress) -> Run:
    detained = risks.cases["detained"].to_numpy()
    ships = _numbered(risks.cases["ship"])
    ranks: dict[int | str, Ranks] = {}
    rankings = []
    for index, each in enumerate(risks.models):
        ranks[index] = ranks_of(each["category"], -each["value"])
        rankings.append(ranking_of(ranks[index], detained, each["category"], CATEGORIES))
    srp = None
    profiles_auc = None
    if risks.srp is not None:
        ranks[_SRP] = ranks_of(risks.srp["srp"], risks.srp["srp_points"])
        srp = ranking_of(ranks[_SRP], detained, risks.srp["srp"], PROFILES)
        profiles_auc = auc_of(_numbered(risks.srp["srp"]), detained)
    age_auc = None
    if risks.ages is not None:
        by_age = _numbered(risks.ages)
        age_auc = auc_of(by_age, detained)
        if by_age.any():
            ranks[_AGE] = by_age
    companies = _company_groups(risks.cases)
    leads = _Leads(ranks, detained, ships, companies, seed, progress)
    standings = []
    for index, ranking in enumerate(rankings):
        standing = Standing(
            ranking=ranking,
            categories_auc=auc_of(_numbered(risks.models[index]["category"]), detained),
            over_srp=leads.in_auc(index, _SRP),
            found_over_srp=leads.in_found(index, ranking, srp),
            over_first=leads.in_auc(index, 0) if index else None,
            over_age=leads.in_auc(index, _AGE),
            beats_luck=leads.beats_luck(index),
        )
        standings.append(standing)
    return Run(
        standings=tuple(standings),
        srp=srp,
        srp_beats_luck=leads.beats_luck(_SRP),
        profiles_auc=profiles_auc,
        age_auc=age_auc,
        ships=int(ships.max()) + 1,
        detained_ships=int(np.count_nonzero(np.bincount(ships[detained]))),
        clear_ships=int(np.count_nonzero(np.bincount(ships[~detained]))),
        companies=risks.cases["company"].drop_nulls().n_unique(),
        by_company=companies is not None,
    )


class _Leads:
    """All the rankings on the same resamples: of the companies if there are any, and otherwise of ships."""

    def __init__(
        self,
        ranks: dict[int | str, Ranks],
        detained: Outcomes,
        ships: Groups,
        companies: Groups | None,
        seed: int,
        progress: Progress,
    ) -> None:
        aucs = {key: auc_of(each, detained) for key, each in ranks.items()}
        self._aucs = {key: auc for key, auc in aucs.items() if auc is not None}
        self._resampled = {}
        self._widening = 1.0
        if not self._aucs:
            return
        groups = ships
        if companies is not None:
            groups = companies
            self._widening = widening_for(min(effective_count(groups), effective_count(groups[detained])))
        figures = resample(list(ranks.values()), detained, groups, seed, progress)
        self._resampled = dict(zip(ranks, figures, strict=True))

    def in_auc(self, one: int, other: int | str) -> Interval | None:
        if other not in self._aucs:
            return None
        resampled = self._resampled[one].auc - self._resampled[other].auc
        return interval_of(self._aucs[one] - self._aucs[other], resampled, self._widening)

    def in_found(self, one: int, ours: Ranking, srp: Ranking | None) -> Interval | None:
        if srp is None or srp.auc is None:
            return None
        resampled = self._resampled[one].found - self._resampled[_SRP].found
        return interval_of(ours.found[TOP] - srp.found[TOP], resampled, self._widening)

    def beats_luck(self, one: int | str) -> bool:
        if one not in self._aucs:
            return False
        return interval_of(self._aucs[one], self._resampled[one].auc, self._widening).low > _LUCK


def _company_groups(cases: pl.DataFrame) -> Groups | None:
    """None if too few are named. A ship goes whole with its last company, and alone if it has none."""
    if cases["company"].is_null().all():
        return None
    ships = cases.select("ship", pl.col("company").drop_nulls().last().over("ship"))
    # A company goes by its first ship, so that its number does not depend on the order of the file.
    first = pl.when(pl.col("company").is_not_null()).then(pl.min("ship").over("company")).otherwise("ship")
    groups = _numbered(ships.select(first).to_series())
    if effective_count(groups) < FEWEST_COMPANIES:
        return None
    return groups


def _numbered(values: pl.Series) -> Ranks:
    """From 0 up without gaps, in their order."""
    return (values.rank("dense").cast(pl.Int64) - 1).to_numpy()
