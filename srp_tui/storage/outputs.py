"""Where a result may be written, and which inputs it rests on."""

import hashlib
import os
from collections.abc import Sequence
from pathlib import Path

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.wording import listed

ENDINGS = ("csv", "xlsx", "parquet", "json")


def input_files(sessions: Sequence[Path], source: FleetSource | None) -> list[tuple[str, Path]]:
    """Every file that a result rests on, with its part."""
    files = [("Session", path) for path in sessions]
    if source:
        for name, path in source.paths.items():
            files.append(("Fleet" if name == "path" else name.capitalize(), Path(path)))
    return files


def stamps(source: FleetSource) -> list[tuple[int, int] | None]:
    """Size and time of change of a fleet's files, which tell whether they are still what was read."""
    return [_stamp(path) for _, path in input_files([], source)]


def _stamp(path: Path) -> tuple[int, int] | None:
    if not os.path.isfile(path):
        return None
    status = path.stat()
    return status.st_size, status.st_mtime_ns


def checksum(path: Path) -> str:
    """SHA-256, or a dash for what cannot be read again, such as standard input."""
    if not path.is_file():
        return "–"
    with path.open("rb") as file:
        return hashlib.file_digest(file, "sha256").hexdigest()


def rejected_path(output: Path) -> Path:
    return output.with_name(f"{output.stem}.rejected.csv")


def output_format(path: Path) -> str:
    ending = path.suffix.lower().lstrip(".")
    if ending not in ENDINGS:
        endings = listed((f".{each}" for each in ENDINGS), "or")
        raise SrpError("the ending says which format to write.", f"Use {endings}.", file=path)
    return ending


def is_html(path: Path) -> bool:
    return path.suffix.lower() in (".html", ".htm")


def check_ending(path: Path, *endings: str) -> None:
    if path.suffix.lower() not in endings:
        raise SrpError(f"the name must end in {listed(endings, 'or')}.", "Choose another.", file=path)


def check_new_file(path: Path, *endings: str, remedy: str = "Choose another name.") -> None:
    """For a file that a person goes on to fill in, and that is therefore never replaced."""
    check_ending(path, *endings)
    if os.path.lexists(path):
        raise SrpError("it exists already, and may hold your work.", remedy, file=path)


def check_target(output: Path, sessions: Sequence[Path], source: FleetSource | None) -> None:
    """Refuse, before any work is done, an output that would replace an input."""
    targets = [output]
    if source and source.skip_bad_rows:
        targets.append(rejected_path(output))
    for target in targets:
        for _, path in input_files(sessions, source):
            if _same_file(target, path):
                raise SrpError(
                    "this is one of the inputs, and would be lost.", "Choose another name.", file=target
                )


def _same_file(target: Path, path: Path) -> bool:
    try:
        if str(path) == "-":
            return os.path.samestat(target.stat(), os.fstat(0))
        return target.samefile(path)
    except OSError:
        return False
