"""The high-risk lines that fit a year's capacity, in words."""

from fractions import Fraction
from math import ceil

from rich.text import Text

from srp_tui.core.numbers import number_text
from srp_tui.core.wording import counted
from srp_tui.features.priorities.capacity import LineLoads, Lines, Load
from srp_tui.views.text import GOOD, Blocks, Hanging, warning


def inspections_number(inspections: Fraction) -> str:
    """Rounded up to a tenth, so that it is within a capacity just when the exact number is."""
    whole, tenths = divmod(ceil(inspections * 10), 10)
    return f"{whole:,}.{tenths}" if tenths else f"{whole:,}"


def load_text(load: Load) -> str:
    fewest = inspections_number(load.fewest)
    most = inspections_number(load.most)
    return f"{counted(load.high_risk, 'high-risk ship')}, and {fewest} to {most} inspections a year"


def line_view(line: Fraction, load: Load, capacity: int | None) -> Text:
    """What the line that stands now asks."""
    text = Text(f"The line is now {number_text(line)}: {load_text(load)}.")
    if capacity is not None:
        text.append(f" {_verdict(load, capacity)}", "bold")
    return text


def _verdict(load: Load, capacity: int) -> str:
    if load.most <= capacity:
        return "It fits."
    if load.fewest <= capacity:
        return "It fits, if ships are inspected late enough in their windows."
    return "It does not fit."


def fitting_view(loads: LineLoads, capacity: int) -> Blocks:
    late = loads.fitting(capacity)
    if late is None:
        return [
            warning(
                f"No line fits {counted(capacity, 'inspection')} a year. The least that any line gives is "
                f"{load_text(loads.lightest)}."
            )
        ]
    early = loads.fitting(capacity, early=True)
    blocks: Blocks = [_fit(loads, late, "if each ship is inspected as its window closes"), Text()]
    if early is None:
        return [*blocks, warning("No line fits if each ship is inspected as its window opens.")]
    return [*blocks, _fit(loads, early, "if each ship is inspected as its window opens")]


def _fit(loads: LineLoads, lines: Lines, condition: str) -> Text:
    text = Hanging.assemble(("✓ ", GOOD), (_which(lines), "bold"), f" {condition}.")
    for end in (lines.low, lines.high):
        if end is not None:
            text.append(f" At {number_text(end)}: {load_text(loads.at(end))}.")
    return text


def _which(lines: Lines) -> str:
    if lines.low is None:
        if lines.high is None:
            return "Every line fits"
        return f"Lines up to {number_text(lines.high)} fit"
    if lines.high is None:
        return f"Lines from {number_text(lines.low)} up fit"
    return f"Lines from {number_text(lines.low)} to {number_text(lines.high)} fit"
