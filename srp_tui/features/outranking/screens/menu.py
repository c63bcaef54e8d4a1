"""The second opinion's menu, which leads from each question to the next, and then to the verdicts."""

from collections.abc import Callable, Sequence
from functools import partial
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen
from rich.text import Text
from textual.app import ComposeResult

from srp_tui.core.errors import SrpError
from srp_tui.core.limits import MAX_NOTE_LENGTH
from srp_tui.core.model.categories import Line
from srp_tui.core.session.outranking import TITLE, LimitKind, OutrankingAnswers
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from srp_tui.core.wording import counted
from srp_tui.features.outranking.building import (
    VOTING_TOPICS,
    OutrankingTopic,
    build_outranking,
    obstacles,
    open_topics,
    topic_after,
    topic_statuses,
    weights_notice,
)
from srp_tui.features.outranking.record import majority_text
from srp_tui.features.outranking.screens.levels import (
    BoundaryQuestion,
    LowRiskBoundaryQuestion,
    ToleratedQuestion,
    VetoQuestion,
)
from srp_tui.features.outranking.screens.question import UNDO, Ending, OutrankingQuestion, QuestionDialog
from srp_tui.features.outranking.screens.voting import (
    CardsQuestion,
    MajorityQuestion,
    OrderQuestion,
    RatioQuestion,
)
from srp_tui.features.outranking.second_opinion import FleetVerdicts, outranking_results, with_parameters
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
from srp_tui.tui.dialogs.base import BACK, Dialog, TextDialog, change_carefully
from srp_tui.tui.dialogs.export import Export
from srp_tui.tui.dialogs.forms import Field, Form, search_form
from srp_tui.tui.dialogs.menus import CHOOSE, Action, ActionMenu, Choice, Menu
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.store import Edit
from srp_tui.tui.widgets.drawing import Drawing
from srp_tui.tui.widgets.ship_list import ShipList
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import DIFFERS, QUIET, Blocks, fitted, plain, question, status_mark, warning

_GAP = "  "
_LEAST_NAME = 8
_QUICK_SHIPS = 20_000


@frozen(eq=False)
class _VerdictRows:
    opinion: FleetVerdicts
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
    opinion: FleetVerdicts
    rows: pl.Series
    """Those on which model and outranking part come first, each kind from the riskiest."""
    lead: str
    totals: Blocks
    summary: Blocks


class VerdictsDialog(Dialog[None]):
    """The model, the outranking and the SRP side by side, and why they part on the selected ship."""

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
        opinion = FleetVerdicts.of(classified, outranking)
        job.progress(0.5)
        summary = summary_view(session, opinion)
        if notice := weights_notice(session):
            summary.append(warning(notice))
        return _VerdictResults(
            opinion, opinion.parting_first(), headline(opinion), [totals_table(opinion)], summary
        )

    workshop.when_classified(outrank)


class _MenuLine(NamedTuple):
    title: str
    view: Callable[[Workshop], OutrankingQuestion]
    about: str = ""
    """For a topic with a line of its own in the menu."""


_TOPICS = {
    OutrankingTopic.BOUNDARY_23: _MenuLine(
        "Boundary ship", BoundaryQuestion, "the riskiest that is still standard"
    ),
    OutrankingTopic.TOLERATED: _MenuLine("Too small to matter", ToleratedQuestion, "what is still as good"),
    OutrankingTopic.VETO: _MenuLine("Vetoes", VetoQuestion, "what nothing can make up for"),
    OutrankingTopic.MAJORITY: _MenuLine("Majority", MajorityQuestion, "how much of the say a ship needs"),
    OutrankingTopic.ORDER: _MenuLine("Say of the criteria", OrderQuestion, "optional: rank them by cards"),
    OutrankingTopic.CARDS: _MenuLine("Say of the criteria: cards", CardsQuestion),
    OutrankingTopic.Z: _MenuLine("Say of the criteria: first and last", RatioQuestion),
    OutrankingTopic.BOUNDARY_12: _MenuLine(
        "Low-risk boundary", LowRiskBoundaryQuestion, "optional: in place of rules"
    ),
}
_LINES = [topic for topic, asking in _TOPICS.items() if asking.about]
_NEED_THE_BOUNDARY = (OutrankingTopic.TOLERATED, OutrankingTopic.VETO, OutrankingTopic.BOUNDARY_12)


