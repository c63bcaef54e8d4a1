"""Readers of a fleet that add, to each ship's levels, what a case needs to know of its row."""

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
from srp_tui.fleet.reader import FleetReader, Ships
from srp_tui.regimes.facts import COUNTED, Fact


class _CaseReader(FleetReader):
    def __init__(self, matching: Matching) -> None:
        super().__init__(matching)
        self._companies = Companies(matching)

    def levels(self, progress: Progress) -> Levels:
        """Those of all the good rows, with each one's `line`, `name` and `company`."""
        batches = [ships.levels for ships in self.batches(progress)]
        frame = pl.concat([each.frame for each in batches], rechunk=True)
        return evolve(batches[0], frame=Companies.merged(frame))

    def _with_columns(self, ships: Ships, batch: Batch, columns: list[pl.Series]) -> Ships:
        names = pl.repeat(None, batch.cells.height, dtype=pl.String, eager=True)
        for column in self.matching.name_columns[:1]:
            names = batch.text(column)
        lines = batch.lines.cast(pl.Int64)
        columns = [*columns, *self._companies.read(batch)]
        frame = pl.DataFrame([*ships.levels.frame, lines.alias("line"), names.alias("name"), *columns])
        return evolve(ships, levels=evolve(ships.levels, frame=frame))


class ParticularsReader(_CaseReader):
    """Reads all that does not come from the inspections. It gives no profile, which needs them.

    With an age, it adds `states_age` where a column gives one, and otherwise the day the ship was `built`.
    """

    _AGES_COUNTED_BACK = True

    def __init__(self, matching: Matching, identity: Identity | None, lines: pl.Series | None) -> None:
        """With `identity` it adds each row's `key`, and with `lines` it reads only those."""
        super().__init__(matching)
        self._identity = identity
        self._lines = lines
        self.age = next((each for each in self.criteria if matching.regime.fact_of(each) is Fact.AGE), None)
        self._age_columns: list[Numbers] = []
        self._date_columns: list[Lookup[date]] = []
        if self.age:
            self._find_age_columns(self.age)

    def _find_age_columns(self, age: Criterion) -> None:
        matching = self.matching
        for role, column in matching.origins(age):
            if role == matching.own_role(age):
                self._age_columns.append(Numbers(column, read_age, (0, MAX_AGE)))
                continue
            texts = partial(matching.table.distinct, column)
            dates = DateReader(matching.place(column), matching.source.dates, texts)
            # With no year as the current one, every bare year counts from its 31 December.
            self._date_columns.append(Lookup(Spellings(column), partial(dates.day_or_year, as_of=date.min)))

    def _criteria_to_read(self) -> tuple[Criterion, ...]:
        regime = self.matching.regime
        return tuple(each for each in self.matching.criteria if regime.fact_of(each) not in COUNTED)

    def _rows_to_read(self, batch: Batch) -> Batch:
        if self._lines is None:
            return batch
        return batch.at_lines(self._lines)

    def _read(self, batch: Batch) -> tuple[Ships, list[Fault]]:
        ships, faults = super()._read(batch)
        columns = self._births(batch) if self.age else []
        if self._identity:
            columns.append(self._identity.keys(batch))
        return self._with_columns(ships, batch, columns), faults

    def _births(self, batch: Batch) -> list[pl.Series]:
        stated = pl.repeat(False, batch.cells.height, eager=True)
        for numbers in self._age_columns:
            stated |= numbers.read(batch).levels.is_not_null()
        built = pl.repeat(None, batch.cells.height, dtype=pl.Int64, eager=True)
        for dates in self._date_columns:
            ordinals, _ = dates.read(batch, date.toordinal, pl.Int64)
            built = built.fill_null(ordinals)
        return [stated.alias("states_age"), built.set(stated, None).alias("built")]


class OutcomeReader(_CaseReader):
    """Reads a fleet as `classify` does, and adds each row's `key` and whether it was `detained`."""

    def __init__(self, matching: Matching, outcome: int) -> None:
        super().__init__(matching)
        self._outcomes = Lookup(Spellings(outcome), read_detained)
        columns = [*matching.columns.get("imo", [])[:1], *matching.columns.get("ship", [])[:1]]
        self._identity = Identity(*columns) if columns else None

    def _read(self, batch: Batch) -> tuple[Ships, list[Fault]]:
        ships, faults = super()._read(batch)
        detained, own_faults = self._outcomes.read(batch, bool, pl.Boolean)
        if self.matching.source.allow_unknown:
            own_faults = [fault.among(fault.rows_with([None])) for fault in own_faults]
        keys = pl.repeat(None, batch.cells.height, dtype=pl.String, eager=True)
        if self._identity:
            keys = self._identity.keys(batch)
        columns = [detained.alias("detained"), keys.alias("key")]
        return self._with_columns(ships, batch, columns), faults + own_faults
