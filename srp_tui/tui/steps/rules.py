"""The rules: what makes a ship high or low risk, whatever its value."""

from collections.abc import Callable, Sequence
from typing import Any

from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import (
    Rule,
    Rules,
    Threshold,
    combination_phrase,
    high_risk_rules,
    rule_label,
)
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.numbers import number_text, parse_number, short
from srp_tui.core.session.rules import (
    ignored_for_low_risk,
    with_entry,
    with_high_risk_rules,
    with_low_risk_rule,
    worst_low_risk_ship,
)
from srp_tui.core.session.session import Session
from srp_tui.core.wording import listed
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import CursorStep, SideBox
from srp_tui.tui.widgets.cards import SELECTED
from srp_tui.tui.widgets.drawing import Picture, clickable, to_strips
from srp_tui.tui.widgets.ships import ShownShip, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import (
    BAD,
    GOOD,
    QUIET,
    WARNING,
    Blocks,
    Hanging,
    fitted,
    level_words,
    plain,
    question,
    warning,
)

_ORDER = (
    "A ship that meets any high-risk rule is high risk.",
    "Otherwise, one that meets every low-risk rule is low risk.",
    "Any other ship goes by its value, against the cut-off on the next step.",
)


class LevelTicks(Menu[Any]):
    """Its choices are levels, and it closes with the rule of those that are ticked."""

    HELP = "Space ticks a level or unticks it, and Enter records the rule. With no tick, there is no rule."
    BINDINGS = [
        button("enter", "finish", "Done", priority=True),
        button("space", "choose", "Tick or untick"),
        BACK,
    ]

    def __init__(self, criterion: Criterion, levels: Sequence[Level], rule: Rule, asked: str) -> None:
        super().__init__(criterion.name, lead=asked, for_expert=True)
        self._criterion = criterion
        self._levels = levels
        self._ticked = {level for level in levels if level in rule}

    def choices(self) -> Sequence[Choice[Level]]:
        boxes = {level: "[✓]" if level in self._ticked else "[ ]" for level in self._levels}
        return [Choice(f"{box} {self._criterion.label(level)}", level) for level, box in boxes.items()]

    def chosen(self, value: Level) -> None:
        self._ticked ^= {value}

    def action_finish(self) -> None:
        self.dismiss(tuple(level for level in self._criterion.levels if level in self._ticked))


def change_low_risk_rule(workshop: Workshop, criterion: Criterion) -> None:
    session = workshop.session

    def record(rule: Rule) -> None:
        if rule == criterion.levels:
            rule = ()  # To allow every level is no rule.
        workshop.change(with_low_risk_rule(session, criterion.code, rule), "the change of rule")

    if session.categories.lambda_12 is not None and criterion.weighted:
        workshop.app.warn("The low-risk line stands in for this rule. Remove it on the cut-offs first.")
        return
    no_rule = () if criterion.continuous else criterion.levels
    rule = session.categories.low_risk.get(criterion.code, no_rule)
    dialog = entry_dialog(session, criterion, rule, "What may a low-risk ship have?", safe=True)
    workshop.app.open(dialog, record)


class HighRiskRuleEditor:
    """For the rule at one `place` among `every` high-risk rule. `then` gets the changed rule."""

    def __init__(
        self, workshop: Workshop, every: list[Rules], place: int, then: Callable[[Rules], None]
    ) -> None:
        self._workshop = workshop
        self._session = workshop.session
        self._before = every[:place]
        self._rules = every[place]
        self._after = every[place + 1 :]
        self._then = then

    def change(self) -> None:
        codes = list(self._rules)
        if len(codes) == 1:
            self._change_entry(codes[0])
        else:
            self._choose_entry(codes, "Which part of the rule is to change?")

    def extend(self) -> None:
        criteria = self._session.criteria
        lead = "What is the rule about?"
        if self._rules:
            lead = f"High risk on: {combination_phrase(criteria, self._rules)}. Together with what?"
        self._choose_entry([each.code for each in criteria if each.code not in self._rules], lead)

    def _choose_entry(self, codes: list[str], lead: str) -> None:
        choices = []
        for criterion in map(self._session.criterion, codes):
            rule = self._rules.get(criterion.code)
            detail = rule_label(criterion, rule) if rule else ""
            choices.append(Choice(criterion.name, criterion.code, detail=detail))
        menu = Menu("A high-risk rule", choices, lead, for_expert=True)
        self._workshop.app.open(menu, self._change_entry)

    def _change_entry(self, code: str) -> None:
        session = self._session

        def record(rule: Rule) -> None:
            changed = with_entry(session, self._rules, code, rule)
            every = [*self._before, changed, *self._after]
            self._workshop.change(with_high_risk_rules(session, every), "the change of rule")
            self._then(changed)

        asked = "What makes a ship high risk?"
        if others := with_entry(session, self._rules, code, ()):
            phrase = combination_phrase(session.criteria, others)
            asked = f"What makes a ship high risk, together with {phrase}?"
        dialog = entry_dialog(session, session.criterion(code), self._rules.get(code, ()), asked, safe=False)
        self._workshop.app.open(dialog, record)


