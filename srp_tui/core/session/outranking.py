"""What the expert said for the outranking, and its words for the record. Any part may still be missing."""

from collections.abc import Iterator, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction

from attrs import evolve, field, frozen

from srp_tui.core.cards.ordering import inserted, without
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Line
from srp_tui.core.model.criteria import CriteriaChange, Criterion, Ship, find_criterion
from srp_tui.core.model.weights import Weighting
from srp_tui.core.numbers import number_text
from srp_tui.core.session.recorded import Label, RecordedAnswer, table_answers, table_losses

TITLE = "Second opinion"
BOUNDARY_NAMES = {Line.HIGH_RISK: "boundary ship", Line.LOW_RISK: "low-risk boundary ship"}
_VOTING_TITLE = f"{TITLE}, the say of the criteria"
_LEAST_MAJORITY = Fraction(1, 2)


class LimitKind(StrEnum):
    """The two questions that give a criterion's limits."""

    TOLERATED = "tolerated"
    VETO = "veto"


@frozen
class Limits:
    """One criterion's thresholds as they were stated: in value points, or as levels.

    A level stands for its distance below the high-risk boundary. No decimal need equal that distance,
    and it follows the scale's cards, so the level itself is kept.
    """

    q: Fraction | None = None
    p: Fraction | None = None
    v: Fraction | None = None
    tolerated: Level | None = None
    """The worst level that is still as good as the boundary's. It gives both q and p."""
    veto: Level | None = None
    """The best level that nothing can make up for. It gives v."""

    def __attrs_post_init__(self) -> None:
        if self.tolerated is not None and (self.q is not None or self.p is not None):
            raise SrpError(
                "The tolerated level takes the place of q and p.", "Keep the level or the numbers."
            )
        if self.veto is not None and self.v is not None:
            raise SrpError("The veto level takes the place of v.", "Keep one of them.")
        least_name = ""
        least = Fraction(0)
        for name, number in self.points.items():
            if number < 0:
                raise SrpError(f"{name} is {number_text(number)}.", "Give value points, from 0 up.")
            if number < least:
                raise SrpError(
                    f"{name} ({number_text(number)}) lies below {least_name} ({number_text(least)}).",
                    "Give them so that q ≤ p ≤ v.",
                )
            least_name = name
            least = number

    def __bool__(self) -> bool:
        return bool(self.points or self.levels)

    @property
    def points(self) -> dict[str, Fraction]:
        """Those that were stated as numbers, by name."""
        stated = {"q": self.q, "p": self.p, "v": self.v}
        return {name: number for name, number in stated.items() if number is not None}

    @property
    def levels(self) -> dict[str, Level]:
        """Those that were stated as levels, by name."""
        stated = {"tolerated": self.tolerated, "veto": self.veto}
        return {name: level for name, level in stated.items() if level is not None}

    def level(self, kind: LimitKind) -> Level | None:
        return self.levels.get(kind)

    def has(self, kind: LimitKind) -> bool:
        """As a level or as numbers."""
        return self != self.with_level(kind, None)

    def with_level(self, kind: LimitKind, level: Level | None) -> "Limits":
        """In the place of any numbers."""
        if kind is LimitKind.TOLERATED:
            return evolve(self, q=None, p=None, tolerated=level)
        return evolve(self, v=None, veto=level)

    def following(self, change: CriteriaChange, code: str) -> "Limits":
        """Between other references a value point is another amount. A level is still the same level."""
        if code == change.rescaled:
            return evolve(self, q=None, p=None, v=None)
        tolerated = None if self.tolerated is None else change.level(code, self.tolerated)
        veto = None if self.veto is None else change.level(code, self.veto)
        return evolve(self, tolerated=tolerated, veto=veto)


