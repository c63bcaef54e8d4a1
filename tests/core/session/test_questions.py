"""Test questions: which are asked, what the model answers, and which steps lie behind that."""

import random
from fractions import Fraction
from itertools import combinations, product

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.building import build_value_model
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.questions import Question, advantages, model_preference, questions, steps_behind
from srp_tui.core.session.session import Answer, Preference, Step, Task
from tests.support import oracle
from tests.support.builders import table, with_own_criterion
from tests.support.pairs import random_pairs, with_pairs
from tests.support.panel import small

LEVELS = {**oracle.LEVELS, "AGES": [25, 20, 15, 10, 5, 0]}


def asked(session):
    return questions(session, build_value_model(session))


def value(levels, z=Fraction(17, 4), pairs=()):
    return oracle.value(oracle.BEST | levels, z, pairs)


def gains(code):
    values = [value({code: level}, z=1) for level in LEVELS[code]]
    return [better - worse for worse, better in combinations(values, 2)]


def distance_from_twice(one, other):
    return abs(max(one, other) / min(one, other) - 2)


def turns(question, z, factor, pairs=()):
    def lead(at):
        return value(question.first, at, pairs) - value(question.second, at, pairs)

    return lead(z) * lead(max(z * factor, 1)) < 0


def possible_questions(earlier):
    """By brute force, on the pairs of criteria that the earlier ones leave."""
    for one, other in combinations(oracle.WEIGHT_STEPS, 2):
        if {one, other} in [set(each.first) for each in earlier]:
            continue
        for (poor, good), (bad, fine) in product(
            combinations(LEVELS[one], 2), combinations(LEVELS[other], 2)
        ):
            ships = {one: good, other: bad}, {one: poor, other: fine}
            if not any(map(oracle.is_impossible, ships)):
                yield Question(*ships)


LARGER = Fraction(3, 2)
SMALLER = Fraction(2, 3)


def test_the_papers_questions_test_a_larger_and_a_smaller_z_in_turn(paper):
    for question, factor in zip(asked(paper), (LARGER, SMALLER) * 2, strict=True):
        assert turns(question, Fraction(17, 4), factor)


@pytest.mark.parametrize("seed", range(20))
def test_each_answer_turns_with_z_if_any_can_and_both_ships_can_exist(paper, seed):
    chance = random.Random(seed)
    z = Fraction(chance.randrange(110, 1500), 100)
    pairs = random_pairs(chance) if seed % 2 else []
    if not oracle.is_monotone(z, pairs):
        z = Fraction(17, 4)
    found = asked(with_pairs(paper, pairs, z))
    assert len({frozenset(each.first) for each in found}) == 4

    def can_fail(question):
        return turns(question, z, LARGER, pairs) or turns(question, z, SMALLER, pairs)

    for place, question in enumerate(found):
        if not can_fail(question):
            assert pairs, "only pairs that interact can leave no question that turns"
            assert not any(map(can_fail, possible_questions(found[:place])))
        assert not oracle.is_impossible(oracle.BEST | question.first)
        assert not oracle.is_impossible(oracle.BEST | question.second)


@pytest.mark.parametrize("factor", [LARGER, SMALLER])
def test_an_expert_whose_z_is_another_contradicts_the_model(paper, factor):
    z = Fraction(17, 4) * factor
    answers = []
    for each in asked(paper):
        prefers = Preference.FIRST if value(each.first, z) > value(each.second, z) else Preference.SECOND
        answers.append(Answer(each.first, each.second, prefers))
    assert statuses(evolve(paper, answers=tuple(answers)))[Step(Task.TESTS)] is Status.CONFLICT


def test_answering_leaves_the_later_questions_as_they_were(paper):
    found = asked(paper)
    answers = tuple(Answer(each.first, each.second, Preference.FIRST) for each in found)
    for count in range(1, 4):
        assert asked(evolve(paper, answers=answers[:count])) == found


def test_saved_answers_to_questions_that_cannot_turn_keep_their_mark(paper):
    answers = tuple(
        Answer({"AGES": Fraction(0), code: worst}, {"AGES": Fraction(25), code: best}, Preference.FIRST)
        for code, (worst, *_, best) in oracle.LEVELS.items()
        if code in ("DEFC", "DETN", "FLPF", "ACCI")
    )
    session = evolve(paper, answers=answers)
    assert asked(session) == [Question(each.first, each.second) for each in answers]
    assert statuses(session)[Step(Task.TESTS)] is Status.DONE


