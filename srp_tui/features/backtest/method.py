"""Does a model rank detained ships higher than the SRP does? It reads a session, and never alters one."""

from collections.abc import Mapping, Sequence
from enum import StrEnum

import numpy as np
import polars as pl
from attrs import field, frozen

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.model import Model
from srp_tui.features.backtest.case_risks import CaseRisks, Settings, case_risks
from srp_tui.features.backtest.cases.cases import Cases, LeftOut
from srp_tui.features.backtest.ranking import (
    TOP,
    Groups,
    Interval,
    Outcomes,
    Ranking,
    Ranks,
    auc_of,
    effective_count,
    interval_of,
    numbered,
    ranking_of,
    ranks_of,
    resample,
    widening_for,
)
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.history.inspections import Window
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.regimes.regime import PROFILES

FEWEST_COMPANIES = 5
"""Fewer, counted as `effective_count` does, show next to nothing of how companies differ."""
_LUCK = 0.5
_SRP = "srp"
_AGE = "age"

__all__ = ["Settings", "backtest"]
FEWEST_SHIPS = 20
"""A verdict needs so many ships with a detention, and as many with an inspection that ended in none."""
_READING_DONE = 0.5
_FIRST_RUN_DONE = 0.75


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
    """How each model stands against the SRP, the first model, age alone and luck."""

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
    ships = numbered(risks.cases["ship"])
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
        profiles_auc = auc_of(numbered(risks.srp["srp"]), detained)
    age_auc = None
    if risks.ages is not None:
        by_age = numbered(risks.ages)
        age_auc = auc_of(by_age, detained)
        if by_age.any():
            ranks[_AGE] = by_age
    companies = _company_groups(risks.cases)
    leads = _Leads(ranks, detained, ships, companies, seed, progress)
    standings = []
    for index, ranking in enumerate(rankings):
        standing = Standing(
            ranking=ranking,
            categories_auc=auc_of(numbered(risks.models[index]["category"]), detained),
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
    groups = numbered(ships.select(first).to_series())
    if effective_count(groups) < FEWEST_COMPANIES:
        return None
    return groups


class Winner(StrEnum):
    """Which ranking puts the detained ships higher."""

    MODEL = "model"
    SRP = "srp"
    CANNOT_TELL = "cannot tell"


class Doubt(StrEnum):
    """Why the verdict is "cannot tell"."""

    GUESSED_RECORD = "the record may be that of the same inspection"
    UNDATED_RECORD = "the inspections may include the outcome"
    NO_SRP = "no srp"
    FEW_DETENTIONS = "too few detentions"
    FEW_CLEAR = "too few without detention"
    HOLDS_ZERO = "the interval holds 0"
    COMPANY_RATINGS = "the lead rests on the company ratings"


@frozen
class Trial:
    """How one model fared."""

    name: str
    rated: Standing
    """With the companies rated as the files have them."""
    alike: Standing
    """With one level for all of them."""
    doubt: Doubt | None

    @property
    def verdict(self) -> Winner:
        if self.doubt:
            return Winner.CANNOT_TELL
        return _leader(self.rated)


@frozen
class Backtest:
    cases: int
    detentions: int
    trials: tuple[Trial, ...]
    """The model's, then those of any others. The properties below are the first one's."""
    rated: Run
    alike: Run
    """The second run, with one company level for all. It is `rated` itself if they had but one."""
    seed: int
    risks: CaseRisks = field(eq=False, repr=False)

    @property
    def model(self) -> Ranking:
        return self.trials[0].rated.ranking

    @property
    def srp(self) -> Ranking | None:
        return self.rated.srp

    @property
    def auc_difference(self) -> Interval | None:
        return self.trials[0].rated.over_srp

    @property
    def verdict(self) -> Winner:
        return self.trials[0].verdict

    @property
    def doubt(self) -> Doubt | None:
        return self.trials[0].doubt

    @property
    def ran_twice(self) -> bool:
        return self.alike is not self.rated

    @property
    def period(self) -> Window | None:
        """None where the cases are a fleet's rows."""
        return self.risks.source.period

    @property
    def left_out(self) -> Mapping[LeftOut, int]:
        return self.risks.left_out

    @property
    def synthetic(self) -> bool:
        """The ships are made up, so that the result is evidence of nothing."""
        return self.risks.source.synthetic

    @property
    def notices(self) -> list[str]:
        """Those of reading the files."""
        return list(self.risks.info.notices)


def backtest(
    model: Model,
    fleet: FleetSource | Matching,
    settings: Settings | None = None,
    progress: Progress = unreported,
    others: Sequence[tuple[str, Model]] = (),
    name: str = "model",
) -> Backtest:
    """`others` are named models to set beside it. All are tried on the same cases and resamples."""
    settings = settings or Settings()
    matching = fleet if isinstance(fleet, Matching) else Matching.of(fleet, model.criteria)
    names = [name, *(other_name for other_name, _ in others)]
    models = [model, *(other for _, other in others)]
    risks = case_risks(models, matching, settings, part_of(progress, 0, _READING_DONE))
    rated = run_of(risks, settings.seed, part_of(progress, _READING_DONE, _FIRST_RUN_DONE))
    alike = rated
    if risks.alike:
        alike = run_of(risks.alike, settings.seed, part_of(progress, _FIRST_RUN_DONE, 1))
    trials = []
    for each, first, second in zip(names, rated.standings, alike.standings, strict=True):
        doubt = _hindsight(risks.source) or _doubt(rated, first)
        if not doubt and (_doubt(alike, second) or _leader(second) is not _leader(first)):
            doubt = Doubt.COMPANY_RATINGS
        trials.append(Trial(each, first, second, doubt))
    progress(1)
    return Backtest(
        cases=risks.cases.height,
        detentions=int(risks.cases["detained"].sum()),
        trials=tuple(trials),
        rated=rated,
        alike=alike,
        seed=settings.seed,
        risks=risks,
    )


def _hindsight(cases: Cases) -> Doubt | None:
    if cases.guessed_records:
        return Doubt.GUESSED_RECORD
    if cases.records_to_today:
        return Doubt.UNDATED_RECORD
    return None


def _doubt(run: Run, standing: Standing) -> Doubt | None:
    if run.srp is None:
        return Doubt.NO_SRP
    if run.detained_ships < FEWEST_SHIPS:
        return Doubt.FEW_DETENTIONS
    if run.clear_ships < FEWEST_SHIPS:
        return Doubt.FEW_CLEAR
    if _leader(standing) is Winner.CANNOT_TELL:
        return Doubt.HOLDS_ZERO
    return None


def _leader(standing: Standing) -> Winner:
    lead = standing.over_srp
    if lead is None or lead.low <= 0 <= lead.high:
        return Winner.CANNOT_TELL
    return Winner.MODEL if lead.low > 0 else Winner.SRP
