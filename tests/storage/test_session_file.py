import errno
import os
import shutil
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage.session_file import DisplacedError, SessionFile
from srp_tui.storage.session_toml import load_session
from tests.support.builders import saved


@pytest.fixture
def file(paper, tmp_path):
    file = SessionFile(saved(paper, tmp_path / "s.toml"))
    file.take_seat()
    file.read()
    return file


def test_a_failed_save_leaves_the_file_whole_and_no_scraps(file, paper, monkeypatch):
    def full(_):
        raise OSError(errno.ENOSPC, os.strerror(errno.ENOSPC))

    monkeypatch.setattr(os, "fsync", full)
    with pytest.raises(SrpError, match="no space left"):
        file.save(evolve(paper, title="new"))
    assert load_session(file.path) == paper
    assert not list(Path().glob(".*.tmp"))


def test_a_file_changed_by_someone_else_is_not_overwritten(file, paper):
    file.path.write_text("theirs")
    with pytest.raises(SrpError, match="someone else"):
        file.save(paper)
    assert file.path.read_text() == "theirs"


def test_a_hand_edited_file_is_copied_once_and_no_copy_is_replaced(file, paper):
    original = b"# why\n" + file.path.read_bytes()
    file.path.write_bytes(original)
    Path("s.toml.bak").write_text("older")
    file.read()
    for title in ("one", "two"):
        file.save(evolve(paper, title=title))
    assert {path.name: path.read_bytes() for path in Path().glob("*.bak")} == {
        "s.toml.bak": b"older",
        "s.toml.1.bak": original,
    }


def test_the_apps_own_file_needs_no_copy(file, paper):
    file.save(evolve(paper, title="new"))
    assert not list(Path().glob("*.bak"))


def test_a_second_process_cannot_save_while_the_first_lives(file, paper):
    second = SessionFile(file.path)
    second.read()
    with pytest.raises(DisplacedError):
        second.save(evolve(paper, title="second"))
    file.seat.leave()
    second.save(evolve(paper, title="second"))
    second.seat.leave()
    assert [path.name for path in Path().iterdir() if path.is_file()] == ["s.toml"]


def test_a_writer_that_hangs_after_its_last_check_still_writes_nothing(file, paper, monkeypatch):
    rename = Path.replace

    def hang_while_another_takes_over(scratch, target):
        monkeypatch.setattr(Path, "replace", rename)
        second = SessionFile(file.path)
        second.take_seat()
        second.save(evolve(second.read(), title="second"))
        return rename(scratch, target)

    monkeypatch.setattr(Path, "replace", hang_while_another_takes_over)
    with pytest.raises(DisplacedError):
        file.save(evolve(paper, title="first"))
    assert load_session(file.path).title == "second"


def test_a_link_and_its_target_share_one_seat(file, paper):
    Path("link.toml").symlink_to(file.path)
    assert SessionFile(Path("link.toml")).seat.occupied


def test_a_session_and_its_fleet_can_move_together(paper, tmp_path):
    (tmp_path / "here").mkdir()
    SessionFile(tmp_path / "here/s.toml").save(
        evolve(paper, fleet=FleetSource(str(tmp_path / "here/ships.csv")))
    )
    shutil.move("here", "there")
    assert SessionFile(Path("there/s.toml")).read().fleet.path == str(tmp_path / "there/ships.csv")
