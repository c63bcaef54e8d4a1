"""Commands that write a file for the user to fill in or change."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options
from srp_tui.processor import check_processor

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource


@options.command
@options.written("FILE.toml", "The file to write.")
@click.option(
    "--session",
    "path",
    type=options.FILE,
    metavar="SESSION",
    help="Put first what settles most ships in this model; the paper's by default.",
)
@options.fleet
def lists(source: "FleetSource", output: Path, path: Path | None) -> None:
    """Write a lists file to fill in, for the names in a fleet.

    \b
    Example: srp-tui lists demo/paper-ships.csv -o lists.toml
    """
    from srp_tui.commands.console import notice
    from srp_tui.commands.replay import matched
    from srp_tui.fleet.output.lists_template import check_new_lists, write_lists
    from srp_tui.storage.bundled import PAPER_SESSION
    from srp_tui.storage.session_toml import load_model

    check_new_lists(output)
    path = path or PAPER_SESSION
    session, model = load_model(path)
    written = write_lists(output, matched(source, session, path), model)
    notice(f"Wrote {output}: {written.summary}.", *written.notices)


@options.command
@options.session
@options.written("FILE.xlsx", "The .xlsx or .csv file to write.")
@options.regime
def template(path: Path, output: Path, regime: str | None) -> None:
    """Write an empty fleet with a session's criteria.

    With a regime, given or saved in the session, it also has the columns that only the profile needs.

    \b
    Example: srp-tui template sessions/paper.toml -o fleet.xlsx
    """
    check_processor()
    from srp_tui.commands.console import notice
    from srp_tui.fleet.output.fleet_template import write_fleet_template
    from srp_tui.regimes.regime_file import load_regime
    from srp_tui.storage.fleet_table import saved_regime
    from srp_tui.storage.outputs import check_new_file
    from srp_tui.storage.session_toml import load_session

    check_new_file(output, ".xlsx", ".csv")
    session = load_session(path)
    criteria = session.criteria
    if regime := regime or saved_regime(session, path):
        criteria = load_regime(regime).beside(criteria).added_to(criteria)
    write_fleet_template(output, criteria)
    notice(f"Wrote {output}. Add a row for each ship.")
    if output.suffix.lower() == ".csv":
        notice(*(f"  {each.code}, {each.name}: {each.wanted}" for each in criteria))


@options.command
@options.written("FILE.toml", "The file to write; standard output by default.", required=False)
def regime(output: Path | None) -> None:
    """Write the official points table, to adapt to another region.

    \b
    Example: srp-tui regime -o my-regime.toml
    """
    from srp_tui.commands.console import notice
    from srp_tui.storage.atomic import write_atomically
    from srp_tui.storage.bundled import DEFAULT_REGIME
    from srp_tui.storage.outputs import check_new_file

    if output is None:
        click.echo(DEFAULT_REGIME.read_text("utf-8"), nl=False)
        return
    check_new_file(output, ".toml")
    write_atomically(output, DEFAULT_REGIME.read_bytes())
    notice(f"Wrote {output}. Change it, and give it to --regime.")
