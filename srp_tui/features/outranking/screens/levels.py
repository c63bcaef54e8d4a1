"""The questions that are answered with a level on each criterion: boundary ships, tolerances and vetoes."""

from collections.abc import Sequence
from typing import ClassVar, Generic, TypeVar

from attrs import evolve
from rich.text import Text
from textual.geometry import clamp

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Line
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.numbers import number_text, short
from srp_tui.core.session.outranking import LimitKind, Limits
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.building import (
    OutrankingTopic,
    is_barred,
    ladder,
    limit_conflicts,
    proposed_boundary,
    proposed_low_risk_boundary,
    with_boundary,
)
from srp_tui.features.outranking.record import tolerance_sentence, veto_sentence
from srp_tui.features.outranking.screens.question import OutrankingQuestion
from srp_tui.tui.dialogs.base import change_carefully
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import CursorStep
from srp_tui.tui.widgets.cards import SELECTED
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import ACCENT, QUIET, Blocks, bar, fitted, plain, question, warning

T = TypeVar("T")

CHOOSING_HELP = """↑ and ↓ select a criterion, and ← and → choose a riskier or a safer level. Nothing is \
recorded until Enter, which confirms every line at once. Escape drops the changes."""

_AROUND_THE_COLUMNS = 8
"""The pointer, the arrows and the gaps."""


