"""ELECTRE Tri: a ship clears a line if it outranks a boundary ship.

For "a outranks b", with `d = v(b) - v(a)` on each criterion:

    c = 1 if d <= q, 0 if d >= p, linear between
    D = 0 if d <= p, 1 if d >= v, linear between
    C = sum of w c
    credibility = C * product over D > C of (1 - D) / (1 - C)

Where two thresholds coincide, the first clause holds. The tests reproduce the case of Mousseau, Słowiński
and Zielniewicz (1999).
"""

from collections.abc import Mapping, Sequence
from enum import IntEnum
from fractions import Fraction
from itertools import accumulate

from attrs import frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Line, RuleSet
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.session.outranking import Limits


class Zone(IntEnum):
    """Where a shortfall lies among a criterion's thresholds."""

    AS_GOOD = 0
    A_LITTLE_WORSE = 1
    WORSE = 2
    NEAR_VETO = 3
    VETO = 4

    @property
    def is_sloping(self) -> bool:
        """Whether it matters where in the zone the shortfall lies."""
        return self in (Zone.A_LITTLE_WORSE, Zone.NEAR_VETO)


@frozen
class Vote:
    """What one criterion says to "a outranks b"."""

    code: str
    weight: Fraction
    zone: Zone
    concordance: Fraction
    discordance: Fraction


def concordance(votes: Sequence[Vote]) -> Fraction:
    return sum((each.weight * each.concordance for each in votes), Fraction(0))


def credibility(votes: Sequence[Vote]) -> Fraction:
    support = concordance(votes)
    found = support
    for each in votes:
        if each.discordance > support:
            found *= (1 - each.discordance) / (1 - support)
    return found


def most_against(weights: Mapping[str, Fraction], majority: Fraction) -> int:
    """How many criteria can be wholly against a ship that still has the majority."""
    return sum(1 - against >= majority for against in accumulate(sorted(weights.values())))


@frozen
class Thresholds:
    """Of indifference, preference and veto, in value points."""

    q: Fraction
    p: Fraction
    v: Fraction | None

    def zone(self, shortfall: Fraction) -> Zone:
        if shortfall <= self.q:
            return Zone.AS_GOOD
        if shortfall < self.p:
            return Zone.A_LITTLE_WORSE
        if self.v is None or shortfall == self.p:
            return Zone.WORSE
        if shortfall < self.v:
            return Zone.NEAR_VETO
        return Zone.VETO

    def concordance(self, shortfall: Fraction) -> Fraction:
        if shortfall <= self.q:
            return Fraction(1)
        if shortfall >= self.p:
            return Fraction(0)
        return (self.p - shortfall) / (self.p - self.q)

    def discordance(self, shortfall: Fraction) -> Fraction:
        if self.v is None or shortfall <= self.p:
            return Fraction(0)
        if shortfall >= self.v:
            return Fraction(1)
        return (shortfall - self.p) / (self.v - self.p)


@frozen
class Outranking:
    """A `Sorter` by the usual, pessimistic rule."""

    criteria: tuple[Criterion, ...]
    functions: Mapping[str, ValueFunction]
    rules: RuleSet
    weights: Mapping[str, Fraction]
    """Each is above 0, and they sum to 1."""
    thresholds: Mapping[str, Thresholds]
    boundaries: Mapping[Line, Ship]
    majority: Fraction

    @property
    def weighted(self) -> list[Criterion]:
        return [each for each in self.criteria if each.weighted]

    def vote(self, code: str, shortfall: Fraction) -> Vote:
        limits = self.thresholds[code]
        return Vote(
            code=code,
            weight=self.weights[code],
            zone=limits.zone(shortfall),
            concordance=limits.concordance(shortfall),
            discordance=limits.discordance(shortfall),
        )

    def votes(self, a: Ship, b: Ship) -> list[Vote]:
        """On "a outranks b"."""
        return [self.vote(code, worth(b[code]) - worth(a[code])) for code, worth in self.functions.items()]

    def outranks(self, a: Ship, b: Ship) -> bool:
        return credibility(self.votes(a, b)) >= self.majority

    def clears(self, ship: Ship, line: Line) -> bool:
        return self.outranks(ship, self.boundaries[line])


@frozen
class Optimistic:
    """A `Sorter` that also passes a ship which the boundary does not outrank."""

    outranking: Outranking

    @property
    def rules(self) -> RuleSet:
        return self.outranking.rules

    def clears(self, ship: Ship, line: Line) -> bool:
        boundary = self.outranking.boundaries[line]
        return self.outranking.outranks(ship, boundary) or not self.outranking.outranks(boundary, ship)


def thresholds_of(limits: Limits, worth: ValueFunction, boundary: Level) -> Thresholds:
    """By default q is 0, p is q, and there is no veto."""
    q = limits.q or Fraction(0)
    if limits.tolerated is not None:
        q = worth(boundary) - worth(limits.tolerated)
    v = limits.v
    if limits.veto is not None:
        v = worth(boundary) - worth(limits.veto)
    if limits.p is None:
        return Thresholds(q, q, v)
    return Thresholds(q, limits.p, v)
