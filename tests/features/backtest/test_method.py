"""The back-test's figures, against counting by hand, and its interval, against a known truth."""

import random
from fractions import Fraction
from math import erf, sqrt
from pathlib import Path

import numpy as np
import polars as pl
import pytest
from hypothesis import given
from hypothesis import strategies as st

from srp_tui.core.fleet_source import FleetSource
from srp_tui.features.backtest import ranking as bootstrap
from srp_tui.features.backtest.case_risks import Settings
from srp_tui.features.backtest.method import Doubt, Winner, backtest
from srp_tui.features.backtest.ranking import ranking_of, ranks_of
from tests.support import oracle
from tests.support.builders import fleet_file


def ranked(risks):
    return ranks_of(pl.Series([0] * len(risks)), pl.Series(risks))


def ranking(risks, detained):
    return ranking_of(ranked(risks), np.array(detained, bool), pl.Series([0] * len(risks)), ["all"])


def auc_by_pairs(risks, detained):
    held = [risk for risk, outcome in zip(risks, detained, strict=True) if outcome]
    clear = [risk for risk, outcome in zip(risks, detained, strict=True) if not outcome]
    halves = sum((one > other) + (one >= other) for one in held for other in clear)
    return Fraction(halves, 2 * len(held) * len(clear))


def found_by_hand(risks, detained, percentage):
    """Each case is taken as far as the capacity reaches into its tie."""
    capacity = Fraction(len(risks) * percentage, 100)
    found = 0
    for risk, outcome in zip(risks, detained, strict=True):
        above = sum(other > risk for other in risks)
        found += outcome * min(max((capacity - above) / risks.count(risk), 0), 1)
    return found / sum(detained)


def tried(model, ships, outcomes, seed=0, **options):
    rows = [ship | {"held": "yes" if each else "no"} for ship, each in zip(ships, outcomes, strict=True)]
    source = FleetSource(str(fleet_file(Path("f.csv"), rows)))
    return backtest(model, source, Settings(outcome="held", seed=seed), **options)


def test_the_worked_example():
    found = ranking([6, 5, 4, 4, 2, 1], [1, 0, 1, 0, 0, 0])
    assert (found.auc, found.found[50]) == (0.8125, pytest.approx(0.75))
    assert np.allclose(found.curve, [(0, 0), (1 / 6, 0.5), (2 / 6, 0.5), (4 / 6, 1), (5 / 6, 1), (1, 1)])


@given(st.lists(st.tuples(st.integers(0, 6), st.booleans()), max_size=40))
def test_auc_and_found_match_counting(cases):
    risks, detained = map(list, zip(*cases, (3, True), (2, False), strict=True))
    found = ranking(risks, detained)
    assert found.auc == pytest.approx(float(auc_by_pairs(risks, detained)))
    assert found.found == pytest.approx(
        {each: float(found_by_hand(risks, detained, each)) for each in (5, 10, 20, 50)}
    )


def test_a_long_curve_is_given_at_each_thousandth():
    found = ranking(list(range(4000)), [risk >= 3000 for risk in range(4000)])
    assert np.allclose(found.curve, [(step / 1000, min(step / 250, 1)) for step in range(1001)])


def test_both_rankings_against_the_independent_model(model):
    chance = random.Random(3)
    ships = [oracle.random_ship(chance) for _ in range(150)] + [oracle.BEST, oracle.BEST]
    outcomes = [chance.random() < 0.3 for _ in ships]
    result = tried(model, ships, outcomes)
    ours = [(oracle.category(ship), -oracle.value(ship)) for ship in ships]
    theirs = [(["LRS", "SRS", "HRS"].index(profile), points) for points, profile in map(oracle.srp, ships)]
    for found, risks in ((result.model, ours), (result.srp, theirs)):
        assert found.auc == pytest.approx(float(auc_by_pairs(risks, outcomes)))
        assert found.found[20] == pytest.approx(float(found_by_hand(risks, outcomes, 20)))
    assert result.auc_difference.estimate == pytest.approx(result.model.auc - result.srp.auc)
    high = [outcome for (category, _), outcome in zip(ours, outcomes, strict=True) if category == "C3"]
    assert result.model.rates["C3"].share == sum(high) / len(high)


def some_history(random, ships, visits=4):
    """Two scores that are shifted by 1 and by 0.6 at a detention. Much of the noise belongs to the ship."""
    ship = np.repeat(np.arange(ships), random.integers(1, 2 * visits, ships))
    detained = random.random(len(ship)) < random.beta(0.6, 2.4, ships)[ship]
    scores = []
    for shift in (1, 0.6):
        noise = 0.8 * random.normal(size=ships)[ship] + 0.6 * random.normal(size=len(ship))
        scores.append(noise + shift * detained)
    return ship, detained, scores


def test_a_resample_has_the_figures_of_the_drawn_ships_cases():
    ship, detained, (score, _) = some_history(np.random.default_rng(1), 12)
    risks = score.round()
    (found,) = bootstrap.resample([ranked(risks)], detained, ship, seed=5)
    for place, drawn in enumerate(np.random.default_rng(5).integers(12, size=(5, 12))):
        cases = np.concatenate([np.flatnonzero(ship == each) for each in drawn])
        sample = (risks[cases].tolist(), detained[cases].tolist())
        assert found.auc[place] == pytest.approx(float(auc_by_pairs(*sample)))
        assert found.found[place] == pytest.approx(float(found_by_hand(*sample, 20)))


