"""The commands that vary the expert's numbers."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.views.text import Blocks


@options.command
@options.session
@click.option("--ship", metavar="ID", help='Only this ship: its name, its IMO number, or "#3".')
@options.outputs
@options.rows
@options.fleet
def robustness(
    path: Path,
    source: "FleetSource",
    ship: str | None,
    form: str | None,
    output: Path | None,
    rows: int | None,
) -> None:
    """Classify over a grid of z by lambda_23.

    \b
    Example: srp-tui robustness sessions/paper.toml demo/paper-performances.csv --ship a6
    """
    from srp_tui.commands.console import page_width, row_limit
    from srp_tui.commands.delivery import Delivery
    from srp_tui.commands.replay import Replay
    from srp_tui.features.robustness.grid import robustness_grid

    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output)
    fleet = replay.read_fleet(names_only=True)
    row = None if ship is None else fleet.in_complete(fleet.find(ship))
    grid = robustness_grid(replay.complete(fleet), replay.model, replay.session.robustness)

    def view() -> "Blocks":
        from srp_tui.features.robustness.grid_view import robustness_view, ship_grid_view
        from srp_tui.views.doubts import with_doubts

        if row is None:
            blocks = robustness_view(grid, page_width(), row_limit(rows), "--rows N shows more.")
        else:
            blocks = ship_grid_view(grid, row, page_width())
        return with_doubts(replay.model, fleet, blocks)

    if grid.refused_zs and delivery.form != "table":
        from srp_tui.features.robustness.grid_view import refused_notice

        replay.add_notices(refused_notice(grid))
    delivery.send(view, lambda: replay.output([grid.frame(row)], per_ship=False))
    replay.finish()


@options.command
@options.session
@click.option(
    "--draws",
    type=click.IntRange(1),
    default=10_000,
    show_default=True,
    metavar="N",
    help="How many models to draw.",
)
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="The same seed gives the same draws."
)
@click.option(
    "--card-noise", type=click.IntRange(0), default=0, metavar="N", help="Let each count be N cards off."
)
@options.outputs
@options.rows
@options.fleet
def simulate(
    path: Path, source: "FleetSource", form: str | None, output: Path | None, rows: int | None, **chosen: int
) -> None:
    """Give each ship's share of draws in each category.

    The high-risk line and any cards in doubt vary from draw to draw, and z follows from the trade-off.

    \b
    Example: srp-tui simulate sessions/paper.toml demo/paper-performances.csv --card-noise 1
    """
    from srp_tui.commands.console import THE_REST, progress, row_limit
    from srp_tui.commands.delivery import Delivery
    from srp_tui.commands.replay import Replay
    from srp_tui.features.robustness import simulation
    from srp_tui.features.robustness.simulation_view import method_text, simulation_view
    from srp_tui.views.doubts import with_doubts

    settings = simulation.DrawSettings(**chosen)
    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output)
    fleet = replay.read_fleet()
    with progress("Simulating") as report:
        found = simulation.simulate(replay.complete(fleet), replay.session, replay.model, settings, report)
    if delivery.form != "table":
        replay.add_notices(method_text(found))
    delivery.send(
        lambda: with_doubts(replay.model, fleet, simulation_view(found, row_limit(rows), THE_REST)),
        lambda: replay.output(found.frames()),
    )
    replay.finish()
