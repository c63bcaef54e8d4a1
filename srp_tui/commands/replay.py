"""What every command that replays a session on a fleet does before and after its own work."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from pathlib import Path

import polars as pl

from srp_tui.commands.console import notice, progress
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.model import Model, central_notice
from srp_tui.core.notices import Notice
from srp_tui.core.numbers import number_text
from srp_tui.core.session.session import Session
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.output.export import described_output, write_rejected
from srp_tui.fleet.output.writing import Output, OutputRows
from srp_tui.fleet.reader import FleetReader
from srp_tui.fleet.saved_settings import match_with_saved
from srp_tui.storage.outputs import check_target
from srp_tui.storage.session_reader import load_model

_OVERRIDES = {"z": "z at", "lambda_23": "the high-risk line at", "lambda_12": "the low-risk line at"}


class Replay:
    def __init__(
        self, path: Path, source: FleetSource, output: Path | None, **overrides: Fraction | None
    ) -> None:
        self.path = path
        self._output = output
        self.session, self.model = load_model(path, **overrides)
        self.reader = FleetReader(matched(source, self.session, path))
        if output:
            # The session may have added inputs to those of the command line.
            check_target(output, [path], self.reader.matching.source)
        if said := [
            f"{_OVERRIDES[name]} {number_text(to)}" for name, to in overrides.items() if to is not None
        ]:
            text = f"Set for this run, not by the {self.session.speaker}: {listed(said)}."
            self.reader.notices.append(Notice(text, headline=text))
        if not self.session.weighting.table.top:
            self.reader.notices.append("All criteria weigh the same in this session, so z changes nothing.")

    def read_fleet(self, names_only: bool = False) -> Fleet:
        with progress("Reading") as report:
            return Fleet.read(self.reader, report, names_only)

    def complete(self, fleet: Fleet) -> Fleet:
        """The ships that an analysis can use, with a notice of the others."""
        if fleet.has_unknowns:
            from srp_tui.views.certainty import left_out_text

            self.reader.notices += filter(None, [left_out_text(fleet)])
        return fleet.complete

    def output(self, frames: Iterable[pl.DataFrame | OutputRows], per_ship: bool = True) -> Output:
        return described_output(frames, self.model, [self.path], self.reader, per_ship)

    def finish(self) -> None:
        finish(self.model, self.reader, self._output)


def finish(model: Model, reader: FleetReader, output: Path | None) -> None:
    """Give the notices, and put any rejected rows beside the output."""
    notice(central_notice(model), *reader.notices)
    if reader.without_a_row:
        from srp_tui.views.doubts import history_doubt

        notice(history_doubt(model, reader))
    if output:
        notice(write_rejected(output, reader))
    elif reader.bad_rows.count:
        notice("With -o FILE, the rejected rows are written beside that file.")


def matched(source: FleetSource, session: Session, path: Path) -> Matching:
    """Says at once what it takes from the session, since that also explains any error to come."""
    settled = match_with_saved(source, session, path)
    if settled.taken:
        settings = "; ".join(f"{key}: {_setting_text(value)}" for key, value in settled.taken.items())
        notice(f"Using what is saved in {path} under [fleet]. {settings}.")
    return settled.matching


def _setting_text(value: object) -> str:
    if isinstance(value, Mapping):
        return ", ".join(f"{ours}={theirs}" for ours, theirs in value.items())
    return "yes" if value is True else str(value)
