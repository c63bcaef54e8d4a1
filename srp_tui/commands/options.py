"""Arguments and options that several commands share."""

from collections.abc import Callable
from functools import wraps
from pathlib import Path
from typing import Any, TypeVar

import click

from srp_tui.core.errors import SrpError
from srp_tui.core.numbers import parse_date, parse_number
from srp_tui.processor import check_processor

T = TypeVar("T")
Command = Callable[..., None]
Decorator = Callable[[Command], Command]

# Whether a file can be read is for its reader to say, with status 1 and a remedy.
FILE = click.Path(path_type=Path, readable=False)
NAME = click.Path(readable=False, allow_dash=True)


def _parsed(parse: Callable[[str], object]) -> Callable[[object, object, str | None], object]:
    def callback(_context: object, _parameter: object, text: str | None) -> object:
        if text is None:
            return None
        try:
            return parse(text)
        except SrpError as error:
            raise click.BadParameter(str(error)) from None

    return callback


def _pairs(form: str, example: str) -> Callable[[object, object, tuple[str, ...]], dict[str, str]]:
    def callback(_context: object, _parameter: object, pairs: tuple[str, ...]) -> dict[str, str]:
        found: dict[str, str] = {}
        for pair in pairs:
            left, _, right = pair.partition("=")
            if not (left and right) or found.setdefault(left.strip(), right) != right:
                raise click.BadParameter(f'"{pair}": write {form}, once for each, as in {example}.')
        return found

    return callback


def written(metavar: str, meaning: str, required: bool = True) -> Decorator:
    return click.option("-o", "--output", type=FILE, required=required, metavar=metavar, help=meaning)


def together(*decorators: Decorator) -> Decorator:
    """As if they were stacked above a command, in this order."""

    def decorate_with_all(command: Command) -> Command:
        for decorate in reversed(decorators):
            command = decorate(command)
        return command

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

regime: Decorator = click.option(
    "--regime", type=NAME, metavar="FILE", help="Another table of official points; see `srp-tui regime`."
)

_READING: dict[str, Decorator] = {
    "lists": click.option("--lists", type=NAME, metavar="FILE", help="How flags, ROs and companies perform."),
    "inspections": click.option(
        "--inspections", type=NAME, metavar="FILE", help="A row for each inspection."
    ),
    "by_inspection": click.option(
        "--by-inspection", is_flag=True, help="Each of the fleet's own rows is one inspection."
    ),
    "history_from": day("--history-from", "history_from", "The first day that the inspections cover."),
    "history_to": day("--history-to", "history_to", "The last; by default, the file's own dates."),
    "assume": click.option(
        "--assume",
        metavar="CODE=LEVEL",
        multiple=True,
        callback=_pairs("CODE=LEVEL", "age=15"),
        help="Stand in wherever the files give no value. Repeat as needed.",
    ),
    "allow_unknown": click.option(
        "--allow-unknown", is_flag=True, help="Leave missing facts unknown, and give each ship's bounds."
    ),
    "regime": regime,
    "as_of": day("--as-of", "as_of", "The date for ages and inspections; today by default."),
    "sheet": click.option("--sheet", metavar="NAME", help="The workbook's sheet."),
    "columns": click.option(
        "--column",
        "columns",
        metavar="OURS=THEIRS",
        multiple=True,
        callback=_pairs("OURS=THEIRS", "age=Alter"),
        help="Your header for a criterion or a fact. Repeat as needed.",
    ),
    "skip_bad_rows": click.option(
        "--skip-bad-rows", is_flag=True, help="Use the good rows, and write the others beside the output."
    ),
    "dates": click.option(
        "--dates", type=click.Choice(["day-first", "month-first"]), help="How to read 05/02/2019."
    ),
    "decimal": click.option("--decimal", type=click.Choice(["point", "comma"]), help="How to read 1,250."),
    "encoding": click.option("--encoding", metavar="NAME", help="A text file's code page, such as cp1250."),
}


def _with_source(command: Command) -> Command:
    """Gather a fleet's name and the options for reading it into the command's `source`."""

    @wraps(command)
    def run(source: str | None, **arguments: Any) -> None:
        from srp_tui.core.fleet_source import FleetSource

        options = {name: arguments.pop(name) for name in _READING}
        if source is not None:
            check_processor()
            command(source=FleetSource(source, **options), **arguments)
        elif any(options.values()):
            raise click.UsageError("Options for reading a fleet need --ships FLEET.")
        else:
            command(source=None, **arguments)

    return run


fleet = together(click.argument("source", metavar="FLEET", type=NAME), *_READING.values(), _with_source)
optional_fleet = together(
    click.option("--ships", "source", type=NAME, metavar="FLEET", help="A fleet file."),
    *_READING.values(),
    _with_source,
)
