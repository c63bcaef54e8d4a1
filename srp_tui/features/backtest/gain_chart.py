"""Gain curves drawn over each other in characters, which tell them apart without colour."""

from collections.abc import Sequence
from typing import NamedTuple

from rich.text import Text

from srp_tui.features.backtest.ranking import Ranking
from srp_tui.views.text import QUIET, Blocks, plain

_SHARED = "*"
_CHANCE = "·"
_MARGIN = len("100% ┤")
_TICKS = 5
_WIDE = 90


class Curve(NamedTuple):
    name: str
    ranking: Ranking
    glyph: str
    style: str


def gain_chart(curves: Sequence[Curve], width: int) -> Blocks:
    rows = 20 if width >= _WIDE else 10
    columns = max(min(width - _MARGIN - 3, 80) // _TICKS, 5) * _TICKS
    cells = [_column(curves, column / columns, rows) for column in range(columns + 1)]
    lines: Blocks = [_legend(curves)]
    for row in range(rows, -1, -1):
        label = f"{row / rows:4.0%} ┤" if row % (rows // _TICKS) == 0 else "     │"
        marks = (column.get(row, Text(" ")) for column in cells)
        lines.append(Text.assemble((label, QUIET), *marks, no_wrap=True))
    step = columns // _TICKS
    labels = "".join(f"{tick / _TICKS:.0%}".rjust(step) for tick in range(1, _TICKS + 1))
    lines.append(Text("     └┬" + ("─" * (step - 1) + "┬") * _TICKS, QUIET, no_wrap=True))
    lines.append(Text("      0%" + labels, QUIET, no_wrap=True))
    lines.append(Text("      Across: inspections, the riskiest first. Up: detentions found.", QUIET))
    return lines


def _column(curves: Sequence[Curve], share: float, rows: int) -> dict[int, Text]:
    """The marks above one share of the cases, by their row."""
    marks: dict[int, Text] = {}
    for curve in curves:
        row = round(curve.ranking.found_in(share) * rows)
        marks[row] = Text(_SHARED) if row in marks else Text(curve.glyph, curve.style)
    marks.setdefault(round(share * rows), Text(_CHANCE, QUIET))
    return marks


def _legend(curves: Sequence[Curve]) -> Text:
    entries = [Text.assemble((each.glyph, each.style), " ", plain(each.name)) for each in curves]
    if len(curves) > 1:
        sharing = "both" if len(curves) == 2 else "several"
        entries.append(Text(f"{_SHARED} {sharing}"))
    entries.append(Text(f"{_CHANCE} picking at random", QUIET))
    return Text("      ") + Text("   ").join(entries)
