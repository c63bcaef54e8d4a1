"""Choosing a file, and naming a new one."""

import os
from collections.abc import Callable, Sequence
from functools import partial
from itertools import count
from pathlib import Path

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.tui.desk import Desk
from srp_tui.tui.dialogs.basic import BACK, Choice, Field, Form, Menu
from srp_tui.tui.keys import Hint
from srp_tui.tui.widgets.editor import Editor
from srp_tui.views.text import QUIET, Blocks, plain

TABLES = (".csv", ".tsv", ".txt", ".xlsx", ".xlsm", ".xls", ".ods", ".parquet", ".json", ".jsonl")
_MOST_LISTED = 500


def typed_path(text: str, folder: Path) -> Path:
    if "\0" in text:
        raise SrpError("A file's name cannot hold that character.")
    return folder / os.path.expanduser(text)


def listing(folder: Path, endings: Sequence[str]) -> tuple[list[str], list[str]]:
    """The visible files with these endings, and the folders."""
    try:
        entries = sorted(
            (each for each in os.scandir(folder) if not each.name.startswith(".")),
            key=lambda each: each.name.casefold(),
        )
        files = [
            each.name for each in entries if each.name.lower().endswith(tuple(endings)) and each.is_file()
        ]
        return files, [each.name for each in entries if each.is_dir()]
    except (OSError, ValueError):
        return [], []


def unused_name(folder: Path, stem: str, ending: str) -> str:
    names = (f"{stem}-{number}{ending}" if number > 1 else stem + ending for number in count(1))
    return next(name for name in names if not os.path.lexists(folder / name))


def ask_name(
    desk: Desk, title: str, folder: Path, name: str, then: Callable[[Path], None], lead: str = ""
) -> None:
    """A name without an ending gets that of the suggested one."""

    def submit(text: str) -> None:
        if not Path(text).name:
            raise SrpError("Give the file a name.")
        then(typed_path(text if Path(text).suffix else text + Path(name).suffix, folder))

    desk.open(
        Form(
            desk,
            title,
            [Field("File", name, f"In {folder.absolute()}, unless you give a whole path.")],
            submit,
            lead,
        )
    )


class FilePicker(Menu):
    """Typing narrows the list, and a typed path leads to any folder."""

    def __init__(
        self,
        desk: Desk,
        title: str,
        folder: Path,
        endings: Sequence[str],
        then: Callable[[Path], None],
        first: Sequence[Choice] = (),
    ) -> None:
        super().__init__(desk, title)
        self._folder, self._endings, self._then, self._first = folder.absolute(), endings, then, first
        self._editor = Editor(limit=4000)

    @property
    def typing(self) -> bool:
        return True

    def _place(self) -> tuple[Path, str]:
        head, tail = os.path.split(self._editor.text.replace("\0", ""))
        return Path(os.path.normpath(typed_path(head, self._folder))), tail

    def lead(self, width: int) -> Blocks:
        return [
            plain(self._place()[0], QUIET),
            Text.assemble("Name or path  ", self._editor.line(min(width - 14, 100))),
        ]

    def choices(self) -> Sequence[Choice]:
        folder, wanted = self._place()
        files, folders = listing(folder, self._endings)
        if self.desk.started:
            files = [name for name in files if folder / name != self.desk.workshop.file.path.absolute()]
        if wanted and os.path.isfile(folder / wanted):
            files = [wanted, *(name for name in files if name != wanted)]
        found = [
            Choice(name, partial(self._choose, folder / name))
            for name in files
            if wanted.casefold() in name.casefold()
        ]
        found += [
            Choice(f"{name}/", partial(self._enter, folder / name))
            for name in ("..", *folders)
            if wanted.casefold() in name.casefold()
        ]
        return [*found[:_MOST_LISTED], *(() if self._editor.text else self._first)]

    def hints(self) -> Sequence[Hint]:
        return [
            Hint("↑↓", "select", "down"),
            Hint("enter", "open"),
            Hint("type", "to narrow the list", ""),
            BACK,
        ]

    def press(self, key: str) -> bool:
        if key == "enter" and not self.choices():
            self.desk.warn("No file here has that name.")
        elif self._editor.press(key):
            self.cursor = 0
        else:
            return super().press(key)
        return True

    def paste(self, text: str) -> None:
        self._editor.insert(text.strip().strip("'\""))

    def _enter(self, folder: Path) -> None:
        self._folder, self._editor, self.cursor = Path(os.path.normpath(folder)), Editor(limit=4000), 0

    def _choose(self, path: Path) -> None:
        self.close()
        self._then(path)
