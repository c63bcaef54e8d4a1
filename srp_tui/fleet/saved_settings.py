"""The `[fleet]` that a session has saved, applied to any fleet that has the saved columns."""

import os
from collections.abc import Callable, Mapping, Sequence
from datetime import date
from pathlib import Path
from typing import Any

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FLEET_OPTIONS, FleetSource, OptionKind, column_option, option
from srp_tui.core.messages import in_quotes, joined
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.headers import NO_COLUMN, Vocabulary
from srp_tui.fleet.columns.matching import Matching, fleet_headers, lacking_columns, open_fleet
from srp_tui.fleet.formats.table import Table
from srp_tui.fleet.history.history import History
from srp_tui.fleet.parsing.dates import months_on
from srp_tui.fleet.reader import FleetReader
from srp_tui.regimes.regime_file import load_regime

_ONLY_IF_NEEDED = ("lists", "inspections", "inspections_sheet", "as_of", "skip_bad_rows")
"""Of the settings for the saved file itself. Any other is always taken."""
_OF_THE_HISTORY = ("inspections", "by_inspection", "inspections_sheet", "history_from", "history_to")
_MONTHS_OF_GRACE = 3

Settings = dict[str, Any]
"""Some of a fleet's options, by name."""
OpenTable = Callable[[FleetSource, Sequence[Criterion]], Table]


@frozen
class Settled:
    matching: Matching
    taken: Settings
    """The saved settings that are used."""


def match_with_saved(
    source: FleetSource,
    saved: FleetSource | None,
    criteria: Sequence[Criterion],
    open_table: OpenTable = open_fleet,
    always: Sequence[str] = (),
) -> Settled:
    """The saved settings fill in what the options leave open.

    Options that read the file by themselves go on giving the same result, so they get only the settings
    named in `always`.
    """
    offered = offered_settings(source, saved, criteria)
    table, offered = open_with(source, offered, criteria, open_table)
    saved_columns = fleet_headers(offered.get("columns", {}))
    lacking = lacking_columns(table, saved_columns)
    few = {name: value for name, value in offered.items() if name in always}
    if lacking:
        few.pop("columns", None)

    def matched(settings: Settings) -> Settled:
        own = merged(source, settings)
        is_open = all(settings.get(name) == offered.get(name) for name in ("sheet", "encoding"))
        opened = table if is_open or source.path == "-" else open_table(own, criteria)
        matching = Matching.on(opened, own, criteria, load_regime(own.regime))
        if saved and own.before and not source.no_saved:
            matching = evolve(matching, saved_columns=saved.columns)
        return Settled(matching, settings)

    if few == offered or (lacking and lacking == saved_columns):
        return matched(few)
    if "columns" in few and _lacks_facts(matched({**few, "columns": {}}).matching):
        return matched(offered)
    if alone := _if_it_reads(lambda: matched(few), {} if lacking else saved_columns):
        return alone
    if lacking:
        raise _some_columns_error(table, lacking, saved_columns)
    settled = matched(offered)
    if "inspections" in offered and saved and not is_same_file(source.path, saved.path):
        check_inspections_are_recent(settled.matching)
    return settled


def always_taken(source: FleetSource, saved: FleetSource | None) -> Sequence[str]:
    """What a command takes even if it could run without: the regime, and more for the saved file itself."""
    if saved is None or not is_same_file(source.path, saved.path):
        return ["regime"]
    if saved.allows_gaps or saved.by_inspection:
        return list(FLEET_OPTIONS)
    return [name for name in FLEET_OPTIONS if name not in _ONLY_IF_NEEDED]


def offered_settings(
    source: FleetSource, saved: FleetSource | None, criteria: Sequence[Criterion]
) -> Settings:
    """The saved settings that no option overrules. Dates, and what to compare with, belong to one file."""
    if saved is None or source.no_saved:
        return {}
    is_own_file = is_same_file(source.path, saved.path)
    has_other_history = source.has_history and not _is_same_history(source, saved)
    vocabulary = Vocabulary.of_fleet(load_regime(source.regime or saved.regime), criteria)
    offered = {}
    for name, value in saved.given.items():
        declared = FLEET_OPTIONS[name]
        given = getattr(source, name)
        if declared.compares or (declared.kind is OptionKind.DAY and not is_own_file):
            continue
        if name in _OF_THE_HISTORY and has_other_history:
            continue
        if declared.kind is OptionKind.PAIRS:
            offered[name] = _not_overruled(value, given, vocabulary, is_header=name == "columns")
        elif not given:
            offered[name] = value
    return {name: value for name, value in offered.items() if value}


