"""Two months of a million ships, beside one `classify`."""

import numpy as np
import polars as pl

from tests.benchmarks.commands import measure, ours


def _write_months():
    """A hundredth of the ships come and go, a twentieth change a fact, and the rows are in another order."""
    random = np.random.default_rng(5)
    july = pl.read_csv("million.csv").with_columns(IMO=pl.int_range(pl.len()) + 1_000_000)
    others = july.sample(fraction=1, shuffle=True, seed=1)
    changed = (
        others[code].zip_with(pl.Series(random.random(july.height) < 0.0125), july[code])
        for code in ("DEFC", "DETN", "COPF", "FLPF")
    )
    replaced = pl.Series(random.random(july.height) < 0.01)
    june = july.with_columns(
        *changed,
        IMO=pl.when(replaced).then(pl.col("IMO") + 2_000_000).otherwise("IMO"),
        ship=pl.when(replaced).then("Old " + pl.col("ship")).otherwise("ship"),
    )
    for name, fleet in (("july", july), ("june", june.sample(fraction=1, shuffle=True, seed=2))):
        fleet.write_csv(f"{name}-numbers.csv")
        fleet.drop("IMO").write_csv(f"{name}-names.csv")
    return int(replaced.sum())


def before(rounds):
    new = _write_months()
    for kind in ("numbers", "names"):
        july = f"july-{kind}.csv"
        seconds, megabytes = measure(
            {
                "classify": ours("classify", july, "out.csv"),
                "classify --before": ours("classify", july, "changes.csv", "--before", f"june-{kind}.csv"),
            },
            rounds,
        )
        assert (pl.read_csv("changes.csv")["change"] == "new").sum() == new
        yield f"--before, by {kind}: times classify", seconds["classify --before"] / seconds["classify"]
        yield f"--before, by {kind}: peak megabytes", megabytes["classify --before"]
