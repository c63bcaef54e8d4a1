"""From a `Session` to the text of its file."""

from collections.abc import Mapping
from decimal import Decimal
from fractions import Fraction
from functools import lru_cache
from typing import NamedTuple

import tomli_w
from attrs import asdict

from srp_tui.core.cards.table import CardTable
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Threshold
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.weights import Indifference
from srp_tui.core.numbers import number_text
from srp_tui.core.session.outranking import OutrankingAnswers
from srp_tui.core.session.panel import Member, Panel
from srp_tui.core.session.session import Session
from srp_tui.storage.fleet_table import fleet_table
from srp_tui.storage.session_formats import NEWEST_FORMAT, oldest_format

Document = dict[str, object]


class _Section(NamedTuple):
    """Some of a file's text, and the oldest format that holds it."""

    text: str
    format: int


def session_bytes(session: Session) -> bytes:
    """The file's content. Criteria and rules are always written, so no later default can alter it."""
    document = _given(
        title=session.title,
        analyst=session.analyst,
        expert=session.expert,
        date=session.date,
        fleet=session.fleet and fleet_table(session.fleet),
        **_answers_and_notes(session),
        robustness=_given(**asdict(session.robustness)),
        criteria=[_criterion(criterion) for criterion in session.criteria],
    )
    if session.panel:
        document["panel"] = _panel(session.panel)
    sections = [_section(document)]
    if session.panel:
        sections += map(_member_section, session.panel.members)
    number = max(each.format for each in sections)
    text = "\n".join(each.text for each in sections)
    if text.startswith("["):
        text = f"\n{text}"  # As the library leaves a line before any other table.
    try:
        return f"format = {number}\n{text}".encode()
    except UnicodeEncodeError:
        raise SrpError(
            "The name of the fleet's file or folder is not UTF-8.", "Undo, and rename it."
        ) from None


def _section(document: Document) -> _Section:
    plain = _plain_table(document)
    # A key that no format declares is a fault of ours, and no reason to lose an answer.
    return _Section(tomli_w.dumps(plain), oldest_format(plain) or NEWEST_FORMAT)


def _panel(panel: Panel) -> Document:
    dissents = [
        _given(member=each.member, step=each.step.task.value, table=each.step.table, reasons=each.reasons)
        for each in panel.dissents
    ]
    return _given(no_pairs=panel.no_pairs, dissents=dissents)


@lru_cache(maxsize=32)
def _member_section(member: Member) -> _Section:
    """Most of a panel's file, which is saved at every key, is the same each time."""
    return _section({"panel": {"members": {member.name: _answers_and_notes(member.answers)}}})


def _answers_and_notes(session: Session) -> Document:
    """What an expert said. A panel's file holds this much of each member."""
    empty = Session.empty(session.criteria)
    weighting = session.weighting
    said = session.categories
    scales = {}
    for code, untouched in empty.scales.items():
        scale = session.scales[code]
        scales[code] = _given(
            **_table(scale.table, untouched.table), references=scale.references, note=scale.note
        )
    return _given(
        notes=session.notes,
        scales=_given(**scales),
        weights=_given(
            **_table(weighting.table, empty.weighting.table),
            indifference=weighting.indifference and _indifference(weighting.indifference),
            z=[weighting.z, weighting.z_up_to] if weighting.z_up_to else weighting.z,
            interactions=[
                {"criteria": each.criteria, "count": _count(each.low, each.high)}
                for each in weighting.interactions
            ],
            note=weighting.note,
        ),
        answers=[asdict(answer) for answer in session.answers],
        categories={
            **_given(lambda_23=said.lambda_23, lambda_12=said.lambda_12, note=said.note),
            **_given(confirmed=said.confirmed, high_risk_all=said.high_risk_all),
            "low_risk": said.low_risk,
            "high_risk": said.high_risk,
            **_given(answers=[asdict(answer) for answer in said.answers]),
        },
        outranking=_outranking(session.outranking),
    )


def _indifference(said: Indifference) -> Document:
    level = said.level if said.other_level is None else said.levels
    return _given(criterion=said.criterion, level=level, further_down=said.further_down)


def _outranking(said: OutrankingAnswers) -> Document:
    voting = said.voting
    return _given(
        majority=said.majority,
        note=said.note,
        confirmed=[kind.value for kind in said.confirmed],
        **{f"boundary_{line}": ship for line, ship in said.boundaries.items()},
        thresholds={code: _given(**asdict(limits)) for code, limits in said.limits.items()},
        weights=voting and _given(**_table(voting.table, untouched=CardTable(())), z=voting.z),
    )


def _count(low: int, high: int) -> int | list[int]:
    if low == high:
        return low
    return [low, high]


def _table(table: CardTable, untouched: CardTable) -> Document:
    if table == untouched:
        return {}
    cards = [
        {
            "from": each.worse,
            "to": each.better,
            "count": _count(each.low, each.high),
        }
        for each in table.judgments
    ]
    return {
        "order": [rank[0] if len(rank) == 1 else rank for rank in table.order],
        "draft": table.draft,
        "checked": table.checked,
        "cards": cards,
        "skipped": [{"from": worse, "to": better} for worse, better in table.skipped],
    }


def _criterion(criterion: Criterion) -> Document:
    descriptions = {level_text(level): text for level, text in criterion.descriptions.items()}
    return _given(**{**asdict(criterion), "descriptions": descriptions})


def _given(**entries: object) -> Document:
    """The entries that say something. A zero does; None, false and anything empty do not."""
    return {key: value for key, value in entries.items() if value or isinstance(value, Fraction)}


def _plain_table(table: Mapping[str, object]) -> Document:
    return {key: _plain(value) for key, value in table.items()}


def _plain(value: object) -> object:
    if isinstance(value, Fraction):
        if value.denominator == 1:
            return int(value)
        return Decimal(number_text(value))
    if isinstance(value, Threshold):
        key = "above" if value.above else "at_most"
        return {key: _plain(value.number)}
    if isinstance(value, Mapping):
        return _plain_table(value)
    if isinstance(value, list | tuple):
        return [_plain(each) for each in value]
    return value
