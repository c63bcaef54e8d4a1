"""The calendar of `parsing.dates`, on whole arrays of days."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srp_tui.fleet.parsing.dates import EPOCH

Days = NDArray[np.datetime64]
Counts = NDArray[np.int64]

ONE_DAY = np.timedelta64(1, "D")
_ONE_MONTH = np.timedelta64(1, "M")
_DAY = "datetime64[D]"


class Years(NamedTuple):
    """Exact numbers of years."""

    numerators: Counts
    denominators: Counts


def days_of(ordinals: Counts) -> Days:
    return (ordinals - EPOCH).astype(_DAY)


def ordinals_of(days: Days) -> Counts:
    return days.astype(np.int64) + EPOCH


def months_on(days: Days, months: int | Counts) -> Days:
    """The same days so many months on, or back. A day past that month's end becomes its last."""
    own_months = days.astype("datetime64[M]")
    into_month = days - own_months.astype(_DAY)
    targets = own_months + months * _ONE_MONTH
    last_days = (targets + _ONE_MONTH).astype(_DAY) - ONE_DAY
    found: Days = np.minimum(targets.astype(_DAY) + into_month, last_days)
    return found


def years_between(starts: Days, ends: Days) -> Years:
    """As `age_on` counts them; negative where the end comes first."""
    earlier = np.minimum(starts, ends)
    later = np.maximum(starts, ends)
    years = (later.astype("datetime64[Y]") - earlier.astype("datetime64[Y]")).astype(np.int64)
    years -= months_on(earlier, 12 * years) > later
    last = months_on(earlier, 12 * years)
    following = months_on(earlier, 12 * (years + 1))
    lengths = (following - last).astype(np.int64)
    numerators = years * lengths + (later - last).astype(np.int64)
    return Years(np.where(ends < starts, -numerators, numerators), lengths)
