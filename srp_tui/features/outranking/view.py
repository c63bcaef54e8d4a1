"""The model, the outranking and the SRP side by side."""

from collections import Counter
from fractions import Fraction

import polars as pl
from rich.table import Table
from rich.text import Text

from srp_tui.core.model.categories import Category
from srp_tui.core.model.sorting import Line
from srp_tui.core.numbers import fixed
from srp_tui.core.session.outranking_words import BOUNDARY_NAMES
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted, listed
from srp_tui.features.outranking.effort import effort
from srp_tui.features.outranking.scoring import OPTIMISTIC, credibility_column, veto_column, vetoing
from srp_tui.features.outranking.second_opinion import SecondOpinion, Verdicts
from srp_tui.fleet.certainty import Extremes
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.certainty import range_text
from srp_tui.views.reasons import places_to_tell
from srp_tui.views.results import RISKS, UNKNOWN, Column, more_text, names_table, percent, verdict_columns
from srp_tui.views.text import CATEGORY_STYLES, DIFFERS, WARNING, Blocks, new_table, plain, question

_METHODS = ("model", "outranking", "SRP")
_SUFFIXES = {Line.HIGH_RISK: "", Line.LOW_RISK: " (low)"}


def headline(opinion: SecondOpinion) -> str:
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
    return text


def direction_text(opinion: SecondOpinion) -> str:
    stricter = opinion.ships(opinion.stricter)
    milder = opinion.ships(opinion.milder)
    if not (stricter or milder):
        return ""
    return f"The outranking finds {stricter:,} riskier, and {milder:,} safer."


def risk_cell(extremes: Extremes) -> Text:
    best, worst = extremes
    if best != worst:
        return Text(range_text(RISKS, best, worst))
    return Text(RISKS[best], CATEGORY_STYLES[CATEGORIES[best]])


def totals_table(opinion: SecondOpinion) -> Table:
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


def verdicts_table(opinion: SecondOpinion) -> Table:
    """Every combination of verdicts that some ship has."""
    methods = _methods(opinion)
    table = new_table(methods[0], "", *methods[1:], "ships", numeric_from=len(methods) + 1)
    for verdicts, ships in opinion.tally().items():
        model, *others = map(risk_cell, _given(verdicts))
        table.add_row(model, _mark(verdicts), *others, f"{ships:,}")
    return table


def summary_view(session: Session, opinion: SecondOpinion) -> Blocks:
    blocks: Blocks = [question(f"{headline(opinion)} {direction_text(opinion)}".strip())]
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


def _risk_columns(opinion: SecondOpinion, rows: list[int]) -> list[Column]:
    verdicts = opinion.verdicts_at(rows)
    columns: list[Column] = [
        ("model", [risk_cell(each.model) for each in verdicts]),
        ("", list(map(_mark, verdicts))),
        ("outranking", [risk_cell(each.outranking) for each in verdicts]),
    ]
    if opinion.has_srp:
        columns.append(("SRP", [risk_cell(each.srp) for each in verdicts if each.srp]))
    return columns


def brief_columns(opinion: SecondOpinion, rows: list[int]) -> list[Column]:
    """The verdicts, and by name the criteria that veto against the high-risk boundary."""
    names = {each.code: each.name for each in opinion.outranking.weighted}
    vetoes = []
    for bits in opinion.scores_at(rows)[veto_column(Line.HIGH_RISK)]:
        vetoes.append(plain(", ".join(names[code] for code in vetoing(opinion.outranking, bits))))
    return [*_risk_columns(opinion, rows), ("vetoed by", vetoes)]


def ship_columns(opinion: SecondOpinion, rows: list[int]) -> list[Column]:
    scores = opinion.scores_at(rows)
    values = dict(verdict_columns(opinion.classified, rows))["value"]
    columns: list[Column] = [("value", values), *_risk_columns(opinion, rows)]
    for line in opinion.outranking.boundaries:
        suffix = _SUFFIXES[line]
        shares = [_credibility_text(opinion, each) for each in scores[credibility_column(line)]]
        codes = [", ".join(vetoing(opinion.outranking, bits)) for bits in scores[veto_column(line)]]
        columns += [(f"credibility{suffix}", shares), (f"veto{suffix}", codes)]
    return [*columns, ("optimistic", list(map(_certain_cell, scores[OPTIMISTIC])))]


def ships_view(opinion: SecondOpinion, rows: pl.Series, limit: int, advice: str) -> Blocks:
    shown = rows.head(limit).to_list()
    if not shown:
        return []
    table = names_table(opinion.classified.fleet, shown, ship_columns(opinion, shown))
    return [Text(), table, *more_text(len(shown), len(rows), advice)]


def outranking_view(session: Session, opinion: SecondOpinion, limit: int, advice: str) -> Blocks:
    """The ships on which model and outranking part come first, each kind in the file's order."""
    fleet = opinion.classified.fleet
    rows = pl.concat([fleet.rows_with(opinion.parting), fleet.rows_with(~opinion.parting)])
    return [*summary_view(session, opinion), *ships_view(opinion, rows, limit, advice)]


def _methods(opinion: SecondOpinion) -> tuple[str, ...]:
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


def _credibility_text(opinion: SecondOpinion, credibility: float | None) -> str:
    if credibility is None:
        return UNKNOWN
    places = places_to_tell(Fraction(str(credibility)), [opinion.outranking.majority])
    return fixed(credibility, max(places, 4))


def _vetoes_text(opinion: SecondOpinion, line: Line) -> str:
    vetoes = opinion.vetoes(line)
    lead = f"Against the {BOUNDARY_NAMES[line]}"
    if not vetoes:
        return f"{lead}, no criterion vetoes a ship."
    criteria = (each for each in opinion.outranking.weighted if each.code in vetoes)
    counts = (f"{each.title} vetoes {counted(vetoes[each.code], 'ship')}" for each in criteria)
    return f"{lead}, {listed(counts)}."


def effort_text(session: Session) -> str:
    took = effort(session)
    shared = "scales" if session.outranking.voting else "scales and weights"
    return (
        f"The model took {counted(took.shared + took.model, 'question')} and the outranking "
        f"{took.shared + took.outranking}, of which they share the {took.shared} on the {shared}."
    )
