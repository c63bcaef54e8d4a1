"""Facts that a file lacks: bounds against brute force, and what is said of them."""

import json
import random
from collections import Counter
from fractions import Fraction
from functools import cache
from itertools import product
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.model.criteria import Kind
from srp_tui.core.session.building import build_model
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import load_fleet
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.regimes.regime import PROFILES
from tests.support import oracle
from tests.support.builders import (
    CASES,
    LEVELS_CSV,
    LISTS,
    PAPER,
    SHIPS_CSV,
    fleet_file,
    rows_of,
    saved,
    text_file,
    with_categories,
    with_own_criterion,
    without_columns,
)

PROFILE_ORDER = ["LRS", "SRS", "HRS"]
# Every breakpoint, both sides of the SRP's 12 years, and steps finer than the narrowest band that is tried.
AGES = [*(Fraction(halves, 2) for halves in range(52)), 12 + Fraction(1, 10**9)]


def fillings(known):
    unknown = [code for code in oracle.BEST if code not in known]
    for levels in product(*(oracle.LEVELS.get(code, AGES) for code in unknown)):
        yield known | dict(zip(unknown, levels, strict=True))


@cache
def _value(ship):
    return oracle.value(dict(ship))


def verdict(ship, lambda_23, lambda_12):
    """As `oracle.category`, with each ship's value worked out once."""
    value = _value(tuple(sorted((code, ship[code]) for code in oracle.WEIGHT_STEPS)))
    points, profile = oracle.srp(ship)
    if ship["DEFC"] == "high":
        category = "C3"
    elif (lambda_12 is None and profile == "LRS") or (
        lambda_12 is not None and ship["FLIA"] == ship["RORE"] == "yes" and value > lambda_12
    ):
        category = "C1"
    else:
        category = "C3" if value <= lambda_23 else "C2"
    return value, category, points, profile


def sure(results):
    return next(iter(results)) if len(set(results)) == 1 else None


def brute_force(known, lambda_23, lambda_12):
    found = [verdict(ship, lambda_23, lambda_12) for ship in fillings(known)]
    values, categories, points, profiles = map(set, zip(*found, strict=True))
    return {
        "value_low": pytest.approx(float(min(values)), abs=1e-9),
        "value_high": pytest.approx(float(max(values)), abs=1e-9),
        "value": pytest.approx(float(min(values)), abs=1e-9) if len(values) == 1 else None,
        "category_best": min(categories),
        "category_worst": max(categories),
        "category": sure(categories),
        "srp_points": sure(points),
        "srp_best": min(profiles, key=PROFILE_ORDER.index),
        "srp_worst": max(profiles, key=PROFILE_ORDER.index),
        "srp": sure(profiles),
        "differs": sure({int(each[1][1]) - 1 != PROFILE_ORDER.index(each[3]) for each in found}),
    }


def ships_with_gaps(seed, count, most_unknown=3):
    chance = random.Random(seed)
    ships = []
    for _ in range(count):
        # Good ships are rare at random, and low risk must be within reach.
        ship = oracle.random_ship(chance) | {
            code: oracle.BEST[code] for code in oracle.LEVELS if chance.random() < 0.5
        }
        unknown = chance.sample(sorted(ship), chance.randint(0, most_unknown))
        ships.append({code: level for code, level in ship.items() if code not in unknown})
    return ships


def fleet_with_gaps(session, ships):
    path = fleet_file(Path("f.csv"), [dict.fromkeys(oracle.BEST, "") | ship for ship in ships])
    return load_fleet(FleetSource(str(path), allow_unknown=True), session.criteria)


def bounds(fleet, model):
    rows = Classified(fleet, model).scores[fleet.distinct_index].to_dicts()
    for row in rows:
        for key in row:
            if row[key] is not None and key.startswith("category"):
                row[key] = CATEGORIES[row[key]]
            elif row[key] is not None and key in ("srp", "srp_best", "srp_worst"):
                row[key] = PROFILES[row[key]]
    return rows


