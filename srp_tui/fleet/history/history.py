"""Each ship's deficiencies and detentions over the regime's last months."""

import re
from datetime import date

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, ASSUME_A_LEVEL, column_option, option
from srp_tui.core.messages import Way, joined, only_way
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.columns.headers import INSPECTIONS_PREFIX, Vocabulary, recogniser, unique_headers
from srp_tui.fleet.columns.matching import Columns, Matching, stated_for_inspections
from srp_tui.fleet.formats.opening import open_inspections
from srp_tui.fleet.formats.table import Batch, Table
from srp_tui.fleet.history.inspections import (
    Coverage,
    Identity,
    Inspections,
    InspectionTable,
    Window,
    names_and_numbers,
    read_inspections,
)
from srp_tui.fleet.history.joining import join_by_values
from srp_tui.fleet.parsing.dates import months_on
from srp_tui.regimes.facts import Fact

NAME_THE_SHIPS = (
    "Name the columns that match: "
    + option("columns", {"ship": "HEADER", f"{INSPECTIONS_PREFIX}ship": "HEADER"})
    + "."
)

COUNT_ROLES = {Fact.DEFICIENCIES: "deficiencies", Fact.DETENTIONS: "detained"}
ANY_NUMBER = 10**9
_STRANGERS_SHOWN = 5
_OF_A_DETENTION = re.compile("detention|detained", re.IGNORECASE)


