"""`srp-tui backtest`, and the same from Python."""

import json
from pathlib import Path

import openpyxl
import polars as pl
import pytest

import srp_tui
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.storage import bundled
from tests.support import oracle
from tests.support.builders import (
    PAPER,
    RULES,
    fleet_file,
    regime_file,
    rows_of,
    saved,
    text_file,
    with_own_criterion,
)

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")

DEMO = {"lists": bundled.SYNTHETIC_LISTS, "as_of": "2026-07-01"}
DEMO_ARGUMENTS = [
    *(bundled.SYNTHETIC_FLEET, "--lists", bundled.SYNTHETIC_LISTS, "--as-of", "2026-07-01"),
    *("--inspections", bundled.SYNTHETIC_INSPECTIONS),
]


@pytest.fixture
def six(run):
    """Ships whose risks fall as 6, 5, 4, 4, 2, 1, of which the first and the third were detained."""

    def six(*options, header="held", without=(), more=None, session=PAPER):
        best = {code: level for code, level in oracle.BEST.items() if code not in without} | (more or {})
        cases = zip([24, 18, 11, 11, 5, 1], ["yes", "no", "yes", "no", "no", "no"], strict=True)
        fleet_file(Path("f.csv"), [best | {"AGES": age, header: outcome} for age, outcome in cases])
        return run("backtest", session, "f.csv", "--outcome", header, *options)

    return six


def test_the_worked_example_as_json(six):
    found = json.loads(six("--format", "json").out)
    assert (found["cases"], found["detentions"], found["model"]["auc"]) == (6, 2, 0.8125)
    assert found["model"]["found"] == pytest.approx({"5": 0.15, "10": 0.3, "20": 0.5, "50": 0.75})
    # The two oldest have a point each: the first beats three and ties one, and the third ties three.
    assert found["srp"]["auc"] == 5 / 8
    assert found["auc_difference"]["estimate"] == 0.1875
    assert found["model"]["rates"]["C1"] == {"cases": 6, "detentions": 2, "rate": pytest.approx(1 / 3)}
    assert (found["verdict"], found["reason"]) == ("cannot tell", "too few detentions")
    assert not found["synthetic"]


def test_the_view_has_verdict_curves_rates_and_caveats(six):
    done = six()
    words = " ".join(done.out.split())
    assert words.startswith("On 6 inspections with 2 detentions, we cannot tell whether the model")
    assert "model 15% 30% 50% 75% 0.813" in words
    assert "+0.188 (95% interval" in words
    assert "model 33.3% of 6 – –" in words
    assert all(each in words for each in ("picked by the old regime", "are today's"))
    # At 20% of the cases the model has found half the detentions, and the SRP 30%.
    chart = [line[6:].ljust(81) for line in done.out.splitlines() if line[5:6] in ("┤", "│")][::-1]
    assert (chart[10][16], chart[6][16], chart[4][16], chart[20][80]) == ("●", "○", "·", "*")


def test_rows_and_files(six):
    model, srp = rows_of(six("--format", "csv").out)
    assert (model["auc"], model["verdict"], srp["ranking"], srp["auc"]) == (
        "0.812500",
        "cannot tell",
        "srp",
        "0.625000",
    )
    cases = rows_of(six("--cases", "--format", "csv").out)
    assert [(row["ship"], row["detained"], row["srp_points"]) for row in cases[:2]] == [
        ("s1", "true", "1"),
        ("s2", "false", "1"),
    ]
    assert "old regime" in six("-o", "b.xlsx").err
    assert openpyxl.load_workbook("b.xlsx").active["D2"].value == 0.8125
    assert six("--cases").status == 2


def test_an_outcome_is_never_read_as_the_ships_record(six):
    assert "no column gives DETN" in six(header="Detention", without=["DETN"]).err
    for done in (
        six("--format", "json", "--assume", "DETN=no", header="Detention", without=["DETN"]),
        six("--format", "json", header="Detention"),
    ):
        assert json.loads(done.out)["model"]["auc"] == 0.8125
    assert "both the outcome and a fact" in six("--column", "DETN=held", without=["DETN"]).err


def test_another_regime_moves_only_the_srp(six):
    regime = regime_file(("above = 12", "above = 20"))
    found = json.loads(six("--format", "json", "--regime", regime).out)
    assert (found["model"]["auc"], found["srp"]["auc"]) == (0.8125, 0.75)


@pytest.mark.sampled
@pytest.mark.parametrize("options", [[], ["--allow-unknown"]])
def test_without_the_srp_there_is_no_winner(six, paper, options):
    session = saved(remove_criterion(paper, "COPF"), Path("s.toml"))
    found = json.loads(six("--format", "json", *options, session=session, without=["COPF"]).out)
    assert (found["model"]["auc"], found["srp"], found["reason"]) == (0.8125, None, "no srp")
    assert "which needs facts that the files lack" in six(*options, session=session, without=["COPF"]).out


