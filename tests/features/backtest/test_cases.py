"""A back-test's case is the ship as `classify --as-of` the day before sees it, and nothing later."""

import os
import random
from datetime import date, timedelta
from decimal import Decimal
from fractions import Fraction
from pathlib import Path

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

import srp_tui
from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.features.backtest.case_risks import Settings, case_risks
from srp_tui.features.backtest.cases import days
from srp_tui.features.backtest.cases.cases import LeftOut
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.parsing import dates
from srp_tui.fleet.progress import unreported
from tests.support import oracle
from tests.support.builders import RULES, fleet_file, regime_file, text_file

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")

AS_OF = date(2026, 7, 1)
START = date(2019, 1, 1)
WHOLE_HISTORY = {"history_from": date(2000, 1, 1), "history_to": date(2030, 1, 1)}
RISKS = ("value", "category", "srp_points", "srp")
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN")}
# Days on which a window of 36 months, or an age of 12, 15 or 20 years, just holds and just fails.
DAYS = [
    *("2020-02-28", "2020-02-29", "2020-03-01", "2021-07-01", "2021-07-02", "2023-02-28", "2023-03-01"),
    *("2023-03-02", "2024-07-01", "2024-07-02", "2024-07-03"),
]
KEELS = ["2012-07-01", "2009-07-01", "2004-07-01", "2008-02-29", "2011-02-28", "2011", "2019", "1999-11-23"]
AGES = ["14", "17", "22", "14.5", "14.000000000000000001", "13.999999999999999999", "8.25"]


def risks_of(model, fleet="f.csv", since=START, until=None, **options):
    source = FleetSource(fleet, as_of=AS_OF, **options)
    return case_risks([model], Matching.of(source, model.criteria), Settings(since, until), unreported)


def by_case(risks):
    return {(row["ship"], row["date"]): tuple(map(row.get, RISKS)) for row in risks.frame().to_dicts()}


def some_ship(chance, age_column, holed):
    # Mostly good levels, so that the low-risk rules come into play.
    ship = {code: level for code, level in oracle.random_ship(chance).items() if chance.random() < 0.3}
    ship = {code: ship.get(code, level) for code, level in PARTICULARS.items() if code != "AGES"}
    ship[age_column] = chance.choice(AGES if age_column == "age" else KEELS)
    return {code: "" if holed and chance.random() < 0.06 else level for code, level in ship.items()}


def some_visit(chance, holed, undated):
    visit = {"date": chance.choice(DAYS), "deficiencies": chance.choice("0569")}
    visit["detained"] = chance.choice(["yes", "no"])
    for key in visit:
        if holed and (undated or key != "date") and chance.random() < 0.1:
            visit[key] = ""
    return visit


def counted_back(row, day):
    """The row as a register would have given it on that day."""
    if not row.get("age"):
        return row
    age = Fraction(row["age"]) - dates.age_on(day, AS_OF)
    return row | {"age": str(Decimal(age.numerator) / age.denominator)}


@pytest.mark.sampled
@pytest.mark.parametrize("by_inspection", [False, True])
@pytest.mark.parametrize("gaps", ["none", "assumed", "unknown", "both"])
@pytest.mark.parametrize("seed", range(int(os.environ.get("SRP_TUI_SEEDS", 1))))
def test_a_case_gets_what_classify_gives_the_day_before(paper, by_inspection, gaps, seed):
    chance = random.Random(f"{by_inspection} {gaps} {seed}")
    session = chance.choice([paper, srp_tui.load_session(RULES)])
    model = srp_tui.build_model(session, lambda_23=60, lambda_12=chance.choice([None, 75]))
    age_column = chance.choice(["age", "keel date"])
    holed = gaps != "none"
    options = {"allow_unknown": gaps in ("unknown", "both")}
    if gaps == "assumed":
        options["assume"] = {**PARTICULARS, "AGES": "12", "DEFC": "medium", "DETN": "no"}
    if gaps == "both":
        options["assume"] = {"AGES": "13", "DEFC": "low", "DETN": "one"}
    if chance.random() < 0.3:
        options["regime"] = str(regime_file(("history_months = 36", "history_months = 12")))
    if gaps in ("none", "both"):
        options |= WHOLE_HISTORY
    names = [f"s{number}" for number in range(12)]
    visits = [
        {"ship": chance.choice(names), **some_visit(chance, holed, options["allow_unknown"])}
        for _ in range(50)
    ]
    if by_inspection:
        rows = [visit | some_ship(chance, age_column, holed) for visit in visits]
        options["by_inspection"] = True
    else:
        rows = [{"ship": name, **some_ship(chance, age_column, holed)} for name in names]
        options["inspections"] = str(fleet_file(Path("i.csv"), visits))
    fleet_file(Path("f.csv"), rows)
    found = by_case(risks_of(model, **options))

    expected = {}
    for day in {visit["date"] for visit in visits if visit["date"]}:
        eve = date.fromisoformat(day) - timedelta(days=1)
        then = fleet_file(Path("then.csv"), [counted_back(row, eve) for row in rows])
        for row in srp_tui.classify(model, then, as_of=eve, **options).to_dicts():
            outcomes = {
                each["detained"] for each in visits if (each["ship"], each["date"]) == (row["ship"], day)
            }
            if ("yes" in outcomes or outcomes == {"no"}) and None not in map(row.get, RISKS):
                expected[row["ship"], day] = pytest.approx(tuple(map(row.get, RISKS)), abs=1e-9)
    assert found == expected


