"""How many of a fleet's ships are certain, and what would settle the others."""

from collections import Counter
from typing import NamedTuple

import polars as pl
from attrs import frozen

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.fleet.reader import FleetInfo, Ships, awaited_column
from srp_tui.fleet.scoring.settling import Question, Settling
from srp_tui.regimes.lists_file import ListSection

Extremes = tuple[int, int]
"""The best and the worst, as indexes into the categories or the profiles."""


class Gain(NamedTuple):
    """What one answer would do for the ships of uncertain category. A greater one is worth more."""

    settles: int = 0
    """Whatever the answer is."""
    may_settle: int = 0
    """If the answer is the right one; these include the first."""
    lacking: int = 0

    def plus(self, other: "Gain") -> "Gain":
        return Gain(*map(sum, zip(self, other, strict=True)))


class ListEntry(NamedTuple):
    section: ListSection
    name: str


@frozen
class Certainty:
    ships: Counter[tuple[Extremes, Extremes | None]]
    """By their range of categories and, where the SRP applies, of profiles."""
    differing: int
    perhaps_differing: int
    facts: list[tuple[Criterion, Gain]]
    entries: list[tuple[ListEntry, Gain]]
    """Both with the greatest gain first."""

    @property
    def total(self) -> int:
        return self.ships.total()

    @property
    def certain(self) -> int:
        return sum(count for ((best, worst), _), count in self.ships.items() if best == worst)

    @property
    def certain_profiles(self) -> int | None:
        """None where the SRP does not apply."""
        if not any(profiles for _, profiles in self.ships):
            return None
        certain = 0
        for (_, profiles), count in self.ships.items():
            assert profiles is not None
            best, worst = profiles
            if best == worst:
                certain += count
        return certain


class CertaintyCount:
    """Takes a fleet batch by batch, with the scores of `Bounds`."""

    def __init__(self, model: Model, info: FleetInfo) -> None:
        self._model = model
        self._info = info
        self._sections = list(info.listed_codes)
        self._questions: list[Question] = [[each.code] for each in model.criteria]
        self._questions += info.listed_codes.values()
        self._settling: Settling | None = None
        self._ships: Counter[tuple[Extremes, Extremes | None]] = Counter()
        self._differs: Counter[bool | None] = Counter()
        self._facts = {each.code: Gain() for each in model.criteria}
        self._names: dict[ListSection, list[pl.DataFrame]] = {section: [] for section in self._sections}

    def add(self, ships: Ships, scores: pl.DataFrame) -> None:
        self._count(scores)
        uncertain = scores["category"].is_null()
        if not uncertain.any():
            return
        assert ships.levels.gaps is not None
        self._settling = self._settling or Settling(self._model, ships.levels.gaps, self._questions)
        surely, perhaps = self._settling.of(ships.levels, scores, uncertain)
        for index, criterion in enumerate(self._model.criteria):
            if lacking := int((ships.levels.lacking([criterion]) & uncertain).sum()):
                gain = Gain(int(_has(surely, index).sum()), int(_has(perhaps, index).sum()), lacking)
                self._facts[criterion.code] = self._facts[criterion.code].plus(gain)
        for index, section in enumerate(self._sections, len(self._model.criteria)):
            if awaited_column(section) in ships.extra.columns:
                names = ships.extra[awaited_column(section)].filter(uncertain)
                rows = pl.DataFrame(
                    {"name": names, "settles": _has(surely, index), "may": _has(perhaps, index)}
                )
                gains = rows.drop_nulls().group_by("name").agg(pl.sum("settles", "may"), lacking=pl.len())
                self._names[section].append(gains)

    def result(self) -> Certainty:
        facts = [
            (each, self._facts[each.code]) for each in self._model.criteria if self._facts[each.code].lacking
        ]
        entries = [entry for section in self._sections for entry in self._entries(section)]
        return Certainty(
            ships=self._ships,
            differing=self._differs[True],
            perhaps_differing=self._differs[None],
            facts=sorted(facts, key=lambda fact: fact[1], reverse=True),
            entries=sorted(entries, key=lambda entry: entry[1], reverse=True),
        )

    def _count(self, scores: pl.DataFrame) -> None:
        if "srp" not in scores.columns:
            for best, worst, count in scores.group_by("category_best", "category_worst").len().iter_rows():
                self._ships[(best, worst), None] += count
            return
        groups = scores.group_by("category_best", "category_worst", "srp_best", "srp_worst", "differs").len()
        for best, worst, srp_best, srp_worst, differs, count in groups.iter_rows():
            self._ships[(best, worst), (srp_best, srp_worst)] += count
            self._differs[differs] += count

    def _entries(self, section: ListSection) -> list[tuple[ListEntry, Gain]]:
        """All spellings of a name count for its one entry."""
        if not self._names[section]:
            return []
        name_list = self._info.name_lists[section]
        names: dict[str, str] = {}
        gains: dict[str, Gain] = {}
        for name, *counts in pl.concat(self._names[section]).group_by("name").sum().sort("name").iter_rows():
            entry = name_list.listed_as(name) or name.strip()
            entry = names.setdefault(name_list.identity(entry), entry)
            gains[entry] = gains.get(entry, Gain()).plus(Gain(*counts))
        return [(ListEntry(section, name), gain) for name, gain in gains.items()]


def _has(bits: pl.Series, index: int) -> pl.Series:
    return (bits & (1 << index)) != 0
