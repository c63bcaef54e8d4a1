"""Which ships to inspect first, and which high-risk lines fit a year's capacity for inspections."""

from enum import Enum
from fractions import Fraction
from functools import partial
from pathlib import Path
from typing import NamedTuple

import polars as pl
from attrs import frozen
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import HorizontalGroup
from textual.widgets import Label

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import as_field
from srp_tui.core.model.categories import Categories
from srp_tui.core.model.model import with_cutoffs
from srp_tui.core.numbers import number_text
from srp_tui.core.session.progress import cutoff_problem
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted
from srp_tui.features.priorities.brief import brief_list, write_brief
from srp_tui.features.priorities.capacity import LineLoads
from srp_tui.features.priorities.capacity_view import fitting_view, line_view
from srp_tui.features.priorities.method import RankedFleet, rank_ships
from srp_tui.features.priorities.output import priority_output
from srp_tui.features.priorities.view import (
    NOT_MODELLED,
    SHIP,
    choice_text,
    due_text,
    priority_columns,
    ranking_notices,
    reasons,
    settling_text,
    unseen_text,
    unsure_text,
)
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.storage.outputs import is_html, output_format
from srp_tui.tui.dialogs.base import BACK, Dialog, TextDialog
from srp_tui.tui.dialogs.export import Export
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps.cutoffs import CutoffsStep
from srp_tui.tui.steps.results import ResultsStep
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.widgets.fields import NumberField
from srp_tui.tui.widgets.ship_list import HEADER_LINES, ROW_KEYS, ShipList
from srp_tui.tui.workshop import Workshop
from srp_tui.views.doubts import coverage_text, history_doubt
from srp_tui.views.explanation import ExplainedShip
from srp_tui.views.text import QUIET, WARNING, Blocks, fitted, plain, question, warning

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
        (text,) = self.app.drafts.get(self.heading, [""])
        self.field.propose(text)
        self.field.focus()

    def on_input_changed(self) -> None:
        self.app.drafts[self.heading] = [self.field.value]
        self.app.ignores_enter = True
        self.app.redraw()


class _FleetLoads(NamedTuple):
    loads: LineLoads
    ships: int
    left_out: int


class LineCapacity(CapacityDialog):
    HELP = """Type how many inspections can be made in a year. The regime gives each risk a window in which \
the next inspection is due, so each line implies a number of inspections a year: the fewest if every ship is \
inspected as its window closes, and the most if as it opens.

That takes every ship of the fleet to be yours to inspect, and leaves out overriding and unexpected factors. \
It is information only: the line is the expert's, and nothing here moves it."""

    def __init__(self, found: _FleetLoads, session: Session) -> None:
        super().__init__("Which lines fit the capacity?")
        self._found = found
        self._low_line = session.categories.lambda_12
        self._line = None if cutoff_problem(session) else session.categories.lambda_23

    def lead(self, width: int) -> Blocks:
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
        job = self.app.jobs.get("lines", (self, capacity), lambda _: self._answer(capacity), quick)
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

    def count(fleet: Fleet) -> _FleetLoads:
        complete = Classified(fleet, model).complete
        return _FleetLoads(LineLoads(complete), len(complete.fleet), complete.fleet.left_out)

    def with_fleet(fleet: Fleet) -> None:
        job = workshop.jobs.get("line loads", (fleet, model), lambda _: count(fleet))
        workshop.app.when_done(job, lambda found: workshop.app.open(LineCapacity(found, session)))

    workshop.app.when_done(workshop.fleet(), with_fleet)


def _with_any_line(session: Session) -> Categories:
    low_line = session.categories.lambda_12
    line = Fraction(0) if low_line is None else low_line - 1
    return session.with_categories(lambda_23=line).categories


_TITLE = "Which ships first?"


_GAP = "  "
_LEAST_NAME = 10
_WIDTH_FOR_DAYS = 100


