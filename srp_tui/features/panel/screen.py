"""All that a panel's members said on a step; taking one's answer, and recording a dissent."""

from attrs import evolve
from rich.text import Text
from textual.binding import Binding

from srp_tui.core.cards.table import Item
from srp_tui.core.errors import SrpError
from srp_tui.core.numbers import short
from srp_tui.core.session.progress import Problem, z_of
from srp_tui.core.session.session import Dissent, Member, Panel, Session, Step, Task
from srp_tui.core.session.steps import step_title
from srp_tui.core.wording import cards_text, counted
from srp_tui.features.panel.agreement import (
    Hindrance,
    Offer,
    hindrance,
    offer,
    points,
    with_answer_of,
    without_pairs,
)
from srp_tui.features.panel.layouts import band, boxes, full_view, note_count
from srp_tui.features.panel.member_answers import MemberAnswers, member_answers
from srp_tui.features.panel.proposing import has_a_mean
from srp_tui.features.panel.record import dissent_lines
from srp_tui.tui.dialogs.base import BACK, TextDialog, change_carefully
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.keys import button
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.widgets.drawing import to_strips
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import DIFFERS, GOOD, QUIET, WARNING, Blocks, fitted, plain

_KEYS = "1234567890"
_HINDRANCES = {
    Hindrance.OTHER_ORDER: "put the cards in another order than the panel has",
    Hindrance.OTHER_SHIPS: "took other levels for the best or the worst, and so judged other ships",
    Hindrance.OTHER_ENDS: "ranked other ships first or last, and so traded other ships",
    Hindrance.OTHER_STEPS: "counted the ranking in steps of another size",
    Hindrance.OTHER_SCALE: "named a level that leaves nothing to trade on the panel's scale",
    Hindrance.TOO_EARLY: "built on earlier steps, which the panel has yet to settle",
}
_TAKE = button("t", "take", "Take one's answer", "make one member's answer the panel's")
_DISSENT = button("d", "dissent", "Dissent", "record a member's dissent, or withdraw it")
_NO_PAIR = button("x", "decline_pairs", "No pair", "record that the panel wants no pair")


class MembersDialog(TextDialog):
    HELP = """Each member answered alone. One member's step is not another's, so a gap is shown as its share \
of that member's whole scale. On the step, d drafts the mean; it counts only once the panel confirms it.

The panel gives its answer on the step itself. If it sides with one member, t takes their answer to the \
whole step. A member who cannot go along with the panel has that recorded under d; it alters no result."""
    BINDINGS = [_TAKE, _NO_PAIR, _DISSENT, BACK, Binding("o", "close", show=False)]

    def __init__(self, workshop: Workshop, step: Step, items: tuple[Item, ...]) -> None:
        super().__init__(f"The members on {step_title(workshop.session, step)}", [])
        self.for_expert = True
        self._workshop = workshop
        self._step = step
        self._items = items

    @property
    def _session(self) -> Session:
        return self._workshop.session

    @property
    def _panel(self) -> Panel:
        assert self._session.panel is not None
        return self._session.panel

    @property
    def _point(self) -> Step:
        """The check is about the same answers as the cards."""
        if self._step.task is Task.CHECK:
            return Step(Task.CARDS, self._step.table)
        return self._step

    def lead(self, width: int) -> Blocks:
        given = _MembersBox.of(self._workshop, self._step, self._items).given
        return full_view(self._panel, self._step, given, width)

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "decline_pairs":
            return self._step.task is Task.PAIRS
        if action == "take":
            return self._point in points(self._session)
        return True

    def action_take(self) -> None:
        lead = "Whose answer to this whole step does the panel make its own?"
        self.app.open(self._member_menu("Take a member's answer", lead), self._take)

    def action_decline_pairs(self) -> None:
        self._change(without_pairs(self._session), "declining all pairs")

    def action_dissent(self) -> None:
        lead = f'Who dissents from the panel on "{step_title(self._session, self._step)}"?'
        self.app.open(self._member_menu("A dissent", lead), self._choose_dissenter)

    def _member_menu(self, title: str, lead: str) -> Menu[Member]:
        choices = []
        for key, member in zip(_KEYS, self._panel.members, strict=False):
            detail = "dissents" if self._panel.dissent(member.name, self._step) else ""
            choices.append(Choice(member.name, member, key, detail))
        return Menu(title, choices, lead, highlighted=None, for_expert=True)

    def _take(self, member: Member) -> None:
        if found := hindrance(self._session, member, self._point):
            raise SrpError(
                f"{member.name} {_HINDRANCES[found]}.", "Their answer would mean another thing here."
            )
        session = with_answer_of(self._session, member, self._point)
        caveat = ""
        if self._point.task is Task.TRADE_OFF:
            caveat = _other_ratio(session, member)
        self._change(session, f"taking the answer of {member.name}", caveat)

    def _change(self, session: Session, what: str, caveat: str = "") -> None:
        def done() -> None:
            self.action_close()
            if caveat:
                self.app.warn(f"That is now the panel's answer. {caveat} u takes it back.")
            else:
                self.app.inform("That is now the panel's answer. u takes it back.")

        change_carefully(self._workshop, session, what, done)

    def _choose_dissenter(self, member: Member) -> None:
        if self._panel.dissent(member.name, self._step) is None:
            self._ask_reasons(member.name)
            return
        choices = [
            Choice("Change the reasons", self._ask_reasons, "e"),
            Choice("Withdraw the dissent", self._withdraw, "x"),
        ]
        self.app.open(Menu(f"The dissent of {member.name}", choices), lambda chosen: chosen(member.name))

    def _ask_reasons(self, name: str) -> None:
        def record(dissent: Dissent) -> None:
            panel = self._panel.with_dissent(dissent)
            self._workshop.change(evolve(self._session, panel=panel), f"the dissent of {name}")

        earlier = self._panel.dissent(name, self._step)
        hint = "Optional. They stand beside the name on the page that the members sign."
        form = Form(
            "A dissent",
            [Field("Reasons", earlier.reasons if earlier else "", hint)],
            lambda reasons: Dissent(name, self._step, reasons),
            lead=f'{name} dissents on "{step_title(self._session, self._step)}". Why?',
            for_expert=True,
        )
        self.app.open(form, record)

    def _withdraw(self, name: str) -> None:
        panel = self._panel.without_dissent(name, self._step)
        self._workshop.change(evolve(self._session, panel=panel), f"withdrawing the dissent of {name}")


