"""A list of ships of any length. Only the rows in view are ever worked out."""

from collections.abc import Callable
from typing import Protocol

from rich.segment import Segment
from rich.style import Style
from rich.text import Text
from textual import events, getters
from textual.dom import DOMNode
from textual.geometry import Size
from textual.selection import Selection
from textual.strip import Strip

from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.keys import key
from srp_tui.tui.widgets.drawing import Scrolled, selectable, to_strips
from srp_tui.views.text import ACCENT

HEADER_LINES = 2

_POINTER_WIDTH = 2


class ListRows(Protocol):
    def __len__(self) -> int: ...

    @property
    def scrolling_columns(self) -> int: ...

    def lines(self, places: range, first_column: int, width: int) -> list[Text]:
        """The header, and then a line for each of these places."""


ROW_KEYS = [
    key("up", "move(-1)", "the ship above"),
    key("down", "move(1)", "the ship below"),
    key("pageup", "page(-1)"),
    key("pagedown", "page(1)"),
    key("home", "jump(0)"),
    key("end", "jump(-1)"),
]


class ShipList(Scrolled, can_focus=True, inherit_bindings=False):
    BINDINGS = [
        *ROW_KEYS,
        key("left", "shift_columns(-1)", "the criteria further left"),
        key("right", "shift_columns(1)", "the criteria further right"),
    ]

    app = getters.app(BaseApp)

    def __init__(self, owner: DOMNode) -> None:
        """A click on the selected ship runs the owner's action `explain`."""
        super().__init__()
        self._owner = owner
        self.cursor = 0
        self.first_column = 0
        self._rows: ListRows | None = None
        self._strips: list[Strip] = []
        self._drawn_for: object = None
        self._early_moves: list[Callable[[], None]] = []

    @property
    def _length(self) -> int:
        return 0 if self._rows is None else len(self._rows)

    @property
    def _visible(self) -> int:
        return max(self.size.height - HEADER_LINES, 1)

    def show(self, rows: ListRows | None) -> None:
        if rows != self._rows:
            self._rows = rows
            self.virtual_size = Size(0, self._length + HEADER_LINES)
            self.move_to(self.cursor)
        while rows is not None and self._early_moves:
            self._early_moves.pop(0)()
        if self._drawn_for != self._view():
            self.refresh()

    def move_to(self, place: int) -> None:
        """While there are no rows yet, the place is kept for when they come."""
        before = self.cursor
        if self._rows is not None:
            place = min(place, self._length - 1)
        self.cursor = max(place, 0)
        for each in (before, self.cursor):
            self.refresh_line(each + HEADER_LINES)
        top = min(max(self.scroll_offset.y, self.cursor - self._visible + 1), self.cursor)
        if top != self.scroll_offset.y and self.size:
            self.scroll_to(y=top, animate=False, force=True, immediate=True)

    def render_line(self, y: int) -> Strip:
        strips = self._lines_in_view()
        if y >= len(strips):
            return Strip.blank(self.size.width, self.rich_style)
        place = self.scroll_offset.y + y - HEADER_LINES
        is_selected = y >= HEADER_LINES and place == self.cursor
        glyph = "▶" if is_selected else " "
        (pointer,) = to_strips([Text(glyph)], _POINTER_WIDTH)
        strip = Strip.join([pointer, strips[y]])
        if is_selected:
            strip = Strip([Segment(strip.text, Style(color=ACCENT, bold=True, reverse=True))])
        return selectable(self, strip, y)

    def get_selection(self, selection: Selection) -> tuple[str, str]:
        lines = [" " * _POINTER_WIDTH + strip.text.rstrip() for strip in self._lines_in_view()]
        return selection.extract("\n".join(lines)), "\n"

    def on_resize(self) -> None:
        self.move_to(self.cursor)

    async def on_click(self, event: events.Click) -> None:
        offset = event.get_content_offset(self)
        if offset is None or offset.y < HEADER_LINES:
            return
        place = self.scroll_offset.y + offset.y - HEADER_LINES
        if place == self.cursor:
            await self.app.run_action("explain", self._owner)
        elif place < self._length:
            self.move_to(place)
            self.app.redraw()

    def action_move(self, by: int) -> None:
        self._on_rows(lambda: self.move_to(self.cursor + by))

    def action_page(self, by: int) -> None:
        self._on_rows(lambda: self.move_to(self.cursor + by * self._visible))

    def action_jump(self, index: int) -> None:
        self._on_rows(lambda: self.move_to(index % max(self._length, 1)))

    def action_shift_columns(self, by: int) -> None:
        self._on_rows(lambda: self._shift_columns(by))

    def _shift_columns(self, by: int) -> None:
        assert self._rows is not None
        self.first_column = max(min(self.first_column + by, self._rows.scrolling_columns - 1), 0)

    def _on_rows(self, move: Callable[[], None]) -> None:
        """Where a key leads depends on the rows, so one that comes before them is kept until they do."""
        if self._rows is None:
            self._early_moves.append(move)
        else:
            move()

    def _view(self) -> tuple[ListRows | None, range, int, int]:
        top = self.scroll_offset.y
        places = range(top, min(top + self._visible, self._length))
        return self._rows, places, self.first_column, self.scrollable_content_region.width - _POINTER_WIDTH

    def _lines_in_view(self) -> list[Strip]:
        view = self._view()
        if view != self._drawn_for:
            rows, places, first_column, width = view
            self._drawn_for = view
            self._strips = []
            if rows is not None:
                self._strips = to_strips(rows.lines(places, first_column, width), width)
        return self._strips
