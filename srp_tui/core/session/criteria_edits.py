"""Changing the criteria, their levels and their orders in a session that may already hold judgments."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.cards.ordering import inserted, reordered, without
from srp_tui.core.cards.table import CardTable, Item, Order
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS, CriteriaChange, Criterion
from srp_tui.core.model.scales import Scale
from srp_tui.core.session.paper import PAPER_CODES
from srp_tui.core.session.session import Session
from srp_tui.core.session.steps import followed


def require_open_criteria(session: Session) -> None:
    """With a card more or fewer, each member's gaps and weights would be others than they gave."""
    if session.panel:
        raise SrpError(
            "The members answered on exactly these criteria and levels, so a panel can only reword them.",
            "To add or remove one, do so in each member's session, and start a new panel.",
        )


def add_criterion(session: Session, criterion: Criterion) -> Session:
    require_open_criteria(session)
    session = evolve(session, criteria=(*session.criteria, criterion))
    session = followed(session, CriteriaChange(added=criterion))
    if not criterion.weighted:
        return session
    untouched = session.weighting.table == CardTable.proposed(reversed(list(session.scales)))
    session = session.with_scale(criterion.code, Scale(CardTable.proposed(criterion.levels)))
    if untouched:
        return _insert(session, WEIGHTS, criterion.code, 0)
    # Between the two ends, the newcomer leaves z standing until the expert ranks it.
    return _insert(session, WEIGHTS, criterion.code, 1)


def remove_criterion(session: Session, code: str) -> Session:
    require_open_criteria(session)
    change = CriteriaChange(codes={code: None})
    session = evolve(session, criteria=tuple(each for each in session.criteria if each.code != code))
    if code in session.scales:
        session = with_order(session, WEIGHTS, without(session.weighting.table.order, code))
    if code not in PAPER_CODES:  # The SRP still reads those.
        session = _with_fleet_following(session, change)
    return followed(evolve(session, scales=change.recoded(session.scales)), change)


def update_criterion(session: Session, code: str, criterion: Criterion) -> Session:
    """Put a reworded criterion in the place of the one with this code. Every judgment stands."""
    session = evolve(
        session, criteria=tuple(criterion if each.code == code else each for each in session.criteria)
    )
    if session.panel:
        panel = session.panel.reworded(lambda own: update_criterion(own, code, criterion))
        session = evolve(session, panel=panel.recoded(code, criterion.code))
    if criterion.code == code:
        return session
    change = CriteriaChange(codes={code: criterion.code})
    session = evolve(session, scales=change.recoded(session.scales))
    session = session.with_table(WEIGHTS, session.weighting.table.renamed(code, criterion.code))
    return followed(_with_fleet_following(session, change), change)


def add_level(session: Session, code: str, level: Level, index: int = 0) -> Session:
    """Add a level at this place in the usual order, or a breakpoint where its number belongs."""
    require_open_criteria(session)
    levels = session.criterion(code).levels
    if isinstance(level, Fraction):
        numbers = [Fraction(each) for each in levels]
        if numbers[0] > numbers[-1]:
            index = sum(each > level for each in numbers)
        else:
            index = sum(each <= level for each in numbers)
    changed = evolve(session.criterion(code), levels=(*levels[:index], level, *levels[index:]))
    session = update_criterion(session, code, changed)
    if not changed.weighted:
        return session
    rank = 0
    if index:
        rank = session.scales[code].table.ranks[levels[index - 1]] + 1
    return _insert(session, code, level, rank)


def remove_level(session: Session, code: str, level: Level) -> Session:
    require_open_criteria(session)
    criterion = session.criterion(code)
    changed = evolve(
        criterion,
        levels=tuple(each for each in criterion.levels if each != level),
        descriptions={each: text for each, text in criterion.descriptions.items() if each != level},
    )
    session = update_criterion(session, code, changed)
    if criterion.weighted:
        session = with_order(session, code, without(session.scales[code].table.order, level))
    if criterion.continuous:
        return session
    return _replace_uses(session, code, level, None)


def rename_level(session: Session, code: str, old: Level, new: Level) -> Session:
    """A new name leaves every judgment standing. A breakpoint at a new number is a new breakpoint."""
    criterion = session.criterion(code)
    if old == new:
        return session
    if criterion.continuous:
        return remove_level(add_level(session, code, new), code, old)
    if session.panel:
        panel = session.panel.reworded(lambda own: rename_level(own, code, old, new))
        return evolve(rename_level(evolve(session, panel=None), code, old, new), panel=panel)

    def name(level: Level) -> Level:
        return new if level == old else level

    descriptions = {name(level): text for level, text in criterion.descriptions.items()}
    changed = evolve(criterion, levels=tuple(map(name, criterion.levels)), descriptions=descriptions)
    session = update_criterion(session, code, changed)
    if scale := session.scales.get(code):
        references = None
        if scale.references:
            lower, upper = map(name, scale.references)
            references = (lower, upper)
        session = session.with_scale(code, Scale(scale.table.renamed(old, new), references, scale.note))
    return _replace_uses(session, code, old, new)


def describe_level(session: Session, code: str, level: Level, text: str) -> Session:
    criterion = session.criterion(code)
    descriptions = {each: words for each, words in {**criterion.descriptions, level: text}.items() if words}
    return update_criterion(session, code, evolve(criterion, descriptions=descriptions))


def _insert(session: Session, name: str, item: Item, index: int) -> Session:
    table = evolve(session.tables[name], draft=True)
    return with_order(session.with_table(name, table), name, inserted(table.order, item, index))


def _replace_uses(session: Session, code: str, old: Level, new: Level | None) -> Session:
    """Rename a level wherever an answer names it; with None, drop those answers."""
    change = CriteriaChange(levels={(code, old): new})
    return followed(_with_fleet_following(session, change), change)


def _with_fleet_following(session: Session, change: CriteriaChange) -> Session:
    """The fleet's column and assumption for a criterion follow it, or go with it."""
    fleet = session.fleet
    if fleet is None:
        return session
    assume = {code: str(level) for code, level in change.ship(fleet.assume).items()}
    return evolve(session, fleet=evolve(fleet, columns=change.recoded(fleet.columns), assume=assume))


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
    if weighting.second and (
        code in weighting.bottom or (code == weighting.second.criterion and not same_lower)
    ):
        weighting = weighting.traded_again()
    return followed(evolve(session, weighting=weighting), CriteriaChange(rescaled=code))
