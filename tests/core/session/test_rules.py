"""What the rules let through, and what becomes of rules and answers when the criteria change."""

import random
from fractions import Fraction
from itertools import product

import pytest
from attrs import evolve
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.core.cards.ordering import placed, tied
from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.building import build_value_model
from srp_tui.core.session.revisions import discarded
from srp_tui.core.session.rules import ignored_for_low_risk, worst_low_risk_ship
from srp_tui.core.session.session import Session
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import RULES, table
from tests.support.rules import AGES, above, at_most, random_rules

CODES = ("DEFC", "FLPF", "COPF", "RORE")
WORST = {code: levels[0] for code, levels in oracle.LEVELS.items()}
SHIPS = [
    WORST | dict(zip(("AGES", *CODES), levels, strict=True))
    for levels in product(AGES, *(oracle.LEVELS[code] for code in CODES))
]


@pytest.fixture
def session():
    return load_session(RULES)


def ignored_codes(session):
    return [each.code for each in ignored_for_low_risk(session)]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(30))
def test_the_checks_are_those_of_brute_force(paper, model, seed):
    rules = random_rules(random.Random(seed), CODES)
    session = paper.with_categories(**rules)
    passing = [ship for ship in SHIPS if ruled.category(ship, 0, rules) == "C1"]
    worst = worst_low_risk_ship(session, model)
    if not passing:
        assert (worst, ignored_for_low_risk(session)) == (None, [])
        return
    assert ruled.category(worst, 0, rules) == "C1"
    # No rule is on detentions, and a ship that was not inspected has none.
    possible = [ship | {"DETN": "no"} if oracle.is_impossible(ship) else ship for ship in passing]
    # Just above a threshold there is no worst age, so one that is very near stands in.
    assert float(oracle.value(worst)) == pytest.approx(float(min(map(oracle.value, possible))), abs=0.05)
    unheard = {
        code for code in oracle.BEST if {ship[code] for ship in passing} == {ship[code] for ship in SHIPS}
    }
    assert set(ignored_codes(session)) == unheard


def test_the_papers_rules_give_type_and_age_no_say(paper, model):
    assert ignored_codes(paper) == ["ACCI", "AGES"]
    assert worst_low_risk_ship(paper, model) == oracle.BEST | {"ACCI": "high", "AGES": 25}
    assert ignored_codes(paper.with_categories(lambda_12=Fraction(70))) == []
    assert ignored_codes(paper.with_categories(lambda_12=Fraction(70), low_risk={})) == ["FLIA", "RORE"]


def test_a_ship_is_found_between_two_close_thresholds(paper, model):
    session = paper.with_categories(low_risk={"AGES": at_most("10.001")}, high_risk={"AGES": at_most(10)})
    assert worst_low_risk_ship(session, model)["AGES"] == Fraction("10.001")


def test_without_a_low_risk_rule_there_is_nothing_to_check(paper, model):
    session = paper.with_categories(low_risk={})
    assert ignored_for_low_risk(session) == []
    assert worst_low_risk_ship(session, model) is None


def test_a_low_risk_line_sets_aside_rules_on_weighted_criteria_even_one_that_no_ship_could_meet(paper):
    session = paper.with_categories(low_risk={"DEFC": ("high",)}, lambda_12=Fraction(70))
    assert ignored_codes(session) == ["FLIA", "RORE"]


@pytest.mark.parametrize(("next_threshold", "number"), [(20, "10.025"), ("10.01", "10.005")])
def test_just_above_a_threshold_is_a_thousandth_of_the_scale_or_half_way_to_the_next(next_threshold, number):
    rising = (Fraction(5), Fraction(15), Fraction(30))
    table = CardTable(tuple((number,) for number in rising)).judged((0, 1), 0, 0).judged((1, 2), 0, 0)
    session = Session.empty((Criterion("N", "Number", Kind.CONTINUOUS, rising),)).with_table("N", table)
    session = session.with_categories(low_risk={"N": above(10)}, high_risk={"N": above(next_threshold)})
    assert worst_low_risk_ship(session, build_value_model(session)) == {"N": Fraction(number)}


@given(st.permutations(range(6)), st.permutations(range(1, 7)), st.integers(0, 6))
def test_placed_items_get_their_places_and_the_others_keep_their_order(items, places, count):
    wanted = dict(zip(map(str, items[:count]), places, strict=False))
    best_first = [item for (item,) in reversed(placed(table(6), wanted))]
    assert {item: best_first.index(item) + 1 for item in wanted} == wanted
    assert [item for item in best_first if item not in wanted] == [
        item for item in "543210" if item not in wanted
    ]


def test_placing_an_item_takes_it_out_of_its_tie():
    cards = evolve(table(3), order=tied(table(3), "0", "1"))
    assert placed(cards, {"0": 1}) == (("1",), ("2",), ("0",))


def test_a_combined_rule_goes_whole_with_one_of_its_criteria(session):
    after = edits.remove_criterion(session, "AGES")
    assert (after.categories.high_risk_all, after.categories.answers) == ((), ())
    low, combined, answers = discarded(session, after)[-3:]
    assert "Trade-off: z = 3 to 5" in discarded(session, after)
    assert low == "Low-risk rule: Age of ship at most 15 years"
    assert combined.startswith("High-risk rule: Age of ship more than 20 years, together with")
    assert answers == "Cut-offs: the answers about 2 ships"
    assert not any(
        "answers about" in line for line in discarded(evolve(session, categories=after.categories), session)
    )


def test_removing_levels_narrows_a_combined_rule_and_then_drops_it(session):
    narrower = edits.remove_level(session, "FLPF", "low")
    assert narrower.categories.high_risk_all == ({"AGES": above(20), "FLPF": ("very low",)},)
    assert narrower.categories.answers == session.categories.answers[:1]
    assert edits.remove_level(narrower, "FLPF", "very low").categories.high_risk_all == ()


def test_a_threshold_needs_no_breakpoint(session):
    assert edits.remove_level(session, "AGES", Fraction(15)).categories == session.categories


def test_renaming_reaches_rules_answers_and_brackets(session):
    bracket = Indifference("FLPF", "medium", "low", further_down=True)
    session = evolve(session, weighting=session.weighting.traded(bracket))
    after = edits.update_criterion(session, "AGES", evolve(session.criterion("AGES"), code="YEARS"))
    after = edits.rename_level(after, "FLPF", "low", "black")
    assert after.categories.high_risk_all == ({"YEARS": above(20), "FLPF": ("very low", "black")},)
    assert after.weighting.indifference == evolve(bracket, other_level="black")
    answer = after.categories.answers[1]
    assert answer == CutoffAnswer(answer.ship | {"YEARS": 15, "FLPF": "black"}, high_risk=True)
    assert parse_session(session_bytes(after), "s.toml") == after
    assert edits.remove_level(session, "FLPF", "low").weighting.indifference is None


@pytest.mark.parametrize(("kind", "answers"), [(Kind.DISCRETE, 0), (Kind.GATE, 2)])
def test_a_new_criterion_reopens_the_rules(session, kind, answers):
    after = edits.add_criterion(session, Criterion("CREW", "Crew", kind, ("poor", "good"))).categories
    assert (after.confirmed, len(after.answers)) == (False, answers)
