"""Which ships to inspect first and why, beside those that the SRP would choose."""

from collections.abc import Callable

import polars as pl
from attrs import evolve
from rich.table import Table
from rich.text import Text

from srp_tui.core.model.categories import Category, combination_phrase
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text
from srp_tui.core.wording import counted, listed
from srp_tui.features.priorities.method import PRIORITIES, Priority, RankedFleet
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.scoring.score import CATEGORIES, meets, tolerance, values
from srp_tui.views.certainty import gain_text
from srp_tui.views.doubts import doubts_view
from srp_tui.views.results import UNKNOWN, Column, more_text, risk_columns
from srp_tui.views.text import BAD, GOOD, Blocks, heading, new_table, plain, warning

NOT_MODELLED = "Overriding and unexpected factors are not modelled."
_NO_DATES = "There are no dates of inspections, so the order goes by risk alone."
CHOSEN = "✓"

_NAME_WIDTH = 26
_FACTS_NAMED = 3
SHIP = "ship"
_WHY = "why"


def ranking_notices(ranking: RankedFleet) -> list[str]:
    """What must be said wherever the order is shown or written."""
    notices = list(ranking.date_notices)
    if not ranking.has_dates:
        notices.append(_NO_DATES)
    notices += filter(None, [unseen_text(ranking), unsure_text(ranking)])
    if ranking.has_srp and (srp_unsure := int(ranking.ships["srp_unsure"].sum())):
        notices.append(f"The SRP's order takes the most points possible for {counted(srp_unsure, 'ship')}.")
    return [*notices, NOT_MODELLED]


def unsure_text(ranking: RankedFleet) -> str | None:
    ships = ranking.ships
    counts = {
        "the category": int((ships["best"] != ships["worst"]).sum()),
        "the priority": int((ships["priority"] != ships["priority_best"]).sum()),
    }
    parts = [f"{what} of {counted(count, 'ship')}" for what, count in counts.items() if count]
    if not parts:
        return None
    return f"Unknown facts leave open {listed(parts)}. Each counts at its worst."


def settling_text(ranking: RankedFleet, capacity: int | None) -> str | None:
    """The facts that are most worth finding out before the inspectors are sent."""
    certainty = ranking.certainty(capacity)
    if certainty is None:
        return None
    which = "ships" if capacity is None else "chosen"
    helpful = [(each, gain) for each, gain in certainty.facts if gain.may_settle] or certainty.facts
    facts = "; ".join(f"{each.name} ({gain_text(gain)})" for each, gain in helpful[:_FACTS_NAMED])
    return f"To settle {certainty.total - certainty.certain:,} of the {which}, find out: {facts}."


def unseen_text(ranking: RankedFleet) -> str | None:
    """Where the dates may not be those of the ships' last inspections."""
    if not ranking.has_dates:
        return None
    coverage = ranking.classified.fleet.info.coverage
    sentences = []
    if coverage and coverage.is_doubtful:
        sentences.append("A ship may have been inspected later than is shown.")
    elif coverage and coverage.covered and not coverage.is_up_to_date:
        sentences.append(f"The inspections end on {coverage.covered.until}; a ship may have had one since.")
    if unseen := ranking.ships["last_inspection"].null_count():
        lack = "row" if coverage else "date"
        sentences.append(f"Priority I only for having no {lack}: {counted(unseen, 'ship')}.")
    return " ".join(sentences) or None


def due_text(ranking: RankedFleet) -> str:
    ships = counted(len(ranking), "ship")
    if not ranking.has_dates:
        return f"{ships}, by risk alone: there are no dates of inspections."
    counts = _counts_text(ranking, "priority", "priority_best")
    return f"{ships} on {ranking.classified.fleet.info.as_of}: {counts}."


def _counts_text(ranking: RankedFleet, most_urgent: str, least_urgent: str) -> str:
    counts = ranking.counts(most_urgent)
    text = (
        f"{counts[Priority.OVERDUE]:,} priority I, {counts[Priority.DUE]:,} priority II, "
        f"{counts[Priority.NOT_DUE]:,} not due"
    )
    if (ranking.ships[most_urgent] != ranking.ships[least_urgent]).any():
        return f"at worst {text}"
    return text


