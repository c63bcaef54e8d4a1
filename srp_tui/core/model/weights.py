"""Weights, from the ranking of dummy ships and the ratio z of the greatest to the least."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from fractions import Fraction
from typing import Any, Protocol, TypeVar

from attrs import evolve, frozen

from srp_tui.core.cards.ordering import reordered
from srp_tui.core.cards.table import CardTable, Order, check_count
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_INTERACTIONS
from srp_tui.core.model.criteria import CriteriaChange
from srp_tui.core.numbers import number_text


class _Arithmetic(Protocol):
    """An exact fraction, or an array with a float for each draw of a simulation."""

    def __sub__(self, other: Any, /) -> Any: ...

    def __abs__(self) -> Any: ...


Number = TypeVar("Number", bound=_Arithmetic)


@frozen
class Interaction:
    """The dummy ship that is good on both criteria lies so many blank cards above the better single one."""

    criteria: tuple[str, str]
    low: int
    high: int

    def __attrs_post_init__(self) -> None:
        if self.criteria[0] == self.criteria[1]:
            raise SrpError(f"{self.criteria[0]} cannot interact with itself.", "Name two criteria.")
        check_count(self.low, self.high)

    @property
    def count(self) -> Fraction:
        """The middle of a range."""
        return Fraction(self.low + self.high, 2)

    def is_about(self, codes: Iterable[str]) -> bool:
        return set(codes) == set(self.criteria)


@frozen
class Indifference:
    """A dummy ship, worsened to `level`, is as good as the bottom one."""

    criterion: str
    level: Level
    other_level: Level | None = None
    """Where no level felt equal, equality lies between `level` and this one."""
    further_down: bool = False
    """Whether the ship need not be the top one."""

    @property
    def levels(self) -> tuple[Level, ...]:
        if self.other_level is None:
            return (self.level,)
        return self.level, self.other_level

    def following(self, change: CriteriaChange) -> "Indifference | None":
        """None if it names what was removed."""
        code = change.code(self.criterion)
        level, *others = (change.level(self.criterion, each) for each in self.levels)
        if code is None or level is None or None in others:
            return None
        return evolve(self, criterion=code, level=level, other_level=others[0] if others else None)


class Use(StrEnum):
    """Which of two trade-offs the expert chose."""

    FIRST = "first"
    SECOND = "second"
    BOTH = "both"


@frozen
class ZRange:
    low: Fraction
    high: Fraction
    open_ended: bool = False
    """The expert's answer set no upper end, so `high` mirrors `low` about the middle."""

    @property
    def middle(self) -> Fraction:
        return (self.low + self.high) / 2


