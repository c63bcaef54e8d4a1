"""The app, in a real pseudo-terminal of 80×24."""

import shutil
import statistics
import time
from pathlib import Path

from tests.benchmarks.commands import PEERS
from tests.support.builders import PAPER
from tests.support.terminal import SRP_TUI, Terminal

PRESSES = 100
# The keys that lead from the results to a step, what that step shows, and the keys to time there.
WORK = {
    "cards": ("g home down down down enter v up", "Fleet:", [b"+"] * 5 + [b"-"] * 5),
    "z": ("g end up up up enter v", "Fleet:", [b"\x1b[B\r"] * 5 + [b"\x1b[A\r"] * 5),
    "lambda": ("b", "nearest the line", [b"\x1b[C"] * 5 + [b"\x1b[D"] * 5),
}


def app(fleet):
    path = Path(f"{time.monotonic_ns()}.toml")
    shutil.copy(PAPER, path)
    return [*SRP_TUI, path, *(["--ships", fleet] if fleet else [])]


def first_frame(rounds):
    runs = {"workshop": [], "bare Textual app": []}
    for _ in range(2 * rounds):
        for name, command in zip(runs, (app("million.csv"), [*PEERS, "textual"]), strict=True):
            start, seen = time.perf_counter(), b""
            with Terminal(command) as terminal:
                while b"Results" not in seen:
                    seen += terminal.receive(1)
                runs[name].append(time.perf_counter() - start)
    mine, bare = map(statistics.median, runs.values())
    print(f"  first frame: {mine:.2f} s, bare Textual app {bare:.2f} s")
    yield "first frame: times a bare Textual app", mine / bare


def _timed(terminal, key):
    """Milliseconds to the last byte that the key causes, and how many bytes that is."""
    start = end = time.perf_counter()
    terminal.send(key)
    sent = b""
    while data := terminal.receive(0.1 if sent else 5):
        sent, end = sent + data, time.perf_counter()
    assert sent, "the key changed nothing"
    terminal.feed(sent)
    return 1000 * (end - start), len(sent)


def keys(_rounds):
    sizes, idle = [], 0
    for work, (way, sign, presses) in WORK.items():
        slowest = {}
        for label, fleet in (
            ("ten", None),
            ("100,000", "hundred-thousand.csv"),
            ("a million", "million.csv"),
            ("dated", "million-dated.csv"),
        ):
            with Terminal(app(fleet)) as terminal:
                terminal.expect("possible").press(way).expect(sign).drain(1)
                times, sent = zip(
                    *(_timed(terminal, presses[n % len(presses)]) for n in range(PRESSES)), strict=True
                )
                idle += len(terminal.drain(2))
            slowest[label] = statistics.quantiles(times, n=20)[-1]
            print(
                f"  {work:<7}{label:>10} ships: 95th percentile {slowest[label]:5.1f} ms, "
                f"median {statistics.median(sent):5.0f} bytes",
                flush=True,
            )
            sizes += sent
        yield f"{work}: milliseconds on 100,000 ships", slowest["100,000"]
        yield f"{work}: times that on ten ships", slowest["100,000"] / slowest["ten"]
        yield f"{work}: milliseconds on a million", slowest["a million"]
        yield f"{work}: milliseconds on a million with keel dates", slowest["dated"]
    yield "median bytes for a key", statistics.median(sizes)
    yield "bytes when idle", idle
