"""The `[outranking]` of a session file."""

from attrs import fields_dict

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.sorting import Line
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.outranking import LimitKind, Limits, OutrankingAnswers
from srp_tui.core.session.session import Session
from srp_tui.storage.document import Node
from srp_tui.storage.session_values import read_performance, read_ship, read_table, read_weighted


def read_outranking(node: Node, empty: Session) -> OutrankingAnswers:
    node.only("majority", "boundary_23", "boundary_12", "thresholds", "weights", "note", "confirmed")
    with node["majority"].blamed():
        said = OutrankingAnswers(
            majority=node["majority"].optional(Node.number),
            voting=node["weights"].optional(lambda table: _voting(table, empty)),
            note=node["note"].text(""),
        )
    for entry in node["confirmed"].elements():
        said = said.confirming(LimitKind(entry.choice(LimitKind)))
    for line in Line:
        said = said.with_boundary(line, read_ship(node[f"boundary_{line}"], empty))
    for code, entry in node["thresholds"].entries().items():
        said = said.with_limits(code, _limits(entry, read_weighted(entry, empty, code)))
    return said


def _limits(node: Node, criterion: Criterion) -> Limits:
    node.only(*fields_dict(Limits))
    with node.blamed():
        return Limits(
            q=node["q"].optional(Node.number),
            p=node["p"].optional(Node.number),
            v=node["v"].optional(Node.number),
            tolerated=node["tolerated"].optional(lambda level: read_performance(level, criterion)),
            veto=node["veto"].optional(lambda level: read_performance(level, criterion)),
        )


def _voting(node: Node, empty: Session) -> Weighting:
    node.only("order", "draft", "checked", "cards", "skipped", "z")
    table = read_table(node, empty.weighting.table, lambda item: read_weighted(item, empty, item.text()).code)
    z = node["z"].optional(Node.number)
    if z == 1 and not table.top:
        return Weighting(table)
    with node["z"].blamed():
        return Weighting(table, z=z)
