"""Which column holds what. A column's role is a criterion's code, or one of those below."""

import re
from collections import Counter
from collections.abc import Iterable, Mapping, Sequence
from functools import lru_cache

from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import folded, words
from srp_tui.fleet.formats.table import Recogniser, Table
from srp_tui.regimes.facts import Fact, particulars_for
from srp_tui.regimes.regime import Parameter, Regime

PARTICULARS = {
    "ship": "ship name, name, name of ship, ship id, id",
    "imo": "imo number, imo no, imo nr, imo num",
    "type": "ship type, type of ship, ship type description",
    "keel_date": "date keel laid, keel laid, keel laying date, keel laid date, date of keel laying, keel",
    "year_built": (
        "year of build, built, build year, year of construction, yob, date of build, build date, date built"
    ),
    "inspections": "inspection count",
    "flag": "flag state, flag code, flag name, ship flag, flag country, flag description",
    "flag_list": "bgw, bgw list, wgb, wgb list, flag colour, flag color, flag risk",
    "ro": "recognised organisation, classification, classification society, class, class society, ro name",
    "company": "ism company, company name, ism manager",
    "company_number": "ism company number, company imo number",
    "recorded_srp": "",
}
"""The roles that are not criteria, each with the headers that it goes by besides its own name."""

LAST_INSPECTION = "last_inspection"
NO_COLUMN = "none"
"""In the place of a header, it says that the file has no column for a role."""

SECOND_CHOICES = {
    "ship": "current ship name, last ship name",
    "imo": "ship imo, ship imo number, ship imo no, imo ship number, imo ship no, lr imo ship no, lrno",
    "type": (
        "ship type name, main ship type, ship type group, ship category, "
        "ais type, ais ship type, ais type code, ship and cargo type"
    ),
    "keel_date": "keel laying, keel laid year, year keel laid, year of keel laying",
    "year_built": (
        "built in, built year, year build, year of built, construction year, year of delivery, delivery year"
    ),
    "flag": "last flag, current flag, present flag, flag of ship, flag of registry, ship flag state",
    "ro": "ro code, class name, classed by, classification society name, recognised organisation name",
    "company": "ism company name, doc company, doc holder, safety manager",
    "company_number": "company imo, imo company number, company imo no, company no, ism company imo number",
    "recorded_srp": (
        "srp, ship risk profile, risk profile, official profile, official srp, "
        "ship risk profile at the time of inspection, ship risk profile at time of inspection"
    ),
    LAST_INSPECTION: (
        "last inspection date, date of last inspection, date last inspection, last inspected, "
        "date last inspected, latest inspection, last psc inspection, last psc inspection date, last psc date"
    ),
}
"""Headers that count only where no other column gives the same."""

INSPECTION_ROLES = {
    "ship": PARTICULARS["ship"],
    "imo": PARTICULARS["imo"],
    "date": "inspection date, date of inspection, inspected",
    "deficiencies": "deficiency count",
    "detained": "detention, detentions",
    "deficiency_code": (
        "def code, defective item, defective item code, nature of deficiency, nature of defect, "
        "deficiency nature, deficiency description, description of deficiency, deficiency name"
    ),
}
INSPECTION_SECOND_CHOICES = {
    "ship": SECOND_CHOICES["ship"],
    "imo": SECOND_CHOICES["imo"],
    "date": (
        "date of report, report date, date of first visit, first visit date, psc date, "
        "date of detention, detention date, date detained"
    ),
    "detained": "is detained, was detained, ship detained, detention y n, detained y n, detention yes no",
}
INSPECTIONS_PREFIX = "inspections."


_FACT_HEADERS = {
    Fact.AGE: "age, ship age, age in years",
    Fact.DEFICIENCIES: "deficiencies, deficiency count",
    Fact.DETENTIONS: "detentions, detention, detention count",
    Fact.COMPANY_PERFORMANCE: "company performance, ism company performance",
    Fact.FLAG_PERFORMANCE: "flag performance, flag state performance",
    Fact.FLAG_AUDIT: "imo audit, flag audit, flag imo audit, imo audited",
    Fact.RO_PERFORMANCE: "ro performance, recognised organisation performance",
    Fact.RO_RECOGNITION: "ro recognised, ro recognition, eu recognised, recognised",
}
_DECORATION = re.compile(
    r"^((total|number|num|no|nr|n|of|psc) )+"
    r"| ((in|the|last|past) )*(36 ?(months|m)|3 ?(years|y))$"
    r"| (years|yrs|y)$"
)
_IDLE_GROUP = re.compile(
    r"^(_?(ships?|vessels?|records?|particulars|details|general|identity|identification|static|info|data"
    r"|attributes|properties|fields|source|history|psc|registry|registration|management)\.)+",
    re.IGNORECASE,
)
"""A nested field means the same inside one of these. Inside any other, as in "owner.flag", it may not."""


def header_words(header: str) -> str:
    """A header's words, in one spelling and without those that say nothing."""
    spaced = re.sub(r"(?<=[a-z])(?=[A-Z][a-z])", " ", header)
    plain = words(spaced).replace("ganiz", "ganis").replace("gniz", "gnis").replace("vessel", "ship")
    return _DECORATION.sub("", plain)


@lru_cache(maxsize=4096)
def _key(header: str) -> str:
    return header_words(header).replace(" ", "")


def headers_of(parameter: Parameter) -> list[str]:
    """What the column of one of the regime's criteria goes by."""
    headers = [parameter.code, parameter.criterion.name, *parameter.headers]
    if parameter.fact in _FACT_HEADERS:
        headers += _FACT_HEADERS[parameter.fact].split(",")
    return headers


