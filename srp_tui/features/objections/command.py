"""The command that finds which answers would have to change to move a ship."""

from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.features.objections.method import Revisit
    from srp_tui.views.text import Blocks


@options.command
@options.session
@click.option(
    "--should-be",
    type=click.Choice(["high", "standard", "low"]),
    required=True,
    help="The risk that the expert gives the ship.",
)
@click.option("--apply", "number", type=click.IntRange(1), metavar="N", help="Take the Nth revision.")
@click.option("--save-as", type=options.FILE, metavar="FILE", help="The new session file to write it to.")
@options.outputs
@options.fleet
@click.argument("ship")
def revisit(
    path: Path,
    source: "FleetSource",
    ship: str,
    should_be: str,
    number: int | None,
    save_as: Path | None,
    form: str | None,
    output: Path | None,
) -> None:
    """Find the smallest changes of answers that move a ship.

    SHIP is its name, its IMO number, or "#3" for the third ship. SESSION is never changed.

    \b
    Example: srp-tui revisit sessions/paper.toml demo/paper-performances.csv a6 --should-be standard
    """
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.commands.replay import Replay
    from srp_tui.core.session.objections import RISKS_BY_WORD, Objection
    from srp_tui.features.objections import method, view
    from srp_tui.storage.starting import check_new
    from srp_tui.views.doubts import doubts_view

    if (number is None) != (save_as is None):
        raise click.UsageError("--apply N and --save-as FILE go together.")
    if save_as:
        check_new(save_as)
    delivery = Delivery(form, output, [path], source)
    replay = Replay(path, source, output)
    whole = replay.read_fleet(names_only=True)
    row = whole.in_complete(whole.find(ship))
    fleet = whole.complete
    name = str(fleet.names[row])
    objection = Objection.about(name, fleet.ship(row), RISKS_BY_WORD[should_be], replay.session.criteria)
    found = method.revisit(replay.session, objection, fleet)
    if number and save_as:
        _save(found, number, path, save_as)

    def table() -> "Blocks":
        return [*view.revisit_view(found), *doubts_view(replay.model, whole.info)]

    delivery.send(
        table,
        lambda: replay.output(small_output(view.revisit_rows(found), view.ROW_COLUMNS).parts, per_ship=False),
        lambda: view.revisit_document(found),
    )
    replay.finish()


def _save(found: "Revisit", number: int, path: Path, save_as: Path) -> None:
    """With the objection, which the revision meets."""
    from attrs import evolve

    from srp_tui.commands.console import notice
    from srp_tui.core.errors import SrpError
    from srp_tui.core.session.objections import with_objection
    from srp_tui.core.wording import counted
    from srp_tui.features.objections.view import revision_text
    from srp_tui.storage.atomic import write_atomically
    from srp_tui.storage.fleet_table import with_anchored_fleet
    from srp_tui.storage.session_file import SessionFile

    if number > len(found.revisions):
        raise SrpError(
            f"The search found {counted(len(found.revisions), 'revision')}, so there is no number {number}.",
            "Leave out --apply and --save-as to see the result.",
        )
    revision = found.revisions[number - 1]
    session = revision.revised.session
    session = evolve(session, objections=with_objection(session.objections, found.objection))
    write_atomically(save_as, SessionFile(save_as).content_of(with_anchored_fleet(session, path)))
    notice(f"Wrote {save_as}. {revision_text(found.session, revision)}.")
