"""Failed saves, and two seats."""

import errno
import os
from pathlib import Path

import pytest

from srp_tui.storage.session_toml import load_session
from tests.support.analyst import Analyst


@pytest.mark.slow
def test_a_failed_save_stays_shown_and_offers_another_place(finished, paper, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    # Or a retry could save the first file after all, between two keys.
    monkeypatch.setattr("srp_tui.tui.store.RETRY_SECONDS", 3600)
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        assert "no space left" in finished.press("b 45 enter").words
        assert "NOT SAVED" in finished.press("b b").words
        assert "Quit without saving?" in finished.press("q").words
    assert "NOT SAVED" not in finished.press("escape ctrl+s s other enter").words
    assert (load_session("s.toml"), load_session("other.toml").categories.lambda_23) == (paper, 45)


@pytest.mark.slow
def test_an_outside_edit_is_kept_and_so_is_the_work(finished):
    theirs = Path("s.toml").read_text().replace("lambda_23 = 40", "lambda_23 = 41")
    Path("s.toml").write_text(theirs)
    assert "someone else has changed the file" in finished.press("b 45 enter").words
    assert Path("s.toml").read_text() == theirs
    assert load_session(finished.workshop.store.spare).categories.lambda_23 == 45
    assert finished.press("m s l").workshop.session.categories.lambda_23 == 41
    assert finished.press("u").saved.categories.lambda_23 == 45


def test_redo_cannot_replace_a_version_that_was_loaded(finished):
    finished.press("b 45 enter 46 enter u")
    Path("s.toml").write_text(Path("s.toml").read_text().replace("Ship risk model", "Theirs"))
    assert finished.press("u m s l r").saved.title.startswith("Theirs")


@pytest.mark.slow
def test_a_second_seat_follows_read_only_and_takes_over(finished):
    second = Analyst()
    finished.go("Age of ship: cards").press("down 7")
    assert 'How much safer is "5 years" than "10 years"' in second.poll().words
    assert "7 cards?" in second.words
    assert second.click("Clear").click("Results").saved == finished.workshop.session
    assert "This seat is read-only" in second.press("9 enter x u").words
    assert second.press("ctrl+o ctrl+y 1 enter").saved.tables["AGES"].judgments[-1].low == 1
    assert finished.press("x").saved == second.workshop.session


@pytest.mark.slow
def test_the_second_seat_sees_the_experts_questions_and_not_the_analysts_menus(finished):
    second = Analyst()
    finished.go("Age of ship: check").press("5 enter").press("b")
    assert "▶ b new → 10 years: 8 cards, not 5" in second.poll().words
    assert not second.press("enter a enter").saved.tables["AGES"].consistent
    finished.press("ctrl+y m")
    assert "conflict" not in second.poll().words
    assert "Save elsewhere" not in second.words
    finished.press("escape g 6 a")
    assert "Is this ship high risk?" in second.poll().words


@pytest.mark.slow
def test_an_idle_writer_notices_the_takeover_and_follows(finished):
    finished.press("m c")
    Analyst().press("ctrl+o ctrl+y b 45 enter")
    assert "has taken over" in finished.poll().words
    assert finished.workshop.session.categories.lambda_23 == 45


def test_a_follower_takes_an_empty_seat_without_a_question(finished):
    second = Analyst()
    finished.workshop.store.file.seat.leave()
    assert "The writer has gone" in second.poll().words
    assert second.press("ctrl+o b 45 enter").saved.categories.lambda_23 == 45


@pytest.mark.slow
def test_a_file_that_cannot_be_read_is_not_taken_over(finished):
    second = Analyst()
    Path("s.toml").write_text("broken")
    assert "not valid TOML" in second.press("ctrl+o ctrl+y").words
    assert not finished.poll().workshop.store.following


@pytest.mark.slow
def test_a_dialog_that_covers_the_screen_shows_a_failed_save(finished, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr("srp_tui.tui.store.RETRY_SECONDS", 0)
    assert "NOT SAVED" not in finished.press("m o enter").words
    with monkeypatch.context() as disk:
        disk.setattr(os, "fsync", full)
        assert "NOT SAVED" in finished.press("enter").words
    assert "NOT SAVED" not in finished.poll().words


@pytest.mark.slow
def test_beneath_a_dialog_saved_is_not_shown_falsely(finished):
    assert "s.toml · saved" in finished.resize(160, 48).press("m").words
    Path("s.toml").write_text("# Someone else's.")
    assert "s.toml · saved" not in finished.poll().words
