"""A capacity for inspections: the field that asks for it, and the high-risk lines that fit a year's."""

from collections.abc import Sequence
from fractions import Fraction
from typing import NamedTuple

from rich.console import RenderableType
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import HorizontalGroup
from textual.widgets import Label

from srp_tui.core.model.categories import Categories
from srp_tui.core.numbers import number_text
from srp_tui.core.session.building import with_cutoffs
from srp_tui.core.session.progress import cutoff_problem
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted
from srp_tui.features.priorities.capacity import LineLoads
from srp_tui.features.priorities.capacity_view import fitting_view, line_view
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.tui.dialogs.base import Dialog
from srp_tui.tui.steps.cutoffs import CutoffsStep
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.widgets.fields import NumberField
from srp_tui.views.text import QUIET, Blocks, question, warning

_MOST_DIGITS = 8
_QUICK_SHIPS = 5_000


class CapacityDialog(Dialog[None]):
    """A dialog that answers as a whole number is typed. The number is there again when it is next opened."""

    CSS_PATH = "screen.tcss"

    def __init__(self, title: str) -> None:
        super().__init__(title)
        self.field = NumberField("0123456789")
        self.field.max_length = _MOST_DIGITS

    @property
    def capacity(self) -> int | None:
        # A paste can put any text there.
        text = self.field.value.strip()
        return int(text) if text.isdecimal() else None

    def compose_field(self, label: str) -> ComposeResult:
        with HorizontalGroup(id="capacity"):
            yield Label(label)
            yield self.field

    def on_mount(self) -> None:  # type: ignore[override]
        (text,) = self.host.drafts.get(self.heading, [""])
        self.field.propose(text)
        self.field.focus()

    def on_input_changed(self) -> None:
        self.host.drafts[self.heading] = [self.field.value]
        self.host.redraw()


class _Counted(NamedTuple):
    loads: LineLoads
    ships: int
    left_out: int


class LineCapacity(CapacityDialog):
    HELP = """Type how many inspections can be made in a year. The regime gives each risk a window in which \
the next inspection is due, so each line implies a number of inspections a year: the fewest if every ship is \
inspected as its window closes, and the most if as it opens.

That takes every ship of the fleet to be yours to inspect, and leaves out overriding and unexpected factors. \
It is information only: the line is the expert's, and nothing here moves it."""

    def __init__(self, found: _Counted, session: Session) -> None:
        super().__init__("Which lines fit the capacity?")
        self._found = found
        self._low_line = session.categories.lambda_12
        self._line = None if cutoff_problem(session) else session.categories.lambda_23

    def lead(self, width: int) -> Sequence[RenderableType]:
        found = self._found
        blocks: Blocks = [
            question("How many inspections can be made in a year?"),
            Text(f"For {counted(found.ships, 'ship')}, each inspected once in each of its windows.", QUIET),
        ]
        if found.left_out:
            ships = counted(found.left_out, "ship")
            blocks.append(warning(f"Left out for unknown facts: {ships}, whose inspections come on top."))
        return blocks

    def compose_body(self) -> ComposeResult:
        yield from self.compose_field("Inspections a year")
        yield Drawing(lambda *_: self._draw_answer(), id="lines")

    def _draw_answer(self) -> Blocks:
        capacity = self.capacity
        quick = self._found.ships < _QUICK_SHIPS
        job = self.host.jobs.get("lines", (self, capacity), lambda _: self._answer(capacity), quick)
        if job.result is None:
            return [Text("Working…", QUIET)]
        return job.result

    def _answer(self, capacity: int | None) -> Blocks:
        loads = self._found.loads
        blocks: Blocks = []
        if capacity is not None:
            blocks += [*fitting_view(loads, capacity), Text()]
        if self._line is not None:
            blocks.append(line_view(self._line, loads.at(self._line), capacity))
        if self._low_line is not None:
            blocks.append(
                Text(f"It must stay below the low-risk line, {number_text(self._low_line)}.", QUIET)
            )
        return blocks


def open_capacity(step: CutoffsStep) -> None:
    workshop = step.workshop
    # It gives the rules and the lines, of which the high-risk one may be missing.
    session = step.session if step.low_line else step.preview
    model = with_cutoffs(step.values, _with_any_line(session))

    def count(fleet: Fleet) -> _Counted:
        complete = Classified(fleet, model).complete
        return _Counted(LineLoads(complete), len(complete.fleet), complete.fleet.left_out)

    def with_fleet(fleet: Fleet) -> None:
        job = workshop.jobs.get("line loads", (fleet, model), lambda _: count(fleet))
        workshop.host.when_done(job, lambda found: workshop.host.open(LineCapacity(found, session)))

    workshop.host.when_done(workshop.fleet(), with_fleet)


def _with_any_line(session: Session) -> Categories:
    low_line = session.categories.lambda_12
    line = Fraction(0) if low_line is None else low_line - 1
    return session.with_categories(lambda_23=line).categories
