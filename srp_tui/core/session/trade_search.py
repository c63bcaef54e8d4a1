"""Finding the trade-off by halving: is a dummy ship, worsened to some level, still safer than the last?"""

from functools import cached_property

from attrs import evolve, frozen

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.progress import table_problem
from srp_tui.core.session.session import Session


def tradable(session: Session) -> list[str]:
    """The criteria whose dummy ship can be worsened by degrees. The top ones come first, then numbers."""
    weighting = session.weighting
    ranked = [str(code) for code in reversed(weighting.table.ranks) if code not in weighting.bottom]
    if table_problem(session, WEIGHTS):
        ranked = [code for code in ranked if code in weighting.top]
    found = [
        code for code in ranked if not table_problem(session, code) and _has_levels_between(session, code)
    ]
    return sorted(found, key=lambda code: (code not in weighting.top, not session.criterion(code).continuous))


def tradable_again(session: Session) -> list[str]:
    """Those for a second trade-off: any but the first one's, and numbers first."""
    first = session.weighting.indifference
    others = [code for code in tradable(session) if not (first and code == first.criterion)]
    return sorted(others, key=lambda code: not session.criterion(code).continuous)


def _has_levels_between(session: Session, code: str) -> bool:
    lower, upper = session.scales[code].reference_ranks
    return session.criterion(code).continuous or upper - lower > 1


@frozen
class Search:
    """Each answer is saved as the bracket that it leaves, so the search keeps no state of its own."""

    session: Session
    code: str
    is_second: bool = False

    @cached_property
    def worth(self) -> ValueFunction:
        return ValueFunction.of(self.session.scales[self.code])

    @cached_property
    def ladder(self) -> list[Level]:
        """From the level worth 100, through those worth less, to the level worth 0."""
        lower, upper = self.session.scales[self.code].swing
        worths = {level: self.worth(level) for level in self.worth.descent(upper, lower)}
        between = [level for level, worth in worths.items() if 0 < worth < 100]
        return [upper, *sorted(between, key=worths.__getitem__, reverse=True), lower]

    @property
    def said(self) -> Indifference | None:
        weighting = self.session.weighting
        said = weighting.second if self.is_second else weighting.indifference
        return said if said and said.criterion == self.code else None

    @property
    def bracket(self) -> tuple[Level, Level]:
        """A level at which the ship is still the safer, and one at which it no longer is."""
        if self.said is None or self.said.other_level is None:
            return self.ladder[0], self.ladder[-1]
        better, worse = sorted(self.said.levels, key=self.worth, reverse=True)
        return better, worse

    @cached_property
    def next_level(self) -> Level | None:
        """The level to ask about; None once the two are equal, or no level is left between."""
        if self.said and self.said.other_level is None:
            return None
        worth = self.worth
        better, worse = map(worth, self.bracket)
        left = [level for level in self.ladder if worse < worth(level) < better]
        return left[len(left) // 2] if left else None

    def is_between_ends(self, level: Level) -> bool:
        return 0 < self.worth(level) < 100

    def equal_at(self, level: Level) -> Session:
        return self._with(level, None)

    def still_safer_at(self, level: Level) -> Session:
        """An answer that goes against an earlier one takes its place."""
        _, worse = self.bracket
        if self.worth(worse) >= self.worth(level):
            worse = self.ladder[-1]
        return self._with(level, worse)

    def riskier_at(self, level: Level) -> Session:
        better, _ = self.bracket
        if self.worth(better) <= self.worth(level):
            better = self.ladder[0]
        return self._with(better, level)

    def _with(self, level: Level, other: Level | None) -> Session:
        weighting = self.session.weighting
        if self.is_second:
            second = Indifference(self.code, level, other, further_down=True)
            return evolve(self.session, weighting=weighting.traded_again(second))
        said = Indifference(self.code, level, other, further_down=self.code not in weighting.top)
        return evolve(self.session, weighting=weighting.traded(said))
