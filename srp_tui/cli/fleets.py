"""Commands that classify a fleet."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.views.text import Blocks


@options.command
@options.session
@options.outputs
@click.option("--differences", is_flag=True, help="Only ships that differ from the SRP.")
@click.option("--changes", is_flag=True, help="Only ships that are new, or whose category or SRP changed.")
@click.option("--details", is_flag=True, help="Add levels and contributions.")
@options.rows
@options.overrides
@options.comparing
@options.fleet
def classify(
    path: Path,
    source: "FleetSource",
    form: str | None,
    output: Path | None,
    differences: bool,
    changes: bool,
    details: bool,
    rows: int | None,
    **overrides: Fraction | None,
) -> None:
    """Replay a session on a fleet, beside the official SRP.

    FLEET is CSV, TSV, XLSX, XLS, ODS, Parquet or JSON; - is standard input.

    \b
    Example: srp-tui classify sessions/paper.toml demo/paper-performances.csv
    """
    from srp_tui.commands.console import THE_REST, row_limit
    from srp_tui.commands.delivery import Delivery
    from srp_tui.commands.replay import Replay
    from srp_tui.core.errors import SrpError
    from srp_tui.core.wording import listed
    from srp_tui.fleet.classified import Classified
    from srp_tui.fleet.columns.ways import past_gaps
    from srp_tui.fleet.output.results import Results

    if changes and not source.is_compared:
        raise click.UsageError("--changes needs --before FILE or --before-date DATE, to compare with.")
    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output, **overrides)
    if differences and (missing := replay.matching.missing_for_srp):
        remedy = "Add that, or leave out --differences."
        if replay.matching.gives_any_of_the_regime:
            remedy = "Add that, add --allow-unknown, or leave out --differences."
        cause = f"the SRP needs {listed(each.name for each in missing)}."
        raise SrpError(cause, remedy, file=source.path, forks=[past_gaps(replay.matching, missing)])

    def view() -> "Blocks":
        from srp_tui.views.changes import classified_view

        classified = Classified(replay.read_fleet(names_only=True), replay.model)
        return classified_view(classified, row_limit(rows), THE_REST, differences, details, changes)

    results = Results(replay.model, replay.info, details, differences)
    parts = replay.compared(results, changes) if source.is_compared else replay.stream(results, "Classifying")
    delivery.send(view, lambda: replay.output(parts))
    replay.finish()


@options.command
@options.session
@options.outputs
@options.overrides
@options.fleet
@click.argument("ship")
def explain(
    path: Path,
    source: "FleetSource",
    ship: str,
    form: str | None,
    output: Path | None,
    **overrides: Fraction | None,
) -> None:
    """Say why a ship has its category, and what would change it.

    SHIP is its name, its IMO number, or "#3" for the third ship.

    \b
    Example: srp-tui explain sessions/paper.toml demo/paper-performances.csv a6
    """
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.commands.replay import Replay
    from srp_tui.views.explanation import ExplainedShip

    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output, **overrides)
    fleet = replay.read_fleet(names_only=True)
    explained = ExplainedShip(replay.model, fleet, fleet.find(ship))
    delivery.send(
        explained.view,
        lambda: replay.output(small_output(explained.rows()).parts, per_ship=False),
        explained.document,
    )
    replay.finish()
