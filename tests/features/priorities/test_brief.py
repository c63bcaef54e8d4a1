"""The list to hand over."""

from fractions import Fraction
from pathlib import Path

import pytest

import srp_tui
from tests.support import oracle
from tests.support.builders import AWKWARD, CASES, PAPER, fleet_file, rows_of
from tests.support.report import DEMO_WITH_HISTORY, HOSTILE

OPTIONS = ("--as-of", "2026-07-01", "--brief")
COLUMNS = ["rank", "ship", "imo", "type", "flag", "risk", "due_by", "reason"]


@pytest.fixture
def fleet():
    def ship(name, number, last, **levels):
        return {"ship": name, "imo": number, "last_inspection": last, **oracle.A6, **levels}

    return fleet_file(
        Path("f.csv"),
        [
            ship("Young", "1000019", "2026-06-01", AGES=Fraction(1)),
            ship("Due", "1000021", "2026-01-15"),
            ship("Unseen", "1000033", "", DEFC="high"),
        ],
    )


def test_the_chosen_ships_alone_and_in_words(run, fleet):
    rows = rows_of(run("priorities", PAPER, fleet, *OPTIONS, "--capacity", 2, "--format", "csv").out)
    assert list(rows[0]) == COLUMNS
    assert [list(row.values()) for row in rows] == [
        [
            "1",
            "Unseen",
            "1000033",
            "",
            "",
            "high",
            "",
            "without an inspection on record; not inspected in 3 years",
        ],
        ["2", "Due", "1000021", "", "", "high", "2026-07-15", "due; 22 years old"],
    ]


@pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")
def test_without_a_capacity_it_lists_those_that_are_due(model, fleet):
    found = srp_tui.priorities(model, fleet, brief=True, as_of="2026-07-01")
    assert (found.columns, found["ship"].to_list()) == (COLUMNS, ["Unseen", "Due"])


def test_the_table_fits_80_columns_and_says_once_what_holds_for_all(run):
    out = run("priorities", PAPER, *DEMO_WITH_HISTORY, "--brief", "--capacity", 5).out
    assert max(map(len, out.splitlines())) <= 80
    assert (out.count("high risk"), out.count(" overdue")) == (1, 1)
    assert "Every ship on this list is high risk and overdue." in out


def test_the_page_says_by_what_it_was_made_and_what_was_assumed(run):
    arguments = (CASES / "conclusions" / "due-but-unknown.csv", "--lists", CASES / "lists.toml", *OPTIONS)
    assert run("priorities", PAPER, *arguments, "--assume", "COPF=low", "-o", "list.html").status == 0
    page = Path("list.html").read_text("utf-8")
    assert "as of 2026-07-01, by the model" in page
    assert "(paper.toml), on due-but-unknown.csv and lists.toml." in page
    assert "Assumed, not known: &#34;low or very low company&#34;" in page


def test_names_stay_text(run):
    fleet = fleet_file(Path("f.csv"), [oracle.A6 | {"ship": name} for name in [HOSTILE, *AWKWARD]])
    run("priorities", PAPER, fleet, *OPTIONS, "-o", "list.html")
    page = Path("list.html").read_text("utf-8")
    assert not any(text in page for text in ("<img", "<b>&", "\x1b"))
    out = run("priorities", PAPER, fleet, *OPTIONS).out
    assert "[bold]x" in out
    assert "\x1b" not in out
    assert "'=1+1" in run("priorities", PAPER, fleet, *OPTIONS, "--format", "csv").out


@pytest.mark.sampled
@pytest.mark.parametrize("capacity", [0, 1, 10**30])
@pytest.mark.parametrize("ending", ["html", "xlsx", "parquet", "json"])
def test_every_format_at_any_capacity(run, fleet, ending, capacity):
    done = run("priorities", PAPER, fleet, *OPTIONS, "--capacity", capacity, "-o", f"list.{ending}")
    assert (done.status, Path(f"list.{ending}").exists()) == (0, True)


def test_a_page_needs_the_brief_list(run, fleet):
    done = run("priorities", PAPER, fleet, "-o", "list.html")
    assert (done.status, "--brief" in done.err) == (2, True)
