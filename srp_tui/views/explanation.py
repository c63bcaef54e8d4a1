"""Why one ship has its category and what would change it; or, with unknown facts, what it could be."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Category, combination_phrase, may_meet, surely_meets
from srp_tui.core.model.criteria import Criterion, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.wording import count_text, listed
from srp_tui.fleet.break_even import (
    ANY_AGE,
    ANY_NUMBER,
    CategorySpan,
    level_changes,
    over_lambda_12,
    over_lambda_23,
    over_level,
    over_z,
)
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.scoring.bounds import ShipBounds, once_known, ship_bounds
from srp_tui.regimes.facts import Fact
from srp_tui.views.doubts import doubts
from srp_tui.views.reasons import (
    difference,
    model_reason,
    places_to_tell,
    profiles_text,
    srp_reason,
    value_text,
)
from srp_tui.views.text import (
    ACCENT,
    DIFFERS,
    QUIET,
    WARNING,
    Blocks,
    bar,
    heading,
    new_table,
    plain,
    warning,
)

_OFFICIAL = "The official profile (SRP) is"
_TOTAL = ""
"""The key of the last row of the table of contributions."""
_BAR = 12
_PLACES = 2


class _BreakEvens(NamedTuple):
    """A number that can be varied, and the ship's category over each stretch of it."""

    key: str
    title: str
    intervals: list[CategorySpan]


