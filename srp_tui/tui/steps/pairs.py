"""Pairs on which one strength makes up for the other. The usual way through a workshop passes this by."""

from collections.abc import Callable, Sequence
from fractions import Fraction
from string import ascii_lowercase

from attrs import evolve
from rich.text import Text
from textual.geometry import clamp

from srp_tui.core.limits import MAX_INTERACTIONS
from srp_tui.core.model.categories import Rule, Rules, combination_phrase, high_risk_rules
from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.terms import neutral_count
from srp_tui.core.model.weights import Interaction, Weighting
from srp_tui.core.numbers import fixed
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.pair_repairs import PairRepair, pair_repairs, z_in_conflict
from srp_tui.core.session.progress import Problem, weight_problems, z_of
from srp_tui.core.session.rules import with_entry, with_high_risk_rules
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, counted
from srp_tui.tui.dialogs.base import AGREE
from srp_tui.tui.dialogs.conflict import RepairMenu, which_repair
from srp_tui.tui.dialogs.menus import Choice, Menu
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import PAGE_KEYS, SideBox
from srp_tui.tui.steps.drafts import RANGE, CountDraftStep, Counts
from srp_tui.tui.steps.rules import entry_dialog
from srp_tui.tui.widgets.cards import blank_cards
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.widgets.ships import ShownShip, level_phrase, ship_letter, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.pairs import (
    PAIRS_QUESTION,
    costs_of,
    costs_without_sentence,
    effect_sentence,
    pair_repair_changes,
    pair_repair_effect,
    pairs_conflict_view,
    weakness,
)
from srp_tui.views.text import ACCENT, BAD, QUIET, Blocks, Hanging, bar, fitted, plain, question

_ROOMY = 20
_BENEATH_THE_SHIPS = 10
_SMALL_SHIPS = 5
"""All three are lines of the board."""
_ON_A_PAIR = ("range", "nudge", "fewer_or_range", "remove")


Pair = tuple[str, str]
_LONGEST_BAR = 36
_KEYS = "123456789"


