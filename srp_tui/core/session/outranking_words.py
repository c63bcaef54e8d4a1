"""Each of the outranking's answers in a few words, for lists of what was revised or would be discarded."""

from collections.abc import Iterator
from typing import NamedTuple

from attrs import evolve

from srp_tui.core.model.sorting import Line
from srp_tui.core.model.weights import Weighting
from srp_tui.core.numbers import number_text
from srp_tui.core.session.session import Session

TITLE = "Second opinion"
VOTING_TITLE = f"{TITLE}, the say of the criteria"


class Said(NamedTuple):
    key: tuple[str, ...]
    question: str
    value: object
    words: str


def outranking_answers(session: Session) -> Iterator[Said]:
    """All but the card table of the voting powers."""
    said = session.outranking
    for line, ship in said.boundaries.items():
        for code, level in ship.items():
            criterion = session.criterion(code)
            question = f"{TITLE}, the {BOUNDARY_NAMES[line]}'s {criterion.name}"
            yield Said(("boundary", line, code), question, level, criterion.label(level))
    for code, limits in said.limits.items():
        criterion = session.criterion(code)
        for name, level in limits.levels.items():
            question = f"{TITLE}, the {name} level of {criterion.name}"
            yield Said((name, code), question, level, criterion.label(level))
        for name, number in limits.points.items():
            question = f"{TITLE}, the threshold {name} of {criterion.name}"
            yield Said((name, code), question, number, f"{number_text(number)} points")
    if said.majority is not None:
        yield Said(("majority",), f"{TITLE}, the majority", said.majority, number_text(said.majority))
    if said.voting and said.voting.z:
        words = f"{number_text(said.voting.z)} times"
        yield Said(("say",), f"{VOTING_TITLE}: top to bottom", said.voting.z, words)


BOUNDARY_NAMES = {Line.HIGH_RISK: "boundary ship", Line.LOW_RISK: "low-risk boundary ship"}


def as_weights(session: Session, voting: Weighting) -> Session:
    """The session with the voting powers in the place of its weights, for all that works on card tables."""
    return evolve(session, weighting=voting)
