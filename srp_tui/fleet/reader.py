"""From a fleet file's matched columns to batches of ships with their levels.

This is the third step of `FleetSource` → `Table` → `Matching` → `Ships` with a `FleetInfo` → `Classified`.
"""

from collections.abc import Callable, Iterator, Mapping, Sequence
from concurrent.futures import ThreadPoolExecutor
from datetime import date
from typing import TypeVar

import polars as pl
from attrs import evolve, field, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import (
    ALLOW_UNKNOWN,
    FleetSource,
    option,
)
from srp_tui.core.messages import joined
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.wording import counted
from srp_tui.fleet.checks import (
    ColumnLevels,
    CrossChecks,
    FactlessRows,
    RecordedProfiles,
    Repeats,
    provenance,
)
from srp_tui.fleet.columns.advice import check_columns, ways_on
from srp_tui.fleet.columns.headers import unique_headers
from srp_tui.fleet.columns.matching import HISTORY, SECTION_OF, Columns, Matching
from srp_tui.fleet.columns.ways import past_bad_rows, what_rows_are, with_gaps, without_column
from srp_tui.fleet.formats.table import Batch, as_text
from srp_tui.fleet.gaps import Assumption, GapFiller
from srp_tui.fleet.history.history import History
from srp_tui.fleet.history.inspections import Coverage
from srp_tui.fleet.levels import Levels, exact_column, level_column
from srp_tui.fleet.parsing.cells import BadRows, Fault, Gap, empty_rows
from srp_tui.fleet.parsing.values import check_counts, check_one_vocabulary
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.official import Official
from srp_tui.fleet.sources import Reading, SourceChoice
from srp_tui.regimes.facts import COUNTED
from srp_tui.regimes.lists_file import Lists, ListSection
from srp_tui.regimes.name_lists import NameList
from srp_tui.regimes.regime import Regime
from srp_tui.storage.outputs import stamps

T = TypeVar("T")

_NEEDS_AN_ENTRY = (Gap.OPEN_ENTRY, Gap.NOT_RECOGNISED)

ExtraColumns = Callable[[Batch], tuple[list[pl.Series], list[Fault]]]
"""Reads columns that give no level, but that a caller needs. Their faults make bad rows like any other."""


def awaited_column(section: ListSection) -> str:
    """The name whose entry in the lists would give a fact that is unknown; or null."""
    return f"awaited:{section.title}"


@frozen(eq=False)
class Ships:
    """Good rows of a fleet: the file's cells, and the levels that follow from them."""

    cells: pl.DataFrame
    levels: Levels
    extra: pl.DataFrame = field(factory=pl.DataFrame)
    """Each row's `line`, any `awaited_column`, and any `ExtraColumns`."""
    plain_csv: bytes | None = None

    def only(self, rows: pl.Series) -> "Ships":
        levels = evolve(self.levels, frame=self.levels.frame.filter(rows))
        return Ships(self.cells.filter(rows), levels, self.extra.filter(rows))


@frozen(eq=False)
class FleetInfo:
    """What a result needs to know of a fleet besides its ships: where they came from, and any doubts."""

    source: FleetSource
    stamps: list[tuple[int, int] | None]
    """Those of the source's files, when they were read."""
    regime: Regime
    required: tuple[Criterion, ...]
    """The session's criteria."""
    as_of: date
    file: str
    row_word: str
    headers: tuple[str, ...]
    columns: Columns
    name_columns: list[int]
    holds_no_formula: Callable[[int], bool]
    """Whether reading has shown that for a column so far, which spares a search when it is written."""
    listed_codes: Mapping[ListSection, set[str]]
    """The session's criteria that each section of the lists gives."""
    name_lists: Mapping[ListSection, NameList]
    history: History | None
    """None unless the inspections give one of the criteria."""
    reopen: Callable[[], Matching]
    """For work that reads the files in another way. Standard input could not be opened a second time."""
    bad_rows: BadRows
    notices: tuple[str, ...]
    assumptions: Sequence[Assumption] = ()
    without_a_row: Sequence[Levels] = ()
    """Where the history may be doubtful, the ships that it has no row for."""
    unlisted_names: frozenset[str] = frozenset()
    """The flags, ROs and companies that the lists file does not name."""

    @property
    def coverage(self) -> Coverage | None:
        return self.history.coverage if self.history else None

    def header(self, column: int) -> str:
        return unique_headers(self.headers)[column]

    def with_notices(self, *notices: str | None) -> "FleetInfo":
        return evolve(self, notices=(*self.notices, *filter(None, notices)))


