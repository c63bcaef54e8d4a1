"""The `srp-tui` command: its subcommands, and how it ends."""

import io
import os
import sys
from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Annotated

import typer

from srp_tui.cli import analyses, fleets, sessions, workshops
from srp_tui.cli.console import notice
from srp_tui.core.errors import SrpError

COMMANDS = (
    workshops.workshop,
    workshops.demo,
    sessions.check,
    sessions.show,
    fleets.classify,
    analyses.explain,
    analyses.robustness,
    analyses.simulate,
    sessions.departures,
    analyses.compare,
    fleets.report,
    fleets.lists,
)

_OWN_OPTIONS = ("-h", "--help", "--version", "--install-completion", "--show-completion")

app = typer.Typer(
    help="Build a ship risk model with an expert by the Deck of Cards Method, and replay it on fleets.\n\n"
    "With no command, srp-tui starts a workshop.",
    epilog="Example: srp-tui demo",
    rich_markup_mode=None,
    pretty_exceptions_enable=False,
    context_settings={"help_option_names": ["-h", "--help"]},
)


def _ending_quietly(command: Callable[..., None]) -> Callable[..., None]:
    """A reader that has had enough, such as `head`, is no failure."""

    @wraps(command)
    def run(**arguments: object) -> None:
        try:
            try:
                command(**arguments)
            finally:
                sys.stdout.flush()
        except BrokenPipeError:
            # Python would meet the closed pipe again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())

    return run


for command in COMMANDS:
    app.command(short_help=str(command.__doc__).splitlines()[0])(_ending_quietly(command))


def _print_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"srp-tui {version('srp-tui')}")
        raise typer.Exit


@app.callback()
def _options(
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Print the version.")
    ] = False,
) -> None:
    pass


def _with_command(arguments: list[str]) -> list[str]:
    """`workshop` may be left out. A bare word is taken for a command, so that a typo makes no file."""
    first = arguments[0] if arguments else "--ships"
    if first in _OWN_OPTIONS or first in (command.__name__ for command in COMMANDS):
        return arguments
    is_file = (
        first.startswith("-") or Path(first).suffix or Path(first).name != first or Path(first).is_file()
    )
    return ["workshop", *arguments] if is_file else arguments


def main(arguments: list[str] | None = None) -> None:
    """Run a command. The exit status is 0 when done, 1 for bad input and 2 for wrong usage."""
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    try:
        app(_with_command(sys.argv[1:] if arguments is None else arguments), prog_name="srp-tui")
    except SrpError as error:
        notice(f"Error: {error}")
        sys.exit(1)
