"""Nested JSON and XML: all of `classify`, beside pandas only reading the file."""

import json
from pathlib import Path

import polars as pl

from tests.benchmarks.commands import PEERS, measure, ours

_SIZES = {"100,000": 100_000, "a million": 1_000_000}
_LISTS = ("--lists", "lists.toml")


def _write_json(path, ships):
    records = [
        {
            "ship": {"name": ship["Ship"], "type": ship["Type"], "age": ship["Age"]},
            "flag": ship["Flag"],
            "ro": ship["RO"],
            "company": ship["Company"],
            "history": {"deficiencies": ship["Deficiencies"], "detentions": ship["Detentions"]},
        }
        for ship in ships.iter_rows(named=True)
    ]
    path.write_text(json.dumps({"status": "ok", "result": {"ships": records}}))


def _write_xml(path, ships):
    cells = [pl.format(f"<{header}>{{}}</{header}>", header) for header in ships.columns]
    lines = ships.select(pl.format("  <Vessel>{}</Vessel>\n", pl.concat_str(cells))).to_series()
    path.write_text(f'<?xml version="1.0"?>\n<Fleet>\n{"".join(lines)}</Fleet>\n')


def shapes(rounds):
    fleet = pl.read_csv("million-particulars.csv", schema_overrides={"Deficiencies": pl.String})
    measure({"CSV": ours("classify", "million-particulars.csv", "expected.csv", *_LISTS)}, 1)
    expected = pl.read_csv("expected.csv", columns=["value", "srp"])
    for kind, write in (("json", _write_json), ("xml", _write_xml)):
        commands = {f"{kind}, pandas": [*PEERS, f"read_{kind}", f"100000.{kind}"]}
        for size, ships in _SIZES.items():
            write(Path(f"{ships}.{kind}"), fleet.head(ships))
            commands[f"{kind}, {size}"] = ours("classify", f"{ships}.{kind}", f"{ships}.csv", *_LISTS)
        seconds, _ = measure(commands, min(rounds, 3))
        for ships in _SIZES.values():
            assert pl.read_csv(f"{ships}.csv", columns=expected.columns).equals(expected.head(ships))
        small = seconds[f"{kind}, 100,000"]
        yield f"{kind}: times the time for pandas to read it", small / seconds[f"{kind}, pandas"]
        yield f"{kind}, a million: times the time", seconds[f"{kind}, a million"] / small
