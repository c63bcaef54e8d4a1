"""Saving, whatever the disk does, and undo that outlives the app."""

import errno
import os
import shutil
from fractions import Fraction
from pathlib import Path
from types import SimpleNamespace

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.session.session import Step, Task
from srp_tui.storage.session_toml import load_session
from srp_tui.storage.starting import Start
from srp_tui.tui import store as store_module
from srp_tui.tui import terminal
from srp_tui.tui.store import SessionStore
from tests.support.analyst import Analyst
from tests.support.builders import LEVELS_CSV, saved

STEP = Step(Task.CUTOFFS)


@pytest.fixture
def path(paper, monkeypatch):
    monkeypatch.setattr(store_module, "RETRY_SECONDS", 0)
    Path("work").mkdir()
    return saved(paper, Path("work/s.toml").absolute())


@pytest.fixture
def full_disk(monkeypatch):
    """The session's folder takes nothing until `full_disk.undo()`."""
    write = Path.write_bytes

    def refuse(file, content):
        if file.parent.name == "work":
            raise OSError(errno.ENOSPC, "No space left on device")
        return write(file, content)

    with pytest.MonkeyPatch.context() as disk:
        disk.setattr(Path, "write_bytes", refuse)
        yield disk


def opened(path):
    return SessionStore(Start.at(path))


def draw_line(store, value):
    store.change(store.session.with_categories(lambda_23=Fraction(value)), STEP, f"the line at {value}")


def line(path):
    return load_session(path).categories.lambda_23


@pytest.mark.sampled
@pytest.mark.parametrize("vanish", ["deleted", "renamed"])
def test_without_its_folder_the_work_is_not_saved_and_can_go_elsewhere(path, vanish, monkeypatch, tmp_path):
    monkeypatch.chdir(path.parent)
    analyst = Analyst(path.name).press("b 45 enter")
    if vanish == "deleted":
        shutil.rmtree(path.parent)
    else:
        path.parent.rename(tmp_path / "moved")
    assert "NOT SAVED cannot write: there is no such folder" in analyst.poll().words
    assert "Quit without saving?" in analyst.press("46 enter q").words
    assert "NOT SAVED" not in analyst.press("escape ctrl+s s enter").words
    assert line(tmp_path / "s.toml") == 46
    assert analyst.press("u").saved.categories.lambda_23 == 45
    monkeypatch.chdir(tmp_path)


@pytest.mark.slow
def test_a_deleted_file_is_written_again_before_anyone_is_told_that_it_is_saved(path, paper):
    analyst = Analyst(path)
    path.unlink()
    analyst.close()
    assert (terminal._goodbye(analyst.workshop.store).startswith("Saved in"), load_session(path)) == (
        True,
        paper,
    )


def test_an_outside_edit_is_noticed_without_a_change(path):
    store = opened(path)
    path.write_text("format = 1")
    store.poll()
    assert ("someone else" in store.failure.cause, line(store.spare)) == (True, 40)


def test_saving_is_tried_again_once_there_is_room(path, full_disk):
    store = opened(path)
    draw_line(store, 45)
    spare = store.spare
    store.poll()
    assert (bool(store.failure), line(path), line(spare)) == (True, 40, 45)
    full_disk.undo()
    store.poll()
    assert (store.failure, line(path), spare.exists()) == (None, 45, False)


@pytest.mark.sampled
@pytest.mark.parametrize(("key", "value"), [("s", 45), ("f", 40)])
def test_work_that_was_never_saved_is_offered_at_the_next_start(path, full_disk, key, value):
    killed = opened(path)
    draw_line(killed, 45)
    killed.file.seat.leave()
    full_disk.undo()
    first = Analyst(path)
    assert "could not be saved" in first.press("enter").words
    first.close()
    second = Analyst(path).press(f"{key} ctrl+y")
    second.close()
    assert (line(path), "could not be saved" in Analyst(path).words) == (value, False)
    assert [line(each) for each in Path().glob(".temporary/*/*unsaved-*")] == ([45] if key == "f" else [])


def test_a_folder_for_spares_that_others_can_write_is_not_used(path, full_disk, tmp_path):
    (tmp_path / ".temporary/srp-tui").mkdir(0o755)
    store = opened(path)
    draw_line(store, 45)
    assert store.spare.parent.stat().st_mode & 0o777 == 0o700


