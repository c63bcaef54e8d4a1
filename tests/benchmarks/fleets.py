"""One synthetic fleet, written both as levels and as the particulars that give those levels."""

import numpy as np
import polars as pl

from srp_tui.regimes.lists_file import Lists, Rating, lists_bytes
from tests.support.oracle import LEVELS

COMPANIES = 3000
_FLAGS = ["Comoros", "Tanzania", "Togo", "Palau", "India", "Latvia", "Malta", "Norway"]
_BANDS = ["black very high", "black medium", "grey", "white"]


def _write_with_gaps(folder, name, random):
    """Without one column; and with a tenth of the cells empty, which gives most patterns of gaps."""
    whole = pl.read_csv(folder / f"{name}.csv")
    whole.drop("COPF").write_csv(folder / f"{name}-one-column.csv")
    holed = (each.set(pl.Series(random.random(len(each)) < 0.1), None) for each in whole.drop("ship"))
    whole.with_columns(*holed).write_csv(folder / f"{name}-holed.csv")


def write_fleets(folder, ships, name, particulars=False):
    """Levels are uniform, so that every one of the 80,352 combinations occurs: the hardest case."""
    random = np.random.default_rng(1)
    at = {code: random.integers(0, len(levels), ships) for code, levels in LEVELS.items()}
    names, ages = "S" + pl.int_range(ships, eager=True).cast(pl.String), random.integers(0, 31, ships)
    levels = {code: pl.Series(LEVELS[code]).gather(at[code]) for code in LEVELS}
    pl.DataFrame({"ship": names, "AGES": ages, **levels}).write_csv(folder / f"{name}.csv")
    if not particulars:
        return
    keels = pl.select(
        keel_date=pl.date(2026, 1, 1) - pl.duration(days=pl.Series(random.integers(0, 11_000, ships)))
    )
    pl.DataFrame({"ship": names, **keels.to_dict(), **levels}).write_csv(folder / f"{name}-dated.csv")
    _write_with_gaps(folder, name, np.random.default_rng(2))
    companies = [f"Company {number}" for number in range(COMPANIES)]
    organisations = [f"Register {number}" for number in range(6)]
    frame = pl.DataFrame(
        {
            "Ship": names,
            "Type": pl.Series(["Oil tanker", "Container"]).gather(at["ACCI"]),
            "Age": ages,
            "Deficiencies": pl.Series(["not inspected", "9", "2"]).gather(at["DEFC"]),
            "Detentions": 2 - at["DETN"],
            "Company": pl.Series(companies).gather(
                3 * random.integers(0, COMPANIES // 3, ships) + at["COPF"]
            ),
            "Flag": pl.Series(_FLAGS).gather(2 * at["FLPF"] + at["FLIA"]),
            "RO": pl.Series(organisations).gather(2 * at["ROPF"] + at["RORE"]),
        }
    )
    frame.write_csv(folder / f"{name}-particulars.csv")
    entries = {
        "flags": {flag: Rating(_BANDS[n // 2], bool(n % 2)) for n, flag in enumerate(_FLAGS)},
        "organisations": {
            each: Rating(LEVELS["ROPF"][n // 2], bool(n % 2)) for n, each in enumerate(organisations)
        },
        "companies": {each: Rating(LEVELS["COPF"][n % 3]) for n, each in enumerate(companies)},
    }
    (folder / "lists.toml").write_bytes(lists_bytes(Lists(entries=entries)))
