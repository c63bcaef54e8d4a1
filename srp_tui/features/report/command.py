"""The command that writes the report."""

from pathlib import Path
from typing import TYPE_CHECKING

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource


@options.command
@options.session
@options.written("FILE.html", "The file to write.")
@options.comparing
@options.fleet
def report(path: Path, source: "FleetSource", output: Path) -> None:
    """Write the report: a summary, a page to sign, and the working.

    It is one HTML file. With a history of inspections, it includes the back-test.

    \b
    Example: srp-tui report sessions/paper.toml demo/paper-performances.csv -o report.html
    """
    from srp_tui.commands.console import notice, progress
    from srp_tui.commands.replay import Replay
    from srp_tui.features.report.document import write_report
    from srp_tui.fleet.classified import Classified
    from srp_tui.storage.outputs import check_ending, check_target

    check_target(output, [path], source)
    check_ending(output, ".html", ".htm")
    replay = Replay(path, source, output)
    classified = Classified(replay.read_fleet(names_only=True), replay.model)
    with progress("Writing") as report_progress:
        write_report(output, replay.session, path, classified, report_progress)
    notice(f"Wrote {output}.")
    replay.finish()
