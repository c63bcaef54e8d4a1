"""The keys of a session file that hold an expert's answers, each read and written side by side.

A panel's file holds this much of each member. `_KEYS`, at the end, lists them.
"""

from collections.abc import Callable, Mapping
from typing import Any

from attrs import asdict, evolve, fields_dict, frozen

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import Categories, CutoffAnswer, Line, Rules
from srp_tui.core.model.criteria import Criterion, find_criterion
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Indifference, Interaction, Use, Weighting
from srp_tui.core.session.objections import RISKS_BY_WORD, Objection
from srp_tui.core.session.outranking import LimitKind, Limits, OutrankingAnswers
from srp_tui.core.session.session import NOTE_TOPICS, Answer, Preference, Session
from srp_tui.storage.document import Node
from srp_tui.storage.session_formats import ANSWERS_3, RELEASED_FORMATS, STEPS_2, file_shape
from srp_tui.storage.session_values import (
    Document,
    count_entry,
    given,
    one_or_two,
    read_level,
    read_performance,
    read_ranking,
    read_rules,
    read_ship,
    read_table,
    read_weighted,
    table_entries,
)

_TABLE_KEYS = ("order", "draft", "checked", "cards", "skipped", "note")


def _read_notes(node: Node, empty: Session) -> dict[str, str]:
    return {topic: note.text() for topic, note in node.only(*NOTE_TOPICS).entries().items()}


def _read_scales(node: Node, empty: Session) -> dict[str, Scale]:
    for code, entry in node.entries().items():
        read_weighted(entry, empty, code)
    return {each.code: _read_scale(node[each.code], each) for each in empty.weighted}


def _read_scale(node: Node, criterion: Criterion) -> Scale:
    node.only(*_TABLE_KEYS, "references")
    table = read_table(node, CardTable.proposed(criterion.levels), lambda item: read_level(item, criterion))
    references = None
    if node["references"]:
        lower, upper = node["references"].elements(2)
        references = read_level(lower, criterion), read_level(upper, criterion)
    return Scale(table, references, node["note"].text(""))


def _write_scales(scales: Mapping[str, Scale], empty: Session) -> Document:
    written = {}
    for code, untouched in empty.scales.items():
        scale = scales[code]
        table = table_entries(scale.table, untouched.table)
        written[code] = given(**table, references=scale.references, note=scale.note)
    return given(**written)


def _read_weighting(node: Node, empty: Session) -> Weighting:
    node.only(*_TABLE_KEYS, "indifference", "z", "second_indifference", "use", "interactions")
    table = read_ranking(node, empty)
    indifference = node["indifference"].optional(lambda said: _read_indifference(said, empty))
    z = []
    if node["z"]:
        z = [each.number() for each in one_or_two(node["z"])]
    with node.blamed():
        weighting = Weighting(table, note=node["note"].text("")).traded(indifference, *z)
    second = node["second_indifference"].optional(lambda said: _read_second(said, empty))
    use = node["use"].optional(lambda word: Use(word.choice(Use)))
    with node["use"].blamed():
        weighting = evolve(weighting, second=second, use=use)
    interactions = tuple(_read_interaction(each, empty) for each in node["interactions"].elements())
    with node["interactions"].blamed():
        return evolve(weighting, interactions=interactions)


def _write_weighting(said: Weighting, empty: Session) -> Document:
    return given(
        **table_entries(said.table, empty.weighting.table),
        indifference=said.indifference and _write_indifference(said.indifference),
        z=[said.z, said.z_up_to] if said.z_up_to else said.z,
        second_indifference=said.second and _write_indifference(evolve(said.second, further_down=False)),
        use=said.use and said.use.value,
        interactions=[
            {"criteria": each.criteria, "count": count_entry(each.low, each.high)}
            for each in said.interactions
        ],
        note=said.note,
    )


def _read_interaction(node: Node, session: Session) -> Interaction:
    node.only("criteria", "count")
    first, second = (read_weighted(each, session, each.text()).code for each in node["criteria"].elements(2))
    counts = [each.whole() for each in one_or_two(node["count"])]
    with node.blamed():
        return Interaction((first, second), counts[0], counts[-1])


def _read_indifference(node: Node, session: Session) -> Indifference:
    node.only("criterion", "level", "further_down")
    criterion = read_weighted(node["criterion"], session, node["criterion"].text())
    levels = [read_performance(each, criterion) for each in one_or_two(node["level"])]
    return Indifference(
        criterion=criterion.code,
        level=levels[0],
        other_level=levels[1] if len(levels) == 2 else None,
        further_down=node["further_down"].flag(False),
    )


def _read_second(node: Node, session: Session) -> Indifference:
    """It may always be on a ship further down, so the file does not say so."""
    return evolve(_read_indifference(node.only("criterion", "level"), session), further_down=True)


def _write_indifference(said: Indifference) -> Document:
    level = said.level if said.other_level is None else said.levels
    return given(criterion=said.criterion, level=level, further_down=said.further_down)


def _read_tests(node: Node, empty: Session) -> tuple[Answer, ...]:
    return tuple(_read_answer(each, empty) for each in node.elements())


def _read_answer(node: Node, session: Session) -> Answer:
    node.only(*fields_dict(Answer))
    first = read_ship(node["first"], session)
    second = read_ship(node["second"], session)
    if not first or first.keys() != second.keys():
        raise node.error("The two ships must name the same criteria.", "Give each a level on both.")
    return Answer(first, second, Preference(node["prefers"].choice(Preference)))


