"""What every command that replays a session on a fleet does before and after its own work."""

from collections.abc import Iterable, Iterator, Mapping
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
from srp_tui.fleet.certainty import Certainty
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.output.export import described_output, write_rejected
from srp_tui.fleet.output.results import Results
from srp_tui.fleet.output.writing import Output, OutputRows
from srp_tui.fleet.reader import ExtraColumns, FleetInfo, FleetReader
from srp_tui.fleet.saved_settings import always_taken, match_with_saved, settings_text
from srp_tui.storage.fleet_table import with_anchored_fleet
from srp_tui.storage.outputs import check_target
from srp_tui.storage.session_toml import load_model

_OVERRIDES = {"z": "z at", "lambda_23": "the high-risk line at", "lambda_12": "the low-risk line at"}


class Replay:
    def __init__(
        self, path: Path, source: FleetSource, output: Path | None, **overrides: Fraction | None
    ) -> None:
        self.path = path
        self._output = output
        self.session, self.model = load_model(path, **overrides)
        self.matching = matched(source, self.session, path)
        self._reader = FleetReader(self.matching, notices=_run_notices(self.session, overrides))
        self._notices: list[str | None] = []
        if output:
            # The session may have added inputs to those of the command line.
            check_target(output, [path], self.matching.source)

    @property
    def info(self) -> FleetInfo:
        """Of the fleet, with the command's own notices after those of reading it."""
        return self._reader.info.with_notices(*self._notices)

    def add_notices(self, *notices: str | None) -> None:
        self._notices += notices

    def read_fleet(self, names_only: bool = False, extra: ExtraColumns | None = None) -> Fleet:
        with progress("Reading") as report:
            return Fleet.read(self._reader, report, names_only, extra)

    def stream(self, results: Results, doing: str) -> Iterator[OutputRows]:
        """The results batch by batch, as the fleet is read."""
        with progress(doing) as report:
            yield from results.parts(self._reader.batches(report))
        self._add_certainty(results.certainty)

    def compared(self, results: Results, only_changed: bool) -> Iterator[OutputRows]:
        """The results of a fleet that has an earlier one, for which both are held in memory."""
        from srp_tui.views.changes import comparison_doubts, counts_text

        changes = Changes.of(Classified(self.read_fleet(), self.model))
        assert changes is not None
        rows = changes.is_changed.arg_true() if only_changed else None
        yield from results.held_parts(changes.classified, rows, changes)
        self._add_certainty(changes.classified.certainty)
        self.add_notices(counts_text(changes), *comparison_doubts(changes))

    def _add_certainty(self, certainty: Certainty | None) -> None:
        if certainty:
            from srp_tui.views.certainty import certainty_notices

            self.add_notices(*certainty_notices(certainty))

    def complete(self, fleet: Fleet) -> Fleet:
        """The ships that an analysis can use, with a notice of the others."""
        if fleet.has_unknowns:
            from srp_tui.views.certainty import left_out_text

            self.add_notices(left_out_text(fleet))
        return fleet.complete

    def output(self, frames: Iterable[pl.DataFrame | OutputRows], per_ship: bool = True) -> Output:
        return described_output(
            frames, self.model, [self.path], self.info, per_ship, lambda: self.info.notices
        )

    def finish(self) -> None:
        finish(self.model, self.info, self._output)


def _run_notices(session: Session, overrides: Mapping[str, Fraction | None]) -> list[str]:
    notices: list[str] = []
    if said := [f"{_OVERRIDES[name]} {number_text(to)}" for name, to in overrides.items() if to is not None]:
        text = f"Set for this run, not by the {session.speaker}: {listed(said)}."
        notices.append(Notice(text, headline=text))
    if not session.weighting.table.top:
        notices.append("All criteria weigh the same in this session, so z changes nothing.")
    return notices


def finish(model: Model, info: FleetInfo, output: Path | None) -> None:
    """Give the notices, and put any rejected rows beside the output."""
    notice(central_notice(model), *info.notices)
    if info.without_a_row:
        from srp_tui.views.doubts import history_doubt

        notice(history_doubt(model, info))
    if output:
        notice(write_rejected(output, info))
    elif info.bad_rows.count:
        notice("With -o FILE, the rejected rows are written beside that file.")


def matched(source: FleetSource, session: Session, path: Path) -> Matching:
    """Says at once what it takes from the session, since that also explains any error to come."""
    saved = with_anchored_fleet(session, path).fleet
    settled = match_with_saved(source, saved, session.criteria, always=always_taken(source, saved))
    if settled.taken:
        notice(f"Using what is saved in {path} under [fleet]. {settings_text(settled.taken)}.")
    return settled.matching
