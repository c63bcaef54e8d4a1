"""Why one ship has its category and what would change it; or, with unknown facts, what it could be."""

from collections.abc import Iterator, Mapping, Sequence
from fractions import Fraction
from typing import NamedTuple

from attrs import frozen
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level, level_text
from srp_tui.core.model.categories import Category, may_meet, surely_meets
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.model.rule_words import combination_phrase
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
from srp_tui.regimes.regime import Regime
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

OFFICIAL = "The official profile (SRP) is"
_BAR = 12
_PLACES = 6
_TITLES = {
    "z": "the top criterion's weight over the bottom one's (z)",
    "lambda_23": "the high-risk line (λ23)",
    "lambda_12": "the low-risk line (λ12)",
}


def level_label(criterion: Criterion, level: Level, thresholds: Sequence[Fraction] = ()) -> str:
    """A ship's own number is shown as it is, even at a breakpoint that stands for more."""
    if isinstance(level, str):
        return criterion.label(level)
    return criterion.amount(short(level, places_to_tell(level, thresholds)))


def directions_text(with_points: bool) -> Text:
    if with_points:
        return Text("The value rises with safety, and the official points rise with risk.", QUIET)
    return Text("The value rises with safety.", QUIET)


def pairs_legend(model: Model) -> Blocks:
    lines: Blocks = []
    if any(term.weight < 0 for term in model.pair_terms):
        lines.append(Text("A pair takes value off where either strength makes up for the other.", QUIET))
    if any(term.weight > 0 for term in model.pair_terms):
        lines.append(Text("A pair adds value where each strength counts for more with the other.", QUIET))
    return lines


class _BreakEvens(NamedTuple):
    """A number that can be varied, and the ship's category over each stretch of it."""

    key: str
    title: str
    intervals: list[CategorySpan]


def _break_evens(model: Model, ship: Ship, read_by: Regime | None) -> Iterator[_BreakEvens]:
    yield _BreakEvens("z", _TITLES["z"], over_z(model, ship))
    yield _BreakEvens("lambda_23", _TITLES["lambda_23"], over_lambda_23(model, ship))
    if model.lambda_12 is not None:
        yield _BreakEvens("lambda_12", _TITLES["lambda_12"], over_lambda_12(model, ship))
    for each in model.criteria:
        if each.continuous:
            is_age = read_by is not None and read_by.fact_of(each) is Fact.AGE
            title = f"{each.name} ({each.unit})" if each.unit else each.name
            possible = ANY_AGE if is_age else ANY_NUMBER
            yield _BreakEvens(each.code, title, over_level(model, ship, each.code, possible))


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


def _risk(category: Category) -> str:
    return f"{category.risk} risk ({category})"


def explanation_view(
    model: Model, name: str, ship: Ship, regime: Regime | None, read_by: Regime | None = None
) -> Blocks:
    """`read_by` is the regime that read the ship, which knows an age even where no SRP applies."""
    category = model.category(ship)
    blocks: Blocks = [
        heading(f"{name} is {_risk(category)}, with a value of {value_text(model.value(ship), model)}."),
        plain(f"In the model, {model_reason(model, ship)}."),
    ]
    if regime:
        profile = regime.profile(ship)
        blocks.append(plain(f"{OFFICIAL} {profiles_text([profile])}: {srp_reason(model, regime, ship)}."))
        if profile.category is not category:
            blocks.append(
                Text.assemble(
                    (f"{DIFFERS} They differ: ", f"bold {WARNING}"),
                    plain(f"{difference(model, regime, ship)}."),
                )
            )
    return [
        *blocks,
        Text(),
        _contributions_table(model, ship, regime),
        directions_text(with_points=regime is not None),
        *pairs_legend(model),
        Text(),
        heading("What would change it, one thing at a time"),
        *_changes(model, ship, read_by or regime),
    ]


def _contributions_table(model: Model, ship: Ship, regime: Regime | None) -> Table:
    headers = ["criterion", "level", "adds", ""]
    criteria = model.criteria
    points: Mapping[str, int] = {}
    if regime:
        headers.append("points")
        criteria = regime.added_to(criteria)
        points = regime.lines(ship)
    view = new_table(*headers, numeric_from=2)
    view.columns[3].justify = "left"

    parts = model.contributions(ship)
    weights = {term.key: term.weight for term in model.terms}
    heaviest = max(weights.values())
    for criterion in criteria:
        code = criterion.code
        level = level_label(criterion, ship[code], model.thresholds(code))
        row: list[Text | str] = [plain(criterion.name), plain(level)]
        if code in parts:
            row += [fixed(parts[code]), _contribution_bar(parts[code], weights[code], heaviest)]
        else:
            row += ["–", Text()]
        if regime:
            row.append(str(points.get(code, "–")))
        view.add_row(*row)
    for term in model.pair_terms:
        view.add_row(plain(term.name), Text("the two together", QUIET), fixed(parts[term.key]))

    totals = [fixed(model.value(ship)), ""]
    if regime:
        totals.append(str(sum(points.values())))
    view.add_row(Text("total", "bold"), "", *totals)
    return view


