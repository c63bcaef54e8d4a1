"""What the commands take from a session's [fleet], and how its keys are saved."""

import tomllib
from datetime import date
from pathlib import Path

import polars as pl
import pytest
from attrs import evolve

import srp_tui
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session import criteria_edits as edits
from srp_tui.storage.session_file import SessionFile
from tests.support import oracle
from tests.support.builders import (
    CASES,
    LEVELS_CSV,
    LISTS,
    SHIPS_CSV,
    fleet_file,
    regime_file,
    rows_of,
    saved,
    text_file,
    without_columns,
)

MONTHLY = CASES / "monthly"


@pytest.fixture
def session_with(paper):
    """A session in a folder of its own, so that its paths are not those of the command."""
    Path("work").mkdir()
    return lambda **fleet: saved(evolve(paper, fleet=FleetSource("../f.csv", **fleet)), Path("work/s.toml"))


def test_the_same_file_is_read_by_its_saved_matches(replay, session_with):
    text = SHIPS_CSV.read_text().replace("Deficiencies", "Falhas")
    session = session_with(columns={"DEFC": "Falhas"}, lists=str(LISTS))
    done = replay(text_file("f.csv", text), session=session)
    assert done.column("category") == oracle.CATEGORIES
    assert "saved in work/s.toml under [fleet]. lists:" in done.err
    assert "columns: DEFC=Falhas" in done.err


def test_next_months_file_needs_no_option(replay):
    done = replay(MONTHLY / "july.csv", session=MONTHLY / "monthly.toml")
    found = [(round(float(row["value"]), 2), row["category"], row["srp"]) for row in done.rows]
    assert found == [(40.78, "C2", "HRS"), (94.14, "C1", "LRS")]
    assert "columns: ship=Navio, type=Tipo" in done.err


def test_the_api_takes_the_saved_settings_too():
    model = srp_tui.build_model(srp_tui.load_session(MONTHLY / "monthly.toml"))
    for fleet in (MONTHLY / "july.csv", pl.read_csv(MONTHLY / "july.csv")):
        with pytest.warns(srp_tui.SrpWarning, match="has saved under"):
            assert srp_tui.classify(model, fleet)["category"].to_list() == ["C2", "C1"]
    with pytest.raises(srp_tui.SrpError, match="no column gives"):
        srp_tui.classify(model, MONTHLY / "july.csv", no_saved=True)


def test_no_saved_takes_none(replay):
    for name in ("june.csv", "july.csv"):
        done = replay(MONTHLY / name, "--no-saved", session=MONTHLY / "monthly.toml")
        assert (done.status, "saved in" in done.err) == (1, False)


def test_leaving_facts_unknown_does_not_set_the_saved_columns_aside(replay):
    done = replay(MONTHLY / "july.csv", "--allow-unknown", session=MONTHLY / "monthly.toml")
    assert (done.column("category"), done.column("unknown")) == (["C2", "C1"], ["", ""])


def test_a_file_with_only_some_of_the_saved_columns_is_refused(replay):
    fleet = text_file("f.csv", (MONTHLY / "july.csv").read_text("utf-8").replace("Idade", "Anos"))
    done = replay(fleet, session=MONTHLY / "monthly.toml")
    assert done.status == 1
    assert 'it has 7 of the 8 columns that the session has saved, and lacks "Idade".' in done.err
    assert replay(fleet, "--column", "age=Anos", session=MONTHLY / "monthly.toml").column("srp") == [
        "HRS",
        "LRS",
    ]


def test_one_assumption_overrules_its_own_criterion_alone(replay, session_with):
    other = text_file("other.csv", without_columns(LEVELS_CSV, "COPF", "ROPF", "AGES").read_text())
    session = session_with(assume={"COPF": "low", "ROPF": "medium", "AGES": "3"})
    row = replay(other, "--assume", "age=20", session=session).rows[0]
    assert (row["COPF"], row["ROPF"], float(row["AGES"])) == ("low", "medium", 20)


def test_a_saved_date_serves_its_own_file_alone(run, session_with):
    ship = {code: level for code, level in oracle.BEST.items() if code != "AGES"} | {"Quilha": "2000-01-01"}
    fleet_file(Path("f.csv"), [ship])
    fleet_file(Path("other.csv"), [ship])
    session = session_with(columns={"keel_date": "Quilha"}, as_of=date(2001, 1, 1))

    def age(name):
        return float(rows_of(run("classify", session, name, "--details", "--format", "csv").out)[0]["AGES"])

    assert age("f.csv") == 1
    assert age("other.csv") > 26


