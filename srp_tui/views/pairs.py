"""Pairs of criteria that interact: read back as costs, with their working, conflicts and repairs."""

from collections.abc import Mapping
from fractions import Fraction
from typing import NamedTuple

from attrs import evolve
from rich.text import Text

from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.terms import Codes, least_slopes, pairings_of, raw_terms, reversed_criteria
from srp_tui.core.model.weights import Interaction, shares_of
from srp_tui.core.numbers import fixed, short
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.pair_repairs import PairRepair, blamed_pairs
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, listed
from srp_tui.views.text import BAD, QUIET, Blocks, Hanging, new_table, plain

PAIRS_QUESTION = "Does either of two strengths largely make up for the other?"


class Costs(NamedTuple):
    """Points of value that the best ship loses by each weakness alone, and by both."""

    first: Fraction
    second: Fraction
    both: Fraction

    @property
    def added_up(self) -> Fraction:
        return self.first + self.second

    @property
    def overlap(self) -> Fraction:
        """How much less a strength adds to a ship that has the other one already."""
        return self.both - self.added_up

    @property
    def verdict(self) -> str:
        if self.overlap == 0:
            return "the two simply add up"
        if self.overlap < 0:
            return "each strength counts for more with the other"
        lesser_gain = self.both - max(self.first, self.second)
        degree = "largely" if 2 * self.overlap >= lesser_gain else "partly"
        return f"either strength {degree} makes up for the other"


def costs_of(model: ValueModel, codes: Codes) -> Costs:
    def cost(*weak: str) -> Fraction:
        return 100 - model.value_if_otherwise_good(dict.fromkeys(weak, Fraction(0)))

    return Costs(cost(codes[0]), cost(codes[1]), cost(*codes))


def weakness(session: Session, code: str) -> str:
    """The level that is worth 0."""
    criterion = session.criterion(code)
    level = session.scales[code].swing[0]
    if criterion.continuous or level not in criterion.descriptions:
        return f'{criterion.name} "{criterion.label(level)}"'
    return f'"{criterion.label(level)}"'


def costs_sentence(session: Session, model: ValueModel, codes: tuple[str, str]) -> str:
    costs = costs_of(model, codes)
    first, second = (weakness(session, code) for code in codes)
    return (
        f"From a ship worth 100, {first} alone costs {fixed(costs.first, 1)}, and {second} alone "
        f"{fixed(costs.second, 1)}. Both cost {fixed(costs.both, 1)}. {effect_sentence(model, codes)}"
    )


def effect_sentence(model: ValueModel, codes: tuple[str, str]) -> str:
    """What the pair says, and what that does to a ship with both weaknesses, which few would guess."""
    costs = costs_of(model, codes)
    verdict = costs.verdict.capitalize()
    if costs.overlap == 0:
        return f"{verdict}."
    before = _costs_without(model, codes)
    way = "safer" if costs.both < before.both else "riskier"
    return (
        f"{verdict}. With this pair, a ship with both weaknesses counts as {way}: "
        f"they cost {fixed(costs.both, 1)}, not {fixed(before.both, 1)}."
    )


def costs_without_sentence(model: ValueModel, codes: tuple[str, str]) -> str:
    costs = _costs_without(model, codes)
    return (
        f"Without this pair they cost {fixed(costs.first, 1)} and {fixed(costs.second, 1)}, and both "
        f"{fixed(costs.both, 1)}. All weaknesses together always cost 100; the others make up the rest."
    )


def _costs_without(model: ValueModel, codes: tuple[str, str]) -> Costs:
    others = tuple(each for each in model.pairings if set(each.codes) != set(codes))
    return costs_of(evolve(model, pairings=others), codes)


def answer_sentence(session: Session, said: Interaction) -> str:
    better, lesser = (session.criterion(code).name for code in session.weighting.by_rank(said.criteria))
    return (
        f"The dummy ship that is good on both {better} and {lesser} lies "
        f"{cards_text(said.low, said.high)} above the one that is good on {better} alone."
    )


def pairs_working(session: Session, model: ValueModel | None) -> Blocks:
    blocks: Blocks = []
    for said in session.weighting.interactions:
        blocks.append(plain(answer_sentence(session, said)))
        if model:
            blocks += [plain(costs_sentence(session, model, said.criteria)), Text()]
    if model is None:
        return blocks
    raw = raw_terms(model.shares, model.pairings, model.z)
    view = new_table("term", "raw weight", "share of the total")
    for term in model.terms:
        view.add_row(plain(term.name), fixed(raw[term.codes], 4), fixed(term.weight, 4))
    formula = (
        "A pair's raw weight is its cards plus one, in steps, less the smaller of its two raw weights. "
        "It multiplies the smaller of the ship's two values."
    )
    return [*blocks, view, Text(formula, QUIET)]


def pairs_conflict_view(session: Session, z: Fraction) -> Blocks:
    """Why a better ship would be worth less, in the steps of the ranking."""
    weighting = session.weighting
    if z == 1:
        return [Text("All the dummy ships tie, so a card is worth nothing.")]
    terms = raw_terms(shares_of(weighting.table), pairings_of(weighting), z)
    blocks: Blocks = []
    for code in reversed_criteria(terms):
        blocks += _reversal_view(session, z, terms, code)
    return blocks


def _reversal_view(session: Session, z: Fraction, terms: Mapping[Codes, Fraction], code: str) -> Blocks:
    """What one criterion adds alone, and what its pairs take away."""
    weighting = session.weighting
    step = (z - 1) / weighting.table.positions[-1]
    name = session.criterion(code).name
    pairs = [each for each in blamed_pairs(weighting, z) if code in each.criteria]
    others = [session.criterion(other).name for each in pairs for other in each.criteria if other != code]
    words = f"A ship that is good on {listed(others)} would lose value by getting better on {name}."
    alone = short(terms[(code,)] / step, 1)
    blocks: Blocks = [
        Hanging.assemble(("✗ ", f"bold {BAD}"), plain(words, "bold")),
        Hanging.assemble("  ", plain(f"Alone, {name} adds {alone} steps.")),
    ]
    for each, other in zip(pairs, others, strict=True):
        taken = short(-terms[each.criteria] / step, 1)
        line = f"With {other}, at {cards_text(each.low, each.high)}, it adds {taken} fewer."
        blocks.append(Hanging.assemble("  • ", plain(line)))
    excess = short(-least_slopes(terms)[code] / step, 1)
    return [*blocks, Text(f"  That is {excess} more than it has to give.")]


def pair_repair_changes(session: Session, repair: PairRepair) -> list[str]:
    lines = []
    for change in repair.changes:
        was = change.before
        now = "withdrawn" if change.count is None else cards_text(change.count, change.count)
        lines.append(f"{session.pair_title(was.criteria)}: {now}, not {cards_text(was.low, was.high)}")
    return lines


def pair_repair_effect(session: Session, repair: PairRepair) -> str:
    model = value_model_so_far(evolve(session, weighting=repair.applied_to(session.weighting)))
    assert model is not None
    changed = repair.changes[0]
    if changed.count is None:
        return "the two then simply add up"
    costs = costs_of(model, changed.before.criteria)
    return f"then {costs.verdict}; both cost {fixed(costs.both, 1)}"
