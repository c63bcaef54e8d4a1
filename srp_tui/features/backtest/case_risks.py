"""The cases of a back-test, with their risks under each model and under the SRP."""

from collections.abc import Mapping, Sequence
from datetime import date

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ASSUME_A_LEVEL, ASSUME_UNLISTED, option
from srp_tui.core.levels import Level
from srp_tui.core.messages import joined, only_way
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.core.wording import counted
from srp_tui.features.backtest.cases.cases import OUTCOME, Cases, LeftOut
from srp_tui.features.backtest.cases.inspected import InspectedCases
from srp_tui.features.backtest.cases.rows import outcome_cases
from srp_tui.fleet.columns.headers import Vocabulary
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.columns.ways import what_rows_are
from srp_tui.fleet.gaps import assumed_levels
from srp_tui.fleet.levels import level_column
from srp_tui.fleet.output.results import category_names, profile_names
from srp_tui.fleet.parsing.dates import EPOCH
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.fleet.reader import FleetInfo
from srp_tui.regimes.facts import Fact

_SRP = ("srp_points", "srp")
_CASE = ("line", "name", "ship", "company", "detained", "date", "gaps")


@frozen
class Settings:
    since: date | None = None
    """The first day of the cases; by default, the regime's months of history after the file's first."""
    until: date | None = None
    outcome: str | None = None
    """The header of a yes/no column, which makes each of the fleet's rows a case."""
    seed: int = 0

    def __attrs_post_init__(self) -> None:
        if self.since and self.until and self.since > self.until:
            raise SrpError(f"The first day, {self.since}, lies after the last, {self.until}.", "Swap them.")
        if self.outcome is not None and (self.since or self.until):
            raise SrpError(
                "With an outcome column, every row is a case, whatever its date.",
                "Leave out either the days or the column.",
            )
        if self.seed < 0:
            raise SrpError("The seed cannot be negative.", "Give a whole number, from 0 up.")


@frozen(eq=False)
class CaseRisks:
    """Its frames have a row for each case whose risks are all certain."""

    source: Cases
    cases: pl.DataFrame
    """`line`, `name`, `ship`, `company`, `detained`, and any `date` and `gaps`."""
    models: tuple[pl.DataFrame, ...]
    """For each, `value` and `category`."""
    srp: pl.DataFrame | None
    """`srp_points` and `srp`."""
    ages: pl.Series | None
    """None unless every case has one."""
    left_out: Mapping[LeftOut, int]
    alike: "CaseRisks | None" = None
    """The same with every company at the commonest level; None if all are at one already."""

    @property
    def short_histories(self) -> int:
        """How many cases have months before them that the file does not cover."""
        whole = self.source.whole_histories
        return int((~whole.may_hold(self.cases["date"])).sum()) if whole else 0

    @property
    def assumed(self) -> list[tuple[Criterion, Level]]:
        """The assumptions that stand in for a fact of some case."""
        levels = self.source.levels
        if levels.gaps is None:
            return []
        used = {code for index in self.cases["gaps"].unique() for code in levels.gaps.found[index].assumed}
        given = assumed_levels(self.source.matching)
        return [(each, given[each.code]) for each in levels.criteria if each.code in used]

    @property
    def info(self) -> FleetInfo:
        return self.source.info

    def frame(self) -> pl.DataFrame:
        """The cases for output, in the order of their file. Further models' columns are numbered from 2."""
        columns = [self.cases["line"], self.cases["name"].alias("ship")]
        if "date" in self.cases.columns:
            days = self.cases["date"] - EPOCH
            columns.append(days.cast(pl.Date).cast(pl.String))
        columns.append(self.cases["detained"])
        for number, risks in enumerate(self.models, 1):
            ending = "" if number == 1 else f"_{number}"
            columns.append(risks["value"].alias(f"value{ending}"))
            columns.append(category_names(risks["category"]).alias(f"category{ending}"))
        if self.srp is not None:
            columns += [self.srp["srp_points"].cast(pl.Int64), profile_names(self.srp["srp"])]
        return pl.DataFrame(columns).sort("line")


def case_risks(
    models: Sequence[Model], matching: Matching, settings: Settings, progress: Progress
) -> CaseRisks:
    """`matching` is for the first model. The files are read again for one that has other criteria."""
    readings: list[tuple[tuple[Criterion, ...], Cases]] = []
    sources = []
    risks = []
    for index, model in enumerate(models):
        part = part_of(progress, index / len(models), (index + 1) / len(models))
        cases = next((cases for criteria, cases in readings if criteria == model.criteria), None)
        if cases is None:
            own = _matching_for(model, matching) if readings else matching
            cases = _read_cases(own, settings, part_of(part, 0, 0.9))
            readings.append((model.criteria, cases))
        sources.append(cases)
        risks.append(cases.risks(model, part_of(part, 0.9, 1)))
    first, *others = (cases for _, cases in readings)
    info = first.info
    for other in others:
        info = info.with_notices(*(each for each in other.info.notices if each not in info.notices))
    guessed = {header: code for each in sources for header, code in each.guessed_records.items()}
    rated = _certain(evolve(first, info=info, guessed_records=guessed), risks)
    return evolve(rated, alike=_alike(rated, models, sources))


