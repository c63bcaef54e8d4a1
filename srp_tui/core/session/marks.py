"""How far each step has come: done, skipped, open or in conflict. All of it is derived from the session."""

from math import comb

from srp_tui.core.cards.asking import next_pair
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.agreement import pairs_await
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.cutoff_search import misfits
from srp_tui.core.session.progress import Problem, Status, Step, Task, problems, steps, z_of
from srp_tui.core.session.questions import answers_against, questions
from srp_tui.core.session.session import QUESTIONS, Session


def statuses(session: Session) -> dict[Step, Status]:
    """A step that the model can do without counts as skipped once a later one has been answered."""
    blocking = {problem.step: problem.status for problem in problems(session)}
    model = value_model_so_far(session)
    found = {}
    gone_past = False
    for step in reversed(steps(session)):
        status = blocking.get(step) or _own_status(session, model, step)
        if status is Status.OPEN and gone_past and step not in blocking and _can_be_skipped(session, step):
            status = Status.SKIPPED
        gone_past = gone_past or status is Status.DONE
        found[step] = status
    return dict(reversed(found.items()))


def first_open_step(session: Session) -> Step:
    """Where to resume. A conflict that alters no result does not hold the workshop back."""
    blocking = {problem.step for problem in problems(session)}
    for step, status in statuses(session).items():
        if status is Status.OPEN or step in blocking:
            return step
    return Step(Task.RESULTS)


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
    line = said.lambda_23
    if step.task is Task.CUTOFFS and model and line is not None and misfits(model, said, line):
        return Status.CONFLICT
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
    if pairs_await(session):
        return Status.OPEN
    return Status.OPTIONAL


def _tests_status(session: Session, model: ValueModel | None) -> Status:
    answers = session.answers
    if model and answers_against(model, answers):
        return Status.CONFLICT
    wanted = min(QUESTIONS, comb(len(session.scales), 2))
    if not wanted:
        return Status.SKIPPED
    if model and 0 < len(answers) < wanted:
        wanted = len(questions(session, model))  # A pair of criteria may allow no question.
    return _done_if(len(answers) >= wanted)
