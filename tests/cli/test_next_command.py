"""A refusal ends with a command that runs, and that reads the file rightly. All ships are synthetic."""

import io
import shlex
import subprocess
import sys
from pathlib import Path

import pytest
import xlsxwriter

import srp_tui
from srp_tui.cli.next_command import command_line
from tests.support.builders import PAPER, ROOT, SHIPS_CSV, rows_of, text_file

HEADER = "ship,ACCI,AGES,DEFC,DETN,COPF,FLPF,FLIA,ROPF,RORE"
REST = "0,0,high,White,yes,high,yes"
GOOD = [f"s{number},low,5,{REST}" for number in range(6)]
BUILT = "ship,ACCI,keel_date,DEFC,DETN,COPF,FLPF,FLIA,ROPF,RORE"
VISITS = "imo,date,deficiencies,detained"
CLASSIFY = ["classify", str(PAPER), "f.csv", "--format", "csv", "--details", "--as-of", "2026-07-01"]
BOTH = "--assume-unlisted --allow-unknown"


@pytest.fixture
def follow(run):
    """Run each command that a refusal offers; gives the results by the options that were added."""

    def follow(*typed):
        typed = [str(word) for word in typed or CLASSIFY]
        refused = run(*typed)
        assert (refused.status, refused.out) == (1, "")
        lines = refused.err.splitlines()
        commands = [line for line in lines if line.startswith("srp-tui ")]
        assert not commands or commands[-1] == lines[-1]
        results = {}
        for line in commands:
            words = shlex.split(line)[1:]
            assert words[: len(typed)] == typed
            done = run(*words)
            assert done.status == 0, done.err
            results[" ".join(words[len(typed) :])] = done
        return results

    return follow


def column(done, name):
    return [row[name] for row in rows_of(done.out)]


REFUSALS = {
    "no lists": (
        ["ship,ACCI,AGES,DEFC,DETN,company,flag,ro", "a,low,5,0,0,Acme,Malta,DNV"],
        ["--assume-unlisted"],
    ),
    "no counts": (
        ["ship,AGES,ACCI,COPF,FLPF,FLIA,ROPF,RORE", "a,5,low,high,White,yes,high,yes"],
        ["--allow-unknown"],
    ),
    "a bare register": (["name,type,built,flag", "a,Tug,2001,Malta"], [BOTH]),
    "an empty company": ([HEADER, *GOOD, "x,low,5,0,0,,White,yes,high,yes"], ["--assume-unlisted"]),
    "an empty age": ([HEADER, *GOOD, f"x,low,,{REST}"], ["--allow-unknown"]),
    "an unknown type": ([HEADER.replace("ACCI", "type"), f"x,Zeppelin,5,{REST}"], ["--allow-unknown"]),
    "a malformed row": ([HEADER, *GOOD, f"x,low,-1,{REST}"], ["--skip-bad-rows"]),
    "one after another": (
        [
            "ship,type,AGES,DEFC,DETN,flag",
            "a,Tug,5,0,0,Malta",
            "b,Zeppelin,5,0,0,Malta",
            "c,Tug,-1,0,0,Malta",
        ],
        [f"{BOTH} --skip-bad-rows"],
    ),
    "a malformed column": (
        [HEADER, *GOOD, *[f"x,low,10-15,{REST}"] * 3],
        ["--column AGES=none --allow-unknown"],
    ),
    "a plain column": (
        [HEADER.replace("AGES", "Current year built"), f"a,low,2001,{REST}"],
        ["--column year_built=Current year built"],
    ),
    "a column of years": (
        [HEADER.replace("AGES", "Baujahr"), f"a,low,2001,{REST}"],
        ["--column year_built=Baujahr", "--allow-unknown"],
    ),
    "another country": (["name,built,Country of construction", "a,2001,Malta"], [BOTH]),
    "rival columns": (
        [f"{HEADER.replace('ACCI', 'Kind')},Group", f"a,Oil tanker,5,{REST},Container"],
        ["--column type=Kind", "--column type=Group", "--column type=none --allow-unknown"],
    ),
    "columns that disagree": (
        [f"{HEADER},built", f"a,low,5,{REST},1990"],
        ["--column AGES=AGES", "--column year_built=built"],
    ),
    "day or month": ([BUILT, f"a,low,05/02/2019,{REST}"], ["--dates day-first", "--dates month-first"]),
    "both orders": (
        [BUILT, f"a,low,25/02/2019,{REST}", f"b,low,02/25/2019,{REST}", f"c,low,05/02/2019,{REST}"],
        [],
    ),
    "inspections": ([VISITS, "1,2026-01-05,7,Y", "2,2026-02-05,0,N"], [f"--by-inspection {BOTH}"]),
    "inspections by 0 and 1": ([VISITS, "1,2026-01-05,7,1", "1,2026-02-05,0,0"], [f"--by-inspection {BOTH}"]),
    "ships or inspections": (
        [VISITS, "1,2026-01-05,7,1", "2,2026-02-05,0,0"],
        [f"--by-inspection {BOTH}", BOTH],
    ),
    "dated counts": (["imo,date,deficiencies,detentions", "1,2026-01-05,7,2"], [BOTH]),
    "detentions": (["imo,type,Date of detention", "1,Tug,2026-01-05"], [f"--by-inspection {BOTH}"]),
    "a yes without a date": (
        [HEADER, "a,low,5,0,yes,high,White,yes,high,yes"],
        ["--column DETN=none --allow-unknown"],
    ),
    "no ships": (["name,type,built,flag"], []),
}


