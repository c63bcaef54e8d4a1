"""The results in the expert's words: the counts, the rows of the list, and one ship in brief."""

from collections import Counter
from collections.abc import Iterator, Sequence
from textwrap import wrap
from typing import NamedTuple

import polars as pl
from attrs import cmp_using, field, frozen
from rich.align import AlignMethod
from rich.table import Table
from rich.text import Text

from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import fixed
from srp_tui.fleet.certainty import Certainty, Extremes
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.formats.table import as_text
from srp_tui.fleet.possible_ships import possible_tally
from srp_tui.fleet.scoring.tally import Tally
from srp_tui.tui.jobs import Jobs
from srp_tui.tui.widgets.ship_list import HEADER_LINES
from srp_tui.tui.widgets.ships import ShownShip, hull, level_phrase
from srp_tui.views.certainty import certain_text, differences_text, range_text
from srp_tui.views.changes import counts_text
from srp_tui.views.doubts import history_doubt
from srp_tui.views.reasons import difference, model_reason
from srp_tui.views.results import (
    RISKS,
    UNKNOWN,
    contribution_columns,
    count_table,
    differing_text,
    percent,
    risk_columns,
    why_columns,
)
from srp_tui.views.text import (
    CATEGORY_COLOURS,
    DIFFERS,
    QUIET,
    WARNING,
    Blocks,
    fitted,
    plain,
    warning,
)

_LEAST_NAME = 12
_WIDEST_NAME = 30
_WIDEST_CRITERION = 13
_MORE = " →"
_GAP = "  "


def headline(classified: Classified) -> str:
    if classified.certainty:
        return certain_text(classified.certainty)
    return differing_text(classified.tally)


def notices(jobs: Jobs, classified: Classified) -> Blocks:
    """A doubt about the fleet's history, and what changed since an earlier fleet."""
    doubt = jobs.now("doubt", classified, lambda: history_doubt(classified.model, classified.fleet.info))
    blocks: Blocks = [warning(doubt)] if doubt else []
    if changes := changes_of(jobs, classified):
        news = jobs.now("news", changes, lambda: counts_text(changes))
        blocks.append(Text.assemble(plain(news), (" c lists them.", QUIET)))
    return blocks


def counts_in_full(jobs: Jobs, classified: Classified) -> Blocks:
    """The model's categories beside the SRP's."""
    model = classified.model
    regime = classified.fleet.info.regime
    possible = jobs.get("possible ships", (model, regime), lambda _: possible_tally(model, regime)).result
    return jobs.now("overview", (classified, possible), lambda: _overview(classified, possible))


def counts_line(classified: Classified) -> Text:
    """The model's alone, for a terminal that has few lines."""
    counts = list(classified.tally.categories)
    uncertain = ""
    if certainty := classified.certainty:
        counts = [0] * len(RISKS)
        for ((best, worst), _), count in certainty.ships.items():
            if best == worst:
                counts[best] += count
        uncertain = f"; {certainty.total - sum(counts):,} uncertain"
    low, standard, high = counts
    return Text(f"{high:,} high, {standard:,} standard, {low:,} low risk{uncertain}.")


def changes_of(jobs: Jobs, classified: Classified) -> Changes | None:
    return jobs.now("changes", classified, lambda: Changes.of(classified))


def _overview(classified: Classified, possible: Tally | None) -> Blocks:
    if classified.certainty:
        return _ranges(classified.certainty)
    table = count_table(classified.tally)
    words = ""
    if possible:
        words = f"Of all possible ships, {percent(possible.differing or 0, possible.total)} differ."
    table.box = None
    table.collapse_padding = False
    both = Table.grid(padding=(0, 3))
    both.add_column(no_wrap=True)
    both.add_row(table, Text(words, QUIET))
    return [both]


def _ranges(certainty: Certainty) -> Blocks:
    """How many ships have each range of risk."""
    model: Counter[Extremes] = Counter()
    official: Counter[Extremes] = Counter()
    for (categories, profiles), count in certainty.ships.items():
        model[categories] += count
        if profiles:
            official[profiles] += count
    table = Table.grid(padding=(0, 2))
    for side, counts in (("Model", model), ("SRP", official)):
        ranges = [f"{counts[each]:,} {range_text(RISKS, *each)}" for each in sorted(counts, reverse=True)]
        if ranges:
            table.add_row(Text(side, "bold"), Text(", ".join(ranges)))
    return [table, Text(f"{differences_text(certainty)} f on the results opens the fleet.".strip(), QUIET)]


class _Column(NamedTuple):
    title: str
    cells: Sequence[Text | str]
    width: int
    alignment: AlignMethod = "right"

    def lines(self) -> list[Text]:
        titles = wrap(self.title, self.width, max_lines=HEADER_LINES, placeholder="…")
        header = [plain(each, "bold") for each in [""] * (HEADER_LINES - len(titles)) + titles]
        lines = [*header, *(cell.copy() if isinstance(cell, Text) else plain(cell) for cell in self.cells)]
        for line in lines:
            line.truncate(self.width, overflow="ellipsis")
            line.align(self.alignment, self.width)
        return lines


def _column(title: str, cells: Sequence[Text | str], widest: int = 20) -> _Column:
    words = title.split() or [""]
    halves = [max(len(" ".join(words[:cut])), len(" ".join(words[cut:]))) for cut in range(len(words))]
    return _Column(title, cells, max(min(min(halves), widest), *(len(cell) for cell in cells), 1))


