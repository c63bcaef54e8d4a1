"""What every way of sorting ships shares: the rules come first, and lines divide the ships that are left."""

from collections.abc import Container, Iterable
from enum import StrEnum
from fractions import Fraction
from typing import Protocol

from attrs import frozen

from srp_tui.core.model.categories import DecidedBy, Rules, thresholds_on, unmet
from srp_tui.core.model.criteria import Ship


class Line(StrEnum):
    """Its value is the two categories that it divides, as names in files end."""

    HIGH_RISK = "23"
    LOW_RISK = "12"


@frozen
class RuleSet:
    """The rules in force."""

    high_risk: tuple[Rules, ...]
    """A ship is high risk if it meets every entry of any of these."""
    low_risk: Rules
    has_low_risk_line: bool

    @classmethod
    def of(
        cls, high_risk: Iterable[Rules], low_risk: Rules, weighted: Container[str], has_low_risk_line: bool
    ) -> "RuleSet":
        """A low-risk line takes the place of every low-risk rule but those on gates."""
        if has_low_risk_line:
            low_risk = {code: rule for code, rule in low_risk.items() if code not in weighted}
        return cls(tuple(high_risk), low_risk, has_low_risk_line)

    @property
    def admits_low_risk(self) -> bool:
        """Without a low-risk line and without a low-risk rule, no ship is low risk."""
        return self.has_low_risk_line or bool(self.low_risk)

    def barring(self, ship: Ship) -> list[Rules]:
        """The high-risk rules that a ship meets."""
        return [rules for rules in self.high_risk if not unmet(rules, ship)]

    def is_eligible(self, ship: Ship) -> bool:
        """Whether the low-risk rules let a ship be low risk."""
        return self.admits_low_risk and not unmet(self.low_risk, ship)

    def thresholds(self, code: str) -> list[Fraction]:
        """The numbers on a continuous criterion at which a rule turns, rising."""
        return thresholds_on(code, [self.low_risk, *self.high_risk])


class Sorter(Protocol):
    """A way of sorting ships. The ways differ only in what it takes to clear a line."""

    @property
    def rules(self) -> RuleSet: ...

    def clears(self, ship: Ship, line: Line) -> bool:
        """Whether the ship lies on the safer side."""


def decide(sorter: Sorter, ship: Ship) -> DecidedBy:
    """The first rule that applies to a ship."""
    rules = sorter.rules
    if rules.barring(ship):
        return DecidedBy.HIGH_RISK_RULE
    if rules.is_eligible(ship):
        if not rules.has_low_risk_line:
            return DecidedBy.LOW_RISK_RULES
        if sorter.clears(ship, Line.LOW_RISK):
            return DecidedBy.ABOVE_LAMBDA_12
    if sorter.clears(ship, Line.HIGH_RISK):
        return DecidedBy.ABOVE_LAMBDA_23
    return DecidedBy.UP_TO_LAMBDA_23
