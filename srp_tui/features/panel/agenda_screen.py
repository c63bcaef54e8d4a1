"""A panel's agenda: what its members differ on, and how many ships each point moves."""

from collections.abc import Sequence
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING, NamedTuple

from rich.text import Text

from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import step_title
from srp_tui.core.wording import counted, listed
from srp_tui.features.panel.agreement import differences, is_answered, is_resolved, with_all_agreed
from srp_tui.tui.dialogs.base import AGREE
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.steps import view_kind
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import (
    ACCENT,
    DIFFERS,
    GOOD,
    QUIET,
    WARNING,
    Blocks,
    Hanging,
    bar,
    fitted,
    plain,
    question,
    status_mark,
)

if TYPE_CHECKING:
    from srp_tui.features.panel.agenda import Moves

_TITLE_WIDTH = 28
_BAR = 10
_NAMED = 5


class _Agreed(NamedTuple):
    """The session after confirming all that the members agree on, and the steps that this settles."""

    session: Session
    steps: list[Step]


class Agenda(Menu[Step]):
    HELP = """These are the points on which the members' own answers differ. Each builds on those above it, \
so take them from the top. Talk longest about those that move most ships.

A point moves a ship if the ship changes its risk in some member's model when that member takes a \
colleague's answer on this one point, and keeps all their others. The counts come from the members' \
answers alone, so they stay the same while the panel works.

✓ marks a point that the panel has settled. On any step, k comes back here and o shows all the answers."""
    BINDINGS = [
        button("enter", "choose", "Go there"),
        button(AGREE, "confirm_agreed", "Confirm agreed", "confirm all that the members agree on"),
        button("p", "switch_ships", "Other ships", "count among all possible ships, or in the fleet"),
        button("escape", "close", "Close", "back"),
    ]

    def __init__(self, workshop: Workshop, asked_for: bool = True) -> None:
        session = workshop.session
        panel = session.panel
        assert panel is not None
        self._differences = differences(session, panel)
        first_open = next(
            (at for at, step in enumerate(self._differences) if not is_resolved(session, step)), 0
        )
        # With no line highlighted, a space or Enter typed ahead cannot lead to a step.
        super().__init__("The panel's agenda", highlighted=first_open if asked_for else None, for_expert=True)
        self._workshop = workshop
        self._members = panel.members
        self._wants_possible = workshop.own_fleet is None
        """The paper's ten ships are too few to tell most points apart."""

    def lead(self, width: int) -> Blocks:
        settled = sum(is_resolved(self._workshop.session, step) for step in self._differences)
        members = f"The {len(self._members)} members"
        if self._differences:
            points = counted(len(self._differences), "point")
            blocks: Blocks = [
                question(f"{members} differ on {points}; {settled} settled so far."),
                self._basis(),
            ]
        else:
            blocks = [question(f"{members} give the same answers throughout.")]
        if agreed := self._agreed.steps:
            words = plain(f"All agree on {self._named(agreed)}. ")
            blocks.append(Hanging.assemble(("✓ ", GOOD), words, (AGREE, "bold"), " confirms that."))
        return blocks

    def choices(self) -> Sequence[Choice[Step]]:
        job = self._job()
        moves = job.result if job else None
        return [Choice(self._line(step, moves), self._destination(step)) for step in self._differences]

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "switch_ships":
            return bool(self._differences) and self._workshop.fleet().error is None
        if action == "choose":
            return bool(self._differences)
        if action == "confirm_agreed":
            return bool(self._agreed.steps)
        return True

    def action_switch_ships(self) -> None:
        self._wants_possible = not self._wants_possible

    def action_confirm_agreed(self) -> None:
        self._workshop.change(self._agreed.session, "confirming what all agree on")

    @property
    def _agreed(self) -> _Agreed:
        session = self._workshop.session
        return self._workshop.jobs.now("all agreed", session, lambda: _Agreed(*with_all_agreed(session)))

    @property
    def _on_possible_ships(self) -> bool:
        return self._wants_possible or self._workshop.fleet().error is not None

    def _job(self) -> "Job[Moves] | None":
        """None while the fleet is being read."""
        session = self._workshop.session
        fleet = None
        slot = "agenda, possible ships"
        if not self._on_possible_ships:
            fleet = self._workshop.fleet().result
            slot = "agenda"
            if fleet is None:
                return None

        def count(job: "Job[Moves]") -> "Moves":
            # This brings Polars, which the first frame must not wait for.
            from srp_tui.features.panel import agenda

            if fleet is None:
                return agenda.moves_in_possible_ships(session, job.progress)
            return agenda.moves_in_fleet(session, fleet, job.progress)

        return self._workshop.jobs.get(slot, (self._members, fleet), count)

    def _basis(self) -> Text:
        job = self._job()
        if job and job.error:
            return plain(f"The ships that each point moves cannot be counted: {job.error.cause}", WARNING)
        if job is None or job.result is None:
            return Text("Counting the ships that each point moves…", QUIET)
        moves = job.result
        source = self._workshop.own_fleet
        if self._on_possible_ships:
            ships = f"all {moves.total:,} possible ships"
        elif source is None:
            ships = "the paper's ten ships"
        else:
            known = "fully known ship" if moves.left_out else "ship"
            ships = f"the {counted(moves.total, known)} in {Path(source.path).name}"
        words = f"Take them from the top. Beside each are the ships whose risk it changes, of {ships}."
        if source and self._workshop.fleet().error:
            words += " The fleet cannot be used yet."
        return plain(words, QUIET)

    def _named(self, steps: list[Step]) -> str:
        """A table is named alone if nothing of it is left open."""
        session = self._agreed.session
        names = []
        for step in steps:
            if not step.table:
                names.append(f"the {step_title(session, step).lower()}")
            elif is_resolved(session, step):
                names.append(session.table_title(step.table))
            else:
                names.append(f"{session.table_title(step.table)} (its order)")
        names = list(dict.fromkeys(names))
        if len(names) > _NAMED + 1:
            names[_NAMED:] = [f"{len(names) - _NAMED} more"]
        return listed(names)

    def _line(self, step: Step, moves: "Moves | None") -> Text:
        session = self._workshop.session
        assert session.panel is not None
        settled = is_resolved(session, step)
        mark = status_mark(Status.DONE if settled else Status.OPEN)
        line = Text.assemble(mark, " ", fitted(plain(step_title(session, step)), _TITLE_WIDTH), " ")
        if moves:
            most = max(moves.counts.values())
            count = moves.counts[step]
            line.append(counted(count, "ship").rjust(len(counted(most, "ship")) + 1).ljust(7))
            line.append(f" {bar(count / max(most, 1), _BAR):<{_BAR}} ", ACCENT)
        if settled:
            line.append("settled ")
        dissents = [each for each in session.panel.dissents if _is_about(each.step, step)]
        if dissents:
            line.append(f"{DIFFERS} {counted(len(dissents), 'dissent')}", WARNING)
        return line

    def _destination(self, step: Step) -> Step:
        """The step of a table at which there is work to do, if there is any."""
        session = self._workshop.session
        if not step.table:
            return step
        order = Step(Task.ORDER, step.table)
        if not is_answered(session, order):
            return order
        if is_resolved(session, step):
            return step
        return Step(Task.CARDS, step.table)


def _is_about(step: Step, difference: Step) -> bool:
    if difference.table:
        return step.table == difference.table
    return step == difference


def _go_to_work(workshop: Workshop, step: Step) -> None:
    """To a point of the agenda or, if that cannot be asked yet, to the step that it waits for."""
    workshop.go(step)
    while problem := view_kind(workshop.step).obstacle(workshop):
        workshop.go(problem.step)
    if workshop.step != step:
        workshop.app.inform(f'"{step_title(workshop.session, step)}" needs this step first.')


def open_agenda(view: StepView) -> None:
    view.app.open(Agenda(view.workshop), partial(_go_to_work, view.workshop))


def open_agenda_at_first(view: StepView) -> None:
    """A panel that has answered nothing yet starts from its agenda."""
    if all(each.table.draft for each in view.session.scales.values()):
        view.app.open(Agenda(view.workshop, asked_for=False), partial(_go_to_work, view.workshop))
