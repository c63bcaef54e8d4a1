"""What the screens work on: the session, the step in view, and all that follows from the two."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from typing import TYPE_CHECKING

from attrs import evolve, frozen

from srp_tui.core.cards.table import Item
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.session.building import value_model_so_far
from srp_tui.core.session.marks import first_open_step, statuses
from srp_tui.core.session.paper import PAPER_CODES, PAPER_CRITERIA
from srp_tui.core.session.progress import Status
from srp_tui.core.session.revisions import discarded
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.session.steps import sorting_model
from srp_tui.storage.bundled import PAPER_SHIPS
from srp_tui.storage.outputs import stamps
from srp_tui.tui.base_app import BaseApp
from srp_tui.tui.jobs import Job
from srp_tui.tui.store import Edit, SessionStore

if TYPE_CHECKING:
    from srp_tui.fleet.classified import Classified
    from srp_tui.fleet.fleet import Fleet


@frozen
class LateChange:
    """How things stood before a change to the model that came after the results."""

    model: Model
    fleet: "Fleet | None"
    """As it was read for that model's criteria."""
    undo_depth: int
    session: Session
    """Where the changes since then have led."""


class Workshop:
    def __init__(self, app: BaseApp, store: SessionStore) -> None:
        self.app = app
        self.jobs = app.jobs
        self.store = store
        self._step = first_open_step(store.session)
        self.has_moved = False
        """Whether the step in view is no longer the one at which the session opened."""
        self.items_to_select: Sequence[Item] = ()
        """On arriving at the step."""
        self._on_returning: Callable[[], object] | None = None
        self.paper_ships = False
        """Whether the paper's ten stand in for the session's fleet."""
        self.peeking = False
        """Whether the fleet's counts are shown before the cut-offs."""
        self.fleet_draft: FleetSource | None = None
        """A fleet that was being set up when its dialog was left."""
        self.has_shown_results = False
        self._late: LateChange | None = None

    @property
    def session(self) -> Session:
        return self.store.session

    def change(self, session: Session, what: str, burst: object = None) -> None:
        """The one way in which a session changes. `what` names the change when it is undone."""
        file = self.store.file
        backup = file.backup
        with self._noting_late_change():
            self.store.change(session, self.step, what, burst)
        if file.backup and file.backup != backup:
            self.app.inform(f"The file had been edited by hand. That version is kept as {file.backup.name}.")
        self.app.redraw()

    def undo(self) -> Edit | None:
        late = self.late_change
        edit = self.store.undo()
        self._keep(late)
        self.app.inform(f"Undid {edit.what}. r redoes it." if edit else "There is nothing to undo.")
        return edit

    def redo(self) -> Edit | None:
        with self._noting_late_change():
            edit = self.store.redo()
        self.app.inform(f"Redid {edit.what}." if edit else "There is nothing to redo.")
        return edit

    @property
    def late_change(self) -> LateChange | None:
        """It lapses if the session is replaced, as by another seat."""
        if self._late and self._late.session is self.session and not self.store.following:
            return self._late
        return None

    @property
    def undos_of_late_change(self) -> int:
        assert self._late is not None
        return self.store.undo_depth - self._late.undo_depth

    @contextmanager
    def _noting_late_change(self) -> Iterator[None]:
        """One that passes through sessions with no model is set against the last that had one."""
        if not self.has_shown_results:
            yield
            return
        late = self.late_change
        session = self.session
        model = self.model
        fleet = self.fleet().result
        yield
        if self.session.fleet != session.fleet:
            late = None
        elif model is not None and model != self.model:
            late = LateChange(model, fleet, self.store.undo_depth - 1, self.session)
        self._keep(late)

    def _keep(self, late: LateChange | None) -> None:
        """Unless it has been undone."""
        self._late = None
        if late and self.store.undo_depth > late.undo_depth:
            self._late = evolve(late, session=self.session)

    def discarded_by(self, session: Session) -> list[str]:
        """The answers that a change to this session would lose, in words."""
        return discarded(self.session, session)

    @property
    def step(self) -> Step:
        """A change can remove the step in view, and then the nearest one takes its place."""
        if self._step not in self.statuses:
            order = Step(Task.ORDER, self._step.table)
            self._step = order if order in self.statuses else first_open_step(self.session)
        return self._step

    def go(self, step: Step, items_to_select: Sequence[Item] = ()) -> None:
        if self._step.task is Task.RESULTS and step != self._step and self.model:
            self._late = None  # It has been seen beside the ships.
        self._step = step
        self.items_to_select = items_to_select
        self.has_moved = True
        self._on_returning = None
        self.app.redraw()

    def ask_again(self, step: Step, items: Sequence[Item], then: Callable[[], object]) -> None:
        """From the results to one question. Going on from there leads back, and calls `then`."""
        self.go(step, items)
        self._on_returning = then

    def move(self, by: int) -> None:
        """To the next step, or with -1 the one before. An optional step that holds no answer is passed by."""
        if by > 0 and self.model and self._on_returning:
            self._return(self._on_returning)
            return
        statuses = self.statuses.items()
        every = [step for step, status in statuses if status is not Status.OPTIONAL or step == self.step]
        place = every.index(self.step) + by
        self.go(every[min(max(place, 0), len(every) - 1)])

    def _return(self, then: Callable[[], object]) -> None:
        """A table whose cards have changed is checked on the way."""
        step = self.step
        if step.task is Task.CARDS and not self.session.table(step.table).checked:
            self.ask_again(Step(Task.CHECK, step.table), (), then)
        else:
            self.go(Step(Task.RESULTS))
            then()

    @property
    def statuses(self) -> dict[Step, Status]:
        return self.jobs.now("statuses", self.session, lambda: statuses(self.session))

    @property
    def value_model(self) -> ValueModel | None:
        return self.jobs.now("value model", self.session, lambda: value_model_so_far(self.session))

    @property
    def model(self) -> Model | None:
        return self.jobs.now("model", self.session, lambda: sorting_model(self.session, self.value_model))

    @property
    def own_fleet(self) -> FleetSource | None:
        return None if self.paper_ships else self.session.fleet

    def fleet(self, source: FleetSource | None = None) -> "Job[Fleet]":
        """The fleet in use, or the one named, which is read in the background."""
        return self._reading(source or self.own_fleet)

    @property
    def reads_paper_ships(self) -> bool:
        """Whether the paper's ten ships are known to have the session's criteria and levels."""
        criteria = self.session.criteria
        if any(each.code not in PAPER_CODES for each in criteria):
            return False
        return all(each in PAPER_CRITERIA for each in criteria) or self._reading(None).result is not None

    def _reading(self, wanted: FleetSource | None) -> "Job[Fleet]":
        """None stands for the paper's ten ships."""
        criteria = self.session.criteria

        def read(job: "Job[Fleet]") -> "Fleet":
            # This brings Polars, which the first frame must not wait for.
            from srp_tui.fleet.fleet import load_fleet

            return load_fleet(wanted or FleetSource(str(PAPER_SHIPS)), criteria, job.progress)

        if wanted is None:
            slot = "paper's ships"
        elif wanted == self.session.fleet:
            slot = "fleet"
        else:
            slot = "other fleet"
        return self.jobs.get(slot, (wanted, criteria), read)

    def fleet_files_changed(self, source: FleetSource) -> bool:
        """Whether they may have been mended since they were read."""
        job = self.fleet(source)
        return job.finished and (job.result is None or job.result.info.stamps != stamps(source))

    def read_fleet_again(self) -> None:
        self.jobs.cancel("fleet", "other fleet", "matching")

    def classified(self, model: Model | None) -> "Classified | None":
        """The fleet under a model, once both are there."""
        fleet = self.fleet().result
        if fleet is None or model is None:
            return None
        from srp_tui.fleet.classified import Classified

        return self.jobs.now("classified", (fleet, model), lambda: Classified(fleet, model))

    def when_classified(self, then: "Callable[[Classified], object]") -> None:
        """Go on with the fleet under the session's model. Input waits until it has been read."""

        def go_on(_: object) -> None:
            classified = self.classified(self.model)
            assert classified is not None
            then(classified)

        self.app.when_done(self.fleet(), go_on)
