"""A command's result, in the form that was asked for."""

import io
import json
import shutil
import sys
import tempfile
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands.console import notice, print_view, progress
from srp_tui.core.wording import harmless_lines
from srp_tui.processor import check_processor
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import check_target, output_format

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.fleet.output.writing import Output
    from srp_tui.views.text import Blocks


class Delivery:
    """Made before the work starts, so that a wrong destination is refused at once."""

    def __init__(
        self,
        form: str | None,
        path: Path | None,
        sessions: Sequence[Path],
        source: "FleetSource | None" = None,
    ) -> None:
        self.path = path
        self.form = form or "table"
        if path:
            self.form = output_format(path)
            if form and form != self.form:
                raise click.BadParameter(
                    f"-o {path} writes {self.form}. Leave out --format.", param_hint="--format"
                )
            check_target(path, sessions, source)

    def send(
        self,
        view: Callable[[], "Blocks"],
        rows: Callable[[], "Output"],
        document: Callable[[], object] | None = None,
    ) -> None:
        """`document` is the JSON, where that holds more than the rows do."""
        if self.form == "table":
            print_view(view())
        elif self.form == "json" and document:
            text = json.dumps(document(), indent=2) + "\n"
            if self.path:
                write_atomically(self.path, text.encode())
            else:
                sys.stdout.write(text)
        elif self.path:
            output = rows()
            from srp_tui.fleet.output.writing import write_file

            with progress("Writing") as report:
                write_file(self.path, output, report)
        else:
            _print_rows(self.form, rows())
        if self.path:
            notice(f"Wrote {self.path}.")


def small_output(rows: Sequence[Mapping[str, object]], columns: Sequence[str] | None = None) -> "Output":
    check_processor()
    import polars as pl

    from srp_tui.fleet.output.writing import Output

    if not rows:
        return Output([pl.DataFrame(schema=dict.fromkeys(columns or (), pl.String))])
    return Output([pl.DataFrame(rows, infer_schema_length=None)])


def _print_rows(form: str, output: "Output") -> None:
    """Through a scratch file, so that a bad row far down leaves nothing printed."""
    from srp_tui.fleet.output.writing import write_stream

    with tempfile.TemporaryFile() as spool:
        write_stream(spool, form, output)
        spool.seek(0)
        if sys.stdout.isatty():
            sys.stdout.writelines(map(harmless_lines, io.TextIOWrapper(spool, "utf-8")))
        else:
            shutil.copyfileobj(spool, sys.stdout.buffer, 1 << 20)
