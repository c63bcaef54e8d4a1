"""The members' mean as a draft. It is the panel's answer only once the group confirms it."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.cards.shares import mean, mean_cards
from srp_tui.core.numbers import short
from srp_tui.core.session.criteria_edits import with_order
from srp_tui.core.session.session import Member, Task
from srp_tui.features.panel.agreement import model_of
from srp_tui.features.panel.member_answers import mean_order, member_answers
from srp_tui.tui.dialogs.base import Confirm, change_carefully
from srp_tui.tui.steps.base import Obstructed, StepView
from srp_tui.tui.steps.cards import CountingStep
from srp_tui.tui.steps.cutoffs import CutoffsStep
from srp_tui.views.text import question

_WITH_A_MEAN = (Task.ORDER, Task.CARDS, Task.CHECK, Task.TRADE_OFF, Task.CUTOFFS)


def has_a_mean(view: StepView) -> bool:
    return view.step.task in _WITH_A_MEAN and not isinstance(view, Obstructed)


def propose_mean(view: StepView) -> None:
    assert view.session.panel is not None
    members = view.session.panel.members
    if not has_a_mean(view):
        view.complain("d drafts the mean order, count of cards, trade-off or line. There is none here.")
    elif isinstance(view, CountingStep):
        _propose_cards(view, members)
    elif isinstance(view, CutoffsStep):
        _propose_line(view, members)
    elif view.step.task is Task.ORDER:
        _propose_order(view, members)
    else:
        _propose_ratio(view)


def _propose_cards(view: CountingStep, members: tuple[Member, ...]) -> None:
    cards = mean_cards([each.answers.tables[view.step.table] for each in members], *view.asked_about)
    if cards is None:
        view.complain("In the mean, the members see no gap here, or one the other way round.")
    else:
        view.field.propose(str(cards))


def _propose_line(view: CutoffsStep, members: tuple[Member, ...]) -> None:
    models = list(map(model_of, members))
    lines = [each.lambda_23 for each in models]
    if view.low_line:
        lines = [each.lambda_12 for each in models if each.lambda_12 is not None]
    if len(lines) < 2:
        view.complain("Fewer than two members drew this line, so it has no mean.")
    else:
        view.field.propose(short(mean(lines), 1))


def _propose_order(view: StepView, members: tuple[Member, ...]) -> None:
    name = view.step.table
    session = with_order(view.session, name, mean_order(view.session, members, name))
    session = session.with_table(name, evolve(session.tables[name], draft=True))
    if session.tables[name].ranks == view.session.tables[name].ranks:
        view.complain("The mean order is the one shown.")
    else:
        change_carefully(view.workshop, session, "proposing the mean order")


def _propose_ratio(view: StepView) -> None:
    given = member_answers(view.session, view.step)
    assert given is not None
    assert given.mean is not None
    assert given.mean.size is not None
    times = Fraction(short(given.mean.size))
    if times <= 1 or not view.session.weighting.table.top:
        view.complain("In the mean, the members do not count the panel's first ship above its last.")
        return
    session = evolve(view.session, weighting=view.session.weighting.traded(z=times))

    def record(_: object) -> None:
        view.leave_draft()
        view.workshop.change(session, "the mean trade-off")

    asked = question(f"{given.subject}: {short(times)} in the mean. Is that the panel's answer?")
    view.app.open(Confirm("The mean", [asked], "Yes, it is", for_expert=True), record)
