"""How firm the result is, on page one, and the grid in the appendix."""

from functools import partial
from typing import NamedTuple

import polars as pl
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Line
from srp_tui.core.numbers import short
from srp_tui.core.session.session import Session
from srp_tui.core.wording import listed
from srp_tui.features.robustness.firmness import Ends, Firmness, firmness
from srp_tui.features.robustness.grid import Grid, robustness_grid
from srp_tui.features.robustness.grid_view import robustness_view
from srp_tui.fleet.progress import Progress
from srp_tui.views.certainty import ships_text
from srp_tui.views.report_parts import (
    HIGH,
    ON_SCREEN,
    PRINTED_SHIPS,
    AppendixSection,
    Cell,
    Findings,
    ReportPart,
    Share,
    Unavailable,
)
from srp_tui.views.results import risk_text
from srp_tui.views.text import QUIET, plain

_PAGE_WIDTH = 110
_WHAT_IS_FIRM = (
    "Page one asks more of a firm ship than this grid does: the cards and both lines are varied too, all at "
    "once and all against the ship. That count errs on the safe side, so a few more ships may be firm."
)
_NO_KNOWN_SHIP = "This was not tested: it needs all of a ship's facts, and every ship lacks some."


class _FirmnessSummary(NamedTuple):
    text: str
    varied: str = ""
    shares: tuple[Share, ...] = ()


def report_part(findings: Findings, progress: Progress) -> ReportPart:
    session = findings.session
    fleet = findings.classified.fleet
    model = findings.classified.model
    if fleet.has_unknowns and fleet.distinct_ships.lacking(session.criteria).all():
        return _untested(_NO_KNOWN_SHIP)
    try:
        grid = robustness_grid(fleet.complete, model, session.robustness)
    except SrpError as error:
        return _untested(Unavailable.because(error).reason)
    found = firmness(fleet.complete, session, model)
    working = [*robustness_view(grid, _PAGE_WIDTH, PRINTED_SHIPS, ON_SCREEN), Text(_WHAT_IS_FIRM, QUIET)]
    return ReportPart(
        sections=[AppendixSection("Robustness", working)],
        ship_columns={"With other settings": partial(_grid_cells, findings, grid)},
        template="robustness/report.html",
        data=_FirmnessSummary(_firm_text(session, found), _varied_text(session, found), _shares(found)),
    )


def _untested(reason: str) -> ReportPart:
    section = AppendixSection("Robustness", [plain(reason)])
    return ReportPart(sections=[section], template="robustness/report.html", data=_FirmnessSummary(reason))


def _shares(found: Firmness) -> tuple[Share, ...]:
    firm = found.firm_ships
    shares = [Share("firm", firm, "firm"), Share("in doubt", len(found.fleet) - firm, "moving")]
    if found.fleet.left_out:
        shares.append(Share("not tested", found.fleet.left_out, "uncertain"))
    return tuple(shares)


def _firm_text(session: Session, found: Firmness) -> str:
    firm = found.firm_ships
    verb = "keeps its" if firm == 1 else "keep their"
    always_high = int(found.fleet.sizes.filter(found.best == HIGH).sum())
    always = {0: "none is", 1: "1 is"}.get(always_high, f"{always_high:,} are")
    return (
        f"{firm:,} of {ships_text(found.fleet)} {verb} category even if all the {session.speaker}'s "
        f"numbers are off at once, and {always} high risk throughout."
    )


def _varied_text(session: Session, found: Firmness) -> str:
    varied = ["one card more or less in every count"]
    if session.weighting.table.top:
        varied.append(f"the top criterion counting {_span_text(found.doubt.z)} times the last")
    for line, span in found.doubt.lines.items():
        risk = "high" if line is Line.HIGH_RISK else "low"
        varied.append(f"the score for {risk} risk from {_span_text(span)}")
    return f"Varied: {listed(varied)}; not the rules."


def _span_text(span: Ends) -> str:
    return f"{short(span.low, 1)} to {short(span.high, 1)}"


def _grid_cells(findings: Findings, grid: Grid, rows: list[int]) -> list[Cell]:
    listed = findings.classified.fleet.numbers.gather(rows).alias("number").to_frame()
    tested = pl.DataFrame(
        {
            "number": grid.fleet.numbers,
            "best": grid.best.gather(grid.fleet.distinct_index),
            "worst": grid.worst.gather(grid.fleet.distinct_index),
        }
    )
    cells = []
    for _, best, worst in listed.join(tested, on="number", how="left", maintain_order="left").iter_rows():
        if best is None:
            cells.append(Cell((2,), "not tested"))
        elif best == worst:
            cells.append(Cell((1,), "the same"))
        else:
            cells.append(Cell((0,), risk_text(best, worst)))
    return cells