@frozen(eq=False)
class PriorityRows:
    ranking: RankedFleet
    ships: pl.DataFrame
    """Some rows of `ranking.ships`."""
    capacity: int | None
    scrolling_columns: int = 0

    def __len__(self) -> int:
        return self.ships.height

    def lines(self, places: range, first_column: int, width: int) -> list[Text]:
        """The name gets the room that the verdicts leave. Where that is too little, the last of them go."""
        ships = self.ships.slice(places.start, len(places))
        with_days = width >= _WIDTH_FOR_DAYS
        columns = {}
        for title, cells in priority_columns(self.ranking, ships, self.capacity, with_days):
            header = ["", *title.split()][-HEADER_LINES:]
            columns[title] = [plain(word, "bold") for word in header] + list(map(Text.assemble, cells))
        widths = {title: max(map(len, cells)) for title, cells in columns.items() if title != SHIP}
        while _room(width, widths) < _LEAST_NAME and len(widths) > 1:
            title, _ = widths.popitem()
            del columns[title]
        for title, column_width in widths.items():
            for cell in columns[title]:
                cell.align("right", column_width)
        columns[SHIP] = [fitted(name, _room(width, widths)) for name in columns[SHIP]]
        return [fitted(Text(_GAP).join(cells), width) for cells in zip(*columns.values(), strict=True)]


def _room(width: int, widths: dict[str, int]) -> int:
    return width - sum(each + len(_GAP) for each in widths.values())


class _Shown(Enum):
    ALL = "in order of inspection"
    MODEL_ONLY = "chosen, but the SRP would pass over them"
    SRP_ONLY = "passed over, but the SRP would choose them"


