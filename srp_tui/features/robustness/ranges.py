"""The ranges of z and lambda_23 to explore."""

from fractions import Fraction
from math import ceil, floor
from typing import NamedTuple

from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import short
from srp_tui.core.session.session import Robustness
from srp_tui.core.wording import listed

MAX_STEPS = 100
LINE_DOUBT = 5
"""How far a line is moved, unless the session sets its range."""


@frozen
class Range:
    low: Fraction
    high: Fraction
    step: Fraction
    anchor: Fraction
    """A value on the grid: the model's own in a default range, else the lower end."""

    def values(self) -> list[Fraction]:
        """Both ends, and whole steps from the anchor between them."""
        first = ceil((self.low - self.anchor) / self.step)
        last = floor((self.high - self.anchor) / self.step)
        if last - first > MAX_STEPS:
            raise SrpError(
                f"robustness: from {short(self.low, 4)} to {short(self.high, 4)} by {short(self.step, 6)} "
                f"is more than {MAX_STEPS} steps.",
                "Narrow the range, or give a larger z_step or lambda_step.",
            )
        return sorted({self.low, self.high, *(self.anchor + n * self.step for n in range(first, last + 1))})


class Ranges(NamedTuple):
    z: Range
    cutoff: Range


def ranges(said: Robustness, model: Model) -> Ranges:
    return Ranges(_z_range(said, model), _cutoff_range(said, model))


def _z_range(said: Robustness, model: Model) -> Range:
    """By default the trade-off's own range in four steps, or else z ± 1, not below 1, in steps of 0.5."""
    step = said.z_step or Fraction(1, 2)
    if said.z:
        return Range(*said.z, step, anchor=said.z[0])
    if own := model.z_range:
        return Range(own.low, own.high, said.z_step or (own.high - own.low) / 4, anchor=model.z)
    return Range(max(model.z - 1, Fraction(1)), model.z + 1, step, anchor=model.z)


def _cutoff_range(said: Robustness, model: Model) -> Range:
    """By default lambda_23 ± 5, in steps of 1."""
    step = said.lambda_step or Fraction(1)
    if said.lambda_23:
        return Range(*said.lambda_23, step, anchor=said.lambda_23[0])
    return Range(model.lambda_23 - LINE_DOUBT, model.lambda_23 + LINE_DOUBT, step, anchor=model.lambda_23)


def outside_notice(spans: Ranges, model: Model, z_is_varied: bool = True) -> str | None:
    """Ranges that were set earlier may no longer hold the session's own values."""
    outside = []
    if z_is_varied and not spans.z.low <= model.z <= spans.z.high:
        outside.append("z")
    if not spans.cutoff.low <= model.lambda_23 <= spans.cutoff.high:
        outside.append("λ23")
    if not outside:
        return None
    return f"The ranges leave out the session's own {listed(outside)}."


def no_model_in_range() -> SrpError:
    return SrpError(
        "robustness: with the pairs that interact, next to no z in its range gives a model.",
        "Set a range of z around the session's own.",
    )
