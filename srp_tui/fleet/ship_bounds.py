"""What one ship with unknown facts could turn out to be."""

from fractions import Fraction

from attrs import frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.fleet.levels import Unknown
from srp_tui.fleet.scoring.fillings import Fillings
from srp_tui.regimes.regime import Profile, Regime


@frozen
class Outlook:
    ship: Ship
    """The known facts."""
    unknown: tuple[Unknown, ...]
    contributions: dict[str, tuple[Fraction, Fraction]]
    """By its key, the least and the most that each term adds."""
    value: tuple[Fraction, Fraction]
    categories: list[Category]
    profiles: list[Profile]
    """Both from the best; no profile where the SRP does not apply."""
    points: tuple[int, int] | None
    differs: bool | None


def outlook(model: Model, regime: Regime | None, ship: Ship, unknown: tuple[Unknown, ...]) -> Outlook:
    fillings = Fillings(model, regime, Fraction)
    verdicts = fillings.verdicts(ship, unknown)
    worst = model.worths(ship)
    best = model.worths(ship)
    for each in unknown:
        span = fillings.worth_span(each)
        worst[each.code] = Fraction(span.low)
        best[each.code] = Fraction(span.high)
    contributions = {}
    for term in model.terms:
        ends = [term.weight * term.worth(worths) for worths in (worst, best)]
        contributions[term.key] = (min(ends), max(ends))
    differences = {each.profile.category is not each.category for each in verdicts if each.profile}
    points = None
    if regime:
        possible = [[answer.effect.points for answer in fillings.answers(each)] for each in unknown]
        points = (
            regime.points(ship) + sum(map(min, possible)),
            regime.points(ship) + sum(map(max, possible)),
        )
    return Outlook(
        ship=ship,
        unknown=unknown,
        contributions=contributions,
        value=(model.value_of(worst), model.value_of(best)),
        categories=sorted({each.category for each in verdicts}),
        profiles=[profile for profile in Profile if any(each.profile is profile for each in verdicts)],
        points=points,
        differs=differences.pop() if len(differences) == 1 else None,
    )


def once_known(model: Model, found: Outlook) -> dict[tuple[str, Level], Outlook]:
    """The outlook after learning one named level, for each that would narrow the categories."""
    after = {}
    for asked in found.unknown:
        rest = tuple(each for each in found.unknown if each != asked)
        for level in reversed(asked.levels):
            narrower = outlook(model, None, {**found.ship, asked.code: level}, rest)
            if narrower.categories != found.categories:
                after[asked.code, level] = narrower
    return after
