"""How well an order of risk finds the detentions: among the cases, and on resamples of companies or ships."""

from collections.abc import Mapping, Sequence
from math import sqrt
from typing import NamedTuple

import numpy as np
import polars as pl
from attrs import frozen
from numpy.typing import NDArray

from srp_tui.fleet.progress import Progress, unreported

Ranks = NDArray[np.int64]
"""For each case, from 0 up without gaps. A higher one is riskier, and equal ones tie."""
Outcomes = NDArray[np.bool_]

PERCENTAGES = (5, 10, 20, 50)
TOP = 20
"""The percentage at which two rankings are compared."""
_MOST_POINTS = 1001

Groups = NDArray[np.int64]
"""For each case, the number of its company or ship, from 0 up without gaps."""
Floats = NDArray[np.float64]
RESAMPLES = 1000
MOST_CASES_RECOUNTED = 5000
MOST_GROUPS = 10_000
"""More are dealt at random into so many bundles, which moves an interval less than the seed does."""
_CELLS_AT_ONCE = 500_000
_TAILS = (0.025, 0.975)
_TOP_SHARE = TOP / 100
_KNOTS = (0.1, _TOP_SHARE, 0.3)
"""The shares of the cases at which a projection follows a resample's curve."""
_STUDENT_SERIES = (1.95996, 2.37227, 2.82250, 2.55585, 1.58953)
"""The 97.5% point of Student's t, in powers of one over its degrees of freedom (Cornish and Fisher)."""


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
    return numbered(classes.cast(pl.Int64) * (len(risks) + 1) + risks.rank("dense").cast(pl.Int64))


def numbered(values: pl.Series) -> Ranks:
    """From 0 up without gaps, in their order."""
    return (values.rank("dense").cast(pl.Int64) - 1).to_numpy()


def shares_beneath(ranks: Ranks, among: Outcomes) -> Floats:
    """For each case, the share of the chosen cases that rank beneath it, ties counting half."""
    counts = np.bincount(ranks[among], minlength=ranks.max() + 1)
    shares: Floats = (np.cumsum(counts) - counts / 2) / counts.sum()
    return shares[ranks]


def shares_taken(ranks: Ranks, share: float) -> Floats:
    """For each case, how much of it lies within the riskiest share of all. A tie is taken evenly."""
    counts = np.bincount(ranks)
    taken: Floats = np.clip((np.cumsum(counts) - (1 - share) * len(ranks)) / counts, 0, 1)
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


def _from_the_top(counts: NDArray[np.int64]) -> Floats:
    """The share of all that is reached before the riskiest rank, and then after each."""
    shares: Floats = np.concatenate([[0], np.cumsum(counts[::-1])]) / counts.sum()
    return shares


class Interval(NamedTuple):
    estimate: float
    low: float
    high: float


@frozen(eq=False)
class Resampled:
    """One ranking's figures on each resample."""

    auc: Floats
    found: Floats
    """The share of the detentions in the riskiest `TOP` per cent."""


class _Running:
    """How many copies of some cases lie beneath each detained case, and how many are not above it."""

    def __init__(self, ranks: Ranks, among: Outcomes, detained: Outcomes, groups: Groups) -> None:
        order = np.argsort(ranks[among])
        sorted_ranks = ranks[among][order]
        self._groups = groups[among][order]
        self._beneath = np.searchsorted(sorted_ranks, ranks[detained], side="left")
        self._not_above = np.searchsorted(sorted_ranks, ranks[detained], side="right")

    def counts(self, copies: Floats) -> tuple[Floats, Floats, Floats]:
        """Those two, and how many copies there are in all."""
        running = np.zeros((len(copies), len(self._groups) + 1))
        np.cumsum(copies[:, self._groups], axis=1, out=running[:, 1:])
        return running[:, self._beneath], running[:, self._not_above], running[:, -1:]


class _Recount:
    """A resample's figures, from all its cases."""

    def __init__(self, ranks: Ranks, detained: Outcomes, groups: Groups) -> None:
        self._clear = _Running(ranks, ~detained, detained, groups)
        self._detained = _Running(ranks, detained, detained, groups)
        self._detained_groups = groups[detained]

    def figures(self, copies: Floats) -> tuple[Floats, Floats]:
        """`copies` has a row for each resample, with how often it drew each group."""
        clear_beneath, clear_not_above, clear = self._clear.counts(copies)
        held_beneath, held_not_above, held = self._detained.counts(copies)
        weights = copies[:, self._detained_groups] / held
        beaten = (clear_beneath + clear_not_above) / (2 * clear)
        not_above = clear_not_above + held_not_above
        tied = not_above - clear_beneath - held_beneath
        passed_over = (1 - _TOP_SHARE) * (clear + held)
        taken = np.clip((not_above - passed_over) / np.maximum(tied, 1), 0, 1)
        return (weights * beaten).sum(axis=1), (weights * taken).sum(axis=1)


