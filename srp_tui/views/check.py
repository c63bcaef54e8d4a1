"""Whether a session is consistent and complete, with the marks that the app gives its steps."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from rich.text import Text

from srp_tui.core.cards.repairs import Repair, was_cut_short
from srp_tui.core.cards.table import Conflict
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.marks import all_problems, most_pressing, statuses
from srp_tui.core.session.pair_repairs import pair_repairs, z_in_conflict
from srp_tui.core.session.progress import Problem, Status, table_problem
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import step_title
from srp_tui.core.wording import listed
from srp_tui.views.cards import conflict_view, repairs_view
from srp_tui.views.pairs import pair_repair_changes, pairs_conflict_view
from srp_tui.views.record import Record, Unfinished
from srp_tui.views.text import Blocks, Hanging, heading, plain, status_mark, warning
from srp_tui.views.working import AGAINST_DIRECTION, CENTRAL

Repairs = Mapping[str, Sequence[Repair]]
"""For each table in conflict, by name."""


class Verdict(NamedTuple):
    consistent: bool
    """No step is contradicted."""
    complete: bool
    """Nothing is open that a result needs."""


_VERDICT_WORDS = {
    Verdict(consistent=True, complete=True): "consistent and complete",
    Verdict(consistent=True, complete=False): "consistent but unfinished",
    Verdict(consistent=False, complete=True): "inconsistent but complete",
    Verdict(consistent=False, complete=False): "inconsistent and unfinished",
}
_SKIPPED = {Task.CARDS: "A pair was skipped.", Task.CHECK: "The check was skipped."}
_MARK_WORDS = {Status.OPEN: "Still open.", Status.SKIPPED: "Skipped.", Status.OPTIONAL: "Optional."}
_LOOSE_WORDS = {Status.CONFLICT: "contradicted", Status.OPEN: "still open"}


def verdict(session: Session, records: Sequence[Record]) -> Verdict:
    found = all_problems(session)
    of_features = {each.status for each in _unfinished(records)}
    every = {each.status for each in found} | of_features
    blocking = {each.status for each in found if each.blocks} | of_features
    return Verdict(
        consistent=Status.CONFLICT not in every,
        complete=Status.OPEN not in blocking and all(table.complete for table in session.tables.values()),
    )


def is_blocked(session: Session, records: Sequence[Record]) -> bool:
    """Whether the model, or a feature that was begun, cannot be used yet."""
    return any(each.blocks for each in all_problems(session)) or bool(_unfinished(records))


def check_view(session: Session, repairs: Repairs, records: Sequence[Record]) -> Blocks:
    found = all_problems(session)
    marks = statuses(session)

    def line(title: str, own: list[Step]) -> Text:
        return _status_line(title, {step: marks[step] for step in own}, found)

    setup = Step(Task.SETUP)
    blocks: Blocks = [line(step_title(session, setup), [setup])]
    titles = {each.code: each.title for each in session.weighted}
    titles[WEIGHTS] = session.table_title(WEIGHTS)
    for name, title in titles.items():
        blocks.append(line(title, [step for step in marks if step.table == name]))
        blocks += _table_remarks(session, name, repairs)
    for step in marks:
        if not step.table and step.task not in (Task.SETUP, Task.RESULTS):
            blocks.append(line(step_title(session, step), [step]))
        if step.task is Task.PAIRS:
            blocks += _pairs_view(session)
    for record in records:
        blocks += record.check_view()
    return [*blocks, Text(), heading(_conclusion(session, found, records))]


def _conclusion(session: Session, found: list[Problem], records: Sequence[Record]) -> str:
    if is_blocked(session, records) or not found:
        return f"The session is {_VERDICT_WORDS[verdict(session, records)]}."
    loose = (f'"{step_title(session, each.step)}" is {_LOOSE_WORDS[each.status]}' for each in found)
    return f"The session gives a model, but {listed(loose)}."


def _status_line(title: str, marks: Mapping[Step, Status], found: list[Problem]) -> Text:
    """For one step, or for the steps of one card table."""
    mark = most_pressing(marks.values())
    words = [each.text for each in found if each.step in marks]
    if not words and mark is not Status.DONE:
        first = next(step for step, status in marks.items() if status is mark)
        words = [_mark_words(first, mark)]
    text = f"{title}: {' '.join(words)}" if words else title
    return Text.assemble(status_mark(mark), " ", plain(text))


def _mark_words(step: Step, mark: Status) -> str:
    if mark is Status.SKIPPED and step.task in _SKIPPED:
        return _SKIPPED[step.task]
    return _MARK_WORDS[mark]


def _table_remarks(session: Session, name: str, repairs: Repairs) -> Blocks:
    blocks: Blocks = []
    if name != WEIGHTS and session.scales[name].against_direction(session.criterion(name)):
        blocks.append(Text("  ") + warning(AGAINST_DIRECTION))
    if name in repairs:
        blocks += [Text(), *conflict_view(session, name)]
        if repairs[name]:
            blocks.append(heading("  The smallest repairs:"))
        blocks += [*chain(*repairs_view(session, name, repairs[name]).values()), Text()]
    elif not table_problem(session, name) and not session.tables[name].exact:
        blocks.append(Text("  ") + warning(CENTRAL))
    return blocks


def _pairs_view(session: Session) -> Blocks:
    z = z_in_conflict(session)
    if z is None:
        return []
    blocks: Blocks = [Text(), *pairs_conflict_view(session, z), heading("  The smallest repairs:")]
    for repair in pair_repairs(session.weighting, z):
        blocks.append(Hanging.assemble("  • ", plain("; ".join(pair_repair_changes(session, repair)))))
    return [*blocks, Text()]


def _unfinished(records: Sequence[Record]) -> list[Unfinished]:
    return [each for record in records for each in record.unfinished()]


def _pair_repair_rows(session: Session, z: Fraction) -> list[list[dict[str, object]]]:
    return [
        [{"criteria": list(each.before.criteria), "count": each.count} for each in repair.changes]
        for repair in pair_repairs(session.weighting, z)
    ]


def _item(level: Level) -> str | float:
    if isinstance(level, str):
        return level
    if level.denominator == 1:
        return int(level)
    return float(level)


def _cards_entry(worse: Level, better: Level, low: int, high: int) -> dict[str, object]:
    count = low if low == high else [low, high]
    return {"from": _item(worse), "to": _item(better), "count": count}


def _repair_entries(repair: Repair) -> list[dict[str, object]]:
    return [
        _cards_entry(each.before.worse, each.before.better, each.count, each.count) for each in repair.changes
    ]


def _conflict_entry(name: str, conflict: Conflict, repairs: Sequence[Repair]) -> dict[str, object]:
    judgments = [_cards_entry(each.worse, each.better, each.low, each.high) for each in conflict.judgments]
    return {
        "table": name,
        "judgments": judgments,
        "repairs": list(map(_repair_entries, repairs)),
        "cut_short": was_cut_short(repairs),
    }


def check_document(session: Session, repairs: Repairs, records: Sequence[Record]) -> dict[str, object]:
    conflicts = [
        _conflict_entry(name, table.conflict, repairs[name])
        for name, table in session.tables.items()
        if table.conflict
    ]
    consistent, complete = verdict(session, records)
    document: dict[str, object] = {
        "consistent": consistent,
        "complete": complete,
        "conflicts": conflicts,
        "problems": problem_rows(session, records),
    }
    if z := z_in_conflict(session):
        document["interaction_repairs"] = _pair_repair_rows(session, z)
    return document


def problem_rows(session: Session, records: Sequence[Record]) -> list[dict[str, object]]:
    rows: list[dict[str, object]] = [
        {
            "step": each.step.task.value,
            "table": each.step.table,
            "status": each.status.value,
            "problem": each.technical or each.text,
            "blocks": each.blocks,
        }
        for each in all_problems(session)
    ]
    for step, status, text in _unfinished(records):
        rows.append({"step": step, "table": "", "status": status.value, "problem": text, "blocks": True})
    return rows
