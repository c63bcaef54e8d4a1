"""Which ships are firm: they keep their category whatever the doubt in the expert's answers.

Every answer is varied at once. The value of each level, the place of each dummy ship and z are taken at
their extremes one by one, though some of them hang together. So a ship that is called firm surely is,
and a few of the others may be too.
"""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.model.categories import Line
from srp_tui.core.model.model import Model
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.weights import z_between
from srp_tui.core.session.session import Session
from srp_tui.features.robustness.grid import LINE_DOUBT, ranges
from srp_tui.features.robustness.sampling import widened, widened_count
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.scoring.score import categories, decide_by_lines, function_worth, rule_outcomes, tolerance

CARD_DOUBT = 1
"""Each count may be this many cards off."""


class Ends(NamedTuple):
    low: Fraction
    high: Fraction


@frozen
class Leeway:
    """How far each part of the model could be off."""

    lowest: Mapping[str, ValueFunction]
    highest: Mapping[str, ValueFunction]
    shares: Mapping[str, Ends]
    """Of each dummy ship's position."""
    lifts: tuple[Ends, ...]
    """Of each `Pairing`."""
    z: Ends
    lines: Mapping[Line, Ends]


@frozen(eq=False)
class Firmness:
    fleet: Fleet
    doubt: Leeway
    best: pl.Series
    worst: pl.Series
    """No doubt takes a distinct ship beyond these categories."""

    @property
    def firm_ships(self) -> int:
        return int(self.fleet.sizes.filter(self.best == self.worst).sum())


def firmness(fleet: Fleet, session: Session, model: Model) -> Firmness:
    doubt = _doubt(session, model)
    outcomes = rule_outcomes(model, fleet.distinct_ships)
    lowest = _worths(fleet, model, doubt.lowest)
    highest = _worths(fleet, model, doubt.highest)
    margin = tolerance(model) * float(doubt.z.high) * len(model.terms)
    always_clears = {}
    may_clear = {}
    for line, span in doubt.lines.items():
        least = pl.min_horizontal(_lead(model, doubt, z, span.high).least for z in doubt.z)
        most = pl.max_horizontal(_lead(model, doubt, z, span.low).most for z in doubt.z)
        always_clears[line] = lowest.select(least > margin).to_series()
        may_clear[line] = highest.select(most > -margin).to_series()
    best = categories(decide_by_lines(model.rules, outcomes, may_clear))
    worst = categories(decide_by_lines(model.rules, outcomes, always_clears))
    return Firmness(fleet, doubt, best, worst)


def _worths(fleet: Fleet, model: Model, functions: Mapping[str, ValueFunction]) -> pl.DataFrame:
    """A column for each weighted criterion, named by its place."""
    criteria = {each.code: each for each in model.criteria}
    return fleet.distinct_ships.frame.select(
        function_worth(criteria[code], functions[code]).alias(str(place))
        for place, code in enumerate(model.functions)
    )


class _Lead(NamedTuple):
    least: pl.Expr
    most: pl.Expr


def _lead(model: Model, doubt: Leeway, z: Fraction, line: Fraction) -> _Lead:
    """The bounds of `Σ raw weight × (worth - line)`, which is above 0 just if a ship clears the line.

    That sum is linear in z, in each dummy ship's position and in each pair's lift, so its extremes lie
    where each of them is at an end of its span.
    """
    own = {code: pl.col(str(place)) - float(line) for place, code in enumerate(model.functions)}
    factors = dict(own)
    products = []
    for pairing, lift in zip(model.pairings, doubt.lifts, strict=True):
        together = pl.min_horizontal(own[code] for code in pairing.codes)
        products.append([together * float((z - 1) * end) for end in lift])
        # A pair's raw weight is its lift less the raw weight of its lesser criterion.
        factors[pairing.lesser] = factors[pairing.lesser] - together
    for code, factor in factors.items():
        products.append([factor * float(1 + (z - 1) * end) for end in doubt.shares[code]])
    return _Lead(
        least=pl.sum_horizontal(map(pl.min_horizontal, products)),
        most=pl.sum_horizontal(map(pl.max_horizontal, products)),
    )


def _doubt(session: Session, model: Model) -> Leeway:
    lowest = {}
    highest = {}
    for code, scale in session.scales.items():
        table = widened(scale.table, CARD_DOUBT)
        bands = {level: table.band(rank, scale.reference_ranks) for level, rank in table.ranks.items()}
        lowest[code] = ValueFunction({level: 100 * low for level, (low, _) in bands.items()})
        highest[code] = ValueFunction({level: 100 * high for level, (_, high) in bands.items()})
    shares = _shares(session)

    explored = ranges(session.robustness, model)
    zs = [model.z, explored.z.low, explored.z.high]
    if model.z_range:
        zs += [model.z_range.low, model.z_range.high]
    if not session.weighting.table.top:
        zs = [model.z]
    else:
        for said in session.weighting.indifferences_in_use:
            worths = [side[said.criterion](level) for side in (lowest, highest) for level in said.levels]
            zs += _zs_at(worths, shares[said.criterion])

    lines = {Line.HIGH_RISK: _around([model.lambda_23, explored.cutoff.low, explored.cutoff.high])}
    if model.lambda_12 is not None:
        lines[Line.LOW_RISK] = Ends(model.lambda_12 - LINE_DOUBT, model.lambda_12 + LINE_DOUBT)
    return Leeway(lowest, highest, shares, _lifts(session), _around(zs), lines)


def _around(numbers: list[Fraction]) -> Ends:
    return Ends(min(numbers), max(numbers))


def _zs_at(worths: list[Fraction], share: Ends) -> list[Fraction]:
    """The ends of z, if the level of the trade-off is worth any of these."""
    inside = [min(each, Fraction(100)) for each in worths if each > 0]
    zs = []
    for end in share:
        between = z_between(min(inside), max(inside), end)
        zs += [between.low, between.high]
        if len(inside) < len(worths):
            zs.append(z_between(Fraction(0), min(inside), end).high)
    return zs


def _shares(session: Session) -> dict[str, Ends]:
    table = widened(session.weighting.table, CARD_DOUBT)
    if not table.top:
        return dict.fromkeys(session.scales, Ends(Fraction(0), Fraction(0)))
    return {str(code): Ends(*table.band(rank, (0, table.top))) for code, rank in table.ranks.items()}


def _lifts(session: Session) -> tuple[Ends, ...]:
    table = widened(session.weighting.table, CARD_DOUBT)
    most_steps = table.bounds[0][table.top]
    fewest_steps = -table.bounds[table.top][0]
    lifts = []
    for said in session.weighting.interactions:
        fewest, most = widened_count(said.low, said.high, CARD_DOUBT)
        lifts.append(Ends(Fraction(fewest + 1, most_steps), Fraction(most + 1, fewest_steps)))
    return tuple(lifts)
