"""Keys: how a screen names them, and arrows that a slow link has split."""

from attrs import frozen

_SEQUENCES = {
    "A": "up",
    "B": "down",
    "C": "right",
    "D": "left",
    "H": "home",
    "F": "end",
    "5~": "pageup",
    "6~": "pagedown",
}
_LONGEST = 16


@frozen
class Hint:
    """A key in the footer. `key` is what a click on it presses, where that is not the label."""

    label: str
    meaning: str
    key: str | None = None


class Joiner:
    """Lag can deliver an arrow as escape, `[`, `A`, and page-up as escape, `[`, `5`, `~`.

    Left alone, that 5 would be taken for a count of cards.
    """

    def __init__(self) -> None:
        self._escaped = False
        self._sequence: str | None = None

    def feed(self, key: str) -> str | None:
        """The key that was meant, or None while a sequence is incomplete or if it means nothing here."""
        escaped, self._escaped = self._escaped, key == "escape"
        if escaped and key in ("[", "O"):
            self._sequence = ""
            return None
        if self._sequence is None or len(key) > 1:
            self._sequence = None
            return key
        sequence = self._sequence + key
        self._sequence = sequence if key in "0123456789;<" and len(sequence) < _LONGEST else None
        return _SEQUENCES.get(sequence)
