"""A firm ship keeps its category whatever the doubt in the answers."""

import random
from datetime import date
from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import Category
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.progress import problems
from srp_tui.features.robustness.firmness import firmness
from srp_tui.fleet.fleet import load_fleet
from srp_tui.storage import bundled
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import ROOT, fleet_file, fleet_of

DEMO = FleetSource(str(bundled.SYNTHETIC_FLEET), str(bundled.SYNTHETIC_LISTS), as_of=date(2026, 7, 1))


def example(name):
    return load_session(ROOT / "sessions" / f"{name}.toml")


def off_by_one(said, chance):
    count = max(chance.choice([said.low - 1, said.high + 1]), 0)
    return evolve(said, low=count, high=count)


def doubted(session, chance):
    """Every count is one card off, and every line five points."""
    for name, table in session.tables.items():
        judgments = tuple(off_by_one(each, chance) for each in table.judgments)
        session = session.with_table(name, evolve(table, judgments=judgments))
    pairs = tuple(off_by_one(each, chance) for each in session.weighting.interactions)
    session = evolve(session, weighting=evolve(session.weighting, interactions=pairs))
    said = session.categories
    low_line = said.lambda_12 and said.lambda_12 + chance.choice([-5, 5])
    return overridden(session, lambda_23=said.lambda_23 + chance.choice([-5, 5]), lambda_12=low_line)


@pytest.mark.sampled
@pytest.mark.parametrize("name", ["paper", "synthetic-hybrid", "synthetic-interactions", "synthetic-rules"])
def test_no_doubt_takes_a_ship_beyond_its_bounds(name):
    session = example(name)
    fleet = load_fleet(DEMO, session.criteria)
    found = firmness(fleet, session, build_model(session))
    chance = random.Random(name)
    sessions = [doubted(session, chance) for _ in range(60)]
    models = [build_model(each) for each in sessions if not problems(each)]
    assert len(models) > 20
    for model in models:
        categories = fleet.scorer.categories(model)
        assert categories.is_between(found.best, found.worst).all()


@pytest.mark.parametrize(("name", "least", "most"), [("paper", 280, 307), ("synthetic-hybrid", 60, 80)])
def test_the_demos_count_is_not_far_below_what_trying_the_tables_leaves(name, least, most):
    session = example(name)
    found = firmness(load_fleet(DEMO, session.criteria), session, build_model(session))
    assert least <= found.firm_ships <= most


def test_one_card_puts_a_ship_in_doubt_that_z_and_the_line_leave_alone(paper, tmp_path):
    ship = {**oracle.A6, "COPF": "medium"}
    # It clears the highest line at every z of the range.
    assert all(45 < oracle.value(ship, Fraction(z, 4)) < 48 for z in range(13, 22))
    fleet = fleet_of(fleet_file(tmp_path / "f.csv", [ship, oracle.BEST]), paper)
    found = firmness(fleet, paper, build_model(paper))
    categories = list(Category)
    assert [categories[each] for each in found.worst] == [Category.C3, Category.C1]
    assert found.firm_ships == 1
