"""From the words of a ship's type to the kinds that it could be, and whether a regime counts them risky."""

import re
from functools import cache, reduce
from operator import or_

from attrs import frozen

from srp_tui.core.spelling import words
from srp_tui.regimes.ais import ais_code, ais_kinds
from srp_tui.regimes.phrases import corrections, entries, keys_by_entry, phrases, word_tables
from srp_tui.regimes.ship_kinds import NO_KIND, SOMETIMES_INCLUDED, WHOLE_KINDS, ShipKind

_WORDS = word_tables("ship-types")
_SPELLINGS = keys_by_entry(_WORDS["spellings"])
_HINTS = frozenset(entries(_WORDS["hints"]))
_NEGATIONS = frozenset(entries(_WORDS["negations"]))
_SURE_NOUNS = frozenset(entries(_WORDS["sure_nouns"]))
_TANK_HINTS = frozenset(["tanker", "tank", "bunker", "bunkering", "liquid"])
_WHEELED = ShipKind.RO_RO | ShipKind.VEHICLES
_UNIT_CARGO = ShipKind.CONTAINER | ShipKind.RO_RO | ShipKind.REEFER | ShipKind.HEAVY_LOAD
_DRY_EXTRA = r"(container|roro|vehicle|car|reefer|refrigerated|heavy lift|heavy cargo|ore|log|timber|crane)"
# What a ship can also carry, or what it burns, is not its type.
_ASIDE = re.compile(
    rf"\b(with|fitted for|equipped for|strengthened for) {_DRY_EXTRA}( capacity| capability| facility)?\b"
    rf"|\b{_DRY_EXTRA} (capacity|capability|capable|facility|fitted)\b"
    r"|\b(lng|lpg|gas|methanol|ammonia) (fuelled|fueled|powered|ready)\b|\bdual fuel\b"
)
# A cargo ship may carry up to twelve passengers.
_FEW_PASSENGERS = re.compile(r"\b(\d|1[0-2]) passenger|passenger (\d|1[0-2])\b|\bwith passenger")
_COMPOUND = re.compile(r"(\w{3,})(carrier|tanker|ship|vessel|boat|ferry|cargo|dredger)")
_BOTH = re.compile(r"[/&+]|\b(and|cum)\b", re.IGNORECASE)

_ANY_SHIP = frozenset(["ship", "vessel", "carrier", "craft", "boat"])


@cache
def _terms() -> dict[str, ShipKind]:
    terms = dict.fromkeys([*entries(_WORDS["neutral"]), *_HINTS], NO_KIND)
    for names, table in _WORDS["terms"].items():
        kind = _any_of([ShipKind[name] for name in names.split(" or ")])
        terms |= dict.fromkeys(entries(table), kind)
    return terms


@cache
def _vocabulary() -> frozenset[str]:
    return frozenset(" ".join([*_terms(), *_SPELLINGS, *_NEGATIONS]).split())


def meant_words(word: str) -> list[str]:
    """The words of which an unknown word may be a typo."""
    if _singular(word) in _vocabulary() or _apart(word) != word:
        return []
    return corrections(word, entries(_WORDS["often_mistyped"]))


def _singular(word: str) -> str:
    if word not in _vocabulary() and len(word) > 3:
        return word.removesuffix("s")
    return word


def _apart(word: str) -> str:
    """A word such as "gascarrier" as the two words that it is."""
    compound = _COMPOUND.fullmatch(word)
    if compound and word not in _vocabulary() and compound[1] in _vocabulary():
        return f"{compound[1]} {compound[2]}"
    return word


def type_words(name: str) -> list[str]:
    """The words that tell a type, each in its one spelling. A name that denies something has none."""
    apart = " ".join(_apart(_singular(word)) for word in words(name).split())
    found = phrases(apart.split(), _SPELLINGS.__contains__)
    text = " ".join(_SPELLINGS.get(phrase, phrase) for phrase in found)
    if _FEW_PASSENGERS.search(text) or "?" in name:
        return []
    if _NEGATIONS.intersection(text.split()):
        return []
    return _ASIDE.sub("", text).split()


