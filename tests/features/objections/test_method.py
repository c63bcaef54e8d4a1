"""The search is held to the worked example, and to a brute force that moves positions and not judgments."""

import random
from fractions import Fraction
from itertools import combinations, product
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.cards.table import CardTable, Judgment
from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import Categories, Category
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.scales import Scale
from srp_tui.core.model.weights import Indifference, Interaction, Use, Weighting
from srp_tui.core.session.building import build_model
from srp_tui.core.session.criteria_edits import add_criterion, remove_level, rename_level, update_criterion
from srp_tui.core.session.objections import Objection, Standing, with_objection
from srp_tui.core.session.session import Answer, Preference, Session, Task
from srp_tui.features.objections import method
from srp_tui.features.objections.method import revisit, telling_answers
from srp_tui.fleet.fleet import load_fleet
from srp_tui.storage import bundled
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, ROOT, fleet_file, fleet_of

A6 = Objection("a6", oracle.A6, Category.C2)
A8 = {**oracle.A6, "AGES": Fraction(15), "COPF": "medium"}


def described(session, revised):
    return [
        (each.answer.step.table or each.answer.step.task, *each.answer.items(session), each.by)
        for each in revised.moves
    ]


def test_the_six_revisions_for_a6(paper):
    found = revisit(paper, A6, fleet_of(LEVELS_CSV, paper)).revisions
    assert [(*described(paper, each.revised), round(float(each.value), 2)) for each in found] == [
        (("AGES", 25, 20, 1), 40.41),
        (("AGES", 20, 15, 2), 40.34),
        (("weights", "DEFC", "AGES", 2), 40.25),
        ((Task.TRADE_OFF, "AGES", -2), 40.69),
        ((Task.CUTOFFS, -2), 38.73),
        (("DEFC", "medium", "low", -3), 40.04),
    ]
    assert {each.others_moved for each in found} == {0}


def test_other_ships_are_counted_with_their_sisters_and_decide_the_order(paper):
    chance = random.Random(3)
    ships = [oracle.A6, oracle.A6, *(oracle.random_ship(chance) for _ in range(300))]
    named = [{**ship, "ship": "a6" if place == 0 else f"s{place}"} for place, ship in enumerate(ships)]
    found = revisit(paper, A6, fleet_of(fleet_file(Path("f.csv"), named), paper)).revisions
    (line,) = (each for each in found if each.revised.answers[0].step.task is Task.CUTOFFS)
    assert line.others_moved == sum(
        oracle.category(each) != oracle.category(each, lambda_23=38) for each in ships[1:]
    )
    order = [(each.revised.size, each.others_moved) for each in found]
    assert order == sorted(order)
    assert len({moved for size, moved in order if size == 2}) > 1


def test_a_revision_that_undoes_an_earlier_objection_says_so(paper):
    older = {**oracle.A6, "AGES": Fraction(25)}
    earlier = Objection("sister", oracle.A6, Category.C3)
    session = evolve(paper, objections=(earlier, Objection("older", older, Category.C3)))
    assert {each.undoes[0].name for each in revisit(session, A6).revisions} == {"sister"}


@pytest.mark.parametrize(
    ("ship", "should_be"),
    [({**A8, "DEFC": "high"}, Category.C2), (oracle.BEST, Category.C2), (A8, Category.C1)],
)
def test_where_a_rule_decides_nothing_is_offered(paper, ship, should_be):
    found = revisit(paper, Objection("x", ship, should_be))
    assert found.is_ruled
    assert not found.revisions


def test_a_search_that_is_cut_short_says_how_far_it_went(paper, monkeypatch):
    monkeypatch.setattr(method, "MOST_TRIALS", 200)
    found = revisit(paper, Objection("a8", A8, Category.C3))
    assert (found.revisions, found.searched_to) == ([], 1)


def test_a_range_moves_whole(paper):
    session = paper.with_table("AGES", paper.table("AGES").judged((1, 2), 1, 3))
    (found,) = (
        each
        for each in revisit(session, A6).revisions
        if described(paper, each.revised)[0][:3] == ("AGES", 20, 15)
    )
    said = found.revised.session.table("AGES").stated((1, 2))
    assert (said.low, said.high) == (3, 5)


