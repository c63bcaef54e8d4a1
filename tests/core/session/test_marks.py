from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.core.session.marks import first_open_step, statuses
from srp_tui.core.session.progress import Status, problems
from srp_tui.core.session.questions import model_preference, questions
from srp_tui.core.session.session import Answer, Preference, Session, Step, Task
from srp_tui.core.session.steps import Need, describe
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import ROOT
from tests.support.panel import small

CARDS = Step(Task.CARDS, "DETN")
CHECK = Step(Task.CHECK, "DETN")


def test_an_empty_session_has_nothing_ticked():
    assert set(statuses(Session.empty()).values()) == {Status.OPEN, Status.OPTIONAL}
    assert first_open_step(Session.empty()) == Step(Task.SETUP)


@pytest.mark.parametrize("name", ["paper", "finished"])
def test_a_format_1_session_that_gave_a_model_still_does(name):
    session = load_session(ROOT / "tests" / "released" / "format-1" / f"{name}.toml")
    assert problems(session) == []
    assert first_open_step(session) == Step(Task.RESULTS)


def test_what_was_passed_over_is_skipped_and_not_done(paper):
    marks = statuses(paper)
    assert marks[Step(Task.PAIRS)] is Status.OPTIONAL
    assert {marks[step] for step in (CHECK, Step(Task.TESTS), Step(Task.RULES))} == {Status.SKIPPED}
    for step, status in marks.items():
        assert (status is Status.DONE) == (describe(paper, step).need is Need.NEEDED), step


def test_it_is_open_until_a_later_step_is_done(paper):
    session = paper.with_categories(lambda_23=None)
    assert [statuses(session)[Step(task)] for task in (Task.TESTS, Task.RULES)] == [Status.OPEN] * 2
    confirmed = session.with_categories(confirmed=True)
    assert statuses(confirmed)[Step(Task.TESTS)] is Status.SKIPPED
    assert statuses(confirmed)[Step(Task.RULES)] is Status.DONE
    assert first_open_step(confirmed) == Step(Task.CUTOFFS)


def test_a_check_stands_until_the_next_answer(paper):
    checked = evolve(paper.tables["DETN"], checked=True)
    assert statuses(paper.with_table("DETN", checked))[CHECK] is Status.DONE
    assert statuses(paper.with_table("DETN", checked.judged((0, 1), 1, 1)))[CHECK] is Status.SKIPPED


def test_cards_that_are_interpolated_skipped_or_contradicted(paper):
    wide = evolve(paper.tables["DETN"], judgments=()).judged((0, 2), 8, 8)
    assert statuses(paper.with_table("DETN", wide))[CARDS] is Status.OPEN
    assert statuses(paper.with_table("DETN", wide.skipping((0, 1))))[CARDS] is Status.SKIPPED
    clashing = paper.with_table("DETN", paper.tables["DETN"].judged((0, 2), 1, 1))
    assert statuses(clashing)[CHECK] is Status.CONFLICT
    assert first_open_step(clashing) == CHECK


def test_a_contradicted_test_question_is_a_conflict_that_holds_nothing_back(paper, model):
    answers = [
        Answer(each.first, each.second, model_preference(model, each)) for each in questions(paper, model)
    ]
    assert statuses(evolve(paper, answers=tuple(answers)))[Step(Task.TESTS)] is Status.DONE
    assert statuses(evolve(paper, answers=tuple(answers[:3])))[Step(Task.TESTS)] is Status.SKIPPED
    contradicted = evolve(paper, answers=(evolve(answers[0], prefers=Preference.NEITHER),))
    assert statuses(contradicted)[Step(Task.TESTS)] is Status.CONFLICT
    assert first_open_step(contradicted) == Step(Task.RESULTS)


def test_a_line_that_goes_against_an_answer_is_a_conflict(paper):
    a6 = {code: oracle.A6[code] for code in paper.scales}  # Worth 38.73.
    session = paper.with_categories(answers=(CutoffAnswer(a6, high_risk=True),))
    assert statuses(session)[Step(Task.CUTOFFS)] is Status.DONE
    assert statuses(session.with_categories(lambda_23=Fraction(38)))[Step(Task.CUTOFFS)] is Status.CONFLICT


def test_set_up_is_done_with_a_title_or_once_any_order_is_confirmed(paper):
    assert statuses(evolve(Session.empty(), title="Lisbon"))[Step(Task.SETUP)] is Status.DONE
    started = Session.empty().with_table("ACCI", paper.tables["ACCI"])
    assert statuses(started)[Step(Task.SETUP)] is Status.DONE


def test_an_order_is_done_before_its_cards_are():
    marks = statuses(small(cards=()))
    assert marks[Step(Task.ORDER, "X")] is Status.DONE
    assert marks[Step(Task.CARDS, "X")] is Status.OPEN


def test_cards_are_open_while_their_order_is_a_draft(paper):
    draft = paper.with_table("DETN", evolve(paper.tables["DETN"], draft=True))
    assert statuses(draft)[CARDS] is Status.OPEN


def test_cards_are_done_with_a_range_or_with_a_skip_that_leaves_nothing_open(paper):
    table = paper.tables["DETN"]
    assert statuses(paper.with_table("DETN", table.judged((0, 1), 1, 3)))[CARDS] is Status.DONE
    assert statuses(paper.with_table("DETN", table.skipping((0, 2))))[CARDS] is Status.DONE


def test_the_trade_off_is_open_while_its_scale_is_unfinished(paper):
    session = paper.with_table("AGES", paper.tables["AGES"].cleared((0, 1)))
    assert statuses(session)[Step(Task.TRADE_OFF)] is Status.OPEN


def test_answers_are_not_held_against_a_model_or_a_line_that_is_not_there():
    test = Answer({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"}, Preference.SECOND)
    session = evolve(small(answers=(CutoffAnswer(test.first, high_risk=True),)), answers=(test,))
    assert statuses(session)[Step(Task.RULES)] is Status.DONE
    no_model = session.with_table("X", session.tables["X"].cleared((0, 1)))
    assert Status.CONFLICT not in statuses(no_model).values()
    no_line = statuses(session.with_categories(lambda_23=None))
    assert no_line[Step(Task.CUTOFFS)] is Status.OPEN


def test_two_criteria_need_one_test_question_and_a_lone_one_none():
    session = small().with_categories(lambda_23=None, confirmed=False)
    assert statuses(session)[Step(Task.TESTS)] is Status.OPEN
    assert statuses(remove_criterion(session, "Y"))[Step(Task.TESTS)] is Status.SKIPPED
