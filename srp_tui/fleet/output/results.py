"""The columns of machine output: the input's, then ours."""

from collections.abc import Callable, Iterable, Iterator, Sequence
from enum import StrEnum

import polars as pl

from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.fleet.certainty import Certainty, CertaintyCount
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.columns.headers import unique_headers
from srp_tui.fleet.levels import Levels, by_level, level_column
from srp_tui.fleet.output.writing import OutputRows
from srp_tui.fleet.reader import FleetInfo, Ships, read_ahead
from srp_tui.fleet.scoring.bounds import Bounds
from srp_tui.fleet.scoring.score import contribution, score, tidied
from srp_tui.regimes.regime import Profile

RESULT_NAMES = ("value", "category", "srp_points", "srp", "differs")
"""These are ours even where the SRP is left out, so that an input's column is renamed alike in every run."""
RISK_WORDS = {
    **{each.value: each.risk for each in Category},
    **{each.value: each.category.risk for each in Profile},
}
_FACTS = "facts in words"


def beside(
    cells: pl.DataFrame, headers: Sequence[str], ours: pl.DataFrame, reserved: Sequence[str] = ()
) -> pl.DataFrame:
    """The input's columns, then ours. One of the input's that bears our name is kept as input_NAME."""
    names = unique_headers(headers)
    taken = {*ours.columns, *reserved}
    for column, name in enumerate(names):
        if name in taken:
            while name in taken or name in names:
                name = f"input_{name}"
            names[column] = name
    return pl.DataFrame([*(column.alias(name) for column, name in zip(cells, names, strict=True)), *ours])


def _names(kinds: type[StrEnum], indexes: pl.Series) -> pl.Series:
    """Our own words, which need neither quotation marks nor a look for formulas when they are written."""
    words = list(map(str, kinds))
    return pl.Series(indexes.name, words, pl.Enum(words)).gather(indexes)


def category_names(category: pl.Series) -> pl.Series:
    return _names(Category, category)


def profile_names(profile: pl.Series) -> pl.Series:
    return _names(Profile, profile)


class Results:
    """A fleet's results, batch by batch, so that memory stays flat."""

    def __init__(
        self,
        model: Model,
        info: FleetInfo,
        details: bool = False,
        differences: bool = False,
        further: Callable[[Levels], list[pl.Series]] | None = None,
    ) -> None:
        """`further` gives columns to follow the model's."""
        self._model = model
        self._info = info
        self._details = details
        self._differences = differences
        self._further = further
        self._bounds: Bounds | None = None
        self._count = CertaintyCount(model, info)

    def parts(self, batches: Iterator[Ships]) -> Iterator[OutputRows]:
        if self._info.source.allow_unknown:
            # Bounds take as long as reading does, so they get a thread of their own.
            batches = read_ahead(batches)
        return read_ahead(map(self.part, batches))

    def held_parts(
        self, classified: Classified, rows: pl.Series | None = None, changes: Changes | None = None
    ) -> Iterator[OutputRows]:
        """For some rows of a fleet that is in memory; by default, for all."""
        fleet = classified.fleet
        batches = fleet.ships() if rows is None else fleet.ships_at(rows)
        if rows is None:
            rows = pl.int_range(len(fleet), dtype=pl.UInt32, eager=True)
        compared = _change_columns(changes, rows) if changes else pl.DataFrame()
        return read_ahead(self._parts_beside(batches, compared))

    def _parts_beside(self, batches: Iterator[Ships], compared: pl.DataFrame) -> Iterator[OutputRows]:
        start = 0
        for ships in batches:
            yield self.part(ships, compared.slice(start, ships.cells.height))
            start += ships.cells.height

    def part(self, ships: Ships, compared: Iterable[pl.Series] = ()) -> OutputRows:
        scores = self._scores(ships)
        ours = [*_verdicts(scores), *_bounds(scores), *_gaps(ships.levels), *compared]
        if self._further:
            ours += self._further(ships.levels)
        if self._details:
            ours += _details(self._model, ships.levels, [*RESULT_NAMES, *(each.name for each in ours)])
        frame = beside(ships.cells, self._info.headers, pl.DataFrame(ours), RESULT_NAMES)
        if self._differences:
            return OutputRows(frame.filter(scores["differs"]))
        return OutputRows(frame, ships.plain_csv)

    @property
    def certainty(self) -> Certainty | None:
        """Of the ships so far; None unless facts may be unknown."""
        return self._count.result() if self._bounds else None

    def _scores(self, ships: Ships) -> pl.DataFrame:
        if not ships.levels.allows_unknown:
            return score(self._model, ships.levels)
        self._bounds = self._bounds or Bounds(self._model, ships.levels)
        scores = self._bounds.score(ships.levels)
        self._count.add(ships, scores)
        return scores