@pytest.mark.sampled
@pytest.mark.parametrize("by_inspection", [False, True])
@settings(max_examples=15)
@given(seed=st.integers(0, 10**6), cut=st.sampled_from(DAYS[1:]))
def test_nothing_on_or_after_its_day_alters_a_case(model, by_inspection, seed, cut):
    chance = random.Random(seed)
    ships = {f"s{number}": some_ship(chance, "keel date", False) for number in range(6)}
    past = [{"ship": name, **some_visit(chance, False, False), "date": DAYS[0]} for name in ships]
    past += [{"ship": chance.choice(list(ships)), **some_visit(chance, False, False)} for _ in range(30)]
    past = [visit | ships[visit["ship"]] for visit in past if visit["date"] < cut]

    def risks_with_some_future():
        future = [{"ship": name, **some_visit(chance, False, False), "date": cut} for name in ships]
        future += [
            {"ship": chance.choice(list(ships)), **some_visit(chance, False, False)} for _ in range(30)
        ]
        # Where each row has particulars, those change too.
        future = [visit | some_ship(chance, "keel date", False) for visit in future if visit["date"] >= cut]
        fleet_file(Path("i.csv"), future + past)
        if by_inspection:
            risks = risks_of(model, "i.csv", by_inspection=True)
        else:
            fleet_file(Path("f.csv"), [{"ship": name, **ship} for name, ship in ships.items()])
            risks = risks_of(model, inspections="i.csv")
        return {case: risk for case, risk in by_case(risks).items() if case[1] <= cut}

    first = risks_with_some_future()
    assert {(name, cut) for name in ships} <= first.keys()
    assert risks_with_some_future() == first


@given(
    st.lists(st.tuples(*[st.dates(date(1890, 1, 1), date(2060, 1, 1))] * 2), min_size=1), st.integers(-50, 50)
)
def test_the_calendar_on_arrays_is_that_on_single_days(pairs, months):
    pairs = [
        *map(sorted, pairs),
        (date(2008, 2, 29), date(2023, 2, 28)),
        (date(2008, 2, 29), date(2024, 2, 28)),
    ]
    starts, ends = (np.array(each, "datetime64[D]") for each in zip(*pairs, strict=True))
    assert days.months_on(starts, months).tolist() == [dates.months_on(start, months) for start, _ in pairs]
    ages = map(Fraction, *(each.tolist() for each in days.years_between(starts, ends)))
    assert list(ages) == [dates.age_on(*pair) for pair in pairs]


@pytest.fixture
def one_ship(model):
    """The cases of a ship that is best in all else, from rows of date, deficiencies and detention."""

    def one_ship(*rows, ship=None, **options):
        fleet_file(Path("f.csv"), [PARTICULARS | (ship or {})])
        text_file("i.csv", "ship,date,deficiencies,detained", *(f"s1,{row}" for row in rows))
        return risks_of(model, inspections="i.csv", **options)

    return one_ship


