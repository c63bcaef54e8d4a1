"""What changed since an earlier fleet."""

import random
from fractions import Fraction
from pathlib import Path

import pytest

import srp_tui
from tests.support import oracle
from tests.support.builders import CASES, PAPER, ROOT, fleet_file, text_file
from tests.support.report import Page

pytestmark = pytest.mark.filterwarnings("ignore::srp_tui.SrpWarning")

MONTHLY = CASES / "monthly"
JULY = (MONTHLY / "monthly.toml", MONTHLY / "july.csv", "--before", MONTHLY / "june.csv")
CODES = ["ACCI", "AGES", "DEFC", "DETN", "COPF", "FLPF", "FLIA", "ROPF", "RORE"]
PARTICULARS = {code: level for code, level in oracle.BEST.items() if code not in ("AGES", "DEFC", "DETN")}
A8 = {**oracle.A6, "AGES": Fraction(15), "COPF": "medium"}


def named(name, imo="", ship=oracle.BEST):
    return {**ship, "ship": name, "imo": imo}


@pytest.fixture
def compared(replay):
    def compared(now, before, *options):
        fleet_file(Path("before.csv"), before)
        return replay(fleet_file(Path("now.csv"), now), "--before", "before.csv", *options)

    return compared


def test_july_beside_june(replay):
    first, second = replay(*JULY[1:], session=JULY[0]).rows
    assert round(float(first["value_before"]), 2) == 46.35
    found = [first[name] for name in ("category_before", "srp_before", "change", "because")]
    assert found == ["C2", "SRS", "same", "DETN, FLPF"]
    assert [second[name] for name in ("value_before", "category_before", "change")] == ["", "", "new"]


def test_the_table_opens_with_the_counts_and_words_each_reason(run):
    out = " ".join(run("classify", *JULY, "--changes").out.split())
    assert out.startswith("Since june.csv: 0 became high risk, 0 left it, 1 is new, 0 are gone.")
    assert "standard → high detained again; now under a Black flag" in out


def test_the_counts(run):
    before = [named("up", ship=A8), named("down", ship=oracle.A6), named("same"), named("gone")]
    now = [named("up", ship=oracle.A6), named("down", ship=A8), named("same"), named("new", ship=oracle.A6)]
    fleet_file(Path("before.csv"), before)
    arguments = (PAPER, fleet_file(Path("now.csv"), now), "--before", "before.csv")
    counts = "1 became high risk, 1 left it, 1 is new (1 of them high risk), 1 is gone."
    out = " ".join(run("classify", *arguments, "--changes").out.split())
    assert counts in out
    assert "Gone: gone." in out
    assert "same" not in out
    run("report", *arguments, "-o", "r.html")
    page = Page("r.html")
    assert counts in page.parts["summary"]
    assert "up standard → high standard → high now low or very low company; now 22 years old" in page.words


@pytest.mark.sampled
@pytest.mark.parametrize("seed", range(6))
def test_change_and_because_follow_from_two_separate_runs(seed):
    chance = random.Random(seed)
    name = chance.choice(["paper", "synthetic-hybrid", "synthetic-interactions", "synthetic-rules"])
    model = srp_tui.build_model(srp_tui.load_session(ROOT / "sessions" / f"{name}.toml"))
    before = [named(f"ship {n}", str(1000000 + n), oracle.random_ship(chance)) for n in range(80)]
    now = []
    for ship in chance.sample(before, 70):
        other = oracle.random_ship(chance)
        now.append(ship | {code: other[code] for code in chance.sample(CODES, chance.randrange(5))})
    now += [named(f"ship {n}", str(1000000 + n), oracle.random_ship(chance)) for n in range(80, 90)]
    if seed % 2:
        now = [ship | {"imo": ""} if chance.random() < 0.5 else ship for ship in now]
    files = fleet_file(Path("now.csv"), now), fleet_file(Path("before.csv"), before)
    today, earlier = (
        {row["ship"]: row for row in srp_tui.classify(model, each).to_dicts()} for each in files
    )
    old_ships = {ship["ship"]: ship for ship in before}

    changed = []
    for ship, row in zip(now, srp_tui.classify(model, files[0], before=files[1]).to_dicts(), strict=True):
        new = today[ship["ship"]]
        old = earlier.get(ship["ship"], dict.fromkeys(new))
        assert {key: row[key] for key in new} == new
        assert [row[f"{key}_before"] for key in ("value", "category", "srp")] == [
            old[key] for key in ("value", "category", "srp")
        ]
        if (old["category"], old["srp"]) != (new["category"], new["srp"]):
            changed.append(ship["ship"])
        if old["category"] is None:
            assert (row["change"], row["because"]) == ("new", None)
            continue
        order = (new["category"] > old["category"]) - (new["category"] < old["category"])
        assert row["change"] == {1: "riskier", 0: "same", -1: "safer"}[order]
        was = old_ships[ship["ship"]]
        effects = {
            code: abs(model.value(ship) - model.value(ship | {code: was[code]}))
            for code in CODES
            if was[code] != ship[code]
        }
        assert row["because"] == (", ".join(sorted(effects, key=lambda code: -effects[code])) or None)
    assert srp_tui.classify(model, files[0], before=files[1], changes=True)["ship"].to_list() == changed


