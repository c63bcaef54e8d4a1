"""The table of features names its code as text, so nothing else would find a slip in it."""

from pathlib import Path

import pytest

from srp_tui import features
from srp_tui.cli.main import COMMANDS
from srp_tui.feature import CommandGroup, Where, entries, load
from srp_tui.features import FEATURES


def names_in(feature):
    functions = [entry.function for entry in feature.entries]
    return list(filter(None, [*feature.commands, *functions, feature.record, feature.report]))


def test_each_feature_names_code_of_one_folder_and_each_folder_is_named():
    folders = []
    for feature in FEATURES:
        assert all(callable(load(name)) for name in names_in(feature))
        (folder,) = {name.partition(".")[0] for name in names_in(feature)}
        folders.append(folder)
    on_disk = [each.parent.name for each in Path(features.__file__).parent.glob("*/__init__.py")]
    assert sorted(folders) == sorted(on_disk)


@pytest.mark.parametrize("where", Where)
def test_no_key_is_taken_twice(where):
    keys = [entry.key for entry in entries(FEATURES, where) if entry.key]
    assert len(keys) == len(set(keys))


def test_help_lists_each_command_whole_under_its_task(run):
    sections = run("--help").out.split("\n\n")
    for command, group in COMMANDS.items():
        (section,) = (each for each in sections if each.startswith(f"{group}:"))
        assert f"\n  {command.name} " in section
        assert "..." not in section
    assert set(COMMANDS.values()) == set(CommandGroup)
