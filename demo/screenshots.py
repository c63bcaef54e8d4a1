"""Replay the paper's workshop in the app, key by key, and draw the manual's pictures.

pip install -e ".[screenshots]" && python -m demo.screenshots
"""

import contextlib
import os
import tempfile
from pathlib import Path

from demo.animation import record
from demo.driver import Driver
from demo.paper_keys import SCREENS, TITLE
from demo.pictures import png
from srp_tui.features import FEATURES
from srp_tui.storage.starting import Start
from srp_tui.tui.app import WorkshopApp

FOLDER = Path(__file__).parent / "screenshots"
SMALL = (80, 24)
LARGE = (140, 40)
PAPER_PICTURES = {"cards": LARGE, "ranking": SMALL, "trade-off": SMALL, "rules": SMALL}
DEMO_PICTURES = {
    "demo-results": ("1 d", LARGE),
    "objection": ("d p x s", SMALL),
    "demo-cutoffs": ("escape p b", LARGE),
    "pairs": ("g 4 p a 2 6 3", SMALL),
    "demo-conflict": ("escape g age space check enter 5 enter", SMALL),
}


def _draw(driver: Driver, name: str, size: tuple[int, int]) -> None:
    (FOLDER / f"{name}.png").write_bytes(png(driver.resize(*size).strips))


def main() -> None:
    with contextlib.closing(Driver(lambda: WorkshopApp(Start.at(Path("paper.toml")), FEATURES))) as driver:
        driver.press(TITLE)
        for name, keys in SCREENS.items():
            driver.press(keys)
            if name in PAPER_PICTURES:
                _draw(driver, name, PAPER_PICTURES[name])
    with contextlib.closing(Driver(lambda: WorkshopApp(Start.at(Path("workshop.toml")), FEATURES))) as driver:
        record(driver, FOLDER / "workshop.gif")
    with contextlib.closing(Driver(lambda: WorkshopApp(None, FEATURES, demo=True))) as driver:
        for name, (keys, size) in DEMO_PICTURES.items():
            _draw(driver.press(keys), name, size)


if __name__ == "__main__":
    with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
        tempfile.tempdir = scratch
        os.environ.update(TERM="xterm-256color", XDG_CONFIG_HOME=scratch)
        main()
