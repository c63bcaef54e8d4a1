"""Revisions and objections in the expert's words."""

from collections.abc import Iterator
from fractions import Fraction

from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Category, DecidedBy, Line
from srp_tui.core.numbers import number_text
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted, listed
from srp_tui.features.objections.answers import (
    CountAnswer,
    Ends,
    LineAnswer,
    MovableAnswer,
    PairAnswer,
    TradeOffAnswer,
)
from srp_tui.features.objections.method import FURTHEST, PossibleRevision, RevisedSession, Revisit
from srp_tui.views.reasons import not_low_risk, rules_reason, value_text
from srp_tui.views.text import Blocks, new_table, plain, question, warning

_LINES = {Line.HIGH_RISK: "high-risk line", Line.LOW_RISK: "low-risk line"}


def question_text(session: Session, answer: MovableAnswer) -> str:
    if isinstance(answer, CountAnswer):
        worse, better = (session.rank_label(answer.table, rank) for rank in answer.pair)
        return f"{session.table_title(answer.table)}, {worse} to {better}"
    if isinstance(answer, PairAnswer):
        return session.pair_title(answer.codes)
    if isinstance(answer, LineAnswer):
        return f"The {_LINES[answer.line]}"
    if isinstance(answer, TradeOffAnswer) and answer.is_second:
        return "The second trade-off"
    return "The trade-off"


def answer_text(session: Session, answer: MovableAnswer) -> str:
    ends = answer.ends(session)
    if isinstance(answer, TradeOffAnswer):
        labels = list(map(session.criterion(answer.code).label, ends))
        if len(labels) == 1:
            return labels[0]
        return f"between “{labels[0]}” and “{labels[1]}”"
    numbers = _numbers(ends)
    if isinstance(answer, LineAnswer):
        return numbers
    if isinstance(answer, CountAnswer | PairAnswer):
        return f"{numbers} blank card" if numbers == "1" else f"{numbers} blank cards"
    return f"{numbers} times"


def _numbers(ends: Ends) -> str:
    return " to ".join(number_text(Fraction(end)) for end in ends)


def change_texts(session: Session, revised: RevisedSession) -> Iterator[str]:
    for answer in revised.answers:
        new = answer_text(revised.session, answer)
        old = answer_text(session, answer)
        if isinstance(answer, CountAnswer | PairAnswer):
            old = _numbers(answer.ends(session))
        text = f"{question_text(session, answer)}: {new}, not {old}"
        if isinstance(answer, CountAnswer) and answer.with_spanning:
            text += ", and the wider gaps with it"
        yield text


def revision_text(session: Session, revision: PossibleRevision) -> str:
    text = "; and ".join(change_texts(session, revision.revised))
    if revision.undoes:
        text += f". It undoes the objection about {listed(each.name for each in revision.undoes)}"
    if revision.tests_against:
        text += f". It goes against {counted(revision.tests_against, 'test answer')}"
    return text


def moved_text(revision: PossibleRevision) -> str:
    if revision.others_moved is None:
        return ""
    if revision.others_moved == 1:
        return "1 moves"
    return f"{revision.others_moved:,} move" if revision.others_moved else "none move"


def verdict_view(found: Revisit) -> Blocks:
    """Where the ship stands, and what the search came to."""
    objection = found.objection
    model = found.model
    risk = model.category(objection.ship).risk
    opening = f"You would call {objection.name} {objection.should_be.risk} risk. It is {risk} risk"
    if found.is_ruled:
        return [
            question(f"{opening}."),
            plain(f"No card or line can change that, since {_rule_text(found)}."),
        ]
    line = Line.HIGH_RISK
    if Category.C1 in (objection.should_be, model.category(objection.ship)) and model.lambda_12 is not None:
        line = Line.LOW_RISK
    value = value_text(model.value(objection.ship), model)
    cutoff = number_text(model.lines[line])
    blocks: Blocks = [question(f"{opening}: its value is {value}, and the {_LINES[line]} is at {cutoff}.")]
    blocks.append(plain(_outcome_text(found)))
    if found.searched_to is not None:
        blocks.append(
            warning(f"The search over two answers was cut short after moves of {found.searched_to} in all.")
        )
    if found.left_out and found.revisions:
        blocks.append(warning(f"{counted(found.left_out, 'ship')} with unknown facts could move too."))
    return blocks


def _rule_text(found: Revisit) -> str:
    model = found.model
    ship = found.objection.ship
    if model.decide(ship) is DecidedBy.LOW_RISK_RULES:
        return "it meets every low-risk rule"
    if model.decide(ship).is_rule:
        return rules_reason(model.criteria, model.rules, ship)
    return not_low_risk(model, ship)


def _outcome_text(found: Revisit) -> str:
    if not found.revisions and found.searched_to is not None:
        return "No single answer would do it."
    if not found.revisions:
        return (
            f"Moving one or two answers by up to {FURTHEST} cards, points or units would not do it. "
            "Perhaps the ship has something that no criterion asks about."
        )
    if len(found.revisions[0].revised.moves) > 1:
        return "No single answer would do it, but any one of these pairs would."
    return "Any one of these would do it."


def revisit_view(found: Revisit) -> Blocks:
    blocks = verdict_view(found)
    if not found.revisions:
        return blocks
    table = new_table("", "change", "its value", "other ships", numeric_from=2)
    for number, each in enumerate(found.revisions, 1):
        value = value_text(each.value, each.revised.model)
        table.add_row(str(number), plain(revision_text(found.session, each)), value, moved_text(each))
    return [*blocks, Text(), table]


def revisit_document(found: Revisit) -> dict[str, object]:
    objection = found.objection
    revisions = [
        {
            "changes": [
                _change_entry(found.session, each.revised, answer) for answer in each.revised.answers
            ],
            "size": each.revised.size,
            "value": float(each.value),
            "others_moved": each.others_moved,
            "undoes": [undone.name for undone in each.undoes],
        }
        for each in found.revisions
    ]
    return {
        "ship": objection.name,
        "category": found.model.category(objection.ship),
        "decided_by": found.model.decide(objection.ship),
        "should_be": objection.should_be,
        "revisions": revisions,
        "cut_short": found.searched_to is not None,
    }


def _change_entry(session: Session, revised: RevisedSession, answer: MovableAnswer) -> dict[str, object]:
    def plain_ends(ends: Ends) -> object:
        values = [end if isinstance(end, str) else float(end) for end in ends]
        return values[0] if len(values) == 1 else values

    about = [answer.field] if isinstance(answer, LineAnswer) else list(map(level_text, answer.items(session)))
    return {
        "step": answer.step.task,
        "table": answer.step.table or None,
        "about": about,
        "from": plain_ends(answer.ends(session)),
        "to": plain_ends(answer.ends(revised.session)),
    }


ROW_COLUMNS = ("revision", "changes", "size", "value", "others_moved")


def revisit_rows(found: Revisit) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = []
    for number, each in enumerate(found.revisions, 1):
        text = revision_text(found.session, each)
        cells = (number, text, each.revised.size, float(each.value), each.others_moved)
        rows.append(dict(zip(ROW_COLUMNS, cells, strict=True)))
    return rows
