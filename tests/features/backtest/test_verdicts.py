"""A back-test's verdict claims no more than its files can show."""

import json
import random
from datetime import date, timedelta
from pathlib import Path

import pytest

import srp_tui
from srp_tui.core.session.criteria_edits import remove_criterion
from tests.support import oracle
from tests.support.builders import CASES, PAPER, RULES, fleet_file, rows_of, saved, text_file

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")

SAME_INSPECTION = CASES / "conclusions" / "same-inspection.csv"
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN")}
# Without an audit it is standard risk to both. Only the model tells it from one with many deficiencies.
PLAIN = oracle.BEST | {"FLIA": "no"}
DEFICIENT = PLAIN | {"DEFC": "medium"}


def held(ship, count):
    return [ship | {"held": "yes"}] * count


def let_go(ship, count):
    return [ship | {"held": "no"}] * count


def without(code, ships):
    return [{key: cell for key, cell in ship.items() if key != code} for ship in ships]


WON = held(DEFICIENT, 30) + let_go(PLAIN, 70)


@pytest.fixture
def tried(run):
    def tried(ships, *options, session=PAPER):
        fleet = fleet_file(Path("f.csv"), ships)
        done = run("backtest", session, fleet, "--outcome", "held", "--format", "json", *options)
        assert done.status == 0, done.err
        return json.loads(done.out)

    return tried


def test_the_verdict_says_what_was_measured(tried):
    found = tried(WON)
    # The model's 20 riskiest are all detained. The SRP ties all 100, so its 20 hold 6.
    assert found["found_difference"]["estimate"] == pytest.approx(14 / 30)
    assert found["summary"].startswith(
        "On 100 inspections with 30 detentions, the model ranks the detained ships higher than the SRP does."
    )
    assert "finds 67% of the detentions and the SRP 20%: +14 detentions (95% interval +" in found["summary"]
    assert found["without_company"]["auc_difference"] == found["auc_difference"]


def test_a_lead_that_rests_on_the_company_ratings_names_no_winner(tried, run):
    ships = held(PLAIN | {"COPF": "medium"}, 30) + let_go(PLAIN, 70)
    found = tried(ships, "--beside", RULES)
    second = found["without_company"]
    assert (found["auc_difference"]["low"], second["model"]["auc"], second["srp"]["auc"]) == (0.5, 0.5, 0.5)
    assert second["auc_difference"] == {"estimate": 0, "low": 0, "high": 0}
    for each in (found, *found["beside"]):
        assert (each["verdict"], each["reason"]) == ("cannot tell", "the lead rests on the company ratings")
        assert "; with every company rated alike, 0 (0 to 0)." in each["summary"]
    row, _ = rows_of(run("backtest", PAPER, "f.csv", "--outcome", "held", "--format", "csv").out)
    assert (row["verdict"], row["reason"]) == (found["verdict"], found["reason"])


def test_the_srp_does_not_win_by_the_company_ratings_either(tried):
    # The SRP gives a low company two points. To the model, a medium one and eleven years weigh more.
    low = PLAIN | {"COPF": "low"}
    found = tried(
        held(low, 20) + held(low | {"AGES": 12}, 20) + let_go(PLAIN | {"COPF": "medium", "AGES": 11}, 60)
    )
    assert (found["model"]["auc"], found["srp"]["auc"], found["without_company"]["srp"]["auc"]) == (
        0.5,
        1,
        0.5,
    )
    assert (found["verdict"], found["reason"]) == ("cannot tell", "the lead rests on the company ratings")


@pytest.mark.sampled
@pytest.mark.parametrize("options", [[], ["--allow-unknown"]])
def test_the_second_run_is_the_first_on_a_fleet_at_the_commonest_level(tried, options):
    chance = random.Random(5)
    ships = [oracle.random_ship(chance) | {"held": chance.choice(["yes", "no"])} for _ in range(90)]
    ships += [ship | {"COPF": "medium"} for ship in ships[:40]]
    second = tried(ships, *options)["without_company"]
    alike = tried([ship | {"COPF": "medium"} for ship in ships], *options)
    assert second == {key: alike[key] for key in second}


