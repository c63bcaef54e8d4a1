"""Convening a panel, what its members agree on, and taking their answers."""

from fractions import Fraction

import pytest
from attrs import evolve

from srp_tui.core.cards.shares import gap_share, mean_cards, place_of
from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import with_references
from srp_tui.core.session.marks import statuses
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Dissent, Step, Task
from srp_tui.features.panel.agreement import (
    Hindrance,
    differences,
    hindrance,
    is_answered,
    is_resolved,
    model_of,
    offer,
    points,
    with_all_agreed,
)
from srp_tui.features.panel.starting import MemberFile, distinct_names
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from tests.support.panel import PANEL, fresh_panel, panel_of, small, taking

ORDER = Step(Task.ORDER, "X")
CARDS = Step(Task.CARDS, "X")
RANKING = Step(Task.ORDER, "weights")
TRADE_OFF = Step(Task.TRADE_OFF)
TIED = {"order": ("poor", ("fair", "good")), "cards": ()}
REVERSED = {"order": ("poor", "good", "fair"), "cards": (2, 0)}


def test_shares_of_the_scale():
    # In steps: 2 + 6; 2 + 3 at the range's middle; a tie; 3 up to "good" and 1 more to "fair".
    sessions = [small((1, 5)), small((1, (1, 3))), small(**TIED), small(**REVERSED)]
    tables = [each.tables["X"] for each in sessions]
    shares = [gap_share(table, "fair", "good") for table in tables]
    assert shares == [Fraction(3, 4), Fraction(3, 5), 0, Fraction(-1, 4)]
    assert [place_of(table, "good") for table in tables] == [1, 1, Fraction(3, 2), 2]
    # 0.675 of 6.5 steps is 4.4 steps, which is 3 cards.
    assert mean_cards(tables[:2], "fair", "good") == 3
    assert mean_cards(tables[2:], "fair", "good") is None


def test_a_new_panel_holds_no_judgment():
    session = fresh_panel()
    assert not any(is_answered(session, step) for step in points(session))
    assert Status.DONE not in statuses(session).values()
    assert session.categories.high_risk == {"DEFC": ("high",)}


@pytest.mark.parametrize(
    ("other", "expected"),
    [
        ({"cards": (1, 3)}, []),
        ({"cards": (0, 2)}, [CARDS]),
        ({"cards": (0, (0, 2))}, [CARDS]),
        (TIED, [ORDER]),
        ({"cards": (0, 1), "z": "2", "line": 50}, [TRADE_OFF, Step(Task.CUTOFFS)]),
        ({"cards": (0, 1), "ranking": "XY"}, [RANKING, TRADE_OFF]),
        ({"cards": (0, 1), "high_risk": {"Y": ("bad",)}}, [Step(Task.RULES)]),
    ],
)
def test_differences(other, expected):
    session = panel_of(small((0, 1)), small(**other))
    assert differences(session, session.panel) == expected


def test_a_unanimous_panel_confirms_its_members_model(paper):
    session, _ = with_all_agreed(panel_of(paper, paper))
    assert build_model(session) == build_model(paper)


def test_only_what_all_say_is_confirmed():
    session, taken = with_all_agreed(panel_of(small((0, 1)), small((0, 2))))
    assert taken == [ORDER, Step(Task.ORDER, "Y"), RANKING, TRADE_OFF, Step(Task.RULES)]
    assert not is_resolved(session, CARDS)
    assert offer(session, CARDS, ("fair", "good")) is None
    assert offer(session, CARDS, ("poor", "fair")).cards == (0, 0)


def test_confirming_all_leaves_the_groups_own_work_alone():
    session = taking(panel_of(small(), small()), 0, ORDER).with_categories(high_risk={"Y": ("bad",)})
    session = session.with_table("X", session.tables["X"].judged((0, 1), 7, 7))
    after, _ = with_all_agreed(session)
    assert (after.tables["X"], after.categories) == (session.tables["X"], session.categories)


def test_taking_every_answer_of_a_member_gives_their_model():
    session = fresh_panel()
    for place, member in enumerate(session.panel.members):
        taken = session
        for step in points(session):
            assert hindrance(taken, member, step) is None
            taken = taking(taken, place, step)
        assert build_model(taken) == model_of(member)


def test_an_answer_that_would_mean_another_thing_is_not_taken():
    referring = evolve(small(), scales=with_references(small(), "X", "poor", "fair").scales)
    session = panel_of(small(), small(**REVERSED), small(ranking="XY"), referring)
    session = taking(session, 0, ORDER, CARDS, RANKING)
    _, reversing, reranking, other_references = session.panel.members
    assert hindrance(session, reversing, CARDS) is Hindrance.OTHER_ORDER
    assert hindrance(session, reversing, RANKING) is Hindrance.OTHER_SHIPS
    assert hindrance(session, other_references, TRADE_OFF) is Hindrance.OTHER_SHIPS
    assert hindrance(session, reranking, TRADE_OFF) is Hindrance.OTHER_ENDS
    assert hindrance(session, reranking, Step(Task.CUTOFFS)) is Hindrance.TOO_EARLY


def test_names_are_distinct():
    given = [("Ana", "x"), ("ana ", "y"), ("", "lisbon"), ("", "lisbon"), ("Bo", "b"), ("Bo", "b")]
    files = [MemberFile("", stem, evolve(small(), expert=name)) for name, stem in given]
    assert distinct_names(files) == ["Ana (x)", "ana (y)", "lisbon", "lisbon 2", "Bo (b)", "Bo (b) 2"]


def test_rewording_reaches_the_members_and_the_dissents():
    session = panel_of(small((1, 5), high_risk={"X": ("poor",)}), small(**REVERSED))
    session = evolve(session, panel=session.panel.with_dissent(Dissent("m2", CARDS)))
    session = edits.update_criterion(session, "X", evolve(session.criterion("X"), code="HULL"))
    for old, new in [("fair", "so-so"), ("poor", "fair")]:
        session = edits.rename_level(session, "HULL", old, new)
    assert parse_session(session_bytes(session), "s") == session
    first, second = map(model_of, session.panel.members)
    assert first.functions["HULL"].values == {"fair": 0, "so-so": 25, "good": 100}
    assert second.functions["HULL"].values == {"fair": 0, "good": 75, "so-so": 100}
    assert first.high_risk == {"HULL": ("fair",)}
    assert session.panel.dissents[0].step == Step(Task.CARDS, "HULL")


@pytest.mark.parametrize(
    "edit",
    [
        lambda session: edits.remove_criterion(session, "ROPF"),
        lambda session: edits.remove_level(session, "FLPF", "low"),
        lambda session: edits.add_level(session, "FLPF", "new"),
        lambda session: edits.rename_level(session, "AGES", Fraction(5), Fraction(6)),
        lambda session: edits.add_criterion(session, Criterion("Z", "Z", Kind.GATE, ("no", "yes"))),
    ],
)
def test_a_panel_keeps_its_members_criteria(edit):
    with pytest.raises(SrpError, match="can only reword"):
        edit(fresh_panel())


def test_members_and_dissents_alter_no_result():
    session = load_session(PANEL)
    assert session.panel.dissents
    assert build_model(session) == build_model(evolve(session, panel=None))
