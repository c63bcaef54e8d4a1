"""The model, the outranking and the SRP side by side, and why they part on a ship."""

from collections import Counter
from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

import polars as pl
from rich.table import Table
from rich.text import Text

from srp_tui.core.cards.table import CardTable
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category, DecidedBy, Line, decide
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.model.weights import Weighting
from srp_tui.core.numbers import fixed
from srp_tui.core.session.outranking import BOUNDARY_NAMES, LimitKind, OutrankingAnswers
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted, listed
from srp_tui.features.outranking.method import Optimistic, Outranking, Vote, Zone, concordance, credibility
from srp_tui.features.outranking.record import majority_text, share_text
from srp_tui.features.outranking.scoring import OPTIMISTIC, credibility_column, veto_column, vetoing
from srp_tui.features.outranking.second_opinion import FleetVerdicts, Verdicts
from srp_tui.fleet.certainty import Extremes
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.certainty import range_text
from srp_tui.views.reasons import model_reason, places_to_tell, rules_reason, srp_reason, value_text
from srp_tui.views.results import (
    RISKS,
    UNKNOWN,
    Column,
    more_text,
    names_table,
    percent,
    risk_text,
    verdict_columns,
)
from srp_tui.views.text import (
    BAD,
    CATEGORY_STYLES,
    DIFFERS,
    GOOD,
    WARNING,
    Blocks,
    Hanging,
    heading,
    level_words,
    new_table,
    plain,
    question,
    warning,
)

_METHODS = ("model", "outranking", "SRP")
_SUFFIXES = {Line.HIGH_RISK: "", Line.LOW_RISK: " (low)"}


def headline(opinion: FleetVerdicts) -> str:
    total = len(opinion.classified.fleet)
    parting = opinion.ships(opinion.parting)
    uncertain = opinion.ships(opinion.uncertain)
    if parting:
        share = percent(parting, total)
        text = f"Model and outranking part on {parting:,} of {counted(total, 'ship')} ({share})."
    elif uncertain == total:
        return f"Unknown facts leave it open for all {counted(total, 'ship')} whether the two methods agree."
    else:
        text = f"Model and outranking agree on {total - uncertain:,} of {counted(total, 'ship')}."
    if uncertain:
        text += f" Unknown facts leave {uncertain:,} open."
    if parting:
        stricter = opinion.ships(opinion.stricter)
        text += f" The outranking finds {stricter:,} riskier, and {opinion.ships(opinion.milder):,} safer."
    return text


def risk_cell(extremes: Extremes) -> Text:
    best, worst = extremes
    if best != worst:
        return Text(range_text(RISKS, best, worst))
    return Text(RISKS[best], CATEGORY_STYLES[CATEGORIES[best]])


def totals_table(opinion: FleetVerdicts) -> Table:
    """How many ships each method puts in each category."""
    tally = opinion.tally()
    # For each method, ships by their category; under None, those whose category is uncertain.
    counts: dict[str, Counter[Category | None]] = {method: Counter() for method in _methods(opinion)}
    for verdicts, ships in tally.items():
        for method, (best, worst) in zip(counts, _given(verdicts), strict=True):
            category = CATEGORIES[best] if best == worst else None
            counts[method][category] += ships
    columns: dict[str, Category | None] = {f"{each.risk} risk": each for each in CATEGORIES}
    if any(each[None] for each in counts.values()):
        columns["uncertain"] = None
    table = new_table("", *columns)
    for method, own in counts.items():
        table.add_row(method, *(f"{own[category]:,}" for category in columns.values()))
    return table


def verdicts_table(opinion: FleetVerdicts) -> Table:
    """Every combination of verdicts that some ship has."""
    methods = _methods(opinion)
    table = new_table(methods[0], "", *methods[1:], "ships", numeric_from=len(methods) + 1)
    for verdicts, ships in opinion.tally().items():
        model, *others = map(risk_cell, _given(verdicts))
        table.add_row(model, _mark(verdicts), *others, f"{ships:,}")
    return table


def summary_view(session: Session, opinion: FleetVerdicts) -> Blocks:
    blocks: Blocks = [question(headline(opinion))]
    blocks += [plain(_vetoes_text(opinion, line)) for line in opinion.outranking.boundaries]
    blocks += [Text(), totals_table(opinion), Text(), verdicts_table(opinion), Text()]
    if doubtful := opinion.ships(opinion.incomparable):
        blocks.append(
            Text(
                f"Given the benefit of the doubt, {counted(doubtful, 'ship')} would be safer: the boundary "
                "ship would not win the vote the other way round either (the optimistic rule)."
            )
        )
    return [*blocks, Text(effort_text(session))]


