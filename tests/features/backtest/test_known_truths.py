"""The back-test on made-up histories whose truth is known: how often it errs, and what it still finds."""

from itertools import product

import numpy as np
import polars as pl
import pytest

from srp_tui.core.fleet_source import FleetSource
from srp_tui.features.backtest import ranking as bootstrap
from srp_tui.features.backtest.case_risks import Settings
from srp_tui.features.backtest.method import Doubt, Winner, backtest
from tests.support import oracle
from tests.support.builders import text_file

pytestmark = pytest.mark.slow

COMPANY_LEVELS = ["low", "medium", "high"]
AGES = [2, 8, 14, 22]
FACTS = {code: level for code, level in oracle.BEST.items() if code not in ("AGES", "ACCI", "COPF")}


def history(seed, record_counts):
    """Ten years of 800 ships, whose 160 companies are rated by their own detentions.

    If the record counts, a ship has a lasting state that brings both deficiencies and detentions.
    """
    random = np.random.default_rng([2, seed])
    ships = 800
    company = random.integers(160, size=ships)
    ship = random.integers(ships, size=12_000)
    state = random.gamma(1.5, 1 / 1.5, ships)[ship] if record_counts else np.ones(len(ship))
    detained = random.random(len(ship)) < 0.05 * state**2
    visits = {
        "ship": [f"s{each}" for each in ship],
        "date": np.datetime64("2016-07-01") + random.integers(3652, size=len(ship)),
        "deficiencies": random.poisson(3 * state),
        "detained": np.where(detained, "yes", "no"),
    }
    pl.DataFrame(visits).write_csv("i.csv")
    rates = np.bincount(company[ship], detained, 160) / np.maximum(np.bincount(company[ship], None, 160), 1)
    levels = 2 - np.searchsorted(np.quantile(rates, [0.5, 0.95]), rates)
    entries = [f'"Company {number}" = "{COMPANY_LEVELS[level]}"' for number, level in enumerate(levels)]
    text_file("lists.toml", "format = 1", "[companies]", *entries)
    fleet = {
        "ship": [f"s{each}" for each in range(ships)],
        "company": [f"Company {each}" for each in company],
        "ACCI": random.choice(["high", "low"], ships),
        "age": random.integers(11, 17, ships),
        **{code: level for code, level in FACTS.items() if code not in ("DEFC", "DETN")},
        "FLIA": random.choice(["yes", "no"], ships, p=[0.3, 0.7]),
    }
    pl.DataFrame(fleet).write_csv("f.csv")
    return FleetSource("f.csv", lists="lists.toml", inspections="i.csv")


def test_noise_with_companies_rated_by_their_detentions_seldom_has_a_winner(model):
    results = [backtest(model, history(seed, record_counts=False)) for seed in range(20)]
    assert sum(each.verdict is not Winner.CANNOT_TELL for each in results) <= 2
    # The first run alone would have named one.
    assert sum(each.doubt is Doubt.COMPANY_RATINGS for each in results) >= 10


def test_a_real_effect_of_the_record_is_still_found(model):
    results = [backtest(model, history(seed, record_counts=True)) for seed in range(20)]
    assert sum(each.verdict is Winner.MODEL for each in results) >= 18


def clustered(random, companies):
    """Companies of very unequal size, whose ships share a type, an age and a chance of detention."""
    company = np.repeat(np.arange(companies), np.ceil(random.lognormal(2.6, 0.7, companies)).astype(int))

    def shared(choices):
        own = random.integers(choices, size=len(company))
        return np.where(
            random.random(len(company)) < 0.8, random.integers(choices, size=companies)[company], own
        )

    age = shared(len(AGES))
    odds = np.exp(-2.4 + 0.3 * age + random.normal(size=companies)[company])
    return pl.DataFrame(
        {
            "company": company + 1,
            "AGES": np.array(AGES)[age],
            "ACCI": np.array(["high", "low"])[shared(2)],
            "COPF": random.choice(COMPANY_LEVELS, companies)[company],
            "held": np.where(random.random(len(company)) < odds / (1 + odds), "yes", "no"),
        }
    )


def true_leads():
    """In the AUC and in the riskiest fifth, by the independent model, on 100,000 companies."""
    ships = clustered(np.random.default_rng(0), 100_000)
    counts = {row[:-1]: row[-1] for row in ships.group_by("AGES", "ACCI", "COPF", "held").len().iter_rows()}

    def figures(risk_of):
        tally = {}
        for kind in product(AGES, ["high", "low"], COMPANY_LEVELS):
            risk = risk_of(FACTS | dict(zip(("AGES", "ACCI", "COPF"), kind, strict=True)))
            tally[risk] = tally.get(risk, 0) + np.array([counts[*kind, "yes"], counts[*kind, "no"]])
        held, clear = np.array([tally[risk] for risk in sorted(tally, reverse=True)]).T
        found = np.cumsum([0, *held]) / held.sum()
        auc = np.trapezoid(found, np.cumsum([0, *clear]) / clear.sum())
        return np.array([auc, np.interp(0.2, np.cumsum([0, *(held + clear)]) / ships.height, found)])

    def official(ship):
        points, profile = oracle.srp(ship)
        return ["LRS", "SRS", "HRS"].index(profile), points

    return figures(lambda ship: (oracle.category(ship), -oracle.value(ship))) - figures(official)


def coverage(model, companies, seeds, named=True):
    """The shares of the histories in which each interval holds its truth."""
    truths = true_leads()
    held = []
    for seed in seeds:
        ships = clustered(np.random.default_rng([3, seed]), companies)
        ships = ships.with_columns(**{code: pl.lit(level) for code, level in FACTS.items()})
        ships.drop([] if named else ["company"]).write_csv("f.csv")
        standing = backtest(model, FleetSource("f.csv"), Settings(outcome="held", seed=seed)).trials[0].rated
        leads = (standing.over_srp, standing.found_over_srp)
        held.append([lead.low <= truth <= lead.high for lead, truth in zip(leads, truths, strict=True)])
    return np.mean(held, axis=0)


@pytest.mark.parametrize(("companies", "most_recounted"), [(15, 5000), (60, 5000), (60, 0)])
def test_the_intervals_hold_the_truth_where_detentions_cluster(model, monkeypatch, companies, most_recounted):
    monkeypatch.setattr(bootstrap, "MOST_CASES_RECOUNTED", most_recounted)
    assert min(coverage(model, companies, range(100))) >= 0.9


def test_those_histories_defeat_resampling_ships(model):
    assert coverage(model, 60, range(100), named=False)[0] < 0.85
