"""The back-test beside `classify --inspections`, on made-up histories of ten years."""

import json
from pathlib import Path

import numpy as np
import polars as pl

from tests.benchmarks.commands import measure, ours
from tests.support.oracle import LEVELS

_AS_OF = ("--as-of", "2026-07-01")
_LAST_DAY = pl.date(2026, 7, 1)
_DAYS = 3652


def _days_back(days):
    return pl.select(_LAST_DAY - pl.duration(days=pl.Series(days))).to_series()


def write_history(name, ships, inspections):
    """With keel dates, so that almost no two cases have the same value."""
    random = np.random.default_rng(3)
    numbers = pl.int_range(1_000_000, 1_000_000 + ships, eager=True)
    levels = {
        code: pl.Series(each).gather(random.integers(0, len(each), ships))
        for code, each in LEVELS.items()
        if code not in ("DEFC", "DETN")
    }
    keels = _days_back(random.integers(_DAYS + 1, 11_000, ships))
    fleet = pl.DataFrame({"IMO": numbers, "keel_date": keels, **levels})
    ship = random.integers(0, ships, inspections)
    deficiencies = random.poisson(random.gamma(2, 1.5, ships)[ship])
    visits = pl.DataFrame(
        {
            "date": _days_back(random.integers(0, _DAYS, inspections)),
            "deficiencies": deficiencies,
            "detained": np.where(random.random(inspections) < deficiencies / 60, "yes", "no"),
        }
    )
    fleet.write_csv(f"{name}-ships.csv")
    visits.with_columns(IMO=numbers.gather(ship)).write_csv(f"{name}-inspections.csv")
    return fleet[ship].hstack(visits)


def on_history(name, command, output):
    return ours(command, f"{name}-ships.csv", output, "--inspections", f"{name}-inspections.csv", *_AS_OF)


def backtest(rounds):
    write_history("history", 100_000, 1_000_000).write_csv("history-rows.csv")
    write_history("tenth", 10_000, 100_000)
    rows = ("--by-inspection", *_AS_OF)
    seconds, megabytes = measure(
        {
            "classify --inspections": on_history("history", "classify", "out.csv"),
            "backtest": on_history("history", "backtest", "backtest.json"),
            "backtest, a tenth": on_history("tenth", "backtest", "tenth.json"),
            "classify --by-inspection": ours("classify", "history-rows.csv", "out.csv", *rows),
            "backtest --by-inspection": ours("backtest", "history-rows.csv", "rows.json", *rows),
        },
        rounds,
    )
    found, from_rows = (json.loads(Path(name).read_text()) for name in ("backtest.json", "rows.json"))
    assert all(found[key] == from_rows[key] for key in ("model", "srp", "auc_difference"))
    visits = pl.read_csv("history-inspections.csv").filter(pl.col("date") >= found["from"])
    assert found["cases"] == visits.n_unique(["IMO", "date"])
    yield "backtest: times the time for classify", seconds["backtest"] / seconds["classify --inspections"]
    yield "backtest: peak megabytes", megabytes["backtest"]
    yield "backtest: times the time for a tenth", seconds["backtest"] / seconds["backtest, a tenth"]
    by_inspection = seconds["backtest --by-inspection"] / seconds["classify --by-inspection"]
    yield "backtest --by-inspection: times classify", by_inspection


def backtest_scale(rounds):
    write_history("history", 100_000, 1_000_000)
    write_history("tenfold", 1_000_000, 10_000_000)
    seconds, megabytes = measure(
        {
            "backtest, a million": on_history("history", "backtest", "out.json"),
            "backtest, ten million": on_history("tenfold", "backtest", "out.json"),
        },
        min(rounds, 3),
    )
    yield (
        "backtest, ten million: times the time",
        seconds["backtest, ten million"] / seconds["backtest, a million"],
    )
    yield "backtest, ten million: peak megabytes", megabytes["backtest, ten million"]
