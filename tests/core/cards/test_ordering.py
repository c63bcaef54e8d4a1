"""Moving cards and references, and which judgments survive."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.ordering import moved, placed, reordered, tied, without
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.criteria_edits import with_order, with_references
from tests.support.builders import table
from tests.support.pairs import with_pairs

AT_15_YEARS = Indifference("AGES", Fraction(15))
MEDIUM_RO = Indifference("ROPF", "medium", further_down=True)


def order(text):
    """Worst first, as in "a b=c d"."""
    return tuple(tuple(rank.split("=")) for rank in text.split())


def traded(session, indifference=None, z=None):
    return evolve(session, weighting=session.weighting.traded(indifference, z))


def has_trade_off(session):
    return bool(session.weighting.indifference or session.weighting.z)


@pytest.mark.parametrize(
    ("before", "item", "up", "after"),
    [
        ("a b c d", "c", False, "a c b d"),
        ("a b c d", "b", False, "b a c d"),
        ("a b c", "a", False, "a b c"),
        ("a b c", "c", True, "a b c"),
        ("a b=c d", "b", True, "a c b d"),
        ("a b=c d", "c", False, "a c b d"),
        ("a b=c d", "a", True, "b=c a d"),
    ],
)
def test_an_item_moves_one_place_and_leaves_a_tie_first(before, item, up, after):
    assert moved(CardTable(order(before)), item, up) == order(after)


def test_an_item_that_joins_a_tie_leaves_its_own_rank():
    assert tied(CardTable(order("a b c")), "a", "c") == order("b a=c")


# Cards


@pytest.mark.parametrize(
    ("after", "stands"),
    [
        ("0 2 1 3 4", True),
        ("4 0 1 2 3", True),
        ("0 1 3 4", True),
        ("1 0 2 3 4", False),
        ("0 1 2 4 3", False),
        ("0 1 2 3=4", False),
        ("3 1 2 0 4", False),
        ("0 1 2 4", False),
    ],
)
def test_an_answer_or_a_skip_stands_while_the_same_items_lie_at_its_ends_and_between(after, stands):
    assert bool(reordered(table(5, [(0, 3, 5)]), order(after)).judgments) == stands
    assert bool(reordered(table(5).skipping((0, 3)), order(after)).skipped) == stands


def test_in_a_draft_an_item_that_no_answer_names_moves_freely():
    draft = evolve(table(3, [(0, 1, 5)]), draft=True)
    assert reordered(draft, order("0 2 1")).judgments == draft.judgments


def test_no_cards_are_left_between_items_that_come_to_tie():
    assert reordered(table(2, [(0, 1, 5)]), order("0=1")).judgments == ()


# References


@pytest.mark.parametrize(
    ("after", "references"),
    [
        ("no more one", ("more", "one")),
        ("more one", ("more", "one")),
        ("more no", None),
        ("one more no", None),
        ("more=one no", None),
    ],
)
def test_references_stand_while_both_are_there_in_their_order(paper, after, references):
    session = with_references(paper, "DETN", "more", "one")
    assert with_order(session, "DETN", order(after)).scales["DETN"].references == references


def test_the_ends_need_no_recording_as_references(paper):
    session = with_references(paper, "DETN", "more", "one")
    assert with_references(session, "DETN", "more", "one").scales["DETN"].references == ("more", "one")
    assert with_references(session, "DETN", "more", "no").scales["DETN"].references is None


@pytest.mark.parametrize("references", [("more", "one"), ("one", "no")])
def test_either_reference_makes_another_dummy_ship_which_keeps_its_place_as_a_proposal(paper, references):
    ranking = with_references(paper, "DETN", *references).weighting.table
    assert ranking.order == paper.weighting.table.order
    assert ranking.draft
    assert ranking.named == set(paper.scales) - {"DETN"}


@pytest.mark.parametrize(
    ("said", "code", "references", "stands"),
    [
        pytest.param(AT_15_YEARS, "DEFC", ("high", "medium"), False, id="the bottom ship"),
        pytest.param(AT_15_YEARS, "DETN", ("one", "no"), True, id="a ship between"),
        pytest.param(AT_15_YEARS, "AGES", (Fraction(20), Fraction(0)), False, id="the top's lower one"),
        pytest.param(AT_15_YEARS, "AGES", (Fraction(25), Fraction(5)), True, id="the top's upper one"),
        pytest.param(MEDIUM_RO, "AGES", (Fraction(20), Fraction(0)), True, id="a top that was not traded"),
    ],
)
def test_an_indifference_falls_with_a_reference_of_the_ships_that_it_compared(
    paper, said, code, references, stands
):
    assert has_trade_off(with_references(traded(paper, said), code, *references)) == stands


def test_a_stated_z_falls_with_the_tops_upper_reference_too(paper):
    session = traded(paper, z=Fraction(3))
    assert not has_trade_off(with_references(session, "AGES", Fraction(25), Fraction(5)))


def test_of_two_ships_tied_at_the_top_only_the_traded_one_matters_to_an_indifference(paper):
    session = with_order(paper, "weights", tied(paper.weighting.table, "COPF", "AGES"))
    assert has_trade_off(with_order(session, "weights", paper.weighting.table.order))
    stated = traded(session, z=Fraction(3))
    assert not has_trade_off(with_order(stated, "weights", paper.weighting.table.order))


# The ranking of the dummy ships


def test_a_trade_further_down_stands_while_its_ship_is_above_the_bottom(paper):
    session = traded(paper, MEDIUM_RO)
    ranking = session.weighting.table
    assert has_trade_off(with_order(session, "weights", placed(ranking, {"ROPF": 6})))
    assert not has_trade_off(with_order(session, "weights", tied(ranking, "ROPF", "DEFC")))
    assert not has_trade_off(with_order(session, "weights", without(ranking.order, "ROPF")))


def test_when_all_ships_tie_the_trade_off_and_the_pairs_go(paper):
    session = with_order(with_pairs(paper, [("AGES", "FLPF", 3)]), "weights", (tuple(paper.scales),))
    assert not has_trade_off(session)
    assert not session.weighting.interactions


@pytest.mark.parametrize("pair", [("DETN", "ROPF"), ("ROPF", "DETN")])
@pytest.mark.parametrize(
    ("after", "stands"),
    [
        ("DEFC DETN ROPF FLPF ACCI COPF AGES", True),
        ("DEFC DETN=ROPF FLPF ACCI COPF AGES", True),
        ("DEFC ROPF DETN FLPF ACCI COPF AGES", False),
        ("DEFC DETN FLPF ACCI COPF AGES", False),
    ],
)
def test_a_pair_stands_while_the_ship_that_it_was_counted_from_is_not_the_worse(paper, pair, after, stands):
    session = with_order(with_pairs(paper, [(*pair, 9)]), "weights", order(after))
    assert bool(session.weighting.interactions) == stands