def _keyed(headers: Mapping[str, str]) -> dict[str, str]:
    """The role of each header, by its key."""
    roles = {}
    for role, names in headers.items():
        for name in filter(None, [role, *names.split(",")]):
            roles[_key(name)] = role
    return roles


class Vocabulary:
    """The headers that each role goes by."""

    def __init__(self, headers: Mapping[str, str], second_choices: Mapping[str, str]) -> None:
        self.roles = list({**headers, **second_choices})
        self._exact: dict[str, str] = {}
        self._loose = _keyed(headers)
        self._second_choices = _keyed(second_choices)
        self._age_roles = set(particulars_for(Fact.AGE))

    @classmethod
    def of_inspections(cls) -> "Vocabulary":
        return cls(INSPECTION_ROLES, INSPECTION_SECOND_CHOICES)

    @classmethod
    def of_fleet(cls, regime: Regime, criteria: Sequence[Criterion] = ()) -> "Vocabulary":
        vocabulary = cls(PARTICULARS, SECOND_CHOICES)
        vocabulary._add_regime(regime)
        if not set(vocabulary.roles) & {each.code for each in criteria}:
            vocabulary._exact = {f"g{number}": each.code for number, each in enumerate(criteria, 1)}
        vocabulary._add_criteria(criteria)
        return vocabulary

    def role(self, header: str) -> str | None:
        """A header's role, be it a first or a second choice."""
        role = self._first_choice(header) or self._second_choices.get(_key(header))
        if role is None and _IDLE_GROUP.match(header):
            return self.role(_IDLE_GROUP.sub("", header))
        return role

    def recognises(self, header: str) -> bool:
        return self.role(header) is not None

    def stated_role(self, ours: str) -> str | None:
        """The role that a key of the options `columns` and `assume` names."""
        if ours in self.roles:
            return ours
        return self.role(ours)

    def match(self, table: Table, stated: Mapping[str, str]) -> dict[str, list[int]]:
        """The columns of each role. `stated` gives the user's own choice of header for some roles."""
        named = {role: _named_columns(table, header) for role, header in stated.items()}
        free = [column for column in range(len(table.headers)) if [column] not in named.values()]
        found: dict[str, list[int]] = {}
        for column in free:
            if role := self._first_choice(table.headers[column]):
                found.setdefault(role, []).append(column)
        found |= named
        for column in free:
            role = self.role(table.headers[column])
            rivals = self._age_roles if role in self._age_roles else {role}
            if role and not rivals & found.keys():
                found[role] = [column]
        return {role: columns for role, columns in found.items() if columns}

    def _first_choice(self, header: str) -> str | None:
        if role := self._whole(header):
            return role
        if _IDLE_GROUP.match(header) and _key(header) not in self._second_choices:
            return self._first_choice(_IDLE_GROUP.sub("", header))
        # Two names for one thing, as in "Age (g2)" or "g2 Age".
        parts = [part for part in re.split(r"[()]|^(g\d) ", header) if part and part.strip()]
        roles = set(map(self._whole, parts))
        return roles.pop() if len(roles) == 1 else None

    def _whole(self, header: str) -> str | None:
        return self._exact.get(folded(header)) or self._loose.get(_key(header))

    def _add_regime(self, regime: Regime) -> None:
        for parameter in regime.parameters:
            self.roles.append(parameter.code)
            self._loose |= {_key(name): parameter.code for name in headers_of(parameter) if _key(name)}
            if parameter.fact is Fact.AGE:
                self._age_roles.add(parameter.code)

    def _add_criteria(self, criteria: Sequence[Criterion]) -> None:
        self.roles += [each.code for each in criteria if each.code not in self.roles]
        for each in criteria:
            spelled = (each.name, f"{each.name} ({each.unit})", f"{each.name} [{each.unit}]")
            self._exact |= {folded(name): each.code for name in spelled}
        self._exact |= {folded(each.code): each.code for each in criteria}
        # Own names can differ in punctuation alone, as A+ and A- do, and then match only as they are.
        keys = Counter(_key(each.name) for each in criteria)
        for each in criteria:
            key = _key(each.name)
            if key and keys[key] == 1:
                self._loose.setdefault(key, each.code)


def recogniser(vocabularies: Sequence[Vocabulary], stated: Iterable[str]) -> Recogniser:
    """It knows the headers of the vocabularies, and those that the user named."""
    theirs = set(map(folded, stated))

    def recognise(text: str) -> bool:
        return folded(text) in theirs or any(each.recognises(text) for each in vocabularies)

    return recognise


def unique_headers(headers: Sequence[str]) -> list[str]:
    """Headers that tell the columns apart: an empty one is numbered, and so is a repeated one."""
    names: list[str] = []
    for column, header in enumerate(headers, 1):
        name = header or f"column {column}"
        repeat = 1
        while name in names or (repeat > 1 and name in headers):
            repeat += 1
            name = f"{header or 'column'} ({repeat})"
        names.append(name)
    return names


def _named_columns(table: Table, header: str) -> list[int]:
    if folded(header) == NO_COLUMN and NO_COLUMN not in map(folded, table.headers):
        return []
    return [find_column(table, header)]


def find_column(table: Table, header: str) -> int:
    names = unique_headers(table.headers)
    if header in names:
        return names.index(header)
    for column, name in enumerate(names):
        if folded(name) == folded(header):
            return column
    raise SrpError(f'there is no column "{header}".', suggestion(header, names), file=table.name)
