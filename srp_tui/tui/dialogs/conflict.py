"""A conflict explained, with its smallest repairs."""

from collections.abc import Sequence
from string import ascii_lowercase
from typing import TypeVar

from rich.text import Text

from srp_tui.core.cards.repairs import Repair, smallest_repairs
from srp_tui.core.cards.table import CardTable
from srp_tui.tui.dialogs.base import AGREE
from srp_tui.tui.dialogs.menus import Choice, UnaskedMenu
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import button
from srp_tui.tui.workshop import Workshop
from srp_tui.views.cards import NO_REPAIR, conflict_view, repair_changes, repair_effect
from srp_tui.views.text import QUIET, Blocks, plain, question

T = TypeVar("T")


class RepairMenu(UnaskedMenu[T]):
    BINDINGS = [
        button(AGREE, "agree", "Apply the chosen repair", "do as chosen"),
        button("escape", "close", "Answer again", "back"),
    ]

    def repair_choice(self, letter: str, changes: Sequence[str], effect: str, value: T) -> Choice[T]:
        lines = [*map(plain, changes), plain(effect, "italic")]
        return Choice(Text("\n     ").join(lines), value, letter)


def which_repair(count: int) -> Text:
    if count == 1:
        return question(f"Is this repair right? Press its letter, then {AGREE}.")
    return question(f"Which repair is right? Press its letter, then {AGREE}.")


class ConflictDialog(RepairMenu[CardTable]):
    HELP = f"""Two ways of counting the same distance give different numbers of steps. Read both to the \
expert.

Each repair changes as few answers as possible, by as few cards as possible. Choose one with its letter or \
the arrows, and apply it with {AGREE}. Or press Escape, and ask a pair again."""

    def __init__(self, workshop: Workshop, name: str) -> None:
        session = workshop.session
        super().__init__(f"{session.table_title(name)}: a conflict", for_expert=True)
        self._session = session
        self._table_name = name
        table = session.tables[name]
        self._job: Job[tuple[Repair, ...]] = workshop.jobs.get(
            "repairs", table, lambda job: smallest_repairs(table, lambda: job.cancelled)
        )

    def lead(self, width: int) -> Blocks:
        repairs = self._job.result
        if repairs is None:
            asked = Text("Looking for the smallest repairs…", QUIET)
        elif not repairs:
            asked = Text(NO_REPAIR)
        else:
            asked = which_repair(len(repairs))
        return [*conflict_view(self._session, self._table_name), Text(), asked]

    def choices(self) -> Sequence[Choice[CardTable]]:
        found = []
        for letter, repair in zip(ascii_lowercase, self._job.result or (), strict=False):
            changes = repair_changes(self._session, self._table_name, repair)
            effect = repair_effect(self._session, self._table_name, repair)
            found.append(self.repair_choice(letter, changes, effect, repair.table))
        return found
