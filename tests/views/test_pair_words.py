"""A pair is worded as what it does to a ship that has both weaknesses."""

from zipfile import ZipFile

import pytest

from srp_tui.core.session.building import build_model
from srp_tui.views.pairs import costs_sentence
from tests.support.builders import LEVELS_CSV
from tests.support.pairs import EXAMPLE, with_pairs


@pytest.mark.parametrize(
    ("cards", "z", "verdict", "effect"),
    [
        (3, None, "Either strength largely makes up for the other", "safer"),
        (9, None, "Either strength partly makes up for the other", "safer"),
        (20, None, "Each strength counts for more with the other", "riskier"),
        # At z = 5 a step is 0.2 and the flag's raw weight 2, which is 10 steps.
        (9, 5, "The two simply add up", None),
    ],
)
def test_the_words_follow_what_happens_to_a_ship_with_both(paper, cards, z, verdict, effect):
    session = with_pairs(paper, [("AGES", "FLPF", cards)], z)
    model = build_model(session)
    ship = paper.dummy_ship("ACCI", "COPF")
    gain = model.value(ship) - build_model(with_pairs(paper, [], z)).value(ship)
    words = costs_sentence(session, model, ("AGES", "FLPF"))
    assert verdict in words
    assert (gain > 0, gain < 0) == (effect == "safer", effect == "riskier")
    assert (gain > 0, gain < 0) == ("counts as safer" in words, "counts as riskier" in words)


def test_an_exported_workbook_words_the_sign_of_a_pair(run):
    run("classify", EXAMPLE, LEVELS_CSV, "-o", "out.xlsx")
    with ZipFile("out.xlsx") as book:
        text = b"".join(map(book.read, book.namelist())).decode()
    assert "below 0: either strength makes up for the other" in text
