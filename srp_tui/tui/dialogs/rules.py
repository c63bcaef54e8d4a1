"""Changing one rule: ticking levels, or giving a number."""

from collections.abc import Callable, Sequence
from typing import Any, ClassVar

from textual.binding import Binding, BindingType

from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Rule, Rules, Threshold
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.rule_words import combination_phrase, rule_label
from srp_tui.core.numbers import number_text, parse_number
from srp_tui.core.session.rule_edits import with_entry, with_high_risk_rules, with_low_risk_rule
from srp_tui.core.session.session import Session
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.workshop import Workshop

_DONE = Binding("enter", "finish", "Done", priority=True)


class LevelTicks(Menu[Any]):
    """Its choices are levels, and it closes with the rule of those that are ticked."""

    HELP = "Space ticks a level or unticks it, and Enter records the rule. With no tick, there is no rule."
    BUTTONS: ClassVar[list[Binding]] = [_DONE, Binding("space", "choose", "Tick or untick"), BACK]
    BINDINGS: ClassVar[list[BindingType]] = [*BUTTONS]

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
        workshop.host.warn("The low-risk line stands in for this rule. Remove it on the cut-offs first.")
        return
    no_rule = () if criterion.continuous else criterion.levels
    rule = session.categories.low_risk.get(criterion.code, no_rule)
    dialog = entry_dialog(session, criterion, rule, "What may a low-risk ship have?", safe=True)
    workshop.host.open(dialog, record)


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
        self._workshop.host.open(menu, self._change_entry)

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
        self._workshop.host.open(dialog, record)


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
