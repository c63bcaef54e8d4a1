"""The departures, inside the app."""

from srp_tui.features.departures.method import Departures, find_departures
from srp_tui.features.departures.view import departures_view
from srp_tui.regimes.regime_file import load_regime
from srp_tui.tui.dialogs.analysis import AnalysisDialog
from srp_tui.tui.jobs import Job
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.views.text import Blocks


class _DeparturesDialog(AnalysisDialog[Departures]):
    HELP = "Every combination of levels is classified, by the model and by the SRP. These are no real ships."

    def job(self) -> Job[Departures]:
        fleet = self.workshop.session.fleet
        regime = fleet.regime if fleet else None
        return self.workshop.jobs.get(
            "departures", (self.model, regime), lambda _: find_departures(self.model, load_regime(regime))
        )

    def view(self, result: Departures, width: int) -> Blocks:
        return departures_view(result)


def open_departures(step: ResultsStep) -> None:
    step.app.open(_DeparturesDialog("Departures", step.workshop, step.model))