class PairsStep(CountDraftStep):
    HELP = """So far, each weakness costs a ship the same, whatever else is wrong with it. If the expert \
feels that either of two strengths largely makes up for the other, name the pair with a. Most workshops \
need no pair.

Such a pair makes ships with both weaknesses count as safer, not riskier. If the expert means that a ship \
with both is high risk, that is a rule: h asks for it.

For a pair, one more imaginary ship is shown, good on both. Ask how many blank cards lie between it and the \
better of the two single ships, as in the ranking. Few cards mean that one strength does most of the good, \
and many that each counts for more with the other. Read the effect back before you press Enter.

A range such as 2-4 will do. x withdraws a pair, and ↑ ↓ lead to the others."""
    BINDINGS = [
        button("enter", "confirm", "Go on"),
        button("a", "name_a_pair", "Name a pair", "name a pair of weaknesses"),
        button("h", "make_a_rule", "Rule", "make a ship with both weaknesses high risk"),
        RANGE,
        button("x,delete", "remove", "Remove", "withdraw this pair"),
        key("up,left", "select(-1)", "the pair before"),
        key("down,right", "select(1)", "the next pair"),
        *PAGE_KEYS,
    ]
    SHARED = ("codes", "draft")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.codes: list[str] = []
        """The pair in view, which may have no answer yet; empty if there is none."""
        self.settle()

    @classmethod
    def obstacle(cls, workshop: Workshop) -> Problem | None:
        return next(iter(weight_problems(workshop.session)), None)

    @property
    def pair(self) -> tuple[str, str] | None:
        """The one with the better dummy ship comes first."""
        self.settle()
        if not self.codes:
            return None
        return self.session.weighting.by_rank((self.codes[0], self.codes[1]))

    @property
    def asked_about(self) -> tuple[str, ...]:
        return self.pair or ()

    @property
    def stated_counts(self) -> Counts | None:
        said = self.session.weighting.interaction(self.codes)
        return (said.low, said.high) if said else None

    @property
    def starting_count(self) -> int:
        """About where the two would simply add up."""
        z = z_of(self.session)
        if self.pair is None or not isinstance(z, Fraction) or z == 1:
            return 0
        return max(round(neutral_count(self.session.weighting, self.pair, z)), 0)

    @property
    def heading(self) -> str:
        if len(self._pairs) < 2:
            return super().heading
        return f"{super().heading} {self._place + 1}/{len(self._pairs)}, by ↑ ↓"

    def settle(self) -> None:
        if not set(self.codes) <= self.session.scales.keys():
            self.codes = []
        interactions = self.session.weighting.interactions
        if interactions and not self.codes:
            self.codes = list(interactions[0].criteria)

    def redraw(self) -> None:
        super().redraw()
        self.query_one("#answers Label").display = bool(self.codes)
        self.use_field(bool(self.codes))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "name_a_pair":
            return self.session.weighting.table.top > 0
        if action in _ON_A_PAIR:
            return bool(self.codes)
        return True

    def button_words(self) -> dict[str, str]:
        if not self.codes:
            return {"confirm": "No, go on"}
        if self.draft or self.stated_counts is None:
            confirm = "Confirm"
        elif self.workshop.value_model:
            confirm = "Go on"
        else:
            confirm = "Repair"
        return {"confirm": confirm, "name_a_pair": "Another pair"}

    def question(self) -> Blocks:
        if not self.session.weighting.table.top:
            return [question("All the ships were ranked alike, so no pair can be placed among them.")]
        if self.pair is None:
            return [
                question(PAIRS_QUESTION),
                Text("If none comes to mind, go on. Most workshops need no pair."),
            ]
        better = ship_letter(self.session, self.pair[0])
        return [
            question(f"How much safer is ship {pair_name(self.session, self.pair)} than ship {better}?"),
            Text("Place blank cards, as before. All three are poor in every other way."),
        ]

    def board(self, width: int, height: int) -> Picture:
        if self.pair is None:
            shown = example(self.session, self.workshop.value_model, width)
            return Picture([*shown, Text(), *combined_rules(self.session)], centred=True)
        counts = self.draft_counts or self.stated_counts
        roomy = height >= _ROOMY
        ships_height = height - _BENEATH_THE_SHIPS if roomy else _SMALL_SHIPS
        lines = pair_ships(self.session, self.pair, counts, width, ships_height)
        if model := self._answered_model:
            lines += [Text(), *cost_bars(self.session, model, self.pair, width)]
        if roomy and len(self._pairs) > 1:
            lines += [Text(), pair_tabs(self.session, self._pairs, self.codes)]
        return Picture(lines, centred=True)

    def remark(self) -> Blocks:
        if remark := self.draft_remark():
            return remark
        if z_in_conflict(self.preview):
            words = "A better ship would be worth less. Enter shows why, and how to repair it."
            return [Hanging.assemble(("✗ ", f"bold {BAD}"), words)]
        offer = Text("Is a ship with both high risk? Then it is a rule: press h.", QUIET)
        if self.pair is None:
            return [offer]
        if model := self._answered_model:
            words = effect_sentence(model, self.pair)
            if self.draft:
                words += " Is that right?"
            return [Text(words), offer]
        neutral = counted(self.starting_count, "card")
        words = (
            f"At about {neutral}, the two simply add up. With fewer, either strength makes up for the other."
        )
        return [Text(words, QUIET), offer]

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return SideBox("Pairs so far", lambda *_: self._draw_pairs()), self.weights_box()

    def clicked(self, item: int) -> None:
        self._select(*self._pairs[item])

    def action_confirm(self) -> None:
        if self.draft:
            self._record_draft()
        elif self.codes and self.stated_counts is None:
            self.complain("Nothing is answered yet. Type a count of cards, or press x to drop this pair.")
        elif not self._offer_repairs():
            self.workshop.move(1)

    def action_name_a_pair(self) -> None:
        if len(self.session.weighting.interactions) == MAX_INTERACTIONS:
            self.complain(f"At most {MAX_INTERACTIONS} pairs may interact. Remove one first.")
        else:
            name_a_pair(self.workshop, self._select, "Which other weakness forms a pair with {}?")

    def action_make_a_rule(self) -> None:
        def ask(first: str, second: str) -> None:
            ask_for_a_rule(self.workshop, (first, second), self._record_rule)

        if self.pair:
            ask(*self.pair)
        else:
            name_a_pair(self.workshop, ask, "What makes a ship high risk, together with {}?")

    def action_select(self, by: int) -> None:
        pairs = self._pairs
        if pairs:
            self._select(*pairs[clamp(self._place + by, 0, len(pairs) - 1)])

    def action_remove(self) -> None:
        assert self.pair is not None
        weighting = self.session.weighting
        if weighting.interaction(self.pair):
            self._change(weighting.without_interaction(self.pair), "withdrawing the pair")
        self.drop_draft()
        self.codes = []

    @property
    def _pairs(self) -> list[tuple[str, str]]:
        """Those that are answered, and the one in view."""
        pairs = [each.criteria for each in self.session.weighting.interactions]
        if self.pair and self.stated_counts is None:
            pairs.append(self.pair)
        return pairs

    @property
    def _place(self) -> int:
        return [set(pair) for pair in self._pairs].index(set(self.codes))

    @property
    def preview(self) -> Session:
        counts = self.draft_counts
        if counts is None or self.pair is None:
            return self.session
        return evolve(
            self.session, weighting=self.session.weighting.interacting(Interaction(self.pair, *counts))
        )

    @property
    def _answered_model(self) -> ValueModel | None:
        """None unless the pair in view has a count, and the pairs give a model."""
        preview = self.preview
        if preview.weighting.interaction(self.codes) is None:
            return None
        return self.workshop.jobs.now("pair's model", preview, lambda: value_model_so_far(preview))

    def _draw_pairs(self) -> Blocks:
        blocks = pairs_so_far(self.preview)
        if self.pair and (model := self._answered_model):
            blocks.append(Text(costs_without_sentence(model, self.pair), QUIET))
        return blocks

    def _select(self, first: str, second: str) -> None:
        if {first, second} != set(self.codes):
            self.leave_draft()
        self.codes = [first, second]

    def _record_draft(self) -> None:
        counts = self.draft_counts
        if counts is None:
            self.refuse_draft()
            return
        weighting = self.preview.weighting
        self.drop_draft()
        self._change(weighting, f"{cards_text(*counts)} for the pair")
        if not self._offer_repairs() and self.session.categories.lambda_23 is not None:
            self.app.warn("A pair moves every ship's value, so look at the high-risk line again.")

    def _record_rule(self, session: Session) -> None:
        self.leave_draft()
        if session.weighting.interaction(self.codes) is None:
            self.codes = []
        self.workshop.change(session, "the high-risk rule")
        self.app.inform("The rule is added. It can be changed under Rules, and u takes it back.")

    def _offer_repairs(self) -> bool:
        """Say whether there is a conflict."""
        z = z_in_conflict(self.session)
        if z:
            self.app.open(PairsConflict(self.session, z), self._repair)
        return bool(z)

    def _repair(self, repair: PairRepair) -> None:
        self._change(repair.applied_to(self.session.weighting), "the repair")
        first = repair.changes[0]
        self.codes = []
        if first.count is not None:
            self.codes = list(first.before.criteria)
        self.app.inform("The repair is applied. u takes it back.")

    def _change(self, weighting: Weighting, what: str) -> None:
        self.workshop.change(evolve(self.session, weighting=weighting), what)


