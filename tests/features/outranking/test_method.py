"""ELECTRE Tri's answers: in the file, under edits, and as the exact core uses them."""

import random
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.model.categories import Line, decide
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import with_order, with_references
from srp_tui.core.session.revisions import discarded, revisions
from srp_tui.features.outranking.building import (
    OutrankingTopic,
    obstacles,
    proposed_boundary,
    proposed_low_risk_boundary,
    weights_notice,
    with_boundary,
)
from srp_tui.features.outranking.method import Optimistic, Thresholds, Zone, credibility
from srp_tui.features.outranking.view import effort
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from tests.support import oracle
from tests.support.builders import PAPER, ROOT
from tests.support.outranking import CODES, OUTRANKING, Case, outranking_of, worth

BOUNDARY = next(line for line in OUTRANKING.read_text("utf-8").splitlines() if line.startswith("boundary_23"))
WHOLE = f"majority = 0.75\n{BOUNDARY}\n"
LEVELS = 'thresholds = { FLPF = { tolerated = "low", veto = "very low" }, COPF = { v = 35 } }\n'
RANKED = f"""[outranking.weights]
order = ["AGES", {CODES[1:-1]}, "DEFC"]
cards = [{{ from = "AGES", to = "DETN", count = 0 }}, {{ from = "DETN", to = "DEFC", count = 2 }}]
z = 3
"""


def parsed(text, base=PAPER):
    return parse_session(f"{Path(base).read_text('utf-8')}\n[outranking]\n{text}".encode(), "s.toml")


@pytest.fixture(scope="module")
def said():
    return parsed(WHOLE + LEVELS + RANKED)


@pytest.mark.parametrize(
    ("limits", "shortfall", "zone", "c", "d"),
    [
        ((5, 10, 30), 5, Zone.AS_GOOD, 1, 0),
        ((5, 10, 30), 6, Zone.A_LITTLE_WORSE, Fraction(4, 5), 0),
        ((5, 10, 30), 10, Zone.WORSE, 0, 0),
        ((5, 10, 30), 15, Zone.NEAR_VETO, 0, Fraction(1, 4)),
        ((5, 10, 30), 30, Zone.VETO, 0, 1),
        ((5, 5, 5), 5, Zone.AS_GOOD, 1, 0),
        ((5, 10, 10), 10, Zone.WORSE, 0, 0),
        ((5, 10, 10), 11, Zone.VETO, 0, 1),
    ],
)
def test_where_thresholds_coincide_the_first_clause_holds(limits, shortfall, zone, c, d):
    found = Thresholds(*map(Fraction, limits))
    at = Fraction(shortfall)
    assert (found.zone(at), found.concordance(at), found.discordance(at)) == (zone, c, d)


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(8))
def test_the_core_agrees_with_an_independent_calculation_and_never_punishes_a_better_level(paper, seed):
    chance = random.Random(seed)
    case = Case(paper, chance)
    outranking = outranking_of(case.session)
    unruled = outranking_of(case.session.with_categories(low_risk={}, high_risk={}, high_risk_all=()))
    for _ in range(15):
        ship = oracle.random_ship(chance)
        boundary = case.boundaries["23"]
        assert credibility(outranking.votes(ship, boundary)) == case.credibility(ship, boundary)
        assert decide(outranking, ship).category == case.category(ship)
        assert decide(Optimistic(outranking), ship).category == case.category(ship, optimistic=True)
        code = chance.choice(CODES)
        better = ship | {code: ship[code] / 2 if code == "AGES" else oracle.BEST[code]}
        for sorter in (unruled, Optimistic(unruled)):
            assert decide(sorter, better).category <= decide(sorter, ship).category


def test_own_weights_come_from_the_cards_and_z(said):
    # Positions 0, 1 and 4 give raw weights 1, 1.5 (five times) and 3.
    weights = outranking_of(said).weights
    assert [weights[code] * 23 for code in ("AGES", "COPF", "DEFC")] == [2, 3, 6]
    assert weights_notice(said) is None


def test_without_them_the_shapley_weights_stand_in():
    session = parsed(WHOLE, ROOT / "sessions" / "synthetic-interactions.toml")
    raw, pairs = oracle.raw_weights(pairs=[("AGES", "FLPF", 3)])
    (k,) = pairs.values()
    assert outranking_of(session).weights["AGES"] == (raw["AGES"] + k / 2) / (sum(raw.values()) + k)
    assert "Shapley weights stand in" in weights_notice(session)


