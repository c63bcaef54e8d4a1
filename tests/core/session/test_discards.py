"""What the analyst is told that a change would discard."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.model.categories import CutoffAnswer
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session.criteria_edits import remove_criterion, remove_level, with_references
from srp_tui.core.session.revisions import discarded
from srp_tui.core.session.session import Answer, Preference, Session
from tests.support.panel import small
from tests.support.rules import at_most

REFERENCES = "Hull: the choice of levels worth 0 and 100"
SMALL = small()
REFERRING = SMALL.with_scale("X", evolve(SMALL.scales["X"], references=("poor", "fair"), note="Rust shows."))


def test_no_change_discards_nothing(paper):
    assert discarded(REFERRING, REFERRING) == []
    ruled = paper.with_categories(low_risk={"AGES": at_most(15)})
    assert discarded(ruled, ruled) == []


def test_a_lost_bracket_is_named_by_both_its_ends():
    before = evolve(SMALL, weighting=SMALL.weighting.traded(Indifference("X", "good", "fair")))
    after = evolve(SMALL, weighting=SMALL.weighting.traded())
    assert discarded(before, after) == ["Trade-off: the indifference at good to fair"]


def test_lost_answers_are_counted():
    test = Answer({"X": "good", "Y": "bad"}, {"X": "fair", "Y": "ok"}, Preference.FIRST)
    cutoff = CutoffAnswer({"X": "good", "Y": "bad"}, high_risk=False)
    before = evolve(small(answers=(cutoff,) * 3), answers=(test,) * 3)
    after = evolve(small(answers=(cutoff,) * 2), answers=(test,) * 2)
    assert discarded(before, after) == ["Test questions: 1 answer", "Cut-offs: the answers about 1 ship"]


def test_of_a_rule_only_the_lost_levels_are_named():
    before = small(high_risk={"X": ("poor", "fair")})
    after = small(high_risk={"X": ("poor",)})
    assert discarded(before, after) == ["High-risk rule: Hull fair"]


def test_the_papers_rules_are_no_loss_while_they_are_only_a_proposal():
    proposed = Session.empty()
    assert discarded(proposed, remove_criterion(proposed, "DEFC")) == []


@pytest.mark.parametrize(
    "said",
    [
        {"confirmed": True},
        {"lambda_23": Fraction(40)},
        {"high_risk_all": ({"ACCI": ("high",), "COPF": ("low",)},)},
        {"high_risk": {"COPF": ("low",)}},
        {"low_risk": {"FLIA": ("yes",), "ACCI": ("low",)}},
    ],
)
def test_they_are_a_loss_once_confirmed_used_or_added_to(said):
    before = Session.empty().with_categories(**said)
    assert discarded(before, remove_criterion(before, "FLIA")) == ["Low-risk rule: flag audited"]


def test_references_are_a_loss_when_they_go_with_a_level():
    assert REFERENCES in discarded(REFERRING, remove_level(REFERRING, "X", "fair"))
    assert REFERENCES not in discarded(REFERRING, remove_level(REFERRING, "X", "good"))


def test_references_that_the_expert_sets_back_are_no_loss():
    assert REFERENCES not in discarded(REFERRING, with_references(REFERRING, "X", "poor", "good"))


def test_a_criterion_takes_its_references_and_its_note_with_it():
    lost = discarded(REFERRING, remove_criterion(REFERRING, "X"))
    assert REFERENCES in lost
    assert "Hull: the note" in lost
