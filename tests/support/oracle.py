"""The paper's model and the SRP, worked from the published numbers without any of srp_tui's code."""

from fractions import Fraction as F  # noqa: N817 - The tables below read better for it.
from itertools import pairwise, product

LEVELS = {
    "ACCI": ["high", "low"],
    "DEFC": ["high", "medium", "low"],
    "DETN": ["more", "one", "no"],
    "COPF": ["low", "medium", "high"],
    "FLPF": ["very low", "low", "medium", "high"],
    "FLIA": ["no", "yes"],
    "ROPF": ["low", "medium", "high"],
    "RORE": ["no", "yes"],
}
STEPS = {
    "ACCI": [0, 1],
    "DEFC": [0, 3, 8],
    "DETN": [0, 4, 9],
    "COPF": [0, 3, 8],
    "FLPF": [0, 3, 8, 15],
    "ROPF": [0, 4, 8],
}
AGE_STEPS = [(0, 17), (5, 12), (10, 8), (15, 4), (20, 1), (25, 0)]
WEIGHT_STEPS = {"DEFC": 0, "DETN": 2, "FLPF": 5, "ACCI": 8, "ROPF": 12, "COPF": 15, "AGES": 20}

NAMES = [f"a{number}" for number in range(1, 11)]
PRINTED_VALUES = [65.75, 66.63, 74.09, 83.60, 74.24, 38.73, 59.59, 51.25, 62.53, 72.18]
CATEGORIES = ["C2", "C2", "C2", "C1", "C2", "C3", "C2", "C2", "C2", "C1"]
BEST = {"AGES": F(0), **{code: levels[-1] for code, levels in LEVELS.items()}}
A6 = {**BEST, "ACCI": "high", "AGES": F(22), "DEFC": "medium", "COPF": "low"}


def age_value(age):
    for (young, more), (old, fewer) in pairwise(AGE_STEPS):
        if age <= old:
            return F(100, 17) * (more + (fewer - more) * (F(age) - young) / 5)
    return F(0)


def raw_weights(z=F(17, 4), pairs=()):
    """Of the criteria, and of the pairs; a pair is (code, code, blank cards)."""
    raw = {code: 1 + (z - 1) * F(steps, 20) for code, steps in WEIGHT_STEPS.items()}
    return raw, {(i, j): (count + 1) * (z - 1) / 20 - min(raw[i], raw[j]) for i, j, count in pairs}


def is_monotone(z, pairs):
    raw, extra = raw_weights(z, pairs)
    return all(raw[code] + sum(k for pair, k in extra.items() if code in pair and k < 0) >= 0 for code in raw)


def value(ship, z=F(17, 4), pairs=()):
    raw, extra = raw_weights(z, pairs)
    worth = {code: F(100 * steps[LEVELS[code].index(ship[code])], steps[-1]) for code, steps in STEPS.items()}
    worth["AGES"] = age_value(ship["AGES"])
    singles = sum(raw[code] * worth[code] for code in raw)
    together = sum(k * min(worth[i], worth[j]) for (i, j), k in extra.items())
    return (singles + together) / (sum(raw.values()) + sum(extra.values()))


def _all_best(ship):
    return all(ship[code] == LEVELS[code][-1] for code in LEVELS if code != "ACCI")


def category(ship, z=F(17, 4), lambda_23=40, lambda_12=None):
    if ship["DEFC"] == "high":
        return "C3"
    if lambda_12 is None:
        low = _all_best(ship)
    else:
        low = ship["FLIA"] == ship["RORE"] == "yes" and value(ship, z) > lambda_12
    return "C1" if low else "C3" if value(ship, z) <= lambda_23 else "C2"


def srp(ship):
    points = (
        2 * (ship["ACCI"] == "high")
        + (ship["AGES"] > 12)
        + (ship["DETN"] == "more")
        + 2 * (ship["COPF"] == "low")
    )
    points += {"very low": 2, "low": 1}.get(ship["FLPF"], 0) + (ship["ROPF"] == "low")
    return points, "HRS" if points >= 5 else "LRS" if _all_best(ship) else "SRS"


def is_impossible(ship):
    return ship.get("DEFC") == "high" and ship.get("DETN") in ("one", "more")


def random_ship(chance):
    return {
        "AGES": F(chance.randrange(320), 10),
        **{code: chance.choice(levels) for code, levels in LEVELS.items()},
    }


def tables(size, judgments, widest_gap):
    """Every whole-number table, by brute force. A judgment is (p, q, fewest cards, most cards)."""
    for gaps in product(range(1, widest_gap + 1), repeat=size - 1):
        x = [sum(gaps[:rank]) for rank in range(size)]
        if all(low <= x[q] - x[p] - 1 <= high for p, q, low, high in judgments):
            yield tuple(x)