def _risk_columns(opinion: FleetVerdicts, rows: list[int]) -> list[Column]:
    verdicts = opinion.verdicts_at(rows)
    columns: list[Column] = [
        ("model", [risk_cell(each.model) for each in verdicts]),
        ("", list(map(_mark, verdicts))),
        ("outranking", [risk_cell(each.outranking) for each in verdicts]),
    ]
    if opinion.has_srp:
        columns.append(("SRP", [risk_cell(each.srp) for each in verdicts if each.srp]))
    return columns


def brief_columns(opinion: FleetVerdicts, rows: list[int]) -> list[Column]:
    """The verdicts, and by name the criteria that veto against the high-risk boundary."""
    names = {each.code: each.name for each in opinion.outranking.weighted}
    vetoes = []
    for bits in opinion.scores_at(rows)[veto_column(Line.HIGH_RISK)]:
        vetoes.append(plain(", ".join(names[code] for code in vetoing(opinion.outranking, bits))))
    return [*_risk_columns(opinion, rows), ("vetoed by", vetoes)]


def ship_columns(opinion: FleetVerdicts, rows: list[int]) -> list[Column]:
    scores = opinion.scores_at(rows)
    values = dict(verdict_columns(opinion.classified, rows))["value"]
    columns: list[Column] = [("value", values), *_risk_columns(opinion, rows)]
    for line in opinion.outranking.boundaries:
        suffix = _SUFFIXES[line]
        shares = [_credibility_text(opinion, each) for each in scores[credibility_column(line)]]
        codes = [", ".join(vetoing(opinion.outranking, bits)) for bits in scores[veto_column(line)]]
        columns += [(f"credibility{suffix}", shares), (f"veto{suffix}", codes)]
    return [*columns, ("optimistic", list(map(_certain_cell, scores[OPTIMISTIC])))]


def outranking_view(session: Session, opinion: FleetVerdicts, limit: int, advice: str) -> Blocks:
    """The ships on which model and outranking part come first, each kind in the file's order."""
    fleet = opinion.classified.fleet
    rows = pl.concat([fleet.rows_with(opinion.parting), fleet.rows_with(~opinion.parting)])
    blocks = summary_view(session, opinion)
    if shown := rows.head(limit).to_list():
        blocks += [Text(), names_table(fleet, shown, ship_columns(opinion, shown))]
        blocks += more_text(len(shown), len(rows), advice)
    return blocks


def _methods(opinion: FleetVerdicts) -> tuple[str, ...]:
    if opinion.has_srp:
        return _METHODS
    return _METHODS[:2]


def _certain_cell(category: int | None) -> Text:
    if category is None:
        return Text(UNKNOWN)
    return risk_cell((category, category))


def _given(verdicts: Verdicts) -> list[Extremes]:
    return [each for each in verdicts if each is not None]


def _mark(verdicts: Verdicts) -> Text:
    return Text(DIFFERS if verdicts.part else " ", f"bold {WARNING}")


def _credibility_text(opinion: FleetVerdicts, credibility: float | None) -> str:
    if credibility is None:
        return UNKNOWN
    places = places_to_tell(Fraction(str(credibility)), [opinion.outranking.majority])
    return fixed(credibility, max(places, 4))


def _vetoes_text(opinion: FleetVerdicts, line: Line) -> str:
    vetoes = opinion.vetoes(line)
    lead = f"Against the {BOUNDARY_NAMES[line]}"
    if not vetoes:
        return f"{lead}, no criterion vetoes a ship."
    criteria = (each for each in opinion.outranking.weighted if each.code in vetoes)
    counts = (f"{each.name} vetoes {counted(vetoes[each.code], 'ship')}" for each in criteria)
    return f"{lead}, {listed(counts)}."


def effort_text(session: Session) -> str:
    took = effort(session)
    shared = "scales" if session.outranking.voting else "scales and weights"
    return (
        f"The model took {counted(took.shared + took.model, 'question')} and the outranking "
        f"{took.shared + took.outranking}, of which they share the {took.shared} on the {shared}."
    )


