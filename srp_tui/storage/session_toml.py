"""From a session file to a `Session`."""

from collections.abc import Sequence
from datetime import date
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

from attrs import evolve, fields_dict

from srp_tui.core.cards.table import CardTable
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.limits import MAX_SESSION_BYTES
from srp_tui.core.model.categories import Categories, CutoffAnswer, Rule, Rules, Threshold, check_rule
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.model import Model
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Indifference, Interaction, Weighting
from srp_tui.core.numbers import parse_number
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.notes import NOTE_TOPICS
from srp_tui.core.session.session import Answer, Preference, Robustness, Session
from srp_tui.storage.document import Node, parse_document, read_bytes
from srp_tui.storage.fleet_table import read_fleet_table
from srp_tui.storage.outranking_reader import read_outranking
from srp_tui.storage.panel_reader import read_panel
from srp_tui.storage.session_formats import NEWEST_FORMAT
from srp_tui.storage.session_values import read_level, read_performance, read_ship, read_table, read_weighted

_TABLE_KEYS = ("order", "draft", "checked", "cards", "skipped", "note")
_ANSWER_KEYS = ("notes", "scales", "weights", "categories", "answers", "outranking")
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
    root.only(*_OTHER_KEYS, *_ANSWER_KEYS)
    with root["criteria"].blamed():
        empty = Session.empty(root["criteria"].optional(lambda node: tuple(map(_criterion, node.elements()))))
    return evolve(
        _answers_and_notes(root, empty),
        robustness=_robustness(root["robustness"]),
        title=root["title"].text(""),
        analyst=root["analyst"].text(""),
        expert=root["expert"].text(""),
        date=_date_text(root["date"]),
        fleet=root["fleet"].optional(read_fleet_table),
        panel=root["panel"].optional(lambda node: read_panel(node, empty, _member)),
    )


def _date_text(node: Node) -> str:
    if isinstance(node.value, date):
        return str(node.value)
    return node.text("")


def _member(node: Node, empty: Session) -> Session:
    return _answers_and_notes(node.only(*_ANSWER_KEYS), empty)


def _answers_and_notes(root: Node, empty: Session) -> Session:
    """What an expert said, under `_ANSWER_KEYS`."""
    for code, node in root["scales"].entries().items():
        read_weighted(node, empty, code)
    return Session(
        criteria=empty.criteria,
        scales={each.code: _scale(root["scales"][each.code], each) for each in empty.weighted},
        weighting=_weighting(root["weights"], empty),
        categories=_categories(root["categories"], empty),
        answers=tuple(_answer(node, empty) for node in root["answers"].elements()),
        outranking=read_outranking(root["outranking"], empty),
        notes={topic: node.text() for topic, node in root["notes"].only(*NOTE_TOPICS).entries().items()},
    )


def _criterion(node: Node) -> Criterion:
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


def _scale(node: Node, criterion: Criterion) -> Scale:
    node.only(*_TABLE_KEYS, "references")
    table = read_table(node, CardTable.proposed(criterion.levels), lambda item: read_level(item, criterion))
    references = None
    if node["references"]:
        lower, upper = node["references"].elements(2)
        references = read_level(lower, criterion), read_level(upper, criterion)
    return Scale(table, references, node["note"].text(""))


def _weighting(node: Node, empty: Session) -> Weighting:
    node.only(*_TABLE_KEYS, "indifference", "z", "interactions")
    table = read_table(node, empty.weighting.table, lambda item: read_weighted(item, empty, item.text()).code)
    indifference = node["indifference"].optional(lambda said: _indifference(said, empty))
    z = []
    if node["z"]:
        z = [each.number() for each in _one_or_two(node["z"])]
    with node.blamed():
        weighting = Weighting(table, note=node["note"].text("")).traded(indifference, *z)
    interactions = tuple(_interaction(each, empty) for each in node["interactions"].elements())
    with node["interactions"].blamed():
        return evolve(weighting, interactions=interactions)


