import random
from collections import Counter
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.criteria import Kind
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.core.session.session import Robustness
from srp_tui.features.robustness.draws import Draws
from srp_tui.features.robustness.sampling import chain_positions, sample_positions, widened
from srp_tui.features.robustness.simulation import DrawSettings, simulate
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    fleet_file,
    fleet_of,
    rows_of,
    saved,
    table,
    with_categories,
    with_own_criterion,
)

TABLES = [
    (3, [(0, 1, 0, 2), (1, 2, 1, 3)]),
    (4, [(0, 3, 6, 6)]),
    (4, [(0, 2, 2, 5), (1, 3, 3, 4), (0, 3, 4, 6)]),
    (5, [(0, 2, 3, 3), (1, 3, 4, 4), (2, 4, 2, 5)]),
]


@pytest.mark.sampled
@pytest.mark.parametrize(("size", "judgments"), TABLES)
@pytest.mark.parametrize(
    "sampler", [lambda *given: sample_positions(*given)[0], chain_positions], ids=["rejection", "chain"]
)
def test_samplers_are_uniform_over_the_enumerated_tables(size, judgments, sampler):
    every, draws = set(oracle.tables(size, judgments, 8)), 8000
    found = Counter(map(tuple, sampler(table(size, judgments), draws, np.random.default_rng(1)).T.tolist()))
    assert set(found) == every
    expected = draws / len(every)
    chi_square, freedom = sum((count - expected) ** 2 / expected for count in found.values()), len(every) - 1
    assert chi_square < freedom + 4 * (2 * freedom) ** 0.5


def test_the_chain_takes_over_where_rejection_would_never_end():
    x, exact = sample_positions(table(16, [(0, 15, 99)]), 2000, np.random.default_rng(1))
    assert not exact
    assert (np.diff(x, axis=0) >= 1).all()
    # By symmetry every gap has the same mean.
    assert np.diff(x, axis=0).mean(axis=1) == pytest.approx([100 / 15] * 15, abs=0.5)


def test_noise_widens_each_count_but_not_below_zero():
    assert widened(table(3, [(0, 1, 0), (1, 2, 3, 4)]), 2) == table(3, [(0, 1, 0, 2), (1, 2, 1, 6)])


def test_a_stated_z_runs_over_its_range(run, paper):
    values = [float(oracle.value(oracle.A6, Fraction(13, 4) + Fraction(2 * n + 1, 200))) for n in range(200)]
    session = saved(overridden(paper, z=Fraction(17, 4)), Path("s.toml"))
    rows = rows_of(run("simulate", session, LEVELS_CSV, "--draws", 40_000, "--format", "csv").out)
    assert float(rows[5]["p_C3"]) == pytest.approx(
        np.mean([(45 - value) / 10 for value in values]), abs=0.008
    )
    assert [float(rows[at][name]) for at, name in ((3, "p_C1"), (0, "p_C2"))] == [1, 1]


def test_z_follows_from_the_trade_off_and_each_draws_cards(paper):
    session = paper.with_table("AGES", paper.tables["AGES"].judged((0, 1), 0, 1))
    session = evolve(session, robustness=evolve(session.robustness, lambda_23=(Fraction(40), Fraction(40))))
    model = build_model(session)
    drawn = map(Draws(session, model, 20, 0, 0).exact, range(20))
    # 15 years lie 4 of 17 steps up the scale, or 5 of 18.
    found = {(each.z, round(float(each.value(oracle.A6)), 2)) for each in drawn}
    assert found == {(Fraction(17, 4), 38.73), (Fraction(18, 5), 40.41)}
    shares = simulate(fleet_of(LEVELS_CSV, session), session, model, DrawSettings()).shares
    assert shares["p_C3"][5] == pytest.approx(0.5, abs=0.02)


def traded(paper, *said, **more):
    return evolve(paper, weighting=paper.weighting.traded(Indifference(*said, **more)))


