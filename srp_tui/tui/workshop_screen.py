"""The workshop's one screen: the steps, the question in view, and what it leads to."""

from collections.abc import Sequence
from functools import partial
from importlib import import_module
from operator import call

from rich.text import Text
from textual import events, getters, on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.content import Content
from textual.screen import Screen

from srp_tui.core.session.session import Step, Task, note_at, with_note
from srp_tui.core.session.steps import Part, part_of, step_title, steps_in
from srp_tui.core.wording import harmless
from srp_tui.feature import Entry, Where, entries, load, used_in
from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.dialogs.base import Help, open_calculation
from srp_tui.tui.dialogs.criteria import CriteriaMenu
from srp_tui.tui.dialogs.menus import Choice, Finder, Menu
from srp_tui.tui.dialogs.moves import open_moves
from srp_tui.tui.dialogs.saving import offer_unsaved_work, open_saving, save_elsewhere, take_over
from srp_tui.tui.jobs import Job
from srp_tui.tui.keys import bind_feature, help_view
from srp_tui.tui.seats import POLL_SECONDS, Seats
from srp_tui.tui.steps import view_for
from srp_tui.tui.steps.base import StepView, open_fleet
from srp_tui.tui.store import Edit
from srp_tui.tui.widgets import progress
from srp_tui.tui.widgets.drawing import Drawing, to_strips
from srp_tui.tui.widgets.fields import Note, SteadyFooter
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, plain, prose, status_mark

_GUIDE_LINES = 10
_WHILE_FOLLOWING = ("take_over", "help", "app.quit", "app.switch_theme")


