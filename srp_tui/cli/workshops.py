"""Commands that start the app."""

from pathlib import Path
from typing import TYPE_CHECKING, Annotated

import typer

from srp_tui.cli.options import Ships, reads_fleet

if TYPE_CHECKING:
    from srp_tui.core.session import FleetSource


@reads_fleet(Ships)
def workshop(
    path: Annotated[
        Path | None,
        typer.Argument(
            metavar="[SESSION]", help="The file to resume or start; without it, choose one.", readable=False
        ),
    ] = None,
    source: "FleetSource | None" = None,
    criteria_from: Annotated[
        Path | None, typer.Option(metavar="SESSION", help="Start with that session's criteria and rules.")
    ] = None,
    copy_of: Annotated[
        Path | None, typer.Option(metavar="SESSION", help="Start as a copy of that session.")
    ] = None,
) -> None:
    """Start a workshop, or resume one.

    Example: srp-tui workshop lisbon.toml --ships demo/paper-performances.csv
    """
    from srp_tui.storage.starting import Start

    if (criteria_from or copy_of) and (path is None or (criteria_from and copy_of)):
        raise typer.BadParameter("name a new SESSION, and one session to start it from.")
    start = Start.at(path, criteria_from or copy_of, whole=copy_of is not None) if path else None

    from srp_tui.tui.terminal import run_workshop

    raise typer.Exit(run_workshop(start, source))


def demo() -> None:
    """Open the paper's workshop with a synthetic fleet, in a scratch copy.

    Example: srp-tui demo
    """
    from srp_tui.storage.starting import demo_start
    from srp_tui.tui.terminal import require_terminal, run_workshop

    require_terminal()
    raise typer.Exit(run_workshop(demo_start(), None))
