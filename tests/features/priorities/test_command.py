"""The order of inspection, held to worked examples and to an independent calculation."""

import json
import random
from calendar import monthrange
from datetime import date, timedelta
from fractions import Fraction
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import srp_tui
from srp_tui.core.session.criteria_edits import remove_criterion
from tests.support import oracle
from tests.support.builders import (
    CASES,
    LEVELS_CSV,
    PAPER,
    ROOT,
    fleet_file,
    regime_file,
    rows_of,
    saved,
    text_file,
    without_columns,
)

AS_OF = date(2026, 7, 1)
WINDOWS = {"C3": (5, 6), "HRS": (5, 6), "C2": (10, 12), "SRS": (10, 12), "C1": (24, 36), "LRS": (24, 36)}
URGENCY = ["I", "II", "not due"]
A8 = oracle.A6 | {"AGES": Fraction(15), "COPF": "medium"}
BARRED = oracle.BEST | {"DEFC": "high"}
"""High risk by the model's rule, and standard by the SRP."""


@pytest.fixture
def rank(run):
    def rank(fleet, *options, as_of=AS_OF):
        done = run("priorities", PAPER, fleet, "--format", "csv", "--as-of", as_of, *options)
        done.rows = rows_of(done.out)
        done.column = lambda name: [row[name] for row in done.rows]
        return done

    return rank


def dated(*pairs):
    return fleet_file(Path("f.csv"), [ship | {"Last inspected": day} for ship, day in pairs])


def months_after(day, months):
    year, month = divmod(day.year * 12 + day.month - 1 + months, 12)
    return date(year, month + 1, min(day.day, monthrange(year, month + 1)[1]))


def priority(last, risk):
    if last is None or months_after(last, WINDOWS[risk][1]) < AS_OF:
        return "I"
    return "II" if months_after(last, WINDOWS[risk][0]) <= AS_OF else "not due"


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("day", "expected", "why"),
    [
        ("2026-01-30", "not due", "not due until 2026-01-31"),
        ("2026-01-31", "II", "due now, by 2026-02-28 at the latest"),
        ("2026-02-28", "II", "due now, by 2026-02-28 at the latest"),
        ("2026-03-01", "I", "overdue, as it was due by 2026-02-28"),
    ],
)
def test_the_boundary_days(rank, day, expected, why):
    (row,) = rank(dated((oracle.A6, "2025-08-31")), as_of=day).rows
    assert (row["due_from"], row["due_by"]) == ("2026-01-31", "2026-02-28")
    assert (row["priority"], row["srp_priority"]) == (expected, expected)
    assert row["why"] == (
        f"{why}; high risk by a value at or below 40; the only such ship; weakest point: Age of ship"
    )


def test_without_dates_the_order_goes_by_risk(rank):
    done = rank(LEVELS_CSV, "--capacity", 2)
    assert done.column("ship") == ["a6", "a8", "a7", "a9", "a1", "a2", "a3", "a5", "a10", "a4"]
    assert list(done.rows[0])[10:] == [
        *("value", "category", "srp_points", "srp", "differs"),
        *("rank", "last_inspection", "due_from", "due_by", "priority", "srp_priority", "chosen"),
        *("why", "srp_rank", "srp_chosen"),
    ]
    for name in ("last_inspection", "due_from", "due_by", "priority", "srp_priority"):
        assert set(done.column(name)) == {""}
    assert done.column("chosen") == ["true"] * 2 + ["false"] * 8
    assert done.rows[2]["why"].startswith("standard risk; 2nd lowest value of 7 such ships")
    assert "Overriding and unexpected factors are not modelled" in done.err
    assert set(rank(LEVELS_CSV).column("chosen")) == {""}


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(3))
def test_random_fleets(rank, monkeypatch, seed):
    for module in ("fleet.fleet", "features.priorities.output"):
        monkeypatch.setattr(f"srp_tui.{module}.BATCH_ROWS", 70)
    chance = random.Random(seed)
    kinds = [oracle.BEST, *(oracle.random_ship(chance) for _ in range(40))]
    ships = [chance.choice(kinds) for _ in range(300)]
    days = [None if chance.random() < 0.05 else AS_OF - timedelta(chance.randrange(500)) for _ in ships]
    categories = list(map(oracle.category, ships))
    official = list(map(oracle.srp, ships))

    def by_model(at):
        urgency = URGENCY.index(priority(days[at], categories[at]))
        return urgency, -int(categories[at][1]), oracle.value(ships[at])

    def by_srp(at):
        points, profile = official[at]
        return URGENCY.index(priority(days[at], profile)), ["HRS", "SRS", "LRS"].index(profile), -points

    order = sorted(range(300), key=by_model)
    srp_order = sorted(order, key=by_srp)
    done = rank(dated(*zip(ships, (str(day or "") for day in days), strict=True)), "--capacity", 60)
    assert done.column("ship") == [f"s{at + 1}" for at in order]
    assert done.column("rank") == [str(number) for number in range(1, 301)]
    assert done.column("priority") == [priority(days[at], categories[at]) for at in order]
    assert done.column("srp_priority") == [priority(days[at], official[at][1]) for at in order]
    assert done.column("srp_rank") == [str(srp_order.index(at) + 1) for at in order]
    assert done.column("srp_chosen") == [str(at in srp_order[:60]).lower() for at in order]


