"""What a case needs of its row in the fleet besides the levels, and a fleet's own rows as cases."""

from collections import Counter
from datetime import date
from functools import partial

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded
from srp_tui.features.backtest.cases.cases import OUTCOME, Cases, LeftOut, are_synthetic
from srp_tui.fleet.columns.headers import find_column
from srp_tui.fleet.columns.matching import HISTORY, Matching
from srp_tui.fleet.formats.table import Batch
from srp_tui.fleet.history.inspections import Identity, read_detained
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import Fault, Lookup, Spellings, missing_value
from srp_tui.fleet.parsing.values import read_age
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import ExtraColumns, FleetInfo, FleetReader, awaited_column
from srp_tui.fleet.sources import Numbers
from srp_tui.regimes.facts import COUNTED, Fact
from srp_tui.regimes.lists_file import COMPANIES, SECTIONS, Lists
from srp_tui.regimes.name_lists import NameList, company_key

_ROLES = ("company", "company_number")


class Companies:
    """Gives all the spellings of one company one number, so that a back-test can keep its ships together."""

    def __init__(self, matching: Matching) -> None:
        own = {each.code for each in matching.required}
        self._lookups = {
            role: Lookup(Spellings(matching.columns[role][0]), self._number)
            for role in _ROLES
            if role in matching.columns and role not in own
        }
        self._names = NameList(Lists(), COMPANIES)
        self._numbers: dict[str, int] = {}

    def read(self, batch: Batch) -> list[pl.Series]:
        """A column for the name and one for the IMO number, which `merged` makes one."""
        columns = []
        for role in _ROLES:
            numbers = pl.repeat(None, batch.cells.height, dtype=pl.UInt32, eager=True)
            if lookup := self._lookups.get(role):
                numbers, _ = lookup.read(batch, int, pl.UInt32)
            columns.append(numbers.alias(role))
        return columns

    @staticmethod
    def merged(frame: pl.DataFrame) -> pl.DataFrame:
        """With `company` alone. The IMO number decides, and a row without takes that of the same name."""
        name, number = map(pl.col, _ROLES)
        namesakes = pl.when(name.is_not_null()).then(number.drop_nulls().first().over(name))
        return frame.with_columns(company=pl.coalesce(number, namesakes, name)).drop("company_number")

    def _number(self, text: str) -> int:
        if not self._names.is_name(text):
            raise missing_value(text)
        return self._numbers.setdefault(company_key(text), len(self._numbers))


def read_rows(
    reader: FleetReader, matching: Matching, own: ExtraColumns, progress: Progress
) -> tuple[Levels, FleetInfo]:
    """The levels of all good rows, with each one's `line`, `name` and `company`, and the `own` columns."""
    companies = Companies(matching)

    def extra(batch: Batch) -> tuple[list[pl.Series], list[Fault]]:
        columns, faults = own(batch)
        names = pl.repeat(None, batch.cells.height, dtype=pl.String, eager=True)
        for column in matching.name_columns[:1]:
            names = batch.text(column)
        return [names.alias("name"), *columns, *companies.read(batch)], faults

    batches = []
    for ships in reader.batches(progress, extra):
        columns = ships.extra.drop(list(map(awaited_column, SECTIONS)), strict=False).cast({"line": pl.Int64})
        batches.append(evolve(ships.levels, frame=pl.DataFrame([*ships.levels.frame, *columns])))
    frame = pl.concat([each.frame for each in batches], rechunk=True)
    return evolve(batches[0], frame=Companies.merged(frame)), reader.info


def age_criterion(matching: Matching) -> Criterion | None:
    return next((each for each in matching.criteria if matching.regime.fact_of(each) is Fact.AGE), None)


