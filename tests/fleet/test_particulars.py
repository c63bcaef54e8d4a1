"""From particulars to levels, and what is refused on the way."""

import re
import tomllib
from collections import Counter
from datetime import date
from fractions import Fraction
from pathlib import Path

import pytest

from srp_tui.core.model.criteria import Kind
from srp_tui.core.session.criteria_edits import remove_criterion
from srp_tui.fleet.parsing.dates import age_on
from srp_tui.regimes.flags import country_code
from srp_tui.regimes.regime_file import load_regime
from tests.support import oracle
from tests.support.builders import LISTS, PAPER, SHIPS_CSV, fleet_file, rows_of, saved, with_own_criterion


@pytest.fixture
def classify(replay):
    """Classify the best ship once for each dict of cells, which stand in for the criteria in `without`."""

    def classify(*rows, without="", options=(), session=PAPER):
        base = {code: level for code, level in oracle.BEST.items() if code not in without.split()}
        path = fleet_file(Path("f.csv"), [base | row for row in rows])
        return replay(path, *options, session=session)

    return classify


def each(header, *cells):
    return [{header: cell} for cell in cells]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("code", "header", "meanings"),
    [
        (
            "DEFC",
            "Deficiencies",
            {"0": "low", "5": "low", "6": "medium", "6.0": "medium", "Not inspected": "high"},
        ),
        ("DETN", "No. of detentions", {"0": "no", "1": "one", "2": "more", "7": "more", "1.00E+00": "one"}),
        (
            "COPF",
            "Company performance",
            {"Very Low": "low", "LOW": "low", "Medium": "medium", "High": "high"},
        ),
        ("ROPF", "ROPF (g8)", {"very low": "low", "Not listed": "medium", "high": "high"}),
        (
            "FLPF",
            "Flag performance",
            {
                "White": "high",
                "Gray": "medium",
                "Black, medium risk": "low",
                "High risk": "very low",
                "Black (medium to high)": "very low",
            },
        ),
        ("FLIA", "IMO audit", {"Y": "yes", "N": "no", "TRUE": "yes", "0": "no"}),
        (
            "ACCI",
            "Ship type",
            {
                "Oil tanker/Chemical tanker ": "high",
                "RO-PAX ship": "high",
                "Oil/Chemical tanker": "high",
                "Container/ro-ro cargo ship": "low",
            },
        ),
    ],
)
def test_the_regimes_own_words(classify, code, header, meanings):
    assert classify(*each(header, *meanings), without=code).column(code) == list(meanings.values())


def test_the_2025_flag_list_is_whole():
    flags = load_regime().flag_list.colours
    counts = Counter(flags.values())
    assert counts == {
        "white": 40,
        "grey": 19,
        "black medium": 4,
        "black medium to high": 3,
        "black very high": 3,
    }
    assert len(set(map(country_code, flags)) - {None}) == 69


def test_the_twelfth_anniversary_is_not_yet_more_than_twelve(classify):
    done = classify(*each("Keel date", "2014-07-01", "2014-06-30"), without="AGES")
    assert done.column("srp_points") == ["0", "1"]
    assert classify(*each("AGES", "12", "12.000000000000000001", "12,0")).column("srp_points") == [
        "0",
        "1",
        "0",
    ]


def test_ages_are_exact_across_leap_years():
    assert age_on(date(2020, 2, 29), date(2021, 2, 28)) == 1
    assert age_on(date(2003, 7, 3), date(2024, 1, 3)) == 20 + Fraction(184, 366)


def test_a_bare_year_counts_from_its_last_day(classify):
    ages = classify(*each("Year of build", "2013", "2026"), without="AGES").column("AGES")
    assert list(map(float, ages)) == pytest.approx([12 + 182 / 365, 0], abs=1e-6)


