"""What every screen can ask of the app: dialogs, messages, slow work and a redraw."""

import asyncio
from collections.abc import Callable, Iterator, Mapping, Sequence
from contextlib import contextmanager
from typing import Any, Protocol, TypeVar, runtime_checkable

from textual.actions import ActionParseResult
from textual.dom import DOMNode
from textual.message import Message
from textual.screen import ModalScreen

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import as_field
from srp_tui.core.wording import harmless_lines
from srp_tui.feature import Feature
from srp_tui.tui.jobs import Job, Jobs
from srp_tui.tui.ordered_input import OPENING, OrderedApp

T = TypeVar("T")

_MESSAGE_SECONDS = 8
_JOB_POLL_SECONDS = 0.01


@runtime_checkable
class Redrawable(Protocol):
    async def redraw(self) -> None: ...


class RedrawRequest(Message):
    """Something that the screens show may have changed. A worker posts this, and touches nothing else."""

    def can_replace(self, message: Message) -> bool:
        return isinstance(message, RedrawRequest)


class BaseApp(OrderedApp):
    def __init__(self, features: Sequence[Feature], **options: Any) -> None:
        super().__init__(**options)
        self.feature_table = features
        self.jobs = Jobs(self._start_worker, self.redraw)
        self.drafts: dict[object, list[str]] = {}
        """What was typed into forms that were left, so that escape discards nothing."""
        self.ignores_enter = False
        """Set by a number that acts as it is typed. If the very next key is Enter, it only ends that."""

    @property
    def is_unsaved(self) -> bool:
        """Whether the last try to save the session failed."""
        raise NotImplementedError

    def redraw(self) -> None:
        self.post_message(RedrawRequest())

    async def on_redraw_request(self) -> None:
        if not self.is_running:
            return  # The screens are being taken apart.
        for screen in self.screen_stack:
            if isinstance(screen, Redrawable) and screen.is_mounted:
                await screen.redraw()

    def inform(self, words: str) -> None:
        self.notify(harmless_lines(words), markup=False, timeout=_MESSAGE_SECONDS)

    def warn(self, words: object) -> None:
        self.notify(harmless_lines(f"! {words}"), severity="warning", markup=False, timeout=_MESSAGE_SECONDS)

    @contextmanager
    def acting(self) -> Iterator[None]:
        """Around all that a user sets off: a refusal becomes a message, and the screens are redrawn."""
        try:
            yield
        except SrpError as error:
            error.reword(as_field)
            self.warn(error)
        self.redraw()

    async def run_action(
        self,
        action: "str | ActionParseResult",
        default_namespace: DOMNode | None = None,
        namespaces: Mapping[str, DOMNode] | None = None,
    ) -> bool:
        with self.acting():
            return await super().run_action(action, default_namespace, namespaces)
        return True

    def open(self, dialog: ModalScreen[T], then: Callable[[T], object] | None = None) -> None:
        """Show a dialog. `then` gets its result, unless it was left without one."""

        def closed(result: T | None) -> None:
            with self.acting():
                if then and result is not None:
                    then(result)

        # Pushed from the app's own queue, the result comes back there, even if the caller has gone.
        self.call_later(self._push, dialog, closed)

    def when_done(self, job: Job[T], then: Callable[[T], object]) -> None:
        """Go on with a job's result. Input waits meanwhile, since it is meant for what comes next."""

        def go_on() -> None:
            if job.error:
                raise job.error
            if job.result is not None:
                then(job.result)

        async def wait() -> None:
            while not (job.finished or job.cancelled):
                await asyncio.sleep(_JOB_POLL_SECONDS)
            with self.acting():
                go_on()

        if job.finished:
            go_on()
        else:
            self.run_worker(wait(), group=OPENING)

    def close_dialogs(self) -> None:
        while isinstance(self.screen, ModalScreen):
            self.pop_screen()

    async def _push(self, dialog: ModalScreen[T], closed: Callable[[T | None], None]) -> None:
        """It is painted once, when it is whole."""
        with self.batch_update():
            await self.push_screen(dialog, closed)

    def _start_worker(self, work: Callable[[], None]) -> None:
        self.call_after_refresh(self.run_worker, work, thread=True)
