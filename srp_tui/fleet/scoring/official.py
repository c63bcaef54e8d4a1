"""The regime's points and profile, on many ships at once."""

from typing import NamedTuple

import polars as pl
from attrs import evolve

from srp_tui.core.model.criteria import find_criterion
from srp_tui.fleet.levels import Gaps, Levels, by_level
from srp_tui.fleet.scoring.score import is_above, meets
from srp_tui.fleet.scoring.unknowns import stretches
from srp_tui.regimes.regime import PROFILES, Parameter, Profile, Regime

_LRS, _SRS, _HRS = (pl.lit(PROFILES.index(each), pl.UInt8) for each in Profile)


class _OpenPoints(NamedTuple):
    """What the unknown facts of a ship could add to its score."""

    fewest: int
    most: int
    fewest_if_low: int | None
    """The fewest points with which they meet every low-risk condition; None if they cannot."""
    can_fail: bool
    """Whether they could fail a low-risk condition."""


class Official:
    """Scores batch after batch of one fleet."""

    def __init__(self, regime: Regime) -> None:
        self._regime = regime
        self._open: list[_OpenPoints] = []

    def with_srp(self, levels: Levels) -> Levels:
        """Add the regime's `srp_points` and `srp`, an index into `PROFILES`.

        Where facts may be unknown, those two are null unless they are certain. Then there are also
        `srp_best`, `srp_worst`, `points_low` and `points_high`, and for the known facts alone,
        `known_points` and `known_low`.
        """
        regime = self._regime
        parts = [_points(levels, each) for each in regime.scored.values() if each.points or each.thresholds]
        conditions = meets(regime.low_risk, levels)
        if levels.allows_unknown:
            parts = [each.fill_null(0) for each in parts]
            conditions = [each.fill_null(True) for each in conditions]
        points = sum(parts, pl.lit(0, pl.UInt16))
        low = pl.all_horizontal(pl.lit(bool(regime.low_risk)), *conditions)
        if levels.allows_unknown:
            frame = levels.frame.with_columns(known_points=points, known_low=low)
            frame = _with_bounds(frame, self._open_points(levels), regime.high_risk_points)
        else:
            frame = levels.frame.with_columns(srp_points=points, srp=(~low).cast(pl.UInt8))
            high = pl.col("srp_points") >= regime.high_risk_points
            frame = frame.with_columns(srp=pl.when(high).then(_HRS).otherwise("srp"))
        return evolve(levels, frame=frame, regime=regime)

    def _open_points(self, levels: Levels) -> pl.DataFrame:
        assert levels.gaps is not None
        self._open += [_open_points(self._regime, each) for each in levels.gaps.found[len(self._open) :]]
        schema = {"fewest": pl.UInt16, "most": pl.UInt16, "fewest_if_low": pl.UInt16, "can_fail": pl.Boolean}
        return pl.DataFrame(self._open, schema, orient="row")[levels.frame["gaps"]]


def _with_bounds(frame: pl.DataFrame, open_points: pl.DataFrame, limit: int) -> pl.DataFrame:
    known = frame["known_points"]
    low = frame["known_low"]
    fewest = known + open_points["fewest"]
    most = known + open_points["most"]
    can_be_low = low & (known + open_points["fewest_if_low"] < limit).fill_null(False)
    can_fail = ~low | open_points["can_fail"]
    frame = frame.with_columns(
        points_low=fewest,
        points_high=most,
        srp_best=pl.when(can_be_low).then(_LRS).when(fewest < limit).then(_SRS).otherwise(_HRS),
        srp_worst=pl.when(most >= limit).then(_HRS).when(can_fail).then(_SRS).otherwise(_LRS),
    )
    return frame.with_columns(
        srp_points=pl.when(fewest == most).then("points_low"),
        srp=pl.when(pl.col("srp_best") == pl.col("srp_worst")).then("srp_best"),
    )


def _open_points(regime: Regime, gaps: Gaps) -> _OpenPoints:
    fewest = 0
    most = 0
    fewest_if_low: int | None = 0
    can_fail = False
    for unknown in gaps.unknown:
        parameter = regime.scored.get(unknown.code)
        if parameter is None:
            continue
        levels = unknown.levels or [each.sample for each in stretches(unknown, parameter)]
        points = {level: parameter.points_for(level) for level in levels}
        meeting = [points[level] for level in levels if level in regime.low_risk.get(unknown.code, levels)]
        fewest += min(points.values())
        most += max(points.values())
        can_fail = can_fail or len(meeting) < len(levels)
        if not meeting:
            fewest_if_low = None
        elif fewest_if_low is not None:
            fewest_if_low += min(meeting)
    return _OpenPoints(fewest, most, fewest_if_low, can_fail)


def _points(levels: Levels, parameter: Parameter) -> pl.Expr:
    criterion = find_criterion(levels.criteria, parameter.criterion.code)
    if not criterion.continuous:
        return by_level(criterion, parameter.points_for, pl.UInt16)
    points = pl.lit(0, pl.UInt16)
    for threshold in parameter.thresholds:
        above = is_above(levels, criterion.code, threshold.above)
        points = pl.when(above).then(pl.lit(threshold.points, pl.UInt16)).otherwise(points)
    return points
