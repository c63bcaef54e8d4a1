import hashlib
import json
import random
import re
from base64 import b64encode
from fractions import Fraction
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.session import Answer, Preference, with_note
from srp_tui.core.session.steps import steps
from srp_tui.storage.session_toml import load_session
from srp_tui.views.reasons import value_text
from srp_tui.views.report_parts import as_many_as_fit
from tests.support import oracle
from tests.support.builders import (
    LEVELS_CSV,
    PAPER,
    RULES,
    SHIPS_CSV,
    fleet_file,
    saved,
    text_file,
    without_columns,
)
from tests.support.report import DEMO_WITH_HISTORY, HOSTILE, Page, own_fleet, own_session


@pytest.fixture
def report(run):
    def report(session, fleet, *options):
        path = session if isinstance(session, Path) else saved(session, Path("s.toml"))
        done = run("report", path, fleet, *options, "-o", "r.html")
        assert done.status == 0, done.err
        page = Page("r.html")
        page.notices = done.err
        return page

    return report


def lacking(words, *wanted):
    return [each for each in wanted if each not in words]


def test_page_one_tells_the_papers_result_in_plain_words(report, paper):
    page = report(evolve(paper, expert="Ana", analyst="Rui", date="2026-07-01"), LEVELS_CSV)
    assert not lacking(
        page.parts["summary"],
        "Ana was asked by Rui on 2026-07-01 what makes a ship risky, and weighed 7 criteria",
        "1 of 10 ships (10%) is high risk. The official Ship Risk Profile (SRP) counts 1.",
        "Age of ship 25% Company performance 20% RO performance 17% Accident consequences 13%",
        "High risk: a score of 40 or less, or, whatever the score: not inspected in 3 years.",
        "all of these: 5 deficiencies or fewer; no detention; high-performing company; White flag;",
        "This model: 1 high 7 standard 2 low",
        "They agree on every ship.",
        # a6 and a8 can cross the line. 15 years lie from 3 of 19 to 6 of 16 steps up their scale.
        "8 of 10 ships keep their category even if all the expert's numbers are off at once",
        "Varied: one card more or less in every count, the top criterion counting 2.7 to 6.3 times the last",
        "and the score for high risk from 35 to 45; not the rules.",
        "a6 high high 38.73 Age of ship 22 years; low or very low company; tanker, bulk or passenger a8",
        "The expert has not confirmed the rules. No test question was answered.",
    )
    for part in ("summary", "judgments"):
        assert not re.findall(r"λ|\bz\b|\bC[123]\b|\b[HSL]RS\b|AGES|dummy", page.parts[part])


def test_page_one_says_on_which_side_the_model_differs(report):
    # Worth 100 - 24.9 - 20.1 - 17.3 = 37.7 with 4 points; and worth 100 - 20.1 * 5/8 with no point.
    riskier = oracle.BEST | {"AGES": 25, "COPF": "low", "ROPF": "low"}
    alike = oracle.BEST | {"COPF": "medium"}
    page = report(PAPER, fleet_file(Path("f.csv"), [alike, riskier, riskier]))
    assert not lacking(
        page.parts["summary"],
        "2 of 3 ships (67%) are high risk. The official Ship Risk Profile (SRP) counts 0.",
        "The model rates 2 riskier than the SRP does, and 0 safer.",
    )


def test_page_two_has_each_judgment_as_a_sentence(report):
    words = report(PAPER, LEVELS_CSV).parts["judgments"]
    assert not lacking(
        words,
        "Safest is “no detention”, then “one detention”, then “2 or more detentions”.",
        "“new” is safer than “5 years”: 4 blank cards.",
        "“20 years” is safer than “25 years or more”: no blank card.",
        "I would pick “Age of ship”, then “Company performance”,",
        "Mending “Age of ship” gains more than “Deficiencies”: 19 blank cards.",
        "one with “Age of ship” at “15 years” is as safe as one",
        "with “Deficiencies” at “5 deficiencies or fewer”.",
        "“Age of ship” counts 4.25 times as much as “Deficiencies”.",
        "These rules were proposed, and not confirmed",
        "high risk at a safety score of 40 or less.",
        "Signature and date",
        "covers these judgments and the criteria's wording",
    )
    assert words.count("safer than") == 5 + 2 + 2 + 2 + 3 + 2