def across_the_lower_reference(paper):
    """7 years lie between a level worth over 100 and one worth under 0, so some cards give no z."""
    cards = CardTable(tuple((Fraction(age),) for age in (5, 25, 20, 15, 0, 10)))
    for rank, count in enumerate([2, 0, 1, 0, 1]):
        cards = cards.judged((rank, rank + 1), count, count)
    scale = Scale(cards, (Fraction(25), Fraction(0)))
    return traded(paper.with_scale("AGES", scale), "AGES", Fraction(7))


@pytest.mark.sampled
@pytest.mark.parametrize(
    "variant",
    [
        lambda paper: traded(paper, "AGES", Fraction(27, 2)),
        lambda paper: traded(paper, "AGES", Fraction(15), Fraction(20)),
        lambda paper: traded(paper, "DETN", "one", "more", further_down=True),
        lambda paper: traded(paper, "FLPF", "medium", further_down=True),
        across_the_lower_reference,
    ],
)
def test_every_form_of_the_trade_off_gives_the_exact_z(paper, variant):
    session = variant(paper)
    draws = Draws(session, build_model(session), 60, 0, 1)
    assert list(draws.z) == pytest.approx([float(draws.exact(draw).z) for draw in range(60)], rel=1e-12)
    assert len(set(draws.z)) > 5
    assert (draws.refused > 0) == (variant is across_the_lower_reference)


def test_a_seed_repeats_and_the_error_is_stated(run):
    first, again, other = (
        run("simulate", PAPER, LEVELS_CSV, "--card-noise", 1, "--seed", seed, "--format", "csv")
        for seed in (1, 1, 2)
    )
    assert first.out == again.out != other.out
    assert "±1.0 percentage points" in first.err


def without_age(paper):
    session = remove_criterion(paper, "AGES")
    return overridden(
        session.with_table("weights", session.weighting.table.judged((0, 5), 9, 12)), z=Fraction(3)
    )


def odd_ages(paper):
    cards = CardTable(tuple(tuple(map(Fraction, rank)) for rank in ([25], [20, 15], [0], [10], [5])))
    for rank in range(4):
        cards = cards.judged((rank, rank + 1), rank, rank + 1)
    return paper.with_table("AGES", cards)


@pytest.mark.sampled
@pytest.mark.parametrize(
    "variant",
    [
        lambda paper: paper,
        lambda paper: with_categories(paper, lambda_12=Fraction(42)),
        odd_ages,
        without_age,
        lambda paper: with_own_criterion(
            paper, "GT", (Fraction(0), Fraction(3), Fraction(9)), Kind.CONTINUOUS
        ),
    ],
    ids=["paper", "hybrid", "ties and a hump", "no continuous criterion", "two continuous criteria"],
)
@pytest.mark.usefixtures("_each_counter")
def test_the_counts_equal_classifying_every_draw_exactly(paper, variant):
    session, chance = variant(paper), random.Random(3)
    ships = [{**oracle.random_ship(chance), "GT": Fraction(chance.randrange(12))} for _ in range(80)]
    model, fleet = build_model(session), fleet_of(fleet_file(Path("f.csv"), ships), session)
    models = list(map(Draws(session, model, 40, 7, 1).exact, range(40)))
    expected = [
        tuple([each.category(ship) for each in models].count(name) / 40 for name in ("C1", "C2", "C3"))
        for ship in ships
    ]
    assert (
        simulate(fleet, session, model, DrawSettings(40, 7, 1)).shares[fleet.distinct_index].rows()
        == expected
    )
    assert any(0 < shares[2] < 1 for shares in expected)


@pytest.mark.sampled
@pytest.mark.parametrize(("hair", "share"), [(0, 1), (Fraction(1, 10**25), 0)])
@pytest.mark.usefixtures("_each_counter")
def test_a_ship_on_the_cut_off_is_settled_exactly(paper, model, hair, share):
    cut, fleet = oracle.value(oracle.A6) - hair, fleet_of(LEVELS_CSV, paper)
    session = evolve(paper, robustness=Robustness((model.z, model.z), (cut, cut)))
    assert simulate(fleet, session, model, DrawSettings(100)).shares["p_C3"][5] == share
