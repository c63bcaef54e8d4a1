"""Which answers were given more than once, from the versions that a session went through."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from attrs import frozen

from srp_tui.core.model.categories import combination_phrase, high_risk_rules
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.numbers import number_text
from srp_tui.core.session.outranking_words import VOTING_TITLE, as_weights, outranking_answers
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text

WITHDRAWN = "withdrawn"


class _Answer(NamedTuple):
    """Keys and values hold no wording, so that describing a level anew revises nothing."""

    key: object
    question: str
    value: object
    words: str


@frozen
class Revision:
    question: str
    answers: tuple[str, ...]
    """In the order in which they were given."""


def revisions(versions: Sequence[Session]) -> list[Revision]:
    """An answer counts as revised if another took its place, or if it is no longer there at the end."""
    questions: dict[object, str] = {}
    given: dict[object, list[_Answer]] = {}
    standing: set[object] = set()
    for session in versions:
        standing = set()
        for answer in _answers(session, is_last=session is versions[-1]):
            questions[answer.key] = answer.question
            standing.add(answer.key)
            earlier = given.setdefault(answer.key, [])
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


def _answers(session: Session, is_last: bool) -> Iterator[_Answer]:
    for name in session.tables:
        yield from _table_answers(session, name, session.table_title(name))
    weighting = session.weighting
    said = weighting.indifference
    # A bracket on the way to the answer is no answer of its own.
    if said and (said.other_level is None or is_last):
        where = " to ".join(map(session.criterion(said.criterion).phrase, said.levels))
        yield _Answer("trade-off", "Trade-off", said, f"equal at {where}")
    elif weighting.z:
        ratio = weighting.stated_z_text
        yield _Answer("trade-off", "Trade-off", ratio, f"{ratio} times")
    for each in weighting.interactions:
        cards = cards_text(each.low, each.high)
        yield _Answer(frozenset(each.criteria), session.pair_title(each.criteria), cards, cards)
    for number, answer in enumerate(session.answers, 1):
        yield _Answer(("test", number), f"Test question {number}", answer.prefers, answer.prefers.value)
    yield from _category_answers(session)
    yield from (_Answer(*each) for each in outranking_answers(session))
    if voting := session.outranking.voting:
        for ranked in _table_answers(as_weights(session, voting), WEIGHTS, VOTING_TITLE, top="most"):
            yield ranked._replace(key=("voting", ranked.key))


def _table_answers(session: Session, name: str, title: str, top: str = "safest") -> Iterator[_Answer]:
    table = session.tables[name]
    if not table.draft:
        order = ", ".join(session.rank_label(name, rank) for rank in range(table.top, -1, -1))
        yield _Answer(("order", name), f"{title}: the order, {top} first", table.order, order)
    for each in table.judgments:
        span = f"{session.label(name, each.better)} → {session.label(name, each.worse)}"
        cards = cards_text(each.low, each.high)
        yield _Answer((name, each.worse, each.better), f"{title}: {span}", cards, cards)


def _category_answers(session: Session) -> Iterator[_Answer]:
    said = session.categories
    if said.confirmed:
        high = high_risk_rules(said.high_risk, said.high_risk_all)
        phrases = [combination_phrase(session.criteria, rules) for rules in high]
        yield _Answer("high", "High-risk rules", high, "; ".join(phrases) or "none")
        needs = combination_phrase(session.criteria, said.low_risk)
        yield _Answer("low", "Low-risk rules", said.low_risk, needs or "none")
    for question, line in (("High-risk line", said.lambda_23), ("Low-risk line", said.lambda_12)):
        if line is not None:
            yield _Answer(question, question, line, number_text(line))
