"""Users' text, made safe for a terminal, and the few styles and glyphs that all views share.

Colours are the terminal's own sixteen, so they suit a light background as well as a dark one, and
none carries a meaning without a glyph or a word beside it.
"""

from fractions import Fraction

from rich import box
from rich.table import Table
from rich.text import Text

from srp_tui.core.categories import Category
from srp_tui.core.progress import Status

ACCENT = "cyan"
QUIET = "dim"
GOOD = "green"
WARNING = "yellow"
BAD = "red"

CATEGORY_STYLES = {Category.C1: GOOD, Category.C2: "", Category.C3: BAD}
STATUS_MARKS = {Status.DONE: ("✓", GOOD), Status.OPEN: ("○", ""), Status.CONFLICT: ("✗", f"bold {BAD}")}
DIFFERS = "≠"

# Control characters would drive the terminal, and direction overrides would reorder a row.
_HARMLESS = (
    {code: 0x2400 + code for code in range(0x20)}
    | dict.fromkeys([*range(0x7F, 0xA0), *range(0xD800, 0xE000), 0x2028, 0x2029], 0xFFFD)
    | dict.fromkeys([*range(0x202A, 0x202F), *range(0x2066, 0x206A)], 0xFFFD)
    | {ord("\t"): ord(" ")}
)
_EIGHTHS = " ▏▎▍▌▋▊▉"


def plain(words: object, style: str = "") -> Text:
    """One line of text that is shown as it is: no markup, and control characters made visible."""
    return Text(str(words).translate(_HARMLESS), style)


def prose(words: object, style: str = "") -> Text:
    """Like `plain`, but line breaks are kept."""
    return Text("\n").join(plain(line, style) for line in str(words).split("\n"))


def fitted(text: Text, width: int) -> Text:
    """Text padded or cut, with an ellipsis, to exactly this width."""
    text = text.copy()
    text.truncate(max(width, 1), overflow="ellipsis", pad=True)
    return text


def bar(share: Fraction | float, width: int) -> str:
    """A bar of block characters, `width` cells long at a share of 1."""
    whole, eighths = divmod(round(min(max(share, 0), 1) * width * 8), 8)
    return "█" * whole + _EIGHTHS[eighths].strip()


def status_mark(status: Status) -> Text:
    return Text(*STATUS_MARKS[status])


def new_table(*headers: str, numeric_from: int = 1) -> Table:
    """A table in the house style, whose columns from `numeric_from` on are aligned right."""
    table = Table(box=box.SIMPLE_HEAD, show_edge=False, pad_edge=False, collapse_padding=True)
    for index, header in enumerate(headers):
        table.add_column(plain(header), justify="right" if index >= numeric_from else "left")
    return table
