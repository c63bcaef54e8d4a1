"""What may be said about the weights, and what follows from it."""

from fractions import Fraction
from itertools import combinations

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.terms import least_slopes
from srp_tui.core.model.weights import Indifference, Interaction, Weighting, ZRange, shares_of, z_between
from srp_tui.core.session.building import build_model
from tests.support.pairs import LEVEL_AT_5, with_pairs
from tests.support.refusals import refused

RANKING = CardTable((("A",), ("B", "C"), ("D",)))
AB = Interaction(("A", "B"), 1, 1)
CD = Interaction(("C", "D"), 2, 2)


@pytest.mark.parametrize(
    ("said", "cause"),
    [
        ({"z": Fraction(2), "indifference": Indifference("D", "fair")}, "Both an indifference and z"),
        ({"z": Fraction(1)}, "z is 1, but"),
        ({"z": Fraction(3), "z_up_to": Fraction(3)}, "must rise"),
        ({"z_up_to": Fraction(3)}, "must rise"),
        ({"interactions": (AB, CD, Interaction(("B", "A"), 5, 5))}, "B and A is given twice"),
    ],
)
def test_what_cannot_be_meant_is_refused(said, cause):
    with refused(cause):
        Weighting(RANKING, **said)


def test_a_pair_is_two_criteria_and_a_count_of_cards():
    with refused("A cannot interact with itself"):
        Interaction(("A", "A"), 1, 1)
    with refused("runs backwards"):
        Interaction(("A", "B"), 2, 1)


def test_at_most_15_pairs_interact():
    pairs = tuple(Interaction(codes, 0, 0) for codes in combinations("ABCDEFG", 2))
    Weighting(RANKING, interactions=pairs[:15])
    with refused("At most 15 pairs"):
        Weighting(RANKING, interactions=pairs[:16])


def test_a_pair_is_found_in_either_order():
    weighting = Weighting(RANKING, interactions=(AB, CD))
    assert weighting.interaction(iter("DC")) == CD
    assert weighting.interaction("AC") is None


def test_a_new_answer_about_a_pair_takes_the_place_of_the_old():
    again = Interaction(("B", "A"), 7, 7)
    weighting = Weighting(RANKING).interacting(AB).interacting(CD).interacting(again)
    assert weighting.interactions == (again, CD)


def test_the_better_of_a_pair_comes_first_and_a_tie_stays_as_named():
    weighting = Weighting(RANKING)
    assert weighting.by_rank(("A", "D")) == ("D", "A")
    assert weighting.by_rank(("B", "C")) == ("B", "C")


def test_a_new_trade_off_replaces_the_old():
    ranged = Weighting(RANKING, Indifference("D", "fair")).traded(None, Fraction(2), Fraction(3))
    assert ranged == Weighting(RANKING, z=Fraction(2), z_up_to=Fraction(3))
    assert ranged.traded() == Weighting(RANKING)


def test_ships_that_all_tie_are_all_at_the_bottom():
    assert shares_of(CardTable((("A", "B"),))) == {"A": 0, "B": 0}


def test_z_has_an_upper_end_unless_the_worse_level_is_worth_nothing():
    top = Fraction(1)
    assert z_between(Fraction(1, 2), Fraction(50), top) == ZRange(2, 200)
    # Half-way to 50 is 25, where z is 4.
    assert z_between(Fraction(0), Fraction(50), top) == ZRange(2, 6, open_ended=True)


def test_only_negative_pairs_lower_a_criterions_least_slope():
    terms = {("A",): 1, ("B",): 2, ("C",): 3, ("A", "B"): -2, ("B", "C"): 5}
    assert least_slopes(terms) == {"A": -1, "B": 0, "C": 3}


def test_a_model_admits_another_z_while_a_better_level_does_no_harm(paper):
    model = build_model(with_pairs(paper, LEVEL_AT_5, z=6))
    assert model.admits_z(Fraction(5))
    assert not model.admits_z(Fraction("4.999"))


def test_only_a_model_without_pairs_admits_equal_weights(paper, model):
    assert model.admits_z(Fraction(1))
    paired = build_model(with_pairs(paper, [("AGES", "FLPF", 3)]))
    assert not paired.admits_z(Fraction(1))
    assert paired.admits_z(Fraction("1.001"))


@pytest.fixture(scope="module")
def paired(paper):
    return build_model(with_pairs(paper, [("AGES", "FLPF", 9), ("COPF", "FLPF", 9), ("DEFC", "DETN", 9)]))


def test_partners_are_the_other_criteria_of_a_criterions_pairs(paired):
    assert paired.partners(["FLPF"]) == ["AGES", "COPF"]
    assert paired.partners(["AGES", "COPF"]) == ["FLPF"]
    assert paired.partners(["ACCI"]) == []


def test_a_pair_contributes_only_where_the_ship_has_both_its_criteria(paired):
    assert list(paired.contributions({"FLPF": "low", "COPF": "high"})) == ["COPF", "FLPF", "COPF_FLPF"]


def test_terms_are_named_after_their_criteria(paired):
    assert paired.terms[0].name == "Accident consequences"
    assert paired.pair_terms[0].name == "Age of ship with Flag performance"


def test_a_pairs_key_steps_aside_for_a_criterion_of_that_code(paired):
    gate = evolve(paired.criteria[-1], code="ages_flpf")
    model = evolve(paired, criteria=(*paired.criteria, gate))
    assert model.pair_terms[0].key == "AGES_FLPF_"
