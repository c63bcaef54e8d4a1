"""The arguments that say which fleet to read, and how."""

import os
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Literal, TypedDict

import polars as pl

from srp_tui.api import arguments
from srp_tui.api.frames import PandasFrame, is_frame, table_of
from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.model import Model
from srp_tui.fleet.columns.matching import Matching
from srp_tui.regimes.regime_file import load_regime

Number = int | float | Decimal | Fraction
FilePath = str | os.PathLike[str]
AnyFleet = FilePath | pl.DataFrame | pl.LazyFrame | PandasFrame

_FRAME_NAME = "the frame"


class FleetOptions(TypedDict, total=False):
    """As the commands have them."""

    lists: FilePath | None
    inspections: FilePath | None
    as_of: date | str | None
    sheet: str | None
    columns: Mapping[str, str] | None
    skip_bad_rows: bool
    dates: Literal["day-first", "month-first"] | None
    decimal: Literal["point", "comma"] | None
    encoding: str | None
    assume: Mapping[str, str | Number] | None
    allow_unknown: bool
    by_inspection: bool
    regime: FilePath | None
    history_from: date | str | None
    history_to: date | str | None


def matching_of(model: Model, fleet: AnyFleet, options: FleetOptions) -> Matching:
    arguments.require("model", model, Model, "a Model, as build_model(session) gives")
    source = _source(fleet, options)
    if not is_frame(fleet):
        return Matching.of(source, model.criteria)
    if source.sheet is not None:
        raise SrpError("a frame has no sheets.", "Leave it out.", place="sheet")
    return Matching.on(table_of(_FRAME_NAME, fleet), source, model.criteria, load_regime(source.regime))


def _source(fleet: AnyFleet, options: FleetOptions) -> FleetSource:
    known = list(FleetOptions.__annotations__)
    for name in options:
        if name not in known:
            raise SrpError("there is no such argument.", suggestion(name, known), place=name)
    wanted = "a file's path, or a Polars or pandas frame"
    return FleetSource(
        path=_FRAME_NAME if is_frame(fleet) else arguments.path("fleet", fleet, wanted),
        lists=arguments.optional_path("lists", options.get("lists")),
        inspections=arguments.optional_path("inspections", options.get("inspections")),
        as_of=arguments.day("as_of", options.get("as_of")),
        sheet=arguments.text("sheet", options.get("sheet")),
        columns=arguments.pairs("columns", options.get("columns"), '{"age": "Alter"}'),
        skip_bad_rows=arguments.flag("skip_bad_rows", options.get("skip_bad_rows")),
        dates=arguments.text("dates", options.get("dates")),
        decimal=arguments.text("decimal", options.get("decimal")),
        encoding=arguments.text("encoding", options.get("encoding")),
        assume=arguments.pairs("assume", options.get("assume"), '{"age": 15}'),
        allow_unknown=arguments.flag("allow_unknown", options.get("allow_unknown")),
        by_inspection=arguments.flag("by_inspection", options.get("by_inspection")),
        regime=arguments.optional_path("regime", options.get("regime")),
        history_from=arguments.day("history_from", options.get("history_from")),
        history_to=arguments.day("history_to", options.get("history_to")),
    )
