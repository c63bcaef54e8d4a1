"""Who may sit on a panel, what it starts from, and its dissents."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.session import Dissent, Member, Panel, Robustness, Step, Task
from srp_tui.features.panel.starting import MemberFile, distinct_names, new_panel_session
from tests.support.panel import panel_of, small
from tests.support.refusals import refused
from tests.support.rules import at_most

SMALL = small()
AUDIT = Criterion("G", "Audit", Kind.GATE, ("no", "yes"))
GATED = edits.add_criterion(SMALL, AUDIT)
CARDS = Step(Task.CARDS, "X")
RULES = Step(Task.RULES)


def described(words):
    return edits.describe_level(SMALL, "X", "poor", words)


def members(count):
    return tuple(Member(f"m{number}", SMALL) for number in range(1, count + 1))


# Who may sit


def test_a_panel_has_from_2_to_10_members():
    Panel(members(10))
    with refused("at least two members"):
        Panel(members(1))
    with refused("11 members and the limit is 10"):
        Panel(members(11))


@pytest.mark.parametrize("name", [" ", "n" * 201])
def test_a_members_name_has_from_1_to_200_characters(name):
    Member("n" * 200, SMALL)
    with refused("from 1 to 200 characters"):
        Member(name, SMALL)


def test_a_panel_cannot_be_a_member():
    with refused("a panel's session") as raised:
        panel_of(SMALL, panel_of(SMALL, SMALL))
    assert raised.value.file == "2.toml"


def test_a_members_session_must_be_finished():
    with refused("must give a model. Cards are missing", "srp-tui 2.toml") as raised:
        panel_of(SMALL, small(cards=[0]))
    assert raised.value.file == "2.toml"
    assert raised.value.place == 'step "Hull: cards"'


@pytest.mark.parametrize(
    ("first", "second", "code", "cause"),
    [
        (GATED, SMALL, "G", "missing here, and 1.toml has it"),
        (SMALL, GATED, "G", "1.toml does not have it"),
        (
            SMALL,
            edits.rename_level(SMALL, "Y", "ok", "fine"),
            "Y",
            '"bad" and "fine" here, and "bad" and "ok"',
        ),
        (
            SMALL,
            edits.add_criterion(edits.remove_criterion(SMALL, "Y"), evolve(AUDIT, code="Y")),
            "Y",
            "gate here, and discrete in 1.toml",
        ),
    ],
)
def test_members_must_have_the_same_criteria(first, second, code, cause):
    with refused(cause, "--criteria-from 1.toml") as raised:
        panel_of(first, second)
    assert raised.value.file == "2.toml"
    assert raised.value.place == f"criterion {code}"


def test_members_must_not_have_read_different_words_on_a_card():
    with refused('It says "holed" where 2.toml says "rusty"') as raised:
        panel_of(SMALL, described("rusty"), described("holed"))
    assert raised.value.file == "3.toml"


def test_members_must_have_the_same_unit(paper):
    months = edits.update_criterion(paper, "AGES", evolve(paper.criterion("AGES"), unit="months"))
    with refused('It says "months" where 1.toml says "years"'):
        panel_of(paper, edits.describe_level(months, "AGES", Fraction(0), "new"))


def test_case_spacing_and_a_missing_description_are_no_other_words(paper):
    panel_of(SMALL, described("rusty hull"), described(" Rusty  HULL"), SMALL)
    panel_of(paper, edits.update_criterion(paper, "AGES", evolve(paper.criterion("AGES"), unit="")))


def test_a_member_without_any_name_is_given_one():
    assert distinct_names([MemberFile("", " ", SMALL)]) == ["Member"]


def test_a_file_name_that_is_not_utf_8_gives_a_name_that_is():
    assert distinct_names([MemberFile("", "jo\udce3o", SMALL)]) == ["jo?o"]


def test_the_longest_names_still_fit_when_they_are_told_apart():
    member = MemberFile("", "f" * 300, evolve(SMALL, expert="n" * 300))
    assert new_panel_session([member] * 10).panel.names[-1] == f"{'n' * 90} ({'f' * 90}) 10"


# What the panel starts from


def test_the_criteria_are_worded_as_the_first_member_has_them():
    assert panel_of(described("rusty"), SMALL).criteria == described("rusty").criteria


def test_a_member_brings_their_answers_and_nothing_about_their_own_workshop():
    own = evolve(
        described("rusty"),
        scales=dict(reversed(SMALL.scales.items())),
        robustness=Robustness(z_step=Fraction(2)),
        title="Monday",
        analyst="An analyst",
        expert="An expert",
        date="2026-01-05",
        fleet=FleetSource("f.csv"),
    )
    kept = panel_of(SMALL, own).panel.members[1].answers
    assert kept == SMALL
    assert list(kept.scales) == ["X", "Y"]


def test_a_panels_levels_are_fixed():
    with refused("can only reword them", "start a new panel"):
        edits.add_level(panel_of(SMALL, SMALL), "X", "new")


def test_an_order_is_proposed_only_if_all_share_it():
    own = small(order=("fair", "poor", "good"))
    other_cards = small((5, 0), order=("fair", "poor", "good"))
    assert panel_of(own, other_cards).tables["X"].order == own.tables["X"].order
    assert panel_of(own, SMALL).tables["X"].order == SMALL.tables["X"].order


def test_a_fleet_is_kept_only_if_all_share_it():
    own = evolve(SMALL, fleet=FleetSource("f.csv"))
    assert panel_of(own, own).fleet == own.fleet
    assert panel_of(own, own, SMALL).fleet is None


def test_a_rule_is_proposed_only_if_all_share_it_however_they_wrote_it(paper):
    young = {"AGES": at_most(15)}
    first = paper.with_categories(
        low_risk={**young, "DETN": ("no", "one"), "COPF": ("high",), "FLIA": ("yes",)}
    )
    last = paper.with_categories(low_risk={**young, "DETN": ("one", "no"), "COPF": ("high", "medium")})
    assert panel_of(first, first, last).categories.low_risk == {**young, "DETN": ("no", "one")}


def test_so_is_a_combined_rule():
    shared = {"X": ("poor", "fair"), "Y": ("bad",)}
    first = small(high_risk_all=({"X": ("poor",), "Y": ("ok",)}, shared))
    last = small(high_risk_all=({"Y": ("bad",), "X": ("fair", "poor")},))
    assert panel_of(first, first, last).categories.high_risk_all == (shared,)


# Dissents

DISSENTS = (Dissent("m1", CARDS), Dissent("m1", RULES), Dissent("m2", CARDS), Dissent("m2", RULES))
DISSENTING = Panel(members(3), DISSENTS)


def test_a_dissent_is_found_by_member_and_step():
    assert DISSENTING.dissent("m2", RULES) == DISSENTS[3]
    assert DISSENTING.dissent("m3", RULES) is None


def test_a_new_dissent_replaces_only_that_members_on_that_step():
    again = Dissent("m1", CARDS, "Rust is worse than that.")
    assert DISSENTING.with_dissent(again).dissents == (*DISSENTS[1:], again)


def test_a_new_code_reaches_only_the_dissents_on_that_criterion():
    assert [each.step.table for each in DISSENTING.recoded("X", "H").dissents] == ["H", "", "H", ""]


def test_only_a_member_dissents_and_only_once_on_a_step():
    with refused('"m11" is no member', 'Did you mean "m1"'):
        Panel(members(2), (Dissent("m11", CARDS),))
    with refused('"m1" dissents twice'):
        Panel(members(2), (*DISSENTS, Dissent("m1", CARDS, "Again.")))


def test_reasons_have_at_most_10_000_characters():
    Dissent("m1", CARDS, "r" * 10_000)
    with refused("longer than 10,000"):
        Dissent("m1", CARDS, "r" * 10_001)
