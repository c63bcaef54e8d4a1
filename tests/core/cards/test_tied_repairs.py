"""Which of several equally gentle repairs are offered, and a search that is cut short."""

import json
import random
from itertools import combinations

import pytest

from srp_tui.core.cards import repairs as search
from srp_tui.core.cards.repairs import smallest_repairs
from srp_tui.storage.session_toml import load_session
from srp_tui.views.cards import repair_effect
from tests.core.cards.test_gentlest_repair import CASE, EVERY_TABLE, RANKS, careless_judgments
from tests.support.builders import table


def places(cards, repair):
    return [cards.judgments.index(each.before) for each in repair.changes]


def repairs_by_brute_force(judgments):
    """Each as cards moved, the judgments' places and their new counts, from the lowest table that does it."""
    best = {}
    counts = [EVERY_TABLE[q] - EVERY_TABLE[p] - 1 for p, q, _, _ in judgments]
    moves = [
        abs(each - each.clip(low, high)) for each, (*_, low, high) in zip(counts, judgments, strict=True)
    ]
    changed = sum(each > 0 for each in moves)
    for column in (changed == changed.min()).nonzero()[0]:
        chosen = tuple(place for place, each in enumerate(moves) if each[column])
        moved = sum(int(each[column]) for each in moves)
        found = (moved, int(EVERY_TABLE[:, column].sum()), [int(counts[place][column]) for place in chosen])
        best[chosen] = min(best.get(chosen, found), found)
    return sorted((moved, list(chosen), new) for chosen, (moved, _, new) in best.items())


def test_the_sets_their_order_and_their_counts_are_those_of_brute_force():
    chance = random.Random(1)
    crowded = 0
    while crowded < 3:
        judgments = careless_judgments(chance)
        expected = repairs_by_brute_force(judgments)
        crowded += len(expected) > 10
        cards = table(RANKS, judgments)
        found = [
            (each.moved, places(cards, each), [change.count for change in each.changes])
            for each in smallest_repairs(cards)
        ]
        assert found == expected[:10]


def test_of_fourteen_tied_repairs_the_first_ten_are_offered():
    cards = table(14, [*((p, p + 1, 1) for p in range(13)), (0, 13, 30)])
    assert [places(cards, each) for each in smallest_repairs(cards)] == [[place] for place in range(10)]


def test_of_twenty_five_tied_repairs_of_two_changes_the_first_ten_are_offered():
    lower = [*((p, p + 1, 1) for p in range(4)), (0, 4, 8)]
    upper = [(p + 4, q + 4, count) for p, q, count in lower]
    cards = table(9, [*lower, *upper])
    expected = [[one, other] for one, other in combinations(range(10), 2) if one < 5 <= other]
    assert [places(cards, each) for each in smallest_repairs(cards)] == expected[:10]


def conflict_in_json(run):
    (conflict,) = json.loads(run("check", CASE, "--format", "json").out)["conflicts"]
    return conflict


def test_a_whole_search_does_not_say_that_it_was_cut_short(run):
    assert conflict_in_json(run)["cut_short"] is False
    assert "cut short" not in run("check", CASE).out


@pytest.mark.sampled
@pytest.mark.parametrize("solves", [0, 12, 30])
def test_check_says_when_the_solver_ran_out_of_time(run, monkeypatch, solves):
    solved = search._solved
    calls = []

    def hurried(solver):
        calls.append(solver)
        if len(calls) > solves:
            solver.setOptionValue("presolve", "off")
            solver.setOptionValue("time_limit", 0.0)
        return solved(solver)

    monkeypatch.setattr(search, "_solved", hurried)
    conflict = conflict_in_json(run)
    assert conflict["cut_short"] is True
    assert bool(conflict["repairs"]) == bool(solves)
    calls.clear()
    assert "cut short" in " ".join(run("check", CASE).out.split())


def test_the_apps_words_for_a_repair_say_that_the_search_was_cut_short():
    session = load_session(CASE)
    answers = iter([False] * 15)
    first, *_ = smallest_repairs(session.tables["AGES"], lambda: next(answers, True))
    assert "cut short" in repair_effect(session, "AGES", first)
