"""The Textual widget that shows the app's lines, and repaints only those that changed."""

from rich.segment import Segment
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

from srp_tui.tui.page import Line


class Canvas(Widget):
    ALLOW_SELECT = False

    def __init__(self) -> None:
        super().__init__()
        self.auto_links = False
        self.lines: list[Line] = []

    def show(self, lines: list[Line]) -> None:
        before, self.lines = self.lines, lines
        if len(before) != len(lines):
            self.refresh()
        elif changed := [
            _difference(row, old, new)
            for row, (old, new) in enumerate(zip(before, lines, strict=True))
            if old != new
        ]:
            self.refresh(*changed)

    def render_line(self, y: int) -> Strip:
        line = self.lines[y] if y < len(self.lines) else []
        return Strip(line).adjust_cell_length(self.size.width).apply_style(self.rich_style)

    def target(self, x: int, y: int) -> dict[str, object]:
        """What a click here means: a `key` to press, an `item` to pick, or nothing."""
        for segment in self.lines[y] if 0 <= y < len(self.lines) else ():
            if (x := x - segment.cell_length) < 0:
                return segment.style.meta if segment.style else {}
        return {}


def _difference(row: int, old: Line, new: Line) -> Region:
    """A line as far as its last cell that differs. Textual always repaints from a widget's left edge."""
    one, other = ([(char, each.style) for each in line for char in each.text] for line in (old, new))
    widths = Segment.get_line_length(old), Segment.get_line_length(new)
    end = max(widths)
    # Only where every character is one cell wide is a character's index its column.
    while (len(one), len(other)) == widths and end > 1 and one[end - 1 : end] == other[end - 1 : end]:
        end -= 1
    return Region(0, row, end, 1)
