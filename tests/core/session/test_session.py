"""What a session holds beside its judgments: ranges to explore, a fleet, and notes."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import Categories
from srp_tui.core.session.session import Robustness, Session, Step, Task, note_at, with_note
from srp_tui.storage.session_toml import load_session, parse_session
from srp_tui.storage.starting import Start
from tests.support.builders import ROOT
from tests.support.panel import panel_of, small
from tests.support.refusals import refused


def test_the_default_criteria_are_the_papers():
    criteria = Session.empty().criteria
    assert " ".join(each.code for each in criteria) == "ACCI AGES DEFC DETN COPF FLPF FLIA ROPF RORE"
    assert [each.direction for each in criteria] == ["min"] * 4 + ["max"] * 5
    assert [each.code for each in criteria if not each.weighted] == ["FLIA", "RORE"]
    assert criteria[1].levels == (25, 20, 15, 10, 5, 0)


def test_the_default_rules_are_the_papers(paper):
    proposed = Session.empty().categories
    assert proposed.high_risk == {"DEFC": ("high",)}
    assert proposed.low_risk == paper.categories.low_risk


def test_a_fresh_start_keeps_the_criteria_and_none_of_the_experts_rules():
    session = small(
        low_risk={"X": ("good",)},
        high_risk={"X": ("poor",)},
        high_risk_all=({"X": ("fair",), "Y": ("bad",)},),
    )
    fresh = session.without_judgments()
    assert fresh.criteria == session.criteria
    assert fresh.categories == Categories()
    assert all(table.draft for table in fresh.tables.values())


def test_another_experts_criteria_start_the_same_workshop_as_the_default_ones():
    start = Start.at(Path("new.toml"), ROOT / "sessions" / "synthetic-rules.toml")
    assert start.fresh == Start.at(Path("new.toml")).fresh


def test_the_papers_rules_are_proposed_only_on_criteria_that_keep_its_levels():
    by_code = {each.code: each for each in Session.empty().criteria}
    deficiencies = evolve(by_code["DEFC"], levels=("high", "low"), descriptions={})
    fresh = Session.empty((deficiencies, by_code["DETN"])).without_judgments()
    assert fresh.categories == Categories(low_risk={"DETN": ("no",)})


def test_the_speaker_is_an_expert_or_a_panel():
    assert small().speaker == "expert"
    assert panel_of(small(), small()).speaker == "panel"


def test_a_file_holds_at_most_1000_counts_in_a_table():
    def parsed(count):
        cards = '{ from = "high", to = "low", count = 1 },' * count
        text = f'format = 1\n[scales.ACCI]\norder = ["high", "low"]\ncards = [{cards}]'
        return parse_session(text.encode(), "s.toml")

    assert len(parsed(1000).tables["ACCI"].judgments) == 1000
    with refused("may hold 1,000 entries"):
        parsed(1001)


def test_a_file_holds_at_most_5_million_bytes():
    path = Path("s.toml")
    # Text that is not UTF-8 is refused at once, but only if it is read at all.
    path.write_bytes(b"\xff" * 5_000_000)
    with refused("unknown encoding"):
        load_session(path)
    path.write_bytes(b"\xff" * 5_000_001)
    with refused("5 MB"):
        load_session(path)


@pytest.mark.parametrize(
    ("ranges", "cause", "remedy"),
    [
        ({"z": (3, 2)}, "runs backwards", "smaller end"),
        ({"lambda_23": (45, 35)}, "runs backwards", "smaller end"),
        ({"z": (Fraction("0.9"), 2)}, "never below 1", "Raise"),
        ({"z_step": 0}, "above 0", ""),
        ({"lambda_step": -1}, "above 0", ""),
    ],
)
def test_a_range_that_cannot_be_explored_is_refused(ranges, cause, remedy):
    with refused(cause, remedy):
        Robustness(**ranges)


def test_a_range_may_be_one_point_and_its_step_small():
    Robustness(z=(1, 1), lambda_23=(40, 40), z_step=Fraction("0.01"))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"dates": "year-first"}, 'Dates cannot be "year-first"'),
        ({"decimal": "dot"}, 'mark cannot be "dot"'),
        ({"lists": "a\0b"}, "null character"),
        ({"by_inspection": True, "inspections": "i.csv"}, "holds its own history"),
    ],
)
def test_a_fleet_with_bad_options_is_refused(options, cause):
    with refused(cause):
        FleetSource("f.csv", **options)


@pytest.mark.parametrize(
    "options",
    [
        {"dates": "day-first", "decimal": "comma", "by_inspection": True},
        {"dates": "month-first", "decimal": "point", "inspections": "i.csv"},
    ],
)
def test_a_fleet_with_good_options_is_accepted(options):
    FleetSource("f.csv", **options)


def test_bad_rows_and_missing_facts_pass_only_when_asked_for():
    assert not FleetSource("f.csv").skip_bad_rows
    assert not FleetSource("f.csv").allows_gaps
    assert FleetSource("f.csv", allow_unknown=True).allows_gaps
    assert FleetSource("f.csv", assume={"COPF": "low"}).allows_gaps


NOTED_STEPS = [
    Step(Task.SETUP),
    Step(Task.CARDS, "X"),
    Step(Task.ORDER, "Y"),
    Step(Task.CARDS, "weights"),
    Step(Task.RULES),
    Step(Task.CUTOFFS),
]


def test_each_step_keeps_its_own_note():
    session = small()
    for step in NOTED_STEPS:
        session = with_note(session, step, str(step))
    assert [note_at(session, step) for step in NOTED_STEPS] == list(map(str, NOTED_STEPS))
    assert list(session.notes) == ["setup", "rules"]


def test_the_steps_of_a_table_share_a_note():
    session = with_note(small(), Step(Task.ORDER, "X"), "Rust shows.")
    assert note_at(session, Step(Task.CHECK, "X")) == "Rust shows."


@pytest.mark.parametrize("step", NOTED_STEPS)
def test_an_emptied_note_leaves_no_trace(step):
    session = with_note(with_note(small(), step, "Rust shows."), step, "")
    assert session == small()
    assert note_at(session, step) == ""


def test_a_fleet_has_a_history_in_a_second_file_or_in_its_own_rows():
    assert not FleetSource("f.csv").has_history
    assert FleetSource("f.csv", inspections="i.csv").has_history
    assert FleetSource("f.csv", by_inspection=True).has_history
