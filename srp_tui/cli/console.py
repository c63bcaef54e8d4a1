"""Where a command's words go: results to standard output, notices to standard error."""

import sys

from rich.console import Console, RenderableType

from srp_tui.views.text import prose

_PIPED_WIDTH = 120


def print_view(view: RenderableType) -> None:
    width = None if sys.stdout.isatty() else max(Console().width, _PIPED_WIDTH)
    console = Console(markup=False, highlight=False, emoji=False, width=width)
    with console.capture() as captured:
        console.print(view)
    sys.stdout.write(captured.get())


def notice(words: str) -> None:
    print(prose(words).plain, file=sys.stderr)
