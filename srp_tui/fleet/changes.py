"""What changed for each ship since an earlier fleet, and why."""

from enum import StrEnum
from functools import cached_property
from typing import NamedTuple

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Earlier
from srp_tui.fleet.levels import Digits, Levels, combined, level_column, places
from srp_tui.fleet.scoring.score import CATEGORIES, values

_HIGH = CATEGORIES.index(Category.C3)
_DECIMALS = 9
"""Effects that agree to so many count as equal, and go in the criteria's order."""


class Change(StrEnum):
    RISKIER = "riskier"
    SAFER = "safer"
    SAME = "same"
    NEW = "new"


class ChangeCounts(NamedTuple):
    became_high: int
    left_high: int
    otherwise_moved: int
    """Between low and standard risk."""
    srp_only: int
    """Ships whose SRP changed, and their category not."""
    new: int
    new_and_high: int
    gone: int
    open: int
    """Matched ships for which unknown facts leave the change open."""


@frozen(eq=False)
class Changes:
    classified: Classified
    earlier: Earlier

    @classmethod
    def of(cls, classified: Classified) -> "Changes | None":
        earlier = classified.fleet.earlier
        return cls(classified, earlier) if earlier else None

    @cached_property
    def now(self) -> pl.DataFrame:
        """The scores of each of today's ships."""
        return self.classified.scores[self.classified.fleet.distinct_index]

    @cached_property
    def before(self) -> pl.DataFrame:
        """Their earlier scores; null for a ship that is new or doubtful."""
        scores = Classified(self.earlier.fleet, self.classified.model).scores
        return scores.select(pl.all().gather(self._earlier_index))

    @property
    def has_srp(self) -> bool:
        return "srp" in self.now.columns and "srp" in self.before.columns

    @cached_property
    def is_new(self) -> pl.Series:
        pairs = self.earlier.pairs
        return pairs.earlier_rows.is_null() & ~pairs.doubtful

    @cached_property
    def change(self) -> pl.Series:
        """By category; null where unknown facts, or a doubtful match, leave it open."""
        now = self.now
        before = self.before
        conditions = {
            Change.NEW: self.is_new,
            Change.RISKIER: now["category_best"] > before["category_worst"],
            Change.SAFER: now["category_worst"] < before["category_best"],
            Change.SAME: now["category"] == before["category"],
        }
        words = pl.Enum(list(map(str, Change)))
        found = (pl.when(meets).then(pl.lit(str(each), words)) for each, meets in conditions.items())
        return pl.select(change=pl.coalesce(found)).to_series()

    @cached_property
    def is_changed(self) -> pl.Series:
        """True for a ship that is new or doubtful, or whose category or SRP changed, even as a range."""
        names = ["category_best", "category_worst"]
        if self.has_srp:
            names += ["srp_best", "srp_worst"]
        return pl.select(
            pl.any_horizontal(self.now[name].ne_missing(self.before[name]) for name in names)
        ).to_series()

    def changed_rows(self) -> pl.Series:
        """Those that moved before the new ones, each the riskiest first."""
        frame = self.now.select(
            "category_worst", "value_low", new=self.is_new, was=self.before["category_worst"]
        )
        frame = frame.with_row_index("row").filter(self.is_changed)
        order = ("new", "category_worst", "was", "value_low")
        return frame.sort(order, descending=[False, True, True, False], maintain_order=True)["row"]

    def counts(self) -> ChangeCounts:
        now = self.now
        before = self.before
        moved = self.change.is_in([Change.RISKIER.value, Change.SAFER.value])
        became_high = int((moved & (now["category"] == _HIGH)).sum())
        left_high = int((moved & (before["category"] == _HIGH)).sum())
        srp_only = 0
        if self.has_srp:
            srp_only = int(((self.change == Change.SAME.value) & (now["srp"] != before["srp"])).sum())
        return ChangeCounts(
            became_high=became_high,
            left_high=left_high,
            otherwise_moved=int(moved.sum()) - became_high - left_high,
            srp_only=srp_only,
            new=int(self.is_new.sum()),
            new_and_high=int((self.is_new & (now["category"] == _HIGH)).sum()),
            gone=len(self.earlier.pairs.gone),
            open=int((self.change.is_null() & ~self.earlier.pairs.doubtful).sum()),
        )

    def reasons(self, rows: pl.Series) -> tuple[list[list[Criterion]], pl.Series]:
        """The criteria whose level changed, the largest effect on the value first.

        Many ships share their reasons, so this gives the distinct lists, and which one each row has.
        """
        fleet = self.classified.fleet
        now = fleet.distinct_ships.rows(fleet.distinct_index.gather(rows))
        then = self.earlier.fleet.distinct_ships
        criteria = [each for each in now.criteria if each in then.criteria]
        columns = [level_column(each.code) for each in criteria]
        before = then.frame.select(pl.col(columns).gather(self._earlier_index.gather(rows)))
        differing = pl.select(pl.any_horizontal(now.frame[each] != before[each] for each in columns))
        changed = differing.to_series().arg_true()
        now = now.rows(changed)
        before = before[changed]
        effects = [self._effect(each, now, before[level_column(each.code)]) for each in criteria]
        ranks = _ranks(effects)
        keys = combined((Digits(each, len(criteria) + 1) for each in ranks), len(changed))
        firsts = keys.arg_unique()
        lists: list[list[Criterion]] = []
        for own_ranks in ranks[firsts].iter_rows():
            ranked = sorted((rank, place) for place, rank in enumerate(own_ranks) if rank)
            lists.append([criteria[place] for _, place in ranked])
        unchanged = pl.repeat(len(lists), len(rows), dtype=pl.UInt32, eager=True)
        return [*lists, []], unchanged.scatter(changed, places(keys, firsts))

    def _effect(self, criterion: Criterion, now: Levels, before: pl.Series) -> pl.Series:
        """How far the value would move if this one level were as before; null if it is, or may be."""
        model = self.classified.model
        changed = (now.frame[before.name] != before).fill_null(False)
        terms = [term for term in model.terms if criterion.code in term.codes]
        effect = pl.repeat(0.0, len(before), eager=True)
        if terms and changed.any():
            taken_back = evolve(now, frame=now.frame.with_columns(before))
            effect = (values(model, now, terms) - values(model, taken_back, terms)).abs().round(_DECIMALS)
        return effect.set(~changed, None)

    @cached_property
    def _earlier_index(self) -> pl.Series:
        return self.earlier.fleet.distinct_index.gather(self.earlier.pairs.earlier_rows)


def _ranks(effects: list[pl.Series]) -> pl.DataFrame:
    """For each effect, its place in its row from the largest, counted from 1; 0 where there is none."""
    frame = pl.DataFrame([each.alias(str(place)) for place, each in enumerate(effects)])
    occurring = [place for place, each in enumerate(effects) if each.count()]
    ranks = []
    for place in range(len(effects)):
        own = pl.col(str(place))
        ahead = [pl.col(str(other)) >= own for other in occurring if other < place]
        ahead += [pl.col(str(other)) > own for other in occurring if other > place]
        rank = pl.sum_horizontal(pl.lit(1, pl.UInt8), *(each.cast(pl.UInt8) for each in ahead))
        ranks.append(pl.when(own.is_null()).then(0).otherwise(rank).cast(pl.UInt8).alias(str(place)))
    return frame.select(ranks)
