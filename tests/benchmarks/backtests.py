"""The back-test beside `classify --inspections`, on made-up histories of ten years."""

import json
import os
import shutil
import sys
from pathlib import Path

import numpy as np
import polars as pl

from tests.benchmarks.commands import measure, ours
from tests.support.builders import ROOT
from tests.support.oracle import LEVELS
from tests.support.terminal import SRP_TUI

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


def _on(name, command, output):
    return ours(command, f"{name}-ships.csv", output, "--inspections", f"{name}-inspections.csv", *_AS_OF)


def backtest(rounds):
    write_history("history", 100_000, 1_000_000).write_csv("history-rows.csv")
    write_history("tenth", 10_000, 100_000)
    rows = ("--by-inspection", *_AS_OF)
    seconds, megabytes = measure(
        {
            "classify --inspections": _on("history", "classify", "out.csv"),
            "backtest": _on("history", "backtest", "backtest.json"),
            "backtest, a tenth": _on("tenth", "backtest", "tenth.json"),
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


def backtest_beside_release(rounds):
    """SRP_TUI_RELEASE names a folder with the source of the release to compare with."""
    release = os.environ.get("SRP_TUI_RELEASE")
    if not release:
        print("  Set SRP_TUI_RELEASE to compare the back-test with a release.")
        return
    write_history("history", 100_000, 1_000_000)
    companies = np.random.default_rng(4).integers(10_000, size=100_000)
    names = "Synthetic Line " + pl.Series(companies).cast(pl.String)
    pl.read_csv("history-ships.csv").with_columns(company=names).write_csv("named-ships.csv")
    shutil.copy("history-inspections.csv", "named-inspections.csv")
    fleets = {"history": "no companies", "named": "10,000 companies"}
    commands = {}
    for name, kind in fleets.items():
        for side, folder in (("release", release), ("backtest", ROOT)):
            arguments = _on(name, "backtest", f"{side}.json")[len(SRP_TUI) :]
            python = [shutil.which("env"), f"PYTHONPATH={folder}", sys.executable]
            commands[f"{side}, {kind}"] = [*python, "-m", "srp_tui", *arguments]
    seconds, _ = measure(commands, rounds)
    found, released = (json.loads(Path(name).read_text()) for name in ("backtest.json", "release.json"))
    assert all(found[key] == released[key] for key in ("cases", "model", "srp"))
    assert found["without_company"]["model"] != found["model"]
    for kind in fleets.values():
        ratio = seconds[f"backtest, {kind}"] / seconds[f"release, {kind}"]
        yield f"backtest, {kind}: times the release", ratio


def backtest_scale(rounds):
    write_history("history", 100_000, 1_000_000)
    write_history("tenfold", 1_000_000, 10_000_000)
    seconds, megabytes = measure(
        {
            "backtest, a million": _on("history", "backtest", "out.json"),
            "backtest, ten million": _on("tenfold", "backtest", "out.json"),
        },
        min(rounds, 3),
    )
    yield (
        "backtest, ten million: times the time",
        seconds["backtest, ten million"] / seconds["backtest, a million"],
    )
    yield "backtest, ten million: peak megabytes", megabytes["backtest, ten million"]
