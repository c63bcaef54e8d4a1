"""The public functions. Import them from `srp_tui`."""

import warnings
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from datetime import date
from pathlib import Path
from typing import Any, Unpack

import polars as pl
from attrs import evolve

from srp_tui.api import arguments
from srp_tui.api.fleets import (
    AnyFleet,
    ComparedFleetOptions,
    FilePath,
    FleetOptions,
    Number,
    settle,
)
from srp_tui.core.errors import SrpError
from srp_tui.core.messages import worded
from srp_tui.core.model.model import Model, central_notice
from srp_tui.core.notices import Notice, Topic
from srp_tui.core.session import building
from srp_tui.core.session.session import Session
from srp_tui.features.backtest.case_risks import Settings
from srp_tui.features.backtest.method import backtest as run_backtest
from srp_tui.features.backtest.output import backtest_document
from srp_tui.features.backtest.view import left_out_text
from srp_tui.features.outranking.building import build_outranking, weights_notice
from srp_tui.features.outranking.second_opinion import outranking_results
from srp_tui.features.priorities.brief import brief_frame
from srp_tui.features.priorities.last_inspection import last_inspection_column
from srp_tui.features.priorities.method import rank_ships
from srp_tui.features.priorities.output import priority_frames
from srp_tui.features.priorities.view import ranking_notices
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.output.results import Results
from srp_tui.fleet.output.writing import Output, OutputRows
from srp_tui.fleet.reader import FleetInfo, FleetReader
from srp_tui.fleet.saved_settings import Settled, settings_text
from srp_tui.storage import session_toml as session_reader
from srp_tui.storage.fleet_table import with_anchored_fleet
from srp_tui.views.certainty import certainty_notices
from srp_tui.views.changes import comparison_doubts
from srp_tui.views.doubts import history_doubt

__all__ = [
    "Model",
    "Session",
    "SrpError",
    "SrpWarning",
    "backtest",
    "build_model",
    "classify",
    "load_session",
    "outrank",
    "priorities",
]


class SrpWarning(UserWarning):
    """What the commands print as a notice: something was assumed or left out."""


@contextmanager
def _naming_arguments() -> Iterator[None]:
    """An error names the argument that would mend it, and not the command's flag."""
    try:
        yield
    except SrpError as error:
        error.reword(arguments.as_argument)
        raise


def load_session(path: FilePath) -> Session:
    """Read a session file, finished or not. A file that cannot be read raises `SrpError`."""
    file = Path(arguments.path("path", path))
    return with_anchored_fleet(session_reader.load_session(file), file)


def build_model(
    session: Session,
    *,
    z: Number | None = None,
    lambda_23: Number | None = None,
    lambda_12: Number | None = None,
) -> Model:
    """The exact model of a session, perhaps with another z or other cut-offs.

    A float means its decimal text, so 40.1 is 401/10. An unfinished or inconsistent session raises
    `SrpError`, which names the step.
    """
    arguments.require("session", session, Session, "a Session, as load_session(path) gives")
    changed = building.overridden(
        session,
        z=arguments.number("z", z),
        lambda_23=arguments.number("lambda_23", lambda_23),
        lambda_12=arguments.number("lambda_12", lambda_12),
    )
    return evolve(building.build_model(changed), saved_fleet=session.fleet)


@_naming_arguments()
def classify(
    model: Model,
    fleet: AnyFleet,
    *,
    details: bool = False,
    changes: bool = False,
    **options: Unpack[ComparedFleetOptions],
) -> pl.DataFrame:
    """Classify a fleet file or a frame, with the columns and options of `srp-tui classify`.

    Bad input raises `SrpError`. Notices, such as of skipped rows, are issued as `SrpWarning`.
    """
    settled = settle(model, fleet, options, may_compare=True)
    reader = FleetReader(settled.matching)
    results = Results(model, reader.info, arguments.flag("details", details))
    if arguments.flag("changes", changes) and not reader.info.source.is_compared:
        raise SrpError("there is nothing to compare with.", "Give before or before_date.", place="changes")
    if reader.info.source.is_compared:
        compared = Changes.of(Classified(Fleet.read(reader), model))
        assert compared is not None
        rows = compared.is_changed.arg_true() if changes else None
        frame = _frame(results.held_parts(compared.classified, rows, compared), reader.info)
        notices = [*certainty_notices(compared.classified.certainty), *comparison_doubts(compared)]
    else:
        frame = _frame(results.parts(reader.batches()), reader.info)
        notices = certainty_notices(results.certainty)
    _warn(*_notices(model, settled, reader.info), *notices)
    return frame


