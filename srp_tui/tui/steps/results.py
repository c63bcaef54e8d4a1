"""The classified ships, beside the official SRP."""

from collections.abc import Callable
from functools import partial
from operator import call
from typing import TYPE_CHECKING, Any, NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from srp_tui.core.session.progress import Problem, problems
from srp_tui.feature import Where, entries
from srp_tui.tui.dialogs.base import TextDialog, open_calculation
from srp_tui.tui.dialogs.forms import search_form
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.tui.keys import button, buttons_of, key
from srp_tui.tui.steps.base import SideBox
from srp_tui.tui.steps.with_fleet import FleetStep
from srp_tui.tui.widgets.drawing import to_strips
from srp_tui.tui.widgets.ship_list import ShipList
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, WARNING, Blocks, fitted, plain, question

if TYPE_CHECKING:
    import polars as pl

    from srp_tui.fleet.classified import Classified
    from srp_tui.tui.jobs import Job


class Sorting(NamedTuple):
    words: str
    column: str = ""
    descending: bool = False


SORTINGS = (
    Sorting("riskiest first", "risk"),
    Sorting("safest first", "risk", descending=True),
    Sorting("lowest value first", "value"),
    Sorting("by name", "name"),
    Sorting("as in the file"),
    Sorting("most SRP points first", "srp_points", descending=True),
)
_QUICK_SHIPS = 20_000
_HEADING_LINES = 3
_AROUND_THE_QUESTION = 3
"""Columns: its bar, its padding and its margin."""


