"""The calendar of `parsing.dates` on whole arrays of days, and ships' exact ages on earlier days."""

from datetime import date
from fractions import Fraction
from typing import NamedTuple

import numpy as np
import polars as pl
from numpy.typing import NDArray

from srp_tui.core.model.criteria import Criterion
from srp_tui.fleet.levels import exact_column, level_column
from srp_tui.fleet.limits import MAX_AGE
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


# Up to this denominator, an age less some days is a fraction of two numbers that floats hold exactly.
_LARGEST_DENOMINATOR = 2**53 // (366 * (MAX_AGE + date.max.year))


class Ages:
    """Counts ages back, batch after batch. A ship that was not built yet is taken as new."""

    def __init__(self, criterion: Criterion, as_of: date) -> None:
        self._level = level_column(criterion.code)
        self._exact = exact_column(criterion.code)
        self._as_of = np.datetime64(as_of)
        self._fractions: dict[str, Fraction] = {}
        self.unbuilt = 0
        """How many days lay more than a year before the ship was built, which no rounding explains."""

    def on(self, days: Days, ships: pl.DataFrame) -> pl.DataFrame:
        """`ships` are rows with their `Particulars`, one for each day. An assumed age stays as it is."""
        dated = ships["built"].is_not_null().arg_true()
        if len(dated):
            built = days_of(ships["built"].gather(dated).to_numpy())
            ships = self._with_ages(ships, dated, years_between(built, days[dated.to_numpy()]))
        stated = ships["states_age"].arg_true()
        if len(stated):
            ages = self._counted_back(ships[self._exact].gather(stated), days[stated.to_numpy()])
            ships = self._with_ages(ships, stated, ages)
        return ships

    def _counted_back(self, texts: pl.Series, days: Days) -> Years:
        distinct = texts.unique()
        places = texts.cast(pl.Enum(distinct)).to_physical().to_numpy()
        ages = [self._fraction(text) for text in distinct]
        # A spreadsheet's computed ages have fifteen decimals, and need Python's own integers.
        kind = np.int64 if max(age.denominator for age in ages) <= _LARGEST_DENOMINATOR else object
        numerators = np.array([age.numerator for age in ages], kind)[places]
        denominators = np.array([age.denominator for age in ages], kind)[places]
        since = years_between(days, np.full_like(days, self._as_of))
        return Years(
            numerators * since.denominators - since.numerators * denominators,
            denominators * since.denominators,
        )

    def _fraction(self, text: str) -> Fraction:
        if text not in self._fractions:
            self._fractions[text] = Fraction(text)
        return self._fractions[text]

    def _with_ages(self, ships: pl.DataFrame, rows: pl.Series, ages: Years) -> pl.DataFrame:
        self.unbuilt += int((ages.numerators < -ages.denominators).sum())
        numerators = np.maximum(ages.numerators, 0)
        numbers = pl.Series((numerators / ages.denominators).astype(np.float64))
        exact = _texts(numerators) + "/" + _texts(ages.denominators)
        return ships.with_columns(
            ships[self._level].scatter(rows, numbers), ships[self._exact].scatter(rows, exact)
        )


def _texts(numbers: np.ndarray) -> pl.Series:
    if numbers.dtype == object:
        return pl.Series([str(number) for number in numbers], dtype=pl.String)
    return pl.Series(numbers).cast(pl.String)
