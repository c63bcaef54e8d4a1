"""A table with a row for each inspection, read as far as it bears on a window of time."""

import re
from collections.abc import Callable, Collection, Sequence
from datetime import date, timedelta
from fractions import Fraction

import polars as pl
from attrs import frozen

from srp_tui.core.errors import Place, SrpError
from srp_tui.core.fleet_source import ALLOW_UNKNOWN, FleetSource
from srp_tui.core.messages import only_way
from srp_tui.core.spelling import folded, is_missing, words
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.formats.table import Batch, Table
from srp_tui.fleet.parsing.cells import (
    BadCellError,
    BadRows,
    Fault,
    Gap,
    Lookup,
    Spellings,
    bad_cell,
    empty_rows,
    missing_value,
)
from srp_tui.fleet.parsing.dates import DateReader, months_on
from srp_tui.fleet.parsing.values import DETAINED, read_tally
from srp_tui.regimes.facts import YES

_SHORTEST_DETENTION_LIST = 10
_MOST_DETAINED = 0.75
"""No whole history has a greater share of detentions."""
_NO_DEFICIENCY = re.compile(r"0*|0 0+|none|nil|null|nan|n ?a|no|(no|without) deficienc(y|ies)( found)?")
_A_LIST = re.compile(r'[;|\n]|",|\b[0-9]{4,5}\b.*\b[0-9]{4,5}\b')
_SEVERAL = 2
_SCHEMA = {
    "key": pl.String,
    "line": pl.Int64,
    "date": pl.Int64,
    "deficiencies": pl.Int64,
    "detained": pl.Int64,
}


_LONGEST_WORD_FOR_MISSING = 16
_UNTIDY = "[^ -~]|  |^ | $"
_IMO_NUMBER = r"^(?:imo[ .:-]*(?:no[ .:]*)?)?([0-9])[,. '’]?([0-9]{3})[,. '’]?([0-9]{3})(?:[.,]0+|e\+?0?6)?$"
"""Also as a spreadsheet formats a number: 1,000,019 or 1000019.00 or 1.000019E+06."""


def ship_keys(cells: pl.Series) -> pl.Series:
    """Names or IMO numbers in one spelling; null where a cell identifies no ship."""
    tidy = cells
    if cells.str.contains(_UNTIDY).any():
        tidy = cells.str.normalize("NFKC").str.replace_all(r"\s+", " ").str.strip_chars()
    tidy = tidy.str.to_lowercase()
    if tidy.str.contains("^(imo|[0-9])").any() and not tidy.str.contains("^[0-9]{7}$").all():
        tidy = tidy.str.replace(_IMO_NUMBER, "${1}${2}${3}")
    doubtful = (tidy.str.len_bytes() <= _LONGEST_WORD_FOR_MISSING) & ~tidy.str.contains("[1-9]")
    missing = [text for text in tidy.filter(doubtful).unique() if is_missing(text) or not text.strip("0.")]
    return tidy.set(tidy.is_in(missing).fill_null(False), None).alias("key")


@frozen
class Identity:
    """What tells one ship from another, within a file and across two."""

    column: int
    fallback: int | None = None
    """The column of names, for rows that have no IMO number."""

    def keys(self, batch: Batch) -> pl.Series:
        keys = ship_keys(batch.text(self.column))
        if self.fallback is None or not keys.has_nulls():
            return keys
        return keys.fill_null(ship_keys(batch.text(self.fallback)))


def names_and_numbers(table: Table, name: int, imo: int) -> pl.DataFrame:
    """Each distinct pair of `name` and `imo`, where there is a name."""
    pairs = [pl.DataFrame(schema={"name": pl.String, "imo": pl.String})]
    for batch in table.batches():
        pair = pl.DataFrame({"name": ship_keys(batch.text(name)), "imo": ship_keys(batch.text(imo))})
        pairs.append(pair.unique(maintain_order=True))
    return pl.concat(pairs).drop_nulls("name").unique(maintain_order=True)


_TOLERATED_SHARE = Fraction(3, 36)
"""A whole history seldom has a row on its very first and last days."""
_UP_TO_DATE = timedelta(days=31)
"""A file whose last inspection is older than this may have been overtaken by events."""
_RARE = 0.02
"""A pause is suspicious if days that fall at random would leave so long a one more seldom than this."""


