"""The regime's unlisted case stands in for company, flag and RO. All ships are synthetic."""

from pathlib import Path

import pytest
from attrs import evolve

import srp_tui
from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage.session_toml import load_session
from tests.support.builders import LEVELS_CSV, PAPER, ROOT, regime_file, saved, text_file

CODES = ("COPF", "FLPF", "FLIA", "ROPF", "RORE")
ALL = ", ".join(CODES)
BUT_THE_COLOUR = "COPF, FLIA, ROPF, RORE"
BARE = ["medium", "medium", "no", "medium", "no"]


def fleet(headers, *rows):
    lines = (f"s{number},Bulk carrier,15,0,0,{row}" for number, row in enumerate(rows))
    return text_file("f.csv", f"ship,type,age,deficiencies,detentions,{headers}", *lines)


def levels(done):
    assert done.status == 0, done.err
    return [[row[code] for code in CODES] for row in done.rows]


def test_no_columns(replay):
    done = replay(fleet("note", ""), "--assume-unlisted")
    assert levels(done) == [BARE]
    assert [done.rows[0][name] for name in ("assumed", "srp_points", "srp")] == [ALL, "3", "SRS"]


def test_without_lists_a_flag_keeps_its_colour(replay):
    done = replay(fleet("flag,ro,company", "Malta,DNV,Acme", "Comoros,,", ",DNV,Acme"), "--assume-unlisted")
    assert done.column("FLPF") == ["high", "very low", "medium"]
    assert done.column("assumed") == [BUT_THE_COLOUR, BUT_THE_COLOUR, ALL]
    assert done.column("srp") == ["SRS", "HRS", "SRS"]


def test_only_what_the_lists_leave_open(replay):
    lists = text_file(
        "l.toml",
        "format = 2",
        "[flags]",
        'Malta = { performance = "white", imo_audit = true }',
        'Comoros = { performance = "?", imo_audit = "?" }',
        "[organisations]",
        'DNV = { performance = "high", recognised = "?" }',
        "[companies]",
        'Acme = "low"',
        'Open = "?"',
    )
    ships = fleet("flag,ro,company", "Malta,DNV,Acme", "Comoros,DNV,Open", "Sweden,DNV,Acme")
    done = replay(ships, "--lists", lists, "--assume-unlisted")
    assert levels(done) == [
        ["low", "high", "yes", "high", "no"],
        ["medium", "very low", "no", "high", "no"],
        ["low", "high", "no", "high", "no"],
    ]
    assert done.column("assumed") == ["RORE", "COPF, FLIA, RORE", "FLIA, RORE"]
    assert "For 2 flags that l.toml does not rate" in done.err
    assert "Assumed ROPF" not in done.err


def test_a_flag_fills_an_empty_cell_of_its_performance(replay):
    done = replay(fleet("FLPF,flag", "Grey,Malta", ",Comoros", ","), "--assume-unlisted")
    assert done.column("FLPF") == ["medium", "very low", "medium"]
    assert done.column("assumed") == [BUT_THE_COLOUR, BUT_THE_COLOUR, ALL]
    assert "colours come from" in done.err
    assert "colours come from" not in replay(fleet("FLPF,flag", "Grey,Malta"), "--assume-unlisted").err


def test_a_whole_file_is_left_as_it_is(replay):
    done = replay(LEVELS_CSV, "--assume-unlisted")
    assert done.column("value") == replay(LEVELS_CSV).column("value")
    assert (set(done.column("assumed")), done.doubts) == ({""}, [])


def test_assume_overrules_its_own_criterion(replay):
    done = replay(fleet("note", ""), "--assume-unlisted", "--assume", "COPF=low")
    assert levels(done) == [["low", *BARE[1:]]]


def test_other_gaps_are_refused_or_left_unknown(replay):
    ships = text_file("f.csv", "ship,type,age,deficiencies,detentions,flag", "a,Tug,,0,0,Atlantis")
    assert replay(ships, "--assume-unlisted").status == 1
    (row,) = replay(ships, "--assume-unlisted", "--allow-unknown").rows
    assert (row["unknown"], row["assumed"]) == ("AGES, FLPF, FLIA", "COPF, ROPF, RORE")


def test_the_case_is_the_regimes(replay):
    regime = regime_file(('unlisted = "medium"', 'unlisted = "very low"'))
    assert replay(fleet("note", ""), "--assume-unlisted", "--regime", regime).column("COPF") == ["low"]


def test_it_is_announced_above_the_result(run):
    out = run("classify", PAPER, fleet("flag", "Malta", ""), "--assume-unlisted").out
    above = " ".join(out.split("s0")[0].split())
    assert 'Assumed, not known: "medium company" for 2 ships, "Grey or unlisted flag" for 1 ship,' in above


def test_a_back_test_is_as_with_each_level_assumed(run):
    demo = ROOT / "demo"
    command = ["backtest", PAPER, demo / "synthetic-fleet.csv", "--cases", "--format", "csv"]
    command += ["--inspections", demo / "synthetic-inspections.csv"]
    each = [f"--assume={code}={level}" for code, level in zip(CODES, BARE, strict=True)]
    done = run(*command, "--assume-unlisted")
    assert (done.status, done.out) == (0, run(*command, *each).out)


def test_the_api(model):
    with pytest.warns(srp_tui.SrpWarning, match="Assumed"):
        results = srp_tui.classify(model, fleet("note", ""), assume_unlisted=True)
    assert results["assumed"].to_list() == [ALL]


def test_a_session_saves_it(paper, replay):
    ships = fleet("note", "")
    path = saved(evolve(paper, fleet=FleetSource("f.csv", assume_unlisted=True)), Path("s.toml"))
    assert load_session(path).fleet.assume_unlisted
    assert levels(replay(ships, session=path)) == [BARE]
