"""What is meant for the eye has words, and no more digits than matter."""

import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from tests.support.analyst import Analyst
from tests.support.builders import LEVELS_CSV, LISTS, PAPER, ROOT, SHIPS_CSV, saved, without_columns

CODES = re.compile(r"λ|lambda|\bz\b|\bC[123]\b|\b[HSL]RS\b|ACCI|AGES|COPF|FLIA|\d\.\d{5}")


@pytest.mark.parametrize(
    "arguments",
    [
        ("explain", PAPER, LEVELS_CSV, "a6"),
        ("explain", PAPER, LEVELS_CSV, "a4", "--lambda-12", 70),
        ("robustness", PAPER, LEVELS_CSV, "--ship", "a6"),
        ("simulate", PAPER, LEVELS_CSV, "--draws", 100),
        ("departures", PAPER),
        ("compare", PAPER, ROOT / "sessions/synthetic-second-expert.toml"),
    ],
    ids=lambda arguments: arguments[0],
)
def test_an_analysis_has_no_code(run, arguments):
    done = run(*arguments)
    assert done.status == 0
    assert CODES.findall(done.out) == []


def exported(session, source, keys="e a"):
    """The ships by name, and the rows on the model."""
    Analyst(saved(evolve(session, fleet=source), Path("s.toml"))).press(f"{keys} out.xlsx enter")
    ships, about = (list(sheet.values) for sheet in openpyxl.load_workbook("out.xlsx"))
    headers, *rows = ships
    return {row[0]: dict(zip(headers, row, strict=True)) for row in rows}, about


@pytest.mark.parametrize("keys", ["e a", "i e"])
def test_a_workbook_from_the_app_has_no_code(paper, keys):
    ships, about = exported(paper, FleetSource(str(SHIPS_CSV), lists=str(LISTS)), keys)
    assert CODES.findall(str([ships, [row for row in about if row[0] != "Notice"]])) == []
    a6 = ships["a6"]
    assert (a6["model risk"], a6["SRP risk"], a6["value"], a6["SRP points"]) == ("high", "high", 38.73, 5)
    assert ("The high-risk line", 40) in [row[:2] for row in about]
    if keys == "e a":
        assert (a6["Detentions: level"], a6["Detentions: adds"]) == ("no detention", 7.76)


def test_a_value_keeps_the_digits_that_tell_it_from_the_line(paper):
    ships, _ = exported(paper.with_categories(lambda_23=Fraction("38.728")), FleetSource(str(LEVELS_CSV)))
    assert ships["a6"]["value"] == pytest.approx(38.7262, abs=1e-4)
    assert ships["a8"]["value"] == 51.25


def test_unknown_facts_go_by_their_names(paper):
    ships, _ = exported(paper, FleetSource(str(without_columns(LEVELS_CSV, "COPF")), allow_unknown=True))
    a6 = ships["a6"]
    assert (a6["model risk"], a6["unknown"]) == ("standard to high", "Company performance")
    assert (a6["value"], a6["value low"], a6["value high"]) == (None, 38.73, 58.86)


def test_rules_that_differ_and_a_range_are_compared_in_words(run):
    out = run("compare", PAPER, ROOT / "sessions/synthetic-rules.toml").out
    assert "The rules of #2" in out
    assert CODES.findall(out.replace("a range of z", "its own title")) == []
