"""Puts the report's parts together."""

from datetime import date
from importlib.metadata import version
from pathlib import Path

from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.session import Session
from srp_tui.features.panel.report import panel_page
from srp_tui.features.report.appendix import appendix
from srp_tui.features.report.findings import Findings
from srp_tui.features.report.judgments import judgments
from srp_tui.features.report.markup import render
from srp_tui.features.report.ship_list import ship_list
from srp_tui.features.report.summary import summary
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import checksum, input_files


def report_html(session: Session, path: Path, classified: Classified, progress: Progress = unreported) -> str:
    """The report on a session, saved at `path`, and a fleet."""
    findings = Findings.of(session, path, classified, part_of(progress, 0, 0.5))
    files = input_files([path], classified.fleet.reader.matching.source)
    return render(
        title=session.title or "Ship risk model",
        session=session,
        summary=summary(findings),
        judgments=judgments(session, classified.model),
        judgments_checksum=judgments_checksum(session),
        panel=panel_page(findings),
        revised=len(findings.revisions),
        appendix=appendix(findings),
        ship_list=ship_list(findings, part_of(progress, 0.5, 1)),
        inputs=[(part, file.name, checksum(file)) for part, file in files],
        made=f"srp-tui {version('srp-tui')} on {date.today()}",
    )


def write_report(
    output: Path, session: Session, path: Path, classified: Classified, progress: Progress = unreported
) -> None:
    write_atomically(output, report_html(session, path, classified, progress).encode())
