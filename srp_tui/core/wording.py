"""Small pieces of English that messages share."""

from collections.abc import Iterable


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """'1 card', '2 cards', '1,200 ships'."""
    return f"{count:,} {noun if count == 1 else plural or noun + 's'}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *most, last = list(words) or [""]
    return f"{', '.join(most)} {conjunction} {last}" if most else last


def count_text(low: int, high: int | None, joint: str = "–") -> str:
    """'2', '2–4', or '2+' where there is no upper end."""
    if high is None:
        return f"{low}+"
    return str(low) if low == high else f"{low}{joint}{high}"


def cards_text(low: int, high: int | None) -> str:
    """'1 card', '2 to 4 cards', 'at least 2 cards'."""
    if high is None:
        return f"at least {counted(low, 'card')}"
    return counted(low, "card") if low == high else f"{low} to {high} cards"
