"""Test questions: two ships that differ on two criteria. The answers test the model and alter nothing."""

from collections.abc import Iterable, Iterator
from fractions import Fraction
from itertools import combinations, islice, pairwise, product
from math import ceil

from attrs import frozen

from srp_tui.core.cards.table import Item
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS, Ship
from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.terms import raw_terms
from srp_tui.core.session.paper import can_exist, impossibilities
from srp_tui.core.session.session import QUESTIONS, Answer, Preference, Session, Step, Task

# A question's answer should turn if z is half as large again, or a third smaller.
_Z_FACTORS = (Fraction(3, 2), Fraction(2, 3))

# Only so many pairs of criteria are searched for such a question, and it is the clearest of the first few.
_PAIRS_SEARCHED = 28
_PAIRS_COMPARED = 4

# A lead of less than this many points may be a tie that floats have blurred.
_LEAST_LEAD = 1e-9

# Where no answer turns, one ship's advantage should be about twice the other's: clear, yet not obvious.
_RATIO = 2

# Of the moves between two levels of a criterion, only so many of the largest are tried.
_MOVES_TRIED = 20

# Besides those, at most so many round numbers are tried on a continuous criterion.
_NUMBERS_TRIED = 30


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
    while len(found) < QUESTIONS:
        ships = next(_candidates(session, model, found), None)
        if ships is None:
            break
        first_wins = len(found) % 3 == 0
        if (model_preference(model, ships) is Preference.FIRST) == first_wins:
            found.append(ships)
        else:
            found.append(Question(ships.second, ships.first))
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
    lead = _lead(model, question)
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


def _lead(model: ValueModel, question: Question | Answer) -> Fraction:
    first = model.value_if_otherwise_good(model.worths(question.first))
    return first - model.value_if_otherwise_good(model.worths(question.second))


def _gain(model: ValueModel, code: str, start: Level, end: Level) -> Fraction:
    return model.weights[code] * (model.functions[code](end) - model.functions[code](start))


def _criterion_pairs(model: ValueModel) -> Iterator[tuple[str, str]]:
    """Pairs that share no criterion come first, so that a few plain questions touch every weight."""
    codes = sorted(model.weights, key=model.weights.__getitem__, reverse=True)
    yield from zip(codes, codes[(len(codes) + 1) // 2 :], strict=False)
    middle = len(codes) // 2
    yield from pairwise(codes[middle:])
    yield from combinations(codes, 2)


def _candidates(session: Session, model: ValueModel, asked: list[Question]) -> Iterator[Question]:
    """For the next question, the best first. A larger z and a smaller one are tested in turn."""
    taken = [set(each.first) for each in asked]
    pairs = [pair for pair in dict.fromkeys(_criterion_pairs(model)) if set(pair) not in taken]
    factors = _Z_FACTORS[::-1] if len(asked) % 2 else _Z_FACTORS
    for factor in factors:
        turning = _turning_questions(session, model, max(model.z * factor, Fraction(1)), pairs)
        if found := list(islice(turning, _PAIRS_COMPARED)):
            yield max(found, key=lambda question: abs(_lead(model, question)))
    for one, other in pairs:
        if question := _plain_question(model, one, other):
            yield question


def _largest_moves(model: ValueModel, code: str) -> list[_Move]:
    values = model.functions[code].values
    rising = sorted(values, key=values.__getitem__)
    moves = []
    for worse, better in combinations(rising, 2):
        gain = float(_gain(model, code, worse, better))
        if gain > 0:
            moves.append(_Move(worse, better, gain))
    return sorted(moves, key=lambda move: -move.gain)[:_MOVES_TRIED]


def _finer_moves(session: Session, model: ValueModel, code: str) -> list[_Move]:
    """The largest moves and, on a continuous criterion, those from its level worth 0 to round numbers."""
    moves = _largest_moves(model, code)
    if session.criterion(code).continuous:
        lower, upper = session.scales[code].swing
        numbers = model.functions[code].descent(upper, lower)
        for number in numbers[:: ceil(len(numbers) / _NUMBERS_TRIED)]:
            gain = float(_gain(model, code, lower, number))
            if gain > 0:
                moves.append(_Move(lower, number, gain))
    return moves


def _turning_questions(
    session: Session, model: ValueModel, other_z: Fraction, pairs: list[tuple[str, str]]
) -> Iterator[Question]:
    """The further apart two criteria are ranked, the more z matters between them, so those come first."""

    def distance(pair: tuple[str, str]) -> Fraction:
        one, other = pair
        return abs(model.shares[one] - model.shares[other])

    furthest = sorted(filter(distance, pairs), key=distance, reverse=True)
    for one, other in furthest[:_PAIRS_SEARCHED]:
        if question := _turning_question(session, model, other_z, one, other):
            yield question


def _turning_question(
    session: Session, model: ValueModel, other_z: Fraction, one: str, other: str
) -> Question | None:
    """Of the ships whose order turns at the other z, the two that the model sets furthest apart."""
    impossible = impossibilities(model.criteria)
    moves = {code: _finer_moves(session, model, code) for code in (one, other)}
    worth = {
        (code, level): float(model.functions[code](level))
        for code in moves
        for move in moves[code]
        for level in (move.worse, move.better)
    }
    rival = raw_terms(model.shares, model.pairings, other_z)
    terms = [
        (term, float(term.weight), float(rival[term.codes]))
        for term in model.terms
        if one in term.codes or other in term.codes
    ]
    good = {code: 100.0 for term, _, _ in terms for code in term.codes}
    best = None
    widest = _LEAST_LEAD
    for on_one, on_other in product(moves[one], moves[other]):
        ships = _two_ships(one, other, (on_one, on_other))
        first, second = (good | {code: worth[code, ship[code]] for code in ship} for ship in ships)
        lead = 0.0
        rivals_lead = 0.0
        for term, weight, rivals_weight in terms:
            gap = term.worth(first) - term.worth(second)
            lead += weight * gap
            rivals_lead += rivals_weight * gap
        turns = lead * rivals_lead < 0 and abs(rivals_lead) > _LEAST_LEAD
        if turns and abs(lead) > widest and all(can_exist(impossible, ship) for ship in ships):
            best = Question(*ships)
            widest = abs(lead) + _LEAST_LEAD
    return best


def _distance_from_ratio(moves: tuple[_Move, _Move]) -> float:
    smaller, larger = sorted(move.gain for move in moves)
    return abs(larger / smaller - _RATIO)


def _two_ships(one: str, other: str, moves: tuple[_Move, _Move]) -> tuple[Ship, Ship]:
    """The ship that is better on the one criterion, and the ship that is better on the other."""
    on_one, on_other = moves
    return {one: on_one.better, other: on_other.worse}, {one: on_one.worse, other: on_other.better}


def _plain_question(model: ValueModel, one: str, other: str) -> Question | None:
    """None if every question on these two would show a ship that cannot exist."""
    impossible = impossibilities(model.criteria)
    choices = product(_largest_moves(model, one), _largest_moves(model, other))
    for moves in sorted(choices, key=_distance_from_ratio):
        ships = _two_ships(one, other, moves)
        if all(can_exist(impossible, ship) for ship in ships):
            return Question(*ships)
    return None
