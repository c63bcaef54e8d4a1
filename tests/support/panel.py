"""Panels to test with."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Weighting
from srp_tui.core.session.session import Session
from srp_tui.features.panel.agreement import with_answer_of
from srp_tui.features.panel.starting import MemberFile, new_panel_session
from srp_tui.storage.session_toml import load_session
from tests.support.builders import ROOT

EXPERTS = [ROOT / "sessions" / f"synthetic-expert-{letter}.toml" for letter in "abc"]
PANEL = ROOT / "sessions" / "synthetic-panel.toml"


def panel_of(*sessions):
    return new_panel_session(
        [MemberFile(f"{at}.toml", f"m{at}", each) for at, each in enumerate(sessions, 1)]
    )


def small(cards=(0, 0), z="3", line=40, ranking=("Y", "X"), order=("poor", "fair", "good"), **rules):
    """X has three levels and Y two. `cards` and `order` are X's, from the worst; a count may be a range."""
    x = Criterion("X", "Hull", Kind.DISCRETE, ("poor", "fair", "good"))
    y = Criterion("Y", "Crew", Kind.DISCRETE, ("bad", "ok"))
    table = CardTable(tuple(rank if isinstance(rank, tuple) else (rank,) for rank in order))
    for rank, count in enumerate(cards):
        table = table.judged((rank, rank + 1), *(count if isinstance(count, tuple) else (count, count)))
    session = Session.empty((x, y)).with_table("X", table).with_table("Y", CardTable((("bad",), ("ok",))))
    weighting = Weighting(CardTable(tuple((code,) for code in ranking)), z=Fraction(z))
    session = evolve(session, weighting=weighting)
    return session.with_categories(lambda_23=Fraction(line), confirmed=True, **rules)


def taking(session, place, *steps):
    """With the answers of the member at this place as the group's."""
    for step in steps:
        session = with_answer_of(session, session.panel.members[place], step)
    return session


def fresh_panel():
    """The three synthetic experts, before the group has said anything."""
    return panel_of(*map(load_session, EXPERTS))


def eight_members():
    """Each of the last five has other cards on age, and another ranking."""
    sessions = list(map(load_session, EXPERTS))
    first = sessions[0]
    for number, letter in enumerate("DEFGH", 1):
        order = first.weighting.table.order
        ranking = CardTable((*order[number:], *order[:number]))
        for rank in range(ranking.top):
            ranking = ranking.judged((rank, rank + 1), rank % 2, rank % 2)
        weighting = evolve(first.weighting.traded(z=Fraction(number + 1)), table=ranking)
        session = first.with_table("AGES", first.tables["AGES"].judged((2, 3), 3 * number, 3 * number))
        sessions.append(evolve(session, weighting=weighting, expert=f"Synthetic expert {letter}"))
    return panel_of(*sessions)


WORKSHOP = {
    "agreed": "ctrl+y escape Synthetic space example: space a space panel space of space three escape",
    "age": "g age enter enter 2 enter 3 enter 3 enter 2 enter 0 enter enter",
    "agreed checks": "enter enter enter enter enter enter enter enter enter",
    "flag": "enter 5 enter y y enter enter enter enter",
    "ranking": "4 1 7 5 2 6 enter",
    "weights": "a y 7 enter 11 enter 13 enter 15 enter 19 enter enter",
    "trade-off": "14 enter enter",
    "pairs": "o x enter s",
    "rules": "o d 2 Made space up: space two space detentions space suffice. enter escape enter",
    "cut-offs": "45 enter enter",
}
"""The keys that lead from the three experts' new panel to `PANEL`."""
