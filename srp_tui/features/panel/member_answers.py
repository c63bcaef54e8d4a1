"""The members' answers to whichever question is in view."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from itertools import combinations, pairwise
from typing import NamedTuple

from attrs import evolve, field, frozen

from srp_tui.core.cards.shares import gap_share, mean, mean_cards, place_of
from srp_tui.core.cards.table import CardTable, Item, Order
from srp_tui.core.model.categories import Categories, combination_phrase, high_risk_rules, rules_key
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.weights import Use, raw_weights
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.session.session import Member, Session, Step, Task
from srp_tui.core.session.steps import describe, step_title
from srp_tui.core.wording import cards_text, counted, listed
from srp_tui.features.panel.agreement import ends_key, is_answered, model_of, other_ships
from srp_tui.views.cards import rank_letter
from srp_tui.views.pairs import costs_of
from srp_tui.views.trade_off import trade_off_sentence


@frozen
class ShownAnswer:
    """One member's answer, or their mean."""

    brief: str
    full: str = ""
    """Where there is more to say than `brief` does."""
    size: Fraction | None = None
    """The answer as a number, where it is one."""
    detail: str = ""
    """What lies behind that number. It is the first thing to go where room is short."""

    @property
    def detailed(self) -> str:
        if not self.detail:
            return self.brief
        return f"{self.brief} ({self.detail})"


@frozen
class Row:
    label: str
    cells: list[str]
    """One for each member."""
    mean: str


@frozen
class MemberAnswers:
    subject: str
    answers: list[ShownAnswer]
    """One for each member."""
    mean: ShownAnswer | None = None
    own: ShownAnswer | None = None
    """The panel's answer in the same terms, where the screen does not show it so."""
    legend: str = ""
    """A few words beside the answers, where the subject has no room."""
    spread: str = ""
    """From the least answer to the greatest, for where they do not all fit."""
    caption: str = ""
    rows: list[Row] = field(factory=list)
    """The whole step, of which the question may be a part."""


def percent(share: Fraction) -> str:
    return f"{fixed(100 * share, 0)}%".replace("-", "−")


def span(texts: Sequence[str], sizes: Sequence[Fraction]) -> str:
    least = texts[sizes.index(min(sizes))]
    most = texts[sizes.index(max(sizes))]
    if least == most:
        return least
    return f"{least} to {most}"


def member_answers(session: Session, step: Step, items: tuple[Item, ...] = ()) -> MemberAnswers | None:
    """None where there is nothing to compare. `items` are the two that the question is about."""
    assert session.panel is not None
    members = session.panel.members
    if step.table:
        if step.task is Task.ORDER or not items:
            return _orders(session, members, step.table)
        return _gaps(session, members, step.table, *items)
    if step.task is Task.TRADE_OFF:
        return _trade_off(session, members)
    if step.task is Task.PAIRS and items:
        return _pair(session, members, tuple(map(str, items)))
    if step.task is Task.PAIRS:
        return _pairs(session, members)
    if step.task is Task.RULES:
        return _rules(session, members)
    if step.task is Task.CUTOFFS:
        return _cutoffs(members)
    if step.task is Task.TESTS:
        return None  # Each member was asked about other ships.
    return _recorded(session, members, step)


def _recorded(session: Session, members: Sequence[Member], step: Step) -> MemberAnswers | None:
    texts = ["; ".join(each.text for each in describe(member.answers, step).answers()) for member in members]
    if not any(texts):
        return None
    return MemberAnswers(step_title(session, step), [ShownAnswer(text or "no answer") for text in texts])