@pytest.mark.sampled
@pytest.mark.parametrize("kind", REFUSALS)
def test_each_kind_of_refusal(follow, kind):
    lines, expected = REFUSALS[kind]
    text_file("f.csv", *lines)
    assert list(follow()) == expected


def test_each_choice_is_named_and_gives_its_own_result(run, follow):
    text_file("f.csv", "ship,keel_date", "a,01/07/2016")
    day, month = follow().values()
    assert (column(day, "AGES"), column(month, "AGES")[0][:5]) == (["10.000000"], "10.47")
    err = run(*CLASSIFY).err
    assert "If the day comes first, this command runs:" in err
    assert "If the month comes first, this command runs:" in err


@pytest.mark.slow
def test_a_command_for_each_sheet_up_to_eight(run, follow):
    with xlsxwriter.Workbook("f.xlsx") as book:
        for age in range(9):
            sheet = book.add_worksheet(f"Month's {age}")
            sheet.write_row(0, 0, HEADER.split(","))
            sheet.write_row(1, 0, f"a,low,{age},{REST}".split(","))
    typed = ["classify", PAPER, "f.xlsx", "--format", "csv", "--details"]
    ages = {added: float(column(done, "AGES")[0]) for added, done in follow(*typed).items()}
    assert ages == {f"--sheet Month's {age}": age for age in range(8)}
    assert "There are more choices than these 8." in run(*typed).err


def test_a_command_for_each_code_page(follow):
    Path("f.csv").write_bytes(f"{HEADER}\nBjørn,low,5,{REST}\nŠibenik Å,low,5,{REST}\n".encode("cp1257"))
    results = follow()
    assert len(results) > 1
    for added, done in results.items():
        encoding = added.removeprefix("--encoding ")
        assert column(done, "ship")[1] == "Šibenik Å".encode("cp1257").decode(encoding)


@pytest.mark.sampled
@pytest.mark.parametrize(
    ("lines", "added"),
    [
        ([VISITS, "1,2026-01-05,,N"], ["--allow-unknown"]),
        (["imo,date,detained", "1,2026-01-05,N"], ["--allow-unknown"]),
        (["imo,Date of detention", "1,2026-01-05"], ["--allow-unknown"]),
        ([VISITS, "1,2026-01-05,many,N"], []),
        (
            [f"{VISITS},Inspection date", "1,2026-01-05,0,N,2026-01-06"],
            ["--column inspections.date=date", "--column inspections.date=Inspection date"],
        ),
    ],
)
def test_refusals_of_the_inspections(follow, lines, added):
    text_file("f.csv", HEADER.replace("ship", "imo"), f"1,low,5,{REST}")
    text_file("i.csv", *lines)
    assert list(follow(*CLASSIFY, "--inspections", "i.csv")) == added


