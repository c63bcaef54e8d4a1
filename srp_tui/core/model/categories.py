"""The three risk categories and the rules that sort a ship into one.

Every way of sorting shares them: the rules come first, and lines divide the ships that are left.
"""

from collections.abc import Container, Hashable, Iterable, Mapping, Sequence
from enum import StrEnum
from fractions import Fraction
from typing import Protocol

from attrs import field, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_COMBINED_RULES
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.numbers import number_text
from srp_tui.core.wording import listed


@frozen
class Threshold:
    """A rule on a continuous criterion: the numbers above this one, or else those at or below it."""

    number: Fraction
    above: bool

    def __contains__(self, level: Level) -> bool:
        return (Fraction(level) > self.number) == self.above


Rule = tuple[Level, ...] | Threshold
"""The levels that meet it."""

Rules = Mapping[str, Rule]
"""By the code of each criterion that has one."""


class Category(StrEnum):
    C1 = "C1"
    C2 = "C2"
    C3 = "C3"

    @property
    def risk(self) -> str:
        """The category in a word."""
        return {"C1": "low", "C2": "standard", "C3": "high"}[self]


class DecidedBy(StrEnum):
    """What decided a ship's category."""

    HIGH_RISK_RULE = "high-risk rule"
    LOW_RISK_RULES = "low-risk rules"
    ABOVE_LAMBDA_12 = "above lambda_12"
    ABOVE_LAMBDA_23 = "above lambda_23"
    UP_TO_LAMBDA_23 = "at or below lambda_23"

    @property
    def is_rule(self) -> bool:
        """Whether the value played no part."""
        return self in (DecidedBy.HIGH_RISK_RULE, DecidedBy.LOW_RISK_RULES)

    @property
    def category(self) -> Category:
        if self in (DecidedBy.LOW_RISK_RULES, DecidedBy.ABOVE_LAMBDA_12):
            return Category.C1
        if self is DecidedBy.ABOVE_LAMBDA_23:
            return Category.C2
        return Category.C3


@frozen
class CutoffAnswer:
    """Whether the expert called a ship high risk. It has a level on every weighted criterion."""

    ship: Ship
    high_risk: bool


@frozen
class Categories:
    """What the expert said about the categories."""

    lambda_23: Fraction | None = None
    lambda_12: Fraction | None = None
    low_risk: Rules = field(factory=dict)
    """A low-risk ship meets every entry."""
    high_risk: Rules = field(factory=dict)
    """Any one entry makes a ship high risk."""
    note: str = ""
    high_risk_all: tuple[Rules, ...] = ()
    """Meeting every entry of any one of these makes a ship high risk too."""
    confirmed: bool = False
    """Whether the rules were put to the expert. Until then they are only a proposal."""
    answers: tuple[CutoffAnswer, ...] = ()

    def __attrs_post_init__(self) -> None:
        if len(self.high_risk_all) > MAX_COMBINED_RULES:
            raise SrpError(
                f"There are {len(self.high_risk_all)} combined rules and the limit is {MAX_COMBINED_RULES}.",
                "Remove some.",
            )


def high_risk_rules(any_one: Rules, combined: Iterable[Rules]) -> list[Rules]:
    """Both kinds in one form: a ship is high risk if it meets every entry of any of these."""
    return [*({code: rule} for code, rule in any_one.items()), *combined]


def thresholds_on(code: str, tables: Iterable[Rules]) -> list[Fraction]:
    """The numbers at which some rule on a criterion turns, rising."""
    rules = (table.get(code) for table in tables)
    return sorted({rule.number for rule in rules if isinstance(rule, Threshold)})


def unmet(rules: Rules, ship: Ship) -> tuple[str, ...]:
    """The codes of the rules that a ship does not meet."""
    return tuple(code for code, levels in rules.items() if ship[code] not in levels)


def surely_meets(rules: Rules, ship: Ship) -> bool:
    """For a ship that may lack some facts: whether it has all that the rules are about, and meets them."""
    return rules.keys() <= ship.keys() and not unmet(rules, ship)


def may_meet(rules: Rules, ship: Ship) -> bool:
    """For such a ship: whether none of the facts that it has goes against the rules."""
    return all(ship[code] in rule for code, rule in rules.items() if code in ship)


def check_rule(criteria: Iterable[Criterion], code: str, rule: Rule) -> None:
    criterion = find_criterion(criteria, code)
    if isinstance(rule, Threshold):
        if not criterion.continuous:
            raise SrpError(f"The rule gives a number, and {code} has named levels.", "List the levels.")
        return
    if criterion.continuous:
        raise SrpError(
            f"The rule lists levels, and {code} is continuous.", "Write { at_most = 15 } or { above = 15 }."
        )
    if not rule:
        raise SrpError(f"The rule on {code} lists no level.", "Give one, or remove the rule.")
    for level in rule:
        criterion.require(level)


def rule_key(rule: Rule) -> Hashable:
    return rule if isinstance(rule, Threshold) else frozenset(rule)


def rules_key(rules: Rules) -> Hashable:
    """The same for rules that differ only in the order in which they were written."""
    return frozenset((code, rule_key(rule)) for code, rule in rules.items())


def rule_label(criterion: Criterion, rule: Rule) -> str:
    """For where the criterion's name stands beside it."""
    if not isinstance(rule, Threshold):
        return listed(map(criterion.label, rule), "or")
    amount = criterion.amount(number_text(rule.number))
    return f"more than {amount}" if rule.above else f"at most {amount}"


def rule_phrase(criterion: Criterion, rule: Rule) -> str:
    """Words that make sense among those of other criteria."""
    if isinstance(rule, Threshold):
        return f"{criterion.name} {rule_label(criterion, rule)}"
    return listed(map(criterion.phrase, rule), "or")


def combination_phrase(criteria: Sequence[Criterion], rules: Rules) -> str:
    """For a rule that needs all of its entries at once. They are named in the criteria's order."""
    phrases = (rule_phrase(each, rules[each.code]) for each in criteria if each.code in rules)
    return ", together with ".join(phrases)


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