def _trade_off(session: Session, members: Sequence[Member]) -> MemberAnswers:
    """A member who ranked others first and last is shown with what their weights imply for these two."""
    weighting = session.weighting
    top = weighting.top[0]
    bottom = weighting.bottom[0] if weighting.table.top else weighting.bottom[-1]
    top_name = session.criterion(top).name
    bottom_name = session.criterion(bottom).name
    ratios = []
    answers = []
    for member in members:
        model = model_of(member)
        raw = raw_weights(model.shares, model.z)
        ratio = raw[top] / raw[bottom]
        brief = f"{short(ratio)}×{_ships_aside(session, member, WEIGHTS)}"
        if ends_key(member.answers.weighting) == ends_key(weighting):
            detail = _traded(member, top)
            full = ""
        else:
            full = f"{brief}, by their weights. They traded other ships. {trade_off_sentence(member.answers)}"
            detail = "implied"
        ratios.append(ratio)
        answers.append(ShownAnswer(brief, full, ratio, detail))
    rows = []
    for each in session.weighted:
        weights = [model_of(member).weights[each.code] for member in members]
        rows.append(Row(each.name, list(map(percent, weights)), percent(mean(weights))))
    return MemberAnswers(
        subject=f"How many times as much {top_name} counts as {bottom_name}",
        answers=answers,
        mean=ShownAnswer(f"{short(mean(ratios))}×", size=mean(ratios)),
        spread=f"{span(list(map(short, ratios)), ratios)} times",
        legend="×: how much more the top ship's ★ counts",
        caption="weight",
        rows=rows,
    )


def _traded(member: Member, top: str) -> str:
    weighting = member.answers.weighting
    if weighting.use is Use.BOTH:
        return "midway between two trade-offs"
    said = weighting.second_in_use or weighting.indifference
    if said is None:
        z = model_of(member).z_range
        if z is None:
            return "stated"
        return f"stated {short(z.low)} to {short(z.high)}"
    criterion = member.answers.criterion(said.criterion)
    words = criterion.label if said.criterion == top else criterion.phrase
    where = "at" if said.other_level is None else "between"
    return f"equal {where} {listed(map(words, said.levels))}"


def _overlap(member: Member, codes: tuple[str, ...]) -> Fraction:
    return costs_of(model_of(member), codes).overlap


def _overlap_text(overlap: Fraction) -> str:
    if overlap < 0:
        return f"reinforce by {fixed(-overlap, 1)}"
    return f"overlap by {fixed(overlap, 1)}"


def _pair_rows(session: Session, members: Sequence[Member]) -> list[Row]:
    named = {}
    for member in members:
        for each in member.answers.weighting.interactions:
            named[frozenset(each.criteria)] = each.criteria
    rows = []
    for codes in named.values():
        overlaps = [_overlap(member, codes) for member in members]
        rows.append(
            Row(session.pair_title(codes), [short(each, 1) for each in overlaps], short(mean(overlaps), 1))
        )
    return rows


def _pairs(session: Session, members: Sequence[Member]) -> MemberAnswers:
    answers = []
    for member in members:
        briefs = []
        fulls = []
        for each in member.answers.weighting.interactions:
            title = session.pair_title(each.criteria)
            overlap = _overlap_text(_overlap(member, each.criteria))
            briefs.append(title)
            fulls.append(f"{title}: {cards_text(each.low, each.high)}, so the strengths {overlap}")
        answers.append(ShownAnswer("; ".join(briefs) or "no pair", "; ".join(fulls)))
    rows = _pair_rows(session, members)
    undecided = not is_answered(session, Step(Task.PAIRS))
    legend = 'to record "no pair": o, then x' if undecided else ""
    return MemberAnswers(
        "The pairs that each named", answers, legend=legend, caption="overlap of the strengths", rows=rows
    )


