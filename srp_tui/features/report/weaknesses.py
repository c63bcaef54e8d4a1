"""What counts against a ship, in the expert's words."""

from fractions import Fraction
from functools import cache
from typing import NamedTuple

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import surely_meets
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.numbers import short
from srp_tui.core.wording import listed

_MOST_NAMED = 3

_Facts = tuple[tuple[str, Level], ...]


class _Cost(NamedTuple):
    points: float
    fact: str


def fact_text(criterion: Criterion, level: Level) -> str:
    """A level that makes sense on its own. An age that was counted in days is rounded."""
    if not isinstance(level, str):
        places = 1 if abs(level) >= 1 else 3
        return f"{criterion.name} {criterion.amount(short(level, places))}"
    if level in criterion.descriptions:
        return criterion.label(level)
    return f"{criterion.name} {level}"


class Weaknesses:
    def __init__(self, model: Model) -> None:
        self._model = model
        self._criteria = {each.code: each for each in model.criteria}
        self._partners = {code: model.partners([code]) for code in model.weights}
        self._cost = cache(self._cost_beside)

    def of(self, ship: Ship) -> str:
        """Any high-risk rule that it meets, then the known facts that cost it the most points."""
        parts = []
        ruled: set[str] = set()
        for rules in self._model.high_risk_rules:
            if surely_meets(rules, ship):
                parts.append(f"{combination_phrase(self._model.criteria, rules)} (a rule)")
                ruled |= rules.keys()
        codes = [code for code in self._model.weights if code in ship and code not in ruled]
        costs = [self._cost(code, ship[code], self._known_partners(code, ship)) for code in codes]
        costs.sort(key=lambda cost: -cost.points)
        parts += [cost.fact for cost in costs if cost.points > 0]
        parts = parts[:_MOST_NAMED]
        if unknown := [each.name for each in self._model.criteria if each.code not in ship]:
            names = listed(unknown) if len(unknown) <= _MOST_NAMED else f"{len(unknown)} facts"
            parts.append(f"unknown: {names}")
        return "; ".join(parts) or "nothing"

    def _known_partners(self, code: str, ship: Ship) -> _Facts:
        return tuple((each, ship[each]) for each in self._partners[code] if each in ship)

    def _cost_beside(self, code: str, level: Level, partners: _Facts) -> _Cost:
        """The points lost beside the best level. A fleet has few distinct levels, so they are kept."""
        function = self._model.functions[code]
        best = max(function.values, key=function)

        def points(own: Level) -> Fraction:
            return sum(self._model.contributions({**dict(partners), code: own}).values(), Fraction(0))

        return _Cost(float(points(best) - points(level)), fact_text(self._criteria[code], level))
