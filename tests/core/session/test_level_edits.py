"""Changing criteria and levels: what follows the change, and what goes with it."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.session import Answer, Preference, Session
from tests.support.panel import small

CARGO = Criterion("Z", "Cargo", Kind.DISCRETE, ("oil", "grain"))
ANSWER = Answer({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"}, Preference.FIRST)
ANSWERED = evolve(small(), answers=(ANSWER,))
ASSUMING = evolve(small(), fleet=FleetSource("f.csv", assume={"X": "fair", "Y": "ok"}))


def ranked(session, name):
    return list(session.tables[name].ranks)


def recoded(session, old, new):
    return edits.update_criterion(session, old, evolve(session.criterion(old), code=new))


# Criteria


def test_a_new_criterion_comes_last_in_an_untouched_ranking():
    assert ranked(edits.add_criterion(small().without_judgments(), CARGO), "weights") == ["Z", "Y", "X"]


def test_otherwise_it_comes_last_but_one_so_that_z_stands():
    session = edits.add_criterion(small(z="3"), CARGO)
    assert ranked(session, "weights") == ["Y", "Z", "X"]
    assert session.weighting.z == 3


def test_a_criterion_takes_its_scale_and_its_test_questions_with_it():
    session = edits.add_criterion(ANSWERED, CARGO)
    assert edits.remove_criterion(session, "Z").answers == (ANSWER,)
    assert edits.remove_criterion(session, "Y").answers == ()
    assert list(edits.remove_criterion(session, "Y").scales) == ["X", "Z"]


def test_removing_a_gate_leaves_the_weights_as_they_were(paper):
    checked = paper.with_table("weights", evolve(paper.weighting.table, checked=True))
    assert edits.remove_criterion(checked, "FLIA").weighting == checked.weighting


def test_a_column_for_one_of_the_papers_criteria_stays_for_the_srp(paper):
    session = evolve(paper, fleet=FleetSource("f.csv", columns={"COPF": "Company"}))
    assert edits.remove_criterion(session, "COPF").fleet == session.fleet


def test_a_new_code_reaches_test_questions_and_assumptions():
    (answer,) = recoded(ANSWERED, "X", "H").answers
    assert answer == Answer({"H": "good", "Y": "bad"}, {"H": "fair", "Y": "ok"}, Preference.FIRST)
    assert recoded(ASSUMING, "X", "H").fleet.assume == {"H": "fair", "Y": "ok"}


# Adding and removing levels


@pytest.mark.parametrize(
    ("place", "levels"), [((), ["new", "poor", "fair", "good"]), ((2,), ["poor", "fair", "new", "good"])]
)
def test_a_new_level_is_the_worst_unless_it_is_given_a_place(place, levels):
    session = edits.add_level(small(), "X", "new", *place)
    assert list(session.criterion("X").levels) == levels
    assert ranked(session, "X") == levels


def test_in_the_experts_own_order_a_new_level_goes_just_above_its_worse_neighbour():
    session = edits.add_level(small(order=("fair", "good", "poor")), "X", "new", 2)
    assert ranked(session, "X") == ["fair", "new", "good", "poor"]


@pytest.mark.parametrize(
    ("before", "number", "after"),
    [((0, 10), 3, (0, 3, 10)), ((0, 10), 12, (0, 10, 12)), ((10, 0), 12, (12, 10, 0))],
)
def test_breakpoints_keep_rising_or_falling(before, number, after):
    session = Session.empty((Criterion("N", "Number", Kind.CONTINUOUS, tuple(map(Fraction, before))),))
    assert edits.add_level(session, "N", Fraction(number)).criterion("N").levels == after


def test_a_gates_levels_change_without_any_table(paper):
    longer = edits.add_level(paper, "FLIA", "partly", 1)
    assert longer.criterion("FLIA").levels == ("no", "partly", "yes")
    assert edits.remove_level(longer, "FLIA", "partly") == paper


def test_a_removed_level_leaves_the_criterion_and_its_table(paper):
    session = edits.remove_level(paper, "DETN", "one")
    assert session.criterion("DETN").levels == ("more", "no")
    assert list(session.criterion("DETN").descriptions) == ["more", "no"]
    assert ranked(session, "DETN") == ["more", "no"]


@pytest.mark.parametrize(("level", "left"), [("poor", (ANSWER,)), ("fair", ()), ("good", ())])
def test_a_removed_level_takes_the_test_questions_that_show_it(level, left):
    assert edits.remove_level(ANSWERED, "X", level).answers == left


def test_a_removed_level_is_no_longer_assumed():
    assert edits.remove_level(ASSUMING, "X", "fair").fleet.assume == {"Y": "ok"}
    assert edits.remove_level(ASSUMING, "X", "poor").fleet == ASSUMING.fleet


@pytest.mark.parametrize(("code", "level"), [("FLPF", "low"), ("COPF", "medium")])
def test_an_indifference_outlives_the_removal_of_any_level_but_its_own(paper, code, level):
    said = Indifference("FLPF", "medium", further_down=True)
    session = evolve(paper, weighting=paper.weighting.traded(said))
    assert edits.remove_level(session, code, level).weighting.indifference == said


# Rewording levels


def test_a_level_renamed_to_itself_changes_nothing(paper):
    assert edits.rename_level(paper, "AGES", Fraction(5), Fraction(5)) == paper


def test_a_breakpoint_at_a_new_number_loses_the_cards_beside_it(paper):
    table = edits.rename_level(paper, "AGES", Fraction(5), Fraction(6)).tables["AGES"]
    assert list(table.ranks) == [25, 20, 15, 10, 6, 0]
    assert table.named == {25, 20, 15, 10}


def test_a_new_name_reaches_references_and_skips_and_keeps_the_note():
    scale = small().scales["X"]
    scale = evolve(scale, table=scale.table.skipping((1, 2)), references=("fair", "good"), note="Rust shows.")
    session = edits.rename_level(small().with_scale("X", scale), "X", "fair", "so-so")
    renamed = edits.rename_level(session, "X", "good", "sound").scales["X"]
    assert renamed.references == ("so-so", "sound")
    assert renamed.table.skipped == (("so-so", "sound"),)
    assert renamed.note == "Rust shows."


def test_a_new_name_reaches_test_questions_and_assumptions():
    session = edits.rename_level(ANSWERED, "X", "fair", "so-so")
    (answer,) = edits.rename_level(session, "X", "good", "sound").answers
    assert answer == Answer({"X": "sound", "Y": "bad"}, {"X": "so-so", "Y": "ok"}, Preference.FIRST)
    assert edits.rename_level(ASSUMING, "X", "fair", "so-so").fleet.assume == {"X": "so-so", "Y": "ok"}


def test_a_new_name_reaches_the_indifference():
    session = evolve(small(), weighting=small().weighting.traded(Indifference("X", "fair")))
    renamed = edits.rename_level(session, "X", "fair", "so-so")
    assert renamed.weighting.indifference == Indifference("X", "so-so")


def test_a_description_is_given_and_taken_away_for_one_level_at_a_time():
    session = edits.describe_level(small(), "X", "poor", "rusty")
    session = edits.describe_level(session, "X", "good", "sound")
    assert session.criterion("X").descriptions == {"poor": "rusty", "good": "sound"}
    assert edits.describe_level(session, "X", "poor", "").criterion("X").descriptions == {"good": "sound"}
