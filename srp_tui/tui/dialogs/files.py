"""Choosing a file, and naming a new one."""

import os
from collections.abc import Callable, Sequence
from functools import cache
from pathlib import Path
from typing import TypeVar

from srp_tui.core.errors import SrpError
from srp_tui.storage.session_toml import load_session
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Choice, Finder
from srp_tui.views.text import QUIET, Blocks, plain

T = TypeVar("T")

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".json", ".jsonl", ".xml")
TOML = (".toml",)

_MOST_LISTED = 500
_SESSION_MARKS = (b"[scales", b"[weights", b"[[criteria", b"[categories")


def typed_path(text: str, folder: Path) -> Path:
    if "\0" in text:
        raise SrpError("A file's name cannot hold that character.")
    return folder / os.path.expanduser(text)


def listing(folder: Path, endings: Sequence[str], newest_first: bool = False) -> tuple[list[str], list[str]]:
    """The visible files with these endings, and the folders."""
    try:
        entries = [each for each in os.scandir(folder) if not each.name.startswith(".")]
        entries.sort(key=lambda each: each.name.casefold())
        if newest_first:
            entries.sort(key=lambda each: -each.stat(follow_symlinks=False).st_mtime)
        files = [
            each.name for each in entries if each.name.lower().endswith(tuple(endings)) and each.is_file()
        ]
        return files, [each.name for each in entries if each.is_dir()]
    except (OSError, ValueError):
        return [], []


def is_session(path: Path) -> bool:
    """A damaged session counts, so that opening it says what is wrong. Other TOML files do not."""
    try:
        with path.open("rb") as file:
            head = file.read(100_000)
    except OSError:
        return True
    if any(mark in head for mark in _SESSION_MARKS):
        return True
    try:
        load_session(path)
    except SrpError:
        return False
    return True


def sessions_in(folder: Path) -> list[Path]:
    """With those in its folder "sessions"."""
    paths = [each / name for each in (folder, folder / "sessions") for name in listing(each, TOML)[0]]
    return list(filter(is_session, paths))


def unused_name(folder: Path, stem: str, ending: str) -> str:
    name = stem + ending
    number = 1
    while os.path.lexists(folder / name):
        number += 1
        name = f"{stem}-{number}{ending}"
    return name


def name_form(title: str, folder: Path, name: str, read: Callable[[Path], T], lead: str = "") -> Form[T]:
    """A name without an ending gets that of the suggested one."""

    def read_path(text: str) -> T:
        if not Path(text).name:
            raise SrpError("Give the file a name.")
        if not Path(text).suffix:
            text += Path(name).suffix
        return read(typed_path(text, folder))

    hint = f"In {folder.absolute()}, unless you give a whole path."
    return Form(title, [Field("File", name, hint)], read_path, lead)


class FilePicker(Finder[Path]):
    HELP = """Type any part of a name to narrow the list, or type or paste a path to any folder. Choose with \
the arrows and Enter, or with the mouse."""

    def __init__(
        self,
        title: str,
        folder: Path,
        endings: Sequence[str],
        but: Path | None = None,
        newest_first: bool = False,
        fits: Callable[[Path], bool] = lambda path: True,
    ) -> None:
        """`but` is a file that is not offered. One that `fits` refuses is offered only by its whole name."""
        super().__init__(title, "type a name or a path")
        self._folder = folder.absolute()
        self._endings = endings
        self._newest_first = newest_first
        self._fits = cache(fits)
        self._but = but and but.absolute()

    def lead(self, width: int) -> Blocks:
        folder, _ = self._place()
        return [plain(folder, QUIET)]

    def choices(self) -> Sequence[Choice[Path]]:
        folder, wanted = self._place()
        files, folders = listing(folder, self._endings, self._newest_first)
        files = [name for name in files if self._fits(folder / name)]
        if wanted and os.path.isfile(folder / wanted):
            files = [wanted, *(name for name in files if name != wanted)]
        names = [name for name in files if folder / name != self._but]
        names += [f"{name}/" for name in ("..", *folders)]
        fitting = [name for name in names if wanted.casefold() in name.casefold()]
        return [Choice(name, folder / name) for name in fitting[:_MOST_LISTED]]

    def chosen(self, value: Path) -> None:
        if not os.path.isdir(value):
            self.dismiss(value)
            return
        self._folder = Path(os.path.normpath(value))
        self.field.value = ""
        self.options.highlighted = 0

    def _place(self) -> tuple[Path, str]:
        """A terminal puts quotation marks around the path of a file that is dropped on it."""
        text = self.field.value.replace("\0", "").strip().strip("'\"")
        head, tail = os.path.split(text)
        return Path(os.path.normpath(typed_path(head, self._folder))), tail


def session_picker(title: str, folder: Path, but: Path | None = None) -> FilePicker:
    return FilePicker(title, folder, TOML, but, fits=is_session)