def test_answers_that_the_model_goes_against_are_marked_on_both_pages(report):
    young = {"AGES": Fraction(0), "DETN": "one"}
    old = {"AGES": Fraction(25), "DETN": "no"}
    answers = (Answer(young, old, Preference.SECOND), Answer(young, old, Preference.FIRST))
    session = evolve(load_session(RULES), answers=answers).with_categories(lambda_23=Fraction(10))
    page = report(session, LEVELS_CSV)
    assert not lacking(
        page.parts["summary"],
        "Contradicted The model and the expert disagree on 1 of 2 test questions.",
        "goes against the expert's answer on 1 of 2 example ships.",
        "counts 3 to 5 times as much as the last; 4 is used.",
        "any of these: not inspected in 3 years; Age of ship more than 20 years, together with",
    )
    assert not lacking(
        page.parts["judgments"],
        "“no detention” is safer than one with “Age of ship new” and “one detention”. ! The model disagrees.",
        "is high risk. ! The line goes against this.",
        "is not high risk. A ship",
        "Age of ship more than 20 years, together with",
        "Note: An old ship under a black flag",
    )
    assert page.parts["judgments"].count("!") == 3


def test_ranges_skips_and_ties_are_signed_as_they_were_given(report, paper):
    flags = paper.tables["FLPF"].judged((0, 1), 1, 3).skipping((0, 3))
    tied = evolve(paper.tables["ROPF"], order=(("low", "medium"), ("high",)), judgments=())
    page = report(paper.with_table("FLPF", flags).with_table("ROPF", tied), LEVELS_CSV)
    assert not lacking(
        page.parts["judgments"],
        "is safer than “Black flag, higher risk”: 1 to 3 blank cards.",
        "I could not judge the gap between “White flag” and “Black flag, higher risk”.",
        "then “low or very low RO” and “medium or unlisted RO” alike.",
    )
    assert not lacking(
        page.parts["summary"],
        "Some gaps were not judged for Flag performance.",
        "The cards for Flag performance leave a range, and its middle is used.",
    )


def test_the_appendix_holds_the_working_and_its_contents_lead_there(report):
    page = report(PAPER, LEVELS_CSV)
    assert not lacking(
        page.parts["appendix"],
        "0 (3) (7) (11) (16)",
        "z = 100 / 23.529 = 4.25",
        "a6 38.73 high high 5 Age of ship 22 years",
        "a6 0.00 0.88 2.20 7.76 0.00 10.61 17.28",
        "Not stable: 1 ship",
        "possible ships",
        "Inspections a year",
        hashlib.sha256(LEVELS_CSV.read_bytes()).hexdigest(),
    )
    assert {"svg", "polyline", "rect"} <= set(page.tags)
    assert len(page.links) > page.parts["appendix"].count("Order, worst first")
    assert {link.removeprefix("#") for link in page.links} <= set(page.ids)
    assert len(set(page.ids)) == len(page.ids)


def test_the_list_has_every_ship_riskiest_first_with_cells_in_sorting_order(report):
    page = report(PAPER, LEVELS_CSV)
    assert page.column("Ship") == ["a6", "a8", "a7", "a9", "a1", "a2", "a3", "a5", "a10", "a4"]
    scores = dict(zip(page.column("Ship"), map(float, page.column("Safety score")), strict=True))
    assert [scores[name] for name in oracle.NAMES] == pytest.approx(oracle.PRINTED_VALUES, abs=0.02)
    assert page.column("With other settings") == ["standard to high"] + ["the same"] * 9
    assert page.column("SRP risk") == ["high"] + ["standard"] * 7 + ["low"] * 2
    texts = {column["header"]: column["texts"] for column in page.data["columns"]}
    assert texts["Risk"] == ["high", "standard", "low"]
    assert texts["Age of ship"] == sorted(texts["Age of ship"], key=float)
    assert "holds only" not in page.words


def test_print_runs_on_to_the_last_high_risk_ship(report):
    uninspected = [
        oracle.BEST | {"ship": f"u{age}", "AGES": Fraction(age, 2), "DEFC": "high"} for age in range(30)
    ]
    page = report(PAPER, fleet_file(Path("f.csv"), [oracle.BEST | {"ship": "best"}, *uninspected]))
    printed = page.parts["appendix"].split("The riskiest 30 of 31 ships.")[1].split("Each criterion's")[0]
    assert re.findall(r"\bu(\d+)", printed) == [str(age) for age in reversed(range(30))]


def six_inspections(ships):
    """Their risks fall in the order given, and the first and the third are detained."""
    rows = ["ship,date,deficiencies,detained"]
    for ship, detained in zip(ships, ["yes", "no", "yes", "no", "no", "no"], strict=True):
        rows += [f"{ship['ship']},{day},0,no" for day in ("2020-01-01", "2022-06-01")]
        rows.append(f"{ship['ship']},2024-01-01,0,{detained}")
    history = text_file("i.csv", *rows)
    return [fleet_file(Path("f.csv"), ships), "--inspections", history, "--as-of", "2024-01-01"]