def assert_bounds(found, expected):
    assert {key: found[key] for key in expected} == expected


@pytest.mark.sampled
@pytest.mark.parametrize(("lambda_23", "lambda_12"), [(40, None), (70, None), (40, 70), (60, 62)])
def test_bounds_are_those_of_brute_force(paper, model, lambda_23, lambda_12):
    ships = ships_with_gaps(lambda_23, 200)
    found = bounds(fleet_with_gaps(paper, ships), evolve(model, lambda_23=lambda_23, lambda_12=lambda_12))
    for row, known in zip(found, ships, strict=True):
        assert_bounds(row, brute_force(known, lambda_23, lambda_12))


def test_a_bound_on_a_cut_off_and_a_hair_from_it(paper, model):
    ships = [known for known in ships_with_gaps(1, 30, 2) if "AGES" in known]
    fleet = fleet_with_gaps(paper, ships)
    hair = Fraction(1, 10**25)
    for index, known in enumerate(ships):
        values = [oracle.value(ship) for ship in fillings(known)]
        for cut in (min(values), min(values) - hair, max(values), max(values) - hair):
            for low, high in ((cut, None), (Fraction(-1), cut)):
                row = bounds(fleet, evolve(model, lambda_23=low, lambda_12=high))[index]
                assert_bounds(row, brute_force(known, low, high))


def test_a_ship_can_step_over_standard_risk(paper, model):
    """By hand: a3 is worth 66.54, 74.09 or 86.68, so it is never between 75 and 80, and always SRS."""
    a3 = {
        code: level for code, level in (oracle.BEST | {"AGES": 7, "DEFC": "medium"}).items() if code != "COPF"
    }
    fleet = fleet_with_gaps(paper, [a3 | {"AGES": Fraction(7)}])
    assert bounds(fleet, evolve(model, lambda_23=75, lambda_12=80))[0]["differs"] is True
    assert bounds(fleet, evolve(model, lambda_23=74, lambda_12=80))[0]["differs"] is None


def test_a_rule_can_make_the_least_valuable_filling_low_risk(paper):
    session = with_categories(paper, low_risk={"COPF": ("low",)}, lambda_23=Fraction(95))
    known = {code: level for code, level in oracle.A6.items() if code != "COPF"}
    (row,) = bounds(fleet_with_gaps(session, [known]), build_model(session))
    assert (row["category_best"], row["category_worst"]) == ("C1", "C3")


@pytest.mark.sampled
@pytest.mark.parametrize(("lambda_23", "lambda_12"), [(40, None), (55, 75)])
def test_what_would_settle_a_ship_is_that_of_brute_force(paper, model, lambda_23, lambda_12):
    ships = ships_with_gaps(7, 120)
    expected = {code: Counter() for code in oracle.BEST}
    for known in ships:
        found = [(ship, verdict(ship, lambda_23, lambda_12)[1]) for ship in fillings(known)]
        if len({category for _, category in found}) == 1:
            continue
        for code in expected.keys() - known.keys():
            after = {}
            for ship, category in found:
                after.setdefault(ship[code], set()).add(category)
            settled = [len(categories) == 1 for categories in after.values()]
            expected[code].update(settles=int(all(settled)), may_settle=int(any(settled)), lacking=1)
    changed = evolve(model, lambda_23=lambda_23, lambda_12=lambda_12)
    facts = Classified(fleet_with_gaps(paper, ships), changed).certainty.facts
    assert {each.code: gain._asdict() for each, gain in facts} == {
        code: dict(n) for code, n in expected.items() if n
    }
    assert [gain for _, gain in facts] == sorted((gain for _, gain in facts), reverse=True)