@frozen
class InspectionTable:
    table: Table
    identity: Identity
    columns: dict[str, int]
    """Those of `date`, `deficiencies` and `detained` that it has."""
    date_order: str | None
    may_be_empty: Collection[str]
    """The roles, and `key`, in which an empty cell leaves a fact unknown and is no error."""
    dates_are_detentions: bool = False
    """Whether it has no column `detained`, since each row's date is that of a detention."""
    deficiency_columns: Sequence[int] = ()
    """Where each row is one deficiency, and nothing counts them, the columns that say which it is."""

    @property
    def notices(self) -> list[str]:
        if not self.deficiency_columns:
            return []
        headers = listed((f'"{self.table.headers[column]}"' for column in self.deficiency_columns), "or")
        return [
            f"{self.table.name}: each row that has {headers} counts as one deficiency, "
            "and a row without as none."
        ]


@frozen
class Window:
    since: date
    until: date

    def may_hold(self, ordinals: pl.Series) -> pl.Series:
        """True for each day in the window, and for each that is unknown."""
        return ordinals.is_between(self.since.toordinal(), self.until.toordinal()).fill_null(True)


@frozen(eq=False)
class Inspections:
    recent: pl.DataFrame
    """The rows that are or may be in the window: `key`, `date`, `deficiencies`, `detained`; null if empty."""
    latest: pl.DataFrame
    """For each `key`, the `line` of its last row up to the window's end; failing any, of its first."""
    span: tuple[date, date] | None
    """The first and the last date of all."""
    nameless: int
    """How many recent rows name no ship."""
    detentions_only: bool
    """Whether it lists detentions, and so none of the inspections that ended well."""
    mostly_detentions: bool
    """Whether it has so many that it must lack most of those."""
    deficiencies_only: bool
    """Whether each row is a deficiency, so that it may lack the inspections that found none."""


def read_inspections(
    source: InspectionTable, window: Window, fleet_keys: Callable[[], pl.Series] | None = None
) -> Inspections:
    """With `fleet_keys`, a bad row counts only if it could be about one of those ships."""
    reader = _Reader(source, window, every_ship_counts=fleet_keys is None)
    inspections, bad = reader.read(None)
    if bad.count and fleet_keys:
        inspections, bad = reader.read(fleet_keys())
    if bad.count:
        # Skipping an inspection could make a ship look better than it is.
        remedy = "Mend them."
        forks = []
        if Gap.EMPTY in bad.gaps and "date" not in source.may_be_empty:
            remedy = "Mend them, or add " + ALLOW_UNKNOWN + " to take an empty cell as unknown."
            forks.append(only_way(ALLOW_UNKNOWN))
        cause = f"{counted(bad.count, 'row')} cannot be used, and none may be skipped."
        raise SrpError(cause, remedy, file=source.table.name, details=bad.report(), forks=forks)
    if inspections.latest.is_empty():
        raise SrpError(
            "there are no inspections beneath the header.", "Add a row for each.", file=source.table.name
        )
    return inspections


def read_detained(text: str) -> int:
    word = DETAINED.get(folded(text))
    if word is None:
        raise bad_cell(text, "neither yes nor no", "Write yes or no.")
    return word == YES


def _deficiencies_named(text: str) -> int:
    """0, 1, or `_SEVERAL` for what looks like a list of them."""
    if _NO_DEFICIENCY.fullmatch(words(text)):
        return 0
    return _SEVERAL if _A_LIST.search(text.strip()) else 1


def _summed_by_inspection(rows: pl.DataFrame) -> pl.DataFrame:
    """Each row with its inspection's count. An undated deficiency could belong to any inspection."""
    count = pl.col("deficiencies")
    dated = pl.col("date").is_not_null()
    return rows.with_columns(
        deficiencies=pl.when(dated).then(count.sum().over("key", "date")).when(count == 0).then(0)
    )


