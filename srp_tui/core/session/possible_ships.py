"""Which levels no ship can have together. Whatever makes up a ship asks here."""

from collections.abc import Iterable, Mapping

from srp_tui.core.model.categories import surely_meets
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.session.paper import PAPER_CRITERIA

Combination = Mapping[str, tuple[str, ...]]
"""Some levels for each of some codes. It is also a table of `Rules`."""

_NOT_INSPECTED_YET_DETAINED: Combination = {"DEFC": ("high",), "DETN": ("more", "one")}


def impossibilities(criteria: Iterable[Criterion]) -> list[Combination]:
    """No ship on these criteria meets every entry of any of these.

    A criterion that keeps one of the paper's codes for other levels means something else, so it is free.
    """
    papers_levels = {each.code: set(each.levels) for each in PAPER_CRITERIA}
    as_in_paper = {each.code for each in criteria if set(each.levels) <= papers_levels.get(each.code, set())}
    if _NOT_INSPECTED_YET_DETAINED.keys() <= as_in_paper:
        return [_NOT_INSPECTED_YET_DETAINED]
    return []


def can_exist(impossible: Iterable[Combination], ship: Ship) -> bool:
    """`impossible` is what `impossibilities` gives. The ship may lack some facts."""
    return not any(surely_meets(rules, ship) for rules in impossible)
