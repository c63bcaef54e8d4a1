"""Renaming a criterion or a level changes no number, and drops no judgment."""

from collections.abc import Mapping
from enum import Enum
from fractions import Fraction

import attrs
import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.categories import CutoffAnswer, Line
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.model.weights import Indifference
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.building import build_model
from srp_tui.core.session.outranking import Limits
from srp_tui.core.session.session import Answer, Dissent, Preference, Session, Step, Task
from tests.support.pairs import with_pairs
from tests.support.panel import panel_of
from tests.support.rules import above

CRITERIA = (
    Criterion(
        "HULL", "Hull", Kind.DISCRETE, ("holed", "rusty", "fair", "sound"), descriptions={"fair": "ok"}
    ),
    Criterion("CREW", "Crew", Kind.DISCRETE, ("green", "mixed", "tried")),
    Criterion("AGE", "Age", Kind.CONTINUOUS, (Fraction(30), Fraction(10), Fraction(0))),
    Criterion("LOGS", "Logs", Kind.GATE, ("lost", "kept")),
)
"""No word stands in two of them, so renaming one is the same as replacing its word everywhere."""

NAMED_LEVELS = [(each.code, level) for each in CRITERIA if not each.continuous for level in each.levels]
SHIPS = [
    {"HULL": hull, "CREW": crew, "AGE": Fraction(age), "LOGS": logs}
    for hull in CRITERIA[0].levels
    for crew in CRITERIA[1].levels
    for age, logs in [(4, "kept"), (22, "lost")]
]


def with_every_kind_of_judgment(indifference):
    session = Session.empty(CRITERIA)
    for name, proposed in session.tables.items():
        table = evolve(proposed, draft=False, checked=True)
        for rank in range(table.top):
            table = table.judged((rank, rank + 1), rank + 1, rank + 1)
        session = session.with_table(name, table.skipping((0, table.top)))
    crew = evolve(session.scales["CREW"], references=("green", "tried"), note="Training counts.")
    session = session.with_scale("CREW", crew).with_categories(
        lambda_23=Fraction(40),
        confirmed=True,
        low_risk={"HULL": ("fair", "sound"), "CREW": ("tried",), "LOGS": ("kept",)},
        high_risk={"HULL": ("holed",)},
        high_risk_all=({"CREW": ("green", "mixed"), "AGE": above(20), "LOGS": ("lost",)},),
        answers=tuple(CutoffAnswer(without_logs(ship), ship["HULL"] == "holed") for ship in SHIPS[::5]),
    )
    answers = (
        Answer({"HULL": "sound", "CREW": "green"}, {"HULL": "rusty", "CREW": "tried"}, Preference.FIRST),
        Answer(
            {"HULL": "holed", "AGE": Fraction(0)}, {"HULL": "fair", "AGE": Fraction(30)}, Preference.SECOND
        ),
    )
    fleet = FleetSource("f.csv", columns={"CREW": "Tripulação"}, assume={"CREW": "mixed", "LOGS": "lost"})
    session = evolve(session, weighting=session.weighting.traded(indifference), answers=answers, fleet=fleet)
    session = session.with_outranking(
        boundaries={Line.HIGH_RISK: {"HULL": "fair", "CREW": "mixed", "AGE": Fraction(10)}},
        limits={"HULL": Limits(tolerated="rusty", veto="holed"), "CREW": Limits(veto="green")},
        voting=session.weighting.traded(z=Fraction(2)),
    )
    return with_pairs(session, [("HULL", "CREW", 9)])


def without_logs(ship):
    return {code: level for code, level in ship.items() if code != "LOGS"}


def in_a_panel():
    members = [with_every_kind_of_judgment(Indifference("HULL", level)) for level in ("rusty", "fair")]
    panel = panel_of(*members).panel.with_dissent(Dissent("m1", Step(Task.CARDS, "CREW"), "Too few cards."))
    return evolve(members[0], panel=panel)


SESSIONS = {
    "equal at a level": lambda: with_every_kind_of_judgment(Indifference("HULL", "fair")),
    "between two levels": lambda: with_every_kind_of_judgment(Indifference("HULL", "rusty", "fair")),
    "a panel": in_a_panel,
}


@pytest.fixture(scope="module", params=SESSIONS)
def session(request):
    return SESSIONS[request.param]()


def replaced(thing, old, new):
    """The word is replaced wherever it stands, with no knowledge of what a session holds."""
    if attrs.has(type(thing)):
        fields = [each for each in attrs.fields(type(thing)) if each.init]
        return type(thing)(**{each.alias: replaced(getattr(thing, each.name), old, new) for each in fields})
    if isinstance(thing, Mapping):
        return {replaced(key, old, new): replaced(value, old, new) for key, value in thing.items()}
    if isinstance(thing, tuple):
        items = [replaced(each, old, new) for each in thing]
        return thing._make(items) if hasattr(thing, "_make") else tuple(items)
    return new if thing == old and not isinstance(thing, Enum) else thing


def results(session, ships):
    model = build_model(session)
    return model.z, [(model.value(ship), model.category(ship)) for ship in ships]


def assert_only_the_word_differs(before, after, old, new):
    assert after != before
    assert after == replaced(before, old, new)
    assert results(after, replaced(tuple(SHIPS), old, new)) == results(before, SHIPS)


@pytest.mark.sampled
@pytest.mark.parametrize("rename", [str.upper, "{} [/] São".format], ids=["its case", "its words"])
def test_renaming_any_level(session, rename):
    for code, level in NAMED_LEVELS:
        after = edits.rename_level(session, code, level, rename(level))
        assert_only_the_word_differs(session, after, level, rename(level))


@pytest.mark.sampled
@pytest.mark.parametrize("field", ["code", "name"])
def test_renaming_any_criterion(session, field):
    for criterion in CRITERIA:
        after = edits.update_criterion(session, criterion.code, evolve(criterion, **{field: "Another"}))
        assert_only_the_word_differs(session, after, getattr(criterion, field), "Another")


def test_describing_a_level(session):
    after = edits.describe_level(session, "HULL", "fair", "some rust")
    assert_only_the_word_differs(session, after, "ok", "some rust")


def test_a_level_of_the_same_name_in_another_criterion_is_left_alone(session):
    twins = replaced(session, "mixed", "fair")
    assert edits.rename_level(twins, "CREW", "fair", "mixed") == session
    assert edits.rename_level(twins, "HULL", "fair", "dented") == replaced(
        replaced(session, "fair", "dented"), "mixed", "fair"
    )


@pytest.mark.parametrize("spelling", [str, str.swapcase, " {}  ".format], ids=["same", "case", "spaces"])
def test_no_word_may_be_used_twice(session, spelling):
    hull, crew, *_ = CRITERIA
    attempts = [
        lambda: edits.update_criterion(session, "CREW", evolve(crew, name=spelling(hull.name))),
        lambda: edits.update_criterion(session, "CREW", evolve(crew, code=spelling(hull.code))),
        lambda: edits.rename_level(session, "CREW", "green", spelling("tried")),
    ]
    for attempt in attempts:
        with pytest.raises(SrpError, match="used twice"):
            attempt()
