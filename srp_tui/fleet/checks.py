"""What only several columns or a whole file can reveal: contradictions, repeats and choices to point out."""

import re
from collections import defaultdict
from collections.abc import Iterator
from datetime import date
from typing import NamedTuple

import polars as pl

from srp_tui.core.errors import Place
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, ASSUME_A_LEVEL, IF_BY_INSPECTION, column_option, option
from srp_tui.core.messages import Way, in_quotes
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.spelling import words
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.columns.advice import column_advice, likely_column, looks_like_inspections
from srp_tui.fleet.columns.headers import NO_COLUMN
from srp_tui.fleet.columns.matching import HISTORY, SECTION_OF, Matching, Origin
from srp_tui.fleet.formats.table import Batch, as_text
from srp_tui.fleet.history.inspections import ship_keys
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.parsing.cells import Lookup, Spellings, bad_cell, empty_rows
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.regime import PROFILES, Parameter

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
            ways = tuple(
                Way(naming, f'"{matching.header(column)}" is right')
                for naming, (_, column) in zip(options, origins, strict=True)
            )
            raise place.error(cause, "Choose one: " + listed(options, "or") + ".", forks=[ways])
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
        yield from self._outcome_notices()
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

    def _outcome_notices(self) -> Iterator[str]:
        """Beside a column such as "Detained", the deficiencies are likely those of that one inspection."""
        matching = self._matching
        role, counts = self._origins_of(Fact.DEFICIENCIES)[0]
        outcomes = set(matching.inspection_columns.get("detained", [])) & set(matching.spare_columns)
        if outcomes and role not in matching.stated and matching.header(counts) != role:
            finding = (
                f'"{matching.header(counts)}" is read as the most deficiencies in '
                f'{matching.regime.history_months} months, though "{matching.header(min(outcomes))}" '
                "suggests that each row is one inspection."
            )
            advice = "If so, " + column_option(role, NO_COLUMN) + " does without those counts."
            if looks_like_inspections(matching):
                advice = ""
            yield Notice(finding, advice, Topic.ASSUMPTION, headline=finding)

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


class FactlessRows:
    """Rows that give no fact at all. Where facts may be missing, a total or a footnote passes for a ship."""

    def __init__(self, matching: Matching) -> None:
        self._matching = matching
        self._codes = [each.code for each in matching.criteria if self._has_column(each)]
        self._count = 0
        self._first_line: int | None = None

    def add(self, batch: Batch, given: dict[str, pl.Series]) -> None:
        """`given` has the levels that the files give, by code, before any is assumed."""
        if not self._codes:
            return
        factless = pl.select(pl.all_horizontal(given[code].is_null() for code in self._codes)).to_series()
        if not factless.any():
            return
        cells = batch.cells.filter(factless)
        doubtful = ~empty_rows(cells)
        for column in self._matching.columns.get("imo", [])[:1]:
            keys = ship_keys(as_text(cells.to_series(column)))
            doubtful &= ~keys.str.contains("^[0-9]{7}$").fill_null(False)
        lines = batch.lines.filter(factless).filter(doubtful)
        self._count += len(lines)
        self._first_line = self._first_line or next(iter(lines), None)

    def notice(self) -> str | None:
        if not self._count:
            return None
        table = self._matching.table
        rows = f"{counted(self._count, 'row')}, such as {table.row_word} {self._first_line}"
        return Notice(
            f"{table.name}: there is no usable fact and no IMO number on {rows}. "
            "Each counts as a ship, so remove any that is a total or a note.",
            topic=Topic.ASSUMPTION,
            headline=f"Counted as ships, though they give no fact: {rows}.",
        )

    def _has_column(self, criterion: Criterion) -> bool:
        return any(role != HISTORY for role, _ in self._matching.origins(criterion))