def test_day_or_month_first_is_never_guessed(classify):
    rows = each("Built", "05/02/2019", "01.08.2019")
    assert "--dates day-first" in classify(*rows, without="AGES").err
    told = classify(*rows, without="AGES", options=["--dates", "day-first"]).column("AGES")
    assert told == classify(*each("Built", "2019-02-05", "2019-08-01"), without="AGES").column("AGES")
    assert "has the day first" in classify(*each("Built", "25/02/2019", "02/25/2019"), without="AGES").err


def test_two_columns_for_one_fact_must_agree(classify):
    row = {"Age": "5", "Year built": "2000"}
    assert '--column "AGES=Age" or --column "year_built=Year built"' in classify(row, without="AGES").err
    assert classify(row, without="AGES", options=["--column", "age=Age"]).column("AGES") == ["5.000000"]
    assert classify({"Age": "26", "Year built": "2000"}, without="AGES").status == 0


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("rows", "without", "message"),
    [
        (each("FLPF", "White", "High"), "", '"High" could mean two things'),
        (each("DEFC", "3", "high"), "", '"high" could mean two things'),
        (each("Flag risk", "high"), "FLPF", "not a place on the flag list"),
        (each("FLPF", "Black"), "", "needs its band"),
        (each("Type", "high"), "ACCI", "unknown ship type"),
        (each("Type", "Bulk carier"), "ACCI", '"Bulk carier": Bulk carrier?'),
        (each("Company", "Low"), "COPF", "--column COPF=HEADER"),
        (each("Company", ""), "COPF", "missing"),
        (each("Flag", "N.A."), "FLPF FLIA", "missing"),
        (each("Flag", "Honk Kong"), "FLPF FLIA", 'line 2: "Honk Kong": Hong Kong?'),
        *(
            (each("AGES", age), "", cause)
            for age, cause in [
                ("", "missing"),
                ("NaN", "missing"),
                ("-1", "negative"),
                ("inf", "not a number"),
                ("1998", "year_built"),
                ("1e-999999999", "not a number"),
            ]
        ),
        (each("Built", "2031-01-01"), "AGES", "lies after 2026-07-01"),
        (each("Built", "2019-02-30"), "AGES", "no such date"),
        (each("DETN", "1.5"), "", "not a level"),
        ([{"DEFC": "4", "Inspections": "0"}], "", "contradicts"),
        (each("Alter", "3"), "AGES", "no column gives AGES"),
    ],
)
def test_what_is_unclear_is_never_scored(classify, rows, without, message):
    done = classify(*rows, without=without, options=["--lists", LISTS])
    assert (done.status, done.out) == (1, "")
    assert message in done.err


def test_no_inspections_means_not_inspected(classify):
    rows = [
        {"Deficiencies": count, "Inspections": visits}
        for count, visits in [("", "0"), ("0", "0"), ("0", "2")]
    ]
    assert classify(*rows, without="DEFC").column("DEFC") == ["high", "high", "low"]


def test_names_that_the_lists_lack_are_treated_as_the_regime_does(classify):
    done = classify(
        {"Flag": "NA", "RO": "Little Register", "Company": "ISM 121"},
        without="FLPF FLIA ROPF RORE COPF",
        options=["--lists", LISTS],
    )
    assert [done.column(code)[0] for code in ("FLPF", "FLIA", "ROPF", "RORE", "COPF")] == [
        "medium",
        "no",
        "medium",
        "no",
        "medium",
    ]
    assert all(words in done.err for words in ("1 flag", "1 RO", '"ISM 121" (near "ISM 12")'))


def test_particulars_without_lists_point_to_the_command(run):
    assert "srp-tui lists" in run("classify", PAPER, SHIPS_CSV).err


