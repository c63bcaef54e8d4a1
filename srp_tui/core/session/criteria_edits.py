"""Changing the criteria of a session that may already hold judgments."""

from collections.abc import Callable, Mapping
from fractions import Fraction

from attrs import evolve

from srp_tui.core.cards.ordering import inserted, without
from srp_tui.core.cards.table import CardTable, Item
from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Rules
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship, check_criteria
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.ordering import with_order, with_voting_order
from srp_tui.core.session.outranking import with_code, with_level
from srp_tui.core.session.paper import PAPER_CODES
from srp_tui.core.session.session import Session


def refuse_in_a_panel(session: Session) -> None:
    """With a card more or fewer, each member's gaps and weights would be others than they gave."""
    if session.panel:
        raise SrpError(
            "The members answered on exactly these criteria and levels, so a panel can only reword them.",
            "To add or remove one, do so in each member's session, and start a new panel.",
        )


def add_criterion(session: Session, criterion: Criterion) -> Session:
    """The rules are opened again, since they give the newcomer no say."""
    refuse_in_a_panel(session)
    session = evolve(session, criteria=(*session.criteria, criterion)).with_categories(confirmed=False)
    if not criterion.weighted:
        return session
    session = session.with_categories(answers=())
    untouched = session.weighting.table == CardTable.proposed(reversed(list(session.scales)))
    session = session.with_scale(criterion.code, Scale(CardTable.proposed(criterion.levels)))
    session = session.with_outranking(confirmed=())
    if voting := session.outranking.voting:
        session = session.with_outranking(voting=evolve(voting, table=evolve(voting.table, draft=True)))
        session = with_voting_order(session, inserted(voting.table.order, criterion.code, 1))
    if untouched:
        return _insert(session, WEIGHTS, criterion.code, 0)
    # Between the two ends, the newcomer leaves z standing until the expert ranks it.
    return _insert(session, WEIGHTS, criterion.code, 1)


def remove_criterion(session: Session, code: str) -> Session:
    refuse_in_a_panel(session)
    after = evolve(session, criteria=tuple(each for each in session.criteria if each.code != code))
    after = _with_rules(after, lambda rules: {key: rule for key, rule in rules.items() if key != code})
    if code not in PAPER_CODES:  # The SRP still reads those.
        after = _with_column(after, code, None)
    if code not in session.scales:
        return after
    if voting := session.outranking.voting:
        after = with_voting_order(after, without(voting.table.order, code))
    return evolve(
        after.with_categories(answers=()),
        outranking=with_code(after.outranking, code, None),
        scales={key: scale for key, scale in session.scales.items() if key != code},
        weighting=with_order(session, WEIGHTS, without(session.weighting.table.order, code)).weighting,
        answers=tuple(answer for answer in session.answers if code not in answer.first),
    )


def update_criterion(session: Session, code: str, criterion: Criterion) -> Session:
    """Put a reworded criterion in the place of the one with this code. Every judgment stands."""

    def key(old: str) -> str:
        return criterion.code if old == code else old

    def ship(levels: Ship) -> Ship:
        return {key(each): level for each, level in levels.items()}

    criteria = tuple(criterion if each.code == code else each for each in session.criteria)
    check_criteria(criteria)  # First, or a code that is taken would be refused as a fault in some table.
    if session.panel:
        panel = session.panel.reworded(lambda own: update_criterion(own, code, criterion))
        session = evolve(session, panel=panel.recoded(code, criterion.code))
    session = evolve(
        session,
        criteria=criteria,
        scales={key(each): scale for each, scale in session.scales.items()},
        weighting=_recoded(session.weighting, key),
        answers=tuple(
            evolve(each, first=ship(each.first), second=ship(each.second)) for each in session.answers
        ),
    )
    session = evolve(session, outranking=with_code(session.outranking, code, criterion.code))
    if voting := session.outranking.voting:
        session = session.with_outranking(voting=_recoded(voting, key))
    session = _with_column(session, code, criterion.code)
    session = session.with_categories(
        answers=tuple(evolve(each, ship=ship(each.ship)) for each in session.categories.answers)
    )
    return _with_rules(session, lambda rules: {key(each): rule for each, rule in rules.items()})