class Repeats:
    """IMO numbers that stand on more than one row. They are kept as whole numbers, at four bytes a ship."""

    def __init__(self, file: str, column: int) -> None:
        self._file = file
        self.column = column
        self._numbers = [pl.Series("imo", [], pl.UInt32)]

    def add(self, cells: pl.Series) -> None:
        numbers = cells.cast(pl.UInt32, strict=False)
        if numbers.null_count() > cells.null_count():
            others = ship_keys(cells.filter(numbers.is_null()))
            self._numbers.append(others.cast(pl.UInt32, strict=False).drop_nulls())
        self._numbers.append(numbers.filter(numbers > 0))

    def notice(self) -> str | None:
        numbers = pl.concat(self._numbers).sort()
        repeated = numbers.filter(numbers == numbers.shift()).unique(maintain_order=True)
        if not len(repeated):
            return None
        finding = (
            f"{counted(len(repeated), 'IMO number')} on more than one row, such as {repeated[0]}. "
            "Each row is classified as a ship."
        )
        advice = "If each is one inspection, add " + option("by_inspection") + "."
        return Notice(f"{self._file}: {finding}", advice, Topic.CONTRADICTION, headline=finding)


def _read_profile(text: str) -> int:
    said = re.sub(r" (risk|ship|vessel|profile)\b", "", words(text))
    for index, profile in enumerate(PROFILES):
        short = profile.lower()
        long = profile.category.risk
        if said in (short, long, f"{long} {short}", f"{short} {long}"):
            return index
    raise bad_cell(text, "not a profile", "")


class RecordedProfiles:
    """How often our profile is the one that a file records."""

    def __init__(self, column: int, header: str, regime_name: str) -> None:
        self.column = column
        self._header = header
        self._regime_name = regime_name
        self._lookup = Lookup(Spellings(column), _read_profile)
        self._certain = 0
        self._agreeing = 0
        self._uncertain = 0
        self._within = 0

    def add(self, cells: pl.Series, levels: Levels) -> None:
        """A cell that names no profile is passed over."""
        recorded = self._lookup.values(self._lookup.spellings.encode(cells), int, pl.UInt8)
        ours = levels.frame["srp"]
        self._certain += (recorded == ours).count()
        self._agreeing += int((recorded == ours).sum())
        if ours.has_nulls():
            within = (levels.frame["srp_best"] <= recorded) & (recorded <= levels.frame["srp_worst"])
            within = within.filter(ours.is_null())
            self._uncertain += within.count()
            self._within += int(within.sum())

    def notice(self) -> str | None:
        if not (self._certain or self._uncertain):
            return None
        sentences = [
            f'"{self._header}" records a profile for {counted(self._certain + self._uncertain, "ship")}.'
        ]
        if self._certain:
            which = " for which it is certain" if self._uncertain else ""
            sentences.append(f"Ours agrees on {self._agreeing:,} of {self._certain:,}{which}.")
        if self._uncertain:
            sentences.append(
                f"Where ours is a range, the recorded one lies within it "
                f"for {self._within:,} of {self._uncertain:,}."
            )
        sentences.append(
            f"Ours is by the {self._regime_name} table; theirs may be by another, or of another day."
        )
        return " ".join(sentences)


def provenance(matching: Matching, criteria: tuple[Criterion, ...]) -> Notice:
    """Which column or assumption gave each fact. Criteria with the same source are named together."""
    by_source: defaultdict[str, list[str]] = defaultdict(list)
    for criterion in criteria:
        by_source[_source_text(matching, criterion)].append(criterion.code)
    parts = [f"{listed(codes)} {source}" for source, codes in by_source.items()]
    return Notice(f"Read: {'; '.join(parts)}.", topic=Topic.COLUMNS)


def _source_text(matching: Matching, criterion: Criterion) -> str:
    origins = matching.origins(criterion)
    assumed = matching.assumption(criterion)
    if not origins:
        return f"assumed {assumed}" if assumed else "unknown"
    role, column = origins[0]
    if role == HISTORY:
        text = "from the inspections"
    elif matching.header(column) == criterion.code:
        text = "by that header"
    else:
        text = f'from "{matching.header(column)}"'
    if matching.lacks_lists(criterion):
        text += " without lists"
    if assumed:
        text += f", else assumed {assumed}"
    return text
