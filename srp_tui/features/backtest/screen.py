"""The back-test, on the inspections of the session's fleet."""

from pathlib import Path

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import as_field, worded
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import parse_date, parse_number
from srp_tui.features.backtest.case_risks import Settings
from srp_tui.features.backtest.method import Backtest, Doubt, backtest
from srp_tui.features.backtest.view import backtest_view
from srp_tui.storage.outputs import stamps
from srp_tui.storage.session_toml import load_model
from srp_tui.tui.dialogs.analysis import AnalysisDialog
from srp_tui.tui.dialogs.base import BACK
from srp_tui.tui.dialogs.files import session_picker
from srp_tui.tui.dialogs.fleet import choose_fleet
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, Hanging, prose, question, warning

_WAYS_ON = (
    "• With a file of inspections: press f, then i twice to choose it, and y.",
    "• If each of the fleet's rows is one inspection: press f, then e, and y.",
    "• If a column of the fleet says who was then detained: press s, and name it.",
)
_AFFIRMING = {
    Doubt.GUESSED_RECORD: "Only if a count was known beforehand, press f, then c, and choose its column.",
    Doubt.UNDATED_RECORD: "Press f, and set the fleet's date to a day before the first outcome.",
}
_KEYS = "Press s for the days or the column of outcomes, or f for the fleet and its files."


class BacktestDialog(AnalysisDialog[Backtest]):
    HELP = """Each past inspection is a case, with the ship as it stood the day before. The model and the \
SRP each put the cases in order of risk, and the better order reaches the detentions sooner.

A back-test never alters a judgment."""
    BINDINGS = [
        button("s", "settings", "Days and outcome"),
        button("a", "add", "Add a session"),
        button("f", "fleet", "Fleet"),
        BACK,
    ]

    def __init__(self, workshop: Workshop, model: Model) -> None:
        super().__init__("Back-test", workshop, model)
        self._settings = Settings()
        self._others: dict[Path, Model] = {}

    def lead(self, width: int) -> Blocks:
        source = self.workshop.own_fleet
        if source is None:
            return [
                question("A back-test needs a fleet and its inspections."),
                Text("Press f to choose one."),
            ]
        if not (source.has_history or self._settings.outcome):
            lacking = question("A back-test needs past inspections, and this fleet has none.")
            return [lacking, Text(), *map(Hanging, _WAYS_ON)]
        return super().lead(width)

    def job(self) -> Job[Backtest]:
        source = self.workshop.own_fleet
        assert source is not None
        settings = self._settings
        others = [(path.name, model) for path, model in self._others.items()]
        name = self.workshop.store.file.path.name
        return self.workshop.jobs.get(
            "back-test",
            (source, stamps(source), self.model, settings, others),
            lambda job: backtest(self.model, source, settings, job.progress, others, name),
        )

    def view(self, result: Backtest, width: int) -> Blocks:
        advice = [_AFFIRMING[result.doubt]] if result.doubt in _AFFIRMING else []
        return [
            *backtest_view(result, width, advice),
            *(prose(worded(each, as_field), QUIET) for each in result.notices),
        ]

    def failure(self, error: SrpError) -> Blocks:
        return [warning(str(error)), Text(), Text(_KEYS)]

    def action_fleet(self) -> None:
        choose_fleet(self.workshop)

    def action_add(self) -> None:
        def add(path: Path) -> None:
            _, model = load_model(path)
            self._others[path] = model

        own = self.workshop.store.file.path
        self.app.open(session_picker("Try which session beside this one?", own.parent, but=own), add)

    def action_settings(self) -> None:
        def use(settings: Settings) -> None:
            self._settings = settings

        now = self._settings
        fields = [
            Field("From", str(now.since or ""), "As 2023-01-01. Empty keeps the first years as history."),
            Field("To", str(now.until or ""), "Empty is the last inspection."),
            Field("Outcome", now.outcome or "", "The header of a yes/no column. Each row is then a case."),
            Field("Seed", str(now.seed), "The same seed gives the same interval."),
        ]
        self.app.open(Form("Days and outcome", fields, _read_settings), use)


def _read_settings(since: str, until: str, outcome: str, seed: str) -> Settings:
    number = parse_number(seed or "0")
    if number.denominator != 1:
        raise SrpError("The seed is a whole number.", "Give one from 0 up.")
    return Settings(
        since=parse_date(since) if since else None,
        until=parse_date(until) if until else None,
        outcome=outcome or None,
        seed=int(number),
    )


def open_backtest(step: ResultsStep) -> None:
    step.app.open(BacktestDialog(step.workshop, step.model))