def _pair(session: Session, members: Sequence[Member], codes: tuple[str, ...]) -> MemberAnswers:
    overlaps = [_overlap(member, codes) for member in members]
    answers = []
    for member, overlap in zip(members, overlaps, strict=True):
        weighting = member.answers.weighting
        said = weighting.interaction(codes)
        if said is None:
            answers.append(ShownAnswer("not named", "not named, so the two simply add up", overlap))
            continue
        cards = cards_text(said.low, said.high)
        share = percent((said.count + 1) / weighting.table.positions[-1])
        words = _overlap_text(overlap)
        answers.append(ShownAnswer(words, f"{words}: {cards}, or {share} of their ranking", overlap, cards))
    return MemberAnswers(
        subject="By how many points either strength makes up for the other",
        answers=answers,
        mean=ShownAnswer(_overlap_text(mean(overlaps)), size=mean(overlaps)),
        legend="overlap: either makes up for the other",
        spread=span(list(map(_overlap_text, overlaps)), overlaps),
        caption="overlap of the strengths",
        rows=_pair_rows(session, members),
    )


class _RuleKey(NamedTuple):
    for_low_risk: bool
    entries: Hashable


def _rule_phrases(session: Session, said: Categories) -> dict[_RuleKey, str]:
    phrases = {}
    for rules in high_risk_rules(said.high_risk, said.high_risk_all):
        key = _RuleKey(for_low_risk=False, entries=rules_key(rules))
        phrases[key] = f"high risk on {combination_phrase(session.criteria, rules)}"
    for code, rule in said.low_risk.items():
        needed = combination_phrase(session.criteria, {code: rule})
        key = _RuleKey(for_low_risk=True, entries=rules_key({code: rule}))
        phrases[key] = f"low risk needs {needed}"
    return phrases


def _rules(session: Session, members: Sequence[Member]) -> MemberAnswers:
    shown = _rule_phrases(session, session.categories)
    own = [_rule_phrases(session, member.answers.categories) for member in members]
    answers = []
    every = dict(shown)
    for member, phrases in zip(members, own, strict=True):
        every |= phrases
        changes = [f'adds "{words}"' for key, words in phrases.items() if key not in shown]
        changes += [f'drops "{words}"' for key, words in shown.items() if key not in phrases]
        brief = ", ".join(changes) or AS_SHOWN
        if not member.answers.categories.confirmed:
            brief += " (unconfirmed)"
        answers.append(ShownAnswer(brief))
    rows = []
    for key in sorted(every, key=lambda key: key.for_low_risk):
        cells = ["✓" if key in phrases else "–" for phrases in own]
        holders = sum(key in phrases for phrases in own)
        rows.append(Row(every[key], cells, percent(Fraction(holders, len(members)))))
    return MemberAnswers("Their rules, against the panel's", answers, caption="rule", rows=rows)


def _cutoffs(members: Sequence[Member]) -> MemberAnswers:
    models = [model_of(member) for member in members]
    high = [model.lambda_23 for model in models]
    low = [model.lambda_12 for model in models if model.lambda_12 is not None]
    answers = []
    for model in models:
        words = number_text(model.lambda_23)
        if model.lambda_12 is not None:
            words += f", low risk above {number_text(model.lambda_12)}"
        answers.append(ShownAnswer(words, size=model.lambda_23))
    mean_text = short(mean(high), 1)
    if len(low) > 1:
        mean_text += f", low risk above {short(mean(low), 1)}"
    return MemberAnswers(
        subject="The high-risk line, on each member's own values",
        answers=answers,
        mean=ShownAnswer(mean_text, size=mean(high)),
        spread=span(list(map(number_text, high)), high),
    )


AS_SHOWN = "as shown"


def _places(session: Session, members: Sequence[Member], name: str) -> dict[Item, list[Fraction]]:
    tables = [member.answers.tables[name] for member in members]
    return {
        item: [place_of(table, item) for table in tables] for item in reversed(session.tables[name].ranks)
    }


def mean_order(session: Session, members: Sequence[Member], name: str) -> Order:
    """By their mean places. Those with the same one tie."""
    means = {item: mean(each) for item, each in _places(session, members, name).items()}
    return tuple(
        tuple(item for item in reversed(means) if means[item] == place)
        for place in sorted(set(means.values()), reverse=True)
    )


