"""What the outranking still needs, what is asked next, and the account of what was asked."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import CutoffAnswer, Line
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Interaction, Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import add_criterion, update_criterion
from srp_tui.core.session.outranking import LimitKind, Limits, OutrankingAnswers
from srp_tui.core.session.progress import Status
from srp_tui.core.session.revisions import discarded, revisions
from srp_tui.features.outranking.building import (
    Obstacle,
    OutrankingTopic,
    obstacles,
    open_topics,
    outranking_so_far,
    topic_after,
    topic_statuses,
    voting_powers,
    weights_notice,
)
from srp_tui.features.outranking.view import effort
from tests.support.outranking import outranking_of
from tests.support.panel import panel_of, small
from tests.support.refusals import refused

HIGH = Line.HIGH_RISK
LOW = Line.LOW_RISK
FAIR = {"X": "fair", "Y": "ok"}
WHOLE = small().with_outranking(majority=Fraction("0.75"), boundaries={HIGH: FAIR})
TWO_RANKS = CardTable((("X",), ("Y",)))
ONE_RANK = CardTable((("X", "Y"),))
CARGO = Criterion("Z", "Cargo", Kind.DISCRETE, ("oil", "grain"))


def voting(table, z=None):
    return WHOLE.with_outranking(voting=Weighting(table, z=z and Fraction(z)))


def three_ranks(paper):
    first, second, *rest = paper.scales
    table = CardTable(((first,), (second,), tuple(rest)))
    return paper.with_outranking(voting=Weighting(table))


# Obstacles


@pytest.mark.parametrize(
    ("session", "topic", "status", "key", "words"),
    [
        (WHOLE.with_outranking(boundaries={}), "boundary_23", "open", "boundary_23", "no boundary ship"),
        (WHOLE.with_outranking(majority=None), "majority", "open", "majority", "not been chosen"),
        (
            WHOLE.with_outranking(boundaries={HIGH: {"X": "fair"}, LOW: FAIR}),
            "boundary_23",
            "open",
            "boundary_23",
            "no level on Crew (Y)",
        ),
        (
            WHOLE.with_outranking(boundaries={HIGH: FAIR, LOW: {"X": "fair"}}),
            "boundary_12",
            "open",
            "boundary_12",
            "no level on Crew (Y)",
        ),
        (
            WHOLE.with_outranking(boundaries={HIGH: FAIR, LOW: {"X": "good", "Y": "bad"}}),
            "boundary_12",
            "conflict",
            "boundary_12",
            "worse than the boundary ship on Crew (Y).",
        ),
        (voting(evolve(TWO_RANKS, draft=True)), "order", "open", "weights", "cannot be used yet"),
        (voting(TWO_RANKS), "z", "open", "weights.z", "still open"),
    ],
)
def test_an_obstacle_names_its_question_and_its_key(session, topic, status, key, words):
    (obstacle,) = obstacles(session)
    assert obstacle.topic == topic
    assert obstacle.status == status
    assert obstacle.key == f"outranking.{key}"
    assert words in obstacle.cause
    assert obstacle.remedy
    assert obstacle.text == f"{obstacle.cause} {obstacle.remedy}"


def test_a_ranking_of_three_needs_its_cards(paper):
    assert obstacles(three_ranks(paper))[-1].topic is OutrankingTopic.CARDS


def test_an_unfinished_scale_is_the_value_models_problem():
    session = WHOLE.with_outranking(limits={"X": Limits(tolerated="good")})
    assert obstacles(session.with_table("X", session.tables["X"].cleared((0, 1)))) == []


def test_there_is_an_outranking_once_nothing_stands_in_the_way():
    model = build_model(WHOLE)
    assert outranking_so_far(WHOLE, model).majority == Fraction("0.75")
    assert outranking_so_far(WHOLE.with_outranking(majority=None), model) is None
    with refused("no second opinion yet"):
        outranking_of(small())


def test_a_gate_has_no_vote():
    gated = add_criterion(WHOLE, evolve(CARGO, kind=Kind.GATE))
    assert [each.code for each in outranking_of(gated).weighted] == ["X", "Y"]


def test_voting_powers_need_z_unless_all_tie():
    assert voting_powers(voting(TWO_RANKS)) is None
    assert voting_powers(voting(ONE_RANK)) == {"X": Fraction(1, 2), "Y": Fraction(1, 2)}


def test_borrowed_weights_and_loose_counts_are_announced(paper):
    assert "the model's weights stand in" in weights_notice(WHOLE)
    session = three_ranks(paper)
    loose = Weighting(session.outranking.voting.table.judged((0, 2), 9, 9))
    assert "their middle is used" in weights_notice(session.with_outranking(voting=loose))


# The ranking by say


def test_a_new_criterion_comes_last_but_one_by_say_and_reopens_the_limits():
    session = voting(TWO_RANKS, z=2).with_outranking(confirmed=tuple(LimitKind))
    said = add_criterion(session, CARGO).outranking
    assert list(said.voting.table.ranks) == ["X", "Z", "Y"]
    assert said.voting.z == 2
    assert said.confirmed == ()


# What is asked next


def test_at_first_four_questions_are_open_and_the_rest_optional():
    assert open_topics(small()) == [
        OutrankingTopic.BOUNDARY_23,
        OutrankingTopic.TOLERATED,
        OutrankingTopic.VETO,
        OutrankingTopic.MAJORITY,
    ]
    assert set(topic_statuses(small()).values()) == {Status.OPEN, Status.OPTIONAL}


def test_limits_that_were_passed_over_are_skipped_once_the_majority_is_chosen():
    marks = topic_statuses(WHOLE.with_outranking(confirmed=(LimitKind.TOLERATED,)))
    assert marks[OutrankingTopic.TOLERATED] is Status.DONE
    assert marks[OutrankingTopic.VETO] is Status.SKIPPED


def test_optional_questions_are_done_once_answered():
    session = voting(TWO_RANKS, z=2).with_outranking(boundaries={HIGH: FAIR, LOW: FAIR})
    session = session.with_outranking(confirmed=tuple(LimitKind))
    assert set(topic_statuses(session).values()) == {Status.DONE}


def test_a_conflict_is_asked_again():
    session = WHOLE.with_outranking(limits={"X": Limits(veto="good")})
    assert topic_after(session, OutrankingTopic.MAJORITY) is OutrankingTopic.VETO


@pytest.mark.parametrize(
    ("session", "answered", "following"),
    [
        (WHOLE, OutrankingTopic.ORDER, None),
        (voting(ONE_RANK), OutrankingTopic.ORDER, None),
        (voting(TWO_RANKS, z=2), OutrankingTopic.ORDER, OutrankingTopic.Z),
        (voting(TWO_RANKS.judged((0, 1), 1, 1), z=2), OutrankingTopic.ORDER, OutrankingTopic.CARDS),
        (voting(TWO_RANKS.judged((0, 1), 1, 1), z=2), OutrankingTopic.CARDS, OutrankingTopic.Z),
        (voting(TWO_RANKS, z=2), OutrankingTopic.Z, None),
    ],
)
def test_a_ranking_is_gone_through_to_its_end(session, answered, following):
    assert topic_after(session, answered) is following


def test_three_ranks_are_given_cards(paper):
    assert topic_after(three_ranks(paper), OutrankingTopic.ORDER) is OutrankingTopic.CARDS


# The account


def test_skips_pairs_and_each_line_count_as_questions():
    # Two orders and two counts on the scales, an order and z on the weights; two levels and the majority.
    assert effort(WHOLE) == (6, 1, 3)
    assert effort(WHOLE.with_table("X", WHOLE.tables["X"].skipping((0, 2)))).shared == 7
    paired = WHOLE.weighting.interacting(Interaction(("X", "Y"), 1, 1))
    assert effort(evolve(WHOLE, weighting=paired)).shared == 7
    answers = (CutoffAnswer(FAIR, high_risk=False),) * 3
    assert effort(WHOLE.with_categories(answers=answers, lambda_12=Fraction(70))).model == 4


def test_wanting_no_limit_counts_as_one_question():
    asked = WHOLE.with_outranking(confirmed=tuple(LimitKind))
    assert effort(asked).outranking == 3 + 2
    only_vetoes = asked.with_outranking(limits={"X": Limits(v=5), "Y": Limits(v=9)})
    assert effort(only_vetoes).outranking == 3 + 1 + 2
    both = asked.with_outranking(limits={"X": Limits(q=1), "Y": Limits(v=9)})
    assert effort(both).outranking == 3 + 2


def test_each_answer_is_revised_on_its_own():
    before = voting(TWO_RANKS, z=2).with_outranking(limits={"X": Limits(q=3, p=5, veto="poor")})
    after = voting(CardTable((("Y",), ("X",))), z=3).with_outranking(
        boundaries={HIGH: FAIR | {"X": "good"}}, limits={"X": Limits(q=4, p=5, veto="fair")}
    )
    assert {each.question: each.answers for each in revisions([before, after])} == {
        "Second opinion, the boundary ship's Hull": ("fair", "good"),
        "Second opinion, the veto level of Hull": ("poor", "fair"),
        "Second opinion, the threshold q of Hull": ("3 points", "4 points"),
        "Second opinion, the say of the criteria: top to bottom": ("2 times", "3 times"),
        "Second opinion, the say of the criteria: the order, most first": ("Crew, Hull", "Hull, Crew"),
    }


def test_the_ranking_and_the_note_are_named_when_they_go():
    before = voting(ONE_RANK).with_outranking(note="Rust cannot be made up for.")
    assert discarded(before, before) == []
    assert discarded(before, WHOLE) == [
        "Second opinion, the say of the criteria: the order",
        "Second opinion: the note",
    ]


def test_a_members_second_opinion_stays_their_own_and_follows_a_new_code():
    session = panel_of(WHOLE, WHOLE)
    assert session.outranking == OutrankingAnswers()
    session = update_criterion(session, "X", evolve(session.criterion("X"), code="H"))
    assert session.panel.members[0].answers.outranking.boundary(HIGH) == {"H": "fair", "Y": "ok"}


def test_an_obstacle_without_a_remedy_is_its_cause_alone():
    obstacle = Obstacle(OutrankingTopic.MAJORITY, Status.OPEN, "majority", "Not chosen.", "")
    assert obstacle.text == "Not chosen."
