"""The model that a finished session implies: values, weights and categories, in exact fractions."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from functools import cached_property

from attrs import field, fields, frozen

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import (
    Categories,
    Category,
    DecidedBy,
    Line,
    Rules,
    RuleSet,
    decide,
    high_risk_rules,
)
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship, find_criterion
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.terms import Pairing, Term, admits, pair_key, raw_terms, shapley_weights
from srp_tui.core.model.weights import ZRange
from srp_tui.core.numbers import short
from srp_tui.core.wording import listed


@frozen
class ValueModel:
    """A ship's value is a sum of `terms`: one for each criterion, and one for each pair that interacts."""

    criteria: tuple[Criterion, ...]
    functions: Mapping[str, ValueFunction]
    shares: Mapping[str, Fraction]
    """Each dummy ship's position, from 0 for the bottom one to 1 for the top one."""
    z: Fraction
    z_range: ZRange | None
    """Where z was given as a range, of which it is the middle."""
    central: tuple[str, ...]
    """The tables that hold ranges or gaps, whose central table is therefore used."""
    pairings: tuple[Pairing[Fraction], ...]
    ranged_pairs: bool
    """Whether the count of some pair is a range, whose middle is therefore used."""

    @cached_property
    def terms(self) -> tuple[Term, ...]:
        """In the criteria's order, and then the pairs. Their weights sum to 1."""
        raw = raw_terms(self.shares, self.pairings, self.z)
        total = sum(raw.values())
        names = {each.code: each.name for each in self.criteria}
        terms = [Term(code, names[code], (code,), raw[code,] / total) for code in self.functions]
        for pairing in self.pairings:
            codes = pairing.codes
            key = pair_key(codes, taken=[*names, *(each.key for each in terms)])
            name = " with ".join(names[code] for code in codes)
            terms.append(Term(key, name, codes, raw[codes] / total))
        return tuple(terms)

    @property
    def pair_terms(self) -> tuple[Term, ...]:
        return self.terms[len(self.functions) :]

    @cached_property
    def weights(self) -> dict[str, Fraction]:
        """Weights that sum to 1, in the criteria's order. Where criteria interact, they are Shapley's."""
        return shapley_weights(self.terms)

    def admits_z(self, z: Fraction) -> bool:
        """Whether with another z, too, a better level would never lower the value."""
        return admits(self.shares, self.pairings, z)

    def partners(self, codes: Iterable[str]) -> list[str]:
        """The other criteria with which one of these interacts."""
        own = set(codes)
        linked = (code for term in self.pair_terms if own & set(term.codes) for code in term.codes)
        return [code for code in dict.fromkeys(linked) if code not in own]

    def worths(self, ship: Ship) -> dict[str, Fraction]:
        """`v[j](l)` on each weighted criterion that the ship has."""
        return {code: function(ship[code]) for code, function in self.functions.items() if code in ship}

    def contributions(self, ship: Ship) -> dict[str, Fraction]:
        """By its key, what each term adds, of those whose criteria the ship has."""
        worths = self.worths(ship)
        known = (term for term in self.terms if all(code in worths for code in term.codes))
        return {term.key: term.weight * term.worth(worths) for term in known}

    def value(self, ship: Ship) -> Fraction:
        return self.value_of(self.worths(ship))

    def value_of(self, worths: Mapping[str, Fraction]) -> Fraction:
        return sum((term.weight * term.worth(worths) for term in self.terms), Fraction(0))

    def value_if_otherwise_good(self, worths: Mapping[str, Fraction]) -> Fraction:
        """Of a ship that is worth 100 on every criterion that is not named."""
        return self.value_of({**dict.fromkeys(self.functions, Fraction(100)), **worths})


@frozen
class Model(ValueModel):
    """A value model with the rules and cut-offs that sort ships."""

    lambda_23: Fraction
    lambda_12: Fraction | None
    low_risk: Rules
    high_risk: Rules
    high_risk_all: tuple[Rules, ...]
    saved_fleet: FleetSource | None = field(default=None, eq=False, repr=False)
    """The settings of its session, for the API, whose functions are given a model alone."""

    @cached_property
    def high_risk_rules(self) -> list[Rules]:
        return high_risk_rules(self.high_risk, self.high_risk_all)

    @cached_property
    def rules(self) -> RuleSet:
        return RuleSet.of(self.high_risk_rules, self.low_risk, self.functions, Line.LOW_RISK in self.lines)

    def barring(self, ship: Ship) -> list[Rules]:
        return self.rules.barring(ship)

    @property
    def low_risk_in_force(self) -> Rules:
        return self.rules.low_risk

    def thresholds(self, code: str) -> list[Fraction]:
        return self.rules.thresholds(code)

    @property
    def admits_low_risk(self) -> bool:
        return self.rules.admits_low_risk

    @cached_property
    def lines(self) -> dict[Line, Fraction]:
        cutoffs = {Line.HIGH_RISK: self.lambda_23, Line.LOW_RISK: self.lambda_12}
        return {line: cutoff for line, cutoff in cutoffs.items() if cutoff is not None}

    @property
    def cutoffs(self) -> list[Fraction]:
        return list(self.lines.values())

    def clears(self, ship: Ship, line: Line) -> bool:
        return self.value(ship) > self.lines[line]

    def decide(self, ship: Ship) -> DecidedBy:
        return decide(self, ship)

    def category(self, ship: Ship) -> Category:
        return self.decide(ship).category


def central_notice(model: ValueModel) -> str | None:
    """What must be said wherever a model rests on the middle of a range, of cards or of z."""
    notices = []
    if model.central:
        names = listed(
            name if name == WEIGHTS else find_criterion(model.criteria, name).name for name in model.central
        )
        notices.append(
            f"Some counts are ranges or were not asked ({names}), so their middle is used: the central table."
        )
    if model.ranged_pairs:
        notices.append("The cards of some pair of criteria are a range, so its middle is used.")
    if model.z_range:
        notices.append(z_range_notice(model.z_range))
    return " ".join(notices) or None


def z_range_notice(z: ZRange) -> str:
    lead = "The trade-off makes the top criterion count"
    if z.open_ended:
        return (
            f"{lead} at least {short(z.low)} times as much as the bottom one, and sets no upper end. "
            f"The middle of the bracket is used ({short(z.middle)} times), "
            f"and {short(z.high)} stands in for the upper end."
        )
    return (
        f"{lead} {short(z.low)} to {short(z.high)} times as much as the bottom one, "
        f"so the middle is used ({short(z.middle)} times)."
    )


def with_cutoffs(values: ValueModel, said: Categories) -> Model:
    assert said.lambda_23 is not None
    return Model(
        **{each.name: getattr(values, each.name) for each in fields(ValueModel)},
        lambda_23=said.lambda_23,
        lambda_12=said.lambda_12,
        low_risk=said.low_risk,
        high_risk=said.high_risk,
        high_risk_all=said.high_risk_all,
    )
