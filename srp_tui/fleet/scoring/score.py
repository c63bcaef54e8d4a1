"""The model, on many ships at once. Floats do the bulk, and the core settles close calls."""

from collections.abc import Callable, Iterable, Mapping
from fractions import Fraction
from functools import cache, reduce
from itertools import pairwise
from operator import or_
from typing import Generic, TypeVar

import polars as pl

from srp_tui.core.model.categories import Category, DecidedBy, Line, Rule, Rules, RuleSet, Sorter, Threshold
from srp_tui.core.model.criteria import Criterion, find_criterion
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.terms import Codes, Term
from srp_tui.fleet.levels import Levels, by_level, exact_column, is_among, level_column

DECIDED_BY = list(DecidedBy)
CATEGORIES = list(Category)
BOUNDS = {
    "value": ("value_low", "value_high"),
    "category": ("category_best", "category_worst"),
    "srp": ("srp_best", "srp_worst"),
    "srp_points": ("points_low", "points_high"),
}
"""Each result that unknown facts may leave open, and the columns of its two ends."""

# Thousands of times the rounding error of a float, and still far too little to slow the bulk.
RELATIVE_ERROR = 1e-12

T = TypeVar("T")


def contribution(model: ValueModel, term: Term) -> pl.Expr:
    """What a term adds for each ship; null if one of its facts is unknown."""
    if len(term.codes) == 1:
        return worth(model, term.codes[0], times=term.weight)
    first, second = (worth(model, code) for code in term.codes)
    least = pl.when(first <= second).then(first).when(second < first).then(second)
    return least * float(term.weight)


def worth(model: ValueModel, code: str, times: Fraction = Fraction(1)) -> pl.Expr:
    return function_worth(find_criterion(model.criteria, code), model.functions[code], times)


def function_worth(criterion: Criterion, function: ValueFunction, times: Fraction = Fraction(1)) -> pl.Expr:
    """`v[j](l)` for each ship. A factor is folded into the table, which spares a pass over the ships."""
    if not criterion.continuous:
        return by_level(criterion, lambda level: float(times * function(level)), pl.Float64)
    number = pl.col(level_column(criterion.code))
    total = pl.lit(float(times * function(function.breakpoints[0])))
    for left, right in pairwise(function.breakpoints):
        slope = times * (function(right) - function(left)) / (right - left)
        total += (number.clip(float(left), float(right)) - float(left)) * float(slope)
    return total


def values(model: ValueModel, levels: Levels, terms: Iterable[Term] | None = None) -> pl.Series:
    """The sum of all the terms, or of some. One with an unknown fact adds nothing."""
    parts = [contribution(model, term) for term in terms or model.terms]
    if levels.allows_unknown:
        parts = [each.fill_null(0) for each in parts]
    return levels.frame.select(value=sum(parts[1:], parts[0])).to_series()


def tolerance(model: ValueModel) -> float:
    """A float value further than this from a cut-off is on the same side as the exact one."""
    return RELATIVE_ERROR * (100 + sum(function.magnitude for function in model.functions.values()))


def is_above(levels: Levels, code: str, threshold: Fraction) -> pl.Expr:
    """Rounding to a float keeps order, so only a number that rounds to the threshold itself is in doubt."""
    number = level_column(code)
    exact = exact_column(code)
    doubtful = levels.frame[exact].filter(levels.frame[number] == float(threshold)).unique()
    above = pl.col(number) > float(threshold)
    if over := [text for text in doubtful if Fraction(text) > threshold]:
        above |= pl.col(exact).is_in(over)
    return above


def meets(rules: Rules, levels: Levels) -> list[pl.Expr]:
    """For each entry, whether each ship meets it; null where the fact is unknown."""
    return [_meets(code, rule, levels) for code, rule in rules.items()]


def _meets(code: str, rule: Rule, levels: Levels) -> pl.Expr:
    if not isinstance(rule, Threshold):
        return is_among(find_criterion(levels.criteria, code), rule)
    above = is_above(levels, code, rule.number)
    return above if rule.above else ~above


