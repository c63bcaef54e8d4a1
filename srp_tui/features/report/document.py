"""Puts the report's parts together as HTML, in which users' text stays text."""

from base64 import b64encode
from collections.abc import Iterator, Sequence
from datetime import date
from hashlib import sha256
from importlib.metadata import version
from importlib.resources import files
from itertools import pairwise
from pathlib import Path

from jinja2 import PackageLoader
from markupsafe import Markup
from rich.table import Table
from rich.text import Text

from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.session import Session
from srp_tui.feature import load, used_in
from srp_tui.features import FEATURES
from srp_tui.features.report.appendix import appendix
from srp_tui.features.report.ship_list import ship_list
from srp_tui.features.report.summary import summary
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.progress import Progress, part_of, unreported
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import checksum, input_files
from srp_tui.views.html import html_environment
from srp_tui.views.judgments import judgments
from srp_tui.views.report_parts import Findings, ReportPart
from srp_tui.views.text import Heading


def report_html(session: Session, path: Path, classified: Classified, progress: Progress = unreported) -> str:
    """The report on a session, saved at `path`, and a fleet."""
    findings = Findings.of(session, path, classified)
    parts = _feature_parts(findings, part_of(progress, 0, 0.5))
    files = input_files([path], classified.fleet.info.source)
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


_PACKAGE = "srp_tui.features.report"


def render(parts: Sequence[ReportPart], **context: object) -> str:
    environment = html_environment(PackageLoader(_PACKAGE))
    environment.policies["json.dumps_kwargs"] = {"separators": (",", ":"), "ensure_ascii": False}
    environment.tests["table"] = lambda block: isinstance(block, Table)
    environment.tests["heading"] = lambda block: isinstance(block, Heading)
    environment.filters["runs"] = _runs
    environment.filters["rows"] = _rows

    def slot(name: str) -> Markup:
        """What the features put there."""
        modules = [
            (environment.get_template(each.template).module, each.data) for each in parts if each.template
        ]
        return Markup().join(getattr(module, name)(data) for module, data in modules if hasattr(module, name))

    # The page's security policy lets this one script run, by its hash, and nothing load.
    script = (files(_PACKAGE) / "templates" / "ship_list.js").read_text("utf-8")
    script_hash = b64encode(sha256(script.encode()).digest()).decode()
    template = environment.get_template("report.html")
    return template.render(script=Markup(script), script_hash=script_hash, slot=slot, **context)


def _runs(text: Text | str) -> Iterator[tuple[str, str]]:
    """A text's pieces, each with its style's words, which the page uses as classes."""
    if isinstance(text, str):
        yield text, ""
        return
    cuts = {0, len(text)}
    for span in text.spans:
        cuts |= {span.start, span.end}
    for start, end in pairwise(sorted(cuts)):
        styles = [span.style for span in text.spans if span.start <= start < span.end]
        yield text.plain[start:end], " ".join(map(str, [text.style, *styles])).strip()


def _rows(table: Table) -> Iterator[Sequence[tuple[object, str]]]:
    """Header and rows, as cells with their alignment. Bars that a chart replaces have no header text."""
    columns = []
    for column in table.columns:
        if isinstance(column.header, Text):
            columns.append([(cell, column.justify) for cell in (column.header, *column.cells)])
    return zip(*columns, strict=True)
