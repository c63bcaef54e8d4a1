"""Whether a session is consistent and complete."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import chain
from typing import NamedTuple

from rich.text import Text

from srp_tui.core.cards.repairs import Repair, smallest_repairs, was_cut_short
from srp_tui.core.cards.table import Conflict
from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.outranking import Obstacle, as_weights, obstacles
from srp_tui.core.session.outranking_words import TITLE
from srp_tui.core.session.pair_repairs import pair_repairs, z_in_conflict
from srp_tui.core.session.progress import Problem, Status, Task, problems, steps, weight_problems
from srp_tui.core.session.session import Session
from srp_tui.views.cards import conflict_view, repairs_view
from srp_tui.views.pairs import pair_repair_changes, pairs_conflict_view
from srp_tui.views.text import Blocks, Hanging, heading, plain, status_mark, warning
from srp_tui.views.working import AGAINST_DIRECTION, CENTRAL

Repairs = Mapping[str, Sequence[Repair]]
"""For each table in conflict, by name."""


class Verdict(NamedTuple):
    consistent: bool
    complete: bool


_VERDICT_WORDS = {
    Verdict(consistent=True, complete=True): "consistent and complete",
    Verdict(consistent=True, complete=False): "consistent but unfinished",
    Verdict(consistent=False, complete=True): "inconsistent but complete",
    Verdict(consistent=False, complete=False): "inconsistent and unfinished",
}


def verdict(session: Session) -> Verdict:
    found = {problem.status for problem in problems(session)}
    found |= {each.status for each in _obstacles(session)}
    tables = session.tables.values()
    return Verdict(
        consistent=Status.CONFLICT not in found and all(table.consistent for table in tables),
        complete=Status.OPEN not in found and all(table.complete for table in tables),
    )


def check_view(session: Session, repairs: Repairs) -> Blocks:
    found = problems(session)
    of_table = {problem.step.table: problem for problem in found}
    of_step = {problem.step: problem for problem in found if not problem.step.table}
    titles = {each.code: each.title for each in session.weighted}
    titles[WEIGHTS] = session.table_title(WEIGHTS)
    blocks: Blocks = []
    for name, title in titles.items():
        blocks.append(_status_line(title, of_table.get(name)))
        blocks += _table_remarks(session, name, of_table.get(name), repairs)
    always_listed = [Task.TRADE_OFF, Task.CUTOFFS]
    if session.weighting.interactions and not weight_problems(session):
        always_listed.append(Task.PAIRS)
    for step in steps(session):
        if step.task in always_listed or step in of_step:
            blocks.append(_status_line(step.title(session), of_step.get(step)))
            if step.task is Task.PAIRS:
                blocks += _pairs_view(session)
    blocks += _outranking_view(session)
    return [*blocks, Text(), heading(f"The session is {_VERDICT_WORDS[verdict(session)]}.")]


def _status_line(title: str, problem: Problem | None) -> Text:
    if problem:
        return Text.assemble(status_mark(problem.status), " ", plain(f"{title}: {problem.text}"))
    return Text.assemble(status_mark(Status.DONE), " ", plain(title))


def _table_remarks(session: Session, name: str, problem: Problem | None, repairs: Repairs) -> Blocks:
    blocks: Blocks = []
    if name != WEIGHTS and session.scales[name].against_direction(session.criterion(name)):
        blocks.append(Text("  ") + warning(AGAINST_DIRECTION))
    if name in repairs:
        blocks += [Text(), *conflict_view(session, name)]
        if repairs[name]:
            blocks.append(heading("  The smallest repairs:"))
        blocks += [*chain(*repairs_view(session, name, repairs[name]).values()), Text()]
    elif not problem and not session.tables[name].exact:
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


def _obstacles(session: Session) -> list[Obstacle]:
    """A second opinion that was never begun lacks nothing."""
    if not session.outranking:
        return []
    return obstacles(session)


def _outranking_view(session: Session) -> Blocks:
    blocks: Blocks = [
        Hanging.assemble(status_mark(each.status), " ", plain(f"{TITLE}: {each.text}"))
        for each in _obstacles(session)
    ]
    if session.outranking and not blocks:
        return [Text.assemble(status_mark(Status.DONE), f" {TITLE}")]
    voting = session.outranking.voting
    if voting and not voting.table.consistent:
        ranked = as_weights(session, voting)
        blocks += [Text(), *conflict_view(ranked, WEIGHTS), heading("  The smallest repairs:")]
        blocks += chain(*repairs_view(ranked, WEIGHTS, smallest_repairs(voting.table)).values())
    return blocks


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


def check_document(session: Session, repairs: Repairs) -> dict[str, object]:
    conflicts = [
        _conflict_entry(name, table.conflict, repairs[name])
        for name, table in session.tables.items()
        if table.conflict
    ]
    consistent, complete = verdict(session)
    document: dict[str, object] = {
        "consistent": consistent,
        "complete": complete,
        "conflicts": conflicts,
        "problems": problem_rows(session),
    }
    if z := z_in_conflict(session):
        document["interaction_repairs"] = _pair_repair_rows(session, z)
    return document


def problem_rows(session: Session) -> list[dict[str, str]]:
    rows = [
        {
            "step": each.step.task.value,
            "table": each.step.table,
            "status": each.status.value,
            "problem": each.technical or each.text,
        }
        for each in problems(session)
    ]
    for each in _obstacles(session):
        rows.append({"step": "outranking", "table": "", "status": each.status.value, "problem": each.text})
    return rows
