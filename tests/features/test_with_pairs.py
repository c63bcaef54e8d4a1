"""Fleets and analyses under pairs that interact, against an independent value and brute force."""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.session.building import build_model
from srp_tui.core.session.session import Robustness
from srp_tui.features.report.ship_list import Weaknesses
from srp_tui.features.robustness.draws import Draws
from srp_tui.features.robustness.simulation import DrawSettings, simulate
from srp_tui.fleet.break_even import allowed_z, over_level, over_z
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.possible_ships import possible_tally
from srp_tui.fleet.scoring.bounds import ship_bounds
from srp_tui.regimes.regime_file import load_regime
from tests.fleet.scoring.test_rules import categories_of, with_gaps
from tests.fleet.scoring.test_unknown import bounds, fleet_with_gaps, sure
from tests.support import oracle
from tests.support import rules as ruled
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    fleet_file,
    fleet_of,
    rows_of,
    saved,
    with_categories,
    without_columns,
)
from tests.support.pairs import CLASHING, EXAMPLE, LEVEL_AT_5, Z, random_pairs, with_pairs
from tests.support.report import Page

VALUES = [69.61, 70.29, 75.04, 83.26, 76.23, 41.30, 60.86, 53.28, 67.10, 74.36]
NAMES = ("C1", "C2", "C3")
AGES = sorted({*map(Fraction, range(27)), *ruled.AGES})
HAIR = Fraction(1, 10**25)
NO_RULES = {"low_risk": {}, "high_risk": {}, "high_risk_all": ()}


@cache
def _value(ship, pairs, z):
    return oracle.value(dict(ship), z, pairs)


def value(ship, pairs, z=Z):
    return _value(tuple((code, ship[code]) for code in oracle.WEIGHT_STEPS), tuple(pairs), z)


def fillings(known):
    unknown = [code for code in oracle.BEST if code not in known]
    for levels in product(*(oracle.LEVELS.get(code, AGES) for code in unknown)):
        yield known | dict(zip(unknown, levels, strict=True))


class Trial:
    """Random pairs, rules and ships."""

    def __init__(self, paper, seed):
        self.chance = random.Random(seed)
        self.pairs = random_pairs(self.chance)
        self.rules = ruled.random_rules(self.chance)
        self.cutoffs = (Fraction(45), Fraction(65) if seed % 2 else None)
        session = with_pairs(paper, self.pairs)
        self.session = with_categories(
            session, **self.rules, lambda_23=self.cutoffs[0], lambda_12=self.cutoffs[1]
        )
        self.model = build_model(self.session)
        self.ships = [oracle.random_ship(self.chance) for _ in range(50)]

    def category(self, ship, z=Z):
        return ruled.category(ship, value(ship, self.pairs, z), self.rules, *self.cutoffs)


def test_the_worked_example(replay):
    done = replay(LEVELS_CSV, session=EXAMPLE)
    assert [round(float(each), 2) for each in done.column("value")] == VALUES
    assert done.column("category") == ["C2", "C2", "C2", "C1", "C2", "C2", "C2", "C2", "C2", "C1"]
    for row in done.rows:
        parts = [float(cell) for name, cell in row.items() if name.startswith("contribution_")]
        assert sum(parts) == pytest.approx(float(row["value"]), abs=1e-5)
    # a6 is 22 years old, which is worth 60/17, under a White flag.
    assert float(done.rows[5]["contribution_AGES_FLPF"]) == pytest.approx(-93 / 1273 * 60 / 17, abs=1e-6)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(6))
def test_a_fleet_is_scored_exactly_also_on_a_cut_off(paper, seed):
    trial = Trial(paper, seed)
    fleet = fleet_of(fleet_file(Path("f.csv"), trial.ships), paper)
    Classified(fleet, build_model(paper)).scores  # noqa: B018 - The scorer must not keep this model's values.
    assert categories_of(fleet, trial.model) == list(map(trial.category, trial.ships))
    for index, ship in enumerate(trial.ships[:8]):
        on_it = evolve(trial.model, **NO_RULES, lambda_23=value(ship, trial.pairs), lambda_12=None)
        assert categories_of(fleet, on_it)[index] == "C3"
        assert categories_of(fleet, evolve(on_it, lambda_23=on_it.lambda_23 - HAIR))[index] == "C2"


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(8))
def test_bounds_and_what_would_settle_a_ship_are_those_of_brute_force(paper, seed):
    trial = Trial(paper, seed)
    ships = [with_gaps(trial.chance, ship) for ship in trial.ships]
    fleet = fleet_with_gaps(paper, ships)
    gains = {code: Counter() for code in oracle.BEST}
    for index, (row, known) in enumerate(zip(bounds(fleet, trial.model), ships, strict=True)):
        found = [(ship, trial.category(ship)) for ship in fillings(known)]
        categories = sorted({category for _, category in found})
        values = [value(ship, trial.pairs) for ship, _ in found]
        exact = ship_bounds(trial.model, None, known, fleet.gaps(index).unknown)
        assert exact.value == (min(values), max(values))
        assert (row["value_low"], row["value_high"]) == pytest.approx(tuple(map(float, exact.value)))
        assert (row["category_best"], row["category_worst"]) == (categories[0], categories[-1])
        assert exact.categories == categories
        for code in gains.keys() - known.keys() if len(categories) > 1 else ():
            settled = {
                sure([category for ship, category in found if ship[code] == level]) is not None
                for level in oracle.LEVELS.get(code, AGES)
            }
            gains[code].update(settles=int(all(settled)), may_settle=int(any(settled)), lacking=1)
    facts = Classified(fleet, trial.model).certainty.facts
    assert {each.code: gain._asdict() for each, gain in facts} == {
        code: dict(counts) for code, counts in gains.items() if counts
    }


