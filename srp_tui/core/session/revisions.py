"""Comparing the answers of a session's versions: what was revised, and what a change would discard."""

from collections.abc import Sequence

from attrs import frozen

from srp_tui.core.session.recorded import RecordedAnswer
from srp_tui.core.session.session import Session
from srp_tui.core.session.steps import saved_answers

WITHDRAWN = "withdrawn"


@frozen
class Revision:
    question: str
    answers: tuple[str, ...]
    """In the order in which they were given."""


def discarded(before: Session, after: Session) -> list[str]:
    """What was said in `before` and is gone in `after`. A renaming is no loss: do not pass one."""
    return [loss for saved in saved_answers(before) for loss in saved.losses(after)]


def revisions(versions: Sequence[Session]) -> list[Revision]:
    """An answer counts as revised if another took its place, or if it is no longer there at the end."""
    questions: dict[object, str] = {}
    given: dict[object, list[RecordedAnswer]] = {}
    standing: dict[object, RecordedAnswer] = {}
    for session in versions:
        standing = _answers(session)
        for key, answer in standing.items():
            if answer.provisional and session is not versions[-1]:
                continue
            questions[key] = answer.question
            earlier = given.setdefault(key, [])
            if not earlier or earlier[-1].value != answer.value:
                earlier.append(answer)
    found = []
    for key, answers in given.items():
        texts = [answer.words for answer in answers]
        if key not in standing:
            texts.append(WITHDRAWN)
        if len(texts) > 1:
            found.append(Revision(questions[key], tuple(texts)))
    return found


def _answers(session: Session) -> dict[object, RecordedAnswer]:
    return {
        (type(saved), saved.table, answer.key): answer
        for saved in saved_answers(session)
        for answer in saved.answers()
    }
