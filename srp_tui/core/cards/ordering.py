"""Moving cards, and which judgments survive the move."""

from collections.abc import Mapping

from srp_tui.core.cards.table import CardTable, Item, Order


def without(order: Order, item: Item) -> Order:
    ranks = [tuple(each for each in rank if each != item) for rank in order]
    return tuple(rank for rank in ranks if rank)


def inserted(order: Order, item: Item, index: int) -> Order:
    """The order with the item alone at this rank."""
    rest = without(order, item)
    index = max(index, 0)
    return (*rest[:index], (item,), *rest[index:])


def moved(table: CardTable, item: Item, up: bool) -> Order:
    """The order with an item one place better or worse. A tied item first leaves its tie."""
    rank = table.ranks[item]
    if up:
        return inserted(table.order, item, rank + 1)
    if len(table.order[rank]) > 1:
        return inserted(table.order, item, rank)
    return inserted(table.order, item, rank - 1)


def placed(table: CardTable, places: Mapping[Item, int]) -> Order:
    """The order with some items at these places, 1 being the best. The others keep their order."""
    rest = table.order
    for item in places:
        rest = without(rest, item)
    best_first = list(reversed(rest))
    for item in sorted(places, key=places.__getitem__):
        best_first.insert(places[item] - 1, (item,))
    return tuple(reversed(best_first))


def tied(table: CardTable, item: Item, other: Item) -> Order:
    """The order with an item in the rank of another."""
    return tuple((item, *rank) if other in rank else rank for rank in without(table.order, item))


def reordered(table: CardTable, order: Order) -> CardTable:
    """The table in a new order, with only those answers that still mean what they meant.

    An answer stands when the same items lie at its two ends and between them. While the order is a
    draft, items that no answer names are still finding their place, and do not count.
    """
    after = CardTable(order)
    before = table.named if table.draft else table.ranks.keys()
    counted = before & after.ranks.keys()

    def span(of: CardTable, worse: Item, better: Item) -> list[set[Item]]:
        low = of.ranks[worse]
        high = of.ranks[better]
        places = ([low], range(low + 1, high), [high])
        return [{item for item in counted if of.ranks[item] in place} for place in places]

    def stands(worse: Item, better: Item) -> bool:
        if not {worse, better} <= counted or after.ranks[worse] >= after.ranks[better]:
            return False
        return span(table, worse, better) == span(after, worse, better)

    return CardTable(
        order,
        tuple(each for each in table.judgments if stands(each.worse, each.better)),
        tuple(pair for pair in table.skipped if stands(*pair)),
        table.draft,
    )
