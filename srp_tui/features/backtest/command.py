"""The command that tries a model on past inspections."""

import shlex
from datetime import date
from pathlib import Path
from typing import TYPE_CHECKING

import click

from srp_tui.commands import options

if TYPE_CHECKING:
    from srp_tui.core.fleet_source import FleetSource
    from srp_tui.features.backtest.cases.cases import Cases
    from srp_tui.fleet.output.writing import Output
    from srp_tui.views.text import Blocks


@options.command
@options.session
@options.day("--from", "since", "The first day of the cases; 36 months after the file's first by default.")
@options.day("--to", "until", "The last day of the cases; the file's last by default.")
@click.option(
    "--outcome", metavar="HEADER", help="Take each of the fleet's rows as a case, with this yes/no."
)
@click.option(
    "--beside",
    type=options.FILE,
    metavar="SESSION",
    multiple=True,
    help="Try this session too. Repeat as needed.",
)
@click.option(
    "--seed", type=click.IntRange(0), default=0, metavar="N", help="The same seed gives the same interval."
)
@click.option("--cases", "per_case", is_flag=True, help="With --format or -o, give a row for each case.")
@options.outputs
@options.fleet
def backtest(
    path: Path,
    source: "FleetSource",
    since: date | None,
    until: date | None,
    outcome: str | None,
    beside: tuple[Path, ...],
    seed: int,
    per_case: bool,
    form: str | None,
    output: Path | None,
) -> None:
    """Try the model and the SRP on past inspections.

    Each inspection is a case, with its ship as it stood the day before.

    \b
    Example: srp-tui backtest sessions/paper.toml demo/synthetic-fleet.csv --lists demo/synthetic-lists.toml \
--inspections demo/synthetic-inspections.csv
    """
    from srp_tui.commands.console import page_width, progress
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.commands.replay import finish, matched
    from srp_tui.features.backtest import method as analysis
    from srp_tui.features.backtest.output import backtest_document, backtest_rows
    from srp_tui.features.backtest.view import backtest_notices, backtest_view
    from srp_tui.fleet.output.export import described_output
    from srp_tui.storage.outputs import check_target
    from srp_tui.storage.session_toml import load_model

    paths = [path, *beside]
    delivery = Delivery(form, output, paths, source)
    if per_case and delivery.form == "table":
        raise click.UsageError("--cases needs --format csv, --format json or -o FILE.")
    settings = analysis.Settings(since=since, until=until, outcome=outcome, seed=seed)
    session, model = load_model(path)
    others = [(str(each), load_model(each)[1]) for each in beside]
    matching = matched(source, session, path)
    if output:
        # The session may have added inputs to those of the command line.
        check_target(output, paths, matching.source)
    name = str(path) if others else "model"
    with progress("Back-testing") as report:
        result = analysis.backtest(model, matching, settings, progress=report, others=others, name=name)
    info = result.risks.info
    advice = _ways_to_affirm(result.risks.source)
    if delivery.form != "table":
        info = info.with_notices(*backtest_notices(result), *advice)

    def rows() -> "Output":
        parts = [result.risks.frame()] if per_case else small_output(backtest_rows(result)).parts
        sole_model = None if others else model
        return described_output(parts, sole_model, paths, info, per_ship=False)

    def view() -> "Blocks":
        return backtest_view(result, page_width(), advice)

    if per_case:
        delivery.send(view, rows)
    else:
        delivery.send(view, rows, document=lambda: backtest_document(result))
    finish(model, info, output)


def _ways_to_affirm(cases: "Cases") -> list[str]:
    if cases.guessed_records:
        pairs = (shlex.quote(f"{code}={header}") for header, code in cases.guessed_records.items())
        stated = " ".join(f"--column {each}" for each in pairs)
        return [f"Only if those counts were known before the inspection, say so: {stated}."]
    if cases.records_to_today:
        return ["Give a day before the first outcome, at which the records end: --as-of DATE."]
    return []