class History:
    """From the inspections file or, where each of the fleet's rows is one inspection, from the fleet."""

    def __init__(self, matching: Matching, as_of: date) -> None:
        self._matching = matching
        self._window = Window(months_on(as_of, -matching.regime.history_months), as_of)
        self._source, self.identity = open_history(matching)
        self._inspections = read_history(matching, self._source, self.identity, self._window)
        self.coverage = Coverage.of(
            self._source.table.name,
            self._inspections,
            matching.source,
            self._window,
            matching.regime.history_months,
        )
        if self.coverage.detentions_only:
            _check_detention_list(matching, self.coverage.file)
        self._records = _records(self._inspections.recent)
        self._strangers = self._inspections.latest["key"]
        self._never = 0
        self._last_batch: Batch | None = None
        self._last_records = pl.DataFrame()

    @property
    def goes_by_name(self) -> bool:
        """Whether another file's rows are matched with the fleet's by name, which is easily misspelt."""
        by_number = self.identity.column in self._matching.columns.get("imo", [])
        return not (by_number or self._matching.source.by_inspection)

    @property
    def doubtful_names(self) -> pl.Series:
        """Once the fleet is read: the names that match none of its ships, if some of those have no row."""
        if not (self.goes_by_name and self._never):
            return self._strangers.clear()
        return self._strangers.filter(self._strangers.is_in(self._records["key"].implode()))

    def latest_rows(self, batch: Batch) -> Batch:
        """Only the rows of the fleet that give a ship's latest particulars."""
        return batch.at_lines(self._inspections.latest["line"])

    def records_of(self, batch: Batch) -> pl.DataFrame:
        """The `_records` of a batch's ships. `surely_inspected` is null for one with no row in the window."""
        if batch is not self._last_batch:
            keys = self.identity.keys(batch)
            found = keys.to_frame().join(self._records, on="key", how="left", maintain_order="left")
            self._strangers = self._strangers.filter(~self._strangers.is_in(keys.drop_nulls().implode()))
            self._never += found["surely_inspected"].null_count() - keys.null_count()
            self._last_batch = batch
            self._last_records = found.with_columns(self._widened_counts())
        return self._last_records

    def _widened_counts(self) -> list[pl.Expr]:
        """The counts that the inspections which the file lacks could raise."""
        source = self._matching.source
        coverage = self.coverage
        is_open = source.allow_unknown and coverage.is_partial
        roles = []
        if is_open or coverage.detentions_only:
            roles.append("deficiencies")
        # Detentions are few, so a list's first and last dates say little of the time that it covers.
        if is_open and (not coverage.detentions_only or source.history_from or source.history_to):
            roles.append("detained")
        least = [pl.col(f"{role}_least").fill_null(0) for role in roles]
        most = [pl.lit(ANY_NUMBER).alias(f"{role}_most") for role in roles]
        if source.allow_unknown and self._inspections.deficiencies_only:
            # A ship with no row may have been inspected, and found clean.
            rest = [role for role in COUNT_ROLES.values() if role not in roles]
            least += [pl.col(f"{role}_least", f"{role}_most").fill_null(0) for role in rest]
        return [*least, *most]

    def last_days(self, batch: Batch) -> pl.DataFrame:
        """For a batch's ships: the `day` of the last inspection up to the window's end, however long ago.

        It is an ordinal, or null. `named` says whether any row names the ship, and `undated` whether one of
        those lacks its date.
        """
        day = pl.col("date")
        undated = self._inspections.recent.filter(day.is_null())["key"]
        last = self._inspections.latest.select(
            "key",
            day=pl.when(day <= self._window.until.toordinal()).then(day),
            named=True,
            undated=pl.col("key").is_in(undated.implode()),
        )
        found = self.identity.keys(batch).to_frame().join(last, on="key", how="left", maintain_order="left")
        return found.select("day", pl.col("named", "undated").fill_null(False))

    def notices(self) -> list[str]:
        name = self._source.table.name
        inspections = self._inspections
        notices = [*self._source.notices, self._summary()]
        if inspections.deficiencies_only and self._never and not self._matching.source.allow_unknown:
            text = (
                f"Every row of {name} is a deficiency, so it may lack the clean inspections. "
                f"{counted(self._never, 'ship')} with no row will count as not inspected."
            )
            advice = "To allow for a clean one, add " + ALLOW_UNKNOWN + "."
            notices.append(Notice(text, advice, Topic.ASSUMPTION, headline=text))
        if inspections.nameless:
            rows = counted(inspections.nameless, "inspection")
            notices.append(f"{name}: no ship is named for {rows} in that time, so a record may be too good.")
        if self._matching.source.by_inspection:
            ships = counted(inspections.latest.height, "ship")
            return [f"{name}: its rows make {ships}, each with its latest particulars.", *notices]
        notices += stranger_notices(name, self._strangers, inspections.latest.height)
        return [*self._source.table.notices, *notices]

    def _summary(self) -> str:
        window = self._window
        text = (
            f"Deficiencies and detentions come from {self._source.table.name}, from {window.since} to "
            f"{window.until}. There is no row in that time for {counted(self._never, 'ship')}."
        )
        if self._inspections.span:
            first, last = self._inspections.span
            text += f" The file's dates run from {first} to {last}."
        if self.coverage.is_up_to_date and not self.coverage.is_doubtful:
            return Notice(text, topic=Topic.SOURCE)
        return Notice(text, self._advice())

    def _advice(self) -> str:
        source = self._matching.source
        coverage = self.coverage
        covered = coverage.covered
        if not (covered and coverage.is_partial):
            return ""
        if covered.until < self._window.since:
            then = option("as_of", str(covered.until))
            return "Give a newer file, or see the ships as they were then, with " + then + "."
        options = []
        if covered.since > self._window.since and not source.history_from:
            options.append(option("history_from", "DATE"))
        if covered.until < self._window.until and not source.history_to:
            options.append(option("history_to", "DATE"))
        sentences = []
        if options:
            sentences.append("If it holds all inspections of a longer time, add " + listed(options) + ".")
        if not (source.allow_unknown or coverage.detentions_only):
            sentences.append("To allow for the missing months, add " + ALLOW_UNKNOWN + ".")
        return joined(" ", sentences)


def _check_detention_list(matching: Matching, file: str) -> None:
    """Taken for a history, it would make clean ships high risk, and detained ones standard."""
    for criterion in matching.criteria:
        is_deficiencies = matching.regime.fact_of(criterion) is Fact.DEFICIENCIES
        if is_deficiencies and not matching.can_do_without(criterion):
            assuming = option("assume", {matching.own_role(criterion): "LEVEL"})
            ways = (
                assuming + " to stand in for the deficiencies, or " + ALLOW_UNKNOWN + " to leave them open."
            )
            raise SrpError(
                "every row is a detention, so the inspections that ended well are missing, "
                "and a clean ship would count as never inspected.",
                "Give a file of all inspections. Or take the detentions alone from this one: add " + ways,
                file=file,
                forks=[only_way(ALLOW_UNKNOWN)],
            )


