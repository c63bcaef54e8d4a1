"""Which ships first, and which lines fit a capacity, by keys alone."""

from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from srp_tui.core.fleet_source import FleetSource
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import fleet_file, rows_of, saved

A8 = oracle.A6 | {"AGES": Fraction(15), "COPF": "medium"}
THREE = [(A8, "2025-08-01"), (oracle.BEST | {"DEFC": "high"}, "2025-12-01"), (oracle.BEST, "2025-12-01")]


def with_fleet(session, pairs, size=(80, 24), **options):
    path = fleet_file(Path("f.csv"), [ship | {"last_inspection": day} for ship, day in pairs])
    return Analyst(
        saved(session, Path("s.toml")), size, FleetSource(str(path), as_of=date(2026, 7, 1), **options)
    )


@pytest.mark.slow
@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_a_capacity_chooses_ships_and_each_says_why(paper, size):
    analyst = with_fleet(paper, THREE, size)
    analyst.press("i")
    assert "1 priority I, 1 priority II, 1 not due" in analyst.words
    assert "factors are not modelled" in analyst.words
    assert "1 chosen. The SRP would swap 1 for another." in analyst.press("1").words
    days = "2025-12-01 2026-06-01 " if size == (160, 48) else ""
    assert f"▶ ✓ 1 s2 {days}I high" in analyst.words
    assert "s1: due now, by 2026-08-01 at the latest; standard risk" in analyst.press("down").words
    assert "with a value of 51.25" in analyst.press("enter").words


@pytest.mark.sampled
@pytest.mark.parametrize("width", [80, 120, 140, 144])
def test_the_buttons_show_whole_beside_the_sidebars(paper, width):
    analyst = Analyst(saved(paper, Path("s.toml")), (width, 30))
    assert "/ Find e Export" in analyst.words
    assert "l High-risk line c Capacity" in analyst.press("b l 7 0").words


@pytest.mark.slow
def test_where_the_srp_would_choose_otherwise(paper):
    analyst = with_fleet(paper, THREE).press("i 1 d")
    assert "1 ship chosen, but the SRP would pass over" in analyst.words
    assert "▶ ✓ 1 s2" in analyst.words
    assert "▶ 2 s1 II standard 51.25 ✓ 1" in analyst.press("d").words
    assert "0 ships passed over" in analyst.press("0 enter").words
    assert "3 chosen, 1 of them not due" in analyst.press("escape i").words


@pytest.mark.slow
def test_the_export_is_the_commands(paper, run):
    analyst = with_fleet(paper, THREE).press("i 2 e").press("p . c s v enter")
    assert "✓ Wrote" in analyst.words
    run("priorities", "s.toml", "f.csv", "--capacity", 2, "--as-of", "2026-07-01", "-o", "q.csv")
    assert Path("p.csv").read_text() == Path("q.csv").read_text()
    assert [row["chosen"] for row in rows_of(Path("p.csv").read_text())] == ["true", "true", "false"]
    before = Path("f.csv").read_text()
    assert "Wrote" not in analyst.press("enter e f . c s v enter").words
    assert Path("f.csv").read_text() == before


@pytest.mark.slow
def test_a_long_list_and_the_mouse(paper):
    analyst = with_fleet(paper, [(oracle.A6, "2025-01-01")] * 5000).press("i end")
    assert "▶ 5,000 s5000" in analyst.words
    assert "s4998: overdue" in analyst.click("s4998  ").words
    assert "7 chosen" in analyst.press("7").words
    assert "Which ships first?" in analyst.paste("x-1").words


def test_a_ship_with_unknown_facts_is_ranked_too(paper):
    pairs = [*THREE, (oracle.A6 | {"COPF": ""}, "2026-06-01")]
    analyst = with_fleet(paper, pairs, allow_unknown=True).press("i")
    assert "Unknown facts leave open the category of 1 ship" in analyst.words
    assert "find out: Company performance (settles 1)" in analyst.press("n").words
    assert "4 ships, in order" in analyst.press("escape e").words
    assert (
        "Left out for unknown facts: 1 ship" in analyst.press("escape escape").go("Cut-offs").press("c").words
    )
    assert "3 of 4 ships from" in analyst.press("escape").words


@pytest.mark.slow
def test_the_column_of_dates_can_be_chosen(paper):
    path = fleet_file(Path("f.csv"), [ship | {"Visita": day} for ship, day in THREE])
    source = FleetSource(str(path), as_of=date(2026, 7, 1))
    analyst = Analyst(saved(paper, Path("s.toml")), source=source)
    assert "by risk alone" in analyst.press("i").words
    assert "Visita: 2025-08-01" in analyst.press("escape f c end enter enter").words
    assert "1 priority I, 1 priority II, 1 not due" in analyst.press("escape y i").words


@pytest.mark.slow
def test_a_bad_date_is_shown_with_its_line(paper):
    assert 'line 2: "soon"' in with_fleet(paper, [(A8, "soon")]).press("i").words


@pytest.mark.sampled
@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_the_lines_that_fit_a_capacity(paper, size):
    analyst = Analyst(saved(paper, Path("s.toml")), size).go("Cut-offs").press("c 8")
    assert "No line fits 8 inspections a year" in analyst.words
    assert "40: 1 high-risk ship, and 9.7 to 11.8 inspections a year. It does not fit." in analyst.words
    assert "Lines up to 59.5" in analyst.press("backspace 1 1").words
    assert "It fits, if ships" in analyst.words
    assert "It fits." in analyst.press("backspace 2").words
    assert analyst.press("escape").saved.categories.lambda_23 == 40


def test_lines_stay_below_the_low_risk_one_before_any_is_set(paper):
    session = paper.with_categories(lambda_23=None, lambda_12=Fraction(45))
    analyst = Analyst(saved(session, Path("s.toml"))).go("Rules").press("enter c 9 9")
    assert "Lines up to 44.99 fit" in analyst.words
    assert "The line is now" not in analyst.words
