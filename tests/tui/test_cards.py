"""Ordering, blank cards and the check."""

from fractions import Fraction
from itertools import permutations
from pathlib import Path

import pytest
from textual import events

from srp_tui.core.cards.table import CardTable
from srp_tui.core.session.building import build_model
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task
from tests.support.analyst import Analyst, mouse
from tests.support.builders import saved


@pytest.fixture
def ages():
    """A new session, at the cards for age."""
    return Analyst().press("escape enter enter enter")


def counts(analyst, name="AGES"):
    """From the top down, as they are asked."""
    return [(each.low, each.high) for each in reversed(analyst.saved.tables[name].judgments)]


@pytest.mark.slow
def test_enter_does_not_answer_an_open_gap(ages):
    assert "still open" in ages.press("enter").words
    assert counts(ages) == []


@pytest.mark.slow
def test_a_count_is_a_draft_that_is_previewed_until_enter(ages):
    assert 'So "5 years" is 8 steps below "new"' in ages.press("7").words
    assert counts(ages) == []
    assert "7 cards" not in ages.press("escape").words
    assert counts(ages.press("3 enter")) == [(3, 3)]


@pytest.mark.slow
def test_counts_ranges_and_corrections(ages):
    ages.press("12 backspace enter 2 t 14 enter + + - + enter 3-5 enter up x")
    assert counts(ages) == [(1, 1), (2, 14), (2, 2)]


@pytest.mark.sampled
@pytest.mark.parametrize("keys", ["8-3", "2.5", "1,5", "1000", "2-"])
def test_what_is_no_count_is_refused_whole(ages, keys):
    assert f'"{keys}" is no count' in ages.press(f"{keys} enter").words
    assert counts(ages) == []


@pytest.mark.sampled
@pytest.mark.parametrize(
    "keys", ["t n", "5 down", "5 escape enter", "7 backspace enter", "+ g escape escape"]
)
def test_a_draft_that_is_left_keeps_the_earlier_answer(ages, keys):
    assert counts(ages.press(f"2-4 enter up {keys}")) == [(2, 4)]


@pytest.mark.slow
def test_leaving_a_draft_says_so(ages):
    assert '"5" was not confirmed' in ages.press("5 n").words


@pytest.mark.slow
def test_the_read_back(ages):
    assert (
        '"new" to "5 years" loses 3 times as much as from "5 years" to "10' in ages.press("2 enter 0").words
    )


def test_a_skipped_pair_leads_to_a_wider_one_and_a_band(ages):
    assert 'How much safer is "15 years" than "25' in ages.press("4 enter 3 enter 3 enter 1-2 enter s").words
    assert "20 years 6–12" in ages.press("3").words  # 1 or 2 of 17 steps.
    assert ages.press("enter").workshop.statuses[Step(Task.CARDS, "AGES")] is Status.SKIPPED


@pytest.mark.slow
def test_a_count_is_undone_and_redone_whole(ages):
    ages.press("12 enter 3 enter n n u")
    assert (counts(ages), ages.workshop.step) == ([(12, 12)], Step(Task.CARDS, "AGES"))
    assert [counts(ages.press(key)) for key in "urr"] == [[], [(12, 12)], [(12, 12), (3, 3)]]


@pytest.mark.slow
def test_a_paste_is_never_run_as_keys(ages):
    ages.paste("s\n3\nn").press("enter")
    assert (counts(ages), ages.saved.tables["AGES"].skipped) == ([], ())
    assert counts(ages.press("escape").paste("12").press("enter")) == [(12, 12)]


@pytest.mark.slow
def test_a_click_selects_a_gap(ages):
    column, row = ages.place("15 years")
    assert 'is "15 years" than "20 years"' in ages.click((column, row + 1)).words


@pytest.mark.slow
def test_a_check_is_ticked_only_once_it_is_confirmed(finished):
    step = Step(Task.CHECK, "AGES")
    assert finished.go("Age of ship: check").workshop.statuses[step] is Status.SKIPPED
    assert finished.press("enter").workshop.statuses[step] is Status.DONE
    assert finished.press("b b 5 enter").workshop.statuses[step] is Status.SKIPPED


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("keys", "span"),
    [
        ("right", '"new" down to "15 years"'),
        ("left", '"new" down to "5 years"'),
        ("right down", '"5 years" down to "15 years"'),
        ("right down up", '"new" down to "15 years"'),
    ],
)
def test_the_arrows_move_as_the_table_lies(finished, keys, span):
    assert span in finished.go("Age of ship: check").press(keys).words