def test_ties_keep_the_order_of_the_file_and_say_so(rank):
    ages = [Fraction("24.999999"), Fraction(31), Fraction(25), Fraction(40)]
    done = rank(fleet_file(Path("f.csv"), [oracle.A6 | {"AGES": age} for age in ages]))
    assert done.column("ship") == ["s2", "s3", "s4", "s1"]
    assert ["a tie" in why for why in done.column("why")] == [True, True, True, False]


def test_the_weakest_point_is_the_fact_whose_best_level_adds_most(rank, paper):
    chance = random.Random(0)
    ships = [oracle.BEST, *(oracle.random_ship(chance) for _ in range(60))]
    done = rank(fleet_file(Path("f.csv"), ships))
    why = dict(zip(done.column("ship"), done.column("why"), strict=True))
    assert "weakest" not in why["s1"]
    for number, ship in enumerate(ships[1:], 2):
        best = max(paper.criteria, key=lambda each: oracle.value(ship | {each.code: oracle.BEST[each.code]}))
        assert why[f"s{number}"].endswith(f"weakest point: {best.name}")


def test_places_among_like_ships_are_english(rank):
    ships = [oracle.A6 | {"AGES": 25 - Fraction(number, 100)} for number in range(113)]
    whys = rank(fleet_file(Path("f.csv"), ships)).column("why")
    assert "; lowest value of 113 such ships;" in whys[0]
    for nth in ("2nd", "3rd", "4th", "11th", "12th", "13th", "21st", "102nd", "113th"):
        assert f"; {nth} lowest value of 113" in whys[int(nth[:-2]) - 1]


def test_the_table_shows_where_the_srp_would_choose_otherwise(run):
    fleet = dated((A8, "2025-08-01"), (BARRED, "2025-12-01"), (oracle.BEST, "2025-12-01"))
    out = " ".join(run("priorities", PAPER, fleet, "--as-of", AS_OF, "--capacity", 1).out.split())
    assert "3 ships on 2026-07-01: 1 priority I, 1 priority II, 1 not due." in out
    assert "By the SRP: 0 priority I, 1 priority II, 2 not due." in out
    assert "1 chosen. The SRP would swap 1 for another." in out
    assert "Overriding and unexpected factors are not" in out
    assert "high risk by the rule: " in out
    model_only, srp_only = out.split("would pass over them")[1].split("the SRP would choose them")
    assert "✓ 1 s2 I high" in model_only
    assert "2 s1 II standard 51.25 ✓ 1 II standard" in srp_only


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("capacity", "words"),
    [(0, "0 chosen, which leaves 1 of priority I."), (10**30, "2 chosen, 1 of them not due. The SRP would")],
)
def test_any_capacity(run, capacity, words):
    arguments = ("priorities", PAPER, dated((A8, ""), (A8, "2026-06-01")), "--as-of", AS_OF)
    assert words in run(*arguments, "--capacity", capacity).out
    assert run(*arguments, "--capacity", capacity, "-o", "p.xlsx").status == 0
    assert run(*arguments, "--capacity", -1).status == 2


