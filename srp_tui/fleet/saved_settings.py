"""What a command takes from the `[fleet]` that a session has saved."""

import os
from collections.abc import Sequence
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.session.session import Session
from srp_tui.fleet.columns.headers import NO_COLUMN
from srp_tui.fleet.columns.matching import Matching
from srp_tui.storage.fleet_table import with_anchored_fleet

_HOW_TO_READ = ("columns", "sheet", "dates", "decimal", "encoding", "by_inspection")
_COVERAGE = ("history_from", "history_to")


@frozen
class Settled:
    matching: Matching
    taken: dict[str, object]
    """The saved settings that are used, by their key."""


def saved_regime(session: Session, path: Path) -> str | None:
    """The regime's file that a session, saved at `path`, names."""
    saved = with_anchored_fleet(session, path).fleet
    return saved.regime if saved else None


def match_with_saved(source: FleetSource, session: Session, path: Path) -> Settled:
    """The session's regime serves any fleet. Its other settings serve only their own file."""
    taken: dict[str, object] = {}
    saved = with_anchored_fleet(session, path).fleet
    if source.regime is None and saved and saved.regime:
        source = evolve(source, regime=saved.regime)
        taken["regime"] = saved.regime
    if not (saved and _is_same_file(source.path, saved.path)):
        return Settled(Matching.of(source, session.criteria), taken)
    try:
        matching, used = _with_saved(source, saved, session.criteria)
    except SrpError:
        # The file's headers or sheets may have changed since. If it is at fault itself, this says so.
        return Settled(Matching.of(source, session.criteria), taken)
    return Settled(matching, taken | used)


def _with_saved(
    source: FleetSource, saved: FleetSource, criteria: Sequence[Criterion]
) -> tuple[Matching, dict[str, Any]]:
    taken = _left_out(source, saved, _HOW_TO_READ)
    matching = Matching.of(_merged(source, taken), criteria)
    # A command that works by its own options must go on giving the same results.
    alone = Matching.on(matching.table, source, criteria, matching.regime)
    if saved.allows_gaps or saved.by_inspection or alone.missing or alone.needing_lists:
        the_rest = [name for name in saved.given if name not in (*_HOW_TO_READ, *_COVERAGE, "regime")]
        taken |= _left_out(source, saved, the_rest)
    if _is_same_history(_merged(source, taken), saved):
        taken |= _left_out(source, saved, _COVERAGE)
    return Matching.on(matching.table, _merged(source, taken), criteria, matching.regime), taken


def _is_same_history(source: FleetSource, saved: FleetSource) -> bool:
    if source.inspections and saved.inspections:
        return _is_same_file(source.inspections, saved.inspections)
    return source.by_inspection and saved.by_inspection


def _left_out(source: FleetSource, saved: FleetSource, keys: Sequence[str]) -> dict[str, Any]:
    """The saved settings that the command's options do not replace."""
    taken = {}
    for key in keys:
        given = getattr(source, key)
        value = getattr(saved, key)
        if key == "columns":
            value = {
                ours: theirs
                for ours, theirs in value.items()
                if ours not in given and (theirs == NO_COLUMN or theirs not in given.values())
            }
        elif given or (source.has_history and key in ("inspections", "by_inspection")):
            continue
        if value:
            taken[key] = value
    return taken


def _merged(source: FleetSource, taken: dict[str, Any]) -> FleetSource:
    columns = {**taken.get("columns", {}), **source.columns}
    return evolve(source, **{**taken, "columns": columns})


def _is_same_file(one: str, other: str) -> bool:
    return os.path.isfile(one) and os.path.isfile(other) and Path(one).samefile(other)
