"""Users' text, made safe for a terminal, and the few styles and glyphs that all views share.

Colours are the terminal's own sixteen, so they suit a light background as well as a dark one, and
none carries a meaning without a glyph or a word beside it.
"""

import re
from collections.abc import Iterator
from fractions import Fraction

from rich import box
from rich.console import Console, ConsoleOptions
from rich.segment import Segment
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.numbers import short
from srp_tui.core.session.progress import Status
from srp_tui.core.wording import harmless, harmless_lines

ACCENT = "cyan"
QUIET = "dim"
GOOD = "green"
WARNING = "magenta"
BAD = "red"

CATEGORY_STYLES = {Category.C1: GOOD, Category.C2: "", Category.C3: BAD}
CATEGORY_COLOURS = {**CATEGORY_STYLES, Category.C2: "yellow"}
"""For charts. As text, yellow is hard to read on a light background."""
STATUS_MARKS = {
    Status.DONE: ("✓", GOOD),
    Status.SKIPPED: ("»", WARNING),
    Status.OPTIONAL: ("·", QUIET),
    Status.OPEN: ("○", ""),
    Status.CONFLICT: ("✗", f"bold {BAD}"),
}
DIFFERS = "≠"

HEIGHTS = " ▁▂▃▄▅▆▇█"
_EIGHTHS = " ▏▎▍▌▋▊▉"


Blocks = list[Text | Table]
"""A view: paragraphs and tables, from top to bottom. An empty text is a blank line."""


class Heading(Text):
    """A paragraph that the report sets as a heading."""


class Hanging(Text):
    """A paragraph whose further lines start beneath its first word, clear of any indent or bullet."""

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Segment]:
        lead = re.match(r" *(\S )?", self.plain)
        indent = min(lead.end() if lead else 0, options.max_width // 2)
        margin: Text | str = self[:indent]
        for line in self[indent:].wrap(console, options.max_width - indent):
            yield from Text.assemble(margin, line).render(console, "\n")
            margin = " " * indent


def blank_lines(count: int) -> list[Text]:
    return [Text() for _ in range(count)]


def heading(words: str) -> Text:
    return Heading(plain(words).plain, "bold")


def question(words: str) -> Text:
    """What the analyst reads aloud."""
    return plain(words, "bold")


def warning(words: str) -> Text:
    return Hanging.assemble(("! ", f"bold {WARNING}"), prose(words))


def category_text(category: Category) -> Text:
    return Text(category, CATEGORY_STYLES[category])


def plain(words: object, style: str = "") -> Text:
    """One line of text that is shown as it is: no markup, and control characters made visible."""
    return Text(harmless(str(words)), style)


def prose(words: object, style: str = "") -> Text:
    """Like `plain`, but line breaks are kept."""
    return Text(harmless_lines(str(words)), style)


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
        if index < numeric_from:
            table.add_column(plain(header), justify="left")
        else:
            table.add_column(plain(header), justify="right")
    return table


def level_words(criterion: Criterion, level: Level) -> str:
    if level in criterion.levels:
        return criterion.label(level)
    return criterion.amount(short(Fraction(level)))