def test_through_a_link_the_fleet_is_found_from_the_real_folder(path, paper, run):
    shutil.copy(LEVELS_CSV, "work/f.csv")
    saved(evolve(paper, fleet=FleetSource("f.csv")), path)
    Path("link.toml").symlink_to(path)
    store = opened(Path("link.toml"))
    draw_line(store, 45)
    assert (store.session.fleet.path, load_session(path).fleet.path) == (
        str(path.with_name("f.csv")),
        "f.csv",
    )
    assert Path("link.toml").is_symlink()


def test_a_path_that_was_saved_from_a_links_folder_still_leads_there(path, paper):
    shutil.copy(LEVELS_CSV, "f.csv")
    saved(evolve(paper, fleet=FleetSource("f.csv")), path)
    Path("link.toml").symlink_to(path)
    assert opened(Path("link.toml")).session.fleet.path == str(Path("f.csv").absolute())


@pytest.mark.slow
def test_undo_and_redo_outlive_the_app_and_pass_to_another_seat(path, paper):
    first = Analyst(path).press("b 45 enter w rust tab 46 enter 47 enter u")
    first.close()
    second = Analyst(path)
    assert "Redid the high-risk line" in second.press("r").words
    assert second.press("u u").saved.categories == evolve(paper.categories, lambda_23=45, note="rust")
    assert Analyst(path).press("ctrl+o ctrl+y u u").saved == paper


def test_a_torn_journal_and_a_hand_edit_lose_no_step(path):
    store = opened(path)
    for value in (41, 42, 43):
        draw_line(store, value)
    store.file.seat.leave()
    journal = path.with_name("s.toml.journal")
    journal.write_bytes(journal.read_bytes()[:-20])
    for by_hand in ("", "50"):
        path.write_text(path.read_text().replace("lambda_23 = 44", f"lambda_23 = {by_hand or 44}"))
        store = opened(path)
        draw_line(store, 44)
        store.file.seat.leave()
    store = opened(path)
    assert [store.undo() and line(path) for _ in range(7)] == [50, 44, 43, 42, 41, 40, None]


def test_a_new_session_does_not_undo_into_an_old_one_of_its_name(path):
    old = opened(path)
    draw_line(old, 45)
    old.file.seat.leave()
    path.unlink()
    new = opened(path)
    draw_line(new, 46)
    new.file.seat.leave()
    store = opened(path)
    assert [bool(store.undo()) for _ in range(2)] == [True, False]


@pytest.mark.slow
def test_the_report_shows_which_answers_were_revised(path, run):
    Analyst(path).go("Age of ship: cards").press("5 enter b 6 enter g 6 45 enter u l 70 enter x")
    run("report", path, LEVELS_CSV, "-o", "r.html")
    page = Path("r.html").read_text("utf-8").split("Answers that were revised")[-1]
    for words in ("4 cards, then 5 cards, then 6 cards", "40, then 45, then 40", "70, then withdrawn"):
        assert words in page
    assert "Detentions" not in page


def test_a_replacement_that_is_refused_for_a_moment_is_tried_again(path, monkeypatch):
    replace = os.replace
    refusals = [PermissionError(errno.EACCES, "Access is denied")] * 3

    def refuse_at_first(source, target):
        if refusals and Path(target) == path:
            raise refusals.pop()
        replace(source, target)

    store = opened(path)
    monkeypatch.setattr(os, "replace", refuse_at_first)
    draw_line(store, 45)
    assert (store.failure, line(path), refusals) == (None, 45, [])


@pytest.mark.parametrize(("platform", "drawn_on"), [("win32", "stdout"), ("linux", "stderr")])
def test_the_check_for_a_terminal_looks_where_textual_draws(monkeypatch, platform, drawn_on):
    def only_terminals(*names):
        streams = {
            name: SimpleNamespace(isatty=names.count(name).__bool__) for name in ("stdin", "stdout", "stderr")
        }
        monkeypatch.setattr(terminal, "sys", SimpleNamespace(platform=platform, **streams))

    only_terminals("stdin", drawn_on)
    terminal.require_terminal()
    only_terminals(*{"stdin", "stdout", "stderr"} - {drawn_on})
    with pytest.raises(SrpError, match="needs a terminal"):
        terminal.require_terminal()


def test_after_the_seat_goes_there_and_back_its_holder_is_seen_alive(path):
    first = opened(path)
    second = opened(path)
    second.take_over()
    assert first.notice_displacement()
    first.take_over()
    assert (second.notice_displacement(), second.holder_alive, opened(path).following) == (True, True, True)
