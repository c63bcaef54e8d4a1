"""The fleet's values with the cut-offs on them, and what the regime would say."""

from collections.abc import Sequence
from fractions import Fraction
from itertools import groupby
from math import ceil

from rich.text import Text

from srp_tui.core.model.categories import Category
from srp_tui.core.numbers import number_text, short
from srp_tui.core.spans import typed_ends
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import Agreement, Histogram, inspections_a_year
from srp_tui.views.text import ACCENT, CATEGORY_COLOURS, HEIGHTS, QUIET


def distribution(histogram: Histogram, cutoffs: Sequence[Fraction], active: int, height: int) -> list[Text]:
    """Columns of ships by value, in their categories' colours. Each cut-off stands between two bins."""
    bins = len(histogram.by_line)
    edges = [_edge(histogram, cutoff) for cutoff in cutoffs]
    high_risk_edge = edges[0] if edges else None
    stacks = [_stack(histogram, index, high_risk_edge) for index in range(bins)]
    tallest = max(sum(count for count, _ in stack) for stack in stacks)
    rows = []
    for row in reversed(range(height)):
        cells = [_cell(stack, row, height / tallest) for stack in stacks]
        for edge in reversed(edges):
            cells.insert(edge, ("│", "bold"))
        rows.append(_in_runs(cells))
    return [*rows, *_axis(histogram, cutoffs, active)]


def _in_runs(cells: list[tuple[str, str]]) -> Text:
    """Glyphs with their styles. Neighbours of one style share a span, which is quicker to draw."""
    text = Text()
    for style, run in groupby(cells, key=lambda cell: cell[1]):
        text.append("".join(glyph for glyph, _ in run), style)
    return text


def _edge(histogram: Histogram, value: Fraction | int) -> int:
    bins = len(histogram.by_line)
    share = (value - histogram.low) / (histogram.high - histogram.low)
    return min(max(round(share * bins), 0), bins)


def _stack(histogram: Histogram, index: int, line: int | None) -> list[tuple[int, str]]:
    """A bin's ships from the bottom up, with their colours. Without a line, no category is shown."""
    counts = (histogram.by_line[index], histogram.high_by_rule[index], histogram.low_risk[index])
    if line is None:
        return [(sum(counts), ACCENT)]
    by_line = Category.C3 if index < line else Category.C2
    categories = (by_line, Category.C3, Category.C1)
    return [(count, CATEGORY_COLOURS[category]) for count, category in zip(counts, categories, strict=True)]


def _cell(stack: list[tuple[int, str]], row: int, rows_a_ship: float) -> tuple[str, str]:
    """One character of a column, in the colour of the ships that fill the most of it."""
    eighths = min(ceil(sum(count for count, _ in stack) * rows_a_ship * 8) - 8 * row, 8)
    if eighths <= 0:
        return " ", ""
    shares = []
    bottom = 0.0
    for count, colour in stack:
        top = bottom + count * rows_a_ship
        shares.append((min(top, row + 1) - max(bottom, row), colour))
        bottom = top
    _, main_colour = max(shares)
    return HEIGHTS[eighths], main_colour


def _axis(histogram: Histogram, cutoffs: Sequence[Fraction], active: int) -> list[Text]:
    edges = [_edge(histogram, cutoff) for cutoff in cutoffs]
    axis = ["─"] * (len(histogram.by_line) + len(edges))
    labels = [" "] * len(axis)

    def write(words: str, at: int) -> None:
        """A label is left out if it would touch an earlier one, so the most useful are written first."""
        at = min(max(at, 0), len(labels) - len(words))
        with_margins = labels[max(at - 1, 0) : at + len(words) + 1]
        if at >= 0 and not "".join(with_margins).strip():
            labels[at : at + len(words)] = words

    for place in sorted(range(len(edges)), key=lambda place: place != active):
        at = edges[place] + place
        axis[at] = "┴"
        pointer = "▲" if place == active else "△"
        write(f"{pointer} {number_text(cutoffs[place])}", at)
    write(f"{short(histogram.low)} riskier", 0)
    write(f"safer {short(histogram.high)}", len(labels))
    for tick in (20, 40, 60, 80):
        at = _edge(histogram, tick)
        write(str(tick), at + sum(edge < at for edge in edges))
    return [Text("".join(axis), QUIET), Text("".join(labels))]


def agreement_text(best: Agreement, ships: int) -> str:
    if best.low is None and best.high is None:
        return "Every cut-off agrees equally well with the SRP on this fleet."
    where = _agreeing_range(best)
    if best.others:
        where += ", among others"
    return f"Closest to the SRP: a line {where} ({best.ships:,} of {ships:,} agree)."


def _agreeing_range(best: Agreement) -> str:
    """The ends are rounded inwards, so that every number in the printed range does agree."""
    low, high = typed_ends(best.low, best.high)
    if low is None:
        assert high is not None
        return f"up to {number_text(high)}"
    if high is None:
        return f"from {number_text(low)} up"
    return f"from {number_text(low)} to {number_text(high)}"


def inspections_text(classified: Classified) -> str:
    tally = classified.tally
    regime = classified.fleet.info.regime

    def span(counts: tuple[int, ...]) -> str:
        return " to ".join(f"{int(short(end, 0)):,}" for end in inspections_a_year(counts, regime))

    text = f"Inspections a year: {span(tally.categories)} under the model"
    if tally.profiles:
        text += f", {span(tally.profiles)} under the SRP"
    return f"{text}."
