"""Short ways to make the tables, sessions and fleets that tests need."""

import csv
import tomllib
from decimal import Decimal
from itertools import combinations
from pathlib import Path

from attrs import evolve
from hypothesis import strategies as st

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session.criteria_edits import add_criterion
from srp_tui.fleet.fleet import load_fleet
from srp_tui.storage.bundled import DEFAULT_REGIME
from srp_tui.storage.session_toml import oldest_format, session_bytes

ROOT = Path(__file__).parents[2]
PAPER = ROOT / "sessions" / "paper.toml"
RULES = ROOT / "sessions" / "synthetic-rules.toml"
LEVELS_CSV = ROOT / "demo" / "paper-performances.csv"
SHIPS_CSV = ROOT / "demo" / "paper-ships.csv"
LISTS = ROOT / "demo" / "paper-lists.toml"
CASES = ROOT / "tests" / "fleet" / "cases"
AWKWARD = ["mass [kg]", "[/]", "São João", "[bold]x", "=1+1", "\x1b[31m", "船 <b>&", "^a.*$"]


def table(size, judgments=()):
    """Ranks named "0", "1", …; a judgment is (p, q, count) or (p, q, fewest, most)."""
    said = tuple(Judgment(str(p), str(q), counts[0], counts[-1]) for p, q, *counts in judgments)
    return CardTable(tuple((str(rank),) for rank in range(size)), said)


@st.composite
def small_tables(draw, most_cards=4):
    """A size, and judgments as (p, q, fewest, most)."""
    size = draw(st.integers(3, 5))
    pairs = draw(
        st.lists(st.sampled_from(list(combinations(range(size), 2))), unique=True, min_size=1, max_size=6)
    )
    counts = st.integers(0, most_cards)
    return size, [
        (p, q, low := draw(counts), min(low + draw(st.sampled_from([0, 0, 1, 3])), most_cards))
        for p, q in pairs
    ]


def with_categories(session, **changes):
    return evolve(session, categories=evolve(session.categories, **changes))


def with_own_criterion(session, code="CREW", levels=("poor", "good"), kind=Kind.DISCRETE):
    """A finished session with one more criterion, which ties with the top dummy ship."""
    session = add_criterion(session, Criterion(code, code, kind, levels))
    scale = evolve(session.tables[code], draft=False)
    for rank in range(scale.top):
        scale = scale.judged((rank, rank + 1), rank, rank)
    *lower, top = [rank for rank in session.weighting.table.order if rank != (code,)]
    weights = evolve(session.weighting.table, order=(*lower, (*top, code)), draft=False)
    return session.with_table(code, scale).with_table("weights", weights)


def saved(session, path):
    path.write_bytes(session_bytes(session))
    return path


def fleet_file(path, ships):
    with path.open("w", newline="", encoding="utf-8") as file:
        writer = csv.DictWriter(file, ["ship", *(key for key in ships[0] if key != "ship")])
        writer.writeheader()
        for number, ship in enumerate(ships, 1):
            writer.writerow(
                {"ship": f"s{number}", **{code: level_text(level) for code, level in ship.items()}}
            )
    return path


def text_file(name, *lines):
    Path(name).write_text("\n".join([*lines, ""]), encoding="utf-8")
    return Path(name)


def without_columns(source, *codes):
    """A copy of a fleet file, in the working folder."""
    rows = rows_of(source.read_text("utf-8"))
    return fleet_file(
        Path("f.csv"), [{key: cell for key, cell in row.items() if key not in codes} for row in rows]
    )


def regime_file(*changes, more=""):
    """The bundled regime with some of its text replaced; `changes` are pairs of old and new."""
    text = DEFAULT_REGIME.read_text("utf-8")
    for old, new in changes:
        assert old in text
        text = text.replace(old, new, 1)
    return text_file("regime.toml", text, more)


def fleet_of(path, session):
    return load_fleet(FleetSource(str(path)), session.criteria)


def rows_of(text):
    return list(csv.DictReader(text.splitlines(keepends=True)))


def assert_format_is_declared(session):
    document = tomllib.loads(session_bytes(session).decode(), parse_float=Decimal)
    assert oldest_format(document) == document["format"], (
        "add a format to FORMATS, in storage/session_answers.py"
    )
