"""A fleet held in memory."""

from collections.abc import Iterator, Sequence
from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError, nearest
from srp_tui.core.fleet_source import ASSUME_A_LEVEL, ASSUME_UNLISTED, FleetSource, option
from srp_tui.core.messages import only_way
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.matching import Matching, lacking_columns, open_fleet
from srp_tui.fleet.formats.table import BATCH_ROWS, as_text
from srp_tui.fleet.levels import Gaps, Levels, places
from srp_tui.fleet.pairing import ShipIdentities, ShipPairs, match_ships, pair_by_line
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.fleet.reader import ExtraColumns, FleetInfo, FleetReader, Ships
from srp_tui.fleet.scoring.score import Scorer
from srp_tui.regimes.regime_file import load_regime

_FILL_OR_ASSUME = "Fill them in, or stand in for them with " + ASSUME_A_LEVEL + "."


@frozen(eq=False)
class Fleet:
    """Many ships share their levels, so all arithmetic is done on the distinct ones."""

    info: FleetInfo
    cells: pl.DataFrame
    distinct_ships: Levels
    sizes: pl.Series
    """How many rows each stands for."""
    first_rows: pl.Series
    """The first row of each."""
    _keys: pl.Series
    extra: pl.DataFrame
    """As `Ships` has it."""
    numbers: pl.Series
    """Each row's place in the fleet as it was read, from 1."""
    left_out: int = 0
    """How many ships of that fleet are not here, because some of their facts are unknown."""
    earlier: "Earlier | None" = None
    """The fleet that it is compared with, if its source names one."""
    _as_read: Sequence[Ships] = ()
    """The batches, where their CSV text has been kept, since that is quicker to write than their cells."""

    @classmethod
    def read(
        cls,
        reader: FleetReader,
        progress: Progress | None = None,
        names_only: bool = False,
        extra: ExtraColumns | None = None,
    ) -> "Fleet":
        """With `names_only` the other cells are left empty, which saves most of the memory."""
        progress = progress or unreported
        if not reader.info.source.is_compared:
            return cls._read(reader, progress, names_only, extra)
        fleet = cls._read(reader, part_of(progress, 0, 0.5), names_only, extra)
        earlier = cls._read(_earlier_reader(reader.info), part_of(progress, 0.5, 1), names_only=True)
        return evolve(fleet, earlier=Earlier(earlier, _pairs(fleet, earlier)))

    @classmethod
    def _read(
        cls, reader: FleetReader, progress: Progress, names_only: bool, extra: ExtraColumns | None = None
    ) -> "Fleet":
        keeps_text = reader.info.source.is_compared and not names_only
        batches = []
        for batch in reader.batches(progress, extra):
            cells = _only(batch.cells, reader.info.name_columns) if names_only else batch.cells
            batches.append(Ships(cells, batch.levels, batch.extra, batch.plain_csv if keeps_text else None))
        ships = _joined(batches)
        numbers = pl.int_range(1, ships.cells.height + 1, dtype=pl.UInt32, eager=True)
        return evolve(cls._of(reader.info, ships, numbers), as_read=batches if keeps_text else ())

    @classmethod
    def _of(cls, info: FleetInfo, ships: Ships, numbers: pl.Series) -> "Fleet":
        keys = ships.levels.keys()
        rows = keys.alias("key").to_frame().with_row_index("row")
        found = rows.group_by("key").agg(pl.min("row"), ships=pl.len()).sort("row")
        return cls(
            info=info,
            cells=ships.cells,
            distinct_ships=ships.levels.rows(found["row"]),
            sizes=found["ships"].cast(pl.Int64),
            first_rows=found["row"],
            keys=keys,
            extra=ships.extra,
            numbers=numbers,
        )

    @cached_property
    def has_unknowns(self) -> bool:
        return (
            self.distinct_ships.allows_unknown
            and self.distinct_ships.lacking(self.distinct_ships.criteria).any()
        )

    @cached_property
    def complete(self) -> "Fleet":
        """The ships of which the model knows every fact, for the analyses that need them all."""
        if not self.distinct_ships.allows_unknown:
            return self
        required = self.info.required
        known = ~self.distinct_ships.lacking(required).gather(self.distinct_index)
        if not known.any():
            raise SrpError(
                f"this needs all of a ship's facts, and each of the {len(self):,} ships lacks some.",
                _FILL_OR_ASSUME,
                file=self.info.file,
                forks=[only_way(ASSUME_UNLISTED)],
            )
        levels = self.distinct_ships.rows(self.distinct_index.filter(known))
        if levels.lacking(levels.criteria).any():
            levels = evolve(levels, criteria=required, regime=None)
        assert levels.gaps is not None
        levels = evolve(levels, gaps=evolve(levels.gaps, allows_unknown=False))
        ships = Ships(self.cells.filter(known), levels, self.extra.filter(known))
        fleet = self._of(self.info, ships, self.numbers.filter(known))
        return evolve(fleet, left_out=len(self) - len(fleet))

    @cached_property
    def distinct_index(self) -> pl.Series:
        """Each row's place among the distinct ships."""
        return places(self._keys, self.first_rows)

    def __len__(self) -> int:
        return self.cells.height

    @cached_property
    def names(self) -> pl.Series:
        columns = self.info.name_columns
        if not columns:
            return self._numbers_as_names()
        names = as_text(self.cells.to_series(columns[0]))
        if names.has_nulls():
            names = names.fill_null(self._numbers_as_names())
        return names

    def _numbers_as_names(self) -> pl.Series:
        return "#" + self.numbers.cast(pl.String)

    @cached_property
    def scorer(self) -> Scorer:
        return Scorer(self.distinct_ships, self.info.required)

    def batches(self) -> Iterator[tuple[pl.DataFrame, pl.Series]]:
        """The rows' cells and `distinct_index`, a slice at a time."""
        for start in range(0, len(self), BATCH_ROWS):
            yield self.cells.slice(start, BATCH_ROWS), self.distinct_index.slice(start, BATCH_ROWS)

    def ships_at(self, rows: pl.Series) -> Iterator[Ships]:
        """These rows, in this order, a slice at a time. No rows give one empty slice."""
        for start in range(0, max(len(rows), 1), BATCH_ROWS):
            some = rows.slice(start, BATCH_ROWS)
            yield Ships(self.cells[some], self.distinct_ships.rows(self.distinct_index.gather(some)))

    def ships(self) -> Iterator[Ships]:
        """The rows as the reader gave them."""
        if self._as_read:
            yield from self._as_read
            return
        for index, (cells, indexes) in enumerate(self.batches()):
            yield Ships(
                cells, self.distinct_ships.rows(indexes), self.extra.slice(index * BATCH_ROWS, BATCH_ROWS)
            )

    def gaps(self, row: int) -> Gaps:
        return self.distinct_ships.gaps_of(self.distinct_index[row])

    def in_complete(self, row: int) -> int:
        """A ship's row in `complete`."""
        place = self.complete.numbers.index_of(self.numbers[row])
        if place is None:
            codes = listed(each.code for each in self.gaps(row).unknown)
            raise SrpError(
                f'this needs all of a ship\'s facts, and "{self.names[row]}" lacks {codes}.',
                _FILL_OR_ASSUME,
                file=self.info.file,
                forks=[only_way(ASSUME_UNLISTED)],
            )
        return place

    def ship(self, row: int) -> Ship:
        return self.distinct_ships.ship(self.distinct_index[row])

    def rows_with(self, chosen: pl.Series) -> pl.Series:
        """The rows of the chosen distinct ships."""
        return chosen.gather(self.distinct_index).arg_true()

    def find(self, name: str) -> int:
        """The row of a ship, by its name or IMO number, or as "#3" by its place in the fleet."""
        wanted = name.strip().lower()
        columns = [
            self.names,
            *(as_text(self.cells.to_series(each)) for each in self.info.name_columns[1:]),
        ]
        for column in columns:
            rows = (column.str.strip_chars().str.to_lowercase() == wanted).arg_true()
            if self.distinct_index.gather(rows).n_unique() > 1:
                choices = ", ".join(f'"#{row + 1}"' for row in rows.head(10))
                raise SrpError(
                    f'"{name}" is on {len(rows):,} rows that differ.',
                    f"Choose one: {choices}.",
                    file=self.info.file,
                )
            if len(rows):
                return int(rows[0])
        place = wanted.removeprefix("#")
        if wanted.startswith("#") and place.isdecimal() and 1 <= int(place) <= len(self):
            return int(place) - 1
        raise SrpError(f'there is no ship "{name}".', self._hint_for(name), file=self.info.file)

    def _hint_for(self, unknown_name: str) -> str:
        if self.info.bad_rows.count:
            return "\n".join(["It may be among the skipped rows:", *self.info.bad_rows.report()])
        if match := nearest(unknown_name, self.names.head(20_000)):
            return f'Did you mean "{match}"?'
        return 'Give its name, its IMO number, or its place, as in "#3".'


