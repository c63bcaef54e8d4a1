"""Files that appear whole or not at all, and that keep who may read and write them."""

import glob
import os
import stat
import sys
import time
import zlib
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from pathlib import Path

from srp_tui.core.errors import SrpError

_RETRIES = 10
_RETRY_SECONDS = 0.03

_unfinished: dict[Path, Path] = {}
"""Each scratch file of this process, and the file that it is to become."""

PRIVATE = 0o600
_ACL = "system.posix_acl_access"


@contextmanager
def replacing(path: Path, like: Path | None = None) -> Iterator[Path]:
    """A scratch file to fill, which takes the place of `path` only if the block succeeds.

    It gets the permissions of the file that it replaces, or those of `like`.
    """
    scratch = None
    try:
        target = Path(os.path.realpath(path))
        if obstacle := why_not_replaceable(target):
            raise OSError(0, obstacle)
        model = like or target
        scratch = beside(target, f"{os.urandom(4).hex()}.tmp")
        _unfinished[scratch] = path
        mode = PRIVATE if model.exists() else 0o666
        scratch.touch(mode, exist_ok=False)
        yield scratch
        with scratch.open("rb+") as written:
            os.fsync(written.fileno())
        copy_permissions(model, scratch)
        replace(scratch, target)
    except OSError as error:
        raise SrpError(f"cannot write: {reason(error)}.", "Choose another place.", file=path) from error
    finally:
        if scratch:
            _unfinished.pop(scratch, None)
            with suppress(OSError):
                scratch.unlink()
    _sync_folder(target.parent)


def replace(scratch: Path, target: Path) -> None:
    """Windows refuses while anyone has the target open, as a follower does for a moment at a time."""
    for _ in range(_RETRIES):
        with suppress(PermissionError):
            scratch.replace(target)
            return
        time.sleep(_RETRY_SECONDS)
    scratch.replace(target)


def abandon_replacements() -> list[Path]:
    """Clear up before the process ends in the middle of some work. Gives the files that are not written."""
    unfinished = dict(_unfinished)
    for scratch in unfinished:
        with suppress(OSError):
            scratch.unlink()
    return list(unfinished.values())


def beside(path: Path, ending: str) -> Path:
    """A hidden file that belongs to this one, under a name that is short enough whatever its own."""
    name = path.name
    if len(name) > 40:
        name = f"{name[:32]}{zlib.crc32(os.fsencode(name)):08x}"
    return path.with_name(f".{name}.{ending}")


def remove_scratch_files(path: Path) -> None:
    """Make every unfinished replacement of this file fail, and clear up after any that was killed."""
    for scratch in path.parent.glob(glob.escape(beside(path, "").name) + "????????.tmp"):
        with suppress(OSError):
            scratch.unlink()


def write_atomically(path: Path, content: bytes, like: Path | None = None) -> None:
    with replacing(path, like) as scratch:
        scratch.write_bytes(content)


def reason(error: OSError) -> str:
    """The system's words for a failure, without its numbers and paths."""
    words = error.strerror or str(error)
    return words[:1].lower() + words[1:]


def _sync_folder(folder: Path) -> None:
    """Make the rename outlast a power cut, on systems that can open a folder."""
    with suppress(OSError):
        descriptor = os.open(folder, os.O_RDONLY)
        try:
            os.fsync(descriptor)
        finally:
            os.close(descriptor)


def copy_permissions(model: Path, path: Path) -> None:
    """Give `path` the owner, group, mode and ACL of `model`, as far as this user and this disk allow."""
    try:
        wanted = model.stat()
    except OSError:
        return
    mode = stat.S_IMODE(wanted.st_mode)
    if sys.platform != "win32":
        for owner in (-1, wanted.st_uid):
            with suppress(OSError):
                os.chown(path, owner, wanted.st_gid)
        if path.stat().st_gid != wanted.st_gid:
            # Another group gets no more than everyone does.
            mode = mode & ~stat.S_IRWXG | (mode & stat.S_IRWXO) << 3
    with suppress(OSError):
        path.chmod(mode)
    if sys.platform == "linux":
        with suppress(OSError):
            os.setxattr(path, _ACL, os.getxattr(model, _ACL))


def why_not_replaceable(path: Path) -> str | None:
    """What would keep this user from putting a new file in the place of this one."""
    folder = path.parent
    if not os.path.isdir(folder):
        return "there is no such folder"
    if not os.access(folder, os.W_OK | os.X_OK):
        return "the folder is read-only"
    if not os.path.exists(path):
        return None
    if not os.path.isfile(path):
        return "it is a folder or a device, not a file"
    if not os.access(path, os.W_OK):
        return "the file is read-only"
    if sys.platform != "win32" and folder.stat().st_mode & stat.S_ISVTX:
        owners = (0, path.stat().st_uid, folder.stat().st_uid)
        if os.geteuid() not in owners:
            return "in this folder, only a file's owner may replace it"
    return None
