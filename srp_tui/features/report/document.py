"""Puts the report's parts together."""

from datetime import date
from importlib.metadata import version
from pathlib import Path

from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.session import Session
from srp_tui.feature import load, used_in
from srp_tui.features import FEATURES
from srp_tui.features.report.appendix import appendix
from srp_tui.features.report.markup import render
from srp_tui.features.report.ship_list import ship_list
from srp_tui.features.report.summary import summary
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import checksum, input_files
from srp_tui.views.judgments import judgments
from srp_tui.views.report_parts import Findings, ReportPart


def report_html(session: Session, path: Path, classified: Classified, progress: Progress = unreported) -> str:
    """The report on a session, saved at `path`, and a fleet."""
    findings = Findings.of(session, path, classified)
    parts = _feature_parts(findings, part_of(progress, 0, 0.5))
    files = input_files([path], classified.fleet.reader.matching.source)
    return render(
        parts,
        title=session.title or "Ship risk model",
        session=session,
        summary=summary(findings, parts),
        judgments=judgments(session, classified.model, [each for part in parts for each in part.subjects]),
        judgments_checksum=judgments_checksum(session),
        panel=session.panel,
        revised=len(findings.revisions),
        appendix=appendix(findings, parts),
        ship_list=ship_list(findings, parts, part_of(progress, 0.5, 1)),
        inputs=[(part, file.name, checksum(file)) for part, file in files],
        made=f"srp-tui {version('srp-tui')} on {date.today()}",
    )


def write_report(
    output: Path, session: Session, path: Path, classified: Classified, progress: Progress = unreported
) -> None:
    write_atomically(output, report_html(session, path, classified, progress).encode())


def _feature_parts(findings: Findings, progress: Progress) -> list[ReportPart]:
    features = sorted(used_in(findings.session, FEATURES), key=lambda each: each.report_order)
    return [load(each.report)(findings, progress) for each in features if each.report]