@frozen
class OutrankingAnswers:
    majority: Fraction | None = None
    boundaries: Mapping[Line, Ship] = field(factory=dict)
    """The riskiest ship on the safer side of each line."""
    limits: Mapping[str, Limits] = field(factory=dict)
    voting: Weighting | None = None
    """The criteria by voting power. Without it, the session's weights stand in."""
    note: str = ""
    confirmed: tuple[LimitKind, ...] = ()
    """The questions on limits that were put to the expert, who may have wanted none."""

    def __attrs_post_init__(self) -> None:
        if self.majority is not None and not _LEAST_MAJORITY <= self.majority <= 1:
            raise SrpError(
                f"The majority is {number_text(self.majority)}.", "Give a share from 0.5 to 1, such as 0.75."
            )

    def __bool__(self) -> bool:
        return any((self.majority, self.boundaries, self.limits, self.voting, self.note, self.confirmed))

    def has_answered(self, kind: LimitKind) -> bool:
        return kind in self.confirmed or any(each.has(kind) for each in self.limits.values())

    def confirming(self, kind: LimitKind) -> "OutrankingAnswers":
        return evolve(self, confirmed=tuple(each for each in LimitKind if each in (kind, *self.confirmed)))

    def boundary(self, line: Line) -> Ship:
        return self.boundaries.get(line, {})

    def limits_on(self, code: str) -> Limits:
        return self.limits.get(code, Limits())

    def with_boundary(self, line: Line, ship: Ship) -> "OutrankingAnswers":
        """A ship without levels is no boundary."""
        changed = {**self.boundaries, line: ship}
        return evolve(self, boundaries={each: changed[each] for each in Line if changed.get(each)})

    def with_limits(self, code: str, limits: Limits) -> "OutrankingAnswers":
        changed = {**self.limits, code: limits}
        return evolve(self, limits={key: each for key, each in changed.items() if each})

    def following(self, change: CriteriaChange) -> "OutrankingAnswers":
        said = evolve(self, voting=self.voting and _changed_voting(self.voting, change))
        for line, ship in self.boundaries.items():
            said = said.with_boundary(line, change.ship(ship))
        for code, limits in self.limits.items():
            said = said.with_limits(code, limits.following(change, code))
        if change.added and change.added.weighted:
            said = evolve(said, confirmed=())
        return evolve(said, limits=change.recoded(said.limits))


def _changed_voting(voting: Weighting, change: CriteriaChange) -> Weighting:
    for old, new in change.codes.items():
        if new:
            voting = evolve(voting, table=voting.table.renamed(old, new))
        elif old in voting.table.ranks:
            voting = voting.reranked(without(voting.table.order, old))
    if change.added and change.added.weighted:
        draft = evolve(voting, table=evolve(voting.table, draft=True))
        return draft.reranked(inserted(voting.table.order, change.added.code, 1))
    return voting


def stated_answers(said: OutrankingAnswers, criteria: Sequence[Criterion]) -> Iterator[RecordedAnswer]:
    """All but the card table of the voting powers."""
    for line, ship in said.boundaries.items():
        for code, level in ship.items():
            criterion = find_criterion(criteria, code)
            question = f"{TITLE}, the {BOUNDARY_NAMES[line]}'s {criterion.name}"
            yield RecordedAnswer(("boundary", line, code), question, level, criterion.label(level))
    for code, limits in said.limits.items():
        criterion = find_criterion(criteria, code)
        for name, level in limits.levels.items():
            question = f"{TITLE}, the {name} level of {criterion.name}"
            yield RecordedAnswer(("limit", name, code), question, level, criterion.label(level))
        for name, number in limits.points.items():
            question = f"{TITLE}, the threshold {name} of {criterion.name}"
            yield RecordedAnswer(("limit", name, code), question, number, f"{number_text(number)} points")
    if said.majority is not None:
        yield RecordedAnswer("majority", f"{TITLE}, the majority", said.majority, number_text(said.majority))
    if said.voting and said.voting.z:
        words = f"{number_text(said.voting.z)} times"
        yield RecordedAnswer("z", f"{_VOTING_TITLE}: top to bottom", said.voting.z, words)


def voting_answers(said: OutrankingAnswers, criteria: Sequence[Criterion]) -> Iterator[RecordedAnswer]:
    if said.voting:
        yield from table_answers(said.voting.table, _names(criteria), _VOTING_TITLE, top="most")


def outranking_losses(
    old: OutrankingAnswers, new: OutrankingAnswers, criteria: Sequence[Criterion]
) -> Iterator[str]:
    """`criteria` are those of the old answers."""
    standing = {each.key for each in stated_answers(new, criteria)}
    yield from (each.text for each in stated_answers(old, criteria) if each.key not in standing)
    if old.voting:
        left = new.voting.table if new.voting else None
        yield from table_losses(old.voting.table, left, _names(criteria), _VOTING_TITLE)
    if old.note and not new.note:
        yield f"{TITLE}: the note"


def _names(criteria: Sequence[Criterion]) -> Label:
    return lambda code: find_criterion(criteria, str(code)).name