class SecondOpinionMenu(ActionMenu):
    HELP = """The model adds up a ship's strengths and weaknesses, so enough of one makes up for the other. \
The outranking (ELECTRE Tri) holds a vote instead: is this ship at least as good as the boundary ship? \
Excelling earns nothing extra, and one very poor level can veto. It uses the same scales and rules, and it \
alters none of the model's results.

Enter leads through the four questions, and then to the verdicts. Each answer is saved when it is confirmed. \
✓ is done, ○ open, » skipped, · optional and ✗ in conflict."""
    BINDINGS = [
        CHOOSE,
        UNDO,
        button("w", "note", "Note", "write down the reasons"),
        button("x", "remove", "Remove", "remove an optional part, or all the answers"),
        BACK,
        key("r,ctrl+y", "redo", "redo"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        self._workshop = workshop
        super().__init__(TITLE, highlighted=self._next_line, for_expert=True)

    def lead(self, width: int) -> Blocks:
        session = self._workshop.session
        blocks: Blocks = [
            question("Would a vote among the criteria sort the ships as the model does?"),
            Text("In this method, outranking, a ship gains nothing by excelling."),
        ]
        conflicts = [each for each in obstacles(session) if each.status is Status.CONFLICT]
        return [*blocks, *(warning(each.text) for each in conflicts[:1])]

    def choices(self) -> Sequence[Choice[Action]]:
        statuses = topic_statuses(self._workshop.session)
        found: list[Choice[Action]] = []
        for number, topic in enumerate(_LINES, 1):
            due = self._due_on_line(topic)
            label = Text.assemble(status_mark(statuses[due]), " ", plain(_TOPICS[topic].title))
            detail = self._answer(topic) or _TOPICS[topic].about
            found.append(Choice(label, partial(self._ask, due), str(number), detail))
        return [*found, Choice("  The verdicts", self._show_verdicts, "v", "model, outranking and SRP")]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "remove":
            return bool(self._workshop.session.outranking)
        return True

    def action_undo(self) -> None:
        self._travel(self._workshop.undo)

    def action_redo(self) -> None:
        self._travel(self._workshop.redo)

    def action_note(self) -> None:
        def record(note: str) -> None:
            self._workshop.change(self._workshop.session.with_outranking(note=note), "the note")

        field = Field("Reasons", self._workshop.session.outranking.note, "They stand on the signed page.")
        self.app.open(Form(f"{TITLE}: note", [field], _checked_note), record)

    def action_remove(self) -> None:
        session = self._workshop.session
        said = session.outranking

        def remove(rest: OutrankingAnswers) -> None:
            change_carefully(self._workshop, evolve(session, outranking=rest), "the removal", self._point)

        choices = []
        if said.voting:
            choices.append(Choice("The say of the criteria", evolve(said, voting=None), "s"))
        if Line.LOW_RISK in said.boundaries:
            choices.append(Choice("The low-risk boundary", said.with_boundary(Line.LOW_RISK, {}), "l"))
        choices.append(Choice("The whole second opinion", OutrankingAnswers(), "a"))
        self.app.open(Menu("Remove which answers?", choices), remove)

    @property
    def _next_line(self) -> int:
        """That of the first open question, or else of the verdicts."""
        for topic in open_topics(self._workshop.session):
            if topic in VOTING_TOPICS:
                return _LINES.index(OutrankingTopic.ORDER)
            return _LINES.index(topic)
        return len(_LINES)

    def _point(self) -> None:
        self.options.highlighted = self._next_line

    def _due_on_line(self, topic: OutrankingTopic) -> OutrankingTopic:
        """Voting power has three questions, and resumes at the open one."""
        if topic is not OutrankingTopic.ORDER:
            return topic
        return next((each for each in open_topics(self._workshop.session) if each in VOTING_TOPICS), topic)

    def _answer(self, topic: OutrankingTopic) -> str:
        session = self._workshop.session
        said = session.outranking
        if topic is OutrankingTopic.MAJORITY and said.majority is not None:
            return f"{majority_text(said.majority)} of the say"
        if topic is OutrankingTopic.ORDER and said.voting:
            return "ranked by cards"
        if topic is OutrankingTopic.BOUNDARY_12 and Line.LOW_RISK in said.boundaries:
            return "the riskiest that is still low risk"
        if topic in (OutrankingTopic.TOLERATED, OutrankingTopic.VETO) and said.has_answered(LimitKind(topic)):
            kind = LimitKind(topic)
            named = [each.name for each in session.weighted if said.limits_on(each.code).has(kind)]
            return ", ".join(named) or "none"
        return ""

    def _ask(self, topic: OutrankingTopic) -> None:
        if topic in _NEED_THE_BOUNDARY and OutrankingTopic.BOUNDARY_23 in open_topics(self._workshop.session):
            self.app.inform("That question needs the boundary ship first.")
            topic = OutrankingTopic.BOUNDARY_23
        asking = _TOPICS[topic]
        dialog = QuestionDialog(f"{TITLE} · {asking.title}", asking.view(self._workshop))
        self.app.open(dialog, partial(self._go_on, topic))

    def _go_on(self, topic: OutrankingTopic, outcome: Ending) -> None:
        if outcome is Ending.UNDO:
            self.action_undo()
            return
        self._point()
        if following := topic_after(self._workshop.session, topic):
            self._ask(following)
        else:
            self._show_verdicts()

    def _show_verdicts(self) -> None:
        if waiting := open_topics(self._workshop.session):
            self.app.inform("The verdicts need this answer first.")
            self._ask(waiting[0])
        else:
            open_verdicts(self._workshop)

    def _travel(self, travel: Callable[[], Edit | None]) -> None:
        """A change to anything else leads back to the step at which it was made."""
        workshop = self._workshop
        before = workshop.session
        edit = travel()
        if edit is None:
            return
        if evolve(workshop.session, outranking=before.outranking) == before:
            self._point()
        else:
            self.app.close_dialogs()
            workshop.go(edit.step)


def _checked_note(note: str) -> str:
    if len(note) > MAX_NOTE_LENGTH:
        raise SrpError(f"A note holds {MAX_NOTE_LENGTH:,} characters at most.", "Shorten it.")
    return note


def open_menu(step: StepView) -> None:
    step.workshop.go(Step(Task.RESULTS))
    step.app.open(SecondOpinionMenu(step.workshop))
