"""The smallest changes to the expert's own answers that move a ship, and the answers that move most ships."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import reduce
from itertools import combinations, product
from operator import or_
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.limits import MAX_NAME_LENGTH
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.core.session.building import build_model
from srp_tui.core.session.objections import Objection, Standing
from srp_tui.core.session.questions import answers_against
from srp_tui.core.session.session import Session
from srp_tui.features.objections.answers import CountAnswer, MovableAnswer, movable_answers
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.progress import Progress, unreported

FURTHEST = 3
"""How far one answer may move."""
MOST_TRIALS = 20_000
_ENOUGH = 10
"""Once so many pairs of answers work, no larger size is tried."""
_ANSWERS_TO_LOOK_AT = 3


class Move(NamedTuple):
    answer: MovableAnswer
    by: int


@frozen
class RevisedSession:
    moves: tuple[Move, ...]
    session: Session
    model: Model

    @classmethod
    def of(cls, session: Session, moves: Sequence[Move]) -> "RevisedSession | None":
        """None if the moves give no model."""
        for answer, by in moves:
            moved = answer.moved(session, by)
            if moved is None:
                return None
            session = moved
        try:
            return cls(tuple(moves), session, build_model(session))
        except SrpError:
            return None

    @property
    def answers(self) -> tuple[MovableAnswer, ...]:
        return tuple(move.answer for move in self.moves)

    @property
    def size(self) -> int:
        return sum(abs(move.by) for move in self.moves)


@frozen
class PossibleRevision:
    revised: RevisedSession
    value: Fraction
    others_moved: int | None
    """None without a fleet."""
    undoes: tuple[Objection, ...]
    tests_against: int
    """How many answers to test questions the model would newly go against."""


@frozen
class Revisit:
    session: Session
    model: Model
    objection: Objection
    revisions: Sequence[PossibleRevision] = ()
    is_ruled: bool = False
    """Whether a rule keeps the ship from that category, whatever its value."""
    searched_to: int | None = None
    """If the search was cut short, the size up to which it is complete."""
    left_out: int = 0
    """How many of the fleet's ships are not counted, because some of their facts are unknown."""


def revisit(
    session: Session, objection: Objection, fleet: Fleet | None = None, progress: Progress = unreported
) -> Revisit:
    """Every ship of `fleet` has all its facts."""
    model = build_model(session)
    ship = objection.ship
    if objection.standing(model) is Standing.MET:
        raise SrpError(
            f'"{objection.name}" is {objection.should_be.risk} risk already.', "Name another category."
        )
    if _is_ruled(model, ship, objection.should_be):
        return Revisit(session, model, objection, is_ruled=True)
    found, searched_to = _search(session, objection, progress)
    met = [each for each in session.objections if each.standing(model) is Standing.MET]
    others = [each for each in met if not each.is_about_the_ship_of(objection)]
    before = fleet.scorer.categories(model) if fleet else None
    is_in_fleet = fleet is not None and _holds(fleet, objection)
    contradicted = answers_against(model, session.answers)
    revisions = []
    for revised in found:
        progress(1)
        moved = None
        if fleet and before is not None:
            moved = int(fleet.sizes.filter(_moved(fleet, before, revised)).sum()) - is_in_fleet
        undoes = tuple(each for each in others if each.standing(revised.model) is Standing.UNMET)
        against = [
            each for each in answers_against(revised.model, session.answers) if each not in contradicted
        ]
        revisions.append(PossibleRevision(revised, revised.model.value(ship), moved, undoes, len(against)))
    revisions.sort(key=lambda each: (each.revised.size, each.others_moved or 0))
    best: dict[tuple[MovableAnswer, ...], PossibleRevision] = {}
    for each in revisions:
        best.setdefault(each.revised.answers, each)
    left_out = fleet.left_out if fleet else 0
    return Revisit(session, model, objection, list(best.values()), searched_to=searched_to, left_out=left_out)


def _holds(fleet: Fleet, objection: Objection) -> bool:
    """An objection may be about a ship that was described, or one of an earlier fleet."""
    rows = (fleet.names.str.strip_chars().str.head(MAX_NAME_LENGTH) == objection.name).arg_true()
    namesakes = fleet.distinct_ships.ships(fleet.distinct_index.gather(rows).unique())
    criteria = fleet.info.required
    return any(
        Objection.about(objection.name, each, objection.should_be, criteria) == objection
        for each in namesakes
    )


