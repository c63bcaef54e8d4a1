"""Test questions: two ships that differ on two criteria. The answers test the model and alter nothing."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, pairwise, product

from attrs import frozen

from srp_tui.core.cards.table import Item
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS, Ship
from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.paper import can_exist, impossibilities
from srp_tui.core.session.session import QUESTIONS, Answer, Preference, Session, Step, Task

# One ship's advantage should be about twice the other's: clear to the model, yet not obvious.
_RATIO = 2


# Of the moves between two levels of a criterion, only so many of the largest are tried.
_MOVES_TRIED = 20


@frozen
class _Move:
    """From one level of a criterion to a better one."""

    worse: Level
    better: Level
    gain: float


@frozen
class Question:
    first: Ship
    second: Ship
    """Both name only the two criteria on which the ships differ."""


def questions(session: Session, model: ValueModel) -> list[Question]:
    """The questions already answered, then new ones on other pairs of criteria."""
    found = [Question(answer.first, answer.second) for answer in session.answers]
    asked = [set(each.first) for each in found]
    for one, other in _criterion_pairs(model):
        if len(found) < QUESTIONS and {one, other} not in asked:
            asked.append({one, other})
            if question := _question(model, one, other, first_wins=len(found) % 3 == 0):
                found.append(question)
    return found


def advantages(model: ValueModel, question: Question | Answer) -> dict[str, Fraction]:
    """What the first ship gains over the second on each criterion, in points of value.

    Where criteria interact, a gain depends on the other levels. It is then the mean over the two ships.
    """
    first = model.worths(question.first)
    second = model.worths(question.second)
    value = model.value_if_otherwise_good
    gains = {}
    for code in question.first:
        in_first = value(first) - value(first | {code: second[code]})
        in_second = value(second | {code: first[code]}) - value(second)
        gains[code] = (in_first + in_second) / 2
    return gains


def answers_against(model: ValueModel, answers: Iterable[Answer]) -> list[Answer]:
    """Those on which the model would choose otherwise than the expert."""
    return [each for each in answers if model_preference(model, each) is not each.prefers]


def model_preference(model: ValueModel, question: Question | Answer) -> Preference:
    """The two ships are taken to be good in every way that is not named."""
    first = model.value_if_otherwise_good(model.worths(question.first))
    lead = first - model.value_if_otherwise_good(model.worths(question.second))
    if lead > 0:
        return Preference.FIRST
    if lead < 0:
        return Preference.SECOND
    return Preference.NEITHER


def steps_behind(session: Session, question: Question) -> list[tuple[Step, tuple[Item, ...]]]:
    """The steps whose judgments decide the model's answer, each with the two items at stake, worse first."""
    at_stake: dict[str, Iterable[Item]] = {WEIGHTS: question.first}
    at_stake |= {code: (level, question.second[code]) for code, level in question.first.items()}
    found = []
    for name, items in at_stake.items():
        table = session.table(name)
        step = Step(Task.CHECK if table.needs_cards else Task.ORDER, name)
        ranks = table.ranks
        known = [item for item in items if item in ranks]
        found.append((step, tuple(sorted(known, key=ranks.__getitem__))))
    found += [(Step(Task.ORDER, WEIGHTS), ()), (Step(Task.TRADE_OFF), ())]
    if any(code in question.first for each in session.weighting.interactions for code in each.criteria):
        found.append((Step(Task.PAIRS), ()))
    return found


def _gain(model: ValueModel, code: str, start: Level, end: Level) -> Fraction:
    return model.weights[code] * (model.functions[code](end) - model.functions[code](start))


def _criterion_pairs(model: ValueModel) -> Iterator[tuple[str, str]]:
    """Pairs that share no criterion come first, so that a few questions touch every weight."""
    codes = sorted(model.weights, key=model.weights.__getitem__, reverse=True)
    yield from zip(codes, codes[(len(codes) + 1) // 2 :], strict=False)
    middle = len(codes) // 2
    yield from pairwise(codes[middle:])
    yield from combinations(codes, 2)


def _largest_moves(model: ValueModel, code: str) -> list[_Move]:
    values = model.functions[code].values
    rising = sorted(values, key=values.__getitem__)
    moves = []
    for worse, better in combinations(rising, 2):
        gain = float(_gain(model, code, worse, better))
        if gain > 0:
            moves.append(_Move(worse, better, gain))
    return sorted(moves, key=lambda move: -move.gain)[:_MOVES_TRIED]


def _distance_from_ratio(moves: tuple[_Move, _Move]) -> float:
    smaller, larger = sorted(move.gain for move in moves)
    return abs(larger / smaller - _RATIO)


def _two_ships(one: str, other: str, moves: tuple[_Move, _Move]) -> tuple[Ship, Ship]:
    """The ship that is better on the one criterion, and the ship that is better on the other."""
    on_one, on_other = moves
    return {one: on_one.better, other: on_other.worse}, {one: on_one.worse, other: on_other.better}


def _question(model: ValueModel, one: str, other: str, first_wins: bool) -> Question | None:
    """None if every question on these two would show a ship that cannot exist."""
    impossible = impossibilities(model.criteria)
    choices = product(_largest_moves(model, one), _largest_moves(model, other))
    for moves in sorted(choices, key=_distance_from_ratio):
        better_on_one, better_on_other = _two_ships(one, other, moves)
        if can_exist(impossible, better_on_one) and can_exist(impossible, better_on_other):
            break
    else:
        return None
    on_one, on_other = moves
    one_wins = on_one.gain > on_other.gain
    if one_wins == first_wins:
        return Question(better_on_one, better_on_other)
    return Question(better_on_other, better_on_one)
