"""Building a boundary ship."""

from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.sorting import Line
from srp_tui.core.numbers import number_text, short
from srp_tui.core.session.session import Session
from srp_tui.features.outranking.boundaries import (
    is_barred,
    ladder,
    proposed_boundary,
    proposed_low_risk_boundary,
    with_boundary,
)
from srp_tui.features.outranking.screens.levels import CHOOSING_HELP, LevelsQuestion
from srp_tui.views.text import ACCENT, QUIET, Blocks, bar, plain, question, warning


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
