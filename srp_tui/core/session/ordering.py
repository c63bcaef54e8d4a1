"""Giving a session's card table another order or other references, and which answers survive that."""

from attrs import evolve

from srp_tui.core.cards.ordering import reordered, without
from srp_tui.core.cards.table import Order
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS, CriteriaChange
from srp_tui.core.model.scales import Scale
from srp_tui.core.session.session import Session
from srp_tui.core.session.steps import followed


def with_order(session: Session, name: str, order: Order) -> Session:
    if name == WEIGHTS:
        return evolve(session, weighting=session.weighting.reranked(order))
    table = reordered(session.table(name), order)
    scale = evolve(session.scales[name], table=table)
    if scale.references and not (set(scale.references) <= table.ranks.keys() and scale.has_swing):
        scale = evolve(scale, references=None)
    return _rescaled(session, name, scale)


def with_references(session: Session, code: str, lower: Level, upper: Level) -> Session:
    scale = evolve(session.scales[code], references=None)
    if (lower, upper) != scale.swing:
        scale = evolve(scale, references=(lower, upper))
    return _rescaled(session, code, scale)


def _rescaled(session: Session, code: str, scale: Scale) -> Session:
    """Other references make another dummy ship, about which nothing has been said yet."""
    ranks = scale.table.ranks
    weighting = session.weighting
    old_lower, old_upper = session.scales[code].swing
    lower, upper = scale.swing
    same_lower = ranks.get(old_lower) == ranks[lower]
    same_upper = ranks.get(old_upper) == ranks[upper]
    session = session.with_scale(code, scale)
    if same_lower and same_upper:
        return session
    rest = reordered(weighting.table, without(weighting.table.order, code))
    weighting = evolve(weighting, table=evolve(rest, order=weighting.table.order, draft=True))
    said = weighting.indifference
    traded = (said.criterion,) if said and said.further_down else weighting.top
    # An indifference does not involve its criterion's upper reference; a stated z does.
    if code in weighting.bottom or (code in traded and not (said and same_lower)):
        weighting = weighting.traded()
    return followed(evolve(session, weighting=weighting), CriteriaChange(rescaled=code))
