"""Criteria as data."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from typing import TypeVar

from attrs import field, frozen

from srp_tui.core.errors import SrpError, suggestion
from srp_tui.core.levels import Level, level_text
from srp_tui.core.limits import MAX_CRITERIA, MAX_LEVELS, MAX_NAME_LENGTH
from srp_tui.core.numbers import number_text
from srp_tui.core.wording import listed

T = TypeVar("T")

Ship = Mapping[str, Level]
"""A ship's level on each criterion, by code."""

WEIGHTS = "weights"
"""The name of the dummy ships' card table. A scale's table is named by its criterion's code."""


class Kind(StrEnum):
    DISCRETE = "discrete"
    CONTINUOUS = "continuous"
    GATE = "gate"


@frozen
class Criterion:
    """One respect in which ships differ. `levels` run in the usual order, worst first."""

    code: str
    name: str
    kind: Kind
    levels: tuple[Level, ...]
    direction: str = ""
    unit: str = ""
    point_of_view: str = ""
    axis: str = ""
    descriptions: Mapping[Level, str] = field(factory=dict)

    def __attrs_post_init__(self) -> None:
        _check_names("code", [self.code])
        _check_names("name", [self.name])
        _check_names("level", map(level_text, self.levels))
        if self.code.casefold() == WEIGHTS:
            raise SrpError(f'The code "{self.code}" is kept for the table of weights.', "Choose another.")
        if not 2 <= len(self.levels) <= MAX_LEVELS:
            raise SrpError(f"A criterion needs from 2 to {MAX_LEVELS} levels, not {len(self.levels)}.")
        if any(isinstance(level, str) == self.continuous for level in self.levels):
            wanted = "numbers" if self.continuous else "names in quotes"
            raise SrpError(f"The levels of a {self.kind} criterion must be {wanted}.")
        if self.direction not in ("", "min", "max"):
            raise SrpError(f'The direction is "{self.direction}".', 'Use "min" or "max".')
        for level in self.descriptions:
            self.require(level)

    @property
    def title(self) -> str:
        """The name, with the code that files and commands use if that is another word."""
        if self.code.casefold() == self.name.casefold():
            return self.name
        return f"{self.name} ({self.code})"

    @property
    def continuous(self) -> bool:
        return self.kind is Kind.CONTINUOUS

    @property
    def weighted(self) -> bool:
        """A gate has no value function and no weight."""
        return self.kind is not Kind.GATE

    def label(self, level: Level) -> str:
        """A level in the expert's words."""
        if description := self.descriptions.get(level):
            return description
        if isinstance(level, str):
            return level
        return self.amount(number_text(level))

    @property
    def wanted(self) -> str:
        """What a file or an option may give for the criterion."""
        if self.continuous:
            return f"a number of {self.unit}" if self.unit else "a number"
        choices = []
        for level in self.levels:
            description = self.descriptions.get(level)
            choices.append(f"{level} ({description})" if description else str(level))
        return listed(choices, "or")

    def amount(self, number: str) -> str:
        if number == "1" and self.unit == "years":
            return "1 year"
        return f"{number} {self.unit}".strip()

    def phrase(self, level: Level) -> str:
        """A label that makes sense among those of other criteria."""
        if self.descriptions:
            return self.label(level)
        return f"{self.name} {self.label(level)}"

    def require(self, level: Level) -> None:
        """Refuse anything but one of the criterion's levels or breakpoints."""
        if level not in self.levels:
            hint = suggestion(level_text(level), map(level_text, self.levels))
            raise SrpError(f'"{level_text(level)}" is not a level of {self.code}.', hint)


@frozen(kw_only=True)
class CriteriaChange:
    """What became of the criteria, for the answers that name them."""

    codes: Mapping[str, str | None] = field(factory=dict)
    """The new code for an old one; None for a criterion that was removed."""
    levels: Mapping[tuple[str, Level], Level | None] = field(factory=dict)
    """Likewise for a named level of a criterion."""
    added: Criterion | None = None
    rescaled: str = ""
    """The code of a criterion on which other levels are now worth 0 or 100."""

    def code(self, old: str) -> str | None:
        return self.codes.get(old, old)

    def level(self, code: str, old: Level) -> Level | None:
        return self.levels.get((code, old), old)

    def recoded(self, entries: Mapping[str, T]) -> dict[str, T]:
        """Entries by code, without that of a criterion that was removed."""
        return {new: entry for old, entry in entries.items() if (new := self.code(old))}

    def ship(self, old: Ship) -> Ship:
        """In the new names, without what was removed."""
        levels = {code: self.level(code, level) for code, level in old.items()}
        return self.recoded({code: level for code, level in levels.items() if level is not None})

    def whole_ship(self, old: Ship) -> Ship | None:
        """None if it would lose a level."""
        new = self.ship(old)
        return new if len(new) == len(old) else None


def check_criteria(criteria: tuple[Criterion, ...]) -> None:
    """Refuse a set of criteria from which no model could be built."""
    if len(criteria) > MAX_CRITERIA:
        raise SrpError(f"There are {len(criteria)} criteria and the limit is {MAX_CRITERIA}.", "Remove some.")
    if not any(criterion.weighted for criterion in criteria):
        raise SrpError("At least one criterion must be discrete or continuous.", "Add one.")
    _check_names("code", (criterion.code for criterion in criteria))
    _check_names("name", (criterion.name for criterion in criteria))


def find_criterion(criteria: Iterable[Criterion], code: str) -> Criterion:
    by_code = {criterion.code: criterion for criterion in criteria}
    if code not in by_code:
        raise SrpError(f'"{code}" is not a criterion here.', suggestion(code, by_code))
    return by_code[code]


def _check_names(what: str, names: Iterable[str]) -> None:
    # Fleet files are matched whatever their case and spacing, so names must differ by more than that.
    seen = set()
    for name in names:
        key = " ".join(name.casefold().split())
        if not key:
            raise SrpError(f"A {what} is empty.", "Give it some text.")
        if len(name) > MAX_NAME_LENGTH:
            raise SrpError(f"A {what} is longer than {MAX_NAME_LENGTH} characters.", "Shorten it.")
        if key in seen:
            raise SrpError(f'The {what} "{name}" is used twice.', "Make each one different.")
        seen.add(key)
