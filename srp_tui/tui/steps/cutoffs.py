"""The cut-offs: on the fleet's distribution of values, or found by asking about ships."""

from contextlib import suppress
from fractions import Fraction
from typing import TYPE_CHECKING

from rich.text import Text
from textual import on
from textual.app import ComposeResult

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Categories, CutoffAnswer
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import ValueModel, with_cutoffs
from srp_tui.core.numbers import number_text, parse_number, short
from srp_tui.core.session.cutoff_search import best_cutoff, candidates, clash, misfits, next_ship
from srp_tui.core.session.progress import Problem, Status, cutoff_problem, value_problems
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.wording import counted, listed
from srp_tui.feature import Where
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import PAGE_KEYS, SideBox
from srp_tui.tui.steps.drafts import DraftStep
from srp_tui.tui.steps.with_fleet import FleetStep
from srp_tui.tui.widgets.drawing import NO_ITEM, Drawing, Picture
from srp_tui.tui.widgets.ships import ShownShip, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import BAD, QUIET, Blocks, question, warning

if TYPE_CHECKING:
    from srp_tui.tui.widgets.cutoffs import CutoffView

_MIDDLE = Fraction(50)
_LOW_RISK_START = Fraction(80)


class CutoffsStep(DraftStep, FleetStep):
    HELP = """Every ship now has a value, which rises with safety: 100 is the best on every criterion, and \
0 the worst. The expert draws the line at or below which a ship is high risk. Rules come first.

Press a to find the line without numbers: the expert is shown ships, and says of each whether it is high \
risk. Or type a number, move it by 1 with ← → or by 0.1 with ↑ ↓, or click on the chart. It is a draft \
until Enter.

l adds a second line, above which a ship is low risk. It takes the place of the low-risk rules, except \
those on criteria without a weight. The line closest to the SRP, and the inspections a year, are \
information only."""
    BINDINGS = [
        button("enter", "confirm", "Confirm"),
        button("a", "ask_about_ships", "Ask about ships", "find the line by asking about ships"),
        button("l", "switch_line", "High-risk line", "the line for low risk, or back to that for high risk"),
        key("left", "nudge(-10)", "lower the line by 1"),
        key("right", "nudge(10)", "raise the line by 1"),
        key("down", "nudge(-1)", "lower the line by 0.1"),
        key("up", "nudge(1)", "raise the line by 0.1"),
        key("x,delete", "remove", "remove the line"),
        key("e", "rules", "go to the rules"),
        *PAGE_KEYS,
    ]
    BUTTONS_WIDTH = 76
    FEATURES_HERE = Where.CUTOFFS
    FIELD_LABEL = "Line"
    SHARED = ("low_line", "draft")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.low_line = False
        """Whether the question is about the line for low risk."""

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        if workshop.value_model is None:
            return value_problems(workshop.session)[0]
        if workshop.statuses[Step(Task.RULES)] is Status.OPEN:
            words = f"The {workshop.session.speaker} has not confirmed the rules yet."
            return Problem(Step(Task.RULES), Status.OPEN, words)
        return None

    @property
    def preview(self) -> Session:
        with suppress(SrpError):
            return self._with_line(parse_number(self.draft))
        return self.session

    def compose_board(self) -> ComposeResult:
        yield self.drawing(self._draw_chart, "chart", "draggable")
        yield from super().compose_board()

    def button_words(self) -> dict[str, str]:
        return {
            "confirm": "Confirm" if self.draft else "Go on",
            "switch_line": "High-risk line" if self.low_line else "Low-risk line",
        }

    def question(self) -> Blocks:
        if not self.low_line:
            return [
                question("At or below which value is a ship high risk?"),
                Text("Value rises with safety, from 0 for the worst ship to 100 for the best."),
            ]
        said = self.session.categories
        kept = [
            each.name for each in self.session.criteria if not each.weighted and each.code in said.low_risk
        ]
        words = "This replaces the low-risk rules"
        if kept:
            words += f", except {listed(kept)}"
        return [question("Above which value is a ship low risk?"), warning(f"{words}.")]

    def board(self, width: int, height: int) -> Picture:
        view = self._view()
        if view is None:
            return Picture(self._why_no_ships())
        if self._line_in(self.preview) is None or cutoff_problem(self.preview):
            return Picture([Text("Once there is a line, the ships on either side of it stand here.", QUIET)])
        blocks = view.nearest_ships(width, height)
        if not self.is_wide:
            blocks += [Text(), *view.information()]
        return Picture(blocks)

    def remark(self) -> Blocks:
        preview = self.preview
        said = preview.categories
        problem = cutoff_problem(preview)
        if problem and problem.status is Status.CONFLICT:
            return [warning(problem.text)]
        if said.lambda_23 is None:
            return [Text("Press a to be asked about ships, one at a time. Or type a value.")]
        view = self._view()
        lines: Blocks = [view.counts_line()] if view else []
        if against := misfits(self.values, said, said.lambda_23):
            answers = counted(len(against), "answer")
            lines.append(warning(f"The line goes against {answers} about ships; see a."))
        elif view:
            lines.append(self.fleet_caption(view.classified))
        return lines

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return SideBox("The fleet", self._draw_counts), SideBox("For information", self._draw_information)

    @on(Drawing.Pressed, "#chart")
    @on(Drawing.Dragged, "#chart")
    def _point_at_value(self, event: Drawing.Pointed) -> None:
        view = self._view()
        if view and event.item != NO_ITEM:
            width = event.drawing.scrollable_content_region.width
            self.field.propose(str(view.value_at(event.column, width)))

    def action_nudge(self, tenths: int) -> None:
        line = self._line_in(self.preview)
        if line is not None:
            line += Fraction(tenths, 10)
        elif self.low_line:
            line = _LOW_RISK_START
        else:
            line = _MIDDLE
        self.field.propose(number_text(line))

    def action_confirm(self) -> None:
        if self.draft:
            self._record(parse_number(self.draft))
        elif self.session.categories.lambda_23 is None:
            self.complain("There is no line yet. Press a to be asked about ships, or type a value.")
        elif problem := cutoff_problem(self.session):
            self.complain(f"{problem.text} n goes on without it.")
        else:
            self.workshop.move(1)

    def action_remove(self) -> None:
        self._record(None)

    def action_switch_line(self) -> None:
        self.leave_draft()
        self.low_line = not self.low_line

    def action_rules(self) -> None:
        self.workshop.go(Step(Task.RULES))

    def action_ask_about_ships(self) -> None:
        self.drop_draft()
        self.low_line = False
        self.app.open(CutoffSearch(self.workshop, self.values), self._record)

    def _line_in(self, session: Session) -> Fraction | None:
        if self.low_line:
            return session.categories.lambda_12
        return session.categories.lambda_23

    def _with_line(self, line: Fraction | None) -> Session:
        if self.low_line:
            return self.session.with_categories(lambda_12=line)
        return self.session.with_categories(lambda_23=line)

    def _record(self, line: Fraction | None) -> None:
        self.drop_draft()
        what = "the low-risk line" if self.low_line else "the high-risk line"
        self.workshop.change(self._with_line(line), what)

    def _view(self) -> "CutoffView | None":
        """None while there are no ships to show."""
        wanted = (self.session, self.draft, self.low_line, self.workshop.fleet().result)
        return self.workshop.jobs.now("cut-off view", wanted, self._new_view)

    def _new_view(self) -> "CutoffView | None":
        preview = self.preview
        has_line = cutoff_problem(preview) is None
        if not has_line:
            # Any number serves to draw the values. No count is shown.
            preview = preview.with_categories(lambda_23=_MIDDLE, lambda_12=None)
        classified = self.workshop.classified(with_cutoffs(self.values, preview.categories))
        if classified is None:
            return None
        from srp_tui.tui.widgets.cutoffs import CutoffView

        with suppress(SrpError):
            return CutoffView(self.workshop.jobs, classified.complete, has_line, self.low_line)
        return None

    def _why_no_ships(self) -> Blocks:
        if self.workshop.fleet().result is None:
            return self.fleet_trouble()
        return [warning("No ships are shown, since each lacks some fact. Under f, you can assume a level.")]

    def _draw_chart(self, width: int, height: int) -> Blocks:
        view = self._view()
        if view is None:
            return []
        return view.chart(width, height)

    def _draw_counts(self, width: int, height: int) -> Blocks:
        view = self._view()
        if view and view.has_line:
            return view.counts_chart(width)
        return [Text("No line yet.", QUIET)]

    def _draw_information(self, width: int, height: int) -> Blocks:
        view = self._view()
        if view and view.has_line:
            return view.information()
        return []


