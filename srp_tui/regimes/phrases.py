"""Finding known phrases, and evident typos, among the words of a name."""

import tomllib
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

from srp_tui.storage.bundled import DATA

_LONGEST_PHRASE = 9
_SHORTEST_WITH_A_TYPO = 5
_SHORTEST_WITH_TWO_TYPOS = 10


def word_tables(name: str) -> dict[str, Any]:
    return tomllib.loads((DATA / "words" / f"{name}.toml").read_text("utf-8"))


def keys_by_entry(tables: Mapping[str, str]) -> dict[str, str]:
    """For each entry of some word tables, the key of its table."""
    return {entry: key for key, table in tables.items() for entry in entries(table)}


def entries(table: str) -> list[str]:
    """The entries of a word table, which commas separate."""
    return [" ".join(entry.split()) for entry in table.split(",") if entry.strip()]


def phrases(found: Sequence[str], is_known: Callable[[str], bool]) -> list[str]:
    """The words from left to right, joined into the longest known phrases. An unknown word stands alone."""
    joined = []
    start = 0
    while start < len(found):
        end = min(len(found), start + _LONGEST_PHRASE)
        while end > start + 1 and not is_known(" ".join(found[start:end])):
            end -= 1
        joined.append(" ".join(found[start:end]))
        start = end
    return joined


def corrections(text: str, known: Iterable[str]) -> list[str]:
    """The known texts of which this could be a slip of the fingers. The first letter is taken as right."""
    candidates = [each for each in known if each[:1] == text[:1]]
    if len(text) < _SHORTEST_WITH_A_TYPO:
        # Most changes to a short word make another word, so only swapped letters count.
        return [each for each in candidates if sorted(each) == sorted(text) and _is_within(text, each, 1)]
    closest = [each for each in candidates if _is_within(text, each, 1)]
    if closest or len(text) < _SHORTEST_WITH_TWO_TYPOS:
        return closest
    return [each for each in candidates if _is_within(text, each, 2)]


def _is_within(typed: str, meant: str, slips: int) -> bool:
    """Whether so many letters added, dropped, changed or swapped make one text of the other."""
    if typed == meant:
        return True
    if slips == 0 or abs(len(typed) - len(meant)) > slips:
        return False
    while typed[:1] == meant[:1]:
        typed = typed[1:]
        meant = meant[1:]
    rests = [(typed[1:], meant), (typed, meant[1:]), (typed[1:], meant[1:])]
    if typed[:2] == meant[:2][::-1]:
        rests.append((typed[2:], meant[2:]))
    return any(_is_within(typed_rest, meant_rest, slips - 1) for typed_rest, meant_rest in rests)
