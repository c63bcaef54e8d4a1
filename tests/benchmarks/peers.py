"""What srp-tui is measured against, each as a whole process: `python peers.py NAME INPUT OUTPUT`.

The peers have the paper's model built in, and check nothing.
"""

import sys
from pathlib import Path

VALUES = {
    "ACCI": {"high": 0, "low": 100},
    "DEFC": {"high": 0, "medium": 37.5, "low": 100},
    "DETN": {"more": 0, "one": 400 / 9, "no": 100},
    "COPF": {"low": 0, "medium": 37.5, "high": 100},
    "FLPF": {"very low": 0, "low": 20, "medium": 160 / 3, "high": 100},
    "ROPF": {"low": 0, "medium": 50, "high": 100},
}
AGES = [0, 5, 10, 15, 20, 25], [100 * steps / 17 for steps in (17, 12, 8, 4, 1, 0)]
SHARES = [steps / 20 for steps in (8, 0, 2, 15, 5, 12, 20)]
LOW_RISK = {
    "DEFC": "low",
    "DETN": "no",
    "COPF": "high",
    "FLPF": "high",
    "FLIA": "yes",
    "ROPF": "high",
    "RORE": "yes",
}


def _read(path):
    import numpy as np
    import pandas as pd

    ships = pd.read_excel(path) if path.endswith(".xlsx") else pd.read_csv(path)
    matrix = np.column_stack(
        [*(ships[code].map(values) for code, values in VALUES.items()), np.interp(ships["AGES"], *AGES)]
    )
    low = np.logical_and.reduce([ships[code] == level for code, level in LOW_RISK.items()])
    return np, ships, matrix, low, (ships["DEFC"] == "high").to_numpy()


def pymcdm(path, output):
    _classified(path).to_csv(output, index=False)


def workbook(path, output):
    _classified(path).to_excel(output, index=False)


def _classified(path):
    from pymcdm.methods import WSM

    np, ships, matrix, low, barred = _read(path)
    raw = 1 + 3.25 * np.array(SHARES)
    value = WSM(normalization_function=lambda column, cost: column)(
        matrix, raw / raw.sum(), np.ones(7), validation=False
    )
    points = (
        2 * (ships["ACCI"] == "high")
        + (ships["AGES"] > 12)
        + (ships["DETN"] == "more")
        + 2 * (ships["COPF"] == "low")
    )
    points += 2 * (ships["FLPF"] == "very low") + (ships["FLPF"] == "low") + (ships["ROPF"] == "low")
    category, srp = (
        np.select([barred, low, value <= 40], [2, 0, 2], 1),
        np.select([points >= 5, low], [2, 0], 1),
    )
    ships["value"], ships["category"] = value.round(6), np.array(["C1", "C2", "C3"])[category]
    ships["srp_points"], ships["srp"], ships["differs"] = (
        points,
        np.array(["LRS", "SRS", "HRS"])[srp],
        category != srp,
    )
    return ships


def numpy(path, output, draws=10_000, batch=8):
    """Batches of ships by all draws: small ones stay in the cache, and are quickest."""
    np, ships, matrix, low, barred = _read(path)
    random = np.random.default_rng(1)
    raw = 1 + (random.uniform(3.25, 5.25, draws) - 1) * np.array(SHARES)[:, None]
    weights, cutoffs = raw / raw.sum(axis=0), random.uniform(35, 45, draws)
    counts = [
        np.count_nonzero(matrix[at : at + batch] @ weights <= cutoffs, axis=1)
        for at in range(0, len(ships), batch)
    ]
    high = np.select([barred, low], [1, 0], np.concatenate(counts) / draws)
    ships["p_C1"], ships["p_C2"], ships["p_C3"] = 1.0 * low, 1 - low - high, high
    ships.round(6).to_csv(output, index=False)


def polars(path, output):
    import polars as pl

    pl.read_csv(path).write_csv(output)


def read_json(path):
    import json

    import pandas as pd

    ships = json.loads(Path(path).read_text())["result"]["ships"]
    assert pd.json_normalize(ships).shape == (100_000, 8)


def read_xml(path):
    """The bench extra does not install lxml, pandas' other parser."""
    import pandas as pd

    assert pd.read_xml(path, parser="etree").shape == (100_000, 8)


def textual():
    from textual.app import App
    from textual.widgets import Static

    class Bare(App):
        def compose(self):
            yield Static("Results")

    Bare().run()


if __name__ == "__main__":
    peers = {each.__name__: each for each in (pymcdm, workbook, numpy, polars, read_json, read_xml, textual)}
    peers[sys.argv[1]](*sys.argv[2:])
