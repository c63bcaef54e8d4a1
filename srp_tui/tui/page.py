"""A screen's content, and how it is fitted into lines."""

from collections.abc import Sequence

from attrs import Factory, frozen
from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.table import Table
from rich.text import Text

from srp_tui.views.text import ACCENT, Blocks

Line = list[Segment]

_CONSOLE = Console(markup=False, highlight=False, emoji=False, legacy_windows=False, force_terminal=False)
_LEAST_BODY = 4


@frozen
class Drawn:
    """Lines that are already rendered."""

    lines: list[Line]


Content = Sequence[Text | Table | Drawn]


@frozen
class Page:
    """`top` and `bottom` stay in view while `body` scrolls."""

    top: Content = Factory(list)
    body: Content = Factory(list)
    bottom: Content = Factory(list)
    focus: tuple[int, int] | None = None
    """The first and last block of the body to keep in view."""
    joined: bool = False
    """Whether the top ends in the body's header, so that no blank line may follow it."""


def render(blocks: Content | Blocks, width: int) -> list[Line]:
    options = _CONSOLE.options.update(width=width, height=None, highlight=False)
    options.encoding = "utf-8"
    lines: list[Line] = []
    for block in blocks:
        if isinstance(block, Drawn):
            lines += block.lines
        elif isinstance(block, Text) and block.cell_len <= width and "\n" not in block.plain:
            lines.append(
                list(Segment.apply_style(block.render(_CONSOLE), _CONSOLE.get_style(block.style)))
                if block
                else []
            )
        else:
            lines += _CONSOLE.render_lines(block, options, pad=False)
    return lines


def side_by_side(left: Content, right: Content, split: int, width: int) -> Drawn:
    columns = render(left, split - 2), render(right, width - split)
    return Drawn(
        [
            [
                *Segment.adjust_line_length(columns[0][row] if row < len(columns[0]) else [], split),
                *(columns[1][row] if row < len(columns[1]) else []),
            ]
            for row in range(max(map(len, columns)))
        ]
    )


def styled(line: Line, style: Style) -> Line:
    return list(Segment.apply_style(line, post_style=style))


def pressing(text: Text, key: str) -> Text:
    """Text on which a click presses a key."""
    text.apply_meta({"key": key})
    return text


def picking(text: Text, item: int) -> Text:
    """Text on which a click picks one of the panel's items."""
    text.apply_meta({"item": item})
    return text


def pointer(here: bool) -> Text:
    return Text("▶ " if here else "  ", f"bold {ACCENT}")


def arrange(page: Page, width: int, height: int, scroll: int) -> tuple[list[Line], int]:
    """The page in at most `height` lines, and how far its body is scrolled."""
    top, bottom = render(page.top, width), render(page.bottom, width)
    blocks = [render([block], width) for block in page.body]
    body = [line for block in blocks for line in block]
    # The parts are set apart by blank lines while there is room.
    for part, at in ((top, len(top)), (bottom, 0))[page.joined :]:
        if part and body and len(top) + len(body) + len(bottom) < height:
            part.insert(at, [])
    room = max(height - len(top) - len(bottom), min(len(body), _LEAST_BODY))
    if page.focus:
        first, last = (sum(map(len, blocks[:count])) for count in (page.focus[0], page.focus[1] + 1))
        scroll = min(max(scroll, last - room), first)
    scroll = max(min(scroll, len(body) - room), 0)
    shown = body[scroll : scroll + room]
    for row, arrow, hidden in ((0, "↑", scroll), (-1, "↓", len(body) - scroll - room)):
        if hidden > 0 and shown:
            shown[row] = [
                *Segment.adjust_line_length(shown[row], width),
                Segment(arrow, Style.parse(f"bold {ACCENT}")),
            ]
    return [*top, *shown, *bottom][:height], scroll
