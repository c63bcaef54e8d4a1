"""The command that says which ships to inspect first."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource


@options.command
@options.session
@click.option("--capacity", type=click.IntRange(0), metavar="N", help="How many ships can be inspected.")
@click.option(
    "--brief", is_flag=True, help="Only the chosen ships, in words. With -o FILE.html, it prints on A4."
)
@options.outputs
@options.rows
@options.overrides
@options.fleet
def priorities(
    path: Path,
    source: "FleetSource",
    capacity: int | None,
    brief: bool,
    form: str | None,
    output: Path | None,
    rows: int | None,
    **overrides: Fraction | None,
) -> None:
    """Rank a fleet for inspection, beside the SRP's choice.

    The last inspections come from --inspections, --by-inspection or a column last_inspection.
    Overriding and unexpected factors are not modelled.

    \b
    Example: srp-tui priorities sessions/paper.toml demo/paper-performances.csv --capacity 3
    """
    from srp_tui.commands.console import THE_REST, notice, print_view, progress, row_limit
    from srp_tui.commands.delivery import Delivery
    from srp_tui.commands.replay import Replay
    from srp_tui.features.priorities.last_inspection import last_inspection_column
    from srp_tui.features.priorities.method import rank_ships
    from srp_tui.features.priorities.output import priority_output
    from srp_tui.features.priorities.view import priorities_view, ranking_notices, settling_text
    from srp_tui.fleet.classified import Classified
    from srp_tui.storage.outputs import is_html

    page = output if output and is_html(output) else None
    if page and (form or not brief):
        raise click.UsageError(f"-o {page} is the list to print. Give it with --brief, and without --format.")
    delivery = Delivery(form, None if page else output, [path], source)
    replay = Replay(path, source, output, **overrides)
    classified = Classified(replay.read_fleet(extra=last_inspection_column(replay.matching)), replay.model)
    with progress("Ranking") as report:
        ranking = rank_ships(classified, report)
    if brief:
        from srp_tui.features.priorities.brief import (
            BRIEF_WIDTH,
            brief_list,
            brief_output,
            brief_view,
            write_brief,
        )

        found = brief_list(ranking, capacity, replay.session, path)
        if page:
            write_brief(page, found)
            notice(f"Wrote {page}.")
        elif delivery.form == "table":
            print_view(brief_view(found), BRIEF_WIDTH)
        else:
            notice(found.origin)
            delivery.send(list, lambda: brief_output(found))
    else:
        with progress("Writing") as report:
            delivery.send(
                lambda: priorities_view(ranking, capacity, row_limit(rows), THE_REST),
                lambda: priority_output(ranking, capacity, path, report),
            )
    replay.finish()
    if output or delivery.form != "table":
        notice(*ranking_notices(ranking), settling_text(ranking, capacity))
    if not ranking.has_dates:
        ways = "--column last_inspection=HEADER"
        if not source.has_history:
            ways = f"--inspections FILE or {ways}"
        notice(f"To see which ships are due, add {ways}.")
