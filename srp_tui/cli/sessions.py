"""Commands that need only a session."""

from pathlib import Path

import click

from srp_tui.cli import options
from srp_tui.processor import check_processor


@click.command()
@options.session
@options.outputs
def check(path: Path, form: str | None, output: Path | None) -> None:
    """Find conflicts, their repairs, and open steps.

    \b
    Example: srp-tui check sessions/paper.toml
    """
    from srp_tui.cli.delivery import Delivery, small_output
    from srp_tui.core.cards.repairs import smallest_repairs
    from srp_tui.storage.session_reader import load_session
    from srp_tui.views.check import check_document, check_view, is_blocked, problem_rows

    delivery = Delivery(form, output, [path])
    session = load_session(path)
    repairs = {
        name: smallest_repairs(table) for name, table in session.tables.items() if not table.consistent
    }
    delivery.send(
        lambda: check_view(session, repairs),
        lambda: small_output(problem_rows(session), ("step", "table", "status", "problem", "blocks")),
        lambda: check_document(session, repairs),
    )
    if is_blocked(session):
        raise SystemExit(1)


@click.command()
@options.session
@options.outputs
def show(path: Path, form: str | None, output: Path | None) -> None:
    """Print cards, values and weights, with the working.

    \b
    Example: srp-tui show sessions/paper.toml
    """
    from srp_tui.cli.console import notice, print_view
    from srp_tui.cli.delivery import Delivery, small_output
    from srp_tui.core.errors import Place, SrpError
    from srp_tui.core.model.model import central_notice
    from srp_tui.core.session.building import build_value_model
    from srp_tui.storage.session_reader import load_session
    from srp_tui.views.working import parameter_rows, show_document, show_view

    delivery = Delivery(form, output, [path])
    session = load_session(path)
    try:
        model = build_value_model(session)
    except SrpError as error:
        if delivery.form == "table":
            print_view(show_view(session))
        raise Place(str(path)).blamed_for(error) from None
    delivery.send(
        lambda: show_view(session),
        lambda: small_output(parameter_rows(session, model)),
        lambda: show_document(session, model),
    )
    notice(central_notice(model))


@click.command()
@options.session
@options.outputs
@options.regime
def departures(path: Path, form: str | None, output: Path | None, regime: str | None) -> None:
    """Find where model and SRP part, over all possible ships.

    \b
    Example: srp-tui departures sessions/paper.toml
    """
    check_processor()
    from srp_tui.analysis.departures import find_departures
    from srp_tui.cli.console import notice
    from srp_tui.cli.delivery import Delivery
    from srp_tui.core.model.model import central_notice
    from srp_tui.fleet.output.export import described_output
    from srp_tui.fleet.saved_settings import saved_regime
    from srp_tui.regimes.regime_file import load_regime
    from srp_tui.storage.session_reader import load_model
    from srp_tui.views.departures import departures_document, departures_view

    session, model = load_model(path)
    regime = regime or saved_regime(session, path)
    delivery = Delivery(form, output, [path, Path(regime)] if regime else [path])
    found = find_departures(model, load_regime(regime))
    if regime:
        notice(f"The SRP is that of {found.regime.name}, from {regime}.")
    delivery.send(
        lambda: departures_view(found),
        lambda: described_output([found.frame()], model, [path], None),
        lambda: departures_document(found),
    )
    notice(central_notice(model))
