"""Which ships to inspect first: by the regime's windows, then by the model's category and value.

The windows are those of Annex I of Directive 2009/16/EC. The boundary days, and priority I for a ship with
no inspection on record, are our reading.
"""

from datetime import date
from enum import StrEnum
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.features.priorities.last_inspection import last_inspections
from srp_tui.fleet.certainty import Certainty, CertaintyCount
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.formats.table import BATCH_ROWS
from srp_tui.fleet.progress import Progress, unreported
from srp_tui.fleet.scoring.score import tolerance
from srp_tui.regimes.regime import PROFILES, Regime


class Priority(StrEnum):
    OVERDUE = "I"
    DUE = "II"
    NOT_DUE = "not due"


PRIORITIES = list(Priority)
_OVERDUE, _DUE, _NOT_DUE = (pl.lit(index, pl.UInt8) for index in range(len(PRIORITIES)))


class Parting(NamedTuple):
    """Where two choices of as many ships part, as places in `RankedFleet.ships`."""

    model_only: pl.Series
    srp_only: pl.Series


@frozen(eq=False)
class RankedFleet:
    classified: Classified
    ships: pl.DataFrame
    """In rank order: each ship's `row` in the fleet, `rank`, `last_inspection`, `due_from` and `due_by`; the
    `best` and the `worst` of its category; its most urgent `priority` and its least, `priority_best`, as
    indexes into `PRIORITIES`; the least risky category that gives the first, `urgent_from`; its `place` by
    value among its `peers` of the same priorities and category, and whether that is `tied`.

    With the SRP, also `srp_priority`, `srp_rank`, and whether that rests on the SRP's worst: `srp_unsure`.
    """
    has_dates: bool
    date_notices: tuple[str, ...]

    def __len__(self) -> int:
        return self.ships.height

    @property
    def has_srp(self) -> bool:
        return "srp_rank" in self.ships.columns

    def parting(self, capacity: int) -> Parting:
        """Only with the SRP."""
        by_model = self.ships["rank"] <= min(capacity, len(self))
        by_srp = self.ships["srp_rank"] <= min(capacity, len(self))
        srp_only = (by_srp & ~by_model).arg_true()
        in_its_order = self.ships["srp_rank"].gather(srp_only).arg_sort()
        return Parting((by_model & ~by_srp).arg_true(), srp_only.gather(in_its_order))

    def certainty(self, capacity: int | None) -> Certainty | None:
        """Of the chosen ships, or without a capacity of all. None if the category of each is certain."""
        classified = self.classified
        chosen = self.ships if capacity is None else self.ships.head(min(capacity, len(self)))
        if (chosen["best"] == chosen["worst"]).all():
            return None
        fleet = classified.fleet
        count = CertaintyCount(classified.model, fleet.info)
        for rows in chosen.select("row").iter_slices(BATCH_ROWS):
            (ships,) = fleet.ships_at(rows["row"])
            count.add(ships, classified.scores[fleet.distinct_index.gather(rows["row"])])
        return count.result()

    def counts(self, column: str = "priority") -> dict[Priority, int]:
        return {each: int((self.ships[column] == index).sum()) for index, each in enumerate(PRIORITIES)}


class _Calendar:
    """When each ship would be due under each of the three profiles, which the categories stand for."""

    def __init__(self, last: pl.Series, regime: Regime, as_of: date) -> None:
        self._as_of = as_of
        days = last.unique().alias("last").to_frame()
        for index, profile in enumerate(PROFILES):
            first, final = regime.inspection_months[profile]
            days = days.with_columns(
                _months_on(first).alias(f"from {index}"), _months_on(final).alias(f"by {index}")
            )
        self._days = last.alias("last").to_frame().join(days, on="last", how="left", maintain_order="left")

    def standing(self, best: pl.Series, worst: pl.Series) -> pl.DataFrame:
        """For ships whose risk lies between these: the `soonest` and `latest` priority, and a sure window."""
        priorities = []
        starts = []
        ends = []
        for index in range(len(PROFILES)):
            start = pl.col(f"from {index}")
            end = pl.col(f"by {index}")
            possible = (best <= index) & (worst >= index)
            certain = (best == index) & (worst == index)
            priorities.append(pl.when(possible).then(self._priority(start, end)))
            starts.append(pl.when(certain).then(start))
            ends.append(pl.when(certain).then(end))
        soonest = pl.min_horizontal(priorities)
        return self._days.select(
            due_from=pl.coalesce(starts),
            due_by=pl.coalesce(ends),
            soonest=soonest,
            latest=pl.max_horizontal(priorities),
            urgent_from=pl.coalesce(pl.when(each == soonest).then(at) for at, each in enumerate(priorities)),
        )

    def _priority(self, start: pl.Expr, end: pl.Expr) -> pl.Expr:
        overdue = end.is_null() | (end < self._as_of)
        return pl.when(overdue).then(_OVERDUE).when(start <= self._as_of).then(_DUE).otherwise(_NOT_DUE)


