"""What the commands say of rules, of a range of z and of the answers about the cut-off."""

import json
import zipfile
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

import srp_tui
from srp_tui.core.model.weights import Indifference
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, RULES, fleet_file, saved, with_own_criterion
from tests.support.rules import above

RANGE = "3 to 5 times as much as the bottom one, so the middle is used (4 times)"


@pytest.fixture
def words(run):
    """A command's output on one line. A session among the arguments is saved first."""

    def words(*arguments):
        paths = (
            saved(each, Path("s.toml")) if isinstance(each, srp_tui.Session) else each for each in arguments
        )
        return " ".join(run(*paths).out.split())

    return words


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("arguments", "verdict"),
    [
        (("explain", PAPER, LEVELS_CSV, "a6"), "a6 is high risk, with a value of 38.73."),
        (("robustness", PAPER, LEVELS_CSV), "1 of 10 ships changes category when the trade-off and"),
        (("robustness", PAPER, LEVELS_CSV, "--ship", "a6"), "a6 moves between standard and high risk"),
        (("robustness", PAPER, LEVELS_CSV, "--ship", "a4"), "a4 stays low risk"),
        (("simulate", PAPER, LEVELS_CSV), "1 of 10 ships changes category among the models"),
        (("departures", PAPER), "The model and the official profile (SRP) part on 26% of 62,496"),
        (("compare", PAPER, PAPER), "The experts' answers give the same model."),
        (("compare", PAPER, RULES), "The experts differ on the weights and the rules."),
        (
            ("compare", PAPER, PAPER, "--ships", LEVELS_CSV),
            "The experts agree on the category of every ship.",
        ),
    ],
)
def test_each_analysis_opens_with_its_verdict(words, arguments, verdict):
    assert words(*arguments).startswith(verdict)


def test_an_explanation_is_in_words(words):
    said = words("explain", PAPER, LEVELS_CSV, "a6")
    assert "at or below the high-risk line (40)" in said
    assert "The official profile (SRP) is high risk: 5 points" in said
    assert "The value rises with safety, and the official points rise with risk." in said


def test_an_explanation_names_the_threshold(words):
    ships = [oracle.BEST | {"AGES": "15.001"}, oracle.BEST | {"AGES": "21", "FLPF": "low"}]
    path = fleet_file(Path("f.csv"), ships)
    first = words("explain", RULES, path, "s1")
    assert "low risk is ruled out by: Age of ship more than 15 years" in first
    assert "Age of ship 15.001 years" in first
    assert "If Age of ship (years) is from 0 to 15: low risk" in first
    assert "applies: Age of ship more than 20 years together with" in words("explain", RULES, path, "s2")


def test_experts_who_differ_only_in_a_combined_rule(paper, words):
    other = paper.with_categories(high_risk_all=({"AGES": above(20), "DETN": ("more",)},))
    said = words("compare", PAPER, other)
    assert said.startswith("The experts differ on the rules.")
    assert "Age of ship more than 20 years, together with 2 or more detentions" in said


@pytest.mark.parametrize(
    ("said", "working"),
    [
        (("AGES", Fraction(15)), "so z = 100 / 23.529 = 4.25."),
        (
            ("AGES", Fraction(10), Fraction(15)),
            "from 100 / 47.059 = 2.125 to 100 / 23.529 = 4.25. Its middle is 3.1875.",
        ),
        (("ROPF", "medium", None, True), "so z = 1 + (100 / 50 − 1) / 0.6 = 2.6667."),
        (
            ("ROPF", "medium", "low", True),
            "2.6667, with no upper end. Halfway from 0 to 50, z = 1 + (100 / 25 − 1) / 0.6 = 6.",
        ),
    ],
)
def test_the_working_of_z(paper, words, said, working):
    assert working in words("show", evolve(paper, weighting=paper.weighting.traded(Indifference(*said))))


def test_a_range_of_z_is_announced_everywhere(run, words):
    for arguments in (("show", RULES), ("departures", RULES), ("classify", RULES, LEVELS_CSV)):
        assert RANGE in " ".join(run(*arguments).err.split())
    assert "middle" not in run("classify", RULES, LEVELS_CSV, "--z", 4).err
    assert "(3 + 5) / 2 = 4" in words("show", RULES)
    with pytest.warns(srp_tui.SrpWarning, match="3 to 5 times"):
        srp_tui.classify(srp_tui.build_model(load_session(RULES)), LEVELS_CSV)


def test_the_report_and_the_workbook_hold_the_rules(run):
    run("report", RULES, LEVELS_CSV, "-o", "r.html")
    page = Path("r.html").read_text("utf-8")
    for part in (RANGE, "more than 20 years, together with", "however well it is run", "not high risk"):
        assert part in page
    run("classify", RULES, LEVELS_CSV, "-o", "r.xlsx")
    with zipfile.ZipFile("r.xlsx") as book:
        cells = "".join(book.read(name).decode() for name in book.namelist())
    for part in ("at most 15", "High risk on all of", "above 20", "z is the middle of"):
        assert part in cells


def test_show_says_how_the_line_fits_the_answers(words):
    session = load_session(RULES)
    assert "(λ23 = 40) goes against none of these answers" in words("show", session)
    moved = words("show", session.with_categories(lambda_23=Fraction(10)))
    assert "goes against 1 answer," in moved
    assert "No single line" not in moved
    swapped = tuple(evolve(each, high_risk=not each.high_risk) for each in session.categories.answers)
    said = words("show", session.with_categories(answers=swapped))
    assert "No single line fits these answers: ship 1 was called high risk, and ship 2" in said


def test_unconfirmed_rules_are_mentioned_only_where_an_own_criterion_has_no_say(paper, words):
    session = with_own_criterion(paper)
    assert "never confirmed, and give CREW no say" in words("show", session)
    assert "never confirmed" not in words("show", session.with_categories(confirmed=True))
    assert "never confirmed" not in words("show", PAPER)


def test_programs_get_a_problem_in_the_methods_terms(paper, words):
    session = paper.with_categories(lambda_23=None)
    assert "The high-risk line has not been set." in words("check", session)
    (problem,) = json.loads(words("check", session, "--format", "json"))["problems"]
    assert problem["problem"] == "The cut-off λ23 has not been set."


def test_the_place_of_the_traded_ship_is_given_only_below_the_top(run):
    assert "from the bottom ship to the top one" not in " ".join(run("show", PAPER).out.split())