def test_levels_give_exact_thresholds_which_follow_the_cards(said):
    assert outranking_of(said).thresholds["FLPF"] == Thresholds(*[Fraction(100, 3)] * 2, Fraction(160, 3))
    recounted = said.with_table("FLPF", said.tables["FLPF"].judged((1, 2), 0, 0))
    assert outranking_of(recounted).thresholds["FLPF"] == Thresholds(
        *[Fraction(100, 11)] * 2, Fraction(400, 11)
    )


@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("majority = 75", "majority", "from 0.5 to 1"),
        ("majority = 0.49", "majority", "from 0.5 to 1"),
        ('confirmed = ["vetoes"]', "confirmed[1]", "veto"),
        ("majorty = 1", "majorty", 'Did you mean "majority"'),
        ("thresholds = { AGES = { q = 6, p = 5 } }", "thresholds.AGES", "p (5) lies below q (6)"),
        ("thresholds = { AGES = { q = 6, v = 5 } }", "thresholds.AGES", "v (5) lies below q (6)"),
        ("thresholds = { AGES = { q = -1 } }", "thresholds.AGES", "from 0 up"),
        ("thresholds = { AGES = { v = 5, veto = 25 } }", "thresholds.AGES", "takes the place of v"),
        ("thresholds = { AGES = { p = 5, tolerated = 25 } }", "thresholds.AGES", "place of q and p"),
        ("thresholds = { FLIA = { v = 5 } }", "thresholds.FLIA", "is a gate"),
        ('thresholds = { COPF = { veto = "lwo" } }', "thresholds.COPF.veto", 'Did you mean "low"'),
        ('boundary_23 = { FLIA = "yes" }', "boundary_23.FLIA", "is a gate"),
        ('boundary_12 = { COPF = "fine" }', "boundary_12.COPF", "not a level"),
        (RANKED.replace("z = 3", "z = 0.5"), "weights.z", "above 1"),
    ],
)
def test_a_file_that_cannot_be_meant_is_refused_at_its_place(text, place, words):
    with pytest.raises(SrpError) as raised:
        parsed(text)
    assert (raised.value.file, raised.value.place) == ("s.toml", f"outranking.{place}")
    assert words in str(raised.value)
    assert raised.value.remedy


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("text", "place", "words"),
    [
        ("majority = 1", "boundary_23", "no boundary ship"),
        (BOUNDARY, "majority", "not been chosen"),
        (WHOLE.replace("AGES = 15, ", ""), "boundary_23", "no level on Age of ship (AGES)"),
        (WHOLE + BOUNDARY.replace("_23", "_12").replace("15", "16"), "boundary_12", "worse than"),
        (WHOLE + 'thresholds = { COPF = { veto = "medium" } }', "thresholds.COPF", "not clearly worse"),
        (WHOLE + 'thresholds = { COPF = { tolerated = "high" } }', "thresholds.COPF", "is better than"),
        (WHOLE + 'thresholds = { COPF = { tolerated = "low", v = 9 } }', "thresholds.COPF", "is tolerated"),
        (WHOLE + RANKED.replace("z = 3", ""), "weights.z", "still open"),
        (WHOLE + RANKED + "draft = true", "weights", "not been confirmed"),
        (WHOLE + "[outranking.weights]", "weights", "not been confirmed"),
    ],
)
def test_unfinished_answers_are_kept_and_leave_the_model_alone(model, text, place, words):
    session = parsed(text)
    assert parse_session(session_bytes(session), "s.toml") == session
    assert session_bytes(session).startswith(b"format = 2")
    assert build_model(session) == model
    with pytest.raises(SrpError) as raised:
        outranking_of(session)
    assert raised.value.place == f"outranking.{place}"
    assert words in str(raised.value)


def test_zeros_survive_saving():
    session = parsed(WHOLE.replace("15", "0") + "thresholds = { AGES = { q = 0, v = 0 } }\nnote = 'Why'")
    assert parse_session(session_bytes(session), "s.toml") == session