@frozen(eq=False)
class Earlier:
    fleet: Fleet
    pairs: ShipPairs


def _earlier_reader(info: FleetInfo) -> FleetReader:
    """It reads in the same way, on its own day."""
    source = info.source
    if source.before_date and source.before_date > info.as_of:
        raise SrpError(
            f"{source.before_date} is after {info.as_of}, the day of today's fleet.",
            "Give an earlier day.",
            place=option("before_date"),
        )
    earlier = evolve(source, as_of=source.before_date or info.as_of, before=None, before_date=None)
    if source.before:
        return FleetReader(_earlier_matching(evolve(earlier, path=source.before), info.reopen()))
    # A row that reads today, and not on that day, is of a ship that was not yet built.
    earlier = evolve(earlier, skip_bad_rows=True)
    today = info.reopen()
    return FleetReader(Matching.on(today.table, earlier, info.required, load_regime(source.regime)))


def _earlier_matching(source: FleetSource, today: Matching) -> Matching:
    """A header may have changed since. Then the saved one is tried, and after it those that are known."""
    table = open_fleet(source, today.required)
    changed = lacking_columns(table, source.columns)
    columns = {ours: header for ours, header in source.columns.items() if ours not in changed}
    gone = lacking_columns(table, today.saved_columns)
    for ours in changed:
        if ours in today.saved_columns and ours not in gone:
            columns[ours] = today.saved_columns[ours]
    return Matching.on(table, evolve(source, columns=columns), today.required, load_regime(source.regime))


