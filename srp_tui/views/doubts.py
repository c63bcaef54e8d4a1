"""What the files cannot tell, said above any result that rests on them."""

from pathlib import Path

from rich.text import Text

from srp_tui.core.model.model import Model
from srp_tui.core.notices import Notice
from srp_tui.core.numbers import short
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.classified import high_risk_only_for_no_row
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.history.history import History
from srp_tui.fleet.history.inspections import Coverage
from srp_tui.fleet.reader import FleetInfo
from srp_tui.views.certainty import srp_left_out_text
from srp_tui.views.text import Blocks, warning


def doubts(model: Model, info: FleetInfo, with_assumed: bool = True) -> list[str]:
    texts = [history_doubt(model, info)]
    if with_assumed:
        texts.append(_assumed_text(info))
    texts += [Notice.of(each).headline for each in info.notices]
    texts.append(_skipped_text(info))
    return [text for text in texts if text]


def doubts_view(model: Model, info: FleetInfo) -> Blocks:
    warnings: Blocks = [warning(text) for text in doubts(model, info)]
    return [*warnings, Text()] if warnings else []


def with_doubts(model: Model, whole: Fleet, blocks: Blocks) -> Blocks:
    """For an analysis that used `whole.complete`."""
    if left_out := srp_left_out_text(whole):
        blocks = [warning(left_out), Text(), *blocks]
    return [*doubts_view(model, whole.info), *blocks]


def history_doubt(model: Model, info: FleetInfo) -> str | None:
    """None if the inspections are a whole history, or there are none."""
    if info.history is None:
        return None
    coverage = info.history.coverage
    if not coverage.is_doubtful:
        return _unmatched_text(model, info, info.history)
    text = coverage_text(coverage)
    rowless = sum(ships.frame.height for ships in info.without_a_row)
    if coverage.detentions_only:
        return f"{text} It has no row for {counted(rowless, 'ship')}."
    if coverage.is_partial and info.source.allow_unknown:
        return f"{text} Deficiencies and detentions range over all that the other months could add."
    return f"{text} {_rowless_text(model, info)}"


def _rowless_text(model: Model, info: FleetInfo) -> str:
    if high := high_risk_only_for_no_row(model, info):
        verb = "is" if high == 1 else "are"
        return f"{counted(high, 'ship')} {verb} high risk only for having no row."
    return "No ship is high risk only for having no row, but a record may be worse than it shows."


def _unmatched_text(model: Model, info: FleetInfo, history: History) -> str | None:
    names = history.doubtful_names
    if names.is_empty():
        return None
    file = Path(history.coverage.file).name
    return (
        f"{file} has {counted(len(names), 'name')} that no ship of the fleet bears, "
        f'such as "{names[0]}". {_rowless_text(model, info)}'
    )


def coverage_text(coverage: Coverage) -> str:
    clauses = []
    if coverage.detentions_only:
        clauses.append("lists detentions only")
    elif coverage.mostly_detentions:
        clauses.append("lists mostly detentions")
    if coverage.is_partial:
        clauses.append(_extent(coverage))
    if pause := coverage.pause:
        clauses.append(f"has no row between {pause.since} and {pause.until}")
    return f"{Path(coverage.file).name} {listed(clauses)}."


def _extent(coverage: Coverage) -> str:
    covered = coverage.covered
    months = f"the {coverage.months} months"
    if covered is None:
        return "has no dates"
    if covered.until < coverage.wanted.since:
        return f"ends on {covered.until}, before {months} begin on {coverage.wanted.since}"
    if covered.since > coverage.wanted.until:
        return f"begins on {covered.since}, after {months} end on {coverage.wanted.until}"
    share = short(coverage.months - coverage.uncovered_months, 1)
    since = max(covered.since, coverage.wanted.since)
    until = min(covered.until, coverage.wanted.until)
    return f"covers only {share} of {months} ({since} to {until})"


def _assumed_text(info: FleetInfo) -> str | None:
    assumed = [
        f'"{criterion.phrase(level)}" for {counted(ships, "ship")}'
        for criterion, level, ships in info.assumptions
        if ships
    ]
    if not assumed:
        return None
    return f"Assumed, not known: {listed(assumed)}."


def _skipped_text(info: FleetInfo) -> str | None:
    if not info.bad_rows.count:
        return None
    verb = "is" if info.bad_rows.count == 1 else "are"
    return f"{counted(info.bad_rows.count, 'row')} could not be used, and {verb} left out."
