"""What each step owes the rest of the app. A new `Task` is held to it without a line here."""

import pytest

from srp_tui.core.session.session import Task, note_at
from srp_tui.core.session.steps import step_title, steps
from srp_tui.tui.steps import _VIEWS
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.workshop_screen import WorkshopScreen
from tests.support.builders import assert_format_is_declared


@pytest.mark.parametrize("task", Task)
def test_a_task_is_registered(paper, task):
    assert task in {step.task for step in steps(paper)}, "describe it, in core/session/steps.py"
    assert task in _VIEWS, "register its view, in tui/steps/__init__.py"
    view = _VIEWS[task]
    assert view.question is not StepView.question
    assert view.side_boxes is not StepView.side_boxes


@pytest.mark.parametrize("task", Task)
def test_a_step_leaves_the_keys_of_every_step_alone(task):
    def keys_of(bindings):
        return {key for binding in bindings for key in binding.key.split(",")}

    shared = keys_of(_VIEWS[task].BINDINGS) & keys_of(WorkshopScreen.BINDINGS)
    assert shared <= {"tab", "shift+tab"}  # A form moves between its fields with these.


def test_a_note_on_any_step_comes_back_from_the_file(finished):
    one_of_each = {step.task: step for step in steps(finished.saved)}
    for task, step in one_of_each.items():
        finished.go(step_title(finished.saved, step))
        before = note_at(finished.saved, step)
        finished.press("w hi escape")
        assert note_at(finished.saved, step) == before + "hi", task
    assert_format_is_declared(finished.saved)