def _pairs(now: Fleet, earlier: Fleet) -> ShipPairs:
    source = now.info.source
    if source.before or source.by_inspection:
        return match_ships(_identities(now), _identities(earlier))
    return pair_by_line(now.extra["line"], earlier.extra["line"])


def _identities(fleet: Fleet) -> ShipIdentities:
    def cells(columns: Sequence[int]) -> pl.Series:
        if not columns:
            return pl.repeat(None, len(fleet), dtype=pl.String, eager=True)
        return as_text(fleet.cells.to_series(columns[0]))

    numbers = fleet.info.columns.get("imo", [])
    names = [column for column in fleet.info.name_columns if column not in numbers]
    return ShipIdentities(fleet.info.file, cells(names), cells(numbers))


def _only(cells: pl.DataFrame, columns: Sequence[int]) -> pl.DataFrame:
    blank = pl.repeat(None, cells.height, eager=True)
    return pl.DataFrame([each if at in columns else blank.alias(each.name) for at, each in enumerate(cells)])


def _joined(batches: list[Ships]) -> Ships:
    cells = pl.concat([each.cells for each in batches], rechunk=False)
    frame = pl.concat([each.levels.frame for each in batches], rechunk=False)
    extra = pl.concat([each.extra for each in batches], how="diagonal", rechunk=False)
    return Ships(cells, evolve(batches[0].levels, frame=frame), extra)


def load_fleet(source: FleetSource, criteria: Sequence[Criterion], progress: Progress | None = None) -> Fleet:
    return Fleet.read(FleetReader(Matching.of(source, criteria)), progress)