class ResultsStep(FleetStep):
    HELP = """Each ship has its value and its risk in the model, and its points and risk in the official \
Ship Risk Profile (SRP). Value rises with safety; points rise with risk. ≠ marks a ship on which the two \
differ. The columns on the right show what each criterion adds to the value, and ← → scroll them.

Enter explains the selected ship, and what would change its category. d lists only the differences, with \
the reason for each. a asks how far the result can be trusted. e writes the results to a file, and f \
chooses the fleet. h reads the whole model back, and t tries a ship that the expert describes. \
x objects to a ship's category, and m has the rest."""
    BINDINGS = [
        button("enter", "explain", "Why", "why the ship has its category"),
        button("h", "hear", "Hear back", "hear the whole model back"),
        button("t", "try_ship", "Try", "try a ship that the expert describes"),
        button("d", "differences", "Differing", "only the ships that differ from the SRP, or all"),
        button("slash", "search", "Find", "search the ships"),
        button("e", "export", "Export", "write the report or the ships"),
        key("s", "sort", "sort the ships"),
        key("a", "analyses", "can the result be trusted?"),
        key("c", "changes", "what changed since the earlier fleet"),
        key("escape", "stop_searching", "end the search"),
    ]
    BUTTONS_WIDTH = 76
    FEATURES_HERE = Where.RESULTS
    SHARED = ("cursor", "first_column", "differences", "sorting", "search")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        workshop.has_shown_results = True
        self.differences = False
        self.sorting = 0
        self.search = ""
        self._list = ShipList(self)
        self._awaited: tuple[str, Job[Any]] | None = None

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        if workshop.model:
            return None
        return problems(workshop.session)[0]

    @property
    def cursor(self) -> int:
        return self._list.cursor

    @cursor.setter
    def cursor(self, place: int) -> None:
        self._list.move_to(place)

    @property
    def first_column(self) -> int:
        return self._list.first_column

    @first_column.setter
    def first_column(self, place: int) -> None:
        self._list.first_column = place

    @property
    def classified(self) -> "Classified | None":
        return self.workshop.classified(self.workshop.model)

    def compose_board(self) -> ComposeResult:
        yield self.drawing(self._draw_overview, "overview")
        yield self._list

    def on_resize(self) -> None:
        """The overview depends on the terminal's height, which its own size does not show."""
        self.app.redraw()

    def redraw(self) -> None:
        classified = self.classified
        rows = self._listed_rows()
        if classified is None or rows is None:
            self._list.show(None)
        else:
            from srp_tui.tui.widgets.results import ShipRows

            self._list.show(ShipRows(classified, rows, self.differences))
        super().redraw()

    def buttons(self) -> list[Binding]:
        why, *others = buttons_of(self)
        return [why, *self._feature_buttons, *others]

    def more_choices(self) -> list[Choice[Action]]:
        analyses: Choice[Action] = Choice("Analyses", self.action_analyses, "a", "can the result be trusted?")
        return [analyses, *self._feature_choices(Where.MORE)]

    def button_words(self) -> dict[str, str]:
        if self.differences:
            return {"differences": "All ships"}
        return {}

    def question(self) -> Blocks:
        classified = self.classified
        if classified is None:
            return [question("No ships to show yet."), Text()]
        from srp_tui.tui.widgets.results import headline

        return [question(headline(classified)), self.fleet_caption(classified)]

    def remark(self) -> Blocks:
        classified = self.classified
        if classified is None:
            return []
        rows = self._rows(classified).result
        if rows is None:
            return [Text("Sorting…", QUIET)]
        if self._awaited:
            doing, job = self._awaited
            if job.running:
                return [Text(f"{doing}… {job.percent}%", QUIET)]
        parts = [
            f"{self.cursor + 1:,} of {len(rows):,}" if len(rows) else "No ships",
            SORTINGS[self.sorting].words,
        ]
        if self.differences:
            parts.append("differences only")
        if self.search:
            parts.append(f'matching "{self.search}"')
        line = plain(f"{', '.join(parts)}. Higher value is safer; more points is riskier.", QUIET)
        lines: Blocks = [fitted(line, self.size.width - 1)]
        row = self._selected_row()
        if self.differences and row is not None:
            from srp_tui.views.results import why_columns

            lines += [plain(f"≠ {reason}.", WARNING) for _, (reason,) in why_columns(classified, [row])]
        return lines

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return SideBox("The selected ship", self._draw_ship), SideBox("Weights", self.weights_box().draw)

    def action_explain(self) -> None:
        self.with_rows(self._explain)

    def action_export(self) -> None:
        self.with_rows(self._export)

    def action_hear(self) -> None:
        from srp_tui.tui.dialogs.read_back import ReadBack

        self.app.open(ReadBack(self.workshop, self.model), lambda _: self.action_export())

    def action_try_ship(self) -> None:
        from srp_tui.tui.dialogs.trial_ship import TrialShip

        def start_from(classified: "Classified | None", row: int | None) -> None:
            fleet = classified.fleet if classified else None
            self.app.open(TrialShip(self.workshop, self.model, fleet, row))

        if self.workshop.fleet().error:
            start_from(None, None)
        else:
            self.with_selected_ship(start_from)

    def action_changes(self) -> None:
        self.workshop.when_classified(self._show_changes)

    def action_differences(self) -> None:
        classified = self.classified
        if classified and not classified.fleet.distinct_ships.has_srp:
            self.complain("This fleet has no SRP to differ from: it lacks some of the regime's criteria.")
            return
        self.differences = not self.differences
        self._list.action_jump(0)

    def action_sort(self) -> None:
        def sort(place: int) -> None:
            self.sorting = place
            self._list.action_jump(0)

        choices = [
            Choice(each.words[0].upper() + each.words[1:], at, str(at + 1))
            for at, each in enumerate(SORTINGS)
        ]
        self.app.open(Menu("Sort the ships", choices, highlighted=self.sorting), sort)

    def action_search(self) -> None:
        self.app.open(search_form(), self._find)

    def action_stop_searching(self) -> None:
        self._find("")

    def action_analyses(self) -> None:
        calculation: Choice[Action] = Choice(
            "The working", partial(open_calculation, self.workshop), "w", "every table, value and weight"
        )
        counts: Choice[Action] = Choice(
            "The counts",
            partial(self.workshop.when_classified, self._show_counts),
            "n",
            "how many ships have each risk, by model and SRP",
        )
        choices = [*self._feature_choices(Where.ANALYSES), counts, calculation]
        self.app.open(ActionMenu("Analyses", choices, "Can the result be trusted?"))

    def show_progress(self, doing: str, job: "Job[Any]") -> None:
        """In the place of the remark, while the job runs."""
        self._awaited = (doing, job)

    def _feature_choices(self, where: Where) -> list[Choice[Action]]:
        offered = entries(self.app.feature_table, where)
        return [Choice(each.title, partial(each.run, self), each.key, each.hint) for each in offered]

    def _find(self, text: str) -> None:
        if text != self.search:
            self.search = text
            self._list.action_jump(0)

    def _rows(self, classified: "Classified") -> "Job[pl.Series]":
        sorting = SORTINGS[self.sorting]
        wanted = (self.differences, self.search, sorting.column, sorting.descending)
        quick = len(classified.fleet) < _QUICK_SHIPS
        return self.workshop.jobs.get(
            "rows", (classified, wanted), lambda _: classified.select(*wanted), quick
        )

    def _listed_rows(self) -> "pl.Series | None":
        """None while the fleet is being read or sorted."""
        classified = self.classified
        if classified is None:
            return None
        return self._rows(classified).result

    def _selected_row(self) -> int | None:
        rows = self._listed_rows()
        if rows is None or not len(rows):
            return None
        return int(rows[min(self.cursor, len(rows) - 1)])

    def with_rows(self, then: "Callable[[Classified, pl.Series], None]") -> None:
        """The keys that follow are meant for the dialog, so they wait for the fleet."""

        def sort(classified: "Classified") -> None:
            self.app.when_done(self._rows(classified), partial(go_on, classified))

        def go_on(classified: "Classified", rows: "pl.Series") -> None:
            self.redraw()  # The list first follows the keys that came before its rows.
            then(classified, rows)

        self.workshop.when_classified(sort)

    def with_selected_ship(self, then: "Callable[[Classified, int | None], None]") -> None:
        self.with_rows(lambda classified, _: then(classified, self._selected_row()))

    def _explain(self, classified: "Classified", rows: "pl.Series") -> None:
        from srp_tui.views.explanation import ExplainedShip

        row = self._selected_row()
        if row is not None:
            view = ExplainedShip(classified.model, classified.fleet, row).view()
            self.app.open(TextDialog("Why this category", view))

    def _show_counts(self, classified: "Classified") -> None:
        from srp_tui.tui.dialogs.counts import CountsDialog

        self.app.open(CountsDialog(classified))

    def _show_changes(self, classified: "Classified") -> None:
        from srp_tui.tui.dialogs.analysis import ROWS
        from srp_tui.tui.widgets.results import changes_of
        from srp_tui.views.changes import changes_view

        changes = changes_of(self.workshop.jobs, classified)
        if changes is None:
            self.complain("There is no earlier fleet to compare with. Press f, i and b to choose one.")
            return
        view = changes_view(changes, changes.changed_rows(), ROWS, "e on the results exports them all.")
        self.app.open(TextDialog("What changed", view))

    def _export(self, classified: "Classified", rows: "pl.Series") -> None:
        from srp_tui.tui.dialogs.export import Export

        ships = Export(self.workshop, classified).choices(rows, SORTINGS[self.sorting].words)
        self.app.open(Menu("Export", [*self._feature_choices(Where.EXPORT), *ships]), call)

    def _draw_overview(self, width: int, height: int) -> Blocks:
        """In a short terminal, the counts give way to anything that must be read."""
        classified = self.classified
        if classified is None:
            return self.fleet_trouble()
        from srp_tui.tui.widgets.results import counts_in_full, counts_line, notices

        blocks = notices(self.workshop.jobs, classified)
        if self.screen.has_class("-tall"):
            return [*blocks, *counts_in_full(self.workshop.jobs, classified)]
        asked = to_strips(self.question(), width - _AROUND_THE_QUESTION)
        if len(asked) + len(to_strips(blocks, width)) < _HEADING_LINES:
            return [*blocks, fitted(counts_line(classified), width)]
        return blocks

    def _draw_ship(self, width: int, height: int) -> Blocks:
        classified = self.classified
        row = self._selected_row()
        if classified is None or row is None:
            return []
        from srp_tui.tui.widgets.results import brief_explanation

        return brief_explanation(classified, row, width)