def test_an_age_column_is_counted_back_and_forth(one_ship):
    rows = ["2024-07-02,0,no", "2024-07-03,0,no", "2027-07-02,0,no"]
    risks = one_ship(*rows, ship={"AGES": 14})
    assert any("the age on 2026-07-01, and counted back" in notice for notice in risks.info.notices)
    found = risks.frame()
    # It turns 12 on 1 July 2024, and gets its point on the day after.
    assert found["srp_points"].to_list() == [0, 1, 1]
    assert found["value"][0] == pytest.approx(float(oracle.value(oracle.BEST | {"AGES": 12, "DEFC": "high"})))
    assert found["value"][2] == pytest.approx(float(oracle.value(oracle.BEST | {"AGES": 15})))


def test_a_ship_that_is_not_built_yet_counts_as_new(one_ship):
    risks = one_ship("2023-01-01,0,no", "2024-01-01,0,no", ship={"AGES": 2})
    assert risks.frame()["value"][1] == 100
    assert any("at 1 inspection, the ship's age" in notice for notice in risks.info.notices)


def test_cases_start_when_histories_are_whole(one_ship):
    rows = ["2020-05-10,0,no", "2023-05-09,0,no", "2023-05-10,0,no", "2023-05-10,7,yes", "2024-01-01,0,no"]
    assert one_ship(*rows, since=None).frame()["date", "detained"].rows() == [
        ("2023-05-10", True),
        ("2024-01-01", False),
    ]
    early = one_ship(*rows, since=date(2023, 5, 9), until=date(2023, 5, 10))
    assert (early.cases.height, early.short_histories) == (2, 1)
    with pytest.raises(SrpError, match=r"Cases start on 2023-05-10.*--from"):
        one_ship(*rows[:2], since=None)


def test_the_first_day_does_not_hide_an_old_row_of_particulars(model):
    visit = PARTICULARS | {"ship": "s1", "deficiencies": 0, "detained": "no"}
    fleet_file(Path("f.csv"), [visit | {"date": "2015-01-01"}, visit | {"date": "2024-01-01", "COPF": "low"}])
    risks = risks_of(model, since=date(2024, 1, 1), by_inspection=True)
    then = oracle.BEST | {"DEFC": "high"}
    assert risks.frame()["value"].to_list() == [pytest.approx(float(oracle.value(then)))]


def test_what_is_left_out_is_counted(model):
    fleet_file(Path("f.csv"), [PARTICULARS, PARTICULARS | {"COPF": ""}])
    rows = ["s1,2024-01-01,0,no", "s1,2024-02-01,0,", "s2,2024-01-01,0,no", "s2,,0,no", "s9,2024-01-01,0,yes"]
    text_file("i.csv", "ship,date,deficiencies,detained", *rows, ",2024-01-01,0,yes")
    risks = risks_of(model, inspections="i.csv", allow_unknown=True, history_from=START)
    assert (risks.cases.height, risks.left_out) == (1, dict.fromkeys(set(LeftOut) - {LeftOut.BAD_ROWS}, 1))


def test_a_ship_on_two_rows_must_be_the_same_on_both(model):
    text_file("i.csv", "ship,date,deficiencies,detained", "a,2024-01-01,0,no")
    fleet_file(Path("f.csv"), [PARTICULARS | {"ship": "a"}, PARTICULARS | {"ship": "A"}])
    assert risks_of(model, inspections="i.csv").cases.height == 1
    fleet_file(Path("f.csv"), [PARTICULARS | {"ship": "a"}, PARTICULARS | {"ship": "A", "COPF": "low"}])
    with pytest.raises(SrpError, match='lines 2 and 3: "a" is on two rows that differ'):
        risks_of(model, inspections="i.csv")


def test_batches_change_nothing(model, monkeypatch):
    chance = random.Random(1)
    rows = [
        {
            "ship": f"s{chance.randrange(9)}",
            **some_visit(chance, True, True),
            **some_ship(chance, "age", True),
        }
        for _ in range(60)
    ]
    fleet_file(Path("f.csv"), rows)
    options = {"by_inspection": True, "allow_unknown": True, "assume": {"DEFC": "low", "DETN": "no"}}
    whole = by_case(risks_of(model, **options))
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", 300)
    monkeypatch.setattr("srp_tui.features.backtest.cases.inspected.BATCH_ROWS", 7)
    monkeypatch.setattr("srp_tui.features.backtest.cases.cases.BATCH_ROWS", 5)
    assert by_case(risks_of(model, **options)) == whole


def test_the_cases_may_be_those_of_one_day():
    day = date(2026, 7, 1)
    assert Settings(since=day, until=day).until == day
    with pytest.raises(SrpError, match="lies after the last"):
        Settings(since=day, until=date(2026, 6, 30))