def test_the_papers_ships_without_their_companies(replay):
    done = replay(without_columns(LEVELS_CSV, "COPF"), "--allow-unknown")
    ships = {row["ship"]: row for row in done.rows}
    assert [
        round(float(ships[name][end]), 2) for name in ("a6", "a3") for end in ("value_low", "value_high")
    ] == [
        38.73,
        58.86,
        66.54,
        86.68,
    ]
    columns = (
        "value",
        "category",
        "category_best",
        "category_worst",
        "srp",
        "srp_best",
        "srp_worst",
        "unknown",
    )
    assert [[ships[name][column] for column in columns] for name in ("a6", "a3", "a1", "a8")] == [
        ["", "", "C2", "C3", "", "SRS", "HRS", "COPF"],
        ["", "C2", "C2", "C2", "SRS", "SRS", "SRS", "COPF"],
        ["", "", "C1", "C2", "", "LRS", "SRS", "COPF"],
        ["", "C2", "C2", "C2", "", "SRS", "HRS", "COPF"],
    ]
    assert (ships["a1"]["COPF"], ships["a1"]["contribution_COPF"]) == ("", "")
    assert "certain for 3 of 10 ships" in done.err
    assert "Company performance (COPF): settles 7" in done.err


def test_the_table_gives_ranges_and_what_would_settle_them(run):
    words = " ".join(
        run("classify", PAPER, without_columns(LEVELS_CSV, "COPF"), "--allow-unknown").out.split()
    )
    assert "a6 38.73–58.86 C2–C3 3–5 SRS–HRS" in words
    assert "certain for 3 of 10 ships" in words
    assert "Company performance (COPF) 7 7 7" in words


def test_a_whole_fleet_gives_the_same_result_either_way(replay):
    plain, bounded = replay(LEVELS_CSV), replay(LEVELS_CSV, "--allow-unknown")
    assert [{key: row[key] for key in plain.rows[0]} for row in bounded.rows] == plain.rows
    assert bounded.column("value_low") == bounded.column("value_high") == plain.column("value")
    assert set(bounded.column("unknown")) == {""}
    assert not {"unknown", "assumed", "value_low"} & plain.rows[0].keys()


@pytest.mark.sampled
@pytest.mark.parametrize("block", [150, 1 << 20])
def test_batches_change_nothing(run, replay, monkeypatch, block):
    fleet_file(Path("f.csv"), [dict.fromkeys(oracle.BEST, "") | ship for ship in ships_with_gaps(3, 40)])
    options = ("--allow-unknown", "--assume", "FLIA=yes")
    whole = replay("f.csv", *options), run("classify", PAPER, "f.csv", *options)
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", block)
    pieces = replay("f.csv", *options), run("classify", PAPER, "f.csv", *options)
    assert [(each.status, each.out, each.err) for each in pieces] == [
        (0, each.out, each.err) for each in whole
    ]


@pytest.mark.parametrize("fleet", [lambda: without_columns(LEVELS_CSV, "COPF"), lambda: SHIPS_CSV])
def test_a_file_that_lacks_a_criterion_is_offered_both_ways_on(replay, fleet):
    done = replay(fleet())
    assert (done.status, "--allow-unknown" in done.err, "--assume COPF=" in done.err) == (1, True, True)


def test_an_assumption_stands_in_only_where_the_file_gives_no_value(replay):
    cells = [{"COPF": "low"}, {"COPF": ""}, {"COPF": "N/A", "AGES": "unknown"}]
    path = fleet_file(Path("f.csv"), [oracle.BEST | each for each in cells])
    done = replay(path, "--assume", "copf=Medium", "--assume", "age=12.5")
    assert done.column("COPF") == ["low", "medium", "medium"]
    assert done.column("assumed") == ["", "COPF", "AGES, COPF"]
    assert float(done.rows[2]["value"]) == pytest.approx(
        float(oracle.value(oracle.BEST | {"COPF": "medium", "AGES": Fraction(25, 2)}))
    )
    assert done.column("srp_points") == ["2", "0", "1"]
    assert "Assumed COPF = medium (Company performance) for 2 ships" in done.err
    assert "unknown" not in done.rows[0]


