"""The smallest changes to the pairs' cards after which a better level never lowers a ship's value."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import combinations
from math import ceil

from attrs import evolve, frozen

from srp_tui.core.limits import MAX_CARDS
from srp_tui.core.model.terms import (
    least_slopes,
    neutral_count,
    pairings_of,
    raw_terms,
    reversed_criteria,
)
from srp_tui.core.model.weights import Interaction, Weighting, shares_of
from srp_tui.core.session.progress import Problem, pairs_problem, weight_problems, z_of
from srp_tui.core.session.session import Session

MOST_REPAIRS = 6


@frozen
class PairChange:
    before: Interaction
    count: int | None
    """None withdraws the answer, so that the two simply add up."""


@frozen
class PairRepair:
    changes: tuple[PairChange, ...]

    def applied_to(self, weighting: Weighting) -> Weighting:
        for change in self.changes:
            if change.count is None:
                weighting = weighting.without_interaction(change.before.criteria)
            else:
                weighting = weighting.interacting(evolve(change.before, low=change.count, high=change.count))
        return weighting

    @property
    def cards_added(self) -> Fraction:
        """A withdrawal counts as more than any number of cards."""
        counts = [2 * MAX_CARDS if each.count is None else each.count for each in self.changes]
        return sum(counts) - sum((each.before.count for each in self.changes), Fraction(0))


def z_in_conflict(session: Session) -> Fraction | None:
    """The session's z, if only its pairs stand between it and a value for every ship."""
    z = z_of(session)
    if isinstance(z, Problem) or weight_problems(session) or not pairs_problem(session, z):
        return None
    return z


def pair_repairs(weighting: Weighting, z: Fraction) -> list[PairRepair]:
    """Each changes as few answers as possible; the one that adds the fewest cards comes first.

    Of those that add equally many, that which changes an earlier answer comes first. Every set is tried.
    """
    if z == 1:
        return [PairRepair(tuple(PairChange(each, None) for each in weighting.interactions))]
    suspects = blamed_pairs(weighting, z)
    search = _PairSearch(weighting, z)
    for size in range(1, len(suspects) + 1):
        enough = filter(search.is_enough, combinations(suspects, size))
        if repairs := list(map(search.fewest_cards, enough)):
            return sorted(repairs, key=lambda repair: repair.cards_added)[:MOST_REPAIRS]
    return []


def blamed_pairs(weighting: Weighting, z: Fraction) -> list[Interaction]:
    """Those that take away from a criterion which has too little left."""
    terms = raw_terms(shares_of(weighting.table), pairings_of(weighting), z)
    codes = set(reversed_criteria(terms))
    return [
        each for each in weighting.interactions if terms[each.criteria] < 0 and codes & set(each.criteria)
    ]


class _PairSearch:
    """More cards help only until a pair simply adds up, which is the same as being without it."""

    def __init__(self, weighting: Weighting, z: Fraction) -> None:
        self._terms = raw_terms(shares_of(weighting.table), pairings_of(weighting), z)
        self._slopes = least_slopes(self._terms)
        self._lacking = reversed_criteria(self._terms)
        self._step = (z - 1) / weighting.table.positions[-1]
        self._neutral = {each: neutral_count(weighting, each.criteria, z) for each in weighting.interactions}

    def is_enough(self, chosen: Sequence[Interaction]) -> bool:
        return all(self._slope_without(chosen, code) >= 0 for code in self._lacking)

    def fewest_cards(self, chosen: Sequence[Interaction]) -> PairRepair:
        """From being without them all, each pair in turn gets back the fewest cards that do no harm."""
        codes = {code for each in chosen for code in each.criteria}
        spare = {code: self._slope_without(chosen, code) for code in codes}
        changes = []
        for said in chosen:
            neutral = self._neutral[said]
            fewest = ceil(neutral - min(spare[code] for code in said.criteria) / self._step)
            if fewest > MAX_CARDS:
                changes.append(PairChange(said, None))
                continue
            changes.append(PairChange(said, fewest))
            taken = max(neutral - fewest, Fraction(0)) * self._step
            for code in said.criteria:
                spare[code] -= taken
        return PairRepair(tuple(changes))

    def _slope_without(self, chosen: Sequence[Interaction], code: str) -> Fraction:
        return self._slopes[code] - sum(
            self._terms[each.criteria] for each in chosen if code in each.criteria
        )
