"""Arguments and options that several commands share."""

import inspect
from collections.abc import Callable
from datetime import date
from enum import StrEnum
from fractions import Fraction
from functools import wraps
from pathlib import Path
from typing import TYPE_CHECKING, Annotated, Any

import typer

from srp_tui.core.errors import SrpError
from srp_tui.core.numbers import parse_number

if TYPE_CHECKING:
    from srp_tui.core.session import FleetSource


class Format(StrEnum):
    TABLE = "table"
    CSV = "csv"
    JSON = "json"


class DateOrder(StrEnum):
    DAY_FIRST = "day-first"
    MONTH_FIRST = "month-first"


class DecimalMark(StrEnum):
    POINT = "point"
    COMMA = "comma"


def _number(text: str) -> Fraction:
    try:
        return parse_number(text)
    except SrpError as error:
        raise typer.BadParameter(str(error)) from None


def _date(text: str) -> date:
    try:
        return date.fromisoformat(text)
    except ValueError:
        raise typer.BadParameter(f'"{text}" is not a date. Write it as 2026-07-01.') from None


def _number_option(name: str, meaning: str) -> Any:
    return typer.Option(
        name, parser=_number, metavar="NUMBER", help=f"Use this {meaning}, for this run only."
    )


SessionPath = Annotated[
    Path, typer.Argument(metavar="SESSION", help="A saved workshop (.toml).", readable=False)
]
FleetPath = Annotated[
    str,
    typer.Argument(metavar="FLEET", help="CSV, TSV, XLSX, XLS, ODS, Parquet or JSON; - is standard input."),
]
Ships = Annotated[str | None, typer.Option("--ships", metavar="FLEET", help="A fleet file.")]
FormatOption = Annotated[Format | None, typer.Option("--format", help="What to print; a table by default.")]
OutputPath = Annotated[
    Path | None,
    typer.Option(
        "--output", "-o", metavar="FILE", help="Write a .csv, .xlsx, .parquet or .json file.", readable=False
    ),
]
Rows = Annotated[int | None, typer.Option("--rows", min=0, metavar="N", help="How many ships a table lists.")]
Z = Annotated[Fraction | None, _number_option("--z", "z")]
Lambda23 = Annotated[Fraction | None, _number_option("--lambda-23", "cut-off between standard and high risk")]
Lambda12 = Annotated[Fraction | None, _number_option("--lambda-12", "cut-off between low and standard risk")]


def _source(
    path: str,
    lists: Annotated[
        str | None, typer.Option(metavar="FILE", help="How flags, ROs and companies perform.")
    ] = None,
    inspections: Annotated[
        str | None, typer.Option(metavar="FILE", help="A row for each inspection.")
    ] = None,
    as_of: Annotated[
        date | None,
        typer.Option(
            parser=_date, metavar="DATE", help="The date for ages and inspections; today by default."
        ),
    ] = None,
    sheet: Annotated[str | None, typer.Option(metavar="NAME", help="The workbook's sheet.")] = None,
    column: Annotated[
        list[str] | None,
        typer.Option(metavar="OURS=THEIRS", help="Your header for a criterion or fact. Repeat as needed."),
    ] = None,
    skip_bad_rows: Annotated[
        bool,
        typer.Option("--skip-bad-rows", help="Use the good rows, and write the others beside the output."),
    ] = False,
    dates: Annotated[DateOrder | None, typer.Option(help="How to read 05/02/2019.")] = None,
    decimal: Annotated[DecimalMark | None, typer.Option(help="How to read 1,250.")] = None,
    encoding: Annotated[
        str | None, typer.Option(metavar="NAME", help="A text file's code page, such as cp1250.")
    ] = None,
) -> "FleetSource":
    from srp_tui.core.session import FleetSource

    columns: dict[str, str] = {}
    for pair in column or ():
        ours, equals, theirs = pair.partition("=")
        if not (ours and equals and theirs) or columns.setdefault(ours.strip(), theirs) != theirs:
            raise typer.BadParameter(
                f'"{pair}": write OURS=THEIRS, once for each, as in age=Alter.', param_hint="--column"
            )
    return FleetSource(
        path,
        lists,
        inspections,
        as_of,
        sheet,
        columns,
        skip_bad_rows,
        dates and dates.value,
        decimal and decimal.value,
        encoding,
    )


def reads_fleet(argument: object) -> Callable[[Callable[..., None]], Callable[..., None]]:
    """Put the fleet's `argument` in the place of a command's `source`, and add every option for reading it."""

    def decorate(command: Callable[..., None]) -> Callable[..., None]:
        shared = list(inspect.signature(_source).parameters.values())[1:]

        @wraps(command)
        def run(source: str | None, **arguments: Any) -> None:
            options = {each.name: arguments.pop(each.name) for each in shared}
            if source is None and (given := [name for name, value in options.items() if value]):
                raise typer.BadParameter(
                    "it is about a fleet, so give --ships too.", param_hint=f"--{given[0].replace('_', '-')}"
                )
            command(source=None if source is None else _source(source, **options), **arguments)

        own = inspect.signature(command).parameters.values()
        parameters = [
            *(each.replace(annotation=argument) if each.name == "source" else each for each in own),
            *shared,
        ]
        run.__signature__ = inspect.Signature(parameters)  # type: ignore[attr-defined]
        run.__annotations__ = {each.name: each.annotation for each in parameters}
        return run

    return decorate
