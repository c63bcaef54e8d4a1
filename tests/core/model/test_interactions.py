"""Pairs of criteria that interact: the model, its conflicts and repairs, and what edits keep."""

import random
from fractions import Fraction
from itertools import combinations

import pytest
from attrs import evolve

from srp_tui.core.cards.ordering import placed
from srp_tui.core.errors import SrpError
from srp_tui.core.model.terms import pair_key
from srp_tui.core.model.weights import Interaction
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import (
    remove_criterion,
    update_criterion,
    with_order,
    with_references,
)
from srp_tui.core.session.pair_repairs import pair_repairs
from srp_tui.core.session.progress import Status, problems
from srp_tui.core.session.questions import Question, advantages, model_preference
from srp_tui.core.session.revisions import discarded, revisions
from srp_tui.core.session.session import Preference, Task
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from srp_tui.views.pairs import costs_of
from tests.support import oracle
from tests.support.pairs import CLASHING, EXAMPLE, LEVEL_AT_5, Z, random_pairs, with_pairs


@pytest.fixture
def example():
    return load_session(EXAMPLE)


def as_tuples(weighting):
    return [(*each.criteria, each.low) for each in weighting.interactions]


def test_the_worked_example(example):
    model = build_model(example)
    assert [(term.key, term.weight) for term in model.pair_terms] == [("AGES_FLPF", Fraction(-93, 1273))]
    costs = costs_of(model, ("AGES", "FLPF"))
    assert [round(float(each), 2) for each in costs] == [19.40, 4.08, 30.79]
    assert costs.verdict == "either strength largely makes up for the other"
    # In eightieths, the raw weights are 340 and 145, k is -93, and the total 1273.
    assert model.weights["AGES"] == (340 - Fraction(93, 2)) / 1273
    assert model.weights["FLPF"] == (145 - Fraction(93, 2)) / 1273
    assert sum(model.weights.values()) == 1


@pytest.mark.parametrize("seed", range(10))
def test_the_pairs_ship_lies_where_its_cards_put_it(paper, seed):
    pairs = random_pairs(random.Random(seed))
    model = build_model(with_pairs(paper, pairs))

    def worth(*codes):
        return model.value(paper.dummy_ship(*codes))

    step = (worth("AGES") - worth("DEFC")) / 20
    for i, j, count in pairs:
        assert worth(i, j) - max(worth(i), worth(j)) == (count + 1) * step


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(10))
def test_values_are_the_oracles_and_a_better_level_never_does_harm(paper, seed):
    chance = random.Random(seed)
    pairs = random_pairs(chance)
    model = build_model(with_pairs(paper, pairs))
    for _ in range(4):
        ship = oracle.random_ship(chance)
        assert model.value(ship) == oracle.value(ship, Z, pairs) == sum(model.contributions(ship).values())
        for code, levels in [*oracle.LEVELS.items(), ("AGES", list(map(Fraction, range(27, -1, -3))))]:
            rising = [ship | {code: level} for level in levels]
            assert list(map(model.value, rising)) == sorted(map(model.value, rising))
            assert list(map(model.category, rising)) == sorted(map(model.category, rising), reverse=True)


def test_a_conflict_and_its_repairs_by_hand(paper):
    # In steps of 13/80, the flag is worth 11.15. The pairs take 7.15 and 8.15, so 5 cards are lacking.
    session = with_pairs(paper, CLASHING)
    (problem,) = problems(session)
    assert (problem.step.task, problem.status) == (Task.PAIRS, Status.CONFLICT)
    with pytest.raises(SrpError, match="worth less for being better on Flag performance"):
        build_model(session)
    repaired = [as_tuples(each.applied_to(session.weighting)) for each in pair_repairs(session.weighting, Z)]
    assert repaired == [[("AGES", "FLPF", 8), CLASHING[1]], [CLASHING[0], ("COPF", "FLPF", 7)]]


def test_a_slope_of_just_nothing_is_no_conflict(paper):
    assert not problems(with_pairs(paper, LEVEL_AT_5, z=5))
    assert problems(with_pairs(paper, LEVEL_AT_5, z="4.999"))


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(25))
def test_each_repair_works_with_no_answer_or_card_to_spare(paper, seed):
    pairs = random_pairs(random.Random(seed), monotone=False)
    weighting = with_pairs(paper, pairs).weighting
    fewest = next(
        size
        for size in range(len(pairs))
        if any(oracle.is_monotone(Z, rest) for rest in combinations(pairs, len(pairs) - size))
    )
    repairs = pair_repairs(weighting, Z)
    assert {len(repair.changes) for repair in repairs} == {fewest}
    for repair in repairs:
        after = {(i, j): count for i, j, count in as_tuples(repair.applied_to(weighting))}
        assert oracle.is_monotone(Z, [(*pair, count) for pair, count in after.items()])
        for change in repair.changes:
            fewer = after | {change.before.criteria: change.count - 1}
            assert not oracle.is_monotone(Z, [(*pair, count) for pair, count in fewer.items()])


