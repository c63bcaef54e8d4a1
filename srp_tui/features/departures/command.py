"""The command that finds where model and SRP part."""

from pathlib import Path

from srp_tui.commands import options
from srp_tui.processor import check_processor


@options.command
@options.session
@options.outputs
@options.regime
def departures(path: Path, form: str | None, output: Path | None, regime: str | None) -> None:
    """Find where model and SRP part, over all possible ships.

    \b
    Example: srp-tui departures sessions/paper.toml
    """
    check_processor()
    from srp_tui.commands.console import notice
    from srp_tui.commands.delivery import Delivery
    from srp_tui.core.model.model import central_notice
    from srp_tui.features.departures.method import find_departures
    from srp_tui.features.departures.view import departures_document, departures_view
    from srp_tui.fleet.output.export import described_output
    from srp_tui.regimes.regime_file import load_regime
    from srp_tui.storage.fleet_table import saved_regime
    from srp_tui.storage.session_toml import load_model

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