def rule_outcomes(sorter: Sorter, levels: Levels) -> pl.DataFrame:
    """What no z or cut-off alters: `barred` by a high-risk rule, and `eligible` by the low-risk rules.

    Both go by the known facts alone.
    """
    rules = sorter.rules
    high = [pl.all_horizontal(meets(each, levels)) for each in rules.high_risk]
    low = meets(rules.low_risk, levels)
    if levels.allows_unknown:
        high = [each.fill_null(False) for each in high]
        low = [each.fill_null(True) for each in low]
    return levels.frame.select(
        barred=pl.any_horizontal(pl.repeat(False, pl.len()), *high),
        eligible=pl.all_horizontal(pl.repeat(rules.admits_low_risk, pl.len()), *low),
    )


def missed_combinations(model: Model, levels: Levels) -> pl.Series:
    """For each ship, a bit for each rule of `high_risk_all` that one of its known facts does not meet."""
    bits = pl.repeat(0, pl.len(), dtype=pl.UInt32)
    for index, rules in enumerate(model.high_risk_all):
        possible = pl.all_horizontal(meets(rules, levels)).fill_null(True)
        bits += (~possible).cast(pl.UInt32) * (1 << index)
    return levels.frame.select(missed=bits).to_series()


def decide_by_lines(rules: RuleSet, outcomes: pl.DataFrame, clears: Mapping[Line, pl.Series]) -> pl.Series:
    """What `decide` gives each ship, as an index into `DECIDED_BY`, given which ships clear each line."""

    def code(decided_by: DecidedBy) -> pl.Series:
        return pl.Series("decided_by", [DECIDED_BY.index(decided_by)], pl.UInt8)

    # From the last rule to the first, so that an earlier one overrides a later.
    found = code(DecidedBy.UP_TO_LAMBDA_23).new_from_index(0, outcomes.height)
    found = code(DecidedBy.ABOVE_LAMBDA_23).zip_with(clears[Line.HIGH_RISK], found)
    if rules.has_low_risk_line:
        found = code(DecidedBy.ABOVE_LAMBDA_12).zip_with(outcomes["eligible"] & clears[Line.LOW_RISK], found)
    else:
        found = code(DecidedBy.LOW_RISK_RULES).zip_with(outcomes["eligible"], found)
    return code(DecidedBy.HIGH_RISK_RULE).zip_with(outcomes["barred"], found)


def decide_ships(model: Model, levels: Levels, value: pl.Series, outcomes: pl.DataFrame) -> pl.Series:
    """`Model.decide` for each ship, as an index into `DECIDED_BY`."""
    margin = tolerance(model)
    clears = {line: value > float(cutoff) for line, cutoff in model.lines.items()}
    found = decide_by_lines(model.rules, outcomes, clears)
    near = [(value >= cutoff - margin) & (value <= cutoff + margin) for cutoff in map(float, model.cutoffs)]
    unsure = reduce(or_, near)
    if not unsure.any():
        return found
    rows = unsure.arg_true()
    distinct, index = levels.rows(rows).distinct()
    settled = [DECIDED_BY.index(model.decide(ship)) for ship in distinct.ships(range(distinct.frame.height))]
    return found.scatter(rows, pl.Series(settled, dtype=pl.UInt8).gather(index))


def tidied(numbers: pl.Series) -> pl.Series:
    """Without a float's last bits, so that a ship on the cut-off 40 reads 40, and no zero has a sign."""
    rounded = numbers.round(10)
    if not (rounded < 0).any():
        return rounded.abs()
    return rounded.set((rounded == 0).fill_null(False), 0.0)


def categories(decided_by: pl.Series) -> pl.Series:
    """Indexes into `CATEGORIES`, which compare directly with the `srp` column."""
    # A pass for each rule or line is several times as fast as a look-up for each ship.
    found = decided_by
    for index, each in enumerate(DECIDED_BY):
        category = pl.Series("category", [CATEGORIES.index(each.category)], pl.UInt8)
        found = category.zip_with(decided_by == index, found)
    return found


