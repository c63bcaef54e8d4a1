"""Each of the expert's judgments as a sentence, in the expert's own voice."""

from collections.abc import Iterable, Iterator
from typing import NamedTuple

from attrs import frozen

from srp_tui.core.cards.table import Item, Judgment, against_top, neighbours
from srp_tui.core.model.categories import combination_phrase, rule_phrase
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import number_text, short
from srp_tui.core.session.cutoff_search import misfits
from srp_tui.core.session.objections import Objection, Standing
from srp_tui.core.session.progress import Problem, z_range_of
from srp_tui.core.session.questions import model_preference
from srp_tui.core.session.second_trade_off import awaits_choice, first_alone, second_alone
from srp_tui.core.session.session import Answer, Preference, Session, Step, Task, note_at
from srp_tui.core.session.steps import describe, descriptions
from srp_tui.core.wording import blank_cards_text, listed
from srp_tui.views.pairs import costs_sentence
from srp_tui.views.trade_off import range_of_z, two_answers_sentence


class Statement(NamedTuple):
    sentence: str
    warning: str = ""
    """What the expert should know before signing it."""
    step: Step | None = None
    """Where it was asked, if not at the step of its subject."""
    items: tuple[Item, ...] = ()
    """The two cards that it compares."""


@frozen
class Subject:
    title: str
    statements: list[Statement]
    note: str
    step: Step | None = None
    """None for that of a feature."""


def judgments(session: Session, model: Model, further: Iterable[Subject] = ()) -> list[Subject]:
    """In the order of the workshop. `further` are those of the features."""
    subjects = {step: subject_of(session, model, step) for step in descriptions(session)}
    results = subjects.pop(Step(Task.RESULTS))
    return [each for each in (*subjects.values(), *further, results) if each.statements or each.note]


def subject_of(session: Session, model: Model, step: Step) -> Subject:
    """A step that has no sentences of its own is given its recorded answers."""
    description = describe(session, step)
    title = _TITLES.get(step.task, description.title)
    if step.task in (Task.CARDS, Task.CHECK):
        return Subject(title, [], "")  # The order speaks for the whole table.
    statements: Iterable[Statement]
    if step.table == WEIGHTS:
        title = "What matters most"
        statements = _ranking(session)
    elif step.table:
        title = session.table_title(step.table)
        statements = _scale(session, session.criterion(step.table))
    elif step.task in _SENTENCES:
        statements = _SENTENCES[step.task](session, model)
    else:
        statements = [Statement(f"{each.text}.") for each in description.answers()]
        statements += [Statement("", each.text) for each in description.problems(model)]
    return Subject(title, list(statements), note_at(session, step), step)


def _we(session: Session) -> str:
    return "We" if session.panel else "I"


def quoted(session: Session, table: str, item: Item) -> str:
    return f"“{session.label(table, item)}”"


def order_text(session: Session, table: str) -> str:
    """From the top rank down."""
    ranks = []
    for rank in reversed(session.tables[table].order):
        names = listed(quoted(session, table, item) for item in rank)
        if len(rank) > 1:
            names += " alike"
        ranks.append(names)
    return ", then ".join(ranks)


def from_the_top(session: Session, table: str) -> list[Judgment]:
    cards = session.tables[table]
    return sorted(cards.judgments, key=lambda each: cards.pair_of(each)[::-1], reverse=True)


def skipped(session: Session, table: str) -> Iterator[Statement]:
    for pair in session.tables[table].skipped:
        worse, better = (quoted(session, table, item) for item in pair)
        sentence = f"{_we(session)} could not judge the gap between {better} and {worse}."
        yield _on_gap(session, table, pair, sentence)


def _on_gap(session: Session, table: str, items: tuple[Item, Item], sentence: str) -> Statement:
    """A gap that the step of the cards does not ask about is found in the check."""
    cards = session.tables[table]
    asked = neighbours(cards)
    if table == WEIGHTS:
        asked += against_top(cards)
    worse, better = sorted(cards.ranks[item] for item in items)
    task = Task.CARDS if (worse, better) in asked else Task.CHECK
    return Statement(sentence, step=Step(task, table), items=items)