def _verdicts(scores: pl.DataFrame) -> list[pl.Series]:
    columns = [scores["value"], category_names(scores["category"])]
    if "srp" in scores.columns:
        columns += [scores["srp_points"].cast(pl.Int64), profile_names(scores["srp"]), scores["differs"]]
    return columns


def _bounds(scores: pl.DataFrame) -> list[pl.Series]:
    if "value_low" not in scores.columns:
        return []
    columns = [scores["value_low"], scores["value_high"]]
    columns += [category_names(scores["category_best"]), category_names(scores["category_worst"])]
    if "srp" in scores.columns:
        columns += [profile_names(scores["srp_best"]), profile_names(scores["srp_worst"])]
    return columns


def _gaps(levels: Levels) -> list[pl.Series]:
    if levels.gaps is None:
        return []
    patterns = list(levels.gaps.found)
    codes: dict[str, list[Sequence[str]]] = {}
    if levels.gaps.allows_unknown:
        codes["unknown"] = [[each.code for each in gaps.unknown] for gaps in patterns]
    if levels.gaps.assumes:
        codes["assumed"] = [gaps.assumed for gaps in patterns]
    return [_as_words(name, found).gather(levels.frame["gaps"]) for name, found in codes.items()]


def _change_columns(changes: Changes, rows: pl.Series) -> pl.DataFrame:
    before = changes.before
    columns = [
        before["value"].alias("value_before"),
        category_names(before["category"]).alias("category_before"),
    ]
    if changes.has_srp:
        columns.append(profile_names(before["srp"]).alias("srp_before"))
    lists, indexes = changes.reasons(rows)
    because = _as_words("because", [[each.code for each in criteria] for criteria in lists])
    return pl.DataFrame([*columns, changes.change])[rows].with_columns(because.gather(indexes))


def _as_words(name: str, lists: Sequence[Sequence[str]]) -> pl.Series:
    texts = pl.Series(name, [", ".join(each) or None for each in lists], pl.String)
    return texts.cast(pl.Enum(texts.drop_nulls().unique(maintain_order=True)))


def _details(model: Model, levels: Levels, taken: Sequence[str]) -> list[pl.Series]:
    columns = []
    for each in levels.criteria:
        if each.continuous:
            level = pl.col(level_column(each.code))
        else:
            level = by_level(each, str, pl.String)
        clashes = each.code in taken or each.code.startswith(("contribution_", "level_"))
        name = f"level_{each.code}" if clashes else each.code
        columns.append(levels.frame.select(level).to_series().alias(name))
    parts = (contribution(model, term).alias(f"contribution_{term.key}") for term in model.terms)
    return columns + [tidied(part) for part in levels.frame.select(parts)]


def held_frames(classified: Classified, rows: pl.Series) -> Iterator[pl.DataFrame]:
    """The results, with details, of these rows of a fleet that is in memory."""
    results = Results(classified.model, classified.fleet.info, details=True)
    inputs = len(classified.fleet.info.headers)
    parts = results.held_parts(classified, rows, Changes.of(classified))
    for ships, part in zip(classified.fleet.ships_at(rows), parts, strict=True):
        frame = part.frame
        if _FACTS not in frame.columns:
            frame = frame.insert_column(inputs, _facts_in_words(classified.model, ships.levels))
        yield with_risks_in_words(frame, inputs)


def fact_in_words(criterion: Criterion) -> pl.Expr:
    """As the screens have it. A code's level can mislead: "high" may mean not inspected."""
    if not criterion.continuous:
        return by_level(criterion, criterion.phrase, pl.String)
    number = pl.col(level_column(criterion.code)).round(2).cast(pl.String).str.strip_suffix(".0")
    return pl.lit(f"{criterion.name} ") + number + pl.lit(f" {criterion.unit}".rstrip())


def _facts_in_words(model: Model, levels: Levels) -> pl.Series:
    facts = [fact_in_words(each).fill_null(pl.lit(f"{each.name} unknown")) for each in model.criteria]
    return levels.frame.select(pl.concat_str(facts, separator="; ").alias(_FACTS)).to_series()


def with_risks_in_words(frame: pl.DataFrame, place: int) -> pl.DataFrame:
    """Each risk as the app words it, before our other columns. An uncertain one is "standard to high"."""
    for title, name in (("SRP risk", "srp"), ("model risk", "category")):
        if name not in frame.columns[place:] or title in frame.columns:
            continue
        ends = [name, name]
        if f"{name}_best" in frame.columns[place:]:
            ends = [f"{name}_best", f"{name}_worst"]
        best, worst = (pl.col(end).cast(pl.String).replace(RISK_WORDS) for end in ends)
        words = pl.when(best == worst).then(best).otherwise(best + " to " + worst)
        frame = frame.insert_column(place, frame.select(words.alias(title)).to_series())
    return frame
