"""The command that compares experts."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options
from srp_tui.processor import check_processor

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource


@options.command
@click.argument("paths", metavar="SESSION SESSION...", nargs=-1, type=options.FILE)
@options.outputs
@options.rows
@options.optional_fleet
def compare(
    paths: tuple[Path, ...],
    source: "FleetSource | None",
    form: str | None,
    output: Path | None,
    rows: int | None,
) -> None:
    """Set several experts' sessions side by side.

    \b
    Example: srp-tui compare sessions/paper.toml sessions/synthetic-second-expert.toml
    """
    check_processor()
    from srp_tui.commands.console import THE_REST, row_limit
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.commands.replay import Replay
    from srp_tui.features.comparison.method import Disagreement, load_experts
    from srp_tui.features.comparison.view import comparison_rows, comparison_view
    from srp_tui.fleet.output.export import described_output
    from srp_tui.views.doubts import with_doubts

    if len(paths) < 2:
        raise click.BadParameter("name at least two sessions.", param_hint="SESSION")
    delivery = Delivery(form, output, paths, source)
    experts = load_experts(paths)
    if source is None:
        delivery.send(lambda: comparison_view(experts), lambda: small_output(comparison_rows(experts)))
        return
    replay = Replay(paths[0], source, output)
    fleet = replay.read_fleet()
    found = Disagreement.of(replay.complete(fleet), experts)
    delivery.send(
        lambda: with_doubts(replay.model, fleet, comparison_view(experts, found, row_limit(rows), THE_REST)),
        lambda: described_output([found.frame()], None, paths, replay.info),
    )
    replay.finish()
