"""Commands that need only a session."""

from pathlib import Path

from srp_tui.commands import options
from srp_tui.features import FEATURES


@options.command
@options.session
@options.outputs
def check(path: Path, form: str | None, output: Path | None) -> None:
    """Find conflicts, their repairs, and open steps.

    \b
    Example: srp-tui check sessions/paper.toml
    """
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.core.cards.repairs import smallest_repairs
    from srp_tui.storage.session_toml import load_session
    from srp_tui.views.check import check_document, check_view, is_blocked, problem_rows
    from srp_tui.views.record import records_of

    delivery = Delivery(form, output, [path])
    session = load_session(path)
    records = records_of(session, FEATURES)
    repairs = {
        name: smallest_repairs(table) for name, table in session.tables.items() if not table.consistent
    }
    delivery.send(
        lambda: check_view(session, repairs, records),
        lambda: small_output(
            problem_rows(session, records), ("step", "table", "status", "problem", "blocks")
        ),
        lambda: check_document(session, repairs, records),
    )
    if is_blocked(session, records):
        raise SystemExit(1)


@options.command
@options.session
@options.outputs
def show(path: Path, form: str | None, output: Path | None) -> None:
    """Print cards, values and weights, with the working.

    \b
    Example: srp-tui show sessions/paper.toml
    """
    from srp_tui.commands.console import notice, print_view
    from srp_tui.commands.delivery import Delivery, small_output
    from srp_tui.core.errors import Place, SrpError
    from srp_tui.core.model.model import central_notice
    from srp_tui.core.session.building import build_value_model
    from srp_tui.storage.session_toml import load_session
    from srp_tui.views.record import records_of
    from srp_tui.views.working import parameter_rows, show_document, show_view

    delivery = Delivery(form, output, [path])
    session = load_session(path)
    records = records_of(session, FEATURES)
    try:
        model = build_value_model(session)
    except SrpError as error:
        if delivery.form == "table":
            print_view(show_view(session, records))
        raise Place(str(path)).blamed_for(error) from None
    delivery.send(
        lambda: show_view(session, records),
        lambda: small_output(parameter_rows(session, model, records)),
        lambda: show_document(session, model, records),
    )
    notice(central_notice(model))