def read_ahead(items: Iterator[T]) -> Iterator[T]:
    """The same items, each made in a thread while the one before is being used."""
    with ThreadPoolExecutor(1) as pool:
        coming = pool.submit(next, items, None)
        while (item := coming.result()) is not None:
            coming = pool.submit(next, items, None)
            yield item


class FleetReader:
    """One pass over one fleet. Once `batches` has run out, `info` also has what only the whole file shows."""

    def __init__(
        self,
        matching: Matching,
        *,
        lists: Lists | None = None,
        notices: Sequence[str] = (),
        particulars_only: bool = False,
        lines: pl.Series | None = None,
    ) -> None:
        """`lists` stand in for the source's lists file, and `notices` are those of earlier stages.

        `particulars_only` is for a caller that wants each ship as it was on other days, and so counts its
        inspections and its age itself. `lines` are the only ones to read.
        """
        check_columns(matching)
        source = matching.source
        file_stamps = stamps(source)
        as_of = source.as_of or date.today()
        self._matching = matching
        self._lines = lines
        self._particulars_only = particulars_only
        self._criteria = matching.criteria
        if particulars_only:
            self._criteria = tuple(
                each for each in self._criteria if matching.regime.fact_of(each) not in COUNTED
            )
        self._choice = SourceChoice(matching, lists or matching.lists, as_of)
        self._main = {each.code: self._choice.main(each) for each in self._criteria}
        self._others = {each.code: self._choice.others(each) for each in self._criteria}
        self._flags = {each.code: self._choice.flags_behind(each) for each in self._criteria}
        self._filler = None
        if source.allows_gaps and self._criteria:
            self._filler = GapFiller(matching, self._criteria)
        self._official = None
        self._recorded = None
        if self._criteria == matching.criteria and not matching.missing_for_srp:
            self._official = Official(matching.regime)
            self._recorded = _recorded_profiles(matching)
        self._checks = CrossChecks(matching)
        self._factless = FactlessRows(matching)
        self._repeats = _repeats(matching)
        self._without_a_row: list[Levels] = []
        roles = {role for each in self._criteria for role, _ in matching.origins(each)}
        self.info = FleetInfo(
            source=source,
            stamps=file_stamps,
            regime=matching.regime,
            required=matching.required,
            as_of=as_of,
            file=matching.table.name,
            row_word=matching.table.row_word,
            headers=matching.table.headers,
            columns=matching.columns,
            name_columns=matching.name_columns,
            holds_no_formula=self._choice.holds_no_formula,
            listed_codes=_listed_codes(matching),
            name_lists={section: reader.names for section, reader in self._choice.name_readers.items()},
            history=self._choice.history if HISTORY in roles else None,
            reopen=lambda: matching,
            bad_rows=BadRows(matching.table.headers, matching.table.row_word, keep=source.skip_bad_rows),
            notices=(*matching.table.notices, *notices),
        )

    def batches(self, progress: Progress | None = None, extra: ExtraColumns | None = None) -> Iterator[Ships]:
        """Unless bad rows are skipped, the first ends the batches, and all are reported at the end."""
        count = 0
        for batch in read_ahead(self._matching.table.batches()):
            batch = self._rows_to_read(batch)
            ships = self._good_ships(batch, extra) if batch.cells.height else None
            if ships and ships.cells.height:
                count += ships.cells.height
                if self.info.source.skip_bad_rows or not self.info.bad_rows.count:
                    yield self._counted(ships)
            if progress:
                progress(batch.done)
        self._refuse_what_is_wrong(count)
        self.info = evolve(
            self.info.with_notices(*self._closing_notices()),
            assumptions=self._filler.assumptions() if self._filler else (),
            without_a_row=self._without_a_row,
            unlisted_names=frozenset(
                name for each in self._choice.name_readers.values() for name in each.unlisted_names
            ),
        )

    def _rows_to_read(self, batch: Batch) -> Batch:
        if self._lines is not None:
            return batch.at_lines(self._lines)
        if self.info.source.by_inspection:
            return self._choice.history.latest_rows(batch)
        return batch

    def _good_ships(self, batch: Batch, extra: ExtraColumns | None) -> Ships:
        trusted = batch.trusted()
        ships, faults = self._read(trusted)
        if extra:
            columns, extra_faults = extra(trusted)
            ships = evolve(ships, extra=ships.extra.hstack(columns))
            faults += extra_faults
        good = self.info.bad_rows.sift(batch, faults)
        if self._filler:
            # Elsewhere an empty row has faults. Here it would be a ship of which nothing is known.
            filled = ~empty_rows(batch.cells)
            good = filled if good is None else good & filled
        self._note_those_without_a_row(trusted, ships.levels, good)
        if good is None or good.all():
            return ships
        return ships.only(good)

    def _note_those_without_a_row(self, batch: Batch, levels: Levels, good: pl.Series | None) -> None:
        history = self.info.history
        if history and (history.coverage.is_doubtful or history.goes_by_name):
            rowless = history.records_of(batch)["surely_inspected"].is_null()
            if good is not None:
                rowless &= good
            self._without_a_row.append(levels.rows(rowless.arg_true()))

    def _read(self, batch: Batch) -> tuple[Ships, list[Fault]]:
        columns = []
        faults = []
        states = []
        given = {}
        awaited: dict[ListSection, pl.Series] = {}
        for criterion in self._criteria:
            reading = self._reading(criterion, batch)
            if self._filler:
                given[criterion.code] = reading.levels
                filled = self._filler.fill(criterion, reading)
                self._note_awaited(criterion, reading.faults, filled.reading.levels, awaited)
                states.append(filled.states)
                reading = filled.reading
            faults += reading.faults
            columns.append(reading.levels.alias(level_column(criterion.code)))
            if reading.exact is not None:
                columns.append(reading.exact.alias(exact_column(criterion.code)))
        self._checks.look_at_names(batch)
        patterns = None
        if self._filler:
            self._factless.add(batch, given)
            columns.append(self._filler.pattern_indexes(states, batch.cells.height))
            patterns = self._filler.patterns
        levels = Levels(self._criteria, pl.DataFrame(columns), gaps=patterns)
        names = [each.alias(awaited_column(section)) for section, each in awaited.items()]
        extra = pl.DataFrame([batch.lines.alias("line"), *names])
        return Ships(batch.cells, levels, extra, batch.plain_csv), faults

    def _reading(self, criterion: Criterion, batch: Batch) -> Reading:
        reading = self._main[criterion.code].read(batch)
        for origin, source in self._others[criterion.code].items():
            other = source.read(batch)
            used = ColumnLevels(self._matching.origins(criterion)[0], reading.levels)
            self._checks.compare(criterion, batch, used, ColumnLevels(origin, other.levels))
            if self._filler:
                reading = reading.completed_from(other)
        if flags := self._flags[criterion.code]:
            reading = flags.complete(reading, batch)
        return reading

    def _note_awaited(
        self,
        criterion: Criterion,
        faults: list[Fault],
        levels: pl.Series,
        awaited: dict[ListSection, pl.Series],
    ) -> None:
        for section, codes in self.info.listed_codes.items():
            if criterion.code in codes and faults and levels.has_nulls():
                waiting = faults[0].rows_with(_NEEDS_AN_ENTRY) & levels.is_null()
                names = pl.select(pl.when(waiting).then(faults[0].cells)).to_series()
                if section in awaited:
                    names = awaited[section].fill_null(names)
                awaited[section] = names

    def _counted(self, ships: Ships) -> Ships:
        """The ships with their profile, once the checks on the whole file have seen them."""
        if self._official:
            ships = evolve(ships, levels=self._official.with_srp(ships.levels))
        if self._filler:
            self._filler.count(ships.levels.frame["gaps"])
        if self._repeats:
            self._repeats.add(as_text(ships.cells.to_series(self._repeats.column)))
        if self._recorded:
            self._recorded.add(as_text(ships.cells.to_series(self._recorded.column)), ships.levels)
        return ships

    def _refuse_what_is_wrong(self, ships: int) -> None:
        matching = self._matching
        for criterion in self._criteria:
            for role, column in matching.origins(criterion):
                if role == matching.own_role(criterion):
                    self._check_spellings(criterion, column)
        bad = self.info.bad_rows
        if bad.count and not (ships and matching.source.skip_bad_rows):
            raise SrpError(
                f"{counted(bad.count, 'row')} cannot be used.",
                _remedy(bad, ships, matching),
                file=matching.table.name,
                details=bad.report(),
                forks=past_bad_rows(matching, bad, ships),
            )
        if not ships:
            raise SrpError(
                "there are no ships beneath the header.", "Add a row for each.", file=matching.table.name
            )

    def _check_spellings(self, criterion: Criterion, column: int) -> None:
        matching = self._matching
        fact = matching.regime.fact_of(criterion)
        texts = self._choice.spellings[column].texts
        try:
            check_one_vocabulary(matching.place(column), fact, texts)
            check_counts(matching.place(column), criterion, fact, texts)
        except SrpError as error:
            error.forks = (*what_rows_are(matching), *without_column(matching, column))
            raise

    def _closing_notices(self) -> list[str | None]:
        matching = self._matching
        notices: list[str | None] = [provenance(matching, self._criteria)] if self._criteria else []
        if self.info.history:
            notices += self.info.history.notices()
        notices += self._checks.notices(self.info.as_of, self._particulars_only)
        for reader in self._choice.name_readers.values():
            notices += reader.notices()
        if self._filler:
            notices += self._filler.notices()
        notices += (check.notice() for check in (self._factless, self._repeats, self._recorded) if check)
        if self.info.bad_rows.count:
            heading = f"{matching.table.name}: {counted(self.info.bad_rows.count, 'bad row')} skipped."
            notices.append(
                Notice(joined("\n", [heading, *self.info.bad_rows.report()]), topic=Topic.BAD_ROWS)
            )
        return notices


