"""The back-test, as page one tells it and as the appendix works it out."""

from typing import NamedTuple

from attrs import frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.notices import Notice, Topic
from srp_tui.features.backtest.method import Backtest, backtest
from srp_tui.features.backtest.ranking import Point
from srp_tui.features.backtest.view import (
    SYNTHETIC,
    figures_view,
    left_out_text,
    limits,
    measures,
    verdict_text,
    verdicts,
)
from srp_tui.fleet.progress import Progress
from srp_tui.views.report_parts import (
    AppendixSection,
    Findings,
    ReportPart,
    Unavailable,
    as_many_as_fit,
)
from srp_tui.views.text import QUIET, Blocks, plain, prose, warning

_FIGURES_LENGTH = 330
_NOT_QUOTED = (Topic.BAD_ROWS, Topic.SRP_LEFT_OUT)


class GainCurve(NamedTuple):
    name: str
    style: str
    points: tuple[Point, ...]


@frozen
class BacktestSummary:
    verdict: str
    warning: str = ""
    """Says that the history is made up, if it is."""
    figures: str = ""
    caveat: str = ""
    curves: tuple[GainCurve, ...] = ()


def report_part(findings: Findings, progress: Progress) -> ReportPart:
    matching = findings.classified.fleet.info.reopen()
    if not matching.source.has_history:
        return ReportPart()
    try:
        result = backtest(findings.classified.model, matching, progress=progress)
    except SrpError as error:
        reason = Unavailable.because(error).reason
        return _part(BacktestSummary(reason), [plain(reason)])
    return _part(_summary(result), _working(findings, result))


def _part(summary: BacktestSummary, working: Blocks) -> ReportPart:
    section = AppendixSection("The back-test", working)
    return ReportPart(sections=[section], template="backtest/report.html", data=summary, crowds_page_one=True)


def _summary(result: Backtest) -> BacktestSummary:
    trial = result.trials[0]
    return BacktestSummary(
        verdict=verdict_text(result, trial),
        warning=SYNTHETIC if result.synthetic else "",
        figures=as_many_as_fit([*limits(result), *measures(result, trial)], _FIGURES_LENGTH, " "),
        caveat="It says nothing of ships that were not inspected.",
        curves=_curves(result),
    )


def _curves(result: Backtest) -> tuple[GainCurve, ...]:
    if not result.detentions:
        return ()
    ours = GainCurve("This model", "ours", result.model.curve)
    if result.srp is None:
        return (ours,)
    return ours, GainCurve("The SRP", "theirs", result.srp.curve)


def _working(findings: Findings, result: Backtest) -> Blocks:
    blocks: Blocks = [warning(SYNTHETIC)] if result.synthetic else []
    blocks += verdicts(result)
    if left_out := left_out_text(result):
        blocks.append(warning(left_out))
    blocks += figures_view(result)
    said_already = findings.classified.fleet.info.notices
    for notice in map(Notice.of, result.notices):
        if notice not in said_already and notice.topic not in _NOT_QUOTED:
            blocks.append(prose(notice.finding, QUIET))
    return blocks
