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
    "cards": ("g age space cards enter v end", "Fleet:", [b"+"] * 5 + [b"-"] * 5),
    "saving": ("g age space check enter v left", "Fleet:", [b"5", b"\r", b"4", b"\r"]),
    "z": ("g 4 v", "Fleet:", [b"\x1b[B", b"="] * 5 + [b"\x1b[A", b"="] * 5),
    "lambda": ("b", "standard", [b"\x1b[C"] * 5 + [b"\x1b[D"] * 5),
    "results": ("", "low risk", [b"\x1b[B"] * 25 + [b"\x1b[A"] * 25),
}
# Each opens a dialog or a step from the results, and the second key leads back.
OPENINGS = {
    "a dialog": [(key, b"\x1b[27u") for key in (b"g", b"m", b"?", b"\r", b"s", b"/", b"a", b"e")],
    "a step": [(b"b", b"")] * 27 + [(b"n", b"")] * 27,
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
    """Milliseconds to the last byte that the key causes, and how many bytes; None if it causes none."""
    start = end = time.perf_counter()
    terminal.send(key)
    sent = b""
    while data := terminal.receive(0.15 if sent else 1):
        sent, end = sent + data, time.perf_counter()
    terminal.feed(sent)
    return (1000 * (end - start), len(sent)) if sent else None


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
                terminal.expect("low risk").press(way).expect(sign).drain(1)
                timed = [_timed(terminal, presses[n % len(presses)]) for n in range(PRESSES)]
                times, sent = zip(*(each for each in timed if each), strict=True)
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


def openings(rounds):
    for what, ways in OPENINGS.items():
        timed = []
        with Terminal(app("hundred-thousand.csv")) as terminal:
            terminal.expect("low risk").drain(1)
            for key, back in ways * rounds:
                timed.append(_timed(terminal, key))
                terminal.send(back)
                terminal.drain(0.2)
        times, sent = zip(*filter(None, timed), strict=True)
        slowest = statistics.quantiles(times, n=20)[-1]
        print(f"  {what}: median {statistics.median(times):.0f} ms, {statistics.median(sent):.0f} bytes")
        yield f"opening {what}: milliseconds, 95th percentile", slowest
