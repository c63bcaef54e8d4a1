"""Where the workshop stands: its steps with their marks, the way to any of them, and the saving."""

from rich.text import Text
from textual.content import Content

from srp_tui.core.session.marks import most_pressing
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Step, Task, note_at
from srp_tui.core.session.steps import DESCRIPTIONS, Part, part_of, steps_in
from srp_tui.core.wording import harmless
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.widgets.late_change import late_change_lines
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import (
    ACCENT,
    BAD,
    QUIET,
    WARNING,
    Blocks,
    Hanging,
    blank_lines,
    fitted,
    plain,
    status_mark,
)

_HERE = f"bold reverse {ACCENT}"
_SHORT_NAMES = {Task.TRADE_OFF: "equal ships", Task.PAIRS: "pairs"}
_MARK_NAMES = {
    Status.DONE: "done",
    Status.SKIPPED: "skipped",
    Status.OPTIONAL: "optional",
    Status.OPEN: "open",
    Status.CONFLICT: "in conflict",
}


def marks_legend() -> Blocks:
    return [
        Hanging.assemble(status_mark(status), (f" {name}", QUIET)) for status, name in _MARK_NAMES.items()
    ]


def strip(workshop: Workshop) -> Blocks:
    """The seven parts in one line, for a narrow terminal."""
    tabs = []
    for part in Part:
        here = part is part_of(workshop.step)
        tabs.append(_entry(workshop, steps_in(part, workshop.statuses), part.title, here))
    return [Text("", no_wrap=True).join(tabs)]


def sidebar(workshop: Workshop, width: int, height: int) -> Picture:
    """Every part and scale, with the steps of the one in view."""
    here = workshop.step
    groups = []
    for part in Part:
        own = steps_in(part, workshop.statuses)
        rows = [_entry(workshop, own, f"{part.value} {part.title}", own == [here])]
        if part is Part.SCALES:
            for code in workshop.session.scales:
                rows += _scale_rows(workshop, [step for step in own if step.table == code])
        elif len(own) > 1:
            rows += _step_rows(workshop, own, "  ")
        groups.append(rows)
    legend = marks_legend()
    roomy = sum(map(len, groups)) + len(groups) + len(legend) + 2 < height
    lines: Blocks = []
    for rows in groups:
        if roomy:
            lines.append(Text())
        lines += [fitted(row[:-1], width) for row in rows]
    at = next(place for place, line in enumerate(lines) if _is_here(line))
    if roomy:
        lines += blank_lines(height - len(lines) - len(legend) - 1)
        lines += legend
    return Picture(lines, range(at, at + 1))


def _is_here(line: object) -> bool:
    return isinstance(line, Text) and any(span.style == _HERE for span in line.spans)


def _scale_rows(workshop: Workshop, own: list[Step]) -> list[Text]:
    name = workshop.session.table_title(own[0].table)
    rows = [Text("  ") + _entry(workshop, own, name, own == [workshop.step])]
    if workshop.step in own and len(own) > 1:
        rows += _step_rows(workshop, own, "    ")
    return rows


def _step_rows(workshop: Workshop, own: list[Step], indent: str) -> list[Text]:
    return [Text(indent) + _entry(workshop, [step], _short_name(step), step == workshop.step) for step in own]


def _short_name(step: Step) -> str:
    """Beneath the name of its part, or of its card table."""
    if step.table:
        return step.task
    return _SHORT_NAMES.get(step.task, DESCRIPTIONS[step.task].title.lower())


def _entry(workshop: Workshop, own: list[Step], name: str, here: bool) -> Text:
    """A click leads to the first of the steps that is open or in conflict, or else to the first."""
    statuses = workshop.statuses
    mark = status_mark(most_pressing(statuses[step] for step in own))
    if here:
        text = Text.assemble((harmless(f" {mark.plain} {name} "), _HERE))
    else:
        text = Text.assemble(" ", mark, " ", plain(name), " ")
    waiting = [step for step in own if statuses[step] in (Status.OPEN, Status.CONFLICT)]
    return clickable(text, list(statuses).index((waiting or own)[0]))


def saving_label(workshop: Workshop, step: Step) -> Content:
    store = workshop.store
    if store.failure:
        state = "NOT SAVED"
    elif store.following:
        state = "following"
    elif store.saved_at:
        state = f"saved {store.saved_at:%H:%M}"
    else:
        state = "saved"
    parts = [fitted(plain(store.file.path.name), 32).plain.rstrip(), state]
    if note_at(workshop.session, step):
        parts.insert(0, "✎ note (w)")
    return Content(" · ".join(parts))


def banner(workshop: Workshop) -> Blocks:
    store = workshop.store
    lines: Blocks = []
    if store.failure:
        words = plain(
            f" {store.failure.cause} It is tried again, and ctrl+s saves elsewhere.",
            "bold",
        )
        lines.append(Text.assemble((" ✗ NOT SAVED ", f"bold reverse {BAD}"), words))
    if store.following:
        state = "Following the other seat" if store.holder_alive else "The writer has gone"
        lines.append(
            Text.assemble((f" {state} ", f"reverse {WARNING}"), " This one is read-only; ctrl+o takes over.")
        )
    if store.stale:
        words = plain(f" {store.stale.cause} What is shown may be out of date.", "bold")
        lines.append(Text.assemble((" ✗ NOT FOLLOWING ", f"bold reverse {BAD}"), words))
    if store.following and store.spare:
        lines.append(plain(f" Your last changes are not in that file, but in {store.spare}.", "bold"))
    if workshop.peeking and workshop.step.task not in (Task.CUTOFFS, Task.RESULTS):
        lines.append(_fleet_line(workshop))
    return [*lines, *late_change_lines(workshop)]


def _fleet_line(workshop: Workshop) -> Text:
    """The results in a line, for an analyst who has asked to see them early."""
    if workshop.model is None:
        return Text(" Fleet: no results until every step is done. v hides this.", QUIET)
    classified = workshop.classified(workshop.model)
    if classified is None:
        if workshop.fleet().error:
            return Text(" Fleet: cannot be read; see m, then f.")
        return Text(" Fleet: reading…")
    tally = classified.tally
    low, standard, high = tally.categories
    words = f" Fleet: {low:,} low, {standard:,} standard, {high:,} high risk"
    if classified.fleet.has_unknowns:
        words += f"; {len(classified.fleet) - tally.total:,} uncertain"
    elif tally.differing is not None:
        words += f"; {tally.differing:,} differ from the SRP"
    return Text(words, WARNING)
