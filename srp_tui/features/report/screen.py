"""Writing the report from the app."""

from pathlib import Path

from srp_tui.features.report.document import write_report
from srp_tui.fleet.progress import Progress
from srp_tui.storage.outputs import check_ending
from srp_tui.tui.dialogs.export import Export
from srp_tui.tui.steps.results import ResultsStep


def export_report(step: ResultsStep) -> None:
    session = step.session
    file = step.workshop.store.file.path
    classified = step.classified
    assert classified is not None

    def write(path: Path, progress: Progress) -> None:
        write_report(path, session, file, classified, progress)

    def check(path: Path) -> None:
        check_ending(path, ".html", ".htm")

    Export(step.workshop, classified).ask("report", ".html", check, write, "To print and sign.")