class Particulars:
    """With an age, it reads `states_age` where a column gives one, and else the day the ship was `built`.

    With an `identity`, it reads each row's `key`.
    """

    def __init__(self, matching: Matching, identity: Identity | None) -> None:
        self._identity = identity
        self._age = age_criterion(matching)
        self._age_columns: list[Numbers] = []
        self._date_columns: list[Lookup[date]] = []
        if self._age:
            self._find_age_columns(matching, self._age)

    def read(self, batch: Batch) -> tuple[list[pl.Series], list[Fault]]:
        columns = self._births(batch) if self._age else []
        if self._identity:
            columns.append(self._identity.keys(batch))
        return columns, []

    def _find_age_columns(self, matching: Matching, age: Criterion) -> None:
        for role, column in matching.origins(age):
            if role == matching.own_role(age):
                self._age_columns.append(Numbers(column, read_age, (0, MAX_AGE)))
                continue
            dates = matching.dates(column)
            # With no year as the current one, every bare year counts from its 31 December.
            self._date_columns.append(Lookup(Spellings(column), partial(dates.day_or_year, as_of=date.min)))

    def _births(self, batch: Batch) -> list[pl.Series]:
        stated = pl.repeat(False, batch.cells.height, eager=True)
        for numbers in self._age_columns:
            stated |= numbers.read(batch).levels.is_not_null()
        built = pl.repeat(None, batch.cells.height, dtype=pl.Int64, eager=True)
        for dates in self._date_columns:
            ordinals, _ = dates.read(batch, date.toordinal, pl.Int64)
            built = built.fill_null(ordinals)
        return [stated.alias("states_age"), built.set(stated, None).alias("built")]


def outcome_columns(matching: Matching, outcome: int) -> ExtraColumns:
    """Each row's `key`, and whether it was `detained`."""
    outcomes = Lookup(Spellings(outcome), read_detained)
    naming = [*matching.columns.get("imo", [])[:1], *matching.columns.get("ship", [])[:1]]

    def read(batch: Batch) -> tuple[list[pl.Series], list[Fault]]:
        detained, faults = outcomes.read(batch, bool, pl.Boolean)
        if matching.source.allow_unknown:
            faults = [fault.among(fault.rows_with([None])) for fault in faults]
        keys = pl.repeat(None, batch.cells.height, dtype=pl.String, eager=True)
        if naming:
            keys = Identity(*naming).keys(batch)
        return [detained.alias("detained"), keys.alias("key")], faults

    return read


def outcome_cases(matching: Matching, header: str, progress: Progress) -> Cases:
    """Each row of a fleet as a case, with its outcome in a column."""
    column = find_column(matching.table, header)
    blind = _blind_to(column, matching)
    levels, info = read_rows(FleetReader(blind), blind, outcome_columns(blind, column), progress)
    # A row that names no ship is a ship of its own.
    ship = pl.col("key").rank("dense").fill_null(pl.len() + 1 + pl.int_range(pl.len()))
    frame = levels.frame.with_columns(ship=ship).drop_nulls("detained")
    if frame.is_empty():
        raise matching.place(column).error("every cell is empty.", "Write yes or no for each row.")
    left_out = Counter({LeftOut.NO_OUTCOME: levels.frame.height - frame.height})
    left_out[LeftOut.BAD_ROWS] = info.bad_rows.count
    return Cases(
        matching=blind,
        info=info,
        levels=evolve(levels, frame=frame),
        left_out=left_out,
        synthetic=are_synthetic(frame["key"]),
        guessed_records=_guessed_records(blind),
        records_to_today=matching.source.has_history and matching.source.as_of is None,
    )


def _guessed_records(matching: Matching) -> dict[str, str]:
    """In an export of inspections, "Deficiencies" are those for which the ship was detained."""
    guessed = {}
    for criterion in matching.criteria:
        if matching.regime.fact_of(criterion) not in COUNTED:
            continue
        code = matching.own_role(criterion)
        for role, column in matching.origins(criterion):
            if role == HISTORY or role in matching.stated:
                continue
            if folded(matching.header(column)) != folded(code):
                guessed[matching.header(column)] = code
    return guessed


def _blind_to(column: int, matching: Matching) -> Matching:
    """An outcome headed "Detention" would also be read as the ship's record, and so foretell itself."""
    table = matching.table
    if column in {find_column(table, header) for header in matching.stated.values()}:
        raise SrpError(
            f'"{matching.header(column)}" cannot be both the outcome and a fact about the ship.',
            "Name another column with " + OUTCOME.named() + " or with " + option("columns") + ".",
            file=table.name,
        )
    if all(origin.column != column for each in matching.criteria for origin in matching.origins(each)):
        return matching
    headers = list(table.headers)
    headers[column] += " (the outcome)"
    blind = evolve(table, headers=tuple(headers))
    return Matching.on(blind, matching.source, matching.required, matching.regime)
