"""A line of text being typed."""

from rich.cells import cell_len
from rich.text import Text

from srp_tui.core.limits import MAX_NAME_LENGTH
from srp_tui.views.text import fitted, plain, prose


class Editor:
    def __init__(self, text: str = "", limit: int = MAX_NAME_LENGTH, lines: bool = False) -> None:
        self.text, self.cursor = text, len(text)
        self._limit, self._lines = limit, lines

    def press(self, key: str) -> bool:
        text, at = self.text, self.cursor
        moves = {
            "left": at - 1,
            "right": at + 1,
            "home": 0,
            "ctrl+a": 0,
            "end": len(text),
            "ctrl+e": len(text),
        }
        cuts = {
            "backspace": (max(at - 1, 0), at),
            "delete": (at, at + 1),
            "ctrl+u": (0, at),
            "ctrl+k": (at, len(text)),
            "ctrl+w": (text[:at].rstrip().rfind(" ") + 1, at),
        }
        if key in moves:
            self.cursor = min(max(moves[key], 0), len(text))
        elif key in cuts:
            self.cursor, end = cuts[key]
            self.text = text[: self.cursor] + text[end:]
        elif len(key) == 1:
            self.insert(key)
        return key in moves or key in cuts or len(key) == 1

    def insert(self, words: str) -> None:
        words = ("\n" if self._lines else " ").join(words.splitlines()).encode(errors="replace").decode()
        words = words[: max(self._limit - len(self.text), 0)]
        self.text = self.text[: self.cursor] + words + self.text[self.cursor :]
        self.cursor += len(words)

    def line(self, width: int) -> Text:
        """The part around the cursor, underlined to the full width so that the field shows without colour."""
        start = max(self.cursor - width + 1, 0)
        while cell_len(self.text[start : self.cursor]) >= width > 0:
            start += 1
        text = plain(self.text[start:] + " ")
        text.stylize("reverse", self.cursor - start, self.cursor - start + 1)
        text.truncate(width, overflow="crop")
        text = fitted(text, width)
        text.stylize("underline")
        return text

    def paragraph(self) -> Text:
        before, after = self.text[: self.cursor], self.text[self.cursor :]
        under = " " if after[:1] in ("", "\n") else after[0]
        return Text.assemble(
            prose(before), plain(under, "reverse"), prose(after if after[:1] == "\n" else after[1:])
        )
