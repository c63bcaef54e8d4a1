"""From a terminal's bytes to Textual's events. Textual's own parser sees only whole keys and sequences.

`Framer` cuts the bytes into those, however a link has split or joined them. Time plays no part there. Only
an ESC with nothing behind it is in doubt, and `TerminalInput` resolves that.
"""

import codecs
import re
import unicodedata
from collections.abc import Callable, Iterable, Iterator

from attrs import frozen
from textual import events
from textual._xterm_parser import XTermParser
from textual.message import Message

ESC = b"\x1b"

_PASTE_START = b"\x1b[200~"
_PASTE_END = b"\x1b[201~"
_LONGEST_PASTE = 1_000_000

_WHOLE = re.compile(
    rb"""\x1b(?:
        \[M...                                  # an old mouse report, with three raw bytes
      | \[\[[@-~]                               # a function key of the Linux console
      | \[[0-9]+\$                              # a shifted key of rxvt
      | \[(?![M\[])[0-?]*[ -/]*[@-~]            # CSI
      | O[0-9;]*[@-~]                           # SS3
      | (?:\][0-9]|P[0-9>!+$]|_G)[^\x00-\x1f]*(?:\x07|\x1b\\)   # a reply that is a string
    )""",
    re.VERBOSE | re.DOTALL,
)
_BEGUN = re.compile(
    rb"""\x1b(?:
        \[M.{0,2}
      | \[\[
      | \[[0-?]*[ -/]*
      | O[0-9;]*
      | (?:\][0-9]|P[0-9>!+$]|_G)[^\x00-\x1f]*(?:\x1b\Z)?
    )""",
    re.VERBOSE | re.DOTALL,
)
_IN_DOUBT = (ESC, b"\x1b]", b"\x1bP", b"\x1b_")
"""Each is Escape, perhaps with an ordinary key behind it, unless more follows."""


@frozen
class Typed:
    """One character, which may be Escape or another control character."""

    character: str


@frozen
class EscapeSequence:
    content: bytes


@frozen
class Pasted:
    text: str


@frozen
class Garbled:
    """A sequence that was begun and never finished."""


Frame = Typed | EscapeSequence | Pasted | Garbled


class Framer:
    def __init__(self) -> None:
        self._pending = b""
        self._paste: bytes | None = None
        self._decoder = codecs.getincrementaldecoder("utf-8")(errors="replace")
        self._escaped_on_trust = False

    @property
    def is_in_doubt(self) -> bool:
        return self._paste is None and self._pending in _IN_DOUBT

    @property
    def is_pasting(self) -> bool:
        return self._paste is not None

    def feed(self, data: bytes) -> Iterator[Frame]:
        if self._escaped_on_trust and data[:1] in (b"[", b"O"):
            data = ESC + data  # It was no Escape after all. At least its rest will not be taken for keys.
        self._escaped_on_trust = False
        self._pending += data
        while self._pending:
            before = len(self._pending)
            yield from self._next()
            if len(self._pending) == before:
                return

    def resolve(self) -> Iterator[Frame]:
        """Nothing more is coming, so what is in doubt was typed."""
        if self.is_in_doubt:
            self._escaped_on_trust = self._pending == ESC
            yield from map(Typed, self._take(len(self._pending)).decode())

    def _take(self, count: int) -> bytes:
        taken = self._pending[:count]
        self._pending = self._pending[count:]
        return taken

    def _next(self) -> Iterator[Frame]:
        if self._paste is not None:
            yield from self._go_on_pasting()
        elif not self._pending.startswith(ESC):
            text = self._take(len(self._pending.partition(ESC)[0]))
            yield from map(Typed, self._decoder.decode(text))
        else:
            yield from map(Typed, self._decoder.decode(b"", final=True))
            yield from self._after_escape()

    def _after_escape(self) -> Iterator[Frame]:
        if whole := _WHOLE.match(self._pending):
            content = self._take(whole.end())
            if content == _PASTE_START:
                self._paste = b""
            else:
                yield EscapeSequence(content)
        elif begun := _BEGUN.match(self._pending):
            if begun.end() < len(self._pending):
                self._take(begun.end())
                yield Garbled()
        elif not self.is_in_doubt:
            yield Typed(self._take(1).decode())

    def _go_on_pasting(self) -> Iterator[Frame]:
        """A paste ends only at its end mark, whatever else it holds."""
        assert self._paste is not None
        end = self._pending.find(_PASTE_END)
        if end < 0:
            # The last few bytes may be the start of the end mark.
            self._add_to_paste(max(len(self._pending) - len(_PASTE_END) + 1, 0))
            return
        self._add_to_paste(end)
        self._take(len(_PASTE_END))
        text = self._paste.decode(errors="replace")
        self._paste = None
        yield Pasted(text)

    def _add_to_paste(self, count: int) -> None:
        assert self._paste is not None
        self._paste = (self._paste + self._take(count))[:_LONGEST_PASTE]


