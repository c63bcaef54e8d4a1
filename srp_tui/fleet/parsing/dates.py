"""Dates as files spell them, and the exact age that follows from one."""

import re
from calendar import monthrange
from collections.abc import Callable, Iterable
from datetime import date
from fractions import Fraction
from functools import cached_property

from srp_tui.core.errors import Place
from srp_tui.core.fleet_source import option
from srp_tui.core.messages import Way
from srp_tui.core.spelling import folded
from srp_tui.fleet.limits import MAX_AGE
from srp_tui.fleet.parsing.cells import BadCellError, bad_cell

EPOCH = date(1970, 1, 1).toordinal()
"""The ordinal of the day from which Polars and NumPy count."""

_DATES = option("dates")
_DAY_OR_MONTH = (
    Way(option("dates", "day-first"), "the day comes first"),
    Way(option("dates", "month-first"), "the month comes first"),
)
_MONTHS = (
    "january", "february", "march", "april", "may", "june",
    "july", "august", "september", "october", "november", "december",
)  # fmt: skip
_TIME = r"(?:[t ,]+\d\d?:\d\d(?::\d\d(?:[.,]\d+)?)? ?(?:am|pm)?)? ?(?:z|utc|gmt|[+-]\d\d(?::?\d\d)?)?"
_YEAR_FIRST = re.compile(rf"(\d{{4}})(?:[-/.](\d\d?)[-/.](\d\d?)|(\d\d)(\d\d)){_TIME}")
_YEAR_LAST = re.compile(rf"(\d\d?)([-/.]) ?(\d\d?)\2 ?(\d{{4}}){_TIME}")
_DAY_NAMED = re.compile(
    rf"(?P<day>\d\d?)(?:st|nd|rd|th|\.)?[- /]?(?P<month>[a-z]{{3,9}})[- /.,]*(?P<year>\d{{4}}){_TIME}"
)
_NAMED_DAY = re.compile(
    rf"(?P<month>[a-z]{{3,9}})[- .]+(?P<day>\d\d?)(?:st|nd|rd|th)?[-, ]+(?P<year>\d{{4}}){_TIME}"
)
_BARE_YEAR = re.compile(r"(\d{4})(?:[.,]0+)?")


class DateReader:
    """The dates of one column. Whether day or month comes first is settled once, by the whole column."""

    def __init__(self, place: Place, stated: str | None, column: Callable[[], Iterable[str]]) -> None:
        self._place = place
        self._stated = stated
        self._column = column

    def __call__(self, text: str) -> date:
        try:
            if parts := self._parts(folded(text)):
                return date(*parts)
        except ValueError:
            self._check_stated(text)
            raise BadCellError("there is no such date", "Correct it, or check " + _DATES + ".") from None
        raise bad_cell(text, "not a date", "Write it as 2019-08-01, with all four digits of the year.")

    def day_or_year(self, text: str, as_of: date) -> date:
        """A bare year counts from its 31 December; in the current year, the ship is new."""
        bare = _BARE_YEAR.fullmatch(folded(text))
        year = int(bare[1]) if bare else 0
        if year == as_of.year:
            return as_of
        if year:
            return date(year, 12, 31)
        day = self(text)
        if 1899 <= day.year <= 1905:
            raise BadCellError(
                "a spreadsheet makes such a date from a year or a zero in a date cell",
                "Give the true date, or just the year.",
            )
        return day

    def _parts(self, text: str) -> tuple[int, int, int] | None:
        if match := _YEAR_FIRST.fullmatch(text):
            year, month, day = map(int, filter(None, match.groups()))
            return year, month, day
        if match := _YEAR_LAST.fullmatch(text):
            first = int(match[1])
            second = int(match[3])
            year = int(match[4])
            dotted = match[2] == "." and not self._stated
            if dotted or first == second or self._day_first:
                return year, second, first
            return year, first, second
        if match := _DAY_NAMED.fullmatch(text) or _NAMED_DAY.fullmatch(text):
            for month, name in enumerate(_MONTHS, 1):
                if name.startswith(match["month"]):
                    return int(match["year"]), month, int(match["day"])
        return None

    def _check_stated(self, text: str) -> None:
        """Under the wrong order some dates fail and the rest are misread, so skipping rows is no cure."""
        match = _YEAR_LAST.fullmatch(folded(text))
        if not (self._stated and match):
            return
        order = _order_shown(match)
        if order not in (None, self._stated) and self._stated not in self._orders_shown:
            raise self._place.error(
                f'"{text}" is not {self._stated}, as '
                + _DATES
                + " says, and no other date shows that order.",
                "Correct the date or "
                + _DATES
                + ". If two files differ, write the dates of one as 2019-08-01.",
            )

    @cached_property
    def _year_last(self) -> list[re.Match[str]]:
        """The column's dates that end in their year."""
        matches = (_YEAR_LAST.fullmatch(folded(text)) for text in sorted(self._column()))
        return [match for match in matches if match]

    @cached_property
    def _orders_shown(self) -> set[str | None]:
        return set(map(_order_shown, self._year_last))

    @cached_property
    def _day_first(self) -> bool:
        if self._stated:
            return self._stated == "day-first"
        dates = [match for match in self._year_last if match[2] != "."]
        day_first = [match[0] for match in dates if _order_shown(match) == "day-first"]
        month_first = [match[0] for match in dates if _order_shown(match) == "month-first"]
        open_dates = [match[0] for match in dates if _could_be_either(match)]
        forks = []  # With both orders in one column, either choice would misread some dates.
        if day_first and month_first:
            cause = f'"{day_first[0]}" has the day first and "{month_first[0]}" the month'
        elif day_first or month_first or not open_dates:
            return not month_first
        else:
            cause = f'"{open_dates[0]}" could have the day or the month first, and no other date tells'
            forks.append(_DAY_OR_MONTH)
        orders = option("dates", "day-first") + " or " + option("dates", "month-first")
        raise self._place.error(f"{cause}.", "Give " + orders + ".", forks=forks)


def _order_shown(match: re.Match[str]) -> str | None:
    """Only a day above 12 tells."""
    first = int(match[1])
    second = int(match[3])
    if second <= 12 < first <= 31:
        return "day-first"
    if first <= 12 < second <= 31:
        return "month-first"
    return None


def _could_be_either(match: re.Match[str]) -> bool:
    first = int(match[1])
    second = int(match[3])
    return first != second and max(first, second) <= 12


def months_on(day: date, months: int) -> date:
    """The same day so many months on, or back. A day past that month's end becomes its last."""
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    year = min(max(year, date.min.year), date.max.year)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def anniversary(day: date, years: int) -> date:
    return months_on(day, 12 * years)


def age_on(built: date, as_of: date) -> Fraction:
    """Whole years to the last anniversary, and the share of the year from that one to the next."""
    if built > as_of:
        raise BadCellError(
            f"the date lies after {as_of}, the reference date", "Correct it, or set " + option("as_of") + "."
        )
    years = as_of.year - built.year
    if anniversary(built, years) > as_of:
        years -= 1
    if years > MAX_AGE:
        raise BadCellError(f"the date lies more than {MAX_AGE} years back", "Correct it.")
    last = anniversary(built, years)
    following = anniversary(built, years + 1)
    return years + Fraction((as_of - last).days, max((following - last).days, 1))