def _read_categories(node: Node, empty: Session) -> Categories:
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
        answers=tuple(_read_cutoff_answer(each, empty) for each in node["answers"].elements()),
        note=node["note"].text(""),
    )
    combined = tuple(_read_combination(each, empty) for each in node["high_risk_all"].elements())
    with node["high_risk_all"].blamed():
        return evolve(said, high_risk_all=combined)


def _write_categories(said: Categories, empty: Session) -> Document:
    """The rules are always written, so that no later default can alter them."""
    return {
        **given(lambda_23=said.lambda_23, lambda_12=said.lambda_12, note=said.note),
        **given(confirmed=said.confirmed, high_risk_all=said.high_risk_all),
        "low_risk": said.low_risk,
        "high_risk": said.high_risk,
        **given(answers=said.answers),
    }


def _read_combination(node: Node, session: Session) -> Rules:
    rules = read_rules(node, session.criteria)
    if not rules:
        raise node.error("An empty rule would make every ship high risk.", "Fill it in, or remove it.")
    return rules


def _read_cutoff_answer(node: Node, session: Session) -> CutoffAnswer:
    node.only(*fields_dict(CutoffAnswer))
    ship = read_ship(node["ship"], session)
    if missing := [code for code in session.scales if code not in ship]:
        raise node["ship"].error(f"The ship has no level on {missing[0]}.", "Give it one.")
    return CutoffAnswer(ship, node["high_risk"].flag())


def _read_outranking(node: Node, empty: Session) -> OutrankingAnswers:
    node.only("majority", "boundary_23", "boundary_12", "thresholds", "weights", "note", "confirmed")
    with node["majority"].blamed():
        said = OutrankingAnswers(
            majority=node["majority"].optional(Node.number),
            voting=node["weights"].optional(lambda table: _read_voting(table, empty)),
            note=node["note"].text(""),
        )
    for entry in node["confirmed"].elements():
        said = said.confirming(LimitKind(entry.choice(LimitKind)))
    for line in Line:
        said = said.with_boundary(line, read_ship(node[f"boundary_{line}"], empty))
    for code, entry in node["thresholds"].entries().items():
        said = said.with_limits(code, _read_limits(entry, read_weighted(entry, empty, code)))
    return said


def _write_outranking(said: OutrankingAnswers, empty: Session) -> Document:
    voting = said.voting
    return given(
        majority=said.majority,
        note=said.note,
        confirmed=[kind.value for kind in said.confirmed],
        **{f"boundary_{line}": ship for line, ship in said.boundaries.items()},
        thresholds={code: given(**asdict(limits)) for code, limits in said.limits.items()},
        weights=voting and given(**table_entries(voting.table, untouched=CardTable(())), z=voting.z),
    )


def _read_limits(node: Node, criterion: Criterion) -> Limits:
    node.only(*fields_dict(Limits))
    with node.blamed():
        return Limits(
            q=node["q"].optional(Node.number),
            p=node["p"].optional(Node.number),
            v=node["v"].optional(Node.number),
            tolerated=node["tolerated"].optional(lambda level: read_performance(level, criterion)),
            veto=node["veto"].optional(lambda level: read_performance(level, criterion)),
        )


def _read_voting(node: Node, empty: Session) -> Weighting:
    node.only("order", "draft", "checked", "cards", "skipped", "z")
    table = read_ranking(node, empty)
    z = node["z"].optional(Node.number)
    if z == 1 and not table.top:
        return Weighting(table)
    with node["z"].blamed():
        return Weighting(table, z=z)


def _read_objections(node: Node, empty: Session) -> tuple[Objection, ...]:
    return tuple(_read_objection(each, empty) for each in node.elements())


def _read_objection(node: Node, session: Session) -> Objection:
    node.only(*fields_dict(Objection))
    ship = {}
    for code, level in node["ship"].entries().items():
        with level.blamed():
            criterion = find_criterion(session.criteria, code)
        ship[code] = read_performance(level, criterion)
    name = node["name"].text()
    should_be = RISKS_BY_WORD[node["should_be"].choice(RISKS_BY_WORD)]
    with node["name"].blamed():
        return Objection(name, ship, should_be)


def _write_objections(objections: tuple[Objection, ...], empty: Session) -> list[Document]:
    return [{"name": each.name, "should_be": each.should_be.risk, "ship": each.ship} for each in objections]


@frozen
class _Key:
    """Both functions also get a session with the criteria and no answers."""

    field: str
    """Of `Session`."""
    read: Callable[[Node, Session], Any]
    write: Callable[[Any, Session], object] = lambda value, empty: value
    """By default the value is written as it is, and an attrs class as a table of its fields."""


_KEYS = {
    "notes": _Key("notes", _read_notes),
    "scales": _Key("scales", _read_scales, _write_scales),
    "weights": _Key("weighting", _read_weighting, _write_weighting),
    "answers": _Key("answers", _read_tests),
    "categories": _Key("categories", _read_categories, _write_categories),
    "outranking": _Key("outranking", _read_outranking, _write_outranking),
    "objections": _Key("objections", _read_objections, _write_objections),
}
ANSWER_KEYS = tuple(_KEYS)

FORMATS = {**RELEASED_FORMATS, 3: file_shape(ANSWERS_3, STEPS_2)}
"""A new key or step needs a new format, which `file_shape` makes from the last one's answers and steps."""


def read_answers(root: Node, empty: Session) -> Session:
    return evolve(empty, **{key.field: key.read(root[name], empty) for name, key in _KEYS.items()})


def write_answers(session: Session) -> Document:
    empty = Session.empty(session.criteria)
    return given(**{name: key.write(getattr(session, key.field), empty) for name, key in _KEYS.items()})
