"""When a member's answer can be the group's, and what the group is offered."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.model.weights import Indifference, Interaction
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from srp_tui.features.panel.agreement import (
    Hindrance,
    all_agree,
    hindrance,
    is_answered,
    is_resolved,
    offer,
    other_ships,
    points,
    with_all_agreed,
    without_pairs,
)
from tests.support.panel import panel_of, small, taking

SMALL = small()
ORDER = Step(Task.ORDER, "X")
CARDS = Step(Task.CARDS, "X")
FLAG_CARDS = Step(Task.CARDS, "FLPF")
RANKING = Step(Task.ORDER, "weights")
WEIGHT_CARDS = Step(Task.CARDS, "weights")
TRADE_OFF = Step(Task.TRADE_OFF)
PAIRS = Step(Task.PAIRS)
RULES = Step(Task.RULES)
CUTOFFS = Step(Task.CUTOFFS)
TABLES = (ORDER, CARDS, Step(Task.ORDER, "Y"), RANKING, WEIGHT_CARDS)


def traded(session, *said):
    return evolve(session, weighting=session.weighting.traded(*said))


def referring(session, code, *references):
    return session.with_scale(code, evolve(session.scales[code], references=references))


def paired(low, high=None, steps=1, ranking="YX"):
    """A member whose two dummy ships lie so many steps apart, and who lays cards on their pair."""
    session = small(ranking=ranking)
    session = session.with_table("weights", session.weighting.table.judged((0, 1), steps - 1, steps - 1))
    said = Interaction(tuple(ranking), low, high or low)
    return evolve(session, weighting=session.weighting.interacting(said))


def hindered(session, step):
    """Of the last member's answer."""
    return hindrance(session, session.panel.members[-1], step)


def agree(step, *sessions):
    return all_agree(panel_of(*sessions).panel, step)


# Agreeing and answering


def test_other_references_are_a_difference_of_order():
    assert not agree(ORDER, SMALL, referring(SMALL, "X", "poor", "fair"))


def test_cards_between_two_ranks_are_no_difference():
    assert agree(WEIGHT_CARDS, paired(1, steps=1), paired(1, steps=5))


def test_cards_differ_if_one_member_leaves_more_open(paper):
    loose = paper.tables["FLPF"].judged((0, 1), 0, 1).judged((1, 2), 0, 1).judged((2, 3), 0, 0)
    tighter = loose.judged((0, 3), 3, 3)
    assert not agree(FLAG_CARDS, paper.with_table("FLPF", loose), paper.with_table("FLPF", tighter))


def test_pairs_agree_if_they_are_the_same_share_of_the_ranking():
    # From 2 to 3 steps against 1, and from 4 to 6 against 2.
    assert agree(PAIRS, paired(1, 2, steps=1), paired(3, 5, steps=2, ranking="XY"))
    assert not agree(PAIRS, paired(1, 2, steps=1), paired(3, 4, steps=2))
    assert not agree(PAIRS, paired(1, 2, steps=1), paired(4, 5, steps=2))


def test_a_pair_is_measured_against_the_whole_ranking(paper):
    first = evolve(paper, weighting=paper.weighting.interacting(Interaction(("AGES", "FLPF"), 3, 3)))
    second = first.with_table("weights", first.weighting.table.judged((1, 6), 16, 16))
    assert agree(PAIRS, first, second)


def test_the_points_are_answered_one_by_one():
    session = panel_of(paired(1), SMALL)
    for step in (ORDER, CARDS, RANKING, TRADE_OFF, PAIRS, RULES, CUTOFFS):
        assert not is_answered(session, step)
        session = taking(session, 0, step)
        assert is_answered(session, step)


def test_one_wide_answer_does_not_answer_a_table():
    wide = CardTable(SMALL.tables["X"].order).judged((0, 2), 9, 9)
    assert not is_answered(panel_of(SMALL, SMALL).with_table("X", wide), CARDS)


def test_a_difference_of_order_is_settled_only_with_the_cards():
    session = panel_of(SMALL, SMALL)
    assert not is_resolved(taking(session, 0, ORDER), ORDER)
    assert is_resolved(taking(session, 0, ORDER, CARDS), ORDER)


def test_any_other_difference_is_settled_by_its_own_answer():
    session = panel_of(SMALL, SMALL)
    assert not is_resolved(session, RULES)
    assert is_resolved(taking(session, 0, RULES), RULES)