def _alike(rated: CaseRisks, models: Sequence[Model], sources: Sequence[Cases]) -> CaseRisks | None:
    """A company's rating comes from its detentions, and so partly from those that are to be foretold."""
    line = _commonest_company(rated, sources)
    alike = [each.rated_like(line) for each in sources]
    if all(new is old for new, old in zip(alike, sources, strict=True)):
        return None
    risks = [each.risks(model, unreported) for each, model in zip(alike, models, strict=True)]
    return _certain(alike[0], risks)


def _commonest_company(rated: CaseRisks, sources: Sequence[Cases]) -> int:
    """The line of a case whose company has the commonest level; the best of those that tie."""
    lines = rated.cases["line"]
    for source in sources:
        for criterion in source.criteria_of(Fact.COMPANY_PERFORMANCE):
            cases = source.levels.frame.select("line", level=level_column(criterion.code))
            cases = cases.filter(pl.col("line").is_in(lines.implode())).drop_nulls()
            if cases.height:
                return int(cases.filter(level=cases["level"].mode().max())["line"][0])
    return int(lines[0])


def _read_cases(matching: Matching, settings: Settings, progress: Progress) -> Cases:
    source = matching.source
    if settings.outcome is not None:
        if source.by_inspection:
            raise SrpError(
                "A fleet with a row for each inspection has its outcomes in its column of detentions.",
                "Give " + option("by_inspection") + " or " + OUTCOME.named() + ", not both.",
            )
        return outcome_cases(matching, settings.outcome, progress)
    if not source.has_history:
        ways = [
            option("inspections", "FILE"),
            option("by_inspection") + ", if each row is one inspection",
            OUTCOME.named("HEADER") + ", for a column of yes and no",
        ]
        raise SrpError(
            "a back-test needs to know which inspections ended in a detention.",
            "Add " + joined("; or ", ways) + ".",
            file=matching.table.name,
            forks=what_rows_are(matching),
        )
    inspected = InspectedCases(matching, settings.since, settings.until, part_of(progress, 0, 0.45))
    return inspected.cases(part_of(progress, 0.55, 0.7), part_of(progress, 0.7, 1))


def _matching_for(model: Model, first: Matching) -> Matching:
    """A column or an assumption for a criterion that only the first model has does not concern this one."""
    vocabulary = Vocabulary.of_fleet(first.regime, model.criteria)

    def concerning(pairs: Mapping[str, str]) -> dict[str, str]:
        return {
            ours: theirs
            for ours, theirs in pairs.items()
            if vocabulary.stated_role(ours) or not first.vocabulary.stated_role(ours)
        }

    source = evolve(
        first.source, columns=concerning(first.source.columns), assume=concerning(first.source.assume)
    )
    return Matching.on(first.table, source, model.criteria, first.regime)


def _certain(source: Cases, risks: list[pl.DataFrame]) -> CaseRisks:
    """The cases that every ranking can place. If the SRP can place none of them, it is left out instead."""
    frame = source.levels.frame
    cases = frame.select(name for name in _CASE if name in frame)
    first, *others = risks
    aligned = [first]
    aligned += [cases.select("line").join(each, "line", "left", maintain_order="left") for each in others]
    models = [each.select("value", "category") for each in aligned]
    certain = pl.select(pl.all_horizontal(map(_is_filled, models))).to_series()
    if not certain.any():
        remedy = "Fill in the unknown facts, or stand in for them with " + ASSUME_A_LEVEL + "."
        whole = source.whole_histories
        if whole and not whole.may_hold(cases["date"]).any():
            remedy = "None has a whole history in the file. Give a longer file, or other days for the cases."
        raise SrpError(
            f"a back-test needs each ship's value, and none is certain in {counted(cases.height, 'case')}.",
            remedy,
            file=source.info.file,
            forks=[only_way(ASSUME_UNLISTED)],
        )
    srp = None
    if source.levels.has_srp:
        with_srp = certain & _is_filled(first.select(_SRP))
        if with_srp.any():
            certain = with_srp
            srp = first.select(_SRP).filter(certain)
    left_out = {**source.left_out, LeftOut.UNKNOWN_FACTS: int((~certain).sum())}
    return CaseRisks(
        source=source,
        cases=cases.filter(certain),
        models=tuple(each.filter(certain) for each in models),
        srp=srp,
        ages=_ages(source, certain),
        left_out={reason: left_out[reason] for reason in LeftOut if left_out.get(reason)},
    )


def _ages(source: Cases, certain: pl.Series) -> pl.Series | None:
    for criterion in source.criteria_of(Fact.AGE):
        ages = source.levels.frame[level_column(criterion.code)].filter(certain)
        if not ages.has_nulls():
            return ages
    return None


def _is_filled(frame: pl.DataFrame) -> pl.Series:
    return frame.select(pl.all_horizontal(pl.all().is_not_null())).to_series()
