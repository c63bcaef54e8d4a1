"""A widget that shows Rich text and tables, and repaints only the lines that change."""

import io
from collections.abc import Callable, Sequence

from attrs import frozen
from rich.cells import cell_len
from rich.console import Console, Group
from rich.style import Style
from rich.table import Table
from rich.text import Text
from textual import events
from textual.geometry import Region, Size
from textual.message import Message
from textual.scroll_view import ScrollView
from textual.selection import Selection
from textual.strip import Strip

NO_ITEM = -1

_CONSOLE = Console(file=io.StringIO(), markup=False, emoji=False, highlight=False, legacy_windows=False)


@frozen
class Picture:
    blocks: Sequence[Text | Table]
    keep_in_view: range | None = None
    """The lines to scroll to, whenever they are others than before."""
    centred: bool = False
    """Between top and bottom, where there is room."""


Draw = Callable[[int, int], Picture | Sequence[Text | Table]]
"""From the width and the height that there is room for. The very same list is not rendered twice."""


def to_strips(blocks: Sequence[Text | Table], width: int) -> list[Strip]:
    if not blocks:
        return []
    lines = _CONSOLE.render_lines(Group(*blocks), _CONSOLE.options.update_width(max(width, 1)))
    return [Strip(line, width).simplify() for line in lines]


def clickable(text: Text, item: int) -> Text:
    """The mouse reports this item for the text."""
    text.apply_meta({"item": item})
    return text


def selectable(widget: ScrollView, strip: Strip, line: int) -> Strip:
    """A line of a Line API widget, ready for the mouse to select, and with any selection shown."""
    selection = widget.text_selection
    if selection and (span := selection.get_span(line)):
        text = strip.text
        first, last = span
        start = cell_len(text[:first])
        end = strip.cell_length if last == -1 else cell_len(text[:last])
        marked = strip.crop(start, end).apply_style(Style(reverse=True))
        strip = Strip.join([strip.crop(0, start), marked, strip.crop(end)])
    return strip.apply_style(widget.rich_style).apply_offsets(0, line)


class Scrolled(ScrollView):
    """A view that may scroll before it is laid out."""

    def watch_show_vertical_scrollbar(self) -> None:
        """Textual moves a scrollbar only while it is shown."""
        if self.show_vertical_scrollbar:
            self.vertical_scrollbar.position = self.scroll_y


class Drawing(Scrolled, can_focus=False):
    class Pointed(Message):
        def __init__(self, drawing: "Drawing", item: int, column: int) -> None:
            super().__init__()
            self.drawing = drawing
            self.item = item
            """As given to `clickable`; `NO_ITEM` if the mouse is over none."""
            self.column = column

        @property
        def control(self) -> "Drawing":
            return self.drawing

    class Pressed(Pointed):
        """The button went down on an item."""

    class Dragged(Pointed):
        """The mouse has moved since, with the button held."""

    class Released(Pointed):
        pass

    def __init__(self, draw: Draw, id: str | None = None, classes: str | None = None) -> None:
        super().__init__(id=id, classes=classes)
        self._draw = draw
        self._strips: list[Strip] = []
        self._blocks: Sequence[Text | Table] = ()
        self._drawn_for = Size()
        self._kept_in_view: range | None = None
        self._pressed = False

    @property
    def allow_select(self) -> bool:
        """Dragging an item must not select text as well."""
        return not self.has_class("draggable")

    def redraw(self) -> None:
        if self._room.width:
            self._draw_in(self._room)
        else:
            # It is hidden, and must be drawn anew when it is next shown.
            self._drawn_for = Size()

    def get_content_height(self, container: Size, viewport: Size, width: int) -> int:
        if self.styles.scrollbar_gutter == "stable":
            width -= self.styles.scrollbar_size_vertical
        if width != self._drawn_for.width:
            self._drawn_for = Size(width, 0)
            self._blocks = self._picture(self._drawn_for).blocks
            self._strips = to_strips(self._blocks, width)
            self.set_reactive(Drawing.virtual_size, self._size_of(self._strips))
        return len(self._strips)

    def render_lines(self, crop: Region) -> list[Strip]:
        if self._room != self._drawn_for:
            self._kept_in_view = None
            self.redraw()
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        line = y + self.scroll_offset.y
        if line >= len(self._strips):
            return Strip.blank(self.size.width, self.rich_style)
        return selectable(self, self._strips[line], line)

    def get_selection(self, selection: Selection) -> tuple[str, str]:
        return selection.extract("\n".join(strip.text.rstrip() for strip in self._strips)), "\n"

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.button == 1 and "item" in event.style.meta:
            self.post_message(self.Pressed(self, *self._target(event)))
            if self.has_class("draggable"):
                self._pressed = True
                self.capture_mouse()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._pressed:
            self.post_message(self.Dragged(self, *self._target(event)))

    def on_mouse_up(self, event: events.MouseUp) -> None:
        if self._pressed:
            self._pressed = False
            self.release_mouse()
            self.post_message(self.Released(self, *self._target(event)))

    @property
    def _room(self) -> Size:
        """One that is as high as its lines is given no height."""
        width, height = self.scrollable_content_region.size
        if self.styles.is_auto_height:
            return Size(width, 0)
        return Size(width, height)

    def _size_of(self, strips: list[Strip]) -> Size:
        """A new size lays out the whole screen again, so all that fits the room counts as no size."""
        room = self._drawn_for.height
        if not room and self.styles.min_height:
            room = self.styles.min_height.cells or 0
        if len(strips) <= room:
            return Size(0, 0)
        return Size(0, len(strips))

    def _target(self, event: events.MouseEvent) -> tuple[int, int]:
        item = NO_ITEM
        if self.content_region.contains_point(event.screen_offset):
            item = self.screen.get_style_at(*event.screen_offset).meta.get("item", NO_ITEM)
        return item, event.screen_offset.x - self.content_region.x

    def _picture(self, room: Size) -> Picture:
        drawn = self._draw(room.width, room.height)
        if isinstance(drawn, Picture):
            return drawn
        return Picture(drawn)

    def _draw_in(self, room: Size) -> None:
        picture = self._picture(room)
        if picture.blocks is self._blocks and room == self._drawn_for:
            return
        self._blocks = picture.blocks
        strips = to_strips(picture.blocks, room.width)
        if picture.centred:
            strips[:0] = [Strip.blank(room.width)] * ((room.height - len(strips)) // 2)
        before = self._strips
        self._strips = strips
        self._drawn_for = room
        for line in range(max(len(before), len(strips))):
            if before[line : line + 1] != strips[line : line + 1]:
                self.refresh_line(line)
        self.virtual_size = self._size_of(strips)
        if picture.keep_in_view and picture.keep_in_view != self._kept_in_view:
            self._scroll_to_lines(picture.keep_in_view, room.height)
        self._kept_in_view = picture.keep_in_view

    def _scroll_to_lines(self, lines: range, height: int) -> None:
        """If they do not all fit, the last ones are shown."""
        top = max(min(self.scroll_offset.y, lines.start), lines.stop - height)
        if top != self.scroll_offset.y:
            self.scroll_to(y=top, animate=False, force=True, immediate=True)
