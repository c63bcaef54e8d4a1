"""The ships as data for the list that sorts and searches on screen, and what counts against each."""

from collections.abc import Iterator, Sequence
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import combination_phrase, surely_meets
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.core.model.terms import Term
from srp_tui.core.numbers import fixed, short
from srp_tui.core.wording import count_text, harmless, listed
from srp_tui.fleet.formats.table import as_text
from srp_tui.fleet.progress import Progress
from srp_tui.views.reasons import value_text
from srp_tui.views.report_parts import Cell, Findings, ReportPart, clipped
from srp_tui.views.results import UNKNOWN, risk_text, why_columns

MOST_LISTED = 100_000
"""More would make the file too large to send by mail, and slow to open."""
_NAME_LENGTH = 200
_MOST_GENERAL_COLUMNS = 7
"""Besides those of the criteria. It serves only to tell progress."""


@frozen
class ShipData:
    listed: int
    total: int
    data: dict[str, object]
    """As ship_list.js describes it."""


def score_text(low: float, high: float, model: Model) -> str:
    if low == high:
        return value_text(low, model)
    return f"{value_text(low, model)}–{value_text(high, model)}"


def ship_list(findings: Findings, parts: Sequence[ReportPart], progress: Progress) -> ShipData:
    """Ships that are alike share their cells, which are worked out for the first of them."""
    fleet = findings.classified.fleet
    rows = findings.riskiest.head(MOST_LISTED)
    indexes = fleet.distinct_index.gather(rows)
    firsts = indexes.arg_unique()
    place = {ship: index for index, ship in enumerate(indexes.gather(firsts))}
    identifiers = {"Ship": fleet.names.gather(rows)}
    for column in fleet.info.name_columns[1:2]:
        header = fleet.info.header(column)
        identifiers[f"({header})"] = as_text(fleet.cells.to_series(column).gather(rows)).fill_null("")
    columns = []
    expected = _MOST_GENERAL_COLUMNS + len(findings.classified.model.terms)
    for made in _columns(findings, parts, rows.gather(firsts).to_list()):
        columns.append(made)
        progress(len(columns) / expected)
    data: dict[str, object] = {
        "identifiers": [_identifier(header, names) for header, names in identifiers.items()],
        "kinds": [place[ship] for ship in indexes],
        "columns": columns,
    }
    return ShipData(len(rows), len(fleet), data)


def _identifier(header: str, names: pl.Series) -> dict[str, object]:
    return {"header": harmless(header), "texts": [harmless(clipped(name, _NAME_LENGTH)) for name in names]}


def _column(header: str, cells: Sequence[Cell], style: str = "") -> dict[str, object]:
    distinct = sorted(set(cells))
    index = {cell: place for place, cell in enumerate(distinct)}
    return {
        "header": harmless(header),
        "style": style,
        "texts": [harmless(cell.text) for cell in distinct],
        "cells": [index[cell] for cell in cells],
    }


def _columns(findings: Findings, parts: Sequence[ReportPart], rows: list[int]) -> Iterator[dict[str, object]]:
    fleet = findings.classified.fleet
    model = findings.classified.model
    indexes = fleet.distinct_index.gather(rows)
    scores = findings.scores[indexes]
    ships = fleet.distinct_ships.ships(indexes)
    weaknesses = Weaknesses(model)
    values = scores.select("value_low", "value_high").rows()
    yield _column("Risk", _risk_cells(scores.select("category_best", "category_worst").rows()))
    score_cells = [Cell((low, high), score_text(low, high, model)) for low, high in values]
    yield _column("Safety score", score_cells, "right")
    yield _column("What counts against it", [Cell((), weaknesses.of(ship)) for ship in ships], "wide against")
    for part in parts:
        for header, cells_of in part.ship_columns.items():
            yield _column(header, cells_of(rows))
    if findings.has_srp:
        yield from _srp_columns(findings, scores, rows)
    for term in model.terms:
        yield _column(term.name, _contribution_cells(model, term, ships), "right detail")


def _risk_cells(extremes: Sequence[tuple[Any, ...]]) -> list[Cell]:
    """The riskiest sort first."""
    return [Cell((-worst, -best), risk_text(best, worst)) for best, worst in extremes]


def _srp_columns(findings: Findings, scores: pl.DataFrame, rows: list[int]) -> list[dict[str, object]]:
    points = []
    for low, high in scores.select("points_low", "points_high").iter_rows():
        points.append(Cell((high, low), count_text(low, high)))
    columns = [
        _column("SRP risk", _risk_cells(scores.select("srp_best", "srp_worst").rows())),
        _column("SRP points", points, "right"),
    ]
    for _, reasons in why_columns(findings.classified, rows):
        # Ships that differ sort before those that do not.
        cells = [Cell((0 if reason else 1,), str(reason)) for reason in reasons]
        columns.append(_column("Why they differ", cells, "wide"))
    return columns


def _contribution_cells(model: Model, term: Term, ships: Sequence[Ship]) -> list[Cell]:
    @cache
    def cell(*levels: Level | None) -> Cell:
        known = {code: level for code, level in zip(term.codes, levels, strict=True) if level is not None}
        points = model.contributions(known).get(term.key)
        if points is None:
            return Cell((), UNKNOWN)
        return Cell((float(points),), fixed(points))

    return [cell(*map(ship.get, term.codes)) for ship in ships]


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
