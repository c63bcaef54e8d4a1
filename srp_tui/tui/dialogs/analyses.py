"""How far the result can be trusted: the commands' own views, inside the app."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from pathlib import Path
from typing import ClassVar, TypeVar

from attrs import evolve
from textual.binding import Binding, BindingType

from srp_tui.analysis.comparison import Expert, comparable
from srp_tui.analysis.departures import Departures, find_departures
from srp_tui.analysis.disagreement import Disagreement
from srp_tui.analysis.grid import Grid, robustness_grid
from srp_tui.analysis.ranges import ranges
from srp_tui.analysis.simulation import Settings, Simulation, simulate
from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text, parse_number
from srp_tui.core.session.session import Robustness
from srp_tui.fleet.classified import Classified
from srp_tui.regimes.regime_file import load_regime
from srp_tui.storage.session_reader import load_model
from srp_tui.tui.dialogs.analysis_view import AnalysisView
from srp_tui.tui.dialogs.backtest import BacktestView
from srp_tui.tui.dialogs.base import BACK, Reader
from srp_tui.tui.dialogs.files import TOML, FilePicker
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice
from srp_tui.tui.jobs import Job
from srp_tui.tui.outranking.menu import SecondOpinionMenu
from srp_tui.tui.workshop import Workshop
from srp_tui.views.comparison import comparison_view
from srp_tui.views.departures import departures_view
from srp_tui.views.doubts import with_doubts
from srp_tui.views.robustness import robustness_view
from srp_tui.views.simulation import simulation_view
from srp_tui.views.text import Blocks
from srp_tui.views.working import show_view

T = TypeVar("T")

WithShips = Callable[[Callable[[Classified, int | None], None]], None]
"""Goes on once the fleet is there: with its ships, and the row that is selected in the results."""

_ROWS = 200
_RANGES = Binding("r", "ranges", "Ranges", tooltip="the ranges to explore")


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


class _RangedView(AnalysisView[T]):
    """An analysis that explores the session's ranges."""

    def action_ranges(self) -> None:
        def record(said: Robustness) -> None:
            self.workshop.change(evolve(self.workshop.session, robustness=said), "the robustness ranges")

        self.host.open(_ranges_form(self.workshop.session.robustness, self.model), record)


class _DeparturesView(AnalysisView[Departures]):
    HELP = "Every combination of levels is classified, by the model and by the SRP. These are no real ships."

    def job(self) -> Job[Departures]:
        fleet = self.workshop.session.fleet
        regime = fleet.regime if fleet else None
        return self.workshop.jobs.get(
            "departures", (self.model, regime), lambda _: find_departures(self.model, load_regime(regime))
        )

    def view(self, result: Departures, width: int) -> Blocks:
        return departures_view(result)


class _RobustnessView(_RangedView[Grid]):
    HELP = "The fleet is classified again for each trade-off (z) and each high-risk line (λ23) on a grid."
    BUTTONS: ClassVar[list[Binding]] = [_RANGES, BACK]
    BINDINGS: ClassVar[list[BindingType]] = [_RANGES]

    def __init__(self, workshop: Workshop, classified: Classified, row: int | None) -> None:
        super().__init__("Robustness", workshop, classified.model)
        self._fleet = classified.fleet
        self._row = row

    def job(self) -> Job[Grid]:
        said = self.workshop.session.robustness
        return self.workshop.jobs.get(
            "grid",
            (self._fleet, self.model, said),
            lambda _: robustness_grid(self._fleet.complete, self.model, said),
        )

    def view(self, result: Grid, width: int) -> Blocks:
        place = None
        if self._row is not None:
            # The grid has only the ships of which every fact is known.
            place = result.fleet.numbers.index_of(self._fleet.numbers[self._row])
        return with_doubts(self.model, self._fleet, robustness_view(result, width, _ROWS, row=place))


class _SimulationView(_RangedView[Simulation]):
    HELP = "Many models are drawn from what the answers leave open, and each classifies the fleet."
    BUTTONS: ClassVar[list[Binding]] = [Binding("s", "settings", "Draws and noise"), _RANGES, BACK]
    BINDINGS: ClassVar[list[BindingType]] = [*BUTTONS]

    def __init__(self, workshop: Workshop, classified: Classified) -> None:
        super().__init__("Simulation", workshop, classified.model)
        self._fleet = classified.fleet
        self._settings = Settings()

    def job(self) -> Job[Simulation]:
        session = self.workshop.session
        settings = self._settings
        return self.workshop.jobs.get(
            "simulation",
            (self._fleet, session, settings),
            lambda job: simulate(self._fleet.complete, session, self.model, settings, job.progress),
        )

    def view(self, result: Simulation, width: int) -> Blocks:
        return with_doubts(self.model, self._fleet, simulation_view(result, _ROWS))

    def action_settings(self) -> None:
        def read(*texts: str) -> Settings:
            numbers = list(map(parse_number, texts))
            if any(number.denominator != 1 for number in numbers):
                raise SrpError("All three are whole numbers.")
            return Settings(*map(int, numbers))

        def use(settings: Settings) -> None:
            self._settings = settings

        fields = [
            Field("Draws", str(self._settings.draws)),
            Field("Seed", str(self._settings.seed), "The same seed gives the same draws."),
            Field("Card noise", str(self._settings.card_noise), "Each count may be this many cards off."),
        ]
        self.host.open(Form("Simulation", fields, read), use)


class _ComparisonView(AnalysisView[Blocks]):
    HELP = """The sessions need the same criteria and levels. Judgments are compared as shares of each scale.

To agree on one model, hold a panel: srp-tui panel.toml --panel FIRST.toml --panel SECOND.toml"""
    BUTTONS: ClassVar[list[Binding]] = [Binding("a", "add", "Add a session"), BACK]
    BINDINGS: ClassVar[list[BindingType]] = [*BUTTONS]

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
                self.model, fleet, comparison_view(experts, Disagreement.of(fleet.complete, experts), _ROWS)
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
        self.workshop.host.open(FilePicker("Compare with which session?", own.parent, TOML, but=own), add)

    def action_add(self) -> None:
        self.pick_session()


def _ranges_form(said: Robustness, model: Model) -> Form[Robustness]:
    def read(z: str, z_step: str, line: str, line_step: str) -> Robustness:
        changed = Robustness(
            z=_span(z),
            lambda_23=_span(line),
            z_step=parse_number(z_step) if z_step else None,
            lambda_step=parse_number(line_step) if line_step else None,
        )
        for each in ranges(changed, model):
            each.values()  # Refuses a grid that is too fine.
        return changed

    fields = [
        Field(
            "Trade-off (z)", _span_text(said.z), "Such as 3 to 5. Empty is the expert's own range, or ± 1."
        ),
        Field("in steps of", _step_text(said.z_step), "Empty is 0.5."),
        Field("High-risk line (λ23)", _span_text(said.lambda_23), "Such as 35 to 45. Empty is the line ± 5."),
        Field("in steps of", _step_text(said.lambda_step), "Empty is 1."),
    ]
    return Form("Ranges", fields, read, "The analyses explore these. They alter no result.")


def _step_text(step: Fraction | None) -> str:
    return "" if step is None else number_text(step)


def _span_text(span: tuple[Fraction, Fraction] | None) -> str:
    return " to ".join(map(number_text, span or ()))


def _span(text: str) -> tuple[Fraction, Fraction] | None:
    if not text:
        return None
    ends = text.split(" to ")
    if len(ends) != 2:
        raise SrpError("Write a range as: 3 to 5")
    return parse_number(ends[0]), parse_number(ends[1])
