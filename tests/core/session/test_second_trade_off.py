"""The trade-off asked twice: what is used, what is saved, and what edits keep."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.cards.ordering import placed
from srp_tui.core.errors import SrpError
from srp_tui.core.model.weights import Indifference, Use, ZRange
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.criteria_edits import remove_criterion, remove_level, with_order, with_references
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status, problems
from srp_tui.core.session.revisions import discarded
from srp_tui.core.session.second_trade_off import trade_offs_differ
from srp_tui.core.session.session import Step, Task
from srp_tui.core.session.trade_search import tradable_again
from srp_tui.features.robustness.draws import Draws
from srp_tui.storage.session_toml import parse_session, session_bytes
from tests.support.builders import LEVELS_CSV, saved
from tests.support.panel import panel_of, taking

TRADE_OFF = Step(Task.TRADE_OFF)
COMPANY = Indifference("COPF", "medium", further_down=True)
FIRST = Fraction(17, 4)
SECOND = Fraction(29, 9)
"""A medium company is worth 3/8, and its ship stands at 3/4: 1 + (8/3 - 1) / (3/4)."""
MIDDLE = (FIRST + SECOND) / 2


def twice(paper, use=None, second=COMPANY):
    return evolve(paper, weighting=evolve(paper.weighting, second=second, use=use))


@pytest.mark.parametrize(
    ("use", "z", "z_range", "status"),
    [
        (None, FIRST, None, Status.OPEN),
        (Use.FIRST, FIRST, None, Status.DONE),
        (Use.SECOND, SECOND, None, Status.DONE),
        (Use.BOTH, MIDDLE, ZRange(SECOND, FIRST), Status.DONE),
    ],
)
def test_the_choice_gives_z(paper, use, z, z_range, status):
    session = twice(paper, use)
    model = build_model(session)
    assert (model.z, model.z_range, statuses(session)[TRADE_OFF]) == (z, z_range, status)
    assert build_model(overridden(session, z=Fraction(7))).z == 7


@pytest.mark.parametrize(
    ("first", "differ"), [("3.75", False), ("3.76", True), ("2.4", False), ("2.39", True)]
)
def test_they_differ_if_the_larger_is_more_than_a_quarter_above_the_smaller(paper, first, differ):
    # At 12.5 years, z is 17/6. `first` is the other z, where that one counts as 3.
    second = Indifference("AGES", Fraction("12.5"), further_down=True)
    stated = overridden(paper, z=Fraction(first) * Fraction(17, 6) / 3)
    assert trade_offs_differ(twice(stated, second=second)) == differ


def test_the_second_is_asked_on_another_criterion_and_on_a_number_if_there_is_one(paper):
    assert tradable_again(paper) == ["COPF", "ROPF", "FLPF", "DETN"]
    company_on_top = with_order(paper, "weights", placed(paper.weighting.table, {"COPF": 1}))
    table = evolve(company_on_top.weighting.table, judgments=()).judged((0, 6), 19, 19)
    stated = overridden(company_on_top.with_table("weights", table), z=Fraction(3))
    assert tradable_again(stated)[:2] == ["AGES", "COPF"]


def test_both_are_saved_in_format_3_and_each_choice_has_its_own_checksum(paper):
    assert session_bytes(twice(paper)).startswith(b"format = 3")
    assert len({judgments_checksum(twice(paper, use)) for use in (None, *Use)}) == 4


@pytest.mark.parametrize(
    ("line", "cause"), [('use = "both"', "no second trade-off"), ('use = "third"', "third")]
)
def test_a_bad_choice_is_refused_at_its_place(paper, line, cause):
    text = session_bytes(paper).decode().replace("[weights]", f"[weights]\n{line}")
    with pytest.raises(SrpError, match=cause) as refused:
        parse_session(text.encode(), "s.toml")
    assert "weights.use" in refused.value.place


def test_edits_keep_the_second_only_while_it_means_the_same(paper):
    session = twice(paper, Use.SECOND)

    def ranked(code, place):
        return with_order(session, "weights", placed(session.weighting.table, {code: place}))

    for kept in (ranked("FLPF", 3), remove_criterion(session, "ROPF")):
        assert (kept.weighting.second, kept.weighting.use) == (COMPANY, Use.SECOND)
    without_first = remove_criterion(session, "AGES").weighting
    assert (without_first.second, without_first.use) == (COMPANY, None)
    for lost in (
        ranked("COPF", 7),
        ranked("DEFC", 5),
        remove_criterion(session, "COPF"),
        remove_level(session, "COPF", "medium"),
        with_references(session, "COPF", "medium", "high"),
        with_references(session, "DEFC", "medium", "low"),
    ):
        assert (lost.weighting.second, lost.weighting.use) == (None, None)
        assert "Second trade-off: equal at medium company" in discarded(session, lost)


def test_a_second_answer_that_gives_no_z_holds_the_model_back_only_if_it_is_used(run, paper):
    worthless = Indifference("COPF", "low", further_down=True)
    unused = twice(paper, second=worthless)
    assert problems(unused) == []
    assert "cannot be compared" in " ".join(run("show", saved(unused, Path("s.toml"))).out.split())
    (problem,) = problems(twice(paper, Use.BOTH, worthless))
    assert problem.text.startswith("The second trade-off cannot be used.")


def test_show_and_the_page_to_sign_give_both_answers_and_the_choice(run, paper):
    path = saved(twice(paper, Use.BOTH), Path("s.toml"))
    run("report", path, LEVELS_CSV, "-o", "r.html")
    shown = " ".join(run("show", path).out.split())
    page = Path("r.html").read_text("utf-8").split('class="subjects"')[1].split('class="signing"')[0]
    for text in (shown, page):
        assert "15 years" in text
        assert "4.25 and 3.22 times, differ by more than a quarter" in text
        assert "its middle, 3.74, is used" in text
    assert "1 + (100 / 37.5 − 1) / 0.75 = 3.2222" in shown
    assert "“medium company” is as safe as" in page


@pytest.mark.parametrize(("use", "low", "high"), [(Use.SECOND, SECOND, SECOND), (Use.BOTH, SECOND, FIRST)])
def test_the_simulation_draws_z_from_what_was_chosen(paper, use, low, high):
    session = evolve(twice(paper, use), robustness=evolve(paper.robustness, z=None))
    draws = Draws(session, build_model(session), 500, 1, 0)
    assert [draws.z.min(), draws.z.max()] == pytest.approx([float(low), float(high)], abs=0.02)
    assert float(draws.exact(0).z) == pytest.approx(draws.z[0])


def test_a_panel_that_takes_a_members_trade_off_gets_that_members_z(paper):
    group = evolve(panel_of(paper, twice(paper, Use.SECOND)), scales=paper.scales, weighting=paper.weighting)
    taken = taking(group, 1, TRADE_OFF).weighting
    assert (taken.second, taken.use) == (COMPANY, Use.SECOND)
