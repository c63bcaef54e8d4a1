"""The geometry of the report's charts. The template draws them as SVG."""

from collections.abc import Mapping
from fractions import Fraction

from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.numbers import fixed
from srp_tui.views.report_parts import Chart, Mark


def value_chart(criterion: Criterion, function: ValueFunction) -> Chart:
    low = min(function.values.values())
    high = max(function.values.values())

    def height(value: Fraction) -> float:
        return float((value - low) / (high - low))

    if not criterion.continuous:
        bars = (
            Mark(criterion.label(level), fixed(value, 1), x=0, y=height(value))
            for level, value in reversed(list(function.values.items()))
        )
        return Chart(f"Value of {criterion.name}", tuple(bars), zero=height(Fraction(0)))
    first = function.breakpoints[0]
    last = function.breakpoints[-1]
    points = (
        Mark(
            level_text(point),
            fixed(function(point), 1),
            x=float((point - first) / (last - first)),
            y=height(function(point)),
        )
        for point in function.breakpoints
    )
    title = f"Value by {criterion.name}"
    if criterion.unit:
        title += f", in {criterion.unit}"
    return Chart(title, tuple(points), joined=True, zero=height(Fraction(0)))


def weights_chart(weights: Mapping[str, Fraction]) -> Chart:
    """`weights` are by name."""
    heaviest = max(weights.values())
    ranked = sorted(weights.items(), key=lambda entry: -entry[1])
    bars = [
        Mark(name, f"{fixed(100 * weight, 1)}%", x=0, y=float(weight / heaviest)) for name, weight in ranked
    ]
    return Chart("Weights", tuple(bars))