class WorkshopScreen(Screen[None], inherit_bindings=False):
    AUTO_FOCUS = ""
    BINDINGS = [
        Binding("ctrl+o", "take_over", "take over", tooltip="take over from the other seat"),
        Binding("n,tab", "move(1)", "next", tooltip="the next step, leaving this one as it is"),
        Binding("b,shift+tab", "move(-1)", "back", tooltip="the step before"),
        Binding("g", "go_to", "go to", tooltip="go to any step"),
        Binding("u,ctrl+z", "undo", "undo"),
        Binding("r,ctrl+y", "redo", "redo", show=False),
        Binding("ctrl+l", "moves", "list the ships that the last change moved", show=False),
        Binding("w", "note", "note", tooltip="write down the expert's reasons"),
        Binding("v", "peek", "show or hide the fleet's counts early", show=False),
        Binding("m", "more", "more", tooltip="more: criteria, fleet, the working, saving, colours"),
        Binding("ctrl+s", "saving", "where the work is saved", show=False),
        Binding("ctrl+t", "app.switch_theme", "colours: dark, light or the terminal's own", show=False),
        Binding("question_mark,f1", "help", "help"),
        Binding("q", "app.quit", "quit"),
        Binding("ctrl+c", "copy_text", show=False),
    ]

    app = getters.app(BaseApp)

    def __init__(self, workshop: Workshop) -> None:
        super().__init__()
        self.workshop = workshop
        self.seats = Seats(workshop, self, lambda: self.view)
        self.view: StepView | None = None
        self._following = workshop.store.following
        self._drawn_for: object = None
        self._frame = Vertical(id="step")
        self._note = Note()
        self._banner = Drawing(lambda *_: progress.banner(workshop), id="banner")
        self._sidebar = Drawing(partial(progress.sidebar, workshop), id="sidebar")
        self._strip = Drawing(lambda *_: progress.strip(workshop), id="strip")
        self._guide = Drawing(self._draw_guide, id="guide")
        self._beneath = Drawing(self._draw_beneath, id="beneath")
        self._side_boxes = [
            Drawing(partial(self._draw_side_box, 0), classes="side-box"),
            Drawing(partial(self._draw_side_box, 1), classes="side-box lower"),
        ]
        for entry in entries(workshop.app.feature_table, Where.EVERY_STEP):
            bind_feature(self, entry)

    def compose(self) -> ComposeResult:
        self._guide.border_title = "For the analyst"
        self._guide.border_subtitle = "? more"
        yield self._strip
        yield self._banner
        with Horizontal(id="desk"):
            yield self._sidebar
            with Vertical(id="middle"):
                yield self._frame
                yield self._beneath
                yield self._guide
            with Vertical(id="side"):
                yield from self._side_boxes
                yield self._note
        yield SteadyFooter()

    async def on_mount(self) -> None:
        self.set_interval(POLL_SECONDS, self.seats.poll)
        if self._following:
            self.seats.poll()
        await self.redraw()
        if not self._following:
            for entry in self._entries(Where.OPENING):
                entry.run(self.view)
        offer_unsaved_work(self.workshop)
        self.workshop.jobs.get("imports", None, self._import_the_rest)

    async def redraw(self) -> None:
        workshop = self.workshop
        following = workshop.store.following
        state = (workshop.session, following, self.app.is_unsaved)
        if self.view and not self.is_active and state == self._drawn_for:
            return  # Beneath a dialog, only what was said, and whether it is saved, is worth the time.
        self._drawn_for = state
        view = self.view
        if view is None or not view.is_current or following != self._following:
            self._following = following
            view = await self._show_step()
        if not view.is_attached:
            return
        if following:
            view.follow(self.seats.followed.get("view", {}))
        view.redraw()
        self._label_boxes(view)
        self._note.show(view.step, note_at(workshop.session, view.step))
        self._guide.set_class(view.step.task is Task.RESULTS, "unused")
        self.set_class(bool(self._entries(Where.BENEATH)), "-with-beneath")
        self._banner.display = bool(progress.banner(workshop))
        for drawing in (
            self._banner,
            self._sidebar,
            self._strip,
            self._beneath,
            self._guide,
            *self._side_boxes,
        ):
            drawing.redraw()
        if workshop.session.fleet:
            workshop.fleet()  # Starts reading it, behind the workshop.

    def on_screen_resume(self) -> None:
        self.app.redraw()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if self.workshop.store.following:
            return action in (*_WHILE_FOLLOWING, "copy_text")
        if action == "feature":
            return any((each.function,) == parameters for each in self._entries(Where.EVERY_STEP))
        if action == "moves":
            return self.workshop.late_change is not None and self.workshop.model is not None
        return action != "take_over"

    def on_key(self, event: events.Key) -> None:
        if self.workshop.store.following and event.key not in self.active_bindings:
            gone = "" if self.workshop.store.holder_alive else ", and the writer has gone"
            self.app.warn(f"This seat is read-only{gone}. ctrl+o takes over.")

    @on(Drawing.Pressed, "#sidebar, #strip")
    def _go_to_clicked(self, event: Drawing.Pressed) -> None:
        if not self.workshop.store.following:
            self.workshop.go(list(self.workshop.statuses)[event.item])

    @on(Note.Edited)
    def _save_note(self, event: Note.Edited) -> None:
        self.workshop.change(
            with_note(self.workshop.session, event.step, event.text), "the note", event.burst
        )

    @on(Note.Left)
    def _leave_note(self) -> None:
        self.remove_class("-noting")
        if self.view:
            self.view.take_focus()

    def on_descendant_focus(self) -> None:
        if self.focused is not None:
            self.set_class(self.focused is self._note, "-noting")

    def action_move(self, by: int) -> None:
        self.workshop.move(by)

    def action_go_to(self) -> None:
        self.app.open(GoTo(self.workshop), self.workshop.go)

    def action_undo(self) -> None:
        self._return_to(self.workshop.undo())

    def action_redo(self) -> None:
        self._return_to(self.workshop.redo())

    def action_moves(self) -> None:
        open_moves(self.workshop)

    def action_note(self) -> None:
        self.add_class("-noting")
        self.set_focus(self._note)

    def action_feature(self, function: str) -> None:
        load(function)(self.view)

    def action_peek(self) -> None:
        self.workshop.peeking = not self.workshop.peeking

    def action_saving(self) -> None:
        open_saving(self.workshop)

    def action_take_over(self) -> None:
        take_over(self.workshop)

    def action_help(self) -> None:
        assert self.view is not None
        title = f"Help: {step_title(self.workshop.session, self.view.step)}"
        self.app.open(Help(title, help_view(self.view.help_text, self)))

    def action_more(self) -> None:
        workshop = self.workshop
        app = self.app
        saving = open_saving if workshop.store.failure else save_elsewhere
        choices = self.view.more_choices() if self.view else []
        pairs = Step(Task.PAIRS)
        if pairs in workshop.statuses:
            hint = "does one strength make up for another"
            choices.append(
                Choice(step_title(workshop.session, pairs), partial(workshop.go, pairs), "p", hint)
            )
        choices += [
            Choice("Criteria", lambda: app.open(CriteriaMenu(workshop)), "c", "add, rename or remove"),
            Choice("Fleet", lambda: open_fleet(workshop), "f", "choose the ships to classify"),
            Choice(
                "The working", lambda: open_calculation(workshop), "w", "every table, value and weight so far"
            ),
            Choice("Save elsewhere", lambda: saving(workshop), "s", "go on in another file"),
            Choice("Colours", self._switch_theme, "t", "dark, light or the terminal's own"),
        ]
        app.open(Menu("More", choices), call)

    def _entries(self, where: Where) -> list[Entry]:
        return entries(used_in(self.workshop.session, self.app.feature_table), where)

    def _switch_theme(self) -> None:
        self.call_later(self.app.run_action, "switch_theme")

    def _return_to(self, edit: Edit | None) -> None:
        if edit and self.view:
            self.view.drop_draft()
            self.workshop.go(edit.step)

    async def _show_step(self) -> StepView:
        if self.view and not self._following:
            self.view.leave_draft()
        view = view_for(self.workshop)
        view.disabled = self._following
        self._note.disabled = self._following
        with self.app.batch_update():
            self.set_focus(None)
            self.remove_class("-noting")
            self.view = view
            await self._frame.remove_children()
            await self._frame.mount(view)
            if view.is_attached:  # The app may have quit meanwhile.
                view.take_focus()
        self.refresh_bindings()
        return view

    def _label_boxes(self, view: StepView) -> None:
        session = self.workshop.session
        title = Content(f"{part_of(view.step).value} · {harmless(view.heading)}")
        _relabel(self._frame, title, progress.saving_label(self.workshop, view.step))
        _relabel(self._note, Content(f"The {session.speaker}'s reasons"))
        _relabel(self._sidebar, Content(harmless(session.title) or "Workshop"))
        for entry in self._entries(Where.BENEATH):
            _relabel(self._beneath, Content(entry.title))
        for drawing, box in zip(self._side_boxes, view.side_boxes(), strict=True):
            _relabel(drawing, Content(harmless(box.title)))

    def _draw_side_box(self, place: int, width: int, height: int) -> Blocks:
        if self.view is None or not self.view.is_current:
            return []
        return self.view.side_boxes()[place].draw(width, height)

    def _draw_beneath(self, width: int, height: int) -> Blocks:
        if self.view is None or not self.view.is_current:
            return []
        return [block for entry in self._entries(Where.BENEATH) for block in entry.run(self.view, width)]

    def _draw_guide(self, width: int, height: int) -> Blocks:
        """As many paragraphs of the help as there is room for."""
        paragraphs = self.view.help_text.split("\n\n") if self.view else []
        while paragraphs[1:] and len(to_strips([prose("\n\n".join(paragraphs))], width)) > _GUIDE_LINES:
            paragraphs.pop()
        return [prose("\n\n".join(paragraphs), QUIET)]

    def _import_the_rest(self, job: Job[None]) -> None:
        """These bring Polars and NumPy, which neither the first frame nor a later key should wait for."""
        for name in ("widgets.results", "widgets.cutoffs", "dialogs.fleet", "dialogs.export"):
            job.progress(0)
            import_module(f"srp_tui.tui.{name}")
        for feature in self.app.feature_table:
            for entry in feature.entries:
                job.progress(0)
                load(entry.function)


