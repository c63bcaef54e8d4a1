"""The Textual widget that shows the app's lines, and repaints only the cells that changed."""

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
    """From the first cell that differs to the last."""
    one, other = ([(char, each.style) for each in line for char in each.text] for line in (old, new))
    start, end = 0, max(Segment.get_line_length(old), Segment.get_line_length(new))
    # Only where every character is one cell wide is a character's index its column.
    if (len(one), len(other)) == (Segment.get_line_length(old), Segment.get_line_length(new)):
        differing = [at for at in range(end) if one[at : at + 1] != other[at : at + 1]] or [0]
        start, end = differing[0], differing[-1] + 1
    return Region(start, row, end - start, 1)
