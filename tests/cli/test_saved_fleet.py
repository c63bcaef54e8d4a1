"""What the commands take from a session's [fleet], and how its keys are saved."""

import tomllib
from datetime import date
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session import criteria_edits as edits
from srp_tui.storage.session_file import SessionFile
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    LISTS,
    SHIPS_CSV,
    regime_file,
    rows_of,
    saved,
    text_file,
    without_columns,
)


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
    assert "saved in work/s.toml under [fleet]. columns: DEFC=Falhas; lists:" in done.err
    assert (
        "no column gives DEFC" in replay(text_file("other.csv", text), "--lists", LISTS, session=session).err
    )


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


def test_gaps_are_allowed_only_in_the_file_that_they_were_allowed_for(replay, session_with):
    path = without_columns(LEVELS_CSV, "COPF", "ROPF")
    session = session_with(allow_unknown=True, assume={"ROPF": "high"})
    row = replay(path, session=session).rows[0]
    assert (row["unknown"], row["assumed"]) == ("COPF", "ROPF")
    assert replay(text_file("other.csv", path.read_text()), session=session).status == 1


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