def test_a_panel_revises_the_groups_answers_alone():
    session = load_session(ROOT / "sessions" / "synthetic-panel.toml")
    model = build_model(session)
    ship = min(
        (oracle.random_ship(random.Random(seed)) | {"DEFC": "low", "COPF": "low"} for seed in range(99)),
        key=lambda each: abs(model.value(each) - model.lambda_23),
    )
    other = Category.C2 if model.category(ship) is Category.C3 else Category.C3
    found = revisit(session, Objection("x", ship, other)).revisions
    assert found
    assert all(each.revised.session.panel == session.panel for each in found)


class Workshop:
    """A small session, from numbers that are each one answer. A table is given by its gaps."""

    def __init__(self, chance):
        self.states_every_pair = chance.random() < 0.5
        self.ties = chance.random() < 0.3
        self.numbers = {
            (table, gap): chance.randint(0, 4) for table in ("A", "B", "weights") for gap in (0, 1)
        }
        if self.ties:
            del self.numbers["weights", 1]
        self.numbers[chance.choice(["z", "trade"])] = chance.randint(3, 7)
        if chance.random() < 0.4:
            self.numbers["pair"] = chance.randint(2, 5)
        self.numbers["high"] = chance.randint(30, 50)
        if chance.random() < 0.5:
            self.numbers["low"] = self.numbers["high"] + chance.randint(2, 25)

    def session(self, moves=()):
        numbers = {key: number + dict(moves).get(key, 0) for key, number in self.numbers.items()}
        criteria = (
            Criterion("A", "A", Kind.CONTINUOUS, (Fraction(10), Fraction(4), Fraction(0))),
            Criterion("B", "B", Kind.DISCRETE, ("poor", "fair", "good")),
            Criterion("C", "C", Kind.DISCRETE, ("no", "yes")),
        )
        scales = {
            each.code: Scale(self._table(each.code, [(level,) for level in each.levels], numbers))
            for each in criteria
        }
        order = [("C", "B"), ("A",)] if self.ties else [("C",), ("B",), ("A",)]
        weighting = Weighting(
            self._table("weights", order, numbers),
            indifference=Indifference("A", Fraction(numbers["trade"])) if "trade" in numbers else None,
            z=Fraction(numbers["z"]) if "z" in numbers else None,
            interactions=(Interaction(("A", "B"), numbers["pair"], numbers["pair"]),)
            if "pair" in numbers
            else (),
        )
        low = Fraction(numbers["low"]) if "low" in numbers else None
        return Session(criteria, scales, weighting, Categories(Fraction(numbers["high"]), low))

    def _table(self, name, order, numbers):
        gaps = [numbers[name, gap] for gap in (0, 1) if (name, gap) in numbers]
        judgments = [
            Judgment(order[gap][0], order[gap + 1][0], cards, cards) for gap, cards in enumerate(gaps)
        ]
        if self.states_every_pair and len(gaps) == 2:
            judgments.append(Judgment(order[0][0], order[2][0], sum(gaps) + 1, sum(gaps) + 1))
        return CardTable(tuple(order), tuple(judgments))

    def model(self, moves=()):
        try:
            return build_model(self.session(moves))
        except SrpError:
            return None

    def smallest(self, count, ship, wanted):
        """For each set of so many answers, the least size that works, and the values that it can give."""
        found = {}
        for keys in combinations(self.numbers, count):
            for amounts in product([-3, -2, -1, 1, 2, 3], repeat=count):
                model = self.model(tuple(zip(keys, amounts, strict=True)))
                if model and model.category(ship) is wanted:
                    found.setdefault(keys, []).append((sum(map(abs, amounts)), model.value(ship)))
        return [
            (min(ways)[0], {value for size, value in ways if size == min(ways)[0]}) for ways in found.values()
        ]


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(24))
def test_each_revision_moves_the_ship_and_no_smaller_one_is_missed(seed, monkeypatch):
    monkeypatch.setattr(method, "_ENOUGH", 10**6)
    chance = random.Random(seed)
    workshop = Workshop(chance)
    while not (model := workshop.model()):
        workshop = Workshop(chance)
    ships = [
        {"A": Fraction(a), "B": b, "C": c}
        for a in range(11)
        for b in ("poor", "fair", "good")
        for c in ("no", "yes")
    ]
    line = chance.choice(model.cutoffs)
    away = chance.choice([2, 8, 14])
    ship = min(ships, key=lambda each: abs(abs(model.value(each) - line) - away))
    wanted = Category.C2
    if model.category(ship) is Category.C2:
        wanted = Category.C3 if line == model.lambda_23 else Category.C1
    expected = workshop.smallest(1, ship, wanted) or workshop.smallest(2, ship, wanted)
    found = revisit(workshop.session(), Objection("x", ship, wanted)).revisions
    assert [each.revised.size for each in found] == sorted(size for size, _ in expected)
    for each in found:
        assert build_model(each.revised.session).category(ship) is wanted
        assert any(size == each.revised.size and each.value in values for size, values in expected)


