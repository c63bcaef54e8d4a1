from fractions import Fraction
from pathlib import Path

from attrs import evolve

from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    ROOT,
    rows_of,
    saved,
    with_categories,
    with_own_criterion,
)


def test_compare_finds_the_ships_in_dispute(run, paper):
    other = evolve(with_categories(paper, lambda_23=Fraction(60)), criteria=paper.criteria[::-1])
    rows = rows_of(
        run("compare", PAPER, saved(other, Path("b.toml")), "--ships", LEVELS_CSV, "--format", "csv").out
    )
    assert [
        (row["ship"], row["category_1"], row["category_2"]) for row in rows if row["disagree"] == "true"
    ] == [("a7", "C2", "C3"), ("a8", "C2", "C3")]


def test_compare_leads_with_the_widest_difference(run):
    lines = run("compare", PAPER, ROOT / "sessions/synthetic-second-expert.toml").out.splitlines()
    widest = lines[lines.index("The judgments on which they differ most") + 3]
    assert widest.split() == [
        "Weights:",
        "Detentions",
        "→",
        "Age",
        "of",
        "ship",
        "17,",
        "90%",
        "reversed,",
        "-67%",
    ]


def test_compare_refuses_other_criteria(run, paper):
    done = run("compare", PAPER, saved(with_own_criterion(paper), Path("b.toml")))
    assert done.status == 1
    assert "only b.toml has CREW" in done.err
