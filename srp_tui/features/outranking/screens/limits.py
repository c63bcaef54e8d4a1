"""What is too small to matter, and what nothing can make up for. Both are asked in levels."""

from typing import ClassVar

from attrs import evolve
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.outranking_answers import LimitKind, Limits
from srp_tui.core.model.sorting import Line
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.boundaries import ladder
from srp_tui.features.outranking.building import Topic, limit_conflicts
from srp_tui.features.outranking.record import tolerance_sentence, veto_sentence
from srp_tui.features.outranking.screens.levels import CHOOSING_HELP, LevelsQuestion
from srp_tui.views.text import QUIET, Blocks, plain, question


class _LimitsQuestion(LevelsQuestion[Limits]):
    """An option is all of a criterion's limits, so that numbers which a file gave can be kept."""

    KIND: ClassVar[LimitKind]
    NONE: ClassVar[str]

    @property
    def boundary(self) -> Ship:
        return self.session.outranking.boundary(Line.HIGH_RISK)

    def starting_options(self) -> dict[str, Limits]:
        """A level that no longer fits the boundary ship starts as none."""
        found = {}
        for each in self.criteria:
            limits = self.session.outranking.limits_on(each.code)
            if not self._fits(each, limits):
                limits = limits.with_level(self.KIND, None)
            found[each.code] = limits
        return found

    def worse_options(self, criterion: Criterion) -> list[Limits]:
        """One for each level below the boundary ship's that the other limit leaves free."""
        said = self.chosen[criterion.code]
        worth = self.model.functions[criterion.code]
        own = worth(self.boundary[criterion.code])
        level = said.level(self.KIND)
        worse = [each for each in ladder(worth, [level]) if worth(each) < own or each == level]
        options = [said.with_level(self.KIND, each) for each in worse]
        return [each for each in options if self._fits(criterion, each)]

    def options_without_a_level(self, criterion: Criterion) -> list[Limits]:
        """None at all, and then any numbers from the file."""
        said = self.chosen[criterion.code]
        options = [said.with_level(self.KIND, None)]
        if said.has(self.KIND) and said.level(self.KIND) is None:
            options.append(said)
        return options

    def words(self, criterion: Criterion, option: Limits) -> Text:
        level = option.level(self.KIND)
        if level is not None:
            return plain(criterion.label(level), "bold")
        if option.has(self.KIND):
            return Text("as the file has it", "bold")
        return Text(self.NONE, QUIET)

    def beside(self, criterion: Criterion, width: int) -> Text:
        return plain(criterion.label(self.boundary[criterion.code]))

    def remark(self) -> Blocks:
        criterion = self.selected
        if len(self.options[criterion.code]) == 1:
            return [plain(f"{criterion.name} has no worse level left to choose.", QUIET)]
        return [plain(self.read_back(criterion, self.chosen[criterion.code], self.boundary[criterion.code]))]

    def read_back(self, criterion: Criterion, limits: Limits, boundary: Level) -> str:
        raise NotImplementedError

    def answered(self) -> Session:
        said = self.session.outranking
        for code, limits in self.chosen.items():
            said = said.with_limits(code, limits)
        return evolve(self.session, outranking=said.confirming(self.KIND))

    def action_confirm(self) -> None:
        """An answer that is taken back here is in plain view, so there is no need to ask first."""
        self.workshop.change(self.answered(), self.WHAT)
        self.go_on()

    def member_answer(self, own: Session) -> str:
        if not own.outranking.has_answered(self.KIND):
            return ""
        return self.words(self.selected, own.outranking.limits_on(self.selected.code)).plain

    def _fits(self, criterion: Criterion, limits: Limits) -> bool:
        worth = self.model.functions[criterion.code]
        conflicts = limit_conflicts(criterion, limits, worth, self.boundary[criterion.code])
        if self.KIND is LimitKind.TOLERATED and limits == self.session.outranking.limits_on(criterion.code):
            # A veto that no longer fits is mended at its own question.
            return all(each.topic is not Topic.TOLERATED for each in conflicts)
        return not conflicts


class ToleratedQuestion(_LimitsQuestion):
    HELP = f"""A criterion votes for a ship that is at least as good as the boundary ship. If a level is \
worse by so little that the expert would not hold it against a ship, choose it here, and it gets the vote \
too. Most lines can stay as they are. The same distance is allowed below a low-risk boundary ship.

{CHOOSING_HELP}"""
    WHAT = "what is too small to matter"
    KIND = LimitKind.TOLERATED
    NONE = "nothing worse"

    def button_words(self) -> dict[str, str]:
        return {"shift(-1)": "Allow more", "shift(1)": "Allow less"}

    def question(self) -> Blocks:
        return [
            question("Which differences from the boundary ship are too small to matter?"),
            Text("With ←, choose the worst level that is still as good, in practice."),
        ]

    def headers(self) -> tuple[str, str]:
        return "still as good", "boundary ship"

    def options_on(self, criterion: Criterion) -> list[Limits]:
        return [*self.worse_options(criterion), *reversed(self.options_without_a_level(criterion))]

    def read_back(self, criterion: Criterion, limits: Limits, boundary: Level) -> str:
        otherwise = f"On {criterion.name}, anything worse than “{criterion.label(boundary)}” counts against."
        return tolerance_sentence(criterion, limits, boundary) or otherwise


class VetoQuestion(_LimitsQuestion):
    HELP = f"""A veto fails a ship however good it is on everything else. It holds for the chosen level and \
all that are worse. A level that comes near it weakens the ship's support too, the more so the less support \
it has. Most lines need no veto. The same distance vetoes below a low-risk boundary ship.

{CHOOSING_HELP}"""
    WHAT = "the vetoes"
    KIND = LimitKind.VETO
    NONE = "no veto"

    def button_words(self) -> dict[str, str]:
        return {"shift(-1)": "Veto less", "shift(1)": "Veto more"}

    def question(self) -> Blocks:
        return [
            question("Is any level so bad that nothing can make up for it?"),
            Text("With →, choose the first such level. All worse ones are vetoed too."),
        ]

    def headers(self) -> tuple[str, str]:
        return "vetoed from", "boundary ship"

    def options_on(self, criterion: Criterion) -> list[Limits]:
        return [*self.options_without_a_level(criterion), *self.worse_options(criterion)]

    def read_back(self, criterion: Criterion, limits: Limits, boundary: Level) -> str:
        otherwise = f"However poor a ship is on {criterion.name}, the other criteria can outvote that."
        return veto_sentence(criterion, limits) or otherwise
