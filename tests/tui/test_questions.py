"""The trade-off, the test questions, the rules and the cut-offs."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve
from textual import events

from demo.paper_keys import keys_up_to
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import Threshold
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Indifference, Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session, Step, Task
from tests.support import oracle
from tests.support.analyst import Analyst, mouse
from tests.support.builders import saved, with_own_criterion


def ranked(paper, *worst_first):
    """The paper's session with these dummy ships one step apart, at its trade-off."""
    rest = [code for code in paper.scales if code not in worst_first]
    table = CardTable(tuple((code,) for code in (worst_first[0], *rest, *worst_first[1:])))
    for rank in range(table.top):
        table = table.judged((rank, rank + 1), 0, 0)
    return Analyst(saved(evolve(paper, weighting=Weighting(table)), Path("s.toml")))


def z(analyst):
    return build_model(analyst.saved).z


@pytest.mark.slow
def test_halving_finds_any_age_within_five_answers(paper):
    analyst = ranked(paper, "DEFC", "AGES")
    for equal in (1, 7, 15, 24):
        analyst.press("x")
        for _ in range(5):
            age = int(analyst.words.split("is now ")[1].split()[0])
            analyst.press("left" if age < equal else "right" if age > equal else "=")
        assert z(analyst) == 100 / oracle.age_value(equal)


@pytest.mark.slow
def test_enter_never_says_that_two_ships_are_equal(paper):
    analyst = ranked(paper, "DEFC", "AGES")
    assert "Nothing is answered yet" in analyst.press("down enter").words
    assert analyst.saved.weighting.indifference is None


@pytest.mark.slow
def test_a_typed_age_is_previewed_and_recorded_only_by_enter(finished, paper):
    assert "counts 2.83 times" in finished.go("Trade-off").press("12.5").words
    assert finished.press("escape up up").saved == paper
    assert "settled that already" in finished.press("0 enter").words
    assert z(finished.press("backspace 12.5 enter")) == Fraction(17, 6)
    assert z(finished.press("z 3,5 enter")) == Fraction(7, 2)
    assert z(finished.press("z 3 space to space 6 enter")) == Fraction(9, 2)


@pytest.mark.slow
def test_with_named_levels_on_top_the_answer_may_lie_between_two(paper):
    analyst = ranked(paper, "DEFC", "FLPF")
    assert "is now Black flag, medium risk" in analyst.words
    assert 'between "Grey or unlisted flag" and "Black flag, medium' in analyst.press("right left").words
    assert z(analyst) == (Fraction(15, 8) + 5) / 2  # They are worth 8 and 3 of 15 steps.


def test_with_two_levels_on_top_a_number_further_down_is_traded(paper):
    analyst = ranked(paper, "DEFC", "AGES", "ACCI")
    assert "Age of ship is now" in analyst.words
    # Age stands five sixths of the way up, and weighs 17/4 times the last.
    assert z(analyst.press("15 enter")) == 1 + Fraction(13, 4) * Fraction(6, 5)


def test_another_ship_can_be_traded(finished):
    assert "Company performance is now medium" in finished.go("Trade-off").press("t down enter").words
    said = finished.press("=").saved.weighting.indifference
    assert said == Indifference("COPF", "medium", further_down=True)


def test_where_no_ship_has_a_level_between_the_ratio_is_asked():
    criteria = tuple(Criterion(code, code, Kind.DISCRETE, ("poor", "good")) for code in "XY")
    analyst = Analyst(saved(Session.empty(criteria), Path("s.toml"))).press("escape enter enter enter enter")
    assert "How many times" in analyst.words
    assert "above 1" in analyst.press("enter 1 enter").words
    assert analyst.press("backspace 2 enter").saved.weighting.z == 2


def test_test_answers_are_saved_alter_nothing_and_lead_back(finished, model):
    assert "model finds" not in finished.go("Test questions").words
    assert "The model finds ship 1 safer" in finished.press("2").words
    assert "✗ Trade-off" in finished.words
    assert ([each.prefers for each in finished.saved.answers], build_model(finished.saved)) == (
        ["second"],
        model,
    )
    assert "From ship B down to ship C" in finished.press("j enter").words


@pytest.mark.slow
def test_the_cut_offs_wait_for_the_rules():
    analyst = Analyst().press(f"{keys_up_to('rules')} n 40")
    assert 'needs "Rules" first' in analyst.words
    assert analyst.workshop.statuses[Step(Task.TESTS)] is Status.OPEN
    assert analyst.press("enter").workshop.step == Step(Task.RULES)
    assert analyst.saved.categories.confirmed is False
    assert analyst.press("enter").saved.categories.confirmed is True
    assert analyst.workshop.statuses[Step(Task.TESTS)] is Status.SKIPPED


