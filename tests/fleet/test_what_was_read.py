"""No fact that the files hold is passed over in silence."""

import warnings
from pathlib import Path

import pytest

import srp_tui
from tests.support import oracle
from tests.support.builders import CASES, LEVELS_CSV, PAPER, fleet_file, text_file

FILES = CASES / "conclusions"
LISTS = ("--lists", CASES / "lists.toml")
FLAGS = ["Tanzania", "Malta", "Norway"]
NO_FLAG = ("--assume", "FLPF=high", "--assume", "FLIA=yes")


def fleet(*without, **columns):
    """Ships that are best in all else. Each further column is a list of cells."""
    best = {code: level for code, level in oracle.BEST.items() if code not in without}
    rows = zip(*columns.values(), strict=True)
    return fleet_file(Path("f.csv"), [best | dict(zip(columns, row, strict=True)) for row in rows])


def verdict(row):
    return round(float(row["value"]), 2), row["category"], row["srp_points"], row["srp"]


def test_a_type_and_a_flag_are_found_by_their_cells(replay):
    done = replay(FILES / "missed-headers.csv", *LISTS, *NO_FLAG, "--assume", "ACCI=low")
    assert verdict(done.rows[0]) == (40.78, "C2", "6", "HRS")
    assert 'By its cells, "VesselGroup" is taken for the column "type".' in done.err
    assert 'FLPF from "LAST FLAG (before sale)", else assumed high' in done.err


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("code", "cells", "levels"),
    [
        ("ACCI", ["Oil tanker", "Container", "Tug"], ["high", "low", "low"]),
        ("FLPF", FLAGS, ["very low", "high", "high"]),
        ("FLPF", ["TZ", "MT", "NO"], ["very low", "high", "high"]),
        ("FLPF", ["White", "Grey", "White"], ["high", "medium", "high"]),
        ("ROPF", ["Bureau Veritas", "DNV", "Korean Register"], ["high", "high", "medium"]),
        ("ROPF", ["BV", "BV", "BV"], ["high"] * 3),
        ("COPF", ["Synthetic Shipping"] * 3, ["high"] * 3),
    ],
)
def test_any_kind_of_name_is_found_under_any_header(replay, code, cells, levels):
    assert replay(fleet(code, Spalte=cells), *LISTS).column(code) == levels


@pytest.mark.sampled
@pytest.mark.parametrize("cells", [["no", "no", "no"], ["1", "2", "115"], ["Malta", "Alder", "Birch"]])
def test_cells_that_only_resemble_names_are_left_alone(replay, cells):
    done = replay(fleet("FLPF", "ROPF", Spalte=cells), *LISTS, "--allow-unknown")
    assert done.column("unknown") == ["FLPF, ROPF"] * 3


@pytest.mark.sampled
@pytest.mark.parametrize("header", ["Port state", "Country of build", "Previous flag", "VerifierCountry"])
def test_another_country_than_the_flag_is_only_suggested(replay, header):
    done = replay(fleet("FLPF", "FLIA", **{header: FLAGS}), *LISTS, *NO_FLAG)
    assert done.column("FLPF") == ["high"] * 3
    assert done.err.count(f'--column "flag={header}"') == 1


def test_a_column_of_which_half_reads_is_only_suggested(replay):
    done = replay(fleet("ACCI", Spalte=["Oil tanker", "Kahn"]), "--assume", "ACCI=low")
    assert (done.column("ACCI"), '--column "type=Spalte"' in done.err) == (["low", "low"], True)


def test_a_bare_country_is_the_flag_of_a_ship_but_not_of_an_inspection(replay):
    assert replay(fleet("FLPF", Country=FLAGS), *LISTS).column("FLPF")[0] == "very low"
    visits = fleet("FLPF", Country=FLAGS, Date=["2026-01-01"] * 3)
    assert "no column gives FLPF" in replay(visits, *LISTS).err


def test_a_port_state_is_no_rival_to_the_flag(replay):
    done = replay(fleet("FLPF", **{"Port state": ["France"] * 3, "Register": FLAGS}), *LISTS)
    assert done.column("FLPF") == ["very low", "high", "high"]


def test_of_two_columns_of_flags_the_user_chooses(replay):
    path = fleet("FLPF", "FLIA", Alpha=FLAGS, Beta=["France"] * 3)
    done = replay(path, *LISTS, *NO_FLAG)
    assert done.status == 1
    assert '--column "flag=Alpha" or --column "flag=Beta"' in done.err
    assert replay(path, *LISTS, "--column", "flag=Alpha").column("FLPF")[0] == "very low"
    declined = replay(path, *LISTS, *NO_FLAG, "--column", "flag=none")
    assert declined.column("assumed") == ["FLPF, FLIA"] * 3
    assert "--column" not in declined.err


def test_cells_are_not_searched_for_a_fact_that_has_its_column(replay):
    done = replay(fleet(Alpha=FLAGS, Beta=FLAGS), *LISTS)
    assert done.column("FLPF") == ["high"] * 3
    assert done.err == "Read: ACCI, AGES, DEFC, DETN, COPF, FLPF, FLIA, ROPF and RORE by that header.\n"


