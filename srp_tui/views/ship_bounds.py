"""One ship with unknown facts: what it could be, and what would settle it."""

from collections.abc import Iterator, Sequence
from fractions import Fraction

from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Category, may_meet, surely_meets
from srp_tui.core.model.criteria import Criterion, find_criterion
from srp_tui.core.model.model import Model
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.numbers import fixed
from srp_tui.core.wording import count_text, listed
from srp_tui.fleet.ship_bounds import Outlook, once_known
from srp_tui.regimes.regime import Regime
from srp_tui.views.explanation import OFFICIAL, directions_text, level_label, pair_rows
from srp_tui.views.reasons import profiles_text, value_text
from srp_tui.views.text import QUIET, Blocks, heading, new_table, plain


def _verdict(found: Outlook, model: Model) -> str:
    risks = listed((each.risk for each in found.categories), "or")
    values = " to ".join(dict.fromkeys(value_text(end, model) for end in found.value))
    return f"{risks} risk ({listed(found.categories, 'or')}), with a value of {values}"


def _span(ends: tuple[Fraction, Fraction]) -> str:
    return " to ".join(dict.fromkeys(map(fixed, ends)))


def _rules_in_play(model: Model, found: Outlook) -> Iterator[str]:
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


def outlook_view(model: Model, regime: Regime | None, name: str, found: Outlook) -> Blocks:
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
        _contributions_table(model, criteria, found),
        directions_text(with_points=bool(found.points)),
        Text(),
    ]
    return blocks + _narrowing_view(model, criteria, found)


def _contributions_table(model: Model, criteria: Sequence[Criterion], found: Outlook) -> Table:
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


def _narrowing_view(model: Model, criteria: Sequence[Criterion], found: Outlook) -> Blocks:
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


def outlook_rows(model: Model, regime: Regime | None, found: Outlook) -> list[dict[str, object]]:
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


def outlook_document(model: Model, regime: Regime | None, name: str, found: Outlook) -> dict[str, object]:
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
    return document | {"criteria": outlook_rows(model, regime, found), "break_evens": {}, "level_changes": []}