def _contribution_bar(contribution: Fraction, weight: Fraction, heaviest: Fraction) -> Text:
    """What a criterion adds, and in dots what more it could add."""
    filled = bar(contribution / (100 * heaviest), _BAR)
    room = round(weight / heaviest * _BAR)
    return Text.assemble((filled, ACCENT), ("·" * (room - len(filled)), QUIET))


def _changes(model: Model, ship: Ship, read_by: Regime | None) -> Blocks:
    now = model.category(ship)
    lines: Blocks = []
    without_effect = []
    for varied in _break_evens(model, ship, read_by):
        rounded = (each.in_decimals(_PLACES) for each in varied.intervals if each.category is not now)
        others = [each for each in rounded if each is not None]
        for interval in others:
            lines.append(
                plain(f"If {varied.title} is {_interval_text(interval)}: {_risk(interval.category)}")
            )
        if not others:
            without_effect.append(varied.title)
    for change in level_changes(model, ship):
        becomes = f"{_risk(change.category)}, value {value_text(change.value, model)}"
        lines.append(plain(f"{change.criterion.name} → {change.criterion.label(change.level)}: {becomes}"))
    if without_effect:
        lines.append(plain(f"No change of {listed(without_effect, 'or')} moves it.", QUIET))
    return lines


def explanation_rows(model: Model, ship: Ship, regime: Regime | None) -> list[dict[str, object]]:
    parts = model.contributions(ship)
    points = regime.lines(ship) if regime else {}
    rows = []
    for code, level in ship.items():
        row: dict[str, object] = {"criterion": code, "level": level_text(level), "contribution": None}
        if code in parts:
            row["contribution"] = float(parts[code])
        if regime:
            row["srp_points"] = points.get(code)
        rows.append(row)
    return rows + pair_rows(model, parts, regime)


def pair_rows(model: Model, parts: Mapping[str, Fraction], regime: Regime | None) -> list[dict[str, object]]:
    """`parts` holds the contributions that are known."""
    rows = []
    for term in model.pair_terms:
        row: dict[str, object] = {"criterion": term.key, "level": None, "contribution": None}
        if term.key in parts:
            row["contribution"] = float(parts[term.key])
        if regime:
            row["srp_points"] = None
        rows.append(row)
    return rows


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


def explanation_document(
    model: Model, name: str, ship: Ship, regime: Regime | None, read_by: Regime | None = None
) -> dict[str, object]:
    category = model.category(ship)
    document: dict[str, object] = {
        "ship": name,
        "value": float(model.value(ship)),
        "category": category,
        "decided_by": model.decide(ship),
    }
    if regime:
        profile = regime.profile(ship)
        document |= {
            "srp_points": regime.points(ship),
            "srp": profile,
            "differs": profile.category is not category,
        }
    return document | {
        "criteria": explanation_rows(model, ship, regime),
        "break_evens": {
            each.key: _interval_rows(each.intervals) for each in _break_evens(model, ship, read_by or regime)
        },
        "level_changes": [
            {
                "criterion": each.criterion.code,
                "level": each.level,
                "value": float(each.value),
                "category": each.category,
            }
            for each in level_changes(model, ship)
        ],
    }


def _verdict(found: ShipBounds, model: Model) -> str:
    risks = listed((each.risk for each in found.categories), "or")
    values = " to ".join(dict.fromkeys(value_text(end, model) for end in found.value))
    return f"{risks} risk ({listed(found.categories, 'or')}), with a value of {values}"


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


def bounds_view(model: Model, regime: Regime | None, name: str, found: ShipBounds) -> Blocks:
    criteria = regime.added_to(model.criteria) if regime else model.criteria
    unknown = listed(find_criterion(criteria, each.code).name for each in found.unknown)
    blocks: Blocks = [heading(f"{name} is {_verdict(found, model)}."), plain(f"Unknown: {unknown}.")]
    blocks += map(plain, _rules_in_play(model, found))
    if found.points:
        points = count_text(*found.points, " to ")
        noun = "point" if found.points == (1, 1) else "points"
        blocks.append(Text(f"{OFFICIAL} {profiles_text(found.profiles)}, with {points} {noun}."))
    blocks += [
        Text(),
        _bounds_table(model, criteria, found),
        directions_text(with_points=bool(found.points)),
        Text(),
    ]
    return blocks + _narrowing_view(model, criteria, found)