class ExplainedShip:
    """One ship of a fleet, explained as far as its facts are known."""

    def __init__(self, model: Model, fleet: Fleet, row: int) -> None:
        self._model = model
        self._fleet = fleet
        self._name = str(fleet.names[row])
        self._ship = fleet.ship(row)
        self._gaps = fleet.gaps(row)
        self._regime = fleet.distinct_ships.regime
        self._criteria = self._regime.added_to(model.criteria) if self._regime else model.criteria

    def view(self) -> Blocks:
        verdict, *rest = self._bounds_view() if self._gaps.unknown else self._known_view()
        doubtful = doubts(self._model, self._fleet.info, with_assumed=False)
        if self._gaps.assumed:
            doubtful.insert(0, f"Assumed, not known: {listed(self._gaps.assumed)}.")
        return [verdict, *map(warning, doubtful), *rest]

    def rows(self) -> list[dict[str, object]]:
        """One for each criterion and each pair, empty where a fact is unknown."""
        ship = self._ship
        parts = self._model.contributions(ship)
        unknown = [each.code for each in self._gaps.unknown]
        pairs = [term.key for term in self._model.pair_terms]
        rows = []
        for key in (*ship, *unknown, *pairs):
            row: dict[str, object] = {
                "criterion": key,
                "level": level_text(ship[key]) if key in ship else None,
                "contribution": float(parts[key]) if key in parts else None,
            }
            if self._regime:
                row["srp_points"] = self._regime.lines(ship).get(key)
            rows.append(row)
        return rows

    def document(self) -> dict[str, object]:
        document = self._bounds_document() if self._gaps.unknown else self._known_document()
        if self._fleet.info.source.assumes:
            document["assumed"] = list(self._gaps.assumed)
        return document

    def _contributions_view(
        self, adds: Mapping[str, str], further: Mapping[str, Mapping[str, Text | str]]
    ) -> Blocks:
        """Cells go by the key of their term, or by `_TOTAL`. `further` columns go by their header."""
        labels = {each.code: (plain(each.name), self._level_text(each)) for each in self._criteria}
        for term in self._model.pair_terms:
            labels[term.key] = (plain(term.name), Text("the two together", QUIET))
        labels[_TOTAL] = (Text("total", "bold"), Text())
        table = new_table("criterion", "level", "adds", *further, numeric_from=2)
        if further:
            table.columns[3].justify = "left"
        for key, label in labels.items():
            table.add_row(*label, adds.get(key, "–"), *(cells.get(key, "") for cells in further.values()))
        directions = "The value rises with safety"
        if self._regime:
            directions += ", and the official points rise with risk"
        return [Text(), table, Text(f"{directions}.", QUIET)]

    def _level_text(self, criterion: Criterion) -> Text:
        """A ship's own number is shown as it is, even at a breakpoint that stands for more."""
        level = self._ship.get(criterion.code)
        if level is None:
            return Text("unknown", QUIET)
        if isinstance(level, str):
            return plain(criterion.label(level))
        places = places_to_tell(level, self._model.thresholds(criterion.code))
        return plain(criterion.amount(short(level, places)))

    def _known_view(self) -> Blocks:
        model = self._model
        ship = self._ship
        category = model.category(ship)
        value = model.value(ship)
        parts = model.contributions(ship)
        blocks: Blocks = [
            heading(f"{self._name} is {_verdict([category], [value], model)}."),
            plain(f"In the model, {model_reason(model, ship)}."),
        ]
        adds = {key: fixed(part) for key, part in parts.items()} | {_TOTAL: fixed(value)}
        further: dict[str, Mapping[str, Text | str]] = {"": _contribution_bars(model, parts)}
        if regime := self._regime:
            profile = regime.profile(ship)
            blocks.append(
                plain(f"{_OFFICIAL} {profiles_text([profile])}: {srp_reason(model, regime, ship)}.")
            )
            if profile.category is not category:
                why = plain(f"{difference(model, regime, ship)}.")
                blocks.append(Text.assemble((f"{DIFFERS} They differ: ", f"bold {WARNING}"), why))
            lines = regime.lines(ship)
            points = {each.code: str(lines.get(each.code, "–")) for each in self._criteria}
            further["points"] = points | {_TOTAL: str(regime.points(ship))}
        blocks += [*self._contributions_view(adds, further), *_pairs_legend(model)]
        return [*blocks, Text(), heading("What would change it, one thing at a time"), *self._changes()]

    def _break_evens(self) -> Iterator[_BreakEvens]:
        model = self._model
        ship = self._ship
        yield _BreakEvens("z", "the top criterion's weight over the bottom one's", over_z(model, ship))
        yield _BreakEvens("lambda_23", "the high-risk line", over_lambda_23(model, ship))
        if model.lambda_12 is not None:
            yield _BreakEvens("lambda_12", "the low-risk line", over_lambda_12(model, ship))
        # The regime that read the ship knows an age even where no SRP applies.
        read_by = self._fleet.info.regime
        for each in model.criteria:
            if each.continuous:
                title = f"{each.name} ({each.unit})" if each.unit else each.name
                possible = ANY_AGE if read_by.fact_of(each) is Fact.AGE else ANY_NUMBER
                yield _BreakEvens(each.code, title, over_level(model, ship, each.code, possible))

    def _changes(self) -> Blocks:
        now = self._model.category(self._ship)
        lines: Blocks = []
        without_effect = []
        for _, title, intervals in self._break_evens():
            rounded = (each.in_decimals(_PLACES) for each in intervals if each.category is not now)
            others = [each for each in rounded if each is not None]
            for each in others:
                lines.append(plain(f"If {title} is {_interval_text(each)}: {_risks([each.category])}"))
            if not others:
                without_effect.append(title)
        for criterion, level, value, category in level_changes(self._model, self._ship):
            becomes = f"{_risks([category])}, value {value_text(value, self._model)}"
            lines.append(plain(f"{criterion.name} → {criterion.label(level)}: {becomes}"))
        if without_effect:
            lines.append(plain(f"No change of {listed(without_effect, 'or')} moves it.", QUIET))
        return lines

    def _known_document(self) -> dict[str, object]:
        model = self._model
        ship = self._ship
        document: dict[str, object] = {
            "ship": self._name,
            "value": float(model.value(ship)),
            "category": model.category(ship),
            "decided_by": model.decide(ship),
        }
        if self._regime:
            profile = self._regime.profile(ship)
            document["srp_points"] = self._regime.points(ship)
            document["srp"] = profile
            document["differs"] = profile.category is not model.category(ship)
        return document | {
            "criteria": self.rows(),
            "break_evens": {each.key: _interval_rows(each.intervals) for each in self._break_evens()},
            "level_changes": [
                {"criterion": criterion.code, "level": level, "value": float(value), "category": category}
                for criterion, level, value, category in level_changes(model, ship)
            ],
        }

    def _bounds_view(self) -> Blocks:
        found = ship_bounds(self._model, self._regime, self._ship, self._gaps.unknown)
        unknown = listed(find_criterion(self._criteria, each.code).name for each in found.unknown)
        blocks: Blocks = [
            heading(f"{self._name} is {_verdict(found.categories, found.value, self._model)}."),
            plain(f"Unknown: {unknown}."),
            *map(plain, _rules_in_play(self._model, found)),
        ]
        if found.points:
            points = count_text(*found.points, " to ")
            noun = "point" if found.points == (1, 1) else "points"
            blocks.append(Text(f"{_OFFICIAL} {profiles_text(found.profiles)}, with {points} {noun}."))
        adds = {key: _span(ends) for key, ends in found.contributions.items()} | {_TOTAL: _span(found.value)}
        return [*blocks, *self._contributions_view(adds, {}), Text(), *self._narrowing_view(found)]

    def _narrowing_view(self, found: ShipBounds) -> Blocks:
        if len(found.categories) == 1:
            return [heading("Its category is certain, whatever the unknown facts are")]
        narrower = once_known(self._model, found)
        if not narrower:
            return [heading("No single named level would narrow it")]
        blocks: Blocks = [heading("What would narrow it, one fact at a time")]
        for (code, known), after in narrower.items():
            criterion = find_criterion(self._criteria, code)
            verdict = _verdict(after.categories, after.value, self._model)
            blocks.append(plain(f"{criterion.name} → {criterion.label(known)}: {verdict}"))
        return blocks

    def _bounds_document(self) -> dict[str, object]:
        """The same keys, null where they are not certain, and the bounds of `classify`."""
        found = ship_bounds(self._model, self._regime, self._ship, self._gaps.unknown)
        low, high = found.value
        document: dict[str, object] = {
            "ship": self._name,
            "value": float(low) if low == high else None,
            "category": _certain(found.categories),
            "decided_by": None,
            "value_low": float(low),
            "value_high": float(high),
            "category_best": found.categories[0],
            "category_worst": found.categories[-1],
            "unknown": [each.code for each in found.unknown],
        }
        if found.points:
            document |= {
                "srp_points": _certain(found.points),
                "srp": _certain(found.profiles),
                "differs": found.differs,
                "srp_best": found.profiles[0],
                "srp_worst": found.profiles[-1],
            }
        return document | {"criteria": self.rows(), "break_evens": {}, "level_changes": []}


