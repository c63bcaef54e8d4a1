"""A workbook for people to read: names in the place of codes, and the digits that matter."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

import polars as pl
from attrs import evolve

from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.fleet.columns.headers import unique_headers
from srp_tui.fleet.output.export import GLOSSARY
from srp_tui.fleet.output.results import RESULT_NAMES, RISK_WORDS, with_risks_in_words
from srp_tui.fleet.output.writing import Output

_PLACES = 2
_PLACES_IN_THE_MODEL = 4
_VALUES = ("value", "value_low", "value_high", "value_before")
_SAID_IN_WORDS = ("category", "category_best", "category_worst", "srp", "srp_best", "srp_worst")
_LISTS_OF_CODES = ("unknown", "assumed", "because", "veto")
_TITLES = {"category_before": "model risk before", "srp_before": "SRP risk before"}
_PARAMETERS = {
    "z": "The top criterion's weight over the bottom one's",
    "z is the middle of": "That ratio is the middle of",
    "The answer set no upper end for z": "The answer set no upper end for that ratio",
    "lambda_23": "The high-risk line",
    "lambda_12": "The low-risk line",
}

_Row = Sequence[str | float]


def in_words(output: Output, model: Model, criteria: Sequence[Criterion]) -> Output:
    """The user's own columns stay as they are. `criteria` are the model's and the regime's."""
    wording = _Wording(model, criteria)
    parts = (wording.frame(each, output.passed) for each in output.frames)
    return evolve(output, parts=parts, about=lambda: wording.rows(output))


def _rounded(numbers: pl.Series, lines: Sequence[Fraction] = ()) -> pl.Series:
    """A number keeps its digits if fewer would put it on a line, or beyond one."""
    rounded = numbers.round(_PLACES)
    for line in map(float, lines):
        same_side = (rounded - line).sign() == (numbers - line).sign()
        rounded = rounded.zip_with(same_side.fill_null(True), numbers)
    return rounded


def _labels(criterion: Criterion) -> dict[str, str]:
    return {level_text(level): criterion.label(level) for level in criterion.levels}


class _Wording:
    def __init__(self, model: Model, criteria: Sequence[Criterion]) -> None:
        self._model = model
        self._criteria = {each.code: each for each in criteria}
        self._names = {each.code: each.name for each in criteria}
        self._terms = {f"contribution_{term.key}": term.name for term in model.terms}

    def frame(self, frame: pl.DataFrame, passed: int) -> pl.DataFrame:
        columns = with_risks_in_words(frame, passed).get_columns()
        theirs = frame.columns[:passed]
        # A column of the user's can bear the title that the words would have.
        repeated = () if {"model risk", "SRP risk"} & set(theirs) else _SAID_IN_WORDS
        ours = [self._column(each) for each in columns[passed:] if each.name not in repeated]
        columns = [*columns[:passed], *ours]
        names = unique_headers([each.name for each in columns])
        return pl.DataFrame([each.alias(name) for each, name in zip(columns, names, strict=True)])

    def _column(self, column: pl.Series) -> pl.Series:
        name = column.name
        if name in self._terms:
            return _rounded(column).alias(f"{self._terms[name]}: adds")
        criterion = self._criteria.get(name.removeprefix("level_"))
        if criterion and name not in RESULT_NAMES:
            return self._levels(column, criterion).alias(f"{criterion.name}: level")
        if name in _VALUES:
            column = _rounded(column, self._model.cutoffs)
        elif name.startswith(_LISTS_OF_CODES):
            codes = column.cast(pl.String).str.split(", ")
            column = codes.list.eval(pl.element().replace(self._names)).list.join(", ")
        elif column.dtype == pl.String:
            column = column.replace(RISK_WORDS)
        return column.alias(_TITLES.get(name, name.replace("srp", "SRP").replace("_", " ")))

    def _levels(self, column: pl.Series, criterion: Criterion) -> pl.Series:
        if criterion.continuous:
            return _rounded(column, self._model.thresholds(criterion.code))
        return column.replace(_labels(criterion))

    def rows(self, output: Output) -> Iterator[_Row]:
        """The sheet on the model needs no glossary, since it has no codes."""
        in_glossary = False
        for row in output.about():
            if list(row) == [GLOSSARY]:
                in_glossary = True
            if not in_glossary:
                yield self._row(row)
            if not row:
                in_glossary = False

    def _row(self, row: _Row) -> _Row:
        if row and row[0] == "Notice":
            return row
        words = self._names | _PARAMETERS
        if row and (criterion := self._criteria.get(str(row[0]))):
            if isinstance(row[-1], str):
                return [criterion.name, row[-1]]  # A rule, which ends with its own words.
            words |= _labels(criterion)
            return [criterion.name, *(_cell(each, words) for each in row[1:])]
        return [_cell(each, words) for each in row]


def _cell(cell: str | float, words: dict[str, str]) -> str | float:
    if isinstance(cell, str):
        return ", ".join(words.get(each, each) for each in cell.split(", "))
    return round(cell, _PLACES_IN_THE_MODEL)
