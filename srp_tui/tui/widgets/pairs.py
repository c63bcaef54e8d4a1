"""The ships of a pair of criteria, and what its two weaknesses cost."""

from collections.abc import Sequence
from fractions import Fraction

from rich.text import Text

from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.numbers import fixed
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text
from srp_tui.tui.widgets.cards import blank_cards
from srp_tui.tui.widgets.drawing import clickable
from srp_tui.tui.widgets.ships import ShownShip, level_phrase, ship_letter, ships_table
from srp_tui.views.pairs import costs_of
from srp_tui.views.text import ACCENT, QUIET, Blocks, Hanging, bar, fitted, plain

Pair = tuple[str, str]

_LONGEST_BAR = 36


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