def read_kinds(name: str) -> list[ShipKind]:
    """All that a ship is at once, such as a container ship and a ro-ro ship. Empty if it cannot be told."""
    terms = _terms()
    found = phrases([word for word in type_words(name) if not word.isdigit()], terms.__contains__)
    unknown = [phrase for phrase in found if phrase not in terms]
    if unknown and not _only_describe(unknown, found[-1], name):
        return []
    hints = _HINTS.intersection(found)
    kinds = list(dict.fromkeys(terms[phrase] for phrase in found if terms.get(phrase)))
    if overriding := _overriding_kind(kinds, hints):
        return [overriding]
    kinds = _with_passengers(_with_tanks(kinds, hints), hints)
    kinds = _with_weak_hints(kinds, hints)
    if "or" not in found and _is_all_at_once(kinds, name):
        return kinds
    return [_any_of(kinds)]


def _only_describe(unknown: list[str], last: str, name: str) -> bool:
    """Whether unknown words can be passed over, as in "Azimuth tug". A second type cannot."""
    if last not in _SURE_NOUNS or _BOTH.search(name):
        return False
    return not any(meant_words(word) for word in unknown)


def _any_of(kinds: list[ShipKind]) -> ShipKind:
    return reduce(or_, kinds, NO_KIND)


def _overriding_kind(kinds: list[ShipKind], hints: frozenset[str]) -> ShipKind:
    """The kind that sets the others aside: an oil barge is no oil tanker, nor a cement carrier a bulker."""
    named = _any_of(kinds)
    has_tanks = bool(named & (ShipKind.TANKER | ShipKind.OTHER_LIQUID) or hints & _TANK_HINTS)
    if ShipKind.STORAGE in named:
        return ShipKind.STORAGE
    if ShipKind.BARGE in named:
        if has_tanks:
            return ShipKind.TANK_BARGE
        return named
    if ShipKind.PRODUCTION in named and not hints & _TANK_HINTS:
        return named & ~ShipKind.TANKER
    if "storage" in hints:
        return ShipKind.STORAGE
    return named & ShipKind.DOUBTFUL


def _with_tanks(kinds: list[ShipKind], hints: frozenset[str]) -> list[ShipKind]:
    named = _any_of(kinds)
    if ShipKind.COMBINATION in named or (ShipKind.BULK in kinds and ShipKind.OIL in kinds):
        others = [
            kind for kind in kinds if kind not in ShipKind.BULK | ShipKind.TANKER | ShipKind.COMBINATION
        ]
        return [ShipKind.COMBINATION, *others]
    if named & ShipKind.GAS:
        # A "fully refrigerated" gas carrier is no reefer.
        return [kind for kind in kinds if kind != ShipKind.REEFER]
    if named & ShipKind.TANKER or not hints & _TANK_HINTS:
        return kinds
    if "tanker" in hints:
        return [*kinds, ShipKind.TANKER]
    return [*kinds, ShipKind.TANKER | ShipKind.TANK_BARGE]


def _with_passengers(kinds: list[ShipKind], hints: frozenset[str]) -> list[ShipKind]:
    named = _any_of(kinds)
    if not named & ShipKind.PASSENGER:
        if "ferry" not in hints:
            return kinds
        if "cargo" in hints or ShipKind.RO_RO in named:
            # Some such ferries carry only freight.
            return [named | ShipKind.RO_RO | ShipKind.RO_PAX]
    others = [kind for kind in kinds if not kind & (ShipKind.PASSENGER | _WHEELED)]
    passenger = NO_KIND
    if named & _WHEELED or ShipKind.RO_PAX in kinds:
        passenger |= ShipKind.RO_PAX
    if ShipKind.CRUISE in kinds:
        passenger |= ShipKind.CRUISE
    if "highspeed" in hints:
        passenger |= ShipKind.FAST_PASSENGER
    return [passenger or ShipKind.PASSENGER, *others]


