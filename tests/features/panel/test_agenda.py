"""How many ships a difference moves, and the experts' mean and median. All are worked by hand.

With z = 3, X weighs 0.75 and Y 0.25; with z = 1.5, 0.6 and 0.4. The ships that can move are:

    fair, bad    37.5, or 30 with z = 1.5; where "fair" is worth 75, 56.25 or 45
    good, bad    75, or 60 with z = 1.5
"""

from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.model.weights import Interaction
from srp_tui.core.session.session import Step, Task
from srp_tui.features.panel.agenda import moves_in_fleet, moves_in_possible_ships
from tests.support.builders import fleet_file, fleet_of, rows_of, saved
from tests.support.panel import panel_of, small

MEMBERS = [small(), small(cards=(2, 0), line=60), small(z="1.5")]
SHIPS = [("fair", "bad")] * 2 + [("good", "bad")] * 3 + [("poor", "ok"), ("fair", "ok"), ("good", "ok")]


@pytest.fixture
def ships():
    return fleet_file(Path("f.csv"), [{"X": x, "Y": y} for x, y in SHIPS])


def test_the_agenda_on_a_fleet(ships):
    session = panel_of(*MEMBERS)
    moves = moves_in_fleet(session, fleet_of(ships, session))
    expected = [(Step(Task.CUTOFFS), 5), (Step(Task.TRADE_OFF), 3), (Step(Task.CARDS, "X"), 2)]
    assert (list(moves.counts.items()), moves.total) == (expected, 8)


@pytest.mark.parametrize(
    ("other", "step", "count"),
    [
        # "poor, ok" rises from 25 to 75, and "good, bad" falls from 75 to 25.
        (small(ranking="XY"), Step(Task.ORDER, "weights"), 2),
        # Of the three ships with a bad crew, only "good, bad" was not high risk already.
        (small(high_risk={"Y": ("bad",)}), Step(Task.RULES), 1),
        # k = 4 * 2 - 1 = 7 of 11: "good, bad" falls to 27.3, and "fair, ok" stays above, at 54.5.
        (
            evolve(small(), weighting=small().weighting.interacting(Interaction(("X", "Y"), 3, 3))),
            Step(Task.PAIRS),
            1,
        ),
    ],
)
def test_the_agenda_on_the_six_possible_ships(other, step, count):
    moves = moves_in_possible_ships(panel_of(small(), other))
    assert (moves.counts[step], moves.total) == (count, 6)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("members", "mean", "median"),
    [
        (MEMBERS, 41.25, "C3"),
        ([small(), small(cards=(2, 0))], 46.875, "C3"),
        ([small(), small(cards=(2, 0)), small(line=30)], 43.75, "C2"),
        (
            [small(), small(line=30), small(low_risk={"Y": ("bad",)}), small(low_risk={"Y": ("bad",)})],
            37.5,
            "C2",
        ),
    ],
)
def test_compare_gives_the_mean_and_the_median(run, ships, members, mean, median):
    files = [saved(each, Path(f"{place}.toml")) for place, each in enumerate(members)]
    row = rows_of(run("compare", *files, "--ships", ships, "--format", "csv").out)[0]
    assert list(row)[-3:] == ["disagree", "value_mean", "category_median"]
    assert (float(row["value_mean"]), row["category_median"]) == (mean, median)
