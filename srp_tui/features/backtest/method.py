"""Does a model rank detained ships higher than the SRP does? It reads a session, and never alters one."""

from collections.abc import Mapping, Sequence
from enum import StrEnum

from attrs import field, frozen

from srp_tui.core.model.model import Model
from srp_tui.core.session.session import FleetSource
from srp_tui.features.backtest.bootstrap import Interval
from srp_tui.features.backtest.case_risks import CaseRisks, Settings, case_risks
from srp_tui.features.backtest.cases.cases import Cases, LeftOut
from srp_tui.features.backtest.ranking import Ranking
from srp_tui.features.backtest.standings import Run, Standing, run_of
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.history.inspections import Window
from srp_tui.fleet.progress import Progress, part_of, unreported

__all__ = ["FEWEST_SHIPS", "Backtest", "Doubt", "Settings", "Trial", "Verdict", "backtest"]

FEWEST_SHIPS = 20
"""A verdict needs so many ships with a detention, and as many with an inspection that ended in none."""

_READING_DONE = 0.5
_FIRST_RUN_DONE = 0.75


class Verdict(StrEnum):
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
    def verdict(self) -> Verdict:
        if self.doubt:
            return Verdict.CANNOT_TELL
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
    def verdict(self) -> Verdict:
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
        return self.risks.reader.notices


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
    if _leader(standing) is Verdict.CANNOT_TELL:
        return Doubt.HOLDS_ZERO
    return None


def _leader(standing: Standing) -> Verdict:
    lead = standing.over_srp
    if lead is None or lead.low <= 0 <= lead.high:
        return Verdict.CANNOT_TELL
    return Verdict.MODEL if lead.low > 0 else Verdict.SRP