@pytest.mark.slow
def test_a_cross_check_that_clashes_is_explained_repaired_and_undone(finished, paper):
    finished.go("Age of ship: check").press("5 enter")
    for words in ("5 + 4 = 9 steps", "5 cards, so 6 steps", "1 card, not 4", "100, 85.7, 57.1, 28.6, 7.1, 0"):
        assert words in finished.words
    assert "Nothing is chosen yet" in finished.press("ctrl+y").words
    assert not finished.press("2 enter 1 enter enter c").saved.tables["AGES"].consistent
    assert build_model(finished.press("ctrl+y").saved).z == Fraction(14, 4)
    assert "✗ Scales" in finished.press("u").words
    assert finished.press("u").saved == paper


@pytest.mark.slow
def test_reordering_asks_first_and_only_ctrl_y_discards(finished, paper):
    finished.go("Flag performance: order").press("down space down")
    assert "Grey or unlisted flag → Black flag, medium risk: 4 cards" in finished.words
    assert finished.press("enter escape").saved == paper
    assert counts(finished.press("down ctrl+y"), "FLPF") == []
    assert "against the criterion's usual direction" in finished.words


def test_ties_and_references():
    analyst = Analyst().press("escape enter enter down t end up l")
    scale = analyst.saved.scales["AGES"]
    assert (scale.table.order[-1], scale.references[0]) == ((5, 0), 20)
    assert len(analyst.press("home down t").saved.scales["AGES"].table.order) == 6


@pytest.mark.slow
def test_one_digit_for_each_card_gives_any_order(paper):
    analyst = Analyst(saved(paper.without_judgments(), Path("s.toml"))).press("escape")
    analyst.go("Flag performance: order")
    for places in list(permutations("1234"))[::5]:
        before = list(reversed(analyst.saved.tables["FLPF"].ranks))
        analyst.press(f"n b {''.join(places)}")
        assert list(reversed(analyst.saved.tables["FLPF"].ranks)) == [
            level for _, level in sorted(zip(places, before, strict=True))
        ]


def test_the_mouse_drags_a_card_and_the_wheel_moves_none():
    analyst = Analyst().click("Weights")
    analyst.drag(analyst.place("no detention"), analyst.place("other type of ship")).press("space")
    analyst.send(mouse(events.MouseScrollDown, analyst.place("no detention"))).press("space").click(
        "Yes, this order"
    )
    table = analyst.saved.weighting.table
    assert (table.order[-2:], table.draft) == ((("ACCI",), ("DETN",)), False)


def at_the_weights(paper, order=None):
    table = CardTable(order or paper.weighting.table.order)
    return Analyst(saved(paper.with_table("weights", table), Path("s.toml")))


def test_weights_against_the_top_ship_give_the_same_model_and_resume_that_way(paper, model):
    at_the_weights(paper).press("a 4 enter 7 enter").close()
    analyst = Analyst()
    assert "is ship B than ship A?" in analyst.words
    analyst.press("11 enter 14 enter 17 enter 19 enter")
    assert build_model(analyst.saved).weights == model.weights


def test_weights_are_asked_between_neighbours_and_resume_that_way(paper):
    at_the_weights(paper).press("4 enter 2 enter").close()
    words = Analyst().words
    assert "is ship G than ship A?" in words
    assert "a new ship, otherwise poor" in words
    assert "5 deficiencies or fewer, otherwise poor" in words


def test_tied_ships_keep_their_labels(paper):
    order = (("DEFC",), ("DETN", "FLPF"), ("ACCI",), ("ROPF", "COPF", "AGES"))
    words = at_the_weights(paper, order).words
    assert "D no detention = F White flag" in words
    assert "G high-performing RO = E high-performing company = B a new ship" in words


@pytest.mark.slow
def test_a_count_is_drawn_along_the_span_that_it_covers(finished):
    lines = finished.go("Weights: cards").press("end").lines
    ends = [line.split()[2] for line in lines if "◀" in line]
    assert (ends, sum(line.count("╭╮") for line in lines)) == (["B", "C"], 19)


@pytest.mark.slow
def test_many_levels_scroll_as_whole_cards():
    levels = ", space ".join(f"grade{number}" for number in range(18))
    analyst = Analyst().press(f"escape c a 1 Grade enter {levels} enter escape").go("Grade: order")
    lines = analyst.press("end").lines
    last = analyst.place("grade17")[1]
    assert ("╰──" in lines[last + 1], "grade0" in analyst.screen) == (True, False)
