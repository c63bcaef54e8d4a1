"""Work that is heavy for its size: workbooks, two numbers to a ship, loose tables and many conflicts."""

import json
from fractions import Fraction
from itertools import combinations
from pathlib import Path

import numpy as np
import polars as pl

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.session import Session
from srp_tui.fleet.limits import SHEET_ROWS
from srp_tui.storage.session_toml import load_session
from tests.benchmarks.commands import PEERS, measure, ours
from tests.benchmarks.fleets import write_fleets
from tests.support.builders import LEVELS_CSV, PAPER, saved, table, with_own_criterion
from tests.support.terminal import SRP_TUI


def workbooks(rounds):
    pl.read_csv("hundred-thousand.csv").write_excel("hundred-thousand.xlsx")
    write_fleets(Path(), SHEET_ROWS - 1, "full-sheet")
    seconds, _ = measure(
        {
            "XLSX to XLSX": ours("classify", "hundred-thousand.xlsx", "ours.xlsx"),
            "pandas": [*PEERS, "workbook", "hundred-thousand.xlsx", "peer.xlsx"],
            "100,000 to XLSX": ours("classify", "hundred-thousand.csv", "part.xlsx"),
            "a full sheet": ours("classify", "full-sheet.csv", "full.xlsx"),
        },
        min(rounds, 3),
    )
    mine = pl.read_excel("ours.xlsx")
    other = pl.read_excel("peer.xlsx")
    assert mine.drop("value").equals(other.drop("value"))
    assert (mine["value"] - other["value"]).abs().max() < 2e-6
    assert pl.read_excel("full.xlsx", columns=["category"]).height == SHEET_ROWS - 1
    yield "XLSX to XLSX: times as fast as pandas", seconds["pandas"] / seconds["XLSX to XLSX"]
    yield "a full sheet: times the time for 100,000", seconds["a full sheet"] / seconds["100,000 to XLSX"]


def two_numbers(rounds):
    """Ages in days and tonnages, so that hardly two ships are alike."""
    levels = tuple(map(Fraction, (500, 5_000, 20_000, 100_000)))
    session = with_own_criterion(load_session(PAPER), "GT", levels, Kind.CONTINUOUS)
    saved(session, Path("two.toml"))
    random = np.random.default_rng(1)
    ships = pl.read_csv("hundred-thousand.csv")
    ages = random.uniform(0, 30, ships.height).round(3)
    ships.with_columns(AGES=ages, GT=random.integers(300, 120_000, ships.height)).write_csv("two.csv")
    seconds, _ = measure(
        {
            "simulate, one number": ours("simulate", "two.csv", "one-out.csv"),
            "simulate, two numbers": [*SRP_TUI, "simulate", "two.toml", "two.csv", "-o", "two-out.csv"],
        },
        rounds,
    )
    assert pl.read_csv("two-out.csv")["p_C3"].is_between(0.01, 0.99).any()
    yield (
        "two numbers: times the time for one",
        seconds["simulate, two numbers"] / seconds["simulate, one number"],
    )


def loose_table(rounds):
    """Fifteen levels with every pair a range. The width decides how many proposals fit."""
    pl.read_csv(LEVELS_CSV).with_columns(X=pl.lit("7")).write_csv("loose.csv")
    session = with_own_criterion(load_session(PAPER), "X", tuple(map(str, range(15))))
    commands = {}
    for name, slack in {
        "one card either way": lambda gaps: 1,
        "three cards either way": lambda gaps: 3,
        "wider for wider gaps": lambda gaps: 1 + gaps // 3,
    }.items():
        pairs = [(p, q, 4 * (q - p) - 1, slack(q - p)) for p, q in combinations(range(15), 2)]
        cards = table(15, [(p, q, count - by, count + by) for p, q, count, by in pairs])
        path = saved(session.with_table("X", cards), Path(f"loose-{len(commands)}.toml"))
        commands[name] = [*SRP_TUI, "simulate", path, "loose.csv", "-o", "shares.csv"]
    seconds, _ = measure(commands, rounds)
    yield "seconds to simulate a loose table, at worst", max(seconds.values())


def many_conflicts(rounds):
    """Thirty criteria of thirty levels, and the weights. In each, a wide answer clashes with the rest."""
    levels = tuple(map(str, range(30)))
    session = Session.empty(
        tuple(Criterion(code, f"Criterion {code}", Kind.DISCRETE, levels) for code in levels)
    )
    for place, (name, proposed) in enumerate(session.tables.items()):
        items = list(proposed.ranks)
        narrow = [(rank + place) % 4 for rank in range(29)]
        judgments = [
            Judgment(items[rank], items[rank + 1], count, count) for rank, count in enumerate(narrow)
        ]
        wide = sum(narrow) + 28 + 3
        judgments.append(Judgment(items[0], items[-1], wide, wide))
        session = session.with_table(name, CardTable(proposed.order, tuple(judgments)))
    saved(session, Path("conflicts.toml"))
    check = [*SRP_TUI, "check", "conflicts.toml"]
    seconds, _ = measure(
        {"check, as a table": check, "check, as JSON": [*check, "-o", "all.json"]}, rounds, status=1
    )
    conflicts = json.loads(Path("all.json").read_text())["conflicts"]
    assert [len(each["repairs"]) for each in conflicts] == [10] * 31
    yield "seconds to check conflicts in 31 tables", max(seconds.values())
