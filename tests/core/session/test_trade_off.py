"""z as a range, as a bracket, and traded further down."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.ordering import moved, placed
from srp_tui.core.model.model import central_notice, z_range_notice
from srp_tui.core.model.weights import Indifference, ZRange
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.criteria_edits import with_order, with_references
from srp_tui.core.session.progress import Status, z_range_of


def traded(session, *said, **more):
    return evolve(session, weighting=session.weighting.traded(Indifference(*said, **more)))


@pytest.mark.parametrize(
    ("said", "expected"),
    [
        # 10 years are worth 800/17, and 15 years 400/17.
        (("AGES", Fraction(10), Fraction(15)), ZRange(Fraction(17, 8), Fraction(17, 4))),
        (("AGES", Fraction(15), Fraction(10)), ZRange(Fraction(17, 8), Fraction(17, 4))),
        (("AGES", Fraction(0), Fraction(15)), ZRange(Fraction(1), Fraction(17, 4))),
        (("AGES", Fraction(15), Fraction(25)), ZRange(Fraction(17, 4), Fraction(51, 4), open_ended=True)),
        # A medium RO is worth 50, and its ship stands 12 of 20 steps up.
        (("ROPF", "medium", None, True), ZRange(Fraction(8, 3), Fraction(8, 3))),
        (("ROPF", "medium", "low", True), ZRange(Fraction(8, 3), Fraction(28, 3), open_ended=True)),
    ],
)
def test_z_by_hand(paper, said, expected):
    session = traded(paper, *said)
    assert z_range_of(session) == expected
    assert build_model(session).z == (expected.low + expected.high) / 2


@pytest.mark.parametrize(("code", "level"), [("COPF", "medium"), ("FLPF", "low"), ("DETN", "one")])
def test_a_ship_traded_further_down_is_worth_the_bottom_one(paper, code, level):
    model = build_model(traded(paper, code, level, further_down=True))
    assert model.value(paper.dummy_ship(code) | {code: level}) == model.value(paper.dummy_ship("DEFC"))
    assert central_notice(model) is None


@pytest.mark.parametrize(
    ("said", "status", "words"),
    [
        (("ROPF", "medium"), Status.OPEN, "is not ranked first"),
        (("DEFC", "medium", None, True), Status.OPEN, "is ranked last"),
        (("ACCI", "high", "low", True), Status.CONFLICT, "is worth 0 to 100"),
        (("AGES", Fraction(25), Fraction(30)), Status.CONFLICT, "is worth 0 to 0"),
    ],
)
def test_answers_that_give_no_z(paper, said, status, words):
    problem = z_range_of(traded(paper, *said))
    assert problem.status is status
    assert words in problem.text


def test_a_range_is_announced_until_z_is_overridden(paper):
    closed = traded(paper, "AGES", Fraction(10), Fraction(15))
    assert "2.13 to 4.25 times" in central_notice(build_model(closed))
    open_ended = traded(paper, "AGES", Fraction(15), Fraction(25))
    assert "at least 4.25 times" in central_notice(build_model(open_ended))
    assert "no upper end" in central_notice(build_model(open_ended))
    model = build_model(overridden(closed, z=Fraction(6)))
    assert (model.z, model.z_range, central_notice(model)) == (6, None, None)


def test_a_trade_further_down_outlives_a_new_top_but_not_a_new_bottom(paper):
    session = traded(paper, "ROPF", "medium", further_down=True)
    weights = session.weighting.table
    assert with_order(session, "weights", moved(weights, "COPF", up=True)).weighting.indifference
    assert not with_order(session, "weights", placed(weights, {"ROPF": 7})).weighting.indifference
    assert not with_references(session, "ROPF", "medium", "high").weighting.indifference


def test_a_stated_range_falls_whole(paper):
    session = evolve(paper, weighting=paper.weighting.traded(None, Fraction(3), Fraction(5)))
    after = with_order(session, "weights", moved(session.weighting.table, "COPF", up=True)).weighting
    assert (after.z, after.z_up_to) == (None, None)


@pytest.mark.parametrize(("open_ended", "words"), [(False, "3 to 5"), (True, "at least 3")])
def test_a_bracket_is_announced_with_its_middle(open_ended, words):
    notice = z_range_notice(ZRange(Fraction(3), Fraction(5), open_ended))
    assert notice.startswith(f"The trade-off makes the top criterion count {words} times")
    assert "(4 times)" in notice