def _orders(session: Session, members: Sequence[Member], name: str) -> MemberAnswers:
    tables = [member.answers.tables[name] for member in members]
    answers = []
    for member, table in zip(members, tables, strict=True):
        aside = _order_aside(session, member, name)
        answer = _order_answer(session, name, table.order)
        answers.append(ShownAnswer(answer.brief + aside, answer.full + aside))
    rows = [
        Row(_row_label(session, name, item), [short(place, 1) for place in each], short(mean(each), 1))
        for item, each in _places(session, members, name).items()
    ]
    return MemberAnswers(
        subject="The order, safest first",
        answers=answers,
        mean=_order_answer(session, name, mean_order(session, members, name)),
        caption="place, 1 being safest",
        rows=rows,
    )


def _gaps(session: Session, members: Sequence[Member], name: str, worse: Item, better: Item) -> MemberAnswers:
    tables = [member.answers.tables[name] for member in members]
    shares = [gap_share(table, worse, better) for table in tables]
    answers = []
    for member, table in zip(members, tables, strict=True):
        aside = _ships_aside(session, member, name)
        answer = _gap_answer(table, worse, better)
        answers.append(evolve(answer, brief=answer.brief + aside, full=answer.full + aside))
    cards = mean_cards(tables, worse, better)
    in_cards = "" if cards is None else f"about {counted(cards, 'card')}"
    shown = session.tables[name]
    own = None
    if shown.consistent and shown.complete:
        share = gap_share(shown, worse, better)
        own = ShownAnswer(percent(share), size=share)
    legend = "% of each whole scale"
    if any(len(shown.order[shown.ranks[item]]) > 1 for item in (worse, better)):
        legend = f"% for {_noun(session, name, better)} → {_noun(session, name, worse)}"
    return MemberAnswers(
        subject=f"{_gap_name(session, name, worse, better)}, as a share of the whole scale",
        answers=answers,
        mean=ShownAnswer(percent(mean(shares)), size=mean(shares), detail=in_cards),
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


def _order_answer(session: Session, name: str, order: Order) -> ShownAnswer:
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
        return ShownAnswer(AS_SHOWN, whole)
    if len(changes) == 1:
        return ShownAnswer(changes[0], whole)
    return ShownAnswer(whole, whole)


def _order_aside(session: Session, member: Member, name: str) -> str:
    if name == WEIGHTS:
        return _ships_aside(session, member, name)
    own = member.answers.scales[name]
    if not (own.references or session.scales[name].references):
        return ""
    lower, upper = (_noun(session, name, level) for level in own.swing)
    return f", with {lower} as 0 and {upper} as 100"


def _ships_aside(session: Session, member: Member, name: str) -> str:
    """A member who took other levels for the best or the worst ranked other imaginary ships."""
    if name != WEIGHTS:
        return ""
    codes = other_ships(session, member)
    if not codes:
        return ""
    return f" (other ships, in {listed(session.criterion(code).name for code in codes)})"


def _gap_answer(table: CardTable, worse: Item, better: Item) -> ShownAnswer:
    share = gap_share(table, worse, better)
    lower, upper = sorted((table.ranks[worse], table.ranks[better]))
    if lower == upper:
        return ShownAnswer("tied", "tied, so no gap", share)
    amount = percent(abs(share))
    if share < 0:
        return ShownAnswer(f"reversed by {amount}", f"the other way round, by {amount}", share)
    if table.top == 1:
        return ShownAnswer(amount, f"{amount}: the only gap", share)
    if said := table.stated((lower, upper)):
        cards = cards_text(said.low, said.high)
        middle = "" if said.low == said.high else " at the middle"
        return ShownAnswer(amount, f"{amount}{middle}: {cards}", share, cards)
    cards = cards_text(*table.cards((lower, upper)))
    asked = "skipped" if table.is_skipped((lower, upper)) else "not asked"
    return ShownAnswer(amount, f"{amount}: {asked}; other answers make it {cards}", share, "implied")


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
