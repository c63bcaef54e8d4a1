"""Where a command's words go: results to standard output, notices and progress to standard error."""

import sys
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from typing import TYPE_CHECKING

from srp_tui.core.wording import harmless_lines

if TYPE_CHECKING:
    from srp_tui.views.text import Blocks

_PIPED_WIDTH = 120
_TERMINAL_ROWS = 20
_PIPED_ROWS = 5000
_PATIENCE = 0.5

THE_REST = "--rows N shows more; --format csv or -o FILE gives all."


def page_width() -> int:
    from rich.console import Console

    width = Console().width
    if sys.stdout.isatty():
        return width
    return max(width, _PIPED_WIDTH)


def row_limit(stated: int | None) -> int:
    if stated is not None:
        return stated
    return _TERMINAL_ROWS if sys.stdout.isatty() else _PIPED_ROWS


def print_view(blocks: "Blocks", widest: int = sys.maxsize) -> None:
    from rich.console import Console, Group

    console = Console(markup=False, highlight=False, emoji=False, width=min(page_width(), widest))
    with console.capture() as captured:
        console.print(Group(*blocks))
    sys.stdout.writelines(line.rstrip(" ") + "\n" for line in captured.get().splitlines())


def notice(*messages: str | None) -> None:
    for words in filter(None, messages):
        print(harmless_lines(words), file=sys.stderr)


@contextmanager
def progress(doing: str) -> Iterator[Callable[[float], None]]:
    """A line on the terminal that shows the share done, once the work has taken a moment."""
    start = time.monotonic()
    shown = ""

    def report(share: float) -> None:
        nonlocal shown
        line = f"{doing} {share:4.0%}"
        if line != shown and sys.stderr.isatty() and time.monotonic() - start > _PATIENCE:
            shown = line
            print(f"\r{line}", end="", file=sys.stderr, flush=True)

    try:
        yield report
    finally:
        if shown:
            print("\r" + " " * len(shown) + "\r", end="", file=sys.stderr, flush=True)
