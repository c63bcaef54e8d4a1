"""On a processor too old for Polars, there is a remedy in place of a crash."""

import platform
import subprocess
import sys
from importlib.metadata import version
from importlib.util import find_spec
from pathlib import Path

import pytest

from srp_tui import processor
from srp_tui.core.errors import SrpError
from tests.support.builders import LEVELS_CSV, PAPER

pytestmark = pytest.mark.skipif(platform.machine().lower() not in ("x86_64", "amd64"), reason="needs x86")
with_the_usual_runtime = pytest.mark.skipif(
    bool(find_spec("_polars_runtime_compat")), reason="the compatible runtime is installed"
)


@pytest.fixture
def lacking(monkeypatch):
    def lacking(*features):
        monkeypatch.delitem(sys.modules, "polars", raising=False)
        monkeypatch.setattr(processor, "_processor_features", lambda: dict.fromkeys(features, False))
        monkeypatch.setattr(processor, "_missing_features", processor._missing_features.__wrapped__)

    return lacking


def install_compatible_runtime(monkeypatch, its_version):
    Path("_polars_runtime_compat.py").write_text('BUILD_FEATURE_FLAGS = "+sse4.2"')
    Path("polars_runtime_compat-0.dist-info").mkdir()
    Path("polars_runtime_compat-0.dist-info/METADATA").write_text(f"Version: {its_version}")
    monkeypatch.syspath_prepend(Path.cwd())


def test_polars_still_reads_the_processor_where_we_look():
    assert "avx2" in processor._processor_features()


def test_the_check_does_not_import_polars():
    code = "import sys, srp_tui.processor as p; p.check_processor(); sys.exit('polars' in sys.modules)"
    subprocess.run([sys.executable, "-c", code], check=True)


@with_the_usual_runtime
def test_without_avx2_the_compatible_runtime_is_advised(lacking):
    lacking("avx2")
    with pytest.raises(SrpError, match="lacks avx2") as raised:
        processor.check_processor()
    assert f'"polars[rtcompat]=={version("polars")}"' in raised.value.remedy


def test_the_compatible_runtime_is_enough(lacking, monkeypatch):
    lacking("avx2")
    install_compatible_runtime(monkeypatch, version("polars"))
    processor.check_processor()
    del sys.modules["_polars_runtime_compat"]


def test_a_compatible_runtime_of_another_version_is_not(lacking, monkeypatch):
    lacking("avx2")
    install_compatible_runtime(monkeypatch, "0.1")
    with pytest.raises(SrpError, match="rtcompat"):
        processor.check_processor()


def test_a_processor_too_old_for_either_runtime(lacking):
    lacking("avx2", "sse4.2")
    with pytest.raises(SrpError, match="newer computer"):
        processor.check_processor()


_WITHOUT_AVX2 = """
import sys
import srp_tui.processor

class Crash:
    def find_spec(self, name, *_):
        assert name != "polars", "Polars was imported"

srp_tui.processor._missing_features = lambda: ["avx2"]
sys.meta_path.insert(0, Crash())
sys.stdin.isatty = sys.stderr.isatty = lambda: True
"""


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments",
    [
        ["classify", PAPER, LEVELS_CSV],
        ["lists", LEVELS_CSV, "-o", "l.toml"],
        ["departures", PAPER],
        ["compare", PAPER, PAPER],
        ["show", PAPER, "-o", "out.xlsx"],
        ["check", PAPER, "--format", "csv"],
        ["template", PAPER, "-o", "out.csv"],
        ["demo"],
        [],
    ],
    ids=lambda arguments: arguments[0] if arguments else "api",
)
def test_nothing_imports_polars_before_the_check(arguments):
    start = "from srp_tui.cli.main import run_command; run_command()" if arguments else "srp_tui.classify"
    done = subprocess.run(
        [sys.executable, "-c", _WITHOUT_AVX2 + start, *arguments], capture_output=True, text=True
    )
    assert (done.returncode, "rtcompat" in done.stderr) == (1, True), done.stderr