@pytest.mark.slow
def test_the_rules_warn_of_a_criterion_without_a_say_and_show_the_worst_ship(paper):
    analyst = Analyst(saved(with_own_criterion(paper), Path("s.toml"))).go("Rules")
    assert "Accident consequences, Age of ship and CREW have no say" in analyst.words
    assert "CREW ! no say: any level poor" in analyst.words
    assert "CREW good good" in analyst.press("end space down space enter").words
    assert analyst.saved.categories.low_risk["CREW"] == ("good",)


def test_a_rule_on_a_number_and_one_that_needs_two_things(finished):
    finished.go("Rules").press("down down down space 15 enter")
    finished.press("home down space down enter 20 enter a down down down down enter end space up space enter")
    said = finished.saved.categories
    assert said.low_risk["AGES"] == Threshold(15, above=False)
    assert said.high_risk_all == ({"AGES": Threshold(20, above=True), "FLPF": ("very low", "low")},)
    assert "more than 20 years, together with Black flag" in finished.words
    assert finished.press("x").saved.categories.high_risk_all == ()
    assert finished.saved.categories.high_risk == {"DEFC": ("high",)}


@pytest.mark.slow
def test_a_line_is_previewed_and_recorded_only_by_enter(finished, paper):
    assert "At 40: ■ 1 high" in finished.press("b").words
    assert "At 38.7: ■ 0 high" in finished.press("38.7").words
    assert finished.saved == paper
    assert "4 low" in finished.press("enter l 70").words
    said = finished.press("enter").saved.categories
    assert (said.lambda_23, said.lambda_12) == (Fraction("38.7"), 70)
    assert "must lie above" in finished.press("30").words


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("keys", "line"), [("right", 41), ("left left", 38), ("up", "40.1"), ("down", "39.9")]
)
def test_the_arrows_move_the_line_as_the_chart_lies(finished, keys, line):
    assert finished.press(f"b {keys} enter").saved.categories.lambda_23 == Fraction(line)


@pytest.mark.sampled
@pytest.mark.parametrize("keys", ["- enter", ". enter", "5 backspace", "5 escape enter"])
def test_half_a_number_leaves_the_line(finished, paper, keys):
    assert finished.press(f"b {keys}").saved == paper


@pytest.mark.slow
def test_a_click_on_the_chart_proposes_a_line_and_the_wheel_none(finished, paper):
    at = finished.press("b").place("60")
    assert finished.send(mouse(events.MouseScrollDown, at)).click(at).saved == paper
    assert finished.press("enter").saved.categories.lambda_23 == pytest.approx(60, abs=1)


@pytest.mark.slow
def test_the_ships_beside_the_line_and_the_colours_of_the_categories(finished):
    assert "a6 · 38.73 ▛ ▜ a8 · 51.25" in finished.press("b").words
    (counts,) = [strip for strip in finished.strips if "At 40:" in strip.text]
    high, standard, low = (each.style.color.triplet for each in counts if "■" in each.text)
    assert (high.red > 2 * high.green, low.green > 2 * low.red, standard not in (high, low)) == (
        True,
        True,
        True,
    )
    assert "a line from 38.73 to 51.25" in finished.press("pagedown").words


def shown_ship(analyst, paper):
    """Read from the screen, as the expert does."""
    words = analyst.words.split("Is this ship high risk?")[1]
    ship = {"AGES": Fraction(words.split("Age of ship ")[1].split()[0].replace("new", "0"))}
    for each in paper.weighted:
        for level in each.levels:
            if f"{each.name} {each.label(level)}" in words:
                ship[each.code] = level
    return ship


@pytest.mark.slow
def test_the_line_is_found_without_numbers(finished, paper):
    finished.press("b a")
    while "Is this ship high risk?" in finished.words:
        finished.press("left" if oracle.value(shown_ship(finished, paper)) <= 55 else "right")
    assert finished.saved.categories.lambda_23 == 40
    said = finished.press("enter").saved.categories
    assert (abs(said.lambda_23 - 55) <= 4, len(said.answers) <= 9) == (True, True)
    assert "✓ Cut-offs" in finished.words
    assert "The line goes against" in finished.press("20 enter").words
    assert "✗ Cut-offs" in finished.words


def test_answers_that_no_line_fits_are_shown_as_such(finished, paper):
    finished.press("b a")
    while "Is this ship high risk?" in finished.words:
        finished.press("left" if oracle.value(shown_ship(finished, paper)) <= 55 else "right")
    assert "No single line fits" in finished.press("u right").words
    assert "called high risk called not high risk" in finished.words
    assert finished.press("x").saved == paper


def test_answers_that_are_all_alike_place_no_line(finished):
    finished.press("b a")
    while "Is this ship high risk?" in finished.words:
        finished.press("right")
    assert "No ship was called high risk, so the answers place no line." in finished.words
