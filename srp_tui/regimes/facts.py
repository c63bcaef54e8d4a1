"""The facts about a ship that can be read from its particulars, and the cases that each can have."""

from enum import StrEnum

RISK_TYPE = "risk type"
OTHER_TYPE = "other type"
NOT_INSPECTED = "not inspected"
YES = "yes"
NO = "no"
BLACK_BANDS = ("black medium", "black medium to high", "black high", "black very high")
FLAG_COLOURS = ("white", "grey", *BLACK_BANDS)
PERFORMANCES = ("high", "medium", "low", "very low")


class Fact(StrEnum):
    TYPE = "type"
    AGE = "age"
    DEFICIENCIES = "deficiencies"
    DETENTIONS = "detentions"
    COMPANY_PERFORMANCE = "company performance"
    FLAG_PERFORMANCE = "flag performance"
    FLAG_AUDIT = "flag audit"
    RO_PERFORMANCE = "RO performance"
    RO_RECOGNITION = "RO recognition"


CASES: dict[Fact, tuple[str, ...]] = {
    Fact.TYPE: (RISK_TYPE, OTHER_TYPE),
    Fact.AGE: (),
    Fact.DEFICIENCIES: (NOT_INSPECTED,),
    Fact.DETENTIONS: (NOT_INSPECTED,),
    Fact.COMPANY_PERFORMANCE: PERFORMANCES,
    Fact.FLAG_PERFORMANCE: FLAG_COLOURS,
    Fact.FLAG_AUDIT: (YES, NO),
    Fact.RO_PERFORMANCE: PERFORMANCES,
    Fact.RO_RECOGNITION: (YES, NO),
}
"""A regime gives a level for each of these."""

COUNTED = (Fact.DEFICIENCIES, Fact.DETENTIONS)
"""The facts that are counts over a ship's inspections."""

APPROVALS = (Fact.FLAG_AUDIT, Fact.RO_RECOGNITION)

LISTED = (Fact.COMPANY_PERFORMANCE, Fact.FLAG_PERFORMANCE, Fact.RO_PERFORMANCE, *APPROVALS)
"""The facts that a lists file holds."""

GIVES = {
    "keel_date": (Fact.AGE,),
    "year_built": (Fact.AGE,),
    "flag_list": (Fact.FLAG_PERFORMANCE,),
    "type": (Fact.TYPE,),
    "flag": (Fact.FLAG_PERFORMANCE, Fact.FLAG_AUDIT),
    "ro": (Fact.RO_PERFORMANCE, Fact.RO_RECOGNITION),
    "company": (Fact.COMPANY_PERFORMANCE,),
    "company_number": (Fact.COMPANY_PERFORMANCE,),
}
"""The facts that follow from a particular."""


def particulars_for(fact: Fact | None) -> list[str]:
    return [role for role, facts in GIVES.items() if fact in facts]
