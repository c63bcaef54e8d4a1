"""The dialogs that every step can open: go to, help and more."""

from functools import partial

from rich.text import Text

from srp_tui.tui.chrome import phase_of
from srp_tui.tui.desk import Desk
from srp_tui.tui.dialogs.basic import Choice, Menu, Reader
from srp_tui.tui.dialogs.criteria import CriteriaMenu
from srp_tui.tui.dialogs.rules import RulesMenu
from srp_tui.tui.dialogs.saving import open_saving, save_elsewhere
from srp_tui.views.text import ACCENT, Blocks, heading, plain, status_mark
from srp_tui.views.working import show_view

_EVERYWHERE = (
    ("n, tab", "the next step, leaving this one as it is"),
    ("b", "the step before"),
    ("g", "go to any step, or with 1 to 6 to a part; ✓ is done, ○ open, ✗ in conflict"),
    ("u, r", "undo, redo"),
    ("w", "write a note on this step"),
    ("v", "show or hide the fleet's results before the cut-offs"),
    ("m", "more: criteria, rules, fleet, the working, save elsewhere"),
    ("q", "quit; everything is saved already"),
)


def open_fleet(desk: Desk) -> None:
    from srp_tui.tui.dialogs.fleet import (
        choose_fleet,
    )  # Brings Polars, which the first frame must not wait for.

    choose_fleet(desk)


def open_steps(desk: Desk) -> None:
    statuses = desk.statuses
    # A digit leads to the first step of each part of the progress line.
    firsts = list({phase_of(step): step for step in reversed(statuses)}.values())[::-1]
    choices = [
        Choice(
            Text.assemble(status_mark(status), " ", plain(step.title(desk.session))),
            partial(desk.go, step),
            str(firsts.index(step) + 1) if step in firsts else "",
        )
        for step, status in statuses.items()
    ]
    desk.open(Menu(desk, "Go to a step", choices, cursor=list(statuses).index(desk.step)))


def open_help(desk: Desk, text: str) -> None:
    keys = [Text.assemble((f"{key:<8}", f"bold {ACCENT}"), meaning) for key, meaning in _EVERYWHERE]
    blocks: Blocks = [Text(text), Text(), heading("On every step"), *keys]
    desk.open(Reader(desk, f"Help: {desk.step.title(desk.session)}", blocks))


def open_more(desk: Desk) -> None:
    choices = [
        Choice("Criteria", lambda: desk.open(CriteriaMenu(desk)), "c", "add, rename, describe or remove"),
        Choice("Rules", lambda: desk.open(RulesMenu(desk)), "r", "which levels make a ship low or high risk"),
        Choice("Fleet", lambda: open_fleet(desk), "f", "choose the ships to classify"),
        Choice(
            "The working",
            lambda: desk.open(Reader(desk, "The working", show_view(desk.session))),
            "w",
            "every table, value and weight so far",
        ),
        Choice(
            "Save elsewhere",
            partial(open_saving if desk.workshop.failure else save_elsewhere, desk),
            "s",
            "go on in another file",
        ),
    ]
    desk.open(Menu(desk, "More", choices))
