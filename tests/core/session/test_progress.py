"""The steps of a workshop, and what stands between a session and its model."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.weights import Indifference, Interaction, Weighting, ZRange
from srp_tui.core.session.building import build_model, build_value_model
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.core.session.progress import Status, problems, z_range_of
from srp_tui.core.session.session import Step, Task
from srp_tui.core.session.steps import Part, part_of, step_title, steps
from tests.support.panel import small
from tests.support.refusals import refused

SMALL = small()
HULL = SMALL.tables["X"]
ALL_TIED = Weighting(CardTable((("X", "Y"),)))


def weighted(weighting):
    return evolve(SMALL, weighting=weighting)


def test_only_a_table_of_three_ranks_or_more_is_given_cards():
    session = small(cards=())
    titles = [step_title(session, step) for step in steps(session) if step.table]
    assert titles == ["Hull: order", "Hull: cards", "Hull: check", "Crew: order", "Weights: order"]


def test_the_steps_come_in_the_order_of_their_parts(paper):
    parts = [part_of(step) for step in steps(paper)]
    assert parts == sorted(parts)
    assert set(parts) == set(Part)


def test_cards_already_laid_between_two_ranks_can_be_reached():
    session = SMALL.with_table("Y", SMALL.tables["Y"].judged((0, 1), 2, 2))
    assert Step(Task.CARDS, "Y") in steps(session)


def test_a_lone_criterion_has_no_pairs():
    assert Step(Task.PAIRS) not in steps(remove_criterion(SMALL, "Y"))


@pytest.mark.parametrize(
    ("session", "step", "status", "words"),
    [
        (
            SMALL.with_table("X", evolve(HULL, draft=True)),
            Step(Task.ORDER, "X"),
            "open",
            "not been confirmed",
        ),
        (small(order=[("poor", "fair", "good")], cards=()), Step(Task.ORDER, "X"), "conflict", "levels tie"),
        (SMALL.with_table("X", HULL.judged((0, 2), 9, 9)), Step(Task.CHECK, "X"), "conflict", "contradict"),
        (small(cards=[0]), Step(Task.CARDS, "X"), "open", 'between "fair" and "good"'),
        (weighted(SMALL.weighting.traded()), Step(Task.TRADE_OFF), "open", "still open"),
        (
            weighted(ALL_TIED.interacting(Interaction(("X", "Y"), 1, 1))),
            Step(Task.PAIRS),
            "conflict",
            "ships tie",
        ),
        (SMALL.with_categories(lambda_23=None), Step(Task.CUTOFFS), "open", "not been set"),
        (small(line=40, lambda_12=Fraction(35)), Step(Task.CUTOFFS), "conflict", "at 35"),
    ],
)
def test_a_problem_says_where_it_is_mended_and_whether_it_is_a_conflict(session, step, status, words):
    (problem,) = problems(session)
    assert problem.step == step
    assert problem.status == status
    assert words in problem.text


def test_programs_are_told_in_the_methods_terms():
    (lines,) = problems(small(line=40, lambda_12=Fraction(35)))
    assert lines.technical == "λ12 (35) must lie above λ23 (40). Move one of them."
    not_top = z_range_of(weighted(SMALL.weighting.traded(Indifference("Y", "ok"))))
    assert not_top.technical == "The indifference is about Crew, which is not ranked first. Answer it again."
    at_an_end = z_range_of(weighted(SMALL.weighting.traded(Indifference("X", "good"))))
    assert at_an_end.technical.startswith('The indifference at "good" is worth 100,')


@pytest.mark.parametrize(
    ("name", "answered", "skipped", "pair"),
    [
        ("DETN", [], [], '"2 or more detentions" and "one detention"'),
        ("weights", [], [], '"Deficiencies" and "Detentions"'),
        ("weights", [(5, 6), (4, 6)], [], '"Deficiencies" and "Age of ship"'),
        ("weights", [(5, 6), (4, 5)], [(4, 6)], '"Deficiencies" and "Age of ship"'),
        ("weights", [(5, 6), (4, 6)], [(4, 5)], '"Deficiencies" and "Detentions"'),
    ],
)
def test_neighbours_are_asked_unless_the_weights_began_against_the_top(paper, name, answered, skipped, pair):
    table = CardTable(paper.tables[name].order)
    for worse, better in answered:
        table = table.judged((worse, better), better - worse, better - worse)
    for each in skipped:
        table = table.skipping(each)
    (problem,) = problems(paper.with_table(name, table))
    assert pair in problem.text


def test_one_wide_answer_gives_a_model_although_ranks_are_left_to_ask():
    wide = CardTable(HULL.order).judged((0, 2), 9, 9)
    assert problems(SMALL.with_table("X", wide)) == []


def test_a_refusal_gives_the_code_only_of_a_scale():
    with refused("No model yet", r'^At the step "Hull: cards" \(X\): Cards are missing'):
        build_value_model(small(cards=[0]))
    with refused("No model yet", '^At the step "Cut-offs": The'):
        build_model(SMALL.with_categories(lambda_23=None))


# z


def test_a_tie_of_all_the_ships_settles_z_only_once_it_is_confirmed():
    assert z_range_of(weighted(ALL_TIED)) == ZRange(1, 1)
    unconfirmed = Weighting(evolve(ALL_TIED.table, draft=True))
    assert z_range_of(weighted(unconfirmed)).status is Status.OPEN


def test_a_stated_range_of_z_is_used_at_its_middle():
    model = build_model(weighted(SMALL.weighting.traded(None, Fraction(3), Fraction(5))))
    assert model.z_range == ZRange(3, 5)
    assert model.z == 4


@pytest.mark.parametrize(
    ("levels", "expected"),
    [
        # 15 years are worth 0 and 5 years 100, so each year between is worth 10.
        (("4", "10"), ZRange(1, 2)),
        (("4", "14.95"), ZRange(1, 200)),
        (("10", "20"), ZRange(2, 6, open_ended=True)),
        (("14.95", "20"), ZRange(200, 600, open_ended=True)),
    ],
)
def test_a_bracket_that_passes_a_reference_stops_at_it(paper, levels, expected):
    scale = evolve(paper.scales["AGES"], references=(Fraction(15), Fraction(5)))
    weighting = paper.weighting.traded(Indifference("AGES", *map(Fraction, levels)))
    assert z_range_of(evolve(paper.with_scale("AGES", scale), weighting=weighting)) == expected


@pytest.mark.parametrize("name", ["ROPF", "weights"])
def test_a_trade_further_down_waits_for_its_scale_and_for_the_ranking(paper, name):
    weighting = paper.weighting.traded(Indifference("ROPF", "medium", further_down=True))
    session = evolve(paper, weighting=weighting).with_table(name, CardTable(paper.tables[name].order))
    assert z_range_of(session).step == Step(Task.CARDS, name)


def test_programs_are_told_of_a_missing_z_or_line_in_the_methods_terms():
    (no_z,) = problems(evolve(SMALL, weighting=SMALL.weighting.traded()))
    (no_line,) = problems(SMALL.with_categories(lambda_23=None))
    assert no_z.technical == "Neither an indifference nor z has been stated."
    assert no_line.technical == "The cut-off λ23 has not been set."