def test_a_members_pair_awaits_the_group_until_it_takes_one_or_declines_all():
    session = taking(panel_of(paired(1), SMALL), 0, *TABLES, TRADE_OFF)
    assert statuses(session)[PAIRS] is Status.OPEN
    taken = taking(session, 0, PAIRS)
    assert statuses(taken)[PAIRS] is Status.DONE
    declined = taking(taken, 1, PAIRS)
    assert declined == without_pairs(session)
    assert statuses(declined)[PAIRS] is Status.DONE
    assert is_answered(declined, PAIRS)


# Taking an answer


def test_ranges_both_lines_and_references_are_taken_whole():
    own = traded(small(lambda_12=Fraction(70)), None, Fraction(2), Fraction(4))
    own = referring(own, "X", "poor", "fair")
    session = panel_of(SMALL, own)
    session = taking(session, 1, *points(session))
    assert session.scales == own.scales
    assert session.weighting == own.weighting
    assert session.categories == own.categories


def test_the_same_tie_written_the_other_way_round_changes_nothing():
    first = small(order=("poor", ("fair", "good")), cards=())
    second = small(order=("poor", ("good", "fair")), cards=())
    assert taking(panel_of(first, second), 1, ORDER).scales["X"] == first.scales["X"]


def test_a_skip_is_taken_only_where_the_cards_leave_it_open():
    exact = SMALL.tables["X"].skipping((0, 2))
    loose = CardTable(exact.order).judged((0, 2), 9, 9).skipping((0, 1))
    session = panel_of(SMALL.with_table("X", exact), SMALL.with_table("X", loose))
    assert taking(session, 0, ORDER, CARDS).tables["X"] == SMALL.tables["X"]
    assert taking(session, 1, ORDER, CARDS).tables["X"] == loose


@pytest.mark.parametrize("step", [CARDS, TRADE_OFF, PAIRS, CUTOFFS])
def test_an_answer_is_too_early_before_what_it_rests_on(step):
    assert hindered(panel_of(SMALL, paired(1)), step) is Hindrance.TOO_EARLY


def test_the_lines_wait_for_the_rules():
    session = taking(panel_of(SMALL, SMALL), 0, *TABLES, TRADE_OFF)
    assert hindered(session, CUTOFFS) is Hindrance.TOO_EARLY
    assert hindered(taking(session, 0, RULES), CUTOFFS) is None


def test_a_members_rules_are_taken_whole():
    rules = {
        "low_risk": {"X": ("good",)},
        "high_risk": {"X": ("poor",)},
        "high_risk_all": ({"X": ("fair",), "Y": ("bad",)},),
    }
    taken = taking(panel_of(SMALL, small(**rules)), 1, RULES).categories
    assert {name: getattr(taken, name) for name in rules} == rules
    assert taken.confirmed


def test_having_no_pair_can_be_taken_at_any_time():
    assert hindered(panel_of(paired(1), SMALL), PAIRS) is None


def test_an_indifference_needs_a_scale_on_which_its_level_lies_between_the_ends():
    tying = small(order=("poor", ("fair", "good")), cards=())
    session = panel_of(tying, traded(SMALL, Indifference("X", "fair")))
    assert hindered(taking(session, 0, RANKING), TRADE_OFF) is Hindrance.TOO_EARLY
    assert hindered(taking(session, 0, ORDER, RANKING), TRADE_OFF) is Hindrance.OTHER_SCALE
    assert hindered(taking(session, 1, *TABLES), TRADE_OFF) is None


@pytest.mark.parametrize(
    ("member", "expected"),
    [
        (paired(1, steps=2), None),
        (paired(1, steps=3), Hindrance.OTHER_STEPS),
        (paired(1, steps=2, ranking="XY"), Hindrance.OTHER_ORDER),
    ],
)
def test_a_pairs_cards_need_the_same_ranking_in_the_same_steps(member, expected):
    session = taking(panel_of(paired(5, steps=2), member), 0, *TABLES, TRADE_OFF)
    assert hindered(session, PAIRS) is expected


def test_the_criteria_on_which_a_members_dummy_ships_differ_are_named():
    session = panel_of(SMALL, referring(SMALL, "X", "poor", "fair"))
    assert other_ships(session, session.panel.members[1]) == ["X"]


# Offers on a whole step


