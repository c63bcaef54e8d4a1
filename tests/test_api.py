from datetime import date, datetime
from decimal import Decimal
from fractions import Fraction

import numpy as np
import pandas as pd
import polars as pl
import pytest

import srp_tui
from tests.support import oracle
from tests.support.builders import CASES, LEVELS_CSV, LISTS, PAPER, SHIPS_CSV, regime_file

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")


@pytest.mark.sampled
@pytest.mark.parametrize(
    "frame",
    [
        lambda: pl.scan_csv(SHIPS_CSV),
        lambda: pd.read_csv(SHIPS_CSV),
        lambda: pd.read_csv(SHIPS_CSV, index_col="Ship"),
        lambda: pd.read_csv(SHIPS_CSV).convert_dtypes(),
        lambda: pd.read_csv(SHIPS_CSV).astype({"Flag": "category", "Age": "float32", "Detentions": object}),
        lambda: pd.read_csv(SHIPS_CSV).assign(mixed=[1, "a", None, 2.5, [], {}, b"x", date.min, True, pd.NA]),
    ],
)
def test_lazy_and_pandas_frames(model, frame):
    results = srp_tui.classify(model, frame(), lists=LISTS)
    assert results["Ship"].to_list() == oracle.NAMES
    assert results["value"].to_list() == pytest.approx(oracle.PRINTED_VALUES, abs=0.01)


def test_what_pandas_calls_missing_is_missing(model):
    frame = pd.DataFrame([oracle.BEST] * 3).drop(columns="AGES")
    frame["Keel date"] = pd.to_datetime(["2016-07-01", None, "2006-07-01"])
    frame["COPF"] = ["high", "high", np.nan]
    frame[7] = frame["FLIA"] = pd.array([True, True, None], dtype="boolean")
    results = srp_tui.classify(model, frame, as_of="2026-07-01", allow_unknown=True, details=True)
    assert results["AGES", "unknown"].rows() == [(10, None), (None, "AGES"), (20, "COPF, FLIA")]


@pytest.mark.sampled
@pytest.mark.parametrize(
    "day",
    [
        "2024-08-06",
        "2024-08-06T10:00:00",
        date(2024, 8, 6),
        datetime(2024, 8, 6, 23),
        pd.Timestamp("2024-08-06"),
    ],
)
def test_a_date_may_be_text(model, day):
    path = CASES / "row-per-inspection.csv"
    results = srp_tui.classify(model, path, lists=CASES / "lists.toml", by_inspection=True, as_of=day)
    assert results["Date", "category"].rows() == [("05.08.2024", "C2"), ("06.08.2024", "C1")]


def test_assumptions_unknowns_and_regimes(model):
    ships = pl.read_csv(LEVELS_CSV).drop("COPF", "AGES")
    regime = regime_file(("high_risk_points = 5", "high_risk_points = 3"))
    with pytest.warns(srp_tui.SrpWarning) as notices:
        results = srp_tui.classify(model, ships, assume={"AGES": 22}, allow_unknown=True, regime=regime)
    a6 = results.row(5, named=True)
    assert (a6["value_low"], a6["value_high"]) == pytest.approx((38.73, 58.86), abs=0.005)
    assert [a6[key] for key in ("category", "srp", "unknown", "assumed")] == [None, "HRS", "COPF", "AGES"]
    said = " ".join(str(each.message) for each in notices)
    assert all(words in said for words in ("Assumed AGES = 22", "The category is certain for"))


@pytest.mark.parametrize("z", [3.25, "3.25", Decimal("3.25"), Fraction(13, 4), np.float64(3.25)])
def test_a_number_of_any_kind(paper, z):
    assert srp_tui.build_model(paper, z=z).z == Fraction(13, 4)


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ({"model": "session"}, "model: .*build_model"),
        ({"fleet": [{"ship": "a"}]}, "fleet: found a list. Give a file's path, or a Polars or pandas frame"),
        ({"fleet": None}, "fleet: found None"),
        ({"fleet": pd.Series([1])}, "fleet: found a Series"),
        ({"fleet": pd.DataFrame()}, "the frame"),
        ({"fleet": pl.DataFrame()}, "the frame"),
        ({"fleet": pl.scan_csv("nowhere.csv")}, "query fails"),
        ({"fleet": "a\0b"}, "fleet: "),
        ({"lists": {"flags": {}}}, "lists: .*path"),
        ({"inspections": pl.DataFrame()}, "inspections: .*path"),
        ({"regime": 5}, "regime: found 5"),
        ({"as_of": "01/07/2026"}, 'as_of: .*"2026-07-01"'),
        ({"as_of": 2026}, "as_of: found 2026"),
        ({"as_of": pd.NaT}, "as_of: "),
        ({"sheet": 0}, "sheet: .*Give text"),
        ({"fleet": pl.DataFrame({"ship": ["a"]}), "sheet": "Ships"}, "sheet: a frame has no sheets"),
        ({"encoding": 1252}, "encoding: "),
        ({"columns": ["age=Alter"]}, "columns: .*mapping"),
        ({"columns": {"age": None}}, "columns: found None"),
        ({"assume": "COPF=low"}, "assume: .*mapping"),
        ({"assume": {"COPF": "great"}}, "cannot stand in"),
        ({"allow_unknown": "no"}, "allow_unknown: .*True or False"),
        ({"details": ["AGES"]}, "details: "),
        ({"dates": "dmy"}, "day-first"),
    ],
)
def test_a_wrong_argument_of_classify_says_what_is_wanted(model, arguments, message):
    with pytest.raises(srp_tui.SrpError, match=message):
        srp_tui.classify(**{"model": model, "fleet": LEVELS_CSV, **arguments})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda paper: srp_tui.load_session(None), "path: found None"),
        (lambda paper: srp_tui.build_model(PAPER), "session: .*load_session"),
        (lambda paper: srp_tui.build_model(paper, z="four"), "z: found 'four'. Give a number"),
        (lambda paper: srp_tui.build_model(paper, lambda_23=True), "lambda_23: "),
        (lambda paper: srp_tui.build_model(paper, lambda_12=float("nan")), "lambda_12: .*finite"),
        (lambda paper: srp_tui.classify(paper, LEVELS_CSV), "found a Session. Give a Model"),
    ],
)
def test_so_does_one_of_the_others(paper, call, message):
    with pytest.raises(srp_tui.SrpError, match=message):
        call(paper)


def test_errors_name_arguments_and_not_flags(model):
    with pytest.raises(srp_tui.SrpError) as refusal:
        srp_tui.classify(model, pl.read_csv(LEVELS_CSV).select(pl.nth(0, 1)))
    assert "allow_unknown=True gives the range" in refusal.value.remedy
    assert 'columns={"AGES": "HEADER"}' in str(refusal.value)
    assert "--" not in str(refusal.value)
    with pytest.raises(
        srp_tui.SrpError, match=r'inspections="FILE"; or by_inspection=True.*outcome="HEADER"'
    ):
        srp_tui.backtest(model, LEVELS_CSV)


def test_so_do_warnings_which_point_at_the_caller(model):
    twice = pl.read_csv(LEVELS_CSV).with_columns(imo=1000019)
    with pytest.warns(srp_tui.SrpWarning, match="add by_inspection=True") as caught:
        srp_tui.classify(model, twice)
    assert {each.filename for each in caught} == {__file__}
