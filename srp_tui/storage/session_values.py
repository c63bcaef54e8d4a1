"""Levels, ships, card tables and rules, wherever a session file holds them."""

from collections.abc import Callable, Mapping, Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any

from attrs import asdict, evolve, has

from srp_tui.core.cards.table import CardTable, Item, Judgment, Order
from srp_tui.core.levels import Level, level_text
from srp_tui.core.limits import MAX_JUDGMENTS
from srp_tui.core.model.categories import Rule, Rules, Threshold, check_rule
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.numbers import number_text
from srp_tui.core.session.session import Session
from srp_tui.storage.document import Node

Document = dict[str, object]


def given(**entries: object) -> Document:
    """The entries that say something. A zero does; None, false and anything empty do not."""
    return {key: value for key, value in entries.items() if value or isinstance(value, Fraction)}


def plain_table(table: Mapping[str, object]) -> Document:
    return {key: _plain(value) for key, value in table.items()}


def _plain(value: Any) -> object:
    if isinstance(value, Fraction):
        if value.denominator == 1:
            return int(value)
        return Decimal(number_text(value))
    if isinstance(value, Threshold):
        key = "above" if value.above else "at_most"
        return {key: _plain(value.number)}
    if has(type(value)):
        return plain_table(asdict(value, recurse=False))
    if isinstance(value, Mapping):
        return plain_table(value)
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value


def one_or_two(node: Node) -> list[Node]:
    """A single value, or the ends of a range."""
    if isinstance(node.value, list):
        return node.elements(2)
    return [node]


def count_entry(low: int, high: int) -> int | list[int]:
    if low == high:
        return low
    return [low, high]


def read_weighted(node: Node, session: Session, code: str) -> Criterion:
    with node.blamed():
        criterion = find_criterion(session.criteria, code)
    if not criterion.weighted:
        raise node.error(f"{code} is a gate, which has no scale and no weight.", "Remove it here.")
    return criterion


def read_level(node: Node, criterion: Criterion) -> Level:
    """One of a criterion's levels or breakpoints."""
    level = node.number() if criterion.continuous else node.text()
    with node.blamed():
        criterion.require(level)
    return level


def read_performance(node: Node, criterion: Criterion) -> Level:
    """A level, or any number on a continuous criterion."""
    if criterion.continuous:
        return node.number()
    return read_level(node, criterion)


def read_ship(node: Node, session: Session) -> Ship:
    entries = node.entries().items()
    return {code: read_performance(level, read_weighted(level, session, code)) for code, level in entries}


def _order(node: Node, items: Sequence[Item], read: Callable[[Node], Item]) -> Order:
    ranks = [rank.elements() if isinstance(rank.value, list) else [rank] for rank in node.elements()]
    order = tuple(tuple(map(read, rank)) for rank in ranks)
    if not all(order):
        raise node.error("A tie is empty.", "Remove its brackets.")
    named = [item for rank in order for item in rank]
    for item in items:
        times = named.count(item)
        if times != 1:
            cause = f"appears {times} times" if times else "is missing"
            raise node.error(f'"{level_text(item)}" {cause}.', "Name each one once, worst first.")
    return order


def read_table(node: Node, proposed: CardTable, read: Callable[[Node], Item]) -> CardTable:
    if not node["order"]:
        if node["cards"].elements() or node["skipped"].elements():
            raise node.error("There are cards but no order.", "Add the order, worst first.")
        return proposed
    table = CardTable(_order(node["order"], list(proposed.ranks), read), draft=node["draft"].flag(False))

    def pair(entry: Node) -> tuple[Item, Item]:
        items = read(entry["from"]), read(entry["to"])
        with entry.blamed():
            table.pair(*items)
        return items

    def judgment(entry: Node) -> Judgment:
        count = entry.only("from", "to", "count")["count"]
        ends = one_or_two(count)
        with count.blamed():
            return Judgment(*pair(entry), ends[0].whole(), ends[-1].whole())

    for key in ("cards", "skipped"):
        if len(node[key].elements()) > MAX_JUDGMENTS:
            raise node[key].error(f"A table may hold {MAX_JUDGMENTS:,} entries.", "Remove the repeated ones.")
    return evolve(
        table,
        judgments=tuple(map(judgment, node["cards"].elements())),
        skipped=tuple(pair(entry.only("from", "to")) for entry in node["skipped"].elements()),
        checked=node["checked"].flag(False),
    )


def read_ranking(node: Node, empty: Session) -> CardTable:
    """A card table of the weighted criteria."""
    return read_table(node, empty.weighting.table, lambda item: read_weighted(item, empty, item.text()).code)


def table_entries(table: CardTable, untouched: CardTable) -> Document:
    if table == untouched:
        return {}
    cards = [
        {
            "from": each.worse,
            "to": each.better,
            "count": count_entry(each.low, each.high),
        }
        for each in table.judgments
    ]
    return {
        "order": [rank[0] if len(rank) == 1 else rank for rank in table.order],
        "draft": table.draft,
        "checked": table.checked,
        "cards": cards,
        "skipped": [{"from": worse, "to": better} for worse, better in table.skipped],
    }


def read_rules(table: Node, criteria: Sequence[Criterion]) -> Rules:
    rules = {}
    for code, node in table.entries().items():
        rules[code] = _rule(node)
        with node.blamed():
            check_rule(criteria, code, rules[code])
    return rules


def read_level_rules(table: Node, criteria: Sequence[Criterion]) -> Rules:
    """A regime's low-risk conditions, which take no threshold."""
    continuous = {each.code for each in criteria if each.continuous}
    for code, node in table.entries().items():
        if code in continuous:
            raise node.error(
                f"{code} is continuous, and a regime's low-risk conditions are on named levels only.",
                "Remove the condition, or give the criterion named levels.",
            )
    return read_rules(table, criteria)


def _rule(node: Node) -> Rule:
    if not isinstance(node.value, dict):
        return tuple(map(_level_name, node.elements()))
    entries = node.only("at_most", "above").entries()
    if len(entries) != 1:
        raise node.error("A rule on a number needs either at_most or above.", "Give one of the two.")
    ((key, number),) = entries.items()
    return Threshold(number.number(), above=key == "above")


def _level_name(node: Node) -> str:
    if isinstance(node.value, int | Decimal):
        return str(node.value)
    return node.text()
