"""Repairs of pairs, by hand. At z = 5 and in steps, DEFC weighs 5, DETN 7 and FLPF 10.

A pair's `k` is then its count, plus 1, less the lighter of its two weights.
"""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.model.weights import Interaction
from srp_tui.core.session.pair_repairs import blamed_pairs, pair_repairs, z_in_conflict
from srp_tui.core.session.progress import problems
from tests.support.builders import with_own_criterion
from tests.support.pairs import CLASHING, LEVEL_AT_5, with_pairs

Z = Fraction(5)


def counts(repairs):
    """For each repair, the new count by the first criterion of each pair that it changes."""
    return [{change.before.criteria[0]: change.count for change in repair.changes} for repair in repairs]


def test_z_is_in_conflict_only_when_nothing_but_the_pairs_is_wrong(paper):
    clashing = with_pairs(paper, CLASHING, Z)
    assert z_in_conflict(clashing) == Z
    assert z_in_conflict(with_pairs(paper, LEVEL_AT_5, Z)) is None
    assert z_in_conflict(evolve(clashing, weighting=clashing.weighting.traded())) is None
    assert z_in_conflict(clashing.with_table("DETN", paper.tables["DETN"].cleared((0, 1)))) is None


def test_only_pairs_that_take_from_a_lacking_criterion_are_blamed(paper):
    adding_up = ("ACCI", "FLPF", 9)
    giving = ("ROPF", "FLPF", 10)
    elsewhere = ("DEFC", "DETN", 3)
    weighting = with_pairs(paper, [*CLASHING, adding_up, giving, elsewhere]).weighting
    assert [each.criteria for each in blamed_pairs(weighting, Z)] == [("AGES", "FLPF"), ("COPF", "FLPF")]


def test_a_pair_is_a_repair_if_it_takes_at_least_what_is_lacking(paper):
    # They take 9, 2 and 1 of the flag's 10, so 2 are lacking.
    pairs = [("AGES", "FLPF", 0), ("COPF", "FLPF", 7), ("ROPF", "FLPF", 8)]
    repairs = pair_repairs(with_pairs(paper, pairs).weighting, Z)
    assert counts(repairs) == [{"AGES": 2}, {"COPF": 9}]


def test_the_repair_that_adds_fewest_cards_comes_first(paper):
    # They take 6 and 6.5, so 2.5 are lacking.
    weighting = with_pairs(paper, [("AGES", "FLPF", 3)]).weighting
    repairs = pair_repairs(weighting.interacting(Interaction(("COPF", "FLPF"), 2, 3)), Z)
    assert counts(repairs) == [{"COPF": 5}, {"AGES": 6}]
    assert [each.cards_added for each in repairs] == [Fraction(5, 2), 3]


@pytest.mark.parametrize(
    ("flag", "expected"),
    [(1003, [{"AGES": 999}, {"COPF": 998}]), (1004, [{"COPF": 999}, {"AGES": None}])],
)
def test_past_999_cards_a_pair_is_withdrawn_and_that_comes_last(paper, flag, expected):
    # The z at which the flag weighs so many steps.
    z = 1 + Fraction(20, flag - 5)
    assert counts(pair_repairs(with_pairs(paper, CLASHING).weighting, z)) == expected


def test_of_nine_repairs_six_are_offered(paper):
    heavy = ("AGES", "COPF", "ROPF")
    pairs = [*((code, "FLPF", 5) for code in heavy), *((code, "DETN", 3) for code in heavy)]
    session = with_pairs(paper, pairs, Z)
    repairs = pair_repairs(session.weighting, Z)
    assert len(repairs) == 6
    for repair in repairs:
        assert not problems(evolve(session, weighting=repair.applied_to(session.weighting)))


def test_the_gentlest_of_sixteen_repairs_is_found_although_it_is_among_the_last(paper):
    # The flag lacks 1.5 and the detentions 1. Only the range can be mended with a card and a half.
    heavy = ("AGES", "COPF", "ROPF", "ACCI")
    pairs = [*((code, "FLPF", 6) for code in heavy), *((code, "DETN", 4) for code in heavy)]
    weighting = with_pairs(paper, pairs).weighting.interacting(Interaction(("ACCI", "FLPF"), 6, 7))
    assert pair_repairs(weighting, Z)[0].cards_added == Fraction(5, 2)


def test_pairs_that_do_not_clash_need_no_repair(paper):
    assert pair_repairs(with_pairs(paper, LEVEL_AT_5, Z).weighting, Z) == []


def test_a_conflict_names_every_criterion_that_lacks(paper):
    # They take 9, 9 and 16: 18 of the flag's 10, and 25 of the company's 20.
    pairs = [("AGES", "FLPF", 0), ("COPF", "FLPF", 0), ("COPF", "ROPF", 0)]
    (problem,) = problems(with_pairs(paper, pairs, Z))
    assert problem.text.endswith("better on Flag performance or Company performance.")


def test_tied_repairs_follow_the_answers(paper):
    session = paper
    for code in "WXYZ":
        session = with_own_criterion(session, code)
    # Seven pairs take 2 each of the flag's 10, and the last takes 2.5. So three must give back 6.5.
    pairs = [(code, "FLPF", 7) for code in ("AGES", "COPF", "ROPF", "ACCI", "W", "X", "Y")]
    weighting = with_pairs(session, pairs).weighting
    repairs = pair_repairs(weighting.interacting(Interaction(("Z", "FLPF"), 6, 7)), Z)
    assert [each.cards_added for each in repairs] == [Fraction(13, 2)] * 6
    assert [" ".join(each) for each in counts(repairs)] == [
        f"AGES {code} Z" for code in ("COPF", "ROPF", "ACCI", "W", "X", "Y")
    ]


def test_the_only_gentle_repairs_are_found_although_they_come_last_of_eighty_one(paper):
    light = ("DEFC", "DETN", "FLPF", "ACCI")
    # Three pairs take more than each has: 6 of 5, 9 of 7, 12 of 10 and 15 of 13. A range takes half less.
    cards = dict(zip(light, (2, 3, 5, 7), strict=True))
    session = paper
    for code in "XYZ":
        session = with_own_criterion(session, code)
    pairs = [(heavy, code, cards[code]) for code in light for heavy in "XYZ"]
    weighting = with_pairs(session, pairs).weighting
    for code in light:
        weighting = weighting.interacting(Interaction(("Z", code), cards[code], cards[code] + 1))
    first = pair_repairs(weighting, Z)[0]
    assert [each.before.criteria for each in first.changes] == [("Z", code) for code in light]
    assert first.cards_added == Fraction(1 + 3 + 3 + 3, 2)
