"""Changing the rules of a session, and what they let through, so that the expert can judge them."""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from fractions import Fraction
from itertools import pairwise

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Rule, Rules, high_risk_rules, thresholds_on, unmet
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.paper import impossibilities
from srp_tui.core.session.session import Session


def with_entry(session: Session, rules: Rules, code: str, rule: Rule) -> Rules:
    """These rules with another entry for one criterion, or with none if `rule` lists no level."""
    changed = {**rules, code: rule}
    return {each.code: changed[each.code] for each in session.criteria if changed.get(each.code)}


def with_low_risk_rule(session: Session, code: str, rule: Rule) -> Session:
    return session.with_categories(low_risk=with_entry(session, session.categories.low_risk, code, rule))


def with_high_risk_rules(session: Session, tables: Iterable[Rules]) -> Session:
    """A ship that meets all of any one table is high risk. Single entries go where format 1 has them."""
    single: Rules = {}
    combined: list[Rules] = []
    for rules in filter(None, tables):
        (code, rule), *others = rules.items()
        earlier = single.get(code, ())
        if not others and isinstance(rule, tuple) and isinstance(earlier, tuple):
            levels = tuple(each for each in session.criterion(code).levels if each in rule or each in earlier)
            single = with_entry(session, single, code, levels)
        elif not others and not earlier:
            single = with_entry(session, single, code, rule)
        elif rules not in combined:
            combined.append(rules)
    return session.with_categories(high_risk=single, high_risk_all=tuple(combined))


Choices = Mapping[str, Sequence[Level]]
"""For each criterion, the levels that a ship may still have."""


def ignored_for_low_risk(session: Session) -> list[Criterion]:
    """The criteria of which no level, not even the worst, keeps a ship from being low risk."""
    said = session.categories
    if not said.low_risk and said.lambda_12 is None:
        return []
    by_value = session.scales.keys() if said.lambda_12 is not None else ()
    low_risk = {code: rule for code, rule in said.low_risk.items() if code not in by_value}
    barring = high_risk_rules(said.high_risk, said.high_risk_all)
    levels = {each.code: _levels(each, [low_risk, *barring]) for each in session.criteria}
    choices = _meeting(levels, low_risk)

    def can_pass(code: str, level: Level) -> bool:
        return level in choices[code] and any(_unbarred({**choices, code: [level]}, barring))

    return [
        each
        for each in session.criteria
        if each.code not in by_value and all(can_pass(each.code, level) for level in levels[each.code])
    ]


def worst_low_risk_ship(session: Session, model: ValueModel) -> Ship | None:
    """The least valuable ship that meets every low-risk rule and no high-risk one; None if none does.

    It goes by the rules alone, and takes no notice of `lambda_12`.
    """
    said = session.categories
    if not said.low_risk:
        return None
    barring = [*high_risk_rules(said.high_risk, said.high_risk_all), *impossibilities(session.criteria)]
    levels = {each.code: _levels(each, [said.low_risk, *barring]) for each in session.criteria}
    for code, function in model.functions.items():
        levels[code].sort(key=function)
    return min(_unbarred(_meeting(levels, said.low_risk), barring), key=model.value, default=None)


def _levels(criterion: Criterion, tables: list[Rules]) -> list[Level]:
    """A continuous criterion is tried at its breakpoints, on each threshold, and just above it."""
    thresholds = thresholds_on(criterion.code, tables)
    if not thresholds:
        return list(criterion.levels)
    breakpoints = sorted(Fraction(level) for level in criterion.levels)
    marks = sorted({*breakpoints, *thresholds})
    step = (breakpoints[-1] - breakpoints[0]) / 1000
    step = min(step, *((high - low) / 2 for low, high in pairwise(marks)))
    return [*criterion.levels, *thresholds, *(each + step for each in thresholds)]


def _meeting(choices: Choices, rules: Rules) -> Choices:
    narrowed = {code: [level for level in choices[code] if level in rule] for code, rule in rules.items()}
    return {**choices, **narrowed}


def _unbarred(choices: Choices, barring: list[Rules]) -> Iterator[Ship]:
    """For each way of escaping every high-risk rule, the ship with the first levels that are left."""
    if not all(choices.values()):
        return
    ship = {code: levels[0] for code, levels in choices.items()}
    met = next((rules for rules in barring if not unmet(rules, ship)), None)
    if met is None:
        yield ship
        return
    # The ship must miss some entry of that rule. Try each as the first that it misses.
    for code, rule in met.items():
        missing = [level for level in choices[code] if level not in rule]
        yield from _unbarred({**choices, code: missing}, barring)
        choices = _meeting(choices, {code: rule})
