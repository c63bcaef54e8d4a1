"""The results screen's two parts. Only the rows in view are rendered."""

from rich.segment import Segment
from rich.style import Style
from rich.text import Text

from srp_tui.analysis.departures import possible_tally
from srp_tui.fleet.fleet import Classified
from srp_tui.tui.desk import Desk
from srp_tui.tui.page import Drawn, Line, pointer, render, side_by_side, styled
from srp_tui.views.results import (
    contribution_columns,
    count_table,
    differing_text,
    names_table,
    parameters_text,
    percent,
    verdict_columns,
    why_columns,
)
from srp_tui.views.text import QUIET, Blocks

_HEADER_LINES = 2


def overview(desk: Desk, classified: Classified, width: int) -> Drawn:
    """The count table, with the headline beside it."""
    model, tally = classified.model, classified.tally
    possible = desk.jobs.get("possible ships", model, lambda _: possible_tally(model)).result

    def draw(_: object) -> Drawn:
        words: Blocks = [Text(differing_text(tally), "bold"), Text(parameters_text(model), QUIET)]
        if possible:
            words.append(
                Text(f"Of all possible ships, {percent(possible.differing or 0, possible.total)} differ (a).")
            )
        table = Drawn(render([count_table(tally)], width))
        split = max(map(Segment.get_line_length, table.lines)) + 3
        return (
            side_by_side([table], words, split, width)
            if width - split >= 20
            else Drawn(table.lines + render(words[:1], width))
        )

    return desk.jobs.get("overview", (classified, width, possible), draw, quick=True).result or Drawn([])


def ship_lines(
    desk: Desk,
    classified: Classified,
    rows: list[int],
    differences: bool,
    width: int,
    first: int,
    cursor: int,
) -> Drawn:
    """`rows` are those in view, the first of which is at place `first` in the list."""
    key = classified, rows, differences, width
    lines = (
        desk.jobs.get(
            "ship lines", key, lambda _: _table(classified, rows, differences, width - 2), quick=True
        ).result
        or []
    )
    marked = []
    for place, line in enumerate(lines, first - _HEADER_LINES):
        here = place == cursor and place >= first
        line = [*render([pointer(here)], 2)[0], *line]
        marked.append(
            styled(line, Style(bold=here or None, meta={"item": place})) if place >= first else line
        )
    return Drawn(marked)


def _table(classified: Classified, rows: list[int], differences: bool, width: int) -> list[Line]:
    """As many columns as fit: the verdicts, then the reasons or the contributions, then the other of those."""
    columns, why = verdict_columns(classified, rows), why_columns(classified, rows)
    names = max((len(name) for name in classified.fleet.names.gather(rows)), default=0)
    room = (
        width
        - sum(max(len(header), *map(len, cells), 1) + 1 for header, cells in columns)
        - min(max(names, 4), 13)
    )
    if not differences:
        for header, cells in contribution_columns(classified, rows):
            if (room := room - max(len(header), *map(len, cells), 1) - 1) >= 0:
                columns.append((header, cells))
    if why and (differences or room > 45):
        columns, room = columns + why, room - 45
    table = names_table(
        classified.fleet, rows, columns, name_width=13 + max(min(room, 17), 0), compact=width < 100
    )
    for column in table.columns:
        column.no_wrap = True
    return render([table], width)
