"""Naming a pair of weaknesses, making a rule of it, and repairing pairs that give no model."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from string import ascii_lowercase

from attrs import evolve
from rich.console import RenderableType
from rich.text import Text

from srp_tui.core.model.categories import Rule, Rules, high_risk_rules
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.session.pair_repairs import PairRepair, pair_repairs
from srp_tui.core.session.rule_edits import with_entry, with_high_risk_rules
from srp_tui.core.session.session import Session
from srp_tui.tui.dialogs.base import AGREE
from srp_tui.tui.dialogs.conflict import RepairMenu, which_repair
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.dialogs.rules import entry_dialog
from srp_tui.tui.workshop import Workshop
from srp_tui.views.pairs import pair_repair_changes, pair_repair_effect, pairs_conflict_view, weakness

_KEYS = "123456789"


def name_a_pair(workshop: Workshop, then: Callable[[str, str], object], second_question: str) -> None:
    """The first weakness takes the place of {} in `second_question`."""
    session = workshop.session

    def ask_for_the_second(first: str) -> None:
        lead = second_question.format(weakness(session, first))
        workshop.host.open(_weakness_menu(session, lead, first), lambda second: then(first, second))

    workshop.host.open(_weakness_menu(session, "Which is the one weakness?"), ask_for_the_second)


def _weakness_menu(session: Session, lead: str, taken: str = "") -> Menu[str]:
    """A criterion has the same key in both menus."""
    choices = []
    for place, each in enumerate(session.weighted):
        if each.code != taken:
            worst, _ = session.scales[each.code].swing
            key = _KEYS[place : place + 1]  # Past the ninth, there is none.
            choices.append(Choice(each.name, each.code, key, detail=each.label(worst)))
    return Menu("A pair of weaknesses", choices, lead, for_expert=True)


def ask_for_a_rule(workshop: Workshop, pair: tuple[str, str], then: Callable[[Session], object]) -> None:
    """Ask where each weakness begins, and read the rule back. `then` gets the session that has it."""
    session = workshop.session

    def ask(rules: Rules) -> None:
        if len(rules) == len(pair):
            workshop.host.open(_rule_menu(session, pair, rules), then)
            return
        code = pair[len(rules)]

        def go_on(entry: Rule) -> None:
            if entry:
                ask(with_entry(session, rules, code, entry))
            else:
                workshop.host.warn("The rule needs both weaknesses, so none is added.")

        criterion = session.criterion(code)
        worst, _ = session.scales[code].swing
        proposal = () if criterion.continuous else (worst,)
        other = (
            combination_phrase(session.criteria, rules) or f"a weakness in {session.criterion(pair[1]).name}"
        )
        asked = f"What makes a ship high risk, together with {other}?"
        workshop.host.open(entry_dialog(session, criterion, proposal, asked, safe=False), go_on)

    ask({})


def _rule_menu(session: Session, pair: tuple[str, str], rules: Rules) -> Menu[Session]:
    said = session.categories
    ruled = with_high_risk_rules(session, [*high_risk_rules(said.high_risk, said.high_risk_all), rules])
    choices = [Choice("Yes, add the rule", ruled, "y")]
    if session.weighting.interaction(pair):
        instead = evolve(ruled, weighting=ruled.weighting.without_interaction(pair))
        choices = [
            Choice("Yes, instead of the pair", instead, "y", "its cards are withdrawn"),
            Choice("Yes, and keep the pair", ruled, "k", "it still moves every ship's value"),
        ]
    phrase = combination_phrase(session.criteria, rules)
    lead = f"Is every such ship high risk, whatever else is true of it?\n\n{phrase}."
    return Menu("A high-risk rule", choices, lead, highlighted=None, for_expert=True)


class PairsConflict(RepairMenu[PairRepair]):
    HELP = f"""Few cards between two ships say that a second strength adds little to the first. Said of \
several pairs with the same criterion, that can come to more than the criterion has to give.

Each repair changes as few answers as possible. Choose one with its letter or the arrows, and apply it \
with {AGREE}. Or press Escape, and ask about one of the pairs again."""

    def __init__(self, session: Session, z: Fraction) -> None:
        super().__init__("Pairs of weaknesses: a conflict")
        self._explanation = pairs_conflict_view(session, z)
        self._choices = [
            self.repair_choice(
                letter, pair_repair_changes(session, each), pair_repair_effect(session, each), each
            )
            for letter, each in zip(ascii_lowercase, pair_repairs(session.weighting, z), strict=False)
        ]

    def lead(self, width: int) -> Sequence[RenderableType]:
        return [*self._explanation, Text(), which_repair(len(self._choices))]
