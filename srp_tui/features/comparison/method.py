"""Several experts' sessions, side by side. Nothing here needs a fleet."""

from collections.abc import Sequence
from fractions import Fraction
from functools import cached_property
from itertools import pairwise
from pathlib import Path

import polars as pl
from attrs import frozen

from srp_tui.core.cards.shares import gap_share
from srp_tui.core.cards.table import Item
from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model
from srp_tui.core.session.session import Session
from srp_tui.core.wording import listed
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.output.results import beside, category_names
from srp_tui.fleet.scoring.score import tidied
from srp_tui.storage.session_toml import load_model


@frozen
class Expert:
    file: str
    session: Session
    model: Model


@frozen
class PairShares:
    """How far apart each expert puts two items, as a share of the whole table; negative if reversed."""

    table: str
    worse: Item
    better: Item
    shares: tuple[Fraction, ...]

    @property
    def spread(self) -> Fraction:
        return max(self.shares) - min(self.shares)


def load_experts(paths: Sequence[Path]) -> list[Expert]:
    return comparable([Expert(str(path), *load_model(path)) for path in paths])


def comparable(experts: list[Expert]) -> list[Expert]:
    """The same experts, after refusing any whose criteria differ from the first one's."""
    first, *others = experts
    for other in others:
        if causes := _differences_in_criteria(first, other):
            raise SrpError(
                f"{first.file} and {other.file} have different criteria: {listed(causes)}.",
                f"To get sessions that compare, start with `srp-tui NEW.toml --criteria-from {first.file}`.",
            )
    return experts


def _differences_in_criteria(first: Expert, other: Expert) -> list[str]:
    ours = {each.code: each for each in first.session.criteria}
    theirs = {each.code: each for each in other.session.criteria}
    causes = []
    for code in ours | theirs:
        if code not in theirs:
            causes.append(f"only {first.file} has {code}")
        elif code not in ours:
            causes.append(f"only {other.file} has {code}")
        elif ours[code].kind != theirs[code].kind or set(ours[code].levels) != set(theirs[code].levels):
            causes.append(f"{code} has other levels or is of another kind")
    return causes


def widest_gaps(experts: Sequence[Expert]) -> list[PairShares]:
    """Each pair that an expert judged or ranked side by side, if they differ on it; the widest first."""
    gaps = []
    for name in experts[0].session.tables:
        tables = [expert.session.tables[name] for expert in experts]
        pairs: dict[frozenset[Item], tuple[Item, Item]] = {}
        for table in tables:
            judged = [(each.worse, each.better) for each in table.judgments]
            for pair in judged or pairwise(table.ranks):
                pairs.setdefault(frozenset(pair), pair)
        for worse, better in pairs.values():
            shares = tuple(gap_share(table, worse, better) for table in tables)
            gaps.append(PairShares(name, worse, better, shares))
    return sorted((gap for gap in gaps if gap.spread), key=lambda gap: -gap.spread)


@frozen(eq=False)
class Disagreement:
    fleet: Fleet
    classified: tuple[Classified, ...]
    disagree: pl.Series
    """For each distinct ship, whether the experts give it more than one category."""

    @classmethod
    def of(cls, fleet: Fleet, experts: Sequence[Expert]) -> "Disagreement":
        classified = tuple(Classified(fleet, expert.model) for expert in experts)
        found = [each.scores["category"] for each in classified]
        disagree = pl.select(disagree=pl.min_horizontal(found) != pl.max_horizontal(found))
        return cls(fleet, classified, disagree.to_series())

    @cached_property
    def value_mean(self) -> pl.Series:
        """For each distinct ship."""
        values = [each.scores["value"] for each in self.classified]
        return tidied(sum(values[1:], values[0]) / len(values)).alias("value_mean")

    @cached_property
    def category_median(self) -> pl.Series:
        """For each distinct ship, the riskiest category that at least half of the experts reach."""
        found = [each.scores["category"] for each in self.classified]
        median = pl.concat_list(found).list.sort().list.get(len(found) // 2)
        return pl.select(category_median=median).to_series()

    def frame(self) -> pl.DataFrame:
        """The input's columns, each session's `value_N` and `category_N`, and what they come to."""
        ours = []
        for number, each in enumerate(self.classified, 1):
            ours.append(each.scores["value"].alias(f"value_{number}"))
            ours.append(category_names(each.scores["category"]).alias(f"category_{number}"))
        ours += [self.disagree, self.value_mean]
        ours.append(category_names(self.category_median).alias("category_median"))
        fleet = self.fleet
        return beside(
            fleet.cells,
            fleet.info.headers,
            pl.DataFrame(ours)[fleet.distinct_index],
        )
