"""The `srp-tui` command: its subcommands, and how it starts and ends."""

import gc
import io
import os
import sys
from pathlib import Path

import click

from srp_tui.cli import fleets, sessions, templates, workshops
from srp_tui.commands.console import notice
from srp_tui.core.errors import SrpError
from srp_tui.feature import CommandGroup, load
from srp_tui.features import FEATURES

_BASIC_COMMANDS = {
    workshops.workshop: CommandGroup.WORKSHOP,
    workshops.demo: CommandGroup.WORKSHOP,
    sessions.check: CommandGroup.WORKSHOP,
    sessions.show: CommandGroup.WORKSHOP,
    fleets.classify: CommandGroup.REPLAY,
    fleets.explain: CommandGroup.REPLAY,
    templates.lists: CommandGroup.FILES,
    templates.template: CommandGroup.FILES,
    templates.regime: CommandGroup.FILES,
}
COMMANDS = _BASIC_COMMANDS | {load(name): group for each in FEATURES for name, group in each.commands.items()}
_OWN_OPTIONS = ("-h", "--help", "--version", "--show-completion")
_TYPED = "srp_tui.typed"


class _Commands(click.Group):
    def format_commands(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        width = max(map(len, self.commands))
        room = formatter.width - width - len("    ")
        for group in CommandGroup:
            rows = [
                (str(command.name).ljust(width), command.get_short_help_str(room))
                for command, own_group in COMMANDS.items()
                if own_group is group
            ]
            with formatter.section(group):
                formatter.write_dl(rows)

    def parse_args(self, ctx: click.Context, args: list[str]) -> list[str]:
        """`workshop` may be left out. A bare word is taken for a command, so that a typo makes no file."""
        first = args[0] if args else "--ships"
        own = first.partition("=")[0] in _OWN_OPTIONS or first in self.commands or ctx.resilient_parsing
        if not own and (first.startswith("-") or Path(first).stem != first or os.path.lexists(first)):
            args = ["workshop", *args]
        return super().parse_args(ctx, args)

    def resolve_command(
        self, ctx: click.Context, args: list[str]
    ) -> tuple[str | None, click.Command | None, list[str]]:
        ctx.meta[_TYPED] = tuple(args)
        return super().resolve_command(ctx, args)

    def invoke(self, ctx: click.Context) -> None:
        try:
            try:
                super().invoke(ctx)
            finally:
                sys.stdout.flush()
        except SrpError as error:
            notice(f"Error: {error}")
            if error.forks and ctx.invoked_subcommand != workshops.workshop.name:
                from srp_tui.cli.next_command import offer_commands

                offer_commands(self.commands[str(ctx.invoked_subcommand)], ctx.meta[_TYPED], error)
            ctx.exit(1)
        except OSError as error:
            # Python would meet the same failure again when it flushes at exit.
            os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
            # A reader that has had enough, such as `head`, is no failure.
            if not isinstance(error, BrokenPipeError):
                notice(f"Error: {error}. Check the disk and the files, and try again.")
                ctx.exit(1)


def _print_completion(context: click.Context, _parameter: object, shell: str | None) -> None:
    if shell:
        from click.shell_completion import shell_complete

        context.exit(shell_complete(context.command, {}, "srp-tui", "_SRP_TUI_COMPLETE", f"{shell}_source"))


@click.group(
    cls=_Commands,
    commands=list(COMMANDS),
    context_settings={"help_option_names": ["-h", "--help"]},
    epilog="Example: srp-tui demo",
)
@click.version_option(package_name="srp-tui", message="%(prog)s %(version)s")
@click.option(
    "--show-completion",
    type=click.Choice(["bash", "zsh", "fish"]),
    is_flag=False,
    flag_value=Path(os.environ.get("SHELL", "bash")).name,
    callback=_print_completion,
    expose_value=False,
    help="Print the script that completes commands in a shell.",
)
def _srp_tui() -> None:
    """Build a ship risk model with an expert by the Deck of Cards Method, and replay it on fleets.

    With no command, or just a SESSION.toml, srp-tui starts a workshop.
    """


def run_command(arguments: list[str] | None = None) -> None:
    """Run a command and exit: with 0 when done, 1 for bad input and 2 for wrong usage."""
    _srp_tui.main(arguments, prog_name="srp-tui")


def main() -> None:
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Importing makes many objects and little garbage. Looking for it then, and again at exit, would
    # take a tenth of a second.
    gc.set_threshold(200_000)
    # Our matrices are small. NumPy's threads would mostly wait for each other, and on a busy machine, spin.
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    try:
        run_command()
    finally:
        gc.freeze()
