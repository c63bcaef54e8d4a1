"""What Pilot cannot see: bytes, signals and dead links, in a real pseudo-terminal."""

import os
import random
import re
import signal
import sys
import termios
import time
from pathlib import Path

import pytest
from attrs import evolve

from demo.paper_keys import keys_up_to
from srp_tui.core.session.building import build_model
from srp_tui.storage.session_toml import load_session
from tests.support.builders import LEVELS_CSV, saved
from tests.support.terminal import SRP_TUI, Terminal

pytestmark = pytest.mark.slow

APP = [*SRP_TUI, "s.toml"]
_NEVER_LOADS = """
import srp_tui.fleet.fleet, time
from srp_tui.cli.main import main

def load_fleet(source, criteria, progress):
    for share in range(10**6):
        progress(share % 100 / 100)
        time.sleep(0.01)

srp_tui.fleet.fleet.load_fleet = load_fleet
main()
"""
_NEVER_EXPORTS = """
import srp_tui.fleet.output.writing, time
from srp_tui.cli.main import main
from srp_tui.storage.atomic import replacing

def write_file(path, output, progress):
    with replacing(path):
        time.sleep(3600)

srp_tui.fleet.output.writing.write_file = write_file
main()
"""
TO_AGE_CARDS = "T enter enter enter enter enter enter enter"


def counts():
    return [each.low for each in reversed(load_session("s.toml").tables["AGES"].judgments)]


def test_the_whole_workshop_in_one_burst_of_keys(model):
    with Terminal(APP) as terminal:
        terminal.expect("Title").press(keys_up_to("results")).expect("a6 38.73 high")
        assert terminal.press("q").finish() == 0
    assert build_model(load_session("s.toml")) == model
    assert {path.name for path in Path().iterdir() if path.is_file()} == {"s.toml", "s.toml.journal"}


def test_the_demo_shows_differences_and_the_papers_ten():
    with Terminal([*SRP_TUI, "demo"]) as terminal:
        terminal.expect("Welcome").press("1").expect("400 ships", "≠").press("p").expect("a6 38.73 high")


@pytest.mark.parametrize("loading", [False, True], ids=["at rest", "while the fleet loads"])
def test_bursts_that_open_a_dialog_fill_it_close_it_and_go_on(paper, loading):
    saved(paper, Path("s.toml"))
    command = [sys.executable, "-c", _NEVER_LOADS, "s.toml", "--ships", LEVELS_CSV] if loading else APP
    with Terminal(command) as terminal:
        terminal.expect("Reading the fleet" if loading else "a6")
        for count in range(int(os.environ.get("SRP_TUI_BURSTS", 4))):
            # On the step beneath, the b would go back to the cut-offs, and the 7 would move the line.
            terminal.press(f"/b7 enter w ctrl+u no.{count} tab").expect("note (w)")
            terminal.wait_until(lambda: load_session("s.toml").notes == {"results": f"no.{count}"})  # noqa: B023
        terminal.press("g age space cards enter w 345 tab 7 enter").expect("Do these gaps")
    session = load_session("s.toml")
    assert (counts()[0], session.scales["AGES"].note, session.categories.lambda_23) == (7, "345", 40)


def test_a_byte_that_is_not_utf8_does_not_end_the_app():
    with Terminal(APP) as terminal:
        terminal.expect("Title").send(b"caf\xe9 [/]")
        terminal.expect("caf\ufffd [/]")


def test_a_latin1_locale_still_gets_borders():
    with Terminal(
        APP, PYTHONIOENCODING="latin-1", LC_ALL="C", PYTHONCOERCECLOCALE="0", PYTHONUTF8="0"
    ) as terminal:
        terminal.expect("Title").press(TO_AGE_CARDS).expect("╭ new")


@pytest.mark.parametrize(
    ("environment", "forbidden"), [({"TERM": "xterm"}, r"38|48|4[0-7]"), ({"NO_COLOR": "1"}, r"[349][0-8]")]
)
def test_only_the_terminals_own_colours_and_background_are_used(environment, forbidden):
    with Terminal(APP, **environment) as terminal:
        terminal.expect("Title").press(f"{TO_AGE_CARDS} 2").expect("2 cards")
        codes = {
            code
            for sequence in re.findall(r"\x1b\[([\d;]*)m", terminal.output.decode(errors="ignore"))
            for code in sequence.split(";")
        }
    assert "1" in codes
    assert not [code for code in codes if re.fullmatch(forbidden, code)]


def test_an_idle_app_sends_nothing(paper):
    saved(paper, Path("s.toml"))
    with Terminal(APP) as terminal:
        terminal.expect("a6", "low risk").press("w").expect("reasons").drain(1)
        assert terminal.drain(1.5) == b""


def test_resizing():
    with Terminal(APP) as terminal:
        terminal.expect("Title").resize(50, 10)
        terminal.expect("too small").resize(120, 40)
        terminal.expect("Title", "Begin")


