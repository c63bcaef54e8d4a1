"""What changed since an earlier fleet: the counts, and each ship with its reasons in words."""

from pathlib import Path

import polars as pl
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import short
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.changes import Changes
from srp_tui.fleet.classified import Classified
from srp_tui.regimes.facts import NOT_INSPECTED, Fact
from srp_tui.regimes.regime import Regime
from srp_tui.views.doubts import doubts_view, history_doubt
from srp_tui.views.results import WHAT_CHANGED, Column, more_text, names_table, results_view, risk_text
from srp_tui.views.text import QUIET, Blocks, heading, plain, warning

_NAMES_SHOWN = 5


def counts_text(changes: Changes) -> str:
    counts = changes.counts()
    new = f"{counts.new:,} {_are(counts.new)} new"
    if counts.new_and_high:
        new += f" ({counts.new_and_high:,} of them high risk)"
    sentences = [
        f"Since {_since(changes)}: {counts.became_high:,} became high risk, {counts.left_high:,} left it, "
        f"{new}, {counts.gone:,} {_are(counts.gone)} gone."
    ]
    if counts.otherwise_moved:
        sentences.append(f"{counts.otherwise_moved:,} moved between low and standard risk.")
    if counts.srp_only:
        sentences.append(f"For {counts.srp_only:,} only the SRP changed.")
    if counts.open:
        sentences.append(f"Unknown facts leave it open for {counts.open:,}.")
    return " ".join(sentences)


def _are(count: int) -> str:
    return "is" if count == 1 else "are"


def _since(changes: Changes) -> str:
    source = changes.classified.fleet.info.source
    if source.before is None:
        return str(source.before_date)
    if source.before_date is None:
        return Path(source.before).name
    return f"{Path(source.before).name} on {source.before_date}"


def comparison_doubts(changes: Changes) -> list[str]:
    """What the comparison cannot be read without."""
    fleet = changes.classified.fleet
    earlier = changes.earlier.fleet
    source = fleet.info.source
    doubts = []
    doubtful = changes.earlier.pairs.doubtful.arg_true()
    if len(doubtful):
        names = _names(fleet.names, doubtful)
        doubts.append(f"Not compared, as no IMO number tells which earlier ship each is: {names}.")
    skipped = fleet.info.bad_rows.count + earlier.info.bad_rows.count
    if skipped and source.before:
        rows = counted(skipped, "row")
        doubts.append(f"With {rows} skipped in the two files, a ship may wrongly count as new or gone.")
    if fleet.info.history and source.before_date is None:
        doubts.append("Both fleets were read on one day, so their deficiencies and detentions cannot differ.")
    elif earlier.info.coverage and earlier.info.coverage.is_doubtful:
        doubts.append(f"On {earlier.info.as_of}: {history_doubt(changes.classified.model, earlier.info)}")
    age = fleet.info.regime.parameter_of(Fact.AGE)
    if source.before is None and age and age.code in fleet.info.columns:
        doubts.append("The file gives ages, not dates of build, so they are the same on both days.")
    return doubts


def _names(names: pl.Series, rows: pl.Series) -> str:
    shown = names.gather(rows.head(_NAMES_SHOWN)).to_list()
    if len(rows) > len(shown):
        shown.append(f"{len(rows) - len(shown):,} more")
    return listed(shown)


def changes_summary(changes: Changes) -> Blocks:
    return [heading(counts_text(changes)), *map(warning, comparison_doubts(changes))]


def changes_view(changes: Changes, rows: pl.Series, limit: int, advice: str) -> Blocks:
    """The counts, then these of the changed ships, then those that are gone."""
    blocks = changes_summary(changes)
    if changes.classified.fleet.info.source.as_of is None:
        blocks.append(
            plain(f"The new fleet is read as of today, {changes.classified.fleet.info.as_of}.", QUIET)
        )
    if shown := rows.head(limit).to_list():
        blocks += [Text(), _table(changes, shown), *more_text(len(shown), len(rows), advice)]
    gone = changes.earlier.pairs.gone
    if len(gone):
        blocks += [Text(), plain(f"Gone: {_names(changes.earlier.fleet.names, gone)}.")]
    return blocks


def _table(changes: Changes, rows: list[int]) -> Table:
    columns: list[Column] = [("risk", _moves(changes, rows, "category"))]
    if changes.has_srp:
        columns.append(("SRP risk", _moves(changes, rows, "srp")))
    columns.append((WHAT_CHANGED, reasons_in_words(changes, rows)))
    return names_table(changes.classified.fleet, rows, columns, name_width=20)


