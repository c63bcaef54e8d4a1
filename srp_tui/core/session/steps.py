"""The steps of a workshop, each described once. `DESCRIPTIONS`, near the end, lists them in order."""

from collections import Counter
from collections.abc import Iterable, Iterator
from enum import Enum, IntEnum, auto
from functools import partial
from itertools import groupby
from math import comb

from attrs import evolve

from srp_tui.core.cards.table import CardTable, next_pair
from srp_tui.core.model.categories import Categories, Rules, combination_phrase, high_risk_rules, rule_phrase
from srp_tui.core.model.criteria import WEIGHTS, CriteriaChange
from srp_tui.core.model.model import Model, ValueModel, with_cutoffs
from srp_tui.core.model.weights import Indifference
from srp_tui.core.numbers import number_text
from srp_tui.core.session.cutoff_search import misfits
from srp_tui.core.session.objections import Standing
from srp_tui.core.session.outranking import outranking_losses, stated_answers, voting_answers
from srp_tui.core.session.paper import PAPER_HIGH_RISK, PAPER_LOW_RISK
from srp_tui.core.session.progress import (
    Problem,
    Status,
    contradicted_cards,
    cutoff_problem,
    missing_cards,
    problems,
    table_problem,
    z_of,
)
from srp_tui.core.session.questions import answers_against, questions
from srp_tui.core.session.recorded import RecordedAnswer, table_answers, table_losses
from srp_tui.core.session.second_trade_off import awaits_choice
from srp_tui.core.session.session import QUESTIONS, TABLE_TASKS, Session, Step, Task
from srp_tui.core.wording import cards_text, counted, listed


class Part(IntEnum):
    """The seven groups of steps, under the same numbers wherever they are shown."""

    SETUP = 1
    SCALES = 2
    WEIGHTS = 3
    TRADE_OFF = 4
    RULES = 5
    CUTOFFS = 6
    RESULTS = 7

    @property
    def title(self) -> str:
        return ("Set-up", "Scales", "Weights", "Trade-off", "Rules", "Cut-offs", "Results")[self - 1]


class Need(Enum):
    NEEDED = auto()
    """Open until it is done. Sessions that were saved earlier lack a new step, so that is never needed."""
    USUAL = auto()
    """Open, but skipped once a later step is done."""
    OPTIONAL = auto()
    """Passed by until it holds an answer, so only `g` or a key on another step leads there."""


class SavedAnswers:
    """Some of a session's answers: their words, and how they follow a change to the criteria."""

    def __init__(self, session: Session, table: str = "") -> None:
        self.session = session
        self.table = table

    def answers(self) -> Iterable[RecordedAnswer]:
        return ()

    def losses(self, after: Session) -> Iterable[str]:
        """In words, the answers that the session `after` no longer has."""
        standing = {each.key for each in type(self)(after, self.table).answers()}
        return [each.text for each in self.answers() if each.key not in standing]

    def following(self, change: CriteriaChange) -> Session:
        """The session with these answers renamed, and without those that the change outdates."""
        return self.session


class Description(SavedAnswers):
    """One step of one session. A subclass overrides what it has to add."""

    title: str
    part: Part
    need = Need.USUAL

    def applies(self) -> bool:
        return True

    def is_done(self, model: ValueModel | None) -> bool:
        return any(self.answers())

    def can_be_skipped(self) -> bool:
        return self.need is Need.USUAL

    def problems(self, model: ValueModel | None) -> Iterable[Problem]:
        """What is open or contradicted here. What keeps the model back is in `progress.problems`."""
        return ()

    def status(self, model: ValueModel | None) -> Status:
        """Of a step that has no problem."""
        if self.is_done(model):
            return Status.DONE
        if self.need is Need.OPTIONAL:
            return Status.OPTIONAL
        return Status.OPEN


class _SetUp(Description):
    title = "Set-up"
    part = Part.SETUP
    need = Need.NEEDED

    def is_done(self, model: ValueModel | None) -> bool:
        has_begun = not all(scale.table.draft for scale in self.session.scales.values())
        return has_begun or bool(self.session.title)


