"""Errors that a user can cause and mend."""

from collections.abc import Iterable
from difflib import get_close_matches

from attrs import frozen

from srp_tui.core.messages import Fork, Wording, worded


class SrpError(Exception):
    """Bad, inconsistent or unfinished input.

    Its text joins the fields, for the user. Code that needs a part reads the field, never the text.
    """

    def __init__(
        self,
        cause: str = "",
        remedy: str = "",
        *,
        file: object = "",
        place: str = "",
        details: Iterable[str] = (),
        forks: Iterable[Fork] = (),
    ) -> None:
        self.cause = cause
        self.remedy = remedy
        self.file = str(file)
        self.place = place
        """Where in the file: a line, a column or a key."""
        self.details = tuple(details)
        """Lines that stand between the cause and the remedy, such as the bad rows."""
        self.forks = tuple(forks)
        """What to settle, in this order, to get past it. No way may lead to a silent misread."""
        super().__init__(cause)

    def __str__(self) -> str:
        heading = ": ".join(part for part in (self.file, self.place, self.cause) if part)
        if self.details:
            return "\n".join([heading, *self.details, self.remedy]).rstrip()
        return f"{heading} {self.remedy}".rstrip()

    def reword(self, wording: Wording) -> None:
        """Name its settings as one front end has them. Until then, they are the commands' flags."""
        self.cause = worded(self.cause, wording)
        self.remedy = worded(self.remedy, wording)
        self.place = worded(self.place, wording)
        self.details = tuple(worded(line, wording) for line in self.details)
        self.args = (self.cause,)


@frozen
class Place:
    """A file and a part of it, for code that reads cells or values without knowing where they stand."""

    file: str
    within: str = ""

    def error(
        self, cause: str, remedy: str = "", details: Iterable[str] = (), forks: Iterable[Fork] = ()
    ) -> SrpError:
        return SrpError(cause, remedy, file=self.file, place=self.within, details=details, forks=forks)

    def blamed_for(self, error: SrpError) -> SrpError:
        """The same error, at this place."""
        return self.error(error.cause, error.remedy, error.details, error.forks)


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
    if not choices:
        return "Remove it."
    return f"Use one of: {', '.join(choices)}."
