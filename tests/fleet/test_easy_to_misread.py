"""Small files that are easy to misread, and advice that must do no harm when it is followed."""

import re
import shlex
import tomllib
from pathlib import Path

import pytest

from tests.support import oracle
from tests.support.builders import CASES, PAPER, fleet_file, text_file


@pytest.fixture
def case(replay):
    return lambda name, *options: replay(CASES / name, "--lists", CASES / "lists.toml", *options)


def test_a_listed_ro_is_found_with_a_suffix_or_by_its_code(case):
    done = case("ro-suffix.csv")
    assert {(row["category"], round(float(row["value"]), 2)) for row in done.rows} == {("C1", 92.68)}


def test_punctuation_is_no_flag(case):
    assert "the value is missing" in case("punctuation-flag.csv").err


def test_register_flags(case):
    assert re.findall(r"line \d+.*", case("register-flags.csv").err) == ['line 14: "Not Known"']
    levels = case("register-flags.csv", "--allow-unknown").column("FLPF")
    assert levels == [*["high"] * 7, "medium", "low", "very low", "high", "high", ""]


def test_a_false_flag_is_the_users_to_rate(run, replay):
    text_file("f.csv", (CASES / "punctuation-flag.csv").read_text().replace("???", "Guinea FALSE"))
    assert '"Guinea FALSE"' in run("lists", "f.csv", "--lists", CASES / "lists.toml", "-o", "l.toml").err
    text = Path("l.toml").read_text()
    assert tomllib.loads(text)["flags"]["Guinea FALSE"] == {"performance": "?", "imo_audit": "?"}
    text_file("l.toml", text.replace('"?", imo_audit = "?"', '"black high", imo_audit = false'))
    assert replay("f.csv", "--lists", "l.toml").column("FLPF") == ["very low"]


def test_a_list_may_rate_a_second_register_apart(replay):
    apart = '[flags]\n"Portugal (MAR) (PMD)" = { performance = "grey", imo_audit = true }'
    text_file("l.toml", (CASES / "lists.toml").read_text().replace("[flags]", apart))
    ship = {code: level for code, level in oracle.BEST.items() if code not in ("FLPF", "FLIA")}

    def classify(*flags):
        return replay(
            fleet_file(Path("f.csv"), [ship | {"Flag": flag} for flag in flags]), "--lists", "l.toml"
        )

    assert classify("Portugal", "PORTUGAL (MAR) (PMD)").column("FLPF") == ["high", "medium"]
    assert "are the same name, with different entries" in classify("Madeira").err


def test_no_zero_has_a_sign(case, run):
    assert "-0" not in case("negative-zero.csv").out
    assert "-0" not in case("negative-zero.csv", "--format", "json").out
    assert "-0" not in case("negative-zero.csv", "--format", "json", "--allow-unknown").out


def test_a_failed_formula_is_not_called_empty(replay):
    error = replay(fleet_file(Path("f.csv"), [oracle.BEST | {"AGES": "#REF!"}])).err
    assert ('"#REF!"' in error, "a formula has failed" in error, "empty" in error) == (True, True, False)


@pytest.mark.sampled
@pytest.mark.parametrize("options", [[], ["--skip-bad-rows"], ["--allow-unknown"]])
def test_the_detained_ships_cannot_be_dropped(case, options):
    done = case("detention-yes.csv", *options)
    assert (done.status, "--by-inspection" in done.err, "--skip-bad-rows" in done.advice) == (1, True, False)


def test_following_that_advice_counts_the_detention(case):
    assert case("detention-yes.csv", "--by-inspection").column("DETN") == ["no", "one"]


def test_skipping_is_not_offered_for_ships_that_lack_a_fact(replay):
    ships = [oracle.BEST, oracle.BEST | {"COPF": ""}]
    assert "--skip-bad-rows" not in replay(fleet_file(Path("f.csv"), ships)).err
    ships = [oracle.BEST, oracle.BEST | {"COPF": "lwo"}]
    assert "--skip-bad-rows" in replay(fleet_file(Path("f.csv"), ships)).err


