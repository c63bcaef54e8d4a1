import json
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

import srp_tui
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.criteria_edits import add_criterion
from srp_tui.core.session.objections import Objection
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, ROOT, fleet_file, rows_of, saved, without_columns
from tests.support.report import Page

A6 = ("revisit", PAPER, LEVELS_CSV, "a6", "--should-be", "standard")


def words(text):
    return " ".join(text.split())


def test_the_json(run):
    found = json.loads(run(*A6, "--format", "json").out)
    assert (found["ship"], found["category"], found["decided_by"]) == ("a6", "C3", "at or below lambda_23")
    assert [each["size"] for each in found["revisions"]] == [1, 2, 2, 2, 2, 3]
    first = found["revisions"][0]
    assert first["changes"] == [{"step": "cards", "table": "AGES", "about": ["25", "20"], "from": 0, "to": 1}]
    assert (round(first["value"], 2), first["others_moved"]) == (40.41, 0)


def test_a_revision_is_written_to_a_new_session_with_its_objection(run):
    assert run(*A6, "--apply", 4, "--save-as", "new.toml").status == 0
    assert Path("new.toml").read_text().startswith("format = 3")
    ships = srp_tui.classify(srp_tui.build_model(srp_tui.load_session("new.toml")), LEVELS_CSV)
    assert (round(ships["value"][5], 2), ships["category"][5]) == (40.69, "C2")
    assert "This objection is met." in words(run("show", "new.toml").out)
    assert "it exists already" in run(*A6, "--apply", 1, "--save-as", "new.toml").err


def test_the_new_session_still_finds_the_saved_fleet(run):
    session = ROOT / "sessions" / "synthetic-monthly.toml"
    june = ROOT / "demo" / "synthetic-fleet-june.csv"
    rows = rows_of(run("classify", session, june, "--format", "csv").out)
    ship = next(each["Ship"] for each in rows if each["category"] == "C2" and float(each["value"]) < 41)
    assert (
        run(
            "revisit", session, june, ship, "--should-be", "high", "--apply", 1, "--save-as", "new.toml"
        ).status
        == 0
    )
    assert Path(srp_tui.load_session("new.toml").fleet.path).samefile(june)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (("a66", "--should-be", "low"), 'there is no ship "a66"'),
        (("a6", "--should-be", "high"), '"a6" is high risk already'),
        (("a6", "--should-be", "standard", "--apply", 1), "go together"),
        (("a6", "--should-be", "standard", "--apply", 7, "--save-as", "n.toml"), "found 6 revisions"),
    ],
)
def test_refusals(run, arguments, message):
    done = run("revisit", PAPER, LEVELS_CSV, *arguments)
    assert done.status
    assert message in done.err
    assert not Path("n.toml").exists()


def test_a_name_that_two_ships_share(run):
    fleet_file(Path("f.csv"), [{**oracle.A6, "ship": "twin"}, {**oracle.BEST, "ship": "twin"}])
    assert 'Choose one: "#1", "#2"' in run("revisit", PAPER, "f.csv", "twin", "--should-be", "standard").err


def test_a_command_that_is_only_offered_writes_no_session(run):
    fleet = without_columns(LEVELS_CSV, "RORE")
    done = run("revisit", PAPER, fleet, "a6", "--should-be", "standard", "--apply", 1, "--save-as", "n.toml")
    assert "command runs" in done.err
    assert not Path("n.toml").exists()


def test_a_rule_is_named(run):
    out = words(run("revisit", PAPER, LEVELS_CSV, "a6", "--should-be", "low").out)
    assert "No card or line can change that, since low risk is ruled out by: more than 5 deficiencies" in out


@pytest.mark.slow
def test_nothing_near_makes_a8_high_risk(run):
    out = words(run("revisit", PAPER, LEVELS_CSV, "a8", "--should-be", "high").out)
    assert "Moving one or two answers by up to 3 cards, points or units would not do it." in out


def test_the_page_to_sign_lists_each_objection_as_it_stands(run, paper):
    session = evolve(paper, objections=(Objection("older", oracle.A6, Category.C2),))
    session = add_criterion(session, Criterion("G", "Crew", Kind.GATE, ("no", "yes")))
    ship = {**oracle.A6, "G": "no"}
    newer = (Objection("<b>a6", ship, Category.C2), Objection("sister", ship, Category.C3))
    path = saved(evolve(session, objections=session.objections + newer), Path("s.toml"))
    assert run("report", path, LEVELS_CSV, "--assume", "G=no", "-o", "r.html").status == 0
    page = Page("r.html")
    assert "The model goes against 1 objection, about <b>a6." in page.parts["summary"]
    for sentence in (
        "I call <b>a6 standard risk.",
        "This objection is unmet: the model makes it high risk.",
        "This objection is met.",
        "This objection is outdated: the ship no longer has a level on Crew.",
    ):
        assert sentence in page.parts["judgments"]


def test_a_bad_objection_in_a_file_is_named(run):
    text = PAPER.read_text() + '\n[[objections]]\nname = "x"\nshould_be = "medium"\nship = { AGES = 3 }\n'
    Path("s.toml").write_text(text)
    done = run("show", "s.toml")
    assert done.status == 1
    assert "objections" in done.err
    assert "standard" in done.err


def test_an_age_from_a_date_reads_with_two_decimals(run, paper):
    objection = Objection.about("x", {**oracle.A6, "AGES": Fraction(8815, 365)}, Category.C2, paper.criteria)
    assert "Age of ship 24.15 years" in words(
        run("show", saved(evolve(paper, objections=(objection,)), Path("s.toml"))).out
    )
