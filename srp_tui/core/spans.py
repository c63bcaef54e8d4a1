"""Stretches of numbers, and how to write their ends so that what is written is still true."""

from fractions import Fraction
from math import ceil, floor, inf, nextafter
from typing import Self

from attrs import evolve, frozen

from srp_tui.core.limits import MAX_DIGITS


@frozen(kw_only=True)
class Span:
    """An end that is None is the end of all numbers."""

    low: Fraction | None = None
    high: Fraction | None = None
    low_included: bool = False
    high_included: bool = False

    def __contains__(self, number: Fraction) -> bool:
        if number == self.low and not self.low_included:
            return False
        if number == self.high and not self.high_included:
            return False
        return (self.low is None or self.low <= number) and (self.high is None or number <= self.high)

    @property
    def inside(self) -> Fraction:
        """Some number in the span, unless it is empty."""
        if self.low is not None and self.high is not None:
            return (self.low + self.high) / 2
        if self.low is not None:
            return self.low + 1
        if self.high is not None:
            return self.high - 1
        return Fraction(0)

    @property
    def empty(self) -> bool:
        return self.inside not in self

    def in_decimals(self, places: int) -> Self | None:
        """Rounded inwards, to more places if these leave nothing; None if no number in it can be typed."""
        for more in range(places, MAX_DIGITS + 1):
            rounded = self._rounded_inwards(Fraction(1, 10**more))
            if not rounded.empty:
                return rounded
        return None

    def in_floats(self) -> Self | None:
        """With ends that floats print exactly, and the same floats inside; None if there are none."""
        span = self
        if self.low is not None:
            span = evolve(span, low=_printed_float(self.low, upwards=self.low_included))
        if self.high is not None:
            span = evolve(span, high=_printed_float(self.high, upwards=not self.high_included))
        return None if span.empty else span

    def _rounded_inwards(self, unit: Fraction) -> Self:
        span = self
        if self.low is not None and self.low % unit:
            span = evolve(span, low=ceil(self.low / unit) * unit, low_included=True)
        if self.high is not None and self.high % unit:
            span = evolve(span, high=floor(self.high / unit) * unit, high_included=True)
        return span


def typed_ends(least: Fraction | None, above: Fraction | None) -> tuple[Fraction | None, Fraction | None]:
    """The first and the last number from `least` up to, but not including, `above`; None is no end.

    They have two decimals, or more if these leave nothing. If nothing can be typed, the two cross.
    """
    for places in range(2, MAX_DIGITS + 1):
        unit = Fraction(1, 10**places)
        first = None if least is None else ceil(least / unit) * unit
        last = None if above is None else (ceil(above / unit) - 1) * unit
        if first is None or last is None or first <= last:
            break
    return first, last


def _printed_float(number: Fraction, upwards: bool) -> Fraction:
    """What the text of a float means, for the nearest float on one side of a number, or on it."""
    nearest = float(number)
    printed = Fraction(repr(nearest))
    if upwards and printed < number:
        return Fraction(repr(nextafter(nearest, inf)))
    if not upwards and printed > number:
        return Fraction(repr(nextafter(nearest, -inf)))
    return printed