class _OnTable(Description):
    """One of the three steps that each card table has. Those of the weights are a part of their own."""

    part = Part.SCALES
    need = Need.NEEDED

    def __init__(self, session: Session, table: str = "") -> None:
        super().__init__(session, table)
        self.title = f"{session.table_title(table)}: {self.title}"

    @property
    def cards(self) -> CardTable:
        return self.session.table(self.table)

    def losses(self, after: Session) -> Iterable[str]:
        """The order reports them, since `after` may lack the table."""
        return ()


class _Order(_OnTable):
    """It records the whole table."""

    title = "order"

    def is_done(self, model: ValueModel | None) -> bool:
        return not self.cards.draft

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        # A fault in the order comes first, and would hide cards that contradict each other.
        look_at = contradicted_cards if table_problem(self.session, self.table) else missing_cards
        if problem := look_at(self.session, self.table):
            yield problem

    def answers(self) -> Iterable[RecordedAnswer]:
        label = partial(self.session.label, self.table)
        return table_answers(self.cards, label, self.session.table_title(self.table), top="safest")

    def losses(self, after: Session) -> Iterator[str]:
        title = self.session.table_title(self.table)
        label = partial(self.session.label, self.table)
        yield from table_losses(self.cards, after.tables.get(self.table), label, title)
        if scale := self.session.scales.get(self.table):
            left = after.scales.get(self.table)
            if scale.references and not (left and (left.references or left.table == scale.table)):
                yield f"{title}: the choice of levels worth 0 and 100"
            if scale.note and not left:
                yield f"{title}: the note"


class _Cards(_OnTable):
    title = "cards"

    def applies(self) -> bool:
        return self.cards.needs_cards

    def is_done(self, model: ValueModel | None) -> bool:
        return _is_asked(self.cards)

    def status(self, model: ValueModel | None) -> Status:
        if not self.cards.consistent:
            return Status.CONFLICT
        if self.is_done(model) and self.cards.skipped and not self.cards.exact:
            return Status.SKIPPED
        return super().status(model)


class _Check(_OnTable):
    title = "check"
    need = Need.USUAL

    def applies(self) -> bool:
        return self.cards.needs_cards

    def is_done(self, model: ValueModel | None) -> bool:
        return _is_asked(self.cards) and self.cards.checked

    def can_be_skipped(self) -> bool:
        return _is_asked(self.cards)


def _is_asked(table: CardTable) -> bool:
    return not table.draft and table.consistent and next_pair(table) is None


class _TradeOff(Description):
    title = "Trade-off"
    part = Part.TRADE_OFF
    need = Need.NEEDED

    def is_done(self, model: ValueModel | None) -> bool:
        return not isinstance(z_of(self.session), Problem)

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        if awaits_choice(self.session):
            text = "The two trade-offs differ by more than a quarter. Until one is chosen, the first is used."
            yield Problem(Step(Task.TRADE_OFF), Status.OPEN, text, blocks=False)

    def answers(self) -> Iterator[RecordedAnswer]:
        weighting = self.session.weighting
        if weighting.indifference:
            yield self._recorded("z", self.title, weighting.indifference)
        elif ratio := weighting.stated_z_text:
            yield RecordedAnswer("z", self.title, ratio, f"{ratio} times")
        yield from self._about_the_second()

    def _about_the_second(self) -> Iterator[RecordedAnswer]:
        weighting = self.session.weighting
        if weighting.second:
            yield self._recorded("second", "Second trade-off", weighting.second)
        if weighting.use:
            yield RecordedAnswer("use", "Which trade-off is used", weighting.use, weighting.use.value)

    def _recorded(self, key: str, question: str, said: Indifference) -> RecordedAnswer:
        where = " to ".join(map(self.session.criterion(said.criterion).phrase, said.levels))
        is_bracket = said.other_level is not None
        return RecordedAnswer(key, question, said, f"equal at {where}", provisional=is_bracket)

    def losses(self, after: Session) -> Iterator[str]:
        old = self.session.weighting
        if old.indifference and not after.weighting.indifference:
            criterion = self.session.criterion(old.indifference.criterion)
            where = " to ".join(map(criterion.label, old.indifference.levels))
            yield f"{self.title}: the indifference at {where}"
        if old.z and not after.weighting.z:
            yield f"{self.title}: z = {old.stated_z_text}"
        standing = {each.key for each in _TradeOff(after).answers()}
        yield from (each.text for each in self._about_the_second() if each.key not in standing)

    def following(self, change: CriteriaChange) -> Session:
        """It also falls with the dummy ships that it compares: see `Weighting.reranked`."""
        weighting = self.session.weighting
        first = weighting.indifference and weighting.indifference.following(change)
        second = weighting.second and weighting.second.following(change)
        both_stand = second and (first or weighting.z)
        use = weighting.use if both_stand else None
        return evolve(self.session, weighting=evolve(weighting, indifference=first, second=second, use=use))


