from pathlib import Path

import pytest

from tests.support.analyst import Analyst
from tests.support.builders import saved


@pytest.fixture
def finished(paper):
    """The app, on a copy of the paper's session."""
    return Analyst(saved(paper, Path("s.toml")))