def test_where_no_count_is_enough_the_repair_withdraws_a_pair(paper):
    z = Fraction("1.001")
    session = with_pairs(paper, CLASHING, z)
    repair = pair_repairs(session.weighting, z)[0]
    assert [change.count for change in repair.changes] == [None]
    assert not problems(evolve(session, weighting=repair.applied_to(session.weighting)))


def test_equal_weights_admit_no_pair(example):
    table = example.weighting.table
    tied = evolve(table, order=(tuple(table.ranks),), judgments=())
    session = evolve(example, weighting=evolve(example.weighting.traded(), table=tied))
    assert [problem.step.task for problem in problems(session)] == [Task.PAIRS]
    (repair,) = pair_repairs(session.weighting, Fraction(1))
    assert not repair.applied_to(session.weighting).interactions


def test_a_range_counts_as_its_middle(paper):
    ranged = evolve(paper, weighting=paper.weighting.interacting(Interaction(("FLPF", "AGES"), 2, 4)))
    assert build_model(ranged).pair_terms[0].weight == Fraction(-93, 1273)
    assert parse_session(session_bytes(ranged), "s") == ranged
    assert session_bytes(ranged).startswith(b"format = 2")


def test_edits_keep_a_pair_only_while_it_means_the_same(example):
    def ranked(code, place):
        return with_order(example, "weights", placed(example.weighting.table, {code: place}))

    renamed = update_criterion(example, "FLPF", evolve(example.criterion("FLPF"), code="FLAG"))
    assert as_tuples(renamed.weighting) == [("AGES", "FLAG", 3)]
    for kept in (ranked("FLPF", 2), remove_criterion(example, "COPF")):
        assert kept.weighting.interactions == example.weighting.interactions
    other_ship = with_references(example, "FLPF", "low", "high")
    for lost in (ranked("FLPF", 1), remove_criterion(example, "FLPF"), other_ship):
        assert not lost.weighting.interactions
        assert "Age of ship with Flag performance: 3 cards" in discarded(example, lost)


def test_a_changed_count_is_a_revision(example):
    (revision,) = revisions([example, with_pairs(example, [("FLPF", "AGES", 5)])])
    assert revision.answers == ("3 cards", "5 cards")


def test_a_test_question_is_about_otherwise_good_ships(paper, example):
    # Alone, the flag is worth more than no detention. Beside a young age, it is worth less.
    asked = Question({"FLPF": "high", "DETN": "more"}, {"FLPF": "very low", "DETN": "no"})
    assert model_preference(build_model(paper), asked) is Preference.FIRST
    model = build_model(example)
    assert model_preference(model, asked) is Preference.SECOND
    assert advantages(model, asked) == {"FLPF": Fraction(5200, 1273), "DETN": Fraction(-10600, 1273)}


def test_a_pairs_key_is_never_a_criterions():
    assert pair_key(("A", "B"), ["A", "B", "a_b"]) == "A_B_"


BAD_PAIRS = {
    '{ criteria = ["AGES", "AGES"], count = 3 }': "cannot interact with itself",
    '{ criteria = ["AGES", "FLIA"], count = 3 }': "is a gate",
    '{ criteria = ["AGES", "FLAG"], count = 3 }': "not a criterion",
    '{ criteria = ["AGES"], count = 3 }': "criteria",
    '{ criteria = ["AGES", "FLPF"] }': "count",
    '{ criteria = ["AGES", "FLPF"], count = -1 }': "from 0 to 999",
    '{ criteria = ["AGES", "FLPF"], count = [4, 2] }': "backwards",
    '{ criteria = ["AGES", "FLPF"], count = 3 }, { criteria = ["FLPF", "AGES"], count = 3 }': "given twice",
}


@pytest.mark.parametrize(("entry", "cause"), BAD_PAIRS.items())
def test_a_bad_pair_is_refused_at_its_place(entry, cause):
    text = EXAMPLE.read_text().replace('{ criteria = ["AGES", "FLPF"], count = 3 }', entry)
    with pytest.raises(SrpError, match=cause) as refused:
        parse_session(text.encode(), "s.toml")
    assert refused.value.file == "s.toml"
    assert "weights.interactions" in refused.value.place


def test_a_term_is_named_for_its_criteria(paper):
    names = {term.key: term.name for term in build_model(with_pairs(paper, CLASHING[:1])).terms}
    assert names["AGES"] == "Age of ship"
    assert names["AGES_FLPF"] == "Age of ship with Flag performance"
