"""Synthetic files in the shape of public downloads, each classified by one command."""

import random
from datetime import date, timedelta
from fractions import Fraction

import openpyxl
import pytest

from tests.support import oracle
from tests.support.builders import text_file

WHOLE_HISTORY = ("--history-from", "2023-07-01", "--history-to", "2026-07-01")
WORST = {"AGES": Fraction(25), **{code: levels[0] for code, levels in oracle.LEVELS.items()}}


def assert_values(row, known):
    """With the paper's scales, the worst and the best filling give the bounds."""
    expected = [float(oracle.value(WORST | known)), float(oracle.value(oracle.BEST | known))]
    assert [float(row["value_low"]), float(row["value_high"])] == pytest.approx(expected, abs=1e-6)


def age_of(year):
    """From the year's last day to 1 July 2026."""
    return 2025 - year + Fraction(182, 365)


def test_an_equasis_list(replay):
    path = text_file(
        "equasis.csv",
        "imo,vessel_name,gross_tonnage,type,year_built,flag",
        "1000019,ALDER,9956,Container Ship (Fully Cellular),2015,Portugal (MAR) (PMD)",
        "1000021,BIRCH,29733,Chemical/Oil Products Tanker,1998,Tanzania (United Republic of) (TZA)",
        "1000033,CEDAR,499,Tug,,Not Known",
        '1000045,DAMSON,12000,Cement Carrier,2020,"Hong Kong, China (HKG)"',
    )
    done = replay(path, "--allow-unknown")
    known = [
        {"ACCI": "low", "AGES": age_of(2015), "FLPF": "high"},
        {"ACCI": "high", "AGES": age_of(1998), "FLPF": "very low"},
        {"ACCI": "low"},
        {"AGES": age_of(2020), "FLPF": "high"},
    ]
    for row, facts in zip(done.rows, known, strict=True):
        assert_values(row, facts)
        assert set(row["unknown"].split(", ")) == oracle.BEST.keys() - facts.keys()
    # Birch has 2 + 1 + 2 points already, and is worth 51.03 at best.
    assert done.column("srp") == ["", "HRS", "", ""]
    assert done.column("category_best") == ["C1", "C2", "C1", "C1"]
    assert "certain for 0 of 4 ships, and the SRP for 1" in done.err


TOKYO = [
    "Type,Date,Place,IMO number,Ship Name,Callsign,MMSI,Flag,Deficiencies,Detention,"
    "Ship Risk Profile at the time of inspection",
    'initial inspection,05.08.2024,"Port A, X",1000019,ALDER,AAA1,100000001,Togo,9,yes,High Risk Ship',
    "initial inspection,02.03.2026,Port B,1000021,BIRCH,BBB2,100000002,Singapore,0,no,Low Risk Ship",
    'follow-up inspection,20.01.2026,B,1000019,ALDER II,A1,100000001,"Hong Kong, China",1,no,Low Risk Ship',
    "initial inspection,01.02.2020,Port C,1000033,CEDAR,CCC3,100000003,Palau,12,yes,Standard Risk Ship",
]


def test_a_tokyo_mou_export(replay):
    done = replay(text_file("tokyo.csv", *TOKYO), "--by-inspection", "--allow-unknown", *WHOLE_HISTORY)
    known = {
        "BIRCH": {"DEFC": "low", "DETN": "no", "FLPF": "high"},
        "ALDER II": {"DEFC": "medium", "DETN": "one", "FLPF": "high"},
        "CEDAR": {"DEFC": "high", "DETN": "no", "FLPF": "low"},
    }
    assert done.column("Ship Name") == list(known)
    for row, facts in zip(done.rows, known.values(), strict=True):
        assert_values(row, facts)
    assert done.column("category") == ["", "", "C3"]
    assert "records a profile for 3 ships" in done.err
    assert "lies within it for 2 of 3" in done.err


def test_an_inspections_type_is_no_ship_type(replay):
    assumed = [
        f"--assume={each}"
        for each in ("ACCI=low", "AGES=5", "COPF=high", "FLIA=yes", "ROPF=high", "RORE=yes")
    ]
    done = replay(text_file("tokyo.csv", *TOKYO), "--by-inspection", *assumed)
    assert done.column("srp") == ["LRS", "SRS", "SRS"]
    assert "Ours agrees on 2 of 3." in done.err