def test_by_inspection_and_another_regime(rank):
    particulars = {code: level for code, level in A8.items() if code not in ("DEFC", "DETN")}
    visits = [("x", "2025-01-05"), ("y", "2026-02-01"), ("x", "2026-04-30"), ("y", "2026-07-02")]
    rows = [
        particulars | {"ship": ship, "date": day, "deficiencies": "0", "detained": "no"}
        for ship, day in visits
    ]
    regime = regime_file(("SRS = [10, 12]", "SRS = [2, 4]"))
    done = rank(fleet_file(Path("f.csv"), rows), "--by-inspection", "--regime", regime)
    assert [(row["ship"], row["last_inspection"], row["due_by"], row["priority"]) for row in done.rows] == [
        ("y", "2026-02-01", "2026-06-01", "I"),
        ("x", "2026-04-30", "2026-08-30", "II"),
    ]


def test_an_inspections_file_and_an_assumption(rank):
    record = text_file("i.csv", "ship,date,deficiencies,detained", "a4,2019-01-01,0,no", "a6,2026-06-01,9,no")
    done = rank(without_columns(LEVELS_CSV, "COPF"), "--inspections", record, "--assume", "COPF=low")
    assert set(done.column("assumed")) == {"COPF"}
    assert done.column("priority") == ["I"] * 9 + ["not due"]
    days = dict(zip(done.column("ship"), done.column("last_inspection"), strict=True))
    assert (days["a4"], days["a6"], days["a1"]) == ("2019-01-01", "2026-06-01", "")


def test_an_uncertain_ship_goes_by_its_most_urgent_priority_and_then_its_least(rank):
    standard_or_high = oracle.A6 | {"COPF": ""}
    standard = A8 | {"COPF": ""}
    fleet = dated(
        (standard_or_high, "2026-06-01"),
        (standard_or_high, "2025-12-01"),
        (standard, "2025-12-01"),
        (standard_or_high, "2025-06-01"),
        (standard, "2025-06-01"),
    )
    done = rank(fleet, "--allow-unknown", "--capacity", 3)
    shown = ("ship", "category", "priority", "priority_best", "due_by", "srp_priority")
    assert [[row[name] for name in shown] for row in done.rows] == [
        ["s4", "", "I", "I", "", "I"],
        ["s5", "C2", "I", "I", "2026-06-01", "I"],
        ["s2", "", "I", "not due", "", ""],
        ["s1", "", "not due", "not due", "", "not due"],
        ["s3", "C2", "not due", "not due", "2026-12-01", ""],
    ]
    unknown = "; standard to high risk, as Company performance is unknown"
    assert done.rows[0]["why"].startswith(f"overdue in any category{unknown}")
    assert done.rows[2]["why"].startswith(f"overdue if it is high risk{unknown}")
    assert done.rows[3]["why"].startswith(f"not due in any category{unknown}")
    assert "leave open the category of 3 ships and the priority of 1 ship" in done.err
    assert "To settle 2 of the chosen, find out: Company performance (settles 2)." in done.err
    assert "priority_best" not in rank(dated((A8, "2026-06-01"))).rows[0]


def test_a_ship_that_is_due_comes_before_one_that_is_not(rank, run):
    arguments = (CASES / "conclusions" / "due-but-unknown.csv", "--allow-unknown", "--capacity", 1)
    first, second = rank(*arguments).rows
    assert (first["Ship"], first["priority"], first["priority_best"]) == ("Synthetic 1", "I", "II")
    assert (first["chosen"], second["chosen"]) == ("true", "false")
    table = run("priorities", PAPER, *arguments, "--as-of", AS_OF).out
    assert "I–II" in table
    assert "To settle 1 of the chosen, find out: Company performance" in table


