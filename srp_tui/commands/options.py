"""Arguments and options that several commands share."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any

import click

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FLEET_OPTIONS, FleetOption, FleetSource, OptionKind
from srp_tui.core.numbers import parse_date, parse_number
from srp_tui.processor import check_processor

Callback = Callable[..., None]
Decorator = Callable[[Callback], Callback]

# Whether a file can be read is for its reader to say, with status 1 and a remedy.
FILE = click.Path(path_type=Path, readable=False)
NAME = click.Path(readable=False, allow_dash=True)


class _ReadingOption(click.Option):
    """One of those that say how to read a fleet."""


class Command(click.Command):
    """Its help has the options for reading a fleet in a group, and ends with its docstring's example."""

    def __init__(self, name: str, help: str, **settings: Any) -> None:
        text, _, example = help.partition("Example: ")
        self.example = example.strip()
        super().__init__(name, help=text.rstrip().removesuffix("\b").rstrip(), **settings)

    def format_options(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        groups: dict[str, list[tuple[str, str]]] = {"Options": []}
        for parameter in self.get_params(ctx):
            if isinstance(parameter, click.Option) and (record := parameter.get_help_record(ctx)):
                title = "Reading the fleet" if isinstance(parameter, _ReadingOption) else "Options"
                groups.setdefault(title, []).append(record)
        for title, records in groups.items():
            with formatter.section(title):
                formatter.write_dl(records)

    def format_epilog(self, ctx: click.Context, formatter: click.HelpFormatter) -> None:
        """On one line, so that it can be copied."""
        formatter.write(f"\nExample: {self.example}\n")


def command(function: Callback) -> Command:
    return click.command(cls=Command)(function)


def _parsed(parse: Callable[[str], object]) -> Callable[[object, object, str | None], object]:
    def callback(_context: object, _parameter: object, text: str | None) -> object:
        if text is None:
            return None
        try:
            return parse(text)
        except SrpError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def _pairs(option: FleetOption) -> Callable[[object, object, tuple[str, ...]], dict[str, str]]:
    def callback(_context: object, _parameter: object, pairs: tuple[str, ...]) -> dict[str, str]:
        found: dict[str, str] = {}
        for pair in pairs:
            left, _, right = pair.partition("=")
            if not (left and right) or found.setdefault(left.strip(), right) != right:
                example = "=".join(map(str, option.example))
                raise click.BadParameter(f'"{pair}": write {option.pattern}, once for each, as in {example}.')
        return found

    return callback


def written(metavar: str, meaning: str, required: bool = True) -> Decorator:
    return click.option("-o", "--output", type=FILE, required=required, metavar=metavar, help=meaning)


def together(*decorators: Decorator) -> Decorator:
    """As if they were stacked above a command, in this order."""

    def decorate_with_all(function: Callback) -> Callback:
        for decorate in reversed(decorators):
            function = decorate(function)
        return function

    return decorate_with_all


def day(name: str, parameter: str, meaning: str) -> Decorator:
    return click.option(name, parameter, metavar="DATE", callback=_parsed(parse_date), help=meaning)


def _number(name: str, meaning: str) -> Decorator:
    return click.option(
        name, metavar="NUMBER", callback=_parsed(parse_number), help=f"Use this {meaning}, for this run."
    )


session: Decorator = click.argument("path", metavar="SESSION", type=FILE)
rows: Decorator = click.option(
    "--rows", type=click.IntRange(0), metavar="N", help="How many ships a table lists."
)
outputs = together(
    click.option(
        "--format",
        "form",
        type=click.Choice(["table", "csv", "json"]),
        help="What to print; a table by default.",
    ),
    click.option(
        "-o", "--output", type=FILE, metavar="FILE", help="Write a .csv, .xlsx, .parquet or .json file."
    ),
)
overrides = together(
    _number("--z", "z"),
    _number("--lambda-23", "cut-off between standard and high risk"),
    _number("--lambda-12", "cut-off between low and standard risk"),
)


def _declared(option: FleetOption, cls: type[click.Option] = _ReadingOption) -> Decorator:
    kind = option.kind
    details: dict[str, Any] = {"metavar": option.pattern}
    if kind is OptionKind.SWITCH:
        details = {"is_flag": True}
    elif option.is_path:
        details = {"type": NAME, "metavar": "FILE"}
    elif kind is OptionKind.DAY:
        details = {"metavar": "DATE", "callback": _parsed(parse_date)}
    elif kind is OptionKind.PAIRS:
        details |= {"multiple": True, "callback": _pairs(option)}
    elif option.choices:
        details = {"type": click.Choice(list(option.choices))}
    return click.option(option.flag, option.name, cls=cls, help=option.help, **details)


regime = _declared(FLEET_OPTIONS["regime"], click.Option)


def _with_source(function: Callback) -> Callback:
    """Gather a fleet's name and the options for reading it into the command's `source`."""

    @wraps(function)
    def run(source: str | None, **arguments: Any) -> None:
        options = {name: arguments.pop(name) for name in FLEET_OPTIONS if name in arguments}
        if source is not None:
            check_processor()
            function(source=FleetSource(source, **options), **arguments)
        elif any(options.values()):
            raise click.UsageError("Options for reading a fleet need --ships FLEET.")
        else:
            function(source=None, **arguments)

    return run


_fleet_argument = click.argument("source", metavar="FLEET", type=NAME)
_ships_option = click.option("--ships", "source", type=NAME, metavar="FLEET", help="A fleet file.")
_reading = together(*(_declared(each) for each in FLEET_OPTIONS.values() if not each.compares), _with_source)
comparing = together(*(_declared(each, click.Option) for each in FLEET_OPTIONS.values() if each.compares))
"""It goes above `fleet` or `optional_fleet`."""
fleet = together(_fleet_argument, _reading)
optional_fleet = together(_ships_option, _reading)