def _is_ruled(model: Model, ship: Ship, should_be: Category) -> bool:
    if model.decide(ship).is_rule:
        return True
    return should_be is Category.C1 and not model.rules.is_eligible(ship)


def _search(
    session: Session, objection: Objection, progress: Progress
) -> tuple[list[RevisedSession], int | None]:
    """Single answers, and only if none will do, two. Each comes with its smallest moves that work."""
    answers = [each for each in movable_answers(session) if _may_matter(session, each, objection.ship)]
    trials = 0
    for count in (1, 2):
        found: list[RevisedSession] = []
        for size in range(count, count * FURTHEST + 1):
            settled = {each.answers for each in found}
            groups = [each for each in combinations(answers, count) if each not in settled]
            for place, moves in enumerate(_moves(groups, _amounts(count, size))):
                trials += 1
                if trials > MOST_TRIALS:
                    return found, size - 1
                if count > 1 and place % 50 == 0:
                    progress((size - count) / (count * FURTHEST))
                revised = RevisedSession.of(session, moves)
                if revised and revised.model.category(objection.ship) is objection.should_be:
                    found.append(revised)
            if count > 1 and len(found) >= _ENOUGH:
                break
        if found:
            return found, None
    return [], None


def _may_matter(session: Session, answer: MovableAnswer, ship: Ship) -> bool:
    """No card alters the value of a level that is worth 0 or 100, unless the trade-off is on that scale."""
    if not isinstance(answer, CountAnswer) or answer.table not in session.scales:
        return True
    if any(each.criterion == answer.table for each in session.weighting.indifferences_in_use):
        return True
    scale = session.scales[answer.table]
    return scale.table.ranks.get(ship[answer.table]) not in scale.reference_ranks


def _amounts(count: int, size: int) -> list[tuple[int, ...]]:
    """The ways to move so many answers, by this much in all."""
    each_way = [by for by in range(-FURTHEST, FURTHEST + 1) if by]
    return [ways for ways in product(each_way, repeat=count) if sum(map(abs, ways)) == size]


def _moves(groups: list[tuple[MovableAnswer, ...]], amounts: list[tuple[int, ...]]) -> Iterator[list[Move]]:
    for group, ways in product(groups, amounts):
        yield list(map(Move, group, ways))


def _moved(fleet: Fleet, before: pl.Series, revised: RevisedSession) -> pl.Series:
    """For each distinct ship, whether it changes category."""
    return fleet.scorer.categories(revised.model) != before


@frozen
class TellingAnswer:
    """An answer of which one more or less moves many ships."""

    revised: RevisedSession
    """With the move that takes the example across."""
    ships: int
    """Those that either move would take across a line."""
    example: int
    """The row of the ship that it moves from furthest away."""


def telling_answers(session: Session, fleet: Fleet, progress: Progress = unreported) -> list[TellingAnswer]:
    """The few that move most ships. Of two that tie, the later comes first, since more rests on it."""
    model = build_model(session)
    before = fleet.scorer.categories(model)
    value = fleet.scorer.score(model)["value"]
    distance = pl.select(pl.min_horizontal((value - float(each)).abs() for each in model.cutoffs)).to_series()
    answers = list(movable_answers(session))
    found = []
    for place, answer in enumerate(answers):
        progress(place / len(answers))
        tried = filter(None, (RevisedSession.of(session, [Move(answer, by)]) for by in (1, -1)))
        ways = [(revised, _moved(fleet, before, revised)) for revised in tried]
        if not any(moved.any() for _, moved in ways):
            continue
        either_way = reduce(or_, (moved for _, moved in ways))
        furthest = distance.set(~either_way, None).arg_max()
        assert furthest is not None
        revised = next(revised for revised, moved in ways if moved[furthest])
        found.append(
            TellingAnswer(revised, int(fleet.sizes.filter(either_way).sum()), fleet.first_rows[furthest])
        )
    found.sort(key=lambda each: each.ships)
    return found[::-1][:_ANSWERS_TO_LOOK_AT]
