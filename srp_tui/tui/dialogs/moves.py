"""The ships that a late change moved."""

from typing import TYPE_CHECKING

from srp_tui.tui.dialogs.analysis import ROWS
from srp_tui.tui.dialogs.base import TextDialog
from srp_tui.tui.widgets.late_change import moves_job
from srp_tui.tui.workshop import Workshop

if TYPE_CHECKING:
    from srp_tui.fleet.moves import Moves


def open_moves(workshop: Workshop) -> None:
    def show(moves: "Moves") -> None:
        from srp_tui.views.moves import moves_view

        fleet = workshop.fleet().result
        assert fleet is not None
        workshop.app.open(TextDialog("What the change did", moves_view(moves, fleet, ROWS), for_expert=True))

    def count(_: object) -> None:
        if job := moves_job(workshop):
            workshop.app.when_done(job, show)

    workshop.app.when_done(workshop.fleet(), count)