def choice_text(ranking: RankedFleet, capacity: int) -> str:
    """What a capacity covers, and how far the SRP agrees."""
    chosen = min(capacity, len(ranking))
    clauses = [f"{chosen:,} chosen"]
    if ranking.has_dates:
        counts = ranking.counts()
        waiting = counts[Priority.OVERDUE] - chosen
        early = chosen - counts[Priority.OVERDUE] - counts[Priority.DUE]
        if waiting > 0:
            clauses.append(f"which leaves {waiting:,} of priority I")
        elif early > 0:
            clauses.append(f"{early:,} of them not due")
    text = f"{', '.join(clauses)}."
    if tie := tie_text(ranking, chosen):
        text += f" {tie}"
    if not (ranking.has_srp and chosen):
        return text
    if swapped := len(ranking.parting(capacity).model_only):
        others = "another" if swapped == 1 else "others"
        return f"{text} The SRP would swap {swapped:,} for {others}."
    return f"{text} The SRP would choose the same."


def tie_text(ranking: RankedFleet, chosen: int) -> str | None:
    ties = ranking.ships["tie"]
    if 0 < chosen < len(ranking) and ties[chosen - 1] == ties[chosen]:
        return "The last place is a tie, which the file's order settles."
    return None


def priority_columns(
    ranking: RankedFleet, ships: pl.DataFrame, capacity: int | None, with_days: bool = False
) -> list[Column]:
    """For some rows of `ranking.ships`: the model's side, and then the SRP's."""
    classified = ranking.classified
    verdicts = dict(risk_columns(classified, ships["row"].to_list()))
    columns: list[Column] = [
        ("rank", _ranks(ships["rank"], capacity)),
        (SHIP, list(map(plain, classified.fleet.names.gather(ships["row"])))),
    ]
    if ranking.has_dates and with_days:
        columns += [("last inspected", _days(ships["last_inspection"])), ("due by", _days(ships["due_by"]))]
    if ranking.has_dates:
        columns.append(("priority", list(map(_priorities_cell, ships["priority"], ships["priority_best"]))))
    columns += [("risk", verdicts["risk"]), ("value", verdicts["value"])]
    if ranking.has_srp:
        columns.append(("SRP rank", _ranks(ships["srp_rank"], capacity)))
        if ranking.has_dates:
            columns.append(("SRP priority", list(map(_priority_cell, ships["srp_priority"]))))
        columns.append(("SRP risk", verdicts["SRP risk"]))
    return columns


def _ranks(ranks: pl.Series, capacity: int | None) -> list[Text]:
    cells = []
    for rank in ranks:
        if capacity is not None and rank <= capacity:
            cells.append(Text.assemble((f"{CHOSEN} ", GOOD), f"{rank:,}"))
        else:
            cells.append(Text(f"{rank:,}"))
    return cells


def _days(days: pl.Series) -> list[Text]:
    return list(map(Text, days.cast(pl.String).fill_null("")))


def _priorities_cell(most_urgent: int, least_urgent: int) -> Text:
    cell = _priority_cell(most_urgent)
    if least_urgent != most_urgent:
        cell = Text.assemble(cell, "–", PRIORITIES[least_urgent])
    return cell


def _priority_cell(index: int | None) -> Text:
    if index is None:
        return Text(UNKNOWN)
    priority = PRIORITIES[index]
    if priority is Priority.OVERDUE:
        return Text(priority, BAD)
    return Text(priority)


def _table(columns: list[Column]) -> Table:
    view = new_table(*(header for header, _ in columns), numeric_from=0)
    for column, (header, cells) in zip(view.columns, columns, strict=True):
        if header == _WHY:
            column.justify = "left"
        elif header == SHIP:
            column.justify = "left"
            column.max_width = _NAME_WIDTH
            column.no_wrap = True
        else:
            # A header of two words wraps, so that the ships and the reasons get the room.
            column.width = max(map(len, [*header.split(), *cells]))
    for row in zip(*(cells for _, cells in columns), strict=True):
        view.add_row(*row)
    return view


