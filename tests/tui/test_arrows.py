"""Each arrow, plus and minus goes the way that it points. A walk is keys, and what the screen then says."""

from pathlib import Path

import pytest

from srp_tui.core.fleet_source import FleetSource
from srp_tui.storage import bundled
from tests.support.analyst import Analyst
from tests.support.builders import saved
from tests.support.pairs import with_pairs

ORDER = [
    ("g age space order enter", "▶ 1 new"),
    ("down down", "▶ 3 10 years"),
    ("up", "▶ 2 5 years"),
    ("end", "▶ 6 25 years"),
    ("home", "▶ 1 new"),
    ("pagedown", "▶ 6 25 years"),
    ("pageup", "▶ 1 new"),
    ("g 3 down down", "▶ 3 high-performing RO"),
    ("up", "▶ 2 high-performing company"),
]
CARDS = [
    ("g age space cards enter", 'is "new" than "5 years"'),
    ("down down", 'is "10 years" than "15 years"'),
    ("up", 'is "5 years" than "10 years"'),
    ("+", "Cards 4"),
    ("=", "Cards 5"),
    ("- - -", "Cards 2"),
    ("escape end", 'is "20 years" than "25 years'),
    ("-", "Cards 0"),
    ("escape home", 'is "new" than "5 years"'),
    ("pagedown", 'is "20 years" than "25 years'),
    ("pageup 2-4 +", "Cards 3-5"),
]
WEIGHT_CARDS = [
    ("g weights: space cards enter", "is ship B than ship E"),
    ("down down", "is ship B than ship A"),
    ("up", "is ship B than ship G"),
    ("+", "Cards 8"),
    ("- -", "Cards 6"),
]
CHECK = [
    ("g age space check enter", '"new" down to "10 years"'),
    ("right right", '"new" down to "20 years"'),
    ("left", '"new" down to "15 years"'),
    ("down down", '"10 years" down to "15 years"'),
    ("up", '"5 years" down to "15 years"'),
    ("+", "Cards 8"),
    ("- -", "Cards 6"),
]
TRADE_OFF = [
    ("g 4 x", "is now 13 years"),
    ("up", "is now 12 years"),
    ("down down", "is now 14 years"),
    # While the ship on the left is still the safer, it must grow older: half-way from 13 to 25.
    ("up left", "is now 19 years"),
    ("right", "is now 16 years"),
]
RULES = [
    ("g 5", "▶ not inspected"),
    ("down down", "▶ Accident consequences"),
    ("up", "▶ + add a high-risk rule"),
    ("end", "▶ RO recognised"),
    ("home", "▶ not inspected"),
    ("pagedown", "▶ RO recognised"),
    ("pageup", "▶ not inspected"),
]
CUTOFFS = [
    ("b right", "At 41:"),
    ("left left", "At 39:"),
    ("up", "At 39.1:"),
    ("down down", "At 38.9:"),
    ("escape l 70 right", "Line 71"),
    ("left left down", "Line 68.9"),
]
RESULTS = [
    ("down down", "▶ a7"),
    ("up", "▶ a8"),
    ("end", "▶ a4"),
    ("pageup", "▶ a6"),
    ("pagedown", "▶ a4"),
    ("home", "▶ a6"),
    ("right right right", "points Deficiencies"),
    ("left", "points ship"),
]
MENUS = [
    ("m end up up", "▶ w The working"),
    ("up", "▶ f Fleet"),
    ("end", "▶ t Colours"),
    ("home down", "▶ i Priority"),
    ("escape g age space of down down", "▶ 2 » Age of ship: check"),
    ("up", "▶ 2 ✓ Age of ship: cards"),
    ("pageup", "▶ 2 ✓ Age of ship: order"),
    ("pagedown", "▶ 2 » Age of ship: check"),
]
FIELDS = [
    ("g 1 up ctrl+u D up ctrl+u C up ctrl+u B up ctrl+u A", "Title A Analyst B Expert C Date D"),
    ("down down c", "Title A Analyst B Expert Cc Date D"),
    ("escape g 7 a s s down down 1 up 2", "Draws 10000 Seed 2 Card noise 1"),
]
SECOND_OPINION = [
    ("m o enter down down", "▶ Deficiencies ← more than 5"),
    ("up right", "▶ Age of ship ← 17 years"),
    ("left left", "▶ Age of ship ← 19 years"),
    ("end", "▶ Age of ship ← new"),
    ("home", "▶ Age of ship 25 years"),
    ("pagedown", "▶ RO performance"),
    ("pageup", "▶ Accident consequences"),
    ("down right right right right right enter down left", "▶ Age of ship ← 21 years"),
    ("enter enter 70 +", "Per cent 75"),
    ("- -", "Per cent 65"),
]
WALKS = {
    "order": ORDER,
    "cards": CARDS,
    "weight cards": WEIGHT_CARDS,
    "check": CHECK,
    "trade-off": TRADE_OFF,
    "rules": RULES,
    "cut-offs": CUTOFFS,
    "results": RESULTS,
    "menus": MENUS,
    "fields": FIELDS,
    "second opinion": SECOND_OPINION,
}