def _moves(changes: Changes, rows: list[int], name: str) -> list[str]:
    ends = (f"{name}_best", f"{name}_worst")
    cells = []
    for before, now in zip(
        changes.before[rows].select(ends).rows(), changes.now[rows].select(ends).rows(), strict=True
    ):
        if before in (now, (None, None)):
            cells.append(risk_text(*now))
        else:
            cells.append(f"{risk_text(*before)} → {risk_text(*now)}")
    return cells


def reasons_in_words(changes: Changes, rows: list[int]) -> list[str]:
    fleet = changes.classified.fleet
    regime = fleet.info.regime
    pairs = changes.earlier.pairs
    lists, indexes = changes.reasons(pl.Series(rows, dtype=pl.UInt32))
    texts = []
    for row, index in zip(rows, indexes, strict=True):
        earlier_row = pairs.earlier_rows[row]
        if earlier_row is None:
            texts.append("no clear match" if pairs.doubtful[row] else "new")
            continue
        before = changes.earlier.fleet.ship(earlier_row)
        now = fleet.ship(row)
        changed = [each for each in lists[index] if not _is_a_little_older(regime, each, before, now)]
        words = _weighed(changes, changed or lists[index], before, now)
        for each in changes.classified.model.criteria:
            if (each.code in before) != (each.code in now):
                words.append(f"{each.name} is now {'known' if each.code in now else 'unknown'}")
        texts.append("; ".join(words))
    return texts


def _weighed(changes: Changes, criteria: list[Criterion], before: Ship, now: Ship) -> list[str]:
    """Where the category moved, a change that pulled the other way comes last, and is marked as such."""
    model = changes.classified.model
    regime = changes.classified.fleet.info.regime
    is_known = all(each.code in before and each.code in now for each in model.criteria)
    words = []
    against = []
    for each in criteria:
        reason = _reason(regime, each, before[each.code], now[each.code])
        if is_known and _pulls_against(model, each.code, before, now):
            against.append(reason)
        else:
            words.append(reason)
    if words and against:
        return [*words, f"although {listed(against)}"]
    return words + against


def _pulls_against(model: Model, code: str, before: Ship, now: Ship) -> bool:
    if code not in model.functions or model.category(before) is model.category(now):
        return False
    is_safer = model.category(now) < model.category(before)
    gain = model.functions[code](now[code]) - model.functions[code](before[code])
    return gain < 0 if is_safer else gain > 0


def _is_a_little_older(regime: Regime, criterion: Criterion, before: Ship, now: Ship) -> bool:
    """Every ship is, so that is worth telling only after a birthday, or where nothing else changed."""
    return regime.fact_of(criterion) is Fact.AGE and int(before[criterion.code]) == int(now[criterion.code])


def _reason(regime: Regime, criterion: Criterion, before: Level, now: Level) -> str:
    fact = regime.fact_of(criterion)
    if not isinstance(now, str):
        amount = criterion.amount(short(now, 1))
        return f"now {amount} old" if fact is Fact.AGE else f"{criterion.name} now {amount}"
    place = criterion.levels.index
    if fact is Fact.DETENTIONS:
        if place(now) > place(before):
            return "a detention no longer counts"
        return "detained" if before == criterion.levels[-1] else "detained again"
    parameter = regime.parameter_for(criterion)
    if parameter and fact is Fact.DEFICIENCIES and before == parameter.gives[NOT_INSPECTED]:
        return f"no longer uninspected (now {criterion.phrase(now)})"
    if fact is Fact.FLAG_PERFORMANCE and "flag" in criterion.phrase(now):
        return f"now under a {criterion.phrase(now)}"
    return f"now {criterion.phrase(now)}"


def classified_view(
    classified: Classified,
    limit: int,
    advice: str,
    differences: bool = False,
    details: bool = False,
    only_changed: bool = False,
) -> Blocks:
    """All that `classify` shows: any doubts, then what changed, then the ships."""
    blocks = doubts_view(classified.model, classified.fleet.info)
    if changes := Changes.of(classified):
        rows = changes.changed_rows()
        if differences:
            rows = rows.filter(changes.now["differs"].gather(rows))
        blocks += changes_view(changes, rows, limit, advice)
        if only_changed:
            return blocks
        blocks.append(Text())
    return blocks + results_view(classified, limit, advice, differences, details)
