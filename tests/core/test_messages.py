"""Below the front ends, code names a setting, and each front end words it."""

import ast
import re
from functools import cache
from pathlib import Path

import pytest

import srp_tui
from srp_tui.api.arguments import as_argument
from srp_tui.api.fleets import ComparedFleetOptions
from srp_tui.core.fleet_source import FLEET_OPTIONS, column_option, option
from srp_tui.core.messages import as_field, in_quotes, worded
from srp_tui.core.notices import Notice
from srp_tui.core.wording import listed

PACKAGE = Path(srp_tui.__file__).parent
NAMING = ("option", "column_option", "named", "ALLOW_UNKNOWN", "ASSUME_A_LEVEL", "IF_BY_INSPECTION")


@cache
def all_nodes():
    found = []
    for path in sorted(PACKAGE.rglob("*.py")):
        if path.relative_to(PACKAGE).parts[0] not in ("cli", "commands") and path.name != "command.py":
            found += [(path, node) for node in ast.walk(ast.parse(path.read_text("utf-8")))]
    return found


def nodes_below_the_commands(kind):
    return [(f"{path}:{node.lineno}", node) for path, node in all_nodes() if isinstance(node, kind)]


def test_no_text_below_the_commands_spells_out_a_flag():
    """A whole command line, which starts with the program's name, is right in any front end."""
    docstrings = {
        place for place, node in nodes_below_the_commands(ast.Expr) if isinstance(node.value, ast.Constant)
    }
    found = [
        place
        for place, node in nodes_below_the_commands(ast.Constant)
        if isinstance(node.value, str)
        and re.search(r"(?<![-\w])--[a-z]", re.sub(r"srp-tui [^`\n]*", "", node.value))
    ]
    assert set(found) - docstrings == set()


def test_no_f_string_flattens_a_setting_into_its_flag():
    naming = re.compile(rf"\b({'|'.join(NAMING[:3])})\(|\b({'|'.join(NAMING[3:])})\b")
    fields = nodes_below_the_commands(ast.FormattedValue)
    assert [place for place, node in fields if naming.search(ast.unparse(node))] == []


def test_every_option_that_a_message_names_exists():
    calls = [node for _, node in nodes_below_the_commands(ast.Call) if ast.unparse(node.func) == "option"]
    names = {call.args[0].value for call in calls if isinstance(call.args[0], ast.Constant)}
    assert "sheet" in names
    assert names <= FLEET_OPTIONS.keys()


def test_the_api_has_a_type_for_every_option():
    assert ComparedFleetOptions.__annotations__.keys() == FLEET_OPTIONS.keys()


@pytest.mark.parametrize(
    ("message", "flag", "argument", "field"),
    [
        (option("sheet"), "--sheet", "sheet", '"Sheet" (Fleet: o)'),
        (option("skip_bad_rows"), "--skip-bad-rows", "skip_bad_rows=True", '"Skip bad rows" (Fleet: s)'),
        (
            option("dates", "day-first"),
            "--dates day-first",
            'dates="day-first"',
            '"Dates: day-first" (Fleet: o)',
        ),
        (
            column_option("age", "Ål der", in_quotes),
            '--column "age=Ål der"',
            'columns={"age": "Ål der"}',
            '"Columns: age=Ål der" (Fleet: c)',
        ),
    ],
)
def test_each_front_end_words_a_setting_its_own_way(message, flag, argument, field):
    assert (message, worded(message, as_argument), worded(message, as_field)) == (flag, argument, field)


def test_a_users_text_is_never_taken_for_a_setting():
    notice = Notice(
        '"--sheet" is no date.', "Check " + listed([option("dates"), option("sheet"), "{0}"]) + "."
    )
    assert worded(notice, as_argument) == '"--sheet" is no date. Check dates, sheet and {0}.'