def _with_weak_hints(kinds: list[ShipKind], hints: frozenset[str]) -> list[ShipKind]:
    """Add what "cargo", "offshore" and "multipurpose" say where no other word says more."""
    if not kinds and "offshore" in hints:
        kinds = [ShipKind.SUPPLY | ShipKind.OTHER_SERVICE]
    if kinds:
        if "cargo" in hints and _any_of(kinds) in ShipKind.SERVICE:
            return [*kinds, ShipKind.GENERAL_CARGO]
        if "multipurpose" in hints and _any_of(kinds) in _UNIT_CARGO:
            return [*kinds, ShipKind.GENERAL_CARGO]
        if "cargo" in hints and kinds == [ShipKind.TANKER]:
            return [ShipKind.TANKER | ShipKind.GENERAL_CARGO]
        return kinds
    if {"highspeed", "cargo"} <= hints:
        return [ShipKind.FAST_CARGO]
    if "multipurpose" in hints and "highspeed" not in hints:
        return [ShipKind.GENERAL_CARGO]
    return []


def _is_all_at_once(kinds: list[ShipKind], name: str) -> bool:
    """A "Passenger/Container ship" is both. A "Passenger tender" or a "Container (LNG)" may be either."""
    named = _any_of(kinds)
    if named in ShipKind.SERVICE or named in ShipKind.TANKER:
        return True
    return bool(_BOTH.search(name)) and not named & ShipKind.SERVICE


@frozen
class _Listing:
    """A regime's risk types, as kinds of ship."""

    listed: ShipKind
    in_doubt: ShipKind
    # The entries that are no whole kind, such as "hopper dredger".
    by_words: tuple[frozenset[str], ...]

    def verdict(self, could_be: ShipKind) -> bool | None:
        if could_be in self.listed:
            return True
        if could_be & (self.listed | self.in_doubt):
            return None
        return False


def is_risk_type(name: str, risk_types: tuple[str, ...], from_ais: bool = False) -> bool | None:
    """Whether a type is among the risk types. None if it is unknown, or if its readings disagree."""
    listing = _listing(risk_types)
    if from_ais and (code := ais_code(name)):
        kinds = ais_kinds(code)
        return listing.verdict(kinds) if kinds else None
    found = frozenset(type_words(name))
    if any(entry <= found for entry in listing.by_words):
        return True
    verdicts = {listing.verdict(kind) for kind in read_kinds(name)}
    if True in verdicts:
        return True
    if verdicts == {False}:
        return False
    return None


def nearest_type(name: str) -> str | None:
    """The name without its evident typos, if it has some and is then understood."""
    corrected = re.sub(r"[^\W\d_]+", _corrected, name.strip())
    if corrected != name.strip() and read_kinds(corrected):
        return corrected
    return None


def _corrected(match: re.Match[str]) -> str:
    typed = match.group()
    meant = meant_words(words(typed))
    if len(meant) != 1:
        return typed
    if typed.isupper():
        return meant[0].upper()
    return typed[0] + meant[0][1:]


def _telling_words(name: str) -> frozenset[str]:
    return frozenset(type_words(name)) - _ANY_SHIP


@cache
def _listing(risk_types: tuple[str, ...]) -> _Listing:
    whole = {frozenset(name.split()): kind for kind, names in WHOLE_KINDS.items() for name in entries(names)}
    listed = NO_KIND
    in_doubt = ShipKind.DOUBTFUL
    by_words = []
    for entry in risk_types:
        found = _telling_words(entry)
        if found in whole and all(kind & whole[found] for kind in read_kinds(entry)):
            listed |= whole[found]
        elif found in whole:
            # A barge carrier is no barge, so here every word counts.
            by_words.append(frozenset(type_words(entry)))
        elif found:
            by_words.append(found)
            # Where hopper dredgers are listed, a bare "Dredger" may be one.
            for kind in read_kinds(entry):
                in_doubt |= kind & ~ShipKind.OTHER_SERVICE
    for kind, included in SOMETIMES_INCLUDED.items():
        if kind in listed:
            in_doubt |= included
    return _Listing(listed, in_doubt, tuple(by_words))
