import json
import re
import subprocess
import sys
from pathlib import Path

import pytest

from srp_tui.cli.main import COMMANDS
from tests.support import oracle
from tests.support.builders import AWKWARD, LEVELS_CSV, PAPER, ROOT, fleet_file, rows_of

SRP_TUI = [sys.executable, "-m", "srp_tui"]


@pytest.fixture
def clashing():
    clash = "{ from = 25, to = 15, count = 5 },\n{ from = 25, to = 20"
    Path("s.toml").write_text(PAPER.read_text().replace("{ from = 25, to = 20", clash))
    return "s.toml"


def test_classify_prints_the_papers_result(run):
    done = run("classify", PAPER, LEVELS_CSV)
    rows = [line.split() for line in done.out.splitlines() if re.match(r"a\d", line)]
    assert [row[2] for row in rows] == oracle.CATEGORIES
    assert [float(row[1]) for row in rows] == pytest.approx(oracle.PRINTED_VALUES, abs=0.011)
    assert (done.status, done.doubts) == (0, [])


def test_parameters_for_one_run(run):
    rows = rows_of(
        run(
            "classify",
            PAPER,
            LEVELS_CSV,
            "--z",
            "3.25",
            "--lambda-12",
            "70",
            "--differences",
            "--format",
            "csv",
        ).out
    )
    assert [(row["ship"], row["category"]) for row in rows] == [("a3", "C1"), ("a5", "C1"), ("a6", "C2")]


def test_a_long_table_says_how_to_get_the_rest(run):
    assert "The first 3 of 10 are shown. --rows N" in run("classify", PAPER, LEVELS_CSV, "--rows", 3).out


def test_users_text_stays_text(run):
    out = run(
        "classify", PAPER, fleet_file(Path("f.csv"), [{**oracle.BEST, "ship": name} for name in AWKWARD])
    ).out
    assert all(name.replace("\x1b", "␛") in out for name in AWKWARD)


def test_show(run):
    document = json.loads(run("show", PAPER, "--format", "json").out)
    assert (document["values"]["DEFC"]["medium"], document["z"]) == (37.5, 4.25)
    assert (document["values"]["AGES"]["15"], document["weights"]["DEFC"]) == pytest.approx(
        (23.529412, 0.058565), abs=1e-6
    )
    assert all(
        words in run("show", PAPER).out for words in ("100 / 17 = 5.882", "z = 100 / 23.529 = 4.25", "0.1625")
    )


def test_check_gives_conflicts_and_repairs(run, clashing):
    done = run("check", clashing, "--format", "json")
    document = json.loads(done.out)
    assert (done.status, document["consistent"], document["complete"]) == (1, False, True)
    ((conflict),) = document["conflicts"]
    assert conflict["table"] == "AGES"
    assert sorted(tuple(change.values()) for (change,) in conflict["repairs"]) == [
        (20, 15, 4),
        (25, 15, 3),
        (25, 20, 2),
    ]
    assert "3 + 1 = 4 steps" in run("check", clashing).out


@pytest.mark.parametrize("command", ["classify", "robustness", "simulate"])
def test_a_session_without_a_model_is_refused_with_its_step(run, clashing, command):
    done = run(command, clashing, LEVELS_CSV)
    assert (done.status, done.out) == (1, "")
    assert 's.toml: No model yet. At the step "Age of ship: check"' in done.err


@pytest.mark.slow
@pytest.mark.parametrize("session", sorted((ROOT / "sessions").glob("*.toml")), ids=lambda path: path.stem)
@pytest.mark.parametrize(
    "form",
    [[], ["--format", "csv"], ["--format", "json"], ["-o", "out.xlsx"], ["-o", "out.parquet"]],
    ids=" ".join,
)
def test_every_command_gives_every_format(run, session, form):
    fleet = [LEVELS_CSV]
    commands = {
        "check": [],
        "show": [],
        "classify": fleet,
        "explain": [*fleet, "a6"],
        "robustness": fleet,
        "simulate": [*fleet, "--draws", 50],
        "compare": [PAPER],
    }
    if session == PAPER:
        commands |= {"departures": [], "revisit": [*fleet, "a6", "--should-be", "standard"]}
    for command, rest in commands.items():
        done = run(command, session, *rest, *form)
        assert done.status == 0, done.err
        assert json.loads(done.out) if "json" in form else done.out or Path(form[1]).stat().st_size


