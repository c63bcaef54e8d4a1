"""How well one order of risk finds the detentions among some cases."""

from collections.abc import Mapping, Sequence
from typing import NamedTuple

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

Ranks = NDArray[np.int64]
"""For each case, from 0 up without gaps. A higher one is riskier, and equal ones tie."""
Outcomes = NDArray[np.bool_]

PERCENTAGES = (5, 10, 20, 50)
TOP = 20
"""The percentage at which two rankings are compared."""
_MOST_POINTS = 1001


class Point(NamedTuple):
    """The riskiest share of the cases, and the share of the detentions among them."""

    cases: float
    found: float


@frozen
class Rate:
    cases: int
    detentions: int

    @property
    def share(self) -> float | None:
        return self.detentions / self.cases if self.cases else None


@frozen
class Ranking:
    auc: float | None
    """The chance that a detained case ranks above one that was not, ties counting half; None without both."""
    found: Mapping[int, float]
    """By each of `PERCENTAGES`. Like the curve, it is empty without detentions."""
    curve: tuple[Point, ...]
    """From (0, 0) to (1, 1), straight between its points. A very long one is given at each 0.1% of cases."""
    rates: Mapping[str, Rate]
    """By the name of the category or profile, the safest first."""

    def found_in(self, share: float) -> float:
        """The curve's height at a share of the cases."""
        cases, found = zip(*self.curve, strict=True)
        return float(np.interp(share, cases, found))


def ranks_of(classes: pl.Series, risks: pl.Series) -> Ranks:
    """By the higher class, and within it by the higher risk."""
    keys = classes.cast(pl.Int64) * (len(risks) + 1) + risks.rank("dense").cast(pl.Int64)
    return (keys.rank("dense").cast(pl.Int64) - 1).to_numpy()


def shares_beneath(ranks: Ranks, among: Outcomes) -> NDArray[np.float64]:
    """For each case, the share of the chosen cases that rank beneath it, ties counting half."""
    counts = np.bincount(ranks[among], minlength=ranks.max() + 1)
    shares: NDArray[np.float64] = (np.cumsum(counts) - counts / 2) / counts.sum()
    return shares[ranks]


def shares_taken(ranks: Ranks, share: float) -> NDArray[np.float64]:
    """For each case, how much of it lies within the riskiest share of all. A tie is taken evenly."""
    counts = np.bincount(ranks)
    taken: NDArray[np.float64] = np.clip((np.cumsum(counts) - (1 - share) * len(ranks)) / counts, 0, 1)
    return taken[ranks]


def auc_of(ranks: Ranks, detained: Outcomes) -> float | None:
    if detained.all() or not detained.any():
        return None
    return float(shares_beneath(ranks, ~detained)[detained].mean())


def ranking_of(ranks: Ranks, detained: Outcomes, classes: pl.Series, names: Sequence[str]) -> Ranking:
    """`classes` are indexes into `names`."""
    indexes = classes.to_numpy()
    cases = np.bincount(indexes, minlength=len(names))
    detentions = np.bincount(indexes[detained], minlength=len(names))
    rates = {str(name): Rate(int(cases[at]), int(detentions[at])) for at, name in enumerate(names)}
    if not detained.any():
        return Ranking(auc=None, found={}, curve=(), rates=rates)
    auc = auc_of(ranks, detained)
    taken = _from_the_top(np.bincount(ranks))
    caught = _from_the_top(np.bincount(ranks[detained], minlength=ranks.max() + 1))
    found = {each: float(np.interp(each / 100, taken, caught)) for each in PERCENTAGES}
    if len(taken) > _MOST_POINTS:
        steps = np.arange(_MOST_POINTS) / (_MOST_POINTS - 1)
        caught = np.interp(steps, taken, caught)
        taken = steps
    return Ranking(auc, found, tuple(map(Point, taken.tolist(), caught.tolist())), rates)


def _from_the_top(counts: NDArray[np.int64]) -> NDArray[np.float64]:
    """The share of all that is reached before the riskiest rank, and then after each."""
    shares: NDArray[np.float64] = np.concatenate([[0], np.cumsum(counts[::-1])]) / counts.sum()
    return shares