def test_without_the_srp_the_model_is_still_run_twice(tried, paper):
    session = saved(remove_criterion(paper, "ROPF"), Path("s.toml"))
    ships = held(PLAIN | {"COPF": "medium"}, 20) + let_go(PLAIN, 80)
    found = tried(without("ROPF", ships), session=session)
    assert "holds 100% of the detentions, and 20% with every company rated alike" in found["summary"]
    assert (found["without_company"]["srp"], found["baselines"]["profiles"]["auc"]) == (None, None)


def test_counts_beside_the_outcome_may_be_those_of_the_same_inspection(run, model):
    found = srp_tui.backtest(model, SAME_INSPECTION, outcome="Detained")
    assert found["verdict"] == "cannot tell"
    assert (
        found["reason"] == 'the columns "Deficiency_Count" and "Detentions" may be from the same inspection'
    )
    words = " ".join(run("backtest", PAPER, SAME_INSPECTION, "--outcome", "Detained").out.split())
    assert "--column DEFC=Deficiency_Count --column DETN=Detentions" in words
    found = srp_tui.backtest(model, SAME_INSPECTION, outcome="Detained", columns={"DETN": "Detentions"})
    assert found["reason"] == 'the column "Deficiency_Count" may be from the same inspection'


def test_naming_the_column_affirms_it(tried):
    ships = without("DEFC", [ship | {"Deficiencies": ship["DEFC"]} for ship in WON])
    assert tried(ships)["verdict"] == "cannot tell"
    assert tried(ships, "--column", "DEFC=Deficiencies")["verdict"] == "model"


def test_outcomes_beside_a_history_need_the_day_on_which_it_ends(tried):
    rows = [f"s{number},2025-01-01,{9 * (number <= 30)},no" for number in range(1, 101)]
    history = ("--inspections", text_file("i.csv", "ship,date,deficiencies,detained", *rows))
    assert tried(WON, *history)["reason"] == "the inspections may include the outcome"
    found = tried(WON, *history, "--as-of", "2025-02-01")
    assert found["verdict"] == "model"
    assert "records are not whole: i.csv covers only 0 of the 36 months" in found["summary"]


def test_the_baselines_and_when_age_does_as_well(tried):
    old = PLAIN | {"AGES": 11}
    found = tried(held(old, 30) + held(PLAIN | {"DEFC": "high"}, 10) + let_go(PLAIN, 60))
    # A quarter of the detained ships are new, and only they are high risk.
    assert found["baselines"] == {
        "age": {"auc": 0.875},
        "categories": {"auc": 0.625},
        "profiles": {"auc": 0.5},
    }
    assert "alone" not in found["summary"]
    found = tried(held(old, 30) + let_go(PLAIN, 70))
    assert found["verdict"] == "model"
    assert "Age alone does as well as the model: it scores 1.000 against 1.000." in found["summary"]
    assert "three categories alone do no better than the SRP's three profiles" in found["summary"]


def test_age_is_said_to_do_as_well_where_only_the_companies_beat_it(tried):
    ships = held(PLAIN | {"AGES": 11}, 30) + held(PLAIN | {"COPF": "medium"}, 20) + let_go(PLAIN, 70)
    assert (
        "as the model with every company rated alike: it scores 0.800 against 0.800"
        in tried(ships)["summary"]
    )


def test_a_winner_that_is_no_better_than_luck_is_called_so(tried):
    # The model is right about half the detained ships. The SRP gives its points to those let go.
    tanker = PLAIN | {"ACCI": "high"}
    found = tried(held(PLAIN | {"AGES": 11}, 25) + held(PLAIN, 25) + let_go(tanker, 50))
    assert (found["verdict"], found["model"]["auc"], found["srp"]["auc"]) == ("model", 0.5, 0)
    assert "Picking at random could do as well as either." in found["summary"]
    assert "random" not in tried(WON)["summary"]


def test_the_verdict_names_the_assumptions_that_were_used(tried):
    found = tried(without("COPF", WON), "--assume", "COPF=medium", "--assume", "RORE=no")
    assert "detentions, assuming Company performance (COPF) = medium, the model ranks" in found["summary"]


def test_the_verdict_counts_what_was_left_out(tried):
    ships = WON + held(PLAIN | {"ROPF": ""}, 7) + held(PLAIN | {"AGES": "old"}, 2)
    found = tried(ships, "--allow-unknown", "--skip-bad-rows")
    assert found["left_out"] == {"bad_rows": 2, "unknown_facts": 7}
    assert found["summary"].startswith("On 100 inspections with 30 detentions (9 more left out),")