def _bounds_table(model: Model, criteria: Sequence[Criterion], found: ShipBounds) -> Table:
    view = new_table("criterion", "level", "adds", numeric_from=2)
    for each in criteria:
        if each.code in found.ship:
            level = plain(level_label(each, found.ship[each.code], model.thresholds(each.code)))
        else:
            level = Text("unknown", QUIET)
        adds = _span(found.contributions[each.code]) if each.code in found.contributions else "–"
        view.add_row(plain(each.name), level, adds)
    for term in model.pair_terms:
        view.add_row(plain(term.name), Text("the two together", QUIET), _span(found.contributions[term.key]))
    view.add_row(Text("total", "bold"), "", _span(found.value))
    return view


def _narrowing_view(model: Model, criteria: Sequence[Criterion], found: ShipBounds) -> Blocks:
    if len(found.categories) == 1:
        return [heading("Its category is certain, whatever the unknown facts are")]
    narrower = once_known(model, found)
    if not narrower:
        return [heading("No single named level would narrow it")]
    blocks: Blocks = [heading("What would narrow it, one fact at a time")]
    for (code, known), after in narrower.items():
        criterion = find_criterion(criteria, code)
        blocks.append(plain(f"{criterion.name} → {criterion.label(known)}: {_verdict(after, model)}"))
    return blocks


def bounds_rows(model: Model, regime: Regime | None, found: ShipBounds) -> list[dict[str, object]]:
    """The rows of an explanation, empty where a fact is unknown."""
    rows = []
    for code in (*found.ship, *(each.code for each in found.unknown)):
        known = code in found.ship
        row: dict[str, object] = {"criterion": code, "level": None, "contribution": None}
        if known:
            row["level"] = level_text(found.ship[code])
        if known and code in found.contributions:
            row["contribution"] = float(found.contributions[code][0])
        if regime:
            row["srp_points"] = regime.lines(found.ship).get(code)
        rows.append(row)
    return rows + pair_rows(model, model.contributions(found.ship), regime)


def _certain(possible: Sequence[object]) -> object:
    """The one thing that is possible; None if there are several."""
    return possible[0] if len(set(possible)) == 1 else None


def bounds_document(model: Model, regime: Regime | None, name: str, found: ShipBounds) -> dict[str, object]:
    """The keys of an explanation, null where they are not certain, and the bounds of `classify`."""
    low, high = found.value
    document: dict[str, object] = {
        "ship": name,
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
    return document | {"criteria": bounds_rows(model, regime, found), "break_evens": {}, "level_changes": []}


@frozen
class ExplainedShip:
    model: Model
    fleet: Fleet
    row: int

    def view(self) -> Blocks:
        regime = self.fleet.profiles.regime
        if found := self._bounds():
            blocks = bounds_view(self.model, regime, self._name, found)
        else:
            blocks = explanation_view(
                self.model, self._name, self.fleet.ship(self.row), regime, self._read_by
            )
        doubtful = doubts(self.model, self.fleet.reader, with_assumed=False)
        if self._assumed:
            doubtful.insert(0, f"Assumed, not known: {listed(self._assumed)}.")
        verdict, *rest = blocks
        return [verdict, *map(warning, doubtful), *rest]

    def rows(self) -> list[dict[str, object]]:
        regime = self.fleet.profiles.regime
        if found := self._bounds():
            return bounds_rows(self.model, regime, found)
        return explanation_rows(self.model, self.fleet.ship(self.row), regime)

    def document(self) -> dict[str, object]:
        regime = self.fleet.profiles.regime
        if found := self._bounds():
            document = bounds_document(self.model, regime, self._name, found)
        else:
            document = explanation_document(
                self.model, self._name, self.fleet.ship(self.row), regime, self._read_by
            )
        if self.fleet.reader.matching.source.assume:
            document["assumed"] = list(self._assumed)
        return document

    @property
    def _name(self) -> str:
        return str(self.fleet.names[self.row])

    @property
    def _read_by(self) -> Regime:
        return self.fleet.reader.matching.regime

    @property
    def _assumed(self) -> tuple[str, ...]:
        return self.fleet.gaps(self.row).assumed

    def _bounds(self) -> ShipBounds | None:
        unknown = self.fleet.gaps(self.row).unknown
        if not unknown:
            return None
        return ship_bounds(self.model, self.fleet.profiles.regime, self.fleet.ship(self.row), unknown)
