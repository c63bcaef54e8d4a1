"""The card table: ranked items, and blank cards between any two ranks.

With `x` a rank's position in units, `e` cards between ranks `p` and `q` say `x[q] - x[p] = e + 1`,
and neighbouring ranks lie at least one unit apart. One structure serves scales and weights.
"""

from collections.abc import Iterable
from fractions import Fraction
from functools import cached_property, lru_cache
from itertools import combinations

from attrs import evolve, frozen

from srp_tui.core.cards.constraints import Distances, Edge, negative_cycle, shortest_paths, solvable
from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.levels import Level, level_text
from srp_tui.core.limits import MAX_CARDS

Item = Level
"""What a card stands for: a level in a scale, a criterion's code among the dummy ships."""

Rank = tuple[Item, ...]
Order = tuple[Rank, ...]
Pair = tuple[int, int]
"""Two ranks by index, the worse first."""


@frozen
class Judgment:
    """From `low` to `high` blank cards lie between two items."""

    worse: Item
    better: Item
    low: int
    high: int

    def __attrs_post_init__(self) -> None:
        check_count(self.low, self.high)


def check_count(low: int, high: int) -> None:
    if not (0 <= low <= MAX_CARDS and 0 <= high <= MAX_CARDS):
        raise SrpError(f"A count of cards runs from 0 to {MAX_CARDS}.", "Give one in that range.")
    if low > high:
        raise SrpError(f"The range {low} to {high} runs backwards.", "Put the smaller first.")


@frozen
class Stretch:
    """One term in the arithmetic of a conflict. Without a judgment, it is the order's least gap."""

    pair: Pair
    units: int
    judgment: Judgment | None


@frozen
class Conflict:
    """Two ways of covering the same ground: `shorter` allows fewer units than `longer` needs."""

    shorter: tuple[Stretch, ...]
    longer: tuple[Stretch, ...]

    @property
    def judgments(self) -> tuple[Judgment, ...]:
        return tuple(each.judgment for each in self.shorter + self.longer if each.judgment)


