"""Page one, for a reader who is no mathematician and may read no further."""

from collections.abc import Sequence
from pathlib import Path
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.model.categories import combination_phrase, rule_phrase
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted
from srp_tui.features.report.caveats import caveats, remarks
from srp_tui.features.report.ship_list import Weaknesses, score_text
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.changes import counts_text
from srp_tui.views.pairs import costs_of
from srp_tui.views.report_parts import HIGH, Findings, ReportPart, Share, as_many_as_fit, clipped
from srp_tui.views.results import percent, risk_text

# What fits on one A4 page. Lengths are in characters.
_WEIGHTS_SHOWN = 8
_CAVEAT_LENGTH = 205
_PAIRS_LENGTH = 100
_CONCERNS_THAT_CROWD = 3


class _Room(NamedTuple):
    ships: int
    high_risk_length: int
    low_risk_length: int


_USUAL = _Room(ships=5, high_risk_length=150, low_risk_length=175)
_CROWDED = _Room(ships=3, high_risk_length=100, low_risk_length=160)
"""Beside a feature's long section and many concerns."""


class Weight(NamedTuple):
    name: str
    percent: str
    length: float
    """Of its bar, from 0 to 1."""


class RiskyShip(NamedTuple):
    name: str
    risk: str
    score: str
    srp: str
    weaknesses: str


@frozen
class Summary:
    asked: str
    headline: str
    changes: str
    """Empty unless there is an earlier fleet."""
    weights: list[Weight]
    other_weights: str
    pairs: str
    categories: dict[str, str]
    """What puts a ship in each, by its word."""
    regime: str | None
    """Whose SRP stands beside the model, if one does."""
    fleet: dict[str, list[Share]]
    fleet_text: str
    riskiest: list[RiskyShip]
    has_unknowns: bool
    caveats: dict[str, str]
    remarks: int


def summary(findings: Findings, parts: Sequence[ReportPart]) -> Summary:
    fleet = findings.classified.fleet
    model = findings.classified.model
    weights, other_weights = _weights(findings.session, model)
    bars = {"This model": _shares(findings, "category")}
    regime = None
    fleet_text = ""
    if findings.has_srp:
        bars["The SRP"] = _shares(findings, "srp")
        regime = clipped(fleet.info.regime.name)
        fleet_text = _beside_srp(findings)
    changes = Changes.of(findings.classified)
    concerns = caveats(findings, parts)
    crowded = any(each.crowds_page_one for each in parts) and len(concerns) >= _CONCERNS_THAT_CROWD
    room = _CROWDED if crowded else _USUAL
    return Summary(
        asked=_asked(findings),
        headline=_headline(findings),
        changes=counts_text(changes) if changes else "",
        weights=weights,
        other_weights=other_weights,
        pairs=_pairs_text(model),
        categories=_categories(findings.session, model, room),
        regime=regime,
        fleet=bars,
        fleet_text=fleet_text,
        riskiest=_riskiest(findings, room.ships),
        has_unknowns=fleet.has_unknowns,
        caveats={concern: as_many_as_fit(each, _CAVEAT_LENGTH, " ") for concern, each in concerns.items()},
        remarks=len(remarks(fleet)),
    )


def _asked(findings: Findings) -> str:
    session = findings.session
    fleet = findings.classified.fleet
    how = "with cards, first alone and then together" if session.panel else "by laying out cards"
    asked = f"{_who(session)} was asked"
    if session.analyst:
        asked += f" by {clipped(session.analyst)}"
    if session.date:
        asked += f" on {clipped(session.date, 24)}"
    criteria = counted(len(session.weighted), "criterion", "criteria")
    ships = counted(len(fleet), "ship")
    file = Path(fleet.info.source.path).name
    if file != "-":
        ships += f" in {clipped(file)}"
    return (
        f"{asked} what makes a ship risky, and weighed {criteria} {how}. "
        "The answers make a model that gives a ship a safety score, from 0 (poor on everything) to 100 "
        f"(good on everything). It was applied to the {ships}."
    )


def _who(session: Session) -> str:
    if session.panel is None:
        return clipped(session.expert) or "An expert, whose name was not recorded,"
    panel = f"A panel of {len(session.panel.members)} experts"
    if session.expert:
        return f"{panel} ({clipped(session.expert, 32)})"
    return panel