class _Reader:
    def __init__(self, source: InspectionTable, window: Window, every_ship_counts: bool) -> None:
        self._source = source
        self._window = window
        self._every_ship_counts = every_ship_counts
        table = source.table
        column = source.columns["date"]
        place = Place(table.name, f'column "{table.headers[column]}"')
        dates = DateReader(place, source.date_order, lambda: table.distinct(column))
        readers: dict[str, Callable[[str], int]] = {
            "date": lambda text: dates(text).toordinal(),
            "deficiencies": read_tally,
            "detained": read_detained,
        }
        self._lookups = {role: Lookup(Spellings(at), readers[role]) for role, at in source.columns.items()}
        self._named = [Lookup(Spellings(at), _deficiencies_named) for at in source.deficiency_columns]

    def read(self, fleet_keys: pl.Series | None) -> tuple[Inspections, BadRows]:
        bad = BadRows(self._source.table.headers, self._source.table.row_word)
        recent = [pl.DataFrame(schema=_SCHEMA)]
        latest = [pl.DataFrame(schema=_SCHEMA)]
        ends: list[int] = []
        count = 0
        detained = 0
        has_clean_ones = False
        for batch in self._source.table.batches():
            rows, faults = self._rows(batch.trusted())
            if fleet_keys is not None:
                in_fleet = rows["key"].is_in(fleet_keys.implode()).fill_null(True)
                faults = [fault.among(in_fleet) for fault in faults]
            bad.sift(batch, faults)
            rows = rows.filter(~empty_rows(batch.cells))
            visits = rows
            if self._named:
                visits = rows.group_by("key", "date").agg(pl.max("detained", "deficiencies"))
                has_clean_ones |= (visits["deficiencies"] == 0).any()
            count += visits.height
            detained += int(visits["detained"].sum())
            recent.append(rows.filter(self._window.may_hold(rows["date"])))
            latest.append(self._latest(rows))
            ends += filter(None, rows.select(first=pl.min("date"), last=pl.max("date")).row(0))
        rows = pl.concat(recent)
        if self._named:
            rows = _summed_by_inspection(rows)
        span = None
        if ends:
            span = (date.fromordinal(min(ends)), date.fromordinal(max(ends)))
        all_detained = count >= _SHORTEST_DETENTION_LIST and detained == count
        found = Inspections(
            recent=rows.drop_nulls("key"),
            latest=self._latest(pl.concat(latest)),
            span=span,
            nameless=rows["key"].null_count(),
            detentions_only=all_detained or self._source.dates_are_detentions,
            mostly_detentions=count >= _SHORTEST_DETENTION_LIST and detained > _MOST_DETAINED * count,
            deficiencies_only=bool(self._named) and not has_clean_ones,
        )
        return found, bad

    def _rows(self, batch: Batch) -> tuple[pl.DataFrame, list[Fault]]:
        identity = self._source.identity
        keys = identity.keys(batch)
        values = {"key": keys, "line": batch.lines}
        found = {"key": Fault.alike(batch, identity.column, keys.is_null(), missing_value())}
        for role in ("date", "deficiencies", "detained"):
            if role in self._lookups:
                values[role], found[role] = self._lookups[role].read(batch, int, pl.Int64)
            elif role == "deficiencies" and self._named:
                values[role], found[role] = self._one_or_none(batch)
            elif role == "detained" and self._source.dates_are_detentions:
                values[role] = pl.repeat(1, len(keys), eager=True)
            else:
                values[role] = pl.repeat(None, len(keys), eager=True)
        in_window = self._window.may_hold(values["date"])
        faults = []
        for role, role_faults in found.items():
            for fault in role_faults:
                if role in self._source.may_be_empty:
                    fault = fault.among(fault.rows_with([None]))
                if not (role == "key" and self._every_ship_counts):
                    fault = fault.among(in_window)
                faults.append(fault)
        return pl.DataFrame(values).cast(pl.Schema(_SCHEMA)), faults

    def _one_or_none(self, batch: Batch) -> tuple[pl.Series, list[Fault]]:
        """A description may look like a list, so a row holds several only if no cell names just one."""
        named = [lookup.read(batch, int, pl.Int64)[0] for lookup in self._named]
        one = pl.select(pl.any_horizontal(each == 1 for each in named)).to_series()
        several = pl.select(pl.any_horizontal(each == _SEVERAL for each in named)).to_series() & ~one
        error = BadCellError(
            "the row seems to hold several deficiencies", "Give each a row, or add a column that counts them."
        )
        return one.cast(pl.Int64), Fault.alike(batch, self._source.deficiency_columns[0], several, error)

    def _latest(self, rows: pl.DataFrame) -> pl.DataFrame:
        # Days after the window count downwards from 0, so the earliest of them is the best of the worst.
        end = self._window.until.toordinal()
        day = pl.col("date")
        merit = pl.when(day > end).then(end - day).otherwise(day).fill_null(0)
        best = rows.drop_nulls("key").filter(merit == merit.max().over("key"))
        return best.unique("key", keep="last", maintain_order=True)


