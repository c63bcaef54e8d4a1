"""Advised numbers are read as printed, given back to the product, and held to an independent model."""

import json
import random
import re
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.numbers import number_text, parse_number
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.core.session.cutoff_search import best_cutoff, candidates, clash
from srp_tui.core.spans import Span
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import best_agreement
from srp_tui.fleet.parsing.values import read_age
from srp_tui.views.cutoffs import agreement_text
from srp_tui.views.explanation import ExplainedShip
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import LEVELS_CSV, PAPER, fleet_file, fleet_of, with_categories

NUMBER = r"-?\d+(?:\.\d+)?"
HAIR = Fraction(1, 10**18)
FAR = 1000
SAME = {"C1": "LRS", "C2": "SRS", "C3": "HRS"}
CODES = {"low": "C1", "standard": "C2", "high": "C3"}
KEYS = {"bottom one": "z", "high-risk line": "lambda_23", "low-risk line": "lambda_12", "(years)": "AGES"}


def random_session(paper, chance):
    lambda_23 = Fraction(chance.randrange(250, 650), 10)
    lambda_12 = chance.choice([None, lambda_23 + chance.randint(1, 30), lambda_23 + Fraction(1, 1000)])
    rules = chance.choice([{}, ruled.random_rules(chance)])
    return with_categories(paper, lambda_23=lambda_23, lambda_12=lambda_12, **rules)


def category_with(session, ship, key, number):
    """The category once the product has taken this number; it raises if the number is refused."""
    z = Fraction(17, 4)
    if key == "AGES":
        ship = ship | {"AGES": read_age(number_text(number))}
    else:
        session = overridden(session, **{key: parse_number(number_text(number))})
        z = build_model(session).z
    return category_of(session, ship, z)


def category_of(session, ship, z=Fraction(17, 4)):
    said = session.categories
    rules = {name: getattr(said, name) for name in ("low_risk", "high_risk", "high_risk_all")}
    return ruled.category(ship, oracle.value(ship, z), rules, said.lambda_23, said.lambda_12)


def ends_of(words):
    """The least and the greatest number that some advice allows, or one far off where it has no end."""

    def find(*patterns):
        for pattern, nudge in patterns:
            if found := re.search(pattern.replace("#", f"({NUMBER})"), words):
                return Fraction(found[1]) + nudge
        return None

    low = find(("exactly #", 0), ("from #", 0), ("# or more", 0), ("at least #", 0), ("above #", HAIR))
    high = find(("exactly #", 0), ("to #", 0), ("# or less", 0), ("at most #", 0), ("below #", -HAIR))
    return (high - FAR if low is None else low), (low + FAR if high is None else high)


def explained_ships(paper, seed):
    chance = random.Random(seed)
    session = random_session(paper, chance)
    ships = [oracle.random_ship(chance) for _ in range(12)]
    fleet = fleet_of(fleet_file(Path("f.csv"), ships), session)
    model = build_model(session)
    return [(session, ship, ExplainedShip(model, fleet, row)) for row, ship in enumerate(ships)]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(12))
def test_every_number_that_explain_prints_is_accepted_and_has_its_effect(paper, seed):
    views = [(session, ship, explained.view()) for session, ship, explained in explained_ships(paper, seed)]
    advised = [
        (session, ship, line) for session, ship, view in views for line in map(str, view) if line[:3] == "If "
    ]
    assert advised
    for session, ship, line in advised:
        subject, words, risk = re.fullmatch(r"If (.*) is (.*): (\w+) risk", line).groups()
        (key,) = (key for title, key in KEYS.items() if title in subject)
        low, high = ends_of(words)
        assert low <= high, line
        for number in (low, (low + high) / 2, high):
            assert category_with(session, ship, key, number) == CODES[risk], line


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(12))
def test_every_number_in_the_json_is_accepted_and_has_its_effect(paper, seed):
    for session, ship, explained in explained_ships(paper, seed):
        document = json.loads(json.dumps(explained.document()))
        for key, intervals in document["break_evens"].items():
            for each in intervals:
                for end, inwards in (("low", 1), ("high", -1)):
                    number = each[end]
                    if number is None:
                        number = -inwards * FAR
                    elif not each[f"{end}_included"]:
                        number += inwards * 1e-13
                    typed = Fraction(Decimal(repr(number)))
                    assert category_with(session, ship, key, typed) == each["category"], (key, each)
        for each in document["level_changes"]:
            changed = ship | {each["criterion"]: each["level"]}
            assert category_of(session, changed) == each["category"]
            assert float(oracle.value(changed)) == each["value"]


def test_no_high_risk_line_is_advised_at_or_above_the_low_risk_line(run):
    fleet = fleet_file(Path("f.csv"), [oracle.BEST | {"FLIA": "no", "AGES": Fraction(10)}])
    assert oracle.value(oracle.BEST | {"AGES": 10}) > 70
    out = run("explain", PAPER, fleet, "s1", "--lambda-12", 70).out
    assert "s1 is standard risk" in out
    assert "If the high-risk line" not in out