class Priorities(CapacityDialog):
    HELP = """Type how many ships can be inspected, and ✓ marks the first so many, by the model and by the \
SRP. Priority I is overdue, or has no inspection on record; priority II is within its window. Within a \
priority the riskier category comes first, and then the lower value. A ship with unknown facts counts at \
its worst, and n says which facts to find out first.

The dates come from the fleet's inspections, or from a column; f on the results chooses either. Without \
any, the order goes by risk alone. The SRP goes by its own priority, profile and points, and where those tie \
it follows the model. d lists the chosen ships that the SRP would pass over, then those that it would choose \
instead.

Overriding and unexpected factors, such as a collision or a pilot's report, are not modelled."""
    BINDINGS = [
        button("enter", "explain", "Why", "why the ship has its category"),
        button("d", "differences", "Differing", "where the SRP would choose otherwise, or all"),
        button("n", "notices", "Notices"),
        button("p", "print", "Print", "write the chosen ships as a list to hand over"),
        button("e", "export", "Export"),
        BACK,
        *ROW_KEYS,
    ]

    def __init__(self, workshop: Workshop, ranking: RankedFleet) -> None:
        super().__init__(_TITLE)
        self._workshop = workshop
        self._ranking = ranking
        self._notices = [each for each in ranking_notices(ranking) if each != NOT_MODELLED]
        info = ranking.classified.fleet.info
        coverage = info.coverage
        self._doubt = history_doubt(ranking.classified.model, info) or unsure_text(ranking)
        if coverage and coverage.is_doubtful:
            self._doubt = f"{coverage_text(coverage)} {unseen_text(ranking) or ''}"
        self._shown = _Shown.ALL
        self._list = ShipList(self)
        self._list.can_focus = False

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "differences":
            return self._ranking.has_srp
        if action == "notices":
            return bool(self._notices)
        return True

    def lead(self, width: int) -> Blocks:
        caveat = Text(NOT_MODELLED, QUIET)
        if self._notices:
            caveat = Text.assemble((f"! {counted(len(self._notices), 'notice')}: see n. ", WARNING), caveat)
        doubts = [warning(self._doubt)] if self._doubt else []
        return [question(due_text(self._ranking)), *doubts, caveat]

    def compose_body(self) -> ComposeResult:
        yield from self.compose_field("How many ships can be inspected?")
        yield Drawing(lambda *_: self._choice(), id="choice")
        yield self._list
        yield Drawing(lambda *_: self._selected_ship(), id="reason")

    async def redraw(self) -> None:
        if self.is_active:
            self._list.show(self._rows)
        await super().redraw()

    def action_move(self, by: int) -> None:
        self._list.action_move(by)

    def action_page(self, by: int) -> None:
        self._list.action_page(by)

    def action_jump(self, index: int) -> None:
        self._list.action_jump(index)

    def action_differences(self) -> None:
        if self.capacity is None:
            raise SrpError("No ship is chosen yet.", "Type how many can be inspected.")
        every = list(_Shown)
        self._shown = every[(every.index(self._shown) + 1) % len(every)]
        self._list.move_to(0)

    def action_notices(self) -> None:
        notices = [settling_text(self._ranking, self.capacity), *self._notices]
        self.app.open(TextDialog("Notices", [warning(each) for each in notices if each]))

    def action_explain(self) -> None:
        classified = self._ranking.classified
        for row in self._selected()["row"]:
            view = ExplainedShip(classified.model, classified.fleet, row).view()
            self.app.open(TextDialog("Why this category", view))

    def action_print(self) -> None:
        workshop = self._workshop
        found = brief_list(self._ranking, self.capacity, workshop.session, workshop.store.file.path)

        def check(path: Path) -> None:
            if not is_html(path):
                output_format(path)

        lead = f"{found.title}. HTML prints on A4; .xlsx and .csv work too."
        export = Export(workshop, self._ranking.classified)
        export.ask("inspect", ".html", check, lambda path, _: write_brief(path, found), lead)

    def action_export(self) -> None:
        ranking = self._ranking
        output = partial(priority_output, ranking, self.capacity, self._workshop.store.file.path)
        lead = f"{counted(len(ranking), 'ship')}, in order."
        Export(self._workshop, ranking.classified).table("priorities", output, lead)

    @property
    def _listed(self) -> _Shown:
        return _Shown.ALL if self.capacity is None else self._shown

    @property
    def _rows(self) -> PriorityRows:
        return self.app.jobs.now("priority rows", (self, self.capacity, self._listed), self._new_rows)

    def _new_rows(self) -> PriorityRows:
        ships = self._ranking.ships
        if self.capacity is not None and self._listed is not _Shown.ALL:
            parting = self._ranking.parting(self.capacity)
            places = parting.model_only if self._listed is _Shown.MODEL_ONLY else parting.srp_only
            ships = ships[places]
        return PriorityRows(self._ranking, ships, self.capacity)

    def _selected(self) -> pl.DataFrame:
        """One row, or none in an empty list."""
        return self._rows.ships.slice(self._list.cursor, 1)

    def _choice(self) -> Blocks:
        capacity = self.capacity
        if capacity is None:
            return [Text("Type a number to choose the first so many.", QUIET)]
        if self._listed is not _Shown.ALL:
            return [Text(f"{counted(len(self._rows), 'ship')} {self._listed.value}.", WARNING)]
        text = self.app.jobs.now("choice", (self, capacity), lambda: choice_text(self._ranking, capacity))
        return [Text(text)]

    def _selected_ship(self) -> Blocks:
        ship = self._selected()
        if ship.is_empty():
            return []
        name = self._ranking.classified.fleet.names[ship["row"].item()]
        return [Text.assemble(plain(f"{name}: ", "bold"), plain(f"{reasons(self._ranking, ship).item()}."))]


def open_priorities(step: ResultsStep) -> None:
    step.with_rows(lambda classified, _: _rank_and_open(step, classified))


def _rank_and_open(step: ResultsStep, classified: Classified) -> None:
    workshop = step.workshop

    def rank(job: Job[RankedFleet | SrpError]) -> RankedFleet | SrpError:
        try:
            return rank_ships(classified, job.progress)
        except SrpError as error:
            error.reword(as_field)
            return error

    def show(outcome: RankedFleet | SrpError) -> None:
        if isinstance(outcome, SrpError):
            # It may list many lines, which a passing message could not hold.
            workshop.app.open(TextDialog(_TITLE, [warning(str(outcome))]))
        else:
            workshop.app.open(Priorities(workshop, outcome))

    job = workshop.jobs.get("ranking", classified, rank)
    workshop.app.when_done(job, show)
    step.show_progress("Ranking the ships for inspection", job)
