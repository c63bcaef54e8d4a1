"""Whole-number card tables, drawn uniformly from all that meet the judgments."""

from collections.abc import Iterator
from itertools import cycle, islice, product

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from srp_tui.core.cards.table import CardTable, Pair
from srp_tui.core.limits import MAX_CARDS
from srp_tui.fleet.progress import Progress, part_of, unreported

Positions = NDArray[np.int64]
"""A row for each rank and a column for each draw."""

_PROPOSALS = 20_000
_LEAST_ACCEPTED = 0.001
_MOVES_PER_RANK = 200
_CHAINS_AT_ONCE = 10_000
_NO_LIMIT = np.iinfo(np.int16).max

_Mask = NDArray[np.bool_]
_Proposals = NDArray[np.int32]
_Steps = NDArray[np.int16]
"""Thirty ranks span at most 29,000 steps, and narrow numbers make a move far quicker."""


def widened_count(low: int, high: int, noise: int) -> tuple[int, int]:
    """A count that is allowed to be `noise` cards fewer or more."""
    return max(low - noise, 0), min(high + noise, MAX_CARDS)


def widened(table: CardTable, noise: int) -> CardTable:
    judgments = []
    for each in table.judgments:
        low, high = widened_count(each.low, each.high, noise)
        judgments.append(evolve(each, low=low, high=high))
    return evolve(table, judgments=tuple(judgments))


def sample_positions(
    table: CardTable, draws: int, random: np.random.Generator, progress: Progress = unreported
) -> tuple[Positions, bool]:
    """Positions for a consistent, complete table, and whether they are exactly uniform.

    The gaps along a spanning tree of the tightest pairs are drawn independently, and draws that break
    a judgment are rejected. Where hardly any survive, a Markov chain takes over.
    """
    tree = _spanning_tree(table)
    kept = []
    found = 0
    tried = 0
    while found < draws:
        kept.append(_fitting(table, _proposals(table, tree, random)))
        found += kept[-1].shape[1]
        tried += _PROPOSALS
        done = min(found / draws, 1)
        if found < tried * _LEAST_ACCEPTED:
            return chain_positions(table, draws, random, part_of(progress, done, 1)), False
        progress(done)
    return np.concatenate(kept, axis=1, dtype=np.int64)[:, :draws], True


def _proposals(table: CardTable, tree: list[Pair], random: np.random.Generator) -> _Proposals:
    x = np.zeros((len(table.order), _PROPOSALS), dtype=np.int32)
    for known, new in tree:
        least = -table.bounds[new][known]
        most = table.bounds[known][new]
        x[new] = x[known] + random.integers(least, most + 1, _PROPOSALS, dtype=np.int32)
    return x


def _fitting(table: CardTable, x: _Proposals) -> _Proposals:
    """Those that meet every judgment. Dropping the others rank by rank leaves ever fewer to test."""
    bounds = np.array(table.bounds, dtype=np.int32)
    for rank in range(len(table.order)):
        fits = (x - x[rank] <= bounds[rank, :, None]).all(axis=0)
        x = np.compress(fits, x, axis=1)
    return x


def chain_positions(
    table: CardTable, draws: int, random: np.random.Generator, progress: Progress = unreported
) -> Positions:
    """A Gibbs sampler, a chain for each draw: a set of ranks shifts, uniformly, as far as it may."""
    bounds = np.array(table.bounds, dtype=np.int16)
    linked = _links(table)
    moves = _MOVES_PER_RANK * len(table.order)
    finished = []
    for done in range(0, draws, _CHAINS_AT_ONCE):
        chains = min(_CHAINS_AT_ONCE, draws - done)
        x = np.repeat(bounds[0][:, None], chains, axis=1)
        for move, moving in enumerate(islice(_moving_sets(table, random), moves)):
            if not moving.all():
                down, up = _room(x, moving, bounds, linked)
                _shift(x, moving, random.integers(-down, up + 1).astype(np.int16))
            progress((done + chains * move / moves) / draws)
        finished.append(x)
    return np.concatenate(finished, axis=1, dtype=np.int64)


def _moving_sets(table: CardTable, random: np.random.Generator) -> Iterator[_Mask]:
    """In turn a run of ranks, a single rank and a branch of the spanning tree, with the ranks fixed to it.

    Single ranks reach every table; the larger sets get there quickly.
    """
    size = len(table.order)
    bounds = np.array(table.bounds)
    fixed_to = (bounds + bounds.T) == 0
    branches = np.eye(size, dtype=bool)
    for known, new in reversed(_spanning_tree(table)):
        branches[known] |= branches[new]
    for kind in cycle(["run", "single", "branch"]):
        first, last = np.sort(random.integers(0, size, 2))
        rank = random.integers(size)
        sets = {"run": slice(first, last + 1), "single": slice(rank, rank + 1), "branch": branches[rank]}
        yield fixed_to[sets[kind]].any(axis=0)


def _links(table: CardTable) -> _Mask:
    """Which pairs of ranks a judgment or the order constrains directly."""
    linked = np.zeros((len(table.order), len(table.order)), dtype=bool)
    for edge in table.edges:
        linked[edge.start, edge.end] = True
    return linked | linked.T


def _room(x: _Steps, moving: _Mask, bounds: _Steps, linked: _Mask) -> tuple[_Steps, _Steps]:
    """How far a set of ranks may move down, and up, in each chain."""
    down = np.full_like(x[0], _NO_LIMIT)
    up = np.full_like(x[0], _NO_LIMIT)
    crossing = linked & np.outer(moving, ~moving)
    for rank in np.flatnonzero(crossing.any(axis=1)):
        others = crossing[rank]
        ahead = x[others]
        ahead -= x[rank]
        down = np.minimum(down, (bounds[rank, others, None] - ahead).min(axis=0))
        up = np.minimum(up, (bounds[others, rank, None] + ahead).min(axis=0))
    return down, up


def _shift(x: _Steps, moving: _Mask, steps: _Steps) -> None:
    """Move a set of ranks against the others. Rank 0 stays at 0."""
    if moving[0]:
        x[~moving] -= steps
    else:
        x[moving] += steps


def _spanning_tree(table: CardTable) -> list[Pair]:
    """Pairs that join each rank to rank 0, those with the narrowest range first."""

    def width_then_distance(pair: Pair) -> tuple[int, int]:
        p, q = pair
        return table.bounds[p][q] + table.bounds[q][p], abs(p - q)

    inside = [0]
    outside = list(range(1, len(table.order)))
    tree = []
    while outside:
        known, new = min(product(inside, outside), key=width_then_distance)
        inside.append(new)
        outside.remove(new)
        tree.append((known, new))
    return tree