_ZONE_WORDS = {
    Zone.AS_GOOD: ("✓ as good", GOOD),
    Zone.A_LITTLE_WORSE: ("~ a little worse", ""),
    Zone.WORSE: ("- worse", WARNING),
    Zone.NEAR_VETO: ("! near a veto", WARNING),
    Zone.VETO: ("✗ veto", f"bold {BAD}"),
}


def outranking_reason(outranking: Outranking, ship: Ship) -> str:
    decided_by = decide(outranking, ship)
    if decided_by.is_rule:
        return rules_reason(outranking.criteria, outranking.rules, ship)
    if decided_by is DecidedBy.ABOVE_LAMBDA_12:
        return _against(outranking, ship, Line.LOW_RISK)
    reason = _against(outranking, ship, Line.HIGH_RISK)
    if decided_by is DecidedBy.ABOVE_LAMBDA_23 and outranking.rules.is_eligible(ship):
        return f"it passes the boundary ship, but {_against(outranking, ship, Line.LOW_RISK)}"
    return reason


def parting_text(model: Model, outranking: Outranking, ship: Ship) -> str:
    """Why model and outranking part; empty if they agree."""
    ours = model.category(ship)
    theirs = decide(outranking, ship).category
    if ours is theirs:
        return ""
    if Category.C1 in (ours, theirs) and model.rules != outranking.rules:
        return "One of the two goes by the low-risk rules, and the other has a line in their place."
    if theirs > ours:
        return "The model lets its strengths make up for its weaknesses. A vote gives nothing for excelling."
    return "The model charges for every point that it falls short. A vote only counts who is against."


def ship_reasons(opinion: FleetVerdicts, row: int) -> Blocks:
    """A line for each of the two methods."""
    fleet = opinion.classified.fleet
    model = opinion.classified.model
    (verdicts,) = opinion.verdicts_at([row])
    ship = fleet.ship(row)
    if lacking := [each.name for each in model.criteria if each.code not in ship]:
        return [
            _verdict("Model", verdicts.model),
            _verdict("Outranking", verdicts.outranking),
            warning(f"That holds however its unknown facts turn out: {listed(lacking)}."),
        ]
    value = value_text(model.value(ship), model)
    return [
        _verdict("Model", verdicts.model, f"at {value}, {model_reason(model, ship)}"),
        _verdict("Outranking", verdicts.outranking, outranking_reason(opinion.outranking, ship)),
    ]


def parting_view(opinion: FleetVerdicts, row: int) -> Blocks:
    """Nothing for a ship with unknown facts, or on which no doubt remains."""
    model = opinion.classified.model
    ship = opinion.classified.fleet.ship(row)
    if any(each.code not in ship for each in model.criteria):
        return []
    remarks = [parting_text(model, opinion.outranking, ship), _optimistic_text(opinion.outranking, ship)]
    if words := " ".join(filter(None, remarks)):
        return [Text(), Text(words)]
    return []


def ship_view(opinion: FleetVerdicts, row: int) -> Blocks:
    """The three verdicts with their reasons, and each criterion's vote against each boundary ship."""
    fleet = opinion.classified.fleet
    model = opinion.classified.model
    outranking = opinion.outranking
    ship = fleet.ship(row)
    gaps = fleet.gaps(row)
    (verdicts,) = opinion.verdicts_at([row])
    blocks: Blocks = [heading(str(fleet.names[row])), *ship_reasons(opinion, row)]
    regime = fleet.distinct_ships.regime
    if regime and verdicts.srp:
        reason = ""
        if not gaps.unknown:
            reason = srp_reason(model, regime, ship)
        blocks.append(_verdict("SRP", verdicts.srp, reason))
    if gaps.assumed:
        blocks.append(warning(f"Assumed, not known: {listed(gaps.assumed)}."))
    blocks += parting_view(opinion, row)
    for line in outranking.boundaries:
        blocks += [Text(), _votes_table(outranking, ship, line)]
        if all(code in ship for code in outranking.functions):
            blocks.append(Text(_totals_text(outranking, ship, line)))
    return blocks


def _verdict(method: str, extremes: Extremes, reason: str = "") -> Text:
    verdict = (f"{method}: {risk_text(*extremes)} risk", "bold")
    if not reason:
        return Hanging.assemble("• ", verdict, ".")
    return Hanging.assemble("• ", verdict, plain(f"; {reason}."))


