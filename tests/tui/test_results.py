"""The list of ships, its exports and the analyses."""

import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.session import Answer, Preference, Robustness
from srp_tui.tui.steps.cutoffs import CutoffsStep
from tests.support import oracle
from tests.support.analyst import Analyst
from tests.support.builders import (
    LEVELS_CSV,
    ROOT,
    fleet_file,
    rows_of,
    saved,
    with_own_criterion,
    without_columns,
)

RISKIEST_FIRST = ["a6", "a8", "a7", "a9", "a1", "a2", "a3", "a5", "a10", "a4"]


def exported(name):
    return [row["ship"] for row in rows_of(Path(name).read_text())]


@pytest.mark.slow
def test_the_riskiest_come_first_and_codes_are_words(finished):
    assert re.findall(r"(a\d+) \d\d\.", finished.words) == RISKIEST_FIRST
    assert "▶ a6 38.73 high high 5" in finished.words
    assert "Higher value is safer; more points is riskier" in finished.words


def heading_of(analyst):
    """The lines between the frame and the two that title the list."""
    _, row = analyst.place("  ship  ")
    return analyst.lines[2 : row - 1]


def test_a_short_terminal_has_three_lines_of_heading_and_a_tall_one_the_table(finished):
    assert len(heading_of(finished)) == 3
    assert "1 high, 7 standard, 2 low risk." in heading_of(finished)[2]
    assert "standard 0 7 0 7" in finished.press("a n").words
    assert "standard 0 7 0 7" in finished.press("escape escape").resize(80, 40).words


@pytest.mark.slow
def test_the_heading_counts_uncertain_ships_apart(paper):
    ships = [oracle.A6, oracle.BEST, {**oracle.A6, "COPF": ""}]
    source = FleetSource(str(fleet_file(Path("f.csv"), ships)), allow_unknown=True)
    heading = heading_of(Analyst(saved(paper, Path("s.toml")), source=source))
    assert len(heading) == 3
    assert "1 high, 0 standard, 1 low risk; 1 uncertain." in heading[2]


def test_sorting_searching_and_why_they_differ(paper):
    analyst = Analyst(saved(paper.with_categories(lambda_23=Fraction(52)), Path("s.toml")))
    assert "▶ a4" in analyst.press("s 2").words
    assert "≠ value ≤ 52, but under 5 points" in analyst.press("d").words
    assert "1 of 2" in analyst.press("d / a1 enter").words
    assert "with a value of 65.75" in analyst.press("down enter").words


@pytest.mark.sampled
@pytest.mark.parametrize("size", [(80, 24), (160, 48)])
def test_a_long_list_scrolls(paper, size):
    ships = fleet_file(Path("f.csv"), [oracle.A6] * 5000)
    analyst = Analyst(saved(paper, Path("s.toml")), size, FleetSource(str(ships))).press("end")
    assert "▶ s5000 38.73" in analyst.words
    assert "4,998 of 5,000" in analyst.click("s4998  ").words
    assert "Why this category" in analyst.click("▶ s4998").words


@pytest.mark.slow
def test_the_selected_ship_is_explained_beside_a_wide_list(finished):
    assert "High risk: the value is at or below" in finished.resize(160, 48).words
    assert "Low risk: every low-risk rule holds" in finished.press("end").words


@pytest.mark.slow
def test_own_criteria_keep_their_columns_and_scroll_into_view(paper):
    session = with_own_criterion(with_own_criterion(paper), "ANOTHER")
    ship = {**oracle.A6, "CREW": "good", "ANOTHER": "poor", "ship": "São João Terceiro"}
    analyst = Analyst(
        saved(session, Path("s.toml")), source=FleetSource(str(fleet_file(Path("f.csv"), [ship])))
    )
    assert "CREW" not in analyst.press("/ joao enter").words
    assert "CREW ANOTHER" in analyst.press("right " * 8).words
    assert " 16.62 0.00 " in analyst.words  # 4.25 of raw weights that sum to 17.075 + 2 × 4.25.


def test_the_fleet_is_hidden_until_asked_for(finished):
    assert "high risk" not in finished.go("Age of ship: cards").words
    assert "2 low, 7 standard, 1 high risk" in finished.press("v").words