def walk(analyst, stops):
    for keys, words in stops:
        assert words in analyst.press(keys).words, f"after {keys}:\n{analyst.screen}"


@pytest.mark.sampled
@pytest.mark.parametrize("name", WALKS)
def test_in_the_papers_workshop(finished, name):
    walk(finished, WALKS[name])


@pytest.mark.slow
def test_a_card_that_is_held_moves_with_the_arrow():
    analyst = Analyst().press("escape").go("Flag performance: order")
    analyst.press("space down down up")
    assert list(analyst.saved.tables["FLPF"].ranks) == ["very low", "low", "high", "medium"]


@pytest.mark.slow
def test_among_the_test_questions(finished):
    finished.go("Test questions").press("1 enter 1 enter 1 enter g 4 n left left left")
    places = [finished.press(key).app.screen.view.cursor for key in ("right", "down", "left", "up")]
    assert places == [1, 2, 1, 0]


@pytest.mark.slow
def test_among_pairs(paper):
    session = with_pairs(paper, [("AGES", "FLPF", 9), ("AGES", "COPF", 30)])
    stops = [
        ("g pairs enter", "is ship B+F than"),
        ("down", "is ship B+E than"),
        ("up", "is ship B+F than"),
        ("right", "is ship B+E than"),
        ("left +", "Cards 10"),
        ("- -", "Cards 8"),
    ]
    walk(Analyst(saved(session, Path("s.toml"))), stops)


@pytest.mark.slow
def test_left_calls_a_ship_high_risk_as_its_button_says(finished):
    assert "← High risk → Not high risk" in finished.press("b a").words
    answers = finished.press("left right").saved.categories.answers
    assert [each.high_risk for each in answers] == [True, False]


@pytest.mark.slow
def test_in_a_long_list_and_among_the_priorities(paper):
    fleet = FleetSource(str(bundled.SYNTHETIC_FLEET), lists=str(bundled.SYNTHETIC_LISTS))
    stops = [
        # Thirteen ships fit on a page of the results.
        ("pagedown pagedown", " 27 of 400,"),
        ("pageup", " 14 of 400,"),
        ("i down down", "▶ 3 "),
        ("up", "▶ 2 "),
        ("end", "▶ 400 "),
        ("pageup", "▶ 389 "),
        ("home pagedown", "▶ 12 "),
    ]
    walk(Analyst(saved(paper, Path("s.toml")), source=fleet), stops)


@pytest.mark.slow
def test_the_selected_ship_stays_in_view_when_the_list_shrinks(finished):
    assert "▶ a4" in finished.resize(80, 40).press("end").resize(80, 24).words


def scrolled(analyst, drawing, keys):
    """How many lines lie above those in view, after each key."""
    return [(analyst.press(key), drawing.scroll_offset.y)[1] for key in keys.split()]


@pytest.mark.slow
def test_texts_scroll(finished):
    text = finished.press("m w").app.screen.text
    assert scrolled(finished, text, "down down up pagedown space pageup home") == [1, 2, 1, 11, 21, 11, 0]
    assert scrolled(finished, text, "end") == [text.max_scroll_y]


@pytest.mark.slow
def test_a_steps_board_scrolls(finished):
    board = finished.press("b").app.screen.query_one("#board")
    assert board.max_scroll_y > 0
    assert scrolled(finished, board, "pagedown pageup") == [min(board.max_scroll_y, board.size.height), 0]


@pytest.mark.slow
def test_a_second_seat_scrolls_a_question_that_it_has_no_room_for(paper):
    session = with_pairs(paper, [("AGES", code, 9) for code in ("FLPF", "COPF", "ROPF", "ACCI", "DETN")])
    Analyst(saved(session, Path("s.toml"))).press("m c down down enter x")
    follower = Analyst().poll()
    text = follower.app.screen.text
    assert text.max_scroll_y > 0
    assert scrolled(follower, text, "down up") == [min(text.max_scroll_y, 3), 0]