def open_history(matching: Matching) -> tuple[InspectionTable, Identity]:
    """The table of inspections, and what tells the fleet's own rows apart."""
    if matching.source.by_inspection:
        return _own_rows(matching)
    return _other_file(matching)


def read_history(
    matching: Matching, source: InspectionTable, identity: Identity, window: Window
) -> Inspections:
    def fleet_keys() -> pl.Series:
        keys = [identity.keys(batch) for batch in matching.table.batches()]
        return pl.concat([pl.Series("key", [], pl.String), *keys]).drop_nulls()

    if matching.source.by_inspection:
        return read_inspections(source, window)
    return read_inspections(source, window, fleet_keys)


def stranger_notices(file: str, strangers: pl.Series, ships: int) -> list[str]:
    """Of the `ships` that a file names, the `strangers` are not in the fleet. It is an error if none is."""
    examples = listed(f'"{key}"' for key in strangers.head(_STRANGERS_SHOWN))
    if len(strangers) == ships:
        raise SrpError(
            f"none of its ships, such as {examples}, is in the fleet.",
            NAME_THE_SHIPS,
            file=file,
        )
    if strangers.is_empty():
        return []
    return [f"{file} names {counted(len(strangers), 'ship')} not in the fleet, such as {examples}."]


def visits_in(rows: pl.DataFrame) -> pl.DataFrame:
    """One row for each inspection: its `key`, `date` and last `line`, and the least and most of each count.

    A row that is repeated, for each deficiency perhaps, is still one inspection.
    """
    return rows.group_by("key", "date", undated_line=pl.when(pl.col("date").is_null()).then("line")).agg(
        line=pl.max("line"),
        deficiencies_least=pl.col("deficiencies").fill_null(0).max(),
        deficiencies_most=pl.col("deficiencies").fill_null(ANY_NUMBER).max(),
        detained_least=pl.col("detained").fill_null(0).max(),
        detained_most=pl.col("detained").fill_null(1).max(),
    )


def _records(recent: pl.DataFrame) -> pl.DataFrame:
    """For each `key`: whether it was `surely_inspected`, and the least and the most of each count if it was.

    Deficiencies are the most at any one inspection, and detentions are summed. The two ends differ only
    where a cell is empty. An undated row may or may not lie in the window.
    """
    dated = pl.col("date").is_not_null()
    visits = visits_in(recent)
    deficiencies = pl.col("deficiencies_least")
    detained = pl.col("detained_least")
    return visits.group_by("key").agg(
        surely_inspected=dated.any(),
        deficiencies_least=pl.when(dated).then(deficiencies).max().fill_null(deficiencies.min()),
        deficiencies_most=pl.col("deficiencies_most").max(),
        detained_least=pl.when(dated.any()).then((detained * dated).sum()).otherwise(detained.min()),
        detained_most=pl.col("detained_most").sum(),
    )


def _own_rows(matching: Matching) -> tuple[InspectionTable, Identity]:
    columns = matching.inspection_columns
    names = columns.get("ship", [None])[0]
    if "imo" in columns:
        identity = Identity(columns["imo"][0], names)
    else:
        identity = Identity(_one_column(matching.table, columns, "ship"))
    if identity.fallback is not None:
        _refuse_half_numbered(matching, identity.fallback, identity.column)
    return _inspection_table(matching, matching.table, columns, identity), identity


def _other_file(matching: Matching) -> tuple[InspectionTable, Identity]:
    source = matching.source
    vocabulary = Vocabulary.of_inspections()
    stated = stated_for_inspections(source)
    recognise = recogniser([vocabulary], stated.values())
    table = open_inspections(str(source.inspections), recognise, source.inspections_sheet, source.encoding)
    columns = vocabulary.match(table, stated)
    by_number = "imo" in columns and ("imo" in matching.columns or "ship" not in columns)
    role = "imo" if by_number else "ship"
    own = matching.columns.get(role) or matching.name_columns
    theirs = columns.get(role, [])
    if (
        own
        and len(theirs) > 1
        and (join := join_by_values(table, theirs, matching.table, matching.name_columns))
    ):
        columns[role] = [join.inspections_column]
        own = [join.fleet_column]
        notice = Notice(
            f'{table.name}: ships are matched by "{table.headers[join.inspections_column]}", '
            f'whose values are those of the fleet\'s "{matching.header(join.fleet_column)}".',
            column_option(INSPECTIONS_PREFIX + role) + " names another column.",
        )
        table = evolve(table, notices=(*table.notices, notice))
    inspections = _inspection_table(matching, table, columns, Identity(_one_column(table, columns, role)))
    if not own:
        raise SrpError(
            "no column names the ships.", "Name one: " + column_option("ship") + ".", file=matching.table.name
        )
    if not by_number and matching.columns.get("imo", own) != own:
        _refuse_namesakes(matching, own[0], matching.columns["imo"][0])
    return inspections, Identity(own[0])


