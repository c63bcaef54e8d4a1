"""Ships that the expert would put in another category than the model did."""

from collections.abc import Iterable, Sequence
from enum import StrEnum

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.limits import MAX_NAME_LENGTH
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import CriteriaChange, Criterion, Ship
from srp_tui.core.model.model import Model

RISKS_BY_WORD = {category.risk: category for category in reversed(Category)}
_DECIMALS = 9


class Standing(StrEnum):
    MET = "met"
    UNMET = "unmet"
    OUTDATED = "outdated"
    """The ship has no level on some criterion, since that was added or the level removed."""


@frozen
class Objection:
    """It holds the ship's levels, so that it outlives the fleet."""

    name: str
    ship: Ship
    should_be: Category

    def __attrs_post_init__(self) -> None:
        if not self.name.strip() or len(self.name) > MAX_NAME_LENGTH:
            raise SrpError(f"A ship's name needs from 1 to {MAX_NAME_LENGTH} characters.", "Change it.")

    @classmethod
    def about(cls, name: str, ship: Ship, should_be: Category, criteria: Iterable[Criterion]) -> "Objection":
        """An age from a date is rounded, since a file holds decimals."""
        levels = {}
        for criterion in criteria:
            level = ship[criterion.code]
            levels[criterion.code] = level if isinstance(level, str) else round(level, _DECIMALS)
        return cls(name.strip()[:MAX_NAME_LENGTH] or "Unnamed ship", levels, should_be)

    def is_about_the_ship_of(self, other: "Objection") -> bool:
        return self.name == other.name and self.ship == other.ship

    def lacking(self, criteria: Iterable[Criterion]) -> list[Criterion]:
        return [each for each in criteria if each.code not in self.ship]

    def standing(self, model: Model) -> Standing:
        if self.lacking(model.criteria):
            return Standing.OUTDATED
        if model.category(self.ship) is self.should_be:
            return Standing.MET
        return Standing.UNMET

    def following(self, change: CriteriaChange) -> "Objection":
        return evolve(self, ship=change.ship(self.ship))


def with_objection(objections: Sequence[Objection], new: Objection) -> tuple[Objection, ...]:
    """In the place of any earlier one about that ship."""
    if any(map(new.is_about_the_ship_of, objections)):
        return tuple(new if new.is_about_the_ship_of(each) else each for each in objections)
    return (*objections, new)