@pytest.mark.slow
def test_exports_hold_what_is_shown_or_all(finished):
    finished.press("s 4 / a1 enter e s shown.csv enter").press("enter e a all.csv enter")
    assert (exported("shown.csv"), exported("all.csv")) == (["a1", "a10"], RISKIEST_FIRST)


@pytest.mark.slow
def test_an_export_gives_each_risk_in_words_also_where_it_is_uncertain(finished):
    without_columns(LEVELS_CSV, "COPF")
    finished.press("f f.csv enter k y e a all.csv enter")
    rows = {row["ship"]: (row["model risk"], row["SRP risk"]) for row in rows_of(Path("all.csv").read_text())}
    assert (rows["a6"][0], rows["a8"]) == ("standard to high", ("standard", "standard to high"))
    facts = rows_of(Path("all.csv").read_text())[0]["facts in words"].split("; ")
    assert facts[1:5] == [
        "Age of ship 22 years",
        "more than 5 deficiencies",
        "no detention",
        "Company performance unknown",
    ]


@pytest.mark.slow
def test_sister_ships_keep_the_ends_of_their_names(paper):
    ships = [{**oracle.A6, "ship": f"Nordic São João de Deus e Santa Maria {number}"} for number in (17, 18)]
    analyst = Analyst(saved(paper, Path("s.toml")), source=FleetSource(str(fleet_file(Path("f.csv"), ships))))
    assert re.findall(r"Nordic[^…]*….* (1\d) +38", analyst.screen) == ["17", "18"]


@pytest.mark.slow
def test_the_workbook_and_the_report(finished):
    assert "Wrote" in finished.press("e s enter").words
    assert openpyxl.load_workbook("s-results.xlsx").active["N2"].value == 38.73
    finished.press("escape e r enter")
    assert "38.73" in Path("s-report.html").read_text("utf-8")
    assert "exists already" in finished.press("escape e r s-report enter").words


@pytest.mark.slow
def test_an_export_needs_the_files_that_it_names(finished):
    Path("f.csv").write_text(LEVELS_CSV.read_text())
    finished.press("f f.csv enter y")
    Path("f.csv").write_text(LEVELS_CSV.read_text().replace("a1,", "other,"))
    assert "have changed since" in finished.press("e r enter").words
    Path("s.toml").write_text("# theirs\n" + Path("s.toml").read_text())
    assert "not the one shown" in finished.press("enter").words
    assert not Path("s-report.html").exists()


def test_analyses(finished):
    assert "3.25 1 1 1 1 1 1 0·" in finished.press("a r").words
    assert "4.25◂" not in finished.press("r 2 space to space 3 enter enter enter enter").words
    assert finished.saved.robustness.z == (Fraction(2), Fraction(3))
    assert "500 draws" in finished.press("escape s s 500 enter enter enter").words
    assert "26% of 62,496" in finished.press("escape escape m d").words
    Path("other.toml").write_bytes((ROOT / "sessions/synthetic-second-expert.toml").read_bytes())
    assert "4.25 3.00" in finished.press("escape a c other enter").words


@pytest.mark.slow
def test_default_ranges_keep_following_the_session(paper):
    analyst = Analyst(saved(evolve(paper, robustness=Robustness()), Path("s.toml")))
    assert analyst.press("a r r enter enter enter enter").saved.robustness == Robustness()


@pytest.mark.slow
def test_ranges_that_miss_the_sessions_own_values_say_so(finished):
    assert "leave out the session's own" in finished.press("b 60 enter enter a r").words


@pytest.mark.slow
def test_a_panel_that_was_hidden_shows_the_step_in_view(finished):
    finished.resize(160, 48)
    first_words = " ".join(CutoffsStep.HELP.split()[:6])
    for _ in range(2):
        assert first_words in finished.press("g 6").words
        finished.press("g 5 g 7")


@pytest.mark.slow
def test_the_caption_counts_the_test_answers_against_the_model_and_names_a_range(paper):
    against = Answer({"AGES": Fraction(0)}, {"AGES": Fraction(20)}, Preference.SECOND)
    weighting = paper.weighting.traded(None, Fraction(3), Fraction(5))
    session = evolve(paper, answers=(against, against), weighting=weighting)
    words = Analyst(saved(session, Path("s.toml")), size=(160, 48)).words
    assert "2 test answers against the model; the trade-off is a range." in words
