"""This expert beside others, inside the app."""

from pathlib import Path

from srp_tui.core.model.model import Model
from srp_tui.features.comparison.method import Disagreement, Expert, comparable
from srp_tui.features.comparison.view import comparison_view
from srp_tui.storage.session_toml import load_model
from srp_tui.tui.dialogs.analysis import ROWS, AnalysisDialog
from srp_tui.tui.dialogs.base import BACK
from srp_tui.tui.dialogs.files import session_picker
from srp_tui.tui.dialogs.menus import Action
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.workshop import Workshop
from srp_tui.views.doubts import with_doubts
from srp_tui.views.text import Blocks


class _ComparisonDialog(AnalysisDialog[Blocks]):
    HELP = """The sessions need the same criteria and levels. Judgments are compared as shares of each scale.

To agree on one model, hold a panel: run srp-tui with no file, and press p."""
    BINDINGS = [button("a", "add", "Add a session"), BACK]

    def __init__(self, workshop: Workshop, model: Model) -> None:
        super().__init__("Compare", workshop, model)
        self._experts = [Expert(workshop.store.file.path.name, workshop.session, model)]

    def job(self) -> Job[Blocks]:
        experts = self._experts
        fleet = self.workshop.fleet().result

        def compare(_: object) -> Blocks:
            if fleet is None:
                return comparison_view(experts)
            return with_doubts(
                self.model, fleet, comparison_view(experts, Disagreement.of(fleet.complete, experts), ROWS)
            )

        return self.workshop.jobs.get("comparison", (fleet, experts), compare)

    def view(self, result: Blocks, width: int) -> Blocks:
        return result

    def pick_session(self, then: Action | None = None) -> None:
        def add(path: Path) -> None:
            self._experts = list(comparable([*self._experts, Expert(path.name, *load_model(path))]))
            if then:
                then()

        own = self.workshop.store.file.path
        self.workshop.app.open(session_picker("Compare with which session?", own.parent, but=own), add)

    def action_add(self) -> None:
        self.pick_session()


def open_comparison(step: ResultsStep) -> None:
    view = _ComparisonDialog(step.workshop, step.model)
    view.pick_session(then=lambda: step.app.open(view))
