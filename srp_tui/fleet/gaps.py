"""Facts that the files do not give: assumed where the user said so, and otherwise left unknown."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import option
from srp_tui.core.levels import Level, level_text
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.numbers import parse_number
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.levels import Digits, GapPatterns, Gaps, Unknown, combined
from srp_tui.fleet.parsing.cells import BadCellError, Gap
from srp_tui.fleet.parsing.values import level_reader, read_age
from srp_tui.fleet.sources import Reading, level_index
from srp_tui.regimes.facts import Fact

# A ship's state on one criterion is one of these or, if the fact is unknown, the `level_bits` it could have.
_GIVEN = 0
_ASSUMED = 1 << 31


class Assumption(NamedTuple):
    criterion: Criterion
    level: Level
    ships: int
    """For how many it stood in."""


@frozen
class States:
    """The states of a batch's ships on one criterion."""

    distinct: list[int]
    indexes: pl.Series
    """Which of them each ship has."""

    @classmethod
    def of(cls, states: pl.Series) -> "States":
        distinct = states.unique().sort()
        return cls(distinct.to_list(), distinct.search_sorted(states))


@frozen
class Filled:
    reading: Reading
    """With the assumed levels in it, and only those faults that are still errors."""
    states: States | None
    """None if every ship's level is given."""


class GapFiller:
    def __init__(self, matching: Matching, criteria: Sequence[Criterion]) -> None:
        self._matching = matching
        self._criteria = criteria
        self._assumed = assumed_levels(matching)
        self.patterns = GapPatterns(matching.source.allow_unknown, matching.source.assumes)
        self._indexes: dict[tuple[int, ...], int] = {}
        self._ships: Counter[int] = Counter()

    def fill(self, criterion: Criterion, reading: Reading) -> Filled:
        assumed = self._assumed.get(criterion.code)
        if assumed is None and not self.patterns.allows_unknown:
            return Filled(reading, None)
        errors: list[Gap | None] = [None] if self.patterns.allows_unknown else [None, Gap.NOT_RECOGNISED]
        all_faults = reading.faults
        faults = [fault.among(fault.rows_with(errors)) for fault in all_faults]
        faults = [fault for fault in faults if fault.rows.any()]
        reading = evolve(reading, faults=faults)
        if not reading.levels.has_nulls():
            return Filled(reading, None)
        lacking = reading.levels.is_null()
        every_level = (1 << len(criterion.levels)) - 1
        if assumed is None and reading.possible is None:
            return Filled(reading, States([_GIVEN, every_level], lacking.cast(pl.UInt8)))
        states = lacking.cast(pl.UInt32) * every_level
        if reading.possible is not None:
            states = (lacking.cast(pl.UInt32) * reading.possible).fill_null(states)
        if assumed is not None:
            # A name that is not recognised is a value all the same, so nothing stands in for it.
            for fault in all_faults:
                lacking &= ~fault.rows_with([Gap.NOT_RECOGNISED])
            reading = _with_level(criterion, reading, lacking, states, assumed)
            states = states.set(lacking, _ASSUMED)
        return Filled(reading, States.of(states))

    def pattern_indexes(self, states: list[States | None], height: int) -> pl.Series:
        """Each ship's place in `patterns`, from its states on the criteria."""
        keys = combined((Digits(each.indexes, len(each.distinct)) for each in states if each), height)
        firsts = keys.arg_unique()
        columns = []
        for each in states:
            if each is None:
                columns.append([_GIVEN] * len(firsts))
            else:
                columns.append([each.distinct[index] for index in each.indexes.gather(firsts).to_list()])
        indexes = [self._index(pattern) for pattern in zip(*columns, strict=True)]
        return keys.replace_strict(keys.gather(firsts), indexes, return_dtype=pl.UInt32).alias("gaps")

    def count(self, indexes: pl.Series) -> None:
        self._ships.update(dict(indexes.value_counts().iter_rows()))

    def assumptions(self) -> list[Assumption]:
        assumed: Counter[str] = Counter()
        for index, ships in self._ships.items():
            assumed.update(dict.fromkeys(self.patterns.found[index].assumed, ships))
        stated = self._assumed.keys() - self._matching.unlisted.keys()
        return [
            Assumption(each, self._assumed[each.code], assumed[each.code])
            for each in self._criteria
            if assumed[each.code] or each.code in stated
        ]

    def notices(self, noun: str = "ship") -> list[str]:
        """`noun` is what was counted."""
        unknown: Counter[str] = Counter()
        for index, ships in self._ships.items():
            unknown.update({each.code: ships for each in self.patterns.found[index].unknown})
        notices = [
            f"Assumed {each.code} = {level_text(level)} ({each.name}) for {counted(ships, noun)}, "
            "where the files give no value."
            for each, level, ships in self.assumptions()
        ]
        counts = [f"{each.title} for {unknown[each.code]:,}" for each in self._criteria if unknown[each.code]]
        if counts:
            notices.append(
                f"Of {counted(self._ships.total(), noun)}, these facts are unknown: {listed(counts)}."
            )
        return notices

    def _index(self, states: tuple[int, ...]) -> int:
        if states not in self._indexes:
            self._indexes[states] = len(self.patterns.found)
            self.patterns.found.append(self._gaps(states))
        return self._indexes[states]

    def _gaps(self, states: tuple[int, ...]) -> Gaps:
        unknown = []
        assumed = []
        for criterion, state in zip(self._criteria, states, strict=True):
            if state == _ASSUMED:
                assumed.append(criterion.code)
            elif state != _GIVEN:
                unknown.append(self._unknown(criterion, state))
        return Gaps(tuple(unknown), tuple(assumed))

    def _unknown(self, criterion: Criterion, bits: int) -> Unknown:
        if self._matching.regime.fact_of(criterion) is Fact.AGE:
            return Unknown(criterion.code, least=Fraction(0))
        if criterion.continuous:
            return Unknown(criterion.code)
        return Unknown(criterion.code, tuple(criterion.levels[index] for index in _indexes_in(bits)))


