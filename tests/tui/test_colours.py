"""High risk is red, standard risk amber or plain, and low risk green, in every theme."""

from pathlib import Path

import pytest

from srp_tui.tui import themes
from tests.support.analyst import Analyst
from tests.support.builders import saved
from tests.support.colours import RISK_HUES, Coloured

COLUMN = "[▁▂▃▄▅▆▇█]"


def look(analyst, keys=""):
    return Coloured(analyst.press(keys).strips)


@pytest.fixture
def wide(paper):
    return Analyst(saved(paper, Path("s.toml")), (160, 48))


@pytest.mark.sampled
@pytest.mark.parametrize("theme", themes.THEMES)
def test_the_results_and_the_cut_offs(request, theme):
    themes.remember_theme(theme)
    analyst = request.getfixturevalue("wide")
    assert analyst.app.theme == theme

    results = look(analyst, "down")
    assert results.hues(r" a6 +38.73 +(high)") == results.hues(r"(high) +0 +0 +1 +1") == {"red"}
    assert results.hues(r" a4 +83.60 +(low)") == results.hues(r"(low) +2 +0 +0 +2") == {"green"}
    assert results.hues(r" a1 +65.75 +(standard)") == {"plain"}
    assert results.hues(r"(▜) +a8") == {"amber"}
    assert look(analyst, "home").hues(r"(▜) +a6") == {"red"}
    assert look(analyst, "end").hues(r"(▜) +a4") == {"green"}

    cutoffs = look(analyst, "b")
    assert {risk: cutoffs.hues(rf"(■) \d+ {risk}") for risk in RISK_HUES} == {
        risk: {hue} for risk, hue in RISK_HUES.items()
    }
    assert [cutoffs.hues(rf"model (\S+) {ships} ") for ships in (1, 7, 2)] == [{"red"}, {"amber"}, {"green"}]
    assert cutoffs.hues(r"(▜) +a6") == {"red"}
    assert cutoffs.hues(r"(▜) +a8") == {"amber"}
    # In the chart, a6 alone is left of the line. Next comes a8, and a4 is the last.
    assert cutoffs.hues(rf"  ({COLUMN}) ?│ ") == {"red"}
    assert cutoffs.hues(rf"{COLUMN} ?│ +({COLUMN}) ") == {"amber"}
    assert cutoffs.hues(rf"{COLUMN} ?│ [ █]*█ +({COLUMN}) +│") >= {"green"}


@pytest.mark.slow
def test_the_rules(wide):
    rules = look(wide, "g 5")
    assert rules.hues("(High risk on any one)") == {"red"}
    assert rules.hues("(Low risk needs all)") == rules.hues("(▜) +Low risk") == {"green"}


@pytest.mark.slow
def test_what_is_done_is_green_and_a_conflict_is_red(finished):
    check = look(finished, "g age space check enter 5 enter escape")
    assert check.hues("(✓)") == {"green"}
    assert check.hues("(✗) Some") == {"red"}