def test_every_ship_of_the_demo_is_ranked_without_its_company(rank):
    ships = pl.read_csv(ROOT / "demo" / "synthetic-fleet.csv", infer_schema=False)
    ships.select(pl.exclude("^(?i).*company.*$")).write_csv("f.csv")
    files = ("--lists", ROOT / "demo" / "synthetic-lists.toml")
    files += ("--inspections", ROOT / "demo" / "synthetic-inspections.csv")
    done = rank("f.csv", *files, "--allow-unknown")
    assert done.column("rank") == [str(place) for place in range(1, 401)]
    assert set(done.column("unknown")) == {"COPF"}
    # Against three runs that each know every company.
    runs = [rank("f.csv", *files, "--assume", f"COPF={level}").rows for level in ("low", "medium", "high")]
    name = ships.columns[0]
    for row in done.rows:
        possible = [each["priority"] for rows in runs for each in rows if each[name] == row[name]]
        assert row["priority"] == min(possible, key=URGENCY.index)
        assert row["priority_best"] == max(possible, key=URGENCY.index)
    keys = [
        (
            URGENCY.index(row["priority"]),
            URGENCY.index(row["priority_best"]),
            -int(row["category_worst"][1]),
            float(row["value_low"]),
        )
        for row in done.rows
    ]
    assert keys == sorted(keys)


def test_a_fleet_without_the_srp(run, paper):
    session = saved(remove_criterion(paper, "RORE"), Path("s.toml"))
    arguments = ("priorities", session, without_columns(LEVELS_CSV, "RORE"), "--capacity", 1)
    assert list(rows_of(run(*arguments, "--format", "csv").out)[0])[-3:] == ["priority", "chosen", "why"]
    assert "SRP" not in run(*arguments).out


def test_a_bad_date_is_a_bad_row(rank, run):
    fleet = dated((A8, "2025-08-31"), (A8, "soon"))
    assert 'line 3: "soon"' in rank(fleet).err
    assert run("priorities", PAPER, fleet, "--skip-bad-rows", "-o", "p.csv").status == 0
    assert [row["ship"] for row in rows_of(Path("p.csv").read_text())] == ["s1"]
    assert [row["ship"] for row in rows_of(Path("p.rejected.csv").read_text())] == ["s2"]


def test_every_format_and_the_ends_of_the_calendar(run):
    fleet = fleet_file(Path("f.csv"), [A8 | {"rank": "x", "last_inspection": "2025-08-31"}])
    for ending in ("json", "parquet", "xlsx"):
        assert (
            run("priorities", PAPER, fleet, "--as-of", AS_OF, "--capacity", 1, "-o", f"p.{ending}").status
            == 0
        )
    (row,) = json.loads(Path("p.json").read_text())
    assert (row["input_rank"], row["rank"], row["due_by"], row["chosen"]) == ("x", 1, "2026-08-31", True)
    assert pl.read_parquet("p.parquet")["due_from"].to_list() == [date(2026, 6, 30)]
    results, about = openpyxl.load_workbook("p.xlsx")
    assert dict(zip(*results.values, strict=True))["due_by"].date() == date(2026, 8, 31)
    assert "factors are not modelled" in str(list(about.values))
    far = dated((A8, "9999-12-30"), (A8, "0001-01-01"))
    assert run("priorities", PAPER, far, "--as-of", "9999-12-31", "-o", "far.xlsx").status == 0


def test_the_api(model):
    ships = pl.read_csv(LEVELS_CSV).with_columns(seen=date(2025, 12, 1))
    with pytest.warns(srp_tui.SrpWarning, match="not modelled"):
        ranked = srp_tui.priorities(
            model, ships, capacity=1, as_of=AS_OF, columns={"last_inspection": "seen"}
        )
    assert ranked["ship", "due_by", "priority", "chosen"].rows()[:2] == [
        ("a6", date(2026, 6, 1), "I", True),
        ("a8", date(2026, 12, 1), "not due", False),
    ]


@pytest.mark.parametrize("capacity", [-1, 2.5, "3", True])
def test_the_api_refuses_a_wrong_capacity(model, capacity):
    with pytest.raises(srp_tui.SrpError) as refusal:
        srp_tui.priorities(model, LEVELS_CSV, capacity=capacity)
    assert refusal.value.place == "capacity"
