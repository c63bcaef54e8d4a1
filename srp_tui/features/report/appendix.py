"""The calculation. It sets the terminal's own views as headings and tables, and lays out the charts."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction

import polars as pl
from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import WEIGHTS, Criterion
from srp_tui.core.model.model import central_notice
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.numbers import fixed
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted
from srp_tui.features import FEATURES
from srp_tui.features.report.caveats import caveats, remarks
from srp_tui.features.report.ship_list import Weaknesses
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import best_agreement
from srp_tui.views.cards import LEGEND
from srp_tui.views.changes import changes_view
from srp_tui.views.cutoffs import agreement_text, inspections_text
from srp_tui.views.record import records_of
from srp_tui.views.report_parts import (
    HIGH,
    ON_SCREEN,
    PRINTED_SHIPS,
    AppendixSection,
    Chart,
    Findings,
    Mark,
    ReportPart,
)
from srp_tui.views.results import (
    AGAINST,
    Column,
    contribution_columns,
    more_text,
    names_table,
    risk_columns,
    summary_view,
    why_columns,
)
from srp_tui.views.text import QUIET, Blocks, heading, new_table, plain, prose
from srp_tui.views.working import sections

_MOST_PRINTED = 200
_CONTRIBUTIONS_ACROSS = 10


def appendix(findings: Findings, parts: Sequence[ReportPart]) -> list[AppendixSection]:
    classified = findings.classified
    found = [
        AppendixSection(
            "Open points, and how the files were read", _open_points(findings, parts), anchor="open"
        ),
        AppendixSection("The ships, riskiest first", _ships(findings), anchor="ships"),
        AppendixSection("The fleet in numbers", [*summary_view(classified), *_workload(classified)]),
    ]
    if changes := Changes.of(classified):
        rows = changes.changed_rows()
        found.append(AppendixSection("What changed", changes_view(changes, rows, _MOST_PRINTED, "")))
    if findings.has_srp and (differences := _differences(classified)):
        found.append(AppendixSection("Differences from the SRP", differences))
    for part in parts:
        found += part.sections
    found.append(AppendixSection("Criteria", _criteria(findings.session), anchor="criteria"))
    found += _calculation(findings)
    if findings.revisions:
        found.append(AppendixSection("Answers that were revised", _revised(findings), anchor="revised"))
    return [*found, AppendixSection("Inputs", [], anchor="inputs")]


def _open_points(findings: Findings, parts: Sequence[ReportPart]) -> Blocks:
    blocks: Blocks = []
    for concern, sentences in caveats(findings, parts).items():
        blocks += [heading(concern), *map(plain, sentences)]
    if central := central_notice(findings.classified.model):
        blocks += [heading("Ranges"), plain(central)]
    if found := remarks(findings.classified.fleet):
        blocks += [heading("How the files were read"), *map(prose, found)]
    return blocks or [Text("There is nothing to report.")]


def _ships(findings: Findings) -> Blocks:
    """For print, and for a screen without scripts. It runs on to the last ship that may be high risk."""
    classified = findings.classified
    fleet = classified.fleet
    high = findings.ships_with(pl.col("category_worst") == HIGH)
    rows = findings.riskiest.head(min(max(high, PRINTED_SHIPS), _MOST_PRINTED)).to_list()
    weaknesses = Weaknesses(classified.model)
    against: Column = (AGAINST, [weaknesses.of(fleet.ship(row)) for row in rows])
    blocks: Blocks = [names_table(fleet, rows, [*risk_columns(classified, rows), against])]
    if len(rows) < len(fleet):
        blocks.insert(0, Text(f"The riskiest {len(rows)} of {counted(len(fleet), 'ship')}. {ON_SCREEN}"))
    return [*blocks, *_contributions(classified, rows[:PRINTED_SHIPS])]


def _contributions(classified: Classified, rows: list[int]) -> Blocks:
    fleet = classified.fleet
    title = "Each criterion's contribution to the value"
    if len(rows) < len(fleet):
        title += f", for the riskiest {len(rows)}"
    blocks: Blocks = [heading(title)]
    columns = contribution_columns(classified, rows)
    for start in range(0, len(columns), _CONTRIBUTIONS_ACROSS):
        blocks.append(names_table(fleet, rows, columns[start : start + _CONTRIBUTIONS_ACROSS]))
    return blocks


def _workload(classified: Classified) -> Blocks:
    if classified.fleet.has_unknowns:
        return []
    blocks: Blocks = []
    if best := best_agreement(classified.complete):
        blocks.append(Text(agreement_text(best, len(classified.fleet))))
    return [*blocks, Text(inspections_text(classified.complete))]


def _differences(classified: Classified) -> Blocks:
    differing = classified.select(differing=True, order="risk")
    rows = differing.head(PRINTED_SHIPS).to_list()
    if not rows:
        return []
    columns = [*risk_columns(classified, rows), *why_columns(classified, rows)]
    return [names_table(classified.fleet, rows, columns), *more_text(len(rows), len(differing), ON_SCREEN)]


def _criteria(session: Session) -> Blocks:
    table = new_table("code", "criterion", "kind", "point of view", "levels", numeric_from=5)
    for each in session.criteria:
        levels = "; ".join(map(each.label, each.levels))
        table.add_row(*map(plain, (each.code, each.name, each.kind, each.point_of_view, levels)))
    steps = "Two levels with e blank cards between them lie e + 1 steps apart."
    return [table, Text(f"{steps} In the tables of cards below: {LEGEND}", QUIET)]


def _calculation(findings: Findings) -> Iterator[AppendixSection]:
    session = findings.session
    model = findings.classified.model
    charts = {each.code: value_chart(each, model.functions[each.code]) for each in session.weighted}
    charts[WEIGHTS] = weights_chart({each.name: model.weights[each.code] for each in session.weighted})
    for name, title, blocks in sections(session, records_of(session, FEATURES)):
        yield AppendixSection(title, blocks, charts.get(name))


def _revised(findings: Findings) -> Blocks:
    table = new_table("question", "answers, in the order in which they were given", numeric_from=2)
    for each in findings.revisions:
        table.add_row(plain(each.question), plain(", then ".join(each.answers)))
    return [table]


def value_chart(criterion: Criterion, function: ValueFunction) -> Chart:
    low = min(function.values.values())
    high = max(function.values.values())

    def height(value: Fraction) -> float:
        return float((value - low) / (high - low))

    if not criterion.continuous:
        bars = (
            Mark(criterion.label(level), fixed(value, 1), x=0, y=height(value))
            for level, value in reversed(list(function.values.items()))
        )
        return Chart(f"Value of {criterion.name}", tuple(bars), zero=height(Fraction(0)))
    first = function.breakpoints[0]
    last = function.breakpoints[-1]
    points = (
        Mark(
            level_text(point),
            fixed(function(point), 1),
            x=float((point - first) / (last - first)),
            y=height(function(point)),
        )
        for point in function.breakpoints
    )
    title = f"Value by {criterion.name}"
    if criterion.unit:
        title += f", in {criterion.unit}"
    return Chart(title, tuple(points), joined=True, zero=height(Fraction(0)))


def weights_chart(weights: Mapping[str, Fraction]) -> Chart:
    """`weights` are by name."""
    heaviest = max(weights.values())
    ranked = sorted(weights.items(), key=lambda entry: -entry[1])
    bars = [
        Mark(name, f"{fixed(100 * weight, 1)}%", x=0, y=float(weight / heaviest)) for name, weight in ranked
    ]
    return Chart("Weights", tuple(bars))
