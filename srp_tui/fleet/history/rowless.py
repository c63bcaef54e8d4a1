"""What having no row in the inspections does to a fleet's ships."""

import polars as pl
from attrs import evolve

from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import Model
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.reader import FleetInfo
from srp_tui.fleet.scoring.bounds import Bounds
from srp_tui.fleet.scoring.score import CATEGORIES, score
from srp_tui.regimes.facts import Fact


def high_risk_only_for_no_row(model: Model, info: FleetInfo) -> int:
    """How many ships with no row are surely high risk, and need not be after one clean inspection."""
    regime = info.regime
    count = 0
    for criterion in model.criteria:
        parameter = regime.parameter_for(criterion)
        if parameter is None or parameter.fact is not Fact.DEFICIENCIES:
            continue
        clean = pl.lit(criterion.levels.index(parameter.level_of_count(0)), pl.UInt8)
        name = level_column(criterion.code)
        for ships in info.without_a_row:
            ships = ships.rows(ships.frame[name].is_not_null().arg_true())
            if ships.frame.height:
                inspected = evolve(ships, frame=ships.frame.with_columns(clean.alias(name)))
                count += int((_is_high_risk(model, ships) & ~_is_high_risk(model, inspected)).sum())
    return count


def _is_high_risk(model: Model, ships: Levels) -> pl.Series:
    scores = Bounds(model, ships).score(ships) if ships.allows_unknown else score(model, ships)
    return (scores["category"] == CATEGORIES.index(Category.C3)).fill_null(False)
