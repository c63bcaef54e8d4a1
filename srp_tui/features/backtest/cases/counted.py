"""The criteria that are counts over a ship's inspections, added to its particulars."""

import polars as pl

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.gaps import GapFiller, States
from srp_tui.fleet.history.history import RecordLevels
from srp_tui.fleet.levels import GapPatterns, Gaps, Levels, level_column
from srp_tui.fleet.parsing.cells import BadCellError
from srp_tui.fleet.scoring.official import Official
from srp_tui.regimes.facts import COUNTED


class Counted:
    """Completes batch after batch of one fleet's cases."""

    def __init__(self, matching: Matching, particular_gaps: GapPatterns | None) -> None:
        source = matching.source
        self._matching = matching
        self._criteria = [each for each in matching.criteria if matching.regime.fact_of(each) in COUNTED]
        self._levels = {each.code: _record_levels(matching, each) for each in self._criteria}
        self._filler = None
        if source.allows_gaps and self._criteria:
            self._filler = GapFiller(matching, self._criteria)
        self._official = None if matching.missing_for_srp else Official(matching.regime)
        self._particular_gaps = particular_gaps
        self._patterns = GapPatterns(source.allow_unknown, bool(source.assume))
        self._indexes: dict[tuple[int, int], int] = {}

    def completed(self, particulars: pl.DataFrame, records: pl.DataFrame) -> Levels:
        """The levels on every criterion, and any profile."""
        frame = particulars
        states = []
        for criterion in self._criteria:
            reading = self._levels[criterion.code].read(records)
            if self._filler:
                filled = self._filler.fill(criterion, reading)
                states.append(filled.states)
                reading = filled.reading
            frame = frame.with_columns(reading.levels.alias(level_column(criterion.code)))
        levels = Levels(self._matching.criteria, frame)
        if self._matching.source.allows_gaps:
            frame = frame.with_columns(self._gaps(particulars, states))
            levels = Levels(self._matching.criteria, frame, gaps=self._patterns)
        if self._official:
            levels = self._official.with_srp(levels)
        return levels

    def notices(self) -> list[str]:
        if self._filler is None:
            return []
        return self._filler.notices("inspection")

    def _gaps(self, particulars: pl.DataFrame, states: list[States | None]) -> pl.Series:
        """Each case's place in `_patterns`, which join the gaps of its particulars and of its record."""
        zeros = pl.repeat(0, particulars.height, dtype=pl.UInt32, eager=True)
        of_record = zeros
        if self._filler:
            of_record = self._filler.pattern_indexes(states, particulars.height)
            self._filler.count(of_record)
        pairs = pl.DataFrame({"ship": particulars.get_column("gaps", default=zeros), "record": of_record})
        distinct = pairs.unique(maintain_order=True)
        indexes = pl.Series("gaps", [self._index(*pair) for pair in distinct.iter_rows()], pl.UInt32)
        return pairs.join(distinct.with_columns(indexes), on=pairs.columns, maintain_order="left")["gaps"]

    def _index(self, of_ship: int, of_record: int) -> int:
        if (of_ship, of_record) not in self._indexes:
            ship = self._particular_gaps.found[of_ship] if self._particular_gaps else Gaps()
            record = self._filler.patterns.found[of_record] if self._filler else Gaps()
            self._indexes[of_ship, of_record] = len(self._patterns.found)
            self._patterns.found.append(Gaps(ship.unknown + record.unknown, ship.assumed + record.assumed))
        return self._indexes[of_ship, of_record]


def _record_levels(matching: Matching, criterion: Criterion) -> RecordLevels:
    parameter = matching.regime.parameter_for(criterion)
    assert parameter is not None
    try:
        return RecordLevels(criterion, parameter)
    except BadCellError as error:
        place = "the record of inspections"
        raise SrpError(f"{error.cause}.", error.remedy, file=matching.table.name, place=place) from None
