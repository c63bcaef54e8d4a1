import re
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support.builders import LEVELS_CSV, PAPER, saved, with_categories


@pytest.mark.sampled
@pytest.mark.parametrize(
    "call",
    [
        ("simulate", PAPER, LEVELS_CSV, "--draws", 100),
        ("robustness", PAPER, LEVELS_CSV),
        ("compare", PAPER, "strict.toml", "--ships", LEVELS_CSV),
    ],
    ids=lambda call: call[0],
)
def test_analyses_name_the_risk_in_words_and_keep_codes_for_machines(run, paper, call):
    saved(with_categories(paper, lambda_23=Fraction(60)), Path("strict.toml"))
    out = run(*call).out.split("Not stable")[
        -1
    ]  # The paper's grids, above that list, have no room for words.
    assert not re.search(r"C[123]|[LSH]RS", out)
    assert re.search(r"^a\d+ .* (standard|high)\b", out, re.MULTILINE)
    assert "C3" in run(*call, "--format", "csv").out
