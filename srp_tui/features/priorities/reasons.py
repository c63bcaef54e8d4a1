"""Why each ship stands where it does in the order of inspection, worded for many ships at once."""

import polars as pl
from attrs import evolve

from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.numbers import number_text
from srp_tui.core.wording import listed
from srp_tui.features.priorities.method import PRIORITIES, Priority, RankedFleet
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.scoring.score import CATEGORIES, meets, tolerance, values


def reasons(ranking: RankedFleet, ships: pl.DataFrame) -> pl.Series:
    """For some rows of `ranking.ships`. The clauses follow the keys of the order."""
    fleet = ranking.classified.fleet
    model = ranking.classified.model
    levels = fleet.profiles.rows(fleet.profile_of.gather(ships["row"]))
    facts = ships.with_columns(
        rule=_first_rule_met(model, levels),
        weakest=_weakest_criterion(model, levels),
        lacking=levels.lacking(model.criteria),
        unknown=_unknown_facts(model, levels),
    )
    clauses = [_risk(model), _place(), "weakest point: " + pl.col("weakest")]
    if ranking.has_dates:
        clauses.insert(0, _timing())
    return facts.select(why=pl.concat_str(clauses, separator="; ", ignore_nulls=True)).to_series()


def _timing() -> pl.Expr:
    priority = pl.col("priority")
    is_open = priority != pl.col("priority_best")
    state = pl.lit(pl.Series(["overdue", "due now", "not due"])).gather(priority)
    risks = _risk_name("urgent_from")
    risks = (
        pl.when(pl.col("urgent_from") == pl.col("worst"))
        .then(risks)
        .otherwise(pl.format("{} or {}", risks, _risk_name("worst")))
    )
    return (
        pl.when(pl.col("last_inspection").is_null())
        .then(pl.lit("no inspection on record"))
        .when(is_open & (pl.col("urgent_from") > pl.col("best")))
        .then(pl.format("{} if it is {} risk", state, risks))
        .when(is_open)
        .then(pl.format("{} unless it had an inspection that the file lacks", state))
        .when(pl.col("due_by").is_null())
        .then(pl.format("{} in any category", state))
        .when(priority == PRIORITIES.index(Priority.OVERDUE))
        .then(pl.format("overdue, as it was due by {}", "due_by"))
        .when(priority == PRIORITIES.index(Priority.DUE))
        .then(pl.format("due now, by {} at the latest", "due_by"))
        .otherwise(pl.format("not due until {}", "due_from"))
    )


def _risk_name(column: str) -> pl.Expr:
    return pl.lit(pl.Series([each.risk for each in CATEGORIES])).gather(pl.col(column))


def _risk(model: Model) -> pl.Expr:
    best = _risk_name("best")
    worst = _risk_name("worst")
    low_risk = "low risk by the rules"
    if model.lambda_12 is not None:
        low_risk = f"low risk by a value above {number_text(model.lambda_12)}"
    return (
        pl.when(pl.col("best") != pl.col("worst"))
        .then(pl.format("{} to {} risk, as {}", best, worst, "unknown"))
        .when(pl.col("rule").is_not_null())
        .then(pl.format("high risk by the rule: {}", "rule"))
        .when("lacking")
        .then(pl.format("{} risk whatever is unknown", worst))
        .when(pl.col("worst") == CATEGORIES.index(Category.C3))
        .then(pl.lit(f"high risk by a value at or below {number_text(model.lambda_23)}"))
        .when(pl.col("worst") == CATEGORIES.index(Category.C1))
        .then(pl.lit(low_risk))
        .otherwise(pl.lit("standard risk"))
    )


def _place() -> pl.Expr:
    """Among the ships of the same priority and category."""
    value = pl.when("lacking").then(pl.lit("possible value")).otherwise(pl.lit("value"))
    nth = pl.when(pl.col("place") > 1).then(_ordinal(pl.col("place")))
    words = pl.concat_str(nth, pl.lit("lowest"), value, separator=" ", ignore_nulls=True)
    tie = pl.when("tied").then(pl.lit(" (a tie, so in the file's order)")).otherwise(pl.lit(""))
    among = pl.format("{} of {} such ships{}", words, "peers", tie)
    return pl.when(pl.col("peers") == 1).then(pl.lit("the only such ship")).otherwise(among)


def _ordinal(number: pl.Expr) -> pl.Expr:
    ending = (number % 10).replace_strict({1: "st", 2: "nd", 3: "rd"}, default="th")
    is_teen = (number % 100).is_between(11, 13)
    return pl.concat_str(number, pl.when(is_teen).then(pl.lit("th")).otherwise(ending))


def _unknown_facts(model: Model, levels: Levels) -> pl.Series:
    """For each ship that lacks any, words such as "Company performance is unknown"."""
    if levels.gaps is None:
        return pl.repeat(None, levels.frame.height, dtype=pl.String, eager=True)
    phrases = []
    for gaps in levels.gaps.found:
        codes = {each.code for each in gaps.unknown}
        names = [each.name for each in model.criteria if each.code in codes]
        verb = "is" if len(names) == 1 else "are"
        phrases.append(f"{listed(names)} {verb} unknown" if names else None)
    return pl.Series(phrases, dtype=pl.String).gather(levels.frame["gaps"])


def _first_rule_met(model: Model, levels: Levels) -> pl.Series:
    phrases = [
        pl.when(pl.all_horizontal(meets(rules, levels))).then(
            pl.lit(combination_phrase(model.criteria, rules))
        )
        for rules in model.high_risk_rules
    ]
    none = pl.repeat(None, pl.len(), dtype=pl.String)
    return levels.frame.select(pl.coalesce(*phrases, none)).to_series()


def _weakest_criterion(model: Model, levels: Levels) -> pl.Series:
    """The known fact whose best level would add the most value; null if none would add any."""
    weighted = [each for each in model.criteria if each.weighted]
    value = values(model, levels)
    gains = [(values(model, _at_its_best(model, each, levels)) - value).alias(each.code) for each in weighted]
    greatest = pl.DataFrame(gains).max_horizontal()
    margin = tolerance(model)
    names = [
        pl.when((gain > margin) & (greatest - gain <= margin)).then(pl.lit(each.name))
        for each, gain in zip(weighted, gains, strict=True)
    ]
    return pl.select(pl.coalesce(names)).to_series()


def _at_its_best(model: Model, criterion: Criterion, levels: Levels) -> Levels:
    """The same ships, with the best level of this criterion wherever that fact is known."""
    function = model.functions[criterion.code]
    best = max(function.values, key=function)
    cell = float(best) if criterion.continuous else criterion.levels.index(best)
    name = level_column(criterion.code)
    column = pl.when(pl.col(name).is_not_null()).then(pl.lit(cell, levels.frame[name].dtype))
    return evolve(levels, frame=levels.frame.with_columns(column.alias(name)))
