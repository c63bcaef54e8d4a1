"""What each member said on one question, in words that every size of view can use."""

from collections.abc import Sequence
from fractions import Fraction

from attrs import field, frozen

from srp_tui.core.numbers import fixed


@frozen
class Voice:
    """One member's answer, or their mean."""

    brief: str
    full: str = ""
    """Where there is more to say than `brief` does."""
    size: Fraction | None = None
    """The answer as a number, where it is one."""
    detail: str = ""
    """What lies behind that number. It is the first thing to go where room is short."""

    @property
    def detailed(self) -> str:
        if not self.detail:
            return self.brief
        return f"{self.brief} ({self.detail})"


@frozen
class Row:
    label: str
    cells: list[str]
    """One for each member."""
    mean: str


@frozen
class Hearing:
    subject: str
    voices: list[Voice]
    """One for each member."""
    mean: Voice | None = None
    own: Voice | None = None
    """The panel's answer in the same terms, where the screen does not show it so."""
    legend: str = ""
    """A few words beside the answers, where the subject has no room."""
    spread: str = ""
    """From the least answer to the greatest, for where they do not all fit."""
    caption: str = ""
    rows: list[Row] = field(factory=list)
    """The whole step, of which the question may be a part."""


def percent(share: Fraction) -> str:
    return f"{fixed(100 * share, 0)}%".replace("-", "−")


def span(texts: Sequence[str], sizes: Sequence[Fraction]) -> str:
    least = texts[sizes.index(min(sizes))]
    most = texts[sizes.index(max(sizes))]
    if least == most:
        return least
    return f"{least} to {most}"
