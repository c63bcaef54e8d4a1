"""Run the benchmarks: python -m tests.benchmarks [PART ...] [--rounds N]"""

import argparse
import compileall
import contextlib
import os
import platform
import sysconfig
import tempfile
from importlib.metadata import version
from pathlib import Path

import srp_tui
from tests.benchmarks import backtests, commands, heavy, months, objections, release, shapes, workshop
from tests.benchmarks.fleets import write_fleets

PARTS = {
    part.__name__: part
    for part in (
        commands.classify,
        commands.outrank,
        commands.unknown,
        commands.scale,
        commands.simulate,
        commands.repair,
        months.before,
        objections.objections,
        shapes.shapes,
        heavy.workbooks,
        heavy.two_numbers,
        heavy.loose_table,
        heavy.many_conflicts,
        backtests.backtest,
        backtests.backtest_scale,
        release.beside_release,
        workshop.first_frame,
        workshop.keys,
        workshop.openings,
    )
}

parser = argparse.ArgumentParser(description=__doc__)
parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}; all by default")
parser.add_argument("--rounds", type=int, default=7)
arguments = parser.parse_args()
chosen = arguments.parts or list(PARTS)
if unknown := set(chosen) - set(PARTS):
    parser.error(f"there is no part {unknown.pop()}")

# Both sides start from compiled bytecode.
for folder in (Path(srp_tui.__file__).parent, sysconfig.get_path("purelib")):
    compileall.compile_dir(folder, quiet=2)
libraries = ", ".join(
    f"{name} {version(name)}" for name in ("polars", "pandas", "pymcdm", "numpy", "textual")
)
print(f"Python {platform.python_version()}, {platform.machine()}, {os.cpu_count()} cores; {libraries}")

with tempfile.TemporaryDirectory() as scratch, contextlib.chdir(scratch):
    write_fleets(Path(), 1_000_000, "million", particulars=True)
    write_fleets(Path(), 100_000, "hundred-thousand")
    if "scale" in chosen:
        write_fleets(Path(), 10_000_000, "ten-million")
    figures = [figure for name in chosen for figure in PARTS[name](arguments.rounds)]
print()
for name, figure in figures:
    print(f"{name:<50}{figure:8.2f}")
