"""What only several columns together can reveal: contradictions, and choices worth a notice."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import polars as pl

from srp_tui.core.errors import Place
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, ASSUME_A_LEVEL, IF_BY_INSPECTION, column_option, option
from srp_tui.core.messages import in_quotes
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.spelling import words
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.columns.advice import column_advice, likely_column, looks_like_inspections
from srp_tui.fleet.columns.headers import NO_COLUMN
from srp_tui.fleet.columns.matching import HISTORY, SECTION_OF, Matching, Origin
from srp_tui.fleet.formats.table import Batch
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.regime import Parameter

_DATED = ("keel_date", "year_built")
_YEARS_TO_BUILD = 4
_TOTAL = re.compile(r"total|\bsum\b|[0-9] ?-?[my]", re.IGNORECASE)
_GREATEST = re.compile("max|most|worst|highest", re.IGNORECASE)


class ColumnLevels(NamedTuple):
    """What one column says of a criterion."""

    origin: Origin
    levels: pl.Series


class CrossChecks:
    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._overruled: dict[tuple[int, int], tuple[int, Notice]] = {}
        self._broken_name: int | None = None

    def compare(self, criterion: Criterion, batch: Batch, used: ColumnLevels, other: ColumnLevels) -> None:
        """Refuse two statements of one fact that disagree. A level overrules a particular, with a notice."""
        matching = self._matching
        rows = _disagreeing(matching.regime.parameter_for(criterion), used, other).arg_true()
        if not len(rows):
            return
        origins = (used.origin, other.origin)
        cells = (f'"{matching.header(column)}" ({batch.text(column)[rows[0]]})' for _, column in origins)
        options = [column_option(role, matching.header(column), in_quotes) for role, column in origins]
        place = Place(matching.table.name, f"{matching.table.row_word} {batch.lines[rows[0]]}")
        cause = f"the columns {listed(cells)} disagree on {criterion.name}."
        if used.origin.role in SECTION_OF or other.origin.role not in SECTION_OF:
            raise place.error(cause, "Choose one: " + listed(options, "or") + ".")
        finding = f"{place.file}: {place.within}: {cause} The first is used."
        notice = Notice(finding, column_option(used.origin.role, NO_COLUMN) + " uses the other.")
        pair = (used.origin.column, other.origin.column)
        count, notice = self._overruled.get(pair, (0, notice))
        self._overruled[pair] = count + len(rows), notice

    def look_at_names(self, batch: Batch) -> None:
        """Two stray quotation marks make valid CSV in which one name swallows the ships between them."""
        if batch.plain_csv or self._broken_name:
            return
        for column in self._matching.name_columns[:1]:
            broken = batch.lines.filter(batch.text(column).str.contains("\n", literal=True))
            self._broken_name = next(iter(broken), None)

    def notices(self, as_of: date, ages_counted_back: bool) -> Iterator[str]:
        table = self._matching.table
        for count, notice in self._overruled.values():
            finding = f"{notice.finding} This is so on {counted(count, 'row')}."
            yield Notice(finding, notice.advice, Topic.CONTRADICTION)
        if self._broken_name:
            yield (
                f"{table.name}: {table.row_word} {self._broken_name}: a ship's name runs over several lines. "
                "If a quotation mark there is stray, ships are missing."
            )
        yield from self._spare_column_notices()
        yield from self._age_notices(as_of, ages_counted_back)
        yield from self._inspection_notices()
        yield from self._total_notices()
        yield from self._srp_notices()

    def _spare_column_notices(self) -> Iterator[str]:
        """A fact may be assumed or unknown only because its header was not recognised."""
        matching = self._matching
        used = {origin for criterion in matching.criteria for origin in matching.origins(criterion)}
        for role, (column,) in matching.found_by_cells.items():
            if Origin(role, column) in used:
                finding = f'By its cells, "{matching.header(column)}" is taken for the column "{role}".'
                advice = "If it is not that, add " + column_option(role, NO_COLUMN) + "."
                yield Notice(finding, advice, Topic.ASSUMPTION)
        names: defaultdict[Origin, list[str]] = defaultdict(list)
        for criterion in matching.criteria:
            if not matching.origins(criterion) and (likely := likely_column(matching, criterion)):
                names[likely].append(criterion.name)
        for likely, lacking in names.items():
            finding = f"No column was recognised for {listed(lacking)}."
            yield Notice(finding, "But " + column_advice(matching, likely) + ".")

    def _origins_of(self, fact: Fact) -> list[Origin]:
        matching = self._matching
        for criterion in matching.criteria:
            if matching.regime.fact_of(criterion) is fact:
                return matching.origins(criterion)
        return []

    def _age_notices(self, as_of: date, counted_back: bool) -> Iterator[str]:
        matching = self._matching
        origins = self._origins_of(Fact.AGE)
        if not origins:
            return
        header = matching.header(origins[0].column)
        dated = origins[0].role in _DATED
        advice = "" if matching.source.as_of else option("as_of") + " sets that date."
        if dated and not (counted_back or matching.source.as_of):
            finding = f'Ages run from "{header}" to today, {as_of}.'
            if origins[0].role == "year_built":
                finding += " A year counts from its 31 December, so that no ship is made older than it is."
            yield Notice(finding, advice)
        elif not dated and counted_back:
            yield Notice(f'"{header}" is taken as the age on {as_of}, and counted back.', advice)
        elif not dated and matching.source.by_inspection:
            yield f'"{header}" is taken as the age on {as_of}, not on the day of the inspection.'
        if origins[0].role != origins[-1].role:
            yield f'Ages come from "{header}", not from "{matching.header(origins[-1].column)}".'

    def _inspection_notices(self) -> Iterator[str]:
        matching = self._matching
        source = matching.source
        if (source.history_from or source.history_to) and not source.has_history:
            yield "There are no inspections, so the days that they are said to cover change nothing."
        has_record = source.has_history or "inspections" in matching.columns
        if has_record or not self._origins_of(Fact.DEFICIENCIES):
            return
        dates = matching.inspection_columns.get("date", [])
        for column in matching.spare_columns:
            header = matching.header(column)
            if "inspect" not in words(header) and not (column in dates and looks_like_inspections(matching)):
                continue
            finding = (
                f'The column "{header}" is not used, and each row\'s counts stand for '
                f"{matching.regime.history_months} months."
            )
            advice = IF_BY_INSPECTION
            if column not in dates and all(map(str.isdigit, filter(None, matching.samples[column]))):
                counting = column_option("inspections", header, in_quotes)
                advice += " If it counts a ship's inspections, add " + counting + "."
            yield Notice(finding, advice)

    def _total_notices(self) -> Iterator[str]:
        """A header such as "Deficiencies (36m)" may well be a sum over several inspections."""
        for role, column in self._origins_of(Fact.DEFICIENCIES)[:1]:
            if role == HISTORY:
                continue
            header = self._matching.header(column)
            if _TOTAL.search(header) and not _GREATEST.search(header):
                yield Notice(
                    f'"{header}" is read as the most deficiencies at any one inspection. '
                    "If it is a total, some ships look worse than they are.",
                    "A row for each inspection, given with " + option("inspections") + ", settles that.",
                    Topic.ASSUMPTION,
                )

    def _srp_notices(self) -> Iterator[str]:
        matching = self._matching
        related = any(matching.regime.parameter_for(each) for each in matching.required)
        if matching.missing_for_srp and (related or matching.source.regime):
            names = listed(f"{each.name} ({matching.own_role(each)})" for each in matching.missing_for_srp)
            finding = f"The SRP is left out: the files do not give {names} in its levels."
            advice = "To have it all the same, add " + ALLOW_UNKNOWN + " or " + ASSUME_A_LEVEL + "."
            if not matching.gives_any_of_the_regime:
                advice = "Add columns for them."
            yield Notice(finding, advice, Topic.SRP_LEFT_OUT)


def _disagreeing(parameter: Parameter | None, used: ColumnLevels, other: ColumnLevels) -> pl.Series:
    roles = (used.origin.role, other.origin.role)
    if parameter is None or parameter.fact is not Fact.AGE or roles[0] == roles[1]:
        return used.levels != other.levels
    apart = (used.levels - other.levels).abs()
    if roles == _DATED:
        return apart > _YEARS_TO_BUILD
    # An age in whole years may be up to a year from the exact one, unless that costs or saves a point.
    disagreeing = apart > 1
    for threshold in parameter.thresholds:
        disagreeing |= (used.levels > float(threshold.above)) != (other.levels > float(threshold.above))
    return disagreeing