@pytest.mark.sampled
@pytest.mark.parametrize("options", [[], ["--allow-unknown"]])
def test_a_tokyo_mou_export_asks_for_its_option(replay, options):
    done = replay(text_file("tokyo.csv", *TOKYO), *options)
    assert (done.status, "--by-inspection" in done.err) == (1, True)


def test_a_fleet_with_25_years_of_inspections(replay):
    chance = random.Random(25)
    ships = {1000000 + number: chance.randint(1985, 2020) for number in range(150)}
    visits = [
        (
            imo,
            date(2001, 7, 1) + timedelta(days),
            chance.choice([0, 1, 5, 6, 14, ""]),
            chance.choice(["N", "N", "Y", ""]),
        )
        for imo in ships
        for days in chance.sample(range(25 * 365), 15)
    ]
    text_file(
        "fleet.csv",
        "vessel_imo,vessel_name,buildyear",
        *(f"{imo},S{imo},{year}" for imo, year in ships.items()),
    )
    text_file(
        "inspections.csv",
        "vessel_imo,country,port,date,inspection_type,number_of_deficiencies,detention",
        *(f"{imo},Portugal,,{day},Initial inspection,{found},{held}" for imo, day, found, held in visits),
    )
    done = replay("fleet.csv", "--inspections", "inspections.csv", "--allow-unknown")
    for row, (imo, year) in zip(done.rows, ships.items(), strict=True):
        recent = [each[2:] for each in visits if each[0] == imo and each[1] >= date(2023, 7, 1)]
        ends = []
        for base, blank_count, blank_detention in ((WORST, 99, "Y"), (oracle.BEST, 0, "N")):
            counts = [blank_count if found == "" else found for found, _ in recent]
            detentions = [held or blank_detention for _, held in recent].count("Y")
            record = {"DEFC": "high", "DETN": ["no", "one", "more"][min(detentions, 2)]}
            if counts:
                record["DEFC"] = "medium" if max(counts) > 5 else "low"
            ends.append(base | record | {"AGES": age_of(year)})
        assert [float(row["value_low"]), float(row["value_high"])] == pytest.approx(
            [float(oracle.value(ship)) for ship in ends], abs=1e-6
        )
        assert [row["category_worst"], row["category_best"]] == list(map(oracle.category, ends))
        assert ("DEFC" in row["unknown"]) == (ends[0]["DEFC"] != ends[1]["DEFC"])
    assert {"C3", ""} == set(done.column("category"))


def test_an_eu_mrv_workbook(replay):
    headers = [
        "IMO Number",
        "Name",
        "Ship type",
        "Reporting Period",
        "Technical efficiency",
        "Port of Registry",
    ]
    headers += [
        "Home Port",
        "Ice Class",
        "IMO Number",
        "Name",
        "DoC issue date",
        "Verifier Name",
        "Verifier Country",
    ]
    headers += [f"Annual figure {number} [m tonnes]" for number in range(60 - len(headers))]
    types = {"Ro-pax ship": "high", "Other ship types (Offshore)": "low", "Container/ro-ro cargo ship": "low"}
    book = openpyxl.Workbook()
    book.active.append(["Ship", *[None] * 7, "Company", None, "DoC", "Verifier"])
    book.active.append([*[None] * 13, "Totals"])
    book.active.append(headers)
    for number, name in enumerate(types):
        cells = [
            1000019 + number,
            f"S{number}",
            name,
            2025,
            "EEXI (9.1)",
            "Valletta",
            None,
            "IA",
            "0000017",
            "Owner",
        ]
        book.active.append([*cells, "05/04/2026", "DNV", "Germany", "Division by zero!", *[1.5] * 46])
    book.save("mrv.xlsx")
    done = replay("mrv.xlsx", "--allow-unknown")
    for row, level in zip(done.rows, types.values(), strict=True):
        assert_values(row, {"ACCI": level})
    assert list(done.rows[0]).index("value") == 60
    assert "--by-inspection" not in done.err
