"""What a result cannot be read without stands above it, on standard output."""

from fractions import Fraction
from pathlib import Path

import pytest

from srp_tui.core.session.building import overridden
from tests.support import oracle
from tests.support.builders import CASES, PAPER, ROOT, fleet_file, saved, text_file
from tests.support.report import Page

AS_OF = ("--as-of", "2026-07-01")
LISTS = ("--lists", CASES / "lists.toml")
FILES = CASES / "conclusions"
OUTRANKING = ROOT / "sessions" / "synthetic-outranking.toml"
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN")}
A8 = {**oracle.A6, "AGES": Fraction(15), "COPF": "medium"}
ANALYSES = ["robustness", "simulate", "compare"]
COMMANDS = ["classify", "priorities", "explain", "outrank", *ANALYSES]


@pytest.fixture
def said(run):
    """What a command prints on standard output, or on the report's first page, as one line."""

    def said(command, fleet, *options, session=OUTRANKING):
        arguments = [session, fleet]
        if command == "compare":
            arguments = [session, PAPER, "--ships", fleet]
        if command == "explain":
            arguments.append("#1")
        if command == "report":
            arguments += ["-o", "r.html"]
        done = run(command, *arguments, *AS_OF, *options)
        assert done.status == 0, done.err
        if command == "report":
            return Page("r.html").parts["summary"]
        return " ".join(done.out.split())

    return said


def fleet(*ships):
    return fleet_file(Path("f.csv"), ships)


def inspections(*rows):
    return text_file("i.csv", "ship,date,deficiencies,detained", *rows)


@pytest.mark.sampled
@pytest.mark.parametrize("command", [*COMMANDS, "report"])
def test_a_short_history(said, command):
    out = said(command, FILES / "fleet.csv", *LISTS, "--inspections", FILES / "one-month.csv")
    assert "one-month.csv covers only 0.7 of the 36 months" in out


@pytest.mark.sampled
@pytest.mark.parametrize("command", COMMANDS)
def test_assumed_facts_and_skipped_rows(said, command):
    ships = fleet(oracle.BEST | {"COPF": ""}, oracle.BEST | {"AGES": "old"})
    out = said(command, ships, "--assume", "COPF=high", "--skip-bad-rows")
    assert "! Assumed, not known: " in out
    assert "! 1 row could not be used, and is left out." in out


@pytest.mark.sampled
@pytest.mark.parametrize("command", [*COMMANDS, "report"])
def test_a_ship_on_two_rows(said, command):
    out = said(command, fleet(oracle.A6 | {"imo": "1000019"}, oracle.A6 | {"imo": "1000019"}))
    assert "1 IMO number on more than one row, such as 1000019." in out


@pytest.mark.sampled
@pytest.mark.parametrize("command", ANALYSES)
def test_ships_that_an_analysis_leaves_out(said, command):
    out = said(command, fleet(oracle.BEST, oracle.A6 | {"COPF": ""}), "--allow-unknown")
    first, second = out.split(". ")[:2]
    assert "fully known ship" in first
    assert second.startswith("Left out, for their unknown facts: 1 of 2 ships")


@pytest.mark.sampled
@pytest.mark.parametrize("command", ["classify", "priorities", "report"])
def test_a_name_that_the_inspections_spell_otherwise(said, command):
    rows = inspections("s1,2023-07-02,0,no", "MV s2,2026-06-20,0,no")
    out = said(command, fleet(PARTICULARS, PARTICULARS), "--inspections", rows)
    assert 'has 1 name that no ship of the fleet bears, such as "mv s2". 1 ship is high risk only for' in out


def test_other_ships_in_the_inspections_are_no_doubt_if_every_ship_has_a_row(said):
    rows = inspections("s1,2023-07-02,0,no", "other,2026-06-20,0,no")
    assert "!" not in said("classify", fleet(PARTICULARS), "--inspections", rows)


