"""The optional step on pairs of weaknesses, by keys alone."""

from pathlib import Path

import pytest

from srp_tui.core.model.categories import Threshold
from srp_tui.core.model.weights import Interaction
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from tests.support.analyst import Analyst
from tests.support.builders import saved

AGE_AND_FLAG = "a 2 6"
COMPANY_AND_FLAG = "a 5 6"
SAFER = "a ship with both weaknesses counts as safer: they cost 30.8, not 35.5"
OLD_AND_BLACK = {"AGES": Threshold(20, above=True), "FLPF": ("very low",)}


@pytest.fixture
def analyst(paper):
    return Analyst(saved(paper, Path("s.toml"))).press("g 4")


def counts(analyst):
    return [(*each.criteria, each.low, each.high) for each in analyst.saved.weighting.interactions]


@pytest.mark.slow
def test_the_menu_offers_the_step_and_enter_passes_it_by(analyst):
    assert "Does either of two strengths largely make up for the other?" in analyst.press("m p").words
    analyst.press("b")
    assert analyst.press("enter").workshop.step.task is Task.TESTS
    assert analyst.press("b").workshop.step.task is Task.TRADE_OFF
    assert analyst.press("p enter").workshop.step.task is Task.TESTS
    assert analyst.workshop.statuses[Step(Task.PAIRS)] is Status.OPTIONAL


@pytest.mark.slow
def test_the_worked_example_is_entered_and_read_back(analyst):
    analyst.press(f"p {AGE_AND_FLAG}")
    assert "How much safer is ship B+F than ship B?" in analyst.words
    assert "At about 10 cards, the two simply add up" in analyst.words
    analyst.press("3")
    for words in ("costs 19.4", "costs 4.1", "Either strength largely makes up for the other", SAFER):
        assert words in analyst.words
    assert counts(analyst) == []
    assert analyst.press("enter").saved.weighting.interactions == (Interaction(("AGES", "FLPF"), 3, 3),)
    assert analyst.press("enter b").workshop.step.task is Task.PAIRS
    assert "41.30" in analyst.go("Results").words


@pytest.mark.slow
def test_nothing_is_recorded_without_a_count_and_enter(analyst):
    assert "Nothing is answered yet" in analyst.press(f"p 7 {AGE_AND_FLAG} enter").words
    analyst.press("3 escape enter 2.5 enter escape 4 n")
    assert counts(analyst) == []


@pytest.mark.slow
def test_ranges_other_pairs_removal_and_undo(analyst):
    analyst.press(f"p {AGE_AND_FLAG} 2-4 enter {COMPANY_AND_FLAG} + enter")
    assert counts(analyst) == [("AGES", "FLPF", 2, 4), ("COPF", "FLPF", 11, 11)]
    assert counts(analyst.press("up x")) == [("COPF", "FLPF", 11, 11)]
    assert len(counts(analyst.press("u"))) == 2


def test_a_conflict_is_explained_and_repaired_only_on_request(analyst):
    analyst.press(f"p {AGE_AND_FLAG} 3 enter {COMPANY_AND_FLAG} 2 enter")
    assert "would lose value by getting better on Flag performance" in analyst.words
    analyst.press("enter 7 escape")
    assert analyst.workshop.statuses[Step(Task.PAIRS)] is Status.CONFLICT
    assert 'needs "Pairs of weaknesses" first' in analyst.go("Results").words
    analyst.press("enter enter b ctrl+y")
    assert counts(analyst) == [("AGES", "FLPF", 3, 3), ("COPF", "FLPF", 7, 7)]


@pytest.mark.slow
def test_the_second_seat_sees_the_pair_and_the_draft(analyst):
    follower = Analyst()
    analyst.press(f"p {AGE_AND_FLAG} 3").poll()
    assert SAFER in follower.poll().words


@pytest.mark.slow
def test_a_pair_says_what_the_costs_were_and_that_the_line_needs_another_look(analyst):
    analyst.resize(160, 48).press(f"p {AGE_AND_FLAG} 3")
    beside = " ".join(" ".join(line[117:-1] for line in analyst.lines).split())
    assert "Without this pair they cost 24.9 and 10.6, and both 35.5" in beside
    assert "look at the high-risk line again" in analyst.press("enter").words


@pytest.mark.slow
def test_a_ship_with_both_is_made_high_risk_by_a_rule_and_only_on_request(analyst, paper):
    assert "Is a ship with both high risk? Then it is a rule: press h" in analyst.press("p").words
    analyst.press("h 2 6 20 enter enter")
    assert "Age of ship more than 20 years, together with Black flag, higher risk" in analyst.words
    assert analyst.press("enter").saved == paper
    assert analyst.press("y").saved == paper.with_categories(high_risk_all=(OLD_AND_BLACK,))
    assert "more than 20 years, together with" in analyst.press("escape").words
    assert analyst.press("u").saved == paper


@pytest.mark.sampled
@pytest.mark.parametrize(("key", "pairs"), [("y", []), ("k", [("AGES", "FLPF", 3, 3)])])
def test_the_rule_replaces_the_pair_or_joins_it(analyst, key, pairs):
    analyst.press(f"p {AGE_AND_FLAG} 3 enter h 20 enter enter {key}")
    assert (analyst.saved.categories.high_risk_all, counts(analyst)) == ((OLD_AND_BLACK,), pairs)
    assert (analyst.press("u").saved.categories.high_risk_all, len(counts(analyst))) == ((), 1)


@pytest.mark.sampled
@pytest.mark.parametrize(
    "keys", ["escape", "enter", "20 enter escape", "20 enter end space enter", "20 enter enter escape"]
)
def test_half_a_rule_is_no_rule(analyst, paper, keys):
    assert analyst.press(f"p {AGE_AND_FLAG} h {keys}").saved == paper
    assert "How much safer is ship B+F" in analyst.words
    assert len(analyst.app.screen_stack) == 2