class _Projection:
    """The same from ten sums for each group, so that a resample takes no pass over the cases.

    Each case keeps the share of the other kind that it beats in the whole sample (Hoeffding's projection).
    What that leaves out of the variance is about one part in the number of groups. A resample's curve is
    taken as straight between the `_KNOTS`.
    """

    def __init__(self, ranks: Ranks, detained: Outcomes, groups: Groups) -> None:
        wins = shares_beneath(ranks, ~detained) * detained
        losses = (1 - shares_beneath(ranks, detained)) * ~detained
        sums = [np.bincount(groups, each) for each in (wins, detained, losses, ~detained)]
        for share in _KNOTS:
            taken = shares_taken(ranks, share)
            sums += [np.bincount(groups, taken), np.bincount(groups, taken * detained)]
        self._sums = np.array(sums)
        self._auc = wins.sum() / detained.sum()

    def figures(self, copies: Floats) -> tuple[Floats, Floats]:
        sums = np.einsum("ks,rs->kr", self._sums, copies)
        wins, detained, losses, clear = sums[:4]
        taken = sums[4::2] / (detained + clear)
        caught = sums[5::2] / detained
        curves = zip(taken.T, caught.T, strict=True)
        found = [np.interp(_TOP_SHARE, [0, *across, 1], [0, *up, 1]) for across, up in curves]
        return wins / detained + losses / clear - self._auc, np.array(found)


def resample(
    rankings: Sequence[Ranks], detained: Outcomes, groups: Groups, seed: int, progress: Progress = unreported
) -> list[Resampled]:
    """For each ranking, its figures on each resample that has both outcomes. A group brings all its cases."""
    random = np.random.default_rng(seed)
    count = int(groups.max()) + 1
    if count > MOST_GROUPS:
        groups = random.permutation(count)[groups] % MOST_GROUPS
        count = MOST_GROUPS
    recounts = len(groups) <= MOST_CASES_RECOUNTED
    method = _Recount if recounts else _Projection
    scorers = [method(ranks, detained, groups) for ranks in rankings]
    at_once = max(_CELLS_AT_ONCE // (len(groups) if recounts else count), 1)
    blocks = []
    for start in range(0, RESAMPLES, at_once):
        copies = _copies(random, min(at_once, RESAMPLES - start), count)
        with np.errstate(invalid="ignore", divide="ignore"):
            blocks.append([scorer.figures(copies) for scorer in scorers])
        progress((start + len(copies)) / RESAMPLES)
    figures = np.concatenate(blocks, axis=2)
    usable = np.isfinite(figures).all(axis=(0, 1))
    return [Resampled(auc[usable], found[usable]) for auc, found in figures]


def interval_of(estimate: float, resampled: Floats, widening: float = 1) -> Interval:
    """The middle 95% of the resamples. Rounding keeps a float's last bits from moving an end off 0."""
    ends = np.quantile(resampled, _TAILS)
    low, high = np.clip(estimate + widening * (ends - estimate), -1, 1)
    # Adding 0.0 turns -0.0 into 0.0.
    return Interval(*(round(float(each), 12) + 0.0 for each in (estimate, low, high)))


def effective_count(groups: Groups) -> float:
    """How many groups of equal size would tell as much as these (Kish)."""
    sizes = np.bincount(groups).astype(np.float64)
    return float(sizes.sum() ** 2 / (sizes**2).sum())


def widening_for(groups: float) -> float:
    """Resamples of a few groups spread too little, and their spread is itself in doubt, as in Student's t."""
    freedom = max(groups - 1, 1)
    student = sum(term / freedom**power for power, term in enumerate(_STUDENT_SERIES))
    return student / _STUDENT_SERIES[0] * sqrt((freedom + 1) / freedom)


def _copies(random: np.random.Generator, resamples: int, groups: int) -> Floats:
    drawn = random.integers(groups, size=(resamples, groups))
    return np.array([np.bincount(row, minlength=groups) for row in drawn], np.float64)