def test_one_clean_row_does_not_make_a_list_of_detentions_a_history(said):
    detentions = [f"s1,{year}-{month:02}-01,9,yes" for year in (2024, 2025) for month in range(1, 13)]
    rows = inspections("s1,2023-07-02,0,no", *detentions, "s1,2026-06-20,9,yes")
    out = said("classify", fleet(PARTICULARS, PARTICULARS), "--inspections", rows)
    assert out.startswith("! i.csv lists mostly detentions. 1 ship is high risk only for having no row.")


def test_one_old_row_does_not_make_a_month_a_history(said):
    rows = inspections("s1,2023-07-01,0,no", *(f"s1,2026-06-0{day},0,no" for day in (1, 2, 3)))
    out = said("classify", fleet(PARTICULARS, PARTICULARS), "--inspections", rows)
    assert out.startswith("! i.csv has no row between 2023-07-01 and 2026-06-01. 1 ship is high risk only")


def test_a_company_that_the_lists_spell_otherwise(said):
    ship = {code: level for code, level in oracle.A6.items() if code != "COPF"}
    out = said("classify", fleet(ship | {"company": "Synthetic Shiping"}), *LISTS)
    assert out.startswith("! Your lists do not name 1 company, taken as ")
    assert '"Synthetic Shiping" (near "Synthetic Shipping")' in out


def test_the_flag_list_that_was_used_and_its_years(said):
    out = said("classify", FILES / "white-not-in-lists.csv", *LISTS)
    assert out.startswith("! For 2 flags not on your lists, the colour comes from the Paris MoU's flag list")
    assert "to 6 July 2027." in out


@pytest.mark.sampled
@pytest.mark.parametrize("command", ["classify", "priorities", "explain", "outrank"])
def test_numbers_that_are_not_the_experts(said, command):
    out = said(command, fleet(oracle.A6), "--z", "2", "--lambda-23", "0")
    assert "! Set for this run, not by the expert: z at 2 and the high-risk line at 0." in out


def test_priority_for_want_of_a_date(said):
    days = ["", "2026-07-02", "2026-06-01"]
    out = said("priorities", fleet(*(oracle.BEST | {"last_inspection": day} for day in days)))
    assert "lies after 2026-07-01, the reference date, for 1 ship" in out
    assert "! Priority I only for having no date: 2 ships." in out


def test_inspections_that_end_weeks_before_the_day(said):
    rows = inspections("s1,2023-01-02,0,no", "s1,2026-04-05,0,no")
    out = said("priorities", fleet(PARTICULARS), "--inspections", rows)
    assert "! The inspections end on 2026-04-05; a ship may have had one since." in out


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("deficiencies", "day", "disagree"),
    [("low", "2023-06-30", True), ("low", "2023-07-01", False), ("high", "2026-06-01", True)],
)
def test_a_date_that_the_deficiencies_contradict(said, deficiencies, day, disagree):
    out = said("priorities", fleet(oracle.BEST | {"DEFC": deficiencies, "last_inspection": day}))
    assert ("the last inspection and the deficiencies disagree" in out) == disagree


@pytest.mark.parametrize(("capacity", "tied"), [(1, False), (2, True), (3, False)])
def test_a_tie_for_the_last_place(said, capacity, tied):
    out = said("priorities", fleet(oracle.A6, A8, A8), "--capacity", capacity)
    assert ("The last place is a tie" in out) == tied


@pytest.mark.parametrize("command", ["robustness", "simulate"])
def test_a_ship_that_every_variation_moves_does_not_keep_its_category(said, paper, command):
    """a8 is worth 51.25, and the session's range for the line is 35 to 45."""
    session = saved(overridden(paper, lambda_23=Fraction(60)), Path("s.toml"))
    assert said(command, fleet(A8), session=session).startswith("1 of 1 ship changes category")
    if command == "robustness":
        out = said(command, fleet(A8), "--ship", "s1", session=session)
        assert out.startswith("s1 moves between standard and high risk")
        assert "The ranges leave out the session's own high-risk line." in out


def test_good_files_get_no_warning(said):
    for command in COMMANDS:
        assert "!" not in said(command, fleet(oracle.A6, oracle.BEST))