def _scale(session: Session, criterion: Criterion) -> Iterator[Statement]:
    code = criterion.code
    scale = session.scales[code]
    warning = "This goes against the usual order." if scale.against_direction(criterion) else ""
    yield Statement(f"Safest is {order_text(session, code)}.", warning)
    for each in from_the_top(session, code):
        worse = quoted(session, code, each.worse)
        better = quoted(session, code, each.better)
        sentence = f"{better} is safer than {worse}: {blank_cards_text(each.low, each.high)}."
        yield _on_gap(session, code, (each.worse, each.better), sentence)
    yield from skipped(session, code)
    if scale.references:
        poor, good = (quoted(session, code, level) for level in scale.references)
        yield Statement(f"{_we(session)} take {poor} as poor (worth 0) and {good} as good (worth 100).")


def _ranking(session: Session) -> Iterator[Statement]:
    if len(session.scales) == 1:
        return
    order = order_text(session, WEIGHTS)
    we = "we" if session.panel else "I"
    yield Statement(
        f"If a ship that is poor on everything could be mended in one way, {we} would pick {order}."
    )
    for each in from_the_top(session, WEIGHTS):
        worse = quoted(session, WEIGHTS, each.worse)
        better = quoted(session, WEIGHTS, each.better)
        sentence = f"Mending {better} gains more than {worse}: {blank_cards_text(each.low, each.high)}."
        yield _on_gap(session, WEIGHTS, (each.worse, each.better), sentence)
    yield from skipped(session, WEIGHTS)


def _trade_off(session: Session, model: Model) -> Iterator[Statement]:
    if not session.weighting.table.top:
        return
    if session.weighting.second is None:
        yield from _one_trade_off(session, "The model uses")
        return
    for alone in (first_alone(session), second_alone(session)):
        yield from _one_trade_off(alone, "This answer is taken as")
    warning = "No choice has been made." if awaits_choice(session) else ""
    yield Statement(two_answers_sentence(session), warning)


def _one_trade_off(session: Session, before_the_middle: str) -> Iterator[Statement]:
    weighting = session.weighting
    z = z_range_of(session)
    if isinstance(z, Problem):
        yield Statement("", z.text)
        return
    top = quoted(session, WEIGHTS, weighting.top[0])
    bottom = quoted(session, WEIGHTS, weighting.bottom[0])
    times = range_of_z(z)
    warning = f"{before_the_middle} {short(z.middle)}." if z.low < z.high else ""
    ratio = f"{top} counts {times} times as much as {bottom}."
    said = weighting.indifference
    if said is None:
        yield Statement(ratio, warning)
        return
    traded = quoted(session, WEIGHTS, said.criterion)
    levels = listed(quoted(session, said.criterion, level) for level in said.levels)
    where = f"at {levels}" if said.other_level is None else f"somewhere between {levels}"
    _, best = session.scales[weighting.bottom[0]].swing
    good = quoted(session, weighting.bottom[0], best)
    yield Statement(
        f"Of two ships that are poor on all else, one with {traded} {where} "
        f"is as safe as one with {bottom} at {good}."
    )
    yield Statement(f"It follows that {ratio}", warning)


def _pairs(session: Session, model: Model) -> Iterator[Statement]:
    if session.panel and session.panel.no_pairs and not session.weighting.interactions:
        yield Statement("We name no pair: a weakness costs a ship the same, whatever else is wrong with it.")
    for said in session.weighting.interactions:
        better, lesser = (quoted(session, WEIGHTS, code) for code in session.weighting.by_rank(said.criteria))
        cards = blank_cards_text(said.low, said.high)
        yield Statement(f"Mending both {better} and {lesser} gains more than {better} alone: {cards}.")
        yield Statement(costs_sentence(session, model, said.criteria))


