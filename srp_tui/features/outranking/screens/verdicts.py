"""The model, the outranking and the SRP side by side, and why they part on the selected ship."""

from collections.abc import Sequence
from functools import partial
from typing import NamedTuple

import polars as pl
from attrs import frozen
from rich.text import Text
from textual.app import ComposeResult

from srp_tui.core.session.outranking import TITLE
from srp_tui.core.wording import counted
from srp_tui.features.outranking.building import build_outranking, weights_notice
from srp_tui.features.outranking.second_opinion import SecondOpinion, outranking_results, with_parameters
from srp_tui.features.outranking.view import (
    brief_columns,
    effort_text,
    headline,
    parting_view,
    ship_reasons,
    ship_view,
    summary_view,
    totals_table,
)
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.output.export import described_output
from srp_tui.fleet.output.writing import Output
from srp_tui.tui.dialogs.base import Dialog, TextDialog
from srp_tui.tui.dialogs.export import Export
from srp_tui.tui.dialogs.forms import search_form
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.widgets.ship_list import ShipList
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import DIFFERS, QUIET, Blocks, fitted, plain, question, warning

_GAP = "  "
_LEAST_NAME = 8
_QUICK_SHIPS = 20_000


@frozen(eq=False)
class _VerdictRows:
    opinion: SecondOpinion
    rows: pl.Series
    scrolling_columns: int = 0

    def __len__(self) -> int:
        return len(self.rows)

    def lines(self, places: range, first_column: int, width: int) -> list[Text]:
        """Columns keep their widths while the list scrolls. The name and the veto share the rest."""
        rows = self.rows.slice(places.start, len(places)).to_list()
        names = self.opinion.classified.fleet.names.gather(rows)
        *verdicts, vetoes = brief_columns(self.opinion, rows)
        widths = [self._width(header) for header, _ in verdicts]
        room = width - sum(widths) - len(_GAP) * (len(widths) + 1)
        name_width = max(room * 9 // 20, _LEAST_NAME)
        columns = [("ship", list(map(plain, names))), *verdicts, vetoes]
        widths = [name_width, *widths, room - name_width]

        def line(cells: Sequence[Text | str]) -> Text:
            parts = [fitted(Text.assemble(cell), size) for cell, size in zip(cells, widths, strict=True)]
            return fitted(Text(_GAP).join(parts), width)

        header = line([Text(title, "bold") for title, _ in columns])
        ships = zip(*(cells for _, cells in columns), strict=True)
        return [Text(), header, *map(line, ships)]

    def _width(self, header: str) -> int:
        if not header:
            return len(DIFFERS)
        if self.opinion.classified.fleet.has_unknowns:
            return len("standard–high")
        return max(len(header), len("standard"))


class _VerdictResults(NamedTuple):
    opinion: SecondOpinion
    rows: pl.Series
    """Those on which model and outranking part come first, each kind from the riskiest."""
    lead: str
    totals: Blocks
    summary: Blocks


class VerdictsDialog(Dialog[None]):
    CSS_PATH = "screens.tcss"
    HELP = """Each ship has its risk by the model, by the outranking and by the official Ship Risk Profile \
(SRP). ≠ marks a ship on which model and outranking part, and those come first. Beneath the list stand the \
reasons for the selected ship, and Enter shows each criterion's vote on it.

s counts the ships by their verdicts and by the criteria that veto. Escape leads to the answers, where any \
can be changed, the criteria can be ranked by their say, and a low-risk boundary can be added."""
    BINDINGS = [
        button("enter", "explain", "Why", "each criterion's vote on the ship"),
        button("s", "summary", "Summary"),
        button("slash", "search", "Find", "search the ships"),
        button("e", "export", "Export"),
        button("escape", "close", "Answers"),
    ]

    def __init__(self, workshop: Workshop, found: _VerdictResults) -> None:
        super().__init__(f"{TITLE} · The verdicts", for_expert=True)
        self._workshop = workshop
        self._found = found
        self._rows = _VerdictRows(found.opinion, found.rows)
        self._search = ""
        self._list = ShipList(self)

    def lead(self, width: int) -> Blocks:
        session = self._workshop.session
        blocks: Blocks = [question(self._found.lead), Text(effort_text(session), QUIET)]
        if self.has_class("-tall"):
            blocks += [Text(), *self._found.totals]
        if self._search:
            blocks.append(plain(f'{len(self._rows):,} matching "{self._search}".', QUIET))
        return blocks

    def for_second_seat(self, width: int) -> Blocks:
        return [question(self._found.lead), Text(), *self._found.totals, Text(), *self._reasons()]

    def compose_body(self) -> ComposeResult:
        yield self._list
        yield Drawing(lambda *_: self._reasons(), id="reason")

    async def redraw(self) -> None:
        if self.is_active:
            self._list.show(self._rows)
        await super().redraw()

    def action_explain(self) -> None:
        row = self._selected_row
        if row is not None:
            self.app.open(TextDialog("Why these verdicts", ship_view(self._found.opinion, row)))

    def action_summary(self) -> None:
        self.app.open(TextDialog(f"{TITLE} · Summary", self._found.summary))

    def action_search(self) -> None:
        self.app.open(search_form(), self._find)

    def action_export(self) -> None:
        opinion = self._found.opinion
        classified = opinion.classified
        info = classified.fleet.info
        rows = self._found.rows
        file = self._workshop.store.file.path

        def output(_: object) -> Output:
            results = outranking_results(classified.model, opinion.outranking, info)
            parts = map(results.part, classified.fleet.ships_at(rows))
            return with_parameters(
                described_output(parts, classified.model, [file], info), opinion.outranking
            )

        Export(self._workshop, classified).table(
            "outranking", output, f"{counted(len(rows), 'ship')}, as listed."
        )

    @property
    def _selected_row(self) -> int | None:
        if not len(self._rows):
            return None
        return int(self._rows.rows[min(self._list.cursor, len(self._rows) - 1)])

    def _reasons(self) -> Blocks:
        row = self._selected_row
        if row is None:
            return []
        opinion = self._found.opinion

        def reasons() -> Blocks:
            if self.has_class("-tall"):
                return [*ship_reasons(opinion, row), *parting_view(opinion, row)]
            return ship_reasons(opinion, row)

        return self.app.jobs.now("verdict reasons", (self, row), reasons)

    def _find(self, text: str) -> None:
        found = self._found
        classified = found.opinion.classified

        def matching(_: object) -> pl.Series:
            return found.rows.filter(found.rows.is_in(classified.select(search=text).implode()))

        def show(rows: pl.Series) -> None:
            self._search = text
            self._rows = _VerdictRows(found.opinion, rows)
            self._list.move_to(0)

        quick = len(classified.fleet) < _QUICK_SHIPS
        self.app.when_done(self.app.jobs.get("verdict search", (self, text), matching, quick), show)


def open_verdicts(workshop: Workshop) -> None:
    """The dialog opens once the fleet has been read and outranked, both in the background."""
    session = workshop.session
    model = workshop.model
    assert model is not None
    outranking = build_outranking(session, model)

    def outrank(classified: Classified) -> None:
        job = workshop.jobs.get("second opinion", (classified, session), partial(work, classified))
        workshop.app.when_done(job, lambda found: workshop.app.open(VerdictsDialog(workshop, found)))

    def work(classified: Classified, job: Job[_VerdictResults]) -> _VerdictResults:
        opinion = SecondOpinion.of(classified, outranking)
        job.progress(0.5)
        summary = summary_view(session, opinion)
        if notice := weights_notice(session):
            summary.append(warning(notice))
        return _VerdictResults(
            opinion, opinion.parting_first(), headline(opinion), [totals_table(opinion)], summary
        )

    workshop.when_classified(outrank)