def _shortened(name: Text, width: int) -> Text:
    """Sister ships differ at the end of their names, so the middle goes."""
    if name.cell_len <= width:
        return name
    tail = name[-(width // 3) :]
    return fitted(name, width - tail.cell_len) + tail


@frozen
class ShipRows:
    classified: Classified
    rows: pl.Series = field(eq=cmp_using(eq=lambda one, other: one is other))
    differences: bool

    def __len__(self) -> int:
        return len(self.rows)

    @property
    def scrolling_columns(self) -> int:
        if self.differences:
            return 0
        return len(self.classified.model.terms) + 1

    def lines(self, places: range, first_column: int, width: int) -> list[Text]:
        """The verdicts, and then the reasons for a difference, or as many criteria as fit.

        Names are whole at first. The first step to the right makes room for a criterion instead.
        """
        classified = self.classified
        rows = self.rows.slice(places.start, len(places)).to_list()
        names = [plain(name) for name in classified.fleet.names.gather(rows)]
        verdicts = [_column(title, cells) for title, cells in risk_columns(classified, rows)]
        if self.differences:
            # The untitled one marks the ships that differ, and here all do.
            verdicts = [each for each in verdicts if each.title]
        room = width - sum(each.width + len(_GAP) for each in verdicts)
        longest = max([_LEAST_NAME, *(name.cell_len for name in names)])
        name_width = max(min(longest, _WIDEST_NAME, room - len(_MORE)), _LEAST_NAME)
        if first_column and not self.differences:
            name_width = max(min(name_width, room - _WIDEST_CRITERION - len(_GAP) - len(_MORE)), _LEAST_NAME)
        names = [_shortened(name, name_width) for name in names]
        columns = [_Column("ship", names, name_width, "left"), *verdicts]
        room -= name_width
        has_more = False
        if self.differences:
            for title, reasons in why_columns(classified, rows):
                columns.append(_Column(title, reasons, max(room - len(_GAP), 1), "left"))
        else:
            for column in self._contributions(rows, skipped=max(first_column - 1, 0)):
                room -= column.width + len(_GAP)
                if room < len(_MORE):
                    has_more = True
                    break
                columns.append(column)
        lines = [Text(_GAP).join(cells) for cells in zip(*(each.lines() for each in columns), strict=True)]
        if has_more:
            lines[HEADER_LINES - 1].append(_MORE, "bold")
        return [fitted(line, width) for line in lines]

    def _contributions(self, rows: list[int], skipped: int) -> Iterator[_Column]:
        names = {term.key: term.name for term in self.classified.model.terms}
        for key, cells in contribution_columns(self.classified, rows)[skipped:]:
            yield _column(names[key], cells, _WIDEST_CRITERION)


def brief_explanation(classified: Classified, row: int, width: int) -> Blocks:
    fleet = classified.fleet
    if fleet.gaps(row).unknown:
        blocks = _uncertain_verdict(classified, row, width)
    else:
        blocks = _verdict(classified, row, width)
    for column in fleet.info.name_columns[1:]:
        if number := as_text(fleet.cells.to_series(column).slice(row, 1))[0]:
            blocks.append(plain(f"{fleet.info.header(column)}: {number}", QUIET))
    return [*blocks, Text(), *_contribution_lines(classified.model, fleet.ship(row), width)]


def _uncertain_verdict(classified: Classified, row: int, width: int) -> Blocks:
    fleet = classified.fleet
    (cell,) = dict(risk_columns(classified, [row]))["risk"]
    risk = str(cell).strip().capitalize()
    return [
        hull(ShownShip(str(fleet.names[row]), fleet.ship(row)), width),
        Text.assemble((f"{risk} risk", "bold"), ", with some facts unknown. Enter says more."),
    ]


def _verdict(classified: Classified, row: int, width: int) -> Blocks:
    model = classified.model
    fleet = classified.fleet
    ship = fleet.ship(row)
    category = model.category(ship)
    reason = plain(f"{model_reason(model, ship)}.")
    blocks: Blocks = [
        hull(ShownShip(str(fleet.names[row]), ship, colour=CATEGORY_COLOURS[category]), width),
        Text.assemble((f"{category.risk.capitalize()} risk: ", "bold"), reason),
    ]
    regime = fleet.distinct_ships.regime
    if regime and regime.profile(ship).category is not category:
        official = regime.profile(ship).category.risk
        why = f"{DIFFERS} The SRP says {official}: {difference(model, regime, ship)}."
        blocks.append(plain(why, WARNING))
    return blocks


def _contribution_lines(model: Model, ship: Ship, width: int) -> Blocks:
    parts = model.contributions(ship)

    def line(words: str, key: str) -> Text:
        adds = fixed(parts[key], 1) if key in parts else ""
        return Text.assemble(fitted(plain(words), width - 6), adds.rjust(6))

    lines: Blocks = [Text("adds".rjust(width), QUIET)]
    for each in model.criteria:
        if each.code in ship:
            lines.append(line(level_phrase(each, ship[each.code]), each.code))
        else:
            lines.append(line(f"{each.name}: {UNKNOWN}", each.code))
    return [*lines, *(line(term.name, term.key) for term in model.pair_terms)]
