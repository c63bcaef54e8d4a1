"""How much of the regime's months a file of inspections can speak for."""

from datetime import date, timedelta
from fractions import Fraction

from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.fleet.history.inspections import Inspections, Window
from srp_tui.fleet.parsing.dates import months_on

_TOLERATED_SHARE = Fraction(3, 36)
"""A whole history seldom has a row on its very first and last days."""
_UP_TO_DATE = timedelta(days=31)
"""A file whose last inspection is older than this may have been overtaken by events."""
_RARE = 0.02
"""A pause is suspicious if days that fall at random would leave so long a one more seldom than this."""


@frozen
class Coverage:
    file: str
    wanted: Window
    months: int
    """The length of `wanted`."""
    covered: Window | None
    """None if no row has a date, and the user gave none."""
    detentions_only: bool
    mostly_detentions: bool
    pause: Window | None
    """Two consecutive dates that lie suspiciously far apart."""

    @classmethod
    def of(
        cls, file: str, inspections: Inspections, source: FleetSource, wanted: Window, months: int
    ) -> "Coverage":
        pause = None
        if not (source.history_from or source.history_to):
            pause = _long_pause(inspections, months * _TOLERATED_SHARE)
        covered = covered_days(file, inspections, source)
        return cls(
            file, wanted, months, covered, inspections.detentions_only, inspections.mostly_detentions, pause
        )

    @property
    def uncovered_months(self) -> Fraction:
        if self.covered is None:
            return Fraction(self.months)
        before = _months_between(self.wanted.since, self.covered.since)
        after = _months_between(self.covered.until, self.wanted.until)
        return min(before + after, Fraction(self.months))

    @property
    def is_partial(self) -> bool:
        return self.uncovered_months > self.months * _TOLERATED_SHARE

    @property
    def last_unseen_day(self) -> date:
        """Of a partial history, the latest day on which it could have missed an inspection."""
        until = self.wanted.until
        if (
            self.covered is None
            or _months_between(self.covered.until, until) > self.months * _TOLERATED_SHARE
        ):
            return until
        return min(max(self.covered.since, self.wanted.since) - timedelta(days=1), until)

    @property
    def is_up_to_date(self) -> bool:
        return self.covered is not None and self.wanted.until - self.covered.until <= _UP_TO_DATE

    @property
    def is_doubtful(self) -> bool:
        """Whether a ship with no row may have been inspected all the same."""
        return self.is_partial or self.detentions_only or self.mostly_detentions or self.pause is not None


def covered_days(file: str, inspections: Inspections, source: FleetSource) -> Window | None:
    """From the file's first date to its last, unless the user says otherwise."""
    first, last = inspections.span or (None, None)
    since = source.history_from or first
    until = source.history_to or last
    if since is None or until is None:
        return None
    if since > until:
        raise SrpError(
            f"its dates run from {first} to {last}, so it cannot cover {since} to {until}.",
            "Correct the days that the history is said to cover.",
            file=file,
        )
    return Window(since, until)


def _months_between(first: date, last: date) -> Fraction:
    """Whole calendar months, and the share of the next; 0 unless `last` is the later."""
    if last <= first:
        return Fraction(0)
    whole = (last.year - first.year) * 12 + last.month - first.month
    if months_on(first, whole) > last:
        whole -= 1
    start = months_on(first, whole)
    length = max(months_on(first, whole + 1) - start, timedelta(days=1))
    return whole + Fraction((last - start).days, length.days)


def _long_pause(inspections: Inspections, tolerated_months: Fraction) -> Window | None:
    days = inspections.recent["date"].drop_nulls().unique().sort()
    if len(days) < 2:
        return None
    after = days.diff().arg_max()
    assert after is not None
    pause = Window(date.fromordinal(days[after - 1]), date.fromordinal(days[after]))
    share = (days[after] - days[after - 1]) / (days[-1] - days[0])
    gaps = len(days) - 1
    chance_at_most = gaps * (1 - share) ** (gaps - 1)
    if chance_at_most < _RARE and _months_between(pause.since, pause.until) > tolerated_months:
        return pause
    return None