@frozen(cache_hash=True)
class CardTable:
    """Ranks, worst first, and what was said about the gaps between them."""

    order: Order
    judgments: tuple[Judgment, ...] = ()
    skipped: tuple[tuple[Item, Item], ...] = ()
    """Pairs that the expert was asked about and could not judge. They constrain nothing."""
    draft: bool = False
    """The order is only a proposal until the expert confirms it."""
    checked: bool = False
    """The expert has gone over the whole table since its last answer."""

    def __attrs_post_init__(self) -> None:
        for worse, better in self._asked():
            self.pair(worse, better)  # Refuses items that are unknown, tied or the wrong way round.

    def _asked(self) -> list[tuple[Item, Item]]:
        judged = [(each.worse, each.better) for each in self.judgments]
        return [*judged, *self.skipped]

    def _items_of(self, pair: Pair) -> tuple[Item, Item]:
        """The first item of a rank stands for all that tie with it."""
        worse, better = pair
        return self.order[worse][0], self.order[better][0]

    @classmethod
    def proposed(cls, items: Iterable[Item]) -> "CardTable":
        """A table about which nothing has been said."""
        order = tuple((item,) for item in items)
        return cls(order, draft=len(order) > 1)

    @cached_property
    def ranks(self) -> dict[Item, int]:
        """Each item's rank, in order from the worst."""
        return {item: index for index, rank in enumerate(self.order) for item in rank}

    @property
    def top(self) -> int:
        return len(self.order) - 1

    @property
    def needs_cards(self) -> bool:
        """One of one or two ranks needs none, unless it has some already."""
        return self.top > 1 or bool(self.judgments)

    @property
    def named(self) -> set[Item]:
        """The items that some answer, or skip, is about."""
        return {item for pair in self._asked() for item in pair}

    def pair(self, worse: Item, better: Item) -> Pair:
        """The ranks of two items, which must lie in that order."""
        for item in (worse, better):
            if item not in self.ranks:
                hint = suggestion(level_text(item), map(level_text, self.ranks))
                raise SrpError(f'"{level_text(item)}" is not in the order.', hint)
        low = self.ranks[worse]
        high = self.ranks[better]
        if low < high:
            return low, high
        names = f'"{level_text(worse)}" and "{level_text(better)}"'
        if low == high:
            raise SrpError(f"{names} share a rank, so no cards lie between them.", "Remove this entry.")
        raise SrpError(f"{names} lie the other way round in the order.", "Swap them: the worse comes first.")

    def pair_of(self, judgment: Judgment) -> Pair:
        return self.ranks[judgment.worse], self.ranks[judgment.better]

    def stated(self, pair: Pair) -> Judgment | None:
        return next((each for each in self.judgments if self.pair_of(each) == pair), None)

    def is_skipped(self, pair: Pair) -> bool:
        return any(self.pair(*items) == pair for items in self.skipped)

    def cleared(self, pair: Pair) -> "CardTable":
        """The table with this pair unasked again."""
        return evolve(
            self,
            judgments=tuple(each for each in self.judgments if self.pair_of(each) != pair),
            skipped=tuple(items for items in self.skipped if self.pair(*items) != pair),
            checked=False,
        )

    def judged(self, pair: Pair, low: int, high: int) -> "CardTable":
        """The table with this answer in place of any earlier one for the pair."""
        rest = self.cleared(pair)
        worse, better = self._items_of(pair)
        judgments = (*rest.judgments, Judgment(worse, better, low, high))
        return evolve(rest, judgments=tuple(sorted(judgments, key=self.pair_of)))

    def skipping(self, pair: Pair) -> "CardTable":
        rest = self.cleared(pair)
        return evolve(rest, skipped=(*rest.skipped, self._items_of(pair)))

    def renamed(self, old: Item, new: Item) -> "CardTable":
        def name(item: Item) -> Item:
            return new if item == old else item

        judgments = (
            evolve(each, worse=name(each.worse), better=name(each.better)) for each in self.judgments
        )
        return evolve(
            self,
            order=tuple(tuple(map(name, rank)) for rank in self.order),
            judgments=tuple(judgments),
            skipped=tuple((name(worse), name(better)) for worse, better in self.skipped),
        )

    @cached_property
    def edges(self) -> tuple[Edge, ...]:
        edges = []
        for index, judgment in enumerate(self.judgments):
            worse, better = self.pair_of(judgment)
            edges.append(Edge(worse, better, judgment.high + 1, index))
            edges.append(Edge(better, worse, -judgment.low - 1, index))
        edges += [Edge(rank + 1, rank, -1) for rank in range(self.top)]
        if self.top == 1 and not self.judgments:
            # Between just two ranks any count gives the same values, so none is asked.
            edges.append(Edge(0, 1, 1))
        return tuple(edges)

    @cached_property
    def distances(self) -> Distances | None:
        """The greatest possible `x[q] - x[p]` for all ranks; None when the table is in conflict."""
        if not self.consistent:
            return None
        return shortest_paths(len(self.order), self.edges)

    @cached_property
    def consistent(self) -> bool:
        return solvable(len(self.order), self.edges)

    @cached_property
    def unbounded_gaps(self) -> tuple[Pair, ...]:
        """The neighbouring ranks that no judgment spans, so that they could lie any distance apart."""
        spanned = {rank for edge in self.edges for rank in range(edge.start, edge.end)}
        return tuple((rank, rank + 1) for rank in range(self.top) if rank not in spanned)

    @property
    def complete(self) -> bool:
        """Whether every position is bounded."""
        return not self.unbounded_gaps

    @cached_property
    def conflict(self) -> Conflict | None:
        if self.consistent:
            return None
        cycle = negative_cycle(len(self.order), self.edges)
        shorter: list[Stretch] = []
        longer: list[Stretch] = []
        for start, end, length, source in sorted(cycle, key=lambda edge: min(edge.start, edge.end)):
            judgment = None if source is None else self.judgments[source]
            stretch = Stretch((min(start, end), max(start, end)), abs(length), judgment)
            if start < end:
                shorter.append(stretch)
            else:
                longer.append(stretch)
        return Conflict(tuple(shorter), tuple(longer))

    def cards(self, pair: Pair) -> tuple[int, int | None]:
        """The tightest range of cards between two ranks of a consistent table; None is no upper end."""
        assert self.distances is not None
        worse, better = pair
        upward = self.distances[worse][better]
        downward = self.distances[better][worse]
        assert downward is not None
        fewest = -downward - 1
        most = None if upward is None else upward - 1
        return fewest, most

    @cached_property
    def bounds(self) -> tuple[tuple[int, ...], ...]:
        """`distances` of a table that is consistent and complete."""
        assert self.distances is not None
        assert self.complete
        return tuple(tuple(length or 0 for length in row) for row in self.distances)

    @cached_property
    def positions(self) -> tuple[Fraction, ...]:
        """The central table: each rank midway between its least and its greatest position."""
        bounds = self.bounds
        return tuple(Fraction(bounds[0][rank] - bounds[rank][0], 2) for rank in range(len(self.order)))

    @property
    def exact(self) -> bool:
        """Whether the judgments of a consistent, complete table leave just one set of values."""
        return self.top <= 1 or all(self.bounds[0][rank] == -row[0] for rank, row in enumerate(self.bounds))

    def share(self, rank: int, between: Pair) -> Fraction:
        """Where a rank lies in the central table, with the two ranks `between` at 0 and 1."""
        x = self.positions
        lower, upper = between
        return (x[rank] - x[lower]) / (x[upper] - x[lower])

    def band(self, rank: int, between: Pair) -> tuple[Fraction, Fraction]:
        """The least and the greatest `share` over all whole-number tables that meet the judgments."""
        d = self.bounds
        lower, upper = between
        # For a given span between the two, each bound on the rank is the tighter of two straight
        # lines in that span. So a ratio's extremes lie at the span's ends or where the lines cross.
        shortest = -d[upper][lower]
        longest = d[lower][upper]
        corners = (shortest, longest, d[lower][rank] - d[upper][rank], d[rank][upper] - d[rank][lower])
        spans = {min(max(span, shortest), longest) for span in corners}
        return (
            min(Fraction(max(-d[rank][lower], span - d[rank][upper]), span) for span in spans),
            max(Fraction(min(d[lower][rank], span + d[upper][rank]), span) for span in spans),
        )