def test_a_lists_file_is_written_open_and_works_once_filled_in(run):
    Path("f.csv").write_text(
        SHIPS_CSV.read_text()
        .replace("General cargo", "Cement carrier")
        .replace("Cyprus", "Togo")
        .replace("ISM 3,", "0012,")
    )
    assert run("lists", "f.csv", "-o", "l.toml").status == 0
    written = tomllib.loads(Path("l.toml").read_text())
    assert (written["flags"]["Togo"], written["types"], written["companies"]["0012"]) == (
        {"performance": "black medium", "imo_audit": "?"},
        {"Cement carrier": "?"},
        "?",
    )
    assert "leaves imo_audit open" in run("classify", PAPER, "f.csv", "--lists", "l.toml").err
    filled = (
        Path("l.toml")
        .read_text()
        .replace('audit = "?"', "audit = true")
        .replace('sed = "?"', "sed = true")
        .replace('= "?"', '= "high"')
    )
    Path("l.toml").write_text(filled)
    assert run("classify", PAPER, "f.csv", "--lists", "l.toml").status == 0
    assert run("lists", "f.csv", "-o", "l.toml").status == 1
    assert Path("l.toml").read_text() == filled


@pytest.mark.parametrize(
    ("entry", "message"),
    [
        ('Togo = { performance = "black" }', "flags.Togo.performance: .*Give its band"),
        ('Togo = { performance = "grey", imo_adit = true }', 'Did you mean "imo_audit"'),
        ('IT = { performance = "grey", imo_audit = true }', '"IT" and "Italy" are the same name'),
    ],
)
def test_a_bad_lists_file_is_refused(run, entry, message):
    Path("l.toml").write_text(LISTS.read_text().replace("[flags]", f"[flags]\n{entry}"))
    assert re.search(f"l.toml: .*{message}", run("classify", PAPER, SHIPS_CSV, "--lists", "l.toml").err)


def test_an_inspections_file_gives_the_largest_count_within_36_months(classify):
    visits = {
        "s1": [("2024-01-01", 5, "no"), ("2025-01-01", 5, "no"), ("2026-07-01", 5, "Y")],
        "S2 ": [("2023-07-01", 6, "yes"), ("2025-01-01", 0, "yes"), ("2026-01-01", 0, "no")],
        "s3": [("2023-06-30", 9, "yes"), ("2026-07-02", 9, "yes")],
        "s4": [("2025-01-01", 1, "yes"), ("2025-01-01", 1, "yes")],
        "stranger": [("2025-01-01", 0, "no")],
    }
    lines = [f"{ship},{day},{count},{held}" for ship, rows in visits.items() for day, count, held in rows]
    Path("i.csv").write_text("\n".join(["ship,date,deficiencies,detained", *lines]))
    done = classify(*[{}] * 5, without="DEFC DETN", options=["--inspections", "i.csv"])
    assert done.column("DEFC") == ["low", "medium", "high", "low", "high"]
    assert done.column("DETN") == ["one", "more", "no", "one", "no"]
    assert all(words in done.err for words in ("2023-07-01 to 2026-07-01", '"stranger"'))


@pytest.mark.parametrize(
    ("row", "message"),
    [
        ("s1,2025-01-01,,no", "none may be skipped"),
        ("other,2025-01-01,1,no", "none of its ships"),
        ("", "no inspections"),
    ],
)
def test_an_inspections_file_that_would_mislead_is_refused(classify, row, message):
    Path("i.csv").write_text(f"ship,date,deficiencies,detained\n{row}")
    assert (
        message
        in classify({}, without="DEFC DETN", options=["--inspections", "i.csv", "--skip-bad-rows"]).err
    )


def test_the_srp_needs_the_nine_levels_but_not_the_nine_criteria(classify, paper):
    session = saved(remove_criterion(paper, "ROPF"), Path("s.toml"))
    assert classify({"ROPF": "low"}, session=session).column("srp_points") == ["1"]
    assert "srp" not in rows_of(classify({}, without="ROPF", session=session).out)[0]


