"""Each inspection as a case, with its ship as `classify` would see it as of the day before."""

from collections import Counter
from collections.abc import Iterator
from datetime import date

import polars as pl
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import column_option
from srp_tui.core.notices import Notice
from srp_tui.core.wording import counted
from srp_tui.features.backtest.cases.cases import SINCE, UNTIL, Cases, LeftOut, are_synthetic
from srp_tui.features.backtest.cases.days import ONE_DAY, Ages, days_of
from srp_tui.features.backtest.cases.records import Counted, Timeline, widened
from srp_tui.features.backtest.cases.rows import Particulars, age_criterion, read_rows
from srp_tui.fleet.columns.advice import check_columns
from srp_tui.fleet.columns.headers import INSPECTIONS_PREFIX
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.formats.table import BATCH_ROWS, Batch, Table
from srp_tui.fleet.history.history import open_history, read_history, stranger_notices
from srp_tui.fleet.history.inspections import Coverage, Identity, Window
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.parsing.dates import months_on
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import FleetInfo, FleetReader

_DAYS = SINCE.named() + " and " + UNTIL.named()


class InspectedCases:
    """It reads the inspections when it is made, and the fleet when it is asked for `cases`."""

    def __init__(
        self, matching: Matching, since: date | None, until: date | None, progress: Progress
    ) -> None:
        check_columns(matching)
        self._matching = matching
        source, self._identity = open_history(matching)
        self._table = source.table
        self._how_read = source.notices
        if "detained" not in source.columns and not source.dates_are_detentions:
            raise SrpError(
                "a back-test needs a column that says whether each ship was detained.",
                "Name it: " + column_option(f"{INSPECTIONS_PREFIX}detained") + ".",
                file=self._table.name,
            )
        months = matching.regime.history_months
        earliest = date.min
        # Where rows give the particulars too, a ship's row before may be of any age.
        if since and not matching.source.by_inspection:
            earliest = months_on(since, -months - 1)
        window = Window(earliest, until or date.max)
        source = evolve(source, table=_reporting(source.table, progress))
        inspections = read_history(matching, source, self._identity, window)
        if inspections.span is None:
            raise SrpError("no inspection has a date.", "Fill in the dates.", file=self._table.name)
        if inspections.detentions_only:
            raise SrpError(
                "every row is a detention, and a back-test also needs the inspections that ended well.",
                "Give a file of all inspections.",
                file=self._table.name,
            )
        if inspections.deficiencies_only:
            text = "Every row is a deficiency, so the back-test may lack the inspections that found none."
            self._how_read.append(Notice(text, headline=text))
        self._span = Window(*inspections.span)
        self._coverage = Coverage.of(self._table.name, inspections, matching.source, window, months)
        covered = self._coverage.covered or self._span
        self._whole = Window(months_on(covered.since, months), covered.until)
        self._period = Window(since or self._whole.since, until or self._whole.until)
        self._nameless = inspections.nameless
        # Numbers are quicker to sort and group than names. In this order, they do not depend on the file's.
        self._keys = inspections.latest["key"].sort()
        self._timeline = Timeline(self._numbered(inspections.recent), months)
        self._left_out = Counter({LeftOut.NO_DATE: self._timeline.undated, LeftOut.NO_SHIP: self._nameless})

    def cases(self, reading: Progress, counting: Progress) -> Cases:
        info, particulars, visits = self._find_ships(reading)
        age = age_criterion(self._matching)
        ages = Ages(age, info.as_of) if age else None
        completer = Counted(self._matching, particulars.gaps)
        ships = particulars.frame.drop("key", "line", strict=False)
        open_days = self._open_days(visits["date"])
        parts = []
        for some in visits.iter_slices(BATCH_ROWS):
            frame = ships[some["row"]].with_columns(
                some["line"], some["date"], ship=some["key"], detained=some["detained_least"] > 0
            )
            if ages:
                frame = ages.on(days_of(some["date"].to_numpy()) - ONE_DAY, frame)
            records = self._timeline.records_before(some)
            if open_days:
                records = widened(records, some["date"].is_in(open_days))
            parts.append(completer.completed(frame, records))
            counting(min(len(parts) * BATCH_ROWS / visits.height, 1))
        return Cases(
            matching=self._matching,
            info=info.with_notices(
                *self._how_read, *completer.notices(), *self._notices(ages.unbuilt if ages else 0)
            ),
            levels=evolve(parts[0], frame=pl.concat(each.frame for each in parts)),
            left_out=self._left_out,
            synthetic=are_synthetic(self._keys),
            period=self._period,
            whole_histories=self._whole,
            pause=self._coverage.pause,
        )

    def _open_days(self, days: pl.Series) -> list[int]:
        """Those on whose eve `classify` would allow for the months that the file does not cover."""
        if not self._matching.source.allow_unknown:
            return []
        found = []
        for day in days.filter(~self._whole.may_hold(days)).unique():
            eve = date.fromordinal(max(day - 1, 1))
            wanted = Window(months_on(eve, -self._coverage.months), eve)
            if evolve(self._coverage, wanted=wanted).is_partial:
                found.append(day)
        return found

    def _find_ships(self, progress: Progress) -> tuple[FleetInfo, Levels, pl.DataFrame]:
        """The visits that are cases, each with the `row` of its ship among the particulars."""
        visits = self._timeline.visits
        if self._matching.source.by_inspection:
            visits = self._in_period(visits.with_columns(ship_line=self._timeline.lines_before()))
            particulars, info = self._particulars(None, visits["ship_line"].unique(), progress)
            rows = particulars.frame.select(ship_line="line").with_row_index("row")
        else:
            visits = self._in_period(visits)
            particulars, info = self._particulars(self._identity, None, progress)
            rows = self._rows_by_key(particulars.frame)
            strangers = self._keys.filter(~self._keys.is_in(particulars.frame["key"].drop_nulls().implode()))
            unmatched = stranger_notices(self._table.name, strangers, len(self._keys))
            info = info.with_notices(*self._table.notices, *unmatched)
        in_fleet = visits.join(rows, on=rows.drop("row").columns, maintain_order="left")
        decided = in_fleet.filter(pl.col("detained_least") == pl.col("detained_most"))
        self._left_out[LeftOut.NOT_IN_FLEET] = visits.height - in_fleet.height
        self._left_out[LeftOut.NO_OUTCOME] = in_fleet.height - decided.height
        if decided.is_empty():
            raise SrpError(
                f"no inspection from {self._period.since} to {self._period.until} is of a ship in the fleet "
                "and says whether it was detained.",
                "Add those ships or outcomes, or choose other days with " + _DAYS + ".",
                file=self._table.name,
            )
        return info, particulars, decided

    def _particulars(
        self, identity: Identity | None, lines: pl.Series | None, progress: Progress
    ) -> tuple[Levels, FleetInfo]:
        reader = FleetReader(self._matching, particulars_only=True, lines=lines)
        return read_rows(reader, self._matching, Particulars(self._matching, identity).read, progress)

    def _numbered(self, rows: pl.DataFrame) -> pl.DataFrame:
        """The rows of inspected ships, with a number in place of each `key`."""
        numbers = self._keys.to_frame().with_row_index("number")
        return rows.join(numbers, on="key").drop("key").rename({"number": "key"})

    def _in_period(self, visits: pl.DataFrame) -> pl.DataFrame:
        chosen = visits.filter(self._period.may_hold(visits["date"]))
        if not chosen.is_empty():
            return chosen
        cause = f"its dates run from {self._span.since} to {self._span.until}, so no inspection is a case."
        remedy = "Choose other days with " + _DAYS + "."
        if self._period.since == self._whole.since:
            months = self._matching.regime.history_months
            remedy = (
                f"Cases start on {self._whole.since}, when {months} months of history lie behind them. "
                "Give a longer file, or accept shorter histories with " + SINCE.named("DATE") + "."
            )
        raise SrpError(cause, remedy, file=self._table.name)

    def _rows_by_key(self, particulars: pl.DataFrame) -> pl.DataFrame:
        """The `row` of each inspected ship. One that stands on two rows must be the same on both."""
        ships = self._numbered(particulars.with_row_index("row"))
        repeated = ships.filter(pl.col("key").is_duplicated()).sort("row")
        versions = repeated.unique(
            pl.exclude("row", "line", "name", "company"), keep="first", maintain_order=True
        )
        for key in versions.filter(pl.col("key").is_duplicated())["key"].head(1):
            first, second = versions.filter(key=key)["line"].head(2)
            table = self._matching.table
            raise SrpError(
                f'"{self._keys[key]}" is on two rows that differ, so its inspections fit either.',
                "Keep one row for each ship.",
                file=table.name,
                place=f"{table.row_word}s {first} and {second}",
            )
        return ships.group_by("key").agg(pl.min("row"))

    def _notices(self, unbuilt: int) -> Iterator[str]:
        name = self._table.name
        if self._nameless:
            rows = counted(self._nameless, "inspection")
            yield f"{name}: no ship is named for {rows}, so a record may be too good."
        if unbuilt:
            rows = counted(unbuilt, "inspection")
            yield f"{name}: at {rows}, the ship's age puts its building over a year later. It counts as new."


def _reporting(table: Table, progress: Progress) -> Table:
    """The same table, which tells how far it has been read. A second pass never turns that back."""
    furthest = 0.0

    def read() -> Iterator[Batch]:
        nonlocal furthest
        for batch in table.read():
            yield batch
            furthest = max(furthest, batch.done)
            progress(furthest)

    return evolve(table, read=read)
