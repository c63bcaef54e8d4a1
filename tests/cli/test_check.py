"""`check` marks each step as the app does."""

import json
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.session.marks import most_pressing, statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Answer, Member, Preference, Session, Task
from srp_tui.core.session.steps import step_title
from srp_tui.features.outranking.building import topic_statuses
from srp_tui.storage.session_toml import load_session
from srp_tui.views.text import status_mark
from tests.support import oracle
from tests.support.builders import PAPER, ROOT, rows_of, saved
from tests.support.pairs import LEVEL_AT_5, with_pairs


def against_a_test_answer(paper):
    answer = Answer({"COPF": "low", "DETN": "no"}, {"COPF": "high", "DETN": "one"}, Preference.FIRST)
    return evolve(paper, answers=(answer,))


def against_an_answer_on_the_line(paper):
    a6 = {code: oracle.A6[code] for code in paper.scales}  # Worth 38.73, and the line is 40.
    return paper.with_categories(answers=(CutoffAnswer(a6, high_risk=False),))


def one_wide_judgment(paper):
    return paper.with_table("DETN", evolve(paper.tables["DETN"], judgments=()).judged((0, 2), 8, 8))


def a_members_pair_unheard(paper):
    group = load_session(ROOT / "sessions" / "synthetic-panel.toml")
    first, *others = group.panel.members
    members = (Member(first.name, with_pairs(paper, LEVEL_AT_5, Fraction(5))), *others)
    return evolve(group, panel=evolve(group.panel, members=members, no_pairs=False))


def a_conflict_under_a_reopened_order(paper):
    return paper.with_table("DETN", evolve(paper.tables["DETN"].judged((0, 2), 1, 1), draft=True))


def a_trade_off_on_an_unfinished_scale(paper):
    return paper.with_table("AGES", paper.tables["AGES"].cleared((0, 1)))


def a_skipped_pair(paper):
    session = one_wide_judgment(paper)
    return session.with_table("DETN", session.tables["DETN"].skipping((0, 1)))


def nothing_said(paper):
    return Session.empty()


@pytest.mark.sampled
@pytest.mark.parametrize(
    "case",
    [
        against_a_test_answer,
        against_an_answer_on_the_line,
        one_wide_judgment,
        a_members_pair_unheard,
        a_conflict_under_a_reopened_order,
        a_trade_off_on_an_unfinished_scale,
        a_skipped_pair,
        nothing_said,
    ],
)
def test_every_mark_is_the_apps(run, paper, case):
    session = case(paper)
    path = saved(session, Path("s.toml"))
    out = run("check", path).out
    marks = statuses(session)
    for step in marks:
        if step.table:
            mark = most_pressing(marks[each] for each in marks if each.table == step.table)
            assert f"{status_mark(mark)} {session.table_title(step.table)}" in out
        elif step.task is not Task.RESULTS:
            assert f"{status_mark(marks[step])} {step_title(session, step)}" in out
    document = json.loads(run("check", path, "--format", "json").out)
    contradicted = Status.CONFLICT in marks.values()
    assert document["consistent"] is not contradicted
    assert any(row["status"] == "conflict" for row in document["problems"]) is contradicted
    assert ("consistent and complete" in out) is not (contradicted or Status.OPEN in marks.values())


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("case", "row", "ending"),
    [
        (against_a_test_answer, ("tests", "", "conflict"), '"Test questions" is contradicted.'),
        (against_an_answer_on_the_line, ("cutoffs", "", "conflict"), '"Cut-offs" is contradicted.'),
        (one_wide_judgment, ("cards", "DETN", "open"), '"Detentions: cards" is still open.'),
        (a_members_pair_unheard, ("pairs", "", "open"), "is still open."),
    ],
)
def test_what_holds_no_result_back_is_listed_and_the_status_stays_0(run, paper, case, row, ending):
    path = saved(case(paper), Path("s.toml"))
    done = run("check", path, "--format", "csv")
    (found,) = rows_of(done.out)
    assert (done.status, found["blocks"]) == (0, "false")
    assert (found["step"], found["table"], found["status"]) == row
    words = " ".join(run("check", path).out.split())
    assert "The session gives a model, but" in words
    assert words.endswith(ending)


def test_what_holds_the_model_back_says_so(run, paper):
    path = saved(a_trade_off_on_an_unfinished_scale(paper), Path("s.toml"))
    done = run("check", path, "--format", "json")
    assert (done.status, [row["blocks"] for row in json.loads(done.out)["problems"]]) == (1, [True])


def test_skipped_steps_leave_a_session_consistent_and_complete(run):
    assert run("check", PAPER).out.endswith("The session is consistent and complete.\n")


def test_a_reopened_ranking_by_say_is_open_as_in_the_app_and_shows_no_conflict(run, paper):
    weights = paper.tables["weights"]
    voting = evolve(paper.weighting.traded(), table=evolve(weights.judged((0, 1), 99, 99), draft=True))
    path = saved(paper.with_outranking(voting=voting), Path("s.toml"))
    assert Status.CONFLICT not in topic_statuses(load_session(path)).values()
    assert "✗" not in run("check", path).out
