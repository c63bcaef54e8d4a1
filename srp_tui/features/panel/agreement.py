"""Where a panel's members agree, where they differ, and how a member's answer becomes the group's.

The functions only propose a session; the group confirms it.
"""

from collections.abc import Hashable
from enum import Enum, auto
from functools import lru_cache

from attrs import evolve, frozen

from srp_tui.core.cards.shares import gap_share
from srp_tui.core.cards.table import CardTable, Item, Pair, is_settled
from srp_tui.core.model.categories import high_risk_rules, rules_key
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.model import Model
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import with_order, with_references
from srp_tui.core.session.progress import (
    Problem,
    table_problem,
    value_problems,
    weight_problems,
    z_of,
)
from srp_tui.core.session.revisions import discarded
from srp_tui.core.session.session import Member, Panel, Session, Step, Task
from srp_tui.core.session.steps import describe

_AFTER_THE_TABLES = (Task.TRADE_OFF, Task.PAIRS, Task.RULES, Task.CUTOFFS)


@lru_cache(maxsize=64)
def model_of(member: Member) -> Model:
    return build_model(member.answers)


def points(session: Session) -> list[Step]:
    """The steps whose answers make a model, in the workshop's order."""
    tables = [Step(task, name) for name in session.tables for task in (Task.ORDER, Task.CARDS)]
    return [*tables, *map(Step, _AFTER_THE_TABLES)]


def all_agree(panel: Panel, step: Step) -> bool:
    return len({_answer_key(member, step) for member in panel.members}) == 1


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
    if step.task is Task.CARDS and table_problem(session, step.table):
        return False
    if step.task is Task.PAIRS and not (session.panel and session.panel.names_pairs):
        return True
    return describe(session, step).is_done(None)


def is_resolved(session: Session, difference: Step) -> bool:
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
def _answer_key(member: Member, step: Step) -> Hashable:
    """Equal for two members who give the same answer on one of the `points`."""
    own = member.answers
    weighting = own.weighting
    said = own.categories
    if step.table:
        return _table_key(own, step)
    if step.task is Task.TRADE_OFF:
        second = weighting.second_in_use and (weighting.second, weighting.use)
        return ends_key(weighting), weighting.indifference, weighting.z, weighting.z_up_to, second
    if step.task is Task.PAIRS:
        return _pairs_key(weighting)
    if step.task is Task.RULES:
        high = high_risk_rules(said.high_risk, said.high_risk_all)
        return rules_key(said.low_risk), frozenset(map(rules_key, high))
    return said.lambda_23, said.lambda_12


def _table_key(own: Session, step: Step) -> Hashable:
    """Cards agree if they give the same shares of the scale, in steps of whatever size."""
    table = own.tables[step.table]
    scale = own.scales.get(step.table)
    order = order_key(table), scale and scale.reference_ranks
    if step.task is Task.ORDER or table.top < 2:
        return order
    whole = (0, table.top)
    return order, tuple((table.share(rank, whole), table.band(rank, whole)) for rank in range(table.top))


def _pairs_key(weighting: Weighting) -> Hashable:
    steps = weighting.table.positions[-1]
    return frozenset(
        (frozenset(each.criteria), (each.low + 1) / steps, (each.high + 1) / steps)
        for each in weighting.interactions
    )


class Hindrance(Enum):
    """Why a member's answer would not mean in the group's session what it meant in their own."""

    OTHER_ORDER = auto()
    OTHER_SHIPS = auto()
    OTHER_ENDS = auto()
    OTHER_STEPS = auto()
    OTHER_SCALE = auto()
    TOO_EARLY = auto()


@frozen
class Offer:
    """What all the members say, and the group has not yet."""

    session: Session
    cards: tuple[int, int] | None = None
    """The fewest and the most, if they agree on one gap only."""


def offer(session: Session, step: Step, items: tuple[Item, ...] = ()) -> Offer | None:
    """`items` are the ends of the gap in view, the worse first."""
    panel = session.panel
    if panel is None or step not in points(session) or is_answered(session, step):
        return None
    if all_agree(panel, step) and not any(hindrance(session, each, step) for each in panel.members):
        return Offer(with_answer_of(session, panel.members[0], step))
    if step.task is Task.CARDS and len(items) == 2:
        return _gap_offer(session, panel.members, step.table, items)
    return None


def with_all_agreed(session: Session) -> tuple[Session, list[Step]]:
    """With every offer on a whole step that replaces nothing of the group's; and which steps those are."""
    taken = []
    for step in points(session):
        found = offer(session, step)
        if found and not discarded(session, found.session) and not _replaces_a_draft(session, found, step):
            session = found.session
            taken.append(step)
    return session, taken


def other_ships(session: Session, member: Member) -> list[str]:
    """The criteria on which the member's dummy ships have other levels than the group's."""
    found = []
    for code, scale in session.scales.items():
        own = member.answers.scales[code]
        if tuple(own.table.ranks[level] for level in scale.swing) != own.reference_ranks:
            found.append(code)
    return found