class _Pairs(Description):
    title = "Pairs of weaknesses"
    part = Part.TRADE_OFF
    need = Need.OPTIONAL

    def applies(self) -> bool:
        return len(self.session.scales) > 1

    def is_done(self, model: ValueModel | None) -> bool:
        panel = self.session.panel
        return bool(self.session.weighting.interactions or (panel and panel.no_pairs))

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        if self.session.panel and self.session.panel.names_pairs and not self.is_done(model):
            text = "Some members name a pair, and the panel has not said whether it wants one."
            yield Problem(Step(Task.PAIRS), Status.OPEN, text, blocks=False)

    def answers(self) -> Iterator[RecordedAnswer]:
        for each in self.session.weighting.interactions:
            cards = cards_text(each.low, each.high)
            question = self.session.pair_title(each.criteria)
            yield RecordedAnswer(frozenset(each.criteria), question, cards, cards)

    def following(self, change: CriteriaChange) -> Session:
        pairs = []
        for each in self.session.weighting.interactions:
            first, second = map(change.code, each.criteria)
            if first and second and change.rescaled not in each.criteria:
                pairs.append(evolve(each, criteria=(first, second)))
        return evolve(self.session, weighting=evolve(self.session.weighting, interactions=tuple(pairs)))


class _Tests(Description):
    title = "Test questions"
    part = Part.TRADE_OFF

    def is_done(self, model: ValueModel | None) -> bool:
        answered = len(self.session.answers)
        wanted = min(QUESTIONS, comb(len(self.session.scales), 2))
        if model and 0 < answered < wanted:
            wanted = len(questions(self.session, model))  # A pair of criteria may allow no question.
        return answered >= wanted

    def status(self, model: ValueModel | None) -> Status:
        if len(self.session.scales) < 2:
            return Status.SKIPPED
        return super().status(model)

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        if model and (against := answers_against(model, self.session.answers)):
            text = f"The model goes against {counted(len(against), 'answer')}."
            yield Problem(Step(Task.TESTS), Status.CONFLICT, text, blocks=False)

    def answers(self) -> Iterator[RecordedAnswer]:
        for number, answer in enumerate(self.session.answers, 1):
            yield RecordedAnswer(number, f"Test question {number}", answer.prefers, answer.prefers.value)

    def losses(self, after: Session) -> Iterator[str]:
        lost = len(self.session.answers) - len(after.answers)
        if lost > 0:
            yield f"{self.title}: {counted(lost, 'answer')}"

    def following(self, change: CriteriaChange) -> Session:
        answers = []
        for each in self.session.answers:
            first = change.whole_ship(each.first)
            second = change.whole_ship(each.second)
            if first and second:
                answers.append(evolve(each, first=first, second=second))
        return evolve(self.session, answers=tuple(answers))