def neighbours(table: CardTable) -> tuple[Pair, ...]:
    return tuple((rank, rank + 1) for rank in range(table.top))


def against_top(table: CardTable) -> tuple[Pair, ...]:
    return tuple((rank, table.top) for rank in range(table.top))


def is_counted_against_top(table: CardTable) -> bool:
    """Whether more was asked that way than between neighbours. Where it is even, the skipped pairs tell."""
    skipped = {table.pair(*items) for items in table.skipped}
    asked = skipped | {table.pair_of(each) for each in table.judgments}

    def use_of(pairs: tuple[Pair, ...]) -> tuple[int, int]:
        return len(asked.intersection(pairs)), len(skipped.intersection(pairs))

    return use_of(against_top(table)) > use_of(neighbours(table))


def is_settled(table: CardTable, pair: Pair) -> bool:
    """Whether a pair was put to the expert, or follows exactly from other answers."""
    if table.stated(pair) or table.is_skipped(pair):
        return True
    if not table.consistent:
        return False
    fewest, most = table.cards(pair)
    return fewest == most


@lru_cache(maxsize=128)
def next_pair(table: CardTable, preferred: tuple[Pair, ...] = ()) -> Pair | None:
    """A pair that a consistent table still needs; None when it is complete and nothing is unasked.

    One wide judgment can bound every position while leaving the ranks inside it unjudged. Such a
    table gives a model, but the expert has not yet been asked about those ranks, so they are proposed too.
    """
    pairs = sorted(combinations(range(len(table.order)), 2), key=lambda pair: pair[1] - pair[0])
    group = _linked_groups(table, [pair for pair in pairs if is_settled(table, pair)])
    candidates = [*preferred, *pairs]
    for worse, better in candidates:
        if group[worse] != group[better]:
            return worse, better
    bounding = [pair for pair in candidates if _spans_an_unbounded_gap(table, pair)]
    # A pair that the expert could not judge is asked again only as a last resort.
    return min(bounding, key=table.is_skipped, default=None)


def has_dependent_judgments(table: CardTable) -> bool:
    """Whether one of them links two ranks that others link already."""
    groups = set(_linked_groups(table, map(table.pair_of, table.judgments)))
    links_needed = len(table.order) - len(groups)
    return len(table.judgments) > links_needed


def _linked_groups(table: CardTable, pairs: Iterable[Pair]) -> list[int]:
    """A number for each rank, which it shares with the ranks that these pairs link it to."""
    group = list(range(len(table.order)))
    for worse, better in pairs:
        group = [group[worse] if each == group[better] else each for each in group]
    return group


def _spans_an_unbounded_gap(table: CardTable, pair: Pair) -> bool:
    worse, better = pair
    return any(worse <= lower and upper <= better for lower, upper in table.unbounded_gaps)