@pytest.mark.parametrize(
    ("option", "message"),
    [
        ("COPF=great", '"great" cannot stand in for COPF. Give low (low or very low company), medium'),
        ("AGES=-1", "Give a number of years"),
        ("COPFF=low", 'Did you mean "COPF"'),
        ("flag=Malta", '"flag" is not a criterion. Give a level for what follows from it: FLPF and FLIA.'),
        ("built=2010", "what follows from it: AGES."),
    ],
)
def test_a_wrong_assumption_is_refused(replay, option, message):
    assert message in replay(LEVELS_CSV, "--assume", option).err


def particulars(*rows):
    best = {"Type": "Container", "Age": "5", "Deficiencies": "0", "Detentions": "0"}
    best |= {"Company": "Synthetic Shipping", "Flag": "Malta", "RO": "BV"}
    return fleet_file(Path("f.csv"), [best | row for row in rows])


def test_each_kind_of_gap_is_unknown(replay):
    lists = (
        (CASES / "lists.toml")
        .read_text()
        .replace("[flags]", '[flags]\nTogo = { performance = "grey", imo_audit = "?" }')
    )
    text_file("l.toml", lists, '"Open Ltd" = "?"')
    rows = [
        {},
        {"Age": ""},
        {"Flag": "Not Known"},
        {"Type": "Cement carrier"},
        {"Flag": "Guinea FALSE"},
        {"Flag": "Togo"},
        {"Company": "Open Ltd"},
        {"RO": "#N/A"},
        {"Company": "Unlisted Ltd"},
    ]
    done = replay(particulars(*rows), "--lists", "l.toml", "--allow-unknown")
    assert done.column("unknown") == [
        "",
        "AGES",
        "FLPF, FLIA",
        "ACCI",
        "FLPF, FLIA",
        "FLIA",
        "COPF",
        "ROPF, RORE",
        "",
    ]


def test_a_name_that_is_not_recognised_is_never_assumed(replay):
    options = ("--lists", CASES / "lists.toml", "--assume", "ACCI=low")
    path = particulars({"Type": "Cement carrier"}, {"Type": ""})
    assert "unknown ship type" in replay(path, *options).err
    done = replay(path, *options, "--allow-unknown")
    assert (done.column("unknown"), done.column("assumed")) == (["ACCI", ""], ["", "ACCI"])


@pytest.mark.sampled
@pytest.mark.parametrize("row", [{"Age": "-3"}, {"Deficiencies": "lots"}, {"Company": "High"}])
@pytest.mark.parametrize("options", [["--allow-unknown"], ["--allow-unknown", "--assume", "AGES=3"]])
def test_a_malformed_cell_is_still_an_error(replay, row, options):
    assert replay(particulars({}, row), *options).status == 1


@pytest.mark.parametrize(
    "options",
    [
        ["--allow-unknown"],
        [f"--assume={each}" for each in ("FLPF=high", "FLIA=no", "COPF=low", "ROPF=low", "RORE=no")],
    ],
)
def test_without_lists_flags_keep_their_colour(replay, options):
    done = replay(particulars(*({"Flag": flag} for flag in ("Malta", "Palau", "Mongolia"))), *options)
    assert done.column("FLPF") == ["high", "low", "medium"]
    assert "flag list for 2025" in done.err


def test_a_bare_black_is_one_of_its_bands(replay):
    (row,) = replay(fleet_file(Path("f.csv"), [oracle.BEST | {"FLPF": "Black"}]), "--allow-unknown").rows
    assert float(row["value_high"]) == pytest.approx(float(oracle.value(oracle.BEST | {"FLPF": "low"})))


def test_an_inspected_ship_cannot_turn_out_uninspected(replay):
    cells = [("", "2"), ("0", ""), ("3", ""), ("", "")]
    ships = [oracle.BEST | {"DEFC": found, "Inspections": visits} for found, visits in cells]
    done = replay(fleet_file(Path("f.csv"), ships), "--allow-unknown")
    assert done.column("category_worst") == ["C2", "C3", "C1", "C3"]


