"""How far each of the outranking's questions has come, and which to ask next."""

from srp_tui.core.model.outranking_answers import LimitKind
from srp_tui.core.model.sorting import Line
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.building import Topic, obstacles

SAY_TOPICS = (Topic.ORDER, Topic.CARDS, Topic.Z)
"""Those that rank the criteria by voting power."""


def topic_statuses(session: Session) -> dict[Topic, Status]:
    """Limits have defaults, so a question on them counts as skipped once the majority is chosen."""
    said = session.outranking
    found = dict.fromkeys(Topic, Status.DONE)
    for kind in LimitKind:
        if said.has_answered(kind):
            continue
        found[Topic(kind)] = Status.OPEN if said.majority is None else Status.SKIPPED
    if Line.LOW_RISK not in said.boundaries:
        found[Topic.BOUNDARY_12] = Status.OPTIONAL
    if said.voting is None:
        found.update(dict.fromkeys(SAY_TOPICS, Status.OPTIONAL))
    for each in obstacles(session):
        found[each.topic] = each.status
    return found


def open_topics(session: Session) -> list[Topic]:
    statuses = topic_statuses(session)
    return [topic for topic in Topic if statuses[topic] in (Status.OPEN, Status.CONFLICT)]


def topic_after(session: Session, answered: Topic) -> Topic | None:
    """None when nothing is left to ask. A ranking is gone through to its end, answered or not."""
    voting = session.outranking.voting
    if voting and answered is Topic.ORDER and (voting.table.top > 1 or voting.table.judgments):
        return Topic.CARDS
    if voting and answered in (Topic.ORDER, Topic.CARDS) and voting.table.top:
        return Topic.Z
    return next(iter(open_topics(session)), None)
