import gc
import os
import sys
from collections import Counter
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from srp_tui.cli.main import run_command
from srp_tui.core.session.building import build_model
from srp_tui.storage.session_toml import load_session
from tests.support import shortcuts
from tests.support.analyst import RUNNING, Analyst
from tests.support.builders import PAPER, rows_of, saved

os.environ.pop("PYTHONDONTWRITEBYTECODE", None)  # Or each subprocess would compile the program anew.

settings.register_profile(
    "seeded",
    derandomize=True,
    deadline=None,
    max_examples=60,
    database=None,
    suppress_health_check=list(HealthCheck),
)
settings.load_profile("seeded")
gc.set_threshold(100_000)


@pytest.hookimpl(tryfirst=True)
def pytest_collection_modifyitems(items):
    cases_seen = Counter()
    for item in items:
        if item.get_closest_marker("sampled"):
            if cases_seen[item.function] % 4:
                item.add_marker(pytest.mark.slow)
            cases_seen[item.function] += 1


def pytest_collection_finish():
    """Modules and tests stay to the end, so looking for garbage among them is wasted."""
    gc.freeze()


@pytest.fixture(autouse=True)
def _scratch_folder(tmp_path, monkeypatch):
    """Each test works in its own folder, and its temporary files go there too."""
    (temporary := tmp_path / ".temporary").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("TMPDIR", str(temporary))
    monkeypatch.setenv("XDG_CONFIG_HOME", str(temporary))
    monkeypatch.setenv("XDG_STATE_HOME", str(temporary))
    monkeypatch.setattr("tempfile.tempdir", str(temporary))


@pytest.fixture(scope="session")
def paper():
    """The paper's session."""
    return load_session(PAPER)


@pytest.fixture(scope="session")
def model(paper):
    return build_model(paper)


@pytest.fixture
def run(capfd):
    """Run srp-tui in this process; gives its status, out and err, and the `doubts` among its notices."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            run_command([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        doubts = [line for line in err.splitlines() if not line.startswith("Read: ")]
        # A refusal's last command repeats the user's own options.
        advice = "\n".join(line for line in err.splitlines() if not line.startswith("srp-tui "))
        return SimpleNamespace(status=ended.value.code or 0, out=out, err=err, doubts=doubts, advice=advice)

    return run


@pytest.fixture
def replay(run):
    """Classify a fleet as CSV, with details, on 1 July 2026; also gives its `rows` and any `column`."""

    def replay(fleet, *options, session=PAPER):
        done = run(
            "classify", session, fleet, "--format", "csv", "--details", "--as-of", "2026-07-01", *options
        )
        done.rows = rows_of(done.out)
        done.column = lambda name: [row[name] for row in done.rows]
        return done

    return replay


@pytest.fixture(autouse=True)
def _apps(monkeypatch):
    """Each app sees a terminal of 256 colours, keeps a message until a key, and is closed after its test."""
    monkeypatch.setenv("TERM", "xterm-256color")
    monkeypatch.delenv("NO_COLOR", raising=False)
    monkeypatch.setattr("srp_tui.tui.base_app._MESSAGE_SECONDS", 3600)
    if os.environ.get("SRP_TUI_SHORTCUTS") != "off":
        shortcuts.take(monkeypatch)
    yield
    while RUNNING:
        RUNNING.pop().close()


@pytest.fixture
def finished(paper):
    """The app, on a copy of the paper's session."""
    return Analyst(saved(paper, Path("s.toml")))


if sys.platform == "win32":
    # These need pseudo-terminals.
    collect_ignore = ["tui/test_real_terminal.py", "tui/test_ssh.py"]