def guesses(error):
    return [guess for guess in re.findall(r'--column "[^"]*"', error) if "=HEADER" not in guess]


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("name", "missing"),
    [
        ("hint-date.csv", "AGES."),
        ("hint-code.csv", "DEFC."),
        ("hint-headers.csv", "DEFC, DETN, COPF, ROPF and RORE."),
    ],
)
def test_no_column_is_guessed_without_evidence(case, name, missing):
    error = case(name).err
    assert f"no column gives {missing}" in error
    assert guesses(error) == []


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("code", "header", "cell", "level"),
    [
        ("DEFC", "Deficiences", "7", "medium"),
        ("DETN", "Detentions total", "1", "one"),
        ("AGES", "Current age", "7", "7.000000"),
        ("AGES", "Baujahr", "2018", "7.498630"),
        ("DEFC", "Deficiences", "14402", None),
        ("DEFC", "Deficiency code", "7", None),
        ("DEFC", "Deficiencies rectified", "7", None),
        ("DETN", "Days of detention", "3", None),
        ("AGES", "Age of master", "45", None),
        ("AGES", "Current age", "old", None),
        ("AGES", "Page", "2", None),
        ("AGES", "Rebuilt", "2015", None),
        ("ACCI", "Type text", "A7", None),
    ],
)
def test_a_guess_needs_both_header_and_cells_and_works_when_followed(replay, code, header, cell, level):
    ship = {key: value for key, value in oracle.BEST.items() if key != code}
    path = fleet_file(Path("f.csv"), [ship | {header: cell}])
    found = guesses(replay(path).err)
    assert len(found) == (level is not None)
    for guess in found:
        assert replay(path, *shlex.split(guess)).column(code) == [level]


def test_a_second_choice_of_header_gives_way(replay):
    ship = {code: level for code, level in oracle.BEST.items() if code not in ("FLPF", "FLIA")}
    path = fleet_file(Path("f.csv"), [ship | {"Last flag": "Palau", "Flag": "Malta", "Built in (y)": "1990"}])
    assert replay(path, "--lists", CASES / "lists.toml").column("value") == ["100.000000"]


def test_one_entry_serves_a_company_by_name_or_by_number(replay, run):
    path = CASES / "company-twice.csv"
    by_number = replay(path, "--lists", CASES / "company-by-number.toml")
    assert (by_number.column("COPF"), by_number.doubts) == (["low"], [])
    assert replay(path, "--lists", CASES / "lists.toml").column("COPF") == ["high"]
    run("lists", path, "-o", "new.toml")
    run("lists", path, "-o", "kept.toml", "--lists", CASES / "company-by-number.toml")
    assert [tomllib.loads(Path(name).read_text())["companies"] for name in ("new.toml", "kept.toml")] == [
        {"Synthetic Shipping": "?"},
        {"0000017": "very low"},
    ]


def test_two_entries_for_one_company_must_agree(replay):
    text_file("l.toml", (CASES / "lists.toml").read_text(), '"0000017" = "low"')
    assert "disagree on Company performance" in replay(CASES / "company-twice.csv", "--lists", "l.toml").err


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("header", "doubted"),
    [("Deficiencies (36m)", True), ("Total deficiencies", True), ("Max in 3 years", False), ("Defs", False)],
)
def test_deficiencies_that_may_be_a_total_get_a_notice(replay, header, doubted):
    ship = {code: level for code, level in oracle.BEST.items() if code != "DEFC"}
    done = replay(fleet_file(Path("f.csv"), [ship | {header: "7"}]), "--column", f"DEFC={header}")
    assert done.column("DEFC") == ["medium"]
    assert ("If it is a total" in done.err) == doubted


def test_an_uncertain_ship_names_the_rule_that_may_decide_it(run):
    ship = {code: level for code, level in oracle.BEST.items() if code != "DEFC"}
    words = " ".join(
        run("explain", PAPER, fleet_file(Path("f.csv"), [ship]), "s1", "--allow-unknown").out.split()
    )
    assert "this high-risk rule may apply: not inspected in 3 years" in words
    assert "it is low risk if the unknown facts meet" in words