def ship_text(session: Session, ship: Ship) -> str:
    facts = []
    for code, level in ship.items():
        criterion = session.criterion(code)
        if criterion.continuous:
            facts.append(f"“{criterion.name} {criterion.label(level)}”")
        else:
            facts.append(f"“{criterion.phrase(level)}”")
    return listed(facts)


def _tests(session: Session, model: Model) -> Iterator[Statement]:
    for answer in session.answers:
        warning = ""
        if model_preference(model, answer) is not answer.prefers:
            warning = "The model disagrees."
        yield Statement(_test_text(session, answer), warning)


def _test_text(session: Session, answer: Answer) -> str:
    ships = [ship_text(session, answer.first), ship_text(session, answer.second)]
    if answer.prefers is Preference.SECOND:
        ships.reverse()
    compared = "as safe as" if answer.prefers is Preference.NEITHER else "safer than"
    return f"All else being equal, a ship with {ships[0]} is {compared} one with {ships[1]}."


def _rules(session: Session, model: Model) -> Iterator[Statement]:
    if not session.categories.confirmed:
        yield Statement("", "These rules were proposed, and not confirmed in the workshop.")
    for rules in model.high_risk_rules:
        condition = combination_phrase(session.criteria, rules)
        yield Statement(f"A ship is high risk, whatever its score, on this alone: {condition}.")
    if not model.high_risk_rules:
        yield Statement("No fact makes a ship high risk by itself.")
    needs = [rule_phrase(session.criterion(code), rule) for code, rule in model.low_risk_in_force.items()]
    if needs and model.lambda_12 is None:
        yield Statement(f"Any other ship is low risk if it has all of these: {'; '.join(needs)}.")
    elif needs:
        yield Statement(f"Besides its score, a low-risk ship needs all of these: {'; '.join(needs)}.")
    elif not model.admits_low_risk:
        yield Statement("There is no rule for low risk, so no ship is low risk.")


def _objections(session: Session, model: Model) -> Iterator[Statement]:
    return (objection_statement(session, model, each) for each in session.objections)


def objection_statement(session: Session, model: Model | None, objection: Objection) -> Statement:
    levels = objection.ship.items()
    facts = ship_text(
        session, {code: each if isinstance(each, str) else round(each, 2) for code, each in levels}
    )
    sentence = f"{_we(session)} call {objection.name} {objection.should_be.risk} risk. It has {facts}."
    if lacking := objection.lacking(session.criteria):
        names = listed(each.name for each in lacking)
        return Statement(sentence, f"This objection is outdated: the ship no longer has a level on {names}.")
    if model is None:
        return Statement(sentence)
    if objection.standing(model) is Standing.MET:
        return Statement(f"{sentence} This objection is met.")
    risk = model.category(objection.ship).risk
    return Statement(sentence, f"This objection is unmet: the model makes it {risk} risk.")


def _lines(session: Session, model: Model) -> Iterator[Statement]:
    line = number_text(model.lambda_23)
    yield Statement(f"A ship that no rule decides is high risk at a safety score of {line} or less.")
    if model.lambda_12 is not None:
        yield Statement(f"A low-risk ship must score more than {number_text(model.lambda_12)}.")
    said = session.categories
    wrong = misfits(model, said, model.lambda_23)
    for answer in said.answers:
        verdict = "high risk" if answer.high_risk else "not high risk"
        warning = "The line goes against this." if answer in wrong else ""
        yield Statement(f"A ship with {ship_text(session, answer.ship)} is {verdict}.", warning)


_TITLES = {
    Task.SETUP: "The workshop",
    Task.TRADE_OFF: "The trade-off",
    Task.CUTOFFS: "Where the lines lie",
    Task.RESULTS: "The results",
}
_SENTENCES = {
    Task.TRADE_OFF: _trade_off,
    Task.PAIRS: _pairs,
    Task.TESTS: _tests,
    Task.RULES: _rules,
    Task.CUTOFFS: _lines,
    Task.RESULTS: _objections,
}
