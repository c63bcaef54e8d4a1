"""One report of progress for work that has several parts."""

from collections.abc import Callable

Progress = Callable[[float], None]
"""Told the share of the work done. It may raise, to stop the work."""


def unreported(share: float) -> None:
    """The progress of work that nobody watches."""


def part_of(progress: Progress, start: float, end: float) -> Progress:
    """For a part that runs from 0 to 1 while the whole runs from `start` to `end`."""
    return lambda share: progress(start + (end - start) * share)
