"""Commands that start the app."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options
from srp_tui.features import FEATURES

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource


@options.command
@click.argument("path", metavar="[SESSION]", type=options.FILE, required=False)
@click.option(
    "--criteria-from",
    type=options.FILE,
    metavar="SESSION",
    help="Start with that session's criteria alone.",
)
@click.option("--copy-of", type=options.FILE, metavar="SESSION", help="Start as a copy of that session.")
@click.option(
    "--panel",
    type=options.FILE,
    metavar="SESSION",
    multiple=True,
    help="Start a panel with this expert's finished session; once for each member.",
)
@options.comparing
@options.optional_fleet
def workshop(
    path: Path | None,
    source: "FleetSource | None",
    criteria_from: Path | None,
    copy_of: Path | None,
    panel: tuple[Path, ...],
) -> None:
    """Start or resume a workshop, for an expert or a --panel.

    With no SESSION, choose or name one. If it is open already, follow it.

    \b
    Example: srp-tui workshop lisbon.toml --ships demo/paper-performances.csv
    """
    from srp_tui.storage.starting import Start

    _check_origins(path, criteria_from, copy_of, panel)
    if path is None:
        start = None
    elif panel:
        from srp_tui.features.panel.starting import start_panel

        start = start_panel(path, panel)
    else:
        start = Start.at(path, criteria_from or copy_of, whole=copy_of is not None)

    from srp_tui.tui.terminal import run_workshop

    raise SystemExit(run_workshop(start, source, FEATURES))


def _check_origins(
    path: Path | None, criteria_from: Path | None, copy_of: Path | None, panel: tuple[Path, ...]
) -> None:
    """A new session needs a name, and starts in one way only."""
    if panel and (criteria_from or copy_of):
        raise click.UsageError(
            "--panel takes the criteria from its members. Leave out --copy-of and --criteria-from."
        )
    if panel and path is None:
        raise click.UsageError("--panel starts a new SESSION. Name it: srp-tui panel.toml --panel ...")
    if len(panel) == 1:
        raise click.UsageError("A panel needs at least two members. Give --panel once for each.")
    originals = [each for each in (criteria_from, copy_of) if each]
    if len(originals) > 1 or (originals and path is None):
        raise click.BadParameter("name a new SESSION, and one session to start it from.")


@options.command
def demo() -> None:
    """See the paper's workshop, or try a short one, on made-up ships.

    \b
    Example: srp-tui demo
    """
    from srp_tui.tui.terminal import run_workshop

    raise SystemExit(run_workshop(None, None, FEATURES, demo=True))