def entry_dialog(session: Session, criterion: Criterion, rule: Rule, asked: str, safe: bool) -> Dialog[Rule]:
    """On a number, a new rule takes in the safer side if it is for `safe` ships, and else the riskier."""
    scale = session.scales.get(criterion.code)
    worst_first = scale.table.ranks if scale else criterion.levels
    safest_first = list(reversed(worst_first))
    if not criterion.continuous:
        return LevelTicks(criterion, safest_first, rule, asked)
    if isinstance(rule, Threshold):
        above = rule.above
        number = number_text(rule.number)
    else:
        more_is_safer = safest_first[0] == max(safest_first)
        above = more_is_safer == safe
        number = ""

    def read(text: str) -> Rule:
        if not text:
            return ()
        return Threshold(parse_number(text.removesuffix(criterion.unit)), above)

    label = "More than" if above else "At most"
    field = Field(label, number, f"Give {criterion.wanted}. Leave it empty for no rule.")
    return Form(criterion.name, [field], read, asked, for_expert=True)


class RulesStep(CursorStep):
    HELP = """Rules decide a ship's category whatever its value. Those shown are only a proposal until the \
expert confirms them.

Any one high-risk rule is enough. A rule may need several things at once, such as an old ship together \
with a Black flag: select it and press a.

A low-risk ship must meet every line beneath. A criterion without a line has no say, so a ship can be at \
its worst there and still be low risk. Ask the expert to look at the worst ship that would pass."""
    BINDINGS = [
        button("enter", "confirm", "Yes, these rules"),
        button("space,e", "change", "Change", "change the selected rule"),
        button("a", "combine", "And…", "make a high-risk rule need one more thing"),
        button("x,delete", "remove", "Remove", "remove the selected rule"),
        key("up", "select(-1)", "the rule above"),
        key("down", "select(1)", "the rule below"),
        key("home,pageup", "select(-99)"),
        key("end,pagedown", "select(99)"),
    ]

    @property
    def high_rules(self) -> list[Rules]:
        said = self.session.categories
        return high_risk_rules(said.high_risk, said.high_risk_all)

    @property
    def selected_criterion(self) -> Criterion | None:
        place = self.cursor - len(self.high_rules) - 1
        if place < 0:
            return None
        return self.session.criteria[place]

    @property
    def silent(self) -> list[Criterion]:
        return self.workshop.jobs.now(
            "without a say", self.session, lambda: ignored_for_low_risk(self.session)
        )

    @property
    def worst_ship(self) -> Ship | None:
        """None where a line, and not the rules alone, decides low risk."""
        session = self.session
        model = self.workshop.value_model
        if model is None or session.categories.lambda_12 is not None:
            return None
        return self.workshop.jobs.now("worst ship", session, lambda: worst_low_risk_ship(session, model))

    @property
    def last_place(self) -> int:
        """The cursor counts the high-risk rules, then the line that adds one, then the criteria."""
        return len(self.high_rules) + len(self.session.criteria)

    def question(self) -> Blocks:
        state = "Confirmed." if self.session.categories.confirmed else "These rules are only a proposal."
        return [
            question("What makes a ship high risk, or low risk, whatever else is true of it?"),
            Text(state),
        ]

    def board(self, width: int, height: int) -> Picture:
        session = self.session
        phrases = [plain(combination_phrase(session.criteria, rules)) for rules in self.high_rules]
        rows = [*phrases, Text("+ add a high-risk rule, with space", QUIET)]
        low_heading, low_rows = self._low_risk_table(width)
        rows += low_rows
        airy = 2 * len(rows) + 4 <= height
        blocks: Blocks = [Text("High risk on any one of these", f"bold {BAD}")]
        cursor_line = 0
        for place, row in enumerate(rows):
            if place == len(phrases) + 1:
                blocks += [Text(), low_heading]
            if airy:
                blocks.append(Text())
            pointer = Text("  ")
            if place == self.cursor:
                pointer = Text("▶ ", SELECTED)
                row.stylize("bold")
                cursor_line = len(to_strips(blocks, width))
            blocks.append(clickable(Hanging.assemble(pointer, row), place))
        return Picture(blocks, range(cursor_line - 1, cursor_line + 1))

    def remark(self) -> Blocks:
        said = self.session.categories
        if not said.low_risk and said.lambda_12 is None:
            return [warning("There is no low-risk rule, so no ship will be low risk.")]
        model = self.workshop.value_model
        worst = self.worst_ship
        if model and worst is None and said.lambda_12 is None:
            return [warning("Every ship that meets the low-risk rules meets a high-risk rule too.")]
        worth = ""
        if model and worst:
            worth = f" The worst such ship has a value of {short(model.value(worst), 0)} out of 100."
        if silent := self.silent:
            verb = "has" if len(silent) == 1 else "have"
            return [warning(f"{listed(each.name for each in silent)} {verb} no say in low risk.{worth}")]
        return [Text(f"Every criterion has a say in low risk.{worth}")]

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        order: Blocks = [Hanging(f"{number} {words}") for number, words in enumerate(_ORDER, 1)]
        worst = SideBox("The worst ship that is low risk", self._draw_worst)
        return worst, SideBox("What decides", lambda *_: order)

    def clicked(self, item: int) -> None:
        if item == self.cursor:
            self.action_change()
        self.cursor = item

    def action_change(self) -> None:
        if criterion := self.selected_criterion:
            change_low_risk_rule(self.workshop, criterion)
        elif self.cursor < len(self.high_rules):
            self._editor(self.high_rules).change()
        else:
            self._editor([*self.high_rules, {}]).extend()

    def action_combine(self) -> None:
        if self.cursor < len(self.high_rules):
            self._editor(self.high_rules).extend()
        else:
            self.complain("Select a high-risk rule first. Low risk always needs all of its lines.")

    def action_remove(self) -> None:
        if criterion := self.selected_criterion:
            session = with_low_risk_rule(self.session, criterion.code, ())
        else:
            kept = [rules for place, rules in enumerate(self.high_rules) if place != self.cursor]
            session = with_high_risk_rules(self.session, kept)
        self.workshop.change(session, "removing the rule")

    def action_confirm(self) -> None:
        self.workshop.change(self.session.with_categories(confirmed=True), "confirming the rules")
        self.workshop.move(1)

    def _editor(self, every: list[Rules]) -> HighRiskRuleEditor:
        return HighRiskRuleEditor(self.workshop, every, self.cursor, then=self._follow)

    def _follow(self, rules: Rules) -> None:
        if rules in self.high_rules:
            self.cursor = self.high_rules.index(rules)

    def _low_risk_table(self, width: int) -> tuple[Text, list[Text]]:
        """Its heading, and a row for each criterion. `names` and `needs` are the widths of two columns."""
        criteria = self.session.criteria
        worst = self.worst_ship
        names = min(max(plain(each.name).cell_len for each in criteria) + 1, width // 3)
        needs = width - 2 - names
        if worst:
            needs //= 2
        title = Text("Low risk needs all of these", f"bold {GOOD}")
        title = Text.assemble(fitted(title, 2 + names + needs))
        if worst:
            title.append("worst low-risk ship", "bold")
        return title, [self._low_row(each, worst, names, needs, width) for each in criteria]

    def _low_row(self, criterion: Criterion, worst: Ship | None, names: int, needs: int, width: int) -> Text:
        said = self.session.categories
        rule = said.low_risk.get(criterion.code)
        if said.lambda_12 is not None and criterion.weighted:
            words = Text("by the low-risk line", QUIET)
        elif rule:
            words = plain(rule_label(criterion, rule))
        elif criterion in self.silent:
            words = Text("! no say: any level", WARNING)
        else:
            words = Text("any level", QUIET)
        row = Text.assemble(fitted(plain(criterion.name), names - 1), " ", fitted(words, needs - 1), " ")
        if worst:
            style = QUIET if rule else WARNING
            row.append_text(plain(level_words(criterion, worst[criterion.code]), style))
        row = fitted(row, width - 2)
        row.rstrip()
        return row

    def _draw_worst(self, width: int, height: int) -> Blocks:
        worst = self.worst_ship
        if self.workshop.value_model is None:
            return [Text("It is shown once the weights are known.", QUIET)]
        if worst is None:
            return [Text("None to show.", QUIET)]
        return ships_table(self.session.criteria, [ShownShip("Low risk", worst, colour=GOOD)], width, height)
