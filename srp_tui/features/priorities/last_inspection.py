"""When each ship was last inspected: by the record of inspections, or by a column of the fleet."""

from functools import partial

import polars as pl
from attrs import frozen

from srp_tui.core.errors import Place, SrpError
from srp_tui.core.fleet_source import column_option
from srp_tui.core.messages import Way
from srp_tui.core.spelling import is_missing, is_spreadsheet_error, words
from srp_tui.core.wording import counted
from srp_tui.fleet.columns.headers import LAST_INSPECTION, NO_COLUMN
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.formats.table import Batch
from srp_tui.fleet.history.history import NAME_THE_SHIPS, History
from srp_tui.fleet.levels import is_among
from srp_tui.fleet.parsing.cells import BadRows, Fault, Lookup, Spellings
from srp_tui.fleet.parsing.dates import EPOCH, DateReader, months_on
from srp_tui.fleet.parsing.values import NEVER_INSPECTED
from srp_tui.fleet.reader import ExtraColumns, FleetInfo
from srp_tui.regimes.facts import NOT_INSPECTED, Fact

_NEVER = 0
"""In the place of a day's ordinal, which starts from 1."""


@frozen(eq=False)
class LastInspections:
    days: pl.Series | None
    """A date for each ship, null where none is on record. None if the files have no dates at all."""
    notices: tuple[str, ...] = ()
    at_the_latest: pl.Series | None = None
    """Where the inspections that a partial history lacks are left unknown, the latest that each could be."""


def last_inspection_column(matching: Matching) -> ExtraColumns | None:
    """To read with a fleet, so that a date that cannot be read makes a bad row, like any other bad cell."""
    column = _date_column(matching)
    if column is None:
        return None
    lookup = Lookup(Spellings(column), partial(_ordinal, matching.dates(column)))

    def read(batch: Batch) -> tuple[list[pl.Series], list[Fault]]:
        ordinals, faults = lookup.read(batch, int, pl.Int64)
        return [ordinals.alias(LAST_INSPECTION)], faults

    return read


def _date_column(fleet: Matching | FleetInfo) -> int | None:
    is_a_criterion = any(each.code == LAST_INSPECTION for each in fleet.required)
    if is_a_criterion or LAST_INSPECTION not in fleet.columns:
        return None
    return fleet.columns[LAST_INSPECTION][0]


def _ordinal(dates: DateReader, text: str) -> int:
    says_never = words(text) == "never" or NEVER_INSPECTED.fullmatch(words(text))
    is_blank = is_missing(text) and not is_spreadsheet_error(text)
    if says_never or is_blank:
        return _NEVER
    return dates(text).toordinal()


def _ordinals(fleet: Fleet, ships: Batch, column: int) -> pl.Series:
    """As they were read with the fleet; or else from its cells, when a bad one can no longer be skipped."""
    if LAST_INSPECTION in fleet.extra.columns:
        return fleet.extra[LAST_INSPECTION]
    info = fleet.info
    place = Place(info.file, f'column "{info.header(column)}"')
    dates = DateReader(place, info.source.dates, ships.text(column).drop_nulls().unique)
    ordinals, faults = Lookup(Spellings(column), partial(_ordinal, dates)).read(ships, int, pl.Int64)
    if faults:
        bad = BadRows(info.headers, info.row_word)
        bad.sift(ships, faults)
        raise SrpError(
            f"the last inspection cannot be read on {counted(bad.count, 'row')}.",
            "Mend them, or empty those cells.",
            file=info.file,
            details=bad.report(),
            forks=[(Way(column_option(LAST_INSPECTION, NO_COLUMN), "you do without that column"),)],
        )
    return ordinals


def last_inspections(fleet: Fleet) -> LastInspections:
    """The latest up to the reference date. Where both the record and a column give one, the later counts."""
    info = fleet.info
    ships = Batch(fleet.cells, fleet.extra["line"], done=1)
    column = _from_column(fleet, ships)
    found = [each for each in (_from_record(info, ships), column) if each]
    if not found:
        return LastInspections(None)
    days = pl.select(pl.max_horizontal(each.days for each in found if each.days is not None)).to_series()
    notices = [notice for each in found for notice in each.notices]
    notices += _contradictions(fleet, days)
    at_the_latest = None
    coverage = info.coverage
    if column is None and info.source.allow_unknown and coverage and coverage.is_partial:
        at_the_latest = pl.select(pl.max_horizontal(days, pl.lit(coverage.last_unseen_day))).to_series()
    return LastInspections(days.alias(LAST_INSPECTION), tuple(notices), at_the_latest)


def _contradictions(fleet: Fleet, days: pl.Series) -> list[str]:
    """Both a ship's date and its deficiencies tell whether it was inspected in the regime's months."""
    regime = fleet.info.regime
    since = months_on(fleet.info.as_of, -regime.history_months)
    for criterion in fleet.info.required:
        parameter = regime.parameter_for(criterion)
        if parameter is None or parameter.fact is not Fact.DEFICIENCIES:
            continue
        never = is_among(criterion, [parameter.gives[NOT_INSPECTED]])
        uninspected = fleet.distinct_ships.frame.select(never).to_series().gather(fleet.distinct_index)
        rows = (uninspected == (days >= since)).arg_true()
        if len(rows):
            return [
                f"For {counted(len(rows), 'ship')}, such as {fleet.names[rows[0]]}, the last inspection and "
                f"the deficiencies disagree on whether there was one in {regime.history_months} months."
            ]
    return []


def _from_record(info: FleetInfo, ships: Batch) -> LastInspections | None:
    source = info.source
    if not source.has_history:
        return None
    history = info.history or History(info.reopen(), info.as_of)
    if history.coverage.detentions_only and _date_column(info) is None:
        return None  # A ship's last detention is seldom its last inspection.
    found = history.last_days(ships)
    if not found["named"].any():
        raise SrpError(
            "none of its ships is in the fleet.",
            NAME_THE_SHIPS,
            file=source.inspections or source.path,
        )
    notices = []
    if undated := int(found["undated"].sum()):
        notices.append(
            f"An inspection has no date for {counted(undated, 'ship')}. "
            "Only dated ones count, so such a ship may be due later than is shown."
        )
    return LastInspections(_as_dates(found["day"]), tuple(notices))


def _from_column(fleet: Fleet, ships: Batch) -> LastInspections | None:
    info = fleet.info
    column = _date_column(info)
    if column is None:
        return None
    ordinals = _ordinals(fleet, ships, column).replace(_NEVER, None)
    if not ordinals.count():
        return None
    too_late = (ordinals > info.as_of.toordinal()).fill_null(False)
    notices = []
    if count := int(too_late.sum()):
        notices.append(
            f'The date under "{info.header(column)}" lies after {info.as_of}, the reference date, '
            f"for {counted(count, 'ship')}, and does not count."
        )
    return LastInspections(_as_dates(ordinals.set(too_late, None)), tuple(notices))


def _as_dates(ordinals: pl.Series) -> pl.Series:
    return (ordinals - EPOCH).cast(pl.Date)