def _interaction(node: Node, session: Session) -> Interaction:
    node.only("criteria", "count")
    first, second = (read_weighted(each, session, each.text()).code for each in node["criteria"].elements(2))
    counts = [each.whole() for each in _one_or_two(node["count"])]
    with node.blamed():
        return Interaction((first, second), counts[0], counts[-1])


def _one_or_two(node: Node) -> list[Node]:
    """A single value, or the ends of a range."""
    if isinstance(node.value, list):
        return node.elements(2)
    return [node]


def _indifference(node: Node, session: Session) -> Indifference:
    node.only("criterion", "level", "further_down")
    criterion = read_weighted(node["criterion"], session, node["criterion"].text())
    levels = [read_performance(each, criterion) for each in _one_or_two(node["level"])]
    return Indifference(
        criterion=criterion.code,
        level=levels[0],
        other_level=levels[1] if len(levels) == 2 else None,
        further_down=node["further_down"].flag(False),
    )


def read_rules(table: Node, criteria: Sequence[Criterion]) -> Rules:
    rules = {}
    for code, node in table.entries().items():
        rules[code] = _rule(node)
        with node.blamed():
            check_rule(criteria, code, rules[code])
    return rules


def read_level_rules(table: Node, criteria: Sequence[Criterion]) -> Rules:
    """A regime's low-risk conditions, which take no threshold."""
    continuous = {each.code for each in criteria if each.continuous}
    for code, node in table.entries().items():
        if code in continuous:
            raise node.error(
                f"{code} is continuous, and a regime's low-risk conditions are on named levels only.",
                "Remove the condition, or give the criterion named levels.",
            )
    return read_rules(table, criteria)


def _rule(node: Node) -> Rule:
    if not isinstance(node.value, dict):
        return tuple(map(_level_name, node.elements()))
    entries = node.only("at_most", "above").entries()
    if len(entries) != 1:
        raise node.error("A rule on a number needs either at_most or above.", "Give one of the two.")
    ((key, number),) = entries.items()
    return Threshold(number.number(), above=key == "above")


def _level_name(node: Node) -> str:
    if isinstance(node.value, int | Decimal):
        return str(node.value)
    return node.text()


def _categories(node: Node, empty: Session) -> Categories:
    def rules(table: Node, default: Rules) -> Rules:
        if not table:
            return default
        return read_rules(table, empty.criteria)

    node.only(*fields_dict(Categories))
    said = Categories(
        lambda_23=node["lambda_23"].optional(Node.number),
        lambda_12=node["lambda_12"].optional(Node.number),
        low_risk=rules(node["low_risk"], empty.categories.low_risk),
        high_risk=rules(node["high_risk"], empty.categories.high_risk),
        confirmed=node["confirmed"].flag(False),
        answers=tuple(_cutoff_answer(each, empty) for each in node["answers"].elements()),
        note=node["note"].text(""),
    )
    combined = tuple(_combination(each, empty) for each in node["high_risk_all"].elements())
    with node["high_risk_all"].blamed():
        return evolve(said, high_risk_all=combined)


def _combination(node: Node, session: Session) -> Rules:
    rules = read_rules(node, session.criteria)
    if not rules:
        raise node.error("An empty rule would make every ship high risk.", "Fill it in, or remove it.")
    return rules


def _cutoff_answer(node: Node, session: Session) -> CutoffAnswer:
    node.only(*fields_dict(CutoffAnswer))
    ship = read_ship(node["ship"], session)
    if missing := [code for code in session.scales if code not in ship]:
        raise node["ship"].error(f"The ship has no level on {missing[0]}.", "Give it one.")
    return CutoffAnswer(ship, node["high_risk"].flag())


def _answer(node: Node, session: Session) -> Answer:
    node.only(*fields_dict(Answer))
    first = read_ship(node["first"], session)
    second = read_ship(node["second"], session)
    if not first or first.keys() != second.keys():
        raise node.error("The two ships must name the same criteria.", "Give each a level on both.")
    return Answer(first, second, Preference(node["prefers"].choice(Preference)))


def _robustness(node: Node) -> Robustness:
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
