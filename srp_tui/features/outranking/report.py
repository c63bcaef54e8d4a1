"""The second opinion in the appendix."""

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.features.outranking.building import build_outranking, weights_notice
from srp_tui.features.outranking.second_opinion import SecondOpinion
from srp_tui.features.outranking.view import brief_columns, summary_view
from srp_tui.features.report.findings import Findings, Unavailable
from srp_tui.views.results import more_text, names_table
from srp_tui.views.text import Blocks, heading, plain, warning

_METHOD = (
    "The outranking (ELECTRE Tri) keeps the model's scales and rules. In the place of a score, it holds a "
    "vote among the criteria on whether a ship is at least as good as a boundary ship. It alters no other "
    "result in this report."
)


def second_opinion(findings: Findings, limit: int) -> Blocks:
    session = findings.session
    classified = findings.classified
    try:
        opinion = SecondOpinion.of(classified, build_outranking(session, classified.model))
    except SrpError as error:
        return [plain(Unavailable.because(error).reason)]
    blocks: Blocks = [Text(_METHOD), *summary_view(session, opinion)]
    if notice := weights_notice(session):
        blocks.append(warning(notice))
    parting = opinion.riskiest_first(opinion.parting)
    if rows := parting.head(limit).to_list():
        blocks.append(heading("The ships on which model and outranking part, riskiest first"))
        blocks.append(names_table(classified.fleet, rows, brief_columns(opinion, rows)))
        blocks += more_text(len(rows), len(parting), "")
    return blocks
