"""Levels, ships and card tables, wherever a session file holds them."""

from collections.abc import Callable, Sequence

from attrs import evolve

from srp_tui.core.cards.table import CardTable, Item, Judgment, Order
from srp_tui.core.levels import Level, level_text
from srp_tui.core.limits import MAX_JUDGMENTS
from srp_tui.core.model.criteria import Criterion, Ship, find_criterion
from srp_tui.core.session.session import Session
from srp_tui.storage.document import Node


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
        low = high = count
        if isinstance(count.value, list):
            low, high = count.elements(2)
        with count.blamed():
            return Judgment(*pair(entry), low.whole(), high.whole())

    for key in ("cards", "skipped"):
        if len(node[key].elements()) > MAX_JUDGMENTS:
            raise node[key].error(f"A table may hold {MAX_JUDGMENTS:,} entries.", "Remove the repeated ones.")
    return evolve(
        table,
        judgments=tuple(map(judgment, node["cards"].elements())),
        skipped=tuple(pair(entry.only("from", "to")) for entry in node["skipped"].elements()),
        checked=node["checked"].flag(False),
    )
