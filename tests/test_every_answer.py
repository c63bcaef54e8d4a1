"""What every saved answer owes the record. A new step fails here until `EXAMPLES` has an answer for it."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve, fields_dict

from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Indifference, Interaction, Use
from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.criteria_edits import (
    add_criterion,
    remove_criterion,
    rename_level,
    update_criterion,
)
from srp_tui.core.session.objections import Objection
from srp_tui.core.session.revisions import revisions
from srp_tui.core.session.session import Answer, Preference, Session, Step, Task, with_note
from srp_tui.core.session.steps import DESCRIPTIONS, OUTSIDE_THE_STEPS, SavedAnswers, saved_answers
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, ROOT, assert_format_is_declared, saved
from tests.support.panel import panel_of

NO_ANSWERS = {"criteria", "title", "analyst", "expert", "date", "fleet", "notes", "robustness", "panel"}
"""The fields of `Session` that hold no judgment of the expert's."""
ANSWER_FIELDS = sorted(fields_dict(Session).keys() - NO_ANSWERS)

TEST = Answer({"COPF": "low", "DETN": "no"}, {"COPF": "high", "DETN": "one"}, Preference.FIRST)
AGAIN = Indifference("COPF", "medium", further_down=True)
SECOND_OPINION = load_session(ROOT / "sessions" / "synthetic-outranking.toml").outranking


def with_weighting(session, **changes):
    return evolve(session, weighting=evolve(session.weighting, **changes))


EXAMPLES = {
    Task.ORDER: lambda paper: paper.with_table("DETN", paper.table("DETN").judged((0, 1), 7, 7)),
    Task.TRADE_OFF: lambda paper: with_weighting(paper, indifference=Indifference("AGES", Fraction(10))),
    "second trade-off": lambda paper: with_weighting(paper, second=AGAIN),
    "both trade-offs": lambda paper: with_weighting(paper, second=AGAIN, use=Use.BOTH),
    Task.PAIRS: lambda paper: with_weighting(paper, interactions=(Interaction(("AGES", "FLPF"), 3, 3),)),
    Task.TESTS: lambda paper: evolve(paper, answers=(TEST,)),
    Task.RULES: lambda paper: paper.with_categories(confirmed=True, high_risk={"DETN": ("more",)}),
    Task.CUTOFFS: lambda paper: paper.with_categories(lambda_23=Fraction(45)),
    Task.RESULTS: lambda paper: evolve(paper, objections=(Objection("a6", oracle.A6, Category.C2),)),
    "outranking": lambda paper: evolve(paper, outranking=SECOND_OPINION),
}
"""Each gives the paper's session one new or other answer."""


@pytest.fixture(params=EXAMPLES)
def answered(request, paper):
    return EXAMPLES[request.param](paper)


def recorded(session, kind=SavedAnswers):
    return [each.text for own in saved_answers(session) if isinstance(own, kind) for each in own.answers()]


@pytest.mark.parametrize("kind", [*DESCRIPTIONS.values(), *OUTSIDE_THE_STEPS])
def test_whatever_records_answers_has_an_example(paper, kind):
    if kind.answers is not SavedAnswers.answers:
        assert any(recorded(example(paper), kind) != recorded(paper, kind) for example in EXAMPLES.values())


@pytest.mark.parametrize("name", ANSWER_FIELDS)
def test_a_field_that_holds_answers_is_described(paper, name):
    alone = [evolve(paper, **{name: getattr(example(paper), name)}) for example in EXAMPLES.values()]
    assert any(recorded(each) != recorded(paper) for each in alone), "describe it, and give it an example"


def test_an_answer_comes_back_from_the_file(answered):
    assert parse_session(session_bytes(answered), "s.toml") == answered
    assert_format_is_declared(answered)


def test_a_panel_keeps_a_members_answer(paper, answered):
    answered = with_note(answered, Step(Task.SETUP), "A note.")
    group = panel_of(paper, answered)
    assert_format_is_declared(group)
    _, member = parse_session(session_bytes(group), "panel.toml").panel.members
    for name in (*ANSWER_FIELDS, "notes"):
        assert getattr(member.answers, name) == getattr(answered, name), name


def test_an_answer_is_shown(run, paper, answered):
    without, with_it = (run("show", saved(each, Path("s.toml"))) for each in (paper, answered))
    assert with_it.out != without.out
    assert with_it.status == 0


def test_an_answer_is_on_the_page_to_sign_and_in_its_checksum(run, paper, answered):
    def sentences(session):
        assert run("report", saved(session, Path("s.toml")), LEVELS_CSV, "-o", "r.html").status == 0
        return Path("r.html").read_text("utf-8").split('class="subjects"')[1].split('class="signing"')[0]

    assert sentences(answered) != sentences(paper)
    assert judgments_checksum(answered) != judgments_checksum(paper)


def test_an_answer_that_is_taken_back_is_listed_as_revised(paper, answered):
    assert revisions([answered, paper])


def test_an_answer_follows_every_change_to_the_criteria(answered):
    """A file is refused if an answer names a criterion or a level that is not there."""
    edited = [add_criterion(answered, Criterion("NEW", "New", Kind.DISCRETE, ("poor", "good")))]
    for each in answered.criteria:
        edited.append(remove_criterion(answered, each.code))
        renamed = update_criterion(answered, each.code, evolve(each, code="NEW"))
        if not each.continuous:
            for level in each.levels:
                renamed = rename_level(renamed, "NEW", level, f"{level} anew")
        assert len(recorded(renamed)) == len(recorded(answered))
        edited.append(renamed)
    for session in edited:
        assert parse_session(session_bytes(session), "s.toml") == session
