"""Writing results from the app."""

import os
from collections.abc import Callable
from functools import partial
from pathlib import Path

import polars as pl
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.wording import counted
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.output.export import described_output, write_rejected
from srp_tui.fleet.output.in_words import in_words
from srp_tui.fleet.output.results import held_frames
from srp_tui.fleet.output.writing import Output, write_file
from srp_tui.fleet.progress import Progress, part_of
from srp_tui.storage.outputs import check_target, output_format, stamps
from srp_tui.tui.dialogs.base import Confirm, Dialog
from srp_tui.tui.dialogs.files import name_form, unused_name
from srp_tui.tui.dialogs.menus import Action, Choice
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import GOOD, QUIET, Blocks, plain, question, warning

Write = Callable[[Path, Progress], str | None]
"""It may have something to add to the news that the file is written."""

_FORMATS = "An .xlsx file is in words; .csv, .parquet and .json have codes and every digit."


class _Writing(Dialog[None]):
    HELP = "The file is written whole or not at all. Leaving this box does not stop it."
    BINDINGS = [button("enter", "close", "Close")]

    def __init__(self, job: Job[str]) -> None:
        super().__init__("Export")
        self._job = job

    def lead(self, width: int) -> Blocks:
        if self._job.result:
            return [Text.assemble(("✓ ", GOOD), plain(self._job.result))]
        if self._job.error:
            return [warning(str(self._job.error))]
        if self._job.percent:
            return [Text(f"Writing… {self._job.percent}%", QUIET)]
        return [Text("Writing…", QUIET)]


class Export:
    def __init__(self, workshop: Workshop, classified: Classified) -> None:
        self._workshop = workshop
        self._app = workshop.app
        self._classified = classified
        self._file = workshop.store.file.path
        self._info = classified.fleet.info

    def choices(self, shown: pl.Series, order: str) -> list[Choice[Action]]:
        """`shown` are the rows of the list, and `order` says how it is sorted."""
        some = counted(len(shown), "ship")
        everything = counted(len(self._classified.fleet), "ship")
        return [
            Choice("The ships as shown", partial(self._ships, shown), "s", f"{some}, {order}"),
            Choice("All ships", partial(self._ships, None), "a", f"{everything}, riskiest first"),
        ]

    def table(self, stem: str, output: Callable[[Progress], Output], lead: str = "") -> None:
        """Ask for a file's name, and write these rows there."""

        def write(path: Path, progress: Progress) -> str | None:
            rows = output(part_of(progress, 0, 0.5))
            if output_format(path) == "xlsx":
                model = self._classified.model
                rows = in_words(rows, model, self._info.regime.added_to(model.criteria))
            write_file(path, rows, part_of(progress, 0.5, 1))
            return write_rejected(path, self._info)

        self.ask(stem, ".xlsx", output_format, write, f"{lead} {_FORMATS}".strip())

    def _ships(self, rows: pl.Series | None) -> None:
        classified = self._classified

        def output(_: Progress) -> Output:
            chosen = classified.select(order="risk") if rows is None else rows
            return described_output(
                held_frames(classified, chosen), classified.model, [self._file], self._info
            )

        self.table("results", output)

    def ask(self, stem: str, ending: str, check: Callable[[Path], object], write: Write, lead: str) -> None:
        def read(path: Path) -> Path:
            check(path)
            check_target(path, [self._file], self._info.source)
            self._check_inputs()
            return path

        folder = self._file.parent
        name = unused_name(folder, f"{self._file.stem}-{stem}", ending)
        self._app.open(name_form("Export", folder, name, read, lead), partial(self._confirm, write))

    def _check_inputs(self) -> None:
        """An export gives the checksums of its inputs, so they must be the files that it was made from."""
        store = self._workshop.store
        if store.failure or not store.file.is_intact:
            raise SrpError("The session on disk is not the one shown.", "Save it elsewhere first: m, then s.")
        if stamps(self._info.source) != self._info.stamps:
            raise SrpError(
                "The fleet's files have changed since they were read.", "Press f to read them again."
            )

    def _confirm(self, write: Write, path: Path) -> None:
        def work(job: Job[str]) -> str:
            addition = write(path, job.report)
            return f"Wrote {path}. {addition or ''}"

        def start(_: object = None) -> None:
            self._app.open(_Writing(self._workshop.jobs.get(f"export {path}", object(), work)))

        if os.path.lexists(path):
            self._app.open(
                Confirm("Export", [question(f"{path} exists already. Replace it?")], "Yes, replace it"), start
            )
        else:
            start()
