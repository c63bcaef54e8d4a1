"""Many models at once, each drawn from what the session leaves open."""

from collections.abc import Mapping
from fractions import Fraction
from functools import cache
from typing import NamedTuple

import numpy as np
from attrs import evolve
from numpy.typing import NDArray

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.model import Model
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.terms import Codes, Pairing, least_slopes, pairings_of, raw_terms
from srp_tui.core.model.weights import Indifference, Use, ZRange, shares_of
from srp_tui.core.session.progress import Problem, z_range_of
from srp_tui.core.session.session import Session
from srp_tui.features.robustness.grid import Range, no_model_in_range, ranges
from srp_tui.features.robustness.sampling import Positions, sample_positions, widened, widened_count
from srp_tui.fleet.progress import Progress, part_of, unreported

Floats = NDArray[np.float64]


_LEAST_KEPT = 0.002
_ROUNDING = 1e-9
"""A slope that is exactly nil may come out this far below it."""


class _WeightDraws(NamedTuple):
    """The last axis of each array runs over the draws."""

    z_share: Floats
    """How far z lies along its range."""
    positions: Positions
    counts: Positions
    """A row for each pair that interacts."""
    traded: Positions
    """Of the scale on which the trade-off was made. It has no rows if z was stated."""


class Draws:
    """Counts of cards are uniform over those that fit, and lambda_23 over its robustness range.

    z follows from the trade-off and the draw's cards. Where z itself was stated, it is uniform over its
    robustness range. A draw that gives no model is drawn again.
    """

    def __init__(
        self,
        session: Session,
        model: Model,
        count: int,
        seed: int,
        card_noise: int,
        progress: Progress = unreported,
    ) -> None:
        self._session = session
        self._model = model
        self._card_noise = card_noise
        self._random = np.random.default_rng(seed)
        self.count = count
        self.ranges = ranges(session.robustness, model)
        self.trade_off = _deciding_trade_off(session)
        """z follows from it in each draw. Without one, z is drawn from its range."""
        z_share, self._cutoff_share = self._random.random((2, count))
        self.lambda_23 = _floats_within(self.ranges.cutoff, self._cutoff_share)
        sampled = _sample_tables(session, count, card_noise, self._random, progress)
        self.chained = tuple(name for name, (_, exact) in sampled.items() if not exact)
        """The tables that a Markov chain sampled."""
        self.refused = 0.0
        """The share of all draws that gave no model."""
        self._positions = {name: positions for name, (positions, _) in sampled.items()}
        self._weights = self._admitted(self._weight_draws(z_share, self._positions), progress)
        self._positions[WEIGHTS] = self._weights.positions
        if self.trade_off:
            self._positions[self.trade_off.criterion] = self._weights.traded
        self.z = self._z(self._weights)

        raw = self._raw_terms(self._weights)
        total = sum(raw.values())
        self.weights: dict[Codes, Floats] = {codes: weight / total for codes, weight in raw.items()}
        """Each term's, in each draw."""
        self.contributions: dict[str, dict[Level, Floats]] = {}
        """What a criterion's own term adds in each draw, at each level and breakpoint."""
        self.largest = 0.0
        """The greatest of them, whatever its sign."""
        for code, scale in session.scales.items():
            x = self._positions[code]
            lower, upper = scale.reference_ranks
            unit = 100 * self.weights[code,] / (x[upper] - x[lower])
            self.contributions[code] = {}
            for level, rank in scale.table.ranks.items():
                worth = unit * (x[rank] - x[lower])
                self.contributions[code][level] = worth
                self.largest = max(self.largest, float(np.abs(worth).max()))
                progress(1)
        self._exact = cache(self._build)

    def exact(self, draw: int) -> Model:
        """One draw as an exact model, for a close call."""
        z_is_fixed = self.trade_off and self.trade_off.other_level is None
        return self._exact(
            Fraction(0) if z_is_fixed else self._share_of_z(draw),
            _within(self.ranges.cutoff, Fraction(self._cutoff_share[draw])),
            tuple(tuple(x[:, draw].tolist()) for x in self._positions.values()),
            tuple(self._weights.counts[:, draw].tolist()),
        )

    def _share_of_z(self, draw: int) -> Fraction:
        """0 where the range is a point, so that equal draws are seen to be equal."""
        if self.trade_off or self.ranges.z.low < self.ranges.z.high:
            return Fraction(self._weights.z_share[draw])
        return Fraction(0)

    def _build(
        self,
        z_share: Fraction,
        cutoff: Fraction,
        positions: tuple[tuple[int, ...], ...],
        counts: tuple[int, ...],
    ) -> Model:
        session = self._session
        for (name, table), x in zip(self._session.tables.items(), positions, strict=True):
            session = session.with_table(name, _fixed(table, x))
        pairs = zip(session.weighting.interactions, counts, strict=True)
        interactions = tuple(evolve(each, low=count, high=count) for each, count in pairs)
        weighting = evolve(session.weighting, interactions=interactions)
        z_range = z_range_of(session) if self.trade_off else self.ranges.z
        assert not isinstance(z_range, Problem)
        return evolve(
            self._model,
            functions={code: ValueFunction.of(session.scales[code]) for code in self._model.functions},
            shares=shares_of(weighting.table),
            pairings=pairings_of(weighting),
            z=_within(z_range, z_share),
            lambda_23=cutoff,
        )

    def _weight_draws(self, z_share: Floats, positions: Mapping[str, Positions]) -> _WeightDraws:
        traded = np.zeros((0, self.count), np.int64)
        if self.trade_off:
            traded = positions[self.trade_off.criterion]
        return _WeightDraws(z_share, positions[WEIGHTS], self._counts(), traded)

    def _z(self, drawn: _WeightDraws) -> Floats:
        """As `z_range_of` gives it. It is NaN where the trade-off's level is not worth between 0 and 100."""
        said = self.trade_off
        if said is None:
            return _floats_within(self.ranges.z, drawn.z_share)
        x = drawn.positions
        share = x[self._session.weighting.table.ranks[said.criterion]] / x[-1]
        worths = [self._worth(said.criterion, level, drawn.traded) for level in said.levels]
        worse = np.min(worths, axis=0)
        better = np.minimum(np.max(worths, axis=0), 100)
        is_inside = (worse < 100) & (better > 0) & ((worse > 0) | (better < 100))

        def z_at(worth: Floats) -> Floats:
            z: Floats = 1 + (100 / np.where(is_inside & (worth > 0), worth, np.nan) - 1) / share
            return z

        low = z_at(better)
        high = np.where(worse > 0, z_at(worse), 2 * z_at(better / 2) - low)
        z: Floats = low + (high - low) * drawn.z_share
        return z

    def _worth(self, code: str, level: Level, x: Positions) -> Floats:
        scale = self._session.scales[code]
        ranks = scale.table.ranks
        lower, upper = scale.reference_ranks
        if isinstance(level, str):
            steps = x[ranks[level]] - x[lower]
        else:
            left, right, along = self._model.functions[code].segment(level)
            steps = x[ranks[left]] - x[lower] + (x[ranks[right]] - x[ranks[left]]) * float(along)
        worth: Floats = 100 * steps / (x[upper] - x[lower])
        return worth

    def _counts(self) -> Positions:
        interactions = self._session.weighting.interactions
        counts = np.zeros((len(interactions), self.count), np.int64)
        for row, each in enumerate(interactions):
            fewest, most = widened_count(each.low, each.high, self._card_noise)
            counts[row] = self._random.integers(fewest, most + 1, self.count)
        return counts

    def _raw_terms(self, drawn: _WeightDraws) -> dict[Codes, Floats]:
        x = drawn.positions
        steps = np.maximum(x[-1], 1)
        shares = {str(code): x[rank] / steps for code, rank in self._session.weighting.table.ranks.items()}
        pairings = tuple(
            Pairing(each.codes, each.lesser, (count + 1) / steps)
            for each, count in zip(self._model.pairings, drawn.counts, strict=True)
        )
        return raw_terms(shares, pairings, self._z(drawn))

    def _admitted(self, drawn: _WeightDraws, progress: Progress) -> _WeightDraws:
        if self._model.pairings and not self.trade_off and self.ranges.z.high == 1:
            raise no_model_in_range()
        names = [WEIGHTS, self.trade_off.criterion] if self.trade_off else [WEIGHTS]
        tables = {name: widened(self._session.tables[name], self._card_noise) for name in names}
        kept = []
        found = 0
        tried = 0
        while True:
            slopes = least_slopes(self._raw_terms(drawn))
            admitted = np.min(list(slopes.values()), axis=0) >= -_ROUNDING
            kept.append([each[..., admitted] for each in drawn])
            found += int(admitted.sum())
            tried += self.count
            if found >= self.count:
                break
            if found + 10 < tried * _LEAST_KEPT:
                raise no_model_in_range()
            progress(1)
            again = {
                name: sample_positions(each, self.count, self._random)[0] for name, each in tables.items()
            }
            drawn = self._weight_draws(self._random.random(self.count), again)
        self.refused = 1 - found / tried
        return _WeightDraws(
            *(np.concatenate(each, axis=-1)[..., : self.count] for each in zip(*kept, strict=True))
        )


