"""The command that ends a refusal: the user's own, with the options that make it run.

Each is rehearsed, unseen and with its files in a scratch folder, so it meets the further refusals first.
"""

import os
import re
import shlex
import shutil
import sys
import tempfile
from collections.abc import Iterator, Sequence
from contextlib import redirect_stderr, redirect_stdout, suppress
from itertools import islice
from pathlib import Path

import click
from attrs import evolve, frozen

from srp_tui.commands.console import notice
from srp_tui.core.errors import SrpError
from srp_tui.core.messages import Fork, Way
from srp_tui.core.wording import harmless, listed

_MOST_OUTCOMES = 8
_FILES_WRITTEN = ("output", "save_as")
_PLAIN_ON_WINDOWS = re.compile(r"[\w./\\:=+-]+")
_UNQUOTABLE_ON_WINDOWS = re.compile('["“”„$`%]')
"""Within quotation marks, cmd or PowerShell would still act on these."""


@frozen
class _Attempt:
    typed: tuple[str, ...]
    refusal: SrpError | None
    added: tuple[str, ...] = ()
    conditions: tuple[str, ...] = ()
    settled: frozenset[Fork] = frozenset()

    @property
    def words(self) -> list[str]:
        """After `--`, an option would be taken for a file."""
        end = self.typed.index("--") if "--" in self.typed else len(self.typed)
        return [*self.typed[:end], *self.added, *self.typed[end:]]

    def taking(self, way: Way, fork: Fork) -> "_Attempt":
        added = list(self.added)
        for mention in way.mentions:
            flag = mention.setting.flag
            for text in mention.texts:
                added += [flag, text]
            if not mention.texts and flag not in self.words:
                added.append(flag)
        conditions = self.conditions
        if way.condition:
            conditions += (way.condition,)
        return evolve(self, added=tuple(added), conditions=conditions, settled=self.settled | {fork})


def offer_commands(command: click.Command, typed: Sequence[str], refusal: SrpError) -> None:
    """Print a command for each choice that is the user's, after any choice that leads to none."""
    if any(map(_is_stream, typed)):
        return
    # With no room for a rehearsal, the refusal's own remedy must do.
    with suppress(OSError, click.UsageError):
        outcomes = list(islice(_outcomes(command, _Attempt(tuple(typed), refusal)), _MOST_OUTCOMES + 1))
        notice(*_lines(outcomes, refusal))


def _is_stream(word: str) -> bool:
    """Standard input and pipes cannot be read again."""
    name = word.partition("=")[2] if word.startswith("--") else word
    is_special = os.path.exists(name) and not (os.path.isfile(name) or os.path.isdir(name))
    return name == "-" or is_special


def _outcomes(command: click.Command, attempt: _Attempt) -> Iterator[_Attempt]:
    """Where each series of choices ends: in a command that runs, or in a refusal that no option mends."""
    forks = attempt.refusal.forks if attempt.refusal else ()
    fork = next((each for each in forks if each not in attempt.settled), None)
    if fork is None:
        yield attempt
        return
    for way in fork:
        further = attempt.taking(way, fork)
        if further.added != attempt.added:
            further = evolve(further, refusal=_rehearse(command, further.words))
        yield from _outcomes(command, further)


def _rehearse(command: click.Command, words: list[str]) -> SrpError | None:
    name, *arguments = words
    with (
        tempfile.TemporaryDirectory() as scratch,
        Path(os.devnull).open("w", encoding="utf-8", errors="replace") as nowhere,
        redirect_stdout(nowhere),
        redirect_stderr(nowhere),
        command.make_context(name, arguments) as context,
    ):
        for parameter in _FILES_WRITTEN:
            if file := context.params.get(parameter):
                context.params[parameter] = Path(scratch, Path(file).name)
        try:
            command.invoke(context)
        except SrpError as error:
            return _without_frames(error)
    return None


def _without_frames(error: SrpError) -> SrpError:
    """Its traceback would keep a whole fleet in memory."""
    error.__context__ = None
    return error.with_traceback(None)


def _lines(outcomes: list[_Attempt], first: SrpError) -> Iterator[str]:
    shown = outcomes[:_MOST_OUTCOMES]
    if len(outcomes) > len(shown):
        yield f"\nThere are more choices than these {len(shown)}."
    for attempt in shown:
        refusal = attempt.refusal
        if refusal and attempt.added and (len(shown) > 1 or str(refusal) != str(first)):
            yield f"\n{_opening(attempt, 'with')} {' '.join(attempt.added)} it would still stop:\n{refusal}"
    for attempt in shown:
        line = command_line([*_program(), *attempt.words], windows=sys.platform == "win32")
        if line and not attempt.refusal:
            yield f"\n{_opening(attempt, 'this')} command runs:\n{line}"


def _opening(attempt: _Attempt, word: str) -> str:
    if attempt.conditions:
        return f"If {listed(attempt.conditions)}, {word}"
    return word.capitalize()


def _program() -> list[str]:
    """As it was started, where `srp-tui` alone might not be found."""
    if getattr(sys.modules["__main__"], "__package__", None) == "srp_tui":
        return [sys.orig_argv[0], "-m", "srp_tui"]
    if Path(sys.argv[0]).stem == "srp-tui" and not shutil.which("srp-tui"):
        return [sys.argv[0]]
    return ["srp-tui"]


def command_line(words: Sequence[str], windows: bool) -> str | None:
    """None if a word cannot be shown and pasted as it is. A file's text must never be run."""
    if any(harmless(word) != word for word in words):
        return None
    if not windows:
        return shlex.join(words)
    if any(map(_UNQUOTABLE_ON_WINDOWS.search, words)):
        return None
    return " ".join(map(_in_windows_quotes, words))


def _in_windows_quotes(word: str) -> str:
    if _PLAIN_ON_WINDOWS.fullmatch(word):
        return word
    backslashes = len(word) - len(word.rstrip("\\"))
    return '"' + word + "\\" * backslashes + '"'
