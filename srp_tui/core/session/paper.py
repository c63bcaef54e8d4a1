"""The default criteria and rules: those of Dinis, Figueira and Teixeira (arXiv 2107.07581)."""

from collections.abc import Iterable, Mapping
from fractions import Fraction

from srp_tui.core.model.categories import Rules, surely_meets
from srp_tui.core.model.criteria import Criterion, Kind, Ship

_SHIP = "Characteristics and history"
_REGISTER = "Registration and classification"
_RO = "Recognised organisation"


PAPER_CRITERIA = (
    Criterion(
        code="ACCI",
        name="Accident consequences",
        kind=Kind.DISCRETE,
        levels=("high", "low"),
        direction="min",
        point_of_view=_SHIP,
        axis="Characteristics",
        descriptions={"high": "tanker, bulk or passenger", "low": "other type of ship"},
    ),
    Criterion(
        code="AGES",
        name="Age of ship",
        kind=Kind.CONTINUOUS,
        levels=tuple(map(Fraction, (25, 20, 15, 10, 5, 0))),
        direction="min",
        unit="years",
        point_of_view=_SHIP,
        axis="Characteristics",
        descriptions={Fraction(25): "25 years or more", Fraction(0): "new"},
    ),
    Criterion(
        code="DEFC",
        name="Deficiencies",
        kind=Kind.DISCRETE,
        levels=("high", "medium", "low"),
        direction="min",
        point_of_view=_SHIP,
        axis="History",
        descriptions={
            "high": "not inspected in 3 years",
            "medium": "more than 5 deficiencies",
            "low": "5 deficiencies or fewer",
        },
    ),
    Criterion(
        code="DETN",
        name="Detentions",
        kind=Kind.DISCRETE,
        levels=("more", "one", "no"),
        direction="min",
        point_of_view=_SHIP,
        axis="History",
        descriptions={"more": "2 or more detentions", "one": "one detention", "no": "no detention"},
    ),
    Criterion(
        code="COPF",
        name="Company performance",
        kind=Kind.DISCRETE,
        levels=("low", "medium", "high"),
        direction="max",
        point_of_view=_REGISTER,
        axis="Company",
        descriptions={
            "low": "low or very low company",
            "medium": "medium company",
            "high": "high-performing company",
        },
    ),
    Criterion(
        code="FLPF",
        name="Flag performance",
        kind=Kind.DISCRETE,
        levels=("very low", "low", "medium", "high"),
        direction="max",
        point_of_view=_REGISTER,
        axis="Flag",
        descriptions={
            "very low": "Black flag, higher risk",
            "low": "Black flag, medium risk",
            "medium": "Grey or unlisted flag",
            "high": "White flag",
        },
    ),
    Criterion(
        code="FLIA",
        name="IMO audit",
        kind=Kind.GATE,
        levels=("no", "yes"),
        direction="max",
        point_of_view=_REGISTER,
        axis="Flag",
        descriptions={"no": "flag not audited", "yes": "flag audited"},
    ),
    Criterion(
        code="ROPF",
        name="RO performance",
        kind=Kind.DISCRETE,
        levels=("low", "medium", "high"),
        direction="max",
        point_of_view=_REGISTER,
        axis=_RO,
        descriptions={
            "low": "low or very low RO",
            "medium": "medium or unlisted RO",
            "high": "high-performing RO",
        },
    ),
    Criterion(
        code="RORE",
        name="RO recognised",
        kind=Kind.GATE,
        levels=("no", "yes"),
        direction="max",
        point_of_view=_REGISTER,
        axis=_RO,
        descriptions={"no": "RO not recognised", "yes": "RO recognised"},
    ),
)
"""The paper's g1 to g9, in that order."""

PAPER_CODES = frozenset(criterion.code for criterion in PAPER_CRITERIA)

PAPER_LOW_RISK: Rules = {
    "DEFC": ("low",),
    "DETN": ("no",),
    "COPF": ("high",),
    "FLPF": ("high",),
    "FLIA": ("yes",),
    "ROPF": ("high",),
    "RORE": ("yes",),
}
PAPER_HIGH_RISK: Rules = {"DEFC": ("high",)}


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
