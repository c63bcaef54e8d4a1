"""Write the synthetic fleet as it stood a month earlier, for the monthly replay.

    python demo/make_june.py [FOLDER] [--seed N]

Its counts are those of the made-up inspections up to that day. A few ships had another flag or company then,
a few had not yet come, and a few have gone since.
"""

import argparse
import csv
import random
from pathlib import Path

DAY = "2026-06-01"
THREE_YEARS_BEFORE = "2023-06-01"
NEW = 11
GONE = 9
SOLD = 14


def write_june(folder: Path, seed: int = 2026) -> Path:
    chance = random.Random(seed)
    ships = _rows(folder / "synthetic-fleet.csv")
    visits = [
        each
        for each in _rows(folder / "synthetic-inspections.csv")
        if THREE_YEARS_BEFORE <= each["Date"] <= DAY
    ]
    gone = [
        {**ship, "Ship": f"Synthetic {len(ships) + number}"}
        for number, ship in enumerate(chance.sample(ships, GONE), 1)
    ]
    june = [_as_it_stood(ship, visits) for ship in ships if ship["Date keel laid"] <= DAY]
    for ship in chance.sample(june, NEW):
        june.remove(ship)
    for ship in chance.sample(june, SOLD):
        fact = chance.choice(["Flag", "ISM company"])
        ship[fact] = chance.choice(ships)[fact]
    path = folder / "synthetic-fleet-june.csv"
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, list(ships[0]), lineterminator="\n")
        writer.writeheader()
        writer.writerows(june + gone)
    return path


def _rows(path: Path) -> list[dict[str, str]]:
    with path.open(newline="", encoding="utf-8") as file:
        return list(csv.DictReader(file))


def _as_it_stood(ship: dict[str, str], visits: list[dict[str, str]]) -> dict[str, str]:
    own = [each for each in visits if each["Ship"] == ship["Ship"]]
    deficiencies = max((int(each["Deficiencies"]) for each in own), default="not inspected")
    detentions = sum(each["Detained"] == "yes" for each in own)
    return {**ship, "Deficiencies": str(deficiencies), "Detentions": str(detentions)}


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("folder", type=Path, nargs="?", default=Path(__file__).parent)
    parser.add_argument("--seed", type=int, default=2026)
    print(write_june(**vars(parser.parse_args())))
