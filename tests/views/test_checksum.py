"""The checksum on the page to sign covers the judgments, and nothing else."""

import re
from fractions import Fraction
from functools import cache
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import CutoffAnswer, Line
from srp_tui.core.model.weights import Indifference, Interaction
from srp_tui.core.session.checksum import judgments_checksum
from srp_tui.core.session.criteria_edits import update_criterion
from srp_tui.core.session.outranking import LimitKind, Limits
from srp_tui.core.session.session import Answer, Dissent, Preference, Robustness, Step, Task, with_note
from srp_tui.core.session.steps import steps
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import LEVELS_CSV, PAPER, ROOT, saved, text_file
from tests.support.rules import above

ANSWER = Answer({"COPF": "low", "DETN": "no"}, {"COPF": "high", "DETN": "one"}, Preference.FIRST)
SHIP = {code: level for code, level in oracle.A6.items() if code not in ("FLIA", "RORE")}


@cache
def example(name):
    return load_session(ROOT / "sessions" / f"synthetic-{name}.toml")


def with_weighting(session, **changes):
    return evolve(session, weighting=evolve(session.weighting, **changes))


def test_the_page_to_sign_keeps_its_checksum_when_another_fleet_is_opened(run, paper):
    found = []
    for session in (paper, evolve(paper, fleet=FleetSource("other.csv"))):
        run("report", saved(session, Path("s.toml")), LEVELS_CSV, "-o", "r.html")
        page = Path("r.html").read_text("utf-8").split('id="judgments"')[1].split("</article>")[0]
        assert "covers these judgments" in page
        found += re.findall("[0-9a-f]{64}", page)
    assert found == [judgments_checksum(paper)] * 2


def test_a_signed_checksum_holds_in_later_releases(paper):
    assert judgments_checksum(paper) == "52b6e7926be1b21729783457f303ed094d77b920d91182416848cf0c035edb39"


def test_what_is_no_judgment_leaves_it_alone(paper):
    session = evolve(paper, title="T", analyst="A", expert="E", date="2026-07-01")
    session = evolve(session, robustness=Robustness(z=(Fraction(2), Fraction(9))))
    session = session.with_table("DETN", evolve(paper.tables["DETN"], checked=True))
    for step in steps(session):
        session = with_note(session, step, "A note.")
    assert judgments_checksum(session) == judgments_checksum(paper)


def test_the_files_format_and_spelling_leave_it_alone(paper):
    text = PAPER.read_text("utf-8")
    for old, new in [("format = 1", "# A comment.\nformat = 2"), ("lambda_23 = 40", "lambda_23=40.0")]:
        assert old in text
        text = text.replace(old, new)
    for path in (text_file("s.toml", text), saved(paper, Path("written.toml"))):
        assert judgments_checksum(load_session(path)) == judgments_checksum(paper)


def test_the_order_of_a_files_entries_leaves_it_alone(paper):
    def listed(by):
        table = paper.tables["AGES"]
        pairs = (Interaction(("AGES", "COPF")[::by], 9, 9), Interaction(("DEFC", "DETN"), 3, 3))
        answer = ANSWER if by == 1 else Answer(ANSWER.second, ANSWER.first, Preference.SECOND)
        session = evolve(paper, criteria=paper.criteria[::by], answers=(answer,))
        session = session.with_table("AGES", evolve(table, judgments=table.judgments[::by]))
        session = with_weighting(session, interactions=pairs[::by])
        rules = [("FLPF", ("low", "very low")[::by]), ("DEFC", ("high",))]
        return session.with_categories(high_risk=dict(rules[::by]))

    assert judgments_checksum(listed(1)) == judgments_checksum(listed(-1))


def test_each_judgment_changes_it(paper):
    cards = paper.tables["DETN"]
    weights = paper.tables["weights"]
    group = example("panel")
    dissent = Dissent(group.panel.names[0], Step(Task.TESTS))
    detentions = paper.criterion("DETN")
    sessions = [
        paper,
        paper.with_table("ACCI", evolve(paper.tables["ACCI"], order=(("low",), ("high",)))),
        paper.with_table("DETN", cards.judged((0, 1), 2, 2)),
        paper.with_table("DETN", cards.judged((0, 1), 2, 4)),
        paper.with_table("DETN", cards.judged((0, 2), 8, 8)),
        paper.with_table("DETN", cards.skipping((0, 2))),
        paper.with_scale("DETN", evolve(paper.scales["DETN"], references=("one", "no"))),
        paper.with_table("weights", weights.judged((0, 6), 30, 30)),
        with_weighting(paper, indifference=Indifference("AGES", Fraction(14))),
        with_weighting(paper, indifference=Indifference("AGES", Fraction(15), Fraction(10))),
        with_weighting(paper, indifference=None, z=Fraction(17, 4)),
        with_weighting(paper, indifference=None, z=Fraction(17, 4), z_up_to=Fraction(5)),
        *(with_weighting(paper, interactions=(Interaction(("AGES", "COPF"), 0, n),)) for n in (0, 1)),
        *(evolve(paper, answers=(evolve(ANSWER, prefers=each),)) for each in Preference),
        *(paper.with_categories(answers=(CutoffAnswer(SHIP, each),)) for each in (True, False)),
        *(paper.with_categories(lambda_23=Fraction(each)) for each in ("0", "40.000001")),
        paper.with_categories(lambda_12=Fraction(70)),
        paper.with_categories(confirmed=True),
        paper.with_categories(low_risk={}),
        paper.with_categories(high_risk={"AGES": above(20)}),
        paper.with_categories(high_risk={"AGES": evolve(above(20), above=False)}),
        paper.with_categories(high_risk_all=({"AGES": above(20), "FLPF": ("low",)},)),
        paper.with_outranking(majority=Fraction(3, 4)),
        *(paper.with_outranking(boundaries={line: SHIP}) for line in Line),
        *(paper.with_outranking(limits={"AGES": Limits(**{key: Fraction(0)})}) for key in ("q", "v", "veto")),
        paper.with_outranking(confirmed=(LimitKind.VETO,)),
        *(paper.with_outranking(voting=paper.weighting.traded(z=Fraction(z))) for z in (2, 3)),
        update_criterion(paper, "DETN", evolve(detentions, descriptions={"more": "5 or more"})),
        group,
        evolve(group, panel=evolve(group.panel, no_pairs=not group.panel.no_pairs)),
        evolve(group, panel=group.panel.with_dissent(dissent)),
    ]
    assert len(set(map(judgments_checksum, sessions))) == len(sessions)


@pytest.mark.sampled
@pytest.mark.parametrize("name", ["hybrid", "interactions", "outranking", "panel", "ranges", "rules"])
def test_saving_and_opening_leave_it_alone(name):
    session = example(name)
    assert judgments_checksum(load_session(saved(session, Path("s.toml")))) == judgments_checksum(session)
