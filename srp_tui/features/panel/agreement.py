"""Where a panel's members agree, where they differ, and what the group has settled."""

from collections.abc import Hashable
from fractions import Fraction
from functools import lru_cache

from srp_tui.core.cards.asking import next_pair
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import high_risk_rules, rules_key
from srp_tui.core.model.model import Model
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.panel import Member, Panel
from srp_tui.core.session.progress import Step, Task, cutoff_problem, table_problem, z_of
from srp_tui.core.session.session import Session

_AFTER_THE_TABLES = (Task.TRADE_OFF, Task.PAIRS, Task.RULES, Task.CUTOFFS)


@lru_cache(maxsize=64)
def model_of(member: Member) -> Model:
    return build_model(member.answers)


def points(session: Session) -> list[Step]:
    """The steps whose answers make a model, in the workshop's order."""
    tables = [Step(task, name) for name in session.tables for task in (Task.ORDER, Task.CARDS)]
    return [*tables, *map(Step, _AFTER_THE_TABLES)]


def all_agree(panel: Panel, step: Step) -> bool:
    return len({_stance(member, step) for member in panel.members}) == 1


def differences(session: Session, panel: Panel) -> list[Step]:
    """A table is one difference: its order if that differs, and otherwise its cards."""
    found = []
    for step in points(session):
        is_listed = Step(Task.ORDER, step.table) in found
        if not is_listed and not all_agree(panel, step):
            found.append(step)
    return found


def is_answered(session: Session, step: Step) -> bool:
    """Whether the group has given its own answer on one of the `points`."""
    if step.table:
        table = session.tables[step.table]
        if step.task is Task.ORDER:
            return not table.draft
        return table_problem(session, step.table) is None and next_pair(table) is None
    if step.task is Task.TRADE_OFF:
        return isinstance(z_of(session), Fraction)
    if step.task is Task.PAIRS:
        return bool(session.weighting.interactions) or not (session.panel and session.panel.awaits_pairs)
    if step.task is Task.RULES:
        return session.categories.confirmed
    return cutoff_problem(session) is None


def is_settled(session: Session, difference: Step) -> bool:
    """Members who differ on an order differ on its cards too, so those must be answered as well."""
    if difference.table:
        return is_answered(session, Step(Task.CARDS, difference.table))
    return is_answered(session, difference)


def order_key(table: CardTable) -> Hashable:
    """The same for two orders that differ only within their ties."""
    return tuple(map(frozenset, table.order))


def ends_key(weighting: Weighting) -> Hashable:
    """The dummy ships that a trade-off compares."""
    return frozenset(weighting.top), frozenset(weighting.bottom)


@lru_cache(maxsize=1024)
def _stance(member: Member, step: Step) -> Hashable:
    """Equal for two members who give the same answer on one of the `points`."""
    own = member.answers
    weighting = own.weighting
    said = own.categories
    if step.table:
        return _table_stance(own, step)
    if step.task is Task.TRADE_OFF:
        return ends_key(weighting), weighting.indifference, weighting.z, weighting.z_up_to
    if step.task is Task.PAIRS:
        return _pairs_stance(weighting)
    if step.task is Task.RULES:
        high = high_risk_rules(said.high_risk, said.high_risk_all)
        return rules_key(said.low_risk), frozenset(map(rules_key, high))
    return said.lambda_23, said.lambda_12


def _table_stance(own: Session, step: Step) -> Hashable:
    """Cards agree if they give the same shares of the scale, in steps of whatever size."""
    table = own.tables[step.table]
    scale = own.scales.get(step.table)
    order = order_key(table), scale and scale.reference_ranks
    if step.task is Task.ORDER or table.top < 2:
        return order
    whole = (0, table.top)
    return order, tuple((table.share(rank, whole), table.band(rank, whole)) for rank in range(table.top))


def _pairs_stance(weighting: Weighting) -> Hashable:
    steps = weighting.table.positions[-1]
    return frozenset(
        (frozenset(each.criteria), (each.low + 1) / steps, (each.high + 1) / steps)
        for each in weighting.interactions
    )
