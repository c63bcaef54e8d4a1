"""The manual's commands, examples and links work, and the copies of bundled files are the same."""

import re
import shlex
import shutil
import sys
from pathlib import Path

import pytest

from demo.make_fleet import write_fleet
from demo.make_inspections import write_inspections
from demo.make_june import write_june
from srp_tui.cli.main import COMMANDS
from srp_tui.regimes.lists_file import load_lists
from srp_tui.storage import bundled
from srp_tui.storage.session_toml import load_session
from tests.support.builders import LEVELS_CSV, PAPER, ROOT

PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").glob("*.md"))]


def blocks(language):
    return [
        block
        for page in PAGES
        for block in re.findall(rf"```{language}\n(.*?)```", page.read_text("utf-8"), re.DOTALL)
    ]


LINES = [line for block in blocks("sh") for line in block.splitlines() if line.startswith("srp-tui")]
LINES += [command.example for command in COMMANDS]


@pytest.fixture(autouse=True)
def _examples(_scratch_folder):
    for folder in ("sessions", "demo"):
        shutil.copytree(ROOT / folder, folder, ignore=shutil.ignore_patterns("*.png", ".*"))


@pytest.mark.slow
@pytest.mark.parametrize("line", sorted(set(LINES)))
def test_commands(run, line):
    arguments = shlex.split(line)[1:]
    done = run(*arguments)
    if "needs a terminal" not in done.err:
        assert done.status == 0, done.err
    elif sys.platform != "win32":
        from tests.support.terminal import SRP_TUI, Terminal

        with Terminal([*SRP_TUI, *arguments]) as terminal:
            terminal.expect("⏎").send(b"\x03")
            assert terminal.finish() == 0


def test_the_python_example():
    (example,) = blocks("python")
    names = {}
    exec(example, names)
    assert names["results"].height == 10


def test_the_example_files():
    session, lists = blocks("toml")
    Path("s.toml").write_text(session, "utf-8")
    Path("l.toml").write_text(lists, "utf-8")
    assert (load_session("s.toml").title, len(load_lists("l.toml").entries["flags"])) == (
        "Synthetic example",
        2,
    )


@pytest.mark.sampled
@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    targets = re.findall(r"\]\((?!https:|#)([^)#]+)", page.read_text("utf-8"))
    assert [target for target in targets if not (page.parent / target).exists()] == []


def test_bundled_files_match_the_examples_and_their_generator(tmp_path):
    fleet, lists = write_fleet(tmp_path)
    pairs = [(bundled.PAPER_SESSION, PAPER), (bundled.PAPER_SHIPS, LEVELS_CSV)]
    for made, shipped in (
        (fleet, bundled.SYNTHETIC_FLEET),
        (lists, bundled.SYNTHETIC_LISTS),
        (write_inspections(tmp_path), bundled.SYNTHETIC_INSPECTIONS),
    ):
        pairs += [(made, shipped), (made, ROOT / "demo" / made.name)]
    pairs.append((write_june(tmp_path), ROOT / "demo" / "synthetic-fleet-june.csv"))
    assert [one.name for one, other in pairs if one.read_text("utf-8") != other.read_text("utf-8")] == []
