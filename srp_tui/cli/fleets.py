"""Commands that classify a fleet, or prepare for that."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from srp_tui.cli.options import (
    FleetPath,
    FormatOption,
    Lambda12,
    Lambda23,
    OutputPath,
    Rows,
    SessionPath,
    Z,
    reads_fleet,
)

if TYPE_CHECKING:
    from collections.abc import Iterator

    import polars as pl

    from srp_tui.core.session import FleetSource
    from srp_tui.views.text import Blocks


@reads_fleet(FleetPath)
def classify(
    path: SessionPath,
    source: "FleetSource",
    form: FormatOption = None,
    output: OutputPath = None,
    differences: Annotated[
        bool, typer.Option("--differences", help="Only ships that differ from the SRP.")
    ] = False,
    details: Annotated[bool, typer.Option("--details", help="Add levels and contributions.")] = False,
    rows: Rows = None,
    z: Z = None,
    lambda_23: Lambda23 = None,
    lambda_12: Lambda12 = None,
) -> None:
    """Replay a session on a fleet, beside the official SRP.

    Example: srp-tui classify sessions/paper.toml demo/paper-performances.csv
    """
    from srp_tui.cli.console import THE_REST, progress, row_limit
    from srp_tui.cli.delivery import Delivery
    from srp_tui.cli.replay import Replay
    from srp_tui.core.errors import SrpError
    from srp_tui.fleet.fleet import Classified
    from srp_tui.fleet.results import result_frames

    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, z=z, lambda_23=lambda_23, lambda_12=lambda_12)
    if differences and not replay.reader.plan.regime_criteria:
        raise SrpError(
            f"{source.path}: the SRP needs all nine Paris MoU levels. Add them, or leave out --differences."
        )

    def view() -> "Blocks":
        from srp_tui.views.results import results_view

        return results_view(
            Classified(replay.fleet, replay.model), row_limit(rows), THE_REST, differences, details
        )

    def frames() -> "Iterator[pl.DataFrame]":
        with progress("Classifying") as report:
            yield from result_frames(replay.model, replay.reader, details, differences, report)

    delivery.send(view, lambda: replay.output(frames()))
    replay.finish(output)


@reads_fleet(FleetPath)
def report(
    path: SessionPath,
    source: "FleetSource",
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.html", help="The page to write.", readable=False)
    ],
) -> None:
    """Write one HTML page with every judgment and result, for the expert to sign.

    Example: srp-tui report sessions/paper.toml demo/paper-performances.csv -o report.html
    """
    from srp_tui.cli.console import notice
    from srp_tui.cli.replay import Replay
    from srp_tui.fleet.fleet import Classified
    from srp_tui.storage.outputs import check_ending, check_target
    from srp_tui.views.report import write_report

    check_target(output, [path], source)
    check_ending(output, ".html", ".htm")
    replay = Replay(path, source)
    write_report(output, replay.session, path, Classified(replay.fleet, replay.model))
    notice(f"Wrote {output}.")
    replay.finish(output)


@reads_fleet(FleetPath)
def lists(
    source: "FleetSource",
    output: Annotated[
        Path, typer.Option("--output", "-o", metavar="FILE.toml", help="The file to write.", readable=False)
    ],
) -> None:
    """Write a lists file to fill in, for the flags, ROs, companies and types in a fleet.

    Example: srp-tui lists demo/paper-ships.csv -o lists.toml
    """
    from srp_tui.cli.console import notice
    from srp_tui.fleet.lists_template import write_template

    template = write_template(output, source)
    notice(f"Wrote {output}: {template.summary}.", *template.notices)
