"""The `[panel]` of a session file."""

from collections.abc import Callable

from attrs import evolve

from srp_tui.core.session.building import build_model
from srp_tui.core.session.panel import Dissent, Member, Panel
from srp_tui.core.session.progress import Step
from srp_tui.core.session.session import TABLE_TASKS, Session, Task
from srp_tui.storage.document import Node


def read_panel(node: Node, empty: Session, read_answers: Callable[[Node, Session], Session]) -> Panel:
    """A member's table has the keys of a session's own answers, which `read_answers` knows."""
    node.only("members", "dissents", "no_pairs")
    members = []
    for name, own in node["members"].entries().items():
        with own.blamed():
            member = Member(name, read_answers(own, empty))
            build_model(member.answers)  # Refuses answers that give none.
        members.append(member)
    with node["members"].blamed():
        panel = Panel(tuple(members), no_pairs=node["no_pairs"].flag(False))
    for entry in node["dissents"].elements():
        with entry.blamed():
            panel = evolve(panel, dissents=(*panel.dissents, _dissent(entry, empty)))
    return panel


def _dissent(node: Node, session: Session) -> Dissent:
    node.only("member", "step", "table", "reasons")
    task = Task(node["step"].choice(Task))
    table = ""
    if task in TABLE_TASKS:
        table = node["table"].choice(session.tables)
    elif node["table"]:
        raise node["table"].error(f'The step "{task}" is about no table.', "Remove this key.")
    return Dissent(node["member"].text(), Step(task, table), node["reasons"].text(""))
