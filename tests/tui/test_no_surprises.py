"""What the app offers can be had, and a key does no more than it seems to."""

import shutil
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.session import Task
from srp_tui.regimes import regime_file
from tests.support.analyst import Analyst
from tests.support.builders import LEVELS_CSV, LISTS, saved, with_own_criterion


@pytest.fixture
def toml_files(paper):
    shutil.copy(LISTS, "lists.toml")
    shutil.copy(Path(regime_file.__file__).parents[1] / "data/paris-mou.toml", "regime.toml")
    saved(paper, Path("other.toml"))
    Path("damaged.toml").write_text("[scales\n")


def test_only_sessions_are_offered_as_sessions(toml_files, finished):
    for words in (Analyst(None).press("o").words, finished.press("a c").words):
        assert "damaged.toml other.toml" in words
        assert "lists.toml" not in words
        assert "regime.toml" not in words


def test_no_session_is_offered_as_a_lists_file(toml_files, finished):
    shutil.copy(LEVELS_CSV, "f.csv")
    words = finished.press("f f.csv enter i l").words
    assert "lists.toml" in words
    assert "other.toml" not in words


def test_the_papers_ships_are_promised_only_to_a_model_that_reads_them(paper):
    fresh = paper.without_judgments()
    assert "the paper's ten ships are used" in Analyst(saved(fresh, Path("a.toml"))).words
    own = Analyst(saved(with_own_criterion(paper).without_judgments(), Path("b.toml")))
    assert "none yet; f chooses one, and the results need it" in own.words


def test_enter_after_the_number_of_a_part_goes_no_further(finished):
    assert finished.press("g 6 enter").workshop.step.task is Task.CUTOFFS
    assert finished.press("enter").workshop.step.task is Task.RESULTS
    assert finished.press("g 6 45 enter").saved.categories.lambda_23 == 45


def test_enter_after_a_capacity_only_ends_the_number(paper):
    analyst = Analyst(saved(evolve(paper, fleet=FleetSource(str(LEVELS_CSV))), Path("s.toml")))
    assert "3 chosen" in analyst.press("i 3 enter").words
    assert "Why this category" in analyst.press("enter").words


@pytest.mark.sampled
@pytest.mark.parametrize("keys", ["m", "f f.csv enter", "g 4 z", "i", "enter"])
def test_a_message_leaves_a_dialogs_keys_in_view(finished, keys):
    shutil.copy(LEVELS_CSV, "f.csv")
    finished.press(keys)
    before = finished.lines
    parts = finished.app.screen.query("#buttons, OptionList")
    rows = [row for each in parts for row in each.region.line_range]

    async def warn():
        finished.app.warn("A message that takes two lines. " * 3)

    finished.run(warn)
    after = finished.settle().lines
    assert "A message that takes" in finished.words
    assert [after[row] for row in rows] == [before[row] for row in rows]
