"""Commands that classify a fleet."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.cli import options

if TYPE_CHECKING:
    from collections.abc import Iterator

    from srp_tui.core.session.session import FleetSource
    from srp_tui.fleet.output.writing import OutputRows
    from srp_tui.views.text import Blocks


@click.command()
@options.session
@options.outputs
@click.option("--differences", is_flag=True, help="Only ships that differ from the SRP.")
@click.option("--details", is_flag=True, help="Add levels and contributions.")
@options.rows
@options.overrides
@options.fleet
def classify(
    path: Path,
    source: "FleetSource",
    form: str | None,
    output: Path | None,
    differences: bool,
    details: bool,
    rows: int | None,
    **overrides: Fraction | None,
) -> None:
    """Replay a session on a fleet, beside the official SRP.

    FLEET is CSV, TSV, XLSX, XLS, ODS, Parquet or JSON; - is standard input.

    \b
    Example: srp-tui classify sessions/paper.toml demo/paper-performances.csv
    """
    from srp_tui.cli.console import THE_REST, progress, row_limit
    from srp_tui.cli.delivery import Delivery
    from srp_tui.cli.replay import Replay
    from srp_tui.core.errors import SrpError
    from srp_tui.core.wording import listed
    from srp_tui.fleet.classified import Classified
    from srp_tui.fleet.output.results import Results

    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output, **overrides)
    if differences and (missing := replay.reader.matching.missing_for_srp):
        remedy = "Add that, or leave out --differences."
        if replay.reader.matching.gives_any_of_the_regime:
            remedy = "Add that, add --allow-unknown, or leave out --differences."
        raise SrpError(f"the SRP needs {listed(each.name for each in missing)}.", remedy, file=source.path)

    def view() -> "Blocks":
        from srp_tui.views.results import results_view

        return results_view(
            Classified(replay.read_fleet(names_only=True), replay.model),
            row_limit(rows),
            THE_REST,
            differences,
            details,
        )

    def parts() -> "Iterator[OutputRows]":
        results = Results(replay.model, replay.reader, details, differences)
        with progress("Classifying") as report:
            yield from results.parts(report)
        if certainty := results.certainty:
            from srp_tui.views.certainty import certainty_notices

            replay.reader.notices += certainty_notices(certainty)

    delivery.send(view, lambda: replay.output(parts()))
    replay.finish()


@click.command()
@options.session
@options.written("FILE.html", "The file to write.")
@options.fleet
def report(path: Path, source: "FleetSource", output: Path) -> None:
    """Write the report: a summary, a page to sign, and the working.

    It is one HTML file. With a history of inspections, it includes the back-test.

    \b
    Example: srp-tui report sessions/paper.toml demo/paper-performances.csv -o report.html
    """
    from srp_tui.cli.console import notice, progress
    from srp_tui.cli.replay import Replay
    from srp_tui.fleet.classified import Classified
    from srp_tui.storage.outputs import check_ending, check_target
    from srp_tui.views.report import write_report

    check_target(output, [path], source)
    check_ending(output, ".html", ".htm")
    replay = Replay(path, source, output)
    classified = Classified(replay.read_fleet(names_only=True), replay.model)
    with progress("Writing") as report_progress:
        write_report(output, replay.session, path, classified, report_progress)
    notice(f"Wrote {output}.")
    replay.finish()
