import random
from itertools import accumulate, combinations
from pathlib import Path

import numpy as np
import pytest

from srp_tui.core.cards.repairs import smallest_repairs
from srp_tui.storage.session_toml import load_session
from tests.support.builders import table

CASE = Path(__file__).parent / "cases" / "gentlest-repair.toml"
RANKS = 6
WIDEST_GAP = 11
GAPS = np.indices([WIDEST_GAP] * (RANKS - 1), dtype=np.int8).reshape(RANKS - 1, -1) + 1
EVERY_TABLE = np.vstack([np.zeros_like(GAPS[0]), GAPS.cumsum(axis=0, dtype=np.int8)])


def cards_moved_by_brute_force(judgments):
    """The least that each smallest set of judgments must move, rising."""
    moves = []
    for p, q, low, high in judgments:
        count = EVERY_TABLE[q] - EVERY_TABLE[p] - 1
        moves.append(np.maximum(np.maximum(low - count, count - high), 0))
    moves = np.array(moves)
    changed = (moves > 0).sum(axis=0)
    least = {}
    for column in moves[:, changed == changed.min()].T:
        chosen = tuple(np.flatnonzero(column))
        least[chosen] = min(least.get(chosen, 999), int(column.sum()))
    return int(changed.min()), sorted(least.values())


def careless_judgments(chance):
    x = list(accumulate(chance.randint(2, 4) for _ in range(RANKS)))
    near = [(p, q) for p, q in combinations(range(RANKS), 2) if q - p <= 3]
    judgments = []
    for p, q in chance.sample(near, 9):
        low = max(x[q] - x[p] - 1 + chance.randint(-3, 3), 0)
        judgments.append((p, q, low, low + chance.choice([0, 0, 0, 0, 0, 1])))
    return judgments


def test_the_repairs_are_the_gentlest_of_all_however_many_there_are():
    chance = random.Random(1)
    crowded = 0
    while crowded < 2:
        judgments = careless_judgments(chance)
        fewest, moved = cards_moved_by_brute_force(judgments)
        if len(moved) <= 10:
            continue
        crowded += 1
        # One more rank, far below, plays no part in any conflict.
        raised = [(p + 1, q + 1, low, high) for p, q, low, high in judgments]
        repairs = smallest_repairs(table(RANKS + 1, [(0, 1, 999), *raised]))
        assert [each.moved for each in repairs] == moved[:10]
        assert {len(each.changes) for each in repairs} == {fewest}
        assert all(each.table.consistent for each in repairs)


def test_a_repair_of_three_cards_comes_before_ten_of_more():
    assert smallest_repairs(load_session(CASE).tables["AGES"])[0].moved == 3


def test_a_second_judgment_changes_where_one_would_need_too_many_cards():
    # Alone, the whole would need 1,201 cards, and either half fewer than none.
    first = smallest_repairs(table(3, [(0, 1, 600), (1, 2, 600), (0, 2, 5)]))[0]
    assert (len(first.changes), first.moved) == (2, 1196)


@pytest.mark.parametrize(("half", "repairs"), [(499, [999]), (500, [])])
def test_a_repair_may_lay_999_cards_but_no_more(half, repairs):
    # The whole can only grow to fit: either half would need fewer cards than none.
    cards = table(4, [(0, 1, 50), (1, 2, 499), (2, 3, half), (1, 3, 5)])
    alone = [each.changes[0].count for each in smallest_repairs(cards) if len(each.changes) == 1]
    assert alone == repairs


def test_a_search_that_has_run_out_of_time_gives_no_more(monkeypatch):
    monkeypatch.setattr("srp_tui.core.cards.repairs.PATIENCE", -1)
    assert smallest_repairs(table(3, [(0, 2, 0)])) == ()


def test_the_solver_prints_nothing(capfd):
    assert smallest_repairs(table(3, [(0, 2, 0)]))
    assert capfd.readouterr() == ("", "")


@pytest.mark.sampled
@pytest.mark.parametrize("checks", [0, 5, 15, 20])
def test_a_cancelled_search_gives_what_it_has_in_order(checks):
    answers = iter([False] * checks)
    repairs = smallest_repairs(load_session(CASE).tables["AGES"], lambda: next(answers, True))
    assert [each.moved for each in repairs] == sorted(each.moved for each in repairs)
    assert all(each.table.consistent for each in repairs)
    assert checks or not repairs


def test_check_has_no_heading_over_no_repairs(run, monkeypatch):
    assert "The smallest repairs:" in run("check", CASE).out
    monkeypatch.setattr("srp_tui.core.cards.repairs.PATIENCE", -1)
    out = run("check", CASE).out
    assert "The smallest repairs:" not in out
    assert "No repair" in out