class _Rules(Description):
    title = "Rules"
    part = Part.RULES

    def can_be_skipped(self) -> bool:
        return self.session.categories.lambda_23 is not None

    def answers(self) -> Iterator[RecordedAnswer]:
        said = self.session.categories
        if not said.confirmed:
            return
        high = high_risk_rules(said.high_risk, said.high_risk_all)
        phrases = [combination_phrase(self.session.criteria, rules) for rules in high]
        yield RecordedAnswer("high", "High-risk rules", high, "; ".join(phrases) or "none")
        needs = combination_phrase(self.session.criteria, said.low_risk)
        yield RecordedAnswer("low", "Low-risk rules", said.low_risk, needs or "none")

    def losses(self, after: Session) -> Iterator[str]:
        old = self.session.categories
        new = after.categories
        if _is_part_of_the_proposal(old):
            return
        yield from (f"Low-risk rule: {each}" for each in self._lost(old.low_risk, new.low_risk))
        yield from (f"High-risk rule: {each}" for each in self._lost(old.high_risk, new.high_risk))
        for rules in old.high_risk_all:
            if rules not in new.high_risk_all:
                yield f"High-risk rule: {combination_phrase(self.session.criteria, rules)}"

    def _lost(self, rules: Rules, left: Rules) -> Iterator[str]:
        for code, rule in rules.items():
            criterion = self.session.criterion(code)
            if isinstance(rule, tuple):
                yield from (criterion.phrase(level) for level in rule if level not in left.get(code, ()))
            elif rule != left.get(code):
                yield rule_phrase(criterion, rule)

    def following(self, change: CriteriaChange) -> Session:
        said = self.session.categories
        combined = []
        for rules in said.high_risk_all:
            changed = _changed_rules(rules, change)
            # What is left of a combined rule that loses an entry would bar more ships, so it goes whole.
            if len(changed) == len(rules):
                combined.append(changed)
        return self.session.with_categories(
            low_risk=_changed_rules(said.low_risk, change),
            high_risk=_changed_rules(said.high_risk, change),
            high_risk_all=tuple(combined),
            confirmed=said.confirmed and not change.added,  # They take no notice of a new criterion.
        )


def _is_part_of_the_proposal(said: Categories) -> bool:
    """Whether these are the paper's rules, or some of them, which nobody has confirmed or used yet."""
    if said.confirmed or said.lambda_23 is not None or said.high_risk_all:
        return False
    return (
        said.low_risk.items() <= PAPER_LOW_RISK.items() and said.high_risk.items() <= PAPER_HIGH_RISK.items()
    )


def _changed_rules(rules: Rules, change: CriteriaChange) -> Rules:
    changed = dict(rules)
    for code, rule in rules.items():
        if isinstance(rule, tuple):
            levels = (change.level(code, level) for level in rule)
            changed[code] = tuple(level for level in levels if level is not None)
    return change.recoded({code: rule for code, rule in changed.items() if rule})


class _Cutoffs(Description):
    title = "Cut-offs"
    part = Part.CUTOFFS
    need = Need.NEEDED

    def is_done(self, model: ValueModel | None) -> bool:
        return not cutoff_problem(self.session)

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        said = self.session.categories
        if model and said.lambda_23 is not None and (wrong := misfits(model, said, said.lambda_23)):
            text = f"The high-risk line goes against {counted(len(wrong), 'answer')} about ships."
            yield Problem(Step(Task.CUTOFFS), Status.CONFLICT, text, blocks=False)

    def answers(self) -> Iterator[RecordedAnswer]:
        said = self.session.categories
        for question, line in (("High-risk line", said.lambda_23), ("Low-risk line", said.lambda_12)):
            if line is not None:
                yield RecordedAnswer(question, question, line, number_text(line))

    def losses(self, after: Session) -> Iterator[str]:
        lost = len(self.session.categories.answers) - len(after.categories.answers)
        if lost > 0:
            yield f"{self.title}: the answers about {counted(lost, 'ship')}"

    def following(self, change: CriteriaChange) -> Session:
        """Each ship needs a level on every weighted criterion."""
        if change.added and change.added.weighted:
            return self.session.with_categories(answers=())
        answers = []
        for each in self.session.categories.answers:
            if ship := change.whole_ship(each.ship):
                answers.append(evolve(each, ship=ship))
        return self.session.with_categories(answers=tuple(answers))


