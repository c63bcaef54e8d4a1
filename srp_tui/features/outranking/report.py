"""The second opinion on the page to sign, and in the appendix."""

from collections.abc import Iterator

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Line
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.numbers import number_text
from srp_tui.core.session.outranking import LimitKind
from srp_tui.core.session.session import Session, as_weights
from srp_tui.core.wording import blank_cards_text
from srp_tui.features.outranking.building import build_outranking, obstacles, weights_notice
from srp_tui.features.outranking.record import majority_text, tolerance_sentence, veto_sentence
from srp_tui.features.outranking.second_opinion import FleetVerdicts
from srp_tui.features.outranking.view import brief_columns, summary_view
from srp_tui.fleet.progress import Progress
from srp_tui.views.judgments import Statement, Subject, from_the_top, order_text, quoted, ship_text, skipped
from srp_tui.views.report_parts import (
    PRINTED_SHIPS,
    AppendixSection,
    Caveat,
    Concern,
    Findings,
    ReportPart,
    Unavailable,
)
from srp_tui.views.results import more_text, names_table
from srp_tui.views.text import Blocks, heading, plain, warning

_METHOD = (
    "The outranking (ELECTRE Tri) keeps the model's scales and rules. In the place of a score, it holds a "
    "vote among the criteria on whether a ship is at least as good as a boundary ship. It alters no other "
    "result in this report."
)


def report_part(findings: Findings, progress: Progress) -> ReportPart:
    session = findings.session
    unfinished = [Caveat(Concern.OPEN, "A second opinion was begun, and not finished.")]
    return ReportPart(
        sections=[AppendixSection("A second opinion", _calculation(findings))],
        subjects=[Subject("A second opinion", list(_statements(session)), session.outranking.note)],
        caveats=unfinished if obstacles(session) else [],
    )


def _calculation(findings: Findings) -> Blocks:
    session = findings.session
    classified = findings.classified
    try:
        opinion = FleetVerdicts.of(classified, build_outranking(session, classified.model))
    except SrpError as error:
        return [plain(Unavailable.because(error).reason)]
    blocks: Blocks = [Text(_METHOD), *summary_view(session, opinion)]
    if notice := weights_notice(session):
        blocks.append(warning(notice))
    parting = opinion.riskiest_first(opinion.parting)
    if rows := parting.head(PRINTED_SHIPS).to_list():
        blocks.append(heading("The ships on which model and outranking part, riskiest first"))
        blocks.append(names_table(classified.fleet, rows, brief_columns(opinion, rows)))
        blocks += more_text(len(rows), len(parting), "")
    return blocks


def _statements(session: Session) -> Iterator[Statement]:
    said = session.outranking
    for line, risk in ((Line.HIGH_RISK, "standard"), (Line.LOW_RISK, "low")):
        if ship := said.boundary(line):
            yield Statement(f"The riskiest ship that is still {risk} risk has {ship_text(session, ship)}.")
    yield from _limits(session)
    if said.majority is not None:
        yield Statement(
            "To pass, a ship must be as good as such a boundary ship on criteria that have "
            f"{majority_text(said.majority)} of the say."
        )
    yield from _voting_statements(session)
    if obstacles(session):
        yield Statement("", "These answers are unfinished or in conflict, and give no second opinion.")


def _limits(session: Session) -> Iterator[Statement]:
    said = session.outranking
    boundary = said.boundary(Line.HIGH_RISK)
    tolerances = []
    vetoes = []
    for each in session.weighted:
        limits = said.limits_on(each.code)
        if each.code in boundary:
            tolerances.append(tolerance_sentence(each, limits, boundary[each.code]))
        vetoes.append(veto_sentence(each, limits))
    if LimitKind.TOLERATED in said.confirmed and not any(tolerances):
        tolerances.append("No difference from the boundary ship is too small to matter.")
    if LimitKind.VETO in said.confirmed and not any(vetoes):
        vetoes.append("No level is so bad that nothing can make up for it.")
    yield from map(Statement, filter(None, [*tolerances, *vetoes]))


def _voting_statements(session: Session) -> Iterator[Statement]:
    voting = session.outranking.voting
    if voting is None:
        yield Statement("", "The criteria were not ranked by their say, so the model's weights stand in.")
        return
    if voting.table.draft:
        return
    ranked = as_weights(session, voting)
    yield Statement(f"Most say goes to {order_text(ranked, WEIGHTS)}.")
    for each in from_the_top(ranked, WEIGHTS):
        worse = quoted(ranked, WEIGHTS, each.worse)
        better = quoted(ranked, WEIGHTS, each.better)
        yield Statement(f"{better} has more say than {worse}: {blank_cards_text(each.low, each.high)}.")
    yield from skipped(ranked, WEIGHTS)
    if voting.z and voting.table.top:
        top = quoted(ranked, WEIGHTS, voting.top[0])
        bottom = quoted(ranked, WEIGHTS, voting.bottom[0])
        yield Statement(f"{top} has {number_text(voting.z)} times as much say as {bottom}.")