def _other_ratio(session: Session, member: Member) -> str:
    """A trade-off names a level, and the panel's scale may value that otherwise than the member's did."""
    ours = z_of(session)
    theirs = z_of(member.answers)
    if ours == theirs or isinstance(ours, Problem) or isinstance(theirs, Problem):
        return ""
    return f"On the panel's own cards it gives {short(ours)} times, where {member.name} had {short(theirs)}."


class _MembersBox:
    """On one question."""

    def __init__(self, workshop: Workshop, step: Step, items: tuple[Item, ...]) -> None:
        session = workshop.session
        assert session.panel is not None
        self.panel = session.panel
        self.step = step
        self.given: MemberAnswers | None = member_answers(session, step, items)
        self.offer: Offer | None = offer(session, step, items)

    @classmethod
    def of(cls, workshop: Workshop, step: Step, items: tuple[Item, ...]) -> "_MembersBox":
        return workshop.jobs.now(
            "members", (workshop.session, step, items), lambda: cls(workshop, step, items)
        )

    def as_band(self, width: int, with_mean: bool) -> Blocks:
        if self.given is None:
            return [self._keys(width, with_mean)]
        return [
            *band(self.panel, self.step, self.given, width),
            self._keys(width, with_mean, self.given.legend),
        ]

    def as_box(self, width: int, height: int, with_mean: bool) -> Blocks:
        for blocks in boxes(self.panel, self.step, self.given, width):
            if len(to_strips(blocks, width)) <= height:
                return [*blocks, self._keys(width, with_mean)]
        return self.as_band(width, with_mean)

    def _keys(self, width: int, with_mean: bool, legend: str = "") -> Text:
        parts = []
        if self.offer:
            what = "All agree"
            if self.offer.cards:
                what = f"All say {cards_text(*self.offer.cards)}"
            parts.append(Text.assemble(f"✓ {what}: ", ("y", "bold"), " confirms", style=GOOD))
        elif with_mean:
            parts.append(Text.assemble(("d", "bold"), (" mean", QUIET)))
        if dissents := len(dissent_lines(self.panel, self.step)):
            parts.append(Text(f"{DIFFERS} {counted(dissents, 'dissent')}", WARNING))
        more = "all answers" if self.given else f"the {len(self.panel.members)} members"
        if notes := note_count(self.panel, self.step):
            more += f", {counted(notes, 'note')}"
        parts.append(Text.assemble(("o", "bold"), (f" {more}", QUIET)))
        parts.append(Text.assemble(("k", "bold"), (" agenda", QUIET)))
        keys = Text("   ").join(parts)
        aside = plain(legend, QUIET)
        if legend and keys.cell_len + aside.cell_len + 2 <= width:
            return fitted(keys, width - aside.cell_len) + aside
        return fitted(keys, width)


def draw_members(view: StepView, width: int) -> Blocks:
    members = _MembersBox.of(view.workshop, view.step, view.asked_about)
    if view.screen.has_class("-tall"):
        return members.as_box(width, view.screen.size.height // 4, has_a_mean(view))
    return members.as_band(width, has_a_mean(view))


def agree(view: StepView) -> None:
    found = _MembersBox.of(view.workshop, view.step, view.asked_about).offer
    if found is None:
        view.complain("y confirms an open answer that all the members share. There is none here.")
        return
    view.leave_draft()
    change_carefully(view.workshop, found.session, "confirming what all agree on", view.go_on)


def open_members(view: StepView) -> None:
    view.app.open(MembersDialog(view.workshop, view.step, view.asked_about))