GARBLED = "garbled"
"""The key that stands for input which could not be read. It drops a draft, and does nothing else."""

PROBE = "\x1b[5n"
_PROBE_REPLY = b"\x1b[0n"

_SECONDS_BEFORE_PROBING = 0.02
_SECONDS_WITHOUT_REPLIES = 1.5
_SECONDS_OF_A_LOST_PASTE = 3
_QUITTING = (b"\x03", b"\x11")
_LONGEST_FOR_TEXTUAL = 32
_REPORT = re.compile(rb"\x1b(\[M|\[[?>=]|\[[0-9;]*[cnt]$|[]P_])")
_TEXT_THAT_IS_NOT_PRINTABLE = ("Zs", "Cf")


class TerminalInput:
    """A lone ESC is Escape, or the start of a sequence that the link has held up.

    To tell which, the terminal is asked for its status. Its reply queues behind the rest of any sequence, so
    an ESC that the reply follows was Escape. Only a terminal that has never replied is judged by the clock.
    """

    def __init__(self, write: Callable[[str], None]) -> None:
        self._write = write
        self._framer = Framer()
        self._parser = XTermParser()
        self._last_heard = 0.0
        self._replies = False
        self._has_probed = False

    def feed(self, data: bytes, now: float) -> Iterator[Message]:
        """`now` is in seconds, on any clock."""
        quiet = now - self._last_heard
        if self._framer.is_pasting and data in _QUITTING and quiet > _SECONDS_OF_A_LOST_PASTE:
            self._framer = Framer()  # Its end mark never came, and nothing else could get through.
        self._last_heard = now
        self._has_probed = False
        return self._messages(self._framer.feed(data))

    def tick(self, now: float) -> Iterator[Message]:
        """To be called while nothing arrives."""
        if not self._framer.is_in_doubt:
            return
        quiet = now - self._last_heard
        if quiet > _SECONDS_BEFORE_PROBING and not self._has_probed:
            self._has_probed = True
            self._write(PROBE)
        if quiet > _SECONDS_WITHOUT_REPLIES and not self._replies:
            yield from self._messages(self._framer.resolve())

    @property
    def is_in_doubt(self) -> bool:
        return self._framer.is_in_doubt

    def _messages(self, frames: Iterable[Frame]) -> Iterator[Message]:
        for frame in frames:
            if isinstance(frame, Typed):
                yield from self._typed(frame.character)
            elif isinstance(frame, Pasted):
                yield events.Paste(frame.text.replace("\0", ""))
            elif isinstance(frame, Garbled):
                yield events.Key(GARBLED, None)
            else:
                yield from map(_as_text_if_unprintable, self._sequence(frame.content))

    def _typed(self, character: str) -> Iterable[Message]:
        if character == "\x1b":
            return [events.Key("escape", character)]
        return list(map(_as_text_if_unprintable, self._parser.feed(character)))

    def _sequence(self, content: bytes) -> list[Message]:
        self._replies = self._replies or content == _PROBE_REPLY
        if content.isascii() and len(content) <= _LONGEST_FOR_TEXTUAL and not content.startswith(b"\x1b[M"):
            early = list(self._parser.feed(content[:-1].decode()))
            found = list(self._parser.feed(content[-1:].decode()))
            if found and not early:
                return found
            # It waits for more, or has made keys of the pieces. A sequence that it knows brings it back.
            list(self._parser.feed("\x1b[I"))
        if _REPORT.match(content):
            return []
        return [events.Key(GARBLED, None)]


def _as_text_if_unprintable(message: Message) -> Message:
    """Textual's fields drop a typed no-break space or joiner, but take a pasted one."""
    if not isinstance(message, events.Key) or message.is_printable or len(message.character or "") != 1:
        return message
    character = str(message.character)
    if unicodedata.category(character) in _TEXT_THAT_IS_NOT_PRINTABLE:
        return events.Paste(character)
    return message
