"""What the ways of counting share. Floats do the bulk, and the exact core settles close calls."""

from abc import ABC, abstractmethod
from collections.abc import Callable, Collection
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from srp_tui.core.model.categories import Category
from srp_tui.core.model.model import Model
from srp_tui.features.robustness.draws import Draws, Floats
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.scoring.score import tolerance

Indexes = NDArray[np.int64]


class DrawnLine(NamedTuple):
    values: Floats
    """Where the line lies in each draw."""
    at_or_below: Collection[Category]
    """The categories of the ships that do not clear it."""


class Places(NamedTuple):
    """Where profiles stand on a continuous criterion."""

    segment: Indexes
    """The index of the breakpoint on the left."""
    along: Floats
    """The share of the way to the next."""


class DrawCounter(ABC):
    def __init__(self, draws: Draws, model: Model, profiles: Levels) -> None:
        self._draws = draws
        self._model = model
        self._profiles = profiles
        self._margin = tolerance(model) * max(draws.largest, 1)

    @abstractmethod
    def at_or_below(self, rows: Indexes, line: DrawnLine, progress: Progress) -> Indexes:
        """For each of these profiles, in how many draws its value is no more than the line's."""

    def _places(self, code: str) -> Places:
        points = np.array(self._model.functions[code].breakpoints, dtype=float)
        numbers = self._profiles.frame[level_column(code)].to_numpy()
        place = np.interp(numbers, points, np.arange(len(points)))
        segment = np.minimum(place.astype(np.int64), len(points) - 2)
        return Places(segment, place - segment)

    def _settle(self, profile: int, close: Indexes, line: DrawnLine, report: Callable[[], object]) -> int:
        """In how many of the draws `close` the profile is at or below the line, by exact arithmetic."""
        ship = self._profiles.ship(profile)
        verdicts: dict[int, bool] = {}
        count = 0
        for draw in close:
            report()
            model = self._draws.exact(draw)  # Equal draws give the very same object.
            if id(model) not in verdicts:
                verdicts[id(model)] = model.category(ship) in line.at_or_below
            count += verdicts[id(model)]
        return count
