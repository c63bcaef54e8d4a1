"""Numbers as files spell them."""

import re
from collections.abc import Callable, Iterable
from decimal import Decimal
from fractions import Fraction

from srp_tui.core.errors import Place
from srp_tui.core.fleet_source import column_option, option
from srp_tui.core.spelling import folded
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import BadCellError, bad_cell

_POINT = re.compile(
    r"[+-]?(?:(?:[0-9]{1,3}(?:[, '][0-9]{3})+|[0-9]+)(?:\.[0-9]*)?|\.[0-9]+)(?:e[+-]?[0-9]{1,2})?"
)
_SWAPPED = str.maketrans(".,", ",.")


def _reading(text: str, decimal: str) -> Fraction | None:
    text = folded(text).replace("−", "-")
    if decimal == "comma":
        text = text.translate(_SWAPPED)
    if len(text) > 60 or not _POINT.fullmatch(text) or re.match(r"[+-]?0,", text):
        return None
    return Fraction(Decimal(re.sub(r"[, ']", "", text)))


def read_number(text: str, decimal: str) -> Fraction:
    number = _reading(text, decimal)
    if number is None:
        raise bad_cell(text, "not a number", f"Give a plain number, with a decimal {decimal}.")
    return number


def read_age(text: str) -> Fraction:
    """No age has thousands, so a point and a comma are both decimal marks."""
    without_unit = re.sub(r" ?(years?|yrs?|y)$", "", folded(text))
    age = _reading(without_unit.replace(",", "."), "point")
    if age is None:
        raise bad_cell(
            text,
            "not a number",
            "Give the age in years. For a column of dates, use " + column_option("keel_date") + ".",
        )
    if age < 0:
        raise BadCellError("the age is negative", "Give the age in years.")
    if age > MAX_AGE:
        raise BadCellError(
            f"the age is over {MAX_AGE} years",
            "Give the age in years. For a column of years, use " + column_option("year_built") + ".",
        )
    return age


def read_count(text: str) -> int | None:
    """A whole number from 0 up, which spreadsheets may write as 3.0 or 3.00E+00; None for anything else."""
    if re.fullmatch(r"[1-9]\d{0,2}[.,]\d{3}", folded(text)):
        return None  # The mark could stand for thousands.
    number = _reading(text.replace(",", "."), "point")
    if number is None or number.denominator != 1 or not 0 <= number < 10**9:
        return None
    return int(number)


def read_tally(text: str) -> int:
    count = read_count(text)
    if count is None:
        raise bad_cell(text, "not a count", "Give a whole number, from 0 up.")
    return count


def decimal_mark(place: Place, texts: Iterable[str], point_may_group: Callable[[str], bool]) -> str:
    """'point' or 'comma', as a column's numbers show. A column that could be either is refused."""
    point = []
    comma = []
    either = []
    # Bare digits show nothing, and a column of tonnages has many.
    for text in sorted(text for text in texts if not text.isdecimal()):
        by_point = _reading(text, "point")
        by_comma = _reading(text, "comma")
        if by_point == by_comma:
            continue
        if by_comma is None:
            point.append(text)
        elif by_point is None:
            comma.append(text)
        elif "," in text or point_may_group(text):
            either.append(text)
    remedy = "Give " + option("decimal", "point") + " or " + option("decimal", "comma") + "."
    if point and comma:
        raise place.error(f'"{point[0]}" has a decimal point and "{comma[0]}" a decimal comma.', remedy)
    if comma:
        return "comma"
    if either and not point:
        raise place.error(f'the mark in "{either[0]}" could stand for decimals or for thousands.', remedy)
    return "point"
