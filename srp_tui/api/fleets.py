"""The arguments that say which fleet to read, and how. pandas is neither needed nor imported here."""

import json
import os
import sys
from collections.abc import Mapping
from datetime import date
from decimal import Decimal
from fractions import Fraction
from typing import Any, Literal, Protocol, TypedDict

import polars as pl
from attrs import evolve

from srp_tui.api import arguments
from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.fleet_source import FLEET_OPTIONS, FleetOption, FleetSource, OptionKind
from srp_tui.core.model.model import Model
from srp_tui.fleet.formats.records import frame_table
from srp_tui.fleet.formats.table import Table, column_names
from srp_tui.fleet.saved_settings import Settled, match_with_saved


class PandasFrame(Protocol):
    @property
    def iloc(self) -> Any: ...


Number = int | float | Decimal | Fraction
FilePath = str | os.PathLike[str]
AnyFleet = FilePath | pl.DataFrame | pl.LazyFrame | PandasFrame

_FRAME_NAME = "the frame"


class FleetOptions(TypedDict, total=False):
    """The types of `FLEET_OPTIONS`, which a type checker cannot work out from their declarations."""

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
    assume_unlisted: bool
    allow_unknown: bool
    by_inspection: bool
    regime: FilePath | None
    history_from: date | str | None
    history_to: date | str | None
    inspections_sheet: str | None
    no_saved: bool


class ComparedFleetOptions(FleetOptions, total=False):
    before: FilePath | None
    before_date: date | str | None


def settle(model: Model, fleet: AnyFleet, options: FleetOptions, may_compare: bool = False) -> Settled:
    """The fleet's columns, by these options and by any settings that the model's session has saved."""
    arguments.require("model", model, Model, "a Model, as build_model(session) gives")
    known = [name for name, each in FLEET_OPTIONS.items() if may_compare or not each.compares]
    for name in options:
        if name not in known:
            raise SrpError("there is no such argument.", suggestion(name, known), place=name)
    source = _source(fleet, options)
    if not _is_frame(fleet):
        return match_with_saved(source, model.saved_fleet, model.criteria)
    if source.sheet is not None:
        raise SrpError("a frame has no sheets.", "Leave it out.", place="sheet")
    table = _table_of(_FRAME_NAME, fleet)
    return match_with_saved(source, model.saved_fleet, model.criteria, lambda *_: table)


def _source(fleet: AnyFleet, options: Mapping[str, object]) -> FleetSource:
    wanted = "a file's path, or a Polars or pandas frame"
    path = _FRAME_NAME if _is_frame(fleet) else arguments.path("fleet", fleet, wanted)
    given = {
        name: _checked(FLEET_OPTIONS[name], value) for name, value in options.items() if value is not None
    }
    return FleetSource(path, **given)


def _checked(option: FleetOption, value: object) -> Any:
    if option.kind is OptionKind.SWITCH:
        return arguments.flag(option.name, value)
    if option.is_path:
        return arguments.path(option.name, value)
    if option.kind is OptionKind.DAY:
        return arguments.day(option.name, value)
    if option.kind is OptionKind.PAIRS:
        return arguments.pairs(option.name, value, json.dumps(dict([option.example])))
    return arguments.text(option.name, value)


def _is_frame(fleet: object) -> bool:
    if isinstance(fleet, pl.DataFrame | pl.LazyFrame):
        return True
    pandas = sys.modules.get("pandas")
    return pandas is not None and isinstance(fleet, pandas.DataFrame)


def _table_of(name: str, fleet: Any) -> Table:
    if isinstance(fleet, pl.DataFrame):
        return frame_table(name, fleet)
    if isinstance(fleet, pl.LazyFrame):
        return frame_table(name, _collected(name, fleet))
    if any(fleet.index.names):
        fleet = fleet.reset_index(allow_duplicates=True)
    names = column_names(len(fleet.columns))
    frame = pl.DataFrame([_series(fleet.iloc[:, index]).alias(each) for index, each in enumerate(names)])
    return evolve(frame_table(name, frame), headers=tuple(map(str, fleet.columns)))


def _collected(name: str, frame: pl.LazyFrame) -> pl.DataFrame:
    try:
        return frame.collect()
    except (pl.exceptions.PolarsError, OSError) as error:
        raise SrpError("its query fails.", "Mend the query.", file=name, details=[str(error)]) from error


def _series(column: Any) -> pl.Series:
    """Polars' own conversion needs pyarrow for text, and refuses a column of mixed types."""
    values = column.to_numpy()
    if values.dtype.kind in "biuf":
        return pl.Series(values, nan_to_null=True)
    if values.dtype.kind == "M":
        return pl.Series(values.astype("datetime64[us]"))
    cells = zip(column.tolist(), column.isna().tolist(), strict=True)
    return pl.Series([None if missing else str(cell) for cell, missing in cells], dtype=pl.String)