def test_a_bound_on_a_cut_off_and_a_hair_from_it(paper):
    trial = Trial(paper, 0)
    ships = [with_gaps(trial.chance, ship) for ship in trial.ships[:10]]
    fleet = fleet_with_gaps(paper, ships)
    for index, known in enumerate(ships):
        values = [value(ship, trial.pairs) for ship in fillings(known)]
        for cut in (min(values), min(values) - HAIR, max(values), max(values) - HAIR):
            row = bounds(fleet, evolve(trial.model, **NO_RULES, lambda_23=cut))[index]
            assert (row["category_best"] == "C3") == (max(values) <= cut)
            assert (row["category_worst"] == "C3") == (min(values) <= cut)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(8))
def test_break_evens_hold_at_their_very_ends(paper, seed):
    trial = Trial(paper, seed)
    for ship in trial.ships[:12]:
        for interval in over_level(trial.model, ship, "AGES"):
            for age in places_in(interval):
                assert trial.category(ship | {"AGES": max(age, Fraction(0))}) == interval.category or age < 0
        for interval in over_z(trial.model, ship):
            for z in places_in(interval):
                assert oracle.is_monotone(z, trial.pairs)
                assert trial.category(ship, z) == interval.category


def places_in(span):
    ends = [end for end in (span.low, span.high) if end is not None]
    return [
        each for each in (span.inside, *(end + by for end in ends for by in (-HAIR, 0, HAIR))) if each in span
    ]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(20))
def test_the_allowed_z_are_all_that_keep_a_better_ship_better(paper, seed):
    pairs = random_pairs(random.Random(seed))
    span = allowed_z(build_model(with_pairs(paper, pairs)))
    ends = [end + by for end in (span.low, span.high) if end for by in (-HAIR, 0, HAIR)]
    for z in (*ends, *(Fraction(quarters, 4) for quarters in range(4, 60)), Fraction(10**6)):
        assert (z in span) == (z > 1 and oracle.is_monotone(z, pairs))


def test_the_grid_marks_the_cells_that_give_no_model(paper, run):
    path = saved(evolve(with_pairs(paper, LEVEL_AT_5, z=5), robustness=Robustness()), Path("s.toml"))
    done = run("robustness", path, LEVELS_CSV, "--format", "csv")
    assert "At 4 or 4.5 times, the pairs that interact give no model" in done.err
    ships = [row | {"AGES": Fraction(row["AGES"])} for row in rows_of(LEVELS_CSV.read_text())]
    rows = rows_of(done.out)
    assert len(rows) == 55
    for row in rows:
        z = Fraction(row["z"])
        low = sum(value(ship, LEVEL_AT_5, z) <= Fraction(row["lambda_23"]) for ship in ships)
        assert row["C3"] == (str(low) if z >= 5 else "")
    assert run("robustness", path, LEVELS_CSV).out.count("✗") > 22


def assert_simulated_as_one_by_one(session, ships, noise):
    model = build_model(session)
    fleet = fleet_of(fleet_file(Path("f.csv"), ships), session)
    found = simulate(fleet, session, model, DrawSettings(30, 1, noise))
    drawn = list(map(Draws(session, model, 30, 1, noise).exact, range(30)))
    assert all(each.admits_z(each.z) for each in drawn)
    for ship, shares in zip(ships, found.shares[fleet.distinct_index].rows(), strict=True):
        counts = Counter(each.category(ship) for each in drawn)
        assert shares == tuple(counts[name] / 30 for name in NAMES)
    return found


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(6))
@pytest.mark.usefixtures("_each_counter")
def test_a_simulation_counts_as_its_draws_do_one_by_one(paper, seed):
    trial = Trial(paper, seed)
    ships = [ship | {"AGES": age} for ship in trial.ships[:5] for age in AGES[::3]]
    assert_simulated_as_one_by_one(trial.session, ships, noise=seed % 3)


@pytest.mark.sampled
@pytest.mark.usefixtures("_each_counter")
def test_a_simulation_settles_ships_on_the_cut_off(paper):
    chance = random.Random(0)
    ships = [oracle.random_ship(chance) | {"DEFC": "low"} for _ in range(6)]
    for ship, by in product(ships[:3], (0, -HAIR)):
        cut = value(ship, LEVEL_AT_5, Fraction(5)) + by
        session = evolve(with_pairs(paper, LEVEL_AT_5, z=5), robustness=Robustness((5, 5), (cut, cut)))
        assert_simulated_as_one_by_one(session, ships, noise=0)


