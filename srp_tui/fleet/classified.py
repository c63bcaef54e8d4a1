"""A fleet in memory under one model."""

from functools import cached_property

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import Model
from srp_tui.fleet.certainty import Certainty, CertaintyCount
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.formats.table import as_text
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.reader import FleetInfo
from srp_tui.fleet.scoring.bounds import Bounds
from srp_tui.fleet.scoring.score import CATEGORIES, score, with_bounds
from srp_tui.fleet.scoring.tally import Tally
from srp_tui.regimes.facts import Fact

_AT_WORST = {"value": "value_low", "category": "category_worst", "srp_points": "points_high"}


@frozen(eq=False)
class Classified:
    fleet: Fleet
    model: Model

    @cached_property
    def scores(self) -> pl.DataFrame:
        """For each distinct ship, the columns of `score` or `Bounds.score`, always with their `BOUNDS`."""
        distinct_ships = self.fleet.distinct_ships
        if distinct_ships.allows_unknown:
            return Bounds(self.model, distinct_ships).score(distinct_ships)
        return with_bounds(self.fleet.scorer.score(self.model))

    @cached_property
    def certainty(self) -> Certainty | None:
        """None unless some facts are unknown."""
        if not self.fleet.has_unknowns:
            return None
        count = CertaintyCount(self.model, self.fleet.info)
        for ships, (_, indexes) in zip(self.fleet.ships(), self.fleet.batches(), strict=True):
            count.add(ships, self.scores[indexes])
        return count.result()

    @cached_property
    def complete(self) -> "Classified":
        """The ships of which the model knows every fact."""
        if not self.fleet.distinct_ships.allows_unknown:
            return self
        return Classified(self.fleet.complete, self.model)

    @cached_property
    def tally(self) -> Tally:
        """Of the ships whose category and profile are certain."""
        if self.fleet.distinct_ships.allows_unknown:
            category = self.scores["category"]
        else:
            category = self.fleet.scorer.categories(self.model)
        return Tally.of(category, self.fleet.distinct_ships, self.fleet.sizes)

    def select(
        self, differing: bool = False, search: str = "", order: str = "", descending: bool = False
    ) -> pl.Series:
        """Row numbers, filtered and sorted by "name", by "risk" or by a column of the scores."""
        fleet = self.fleet
        rows = pl.int_range(len(fleet), dtype=pl.UInt32, eager=True)
        if differing and fleet.distinct_ships.has_srp:
            rows = fleet.rows_with(self.scores["differs"])
        if search:
            rows = self._holding(search, rows)
        if order == "risk":
            return self._by_risk(rows, descending)
        if order == "name":
            return self._by_name(rows, descending)
        if order in self.scores.columns:
            return self._by_score(order, rows, descending)
        return rows

    def _holding(self, search: str, rows: pl.Series) -> pl.Series:
        wanted = _searchable(pl.Series([search]))[0]
        texts = map(_searchable, self.fleet.cells.with_columns(name=self.fleet.names)[rows])
        hits = pl.any_horizontal(text.str.contains(wanted, literal=True) for text in texts)
        return rows.filter(pl.select(hits).to_series())

    def _by_name(self, rows: pl.Series, descending: bool) -> pl.Series:
        """A number at the end counts as one, so that "a2" comes before "a10"."""
        frame = pl.DataFrame({"row": rows, "name": self.fleet.names.gather(rows)})
        number = pl.col("name").str.extract(r"([0-9]{1,18})$").cast(pl.Int64, strict=False)
        stem = pl.col("name").str.to_lowercase().str.replace(r"[0-9]{1,18}$", "")
        return frame.sort(stem, number, descending=descending, maintain_order=True)["row"]

    def _by_score(self, column: str, rows: pl.Series, descending: bool) -> pl.Series:
        column = _AT_WORST.get(column, column)
        scores = self.scores[column].gather(self.fleet.distinct_index.gather(rows))
        frame = pl.DataFrame({"row": rows, "score": scores})
        return frame.sort("score", descending=descending, maintain_order=True)["row"]

    def _by_risk(self, rows: pl.Series, safest_first: bool) -> pl.Series:
        """The riskier category first, and within it the lower value. An uncertain ship goes by its worst."""
        names = ["category_worst", "value_low"]
        frame = self.scores[names][self.fleet.distinct_index.gather(rows)].with_columns(row=rows)
        return frame.sort(names, descending=[not safest_first, safest_first], maintain_order=True)["row"]


def _searchable(cells: pl.Series) -> pl.Series:
    """Text without letter case or accents."""
    text = as_text(cells).str.to_lowercase()
    is_ascii = (text.str.len_bytes() == text.str.len_chars()).all()
    if is_ascii:
        return text
    return text.str.normalize("NFKD").str.replace_all(r"\p{M}", "")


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
