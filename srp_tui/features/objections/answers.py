"""The answers that a revision can move by a whole number: counts of cards, the trade-off and the lines."""

from collections.abc import Iterator
from fractions import Fraction
from functools import lru_cache

from attrs import evolve, frozen

from srp_tui.core.cards.table import CardTable, Item, Pair, has_dependent_judgments, neighbours
from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_CARDS
from srp_tui.core.model.categories import Line
from srp_tui.core.model.weights import Indifference, Interaction
from srp_tui.core.session.session import Session, Step, Task

Ends = tuple[Level, ...]
"""What was answered: one number or level, or the two ends of a range."""


class MovableAnswer:
    @property
    def step(self) -> Step:
        """Where it is asked."""
        raise NotImplementedError

    def items(self, session: Session) -> tuple[Item, ...]:
        """The levels or criteria that it is about."""
        return ()

    def ends(self, session: Session) -> Ends:
        raise NotImplementedError

    def moved(self, session: Session, by: int) -> Session | None:
        """None if there is no such answer. The session may still hold a conflict."""
        raise NotImplementedError


@frozen
class CountAnswer(MovableAnswer):
    table: str
    pair: Pair
    with_spanning: bool
    """Whether every judgment that spans the pair moves with it."""

    @property
    def step(self) -> Step:
        return Step(Task.CARDS, self.table)

    def items(self, session: Session) -> tuple[Item, ...]:
        return tuple(session.table(self.table).order[rank][0] for rank in self.pair)

    def ends(self, session: Session) -> Ends:
        table = session.table(self.table)
        if said := table.stated(self.pair):
            return _counts(said.low, said.high)
        fewest, most = table.cards(self.pair)
        assert most is not None
        return _counts(fewest, most)

    def moved(self, session: Session, by: int) -> Session | None:
        table = _moved_table(self, session.table(self.table), by)
        if table is None:
            return None
        return session.with_table(self.table, table)

    def shifted(self, table: CardTable, by: int) -> CardTable | None:
        judgments = []
        for each in table.judgments:
            if not self._moves(table.pair_of(each)):
                judgments.append(each)
            elif 0 <= each.high + by <= MAX_CARDS:
                judgments.append(evolve(each, low=max(each.low + by, 0), high=each.high + by))
            else:
                return None
        return evolve(table, judgments=tuple(judgments), checked=False)

    def _moves(self, pair: Pair) -> bool:
        if self.with_spanning:
            return pair[0] <= self.pair[0] and self.pair[1] <= pair[1]
        return pair == self.pair


_moved_table = lru_cache(maxsize=1024)(CountAnswer.shifted)
"""A search meets each table many times, and a table remembers what follows from it."""


@frozen
class PairAnswer(MovableAnswer):
    codes: tuple[str, str]

    @property
    def step(self) -> Step:
        return Step(Task.PAIRS)

    def items(self, session: Session) -> tuple[Item, ...]:
        return self.codes

    def ends(self, session: Session) -> Ends:
        said = self._said(session)
        return _counts(said.low, said.high)

    def moved(self, session: Session, by: int) -> Session | None:
        said = self._said(session)
        if not 0 <= said.high + by <= MAX_CARDS:
            return None
        moved = evolve(said, low=max(said.low + by, 0), high=said.high + by)
        return evolve(session, weighting=session.weighting.interacting(moved))

    def _said(self, session: Session) -> Interaction:
        said = session.weighting.interaction(self.codes)
        assert said is not None
        return said


@frozen
class TradeOffAnswer(MovableAnswer):
    """It moves by the criterion's units, or by its levels if they have names."""

    code: str
    is_second: bool = False

    @property
    def step(self) -> Step:
        return Step(Task.TRADE_OFF)

    def items(self, session: Session) -> tuple[Item, ...]:
        return (self.code,)

    def ends(self, session: Session) -> Ends:
        return self._said(session).levels

    def moved(self, session: Session, by: int) -> Session | None:
        table = session.table(self.code)
        levels: list[Level] = []
        for level in self.ends(session):
            if isinstance(level, Fraction):
                levels.append(level + by)
            elif 0 <= table.ranks[level] + by <= table.top:
                levels.append(table.order[table.ranks[level] + by][0])
            else:
                return None
        moved = evolve(
            self._said(session), level=levels[0], other_level=levels[1] if len(levels) == 2 else None
        )
        if self.is_second:
            return evolve(session, weighting=evolve(session.weighting, second=moved))
        return evolve(session, weighting=evolve(session.weighting, indifference=moved))

    def _said(self, session: Session) -> Indifference:
        said = session.weighting.second if self.is_second else session.weighting.indifference
        assert said is not None
        return said


@frozen
class RatioAnswer(MovableAnswer):
    """z, where it was stated."""

    @property
    def step(self) -> Step:
        return Step(Task.TRADE_OFF)

    def ends(self, session: Session) -> Ends:
        return tuple(end for end in (session.weighting.z, session.weighting.z_up_to) if end)

    def moved(self, session: Session, by: int) -> Session | None:
        said = session.weighting
        assert said.z is not None
        if said.z + by <= 1:
            return None
        upper = said.z_up_to and said.z_up_to + by
        return evolve(session, weighting=evolve(said, z=said.z + by, z_up_to=upper))


@frozen
class LineAnswer(MovableAnswer):
    line: Line

    @property
    def step(self) -> Step:
        return Step(Task.CUTOFFS)

    @property
    def field(self) -> str:
        return f"lambda_{self.line}"

    def ends(self, session: Session) -> Ends:
        return (getattr(session.categories, self.field),)

    def moved(self, session: Session, by: int) -> Session | None:
        cutoff = getattr(session.categories, self.field)
        return session.with_categories(**{self.field: cutoff + by})


def movable_answers(session: Session) -> Iterator[MovableAnswer]:
    """Of a finished session, in the workshop's order."""
    for name, table in session.tables.items():
        if has_dependent_judgments(table):
            yield from (CountAnswer(name, pair, with_spanning=True) for pair in neighbours(table))
        else:
            pairs = map(table.pair_of, table.judgments)
            yield from (CountAnswer(name, pair, with_spanning=False) for pair in pairs)
    weighting = session.weighting
    if weighting.indifference:
        yield TradeOffAnswer(weighting.indifference.criterion)
    elif weighting.z:
        yield RatioAnswer()
    if weighting.second_in_use:
        yield TradeOffAnswer(weighting.second_in_use.criterion, is_second=True)
    yield from (PairAnswer(each.criteria) for each in weighting.interactions)
    yield LineAnswer(Line.HIGH_RISK)
    if session.categories.lambda_12 is not None:
        yield LineAnswer(Line.LOW_RISK)


def _counts(low: int, high: int) -> Ends:
    return tuple(map(Fraction, dict.fromkeys((low, high))))
