"""One recognised organisation, many spellings."""

import re
from functools import cache

from attrs import frozen

from srp_tui.core.spelling import words
from srp_tui.regimes.phrases import entries, phrases, word_tables

_WORDS = word_tables("organisations")
_LEGAL_ENDING = re.compile(f"( ({'|'.join(entries(_WORDS['legal_forms']))}))+$")
_MEMBERSHIP = [*entries(_WORDS["no_membership"]), *entries(_WORDS["membership"])]
_MEMBERSHIP_ENDING = re.compile(f" ({'|'.join(_MEMBERSHIP)})$")
_BRACKET_OR_DASH = re.compile(r"[()\[\]]| [-–] ")
_CODE = re.compile(r"\d{3}")
_SPREADSHEET_NUMBER = re.compile(r"\b(\d{3})\.0+\b")
_LONGEST_INITIALS = 6


@frozen
class _Known:
    key: str
    names: frozenset[str]
    beside: frozenset[str]

    def is_meant_by(self, found: set[str]) -> bool:
        if not found & self.names:
            return False
        rest = found - self.names - self.beside
        if self._may_have_other_codes():
            return all(_CODE.fullmatch(word) and word not in _phrases() for word in rest)
        return not rest

    def _may_have_other_codes(self) -> bool:
        # DNV's code dates from its merger, and older records give it another.
        return self.key == "dnv" or not any(name.isdigit() for name in self.names)


def organisation_key(name: str) -> str:
    """The same text for all usual names, initials and codes of one organisation, and for no other's."""
    name = _SPREADSHEET_NUMBER.sub(r"\1", name)
    if key := _known_key(name):
        return key
    bare = _undecorated(name)
    if bare in ("other", "others"):
        # "Other (IACS)" and "Other (non-IACS)" are two groups of organisations.
        return words(name)
    if _known_key(bare):
        # What stands beside the known name contradicts it.
        return words(name)
    return _joined(_LEGAL_ENDING.sub("", bare))


def is_known_organisation(name: str) -> bool:
    return _known_key(name) is not None


def _joined(text: str) -> str:
    return "".join(_name_words(text))


def _name_words(text: str) -> list[str]:
    return [word for word in words(text).split() if word != "and"]


def _known_key(name: str) -> str | None:
    found = phrases(_name_words(name), lambda phrase: phrase.replace(" ", "") in _phrases())
    joined = {phrase.replace(" ", "") for phrase in found}
    keys = [known.key for known in _known() if known.is_meant_by(joined)]
    if len(keys) == 1:
        return keys[0]
    return None


def _undecorated(name: str) -> str:
    """The words of a name, without its membership of IACS, its code or its own initials."""
    parts = [part for part in map(words, _BRACKET_OR_DASH.split(name)) if part]
    telling = [part for part in parts if part not in _MEMBERSHIP]
    longest = max(telling, key=len, default="")
    kept = [part for part in telling if part == longest or not _is_short_for(part, longest)]
    text = " ".join(dict.fromkeys(kept or parts))
    return _MEMBERSHIP_ENDING.sub("", text).removeprefix("the ")


def _is_short_for(part: str, name: str) -> bool:
    short = part.replace(" ", "")
    if _CODE.fullmatch(short):
        return short not in _phrases()
    initials = "".join(word[0] for word in _LEGAL_ENDING.sub("", name).split() if word not in ("of", "and"))
    if short == initials:
        return len(short) > 1
    short = short.removesuffix("class")
    if not short.isalpha() or not 1 < len(short) <= _LONGEST_INITIALS:
        return False
    if any(short in known.names for known in _known()):
        return False
    if len(initials) > 2 and short.startswith(initials):
        return True
    return name.startswith(short[0]) and _has_in_order(name, short)


def _has_in_order(text: str, letters: str) -> bool:
    position = 0
    for letter in letters:
        position = text.find(letter, position) + 1
        if position == 0:
            return False
    return True


def _joined_entries(table: str) -> list[str]:
    return [_joined(entry) for entry in entries(table)]


@cache
def _known() -> list[_Known]:
    tables = [_WORDS["legal_forms"], _WORDS["membership"], _WORDS["branch_words"]]
    beside_any = _joined_entries(",".join(tables))
    known = []
    for organisation in _WORDS["organisations"]:
        names = _joined_entries(organisation["names"])
        beside = [*beside_any, *_joined_entries(organisation.get("beside", ""))]
        if names[0] not in entries(_WORDS["members"]):
            beside += _joined_entries(_WORDS["no_membership"])
        known.append(_Known(key=names[0], names=frozenset(names), beside=frozenset(beside)))
    return known


@cache
def _phrases() -> frozenset[str]:
    return frozenset(phrase for known in _known() for phrase in known.names | known.beside)