def _sample_tables(
    session: Session, count: int, card_noise: int, random: np.random.Generator, progress: Progress
) -> dict[str, tuple[Positions, bool]]:
    """A table's part of the progress goes by its constraints, as its cost does."""
    total = sum(len(table.edges) for table in session.tables.values())
    done = 0
    sampled = {}
    for name, table in session.tables.items():
        part = part_of(progress, done / total, (done + len(table.edges)) / total)
        sampled[name] = sample_positions(widened(table, card_noise), count, random, part)
        done += len(table.edges)
    return sampled


def _floats_within(span: Range, shares: Floats) -> Floats:
    return float(span.low) + float(span.high - span.low) * shares


def _within(span: Range | ZRange, share: Fraction) -> Fraction:
    return span.low + (span.high - span.low) * share


def _fixed(table: CardTable, x: tuple[int, ...]) -> CardTable:
    counts = [x[rank + 1] - x[rank] - 1 for rank in range(table.top)]
    judgments = (
        Judgment(table.order[rank][0], table.order[rank + 1][0], n, n) for rank, n in enumerate(counts)
    )
    return CardTable(table.order, tuple(judgments))


def _deciding_trade_off(session: Session) -> Indifference | None:
    """Two that are both kept count as a stated range."""
    weighting = session.weighting
    if not weighting.table.top or weighting.use is Use.BOTH:
        return None
    return weighting.second_in_use or weighting.indifference