@pytest.mark.sampled
@pytest.mark.parametrize(("figure", "error"), [("auc", 0.01), ("found", 0.06)])
def test_the_shortcut_for_many_cases_gives_the_same_interval(monkeypatch, figure, error):
    ship, detained, scores = some_history(np.random.default_rng(2), 2000, visits=2)
    ranks = [ranked(score.round(1)) for score in scores]

    def interval(most_recounted):
        monkeypatch.setattr(bootstrap, "MOST_CASES_RECOUNTED", most_recounted)
        one, other = bootstrap.resample(ranks, detained, ship, seed=0)
        return bootstrap.interval_of(0, getattr(one, figure) - getattr(other, figure))

    recounted = interval(len(ship))
    assert interval(0) == pytest.approx(recounted, abs=error * (recounted.high - recounted.low))


def test_bundling_very_many_ships_keeps_the_spread(monkeypatch):
    ship, detained, scores = some_history(np.random.default_rng(3), 25_000, visits=2)
    ranks = [ranked(score.round(1)) for score in scores]

    def spread():
        one, other = bootstrap.resample(ranks, detained, ship, seed=0)
        return np.std(one.auc - other.auc)

    bundled = spread()
    monkeypatch.setattr(bootstrap, "MOST_GROUPS", 25_000)
    assert bundled == pytest.approx(spread(), rel=0.08)


@pytest.mark.parametrize(("groups", "student"), [(3, 4.303), (5, 2.776), (10, 2.262), (121, 1.980)])
def test_few_groups_widen_an_interval_as_the_table_of_t_does(groups, student):
    expected = student / 1.96 * sqrt(groups / (groups - 1))
    assert bootstrap.widening_for(groups) == pytest.approx(expected, rel=0.01)


@pytest.mark.slow
@pytest.mark.parametrize("most_recounted", [5000, 0])
def test_the_interval_covers_the_truth_about_95_times_in_100(monkeypatch, most_recounted):
    monkeypatch.setattr(bootstrap, "MOST_CASES_RECOUNTED", most_recounted)
    monkeypatch.setattr(bootstrap, "RESAMPLES", 300)
    # Between normal scores of variance 1 that lie d apart, the AUC is Φ(d / √2).
    truth = (erf(1 / 2) - erf(0.6 / 2)) / 2
    histories = 400
    covered = 0
    for seed in range(histories):
        ship, detained, scores = some_history(np.random.default_rng([1, seed]), 120)
        one, other = bootstrap.resample(list(map(ranked, scores)), detained, ship, seed)
        interval = bootstrap.interval_of(0, one.auc - other.auc)
        covered += interval.low <= truth <= interval.high
    assert covered / histories == pytest.approx(0.95, abs=3 * sqrt(0.95 * 0.05 / histories))


# The SRP gives a risky type two points and the deficiencies none, while the model bars an uninspected ship.
UNINSPECTED = oracle.BEST | {"DEFC": "high"}
TANKER = oracle.BEST | {"ACCI": "high", "DEFC": "medium"}


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("detained", "clear", "counts", "verdict", "doubt"),
    [
        (UNINSPECTED, TANKER, (20, 20), Winner.MODEL, None),
        (TANKER, UNINSPECTED, (20, 20), Winner.SRP, None),
        (UNINSPECTED, TANKER, (19, 200), Winner.CANNOT_TELL, Doubt.FEW_DETENTIONS),
        (UNINSPECTED, TANKER, (0, 30), Winner.CANNOT_TELL, Doubt.FEW_DETENTIONS),
        (UNINSPECTED, TANKER, (200, 19), Winner.CANNOT_TELL, Doubt.FEW_CLEAR),
        (UNINSPECTED, TANKER, (30, 0), Winner.CANNOT_TELL, Doubt.FEW_CLEAR),
        (oracle.A6, oracle.BEST, (50, 50), Winner.CANNOT_TELL, Doubt.HOLDS_ZERO),
        (UNINSPECTED | {"ship": "one"}, TANKER, (50, 50), Winner.CANNOT_TELL, Doubt.FEW_DETENTIONS),
    ],
)
def test_verdicts(model, detained, clear, counts, verdict, doubt):
    held, let_go = counts
    result = tried(model, [detained] * held + [clear] * let_go, [True] * held + [False] * let_go)
    assert (result.verdict, result.doubt) == (verdict, doubt)


def test_the_seed_fixes_the_interval_and_progress_only_rises(model):
    chance = random.Random(4)
    ships = [oracle.random_ship(chance) for _ in range(60)]
    outcomes = [chance.random() < 0.4 for _ in ships]
    shares = []
    first = tried(model, ships, outcomes, progress=shares.append, others=[("same", model)])
    assert (shares, shares[-1]) == (sorted(shares), 1)
    assert first.trials[1].rated.over_first == (0, 0, 0)
    assert tried(model, ships, outcomes).auc_difference == first.auc_difference
    assert tried(model, ships, outcomes, seed=1).auc_difference != first.auc_difference