def of_companies(names):
    """One company's 30 ships are deficient and detained. Of the others, three in ten are detained anyway."""
    rest = (held(PLAIN, 3) + let_go(PLAIN, 7)) * 27
    return [ship | names(place // 30, place) for place, ship in enumerate(held(DEFICIENT, 30) + rest)]


@pytest.mark.sampled
@pytest.mark.parametrize(
    "names",
    [
        lambda company, place: {"Company": f"Synthetic Line {company}"},
        lambda company, place: {"Company": f"synthetic-line {company}{'.' * place}"},
        lambda company, place: {"Company IMO": 1000000 + company},
        lambda company, place: {
            "Company": f"L{company}",
            "Company IMO": 1000000 + company if place % 2 else "",
        },
        lambda company, place: {"Company": "" if company else "Synthetic Line"},
    ],
    ids=["names", "spellings", "numbers", "some numbers", "the others have none"],
)
def test_a_lead_from_one_companys_ships_could_be_chance(tried, names):
    assert tried(of_companies(lambda company, place: {}))["verdict"] == "model"
    found = tried(of_companies(names))
    assert (found["resampled"], found["reason"]) == ("companies", "the interval holds 0")


@pytest.mark.parametrize("companies", [1, 4])
def test_with_very_few_companies_the_verdict_is_about_them_alone(tried, companies):
    found = tried(
        [ship | {"Company": f"Synthetic Line {place % companies}"} for place, ship in enumerate(WON)]
    )
    assert (found["resampled"], found["found_difference"]) == ("ships", tried(WON)["found_difference"])
    assert "may not hold for others" in found["summary"]


@pytest.fixture
def on_history(run):
    """One ship, inspected on some days."""

    def on_history(days, *options, detained="no"):
        rows = [f"s1,{day},0,{detained}" for day in days]
        history = text_file("i.csv", "ship,date,deficiencies,detained", *rows)
        fleet = fleet_file(Path("f.csv"), [PARTICULARS | {"AGES": 20}])
        done = run("backtest", PAPER, fleet, "--inspections", history, "--format", "json", *options)
        return json.loads(done.out) if done.status == 0 else done.err

    return on_history


YEARS = [f"{year}-06-01" for year in range(2018, 2026)]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("options", "period", "cases"),
    [
        ([], ("2021-06-01", "2025-06-01"), 5),
        (["--history-from", "2016-01-01"], ("2019-01-01", "2025-06-01"), 7),
        (["--history-from", "2021-01-01"], ("2024-01-01", "2025-06-01"), 2),
        (["--history-to", "2023-12-31"], ("2021-06-01", "2023-12-31"), 3),
    ],
)
def test_the_cases_are_those_whose_history_the_file_covers(on_history, options, period, cases):
    found = on_history(YEARS, *options)
    assert ((found["from"], found["to"]), found["cases"]) == (period, cases)
    assert "part of the history" not in found["summary"]


def test_cases_with_part_of_their_history_are_in_the_verdict_or_left_out(on_history):
    options = ["--from", "2019-01-01", "--history-to", "2024-12-31", "--to", "2026-01-01"]
    assert "only part of the history before 3 inspections" in on_history(YEARS, *options)["summary"]
    found = on_history(YEARS, *options, "--allow-unknown")
    assert (found["cases"], found["left_out"]) == (4, {"unknown_facts": 3})


def test_a_hole_in_the_history_is_in_the_verdict(on_history):
    days = [date(2018, 1, 1) + timedelta(weeks=week) for week in range(400)]
    found = on_history([day for day in days if day.year != 2021])
    assert "no row between 2020-12-28 and 2022-01-03" in found["summary"]


@pytest.mark.parametrize("options", [[], ["--allow-unknown"], ["--assume", "DEFC=low"]])
def test_a_list_of_detentions_gets_no_verdict(on_history, options):
    days = [f"{year}-06-01" for year in range(2010, 2026)]
    assert "also needs the inspections that ended well" in on_history(days, *options, detained="yes")


def test_nor_does_one_that_has_only_their_dates_or_is_a_fleet(run, tried):
    found = tried(held(PLAIN, 30))
    assert found["summary"].endswith("a list of detentions says nothing of the ships that were let go.")
    history = text_file("i.csv", "ship,date of detention", "s1,2020-01-01", "s2,2024-01-01")
    assert "every row is a detention" in run("backtest", PAPER, "f.csv", "--inspections", history).err