class _Results(Description):
    title = "Results"
    part = Part.RESULTS
    need = Need.NEEDED

    def is_done(self, model: ValueModel | None) -> bool:
        return not problems(self.session)

    def problems(self, model: ValueModel | None) -> Iterator[Problem]:
        finished = sorting_model(self.session, model) if self.session.objections else None
        if finished is None:
            return
        unmet = [each.name for each in self.session.objections if each.standing(finished) is Standing.UNMET]
        if unmet:
            text = f"The model goes against {counted(len(unmet), 'objection')}, about {listed(unmet)}."
            yield Problem(Step(Task.RESULTS), Status.CONFLICT, text, blocks=False)
        if outdated := sum(each.standing(finished) is Standing.OUTDATED for each in self.session.objections):
            text = f"A change to the criteria has outdated {counted(outdated, 'objection')}."
            yield Problem(Step(Task.RESULTS), Status.OPEN, text, blocks=False)

    def answers(self) -> Iterator[RecordedAnswer]:
        namesakes: Counter[str] = Counter()
        for each in self.session.objections:
            namesakes[each.name] += 1
            key = (each.name, namesakes[each.name])
            yield RecordedAnswer(
                key, f"Objection about {each.name}", each.should_be, f"{each.should_be.risk} risk"
            )

    def following(self, change: CriteriaChange) -> Session:
        return evolve(
            self.session, objections=tuple(each.following(change) for each in self.session.objections)
        )


def sorting_model(session: Session, values: ValueModel | None) -> Model | None:
    """None until the session has both values and lines."""
    if values is None or cutoff_problem(session):
        return None
    return with_cutoffs(values, session.categories)


class _SecondOpinion(SavedAnswers):
    def answers(self) -> Iterator[RecordedAnswer]:
        yield from stated_answers(self.session.outranking, self.session.criteria)
        yield from voting_answers(self.session.outranking, self.session.criteria)

    def losses(self, after: Session) -> Iterable[str]:
        return outranking_losses(self.session.outranking, after.outranking, self.session.criteria)

    def following(self, change: CriteriaChange) -> Session:
        return evolve(self.session, outranking=self.session.outranking.following(change))


DESCRIPTIONS: dict[Task, type[Description]] = {
    Task.SETUP: _SetUp,
    Task.ORDER: _Order,
    Task.CARDS: _Cards,
    Task.CHECK: _Check,
    Task.TRADE_OFF: _TradeOff,
    Task.PAIRS: _Pairs,
    Task.TESTS: _Tests,
    Task.RULES: _Rules,
    Task.CUTOFFS: _Cutoffs,
    Task.RESULTS: _Results,
}
OUTSIDE_THE_STEPS: tuple[type[SavedAnswers], ...] = (_SecondOpinion,)


def describe(session: Session, step: Step) -> Description:
    return DESCRIPTIONS[step.task](session, step.table)


def descriptions(session: Session) -> dict[Step, Description]:
    """In the workshop's order. A step that no longer applies is among them, since it may hold a note."""
    found = []
    for on_tables, group in groupby(DESCRIPTIONS, key=TABLE_TASKS.__contains__):
        tasks = list(group)
        tables = list(session.tables) if on_tables else [""]
        found += [Step(task, table) for table in tables for task in tasks]
    return {step: describe(session, step) for step in found}


def steps(session: Session) -> list[Step]:
    """Those that apply, in order."""
    return [step for step, description in descriptions(session).items() if description.applies()]


def step_title(session: Session, step: Step) -> str:
    return describe(session, step).title


def part_of(step: Step) -> Part:
    if step.table == WEIGHTS:
        return Part.WEIGHTS
    return DESCRIPTIONS[step.task].part


def steps_in(part: Part, steps: Iterable[Step]) -> list[Step]:
    return [step for step in steps if part_of(step) is part]


def saved_answers(session: Session) -> list[SavedAnswers]:
    return [*descriptions(session).values(), *(kind(session) for kind in OUTSIDE_THE_STEPS)]


def followed(session: Session, change: CriteriaChange) -> Session:
    """With every answer following the change. The card tables are left to the edit that makes it."""
    kinds = [kind for task, kind in DESCRIPTIONS.items() if task not in TABLE_TASKS]
    for kind in (*kinds, *OUTSIDE_THE_STEPS):
        session = kind(session).following(change)
    return session
