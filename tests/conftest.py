from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import settings

from srp_tui.cli.main import main
from srp_tui.core.model import build_model
from srp_tui.storage.session_reader import load_session

ROOT = Path(__file__).parent.parent

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=60, database=None)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    return ROOT


@pytest.fixture(scope="session")
def paper():
    """The paper's session."""
    return load_session(ROOT / "sessions" / "paper.toml")


@pytest.fixture(scope="session")
def model(paper):
    return build_model(paper)


@pytest.fixture
def run(capfd):
    """Run srp-tui in this process; gives its status, out and err."""

    def run(*arguments):
        with pytest.raises(SystemExit) as ended:
            main([str(argument) for argument in arguments])
        out, err = capfd.readouterr()
        return SimpleNamespace(status=ended.value.code or 0, out=out, err=err)

    return run
