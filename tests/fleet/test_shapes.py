"""Exports whose shape or names differ from a plain fleet's. The ships are synthetic."""

import json
from pathlib import Path

import pytest

from srp_tui.regimes.flags import country_code
from tests.support.builders import CASES, text_file

SHAPES = CASES / "shapes"
FLEET = CASES / "conclusions" / "fleet.csv"
WHOLE = ("--history-from", "2023-01-01", "--history-to", "2026-07-01")


@pytest.fixture
def case(replay):
    return lambda path, *options: replay(path, "--lists", CASES / "lists.toml", *options)


def results(done):
    return [(round(float(row["value"]), 2), row["category"], row["srp"]) for row in done.rows]


def changed(name, old, new):
    text = (SHAPES / name).read_text()
    assert old in text
    return text_file(name, text.replace(old, new))


@pytest.mark.parametrize("name", ["nested.json", "list-rows.json", "records.xml"])
def test_nested_records(case, name):
    assert results(case(SHAPES / name)) == [(45.18, "C2", "SRS"), (93.41, "C1", "LRS")]


def test_a_field_of_something_else_is_not_the_ships(case):
    fleet = changed("nested.json", '"history"', '"sister"')
    assert "no column gives DEFC and DETN" in case(fleet).err
    named = ("--column", "DEFC=sister.deficiencies", "--column", "DETN=sister.detentions")
    assert case(fleet, *named).column("DEFC") == ["medium", "low"]


VISIT = {"date": "2025-01-01", "deficiencies": 9, "detained": True}
HISTORIES = {
    "nested.json": json.dumps({"result": [{"ship": {"imo": 1000019}, **VISIT}]}),
    "rows.json": json.dumps({"columns": ["imo", *VISIT], "data": [[1000019, *VISIT.values()]]}),
    "lines.jsonl": f"{json.dumps({'imo': 1000019, **VISIT})}\n" * 2,
    "one.xml": '<all><visit imo="1000019" date="2025-01-01" deficiencies="9" detained="Y"/></all>',
}


@pytest.mark.sampled
@pytest.mark.parametrize("name", HISTORIES)
def test_nested_inspections(case, name):
    done = case(FLEET, "--inspections", text_file(name, HISTORIES[name]), *WHOLE)
    assert (done.column("DEFC"), done.column("DETN")) == (["medium", "high", "high"], ["one", "no", "no"])


def test_inspections_inside_each_ship(case):
    text_file("i.json", json.dumps({"ships": [{"imo": 1000021, "visits": [VISIT]}]}))
    assert "--inspections-sheet" in case(FLEET, "--inspections", "i.json").err
    done = case(FLEET, "--inspections", "i.json", "--inspections-sheet", "visits")
    assert done.column("DETN") == ["no", "one", "no"]


def test_a_sheet_of_inspections_needs_their_file(case):
    assert "no file of inspections" in case(FLEET, "--inspections-sheet", "x", "--allow-unknown").err


def test_a_row_for_each_deficiency(case):
    done = case(SHAPES / "row-per-deficiency.csv", "--by-inspection")
    assert results(done) == [(57.98, "C2", "SRS"), (93.41, "C1", "LRS")]
    assert "counts as one deficiency" in done.err
    assert "--by-inspection" in case(SHAPES / "row-per-deficiency.csv").err


def test_a_spoilt_number_does_not_split_a_ships_deficiencies(case):
    text = (SHAPES / "row-per-deficiency.csv").read_text().replace("1000019", "about 1000019", 1)
    assert (
        "an IMO number on some rows and none on others"
        in case(text_file("f.csv", text), "--by-inspection").err
    )


def deficiencies(*rows):
    return "--inspections", text_file("i.csv", "\n".join(["imo,date,Deficiency code,detained", *rows]))


def test_deficiencies_are_counted_for_each_inspection(case, monkeypatch):
    monkeypatch.setattr("srp_tui.fleet.formats.records.BATCH_ROWS", 4)
    rows = [
        *[(1000019, "2025-01-01", "07105", "yes")] * 12,
        *[(1000021, day, "07105", "no") for day in ("2025-01-01", "2025-02-01")] * 5,
        (1000021, "2025-02-01", "None", "no"),
        (1000033, "2025-03-01", None, "no"),
    ]
    text_file("i.json", json.dumps([["imo", "date", "Deficiency code", "detained"], *rows]))
    done = case(FLEET, "--inspections", "i.json", *WHOLE)
    assert (done.column("DEFC"), done.column("DETN")) == (["medium", "low", "low"], ["one", "no", "no"])


