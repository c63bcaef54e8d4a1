"""Moving cards, and which judgments survive the move."""

from attrs import evolve

from srp_tui.core.cards.ordering import reordered, without
from srp_tui.core.cards.table import CardTable, Order
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Interaction, Weighting
from srp_tui.core.session.outranking import without_points
from srp_tui.core.session.session import Session


def with_order(session: Session, name: str, order: Order) -> Session:
    table = reordered(session.tables[name], order)
    if name == WEIGHTS:
        return evolve(session, weighting=_reranked(session.weighting, table))
    scale = evolve(session.scales[name], table=table)
    if scale.references and not (set(scale.references) <= table.ranks.keys() and scale.has_swing):
        scale = evolve(scale, references=None)
    return _rescaled(session, name, scale)


def with_voting_order(session: Session, order: Order) -> Session:
    """The same for the outranking's ranking of the criteria."""
    voting = session.outranking.voting
    if voting is None:
        return session.with_outranking(voting=Weighting(CardTable(order, draft=True)))
    return session.with_outranking(voting=_reranked(voting, reordered(voting.table, order)))


def with_references(session: Session, code: str, lower: Level, upper: Level) -> Session:
    scale = evolve(session.scales[code], references=None)
    if (lower, upper) != scale.swing:
        scale = evolve(scale, references=(lower, upper))
    return _rescaled(session, code, scale)


def _reranked(weighting: Weighting, table: CardTable) -> Weighting:
    """z compares the top dummy ship with the bottom one, so it falls when either is replaced."""
    standing = (each for each in weighting.interactions if _same_better_ship(each, weighting.table, table))
    weighting = evolve(weighting, interactions=tuple(standing))
    said = weighting.indifference
    if said and said.further_down:
        upper_stays = table.ranks.get(said.criterion, 0) > 0
    else:
        top = {said.criterion} if said else set(weighting.top)
        upper_stays = top <= set(table.order[-1])
    if table.top and upper_stays and set(weighting.bottom) <= set(table.order[0]):
        return evolve(weighting, table=table)
    return evolve(weighting.traded(), table=table)


def _same_better_ship(said: Interaction, before: CardTable, after: CardTable) -> bool:
    """A pair's cards are counted from its better dummy ship."""
    first, second = said.criteria
    if first not in after.ranks or second not in after.ranks or not after.top:
        return False
    lead_before = before.ranks[first] - before.ranks[second]
    lead_after = after.ranks[first] - after.ranks[second]
    return lead_before * lead_after >= 0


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
    weighting = evolve(
        weighting,
        table=evolve(rest, order=weighting.table.order, draft=True),
        interactions=tuple(each for each in weighting.interactions if code not in each.criteria),
    )
    said = weighting.indifference
    traded = (said.criterion,) if said and said.further_down else weighting.top
    # An indifference does not involve its criterion's upper reference; a stated z does.
    if code in weighting.bottom or (code in traded and not (said and same_lower)):
        weighting = weighting.traded()
    return evolve(session, weighting=weighting, outranking=without_points(session.outranking, code))
