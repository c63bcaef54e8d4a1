"""The members' answers to whichever question is in view."""

from collections.abc import Hashable, Sequence
from fractions import Fraction
from typing import NamedTuple

from srp_tui.core.cards.shares import mean
from srp_tui.core.cards.table import Item
from srp_tui.core.model.categories import Categories, high_risk_rules, rules_key
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.rule_words import combination_phrase
from srp_tui.core.model.weights import raw_weights
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.session.panel import Member
from srp_tui.core.session.progress import Step, Task
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, listed
from srp_tui.features.panel.agreement import ends_key, is_answered, model_of
from srp_tui.features.panel.hearing import Hearing, Row, Voice, percent, span
from srp_tui.features.panel.tables import AS_SHOWN, gap_hearing, order_hearing, ships_aside
from srp_tui.views.pairs import costs_of
from srp_tui.views.trade_off import trade_off_sentence


def hearing(session: Session, step: Step, items: tuple[Item, ...] = ()) -> Hearing | None:
    """None on a step whose answers make no model. `items` are the two that the question is about."""
    assert session.panel is not None
    members = session.panel.members
    if step.table:
        if step.task is Task.ORDER or not items:
            return order_hearing(session, members, step.table)
        return gap_hearing(session, members, step.table, *items)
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
    return None


def _trade_off(session: Session, members: Sequence[Member]) -> Hearing:
    """A member who ranked others first and last is shown with what their weights imply for these two."""
    weighting = session.weighting
    top = weighting.top[0]
    bottom = weighting.bottom[0] if weighting.table.top else weighting.bottom[-1]
    top_name = session.criterion(top).name
    bottom_name = session.criterion(bottom).name
    ratios = []
    voices = []
    for member in members:
        model = model_of(member)
        raw = raw_weights(model.shares, model.z)
        ratio = raw[top] / raw[bottom]
        brief = f"{short(ratio)}×{ships_aside(session, member, WEIGHTS)}"
        if ends_key(member.answers.weighting) == ends_key(weighting):
            detail = _traded(member, top)
            full = ""
        else:
            full = f"{brief}, by their weights. They traded other ships. {trade_off_sentence(member.answers)}"
            detail = "implied"
        ratios.append(ratio)
        voices.append(Voice(brief, full, ratio, detail))
    rows = []
    for each in session.weighted:
        weights = [model_of(member).weights[each.code] for member in members]
        rows.append(Row(each.name, list(map(percent, weights)), percent(mean(weights))))
    return Hearing(
        subject=f"How many times as much {top_name} counts as {bottom_name}",
        voices=voices,
        mean=Voice(f"{short(mean(ratios))}×", size=mean(ratios)),
        spread=f"{span(list(map(short, ratios)), ratios)} times",
        legend="×: how much more the top ship's ★ counts",
        caption="weight",
        rows=rows,
    )


def _traded(member: Member, top: str) -> str:
    said = member.answers.weighting.indifference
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


def _pairs(session: Session, members: Sequence[Member]) -> Hearing:
    voices = []
    for member in members:
        briefs = []
        fulls = []
        for each in member.answers.weighting.interactions:
            title = session.pair_title(each.criteria)
            overlap = _overlap_text(_overlap(member, each.criteria))
            briefs.append(title)
            fulls.append(f"{title}: {cards_text(each.low, each.high)}, so the strengths {overlap}")
        voices.append(Voice("; ".join(briefs) or "no pair", "; ".join(fulls)))
    rows = _pair_rows(session, members)
    undecided = not is_answered(session, Step(Task.PAIRS))
    legend = 'to record "no pair": o, then x' if undecided else ""
    return Hearing(
        "The pairs that each named", voices, legend=legend, caption="overlap of the strengths", rows=rows
    )


def _pair(session: Session, members: Sequence[Member], codes: tuple[str, ...]) -> Hearing:
    overlaps = [_overlap(member, codes) for member in members]
    voices = []
    for member, overlap in zip(members, overlaps, strict=True):
        weighting = member.answers.weighting
        said = weighting.interaction(codes)
        if said is None:
            voices.append(Voice("not named", "not named, so the two simply add up", overlap))
            continue
        cards = cards_text(said.low, said.high)
        share = percent((said.count + 1) / weighting.table.positions[-1])
        words = _overlap_text(overlap)
        voices.append(Voice(words, f"{words}: {cards}, or {share} of their ranking", overlap, cards))
    return Hearing(
        subject="By how many points either strength makes up for the other",
        voices=voices,
        mean=Voice(_overlap_text(mean(overlaps)), size=mean(overlaps)),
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


def _rules(session: Session, members: Sequence[Member]) -> Hearing:
    shown = _rule_phrases(session, session.categories)
    own = [_rule_phrases(session, member.answers.categories) for member in members]
    voices = []
    every = dict(shown)
    for member, phrases in zip(members, own, strict=True):
        every |= phrases
        changes = [f'adds "{words}"' for key, words in phrases.items() if key not in shown]
        changes += [f'drops "{words}"' for key, words in shown.items() if key not in phrases]
        brief = ", ".join(changes) or AS_SHOWN
        if not member.answers.categories.confirmed:
            brief += " (unconfirmed)"
        voices.append(Voice(brief))
    rows = []
    for key in sorted(every, key=lambda key: key.for_low_risk):
        cells = ["✓" if key in phrases else "–" for phrases in own]
        holders = sum(key in phrases for phrases in own)
        rows.append(Row(every[key], cells, percent(Fraction(holders, len(members)))))
    return Hearing("Their rules, against the panel's", voices, caption="rule", rows=rows)


def _cutoffs(members: Sequence[Member]) -> Hearing:
    models = [model_of(member) for member in members]
    high = [model.lambda_23 for model in models]
    low = [model.lambda_12 for model in models if model.lambda_12 is not None]
    voices = []
    for model in models:
        words = number_text(model.lambda_23)
        if model.lambda_12 is not None:
            words += f", low risk above {number_text(model.lambda_12)}"
        voices.append(Voice(words, size=model.lambda_23))
    mean_text = short(mean(high), 1)
    if len(low) > 1:
        mean_text += f", low risk above {short(mean(low), 1)}"
    return Hearing(
        subject="The high-risk line, on each member's own values",
        voices=voices,
        mean=Voice(mean_text, size=mean(high)),
        spread=span(list(map(number_text, high)), high),
    )
