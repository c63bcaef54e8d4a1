"""The departures in the appendix."""

from srp_tui.core.errors import SrpError
from srp_tui.features.departures.method import find_departures
from srp_tui.features.departures.view import departures_view
from srp_tui.fleet.progress import Progress
from srp_tui.views.report_parts import (
    AppendixSection,
    Findings,
    ReportPart,
    Unavailable,
)
from srp_tui.views.text import plain


def report_part(findings: Findings, progress: Progress) -> ReportPart:
    if not findings.has_srp:
        return ReportPart()
    classified = findings.classified
    try:
        blocks = departures_view(find_departures(classified.model, classified.fleet.info.regime))
    except SrpError as error:
        blocks = [plain(Unavailable.because(error).reason)]
    return ReportPart(sections=[AppendixSection("Beyond this fleet", blocks)])
