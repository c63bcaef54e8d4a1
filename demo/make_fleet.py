"""Write a synthetic fleet and its lists. The ships, companies, ROs and audits are all made up.

    python demo/make_fleet.py [FOLDER] [--ships N] [--seed N]

Only the flags' names and their places on the 2025 list are real. The shares below are guesses that
look plausible; they are fitted to no data and to no result.
"""

import argparse
import csv
import random
from datetime import timedelta
from pathlib import Path

from srp_tui.regimes.lists_file import Lists, Rating, lists_bytes
from srp_tui.regimes.name_lists import published_flags
from srp_tui.regimes.regime_file import load_regime
from srp_tui.storage.bundled import SYNTHETIC_AS_OF

TYPES = {
    "Bulk carrier": 22, "General cargo": 24, "Container": 13, "Oil tanker": 9, "Chemical tanker": 10,
    "Gas carrier": 3, "Ro-Ro cargo": 5, "Ro-Ro passenger ship": 3, "Passenger ship": 2,
    "Offshore supply": 4, "Refrigerated cargo": 2, "Tug": 3,
}  # fmt: skip
FLAG_SHARES = {
    "Panama": 13, "Liberia": 13, "Marshall Islands": 12, "Malta": 9, "Antigua and Barbuda": 5,
    "Netherlands": 6, "Singapore": 5, "Portugal": 5, "Cyprus": 4, "Hong Kong": 4, "Norway": 4,
    "Bahamas": 4, "Türkiye": 3, "Sierra Leone": 2, "Cook Islands": 1, "Lebanon": 1, "Palau": 2,
    "Togo": 1, "Belize": 1, "Comoros": 1, "Tanzania": 1,
}  # fmt: skip
ORGANISATIONS = {
    "Synthetic Register A": Rating("high", True),
    "Synthetic Register B": Rating("high", True),
    "Synthetic Register C": Rating("high", True),
    "Synthetic Register D": Rating("medium", True),
    "Synthetic Register E": Rating("medium", False),
    "Synthetic Register F": Rating("low", False),
}
COMPANY_SHARES = {"high": 24, "medium": 61, "low": 10, "very low": 5}
HEADER = ["Ship", "Type", "Date keel laid", "Deficiencies", "Detentions", "Flag", "RO", "ISM company"]


def write_fleet(folder: Path, ships: int = 400, seed: int = 2026) -> tuple[Path, Path]:
    chance = random.Random(seed)
    published = published_flags(load_regime(), Lists()).entries
    flags = {}
    for name in FLAG_SHARES:
        performance = published[name].performance
        audited = chance.random() < 0.9 and performance == "white"
        flags[name] = Rating(performance, audited)
    company_count = min(max(ships // 5, 10), 5000)
    companies = {}
    for number in range(1, company_count + 1):
        companies[f"Synthetic Shipping {number}"] = Rating(_drawn(COMPANY_SHARES, chance))
    names = list(companies)
    fleet = folder / "synthetic-fleet.csv"
    lists = folder / "synthetic-lists.toml"
    with fleet.open("w", newline="", encoding="utf-8") as file:
        writer = csv.writer(file, lineterminator="\n")
        writer.writerow(HEADER)
        for number in range(1, ships + 1):
            writer.writerow(_ship(number, chance, flags, chance.choice(names)))
    entries = {"flags": flags, "organisations": ORGANISATIONS, "companies": companies}
    remark = "SYNTHETIC. Only each flag's performance is real: the Paris MoU's list for 2025."
    lists.write_bytes(lists_bytes(Lists(entries=entries), [remark]))
    return fleet, lists


def _drawn(shares: dict[str, int], chance: random.Random) -> str:
    (name,) = chance.choices(list(shares), list(shares.values()))
    return name


def _ship(number: int, chance: random.Random, flags: dict[str, Rating], company: str) -> list[object]:
    """Ships under poorer flags are older, have poorer ROs and collect more deficiencies."""
    flag = _drawn(FLAG_SHARES, chance)
    if flags[flag].performance == "white":
        age = min(chance.gammavariate(3, 4.5), 55)
        usual_deficiencies = 1.5 + age / 6
        organisation_shares = [35, 30, 25, 7, 2, 1]
    else:
        age = min(chance.gammavariate(7, 4), 55)
        usual_deficiencies = 1.5 + age / 6 + 3
        organisation_shares = [1, 1, 1, 2, 3, 3]
    deficiencies = int(chance.expovariate(1 / usual_deficiencies))
    detentions = sum(chance.random() < min(deficiencies / 45, 0.6) for _ in range(3))
    inspected = chance.random() > 0.05
    history = [deficiencies, detentions] if inspected else ["not inspected", 0]
    ship_type = _drawn(TYPES, chance)
    keel_laid = SYNTHETIC_AS_OF - timedelta(days=int(age * 365.25))
    (organisation,) = chance.choices(list(ORGANISATIONS), organisation_shares)
    return [f"Synthetic {number}", ship_type, keel_laid, *history, flag, organisation, company]


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).parent)
    parser.add_argument("--ships", type=int, default=400)
    parser.add_argument("--seed", type=int, default=2026)
    print(*write_fleet(**vars(parser.parse_args())), sep="\n")