def test_renaming_keeps_every_answer(said):
    renamed = edits.rename_level(said, "FLPF", "very low", "black")
    renamed = edits.rename_level(renamed, "FLPF", "medium", "grey")
    renamed = edits.update_criterion(renamed, "FLPF", evolve(renamed.criterion("FLPF"), code="FLAG"))
    assert renamed.outranking.limits["FLAG"].veto == "black"
    assert renamed.outranking.boundary(Line.HIGH_RISK)["FLAG"] == "grey"
    assert outranking_of(renamed).thresholds["FLAG"] == outranking_of(said).thresholds["FLPF"]
    assert outranking_of(renamed).weights["FLAG"] == Fraction(3, 23)


def lost(before, after):
    assert parse_session(session_bytes(after), "s.toml") == after
    return [line.split(", ", 1)[1] for line in discarded(before, after) if line.startswith("Second opinion")]


def test_edits_discard_only_what_no_longer_means_the_same(said):
    assert lost(said, edits.remove_level(said, "FLPF", "low")) == [
        "the tolerated level of Flag performance: Black flag, medium risk"
    ]
    assert lost(said, edits.remove_level(said, "AGES", Fraction(15))) == []
    assert lost(said, edits.remove_criterion(said, "COPF")) == [
        "the boundary ship's Company performance: medium company",
        "the threshold v of Company performance: 35 points",
    ]
    assert "top to bottom: 3 times" in " ".join(lost(said, edits.remove_criterion(said, "DEFC")))
    assert lost(said, with_references(said, "COPF", "low", "medium")) == [
        "the threshold v of Company performance: 35 points"
    ]
    assert lost(said, with_references(said, "FLPF", "low", "high")) == []
    lowered = said.outranking.boundary(Line.HIGH_RISK) | {"FLPF": "low"}
    assert lost(said, with_boundary(said, Line.HIGH_RISK, lowered)) == [
        "the tolerated level of Flag performance: Black flag, medium risk"
    ]


def test_a_new_order_that_crosses_the_levels_is_a_conflict(said):
    swapped = with_order(said, "FLPF", (("very low",), ("medium",), ("low",), ("high",)))
    table = swapped.tables["FLPF"].judged((0, 1), 1, 1).judged((1, 2), 1, 1).judged((2, 3), 1, 1)
    assert [each.topic for each in obstacles(swapped.with_table("FLPF", table))] == [
        OutrankingTopic.TOLERATED
    ]


def test_a_new_criterion_opens_the_boundary_and_the_ranking(said):
    after = edits.add_criterion(said, Criterion("CREW", "Crew", Kind.DISCRETE, ("poor", "good")))
    assert [each.topic for each in obstacles(after)] == [OutrankingTopic.BOUNDARY_23, OutrankingTopic.ORDER]
    assert lost(said, after) == ["the say of the criteria: the order must be confirmed again"]


def test_a_changed_answer_is_a_revision(said):
    (revised,) = revisions([said, said.with_outranking(majority=Fraction("0.6"))])
    assert (revised.question, revised.answers) == ("Second opinion, the majority", ("0.75", "0.6"))


def test_the_proposed_boundaries_are_only_just_good_enough(model):
    ship = proposed_boundary(model)
    assert oracle.value(ship) > 40
    for code in CODES:
        levels = oracle.LEVELS.get(code, range(25, -1, -1))
        for worse in (ship | {code: level} for level in levels[: levels.index(ship[code])]):
            assert oracle.value(worse) <= 40 or worse["DEFC"] == "high"
    low = proposed_low_risk_boundary(evolve(model, lambda_12=Fraction(70)), ship)
    assert 70 < oracle.value(low) < 72
    assert all(worth(code, low[code]) >= worth(code, ship[code]) for code in CODES)


def test_questions_are_counted(said):
    # The scales took 7 orders and 16 counts; the weights an order, 6 counts and the trade-off.
    assert effort(load_session(OUTRANKING)) == (23 + 8, 1, 7 + 3 + 1)
    assert effort(said) == (23, 8 + 1, 7 + 3 + 1 + 4)


def test_a_vote_names_its_criterion_and_its_zone(said):
    vote = outranking_of(said).vote("COPF", Fraction(35))
    assert (vote.code, vote.zone) == ("COPF", Zone.VETO)