def ships_of_ages(*without):
    facts = {code: level for code, level in oracle.BEST.items() if code not in ("DEFC", "DETN", *without)}
    return [facts | {"ship": f"s{age}", "AGES": age} for age in (24, 18, 11, 8, 5, 1)]


@pytest.mark.slow
def test_a_history_of_inspections_puts_the_back_test_on_page_one(report):
    page = report(PAPER, *six_inspections(ships_of_ages()))
    # A fifth is 1.2 cases. The model finds one detention in the first, and none in the second.
    # The SRP ties the two oldest, so 1.2 of them hold 0.6 of a detention.
    assert not lacking(
        page.parts["summary"],
        "On 6 inspections with 2 detentions, we cannot tell",
        "In the riskiest 20%, the model finds 50% of the detentions and the SRP 30%",
    )
    # Of the 8 pairs of a detained ship and another, only s11 and s18 stand the wrong way round.
    assert "model 15% 30% 50% 100% 0.875" in page.parts["appendix"]
    assert "--" not in page.words
    assert not re.findall("(?i)made.up", page.words)
    assert "past inspections" not in report(PAPER, LEVELS_CSV).words


def test_a_back_test_without_the_srp_does_not_mention_it(report, paper):
    page = report(edits.remove_criterion(paper, "COPF"), *six_inspections(ships_of_ages("COPF")))
    assert "we cannot tell how well the model finds detentions" in page.parts["summary"]
    assert not re.findall(r"(?i)srp(?!-tui)|official", page.source)


def test_the_demos_back_test_is_never_evidence(report):
    page = report(PAPER, *DEMO_WITH_HISTORY)
    for part in ("summary", "appendix"):
        assert not lacking(page.parts[part], "evidence of nothing", "which prove nothing")
    assert "MADE UP" in page.parts["summary"]


def test_a_history_too_short_for_a_back_test_still_gives_a_report(report):
    history = text_file("i.csv", "ship,date,deficiencies,detained", "s24,2024-01-01,0,no")
    page = report(PAPER, fleet_file(Path("f.csv"), ships_of_ages()), "--inspections", history)
    assert "could not be worked out (i.csv: its dates run from 2024-01-01" in page.parts["summary"]
    assert "--" not in page.words


@pytest.mark.slow
def test_a_large_fleet_is_capped_and_the_report_says_so(report, monkeypatch):
    monkeypatch.setattr("srp_tui.features.report.ship_list.MOST_LISTED", 1000)
    chance = random.Random(1)
    worst = {"AGES": 25, **{code: levels[0] for code, levels in oracle.LEVELS.items()}, "ship": "Last"}
    ships = [oracle.random_ship(chance) | {"ROPF": "high"} for _ in range(4999)]
    page = report(PAPER, fleet_file(Path("f.csv"), [*ships, worst]))
    assert not lacking(page.words, "only the riskiest 1,000 of the 5,000 ships", "The riskiest 200 of 5,000")
    assert (len(page.column("Ship")), page.column("Ship")[0]) == (1000, "Last")
    assert Path("r.html").stat().st_size < 300_000


def test_users_text_stays_text_and_every_note_is_signed(report, paper):
    session = evolve(paper, title=HOSTILE, expert=HOSTILE + "\x1b")
    age = evolve(paper.criterion("AGES"), name=HOSTILE, unit=HOSTILE)
    session = edits.update_criterion(session, "AGES", age)
    session = edits.describe_level(session, "DEFC", "high", HOSTILE)
    notes = {step.table or step.task: step for step in steps(paper)}
    for topic, step in notes.items():
        session = with_note(session, step, f"on {topic} {HOSTILE}")
    page = report(session, fleet_file(Path("f.csv"), [{**oracle.A6, "ship": HOSTILE}]))
    assert page.tags.count("script") == 2
    assert not set(page.tags) & {"link", "img", "iframe"}
    assert "src" not in page.attributes
    assert "\x1b" not in page.words
    assert page.column("Ship") == [HOSTILE]
    assert not set("<>&") & set(page.scripts[0])
    assert not lacking(page.parts["judgments"], *(f"on {topic} {HOSTILE}" for topic in notes))


def test_only_the_reports_own_script_may_run(report):
    page = report(PAPER, LEVELS_CSV)
    digest = b64encode(hashlib.sha256(page.scripts[1].encode()).digest()).decode()
    assert f"default-src 'none'; style-src 'unsafe-inline'; script-src 'sha256-{digest}'" in page.source


