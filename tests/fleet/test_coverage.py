"""An inspections file speaks only for the days that it covers."""

from datetime import date, timedelta
from pathlib import Path

import pytest
from attrs import evolve

import srp_tui
from srp_tui.core.fleet_source import FleetSource
from tests.support import oracle
from tests.support.builders import CASES, PAPER, fleet_file, rows_of, saved, text_file

FILES = CASES / "conclusions"
FLEET = FILES / "fleet.csv"
LISTS = ("--lists", CASES / "lists.toml")
AS_OF = ("--as-of", "2026-07-01")
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN")}


@pytest.fixture
def said(run):
    """What a command prints on standard output, as one line."""

    def said(inspections, *options, command="classify", fleet=FLEET):
        done = run(command, PAPER, fleet, *LISTS, *AS_OF, "--inspections", inspections, *options)
        assert done.status == 0, done.err
        return " ".join(done.out.split())

    return said


def test_one_month_says_how_many_ships_it_makes_high_risk(said):
    assert said(FILES / "one-month.csv").startswith(
        "! one-month.csv covers only 0.7 of the 36 months (2026-06-03 to 2026-06-24). "
        "1 ship is high risk only for having no row."
    )


def test_one_month_leaves_open_what_the_others_could_add(replay):
    done = replay(FLEET, *LISTS, "--inspections", FILES / "one-month.csv", "--allow-unknown")
    assert (done.rows[2]["category_best"], done.rows[2]["category_worst"]) == ("C1", "C3")
    # Nine deficiencies at one inspection are more than five, whatever else happened.
    assert done.column("unknown") == ["DETN", "DEFC, DETN", "DEFC, DETN"]
    # A ship with a row was inspected, so no rule makes it high risk.
    assert done.rows[1]["category_worst"] == "C2"
    assert "--allow-unknown" not in done.err


def test_a_stale_file_says_so_in_the_headline(said):
    text = said(FILES / "stale.csv")
    assert "ends on 2022-11-15, before the 36 months begin on 2023-07-01." in text
    assert "3 ships are high risk only for having no row." in text


def test_a_ship_that_is_high_risk_anyway_is_not_counted(said):
    worst = {**PARTICULARS, "ACCI": "high", "AGES": 30, "FLPF": "very low", "COPF": "low"}
    fleet = fleet_file(Path("f.csv"), [PARTICULARS, worst, PARTICULARS, PARTICULARS])
    record = text_file("i.csv", "ship,date,deficiencies,detained", "s1,2026-06-01,0,no")
    assert "2 ships are high risk only" in said(record, fleet=fleet)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("first", "last", "partial"),
    [
        ("2023-10-01", "2026-07-01", False),
        ("2023-10-02", "2026-07-01", True),
        ("2020-01-01", "2026-04-01", False),
        ("2020-01-01", "2026-03-31", True),
        ("2023-09-01", "2026-06-01", False),
        ("2023-09-01", "2026-05-30", True),
        ("2026-08-01", "2026-09-01", True),
    ],
)
def test_more_than_three_months_must_be_missing(said, first, last, partial):
    record = text_file(
        "i.csv", "imo,date,deficiencies,detained", *(f"1000019,{day},0,no" for day in (first, last))
    )
    assert said(record).startswith("! i.csv") == partial
    stated = ("--history-from", first, "--history-to", last)
    assert said(FILES / "one-month.csv", *stated).startswith("!") == partial


def test_a_history_that_is_said_to_be_whole_is_taken_so(replay):
    whole = ("--history-from", "2023-07-01", "--history-to", "2026-07-01", "--allow-unknown")
    done = replay(FLEET, *LISTS, "--inspections", FILES / "one-month.csv", *whole)
    assert done.column("category") == ["C2", "C1", "C3"]


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (("--history-from", "2026-01-01", "--history-to", "2025-01-01"), "back to 2025-01-01"),
        (("--history-from", "2026-06-30"), "cannot cover 2026-06-30 to 2026-06-24"),
    ],
)
def test_days_in_the_wrong_order_are_refused(replay, options, cause):
    done = replay(FLEET, *LISTS, "--inspections", FILES / "one-month.csv", *options)
    assert done.status == 1
    assert cause in done.err


def test_the_days_are_saved_and_serve_their_own_file_only(run, paper):
    source = FleetSource(
        str(FLEET),
        inspections=str(FILES / "one-month.csv"),
        history_from=date(2023, 7, 1),
        history_to=date(2026, 7, 1),
    )
    path = saved(evolve(paper, fleet=source), Path("s.toml"))
    assert "format = 3" in path.read_text()
    assert srp_tui.load_session(path).fleet.history_from == date(2023, 7, 1)
    for name, doubted in (("one-month.csv", False), ("stale.csv", True)):
        done = run("classify", path, FLEET, *LISTS, *AS_OF, "--inspections", FILES / name)
        assert done.out.startswith("!") == doubted


def test_months_missing_from_the_middle_of_a_busy_file_are_pointed_out(said):
    days = [date(2023, 7, 1) + timedelta(count) for count in range(0, 1097, 3)]
    rows = [f"1000019,{day},0,no" for day in days if day.year != 2025]
    record = text_file("i.csv", "imo,date,deficiencies,detained", *rows)
    assert "has no row between 2024-12-31 and 2026-01-01. 2 ships are high risk only" in said(record)