def test_the_central_table_is_announced(run):
    assert (
        "central table"
        in run("classify", ROOT / "sessions/synthetic-ranges.toml", LEVELS_CSV, "--format", "csv").err
    )


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["clasify"], 2),
        (["classify", PAPER], 2),
        (["classify", PAPER, LEVELS_CSV, "--z", "abc"], 2),
        (["classify", PAPER, LEVELS_CSV, "--column", "age"], 2),
        (["classify", PAPER, LEVELS_CSV, "--format", "csv", "-o", "x.json"], 2),
        (["compare", PAPER], 2),
        (["compare", PAPER, PAPER, "--lists", "l.toml"], 2),
        (["classify", PAPER, LEVELS_CSV, "--z", "0.5"], 1),
        (["classify", PAPER, LEVELS_CSV, "--lambda-12", "10"], 1),
        (["classify", PAPER, LEVELS_CSV, "-o", "no/such/x.csv"], 1),
        (["classify", PAPER, "missing.csv"], 1),
        (["classify", PAPER, "."], 1),
        (["check", LEVELS_CSV], 1),
        (["explain", PAPER, LEVELS_CSV, "a66"], 1),
        (["new.toml"], 1),
    ],
)
def test_mistakes_get_their_status_and_write_nothing(run, arguments, status):
    done = run(*arguments)
    assert (done.status, done.out, [path for path in Path().iterdir() if path.is_file()]) == (status, "", [])
    assert "Error" in done.err


def test_a_session_that_cannot_be_read_is_left_alone(run):
    Path("s.toml").write_text("format = 9")
    assert "format 9" in run("s.toml").err
    assert Path("s.toml").read_text() == "format = 9"


@pytest.mark.parametrize("command", [each.name for each in COMMANDS])
def test_each_help_ends_with_its_one_example(run, command):
    text = run(command, "--help").out
    assert text.splitlines()[-1].startswith(f"Example: srp-tui {command}")
    assert text.count("Example:") == 1


def test_the_options_that_read_a_fleet_stand_in_a_group_of_their_own(run):
    own, reading = run("classify", "--help").out.split("Reading the fleet:")
    assert ("--details" in own, "--details" in reading) == (True, False)
    assert ("--sheet" in own, "--sheet" in reading) == (False, True)
    assert "Reading the fleet:" not in run("departures", "--help").out


def test_shell_completion(run, monkeypatch):
    assert "_SRP_TUI_COMPLETE" in run("--show-completion", "bash").out
    for name, value in {
        "_SRP_TUI_COMPLETE": "bash_complete",
        "COMP_WORDS": "srp-tui cl",
        "COMP_CWORD": "1",
    }.items():
        monkeypatch.setenv(name, value)
    assert run().out == "plain,classify\n"


def test_version(run):
    assert re.fullmatch(r"srp-tui \d+\.\d+\.\d+\n", run("--version").out)


@pytest.mark.sampled
@pytest.mark.parametrize(
    "arguments", [["--help"], ["check", PAPER], ["show", PAPER], ["show", PAPER, "--format", "json"]]
)
def test_light_commands_import_neither_polars_nor_textual(arguments):
    log = subprocess.run(
        [sys.executable, "-X", "importtime", "-m", "srp_tui", *arguments],
        capture_output=True,
        text=True,
        check=True,
    ).stderr
    imported = {line.rpartition("|")[2].strip() for line in log.splitlines()}
    assert "click" in imported
    assert not imported & {"polars", "textual", "numpy", "highspy"}


@pytest.mark.parametrize("form", ["csv", "table"])
@pytest.mark.slow
def test_a_closed_pipe_ends_quietly(form):
    fleet_file(Path("f.csv"), [oracle.BEST] * 3000)
    with subprocess.Popen(
        [*SRP_TUI, "classify", PAPER, "f.csv", "--format", form],
        stdout=subprocess.PIPE,
        stderr=subprocess.PIPE,
    ) as process:
        process.stdout.readline()
        process.stdout.close()
        # If all was written before the pipe closed, the run goes on to say what it read.
        said = [line for line in process.stderr if not line.startswith(b"Read: ")]
        assert (said, process.wait()) == ([], 0)


def test_only_code_behind_a_check_of_the_platform_imports_what_windows_lacks():
    posix = re.compile(r"^(?:import|from) (fcntl|termios|tty|pty|pwd|grp|resource|curses)\b", re.MULTILINE)
    driver = re.compile(r"^from srp_tui\.tui\.posix_driver ", re.MULTILINE)
    sources = {path: path.read_text("utf-8") for path in (ROOT / "srp_tui").rglob("*.py")}
    # An indented import is not matched: it stands under a test of sys.platform.
    assert [path.name for path, text in sources.items() if posix.search(text)] == ["posix_driver.py"]
    assert [path.name for path, text in sources.items() if driver.search(text)] == []
