"""A value as a sum of terms, on single criteria and on pairs that interact.

    value = sum over the terms of  weight * min(v[j] for j in the term's criteria)

That is the Choquet integral (Choquet 1953, Theory of capacities, Annales de l'Institut Fourier 5) in its
Möbius form. With one criterion to each term, it is the paper's weighted sum. Every analysis works on the
terms, so none asks whether criteria interact.

A pair's weight comes from the cards above its better dummy ship. The formulas for that take exact
fractions, or arrays with a float for each draw of a simulation.
"""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from typing import Generic, TypeVar

from attrs import frozen

from srp_tui.core.model.weights import Number, Weighting, raw_weights

Codes = tuple[str, ...]
_Worth = TypeVar("_Worth", bound=Fraction | float)


@frozen
class Term:
    key: str
    """Its name in machine output: a criterion's code, or a pair's two codes."""
    name: str
    codes: Codes
    weight: Fraction

    def worth(self, worths: Mapping[str, _Worth]) -> _Worth:
        """What the weight multiplies, given the value on each criterion."""
        return min(worths[code] for code in self.codes)


def pair_key(codes: Codes, taken: Iterable[str]) -> str:
    key = "_".join(codes)
    others = {each.casefold() for each in taken}
    while key.casefold() in others:
        key += "_"
    return key


def shapley_weights(terms: Iterable[Term]) -> dict[str, Fraction]:
    """Each term's weight, shared equally among its criteria. They sum to 1."""
    weights: dict[str, Fraction] = {}
    for term in terms:
        for code in term.codes:
            weights[code] = weights.get(code, Fraction(0)) + term.weight / len(term.codes)
    return weights


@frozen
class Pairing(Generic[Number]):
    codes: tuple[str, str]
    lesser: str
    """The one with the lower raw weight, or either if they tie."""
    lift: Number
    """`(count + 1) / x[top]`: how far the pair's ship lies above the better single one."""


def pairings_of(weighting: Weighting) -> tuple[Pairing[Fraction], ...]:
    """Of a finished ranking in which the dummy ships do not all tie."""
    pairings = []
    for said in weighting.interactions:
        _, lesser = weighting.by_rank(said.criteria)
        lift = (said.count + 1) / weighting.table.positions[-1]
        pairings.append(Pairing(said.criteria, lesser, lift))
    return tuple(pairings)


def raw_terms(
    shares: Mapping[str, Number], pairings: tuple[Pairing[Number], ...], z: Number
) -> dict[Codes, Number]:
    """`r[j]` for each criterion, then `k[i, j] = (count + 1) step - min(r[i], r[j])` for each pair.

    A negative k means that either strength makes up for the other, in part or in whole.
    """
    raw = raw_weights(shares, z)
    terms: dict[Codes, Number] = {(code,): weight for code, weight in raw.items()}
    for pairing in pairings:
        terms[pairing.codes] = (z - 1) * pairing.lift - raw[pairing.lesser]
    return terms


def least_slopes(terms: Mapping[Codes, Number]) -> dict[str, Number]:
    """`r[i]` plus all of i's negative `k`. Below 0, a better level on i can lower a ship's value."""
    slopes = {codes[0]: weight for codes, weight in terms.items() if len(codes) == 1}
    for codes, weight in terms.items():
        if len(codes) == 1:
            continue
        # This is min(k, 0), in a form that arrays take too.
        negative_part = (weight - abs(weight)) / 2
        for code in codes:
            slopes[code] = slopes[code] + negative_part
    return slopes


def reversed_criteria(terms: Mapping[Codes, Fraction]) -> list[str]:
    """Those on which a better level can lower a ship's value."""
    return [code for code, slope in least_slopes(terms).items() if slope < 0]


def admits(shares: Mapping[str, Fraction], pairings: tuple[Pairing[Fraction], ...], z: Fraction) -> bool:
    """Whether these give a model. At z = 1 a card is worth nothing, so it can state no interaction."""
    if not pairings:
        return True
    return z > 1 and not reversed_criteria(raw_terms(shares, pairings, z))


def neutral_count(weighting: Weighting, codes: tuple[str, str], z: Fraction) -> Fraction:
    """The count at which `k` is 0, so that the two simply add up. It need not be whole."""
    table = weighting.table
    _, lesser = weighting.by_rank(codes)
    return table.positions[table.ranks[lesser]] + table.positions[-1] / (z - 1) - 1
