"""Starting a panel's session, and its file."""

import json
import shutil
from pathlib import Path

import pytest
from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.session import Dissent, Step, Task
from srp_tui.features.panel.starting import start_panel
from srp_tui.storage.session_toml import load_session, parse_session, session_bytes
from tests.support.builders import AWKWARD, saved
from tests.support.panel import EXPERTS, PANEL, panel_of, small


def test_the_file_opens_without_the_experts_files():
    copies = [Path(shutil.copy(each, ".")) for each in EXPERTS]
    session = start_panel(Path("p.toml"), copies).fresh
    for each in copies:
        each.unlink()
    assert load_session(saved(session, Path("p.toml"))) == session
    assert Path("p.toml").read_text("utf-8").startswith("format = 2")
    for member, file in zip(session.panel.members, EXPERTS, strict=True):
        own = load_session(file)
        assert evolve(member.answers, title=own.title, expert=member.name) == own


def test_awkward_names_and_reasons_survive():
    session = panel_of(*(evolve(small(), expert=name) for name in [*AWKWARD, 'a."b"']))
    for name in session.panel.names:
        dissent = Dissent(name, Step(Task.CHECK, "X"), f"{name}\n[panel]")
        session = evolve(session, panel=session.panel.with_dissent(dissent))
    assert parse_session(session_bytes(session), "s") == session


def test_a_session_without_a_panel_is_written_as_before(paper):
    content = session_bytes(paper)
    assert content.startswith(b"format = 1")
    assert b"panel" not in content


@pytest.mark.parametrize(
    ("arguments", "status", "words"),
    [
        ("p.toml --panel a.toml", 2, "at least two members"),
        ("--panel a.toml --panel b.toml", 2, "Name it"),
        ("p.toml --panel a.toml --panel b.toml --copy-of a.toml", 2, "Leave out --copy-of"),
        ("p.toml --panel a.toml --panel b.toml --criteria-from a.toml", 2, "Leave out --copy-of"),
        ("b.toml --panel a.toml --panel b.toml", 1, "b.toml: it exists already"),
        ("p.toml --panel a.toml --panel a.toml", 1, "a.toml: it is named twice"),
        ("p.toml --panel a.toml --panel link.toml", 1, "link.toml: it is the same file as a.toml"),
        ("p.toml --panel a.toml --panel none.toml", 1, "none.toml: cannot read"),
        ("p.toml --panel a.toml --panel open.toml", 1, 'open.toml: step "Hull: order": A member'),
        ("p.toml --panel a.toml --panel clash.toml", 1, "contradict each other. Finish it first"),
        ("p.toml --panel a.toml --panel fewer.toml", 1, "fewer.toml: criterion Y: It is missing here"),
        ("p.toml --panel a.toml --panel levels.toml", 1, 'criterion Y: Its levels are "bad" and "fine" here'),
        ("p.toml --panel a.toml --panel b.toml --panel words.toml", 1, '"rusty" where b.toml says "dented"'),
        ("p.toml --panel a.toml --panel group.toml", 1, "group.toml: it is a panel's session"),
    ],
)
def test_refusals(run, arguments, status, words):
    one = edits.remove_criterion(small(), "Y")
    sessions = {
        "a": small(),
        "b": edits.describe_level(small(), "X", "poor", "dented"),
        "words": edits.describe_level(small(), "X", "poor", "rusty"),
        "open": small().without_judgments(),
        "clash": small().with_table("X", small().tables["X"].judged((0, 2), 9, 9)),
        "fewer": one,
        "levels": edits.rename_level(small(), "Y", "ok", "fine"),
        "group": panel_of(small(), small()),
    }
    for name, session in sessions.items():
        saved(session, Path(f"{name}.toml"))
    Path("link.toml").hardlink_to("a.toml")
    done = run(*arguments.split())
    assert done.status == status
    assert words in " ".join(done.err.split())
    assert not Path("p.toml").exists()


@pytest.mark.parametrize(
    ("old", "new", "place"),
    [
        ('member = "Synthetic expert B"', 'member = "Synthetic expert Z"', "panel.dissents[1]"),
        ('step = "rules"', 'step = "cards"', "panel.dissents[1].table"),
        ("lambda_23 = 50", "", "panel.members.Synthetic expert B"),
        ("lambda_23 = 50", "lambda_32 = 50", "panel.members.Synthetic expert B.categories.lambda_32"),
    ],
)
def test_a_slip_in_the_file_is_placed(old, new, place):
    with pytest.raises(SrpError) as raised:
        parse_session(PANEL.read_text("utf-8").replace(old, new).encode(), "p.toml")
    assert (raised.value.file, raised.value.place) == ("p.toml", place)


def test_show_names_the_members_and_the_dissent(run):
    words = " ".join(run("show", PANEL).out.split())
    assert "Members: Synthetic expert A, Synthetic expert B and Synthetic expert C" in words
    assert 'Synthetic expert B dissents on "Rules": Made up: two detentions suffice.' in words
    (dissent,) = json.loads(run("show", PANEL, "--format", "json").out)["panel"]["dissents"]
    assert (dissent["member"], dissent["step"]) == ("Synthetic expert B", "rules")