def test_a_number_tells_ships_apart_whatever_their_names(compared):
    now = [named("Renamed", "1000019", oracle.A6), named("Star", "1000033")]
    done = compared(now, [named("Old name", "IMO 1000019"), named("Star", "1000021")])
    assert done.column("change") == ["riskier", "new"]
    assert "1 is gone" in done.err


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("now", "before"),
    [
        ([named("Star")], [named("Star"), named("STAR")]),
        ([named("Star"), named("Star")], [named("Star")]),
        ([named("Star", "1000019"), named("Star", "1000021")], [named("Star")]),
        ([named("Star")], [named("Star", "1000019"), named("Star", "1000021")]),
    ],
)
def test_a_doubtful_match_is_named_and_never_guessed(compared, now, before):
    done = compared([named("Sun"), *now], [named("Sun"), *before], "--changes")
    assert done.column("change") == done.column("category_before") == [""] * len(now)
    assert "which earlier ship each is: Star" in done.err
    assert "0 are new, 0 are gone" in done.err


def test_an_earlier_fleet_with_no_ship_in_common_is_refused(compared):
    done = compared([named("Sun")], [named("Star")])
    assert (done.status, done.out) == (1, "")
    assert "before.csv: none of its ships can be matched with one in now.csv" in done.err


def test_an_earlier_fleet_with_a_repeated_number_is_refused(compared):
    done = compared([named("Sun", "1000019")], [named("Sun", "1000019"), named("Star", "1000019")])
    assert done.status == 1
    assert "before.csv: it has 1 IMO number on more than one row, such as 1000019" in done.err


def test_unknown_facts_leave_a_change_open_unless_the_ranges_are_apart(compared):
    barred = oracle.BEST | {"DEFC": "high", "COPF": ""}
    now = [named("open", ship=oracle.A6 | {"COPF": ""}), named("apart", ship=barred)]
    before = [named("open", ship=oracle.A6), named("apart", ship=oracle.BEST | {"COPF": ""})]
    done = compared(now, before, "--allow-unknown")
    assert done.column("change") == ["", "riskier"]
    assert "Unknown facts leave it open for 1." in done.err


def test_a_day_alone_compares_the_files_with_themselves(replay):
    keels = {"ages": "2014-06-15", "lapses": "2020-01-01", "launched": "2026-06-10"}
    fleet_file(
        Path("f.csv"), [{"ship": name, "keel date": day, **PARTICULARS} for name, day in keels.items()]
    )
    rows = [
        "ages,2023-05-01,0,no",
        "lapses,2023-06-15,0,no",
        "ages,2025-01-01,0,no",
        "launched,2026-06-30,0,no",
    ]
    history = text_file("i.csv", "ship,date,deficiencies,detained", *rows)
    done = replay("f.csv", "--inspections", history, "--before-date", "2026-06-01")
    assert done.column("change") == ["same", "riskier", "new"]
    assert done.column("because") == ["AGES", "DEFC, AGES", ""]


def test_what_cannot_have_changed_is_said(replay, run):
    fleet = fleet_file(Path("f.csv"), [oracle.A6])
    assert "The file gives ages, not dates of build" in replay(fleet, "--before-date", "2020-01-01").err
    assert "is after 2026-07-01" in replay(fleet, "--before-date", "2026-07-02").err
    assert run("classify", PAPER, fleet, "--changes").status == 2


def test_the_earlier_file_is_never_replaced(run):
    fleet_file(Path("before.csv"), [oracle.A6])
    done = run(
        "classify",
        PAPER,
        fleet_file(Path("f.csv"), [oracle.A6]),
        "--before",
        "before.csv",
        "-o",
        "before.csv",
    )
    assert "one of the inputs" in done.err


def test_only_classify_takes_an_earlier_fleet_in_the_api(model):
    with pytest.raises(srp_tui.SrpError, match="before: there is no such argument"):
        srp_tui.priorities(model, "f.csv", before="g.csv")


def test_batches_change_nothing(compared, monkeypatch):
    chance = random.Random(1)
    now, before = ([named(f"ship {n}", ship=oracle.random_ship(chance)) for n in range(40)] for _ in range(2))
    whole = compared(now, before).out
    monkeypatch.setattr("srp_tui.fleet.formats.delimited.BLOCK_BYTES", 300)
    assert compared(now, before).out == whole
    assert "riskier" in whole


def test_the_earlier_fleet_keeps_its_header_when_todays_has_changed(replay):
    saved_header = srp_tui.load_session(JULY[0]).fleet.columns["flag"]
    Path("july.csv").write_text(JULY[1].read_text("utf-8").replace(saved_header, "Other"), "utf-8")
    renamed = replay("july.csv", *JULY[2:], "--column", "flag=Other", session=JULY[0])
    assert round(float(renamed.rows[0]["value_before"]), 2) == 46.35
    assert renamed.rows[0]["because"] == "DETN, FLPF"


def test_a_change_that_pulls_the_other_way_is_not_given_as_the_reason(run):
    before = {**A8, "DEFC": "high", "DETN": "no"}
    now = {**A8, "DEFC": "medium", "DETN": "one"}
    assert (oracle.category(before), oracle.category(now)) == ("C3", "C2")
    fleet_file(Path("before.csv"), [named("a", ship=before)])
    fleet_file(Path("now.csv"), [named("a", ship=now)])
    out = " ".join(run("classify", PAPER, "now.csv", "--before", "before.csv", "--changes").out.split())
    assert "no longer uninspected (now more than 5 deficiencies); although detained" in out