def test_another_column_gives_what_the_first_lacks(replay):
    ship = {code: level for code, level in oracle.BEST.items() if code != "AGES"}
    done = replay(
        fleet_file(Path("f.csv"), [ship | {"Age": "", "Keel date": "2016-07-01"}]), "--assume", "AGES=30"
    )
    assert (done.column("AGES"), done.column("assumed")) == (["10.000000"], [""])


def test_an_empty_row_is_no_ship(replay):
    path = text_file("f.csv", "ship,Type", "a,Tug", ",", " , ", "b,")
    assert replay(path, "--allow-unknown").column("ship") == ["a", "b"]


def test_a_criterion_of_ones_own_ranges_over_all_numbers(replay, paper):
    session = with_own_criterion(paper, "=GT, t", (Fraction(-5), Fraction(5)), Kind.CONTINUOUS)
    (row,) = replay(
        fleet_file(Path("f.csv"), [oracle.BEST]), "--allow-unknown", session=saved(session, Path("s.toml"))
    ).rows
    # It ties with age, so its raw weight is 4.25 beside the paper's sum of 17.075.
    assert (float(row["value_low"]), float(row["value_high"])) == pytest.approx((100 * 17.075 / 21.325, 100))
    assert row["unknown"] == "'=GT, t"


def companies():
    """Big has the most ships, but no company could change their category. Two spellings are of Small."""
    rows = [{"Company": "Big", "Deficiencies": "not inspected"}] * 5
    return particulars(*rows, {"Company": "Aaa"}, {"Company": "Small"}, {"Company": "SMALL"})


def test_the_entries_that_settle_most_are_named_and_come_first(run, replay):
    assert run("lists", companies(), "--lists", CASES / "lists.toml", "-o", "l.toml").status == 0
    section = Path("l.toml").read_text().split("[companies]")[1].splitlines()
    assert section[2:6] == [
        'SMALL = "?"  # on 2 rows; settles 2 ships',
        'Aaa = "?"  # on 1 row; settles 1 ship',
        'Big = "?"  # on 5 rows',
        '"Synthetic Shipping" = "high"',
    ]
    notices = replay("f.csv", "--lists", "l.toml", "--allow-unknown").err
    assert 'company "SMALL": settles 2; company "Aaa": settles 1.' in notices


def test_lists_are_ranked_for_the_session_that_is_named(run, paper):
    session = saved(with_categories(paper, high_risk={}, lambda_23=Fraction(80)), Path("s.toml"))
    run("lists", companies(), "--lists", CASES / "lists.toml", "--session", session, "-o", "l.toml")
    assert Path("l.toml").read_text().split("[companies]")[1].splitlines()[2].startswith("Big")


@pytest.fixture
def two_unknown():
    """The paper's ships, without the companies of a1 and a2."""
    text = LEVELS_CSV.read_text().replace("no,medium,high", "no,,high", 2)
    return text_file("f.csv", text)


def test_analyses_leave_uncertain_ships_out_and_say_how_many(run, two_unknown):
    fleet = (two_unknown, "--allow-unknown", "--format", "csv")
    grid = run("robustness", PAPER, *fleet)
    shares = run("simulate", PAPER, *fleet, "--draws", 20)
    compared = run("compare", PAPER, PAPER, "--ships", *fleet)
    assert {int(row["C1"]) + int(row["C2"]) + int(row["C3"]) for row in rows_of(grid.out)} == {8}
    for done in (shares, compared):
        assert [row["ship"] for row in rows_of(done.out)] == oracle.NAMES[2:]
    assert all("unknown facts: 2 of 10 ships" in done.err for done in (grid, shares, compared))