def test_three_criteria_give_three_questions():
    session = with_own_criterion(small(), "Z")
    assert sorted(sorted(each.first) for each in asked(session)) == [["X", "Y"], ["X", "Z"], ["Y", "Z"]]


def test_answered_questions_come_first_and_their_pairs_are_not_asked_again(paper):
    own = Question({"DETN": "no", "COPF": "low"}, {"DETN": "one", "COPF": "high"})
    session = evolve(paper, answers=(Answer(own.first, own.second, Preference.FIRST),))
    assert asked(session)[0] == own
    assert len({frozenset(each.first) for each in asked(session)}) == 4


def test_the_better_ship_is_not_always_on_the_same_side(paper, model):
    found = asked(paper)
    assert [value(each.first) > value(each.second) for each in found] == [True, False, False, True]
    assert [model_preference(model, each) for each in found] == ["first", "second", "second", "first"]


def test_with_equal_weights_one_advantage_is_as_near_twice_the_other_as_the_levels_allow(paper):
    session = evolve(paper, weighting=Weighting(CardTable((tuple(paper.scales),))))
    found = asked(session)
    assert len(found) == 4
    for question in found:
        one, other = question.first
        nearest = min(distance_from_twice(a, b) for a in gains(one) for b in gains(other))
        loss, gain = sorted(advantages(build_value_model(session), question).values())
        assert distance_from_twice(gain, -loss) == nearest


def test_on_a_long_scale_the_clearest_question_that_turns_is_asked():
    session = small(z="2")
    hull = evolve(session.criterion("X"), levels=tuple("0123456789"))
    session = evolve(session, criteria=(hull, session.criterion("Y")))
    session = session.with_table("X", table(10, [(rank, rank + 1, 0) for rank in range(9)]))
    # Four ninths of the hull are worth 8/9 of the crew at z = 2, and 12/9 at z = 3. Three ninths only tie.
    (question,) = asked(session)
    assert (question.first["Y"], int(question.second["X"]) - int(question.first["X"])) == ("ok", 4)


def test_tied_levels_make_no_question_and_a_slight_criterion_still_does():
    (question,) = asked(small(order=("poor", ("fair", "good")), cards=(), z="1000"))
    assert question.second == {"X": "poor", "Y": "ok"}


@pytest.mark.parametrize(("z", "preference"), [("2.01", "first"), ("2", "neither"), ("1.99", "second")])
def test_the_model_prefers_neither_only_at_an_exact_tie(z, preference):
    # Half the hull's swing against the whole of the crew's.
    question = Question({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"})
    assert model_preference(build_value_model(small(z=z)), question) == preference


def test_behind_an_answer_lie_the_ranking_both_scales_and_the_trade_off(paper):
    question = Question({"ACCI": "low", "DETN": "more"}, {"ACCI": "high", "DETN": "no"})
    assert steps_behind(paper, question) == [
        (Step(Task.CHECK, "weights"), ("DETN", "ACCI")),
        (Step(Task.ORDER, "ACCI"), ("high", "low")),
        (Step(Task.CHECK, "DETN"), ("more", "no")),
        (Step(Task.ORDER, "weights"), ()),
        (Step(Task.TRADE_OFF), ()),
    ]


def test_a_number_between_breakpoints_is_no_card_at_stake(paper):
    question = Question({"AGES": Fraction(12), "DETN": "more"}, {"AGES": Fraction(20), "DETN": "no"})
    assert (Step(Task.CHECK, "AGES"), (20,)) in steps_behind(paper, question)


@pytest.mark.parametrize(("pair", "is_behind"), [(("DETN", "FLPF"), True), (("AGES", "FLPF"), False)])
def test_a_pair_lies_behind_an_answer_if_it_shares_a_criterion(paper, pair, is_behind):
    question = Question({"ACCI": "low", "DETN": "more"}, {"ACCI": "high", "DETN": "no"})
    found = steps_behind(with_pairs(paper, [(*pair, 9)]), question)
    assert ((Step(Task.PAIRS), ()) in found) == is_behind