class LevelsQuestion(OutrankingQuestion, CursorStep, Generic[T]):
    """Each criterion has a row of options, from the riskiest to the safest."""

    WHAT = ""
    """Names the answer when it is undone."""
    BINDINGS = [
        button("enter", "confirm", "Confirm all"),
        button("left", "shift(-1)", "Riskier", "a riskier level"),
        button("right", "shift(1)", "Safer", "a safer level"),
        key("up", "select(-1)", "the criterion above"),
        key("down", "select(1)", "the criterion below"),
        key("pageup", "select(-10)"),
        key("pagedown", "select(10)"),
        key("home", "shift(-9999)", "the riskiest level"),
        key("end", "shift(9999)", "the safest level"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.criteria = self.session.weighted
        self._start = self.starting_options()
        self.chosen = dict(self._start)
        self.options = {each.code: self.options_on(each) for each in self.criteria}

    @property
    def last_place(self) -> int:
        return len(self.criteria) - 1

    @property
    def selected(self) -> Criterion:
        return self.criteria[self.cursor]

    def starting_options(self) -> dict[str, T]:
        raise NotImplementedError

    def options_on(self, criterion: Criterion) -> Sequence[T]:
        """The starting one is among them."""
        raise NotImplementedError

    def words(self, criterion: Criterion, option: T) -> Text:
        raise NotImplementedError

    def beside(self, criterion: Criterion, width: int) -> Text:
        """The last column."""
        raise NotImplementedError

    def headers(self) -> tuple[str, str]:
        """Of the answers, and of the last column."""
        raise NotImplementedError

    def answered(self) -> Session:
        """The session with the chosen options."""
        raise NotImplementedError

    def place(self, code: str) -> int:
        return self.options[code].index(self.chosen[code])

    def board(self, width: int, height: int) -> Picture:
        room = width - _AROUND_THE_COLUMNS
        name_width = min(max(plain(each.name).cell_len for each in self.criteria), room * 2 // 5)
        answer_width = (room - name_width) * 6 // 11
        last_width = room - name_width - answer_width
        answers, last = (Text(words, QUIET) for words in self.headers())
        lines = [Text.assemble(" " * (name_width + 5), fitted(answers, answer_width + 3), last)]
        is_airy = height > 2 * len(self.criteria)
        in_view = range(0)
        for index, each in enumerate(self.criteria):
            if is_airy:
                lines.append(Text())
            row = self._row(each, name_width, answer_width)
            row.append_text(fitted(self.beside(each, last_width), last_width))
            lines.append(clickable(row, index))
            if index == self.cursor:
                in_view = range(len(lines) - 2, len(lines))
        return Picture(lines, in_view, centred=True)

    def drop_draft(self) -> str:
        if self.chosen == self._start:
            return ""
        self.chosen = dict(self._start)
        return self.WHAT

    def action_shift(self, by: int) -> None:
        code = self.selected.code
        options = self.options[code]
        self.chosen[code] = options[clamp(self.place(code) + by, 0, len(options) - 1)]

    def action_confirm(self) -> None:
        change_carefully(self.workshop, self.answered(), self.WHAT, self.go_on)

    def _row(self, criterion: Criterion, name_width: int, answer_width: int) -> Text:
        name = fitted(plain(criterion.name), name_width)
        answer = fitted(self.words(criterion, self.chosen[criterion.code]), answer_width)
        if criterion is not self.selected:
            return Text.assemble("  ", name, "   ", answer, "   ")
        place = self.place(criterion.code)
        left = "←" if place else " "
        right = "→" if place + 1 < len(self.options[criterion.code]) else " "
        field = Text(f"{left} {answer.plain} {right}", f"reverse {SELECTED}")
        return Text.assemble((f"▶ {name.plain}", SELECTED), " ", field, " ")


class BoundaryQuestion(LevelsQuestion[Level]):
    HELP = f"""Every ship will be set against this one, criterion by criterion. One that is at least as good \
on enough of them is standard risk, and any other is high risk. The rules still come first.

The first proposal lies just above the model's high-risk line. Ask of each line: "Could it be any worse \
here, and still be a standard ship?"

{CHOOSING_HELP}"""
    WHAT = "the boundary ship"
    LINE = Line.HIGH_RISK

    def question(self) -> Blocks:
        return [
            question("Which is the riskiest ship that you would still call standard risk?"),
            Text("Change this one until it is that ship: the boundary ship."),
        ]

    def proposal(self) -> Ship:
        return proposed_boundary(self.model)

    def starting_options(self) -> dict[str, Level]:
        said = self.session.outranking.boundary(self.LINE)
        if len(said) < len(self.criteria):
            said = {**self.proposal(), **said}
        return {each.code: said[each.code] for each in self.criteria}

    def options_on(self, criterion: Criterion) -> list[Level]:
        return ladder(self.model.functions[criterion.code], [self.chosen[criterion.code]])

    def words(self, criterion: Criterion, option: Level) -> Text:
        return plain(criterion.label(option))

    def headers(self) -> tuple[str, str]:
        return "this ship", "poor to good"

    def beside(self, criterion: Criterion, width: int) -> Text:
        worth = self.model.functions[criterion.code](self.chosen[criterion.code])
        filled = bar(worth / 100, width)
        return Text.assemble((filled, ACCENT), ("·" * (width - len(filled)), QUIET))

    def remark(self) -> Blocks:
        return [self._scored(), Text(self._standing(), QUIET)]

    def answered(self) -> Session:
        return with_boundary(self.session, self.LINE, dict(self.chosen))

    def member_answer(self, own: Session) -> str:
        level = own.outranking.boundary(self.LINE).get(self.selected.code)
        if level is None:
            return ""
        return self.selected.label(level)

    def _scored(self) -> Text:
        model = self.model
        if is_barred(model, self.chosen):
            return warning("One of the rules makes this very ship high risk.")
        words = f"The model values it at {short(model.value(self.chosen), 1)}."
        if self.LINE is Line.HIGH_RISK:
            words += f" Its high-risk line lies at {number_text(model.lambda_23)}."
        elif model.lambda_12 is not None:
            words += f" Its low-risk line lies at {number_text(model.lambda_12)}."
        return Text(words)

    def _standing(self) -> str:
        speaker = self.session.speaker
        if self.chosen == self.session.outranking.boundary(self.LINE):
            return f"The {speaker} has confirmed this ship."
        return f"This ship is only a proposal until the {speaker} confirms it."


class LowRiskBoundaryQuestion(BoundaryQuestion):
    HELP = f"""Without this ship, the low-risk rules decide which ships are low risk. With it, a ship must \
win a second vote, against this one, and only the rules on gates still apply. It cannot be worse than the \
boundary ship on any criterion.

{CHOOSING_HELP}"""
    WHAT = "the low-risk boundary ship"
    LINE = Line.LOW_RISK

    def question(self) -> Blocks:
        return [
            question("Which is the riskiest ship that you would still call low risk?"),
            Text("It takes the place of the low-risk rules on these criteria."),
        ]

    def proposal(self) -> Ship:
        return proposed_low_risk_boundary(self.model, self._floor)

    def starting_options(self) -> dict[str, Level]:
        """A level that the boundary ship has since passed is raised to it."""
        said = super().starting_options()
        worths = self.model.functions
        return {code: max(level, self._floor[code], key=worths[code]) for code, level in said.items()}

    def options_on(self, criterion: Criterion) -> list[Level]:
        worth = self.model.functions[criterion.code]
        floor = self._floor[criterion.code]
        levels = ladder(worth, [self.chosen[criterion.code], floor])
        return [each for each in levels if worth(each) >= worth(floor)]

    @property
    def _floor(self) -> Ship:
        return self.session.outranking.boundary(Line.HIGH_RISK)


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
            return all(each.topic is not OutrankingTopic.TOLERATED for each in conflicts)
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
