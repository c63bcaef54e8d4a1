"""A regime: the table of points that gives a ship its official risk profile, and how facts give levels."""

from collections.abc import Iterable, Mapping
from enum import StrEnum
from fractions import Fraction
from functools import cached_property

from attrs import evolve, field, frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category, Rules, unmet
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.regimes.facts import Fact


class Profile(StrEnum):
    LRS = "LRS"
    SRS = "SRS"
    HRS = "HRS"

    @property
    def category(self) -> Category:
        """The model's category that corresponds to this profile."""
        return list(Category)[list(Profile).index(self)]


PROFILES = list(Profile)


@frozen
class Band:
    """The counts, above those of the band before, that give one level."""

    at_most: int | None
    level: str


@frozen
class PointsAbove:
    above: Fraction
    points: int


@frozen
class Parameter:
    """One row of the regime's table: a criterion, its points, and the fact that it follows from."""

    code: str
    """As the regime's file has it. The criterion's may differ: see `Regime.beside`."""
    criterion: Criterion
    points: Mapping[Level, int] = field(factory=dict)
    thresholds: tuple[PointsAbove, ...] = ()
    """For a continuous criterion, rising."""
    fact: Fact | None = None
    gives: Mapping[str, str] = field(factory=dict)
    """The level for each case of the fact."""
    bands: tuple[Band, ...] = ()
    unlisted: str = ""
    """The case of a name that the lists file lacks."""
    headers: tuple[str, ...] = ()

    def points_for(self, level: Level) -> int:
        if isinstance(level, str):
            return self.points.get(level, 0)
        exceeded = [each.points for each in self.thresholds if level > each.above]
        return exceeded[-1] if exceeded else 0

    def level_of_count(self, count: int) -> str:
        return next(band.level for band in self.bands if band.at_most is None or count <= band.at_most)

    def can_score(self, criterion: Criterion) -> bool:
        """Whether every level of a session's criterion is one of this parameter's."""
        if criterion.continuous or self.criterion.continuous:
            return criterion.continuous == self.criterion.continuous
        return set(criterion.levels) <= set(self.criterion.levels)


@frozen
class FlagList:
    title: str = ""
    colours: Mapping[str, str] = field(factory=dict)
    """By the flag's name."""


@frozen
class Regime:
    """Every number and name of one points system."""

    name: str
    parameters: tuple[Parameter, ...]
    high_risk_points: int
    low_risk: Rules
    risk_types: tuple[str, ...]
    history_months: int
    inspection_months: Mapping[Profile, tuple[int, int]]
    """The window after an inspection in which the next one is due."""
    flag_list: FlagList

    @cached_property
    def scored(self) -> dict[str, Parameter]:
        """The parameters on which a profile depends, by the code under which ships have them."""
        return {
            each.criterion.code: each
            for each in self.parameters
            if each.points or each.thresholds or each.criterion.code in self.low_risk
        }

    @property
    def criteria(self) -> tuple[Criterion, ...]:
        return tuple(each.criterion for each in self.scored.values())

    def parameter_for(self, criterion: Criterion) -> Parameter | None:
        """The parameter that says how a criterion is read, be it a session's or the regime's own."""
        for each in self.parameters:
            same_kind = each.criterion.continuous == criterion.continuous
            if same_kind and criterion.code in (each.code, each.criterion.code):
                return each
        return None

    def fact_of(self, criterion: Criterion) -> Fact | None:
        parameter = self.parameter_for(criterion)
        return parameter.fact if parameter else None

    def parameter_of(self, fact: Fact) -> Parameter | None:
        return next((each for each in self.parameters if each.fact is fact), None)

    def beside(self, criteria: Iterable[Criterion]) -> "Regime":
        """The regime for ships that also have a session's criteria.

        A session may keep one of the regime's codes for other levels. Ships then have both criteria,
        the regime's under the code srp_CODE, so that no change to the model alters a profile.
        """
        own = {criterion.code: criterion for criterion in criteria}
        codes = {}
        parameters = []
        for each in self.parameters:
            code = each.code
            if code in own and not each.can_score(own[code]):
                while code in own:
                    code = f"srp_{code}"
            codes[each.criterion.code] = code
            parameters.append(evolve(each, criterion=evolve(each.criterion, code=code)))
        low_risk = {codes[code]: levels for code, levels in self.low_risk.items()}
        return evolve(self, parameters=tuple(parameters), low_risk=low_risk)

    def added_to(self, criteria: Iterable[Criterion]) -> tuple[Criterion, ...]:
        """A session's criteria, then those that only the profile needs."""
        every = {criterion.code: criterion for criterion in criteria}
        for criterion in self.criteria:
            every.setdefault(criterion.code, criterion)
        return tuple(every.values())

    def lines(self, ship: Ship) -> dict[str, int]:
        """A ship's points on each criterion that it has."""
        return {code: each.points_for(ship[code]) for code, each in self.scored.items() if code in ship}

    def points(self, ship: Ship) -> int:
        return sum(self.lines(ship).values())

    def profile(self, ship: Ship) -> Profile:
        meets_low_risk = bool(self.low_risk) and not unmet(self.low_risk, ship)
        return self.profile_for(self.points(ship), meets_low_risk)

    def profile_for(self, points: int, meets_low_risk: bool) -> Profile:
        if points >= self.high_risk_points:
            return Profile.HRS
        return Profile.LRS if meets_low_risk else Profile.SRS