@pytest.mark.parametrize(("last", "status"), [("2026-04-01", 0), ("2026-03-31", 1)])
def test_saved_inspections_serve_another_file_for_three_months(replay, session_with, last, status):
    other = text_file("other.csv", without_columns(LEVELS_CSV, "DEFC", "DETN").read_text())
    text_file("i.csv", "ship,date,deficiencies,detained", "a1,2023-07-01,9,yes", f"a2,{last},0,no")
    session = session_with(inspections="../i.csv")
    done = replay(other, session=session)
    assert done.status == status
    assert ("Give newer ones, with --inspections FILE" in done.err) == bool(status)
    assert replay("f.csv", session=session).status == 0


def test_a_saved_sheet_gives_way_where_there_is_none_of_that_name(replay, session_with):
    other = text_file("other.csv", LEVELS_CSV.read_text().replace("DEFC", "Falhas"))
    session = session_with(sheet="June", columns={"DEFC": "Falhas"})
    assert replay(other, session=session).column("category") == oracle.CATEGORIES


def test_a_saved_way_of_reading_helps_where_only_a_late_row_needs_it(replay, session_with):
    other = text_file("other.csv", LEVELS_CSV.read_text() + "a11,low,old,low,no,low,high,yes,high,yes")
    assert replay(other, session=session_with(skip_bad_rows=True)).column("category") == oracle.CATEGORIES


def test_an_option_comes_before_a_saved_match(replay, session_with):
    text_file("f.csv", LEVELS_CSV.read_text().replace("COPF", "A").replace("ROPF", "B"))
    session = session_with(columns={"COPF": "B", "ROPF": "A"})
    done = replay("f.csv", "--column", "COPF=A", "--column", "ROPF=B", session=session)
    assert (done.column("category"), done.doubts) == (oracle.CATEGORIES, [])


def test_matches_that_no_longer_fit_are_not_used(replay, session_with):
    done = replay(
        text_file("f.csv", LEVELS_CSV.read_text()), session=session_with(columns={"DEFC": "Falhas"})
    )
    assert done.column("category") == oracle.CATEGORIES


def test_a_command_that_needs_nothing_saved_gives_what_its_options_say(run, session_with):
    text_file("f.csv", LEVELS_CSV.read_text())
    text_file("i.csv", "ship,date,deficiencies,detained", "a1,2020-01-01,9,yes")
    session = session_with(inspections="../i.csv", as_of=date(2020, 1, 1))
    done = run("classify", session, "f.csv", "--format", "csv")
    assert ([row["category"] for row in rows_of(done.out)], done.doubts) == (oracle.CATEGORIES, [])


def test_gaps_are_allowed_in_any_file_that_needs_it(replay, session_with):
    path = without_columns(LEVELS_CSV, "COPF", "ROPF")
    session = session_with(allow_unknown=True, assume={"ROPF": "high"})
    for fleet in (path, text_file("other.csv", path.read_text())):
        row = replay(fleet, session=session).rows[0]
        assert (row["unknown"], row["assumed"]) == ("COPF", "ROPF")
    assert "unknown" not in replay(LEVELS_CSV, session=session).rows[0]


def test_the_sessions_regime_serves_any_fleet(run, replay, session_with):
    regime_file(("high_risk_points = 5", "high_risk_points = 3"))
    session = session_with(regime="../regime.toml")
    done = replay(LEVELS_CSV, session=session)
    assert (done.column("srp").count("HRS"), "regime.toml" in done.err) == (2, True)
    assert "regime.toml" in run("departures", session, "--format", "csv").err


def test_a_saved_input_is_never_replaced(run, session_with):
    without_columns(LEVELS_CSV, "DEFC", "DETN")
    text_file("i.csv", "ship,date,deficiencies,detained", "a1,2020-01-01,9,yes")
    assert (
        "one of the inputs"
        in run("classify", session_with(inspections="../i.csv"), "f.csv", "-o", "i.csv").err
    )


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("keys", "version"),
    [
        ({}, 1),
        ({"assume": {"COPF": "medium", "AGES": "12.5"}}, 2),
        ({"allow_unknown": True}, 2),
        ({"by_inspection": True}, 2),
        ({"regime": "regime.toml"}, 2),
    ],
)
def test_a_session_is_format_2_only_if_it_uses_a_new_key(paper, keys, version):
    file = SessionFile(saved(evolve(paper, fleet=FleetSource("f.csv", **keys)), Path("s.toml")))
    file.save(file.read())
    document = tomllib.loads(Path("s.toml").read_text("utf-8"))
    assert (document["format"], document["fleet"]) == (version, {"path": "f.csv", **keys})


def test_an_assumption_follows_its_criterion_and_its_level(paper):
    session = evolve(paper, fleet=FleetSource("f.csv", assume={"COPF": "low"}))
    session = edits.rename_level(session, "COPF", "low", "poor")
    session = edits.update_criterion(session, "COPF", evolve(session.criterion("COPF"), code="FIRM"))
    assert session.fleet.assume == {"FIRM": "poor"}
    assert edits.remove_criterion(session, "FIRM").fleet.assume == {}