def _listed_codes(matching: Matching) -> dict[ListSection, set[str]]:
    codes: dict[ListSection, set[str]] = {}
    for criterion in matching.required:
        for role, _ in matching.origins(criterion)[:1]:
            if role in SECTION_OF and role != criterion.code:
                codes.setdefault(SECTION_OF[role], set()).add(criterion.code)
    return codes


def _repeats(matching: Matching) -> Repeats | None:
    if matching.source.by_inspection or "imo" not in matching.columns:
        return None
    return Repeats(matching.table.name, matching.columns["imo"][0])


def _recorded_profiles(matching: Matching) -> RecordedProfiles | None:
    if "recorded_srp" not in matching.columns:
        return None
    column = matching.columns["recorded_srp"][0]
    return RecordedProfiles(column, matching.header(column), matching.regime.name)


def _remedy(bad: BadRows, good_ships: int, matching: Matching) -> str:
    """Skipping is offered only for malformed rows: ships that lack a fact are seldom a fair sample."""
    source = matching.source
    sentences = ["Mend them."]
    lacking = set() if source.allow_unknown else bad.gaps
    if lacking & {Gap.EMPTY, Gap.OPEN_ENTRY}:
        sentences.append(ways_on(matching, with_gaps(matching, bad), "CODE"))
    elif Gap.NOT_RECOGNISED in lacking:
        sentences.append(
            "Or add " + ALLOW_UNKNOWN + ", for the range of results that each such ship could have."
        )
    elif good_ships and not source.skip_bad_rows:
        sentences.append(
            "Or add " + option("skip_bad_rows") + ", to leave these ships out and classify the rest."
        )
    return joined(" ", sentences)