def test_sessions_side_by_side_share_their_cases(run, paper):
    own = saved(with_own_criterion(paper), Path("own.toml"))
    cases = [("poor", "yes"), ("good", "no"), ("", "no"), ("good", "no")]
    fleet_file(Path("f.csv"), [oracle.BEST | {"Crew state": crew, "held": held} for crew, held in cases])
    options = ["--outcome", "held", "--allow-unknown", "--column", "CREW=Crew state", "--beside", PAPER]
    found = json.loads(run("backtest", own, "f.csv", *options, "--format", "json").out)
    (other,) = found["beside"]
    assert (found["cases"], found["left_out"]) == (3, {"unknown_facts": 1})
    assert (found["model"]["auc"], other["model"]["auc"], other["session"]) == (1, 0.5, str(PAPER))
    assert other["auc_difference_from_first"]["estimate"] == -0.5
    assert "Left out: 1 inspection with unknown facts" in run("backtest", own, "f.csv", *options).out


@pytest.mark.parametrize(
    ("options", "words"),
    [
        ([], "Add --inspections FILE"),
        (["--outcome", "hold"], 'Did you mean "held"'),
        (["--outcome", "ship"], "neither yes nor no"),
        (["--outcome", "held", "--from", "2020-01-01"], "every row is a case"),
        (["--outcome", "held", "--by-inspection"], "not both"),
        (["--inspections", "i.csv", "--from", "2021-01-01", "--to", "2020-01-01"], "lies after the last"),
        (["--inspections", "i.csv", "--from", "2025-01-01"], "no inspection is a case"),
        (["--inspections", "i.csv", "--from", "2020-01-01", "--allow-unknown"], "none is certain in 1 case"),
        (["--inspections", "bare.csv", "--assume", "DETN=no"], "whether each ship was detained"),
        (["--inspections", "other.csv", "--from", "2020-01-01", "--assume", "COPF=low"], "none of its ships"),
    ],
)
def test_refusals_name_a_remedy(run, options, words):
    lacking = {"COPF": ""} if "--allow-unknown" in options else {}
    fleet_file(Path("f.csv"), [oracle.BEST | {"held": "yes"} | lacking])
    text_file("i.csv", "ship,date,deficiencies,detained", "s1,2024-01-01,0,no")
    text_file("bare.csv", "ship,date,deficiencies", "s1,2024-01-01,0")
    text_file("other.csv", "ship,date,deficiencies,detained", "s9,2024-01-01,0,no")
    done = run("backtest", PAPER, "f.csv", *options)
    assert (done.status, done.out) == (1, "")
    assert words in done.err


def test_the_demos_history_leaves_its_results_alone(model):
    alone = srp_tui.classify(model, bundled.SYNTHETIC_FLEET, details=True, **DEMO)
    inspections = bundled.SYNTHETIC_INSPECTIONS
    assert srp_tui.classify(
        model, bundled.SYNTHETIC_FLEET, details=True, inspections=inspections, **DEMO
    ).equals(alone)


def test_the_demos_result_is_marked_in_every_form(run):
    assert run("backtest", PAPER, *DEMO_ARGUMENTS).out.startswith("! SYNTHETIC")
    done = run("backtest", PAPER, *DEMO_ARGUMENTS, "--format", "csv")
    assert ("evidence of nothing" in done.err, rows_of(done.out)[0]["synthetic"]) == (True, "true")


def test_python_gives_the_commands_json(run, model):
    options = ["--from", "2024-01-01", "--to", "2025-12-31", "--seed", "7", "--beside", RULES]
    printed = json.loads(run("backtest", PAPER, *DEMO_ARGUMENTS, *options, "--format", "json").out)
    found = srp_tui.backtest(
        model,
        pl.read_csv(bundled.SYNTHETIC_FLEET, infer_schema=False),
        inspections=bundled.SYNTHETIC_INSPECTIONS,
        since="2024-01-01",
        until="2025-12-31",
        seed=7,
        beside={str(RULES): srp_tui.build_model(srp_tui.load_session(RULES))},
        **DEMO,
    )
    assert "which prove nothing" in found["summary"]
    for first_named in (found, printed):
        del first_named["summary"]
    assert found == printed
    rows = rows_of(bundled.SYNTHETIC_INSPECTIONS.read_text())
    assert found["cases"] == sum("2024" <= row["Date"] < "2026" for row in rows)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"seed": 1.5}, "seed: .*whole number"),
        ({"seed": -1}, "cannot be negative"),
        ({"since": 2020}, "since: "),
        ({"beside": [PAPER]}, "beside: .*mapping"),
        ({"beside": {"other": PAPER}}, "beside: .*build_model"),
        ({"inspection": "i.csv"}, 'Did you mean "inspections"'),
    ],
)
def test_a_wrong_argument_says_what_is_wanted(model, arguments, message):
    with pytest.raises(srp_tui.SrpError, match=message):
        srp_tui.backtest(model, "f.csv", **arguments)
