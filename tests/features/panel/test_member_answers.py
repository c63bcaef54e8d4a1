"""The members' answers in words, on the screen and in the report."""

from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.session.session import Dissent, Step, Task
from srp_tui.features.panel.agreement import points, with_answer_of
from srp_tui.features.panel.layouts import band, short_names
from srp_tui.features.panel.member_answers import member_answers
from tests.support.builders import fleet_file, saved
from tests.support.panel import panel_of, small, taking
from tests.support.report import HOSTILE, Page

CARDS = Step(Task.CARDS, "X")
MEMBERS = [
    small((1, 5)),
    small((1, (1, 3))),
    small((), order=("poor", ("fair", "good"))),
    small((2, 0), order=("poor", "good", "fair")),
]


def test_cards_are_shown_as_shares_with_their_mean():
    given = member_answers(panel_of(*MEMBERS), CARDS, ("fair", "good"))
    assert [each.detailed for each in given.answers] == [
        "75% (5 cards)",
        "60% (1 to 3 cards)",
        "tied",
        "reversed by 25%",
    ]
    # (75 + 60 + 0 - 25) / 4 = 27.5% of (8 + 5 + 1 + 4) / 4 steps, which is 1.2 steps.
    assert given.mean.detailed == "28% (about 0 cards)"


def test_a_count_that_a_member_never_gave_is_not_put_in_their_mouth():
    given = member_answers(panel_of(*MEMBERS), CARDS, ("poor", "good"))
    assert [each.detail for each in given.answers] == ["implied", "implied", "", "2 cards"]


def test_orders_are_told_against_the_one_shown():
    given = member_answers(panel_of(*MEMBERS), Step(Task.ORDER, "X"))
    briefs = [each.brief for each in given.answers]
    assert briefs == ["as shown", "as shown", 'ties "good" with "fair"', 'puts "fair" above "good"']
    assert [row.mean for row in given.rows] == ["1.4", "1.6", "3"]


def test_a_trade_off_on_other_ships_is_turned_to_the_panels():
    given = member_answers(panel_of(small(), small(z="2", ranking="XY")), Step(Task.TRADE_OFF))
    assert [each.detailed for each in given.answers] == ["3× (stated)", "0.5× (implied)"]
    assert given.mean.brief == "1.75×"


def test_three_different_answers_with_long_names_all_fit_the_band():
    names = ["Synthetic surveyor of hulls", "Made-up inspector of the north", "Imaginary harbour master"]
    session = panel_of(*(evolve(each, expert=name) for each, name in zip(MEMBERS[1:], names, strict=True)))
    for step, items in [(CARDS, ("fair", "good")), (Step(Task.ORDER, "X"), ())]:
        given = member_answers(session, step, items)
        words = " ".join(line.plain for line in band(session.panel, step, given, 77))
        assert all(each.brief in words for each in given.answers)


def test_short_names_stay_distinct():
    assert short_names(["Synthetic expert A", "Synthetic expert B"]) == ["expert A", "expert B"]
    alike = ["Inspectorate-general north", "Inspectorate-general south"]
    assert short_names(alike) == alike


def test_the_report(run):
    session = panel_of(small(), evolve(small((2, 0), z="1.5"), expert=HOSTILE))
    for step in points(session):
        session = with_answer_of(session, session.panel.members[0], step)
    panel = session.panel.with_dissent(Dissent(HOSTILE, CARDS, HOSTILE))
    saved(evolve(session, panel=panel).with_categories(lambda_23=70), Path("p.toml"))
    # The panel values them at 37.5 and 62.5, as m1 does, and the other member at 45 and 85.
    ships = fleet_file(Path("f.csv"), [{"X": "fair", "Y": "bad"}, {"X": "fair", "Y": "ok"}])
    assert run("report", "p.toml", ships, "-o", "r.html").status == 0
    page = Page("r.html")
    assert "A panel of 2 experts was asked" in page.parts["summary"]
    assert f'{HOSTILE} dissents on "Hull: cards": {HOSTILE}' in page.parts["judgments"]
    assert page.parts["judgments"].count("Signature and date") == 3
    assert " I " not in page.parts["judgments"]
    for words in (
        "makes 2 ships high risk. Its members' own make it 0 to 1.",
        "above every member on high risk, and below every member on standard risk",
        f"1 for m1 and 2 for {HOSTILE}",
        "Hull 75.0 75.0 60.0 67.5",
        "“fair” 50.0 50.0 75.0 62.5",
    ):
        assert words in page.parts["panel"]
    assert "img" not in page.tags
    assert "--" not in page.words
    assert "SRP" not in page.parts["panel"]


@pytest.mark.sampled
@pytest.mark.parametrize(("line", "overturned"), [(70, True), (40, False)])
def test_the_report_says_when_the_panel_goes_against_all_its_members(run, line, overturned):
    """A fair hull with a good crew is worth 50 to one member and 43.75 to the other. Both draw at 40."""
    session = panel_of(small((0, 1)), small((0, 2)))
    session = taking(session, 0, *points(session)).with_categories(lambda_23=Fraction(line))
    Path("f.csv").write_text("ship,X,Y\na,fair,ok\nb,good,ok\n")
    assert run("report", saved(session, Path("p.toml")), "f.csv", "-o", "r.html").status == 0
    assert (
        "On 1 ship the members all agree, and the panel" in Path("r.html").read_text("utf-8")
    ) == overturned
