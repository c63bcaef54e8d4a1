"""How far each step has come: done, skipped, open or in conflict. All of it is derived from the session."""

from collections.abc import Iterable, Iterator
from math import comb

from srp_tui.core.cards.table import CardTable, next_pair
from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.cutoff_search import misfits
from srp_tui.core.session.progress import (
    Problem,
    Status,
    Step,
    contradicted_cards,
    missing_cards,
    problems,
    steps,
    table_problem,
    z_of,
)
from srp_tui.core.session.questions import answers_against, questions
from srp_tui.core.session.session import QUESTIONS, Session, Task
from srp_tui.core.wording import counted


def all_problems(session: Session) -> list[Problem]:
    """Those that keep a model back, and then the others. The app's marks and `check` both come from these."""
    return _all_problems(session, value_model_so_far(session))


def statuses(session: Session) -> dict[Step, Status]:
    """A step that the model can do without counts as skipped once a later one has been answered."""
    model = value_model_so_far(session)
    # Where a step has two problems, the first gives its mark.
    marked = {problem.step: problem.status for problem in reversed(_all_problems(session, model))}
    found = {}
    gone_past = False
    for step in reversed(steps(session)):
        status = marked.get(step) or _own_status(session, model, step)
        if status is Status.OPEN and gone_past and step not in marked and _can_be_skipped(session, step):
            status = Status.SKIPPED
        gone_past = gone_past or status is Status.DONE
        found[step] = status
    return dict(reversed(found.items()))


def most_pressing(marks: Iterable[Status]) -> Status:
    """The mark of several steps together: that of the one which most needs a look."""
    by_need = (Status.CONFLICT, Status.OPEN, Status.SKIPPED, Status.DONE, Status.OPTIONAL)
    return min(marks, key=by_need.index)


def first_open_step(session: Session) -> Step:
    """Where to resume. A conflict that alters no result does not hold the workshop back."""
    blocking = {problem.step for problem in problems(session)}
    for step, status in statuses(session).items():
        if status is Status.OPEN or step in blocking:
            return step
    return Step(Task.RESULTS)


def _all_problems(session: Session, model: ValueModel | None) -> list[Problem]:
    found = problems(session)
    for name in session.tables:
        # A fault in the order comes first, and would hide cards that contradict each other.
        look_at = contradicted_cards if table_problem(session, name) else missing_cards
        if problem := look_at(session, name):
            found.append(problem)
    if session.panel and session.panel.awaits_pairs and not session.weighting.interactions:
        text = "Some members name a pair, and the panel has not said whether it wants one."
        found.append(Problem(Step(Task.PAIRS), Status.OPEN, text, blocks=False))
    if model:
        found += _contradicted_answers(session, model)
    return list(dict.fromkeys(found))


def _contradicted_answers(session: Session, model: ValueModel) -> Iterator[Problem]:
    if against := answers_against(model, session.answers):
        text = f"The model goes against {counted(len(against), 'answer')}."
        yield Problem(Step(Task.TESTS), Status.CONFLICT, text, blocks=False)
    said = session.categories
    if said.lambda_23 is not None and (wrong := misfits(model, said, said.lambda_23)):
        text = f"The high-risk line goes against {counted(len(wrong), 'answer')} about ships."
        yield Problem(Step(Task.CUTOFFS), Status.CONFLICT, text, blocks=False)


def _can_be_skipped(session: Session, step: Step) -> bool:
    if step.table:
        return _is_asked(session.tables[step.table])
    if step.task is Task.RULES:
        return session.categories.lambda_23 is not None
    return step.task is Task.TESTS


def _is_asked(table: CardTable) -> bool:
    return not table.draft and table.consistent and next_pair(table) is None


def _own_status(session: Session, model: ValueModel | None, step: Step) -> Status:
    if step.table:
        return _table_status(session.tables[step.table], step.task)
    if step.task is Task.TESTS:
        return _tests_status(session, model)
    if step.task is Task.PAIRS:
        return _pairs_status(session)
    said = session.categories
    done = {
        Task.SETUP: bool(session.title) or not all(scale.table.draft for scale in session.scales.values()),
        Task.TRADE_OFF: not isinstance(z_of(session), Problem),
        Task.RULES: said.confirmed,
        Task.CUTOFFS: True,
        Task.RESULTS: not problems(session),
    }
    return _done_if(done[step.task])


def _done_if(is_done: bool) -> Status:
    return Status.DONE if is_done else Status.OPEN


def _table_status(table: CardTable, task: Task) -> Status:
    if task is Task.ORDER:
        return Status.DONE
    if not table.consistent:
        return Status.CONFLICT
    if not _is_asked(table):
        return Status.OPEN
    if task is Task.CHECK:
        return _done_if(table.checked)
    if table.skipped and not table.exact:
        return Status.SKIPPED
    return Status.DONE


def _pairs_status(session: Session) -> Status:
    if session.weighting.interactions or (session.panel and session.panel.no_pairs):
        return Status.DONE
    return Status.OPTIONAL


def _tests_status(session: Session, model: ValueModel | None) -> Status:
    answers = session.answers
    wanted = min(QUESTIONS, comb(len(session.scales), 2))
    if not wanted:
        return Status.SKIPPED
    if model and 0 < len(answers) < wanted:
        wanted = len(questions(session, model))  # A pair of criteria may allow no question.
    return _done_if(len(answers) >= wanted)