def _recoded(weighting: Weighting, key: Callable[[str], str]) -> Weighting:
    said = weighting.indifference
    if said:
        said = evolve(said, criterion=key(said.criterion))
    interactions = []
    for each in weighting.interactions:
        first, second = map(key, each.criteria)
        interactions.append(evolve(each, criteria=(first, second)))
    table = _renamed(weighting.table, lambda item: key(str(item)))
    return evolve(weighting, table=table, indifference=said, interactions=tuple(interactions))


def add_level(session: Session, code: str, level: Level, index: int = 0) -> Session:
    """Add a level at this place in the usual order, or a breakpoint where its number belongs."""
    refuse_in_a_panel(session)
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
    refuse_in_a_panel(session)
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
        session = session.with_scale(code, Scale(_renamed(scale.table, name), references, scale.note))
    return _replace_uses(session, code, old, new)


def describe_level(session: Session, code: str, level: Level, text: str) -> Session:
    criterion = session.criterion(code)
    descriptions = {each: words for each, words in {**criterion.descriptions, level: text}.items() if words}
    return update_criterion(session, code, evolve(criterion, descriptions=descriptions))


def _insert(session: Session, name: str, item: Item, index: int) -> Session:
    table = evolve(session.tables[name], draft=True)
    return with_order(session.with_table(name, table), name, inserted(table.order, item, index))


def _renamed(table: CardTable, name: Callable[[Item], Item]) -> CardTable:
    return evolve(
        table,
        order=tuple(tuple(map(name, rank)) for rank in table.order),
        judgments=tuple(
            evolve(each, worse=name(each.worse), better=name(each.better)) for each in table.judgments
        ),
        skipped=tuple((name(worse), name(better)) for worse, better in table.skipped),
    )


def _with_column(session: Session, old: str, new: str | None) -> Session:
    """The fleet's column and assumption for a criterion follow its code, or go with it."""
    fleet = session.fleet
    if fleet is None or old == new:
        return session

    def follow(entries: Mapping[str, str]) -> dict[str, str]:
        kept = {code: text for code, text in entries.items() if code != old}
        if new and old in entries:
            kept[new] = entries[old]
        return kept

    return evolve(session, fleet=evolve(fleet, columns=follow(fleet.columns), assume=follow(fleet.assume)))


def _with_assumed_level(session: Session, code: str, old: Level, new: Level | None) -> Session:
    fleet = session.fleet
    if fleet is None or fleet.assume.get(code) != old:
        return session
    assume = {each: level for each, level in fleet.assume.items() if each != code}
    if new:
        assume[code] = str(new)
    return evolve(session, fleet=evolve(fleet, assume=assume))


def _with_rules(session: Session, change: Callable[[Rules], Rules]) -> Session:
    """A combined rule that loses an entry goes whole: what is left of it would bar more ships."""
    said = session.categories
    combined = [change(rules) for rules in said.high_risk_all if len(change(rules)) == len(rules)]
    return session.with_categories(
        low_risk=change(said.low_risk), high_risk=change(said.high_risk), high_risk_all=tuple(combined)
    )


def _replace_uses(session: Session, code: str, old: Level, new: Level | None) -> Session:
    """Rename a level in the rules, the indifference and the answers; with None, drop what uses it."""

    def name(level: Level) -> Level:
        return new if new and level == old else level

    def change(rules: Rules) -> Rules:
        rule = rules.get(code)
        if not isinstance(rule, tuple):
            return rules
        changed = {**rules, code: tuple(name(level) for level in rule if new or level != old)}
        return {key: rule for key, rule in changed.items() if rule}

    def ship(levels: Ship) -> Ship:
        return {key: name(level) if key == code else level for key, level in levels.items()}

    weighting = session.weighting
    said = weighting.indifference
    if said and said.criterion == code and old in said.levels:
        renamed = None
        if new:
            other_level = said.other_level and name(said.other_level)
            renamed = evolve(said, level=name(said.level), other_level=other_level)
        weighting = weighting.traded(renamed)
    tests = [evolve(each, first=ship(each.first), second=ship(each.second)) for each in session.answers]
    tests = [each for each in tests if old not in (each.first.get(code), each.second.get(code))]
    cutoffs = [evolve(each, ship=ship(each.ship)) for each in session.categories.answers]
    session = session.with_categories(answers=tuple(each for each in cutoffs if each.ship.get(code) != old))
    session = _with_assumed_level(session, code, old, new)
    session = evolve(session, outranking=with_level(session.outranking, code, old, new))
    return _with_rules(evolve(session, weighting=weighting, answers=tuple(tests)), change)