def test_unknown_and_assumed_facts_are_on_page_one(report):
    ships = [oracle.A6 | {"COPF": ""}, oracle.A6 | {"DETN": ""}, oracle.A6 | {"DETN": ""}]
    page = report(PAPER, fleet_file(Path("f.csv"), ships), "--allow-unknown", "--assume", "DETN=no")
    assert not lacking(
        page.parts["summary"],
        "2 of 3 ships (67%) are high risk for certain; unknown facts leave it open for 1 more.",
        "Assumed “no detention” for 2 ships whose files do not say.",
        "Unknown Company performance, for 1 ship.",
        "38.73–58.86",
        "0 of 2 fully known ships keep their category",
    )
    assert page.column("With other settings") == ["not tested", "standard to high", "standard to high"]


def test_an_srp_that_was_left_out_is_never_mentioned(report, paper):
    without_company = edits.remove_criterion(paper, "COPF")
    pages = [
        report(without_company, without_columns(LEVELS_CSV, "COPF")),
        report(own_session(), own_fleet(own_session()), "--allow-unknown"),
    ]
    assert "The SRP is left out" in pages[0].notices
    for page in pages:
        assert not re.findall(r"(?i)srp(?!-tui)|risk profile|official|Paris|\b[HSL]RS\b", page.source)


def test_an_srp_that_only_one_analysis_lacks_is_not_said_to_be_left_out(report, paper):
    session = edits.remove_criterion(paper, "COPF")
    page = report(session, without_columns(LEVELS_CSV, "COPF"), "--allow-unknown")
    assert "SRP" in page.parts["summary"]
    assert "SRP is left out" not in page.words


LEVELS = "ACCI,DEFC,DETN,COPF,FLPF,FLIA,ROPF,RORE"
GOOD = "low,low,no,high,high,yes,high,yes"


@pytest.mark.slow
@pytest.mark.parametrize(
    ("lines", "options", "finding"),
    [
        ([f"ship,keel date,{LEVELS}", f"a,2010-01-01,{GOOD}"], [], 'Ages run from "keel date" to today'),
        ([f"imo,AGES,{LEVELS}", *[f"1000019,1,{GOOD}"] * 2], [], "1 IMO number on more than one row"),
        ([f"ship,AGES,{LEVELS},Inspected by", f"a,1,{GOOD},2"], [], '"Inspected by" is not used'),
        ([f"ship,AGES,{LEVELS}", f"a,1,{GOOD}", f"b,2010,{GOOD}"], ["--skip-bad-rows"], 'line 3: "2010"'),
        (["ship,AGES,Company perfomance", "a,1,low"], ["--allow-unknown"], "No column was recognised"),
        ([f"ship,AGES,{LEVELS},Company", f"a,1,{GOOD},Aaa"], ["--lists", "l.toml"], "The first is used."),
        ([f"ship,AGES,{LEVELS}", f"a,1,{GOOD}"], ["--inspections", "i.csv"], "dates run from 2001-01-01"),
    ],
)
def test_notices_come_without_their_options(report, lines, options, finding):
    text_file("l.toml", "format = 1", "[companies]", 'Aaa = "low"')
    text_file("i.csv", "ship,date,deficiencies,detained", "a,2001-01-01,0,no")
    if "--inspections" in options:
        lines = ["ship,AGES,ACCI,COPF,FLPF,FLIA,ROPF,RORE", "a,1,low,high,high,yes,high,yes"]
    page = report(PAPER, text_file("f.csv", *lines), *options)
    assert "--" in page.notices
    assert finding in page.words
    assert not re.findall(r"--|`|srp-tui [a-z]", page.words + json.dumps(page.data))


def test_an_analysis_that_cannot_be_made_is_explained_without_options(report):
    page = report(PAPER, SHIPS_CSV, "--allow-unknown")
    assert "every ship lacks some" in page.parts["summary"]
    assert "--" not in page.words


def test_page_one_counts_what_it_has_no_room_for(report):
    session = own_session(30)
    page = report(session, own_fleet(session), "--allow-unknown")
    assert not lacking(page.parts["summary"], "The other 23 criteria share", "more in the appendix)")
    assert not lacking(page.parts["judgments"], *(each.name for each in session.criteria))
    assert as_many_as_fit(["a" * 10] * 9, 52) == "aaaaaaaaaa; aaaaaaaaaa (and 7 more in the appendix)"
    assert as_many_as_fit(["abcdef"], 4) == "abc…"


def test_a_value_never_looks_like_a_cut_off_that_it_misses(model):
    assert [value_text(Fraction(text), model) for text in ("40", "40.004", "39.9996", "41.004")] == [
        "40.00",
        "40.004",
        "39.9996",
        "41.00",
    ]