def _against(outranking: Outranking, ship: Ship, line: Line) -> str:
    votes = outranking.votes(ship, outranking.boundaries[line])
    boundary = f"the {BOUNDARY_NAMES[line]}"
    if vetoes := [each for each in votes if each.zone is Zone.VETO]:
        return f"against {boundary}, nothing can make up for: {_facts(outranking, ship, vetoes)}"
    support = concordance(votes)
    needed = majority_text(outranking.majority)
    matches = f"it is as good as {boundary} for {_share(outranking, support)} of the say"
    if credibility(votes) >= outranking.majority:
        return f"{matches}, and {needed} is enough"
    if support < outranking.majority:
        weak = [each for each in votes if each.concordance < 1]
        return f"{matches}, and needs {needed}; it falls short on: {_facts(outranking, ship, weak)}"
    near = [each for each in votes if each.discordance > support]
    return f"{matches}, but comes too near a veto on: {_facts(outranking, ship, near)}"


def _optimistic_text(outranking: Outranking, ship: Ship) -> str:
    category = decide(Optimistic(outranking), ship).category
    if category is decide(outranking, ship).category:
        return ""
    return f"Nor would the boundary ship win a vote against it. Given that doubt, it is {category.risk} risk."


def _share(outranking: Outranking, share: Fraction) -> str:
    """With as many decimals as it takes not to look like a majority that it misses."""
    places = places_to_tell(100 * share, [100 * outranking.majority])
    return share_text(share, places)


def _facts(outranking: Outranking, ship: Ship, votes: Sequence[Vote]) -> str:
    criteria = (find_criterion(outranking.criteria, each.code) for each in votes)
    return listed(_phrase(each, ship[each.code]) for each in criteria)


def _phrase(criterion: Criterion, level: Level) -> str:
    if criterion.continuous:
        return f"{criterion.name} {level_words(criterion, level)}"
    return criterion.phrase(level)


def _votes_table(outranking: Outranking, ship: Ship, line: Line) -> Table:
    boundary = outranking.boundaries[line]
    table = new_table("criterion", "this ship", BOUNDARY_NAMES[line], "vote", "say", numeric_from=4)
    for each in outranking.weighted:
        worth = outranking.functions[each.code]
        own = Text("unknown")
        verdict = Text("?")
        if each.code in ship:
            vote = outranking.vote(each.code, worth(boundary[each.code]) - worth(ship[each.code]))
            own = plain(level_words(each, ship[each.code]))
            verdict = Text(*_ZONE_WORDS[vote.zone])
        theirs = plain(level_words(each, boundary[each.code]))
        table.add_row(plain(each.name), own, theirs, verdict, share_text(outranking.weights[each.code]))
    table.columns[3].no_wrap = True
    return table


def _totals_text(outranking: Outranking, ship: Ship, line: Line) -> str:
    votes = outranking.votes(ship, outranking.boundaries[line])
    support = concordance(votes)
    found = credibility(votes)
    text = f"In favour: {_share(outranking, support)}."
    if found != support:
        text += f" After vetoes: {_share(outranking, found)}."
    return f"{text} Needed: {majority_text(outranking.majority)}."


class Effort(NamedTuple):
    """An order is one question, and so is each count of cards and each level of a boundary ship.

    The rules and the test questions are not counted.
    """

    shared: int
    """On the scales and, where the outranking borrows them, on the weights."""
    model: int
    outranking: int


def effort(session: Session) -> Effort:
    said = session.outranking
    categories = session.categories
    scales = sum(_table_questions(scale.table) for scale in session.scales.values())
    weights = _weight_questions(session.weighting)
    lines = max(len(categories.answers), 1)
    if categories.lambda_12 is not None:
        lines += 1
    boundaries = sum(len(ship) for ship in said.boundaries.values())
    limits = sum(len(each.points) + len(each.levels) for each in said.limits.values())
    limits += sum(_wanted_none(said, kind) for kind in said.confirmed)
    majority = 1
    own = boundaries + limits + majority
    if said.voting is None:
        return Effort(shared=scales + weights, model=lines, outranking=own)
    return Effort(shared=scales, model=weights + lines, outranking=own + _weight_questions(said.voting))


def _wanted_none(said: OutrankingAnswers, kind: LimitKind) -> bool:
    return not any(each.has(kind) for each in said.limits.values())


def _table_questions(table: CardTable) -> int:
    return 1 + len(table.judgments) + len(table.skipped)


def _weight_questions(weighting: Weighting) -> int:
    questions = _table_questions(weighting.table) + len(weighting.interactions)
    if weighting.indifference or weighting.z:
        questions += 1
    if weighting.second:
        questions += 1
    return questions
