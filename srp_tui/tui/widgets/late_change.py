"""What the last change to the model did to the fleet, once the results have been seen."""

from typing import TYPE_CHECKING

from rich.text import Text

from srp_tui.tui.jobs import Job
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import ACCENT, QUIET, Blocks

if TYPE_CHECKING:
    from srp_tui.fleet.moves import Moves


def late_change_lines(workshop: Workshop) -> Blocks:
    """For the banner, which covers nothing and stays until it has been seen."""
    job = moves_job(workshop)
    if job is None or job.error:
        return []
    if job.result is None:
        return [Text(" Counting the ships that this moves…", QUIET)]
    from srp_tui.views.moves import moves_text

    undos = workshop.undos_of_late_change
    keys = "u undoes it." if undos == 1 else f"{undos} presses of u undo it."
    if len(job.result.moved):
        keys = f"ctrl+l lists, {keys}"
    return [Text.assemble(" ", (moves_text(job.result), f"bold {ACCENT}"), f" {keys}")]


def moves_job(workshop: Workshop) -> "Job[Moves] | None":
    """None while there is no model, or no fleet that both models can read."""
    late = workshop.late_change
    model = workshop.model
    if late is None or model is None or model == late.model:
        return None
    fleet = workshop.fleet().result
    fleet_before = fleet if model.criteria == late.model.criteria else late.fleet
    if fleet is None or fleet_before is None:
        return None
    # Other criteria can make other rows unreadable.
    if fleet.info.file != fleet_before.info.file or len(fleet) != len(fleet_before):
        return None

    def work(_: object) -> "Moves":
        from srp_tui.fleet.classified import Classified
        from srp_tui.fleet.moves import Moves

        return Moves.between(Classified(fleet_before, late.model), Classified(fleet, model))

    return workshop.jobs.get("moves", (late.model, model, fleet), work)
