"""From a session file to a `Session`, and back. The keys that hold answers are in `session_answers.py`."""

from collections.abc import Mapping
from datetime import date
from fractions import Fraction
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

import tomli_w
from attrs import asdict, evolve, fields_dict

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FLEET_OPTIONS
from srp_tui.core.levels import Level, level_text
from srp_tui.core.limits import MAX_SESSION_BYTES
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import parse_number
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.session import (
    TABLE_TASKS,
    Dissent,
    Member,
    Panel,
    Robustness,
    Session,
    Step,
    Task,
)
from srp_tui.storage.document import Node, parse_document, read_bytes
from srp_tui.storage.fleet_table import fleet_format, fleet_table, read_fleet_table
from srp_tui.storage.session_answers import ANSWER_KEYS, FORMATS, read_answers, write_answers
from srp_tui.storage.session_formats import fits
from srp_tui.storage.session_values import (
    Document,
    given,
    plain_table,
)

NEWEST_FORMAT = max(*FORMATS, fleet_format(FLEET_OPTIONS))
_OTHER_KEYS = ("format", "title", "analyst", "expert", "date", "fleet", "criteria", "robustness", "panel")


def load_session(path: str | Path) -> Session:
    """Read a session file, finished or not. A file that cannot be read raises `SrpError`."""
    return parse_session(read_bytes(Path(path), MAX_SESSION_BYTES), str(path))


def load_model(path: str | Path, **overrides: Fraction | None) -> tuple[Session, Model]:
    """A finished session and its model, perhaps with another z or other cut-offs."""
    session = overridden(load_session(path), **overrides)
    try:
        return session, build_model(session)
    except SrpError as error:
        remedy = f"{error.remedy} `srp-tui check` lists all that is open."
        raise SrpError(error.cause, remedy, file=path) from None


def parse_session(content: bytes, file: str) -> Session:
    root = parse_document(content, file)
    root.check_format(NEWEST_FORMAT)
    root.only(*_OTHER_KEYS, *ANSWER_KEYS)
    with root["criteria"].blamed():
        empty = Session.empty(
            root["criteria"].optional(lambda node: tuple(map(_read_criterion, node.elements())))
        )
    return evolve(
        read_answers(root, empty),
        robustness=_read_robustness(root["robustness"]),
        title=root["title"].text(""),
        analyst=root["analyst"].text(""),
        expert=root["expert"].text(""),
        date=_date_text(root["date"]),
        fleet=root["fleet"].optional(read_fleet_table),
        panel=root["panel"].optional(lambda node: _read_panel(node, empty)),
    )


def _date_text(node: Node) -> str:
    if isinstance(node.value, date):
        return str(node.value)
    return node.text("")


class _Section(NamedTuple):
    """Some of a file's text, and the oldest format that holds it."""

    text: str
    format: int


def session_bytes(session: Session) -> bytes:
    """The file's content. The criteria are always written, so no later default can alter them."""
    document = given(
        title=session.title,
        analyst=session.analyst,
        expert=session.expert,
        date=session.date,
        fleet=session.fleet and fleet_table(session.fleet),
        **write_answers(session),
        robustness=given(**asdict(session.robustness)),
        criteria=[_write_criterion(criterion) for criterion in session.criteria],
    )
    if session.panel:
        document["panel"] = _write_panel(session.panel)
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
    plain = plain_table(document)
    # A key that no format declares is a fault of ours, and no reason to lose an answer.
    return _Section(tomli_w.dumps(plain), oldest_format(plain) or NEWEST_FORMAT)


def oldest_format(document: Mapping[str, Any]) -> int | None:
    """For a document as TOML would give it. None if it has a key that no format declares."""
    for number, shape in FORMATS.items():
        if fits(document, shape):
            return max(number, fleet_format(document.get("fleet", ())))
    return None


def _read_criterion(node: Node) -> Criterion:
    node.only(*fields_dict(Criterion))
    kind = Kind(node["kind"].choice(Kind))
    continuous = kind is Kind.CONTINUOUS
    levels = tuple(each.number() if continuous else each.text() for each in node["levels"].elements())
    described = node["descriptions"]
    descriptions: dict[Level, str] = {}
    if isinstance(described.value, list):
        descriptions.update(zip(levels, map(Node.text, described.elements(len(levels))), strict=True))
    else:
        for key, text in described.entries().items():
            with text.blamed():
                words = text.text()
                level = parse_number(key) if continuous else key
                descriptions[level] = words
    optional = {key: node[key].text("") for key in ("direction", "unit", "point_of_view", "axis")}
    code = node["code"].text()
    with node.blamed():
        return Criterion(code, node["name"].text(code), kind, levels, descriptions=descriptions, **optional)


def _write_criterion(criterion: Criterion) -> Document:
    descriptions = {level_text(level): text for level, text in criterion.descriptions.items()}
    return given(**{**asdict(criterion), "descriptions": descriptions})


def _read_robustness(node: Node) -> Robustness:
    def span(ends: Node) -> tuple[Fraction, Fraction]:
        low, high = map(Node.number, ends.elements(2))
        return low, high

    node.only(*fields_dict(Robustness))
    with node.blamed():
        return Robustness(
            z_step=node["z_step"].optional(Node.number),
            lambda_step=node["lambda_step"].optional(Node.number),
            z=node["z"].optional(span),
            lambda_23=node["lambda_23"].optional(span),
        )


def _read_panel(node: Node, empty: Session) -> Panel:
    """A member's table has the keys of a session's own answers."""
    node.only("members", "dissents", "no_pairs")
    members = []
    for name, own in node["members"].entries().items():
        with own.blamed():
            member = Member(name, read_answers(own.only(*ANSWER_KEYS), empty))
            build_model(member.answers)  # Refuses answers that give none.
        members.append(member)
    with node["members"].blamed():
        panel = Panel(tuple(members), no_pairs=node["no_pairs"].flag(False))
    for entry in node["dissents"].elements():
        with entry.blamed():
            panel = evolve(panel, dissents=(*panel.dissents, _read_dissent(entry, empty)))
    return panel


def _read_dissent(node: Node, session: Session) -> Dissent:
    node.only("member", "step", "table", "reasons")
    task = Task(node["step"].choice(Task))
    table = ""
    if task in TABLE_TASKS:
        table = node["table"].choice(session.tables)
    elif node["table"]:
        raise node["table"].error(f'The step "{task}" is about no table.', "Remove this key.")
    return Dissent(node["member"].text(), Step(task, table), node["reasons"].text(""))


def _write_panel(panel: Panel) -> Document:
    dissents = [
        given(member=each.member, step=each.step.task.value, table=each.step.table, reasons=each.reasons)
        for each in panel.dissents
    ]
    return given(no_pairs=panel.no_pairs, dissents=dissents)


@lru_cache(maxsize=32)
def _member_section(member: Member) -> _Section:
    """Most of a panel's file, which is saved at every key, is the same each time."""
    return _section({"panel": {"members": {member.name: write_answers(member.answers)}}})
