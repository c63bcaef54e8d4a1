"""What a continuous criterion adds between two breakpoints, in each draw, and where that uses up some room.

A place on a segment runs from 0 at its worse end to 1 at its better end.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from srp_tui.features.robustness.draws import Floats


class Reach(NamedTuple):
    """In each draw, the room is surely enough before `sure`, and surely not enough after `possible`."""

    sure: Floats
    possible: Floats


class Bend(NamedTuple):
    """A pair's term, `weight * min(v, partner)`, where v runs from `start` to `end` along the segment."""

    weight: Floats
    partner: Floats
    start: Floats
    end: Floats

    def added_at(self, place: Floats) -> Floats:
        return self.weight * np.minimum(self.start + place * (self.end - self.start), self.partner)

    @property
    def place(self) -> Floats:
        """Where v passes the partner's value."""
        rise = self.end - self.start
        passes = np.divide(self.partner - self.start, rise, out=np.zeros_like(rise), where=rise > 0)
        return np.clip(passes, 0, 1)


class Segment(NamedTuple):
    """The criterion's own term, at the two ends."""

    start: Floats
    end: Floats
    flat: bool

    def reach(self, room: Floats, margin: float, bends: Sequence[Bend]) -> Reach:
        if bends:
            return self._bent_reach(room, margin, bends)
        # Every ship on a flat segment stands at its start, so any rise will do.
        rise = np.ones(1) if self.flat else self.end - self.start
        meets = (room - self.start) / rise
        doubt = margin / rise.min()
        return Reach(meets - doubt, meets + doubt)

    def _bent_reach(self, room: Floats, margin: float, bends: Sequence[Bend]) -> Reach:
        ends = [np.zeros_like(room), np.ones_like(room)]
        places = np.sort([*ends, *(bend.place for bend in bends)], axis=0)
        added = self.start + places * (self.end - self.start)
        for bend in bends:
            added += bend.added_at(places)
        return Reach(_last_place(places, added, room - margin), _last_place(places, added, room + margin))


def _last_place(places: Floats, added: Floats, room: Floats) -> Floats:
    """At which no more than `room` is added; beyond the ends if that holds nowhere, or everywhere.

    What is added never falls, and is linear from each place to the next. A piece may be level.
    """
    rises = np.maximum(np.diff(added, axis=0), 1e-100)
    used = np.clip((room - added[:-1]) / rises, 0, 1)
    last: Floats = (used * np.diff(places, axis=0)).sum(axis=0)
    last[room < added[0]] = -1
    last[room >= added[-1]] = 2
    return last
