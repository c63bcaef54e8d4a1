"""The note that belongs to each step. The three steps of a card table share one."""

from attrs import evolve

from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.progress import Step
from srp_tui.core.session.session import TABLE_TASKS, Session, Task

NOTE_TOPICS = tuple(task.value for task in Task if task not in (*TABLE_TASKS, Task.CUTOFFS))
"""Steps whose note has no home in a scale, the weights or the categories."""


def note_at(session: Session, step: Step) -> str:
    if step.table == WEIGHTS:
        return session.weighting.note
    if step.table:
        return session.scales[step.table].note
    if step.task is Task.CUTOFFS:
        return session.categories.note
    return session.notes.get(step.task, "")


def with_note(session: Session, step: Step, note: str) -> Session:
    if step.table == WEIGHTS:
        return evolve(session, weighting=evolve(session.weighting, note=note))
    if step.table:
        return session.with_scale(step.table, evolve(session.scales[step.table], note=note))
    if step.task is Task.CUTOFFS:
        return evolve(session, categories=evolve(session.categories, note=note))
    notes = {**session.notes, step.task.value: note}
    return evolve(session, notes={topic: text for topic, text in notes.items() if text})
