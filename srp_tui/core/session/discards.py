"""What a change would discard, in words, so that the analyst can be asked first."""

from collections.abc import Iterator

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.model.categories import Categories, combination_phrase, rule_phrase
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.outranking_words import TITLE, VOTING_TITLE, as_weights, outranking_answers
from srp_tui.core.session.paper import PAPER_HIGH_RISK, PAPER_LOW_RISK
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text, counted


def discarded(before: Session, after: Session) -> list[str]:
    """What was said in `before` and is gone in `after`. A renaming is no loss: do not pass one."""
    found = [line for name in before.tables for line in _discarded_from_table(before, after, name)]
    found += _discarded_from_weighting(before, after)
    found += _discarded_rules(before, after)
    tests = len(before.answers) - len(after.answers)
    if tests > 0:
        found.append(f"Test questions: {counted(tests, 'answer')}")
    ships = len(before.categories.answers) - len(after.categories.answers)
    if ships > 0:
        found.append(f"Cut-offs: the answers about {counted(ships, 'ship')}")
    return [*found, *_discarded_from_outranking(before, after)]


def _discarded_from_weighting(before: Session, after: Session) -> Iterator[str]:
    old = before.weighting
    new = after.weighting
    if old.indifference and not new.indifference:
        criterion = before.criterion(old.indifference.criterion)
        where = " to ".join(map(criterion.label, old.indifference.levels))
        yield f"Trade-off: the indifference at {where}"
    if old.z and not new.z:
        yield f"Trade-off: z = {old.stated_z_text}"
    for each in old.interactions:
        if new.interaction(each.criteria) is None:
            yield f"{before.pair_title(each.criteria)}: {cards_text(each.low, each.high)}"


def _discarded_from_outranking(before: Session, after: Session) -> Iterator[str]:
    standing = {each.key for each in outranking_answers(after)}
    for each in outranking_answers(before):
        if each.key not in standing:
            yield f"{each.question}: {each.words}"
    if old := before.outranking.voting:
        new = after.outranking.voting
        yield from _discarded_cards(
            as_weights(before, old), WEIGHTS, new.table if new else None, VOTING_TITLE
        )
    if before.outranking.note and not after.outranking.note:
        yield f"{TITLE}: the note"


def _is_part_of_the_proposal(said: Categories) -> bool:
    """Whether these are the paper's rules, or some of them, which nobody has confirmed or used yet."""
    if said.confirmed or said.lambda_23 is not None or said.high_risk_all:
        return False
    return (
        said.low_risk.items() <= PAPER_LOW_RISK.items() and said.high_risk.items() <= PAPER_HIGH_RISK.items()
    )


def _discarded_rules(before: Session, after: Session) -> Iterator[str]:
    old = before.categories
    new = after.categories
    if _is_part_of_the_proposal(old):
        return
    for kind, rules, left in (("Low", old.low_risk, new.low_risk), ("High", old.high_risk, new.high_risk)):
        for code, rule in rules.items():
            criterion = before.criterion(code)
            if isinstance(rule, tuple):
                gone = [level for level in rule if level not in left.get(code, ())]
                yield from (f"{kind}-risk rule: {criterion.phrase(level)}" for level in gone)
            elif rule != left.get(code):
                yield f"{kind}-risk rule: {rule_phrase(criterion, rule)}"
    for rules in old.high_risk_all:
        if rules not in new.high_risk_all:
            yield f"High-risk rule: {combination_phrase(before.criteria, rules)}"


def judgment_text(session: Session, name: str, judgment: Judgment) -> str:
    worse = session.label(name, judgment.worse)
    better = session.label(name, judgment.better)
    return f"{better} → {worse}: {cards_text(judgment.low, judgment.high)}"


def _discarded_cards(before: Session, name: str, new: CardTable | None, title: str) -> Iterator[str]:
    old = before.tables[name]
    if not old.draft and new is None:
        yield f"{title}: the order"
    if not old.draft and new and new.draft:
        yield f"{title}: the order must be confirmed again"
    for judgment in old.judgments:
        if new is None or judgment not in new.judgments:
            yield f"{title}: {judgment_text(before, name, judgment)}"


def _discarded_from_table(before: Session, after: Session, name: str) -> Iterator[str]:
    old = before.tables[name]
    title = before.table_title(name)
    yield from _discarded_cards(before, name, after.tables.get(name), title)
    if name != WEIGHTS:
        scale = before.scales[name]
        left = after.scales.get(name)
        if scale.references and not (left and (left.references or left.table == old)):
            yield f"{title}: the choice of levels worth 0 and 100"
        if scale.note and not left:
            yield f"{title}: the note"