def hindrance(session: Session, member: Member, step: Step) -> Hindrance | None:
    own = member.answers
    on_dummy_ships = step.table == WEIGHTS or step.task in (Task.TRADE_OFF, Task.PAIRS)
    if step.task is Task.PAIRS and not own.weighting.interactions:
        return None
    if on_dummy_ships and other_ships(session, member):
        return Hindrance.OTHER_SHIPS
    if step.task is Task.CARDS:
        return _order_hindrance(session.tables[step.table], own.tables[step.table])
    if step.task is Task.TRADE_OFF:
        return _trade_off_hindrance(session, member)
    if step.task is Task.PAIRS:
        return _pairs_hindrance(session, own.weighting.table)
    if step.task is Task.CUTOFFS and (value_problems(session) or not session.categories.confirmed):
        return Hindrance.TOO_EARLY
    return None


def with_answer_of(session: Session, member: Member, step: Step) -> Session:
    """With the member's answer on one of the `points`, which has no `hindrance`. Notes stay the member's."""
    own = member.answers
    said = own.categories
    if step.task is Task.ORDER:
        return _with_order_of(session, own, step.table)
    if step.task is Task.CARDS:
        theirs = own.tables[step.table]
        skipped = () if theirs.exact else theirs.skipped
        order = session.tables[step.table].order
        return session.with_table(step.table, CardTable(order, theirs.judgments, skipped))
    if step.task is Task.TRADE_OFF:
        traded = session.weighting.traded(own.weighting.indifference, own.weighting.z, own.weighting.z_up_to)
        if own.weighting.second_in_use:
            traded = evolve(traded, second=own.weighting.second, use=own.weighting.use)
        return evolve(session, weighting=traded)
    if step.task is Task.PAIRS:
        if not own.weighting.interactions:
            return without_pairs(session)
        return evolve(session, weighting=evolve(session.weighting, interactions=own.weighting.interactions))
    if step.task is Task.RULES:
        return session.with_categories(
            low_risk=said.low_risk, high_risk=said.high_risk, high_risk_all=said.high_risk_all, confirmed=True
        )
    return session.with_categories(lambda_23=said.lambda_23, lambda_12=said.lambda_12)


def without_pairs(session: Session) -> Session:
    assert session.panel is not None
    weighting = evolve(session.weighting, interactions=())
    return evolve(session, weighting=weighting, panel=evolve(session.panel, no_pairs=True))


def _replaces_a_draft(session: Session, found: Offer, step: Step) -> bool:
    """The agreed order and rules are proposed from the start, so any others are the group's own work."""
    if step.task is Task.ORDER:
        return order_key(session.tables[step.table]) != order_key(found.session.tables[step.table])
    if step.task is Task.RULES:
        return evolve(session.categories, confirmed=True) != found.session.categories
    lines = (session.categories.lambda_23, session.categories.lambda_12)
    return step.task is Task.CUTOFFS and lines != (None, None)


def _with_order_of(session: Session, own: Session, name: str) -> Session:
    order = own.tables[name].order
    if order_key(session.tables[name]) != order_key(own.tables[name]):
        session = with_order(session, name, order)
    if name != WEIGHTS and session.scales[name].reference_ranks != own.scales[name].reference_ranks:
        session = with_references(session, name, *own.scales[name].swing)
    return session.with_table(name, evolve(session.tables[name], draft=False))


def _order_hindrance(table: CardTable, own: CardTable) -> Hindrance | None:
    if table.draft:
        return Hindrance.TOO_EARLY
    if order_key(table) != order_key(own):
        return Hindrance.OTHER_ORDER
    return None


def _trade_off_hindrance(session: Session, member: Member) -> Hindrance | None:
    if session.weighting.table.draft:
        return Hindrance.TOO_EARLY
    if ends_key(session.weighting) != ends_key(member.answers.weighting):
        return Hindrance.OTHER_ENDS
    z = z_of(with_answer_of(session, member, Step(Task.TRADE_OFF)))
    if not isinstance(z, Problem):
        return None
    if z.step.table:
        return Hindrance.TOO_EARLY
    return Hindrance.OTHER_SCALE


def _pairs_hindrance(session: Session, own: CardTable) -> Hindrance | None:
    table = session.weighting.table
    if weight_problems(session):
        return Hindrance.TOO_EARLY
    if order_key(table) != order_key(own):
        return Hindrance.OTHER_ORDER
    if table.positions[-1] != own.positions[-1]:
        return Hindrance.OTHER_STEPS
    return None


def _gap_offer(
    session: Session, members: tuple[Member, ...], name: str, items: tuple[Item, ...]
) -> Offer | None:
    """If each member laid the same cards, and across the same items or the same share of their scale."""
    table = session.tables[name]
    pair = table.pair(*items)
    if table.draft or is_settled(table, pair):
        return None
    counts = set()
    shares = set()
    same_items = True
    for member in members:
        own = member.answers.tables[name]
        own_pair = (own.ranks[items[0]], own.ranks[items[1]])
        said = own.stated(own_pair)
        if said is None or (name == WEIGHTS and other_ships(session, member)):
            return None
        counts.add((said.low, said.high))
        shares.add(gap_share(own, *items))
        same_items &= _covered(own, own_pair) == _covered(table, pair)
    if len(counts) > 1 or not (same_items or len(shares) == 1):
        return None
    (cards,) = counts
    return Offer(session.with_table(name, table.judged(pair, *cards)), cards)


def _covered(table: CardTable, pair: Pair) -> list[set[Item]]:
    """The items at the two ends, and those between."""
    worse, better = pair
    between = {item for rank in table.order[worse + 1 : better] for item in rank}
    return [set(table.order[worse]), between, set(table.order[better])]
