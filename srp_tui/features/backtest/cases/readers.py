"""What a case needs to know of its row in the fleet, besides the ship's levels."""

from datetime import date
from functools import partial

import polars as pl
from attrs import evolve

from srp_tui.core.model.criteria import Criterion
from srp_tui.features.backtest.cases.companies import Companies
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.formats.table import Batch
from srp_tui.fleet.history.identity import Identity
from srp_tui.fleet.history.inspections import read_detained
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import Fault, Lookup, Spellings
from srp_tui.fleet.parsing.dates import DateReader
from srp_tui.fleet.parsing.quantities import read_age
from srp_tui.fleet.parsing.sources import Numbers
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import ExtraColumns, FleetInfo, FleetReader, awaited_column
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.lists_file import SECTIONS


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
            texts = partial(matching.table.distinct, column)
            dates = DateReader(matching.place(column), matching.source.dates, texts)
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
