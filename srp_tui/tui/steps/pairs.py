"""Pairs on which one strength makes up for the other. The usual way through a workshop passes this by."""

from fractions import Fraction
from typing import ClassVar

from attrs import evolve
from rich.text import Text
from textual import on
from textual.binding import Binding, BindingType

from srp_tui.core.limits import MAX_INTERACTIONS
from srp_tui.core.model.interactions import neutral_count
from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.weights import Interaction, Weighting
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.pair_repairs import PairRepair, z_in_conflict
from srp_tui.core.session.progress import Problem, weight_problems, z_of
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, counted
from srp_tui.tui.dialogs.pairs import PairsConflict, ask_for_a_rule, name_a_pair
from srp_tui.tui.steps.base import PAGE_KEYS, Aside, key
from srp_tui.tui.steps.count_draft import RANGE, CountDraftStep, Counts
from srp_tui.tui.widgets.charts import weights_chart
from srp_tui.tui.widgets.drawing import Drawing, Picture
from srp_tui.tui.widgets.pairs import (
    combined_rules,
    cost_bars,
    example,
    pair_name,
    pair_ships,
    pair_tabs,
    pairs_so_far,
)
from srp_tui.tui.widgets.ships import ship_letter
from srp_tui.tui.workshop import Workshop
from srp_tui.views.pairs import PAIRS_QUESTION, costs_without_sentence, effect_sentence
from srp_tui.views.text import BAD, QUIET, Blocks, Hanging, question

_ROOMY = 20
_BENEATH_THE_SHIPS = 10
_SMALL_SHIPS = 5
"""All three are lines of the board."""
_ON_A_PAIR = ("range", "nudge", "fewer_or_range", "remove")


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
    BUTTONS: ClassVar[list[Binding]] = [
        key("enter", "confirm", "Go on"),
        key("a", "name_a_pair", "Name a pair", "name a pair of weaknesses"),
        key("h", "make_a_rule", "Rule", "make a ship with both weaknesses high risk"),
        RANGE,
        key("x,delete", "remove", "Remove", "withdraw this pair"),
    ]
    BINDINGS: ClassVar[list[BindingType]] = [
        *BUTTONS,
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
        self.field.set_class(not self.codes, "unused")
        self.field.characters = self.CHARACTERS if self.codes else ""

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
        if z_in_conflict(self._preview):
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

    def asides(self) -> tuple[Aside, Aside]:
        return (
            Aside("Pairs so far", lambda *_: self._draw_pairs()),
            Aside("Weights so far", lambda width, _: weights_chart(self._preview, width)),
        )

    @on(Drawing.Pressed, "#board")
    def _select_clicked(self, event: Drawing.Pressed) -> None:
        with self.host.acting():
            self._select(*self._pairs[event.item])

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
            self._select(*pairs[min(max(self._place + by, 0), len(pairs) - 1)])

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
    def _preview(self) -> Session:
        """The session as it would be, if the draft were confirmed."""
        counts = self.draft_counts
        if counts is None or self.pair is None:
            return self.session
        return evolve(
            self.session, weighting=self.session.weighting.interacting(Interaction(self.pair, *counts))
        )

    @property
    def _answered_model(self) -> ValueModel | None:
        """None unless the pair in view has a count, and the pairs give a model."""
        preview = self._preview
        if preview.weighting.interaction(self.codes) is None:
            return None
        return self.workshop.jobs.now("pair's model", preview, lambda: value_model_so_far(preview))

    def _draw_pairs(self) -> Blocks:
        blocks = pairs_so_far(self._preview)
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
        weighting = self._preview.weighting
        self.drop_draft()
        self._change(weighting, f"{cards_text(*counts)} for the pair")
        if not self._offer_repairs() and self.session.categories.lambda_23 is not None:
            self.host.warn("A pair moves every ship's value, so look at the high-risk line again.")

    def _record_rule(self, session: Session) -> None:
        self.leave_draft()
        if session.weighting.interaction(self.codes) is None:
            self.codes = []
        self.workshop.change(session, "the high-risk rule")
        self.host.say("The rule is added. It can be changed under Rules, and u takes it back.")

    def _offer_repairs(self) -> bool:
        """Say whether there is a conflict."""
        z = z_in_conflict(self.session)
        if z:
            self.host.open(PairsConflict(self.session, z), self._repair)
        return bool(z)

    def _repair(self, repair: PairRepair) -> None:
        self._change(repair.applied_to(self.session.weighting), "the repair")
        first = repair.changes[0]
        self.codes = []
        if first.count is not None:
            self.codes = list(first.before.criteria)
        self.host.say("The repair is applied. u takes it back.")

    def _change(self, weighting: Weighting, what: str) -> None:
        self.workshop.change(evolve(self.session, weighting=weighting), what)
