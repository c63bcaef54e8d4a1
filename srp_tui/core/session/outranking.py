"""What the expert said for the outranking. Any part may still be missing."""

from collections.abc import Mapping
from enum import StrEnum
from fractions import Fraction
from typing import TypeVar

from attrs import evolve, field, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.sorting import Line
from srp_tui.core.model.weights import Weighting
from srp_tui.core.numbers import number_text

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


T = TypeVar("T")


def with_code(said: OutrankingAnswers, old: str, new: str | None) -> OutrankingAnswers:
    """The boundaries and limits follow a criterion's code; with None, they lose the criterion."""

    def follow(entries: Mapping[str, T]) -> dict[str, T]:
        kept = {code: entry for code, entry in entries.items() if code != old}
        if new and old in entries:
            kept[new] = entries[old]
        return kept

    for line, ship in said.boundaries.items():
        said = said.with_boundary(line, follow(ship))
    return evolve(said, limits=follow(said.limits))


def with_level(said: OutrankingAnswers, code: str, old: Level, new: Level | None) -> OutrankingAnswers:
    """Rename a level; with None, drop the answers that name it."""

    def follow(level: Level | None) -> Level | None:
        return new if level == old else level

    for line, ship in said.boundaries.items():
        changed = {**ship, code: follow(ship.get(code))}
        said = said.with_boundary(line, {key: level for key, level in changed.items() if level is not None})
    limits = said.limits_on(code)
    return said.with_limits(
        code, evolve(limits, tolerated=follow(limits.tolerated), veto=follow(limits.veto))
    )


def without_points(said: OutrankingAnswers, code: str) -> OutrankingAnswers:
    """Between other references a value point is another amount. A level is still the same level."""
    return said.with_limits(code, evolve(said.limits_on(code), q=None, p=None, v=None))
