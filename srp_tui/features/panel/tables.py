"""The members' orders and cards."""

from collections.abc import Sequence
from itertools import combinations, pairwise

from attrs import evolve

from srp_tui.core.cards.shares import gap_share, mean, mean_cards, place_of
from srp_tui.core.cards.table import CardTable, Item, Order
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.numbers import short
from srp_tui.core.session.panel import Member
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, counted, listed
from srp_tui.features.panel.hearing import Hearing, Row, Voice, percent, span
from srp_tui.features.panel.shared_answers import other_ships
from srp_tui.views.cards import rank_letter

AS_SHOWN = "as shown"


def order_hearing(session: Session, members: Sequence[Member], name: str) -> Hearing:
    tables = [member.answers.tables[name] for member in members]
    places = {
        item: [place_of(table, item) for table in tables] for item in reversed(session.tables[name].ranks)
    }
    means = {item: mean(each) for item, each in places.items()}
    by_mean = tuple(
        tuple(item for item in reversed(means) if means[item] == place)
        for place in sorted(set(means.values()), reverse=True)
    )
    voices = []
    for member, table in zip(members, tables, strict=True):
        aside = _order_aside(session, member, name)
        voice = _order_voice(session, name, table.order)
        voices.append(Voice(voice.brief + aside, voice.full + aside))
    rows = [
        Row(_row_label(session, name, item), [short(place, 1) for place in each], short(means[item], 1))
        for item, each in places.items()
    ]
    return Hearing(
        subject="The order, safest first",
        voices=voices,
        mean=_order_voice(session, name, by_mean),
        caption="place, 1 being safest",
        rows=rows,
    )


def gap_hearing(session: Session, members: Sequence[Member], name: str, worse: Item, better: Item) -> Hearing:
    tables = [member.answers.tables[name] for member in members]
    shares = [gap_share(table, worse, better) for table in tables]
    voices = []
    for member, table in zip(members, tables, strict=True):
        aside = ships_aside(session, member, name)
        voice = _gap_voice(table, worse, better)
        voices.append(evolve(voice, brief=voice.brief + aside, full=voice.full + aside))
    cards = mean_cards(tables, worse, better)
    in_cards = "" if cards is None else f"about {counted(cards, 'card')}"
    shown = session.tables[name]
    own = None
    if shown.consistent and shown.complete:
        share = gap_share(shown, worse, better)
        own = Voice(percent(share), size=share)
    legend = "% of each whole scale"
    if any(len(shown.order[shown.ranks[item]]) > 1 for item in (worse, better)):
        legend = f"% for {_noun(session, name, better)} → {_noun(session, name, worse)}"
    return Hearing(
        subject=f"{_gap_name(session, name, worse, better)}, as a share of the whole scale",
        voices=voices,
        mean=Voice(percent(mean(shares)), size=mean(shares), detail=in_cards),
        own=own,
        legend=legend,
        spread=span(list(map(percent, shares)), shares),
        caption="share of the scale",
        rows=_gap_rows(session, name, tables),
    )


def _item_name(session: Session, name: str, item: Item) -> str:
    """A dummy ship goes by its letter, as on its card."""
    if name == WEIGHTS:
        return rank_letter([each.code for each in session.weighted].index(str(item)))
    return session.label(name, item)


def _noun(session: Session, name: str, item: Item) -> str:
    words = _item_name(session, name, item)
    if name == WEIGHTS:
        return f"ship {words}"
    return f'"{words}"'


def _row_label(session: Session, name: str, item: Item) -> str:
    label = session.label(name, item)
    if name == WEIGHTS:
        return f"{_item_name(session, name, item)} {label}"
    return label


def _gap_name(session: Session, name: str, worse: Item, better: Item) -> str:
    return f"From {_noun(session, name, better)} down to {_noun(session, name, worse)}"


def _sequence(session: Session, name: str, order: Order) -> str:
    ranks = []
    for rank in reversed(order):
        tied = [_item_name(session, name, item) for item in reversed(rank)]
        ranks.append(" = ".join(tied))
    return " > ".join(ranks)


def _order_voice(session: Session, name: str, order: Order) -> Voice:
    """In brief, an order is told by how it departs from the one on the screen."""
    shown = session.tables[name].ranks
    ranks = CardTable(order).ranks
    whole = _sequence(session, name, order)
    changes = []
    for one, other in combinations(reversed(ranks), 2):
        if ranks[one] == ranks[other] and shown[one] != shown[other]:
            changes.append(f"ties {_noun(session, name, one)} with {_noun(session, name, other)}")
        elif ranks[one] > ranks[other] and shown[one] <= shown[other]:
            changes.append(f"puts {_noun(session, name, one)} above {_noun(session, name, other)}")
    if not changes:
        return Voice(AS_SHOWN, whole)
    if len(changes) == 1:
        return Voice(changes[0], whole)
    return Voice(whole, whole)


def _order_aside(session: Session, member: Member, name: str) -> str:
    if name == WEIGHTS:
        return ships_aside(session, member, name)
    own = member.answers.scales[name]
    if not (own.references or session.scales[name].references):
        return ""
    lower, upper = (_noun(session, name, level) for level in own.swing)
    return f", with {lower} as 0 and {upper} as 100"


def ships_aside(session: Session, member: Member, name: str) -> str:
    """A member who took other levels for the best or the worst ranked other imaginary ships."""
    if name != WEIGHTS:
        return ""
    codes = other_ships(session, member)
    if not codes:
        return ""
    return f" (other ships, in {listed(session.criterion(code).name for code in codes)})"


def _gap_voice(table: CardTable, worse: Item, better: Item) -> Voice:
    share = gap_share(table, worse, better)
    lower, upper = sorted((table.ranks[worse], table.ranks[better]))
    if lower == upper:
        return Voice("tied", "tied, so no gap", share)
    amount = percent(abs(share))
    if share < 0:
        return Voice(f"reversed by {amount}", f"the other way round, by {amount}", share)
    if table.top == 1:
        return Voice(amount, f"{amount}: the only gap", share)
    if said := table.stated((lower, upper)):
        cards = cards_text(said.low, said.high)
        middle = "" if said.low == said.high else " at the middle"
        return Voice(amount, f"{amount}{middle}: {cards}", share, cards)
    cards = cards_text(*table.cards((lower, upper)))
    asked = "skipped" if table.is_skipped((lower, upper)) else "not asked"
    return Voice(amount, f"{amount}: {asked}; other answers make it {cards}", share, "implied")


def _gap_rows(session: Session, name: str, tables: Sequence[CardTable]) -> list[Row]:
    """Each dummy ship against the top one, as they are asked; each level against the next."""
    items = list(reversed(session.tables[name].ranks))
    gaps = list(pairwise(items))
    if name == WEIGHTS:
        top, *others = items
        gaps = [(top, item) for item in others]
    rows = []
    for better, worse in gaps:
        shares = [gap_share(table, worse, better) for table in tables]
        label = f"{_item_name(session, name, better)} → {_row_label(session, name, worse)}"
        cells = [percent(share) if share else "tied" for share in shares]
        rows.append(Row(label, cells, percent(mean(shares))))
    return rows
