"""Asking the trade-off again, and choosing between the two answers."""

import random
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.weights import Indifference, Use
from srp_tui.core.session.building import build_model
from srp_tui.core.session.session import Task
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import fleet_file, saved

FIRST = Fraction(17, 4)
SECOND = Fraction(29, 9)
COMPANY = Indifference("COPF", "medium", further_down=True)


def test_the_expert_answers_again_and_chooses(finished, paper):
    assert "Company performance is now medium" in finished.go("Trade-off").press("a").words
    assert "Nothing is answered yet" in finished.press("enter").words
    assert "4.25 and 3.22 times, differ by more than a quarter" in finished.press("=").words
    assert "Nothing is chosen yet" in finished.press("enter enter").words
    assert finished.saved.weighting == evolve(paper.weighting, second=COMPANY)
    assert finished.press("2").saved.weighting == evolve(paper.weighting, second=COMPANY, use=Use.SECOND)
    assert (build_model(finished.saved).z, finished.workshop.step.task) == (SECOND, Task.TESTS)
    assert finished.press("b a enter 3").saved.weighting.use is Use.BOTH
    assert finished.press("b a x").saved == paper


def test_a_new_first_answer_keeps_the_second_and_two_that_agree_need_no_choice(paper):
    session = evolve(paper, weighting=evolve(paper.weighting, second=COMPANY, use=Use.SECOND))
    analyst = Analyst(saved(session, Path("s.toml"))).go("Trade-off")
    assert "agree within a quarter. The first is used." in analyst.press("13 enter").words
    assert analyst.press("enter").workshop.step.task is Task.TESTS
    assert (analyst.saved.weighting.second, analyst.saved.weighting.use) == (COMPANY, None)


@pytest.mark.parametrize("line", [Fraction(40), None])
def test_each_answer_is_shown_with_what_it_means_for_the_fleet(paper, line):
    chance = random.Random(1)
    ships = [oracle.random_ship(chance) for _ in range(200)]
    fleet_file(Path("fleet.csv"), ships)
    session = evolve(paper, weighting=paper.weighting.traded_again(COMPANY), fleet=FleetSource("fleet.csv"))
    analyst = Analyst(saved(session.with_categories(lambda_23=line), Path("s.toml")))
    words = analyst.go("Trade-off").press("enter").words

    def riskiest(z):
        return set(sorted(range(200), key=lambda row: oracle.value(ships[row], z))[:50])

    if line:
        before, after = ([oracle.category(ship, z) for ship in ships] for z in (FIRST, SECOND))
        moved = sum(old != new for old, new in zip(before, after, strict=True))
        assert moved
        assert f"First answer: 4.25 {before.count('C3')} high risk" in words
        assert f"Second answer: 3.22 {after.count('C3')} high risk; category changes for {moved} " in words
    else:
        others = len(riskiest(SECOND) - riskiest(FIRST))
        assert others
        assert f"Second answer: 3.22 {others} of the riskiest 50 would be other ships" in words
