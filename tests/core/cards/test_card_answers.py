"""Giving and withdrawing answers in a card table, and what the table then says."""

from fractions import Fraction

import pytest

from srp_tui.core.cards.shares import gap_share, mean_cards
from srp_tui.core.cards.table import CardTable, Judgment, against_top, is_settled, neighbours, next_pair
from tests.support.builders import table
from tests.support.refusals import refused

TIED = CardTable((("poor",), ("fair", "good")))
CLASHING = table(4, [(0, 1, 2), (1, 2, 1), (0, 2, 5)])


@pytest.mark.parametrize(("low", "high"), [(-1, 3), (3, 1000)])
def test_a_count_runs_from_0_to_999(low, high):
    Judgment("a", "b", 0, 0)
    Judgment("a", "b", 999, 999)
    with refused("from 0 to 999"):
        Judgment("a", "b", low, high)


def test_a_range_must_rise():
    with refused("3 to 2 runs backwards"):
        Judgment("a", "b", 3, 2)


@pytest.mark.parametrize(
    ("worse", "better", "cause", "remedy"),
    [
        ("poor", "goood", '"goood" is not in the order', 'Did you mean "good"'),
        ("fair", "good", '"fair" and "good" share a rank', "Remove"),
        ("good", "poor", "the other way round", "Swap"),
    ],
)
def test_cards_lie_between_a_worse_item_and_a_better_one(worse, better, cause, remedy):
    with refused(cause, remedy):
        CardTable(TIED.order, (Judgment(worse, better, 1, 1),))
    with refused(cause, remedy):
        CardTable(TIED.order, skipped=((worse, better),))


def test_an_answer_replaces_only_the_skip_of_its_own_pair():
    cards = table(3).skipping((0, 1)).skipping((1, 2)).judged((0, 1), 4, 4)
    assert cards.skipped == (("1", "2"),)


def test_a_skip_replaces_only_the_answer_on_its_own_pair():
    cards = table(3, [(0, 1, 2), (1, 2, 3)]).skipping((0, 1))
    assert cards.judgments == (Judgment("1", "2", 3, 3),)


def test_two_ranks_take_a_count_but_it_changes_no_value():
    assert table(2, [(0, 1, 4)]).positions == (0, 5)
    assert table(2, [(0, 1, 1, 5)]).exact
    assert not table(3, [(0, 1, 1, 5), (1, 2, 0)]).exact


def test_a_gap_that_no_answer_spans_is_unbounded():
    assert table(5, [(1, 3, 4)]).unbounded_gaps == ((0, 1), (3, 4))


def test_distances_hold_only_what_the_order_says_until_cards_are_laid():
    assert table(3).distances == ((0, None, None), (-1, 0, None), (-2, -1, 0))


def test_a_table_has_distances_or_a_conflict_but_not_both():
    assert CLASHING.distances is None
    assert table(3).conflict is None


def test_a_conflict_reads_both_its_ways_from_the_worst_rank_up():
    conflict = table(4, [(2, 3, 1), (1, 3, 2), (0, 2, 2), (0, 1, 0)]).conflict
    assert [(each.pair, each.units) for each in conflict.shorter] == [((0, 1), 1), ((1, 3), 3)]
    assert [(each.pair, each.units) for each in conflict.longer] == [((0, 2), 3), ((2, 3), 2)]


def test_a_stretch_comes_before_one_that_lies_inside_it():
    conflict = table(4, [(0, 3, 5), (1, 2, 1), (0, 2, 3), (1, 3, 2)]).conflict
    assert [each.pair for each in conflict.longer] == [(0, 3), (1, 2)]


def test_a_share_is_at_its_extreme_where_one_gap_is_widest_and_the_other_narrowest():
    # The lower gap is 1 to 3 steps, and the upper 1 to 5.
    cards = table(3, [(0, 1, 0, 2), (1, 2, 0, 4)])
    assert cards.band(1, (0, 2)) == (Fraction(1, 6), Fraction(3, 4))


# What to ask


def test_the_two_usual_ways_of_asking():
    assert neighbours(table(4)) == ((0, 1), (1, 2), (2, 3))
    assert against_top(table(4)) == ((0, 3), (1, 3), (2, 3))


def test_in_a_conflict_only_what_was_asked_is_settled():
    assert is_settled(CLASHING, (0, 1))
    assert not is_settled(CLASHING, (2, 3))


def test_a_skipped_gap_at_the_bottom_is_bridged_by_the_narrowest_pair_across_it():
    cards = table(4, [(1, 2, 2), (2, 3, 2)]).skipping((0, 1))
    assert next_pair(cards) == (0, 2)


def test_a_skipped_pair_comes_again_only_when_nothing_else_can_bound_it():
    cards = table(3, [(1, 2, 2)]).skipping((0, 1)).skipping((0, 2))
    assert next_pair(cards) == (0, 1)


# Shares of the whole


def test_where_all_tie_no_gap_has_a_share():
    assert gap_share(CardTable((("a", "b"),)), "a", "b") == 0


@pytest.mark.parametrize(("counts", "mean"), [((0, 0), 0), ((0, 1), 1), ((0, 0, 1), 0)])
def test_the_mean_count_rounds_a_half_up(counts, mean):
    tables = [table(2, [(0, 1, count)]) for count in counts]
    assert mean_cards(tables, "0", "1") == mean
