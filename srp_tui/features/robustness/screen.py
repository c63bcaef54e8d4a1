"""Robustness and simulation, inside the app."""

from fractions import Fraction
from typing import TypeVar

from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text, parse_number
from srp_tui.core.session.session import Robustness
from srp_tui.features.robustness.grid import Grid, ranges, robustness_grid
from srp_tui.features.robustness.grid_view import robustness_view
from srp_tui.features.robustness.simulation import DrawSettings, Simulation, simulate
from srp_tui.features.robustness.simulation_view import simulation_view
from srp_tui.fleet.classified import Classified
from srp_tui.tui.dialogs.analysis import ROWS, AnalysisDialog
from srp_tui.tui.dialogs.base import BACK
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.workshop import Workshop
from srp_tui.views.doubts import with_doubts
from srp_tui.views.text import Blocks

T = TypeVar("T")
_RANGES = button("r", "ranges", "Ranges", "the ranges to explore")


class _RangesDialog(AnalysisDialog[T]):
    """An analysis that explores the session's ranges."""

    def action_ranges(self) -> None:
        def record(said: Robustness) -> None:
            self.workshop.change(evolve(self.workshop.session, robustness=said), "the robustness ranges")

        self.app.open(_ranges_form(self.workshop.session.robustness, self.model), record)


class _RobustnessDialog(_RangesDialog[Grid]):
    HELP = "The fleet is classified again for each trade-off and each high-risk line on a grid."
    BINDINGS = [_RANGES, BACK]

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
        return with_doubts(self.model, self._fleet, robustness_view(result, width, ROWS, row=place))


class _SimulationDialog(_RangesDialog[Simulation]):
    HELP = "Many models are drawn from what the answers leave open, and each classifies the fleet."
    BINDINGS = [button("s", "settings", "Draws and noise"), _RANGES, BACK]

    def __init__(self, workshop: Workshop, classified: Classified) -> None:
        super().__init__("Simulation", workshop, classified.model)
        self._fleet = classified.fleet
        self._settings = DrawSettings()

    def job(self) -> Job[Simulation]:
        session = self.workshop.session
        settings = self._settings
        return self.workshop.jobs.get(
            "simulation",
            (self._fleet, session, settings),
            lambda job: simulate(self._fleet.complete, session, self.model, settings, job.progress),
        )

    def view(self, result: Simulation, width: int) -> Blocks:
        return with_doubts(self.model, self._fleet, simulation_view(result, ROWS))

    def action_settings(self) -> None:
        def read(*texts: str) -> DrawSettings:
            numbers = list(map(parse_number, texts))
            if any(number.denominator != 1 for number in numbers):
                raise SrpError("All three are whole numbers.")
            return DrawSettings(*map(int, numbers))

        def use(settings: DrawSettings) -> None:
            self._settings = settings

        fields = [
            Field("Draws", str(self._settings.draws)),
            Field("Seed", str(self._settings.seed), "The same seed gives the same draws."),
            Field("Card noise", str(self._settings.card_noise), "Each count may be this many cards off."),
        ]
        self.app.open(Form("Simulation", fields, read), use)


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
        Field("Trade-off", _span_text(said.z), "Such as 3 to 5. Empty is the expert's own range, or ± 1."),
        Field("in steps of", _step_text(said.z_step), "Empty is 0.5."),
        Field("High-risk line", _span_text(said.lambda_23), "Such as 35 to 45. Empty is the line ± 5."),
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


def open_robustness(step: ResultsStep) -> None:
    step.with_selected_ship(lambda ships, row: step.app.open(_RobustnessDialog(step.workshop, ships, row)))


def open_simulation(step: ResultsStep) -> None:
    step.with_rows(lambda ships, _: step.app.open(_SimulationDialog(step.workshop, ships)))