def _months_on(months: int) -> pl.Expr:
    """Polars makes a day past a month's end its last."""
    return pl.col("last").dt.offset_by(f"{months}mo").clip(upper_bound=date.max)


def rank_ships(classified: Classified, progress: Progress = unreported) -> RankedFleet:
    """A ship with unknown facts goes by its most urgent priority, its worst category and its lowest value."""
    fleet = classified.fleet
    info = fleet.info
    last = last_inspections(fleet)
    has_dates = last.days is not None
    days = last.days
    if days is None:
        days = pl.repeat(None, len(fleet), dtype=pl.Date, eager=True)
    progress(0.2)
    calendar = _Calendar(days, info.regime, info.as_of)
    ships = _by_model(classified, calendar).with_columns(last_inspection=days)
    progress(0.5)
    if fleet.distinct_ships.has_srp:
        ships = ships.hstack(_by_srp(classified, calendar))
    if last.at_the_latest is not None:
        hopeful = _Calendar(last.at_the_latest, info.regime, info.as_of)
        ships = _with_least_urgent(ships, classified, hopeful)
    if fleet.distinct_ships.has_srp:
        is_sure = pl.col("srp_soonest") == pl.col("srp_latest")
        ships = ships.with_columns(srp_priority=pl.when(is_sure).then("srp_soonest"))
    progress(0.6)
    ships = _in_order(ships)
    if not has_dates:
        priorities = [name for name in ("priority", "priority_best", "srp_priority") if name in ships.columns]
        ships = ships.with_columns(pl.lit(None, pl.UInt8).alias(name) for name in priorities)
    return RankedFleet(classified, ships, has_dates, last.notices)


def _of_each_ship(classified: Classified, column: str) -> pl.Series:
    return classified.scores[column].gather(classified.fleet.distinct_index)


def _value_places(classified: Classified) -> pl.Series:
    """For each distinct ship, a number that rises with its lowest value. Those too close for floats tie."""
    rising = classified.scores.select(value="value_low").with_row_index("distinct_index").sort("value")
    steps_up = (pl.col("value").diff() > 2 * tolerance(classified.model)).fill_null(True)
    return rising.with_columns(place=steps_up.cum_sum()).sort("distinct_index")["place"]


def _by_model(classified: Classified, calendar: _Calendar) -> pl.DataFrame:
    best = _of_each_ship(classified, "category_best")
    worst = _of_each_ship(classified, "category_worst")
    by_value = _value_places(classified).gather(classified.fleet.distinct_index)
    ships = calendar.standing(best, worst).rename({"soonest": "priority", "latest": "priority_best"})
    return ships.with_columns(best=best, worst=worst, by_value=by_value).with_row_index("row")


def _by_srp(classified: Classified, calendar: _Calendar) -> pl.DataFrame:
    best = _of_each_ship(classified, "srp_best")
    worst = _of_each_ship(classified, "srp_worst")
    return calendar.standing(best, worst).select(
        srp_soonest="soonest",
        srp_latest="latest",
        srp_worst=worst,
        srp_points=_of_each_ship(classified, "points_high"),
        srp_unsure=_of_each_ship(classified, "srp_points").is_null() | (best != worst),
    )


def _with_least_urgent(ships: pl.DataFrame, classified: Classified, hopeful: _Calendar) -> pl.DataFrame:
    """Each ship may have had an inspection that the history lacks, as late as that calendar says."""
    ships = ships.with_columns(_by_model(classified, hopeful)["priority_best"])
    if "srp_latest" not in ships.columns:
        return ships
    return ships.with_columns(_by_srp(classified, hopeful)["srp_latest"])


def _in_order(ships: pl.DataFrame) -> pl.DataFrame:
    peers = ("priority", "priority_best", "worst")
    ships = ships.sort(*peers, "by_value", "row", descending=[False, False, True, False, False])
    tie = pl.struct(*peers, "by_value").rle_id()
    ships = ships.with_row_index("rank", 1).with_columns(tie=tie)
    ships = ships.with_columns(
        place=pl.col("rank") - pl.col("rank").min().over(peers) + 1,
        peers=pl.len().over(peers),
        tied=(pl.col("tie").diff() == 0).fill_null(False) | (pl.col("tie").diff(-1) == 0).fill_null(False),
    )
    if "srp_points" not in ships.columns:
        return ships
    # Points tie by the hundred. The model's rank breaks those ties, so that the two choices part only
    # where the SRP has a preference.
    keys = ["srp_soonest", "srp_latest", "srp_worst", "srp_points", "rank"]
    srp_order = pl.arg_sort_by(keys, descending=[False, False, True, True, False])
    return ships.with_columns(srp_rank=srp_order.arg_sort() + 1)
