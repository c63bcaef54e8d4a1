import os
from pathlib import Path

from srp_tui.storage.spares import keep_spare, newest_spare


def test_of_two_spare_copies_the_newer_is_offered():
    session = Path("s.toml").resolve()
    newer = keep_spare(session, b"new", None)
    older = newer.with_stem(newer.stem + "0")
    older.write_bytes(b"old")
    os.utime(older, (1, 1))
    assert newest_spare(session) == newer
