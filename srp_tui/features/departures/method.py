"""Where the model and the SRP part, over every possible ship. These are no real fleet."""

from collections.abc import Iterator, Mapping, Sequence

import polars as pl
from attrs import frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category, DecidedBy
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.possible_ships import (
    level_frame,
    possible_ships,
    tally_of,
    tried_by_code,
)
from srp_tui.fleet.scoring.score import DECIDED_BY, score
from srp_tui.fleet.scoring.tally import Tally
from srp_tui.regimes.regime import Profile, Regime

_MOST_PATTERNS = 2
_MOST_CONDITIONS = 4
_ENOUGH_COVERED = 0.8
_WORTHWHILE_GAIN = 1.02


@frozen(eq=False)
class Condition:
    criterion: Criterion
    levels: tuple[Level, ...]
    """Some of the levels; on a continuous criterion, a run from one end."""
    from_first: bool
    """Whether they start at the first level that is tried: on a continuous criterion, the least."""


@frozen
class Pattern:
    conditions: tuple[Condition, ...]
    matching: int
    """Ships with this profile that meet the conditions; for a cut-off, only those that no rule decides."""
    departing: int
    """Those of them that part in this way."""
    example: Ship


@frozen
class Departure:
    """One way of parting: what decided the model's category, and the SRP's profile."""

    decided_by: DecidedBy
    profile: Profile
    ships: int
    patterns: tuple[Pattern, ...]


@frozen(eq=False)
class Departures:
    model: Model
    regime: Regime
    tally: Tally
    kinds: tuple[Departure, ...]

    def frame(self) -> pl.DataFrame:
        rows = [
            (str(category), str(profile), ships, category is not profile.category)
            for category, row in zip(Category, self.tally.cells, strict=True)
            for profile, ships in zip(Profile, row, strict=True)
        ]
        return pl.DataFrame(rows, ["category", "srp", "ships", "differs"], orient="row")


def find_departures(model: Model, regime: Regime) -> Departures:
    ships = possible_ships(model, regime)
    scores = score(model, ships)
    conditions = dict(_conditions(ships, tried_by_code(model, regime)))
    kinds = []
    found = scores.filter("differs").group_by("decided_by", "srp").len()
    for decided_by, profile, count in found.sort("len", "decided_by", "srp", descending=True).iter_rows():
        target = (scores["decided_by"] == decided_by) & (scores["srp"] == profile)
        peers = scores["srp"] == profile
        if not DECIDED_BY[decided_by].is_rule:
            peers &= ~scores["decided_by"].is_in(
                [index for index, each in enumerate(DECIDED_BY) if each.is_rule]
            )
        patterns = _patterns(
            ships=ships.rows(peers.arg_true()),
            value=scores["value"].filter(peers),
            target=target.filter(peers),
            conditions=_telling_apart(conditions, peers),
        )
        kinds.append(Departure(DECIDED_BY[decided_by], list(Profile)[profile], count, tuple(patterns)))
    return Departures(model, regime, tally_of(ships, scores), tuple(kinds))


def _telling_apart(conditions: dict[Condition, pl.Series], peers: pl.Series) -> dict[Condition, pl.Series]:
    """The conditions among these ships alone, without those that all of them meet."""
    among_peers = {each: meets.filter(peers) for each, meets in conditions.items()}
    return {each: meets for each, meets in among_peers.items() if not meets.all()}


def _conditions(ships: Levels, tried: Mapping[str, Sequence[Level]]) -> Iterator[tuple[Condition, pl.Series]]:
    """Each run of levels from either end, and each single named level, with the ships that meet it."""
    for criterion in ships.criteria:
        levels = tried[criterion.code]
        name = level_column(criterion.code)
        marks = level_frame(criterion, levels)[name]
        ends = []
        for cut in range(1, len(levels)):
            ends += [(0, cut - 1), (cut, len(levels) - 1)]
        if not criterion.continuous:
            ends += [(at, at) for at in range(1, len(levels) - 1)]
        for first, last in ends:
            condition = Condition(criterion, tuple(levels[first : last + 1]), from_first=first == 0)
            yield condition, ships.frame[name].is_between(marks[first], marks[last])


def _patterns(
    ships: Levels, value: pl.Series, target: pl.Series, conditions: dict[Condition, pl.Series]
) -> Iterator[Pattern]:
    """A few conditions at a time, chosen greedily to hold many of these ships and few others."""
    left = target
    for _ in range(_MOST_PATTERNS):
        chosen, meeting = _best_conditions(conditions, left, target)
        yield Pattern(
            conditions=chosen,
            matching=int(meeting.sum()),
            departing=int((meeting & target).sum()),
            example=_example(ships, value, meeting & left),
        )
        left = left & ~meeting
        if int(left.sum()) <= (1 - _ENOUGH_COVERED) * int(target.sum()):
            return


def _best_conditions(
    conditions: dict[Condition, pl.Series], wanted: pl.Series, target: pl.Series
) -> tuple[tuple[Condition, ...], pl.Series]:
    """At most one condition on each criterion, and which ships meet them all."""
    chosen: dict[str, Condition] = {}
    meeting = pl.repeat(True, len(target), eager=True)
    best_fit = 0.0
    while len(chosen) < _MOST_CONDITIONS:
        fits = {
            each: _fit(meeting & rows, wanted, target)
            for each, rows in conditions.items()
            if each.criterion.code not in chosen
        }
        worthwhile = [each for each, fit in fits.items() if fit > best_fit * _WORTHWHILE_GAIN]
        if not worthwhile:
            break
        best = max(worthwhile, key=fits.__getitem__)
        chosen[best.criterion.code] = best
        meeting = meeting & conditions[best]
        best_fit = fits[best]
    return tuple(each for each in conditions if each in chosen.values()), meeting


def _fit(meeting: pl.Series, wanted: pl.Series, target: pl.Series) -> float:
    """An F-score that counts being right for more than covering many."""
    hits = int((meeting & wanted).sum())
    strays = int((meeting & ~target).sum())
    return hits / (hits + strays + int(wanted.sum()) / 2)


def _example(ships: Levels, value: pl.Series, among: pl.Series) -> Ship:
    """An ordinary one: of middling value, among those that pass the most gates."""
    gates = [pl.col(level_column(each.code)) for each in ships.criteria if not each.weighted]
    frame = ships.frame.with_row_index().with_columns(value=value, gates=sum(gates, pl.lit(0))).filter(among)
    rows = frame.filter(pl.col("gates") == pl.col("gates").max()).sort("value", maintain_order=True)["index"]
    return ships.ship(rows[len(rows) // 2])