def _order_view(ranking: RankedFleet, capacity: int | None, limit: int, advice: str) -> Blocks:
    ships = ranking.ships.head(limit)
    wanted = ("rank", SHIP, "priority", "value", "SRP rank")
    every = priority_columns(ranking, ships, capacity)
    columns = [(header, cells) for header, cells in every if header in wanted]
    columns.append((_WHY, list(map(plain, reasons(ranking, ships)))))
    return [Text(), _table(columns), *more_text(ships.height, len(ranking), advice)]


def _parting_view(ranking: RankedFleet, capacity: int, limit: int, advice: str) -> Blocks:
    parting = ranking.parting(capacity)
    sides = {
        "Chosen, but the SRP would pass over them": parting.model_only,
        "Passed over, but the SRP would choose them": parting.srp_only,
    }
    blocks: Blocks = []
    for title, places in sides.items():
        if len(places):
            ships = ranking.ships[places.head(limit)]
            blocks += [Text(), heading(title), _table(priority_columns(ranking, ships, capacity))]
            blocks += more_text(ships.height, len(places), advice)
    return blocks


def priorities_view(ranking: RankedFleet, capacity: int | None, limit: int, advice: str) -> Blocks:
    classified = ranking.classified
    blocks: Blocks = [*doubts_view(classified.model, classified.fleet.info), Text(due_text(ranking))]
    if ranking.has_srp and ranking.has_dates:
        blocks.append(Text(f"By the SRP: {_counts_text(ranking, 'srp_soonest', 'srp_latest')}."))
    if capacity is not None:
        blocks.append(Text(choice_text(ranking, capacity), "bold"))
    doubts = (
        *ranking.date_notices,
        unseen_text(ranking),
        unsure_text(ranking),
        settling_text(ranking, capacity),
    )
    blocks += [warning(text) for text in doubts if text]
    blocks.append(Text(NOT_MODELLED))
    if not limit:
        return blocks
    blocks += _order_view(ranking, capacity, limit, advice)
    if capacity is not None and ranking.has_srp:
        blocks += _parting_view(ranking, capacity, limit, advice)
    return blocks


def reasons(ranking: RankedFleet, ships: pl.DataFrame) -> pl.Series:
    """Why each of some rows of `ranking.ships` stands where it does. The clauses follow the order's keys."""
    fleet = ranking.classified.fleet
    model = ranking.classified.model
    levels = fleet.distinct_ships.rows(fleet.distinct_index.gather(ships["row"]))
    facts = ships.with_columns(
        rule=first_rule_met(model, levels),
        weakest=weakest_criterion(model, levels, lambda criterion: pl.lit(criterion.name)),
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
    risks = risk_name("urgent_from")
    risks = (
        pl.when(pl.col("urgent_from") == pl.col("worst"))
        .then(risks)
        .otherwise(pl.format("{} or {}", risks, risk_name("worst")))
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


def risk_name(column: str) -> pl.Expr:
    return pl.lit(pl.Series([each.risk for each in CATEGORIES])).gather(pl.col(column))


def _risk(model: Model) -> pl.Expr:
    best = risk_name("best")
    worst = risk_name("worst")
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


def first_rule_met(model: Model, levels: Levels) -> pl.Series:
    phrases = [
        pl.when(pl.all_horizontal(meets(rules, levels))).then(
            pl.lit(combination_phrase(model.criteria, rules))
        )
        for rules in model.high_risk_rules
    ]
    none = pl.repeat(None, pl.len(), dtype=pl.String)
    return levels.frame.select(pl.coalesce(*phrases, none)).to_series()


def weakest_criterion(model: Model, levels: Levels, words: Callable[[Criterion], pl.Expr]) -> pl.Series:
    """The known fact whose best level would add the most value; null if none would add any."""
    weighted = [each for each in model.criteria if each.weighted]
    value = values(model, levels)
    gains = [(values(model, _at_its_best(model, each, levels)) - value).alias(each.code) for each in weighted]
    greatest = pl.DataFrame(gains).max_horizontal()
    margin = tolerance(model)
    names = [
        pl.when((gain > margin) & (greatest - gain <= margin)).then(words(each))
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