_AROUND_THE_SHIPS = 12
"""Lines that the dialog needs for all but the table of ships."""


class CutoffSearch(Dialog[Fraction]):
    """Each answer is saved as it is given. The dialog closes with the line, if the expert takes it."""

    HELP = """Show each ship to the expert, and ask whether it is high risk. No rule decides these ships, \
and their values stay hidden. Each answer halves the stretch in which the line can lie, and two last ships \
check it from either side.

If no single line fits the answers, the two ships that clash are shown. The expert may have slipped, or the \
weights may not be what they mean: then go back to the weights, or take the line that fits best."""
    BINDINGS = [
        button("left,y", "answer(True)", "High risk"),
        button("right,n", "answer(False)", "Not high risk"),
        button("enter", "take_line", "Take this line"),
        button("u,backspace", "take_back", "Undo", "take back the last answer"),
        button("x", "start_again", "Restart", "clear the answers, and start again"),
        BACK,
    ]

    def __init__(self, workshop: Workshop, model: ValueModel) -> None:
        super().__init__("High risk or not?", for_expert=True)
        self._workshop = workshop
        self._model = model
        self._ships = candidates(model, workshop.session.categories)

    @property
    def _said(self) -> Categories:
        return self._workshop.session.categories

    @property
    def _asked(self) -> Ship | None:
        return next_ship(self._model, self._said, self._ships)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "answer":
            return self._asked is not None
        if action == "take_line":
            return self._asked is None and best_cutoff(self._model, self._said) is not None
        if action in ("take_back", "start_again"):
            return bool(self._said.answers)
        return True

    def lead(self, width: int) -> Blocks:
        said = self._said
        if ship := self._asked:
            shown = [ShownShip(f"Ship {len(said.answers) + 1}", ship)]
            return [
                question("Is this ship high risk?"),
                Text("About seven ships are shown in all.", QUIET),
                *self._table(shown, width),
            ]
        line = best_cutoff(self._model, said)
        if pair := clash(self._model, said):
            lead: Blocks = [question("No single line fits these answers.")]
            words = (
                "The ship on the left was called high risk, but the model finds it no worse than the other."
            )
            if line is not None:
                against = counted(len(misfits(self._model, said, line)), "answer")
                words += f" The best line, {number_text(line)}, goes against {against}."
            return [*lead, warning(words), *self._table(list(map(self._answered, pair)), width)]
        if line is None:
            return [warning(self._why_no_line())]
        values = {self._model.value(each.ship): each for each in said.answers}
        below = values[max(value for value in values if value <= line)]
        above = values[min(value for value in values if value > line)]
        return [
            question(f"The line lies between these two ships, at about {number_text(line)}. Take it?"),
            Text(f"It fits all {counted(len(said.answers), 'answer')}.", QUIET),
            *self._table([self._answered(below), self._answered(above)], width),
        ]

    def action_answer(self, high_risk: bool) -> None:
        ship = self._asked
        assert ship is not None
        self._record((*self._said.answers, CutoffAnswer(ship, high_risk)), "the answer about a ship")

    def action_take_back(self) -> None:
        self._record(self._said.answers[:-1], "taking back the answer about a ship")

    def action_start_again(self) -> None:
        self._record((), "clearing the answers about ships")

    def action_take_line(self) -> None:
        self.dismiss(best_cutoff(self._model, self._said))

    def _record(self, answers: tuple[CutoffAnswer, ...], what: str) -> None:
        self._workshop.change(self._workshop.session.with_categories(answers=answers), what)

    def _why_no_line(self) -> str:
        kinds = {answer.high_risk for answer in self._said.answers}
        if not kinds:
            return (
                "Rules or the low-risk line decide every ship, so there is none to ask about. Type a value."
            )
        if len(kinds) > 1:
            return "These answers put the line above the low-risk line. Move that one, or start again."
        every = "Every" if self._said.answers[0].high_risk else "No"
        return (
            f"{every} ship was called high risk, so the answers place no line. Start again, or type a value."
        )

    def _answered(self, answer: CutoffAnswer) -> ShownShip:
        name = f"Ship {self._said.answers.index(answer) + 1} · {short(self._model.value(answer.ship), 1)}"
        if answer.high_risk:
            return ShownShip(name, answer.ship, colour=BAD, caption="called high risk")
        return ShownShip(name, answer.ship, colour="yellow", caption="called not high risk")

    def _table(self, ships: list[ShownShip], width: int) -> Blocks:
        return ships_table(self._model.criteria, ships, width, self.app.size.height - _AROUND_THE_SHIPS)
