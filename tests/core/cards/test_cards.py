import random
from fractions import Fraction
from itertools import accumulate, combinations, permutations

from hypothesis import given

from srp_tui.core.cards.repairs import smallest_repairs
from srp_tui.core.cards.table import CardTable, Judgment, against_top, next_pair
from tests.support import oracle
from tests.support.builders import small_tables, table


def changes(repair):
    return {(int(each.before.worse), int(each.before.better)): each.count for each in repair.changes}


def test_a_triangle_that_does_not_add_up_has_three_repairs():
    cards = table(3, [(0, 1, 2), (1, 2, 1), (0, 2, 5)])
    assert [each.units for each in cards.conflict.shorter] == [3, 2]
    assert [each.units for each in cards.conflict.longer] == [6]
    assert sorted(map(changes, smallest_repairs(cards)), key=list) == [{(0, 1): 3}, {(0, 2): 4}, {(1, 2): 2}]


def test_equally_gentle_repairs_follow_the_judgments_and_not_the_solver():
    for said in permutations([(0, 1, 2), (1, 2, 1), (0, 2, 5)]):
        cards = table(3, said)
        assert tuple(each.changes[0].before for each in smallest_repairs(cards)) == cards.judgments


def test_a_conflict_needs_no_complete_triple():
    assert len(table(4, [(0, 1, 0), (1, 3, 2), (0, 2, 2), (2, 3, 1)]).conflict.judgments) == 4


def test_a_rank_in_between_needs_room():
    cards = table(3, [(0, 2, 0)])
    assert [each.judgment for each in cards.conflict.longer] == [None, None]
    assert list(map(changes, smallest_repairs(cards))) == [{(0, 2): 1}]


def test_counts_against_the_top_must_fall_strictly():
    assert not table(4, [(0, 3, 5), (1, 3, 5), (2, 3, 1)]).consistent


def test_two_answers_for_one_pair_can_clash():
    assert len(table(3, [(0, 1, 1), (0, 1, 2)]).conflict.judgments) == 2


def test_two_ranks_need_no_cards():
    assert table(2).positions == (0, 1)


def test_an_unanswered_gap_is_open_and_not_zero():
    cards = table(3, [(0, 1, 2)])
    assert not cards.complete
    assert (cards.cards((1, 2)), cards.cards((0, 2)), next_pair(cards)) == ((0, None), (3, None), (1, 2))


def test_a_skipped_gap_is_bridged_by_a_wider_pair():
    cards = table(3, [(0, 1, 2)]).skipping((1, 2))
    assert next_pair(cards) == (0, 2)
    assert next_pair(cards.judged((0, 2), 5, 6)) is None


def test_one_wide_answer_completes_a_table_but_leaves_ranks_to_ask():
    cards = table(4, [(0, 3, 9)])
    assert cards.complete
    assert next_pair(cards, against_top(cards)) == (1, 3)


def test_the_central_table_lies_midway():
    assert table(3, [(0, 1, 1, 2), (1, 2, 0, 4)]).positions == (0, Fraction(5, 2), Fraction(11, 2))


def test_any_member_of_a_tie_stands_for_its_rank():
    cards = CardTable((("a",), ("b", "c"), ("d",)), (Judgment("a", "c", 1, 1), Judgment("b", "d", 2, 2)))
    assert cards.positions == (0, 2, 5)


@given(small_tables())
def test_bounds_agree_with_brute_force(case):
    size, judgments = case
    cards, every = table(size, judgments), list(oracle.tables(size, judgments, 6))
    assert cards.consistent == bool(every)
    if not every:
        assert sum(each.units for each in cards.conflict.shorter) < sum(
            each.units for each in cards.conflict.longer
        )
        assert not CardTable(cards.order, cards.conflict.judgments).consistent
        return
    # No judgment allows a gap of six units, so only an unbounded one reaches it.
    assert cards.complete == all(x[rank + 1] - x[rank] < 6 for x in every for rank in range(size - 1))
    for p, q in combinations(range(size), 2) if cards.complete else ():
        assert cards.cards((p, q)) == (
            min(x[q] - x[p] for x in every) - 1,
            max(x[q] - x[p] for x in every) - 1,
        )
        for rank in range(size):
            shares = [Fraction(x[rank] - x[p], x[q] - x[p]) for x in every]
            assert cards.band(rank, (p, q)) == (min(shares), max(shares))
    if cards.complete:
        assert all(
            low <= cards.positions[q] - cards.positions[p] - 1 <= high for p, q, low, high in judgments
        )


@given(small_tables())
def test_repairs_agree_with_brute_force(case):
    size, judgments = case
    least = {}
    for x in oracle.tables(size, [], 6):
        moves = {
            (p, q): max(low - (x[q] - x[p] - 1), x[q] - x[p] - 1 - high) for p, q, low, high in judgments
        }
        broken = frozenset(pair for pair, move in moves.items() if move > 0)
        least[broken] = min(least.get(broken, 999), sum(moves[pair] for pair in broken))
    fewest = min(map(len, least))
    expected = {pairs: moved for pairs, moved in least.items() if len(pairs) == fewest > 0}
    repairs = smallest_repairs(table(size, judgments))
    found = {frozenset(changes(repair)): repair.moved for repair in repairs}
    assert found.items() <= expected.items()
    assert len(repairs) == min(len(expected), 10)
    assert all(repair.table.consistent for repair in repairs)


def test_three_wrong_answers_among_fifteen_ranks_are_found():
    chance = random.Random(15)
    x = list(accumulate(chance.randint(1, 5) for _ in range(15)))
    true = {(p, q): x[q] - x[p] - 1 for p, q in combinations(range(15), 2)}
    wrong = chance.sample(sorted(true), 3)
    cards = table(15, [(*pair, count + 2 * (pair in wrong)) for pair, count in true.items()])
    assert list(map(changes, smallest_repairs(cards))) == [{pair: true[pair] for pair in wrong}]


def test_no_more_than_ten_repairs_are_offered():
    assert len(smallest_repairs(table(14, [*((p, p + 1, 1) for p in range(13)), (0, 13, 30)]))) == 10
