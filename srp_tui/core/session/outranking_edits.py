"""Keeping the outranking's answers in step with the criteria and with each other."""

from collections.abc import Mapping
from typing import TypeVar

from attrs import evolve

from srp_tui.core.levels import Level
from srp_tui.core.model.outranking_answers import OutrankingAnswers

T = TypeVar("T")


def with_code(said: OutrankingAnswers, old: str, new: str | None) -> OutrankingAnswers:
    """The boundaries and limits follow a criterion's code; with None, they lose the criterion."""

    def follow(entries: Mapping[str, T]) -> dict[str, T]:
        kept = {code: entry for code, entry in entries.items() if code != old}
        if new and old in entries:
            kept[new] = entries[old]
        return kept

    for line, ship in said.boundaries.items():
        said = said.with_boundary(line, follow(ship))
    return evolve(said, limits=follow(said.limits))


def with_level(said: OutrankingAnswers, code: str, old: Level, new: Level | None) -> OutrankingAnswers:
    """Rename a level; with None, drop the answers that name it."""

    def follow(level: Level | None) -> Level | None:
        return new if level == old else level

    for line, ship in said.boundaries.items():
        changed = {**ship, code: follow(ship.get(code))}
        said = said.with_boundary(line, {key: level for key, level in changed.items() if level is not None})
    limits = said.limits_on(code)
    return said.with_limits(
        code, evolve(limits, tolerated=follow(limits.tolerated), veto=follow(limits.veto))
    )


def without_points(said: OutrankingAnswers, code: str) -> OutrankingAnswers:
    """Between other references a value point is another amount. A level is still the same level."""
    return said.with_limits(code, evolve(said.limits_on(code), q=None, p=None, v=None))