def test_one_ships_grid_is_its_own_after_others_are_left_out(run, two_unknown):
    options = ("--allow-unknown", "--format", "csv", "--ship")
    expected = run("robustness", PAPER, LEVELS_CSV, *options, "a6").out
    assert run("robustness", PAPER, two_unknown, *options, "#6").out == expected
    assert '"a1" lacks COPF' in run("robustness", PAPER, two_unknown, *options, "a1").err


def test_an_analysis_without_one_whole_ship_says_what_to_do(run):
    done = run("simulate", PAPER, without_columns(LEVELS_CSV, "COPF"), "--allow-unknown")
    assert (done.status, "--assume" in done.err) == (1, True)


def test_explaining_a_ship_with_unknown_facts(run):
    arguments = ("explain", PAPER, without_columns(LEVELS_CSV, "COPF"), "a6", "--allow-unknown")
    assert "medium company: standard risk, with a value of 46.28" in run(*arguments).out
    found = json.loads(run(*arguments, "--format", "json").out)
    keys = ("category", "category_best", "category_worst", "srp_best", "srp_worst", "differs", "unknown")
    assert [found[key] for key in keys] == [None, "C2", "C3", "SRS", "HRS", False, ["COPF"]]
    assert (found["value_low"], found["value_high"]) == pytest.approx((38.73, 58.86), abs=0.005)
    assert rows_of(run(*arguments, "--format", "csv").out)[-1]["level"] == ""


def test_an_explanation_says_what_was_assumed(run):
    done = run("explain", PAPER, without_columns(LEVELS_CSV, "COPF"), "a6", "--assume", "COPF=low")
    assert "Assumed, not known: COPF" in done.out


@pytest.mark.sampled
@pytest.mark.parametrize("fleet", ["f.csv", SHIPS_CSV])
def test_the_report_gives_bounds(run, two_unknown, fleet):
    assert run("report", PAPER, fleet, "--allow-unknown", "-o", "r.html").status == 0
    page = Path("r.html").read_text("utf-8")
    assert "–78.33" in page
    assert ("unknown facts: 2 of 10 ships" in page) == (fleet == "f.csv")


@pytest.mark.parametrize("ending", ["xlsx", "parquet", "json"])
def test_each_format_holds_the_bounds(run, replay, two_unknown, ending):
    assert (
        run("classify", PAPER, two_unknown, "--allow-unknown", "--lists", LISTS, "-o", f"o.{ending}").status
        == 0
    )
    again = replay(f"o.{ending}", "--allow-unknown")
    for name in ("unknown", "category", "category_worst"):
        assert again.column(f"input_{name}") == again.column(name)


@pytest.mark.parametrize("option", ["--allow-unknown", "--assume=COPF=high"])
def test_a_column_that_may_give_a_missing_fact_is_pointed_out(replay, option):
    ship = {code: level for code, level in oracle.BEST.items() if code != "COPF"}
    path = fleet_file(Path("f.csv"), [ship | {"Company perfomance": "low", "Crew rating": "low"}])
    advice = "COPF=Company perfomance"
    notices = replay(path, option).err
    assert f'--column "{advice}"' in notices
    assert "Crew rating" not in notices
    assert replay(path, option, "--column", advice, "--details").column("COPF") == ["low"]


@pytest.mark.sampled
@pytest.mark.parametrize("stray", ["Total,,,2", "Source: a register,,,", "-,,-,tonnes", "55209672,,,"])
def test_a_total_or_a_footnote_is_not_taken_for_a_ship_in_silence(replay, stray):
    rows = ["imo,name,type,tonnage", "1000019,Alder,Tug,1", "1000021,Birch,,1", ",Cedar,Tug,"]
    Path("f.csv").write_text("\n".join([*rows, "", ",,,"]))
    assert "no usable fact" not in replay("f.csv", "--allow-unknown").err
    Path("f.csv").write_text("\n".join([*rows, stray]))
    done = replay("f.csv", "--allow-unknown")
    assert "no usable fact and no IMO number on 1 row, such as line 5" in done.err
