"""How far each step has come: done, skipped, open or in conflict. All of it is derived from the session."""

from collections.abc import Iterable

from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.progress import Problem, Status, problems
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import describe, descriptions, steps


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
        description = describe(session, step)
        status = marked.get(step) or description.status(model)
        if status is Status.OPEN and gone_past and step not in marked and description.can_be_skipped():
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
    for description in descriptions(session).values():
        found += description.problems(model)
    return list(dict.fromkeys(found))