def _is_same_history(source: FleetSource, saved: FleetSource) -> bool:
    if source.inspections and saved.inspections:
        return is_same_file(source.inspections, saved.inspections)
    return source.by_inspection and saved.by_inspection


def _not_overruled(
    saved: Mapping[str, str], given: Mapping[str, str], vocabulary: Vocabulary, is_header: bool
) -> dict[str, str]:
    """A fact may also go by its criterion's code. A header gives one fact only."""
    roles = {vocabulary.stated_role(ours) or ours for ours in given}
    used = set(given.values()) - {NO_COLUMN} if is_header else set()
    return {
        ours: theirs
        for ours, theirs in saved.items()
        if (vocabulary.stated_role(ours) or ours) not in roles and theirs not in used
    }


def merged(source: FleetSource, settings: Settings) -> FleetSource:
    changes = dict(settings)
    for name, value in settings.items():
        if isinstance(value, Mapping):
            changes[name] = {**value, **getattr(source, name)}
    return evolve(source, **changes)


def open_with(
    source: FleetSource, offered: Settings, criteria: Sequence[Criterion], open_table: OpenTable = open_fleet
) -> tuple[Table, Settings]:
    """The fleet's table, and the settings that fit it. Next month's sheet may well have another name."""
    if "sheet" in offered and source.path != "-":
        try:
            return open_table(merged(source, offered), criteria), offered
        except SrpError:
            pass
    offered = {name: value for name, value in offered.items() if name != "sheet"}
    return open_table(merged(source, offered), criteria), offered


def _lacks_facts(matching: Matching) -> bool:
    return bool(matching.missing or matching.needing_lists)


def _if_it_reads(settle: Callable[[], Settled], saved_columns: Mapping[str, str]) -> Settled | None:
    """None if these options fail, or if they would leave unknown a fact that a saved column gives."""
    try:
        settled = settle()
        matching = settled.matching
        spare = {folded(matching.header(column)) for column in matching.spare_columns}
        if matching.source.allows_gaps and spare.intersection(map(folded, saved_columns.values())):
            return None
        for _ in FleetReader(matching).batches():
            pass
    except SrpError:
        return None
    return settled


def _some_columns_error(table: Table, lacking: Mapping[str, str], saved: Mapping[str, str]) -> SrpError:
    names = joined(" ", (column_option(ours, quote=in_quotes) for ours in lacking))
    return SrpError(
        f"it has {len(saved) - len(lacking)} of the {len(saved)} columns that the session has saved, "
        f"and lacks {listed(map(in_quotes, lacking.values()))}.",
        "Name what stands in for each: "
        + names
        + ". Or read the file afresh, with "
        + option("no_saved")
        + ".",
        file=table.name,
        details=[f"Its headers are: {', '.join(map(in_quotes, table.headers))}."],
    )


def check_inspections_are_recent(matching: Matching) -> None:
    """With an old record, every ship would slowly come to look as if it had never been inspected."""
    as_of = matching.source.as_of or date.today()
    covered = History(matching, as_of).coverage.covered
    if covered is None or months_on(covered.until, _MONTHS_OF_GRACE) >= as_of:
        return
    raise SrpError(
        f"these saved inspections end on {covered.until}, "
        f"more than {_MONTHS_OF_GRACE} months before {as_of}.",
        "Give newer ones, with " + option("inspections", "FILE") + ".",
        file=matching.source.inspections,
    )


def settings_text(settings: Settings) -> str:
    return "; ".join(f"{name}: {_value_text(value)}" for name, value in settings.items())


def _value_text(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{ours}={theirs}" for ours, theirs in value.items())
    return "yes" if value is True else str(value)


def is_same_file(one: str, other: str) -> bool:
    return os.path.isfile(one) and os.path.isfile(other) and Path(one).samefile(other)


def carried_over(
    source: FleetSource, saved: FleetSource, criteria: Sequence[Criterion]
) -> FleetSource | None:
    """Another file with the saved settings, compared with the saved file. None if they do not fit."""
    try:
        table, offered = open_with(source, offered_settings(source, saved, criteria), criteria)
    except SrpError:
        return None
    if lacking_columns(table, offered.get("columns", {})):
        return None
    carried = merged(source, offered)
    if source.is_compared or not os.path.isfile(saved.path) or is_same_file(source.path, saved.path):
        return carried
    try:
        if set(open_fleet(saved, criteria).headers) != set(table.headers):
            return carried
    except SrpError:
        return carried
    return evolve(carried, before=saved.path, before_date=saved.as_of)