@pytest.mark.sampled
@pytest.mark.parametrize(
    "command",
    [
        ["priorities"],
        ["explain", "a6"],
        ["robustness"],
        ["simulate", "--draws", "5"],
        ["report", "-o", "r.html"],
    ],
)
def test_other_commands(follow, command):
    name, *rest = command
    assert list(follow(name, PAPER, SHIPS_CSV, *rest)) == ["--assume-unlisted"]


def test_priorities_can_do_without_an_unreadable_last_inspection(follow):
    text_file("f.csv", f"{HEADER},last_inspection", f"a,low,5,{REST},in spring")
    assert list(follow("priorities", PAPER, "f.csv")) == ["--column last_inspection=none"]


def test_a_back_test(follow):
    fleet, inspections = (ROOT / "demo" / f"synthetic-{name}.csv" for name in ("fleet", "inspections"))
    (done,) = follow("backtest", PAPER, fleet, "--inspections", inspections).values()
    assert "assuming" in done.out


def test_no_level_is_chosen_for_an_analysis_that_needs_every_fact(run, follow):
    text_file("f.csv", "name,type,built,flag", "a,Tug,2001,Malta")
    assert follow("robustness", PAPER, "f.csv") == {}
    assert f"With {BOTH} it would still stop:\nf.csv: this needs all" in run("robustness", PAPER, "f.csv").err


def test_trying_a_command_writes_nothing(run):
    text_file("f.csv", HEADER, *GOOD, f"x,low,-1,{REST}")
    text_file("out.csv", "last month")
    assert run("classify", PAPER, "f.csv", "-o", "out.csv").err.endswith("-o out.csv --skip-bad-rows\n")
    assert Path("out.csv").read_text() == "last month\n"
    assert sorted(path.name for path in Path().rglob("*.csv")) == ["f.csv", "out.csv"]


def test_options_go_before_a_double_dash(run):
    last = run("classify", "--", PAPER, SHIPS_CSV).err.splitlines()[-1]
    assert shlex.split(last)[:4] == ["srp-tui", "classify", "--assume-unlisted", "--"]


def test_standard_input_is_not_read_again(run, monkeypatch):
    monkeypatch.setattr("sys.stdin", io.TextIOWrapper(io.BytesIO(SHIPS_CSV.read_bytes())))
    assert run("classify", PAPER, "-").err.endswith("is on no list.\n")


def test_the_api_gets_no_command(model):
    with pytest.raises(srp_tui.SrpError, match="assume_unlisted=True") as raised:
        srp_tui.classify(model, SHIPS_CSV)
    assert "--assume" not in str(raised.value)


def test_a_real_shell_runs_the_last_line():
    header = "Bau & (jahr)'s" if sys.platform == "win32" else "$(echo x) `Bau` & 'jahr'"
    text_file("my fleet.csv", f"{header},ship", "2001,a")
    typed = [sys.executable, "-m", "srp_tui", "classify", PAPER, "my fleet.csv"]
    refused = subprocess.run(typed, capture_output=True, encoding="utf-8", check=False)
    line = next(line for line in refused.stderr.splitlines() if "-m srp_tui" in line)
    done = subprocess.run(line, shell=True, capture_output=True, encoding="utf-8", check=True)
    assert f'AGES from "{header}"' in done.stderr


def test_quoting():
    words = ["srp-tui", r"C:\ships\a.csv", "type=R&D (x)", "my dir\\", "a,b"]
    assert command_line(words, windows=True) == r'srp-tui C:\ships\a.csv "type=R&D (x)" "my dir\\" "a,b"'
    assert [command_line([word], windows=True) for word in ("$(x)", "%x%", 'a"b')] == [None] * 3
    assert command_line(["a\x1b[31m"], windows=False) is None
