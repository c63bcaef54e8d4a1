"""Errors that a user can cause and mend."""

from collections.abc import Iterable
from difflib import get_close_matches


class SrpError(Exception):
    """Bad, inconsistent or unfinished input. The message is written for the user."""


def nearest(word: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """The known word that `word` most resembles, whatever the letter case."""
    spelled = {name.casefold(): name for name in known}
    matches = get_close_matches(word.casefold(), spelled, n=1, cutoff=cutoff)
    return spelled[matches[0]] if matches else None


def suggestion(word: str, known: Iterable[str]) -> str:
    """A sentence that offers the nearest known word, or else all of them."""
    choices = list(known)
    if match := nearest(word, choices):
        return f'Did you mean "{match}"?'
    return f"Use one of: {', '.join(choices)}." if choices else "Remove it."