def test_ages_are_limited_also_where_no_srp_applies(paper):
    session = remove_criterion(paper, "RORE")
    ship = {code: level for code, level in oracle.A6.items() if code != "RORE"}
    fleet = fleet_of(fleet_file(Path("f.csv"), [ship]), session)
    assert not fleet.distinct_ships.has_srp
    young, old = ExplainedShip(build_model(session), fleet, 0).document()["break_evens"]["AGES"]
    assert (young["low"], old["high"]) == (0, 200)


def test_a_narrow_span_gets_more_decimals_and_a_third_cannot_be_typed():
    third = Fraction(1, 3)
    narrow = Span(low=third, high=third + Fraction(1, 10**8)).in_decimals(6)
    assert (narrow.low, narrow.high) == (Fraction("0.33333334"), Fraction("0.33333334"))
    point = Span(low=third, high=third, low_included=True, high_included=True)
    assert (point.in_decimals(6), point.in_floats()) == (None, None)


def test_the_printed_ends_of_a6_are_rounded_inwards(run):
    out = run("explain", PAPER, LEVELS_CSV, "a6").out
    assert "is from 0 to 19.21: standard" in out  # The edge is 19.21666…
    assert "bottom one's is above 1 and at most 3.39:" in out


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(30))
def test_the_line_closest_to_the_srp_is_accepted_and_agrees_as_stated(paper, seed):
    chance = random.Random(seed)
    lambda_12 = chance.choice([None, *map(Fraction, (25, 35, 45, 70))])
    session = with_categories(paper, lambda_23=Fraction(10), lambda_12=lambda_12)
    ships = [oracle.random_ship(chance) for _ in range(chance.choice([3, 10, 30]))]
    best = best_agreement(
        Classified(fleet_of(fleet_file(Path("f.csv"), ships), session), build_model(session))
    )
    words = agreement_text(best, len(ships))

    def agreeing(line):
        return sum(
            SAME[category_with(session, ship, "lambda_23", line)] == oracle.srp(ship)[1] for ship in ships
        )

    def could_agree(line):
        found = (oracle.category(ship, lambda_23=line, lambda_12=lambda_12) for ship in ships)
        return sum(SAME[each] == oracle.srp(ship)[1] for each, ship in zip(found, ships, strict=True))

    lines = [line for line in [-1, *map(oracle.value, ships)] if lambda_12 is None or line < lambda_12]
    assert best.ships == max(map(could_agree, lines))
    if words.startswith("Every cut-off"):
        assert set(map(could_agree, lines)) == {best.ships}
        return
    stated = int(re.search(r"\((\d+) of", words)[1])
    assert [agreeing(line) for line in ends_of(words)] == [stated, stated], words


def test_no_line_is_advised_between_ships_that_only_floats_tell_apart(paper, model):
    # The SRP calls a ship high risk once it is over 12 years old, however slightly.
    worse = oracle.A6 | {"AGES": Fraction(12)}
    ships = [worse | {"AGES": 12 + Fraction(1, 10**digits)} for digits in (13, 19)] + [worse]
    best = best_agreement(Classified(fleet_of(fleet_file(Path("f.csv"), ships), paper), model))
    for line in ends_of(agreement_text(best, 3)):
        found = [SAME[oracle.category(ship, lambda_23=line)] == oracle.srp(ship)[1] for ship in ships]
        assert sum(found) == best.ships


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(40))
def test_the_line_from_the_answers_is_accepted_and_goes_against_the_fewest(paper, model, seed):
    chance = random.Random(seed)
    lambda_12 = chance.choice([None, *map(Fraction, (40, 50, 60))])
    hidden = chance.randint(35, 60)
    ships = [oracle.random_ship(chance) | {"DEFC": "medium"} for _ in range(5)]
    answers = [
        CutoffAnswer(ship, (oracle.value(ship) <= hidden) != (chance.random() < 0.2)) for ship in ships
    ]
    session = with_categories(paper, lambda_12=lambda_12, answers=tuple(answers))

    def against(line):
        return sum((oracle.value(each.ship) <= line) != each.high_risk for each in answers)

    lines = [line for line in [-1, *map(oracle.value, ships)] if lambda_12 is None or line < lambda_12]
    fewest = min(map(against, lines))
    line = best_cutoff(model, session.categories)
    if line is None:
        assert len({each.high_risk for each in answers}) == 1 or fewest > 0
        return
    build_model(overridden(session, lambda_23=parse_number(number_text(line))))
    assert against(line) == fewest
    assert fewest == 0 or clash(model, session.categories)


def test_no_ship_above_the_low_risk_line_is_asked_about(paper, model):
    ships = candidates(model, evolve(paper.categories, lambda_12=Fraction(55)))
    assert 50 < max(oracle.value(ship) for _, ship in ships) < 55
