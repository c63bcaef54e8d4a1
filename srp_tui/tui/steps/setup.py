"""Set-up: who, when, which criteria and ships, and what lies ahead."""

from pathlib import Path
from typing import Any

from attrs import evolve
from rich.text import Text
from textual.app import ComposeResult
from textual.containers import Grid
from textual.geometry import clamp
from textual.widgets import Input, Label

from srp_tui.core.session.steps import Part
from srp_tui.core.wording import counted, harmless, listed
from srp_tui.tui.dialogs.criteria import CriteriaMenu
from srp_tui.tui.dialogs.saving import save_elsewhere
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import SideBox, StepView
from srp_tui.tui.widgets.drawing import Picture
from srp_tui.tui.widgets.fields import TextField
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import ACCENT, QUIET, Blocks, Hanging, fitted, plain, question

_FIELDS = {
    "title": "a name for this workshop",
    "analyst": "who works the keys",
    "expert": "who answers",
    "date": "",
}
_AHEAD = {
    Part.SCALES: "Put levels in order; blank cards show the gaps.",
    Part.WEIGHTS: "Rank a few imaginary ships, with cards between.",
    Part.TRADE_OFF: "Find two ships that are equally safe.",
    Part.RULES: "Say what always makes a ship high or low risk.",
    Part.CUTOFFS: "Draw the line between standard and high risk.",
    Part.RESULTS: "See each ship beside its official profile.",
}


class SetupStep(StepView):
    HELP = """The analyst works the keys and reads each bold question aloud; the expert answers. No \
mathematics is needed, and there are no wrong answers.

Settle the criteria before you begin. You can change them later, but that may discard judgments. \
Without a fleet, the paper's ten ships are used, if they have your criteria. A fleet's results stay hidden \
until the cut-offs, so that they do not sway the expert.

Every answer is saved at once. Open the file again to resume at the first open step."""
    BINDINGS = [
        button("enter", "next_step", "Begin"),
        button("c", "criteria", "Criteria", "add, rename or remove criteria"),
        button("f", "fleet", "Fleet", "choose the ships to classify"),
        button("s", "save_elsewhere", "Save as", "go on in another file"),
        key("up,shift+tab", "select_field(-1)", "the field above"),
        key("down,tab", "select_field(1)", "the field below"),
        key("escape", "stop_typing", "stop typing"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        hints = dict(_FIELDS)
        if names := self.session.member_names:
            hints["expert"] = listed(map(harmless, names))
        self._fields = [TextField(getattr(self.session, name), hint, id=name) for name, hint in hints.items()]

    def compose_board(self) -> ComposeResult:
        with Grid(id="names"):
            for field in self._fields:
                yield Label(str(field.id).capitalize())
                yield field
        yield from super().compose_board()

    def take_focus(self) -> None:
        # Arriving by b or u, the next b or u must not become part of the title.
        if self.workshop.has_moved:
            self.screen.set_focus(self)
        else:
            self.screen.set_focus(self._fields[0])

    def question(self) -> Blocks:
        return [
            question(f"We turn the {self.session.speaker}'s sense of risk into a model that sorts ships.")
        ]

    def board(self, width: int, height: int) -> Picture:
        criteria = self.session.criteria
        names = ", ".join(each.name for each in criteria)
        rows = {"Criteria": f"{len(criteria)}: {names}", "Fleet": self._fleet_name}
        lines: Blocks = [fitted(Text(f"{label:<11}") + plain(text), width) for label, text in rows.items()]
        lines += [Text(), Text("What lies ahead", "bold")]
        roomy = height >= len(lines) + 2 * len(_AHEAD)
        for part, words in _AHEAD.items():
            if roomy:
                lines.append(Text())
            lines.append(Text.assemble((f"{part.value} {part.title:<11}", ACCENT), words))
        return Picture(lines)

    def remark(self) -> Blocks:
        if self.screen.focused in self._fields:
            return [Text("The four fields are optional. Enter goes to the next; Escape stops typing.", QUIET)]
        return [Text("↑ goes back to the fields.", QUIET)]

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        title = counted(len(self.session.criteria), "criterion", "criteria")
        return SideBox(title, lambda *_: self._criteria()), SideBox("The fleet", lambda *_: self._fleet())

    def redraw(self) -> None:
        for field in self._fields:
            saved = getattr(self.session, str(field.id))
            if field.value != saved and not field.has_focus:
                with field.prevent(Input.Changed):
                    field.value = saved
        super().redraw()

    def on_input_changed(self, event: Input.Changed) -> None:
        changes: dict[str, Any] = {str(event.input.id): event.value}
        self.workshop.change(evolve(self.session, **changes), f"the {event.input.id}", burst=event.input)

    async def on_input_submitted(self) -> None:
        await self.app.run_action("select_field(1)", self)

    def action_select_field(self, by: int) -> None:
        stops = [*self._fields, self]
        place = next((at for at, each in enumerate(stops) if each is self.screen.focused), 0)
        self.screen.set_focus(stops[clamp(place + by, 0, len(stops) - 1)])

    def action_stop_typing(self) -> None:
        self.screen.set_focus(self)

    def action_criteria(self) -> None:
        self.app.open(CriteriaMenu(self.workshop))

    def action_save_elsewhere(self) -> None:
        save_elsewhere(self.workshop)

    @property
    def _fleet_name(self) -> str:
        if self.session.fleet:
            return Path(self.session.fleet.path).name
        if self.workshop.reads_paper_ships:
            return "none yet, so the paper's ten ships are used"
        return "none yet; f chooses one, and the results need it"

    def _criteria(self) -> Blocks:
        lines: Blocks = []
        for each in self.session.criteria:
            ends = f"{each.label(each.levels[-1])} … {each.label(each.levels[0])}"
            lines += [plain(each.name), Hanging.assemble("  ", plain(ends, QUIET))]
        return lines

    def _fleet(self) -> Blocks:
        if not self.session.fleet:
            return [Text("Press f to choose a CSV or Excel file of your own ships, now or later.")]
        job = self.workshop.fleet(self.session.fleet)
        if job.result:
            state = f"{counted(len(job.result), 'ship')} can be classified."
        elif job.error:
            state = "It cannot be used yet; f mends it."
        else:
            state = "Reading…"
        return [plain(self._fleet_name, "bold"), Text(state)]