def test_a_draw_that_gives_no_model_is_drawn_again(paper, run):
    session = evolve(with_pairs(paper, LEVEL_AT_5, z=5), robustness=Robustness())
    # z is drawn from 4 to 6, and only its upper half is allowed.
    assert Draws(session, build_model(session), 4000, 0, 0).refused == pytest.approx(0.5, abs=0.02)
    assert "drawn again" in run("simulate", saved(session, Path("s.toml")), LEVELS_CSV, "--format", "csv").err
    below = evolve(session, robustness=Robustness(z=(Fraction(2), Fraction(3))))
    with pytest.raises(SrpError, match="next to no z"):
        Draws(below, build_model(below), 1000, 0, 0)
    assert "next to no z" in run("robustness", saved(below, Path("s.toml")), LEVELS_CSV).err


def test_departures_follow_the_pairs(paper):
    pairs = [("AGES", "FLPF", 3)]
    model = build_model(with_pairs(paper, pairs))
    inspected = product(map(Fraction, range(31)), *(oracle.LEVELS[code] for code in oracle.STEPS))
    ships = [dict(zip(("AGES", *oracle.STEPS), levels, strict=True)) for levels in inspected]
    possible = [ship for ship in ships if not oracle.is_impossible(ship)]
    high = sum(ship["DEFC"] == "high" or value(ship, pairs) <= 40 for ship in possible)
    assert possible_tally(model, load_regime(None)).categories[2] == 4 * high


def test_the_commands_show_the_pair(run):
    explained = json.loads(run("explain", EXAMPLE, LEVELS_CSV, "a6", "--format", "json").out)
    assert sum(row["contribution"] or 0 for row in explained["criteria"]) == pytest.approx(41.30, abs=0.005)
    assert "Age of ship with Flag performance" in run("explain", EXAMPLE, LEVELS_CSV, "a6").out
    flagless = run("explain", EXAMPLE, without_columns(LEVELS_CSV, "FLPF"), "a6", "--allow-unknown").out
    assert "-0.26 to 0.00" in flagless.replace("−", "-")
    shown = json.loads(run("show", EXAMPLE, "--format", "json").out)
    assert shown["interactions"] == [{"criteria": ["AGES", "FLPF"], "weight": -93 / 1273}]
    assert "Both cost 30.8. Either strength largely makes up" in " ".join(run("show", EXAMPLE).out.split())
    assert "the pairs that interact" in " ".join(run("compare", PAPER, EXAMPLE).out.split())


def test_check_gives_the_conflict_and_its_repairs(paper, run):
    path = saved(with_pairs(paper, CLASHING), Path("s.toml"))
    done = run("check", path)
    assert done.status == 1
    assert "Age of ship with Flag performance: 8 cards, not 3 cards" in done.out
    document = json.loads(run("check", path, "--format", "json").out)
    assert not document["consistent"]
    assert document["interaction_repairs"][0] == [{"criteria": ["AGES", "FLPF"], "count": 8}]
    assert "Pairs of weaknesses" in run("classify", path, LEVELS_CSV).err


def test_the_report_says_it_signs_it_and_adds_it_up(run):
    run("report", EXAMPLE, LEVELS_CSV, "-o", "r.html")
    page = Page("r.html")
    assert "with Flag performance: either strength largely makes up for the other." in page.parts["summary"]
    assert "gains more than “Age of ship” alone: 3 blank cards" in page.parts["judgments"]
    assert "a strict flag keeps an old ship in order" in page.parts["judgments"]
    place = page.column("Ship").index("a6")
    assert page.column("Safety score")[place] == "41.30"
    assert page.column("Age of ship with Flag performance")[place] == "-0.26"


def test_priorities_and_the_back_test_rank_by_the_pairs(run):
    ranked = rows_of(run("priorities", EXAMPLE, LEVELS_CSV, "--format", "csv").out)
    by_hand = sorted(oracle.NAMES, key=lambda name: (name in ("a4", "a10"), VALUES[oracle.NAMES.index(name)]))
    assert ranked[0]["category"] == "C2"
    assert [row["ship"] for row in ranked] == by_hand
    ships = [
        row | {"held": "yes" if row["ship"] == "a6" else "no"} for row in rows_of(LEVELS_CSV.read_text())
    ]
    run(
        "backtest",
        EXAMPLE,
        fleet_file(Path("f.csv"), ships),
        "--outcome",
        "held",
        "--cases",
        "-o",
        "cases.csv",
    )
    assert [round(float(row["value"]), 2) for row in rows_of(Path("cases.csv").read_text())] == VALUES


def test_what_counts_against_a_ship_depends_on_the_partner(paper):
    # The flag weighs 52/1273 on a new ship and 145/1273 on an old one; detentions weigh 106/1273.
    weaknesses = Weaknesses(build_model(with_pairs(paper, [("AGES", "FLPF", 3)])))
    young = oracle.BEST | {"FLPF": "medium", "DETN": "one"}
    assert weaknesses.of(young) == "one detention; Grey or unlisted flag"
    assert weaknesses.of(young | {"AGES": Fraction(25)}).endswith("Grey or unlisted flag; one detention")