def test_a_list_of_detentions_is_refused_with_both_ways_on(replay):
    done = replay(FLEET, *LISTS, "--inspections", FILES / "detentions-only.csv")
    assert (done.status, done.out) == (1, "")
    assert "--assume DEFC=LEVEL" in done.err
    assert "--allow-unknown" in done.err


@pytest.mark.parametrize(
    ("options", "deficiencies"),
    [(("--assume", "DEFC=low"), ["medium", "low", "low"]), (("--allow-unknown",), ["medium", "", ""])],
)
def test_a_list_of_detentions_gives_the_detentions(replay, options, deficiencies):
    done = replay(FLEET, *LISTS, "--inspections", FILES / "detentions-only.csv", *options)
    assert done.column("DETN") == ["more", "no", "no"]
    assert done.column("DEFC") == deficiencies
    assert "lists detentions only" in done.err


@pytest.mark.sampled
@pytest.mark.parametrize(("detained", "released", "status"), [(9, 0, 0), (10, 0, 1), (10, 1, 0)])
def test_it_takes_ten_rows_and_every_one_detained(replay, detained, released, status):
    outcomes = ["yes"] * detained + ["no"] * released
    rows = [f"1000019,2025-01-{day:02},9,{outcome}" for day, outcome in enumerate(outcomes, 1)]
    record = text_file("i.csv", "imo,date,deficiencies,detained", *rows)
    assert replay(FLEET, *LISTS, "--inspections", record).status == status


def test_dates_of_detention_make_a_list_of_detentions(replay):
    record = text_file("i.csv", "IMO,Date of detention,Deficiencies", "1000019,2025-01-01,9")
    assert "every row is a detention" in replay(FLEET, *LISTS, "--inspections", record).err
    done = replay(FLEET, *LISTS, "--inspections", record, "--assume", "DEFC=low")
    assert done.column("DETN") == ["one", "no", "no"]


def test_a_list_of_detentions_makes_no_clean_ship_overdue(run):
    options = ("--inspections", FILES / "detentions-only.csv", "--assume", "DEFC=low", "--format", "csv")
    done = run("priorities", PAPER, FLEET, *LISTS, *AS_OF, *options)
    assert [row["priority"] for row in rows_of(done.out)] == ["", "", ""]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("covered", "expected"),
    [
        # Seen up to the reference date, it was last inspected before June: perhaps on 31 May.
        (("2026-06-01", "2026-06-30"), {"s1": ("not due", "not due"), "s2": ("I", "not due")}),
        # On 31 December 2023 at the latest, so even a low-risk ship is due.
        (("2024-01-01", "2026-06-30"), {"s1": ("not due", "not due"), "s2": ("I", "II")}),
        # Nothing is known of the last year.
        (("2020-01-01", "2025-06-01"), {"s1": ("I", "not due"), "s2": ("I", "not due")}),
    ],
)
def test_the_months_that_are_missing_leave_the_priority_open(run, covered, expected):
    record = text_file("i.csv", "ship,date,deficiencies,detained", *(f"s1,{day},0,no" for day in covered))
    fleet = fleet_file(Path("f.csv"), [PARTICULARS] * 2)
    done = run(
        "priorities", PAPER, fleet, *AS_OF, "--inspections", record, "--allow-unknown", "--format", "csv"
    )
    assert {row["ship"]: (row["priority"], row["priority_best"]) for row in rows_of(done.out)} == expected
    assert "Priority I only for having no row: 1 ship." in done.err


@pytest.mark.parametrize("command", ["priorities"])
def test_other_commands_have_the_same_headline(said, command):
    assert "1 ship is high risk only for having no row." in said(FILES / "one-month.csv", command=command)


def test_the_report_has_it_on_its_first_page(run):
    run("report", PAPER, FLEET, *LISTS, *AS_OF, "--inspections", FILES / "one-month.csv", "-o", "r.html")
    first_page = Path("r.html").read_text("utf-8").partition("</article>")[0]
    assert "1 ship is high risk only for having no row." in first_page


def test_the_api_warns_of_it(model):
    options = {"lists": LISTS[1], "inspections": FILES / "one-month.csv", "as_of": "2026-07-01"}
    with pytest.warns(srp_tui.SrpWarning) as caught:
        srp_tui.classify(model, FLEET, **options)
    assert any("1 ship is high risk only" in str(each.message) for each in caught)
    with pytest.warns(srp_tui.SrpWarning) as caught:
        srp_tui.classify(model, FLEET, history_from="2023-07-01", **options)
    assert not any("high risk only" in str(each.message) for each in caught)


def test_assumptions_and_skipped_rows_stand_above_the_result(run):
    ships = [{**oracle.BEST, "COPF": ""}, {**oracle.BEST, "AGES": "old"}, oracle.BEST]
    done = run(
        "classify", PAPER, fleet_file(Path("f.csv"), ships), "--assume", "COPF=high", "--skip-bad-rows"
    )
    assert done.out.splitlines()[:2] == [
        '! Assumed, not known: "high-performing company" for 1 ship.',
        "! 1 row could not be used, and is left out.",
    ]