def _indexes_in(bits: int) -> list[int]:
    return [index for index in range(bits.bit_length()) if bits >> index & 1]


def _with_level(
    criterion: Criterion, reading: Reading, rows: pl.Series, states: pl.Series, level: Level
) -> Reading:
    if reading.exact is not None:
        levels = reading.levels.set(rows, float(level))
        return evolve(reading, levels=levels, exact=reading.exact.set(rows, str(level)))
    # A ship with one detention on record and one empty cell cannot have none: it gets the nearest level.
    wanted = criterion.levels.index(level)
    levels = reading.levels
    for bits in states.filter(rows).unique():
        nearest = min(_indexes_in(bits), key=lambda index: abs(index - wanted), default=wanted)
        levels = levels.set(rows & (states == bits), nearest)
    return evolve(reading, levels=levels)


def assumed_levels(matching: Matching) -> dict[str, Level]:
    """By code. One assumption serves both the session's criterion and the regime's, as far as it reads."""
    levels: dict[str, Level] = dict(matching.unlisted)
    every = matching.regime.added_to(matching.required)
    for role, text in matching.assumed.items():
        criteria = [each for each in every if matching.own_role(each) == role]
        errors = []
        for criterion in criteria:
            try:
                levels[criterion.code] = _read_level(matching, criterion, text)
            except BadCellError as error:
                errors.append(error)
        if len(errors) == len(criteria):
            raise SrpError(
                f'"{text}" cannot stand in for {role}.', f"Give {criteria[0].wanted}.", place=option("assume")
            )
    return levels


def _read_level(matching: Matching, criterion: Criterion, text: str) -> Level:
    if matching.regime.fact_of(criterion) is Fact.AGE:
        return read_age(text)
    if not criterion.continuous:
        level = level_reader(criterion, matching.regime.parameter_for(criterion))(text)
        return criterion.levels[level_index(criterion, level)]
    try:
        return parse_number(text)
    except SrpError as error:
        raise BadCellError(error.cause, error.remedy) from None
