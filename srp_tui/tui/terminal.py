"""Running the app on real terminals, with their signals and dead links."""

import asyncio
import gc
import os
import shlex
import signal
import sys
from collections.abc import Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.wording import harmless
from srp_tui.feature import Feature
from srp_tui.processor import check_processor
from srp_tui.storage.atomic import abandon_replacements
from srp_tui.storage.starting import Start
from srp_tui.tui.store import SessionStore

if TYPE_CHECKING:
    from srp_tui.tui.app import WorkshopApp

_COLLECTION_THRESHOLDS = (2000, 5, 500)
"""Young objects are looked at in small lots, and all objects seldom."""


def require_terminal() -> None:
    drawn_on = sys.stdout if sys.platform == "win32" else sys.stderr
    if not (sys.stdin.isatty() and drawn_on.isatty()):
        raise SrpError(
            "A workshop needs a terminal.", "Over SSH, use `ssh -t`. For scripts, see `srp-tui --help`."
        )


def run_workshop(
    start: Start | None, source: FleetSource | None, features: Sequence[Feature], demo: bool = False
) -> int:
    """Run the app to its end, and give the exit status."""
    require_terminal()
    if source and source.path == "-":
        raise SrpError("A workshop needs standard input for its keys.", "Name the fleet's file.")
    check_processor()
    # Textual reads this when it is imported. Its default of 60 would add up to 16 ms to each key.
    os.environ.setdefault("TEXTUAL_FPS", "500")
    # Polars would give memory back after half a second, so that each key had to fetch it anew.
    os.environ.setdefault("_RJEM_MALLOC_CONF", "dirty_decay_ms:10000")
    from srp_tui.tui.app import WorkshopApp

    app = WorkshopApp(start, features, source, demo)
    if sys.platform != "win32":
        from srp_tui.tui.posix_driver import PosixDriver

        app.driver_class = PosixDriver
    # Looking for cycles among all that was imported takes longer than a key may.
    gc.freeze()
    gc.set_threshold(*_COLLECTION_THRESHOLDS)
    return asyncio.run(_run(app))


async def _run(app: "WorkshopApp") -> int:
    # SIGHUP keeps its default, which ends the process at once: a handler may never run on a stalled link.
    with suppress(NotImplementedError):  # Windows has no such handlers.
        asyncio.get_running_loop().add_signal_handler(
            signal.SIGTERM, lambda: app.exit(return_code=128 + signal.SIGTERM)
        )
    await app.run_async()
    if app.workshop:
        _tell(_goodbye(app.workshop.store))
    status = app.return_code or 0
    if app.jobs.has_threads:
        # Python would wait for them, and some cannot be stopped.
        for path in abandon_replacements():
            _tell(f"{path} was not finished, so it is not written.")
        os._exit(status)
    return status


def _goodbye(store: SessionStore) -> str:
    path = store.file.given_path
    if store.failure and store.spare:
        return f"Not saved: {store.failure} A spare copy is in {store.spare}."
    if store.failure:
        return f"Not saved: {store.failure} There is no spare copy."
    if store.following and store.spare:
        return f"This seat was following {path}. Your last changes are not there, but in {store.spare}."
    if store.following:
        return f"This seat was following {path}."
    return f"Saved in {path}. To resume: srp-tui {shlex.quote(str(path))}"


def _tell(words: str) -> None:
    print(harmless(words), file=sys.stderr, flush=True)
