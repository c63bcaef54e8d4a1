"""High risk is red and low risk is green, in the commands' tables and in the report."""

import re
from fractions import Fraction
from pathlib import Path

import openpyxl
import pytest
from rich.console import Console
from rich.text import Text

from tests.support.builders import LEVELS_CSV, PAPER, saved, without_columns
from tests.support.colours import RISK_HUES, Coloured, hue_of_hex


@pytest.fixture
def printed(run, monkeypatch):
    monkeypatch.setenv("FORCE_COLOR", "1")
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)

    def printed(*arguments):
        text = Text.from_ansi(run(*arguments).out)
        return Coloured(Console(width=500).render_lines(text, pad=False))

    return printed


def test_classify(printed):
    out = printed("classify", PAPER, LEVELS_CSV)
    assert out.hues(r"^ *a6 .*?(C3)") == out.hues(r"(high \(C3\))") == {"red"}
    assert out.hues(r"^ *a4 .*?(C1)") == out.hues(r"(low \(C1\))") == {"green"}
    assert out.hues(r"^ *a1 .*?(C2)") == out.hues(r"(standard \(C2\))") == {"plain"}


def test_ships_that_are_certain_despite_unknown_facts(printed):
    out = printed("classify", PAPER, without_columns(LEVELS_CSV, "ACCI", "AGES"), "--allow-unknown")
    assert out.hues(r"(C1 low risk)") == {"green"}
    assert out.hues(r"(C\d–C\d uncertain)") == {"plain"}


def test_the_grid_of_one_ship(printed):
    out = printed("robustness", PAPER, LEVELS_CSV, "--ship", "a6")
    assert out.hues(r"^ *[\d.]+◂? .*(high)") == {"red"}
    assert out.hues(r"^ *[\d.]+◂? +≠(standard)") == {"other"}  # That of a difference from the SRP.


def test_a_simulations_bars_have_the_glyphs_of_its_headers(printed):
    out = printed("simulate", PAPER, LEVELS_CSV, "--draws", 100)
    assert re.search("░low +▒standard +█high", out.text)
    assert out.hues(r"^ *a4 .* (░+) *$") == {"green"}
    assert out.hues(r"^ *a1 .* (▒+) *$") == {"plain"}
    assert out.hues(r"^ *a6 .*?(█+)") == {"red"}


def test_a_comparisons_median(printed, paper):
    saved(paper.with_categories(lambda_23=Fraction(30)), Path("lenient.toml"))
    saved(paper.with_categories(lambda_23=Fraction(45)), Path("strict.toml"))
    out = printed("compare", PAPER, "lenient.toml", "strict.toml", "--ships", LEVELS_CSV)
    assert out.hues(r"^ *a6 .*(high)") == {"red"}


def test_the_report(run):
    run("report", PAPER, LEVELS_CSV, "-o", "r.html")
    page = Path("r.html").read_text("utf-8")

    def hue_of(selector):
        (digits,) = re.findall(rf"^{re.escape(selector)} {{ [\w-]+: #(\w+); }}", page, re.MULTILINE)
        return hue_of_hex(digits)

    grounds = re.findall(r'class="category (\w+)[^>]*><b>(\w+) risk:', page)
    assert {risk.lower(): hue_of(f".category.{style}") for style, risk in grounds} == RISK_HUES
    keys = re.findall(r'<i class="(\w+)"></i> (\d+ (?:high|standard|low))', page)
    assert {(words, hue_of(f"i.{style}")) for style, words in keys} == {
        ("1 high", "red"),
        ("7 standard", "amber"),
        ("2 low", "green"),
    }
    bar = re.findall(r'<i class="(\w+)" style="flex-grow: (\d+)"', page)[:3]
    assert {hue_of(f"i.{style}"): ships for style, ships in bar} == {"red": "1", "amber": "7", "green": "2"}
    in_tables = set(re.findall(r'<span class="(\w+)">(high|low) \(C\d\)', page))
    assert {(risk, hue_of(f".{style}")) for style, risk in in_tables} == {("high", "red"), ("low", "green")}


def test_a_workbook_marks_differences_in_a_colour_that_says_neither_safe_nor_risky(run):
    run("classify", PAPER, LEVELS_CSV, "-o", "r.xlsx")
    sheet = openpyxl.load_workbook("r.xlsx").active
    fills = [rule.dxf.fill for marked in sheet.conditional_formatting for rule in marked.rules]
    assert [hue_of_hex(fill.bgColor.rgb) for fill in fills] == ["amber"]
