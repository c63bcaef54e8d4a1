from fractions import Fraction

from attrs import evolve

from srp_tui.core.cards.ordering import moved, reordered, tied
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import with_order, with_references
from srp_tui.core.session.revisions import discarded
from tests.support.builders import table, with_own_criterion


def pairs(cards):
    return [(each.worse, each.better) for each in cards.judgments]


def test_a_swap_keeps_only_judgments_with_the_same_cards_between():
    cards = table(5, [(0, 1, 1), (1, 2, 1), (2, 3, 1), (3, 4, 1), (0, 3, 5)])
    assert pairs(reordered(cards, moved(cards, "1", up=True))) == [("3", "4"), ("0", "3")]


def test_a_tie_drops_the_judgments_on_both_its_ranks():
    cards = table(4, [(0, 1, 1), (1, 2, 1), (2, 3, 1)])
    assert pairs(reordered(cards, tied(cards, "0", "1"))) == [("2", "3")]


def test_a_new_top_or_bottom_ship_voids_the_indifference(paper):
    weights = paper.weighting.table
    kept = {
        code: with_order(paper, "weights", moved(weights, code, up=True)).weighting.indifference
        for code in ("COPF", "DEFC", "FLPF")
    }
    assert kept == {"COPF": None, "DEFC": None, "FLPF": paper.weighting.indifference}


def test_other_references_reopen_the_weights(paper):
    assert discarded(paper, with_references(paper, "FLPF", "low", "high")) == [
        "Weights: the order must be confirmed again",
        "Weights: Age of ship → Flag performance: 14 cards",
    ]


def test_a_new_criterion_can_be_ranked_without_losing_any_card(paper):
    session = edits.add_criterion(paper, Criterion("CREW", "Crew", Kind.DISCRETE, ("poor", "good")))
    for _ in range(3):
        session = with_order(session, "weights", moved(session.weighting.table, "CREW", up=True))
    assert discarded(paper, session) == ["Weights: the order must be confirmed again"]


def test_removing_a_criterion_loses_only_what_names_it(paper):
    session = edits.remove_criterion(paper, "ROPF")
    assert discarded(paper, session) == [
        "RO performance: the order",
        "RO performance: medium or unlisted RO → low or very low RO: 3 cards",
        "RO performance: high-performing RO → medium or unlisted RO: 3 cards",
        "Weights: Age of ship → RO performance: 7 cards",
        "Low-risk rule: high-performing RO",
    ]
    assert build_model(session).weights["DEFC"] == 1 / Fraction("14.125")


def test_renaming_keeps_every_judgment(paper, model):
    session = edits.update_criterion(paper, "AGES", evolve(paper.criterion("AGES"), code="YEARS"))
    renamed = build_model(edits.rename_level(session, "DEFC", "high", "never"))
    assert (renamed.z, renamed.weights["YEARS"]) == (model.z, model.weights["AGES"])
    assert renamed.functions["DEFC"].values == {"never": 0, "medium": Fraction(75, 2), "low": 100}
    assert renamed.high_risk == {"DEFC": ("never",)}


def test_a_breakpoint_goes_where_its_number_belongs(paper):
    session = edits.add_level(paper, "AGES", Fraction(12))
    assert (
        list(session.tables["AGES"].ranks)
        == list(session.criterion("AGES").levels)
        == [25, 20, 15, 12, 10, 5, 0]
    )
    assert discarded(paper, session) == ["Age of ship: the order must be confirmed again"]


def test_removing_a_level_takes_it_out_of_the_rules(paper):
    assert "High-risk rule: not inspected in 3 years" in discarded(
        paper, edits.remove_level(paper, "DEFC", "high")
    )


def test_a_matched_column_follows_its_criterion(paper):
    session = evolve(with_own_criterion(paper), fleet=FleetSource("f.csv", columns={"CREW": "Tripulação"}))
    renamed = edits.update_criterion(session, "CREW", evolve(session.criterion("CREW"), code="TEAM"))
    assert (renamed.fleet.columns, edits.remove_criterion(renamed, "TEAM").fleet.columns) == (
        {"TEAM": "Tripulação"},
        {},
    )
