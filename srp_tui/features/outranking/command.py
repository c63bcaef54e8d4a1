"""The command that gives ELECTRE Tri's second opinion."""

from fractions import Fraction
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from collections.abc import Iterator

    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.fleet.output.writing import OutputRows
    from srp_tui.views.text import Blocks


@options.command
@options.session
@click.option(
    "--ship", metavar="ID", help="Say why the methods part on this ship: a name, an IMO number, or #3."
)
@options.outputs
@options.rows
@options.overrides
@options.fleet
def outrank(
    path: Path,
    source: "FleetSource",
    ship: str | None,
    form: str | None,
    output: Path | None,
    rows: int | None,
    **overrides: Fraction | None,
) -> None:
    """Get a second opinion from ELECTRE Tri.

    It keeps the session's rules and scales, and asks whether each ship outranks the boundary ship of
    the session's [outranking].

    \b
    Example: srp-tui outrank sessions/synthetic-outranking.toml demo/paper-performances.csv
    """
    from srp_tui.commands.console import THE_REST, notice, row_limit
    from srp_tui.commands.delivery import Delivery
    from srp_tui.commands.replay import Replay
    from srp_tui.core.errors import Place, SrpError
    from srp_tui.features.outranking.building import build_outranking, weights_notice
    from srp_tui.features.outranking.second_opinion import outranking_results, with_parameters

    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output, **overrides)
    try:
        outranking = build_outranking(replay.session, replay.model)
    except SrpError as error:
        raise Place(str(path), error.place).blamed_for(error) from None
    results = outranking_results(replay.model, outranking, replay.info)

    def view() -> "Blocks":
        from srp_tui.features.outranking.second_opinion import FleetVerdicts
        from srp_tui.features.outranking.view import outranking_view, ship_view
        from srp_tui.fleet.classified import Classified
        from srp_tui.views.doubts import doubts_view

        fleet = replay.read_fleet(names_only=True)
        opinion = FleetVerdicts.of(Classified(fleet, replay.model), outranking)
        if ship is not None:
            blocks = ship_view(opinion, fleet.find(ship))
        else:
            blocks = outranking_view(replay.session, opinion, row_limit(rows), THE_REST)
        return [*doubts_view(replay.model, replay.info), *blocks]

    def one_ship(name: str) -> "Iterator[OutputRows]":
        import polars as pl

        fleet = replay.read_fleet()
        return map(results.part, fleet.ships_at(pl.Series([fleet.find(name)])))

    def parts() -> "Iterator[OutputRows]":
        if ship is None:
            return replay.stream(results, "Outranking")
        return one_ship(ship)

    delivery.send(view, lambda: with_parameters(replay.output(parts()), outranking))
    replay.finish()
    notice(weights_notice(replay.session))
