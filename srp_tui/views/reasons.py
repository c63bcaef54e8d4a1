"""Why a ship has its category and its profile, in words."""

from collections.abc import Iterable, Sequence
from fractions import Fraction

from srp_tui.core.model.categories import (
    Category,
    DecidedBy,
    Rules,
    RuleSet,
    Threshold,
    rule_phrase,
    surely_meets,
    unmet,
)
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import fixed, number_text
from srp_tui.core.wording import counted, listed
from srp_tui.regimes.regime import Profile, Regime

_MOST_PLACES = 10
_BARRED = "a high-risk rule applies"
_ALL_HOLD = "every low-risk rule holds"


def value_text(value: Fraction | float, model: Model) -> str:
    """Two decimals, or as many more as it takes not to look like a cut-off that it misses."""
    number = Fraction(str(value))
    return fixed(number, places_to_tell(number, model.cutoffs))


def places_to_tell(number: Fraction, lines: Sequence[Fraction]) -> int:
    """The decimals, from two, with which a number reads on its own side of every line."""
    for places in range(2, _MOST_PLACES):
        rounded = Fraction(fixed(number, places))
        if all((rounded < line, rounded > line) == (number < line, number > line) for line in lines):
            return places
    return _MOST_PLACES


def _facts(criteria: tuple[Criterion, ...], ship: Ship, rules: Rules, codes: Iterable[str]) -> list[str]:
    """What a ship has on some entries of a rule: its level, or the side of the threshold that it is on."""
    facts = []
    for code in codes:
        criterion = find_criterion(criteria, code)
        rule = rules[code]
        if isinstance(rule, Threshold):
            side = Threshold(rule.number, above=Fraction(ship[code]) > rule.number)
            facts.append(rule_phrase(criterion, side))
        else:
            facts.append(criterion.phrase(ship[code]))
    return facts


def _failings(criteria: tuple[Criterion, ...], ship: Ship, rules: Rules) -> str:
    return listed(_facts(criteria, ship, rules, unmet(rules, ship)))


def _together(criteria: tuple[Criterion, ...], ship: Ship, rules: Rules) -> str:
    return " together with ".join(_facts(criteria, ship, rules, rules))


def _barring(criteria: tuple[Criterion, ...], rules: RuleSet, ship: Ship) -> str:
    met = [_together(criteria, ship, each) for each in rules.barring(ship)]
    return listed(dict.fromkeys(met))


def rules_reason(criteria: tuple[Criterion, ...], rules: RuleSet, ship: Ship) -> str:
    """For a ship that a rule decides."""
    if rules.barring(ship):
        return f"{_BARRED}: {_barring(criteria, rules, ship)}"
    return _ALL_HOLD


def decision_text(model: Model, decided_by: DecidedBy) -> str:
    high_line = f"the high-risk line ({number_text(model.lambda_23)})"
    low_line = f"the low-risk line ({number_text(model.lambda_12 or Fraction(0))})"
    return {
        DecidedBy.HIGH_RISK_RULE: _BARRED,
        DecidedBy.LOW_RISK_RULES: _ALL_HOLD,
        DecidedBy.ABOVE_LAMBDA_12: f"the value is above {low_line}",
        DecidedBy.ABOVE_LAMBDA_23: f"the value is above {high_line}",
        DecidedBy.UP_TO_LAMBDA_23: f"the value is at or below {high_line}",
    }[decided_by]


def profiles_text(profiles: Sequence[Profile]) -> str:
    """'high risk', or 'standard or high risk'."""
    return f"{listed((each.category.risk for each in profiles), 'or')} risk"


def _brief_decision_text(model: Model, decided_by: DecidedBy) -> str:
    if decided_by.is_rule:
        return decision_text(model, decided_by)
    if decided_by is DecidedBy.ABOVE_LAMBDA_12:
        return f"value > {number_text(model.lambda_12 or Fraction(0))}"
    sign = ">" if decided_by is DecidedBy.ABOVE_LAMBDA_23 else "≤"
    return f"value {sign} {number_text(model.lambda_23)}"


def not_low_risk(model: Model, ship: Ship) -> str:
    if unmet(model.low_risk_in_force, ship):
        return f"low risk is ruled out by: {_failings(model.criteria, ship, model.low_risk_in_force)}"
    if model.lambda_12 is None:
        return "there is no low-risk rule"
    return f"low risk needs more than {number_text(model.lambda_12)}"


def model_reason(model: Model, ship: Ship) -> str:
    decided_by = model.decide(ship)
    if decided_by.is_rule:
        return rules_reason(model.criteria, model.rules, ship)
    reason = decision_text(model, decided_by)
    if decided_by is DecidedBy.ABOVE_LAMBDA_23:
        return f"{reason}, and {not_low_risk(model, ship)}"
    return reason


def spoken_reason(model: Model, ship: Ship) -> str:
    """With the ship's value, and without the method's symbols."""
    decided_by = model.decide(ship)
    if decided_by.is_rule:
        return rules_reason(model.criteria, model.rules, ship)
    value = f"its value, {value_text(model.value(ship), model)},"
    if decided_by is DecidedBy.ABOVE_LAMBDA_12:
        return f"{value} is above the low-risk line at {number_text(model.lambda_12 or Fraction(0))}"
    line = f"the high-risk line at {number_text(model.lambda_23)}"
    if decided_by is DecidedBy.UP_TO_LAMBDA_23:
        return f"{value} is at or below {line}"
    return f"{value} is above {line}, and {not_low_risk(model, ship)}"


def _bars(model: Model, regime: Regime, ship: Ship) -> str:
    """What keeps a ship from the regime's low risk."""
    if not regime.low_risk:
        return "its lack of low-risk conditions"
    return _failings(regime.added_to(model.criteria), ship, regime.low_risk)


def srp_reason(model: Model, regime: Regime, ship: Ship) -> str:
    profile = regime.profile(ship)
    if profile is Profile.LRS:
        return "every low-risk condition holds"
    points = counted(regime.points(ship), "point")
    limit = regime.high_risk_points
    if profile is Profile.HRS:
        return f"{points}, and {limit} make a ship high risk"
    return f"{points}, under {limit}, and low risk is ruled out by: {_bars(model, regime, ship)}"


def difference(model: Model, regime: Regime, ship: Ship) -> str:
    """In a line, why the model and the SRP part on a ship on which they do."""
    decided_by = model.decide(ship)
    profile = regime.profile(ship)
    limit = regime.high_risk_points
    if decided_by is DecidedBy.HIGH_RISK_RULE:
        return f"model's rule: {_barring(model.criteria, model.rules, ship)}"
    if profile is Profile.LRS and decided_by is DecidedBy.ABOVE_LAMBDA_23:
        return not_low_risk(model, ship)
    said = _brief_decision_text(model, decided_by)
    if profile is Profile.LRS:
        return f"{said}; {not_low_risk(model, ship)}"
    if profile is Profile.HRS:
        return f"{said}, but {limit} points or more"
    if decided_by.category is Category.C3:
        return f"{said}, but under {limit} points"
    return f"{said}; SRP bars {_bars(model, regime, ship)}"


def known_difference(model: Model, ship: Ship) -> str:
    """The same for a ship of which only some facts are known, and which differs whatever the others are."""
    for rules in model.high_risk_rules:
        if surely_meets(rules, ship):
            return f"model's rule: {_together(model.criteria, ship, rules)}"
    return "they differ however its missing facts turn out"
