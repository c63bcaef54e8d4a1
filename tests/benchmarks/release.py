"""Today's commands beside those of a release, whose source is in the folder SRP_TUI_RELEASE."""

import os
import shutil
import sys

import numpy as np
import polars as pl

from tests.benchmarks.backtests import on_history, write_history
from tests.benchmarks.commands import measure, ours
from tests.support.builders import ROOT
from tests.support.terminal import SRP_TUI


def _write_histories():
    write_history("history", 100_000, 1_000_000)
    companies = np.random.default_rng(4).integers(10_000, size=100_000)
    names = "Synthetic Line " + pl.Series(companies).cast(pl.String)
    pl.read_csv("history-ships.csv").with_columns(company=names).write_csv("named-ships.csv")
    shutil.copy("history-inspections.csv", "named-inspections.csv")


def _run_from(folder, command):
    return [
        shutil.which("env"),
        f"PYTHONPATH={folder}",
        sys.executable,
        "-m",
        "srp_tui",
        *command[len(SRP_TUI) :],
    ]


def beside_release(rounds):
    release = os.environ.get("SRP_TUI_RELEASE")
    if not release:
        print("  Set SRP_TUI_RELEASE to compare with a release.")
        return
    _write_histories()
    commands = {
        "classify": ours("classify", "million.csv", "out.csv"),
        "particulars": ours("classify", "million-particulars.csv", "out.csv", "--lists", "lists.toml"),
        "unknown facts": ours("classify", "million-holed.csv", "out.csv", "--allow-unknown"),
        "robustness": ours("robustness", "million.csv", "out.csv"),
        "simulate": ours("simulate", "million.csv", "out.csv"),
        "backtest": on_history("history", "backtest", "out.json"),
        "backtest, companies": on_history("named", "backtest", "out.json"),
    }
    for name, command in commands.items():
        sides = {f"{name}, release": _run_from(release, command), name: _run_from(ROOT, command)}
        seconds, _ = measure(sides, rounds)
        yield f"{name}: times the release", seconds[name] / seconds[f"{name}, release"]