def _inspection_table(
    matching: Matching, table: Table, columns: Columns, identity: Identity
) -> InspectionTable:
    source = matching.source
    found = {"date": _one_column(table, columns, "date")}
    date_header = table.headers[found["date"]]
    dates_are_detentions = "detained" not in columns and bool(_OF_A_DETENTION.search(date_header))
    deficiency_columns = [] if "deficiencies" in columns else columns.get("deficiency_code", [])
    may_be_empty = set()
    if source.allow_unknown:
        may_be_empty.add("date")
        if not source.by_inspection:
            may_be_empty.add("key")
    for fact, role in COUNT_ROLES.items():
        needing = [each for each in matching.criteria if matching.regime.fact_of(each) is fact]
        if dates_are_detentions or all(map(matching.can_do_without, needing)):
            may_be_empty.add(role)
        if fact is Fact.DEFICIENCIES and deficiency_columns:
            continue
        if role in columns or role not in may_be_empty:
            found[role] = _one_column(table, columns, role)
    return InspectionTable(
        table, identity, found, source.dates, may_be_empty, dates_are_detentions, deficiency_columns
    )


def _one_column(table: Table, columns: Columns, role: str) -> int:
    found = columns.get(role, [])
    if len(found) == 1:
        return found[0]
    remedy = "Name it: " + column_option(INSPECTIONS_PREFIX + role) + "."
    headers = [unique_headers(table.headers)[column] for column in found]
    ways = tuple(
        Way(column_option(INSPECTIONS_PREFIX + role, header), f'"{header}" gives {role}')
        for header in headers
    )
    if not found and role == "deficiencies":
        naming = column_option(INSPECTIONS_PREFIX + "deficiency_code")
        remedy += " If each row is one deficiency, name its code: " + naming + "."
    if not found and role in COUNT_ROLES.values():
        ways = (Way(ALLOW_UNKNOWN, f"no column gives {role}"),)
        remedy += " If there is none, add " + ALLOW_UNKNOWN + " or " + ASSUME_A_LEVEL + "."
    cause = f"it needs one column for {role}, and has {len(found)}."
    raise SrpError(cause, remedy, file=table.name, forks=[ways] if ways else [])


def _refuse_namesakes(matching: Matching, name: int, imo: int) -> None:
    """Inspections that go by name alone cannot be shared out between two ships of one name."""
    names = names_and_numbers(matching.table, name, imo).drop_nulls()["name"]
    for shared in names.filter(names.is_duplicated()).head(1):
        raise SrpError(
            f'ships with different IMO numbers are named "{shared}", and {matching.source.inspections} '
            "goes by name.",
            "Give that file a column of IMO numbers.",
            file=matching.table.name,
        )


def _refuse_half_numbered(matching: Matching, name: int, imo: int) -> None:
    """A row without an IMO number may or may not be about the ship that has its name and a number."""
    pairs = names_and_numbers(matching.table, name, imo)
    imo_is_given = pl.col("imo").is_not_null()
    imo_is_a_number = pl.col("imo").str.contains("^[0-9]+$").fill_null(False)
    lacks_it = ~imo_is_given & imo_is_given.any().over("name")
    has_it_spoilt = ~imo_is_a_number & imo_is_a_number.any().over("name")
    doubtful = pairs.filter(lacks_it | has_it_spoilt)
    for shared in doubtful["name"].head(1):
        cause = f'"{shared}" has an IMO number on some rows and none on others.'
        raise matching.place(imo).error(cause, "Fill in the number.")
