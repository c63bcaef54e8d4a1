"""Keeping two seats in step: the writer publishes what it shows, and a follower shows the same."""

import time
from collections.abc import Callable
from typing import Any

from rich.text import Text
from textual import events
from textual.screen import Screen

from srp_tui.core.session.session import Step, Task
from srp_tui.tui.dialogs.base import Dialog
from srp_tui.tui.dialogs.saving import take_over
from srp_tui.tui.keys import button, key
from srp_tui.tui.ordered_input import is_quit_key
from srp_tui.tui.steps.base import StepView
from srp_tui.tui.widgets.drawing import to_strips
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks, plain

POLL_SECONDS = 0.2
PAUSE_SECONDS = 1.0


class Seats:
    def __init__(self, workshop: Workshop, screen: Screen[None], view: Callable[[], StepView | None]) -> None:
        """`view` gives the step that the workshop's `screen` shows."""
        self._workshop = workshop
        self._screen = screen
        self._view = view
        self._published: object = None
        self._polled: object = None
        self._deaf_until = 0.0
        self.followed: dict[str, Any] = {}
        """What the writer's seat shows, while this one follows."""

    def publish(self) -> None:
        workshop = self._workshop
        view = self._view()
        if workshop.store.following or view is None:
            return
        dialogs = [each for each in workshop.app.screen_stack if isinstance(each, Dialog) and each.for_expert]
        shown = {
            "task": view.step.task,
            "table": view.step.table,
            "view": view.shared(),
            "paper_ships": workshop.paper_ships,
            "peeking": workshop.peeking,
            "dialog": _published_form(dialogs[-1]) if dialogs else None,
        }
        # After a save, the seat may have a new name, and the file new readers.
        if (shown, workshop.store.saved_at) != self._published:
            self._published = (shown, workshop.store.saved_at)
            workshop.store.file.seat.publish(shown)

    def admits(self, event: events.Event) -> bool:
        """What a displaced seat had queued was meant for a screen that is gone, so it is dropped.

        More of it may still be on its way. Input counts again once there has been a pause.
        """
        self._notice_displacement()
        if time.monotonic() >= self._deaf_until:
            return True
        if is_quit_key(event):
            return True
        if isinstance(event, events.Key | events.Paste):
            self._deaf_until = time.monotonic() + PAUSE_SECONDS
        return False

    def poll(self) -> None:
        store = self._workshop.store
        self._notice_displacement()
        store.poll()
        if store.following:
            published = store.file.seat.published()
            self.followed = published if isinstance(published, dict) else {}
        else:
            self.publish()
        state = (store.session, store.holder_alive, str(store.failure), str(store.stale), self.followed)
        if state != self._polled:
            self._polled = state
            if store.following:
                self._follow()
            self._workshop.app.redraw()
        if store.following:
            self._follow_dialog()

    def _notice_displacement(self) -> None:
        app = self._workshop.app
        if self._workshop.store.notice_displacement():
            self._deaf_until = time.monotonic() + PAUSE_SECONDS
            self._published = None
            app.drop_held_input()
            app.close_dialogs()
            app.warn("Another srp-tui has taken over. You now follow it; ctrl+o takes the session back.")
            app.redraw()

    def _follow(self) -> None:
        workshop = self._workshop
        if self.followed.get("task") not in list(Task):
            return
        workshop.go(Step(Task(self.followed["task"]), self.followed["table"]))
        workshop.paper_ships = self.followed["paper_ships"]
        workshop.peeking = self.followed["peeking"]

    def _follow_dialog(self) -> None:
        app = self._workshop.app
        shown = self.followed.get("dialog") if self._workshop.store.holder_alive else None
        if isinstance(app.screen, FollowedDialog):
            if shown and shown["title"] == app.screen.heading:
                app.screen.show(shown)
            else:
                app.pop_screen()
        elif shown and app.screen is self._screen:
            app.push_screen(FollowedDialog(shown, self._workshop))


_WIDTH = 70


def _published_form(dialog: Dialog[Any]) -> dict[str, Any]:
    """Its title, and its lines as pieces of text with their styles."""
    strips = to_strips(dialog.for_second_seat(_WIDTH), _WIDTH)
    lines = [[[piece.text, str(piece.style or "")] for piece in strip] for strip in strips]
    return {"title": dialog.heading, "lines": lines}


class FollowedDialog(Dialog[None], inherit_bindings=False):
    """A dialog of the writer's seat, as a follower sees it."""

    BINDINGS = [
        button("ctrl+o", "take_over", "Take over"),
        button("q", "app.quit", "Quit"),
        key("question_mark,f1", "help", "help"),
        key("up,pageup", "scroll_text(-3)", "scroll up"),
        key("down,pagedown", "scroll_text(3)", "scroll down"),
    ]
    HELP = "The other seat has put this question to the expert. It is answered there."

    def __init__(self, shown: dict[str, Any], workshop: Workshop) -> None:
        super().__init__(shown["title"])
        self.shown = shown
        self._workshop = workshop

    def show(self, shown: dict[str, Any]) -> None:
        if shown != self.shown:
            self.shown = shown
            self.text.redraw()

    def lead(self, width: int) -> Blocks:
        return [
            Text.assemble(*(plain(*piece) for piece in line), no_wrap=True) for line in self.shown["lines"]
        ]

    def action_take_over(self) -> None:
        take_over(self._workshop)
