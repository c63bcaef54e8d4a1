"""Small pieces of text that messages share."""

from collections.abc import Iterable

from srp_tui.core.messages import joined

# Control characters would drive the terminal, and direction overrides would reorder a row.
_HARMLESS = (
    {code: 0x2400 + code for code in range(0x20)}
    | dict.fromkeys([*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0x2028, 0x2029], 0xFFFD)
    | dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], 0xFFFD)
    | {ord("\t"): ord(" ")}
)


def harmless(words: str) -> str:
    """One line of a user's text, with its control characters made visible."""
    return words.translate(_HARMLESS)


def harmless_lines(words: str) -> str:
    return "\n".join(map(harmless, words.split("\n")))


def counted(count: int, noun: str, plural: str | None = None) -> str:
    """'1 card', '2 cards', '1,200 ships'."""
    if count != 1:
        noun = plural or f"{noun}s"
    return f"{count:,} {noun}"


def listed(words: Iterable[str], conjunction: str = "and") -> str:
    """'a', 'a and b', 'a, b and c'."""
    *most, last = list(words) or [""]
    if not most:
        return last
    return joined(", ", most) + f" {conjunction} " + last


def count_text(low: int, high: int | None, joint: str = "–") -> str:
    """'2', '2–4', or '2+' where there is no upper end."""
    if high is None:
        return f"{low}+"
    if low == high:
        return str(low)
    return f"{low}{joint}{high}"


def cards_text(low: int, high: int | None) -> str:
    """'1 card', '2 to 4 cards', 'at least 2 cards'."""
    if high is None:
        return f"at least {counted(low, 'card')}"
    if low == high:
        return counted(low, "card")
    return f"{low} to {high} cards"


def blank_cards_text(low: int, high: int) -> str:
    """'no blank card', '7 blank cards', '2 to 4 blank cards'."""
    if high == 0:
        return "no blank card"
    if low == high:
        return counted(low, "blank card")
    return f"{low} to {high} blank cards"


def steps_text(fewest_cards: int, most_cards: int) -> str:
    """How far apart so many blank cards put two others: '1 step', '3 to 5 steps'."""
    if fewest_cards == most_cards:
        return counted(fewest_cards + 1, "step")
    return f"{fewest_cards + 1} to {most_cards + 1} steps"
