"""An analyst and an expert as two Unix users who share a folder."""

import os
import sys
import tempfile
from contextlib import contextmanager
from fractions import Fraction
from pathlib import Path

import pytest

from srp_tui.core.errors import SrpError
from srp_tui.core.session.session import Step, Task
from srp_tui.storage.starting import Start
from srp_tui.tui.store import SessionStore
from tests.support.builders import saved

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.platform != "linux" or os.geteuid() != 0, reason="needs root, to be others"),
]

ANALYST, EXPERT, STRANGER, SHARED = 61001, 61002, 61003, 61000


@contextmanager
def being(user):
    """With their own group, and a umask that shares nothing. All but the stranger are in the shared one."""
    groups = os.getgroups()
    umask = os.umask(0o077)
    os.setgroups([] if user == STRANGER else [SHARED])
    os.setresgid(user, user, 0)
    os.setresuid(user, user, 0)
    try:
        yield
    finally:
        os.setresuid(0, 0, 0)
        os.setresgid(0, 0, 0)
        os.setgroups(groups)
        os.umask(umask)


@pytest.fixture
def path(paper):
    with tempfile.TemporaryDirectory(dir="/tmp") as folder:
        os.chown(folder, 0, SHARED)
        Path(folder).chmod(0o775)
        path = saved(paper, Path(folder, "s.toml"))
        os.chown(path, ANALYST, SHARED)
        path.chmod(0o660)
        yield path


def opened(path, user):
    with being(user):
        return SessionStore(Start.at(path))


def draw_line(store, user, value):
    with being(user):
        store.change(store.session.with_categories(lambda_23=Fraction(value)), Step(Task.CUTOFFS), "the line")
        store.file.seat.publish({"line": value})


def seen(store, user):
    with being(user):
        store.notice_displacement()
        store.poll()
    return store.session.categories.lambda_23


def test_they_follow_each_other_and_take_turns(path):
    analyst = opened(path, ANALYST)
    expert = opened(path, EXPERT)
    draw_line(analyst, ANALYST, 45)
    assert (seen(expert, EXPERT), expert.following, expert.holder_alive) == (45, True, True)
    with being(EXPERT):
        assert expert.file.seat.published() == {"line": 45}
        expert.take_over()
    draw_line(expert, EXPERT, 46)
    assert (expert.failure, seen(analyst, ANALYST), analyst.following) == (None, 46, True)
    with being(ANALYST):
        analyst.take_over()
        analyst.undo()
    assert (seen(expert, EXPERT), expert.holder_alive, path.stat().st_gid) == (45, True, SHARED)


def test_one_who_cannot_write_cannot_put_out_the_writer(path):
    path.chmod(0o640)
    analyst = opened(path, ANALYST)
    expert = opened(path, EXPERT)
    with being(EXPERT), pytest.raises(SrpError, match="read-only"):
        expert.take_over()
    draw_line(analyst, ANALYST, 45)
    assert (analyst.failure, analyst.following, seen(expert, EXPERT)) == (None, False, 45)


def test_nor_can_one_who_may_not_replace_the_file_in_a_sticky_folder(path):
    path.parent.chmod(0o1775)
    expert = opened(path, EXPERT)
    assert opened(path, ANALYST).following is False
    with being(EXPERT), pytest.raises(SrpError, match="only a file's owner"):
        expert.take_over()


def test_a_dead_holder_is_seen_to_be_gone(path):
    if (child := os.fork()) == 0:
        opened(path, ANALYST)
        os._exit(0)
    os.waitpid(child, 0)
    assert any(each.suffix == ".lock" for each in path.parent.iterdir())
    expert = opened(path, EXPERT)
    draw_line(expert, EXPERT, 45)
    assert (expert.following, expert.failure) == (False, None)


def test_a_follower_who_can_no_longer_read_is_told(path):
    analyst = opened(path, ANALYST)
    expert = opened(path, EXPERT)
    path.chmod(0o600)
    draw_line(analyst, ANALYST, 45)
    assert (seen(expert, EXPERT), "permission denied" in expert.stale.cause) == (40, True)


def test_backup_journal_and_view_are_as_private_as_the_session(path):
    path.write_text("# By hand.\n" + path.read_text())
    analyst = opened(path, ANALYST)
    with being(ANALYST):
        os.umask(0o022)
        analyst.change(analyst.session.with_categories(note="secret"), Step(Task.CUTOFFS), "the note")
        analyst.file.seat.publish({})
    telling = [
        each for each in path.parent.iterdir() if each.suffix in (".toml", ".bak", ".journal", ".view")
    ]
    readers = {}
    for user in (EXPERT, STRANGER):
        with being(user):
            readers[user] = [os.access(each, os.R_OK) for each in telling]
    assert readers == {EXPERT: [True] * 4, STRANGER: [False] * 4}