def _relabel(widget: Vertical | Drawing | Note, title: Content, subtitle: Content | None = None) -> None:
    """Setting a label repaints its whole box, even if it is the same."""
    if widget.border_title != title.markup:
        widget.border_title = title
    if subtitle is not None and widget.border_subtitle != subtitle.markup:
        widget.border_subtitle = subtitle


class GoTo(Finder[Step]):
    def __init__(self, workshop: Workshop) -> None:
        here = list(workshop.statuses).index(workshop.step)
        super().__init__("Go to a step", f"type a name, or 1 to {len(Part)} for a part", here)
        self._workshop = workshop

    def lead(self, width: int) -> Blocks:
        return [Text("   ").join(each for each in progress.marks_legend() if isinstance(each, Text))]

    def choices(self) -> Sequence[Choice[Step]]:
        wanted = self.field.value.casefold().split()
        found = []
        for step, status in self._workshop.statuses.items():
            title = step_title(self._workshop.session, step)
            if all(word in title.casefold() for word in wanted):
                label = Text.assemble(f"{part_of(step).value} ", status_mark(status), " ", plain(title))
                found.append(Choice(label, step))
        return found

    def on_input_changed(self) -> None:
        for part in Part:
            if self.field.value == str(part.value):
                self.app.ignores_enter = True
                self.dismiss(steps_in(part, self._workshop.statuses)[0])