def test_a_thousands_mark_is_told_from_a_decimal_one(classify, paper):
    session = saved(
        with_own_criterion(paper, "GT", (Fraction(0), Fraction(5000)), Kind.CONTINUOUS), Path("s.toml")
    )
    assert "--decimal" in classify(*each("GT", "1,250"), session=session).err
    assert classify(*each("GT", "1,250", "7,5"), session=session).column("GT") == ["1.250000", "7.500000"]
    assert classify(*each("GT", "1,250", "-7.5"), session=session).column("GT") == [
        "1250.000000",
        "-7.500000",
    ]
    assert classify(*each("GT", "1.250"), session=session, options=["--decimal", "comma"]).column("GT") == [
        "1250.000000"
    ]


@pytest.mark.sampled
@pytest.mark.parametrize(
    "header",
    ["No. inspections", "Nr of inspections", "Total PSC inspections", "Inspections in the last 3 years"],
)
def test_headers_for_the_count_of_inspections(classify, header):
    assert classify({"DEFC": "0", header: "0"}).column("category") == ["C3"]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("row", "notice"),
    [
        ({"Inspection date": "2015-01-01"}, '"Inspection date" is not used'),
        ({"Type": "Oil tanker"}, '"ACCI" (low) and "Type" (Oil tanker) disagree'),
        ({"Company": "ISM 45"}, "--column COPF=none uses the other"),
        ({"ship": "Star\nMoon"}, "runs over several lines"),
    ],
)
def test_what_might_mislead_gets_a_notice(classify, row, notice):
    done = classify(row, options=["--lists", LISTS])
    assert done.column("category") == ["C1"]
    assert notice in done.err


@pytest.mark.parametrize(
    ("row", "without", "message"),
    [
        ({"Age": "12", "Keel date": "2013-10-01"}, "AGES", "disagree on Age"),
        ({"Keel date": "1905-07-11"}, "AGES", "in a date cell"),
        ({"Port country": "Italy"}, "FLPF FLIA", "no column gives FLPF"),
        ({"Company": "#REF!"}, "COPF", "missing"),
        ({"RO": "0"}, "ROPF RORE", "missing"),
        ({"FLPF": "Very low risk"}, "", "needs its band"),
    ],
)
def test_what_spreadsheets_spoil_is_refused(classify, row, without, message):
    assert message in classify(row, without=without, options=["--lists", LISTS]).err


def test_a_keel_is_laid_before_the_year_of_build(classify):
    assert classify({"Keel date": "2013-07-01", "Year built": "2015"}, without="AGES").column("AGES") == [
        "13.000000"
    ]


def test_companies_match_through_punctuation_and_lost_zeros(classify):
    Path("l.toml").write_text(
        'format = 1\n[companies]\n0012345 = "low"\n"Acme Ltd" = "high"\n007 = "low"\n7 = "high"'
    )
    rows = [
        {"ISM company": name, "Company IMO number": "9999999"}
        for name in ("12345", "12345.0", "ACME Ltd.", "007", "7")
    ]
    assert classify(*rows, without="COPF", options=["--lists", "l.toml"]).column("COPF") == [
        "low",
        "low",
        "high",
        "low",
        "high",
    ]


def test_namesakes_do_not_share_their_inspections(classify):
    Path("i.csv").write_text("ship,date,deficiencies,detained\nAurora,2025-01-01,12,yes")
    rows = [{"ship": "Aurora", "IMO": number} for number in ("9000001", "9000002")]
    assert "different IMO numbers" in classify(*rows, options=["--inspections", "i.csv"]).err
    Path("i.csv").write_text("imo,date,deficiencies,detained\nIMO: 9000002,2025-01-01,12,yes")
    assert classify(*rows, options=["--inspections", "i.csv"]).column("DEFC") == ["high", "medium"]


def test_a_point_may_mark_thousands_outside_comma_separated_files(run, paper):
    session = saved(
        with_own_criterion(paper, "GT", (Fraction(0), Fraction(5000)), Kind.CONTINUOUS), Path("s.toml")
    )
    path = fleet_file(Path("f.tsv"), [{**oracle.BEST, "GT": "1.250"}])
    path.write_text(path.read_text().replace(",", "\t"))
    assert "--decimal" in run("classify", session, path).err
