"""Page one has a fixed size, so its words are cut to fit, and it says so where they are."""

from collections.abc import Sequence

_NAME_LENGTH = 48


def clipped(words: str, length: int = _NAME_LENGTH) -> str:
    if len(words) <= length:
        return words
    return f"{words[: length - 1].rstrip()}…"


def as_many_as_fit(items: Sequence[str], length: int, joint: str = "; ") -> str:
    """The first items, in about so many characters, and how many more the appendix has."""
    text = joint.join(items)
    if len(text) <= length:
        return text
    if len(items) == 1:
        return clipped(text, length)
    room = length - len(_more(len(items)))
    shown = 1
    while len(joint.join(items[: shown + 1])) <= room:
        shown += 1
    return clipped(joint.join(items[:shown]), room) + _more(len(items) - shown)


def _more(count: int) -> str:
    return f" (and {count:,} more in the appendix)"