def test_there_is_no_offer_without_a_panel_or_on_a_step_that_makes_no_model():
    assert offer(SMALL.without_judgments(), ORDER) is None
    assert offer(panel_of(SMALL, SMALL), Step(Task.CHECK, "X")) is None


def test_cards_that_agree_as_shares_are_offered_in_the_first_members_steps():
    session = taking(panel_of(small((0, 1)), small((1, 3))), 0, ORDER)
    assert offer(session, CARDS).session.tables["X"] == small((0, 1)).tables["X"]


def test_there_is_no_offer_if_any_members_answer_would_mean_another_thing():
    session = taking(panel_of(SMALL, referring(SMALL, "X", "poor", "fair")), 0, ORDER)
    assert offer(session, RANKING) is None


def test_confirming_all_leaves_an_order_that_the_group_is_working_on():
    draft = CardTable.proposed(["fair", "poor", "good"])
    after, _ = with_all_agreed(panel_of(SMALL, SMALL).with_table("X", draft))
    assert after.tables["X"] == draft


def test_it_leaves_the_groups_own_lines_and_a_rule_that_the_group_struck_out():
    ruled = small(high_risk={"X": ("poor",)})
    session = panel_of(ruled, ruled)
    _, taken = with_all_agreed(session.with_categories(high_risk={}))
    assert RULES not in taken
    _, taken = with_all_agreed(session.with_categories(lambda_12=Fraction(70)))
    assert taken[-2:] == [TRADE_OFF, RULES]


# Offers on one gap

GAP = ("very low", "medium")


def flag(paper, order, *judgments):
    ranks = tuple((level,) for level in order)
    said = tuple(Judgment(worse, better, count, count) for worse, better, count in judgments)
    return paper.with_table("FLPF", CardTable(ranks, said))


def across_low(paper, above=3):
    """4 steps across the gap, with "low" inside it, and `above` cards from there to the top."""
    order = ("very low", "low", "medium", "high")
    return flag(paper, order, (*GAP, 3), ("very low", "low", 1), ("medium", "high", above))


def below_low(paper, above=3):
    """The same, but with "low" outside the gap."""
    order = ("very low", "medium", "low", "high")
    return flag(paper, order, (*GAP, 3), ("medium", "low", 0), ("medium", "high", above))


def in_the_usual_order(*members):
    session = panel_of(*members)
    return session.with_table("FLPF", evolve(session.tables["FLPF"], draft=False))


def test_the_same_cards_across_the_same_items_are_offered(paper):
    session = in_the_usual_order(across_low(paper), across_low(paper, above=7))
    found = offer(session, FLAG_CARDS, GAP)
    assert found.cards == (3, 3)
    assert found.session.tables["FLPF"].judgments == (Judgment(*GAP, 3, 3),)


def test_across_other_items_they_must_be_the_same_share_of_the_scale(paper):
    assert offer(in_the_usual_order(below_low(paper), across_low(paper)), FLAG_CARDS, GAP)
    assert not offer(in_the_usual_order(below_low(paper, above=7), across_low(paper)), FLAG_CARDS, GAP)


def test_a_gap_in_view_counts_only_on_a_step_of_cards():
    assert offer(panel_of(small(z="2"), small(z="3")), TRADE_OFF, ("Y", "X")) is None


def test_every_member_must_have_laid_the_cards_themselves(paper):
    assert not offer(in_the_usual_order(across_low(paper), paper), FLAG_CARDS, GAP)


def test_a_gap_is_offered_only_in_a_confirmed_order_and_while_it_is_open(paper):
    members = (across_low(paper), across_low(paper, above=7))
    assert not offer(panel_of(*members), FLAG_CARDS, GAP)
    session = in_the_usual_order(*members)
    assert not offer(offer(session, FLAG_CARDS, GAP).session, FLAG_CARDS, GAP)


def test_other_references_bar_a_gap_between_dummy_ships_but_not_one_on_a_scale(paper):
    other_cards = paper.with_table("weights", paper.weighting.table.judged((0, 6), 25, 25))
    assert offer(taking(panel_of(paper, other_cards), 0, RANKING), WEIGHT_CARDS, ("COPF", "AGES"))
    session = in_the_usual_order(paper, referring(paper, "FLPF", "low", "high"))
    assert not offer(taking(session, 0, RANKING), WEIGHT_CARDS, ("COPF", "AGES"))
    assert offer(session, FLAG_CARDS, ("very low", "low"))
