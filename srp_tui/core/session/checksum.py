"""A checksum of a session's judgments alone, for the page to sign.

It is taken of a form of its own, in which nothing depends on how a file spells or orders its entries.
People have signed it, so that form must not change: a new kind of judgment adds a key where it was given.
"""

import json
from collections.abc import Iterable
from fractions import Fraction
from hashlib import sha256

from attrs import asdict

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import Categories, Rules, Threshold, high_risk_rules
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.outranking import OutrankingAnswers
from srp_tui.core.session.session import Answer, Panel, Preference, Session, Task
from srp_tui.core.session.steps import descriptions

_Form = dict[str, object]
_IN_THE_FORM = (Task.ORDER, Task.TRADE_OFF, Task.PAIRS, Task.TESTS, Task.RULES, Task.CUTOFFS, Task.RESULTS)
"""The steps whose answers are spelt out below. Any other adds the keys and values of its recorded answers."""


def judgments_checksum(session: Session) -> str:
    """SHA-256. The criteria's wording counts, since the judgments were given in those words."""
    form = _given(
        criteria={each.code: _criterion(each) for each in session.criteria},
        scales={code: _scale(scale) for code, scale in session.scales.items()},
        weights=_weighting(session.weighting),
        tests=_in_any_order(map(_test_answer, session.answers)),
        categories=_categories(session.categories),
        outranking=_outranking(session.outranking),
        objections=_in_any_order(map(asdict, session.objections)),
        panel=session.panel and _panel(session.panel),
    )
    for step, description in descriptions(session).items():
        if step.task not in _IN_THE_FORM and any(description.answers()):
            form[step.task] = _in_any_order((each.key, each.value) for each in description.answers())
    return sha256(_text(form).encode()).hexdigest()


def _text(form: object) -> str:
    return json.dumps(form, sort_keys=True, default=_plain)


def _plain(value: object) -> object:
    """A number is written as a fraction in its lowest terms. No other object may rest on how it prints."""
    if isinstance(value, Fraction):
        return str(value)
    raise TypeError(f"{value!r} has no form for the checksum: give texts, numbers, tuples and dicts")


def _in_any_order(forms: Iterable[object]) -> list[object]:
    return sorted(forms, key=_text)


def _given(**entries: object) -> _Form:
    return {key: value for key, value in entries.items() if value or isinstance(value, Fraction)}


def _criterion(criterion: Criterion) -> _Form:
    levels = _in_any_order((level, criterion.descriptions.get(level, "")) for level in criterion.levels)
    return _given(name=criterion.name, kind=criterion.kind, unit=criterion.unit, levels=levels)


def _table(table: CardTable) -> _Form:
    """Cards lie between ranks, whichever of some tied items names them."""
    return _given(
        order=[_in_any_order(rank) for rank in table.order],
        draft=table.draft,
        cards=_in_any_order((table.pair_of(each), each.low, each.high) for each in table.judgments),
        skipped=_in_any_order(table.pair(*items) for items in table.skipped),
    )


def _scale(scale: Scale) -> _Form:
    return _given(table=_table(scale.table), references=scale.reference_ranks)


def _weighting(said: Weighting) -> _Form:
    indifference = said.indifference
    return _given(
        table=_table(said.table),
        indifference=indifference and (indifference.criterion, _in_any_order(indifference.levels)),
        second=said.second and (said.second.criterion, _in_any_order(said.second.levels)),
        use=said.use,
        z=said.z,
        z_up_to=said.z_up_to,
        pairs=_in_any_order((sorted(each.criteria), each.low, each.high) for each in said.interactions),
    )


def _test_answer(answer: Answer) -> _Form:
    if answer.prefers is Preference.FIRST:
        return {"safer": answer.first, "riskier": answer.second}
    if answer.prefers is Preference.SECOND:
        return {"safer": answer.second, "riskier": answer.first}
    return {"alike": _in_any_order([answer.first, answer.second])}


def _rules(rules: Rules) -> _Form:
    form: _Form = {}
    for code, rule in rules.items():
        if isinstance(rule, Threshold):
            form[code] = {"number": rule.number, "above": rule.above}
        else:
            form[code] = _in_any_order(set(rule))
    return form


def _categories(said: Categories) -> _Form:
    return _given(
        lambda_23=said.lambda_23,
        lambda_12=said.lambda_12,
        low_risk=_rules(said.low_risk),
        high_risk=_in_any_order(map(_rules, high_risk_rules(said.high_risk, said.high_risk_all))),
        confirmed=said.confirmed,
        answers=_in_any_order((each.ship, each.high_risk) for each in said.answers),
    )


def _outranking(said: OutrankingAnswers) -> _Form:
    limits = {code: _given(**asdict(each)) for code, each in said.limits.items() if each}
    return _given(
        majority=said.majority,
        boundaries=said.boundaries,
        limits=limits,
        confirmed=sorted(said.confirmed),
        voting=said.voting and _weighting(said.voting),
    )


def _panel(panel: Panel) -> _Form:
    """What the members said alone is no judgment of the group's."""
    dissents = ((each.member, each.step.task, each.step.table, each.reasons) for each in panel.dissents)
    return _given(no_pairs=panel.no_pairs, dissents=_in_any_order(dissents))