def score(model: Model, levels: Levels) -> pl.DataFrame:
    """Each ship's `value`, `decided_by` and `category`; with the SRP, `srp_points`, `srp` and `differs`."""
    value = values(model, levels)
    decided_by = decide_ships(model, levels, value, rule_outcomes(model, levels))
    return score_columns(levels, tidied(value), decided_by)


def with_bounds(scores: pl.DataFrame) -> pl.DataFrame:
    """The scores of fully known ships, with each result at both its ends. No column is copied."""
    results = [name for name in BOUNDS if name in scores.columns]
    return scores.hstack([scores[name].alias(end) for name in results for end in BOUNDS[name]])


def score_columns(levels: Levels, value: pl.Series, decided_by: pl.Series) -> pl.DataFrame:
    category = categories(decided_by)
    columns = [value, decided_by, category]
    if levels.has_srp:
        srp = levels.frame["srp"]
        columns += [levels.frame["srp_points"], srp, (category != srp).alias("differs")]
    return pl.DataFrame(columns)


class _Latest(Generic[T]):
    """One result, kept for as long as what it depends on stays the same."""

    def __init__(self) -> None:
        self._kept: tuple[object, T] | None = None

    def get(self, depends_on: object, work_out: Callable[[], T]) -> T:
        # Workers share it, so the pair is read and replaced whole.
        kept = self._kept
        if kept is None or kept[0] != depends_on:
            kept = (depends_on, work_out())
            self._kept = kept
        return kept[1]


class Scorer:
    """For model after model, as a workshop has at every key: redoes only the part of `score` that changes."""

    def __init__(self, levels: Levels, criteria: tuple[Criterion, ...]) -> None:
        self._levels = levels
        self._weighted = [each for each in criteria if each.weighted]
        self._distinct = cache(self._distinct_on)
        self._values = _Latest[pl.Series]()
        self._shown_values = _Latest[pl.Series]()
        self._outcomes = _Latest[pl.DataFrame]()
        self._decisions = _Latest[pl.Series]()

    def score(self, model: Model) -> pl.DataFrame:
        shown = self._shown_values.get((model.functions, model.terms), lambda: tidied(self._value(model)))
        return score_columns(self._levels, shown, self._decided_by(model))

    def categories(self, model: Model) -> pl.Series:
        """That one column of the score, for half the work."""
        return categories(self._decided_by(model))

    def _decided_by(self, model: Model) -> pl.Series:
        outcomes = self._outcomes.get(model.rules, lambda: rule_outcomes(model, self._levels))
        return self._decisions.get(
            model, lambda: decide_ships(model, self._levels, self._value(model), outcomes)
        )

    def _value(self, model: Model) -> pl.Series:
        return self._values.get((model.functions, model.terms), lambda: self._summed(model))

    def _distinct_on(self, codes: Codes) -> tuple[Levels, pl.Series]:
        criteria = tuple(each for each in self._weighted if each.code in codes)
        return Levels(criteria, self._levels.frame).distinct()

    def _summed(self, model: Model) -> pl.Series:
        """In parts that take few values each: one for all terms on named levels, one for each other term."""
        named = tuple(each.code for each in self._weighted if not each.continuous)
        parts: dict[Codes, list[Term]] = {named: []}
        for term in model.terms:
            codes = term.codes
            if set(codes) <= set(named):
                codes = named
            parts.setdefault(codes, []).append(term)
        indexes: dict[str, pl.Series] = {}
        sums = []
        for codes, terms in parts.items():
            if terms:
                distinct, index = self._distinct(codes)
                column = str(len(indexes))
                indexes[column] = index
                sums.append(pl.lit(values(model, distinct, terms)).gather(pl.col(column)))
        # Streamed, so that no part is ever held for the whole fleet.
        total = pl.LazyFrame(indexes).select(value=sum(sums[1:], sums[0]))
        return total.collect(engine="streaming").to_series()