def test_a_real_drag_and_wheel():
    with Terminal(APP) as terminal:
        terminal.expect("Title").press("T enter enter enter enter enter enter").expect("25 years or more")
        new, ten = (
            next(row for row, line in enumerate(terminal.screen.display, 1) if f"╭ {name}" in line)
            for name in ("new", "10")
        )
        terminal.send(f"\x1b[<0;8;{new}M\x1b[<32;8;{ten}M".encode())
        terminal.expect("→ 3").send(f"\x1b[<0;8;{ten}m\x1b[<65;8;8M".encode())
        terminal.expect("▶ 3 ╭ new")
    assert list(load_session("s.toml").tables["AGES"].ranks) == [25, 20, 15, 0, 10, 5]


def test_split_and_joined_input_becomes_no_judgment(paper):
    saved(paper, Path("s.toml"))
    with Terminal(APP) as terminal:
        terminal.expect("a6").press("g age space cards enter").expect("cards 1/5")
        for first, rest in ((b"\x1b[", b"5~"), (b"\x1b[<35;", b"54;12M"), (b"\x1b", b"[5~")):
            terminal.send(first)
            terminal.drain(0.3)
            terminal.send(rest)
        terminal.send(b"9\x1b\r")
        terminal.expect("Do these gaps").send(b"wa\x1b[200~ \x1b[31ms\r\x1b[201~\xc2\xa0\x1b3")
        terminal.expect("Cards 3").press("escape").wait_until(lambda: "Cards 3" not in terminal.words)
    assert load_session("s.toml") == paper.with_scale(
        "AGES", evolve(paper.scales["AGES"], note="a \x1b[31ms\n\xa0")
    )


def test_after_being_stopped_and_continued_it_works_and_leaves_the_terminal_as_it_was():
    with Terminal(APP) as terminal:
        cooked = termios.tcgetattr(terminal.fd)
        terminal.expect("Title").process.send_signal(signal.SIGSTOP)
        os.waitpid(terminal.process.pid, os.WUNTRACED)
        termios.tcsetattr(terminal.fd, termios.TCSANOW, cooked)  # As a shell does.
        terminal.process.send_signal(signal.SIGCONT)
        terminal.wait_until(lambda: termios.tcgetattr(terminal.fd) != cooked)
        terminal.press("Lisbon").expect("Lisbon").process.send_signal(signal.SIGCONT)
        assert terminal.press("escape q").finish() == 0
        assert termios.tcgetattr(terminal.fd) == cooked


def test_quitting_waits_for_no_job_and_leaves_no_half_written_file(paper):
    saved(paper, Path("s.toml"))
    with Terminal([sys.executable, "-c", _NEVER_EXPORTS, "s.toml"]) as terminal:
        terminal.expect("a6").press("e s enter").expect("Writing").wait_until(
            lambda: any(Path().glob(".*.tmp"))
        )
        terminal.send(b"\x03")
        assert (terminal.finish(), b"was not finished" in terminal.output) == (0, True)
    assert [path.name for path in Path().iterdir() if path.is_file()] == ["s.toml"]


def test_sigterm_restores_the_terminal():
    with Terminal(APP) as terminal:
        terminal.expect("Title").process.terminate()
        assert terminal.finish() == 128 + signal.SIGTERM
        assert b"\x1b[?1049l" in terminal.output


@pytest.mark.parametrize(
    "prefix", [[], ["sh", "-c", 'trap "" HUP; exec "$@"', "sh"]], ids=["as usual", "SIGHUP ignored"]
)
def test_a_hang_up_ends_the_process_with_everything_saved(prefix):
    with Terminal([*prefix, *APP]) as terminal:
        terminal.expect("Title").press(f"{TO_AGE_CARDS} 2 enter 7 enter").expect("cards 3/5").hang_up()
        terminal.process.wait(30)
    assert counts() == [2, 7]


def test_a_hung_writer_is_replaced_and_writes_nothing_when_it_wakes():
    with Terminal(APP) as first:
        first.expect("Title").press(f"{TO_AGE_CARDS} 2 enter").expect("2 cards", '"5 years" than')
        first.process.send_signal(signal.SIGSTOP)
        first.send(b"9\r they cost 20 more\r quit")
        with Terminal(APP) as second:
            second.expect("following", "2 cards").press("ctrl+o ctrl+y 5 enter").expect("cards 3/5")
            first.process.send_signal(signal.SIGCONT)
            first.expect("has taken over").drain()
            assert (first.process.poll(), "following" in second.drain().decode()) == (None, False)
    assert counts() == [2, 5]


@pytest.mark.parametrize("round_", range(int(os.environ.get("SRP_TUI_KILLS", 2))))
def test_sigkill_loses_nothing_that_was_shown_as_saved(round_):
    chance = random.Random(round_)
    with Terminal(APP) as terminal:
        terminal.expect("Title").press(f"{TO_AGE_CARDS} 0 enter up").expect("0 cards", "cards 1/5")
        sent, deadline = 0, time.monotonic() + chance.uniform(0.1, 0.8)
        while time.monotonic() < deadline:
            terminal.press("+ enter up")
            sent += 1
            terminal.feed(terminal.receive(chance.uniform(0, 0.02)))
        terminal.process.kill()
        terminal.finish()
        shown, is_draft = re.search(r"(\d+) cards?(\??)", terminal.words.split("adds a step")[1]).groups()
        assert "saved" in terminal.words
    assert int(shown) - len(is_draft) <= counts()[0] <= sent