@frozen
class Coverage:
    """How much of the regime's months a file of inspections can speak for."""

    file: str
    wanted: Window
    months: int
    """The length of `wanted`."""
    covered: Window | None
    """None if no row has a date, and the user gave none."""
    detentions_only: bool
    mostly_detentions: bool
    pause: Window | None
    """Two consecutive dates that lie suspiciously far apart."""

    @classmethod
    def of(
        cls, file: str, inspections: Inspections, source: FleetSource, wanted: Window, months: int
    ) -> "Coverage":
        pause = None
        if not (source.history_from or source.history_to):
            pause = _long_pause(inspections, months * _TOLERATED_SHARE)
        covered = covered_days(file, inspections, source)
        return cls(
            file, wanted, months, covered, inspections.detentions_only, inspections.mostly_detentions, pause
        )

    @property
    def uncovered_months(self) -> Fraction:
        if self.covered is None:
            return Fraction(self.months)
        before = _months_between(self.wanted.since, self.covered.since)
        after = _months_between(self.covered.until, self.wanted.until)
        return min(before + after, Fraction(self.months))

    @property
    def is_partial(self) -> bool:
        return self.uncovered_months > self.months * _TOLERATED_SHARE

    @property
    def last_unseen_day(self) -> date:
        """Of a partial history, the latest day on which it could have missed an inspection."""
        until = self.wanted.until
        if (
            self.covered is None
            or _months_between(self.covered.until, until) > self.months * _TOLERATED_SHARE
        ):
            return until
        return min(max(self.covered.since, self.wanted.since) - timedelta(days=1), until)

    @property
    def is_up_to_date(self) -> bool:
        return self.covered is not None and self.wanted.until - self.covered.until <= _UP_TO_DATE

    @property
    def is_doubtful(self) -> bool:
        """Whether a ship with no row may have been inspected all the same."""
        return self.is_partial or self.detentions_only or self.mostly_detentions or self.pause is not None


def covered_days(file: str, inspections: Inspections, source: FleetSource) -> Window | None:
    """From the file's first date to its last, unless the user says otherwise."""
    first, last = inspections.span or (None, None)
    since = source.history_from or first
    until = source.history_to or last
    if since is None or until is None:
        return None
    if since > until:
        raise SrpError(
            f"its dates run from {first} to {last}, so it cannot cover {since} to {until}.",
            "Correct the days that the history is said to cover.",
            file=file,
        )
    return Window(since, until)


def _months_between(first: date, last: date) -> Fraction:
    """Whole calendar months, and the share of the next; 0 unless `last` is the later."""
    if last <= first:
        return Fraction(0)
    whole = (last.year - first.year) * 12 + last.month - first.month
    if months_on(first, whole) > last:
        whole -= 1
    start = months_on(first, whole)
    length = max(months_on(first, whole + 1) - start, timedelta(days=1))
    return whole + Fraction((last - start).days, length.days)


def _long_pause(inspections: Inspections, tolerated_months: Fraction) -> Window | None:
    days = inspections.recent["date"].drop_nulls().unique().sort()
    if len(days) < 2:
        return None
    after = days.diff().arg_max()
    assert after is not None
    pause = Window(date.fromordinal(days[after - 1]), date.fromordinal(days[after]))
    share = (days[after] - days[after - 1]) / (days[-1] - days[0])
    gaps = len(days) - 1
    chance_at_most = gaps * (1 - share) ** (gaps - 1)
    if chance_at_most < _RARE and _months_between(pause.since, pause.until) > tolerated_months:
        return pause
    return None
