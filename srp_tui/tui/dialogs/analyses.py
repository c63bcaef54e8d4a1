"""How far the result can be trusted: the commands' own views, inside the app."""

from collections.abc import Callable, Sequence

from srp_tui.features.backtest.screen import BacktestView
from srp_tui.features.comparison.screen import _ComparisonView
from srp_tui.features.departures.screen import _DeparturesView
from srp_tui.features.outranking.screens.menu import SecondOpinionMenu
from srp_tui.features.robustness.screen import (
    _RobustnessView,
    _SimulationView,
)
from srp_tui.fleet.classified import Classified
from srp_tui.tui.dialogs.base import Reader
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice
from srp_tui.tui.workshop import Workshop
from srp_tui.views.working import show_view

WithShips = Callable[[Callable[[Classified, int | None], None]], None]
"""Goes on once the fleet is there: with its ships, and the row that is selected in the results."""


class Analyses(ActionMenu):
    def __init__(self, workshop: Workshop, with_ships: WithShips) -> None:
        super().__init__("Analyses", lead="Can the result be trusted?")
        assert workshop.model is not None
        self._workshop = workshop
        self._model = workshop.model
        self._with_ships = with_ships

    def choices(self) -> Sequence[Choice[Action]]:
        return [
            Choice("Robustness", self._robustness, "r", "if the trade-off or the line were a little off"),
            Choice("Simulation", self._simulation, "s", "how often each ship's category changes"),
            Choice("Departures", self._departures, "d", "where model and SRP part, over all possible ships"),
            Choice("Compare", self._compare, "c", "this expert beside others"),
            Choice("Back-test", self._backtest, "b", "would it have found more detentions than the SRP"),
            Choice("Second opinion", self._second_opinion, "o", "would a vote among the criteria agree"),
            Choice("The working", self._working, "w", "every table, value and weight"),
        ]

    def _robustness(self) -> None:
        self._with_ships(lambda ships, row: self.host.open(_RobustnessView(self._workshop, ships, row)))

    def _simulation(self) -> None:
        self._with_ships(lambda ships, _: self.host.open(_SimulationView(self._workshop, ships)))

    def _departures(self) -> None:
        self.host.open(_DeparturesView("Departures", self._workshop, self._model))

    def _compare(self) -> None:
        view = _ComparisonView(self._workshop, self._model)
        view.pick_session(then=lambda: self.host.open(view))

    def _backtest(self) -> None:
        self.host.open(BacktestView(self._workshop, self._model))

    def _second_opinion(self) -> None:
        self.host.open(SecondOpinionMenu(self._workshop))

    def _working(self) -> None:
        self.host.open(Reader("The working", show_view(self._workshop.session)))
