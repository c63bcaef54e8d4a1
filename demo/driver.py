"""The real app without a terminal, driven from ordinary code: for the screenshots and the tests."""

import asyncio
from collections.abc import Awaitable, Callable

from textual import events
from textual._context import visible_screen_stack
from textual.geometry import Size
from textual.keys import _character_to_key
from textual.strip import Strip

from demo.paper_keys import keys_of
from srp_tui.tui.app import WorkshopApp

PATIENCE = 60


class Driver:
    """The app runs only while a method does. Input goes in as one burst, as a slow link delivers it."""

    def __init__(self, make_app: Callable[[], WorkshopApp], size: tuple[int, int] = (80, 24)) -> None:
        self._loop = asyncio.new_event_loop()
        self._orders: asyncio.Queue = asyncio.Queue()
        self._task = self._loop.create_task(self._serve(make_app, size))
        self.settle()

    def close(self) -> None:
        if self._loop.is_closed():
            return
        self._orders.put_nowait(None)
        try:
            self._loop.run_until_complete(self._task)
        finally:
            self._loop.run_until_complete(self._loop.shutdown_default_executor())
            self._loop.close()

    def run(self, work: Callable[[], Awaitable[object]]) -> None:
        """Run a coroutine inside the app. If the app crashes meanwhile, its error is raised here."""
        done = self._loop.create_future()
        self._orders.put_nowait((work, done))
        waiting = asyncio.wait([done, self._task], timeout=PATIENCE, return_when=asyncio.FIRST_COMPLETED)
        self._loop.run_until_complete(waiting)
        if self._task.done():
            self._task.result()
        else:
            done.result()

    def send(self, *inputs: events.Event, jobs: bool = True) -> "Driver":
        """Then wait until the screen is whole; without `jobs`, not for the work in the background."""

        async def work() -> None:
            for event in inputs:
                self.app.post_message(event)
            await self._come_to_rest(jobs)

        self.run(work)
        return self

    def settle(self) -> "Driver":
        return self.send()

    def press(self, script: str, jobs: bool = True) -> "Driver":
        return self.send(*key_events(script), jobs=jobs)

    def resize(self, width: int, height: int) -> "Driver":
        self.run(lambda: self._pilot.resize_terminal(width, height))
        return self.settle()

    @property
    def strips(self) -> list[Strip]:
        """What the terminal would show."""
        found = []

        async def work() -> None:
            screen = self.app.screen
            # A dialog beneath another can have been painted, and remembered, with nothing behind it.
            if len(self.app.screen_stack) > 3:
                for each in self.app.screen_stack[2:]:
                    each.refresh()
            visible_screen_stack.set(self.app._background_screens)
            found.extend(screen._compositor.render_strips(Size(*self.app.size)))

        self.run(work)
        return found

    async def _serve(self, make_app: Callable[[], WorkshopApp], size: tuple[int, int]) -> None:
        self.app = make_app()
        async with self.app.run_test(size=size, notifications=True) as self._pilot:
            while order := await self._orders.get():
                work, done = order
                working = asyncio.ensure_future(work())
                while not working.done() and self.app.is_running and self.app.return_code is None:
                    await asyncio.wait([working], timeout=0.05)
                if self.app.return_code:
                    working.cancel()
                    return
                if working.done():
                    working.result()  # Raises the work's own error.
                else:
                    working.cancel()
                done.set_result(None)

    async def _come_to_rest(self, jobs: bool) -> None:
        calm = 0
        while calm < 2:
            await asyncio.sleep(0)
            await self.app.caught_up()
            painted = asyncio.Event()
            self.app.call_after_refresh(painted.set)
            await painted.wait()
            nodes = [self.app, *self.app.screen.walk_children(with_self=True)]
            busy = (jobs and self.app.jobs.busy) or any(node.message_queue_size for node in nodes)
            if busy:
                calm = 0
                await asyncio.sleep(0.005)
            else:
                calm += 1


def key_events(script: str) -> list[events.Key]:
    return [_key_event(key) for key in keys_of(script)]


def _key_event(key: str) -> events.Key:
    if len(key) == 1:
        return events.Key(_character_to_key(key), key)
    return events.Key(key, None)