def pair_name(session: Session, pair: Pair) -> str:
    return "+".join(ship_letter(session, code) for code in pair)


def pair_ships(
    session: Session, pair: Pair, counts: tuple[int, int] | None, width: int, height: int
) -> Blocks:
    """The ship that is good on both, the two single ones, and the cards between the first two."""

    def shown(name: str, *strengths: str) -> ShownShip:
        levels = session.dummy_ship(*strengths)
        return ShownShip(f"Ship {name}", {code: levels[code] for code in pair}, strengths)

    both = pair_name(session, pair)
    better = ship_letter(session, pair[0])
    ships = [shown(both, *pair), *(shown(ship_letter(session, code), code) for code in pair)]
    cards = Text("?", "bold")
    if counts:
        cards = Text.assemble(*blank_cards(*counts, width, 1), " ", (cards_text(*counts), "bold"))
    between = Text.assemble(f"Between ship {both} and ship {better}: ", cards)
    return [*ships_table(session.criteria, ships, width, height), Text(), between]


def cost_bars(session: Session, model: ValueModel, pair: Pair, width: int) -> Blocks:
    costs = costs_of(model, pair)
    first, second = (level_phrase(session.criterion(code), session.scales[code].swing[0]) for code in pair)
    rows = [(first, costs.first), (second, costs.second), ("both weaknesses", costs.both)]
    names = min(max(plain(name).cell_len for name, _ in rows) + 2, width // 2)
    room = min(width - names - 13, _LONGEST_BAR)
    largest = max(costs.both, Fraction(1))
    return [
        Text.assemble(
            fitted(plain(name), names), f"costs {fixed(cost, 1):>5} ", (bar(cost / largest, room), ACCENT)
        )
        for name, cost in rows
    ]


def example(session: Session, model: ValueModel | None, width: int) -> Blocks:
    """What it means that weaknesses simply add up, shown on the two that count most."""
    if model is None:
        return []
    first, second, *_ = sorted(model.weights, key=model.weights.__getitem__, reverse=True)
    closing = (
        "A pair says: if a ship is good on one of these, the other matters less. "
        "That makes both weaknesses cost less, alone and together."
    )
    return [
        Text("So far, two weaknesses cost a ship just what each costs alone. For example:"),
        Text(),
        *cost_bars(session, model, (first, second), width),
        Text(),
        Text(closing),
    ]


def combined_rules(session: Session) -> Blocks:
    phrases = (combination_phrase(session.criteria, each) for each in session.categories.high_risk_all)
    return [Hanging.assemble(("High risk: ", "bold"), plain(each)) for each in phrases]


def pair_tabs(session: Session, pairs: Sequence[Pair], selected: Sequence[str]) -> Text:
    tabs = []
    for place, pair in enumerate(pairs):
        name = pair_name(session, session.weighting.by_rank(pair))
        tab = Text(f" {name} ")
        if set(pair) == set(selected):
            tab.stylize("bold reverse")
        tabs.append(clickable(tab, place))
    return Text.assemble(("Pairs: ", QUIET), Text(" ").join(tabs))


def pairs_so_far(session: Session) -> Blocks:
    model = value_model_so_far(session)
    lines: Blocks = []
    for said in session.weighting.interactions:
        words = cards_text(said.low, said.high)
        if model:
            words += f": {costs_of(model, said.criteria).verdict}"
        lines += [plain(session.pair_title(said.criteria), "bold"), Hanging(f"  {words}"), Text()]
    return lines or [Text("None, so all weaknesses simply add up.", QUIET)]


def name_a_pair(workshop: Workshop, then: Callable[[str, str], object], second_question: str) -> None:
    """The first weakness takes the place of {} in `second_question`."""
    session = workshop.session

    def ask_for_the_second(first: str) -> None:
        lead = second_question.format(weakness(session, first))
        workshop.app.open(_weakness_menu(session, lead, first), lambda second: then(first, second))

    workshop.app.open(_weakness_menu(session, "Which is the one weakness?"), ask_for_the_second)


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
            workshop.app.open(_rule_menu(session, pair, rules), then)
            return
        code = pair[len(rules)]

        def go_on(entry: Rule) -> None:
            if entry:
                ask(with_entry(session, rules, code, entry))
            else:
                workshop.app.warn("The rule needs both weaknesses, so none is added.")

        criterion = session.criterion(code)
        worst, _ = session.scales[code].swing
        proposal = () if criterion.continuous else (worst,)
        other = (
            combination_phrase(session.criteria, rules) or f"a weakness in {session.criterion(pair[1]).name}"
        )
        asked = f"What makes a ship high risk, together with {other}?"
        workshop.app.open(entry_dialog(session, criterion, proposal, asked, safe=False), go_on)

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
        super().__init__("Pairs of weaknesses: a conflict", for_expert=True)
        self._explanation = pairs_conflict_view(session, z)
        self._choices = [
            self.repair_choice(
                letter, pair_repair_changes(session, each), pair_repair_effect(session, each), each
            )
            for letter, each in zip(ascii_lowercase, pair_repairs(session.weighting, z), strict=False)
        ]

    def lead(self, width: int) -> Blocks:
        return [*self._explanation, Text(), which_repair(len(self._choices))]