def test_one_detention_with_many_deficiencies_is_no_list_of_detentions(case):
    done = case(FLEET, *deficiencies(*["1000019,2025-01-01,07105,yes"] * 12), *WHOLE)
    assert done.column("DETN")[0] == "one"


def test_a_list_of_deficiencies_may_lack_the_clean_inspections(case):
    history = (*deficiencies("1000019,2025-01-01,07105,no"), *WHOLE)
    assert "2 ships with no row will count as not inspected" in case(FLEET, *history).err
    done = case(FLEET, *history, "--allow-unknown")
    assert (done.column("DEFC"), done.column("DETN")) == (["low", "", ""], ["no"] * 3)


@pytest.mark.parametrize("cell", ["07105 11101", "Charts; Lifeboats"])
def test_several_deficiencies_in_a_cell_are_not_one(case, cell):
    assert "several deficiencies" in case(FLEET, *deficiencies(f"1000019,2025-01-01,{cell},no")).err


def test_ais_codes(case):
    assert case(SHAPES / "ais.csv", "--allow-unknown").column("ACCI") == ["high", "high", "low", ""]


def test_codes_are_not_taken_for_ais_without_a_sign_of_it(case):
    fleet = changed("ais.csv", "MMSI", "Number")
    assert case(fleet, "--allow-unknown").column("ACCI") == [""] * 4
    text_file(fleet, fleet.read_text().replace("VesselType", "AIS type"))
    assert case(fleet, "--allow-unknown").column("ACCI") == ["high", "high", "low", ""]


def test_lists_ask_only_for_the_vague_code(run):
    run("lists", SHAPES / "ais.csv", "-o", "l.toml")
    assert [code for code in ("80", "60", "52", "70") if f"\n{code} =" in Path("l.toml").read_text()] == [
        "70"
    ]


def test_flags_in_other_languages(case):
    done = case(SHAPES / "other-languages.csv")
    assert (done.column("FLPF"), done.column("FLIA"), done.doubts) == (["high"] * 3, ["yes"] * 3, [])


@pytest.mark.parametrize(
    ("name", "code"),
    [
        ("Dinamarca (DIS)", "DK"),
        ("ILES MARSHALL", "MH"),
        ("Νορβηγία", "NO"),
        ("Германия", "DE"),
        ("Niemcy", "DE"),
        ("Alankomaat", "NL"),
        ("République de Corée", "KR"),
        ("Corée", None),
        ("Kongo", None),
        ("Fas", None),
        ("Jungferninseln", None),
        ("Malte (NIS)", None),
        ("ex Malte", None),
    ],
)
def test_a_translated_name_gives_one_country_or_none(name, code):
    assert country_code(name) == code


def test_of_two_identifiers_the_fleets_is_used(case):
    done = case(FLEET, "--inspections", SHAPES / "two-ids.csv")
    assert done.column("DEFC") == ["high", "low", "high"]
    assert 'matched by "vessel_name"' in done.err


def test_identifiers_that_lead_to_different_ships_are_refused(case):
    done = case(FLEET, "--inspections", changed("two-ids.csv", "R-71", "Synthetic 3"))
    assert "--column inspections.ship=HEADER" in done.err
    assert done.status == 1


@pytest.mark.sampled
@pytest.mark.parametrize("year", ["19?4", "1994?", "199x", "19--"])
def test_an_uncertain_year_is_unknown(case, year):
    fleet = changed("bad-year.csv", "19?4", year)
    ship = case(fleet, "--allow-unknown").rows[0]
    assert [round(float(ship[end]), 2) for end in ("value_low", "value_high")] == [39.60, 64.49]
    assert (ship["category_best"], ship["category_worst"], ship["srp"]) == ("C2", "C3", "HRS")
    assert "--allow-unknown" in case(fleet).err
