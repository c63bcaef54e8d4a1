"""Random outrankings on the paper's criteria, and ELECTRE Tri worked without any of srp_tui's code."""

from fractions import Fraction as F  # noqa: N817 - As in the oracle.
from math import prod

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.model.categories import Line
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.outranking import Limits
from srp_tui.features.outranking.building import build_outranking
from tests.support import oracle, rules
from tests.support.builders import ROOT

OUTRANKING = ROOT / "sessions" / "synthetic-outranking.toml"
CODES = list(oracle.WEIGHT_STEPS)
# Distances between the levels of the deficiencies, the company and the RO, and between ages of 0 and 25.
POINTS = [0, 5, 20, F("37.5"), 50, F("62.5"), 100]


def outranking_of(session):
    return build_outranking(session, build_model(session))


def worth(code, level):
    if code == "AGES":
        return oracle.age_value(level)
    return F(100 * oracle.STEPS[code][oracle.LEVELS[code].index(level)], oracle.STEPS[code][-1])


def _between(d, start, end):
    return 0 if d <= start else 1 if d >= end else (d - start) / (end - start)


class Case:
    """`session` holds the same answers as the plain attributes."""

    def __init__(self, paper, chance):
        ships = [oracle.random_ship(chance) | {"AGES": F(chance.choice([0, 10, 15, 25]))} for _ in range(2)]
        ends = {code: sorted((ship[code] for ship in ships), key=lambda x: worth(code, x)) for code in CODES}
        self.boundaries = {"23": {code: ends[code][0] for code in CODES}}
        if chance.random() < 0.5:
            self.boundaries["12"] = {code: ends[code][1] for code in CODES}
        self.thresholds = {}
        limits = {}
        for code in CODES:
            q, p, v = map(F, sorted(chance.choices(POINTS[: chance.choice([3, 7])], k=3)))
            v = chance.choice([v, None, None])
            limits[code] = Limits(q, p, v)
            own = self.boundaries["23"][code]
            if code == "AGES" and own < 20 and chance.random() < 0.5:
                limits[code] = Limits(tolerated=own + 2, veto=own + 7)
                q = p = worth(code, own) - worth(code, own + 2)
                v = worth(code, own) - worth(code, own + 7)
            self.thresholds[code] = (q, p, v)
        # In tenths, so that many ships land on the majority.
        self.weights = dict(zip(CODES, [F(1, 10)] * 4 + [F(2, 10)] * 3, strict=True))
        table = CardTable((tuple(CODES[:4]), tuple(CODES[4:])), (Judgment(CODES[0], CODES[4], 0, 0),))
        self.majority = F(chance.randint(5, 10), 10)
        self.rules = rules.random_rules(chance)
        self.session = paper.with_categories(**self.rules).with_outranking(
            majority=self.majority,
            boundaries={Line(line): ship for line, ship in self.boundaries.items()},
            limits=limits,
            voting=Weighting(table, z=F(2)),
        )

    def credibility(self, a, b):
        support = 0
        discords = []
        for code, (q, p, v) in self.thresholds.items():
            d = worth(code, b[code]) - worth(code, a[code])
            support += self.weights[code] * (1 - _between(d, q, p))
            discords.append(0 if v is None else _between(d, p, v))
        return support * prod((1 - each) / (1 - support) for each in discords if each > support)

    def vetoes(self, ship, line):
        shortfalls = {
            code: worth(code, b) - worth(code, ship[code]) for code, b in self.boundaries[line].items()
        }
        return {
            code
            for code, (_, p, v) in self.thresholds.items()
            if v is not None and _between(shortfalls[code], p, v) == 1
        }

    def category(self, ship, optimistic=False):
        passed = 0
        for boundary in self.boundaries.values():
            beaten = self.credibility(boundary, ship) >= self.majority
            passed += self.credibility(ship, boundary) >= self.majority or (optimistic and not beaten)
        return rules.category(ship, passed, self.rules, 0, 1 if "12" in self.boundaries else None)
