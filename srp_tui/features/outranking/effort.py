"""How many questions each method took, counted from the answers that the session holds."""

from typing import NamedTuple

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.outranking_answers import LimitKind, OutrankingAnswers
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.session import Session


class Effort(NamedTuple):
    """An order is one question, and so is each count of cards and each level of a boundary ship.

    The rules and the test questions are not counted.
    """

    shared: int
    """On the scales and, where the outranking borrows them, on the weights."""
    model: int
    outranking: int


def effort(session: Session) -> Effort:
    said = session.outranking
    categories = session.categories
    scales = sum(_table_questions(scale.table) for scale in session.scales.values())
    weights = _weight_questions(session.weighting)
    lines = max(len(categories.answers), 1)
    if categories.lambda_12 is not None:
        lines += 1
    boundaries = sum(len(ship) for ship in said.boundaries.values())
    limits = sum(len(each.points) + len(each.levels) for each in said.limits.values())
    limits += sum(_wanted_none(said, kind) for kind in said.confirmed)
    majority = 1
    own = boundaries + limits + majority
    if said.voting is None:
        return Effort(shared=scales + weights, model=lines, outranking=own)
    return Effort(shared=scales, model=weights + lines, outranking=own + _weight_questions(said.voting))


def _wanted_none(said: OutrankingAnswers, kind: LimitKind) -> bool:
    return not any(each.has(kind) for each in said.limits.values())


def _table_questions(table: CardTable) -> int:
    return 1 + len(table.judgments) + len(table.skipped)


def _weight_questions(weighting: Weighting) -> int:
    questions = _table_questions(weighting.table) + len(weighting.interactions)
    if weighting.indifference or weighting.z:
        questions += 1
    return questions