@frozen
class Weighting:
    """What the expert said about the weights. The table's items are codes of criteria."""

    table: CardTable
    indifference: Indifference | None = None
    z: Fraction | None = None
    note: str = ""
    z_up_to: Fraction | None = None
    """Where z was stated as a range, its upper end; `z` is then the lower."""
    interactions: tuple[Interaction, ...] = ()
    second: Indifference | None = None
    """The trade-off, asked again. Its ship need not be the top one."""
    use: Use | None = None
    """Until the expert has chosen, the first is used."""

    def __attrs_post_init__(self) -> None:
        if self.use and not self.second:
            raise SrpError("There is no second trade-off to choose from.", "Give one, or remove the choice.")
        if self.z is not None and self.indifference is not None:
            raise SrpError("Both an indifference and z are given.", "Keep one of them.")
        if self.z is not None and self.z <= 1:
            raise SrpError(
                f"z is {number_text(self.z)}, but the top criterion outweighs the bottom one.",
                "Give a number above 1.",
            )
        if self.z_up_to is not None and (self.z is None or self.z_up_to <= self.z):
            raise SrpError("The range of z must rise.", "Put the smaller end first.")
        if len(self.interactions) > MAX_INTERACTIONS:
            raise SrpError(f"At most {MAX_INTERACTIONS} pairs may interact.", "Remove some.")
        for place, each in enumerate(self.interactions):
            if any(earlier.is_about(each.criteria) for earlier in self.interactions[:place]):
                raise SrpError(f"The pair {' and '.join(each.criteria)} is given twice.", "Keep one of them.")

    def interaction(self, codes: Iterable[str]) -> Interaction | None:
        pair = tuple(codes)
        return next((each for each in self.interactions if each.is_about(pair)), None)

    def interacting(self, said: Interaction) -> "Weighting":
        """With this answer about a pair, in the place of any earlier one."""
        if self.interaction(said.criteria) is None:
            return evolve(self, interactions=(*self.interactions, said))
        changed = (said if each.is_about(said.criteria) else each for each in self.interactions)
        return evolve(self, interactions=tuple(changed))

    def without_interaction(self, codes: tuple[str, str]) -> "Weighting":
        return evolve(
            self, interactions=tuple(each for each in self.interactions if not each.is_about(codes))
        )

    def by_rank(self, codes: tuple[str, str]) -> tuple[str, str]:
        """The one whose dummy ship is the better comes first."""
        first, second = codes
        if self.table.ranks[first] < self.table.ranks[second]:
            return second, first
        return first, second

    def traded(
        self,
        indifference: Indifference | None = None,
        z: Fraction | None = None,
        up_to: Fraction | None = None,
    ) -> "Weighting":
        """With this trade-off in the place of any other; by default, with none.

        A second trade-off stands, but the choice between the two was about another answer.
        """
        return evolve(self, indifference=indifference, z=z, z_up_to=up_to, use=None)

    def traded_again(self, second: Indifference | None = None) -> "Weighting":
        """Likewise for the second trade-off."""
        return evolve(self, second=second, use=None)

    @property
    def second_in_use(self) -> Indifference | None:
        return self.second if self.use in (Use.SECOND, Use.BOTH) else None

    @property
    def indifferences_in_use(self) -> list[Indifference]:
        first = None if self.use is Use.SECOND else self.indifference
        return [each for each in (first, self.second_in_use) if each]

    def reranked(self, order: Order) -> "Weighting":
        """z compares the top dummy ship with the bottom one, so it falls when either is replaced."""
        table = reordered(self.table, order)
        standing = (each for each in self.interactions if _same_better_ship(each, self.table, table))
        changed = evolve(self, table=table, interactions=tuple(standing))
        bottom_stays = table.top > 0 and set(self.bottom) <= set(order[0])
        if self.second and not (bottom_stays and table.ranks.get(self.second.criterion, 0) > 0):
            changed = changed.traded_again()
        said = self.indifference
        if said and said.further_down:
            upper_stays = table.ranks.get(said.criterion, 0) > 0
        else:
            top = {said.criterion} if said else set(self.top)
            upper_stays = top <= set(order[-1])
        if upper_stays and bottom_stays:
            return changed
        return changed.traded()

    @property
    def stated_z_text(self) -> str:
        """'3', or '3 to 5'; empty if z was not stated."""
        return " to ".join(number_text(end) for end in (self.z, self.z_up_to) if end)

    @property
    def top(self) -> tuple[str, ...]:
        return tuple(map(str, self.table.order[-1]))

    @property
    def bottom(self) -> tuple[str, ...]:
        return tuple(map(str, self.table.order[0]))


def shares_of(table: CardTable) -> dict[str, Fraction]:
    """`x[j] / x[top]` for each criterion; 0 for all when all tie."""
    if not table.top:
        return {str(code): Fraction(0) for code in table.ranks}
    return {str(code): table.share(rank, (0, table.top)) for code, rank in table.ranks.items()}


def raw_weights(shares: Mapping[str, Number], z: Number) -> dict[str, Number]:
    """`raw[j] = 1 + (z - 1) x[j] / x[top]`."""
    return {code: 1 + (z - 1) * share for code, share in shares.items()}


def z_between(worse: Fraction, better: Fraction, share: Fraction) -> ZRange:
    """z, if a dummy ship equals the bottom one somewhere between two values on its criterion.

    At the value v, `raw[j] v = 100`, so `z = 1 + (100 / v - 1) / share[j]`: for the top ship, `100 / v`.
    """

    def z_at(value: Fraction) -> Fraction:
        return 1 + (100 / value - 1) / share

    if worse > 0:
        return ZRange(z_at(better), z_at(worse))
    middle = z_at(better / 2)
    return ZRange(z_at(better), 2 * middle - z_at(better), open_ended=True)


def _same_better_ship(said: Interaction, before: CardTable, after: CardTable) -> bool:
    """A pair's cards are counted from its better dummy ship."""
    first, second = said.criteria
    if first not in after.ranks or second not in after.ranks or not after.top:
        return False
    lead_before = before.ranks[first] - before.ranks[second]
    lead_after = after.ranks[first] - after.ranks[second]
    return lead_before * lead_after >= 0
