"""Replay the paper's workshop in the app, key by key, and draw each screen into demo/screenshots.

    pip install -e ".[screenshots]" && python -m demo.screenshots

The pictures are drawn with the font DejaVu Sans Mono, which must be installed.
"""

import asyncio
import contextlib
import io
import tempfile
from pathlib import Path

import resvg_py
from rich.console import Console
from rich.segment import SegmentLines
from textual.pilot import Pilot

from demo.paper_keys import SCREENS, keys_of
from srp_tui.storage.starting import Start, demo_start
from srp_tui.tui.app import WorkshopApp

FOLDER = Path(__file__).parent / "screenshots"
SHOWN = ("cards", "ranking", "z")
DEMO_SCREENS = {
    "demo-differences": "d",
    "demo-cutoffs": "b",
    "demo-conflict": "g home down down down down enter 5 enter",
}


async def _shoot(pilot: Pilot, name: str) -> None:
    await pilot.pause()
    while pilot.app.jobs.busy:
        await pilot.pause(0.05)
    await pilot.pause()
    console = Console(record=True, width=80, file=io.StringIO())
    console.print(SegmentLines(pilot.app.canvas.lines, new_lines=True))
    picture = console.export_svg(title="srp-tui").replace("Fira Code", "DejaVu Sans Mono")
    (FOLDER / f"{name}.png").write_bytes(bytes(resvg_py.svg_to_bytes(svg_string=picture)))


async def _replay(start: Start, screens: dict[str, str], shown: tuple[str, ...]) -> None:
    async with WorkshopApp(start).run_test(size=(80, 24)) as pilot:
        for name, script in screens.items():
            while pilot.app.jobs.busy:
                await pilot.pause(0.05)
            await pilot.press(*("space" if key == " " else key for key in keys_of(script)))
            if name in shown:
                await _shoot(pilot, name)


if __name__ == "__main__":
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        tempfile.tempdir = scratch
        asyncio.run(_replay(Start.at(Path("paper.toml")), SCREENS, SHOWN))
        asyncio.run(_replay(demo_start(), DEMO_SCREENS, tuple(DEMO_SCREENS)))
