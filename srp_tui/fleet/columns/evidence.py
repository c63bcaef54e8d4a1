"""What a column's cells show that it holds, whatever its header.

This guides the matching of columns; reading never guesses.
"""

import re
from collections.abc import Callable, Sequence
from datetime import date
from functools import partial

from srp_tui.core.errors import Place
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.spelling import is_missing, words
from srp_tui.fleet.columns.headers import header_words
from srp_tui.fleet.parsing.cells import BadCellError
from srp_tui.fleet.parsing.dates import DateReader
from srp_tui.fleet.parsing.values import level_reader, read_age, read_flag_list, read_number
from srp_tui.regimes.facts import Fact
from srp_tui.regimes.flags import country_code
from srp_tui.regimes.name_lists import NameList
from srp_tui.regimes.organisations import is_known_organisation
from srp_tui.regimes.regime import Regime
from srp_tui.regimes.ship_types import is_risk_type

_INSPECTION_KIND = re.compile(r"inspection$|^(initial|more detailed|detailed|expanded|follow ?up)\b")


def readable_share(regime: Regime, criterion: Criterion, role: str, texts: Sequence[str]) -> float:
    """The share of the filled cells that read in this role. Any text could name a company or an RO."""
    read = _reader(regime, criterion, role)
    filled = [text for text in texts if not is_missing(text)]
    return sum(_reads(read, text) for text in filled) / max(len(filled), 1)


def holds_inspection_kinds(texts: Sequence[str]) -> bool:
    """An export of inspections heads their kind "Type", as a fleet heads the ship's."""
    filled = [words(text) for text in texts if not is_missing(text)]
    kinds = [text for text in filled if _INSPECTION_KIND.search(text)]
    return len(kinds) > len(filled) / 2


def _reads(read: Callable[[str], object], text: str) -> bool:
    try:
        return read(text) is not None
    except BadCellError:
        return False


def _reader(regime: Regime, criterion: Criterion, role: str) -> Callable[[str], object]:
    parameter = regime.parameter_for(criterion)
    if parameter is None or role == parameter.code:
        if not criterion.continuous:
            return level_reader(criterion, parameter)
        if parameter and parameter.fact is Fact.AGE:
            return read_age
        return lambda text: read_number(text.replace(",", ""), "point")
    dates = DateReader(Place(""), "day-first", list)
    readers: dict[str, Callable[[str], object]] = {
        "type": partial(is_risk_type, risk_types=regime.risk_types),
        "flag": country_code,
        "flag_list": partial(read_flag_list, parameter),
        "keel_date": dates,
        "year_built": partial(dates.day_or_year, as_of=date.today()),
    }
    return readers.get(role, str)


ROLES = ("type", "flag", "flag_list", "ro", "company")

SHARE_TO_USE = 0.75
SHARE_TO_SUGGEST = 0.4
_LONGEST_CODE = 3
_SEVERAL_CODES = 3
_COLOURS = ("white", "grey", "gray", "black")
_OTHER_TIMES = "previous prev former formerly ex old original next"
_OTHER_THINGS = {
    "type": "cargo commodity terminal berth inspection",
    "flag": (
        "port ports authority place location destination origin built build builder yard shipyard owner "
        "ownership domicile control manager operator company crew master inspection inspecting reporting"
    ),
    "flag_list": "hull funnel paint",
    "ro": "related responsible verifier",
    "company": "owner owners charterer agent operator builder",
    "year_built": "rebuilt conversion converted survey inspection detention reporting period sold scrapped",
}
"""A header with one of these words speaks of something else than the ship as it is."""
_COUNTRY = {"country", "state", "nation", "nationality"}
_BESIDE_A_FLAGS_COUNTRY = {"of", "code", "name", "iso", "ship", "current"}
_FLAG = {"flag", "registry", "register", "registered", "registration"}


def share_of_names(
    role: str, cells: Sequence[str], regime: Regime, companies: Callable[[], NameList]
) -> float:
    """The share of the filled cells that are such names. `companies` gives those of the lists file."""
    filled = [cell.strip() for cell in cells if not is_missing(cell)]
    if not filled:
        return 0
    tests: dict[str, Callable[[str], bool]] = {
        "type": partial(_is_type, regime),
        "flag": lambda cell: country_code(cell) is not None,
        "flag_list": lambda cell: words(cell).startswith(_COLOURS),
        "ro": is_known_organisation,
        "company": lambda cell: companies().find(cell) is not None,
    }
    names = {cell for cell in set(filled) if not cell.isdigit() and tests[role](cell)}
    # "No" is Norway's code too, and "BV" an island's.
    few_codes = len(names) < _SEVERAL_CODES and all(len(name) <= _LONGEST_CODE for name in names)
    if few_codes and role != "ro":
        return 0
    return sum(cell in names for cell in filled) / len(filled)


def means_something_else(role: str, header: str, of_inspections: bool = False) -> bool:
    """Such as a ship's former flag, or the country of anything else. An inspection has a country too."""
    said = set(header_words(header).split())
    if said & set(f"{_OTHER_TIMES} {_OTHER_THINGS[role]}".split()):
        return True
    if role == "flag" and said & _COUNTRY and not said & _FLAG:
        return of_inspections or bool(said - _COUNTRY - _BESIDE_A_FLAGS_COUNTRY)
    return False


def _is_type(regime: Regime, cell: str) -> bool:
    return is_risk_type(cell, regime.risk_types) is not None