def _headline(findings: Findings) -> str:
    total = len(findings.classified.fleet)
    high = findings.ships_with(pl.col("category") == HIGH)
    verb = "is" if high == 1 else "are"
    text = f"{high:,} of {counted(total, 'ship')} ({percent(high, total)}) {verb} high risk"
    if perhaps := findings.ships_with(pl.col("category_worst") == HIGH) - high:
        return f"{text} for certain; unknown facts leave it open for {perhaps:,} more."
    if findings.has_srp:
        surely = findings.ships_with(pl.col("srp") == HIGH)
        at_most = findings.ships_with(pl.col("srp_worst") == HIGH)
        count = f"{surely:,}" if surely == at_most else f"{surely:,} to {at_most:,}"
        return f"{text}. The official Ship Risk Profile (SRP) counts {count}."
    return f"{text}."


def _weights(session: Session, model: Model) -> tuple[list[Weight], str]:
    """The heaviest, and a sentence about any others."""
    ranked = sorted(model.weights.items(), key=lambda entry: -entry[1])
    shown = ranked if len(ranked) <= _WEIGHTS_SHOWN else ranked[: _WEIGHTS_SHOWN - 1]
    heaviest = ranked[0][1]
    bars = [
        Weight(session.criterion(code).name, percent(float(weight), 1), float(weight / heaviest))
        for code, weight in shown
    ]
    others = [weight for _, weight in ranked[len(shown) :]]
    if not others:
        return bars, ""
    return bars, f"The other {len(others)} criteria share {percent(float(sum(others)), 1)}."


def _pairs_text(model: Model) -> str:
    pairs = [f"{term.name}: {costs_of(model, term.codes).verdict}." for term in model.pair_terms]
    return as_many_as_fit(pairs, _PAIRS_LENGTH, " ")


def _categories(session: Session, model: Model, room: _Room) -> dict[str, str]:
    high = f"a score of {number_text(model.lambda_23)} or less"
    rules = [combination_phrase(session.criteria, each) for each in model.high_risk_rules]
    if rules:
        lead = "or, whatever the score" if len(rules) == 1 else "or any of these"
        high += f", {lead}: {as_many_as_fit(rules, room.high_risk_length)}"
    low = _low_risk(session, model, room.low_risk_length)
    return {"high": f"{high}.", "low": f"{low}.", "standard": "every other ship."}


def _low_risk(session: Session, model: Model, length: int) -> str:
    if not model.admits_low_risk:
        return "no ship, since no rule for it was given"
    needs = [rule_phrase(session.criterion(code), rule) for code, rule in model.low_risk_in_force.items()]
    all_of = f"all of these: {as_many_as_fit(needs, length)}"
    if model.lambda_12 is None:
        return f"at any score, {all_of}"
    line = f"a score above {number_text(model.lambda_12)}"
    if needs:
        return f"{line}, and {all_of}"
    return line


def _shares(findings: Findings, column: str) -> list[Share]:
    shares = []
    for index, category in reversed(list(enumerate(CATEGORIES))):
        shares.append(Share(category.risk, findings.ships_with(pl.col(column) == index), category.risk))
    if uncertain := findings.ships_with(pl.col(column).is_null()):
        shares.append(Share("uncertain", uncertain, "uncertain"))
    return shares


def _beside_srp(findings: Findings) -> str:
    total = len(findings.classified.fleet)
    agreeing = findings.ships_with(~pl.col("differs"))
    riskier = findings.ships_with(pl.col("category") > pl.col("srp"))
    safer = findings.ships_with(pl.col("category") < pl.col("srp"))
    differing = findings.ships_with(pl.col("differs"))
    both = "The model and the official profile (SRP)"
    if agreeing == total:
        return "They agree on every ship."
    if not (agreeing or differing):
        return f"{both} cannot be compared, since too many facts are unknown."
    if agreeing + riskier + safer < total:
        return (
            f"{both} agree on {counted(agreeing, 'ship')} and differ on {differing:,}. "
            f"Unknown facts leave it open for {total - agreeing - differing:,}."
        )
    return (
        f"They agree on {counted(agreeing, 'ship')} ({percent(agreeing, total)}). "
        f"The model rates {riskier:,} riskier than the SRP does, and {safer:,} safer."
    )


def _riskiest(findings: Findings, count: int) -> list[RiskyShip]:
    fleet = findings.classified.fleet
    model = findings.classified.model
    weaknesses = Weaknesses(model)
    ships = []
    for row in findings.riskiest.head(count):
        scores = findings.scores.row(fleet.distinct_index[row], named=True)
        ships.append(
            RiskyShip(
                name=clipped(fleet.names[row]),
                risk=risk_text(scores["category_best"], scores["category_worst"]),
                score=score_text(scores["value_low"], scores["value_high"], model),
                srp=risk_text(scores["srp_best"], scores["srp_worst"]) if findings.has_srp else "",
                weaknesses=weaknesses.of(fleet.ship(row)),
            )
        )
    return ships
