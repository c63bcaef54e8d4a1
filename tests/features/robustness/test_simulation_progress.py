from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from srp_tui.core.limits import MAX_CARDS, MAX_CRITERIA, MAX_LEVELS
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.session import Robustness, Session
from srp_tui.features.robustness.sampling import chain_positions, sample_positions
from srp_tui.features.robustness.simulation import DrawSettings, simulate
from srp_tui.features.robustness.simulation_view import method_text
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, fleet_file, fleet_of, table


class StoppedError(Exception):
    pass


def all_ranges(size):
    """Every pair is given as a range of four counts."""
    return table(size, [(p, q, 5 * (q - p) - 2, 5 * (q - p) + 1) for p, q in combinations(range(size), 2)])


@pytest.fixture
def loose():
    """A fleet, a session whose one table needs the chain, and its model."""
    cards = all_ranges(20)
    session = Session.empty((Criterion("X", "X", Kind.DISCRETE, tuple(cards.ranks)),)).with_table("X", cards)
    session = overridden(session, z=Fraction(2), lambda_23=Fraction(45))
    return (
        fleet_of(fleet_file(Path("f.csv"), [{"X": "8"}, {"X": "9"}]), session),
        session,
        build_model(session),
    )


def test_progress_rises_in_small_steps_while_the_tables_are_drawn(loose):
    shares = []
    found = simulate(*loose, DrawSettings(50), shares.append)
    assert shares[0] == 0
    assert shares == sorted(shares)
    assert shares[-1] <= 1
    assert {int(100 * share) for share in shares} >= set(range(70))
    assert "The tables for X come from a Markov chain" in method_text(found)


def test_a_million_draws_can_be_stopped_in_the_first_chain(loose):
    def stop(share):
        if share > 0:
            raise StoppedError(share)

    with pytest.raises(StoppedError) as stopped:
        simulate(*loose, DrawSettings(1_000_000), stop)
    assert stopped.value.args[0] < 0.01


@pytest.mark.usefixtures("_each_counter")
def test_each_close_call_reports_progress(paper, model):
    cut = oracle.value(oracle.A6)
    session = evolve(paper, robustness=Robustness((model.z, model.z), (cut, cut)))
    shares = []
    simulate(fleet_of(LEVELS_CSV, paper), session, model, DrawSettings(500), shares.append)
    assert len(shares) > 500


def test_chains_beyond_the_first_batch_are_uniform_too():
    judgments = [(p, q, 2 * (q - p) - 2, 2 * (q - p)) for p, q in combinations(range(4), 2)]
    every = sorted(oracle.tables(4, judgments, 4))
    x = chain_positions(table(4, judgments), 16_000, np.random.default_rng(1))
    found, counts = np.unique(x[:, 10_000:], axis=1, return_counts=True)
    assert list(map(tuple, found.T.tolist())) == every
    assert counts == pytest.approx([6000 / len(every)] * len(every), rel=0.2)


def test_the_chain_holds_the_widest_table_there_can_be():
    size = max(MAX_LEVELS, MAX_CRITERIA)
    cards = table(size, [(rank, rank + 1, MAX_CARDS - 1, MAX_CARDS) for rank in range(size - 1)])
    x = chain_positions(cards, 20, np.random.default_rng(1))
    assert set(np.diff(x, axis=0).flat) == {MAX_CARDS, MAX_CARDS + 1}


def test_watching_the_progress_leaves_the_draws_alone():
    watched, _ = sample_positions(all_ranges(5), 100, np.random.default_rng(1), [].append)
    assert (watched == sample_positions(all_ranges(5), 100, np.random.default_rng(1))[0]).all()
