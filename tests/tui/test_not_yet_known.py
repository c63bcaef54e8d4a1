"""No picture gives a size to an answer that has not been given."""

from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable
from srp_tui.tui.widgets.charts import scale_chart, scales_chart, weights_chart
from srp_tui.tui.widgets.drawing import to_strips
from tests.support.analyst import Analyst
from tests.support.builders import saved

BLOCKS = set("▁▂▃▄▅▆▇█▉▊▋▌▍▎▏")


def lines(blocks):
    return [" ".join(strip.text.split()) for strip in to_strips(blocks, 42)]


def has_bar(line):
    return bool(BLOCKS & set(line))


def with_only(session, name, pair, cards):
    return session.with_table(name, CardTable(session.tables[name].order).judged(pair, cards, cards))


def test_only_an_answered_gap_has_a_bar(paper):
    drawn = lines(scale_chart(with_only(paper, "AGES", (4, 5), 4), "AGES", 42, 20))
    (bar,) = filter(has_bar, drawn)
    assert bar.endswith("5 steps")
    assert drawn.count("? not yet known") == 4


def test_an_open_gap_does_not_look_like_one_of_no_cards(paper):
    table = paper.tables["AGES"]
    assert table.stated((0, 1)).high == 0
    opened = paper.with_table("AGES", table.cleared((0, 1)))
    assert "? not yet known" in lines(scale_chart(opened, "AGES", 42, 20))
    assert "?" not in "".join(lines(scale_chart(paper, "AGES", 42, 20)))


def test_one_wide_answer_gives_no_shape_to_the_gaps_inside_it(paper):
    session = with_only(paper, "AGES", (0, 5), 16)
    assert not any(map(has_bar, lines(scale_chart(session, "AGES", 42, 20))))
    assert "Age of ship not yet" in lines(scales_chart(session, 42))


def test_before_the_trade_off_the_lowest_weight_is_unknown_and_the_others_stand_on_it(paper):
    drawn = lines(weights_chart(evolve(paper, weighting=paper.weighting.traded()), 42))
    assert drawn[6] == "Deficiencies ? not yet known"
    assert all("? + " in line and has_bar(line) for line in drawn[:6])


def test_ships_that_were_not_asked_about_get_no_weight(paper):
    session = with_only(paper, "weights", (0, 6), 19)
    drawn = "".join(lines(weights_chart(session, 42)))
    assert (has_bar(drawn), "%" in drawn) == (False, False)


def test_a_narrow_screen_draws_no_curve_through_open_gaps(paper):
    analyst = Analyst(saved(with_only(paper, "AGES", (4, 5), 4), Path("s.toml"))).go("Age of ship: cards")
    assert "not yet known" in analyst.words
    assert not any(has_bar(line[50:]) for line in analyst.lines[4:-1])


@pytest.mark.slow
def test_the_say_has_no_shares_before_its_ratio(finished):
    finished.press("m o enter enter enter enter 75 enter escape")
    finished.press("5 enter 1 enter 2 enter 0 enter 0 enter 1 enter 0 enter")
    assert "How many times as much say" in finished.words
    assert ("%" in finished.words, "? not yet known" in finished.words) == (False, True)
    assert "%" in finished.press("4").words