def test_years_are_suggested_for_an_age_that_is_assumed(replay):
    done = replay(fleet("AGES", Baujahr=["1999", "2021", ""]), "--assume", "AGES=10")
    assert done.column("assumed") == ["AGES"] * 3
    assert '--column "year_built=Baujahr"' in done.err


def test_naming_the_flag_keeps_the_audit(replay):
    done = replay(FILES / "flag-and-audit.csv", *LISTS, "--column", "flag=Registered in")
    assert verdict(done.rows[0]) == (94.14, "C2", "0", "SRS")


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("role", "header", "cell", "code", "level"),
    [
        ("flag", "Flag", "Malta", "FLIA", "no"),
        ("flag", "Spalte", "Malta", "FLPF", "low"),
        ("ro", "RO", "BV", "RORE", "no"),
        ("ro", "Spalte", "BV", "RORE", "no"),
        ("company", "Spalte", "Synthetic Shipping", "COPF", "low"),
        ("type", "Spalte", "Container", "ACCI", "high"),
    ],
)
def test_naming_a_column_drops_no_other(replay, role, header, cell, code, level):
    path = fleet(**{code: [level], header: [cell]})
    done = replay(path, *LISTS, "--column", f"{role}={header}")
    assert done.column(code) == [level]
    assert f"--column {code}=none uses the other" in done.err
    assert replay(path, *LISTS, "--column", f"{role}={header}", "--column", f"{code}=none").column(code) != [
        level
    ]


def test_naming_the_company_keeps_its_number(replay):
    lists = text_file("l.toml", "format = 1", "[companies]", '"0012345" = "low"')
    path = fleet("COPF", Spalte=["Synthetic Lines"], company_number=["0012345"])
    assert replay(path, "--lists", lists, "--column", "company=Spalte").column("COPF") == ["low"]


def test_every_run_says_where_each_fact_came_from(replay):
    options = ("--inspections", FILES / "one-month.csv", "--column", "company=none", "--assume", "COPF=low")
    assert (
        'Read: ACCI from "Type"; AGES from "Year of build"; DEFC and DETN from the inspections; '
        'COPF assumed low; FLPF and FLIA from "Flag"; ROPF and RORE from "RO".'
    ) in replay(FILES / "fleet.csv", *LISTS, *options).err


def test_a_clean_file_gives_a_program_no_warning(model):
    with warnings.catch_warnings():
        warnings.simplefilter("error")
        assert srp_tui.classify(model, LEVELS_CSV).height == 10


def test_a_flag_that_the_lists_lack_has_the_regimes_colour(replay):
    done = replay(FILES / "white-not-in-lists.csv", *LISTS)
    assert [(verdict(row)[0], row["srp"]) for row in done.rows] == [(59.15, "SRS"), (48.54, "HRS")]
    assert '"Sweden" (white)' in done.err
    assert '"Comoros" (black very high)' in done.err


def test_only_a_flag_on_neither_list_is_unlisted(replay):
    path = fleet("FLPF", "FLIA", Flag=["Sweden", "Mongolia"])
    done = replay(path, *LISTS)
    assert (done.column("FLPF"), done.column("FLIA")) == (["high", "medium"], ["no", "no"])
    assert 'taken as "Grey or unlisted flag" and "flag not audited": "Mongolia".' in done.err
    # The regime's list says nothing of audits.
    assert replay(path, *LISTS, "--allow-unknown").column("unknown") == ["FLIA", ""]
    assert replay(path, *LISTS, "--assume", "FLIA=yes").column("FLIA") == ["yes", "no"]


def test_a_whole_official_list_replaces_the_regimes(replay, run):
    entry = 'Malta = { performance = "white", imo_audit = true }'
    whole = text_file("l.toml", "format = 2", "all_flags = true", "[flags]", entry)
    path = fleet("FLPF", "FLIA", Flag=["Sweden", "Malta"])
    assert replay(path, "--lists", whole).column("FLPF") == ["medium", "high"]
    run("lists", path, "--lists", whole, "-o", "new.toml")
    assert "all_flags = true" in Path("new.toml").read_text()
    assert replay(path, "--lists", "new.toml", "--allow-unknown").column("FLPF") == ["medium", "high"]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("cells", "options"),
    [
        ({"AGES": ["old", "5"], "COPF": ["", "high"]}, ["--allow-unknown"]),
        ({"AGES": ["old", "old"]}, ["--skip-bad-rows"]),
        ({"AGES": ["old", "5"]}, ["--allow-unknown", "--skip-bad-rows"]),
    ],
)
def test_no_message_advises_an_option_that_was_given(run, cells, options):
    for command in ("classify", "priorities"):
        done = run(command, PAPER, fleet(**cells), *options)
        assert '"old"' in done.err
        assert not [option for option in options if option in done.advice]