@_naming_arguments()
def priorities(
    model: Model,
    fleet: AnyFleet,
    *,
    capacity: int | None = None,
    brief: bool = False,
    **options: Unpack[FleetOptions],
) -> pl.DataFrame:
    """Which ships first? Gives the rows of `srp-tui priorities`, with the first `capacity` marked `chosen`.

    With `brief`, it gives those alone, in words. The fleet and its options are those of `classify`.
    """
    if capacity is not None:
        capacity = arguments.count("capacity", capacity)
    settled = settle(model, fleet, options)
    reader = FleetReader(settled.matching)
    ranking = rank_ships(
        Classified(Fleet.read(reader, extra=last_inspection_column(settled.matching)), model)
    )
    if arguments.flag("brief", brief):
        frame = brief_frame(ranking, capacity)
    else:
        frame = _frame(priority_frames(ranking, capacity), reader.info)
    _warn(*_notices(model, settled, reader.info), *ranking_notices(ranking))
    return frame


@_naming_arguments()
def outrank(session: Session, fleet: AnyFleet, **options: Unpack[FleetOptions]) -> pl.DataFrame:
    """ELECTRE Tri's second opinion, from the session's `[outranking]`. Gives the rows of `srp-tui outrank`.

    The fleet and its options are those of `classify`.
    """
    model = build_model(session)
    outranking = build_outranking(session, model)
    settled = settle(model, fleet, options)
    reader = FleetReader(settled.matching)
    results = outranking_results(model, outranking, reader.info)
    frame = _frame(results.parts(reader.batches()), reader.info)
    _warn(
        *_notices(model, settled, reader.info), *certainty_notices(results.certainty), weights_notice(session)
    )
    return frame


@_naming_arguments()
def backtest(
    model: Model,
    fleet: AnyFleet,
    *,
    since: date | str | None = None,
    until: date | str | None = None,
    outcome: str | None = None,
    beside: Mapping[str, Model] | None = None,
    seed: int = 0,
    **options: Unpack[FleetOptions],
) -> dict[str, Any]:
    """Would the model have found more detentions than the SRP? Gives the JSON of `srp-tui backtest`.

    `since` and `until` are the first and last day of the cases, and `beside` holds further models by name.
    The fleet and its options are those of `classify`.
    """
    settings = Settings(
        since=arguments.day("since", since),
        until=arguments.day("until", until),
        outcome=arguments.text("outcome", outcome),
        seed=arguments.whole_number("seed", seed),
    )
    others = arguments.named("beside", beside, Model, 'a mapping such as {"second": build_model(session)}')
    settled = settle(model, fleet, options)
    result = run_backtest(model, settled.matching, settings, others=others)
    _warn(_saved_notice(settled), central_notice(model), *result.notices, left_out_text(result))
    return backtest_document(result)


def _frame(parts: Iterable[pl.DataFrame | OutputRows], info: FleetInfo) -> pl.DataFrame:
    return pl.concat(Output(parts, len(info.headers)).frames)


def _notices(model: Model, settled: Settled, info: FleetInfo) -> list[str | None]:
    return [_saved_notice(settled), central_notice(model), *info.notices, history_doubt(model, info)]


def _saved_notice(settled: Settled) -> str | None:
    if not settled.taken:
        return None
    return f"Using what the session has saved under [fleet]. {settings_text(settled.taken)}."


def _warn(*notices: str | None) -> None:
    """At the line that called the public function, past its decorator."""
    for notice in filter(None, notices):
        if Notice.of(notice).topic is not Topic.COLUMNS:
            warnings.warn(worded(notice, arguments.as_argument), SrpWarning, stacklevel=4)