def _pairs_legend(model: Model) -> Blocks:
    lines: Blocks = []
    if any(term.weight < 0 for term in model.pair_terms):
        lines.append(Text("A pair takes value off where either strength makes up for the other.", QUIET))
    if any(term.weight > 0 for term in model.pair_terms):
        lines.append(Text("A pair adds value where each strength counts for more with the other.", QUIET))
    return lines


def _interval_text(interval: CategorySpan) -> str:
    """For an interval with at least one end, and ends that are decimals."""
    low = "" if interval.low is None else number_text(interval.low)
    high = "" if interval.high is None else number_text(interval.high)
    if low == high:
        return f"exactly {low}"
    if interval.low_included and interval.high_included:
        return f"from {low} to {high}"
    if interval.low_included and not high:
        return f"{low} or more"
    if interval.high_included and not low:
        return f"{high} or less"
    bounds = []
    if low:
        bounds.append(f"at least {low}" if interval.low_included else f"above {low}")
    if high:
        bounds.append(f"at most {high}" if interval.high_included else f"below {high}")
    return " and ".join(bounds)


def _risks(categories: Sequence[Category]) -> str:
    return f"{listed((each.risk for each in categories), 'or')} risk"


def _contribution_bars(model: Model, parts: Mapping[str, Fraction]) -> dict[str, Text]:
    """What each criterion adds, and in dots what more it could add."""
    heaviest = max(term.weight for term in model.terms)
    bars = {}
    for term in model.terms:
        if len(term.codes) == 1:
            filled = bar(parts[term.key] / (100 * heaviest), _BAR)
            room = round(term.weight / heaviest * _BAR)
            bars[term.key] = Text.assemble((filled, ACCENT), ("·" * (room - len(filled)), QUIET))
    return bars


def _interval_rows(intervals: list[CategorySpan]) -> list[dict[str, object]]:
    return [
        {
            "category": each.category,
            "low": None if each.low is None else float(each.low),
            "high": None if each.high is None else float(each.high),
            "low_included": each.low_included,
            "high_included": each.high_included,
        }
        for each in map(CategorySpan.in_floats, intervals)
        if each is not None
    ]


def _verdict(categories: Sequence[Category], values: Sequence[Fraction], model: Model) -> str:
    ends = " to ".join(dict.fromkeys(value_text(end, model) for end in values))
    return f"{_risks(categories)}, with a value of {ends}"


def _span(ends: tuple[Fraction, Fraction]) -> str:
    return " to ".join(dict.fromkeys(map(fixed, ends)))


def _rules_in_play(model: Model, found: ShipBounds) -> Iterator[str]:
    """A rule can give a ship a category that its value alone would not."""
    ship = found.ship
    if Category.C3 in found.categories:
        for rules in model.high_risk_rules:
            if not may_meet(rules, ship):
                continue
            verb = "applies" if surely_meets(rules, ship) else "may apply"
            phrase = combination_phrase(model.criteria, rules)
            yield f"Whatever the value, this high-risk rule {verb}: {phrase}."
    if Category.C1 in found.categories and model.lambda_12 is None:
        yield "Whatever the value, it is low risk if the unknown facts meet the low-risk rules."


def _certain(possible: Sequence[object]) -> object:
    """The one thing that is possible; None if there are several."""
    return possible[0] if len(set(possible)) == 1 else None