def test_the_answers_that_move_most_of_the_demos_ships(paper):
    source = FleetSource(
        str(bundled.SYNTHETIC_FLEET),
        lists=str(bundled.SYNTHETIC_LISTS),
        as_of=bundled.SYNTHETIC_AS_OF,
    )
    found = telling_answers(paper, load_fleet(source, paper.criteria))
    assert [(described(paper, each.revised)[0][:-1], each.ships) for each in found] == [
        (("COPF", "low", "medium"), 14),
        (("AGES", 20, 15), 8),
        ((Task.TRADE_OFF, "AGES"), 7),
    ]


def test_among_the_papers_ships_one_answer_alone_moves_any(paper):
    (found,) = telling_answers(paper, fleet_of(LEVELS_CSV, paper))
    assert (described(paper, found.revised), found.ships, found.example) == ([("AGES", 25, 20, 1)], 1, 5)


def test_an_objection_follows_new_names_and_is_outdated_but_kept_when_its_level_goes(paper):
    session = evolve(paper, objections=(A6,))
    renamed = update_criterion(session, "COPF", evolve(paper.criterion("COPF"), code="FIRM"))
    renamed = rename_level(renamed, "FIRM", "low", "poor")
    assert renamed.objections[0].ship["FIRM"] == "poor"
    assert renamed.objections[0].standing(build_model(renamed)) is Standing.UNMET
    for edited in (
        remove_level(session, "COPF", "low"),
        add_criterion(session, Criterion("G", "Gate", Kind.GATE, ("no", "yes"))),
    ):
        (objection,) = edited.objections
        assert len(objection.lacking(edited.criteria)) == 1


def test_a_second_objection_about_a_ship_replaces_the_first():
    namesake = Objection("a6", A8, Category.C3)
    again = evolve(A6, should_be=Category.C1)
    assert with_objection((A6, namesake), again) == (again, namesake)


def test_of_two_trade_offs_the_one_that_was_chosen_is_moved(paper):
    second = Indifference("AGES", Fraction(15), further_down=True)
    weighting = evolve(
        paper.weighting, indifference=Indifference("AGES", Fraction(5)), second=second, use=Use.SECOND
    )
    found = revisit(evolve(paper, weighting=weighting), A6).revisions
    (traded,) = (each for each in found if each.revised.answers[0].step.task is Task.TRADE_OFF)
    assert (traded.revised.session.weighting.second.level, round(float(traded.value), 2)) == (13, 40.69)


def test_a_revision_that_turns_a_test_answer_says_so(paper):
    """The two are equal at 15 years. So at 14 the first is safer, unless the trade-off moves to 13."""
    older = {"AGES": Fraction(14), "DEFC": "high"}
    answer = Answer(older, {"AGES": Fraction(25), "DEFC": "low"}, Preference.FIRST)
    found = revisit(evolve(paper, answers=(answer,)), A6).revisions
    assert [each.revised.answers[0].step.task for each in found if each.tests_against] == [Task.TRADE_OFF]
