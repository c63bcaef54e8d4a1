"""The paper's robustness analysis: categories over a grid of z by lambda_23, and the ranges of the two."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import short
from srp_tui.core.session.session import Robustness
from srp_tui.core.wording import listed
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.scoring.score import CATEGORIES, categories, decide_ships, rule_outcomes, values
from srp_tui.fleet.scoring.tally import Tally

MAX_STEPS = 100
LINE_DOUBT = 5
"""How far a line is moved, unless the session sets its range."""

Cell = tuple[Fraction, Fraction]


@frozen
class Range:
    low: Fraction
    high: Fraction
    step: Fraction
    anchor: Fraction
    """A value on the grid: the model's own in a default range, else the lower end."""

    def values(self) -> list[Fraction]:
        """Both ends, and whole steps from the anchor between them."""
        first = ceil((self.low - self.anchor) / self.step)
        last = floor((self.high - self.anchor) / self.step)
        if last - first > MAX_STEPS:
            raise SrpError(
                f"robustness: from {short(self.low, 4)} to {short(self.high, 4)} by {short(self.step, 6)} "
                f"is more than {MAX_STEPS} steps.",
                "Narrow the range, or give a larger z_step or lambda_step.",
            )
        return sorted({self.low, self.high, *(self.anchor + n * self.step for n in range(first, last + 1))})


class Ranges(NamedTuple):
    z: Range
    cutoff: Range


def ranges(said: Robustness, model: Model) -> Ranges:
    return Ranges(_z_range(said, model), _cutoff_range(said, model))


def _z_range(said: Robustness, model: Model) -> Range:
    """By default the trade-off's own range in four steps, or else z ± 1, not below 1, in steps of 0.5."""
    step = said.z_step or Fraction(1, 2)
    if said.z:
        return Range(*said.z, step, anchor=said.z[0])
    if own := model.z_range:
        return Range(own.low, own.high, said.z_step or (own.high - own.low) / 4, anchor=model.z)
    return Range(max(model.z - 1, Fraction(1)), model.z + 1, step, anchor=model.z)


def _cutoff_range(said: Robustness, model: Model) -> Range:
    """By default lambda_23 ± 5, in steps of 1."""
    step = said.lambda_step or Fraction(1)
    if said.lambda_23:
        return Range(*said.lambda_23, step, anchor=said.lambda_23[0])
    return Range(model.lambda_23 - LINE_DOUBT, model.lambda_23 + LINE_DOUBT, step, anchor=model.lambda_23)


def outside_notice(spans: Ranges, model: Model, z_is_varied: bool = True) -> str | None:
    """Ranges that were set earlier may no longer hold the session's own values."""
    outside = []
    if z_is_varied and not spans.z.low <= model.z <= spans.z.high:
        outside.append("trade-off")
    if not spans.cutoff.low <= model.lambda_23 <= spans.cutoff.high:
        outside.append("high-risk line")
    if not outside:
        return None
    return f"The ranges leave out the session's own {listed(outside)}."


def no_model_in_range() -> SrpError:
    return SrpError(
        "robustness: with the pairs that interact, next to no z in its range gives a model.",
        "Set a range of z around the session's own.",
    )


@frozen(eq=False)
class Grid:
    fleet: Fleet
    model: Model
    ranges: Ranges
    zs: list[Fraction]
    refused_zs: list[Fraction]
    """Those of the range at which the interactions give no model."""
    cutoffs: list[Fraction]
    tallies: dict[Cell, Tally]
    best: pl.Series
    worst: pl.Series
    """Each distinct ship's best and worst category anywhere on the grid, or under the model itself."""

    def unstable_rows(self) -> pl.Series:
        return self.fleet.rows_with(self.best != self.worst)

    def of_ship(self, row: int) -> dict[Cell, Category]:
        ship = self.fleet.ship(row)
        return {(z, cut): evolve(self.model, z=z, lambda_23=cut).category(ship) for z, cut in self.tallies}

    def frame(self, row: int | None = None) -> pl.DataFrame:
        """A row for each cell, with counts of the whole fleet or of one ship."""
        frame = _counts_frame(self.tallies) if row is None else self._ship_frame(row)
        if self.refused_zs:
            empty = [(float(z), float(cut)) for z in self.refused_zs for cut in self.cutoffs]
            cells = pl.DataFrame(empty, ["z", "lambda_23"], orient="row")
            frame = pl.concat([frame, cells], how="diagonal").sort("z", "lambda_23")
        if not self.fleet.distinct_ships.has_srp:
            frame = frame.drop("differs")
        return frame

    def _ship_frame(self, row: int) -> pl.DataFrame:
        ship = self.fleet.distinct_ships.rows([self.fleet.distinct_index[row]])
        found = self.of_ship(row)
        tallies = {
            cell: Tally.of(pl.Series([CATEGORIES.index(category)]), ship, pl.Series([1]))
            for cell, category in found.items()
        }
        return _counts_frame(tallies).with_columns(category=pl.Series(list(map(str, found.values()))))


def _counts_frame(tallies: dict[Cell, Tally]) -> pl.DataFrame:
    rows = [(float(z), float(cut), *each.categories, each.differing) for (z, cut), each in tallies.items()]
    return pl.DataFrame(rows, ["z", "lambda_23", *map(str, CATEGORIES), "differs"], orient="row")


def robustness_grid(fleet: Fleet, model: Model, said: Robustness) -> Grid:
    spans = ranges(said, model)
    tried = spans.z.values()
    cutoffs = spans.cutoff.values()
    zs = [z for z in tried if model.admits_z(z)]
    if not zs:
        raise no_model_in_range()
    distinct_ships = fleet.distinct_ships
    outcomes = rule_outcomes(model, distinct_ships)
    tallies = {}
    extremes = [fleet.scorer.categories(model)]
    for z in zs:
        at_z = evolve(model, z=z)
        value = values(at_z, distinct_ships)
        # Raising lambda_23 only moves ships from C2 to C3, so a ship alike at both ends is alike throughout.
        lenient = _categories_at(cutoffs[0], at_z, distinct_ships, value, outcomes)
        strict = _categories_at(cutoffs[-1], at_z, distinct_ships, value, outcomes)
        extremes += [lenient, strict]
        settled = Tally.of(lenient, distinct_ships, fleet.sizes * (lenient == strict))
        rows = (lenient != strict).arg_true()
        moving = distinct_ships.rows(rows)
        moving_value = value[rows]
        moving_outcomes = outcomes[rows]
        sizes = fleet.sizes[rows]
        for cut in cutoffs:
            found = _categories_at(cut, at_z, moving, moving_value, moving_outcomes)
            tallies[z, cut] = settled + Tally.of(found, moving, sizes)
    best, worst = pl.select(best=pl.min_horizontal(extremes), worst=pl.max_horizontal(extremes))
    return Grid(
        fleet=fleet,
        model=model,
        ranges=spans,
        zs=zs,
        refused_zs=[z for z in tried if z not in zs],
        cutoffs=cutoffs,
        tallies=tallies,
        best=best,
        worst=worst,
    )


def _categories_at(
    line: Fraction, model: Model, ships: Levels, value: pl.Series, outcomes: pl.DataFrame
) -> pl.Series:
    return categories(decide_ships(evolve(model, lambda_23=line), ships, value, outcomes))
