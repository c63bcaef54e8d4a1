"""Finding the trade-off by halving."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.ordering import placed, tied
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.criteria_edits import remove_level, with_order
from srp_tui.core.session.trade_search import Search, tradable


def search(session, code, *levels):
    said = Indifference(code, *levels) if levels else None
    return Search(evolve(session, weighting=session.weighting.traded(said)), code)


def ages(session, *years):
    return search(session, "AGES", *map(Fraction, years))


def said(session):
    return session.weighting.indifference


def ranking(paper, *codes):
    """The paper's session with these criteria at the top, best first, and no card between neighbours."""
    table = CardTable(placed(paper.weighting.table, {code: place for place, code in enumerate(codes, 1)}))
    for rank in range(table.top):
        table = table.judged((rank, rank + 1), 0, 0)
    return paper.with_table("weights", table)


# Which ships can be traded


def test_neither_the_bottom_ship_nor_one_with_two_levels_can_be_traded(paper):
    assert tradable(paper) == ["AGES", "COPF", "ROPF", "FLPF", "DETN"]


def test_the_top_ship_comes_first_and_then_one_with_numbers(paper):
    assert tradable(ranking(paper, "FLPF", "DETN", "AGES")) == ["FLPF", "AGES", "DETN", "COPF", "ROPF"]


def test_only_the_top_can_be_traded_until_the_ranking_is_finished(paper):
    session = with_order(paper, "weights", tied(paper.weighting.table, "COPF", "AGES"))
    assert tradable(session) == ["AGES", "COPF"]


def test_an_unfinished_scale_cannot_be_traded(paper):
    assert "FLPF" not in tradable(remove_level(paper, "FLPF", "low"))


def test_between_neighbouring_references_only_a_number_can_be_traded(paper):
    session = paper.with_scale("FLPF", evolve(paper.scales["FLPF"], references=("low", "medium")))
    session = session.with_scale(
        "AGES", evolve(paper.scales["AGES"], references=(Fraction(20), Fraction(15)))
    )
    assert tradable(session) == ["AGES", "COPF", "ROPF", "DETN"]


# The search


def test_the_ladder_runs_from_the_upper_reference_to_the_lower(paper):
    assert ages(paper).ladder == list(range(26))
    assert search(paper, "FLPF").ladder == ["high", "medium", "low", "very low"]


def test_the_ladder_goes_by_value_where_the_order_is_against_the_direction(paper):
    # 24 years are worth less than one point, and 15 years more than 10.
    table = CardTable(tuple((Fraction(age),) for age in (25, 20, 10, 15, 5, 0)))
    for rank, count in enumerate([0, 9, 9, 9, 99]):
        table = table.judged((rank, rank + 1), count, count)
    found = ages(paper.with_table("AGES", table))
    assert sorted(found.ladder) == list(range(26))
    assert found.ladder.index(15) < found.ladder.index(10)


def test_each_answer_halves_the_bracket_until_no_level_is_left(paper):
    asked = []
    found = ages(paper)
    while (level := found.next_level) is not None:
        assert level not in asked
        asked.append(level)
        answer = found.still_safer_at if level < Fraction("15.5") else found.riskier_at
        found = Search(answer(level), "AGES")
    # The middles of 1 to 24, 14 to 24, 14 to 18, and 14 to 15.
    assert asked == [13, 19, 16, 15]
    assert found.bracket == (15, 16)


def test_an_equality_ends_the_search_and_a_new_one_starts_from_the_ends(paper):
    session = ages(paper, 10, 20).equal_at(Fraction(15))
    assert said(session) == Indifference("AGES", 15)
    assert Search(session, "AGES").next_level is None
    assert Search(session, "AGES").bracket == (0, 25)


def test_a_bracket_is_read_better_end_first(paper):
    assert ages(paper, 20, 10).bracket == (10, 20)


def test_an_answer_about_another_criterion_does_not_narrow_the_search(paper):
    found = Search(ages(paper, 10, 20).session, "FLPF")
    assert found.bracket == ("high", "very low")


def test_a_ship_below_the_top_is_traded_further_down(paper):
    assert said(search(paper, "FLPF").equal_at("low")) == Indifference("FLPF", "low", further_down=True)


@pytest.mark.parametrize("years", [20, 22])
def test_still_safer_at_or_past_the_worse_end_reopens_that_end(paper, years):
    assert said(ages(paper, 10, 20).still_safer_at(Fraction(years))).levels == (years, 25)


@pytest.mark.parametrize("years", [10, 8])
def test_riskier_at_or_before_the_better_end_reopens_that_end(paper, years):
    assert said(ages(paper, 10, 20).riskier_at(Fraction(years))).levels == (0, years)


@pytest.mark.parametrize(("years", "is_between"), [(0, False), ("0.1", True), ("24.9", True), (25, False)])
def test_an_equality_needs_a_level_between_the_ends(paper, years, is_between):
    assert ages(paper).is_between_ends(Fraction(years)) == is_between
