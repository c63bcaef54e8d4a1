"""A program in a real pseudo-terminal, with an emulator that reads its screen."""

import fcntl
import os
import re
import select
import struct
import subprocess
import sys
import termios
import time
from contextlib import suppress

import pyte

from demo.paper_keys import keys_of

SRP_TUI = [sys.executable, "-m", "srp_tui"]
CODES = {
    "enter": "\r",
    "escape": "\x1b",
    "backspace": "\x7f",
    "tab": "\t",
    "ctrl+u": "\x15",
    "ctrl+o": "\x0f",
    "ctrl+y": "\x19",
    "ctrl+p": "\x10",
    "up": "\x1b[A",
    "down": "\x1b[B",
    "right": "\x1b[C",
    "left": "\x1b[D",
    "home": "\x1b[H",
    "end": "\x1b[F",
}
# Makes the pseudo-terminal the controlling one, so that closing it hangs up as a real one does.
_LOGIN = "import os, sys; os.login_tty(os.dup(0)); os.execvp(sys.argv[1], sys.argv[1:])"
PATIENCE = 60


class Terminal:
    def __init__(self, command, size=(80, 24), answers=True, **environment):
        """One that `answers` replies when it is asked for its status, as real terminals do."""
        self.fd, inner = os.openpty()
        self.screen, self.output = pyte.Screen(*size), b""
        self._stream = pyte.ByteStream(self.screen)
        if answers:
            self.screen.write_process_input = self._reply
        self.resize(*size)
        inherited = {
            name: value
            for name, value in os.environ.items()
            if name not in ("COLUMNS", "LINES", "COLORTERM", "NO_COLOR")
        }
        self.process = subprocess.Popen(
            [sys.executable, "-S", "-c", _LOGIN, *map(str, command)],
            stdin=inner,
            env={**inherited, "TERM": "xterm-256color", **environment},
        )
        os.close(inner)

    def __enter__(self):
        return self

    def __exit__(self, *_):
        self.process.kill()
        self.process.wait()
        self.hang_up()

    def resize(self, width, height):
        self.screen.resize(height, width)
        fcntl.ioctl(self.fd, termios.TIOCSWINSZ, struct.pack("HHHH", height, width, 0, 0))

    def hang_up(self):
        if self.fd is not None:
            os.close(self.fd)
            self.fd = None

    def send(self, data):
        os.write(self.fd, data)

    def _reply(self, text):
        with suppress(OSError):
            self.send(text.encode())

    def press(self, script):
        """All in one burst, as a slow link delivers them."""
        self.send("".join(CODES.get(key, key) for key in keys_of(script)).encode())
        return self

    def receive(self, timeout):
        """Whatever arrives first, without looking at it."""
        try:
            return os.read(self.fd, 1 << 16) if select.select([self.fd], [], [], timeout)[0] else b""
        except OSError:  # The program has ended.
            return b""

    def feed(self, data):
        self.output += data
        # The emulator does not know the kitty keyboard protocol's two sequences.
        self._stream.feed(re.sub(rb"\x1b\[[<>]\d*u", b"", data))

    def drain(self, quiet=0.3):
        before = len(self.output)
        while data := self.receive(quiet):
            self.feed(data)
        return self.output[before:]

    @property
    def words(self):
        return " ".join(" ".join(self.screen.display).split())

    def expect(self, *texts):
        return self.wait_until(lambda: all(text in self.words for text in texts), texts)

    def wait_until(self, condition, what="change"):
        deadline = time.monotonic() + PATIENCE
        while not condition():
            assert time.monotonic() < deadline, f"no {what} on:\n" + "\n".join(self.screen.display)
            self.feed(self.receive(0.1))
        return self

    def finish(self):
        deadline = time.monotonic() + PATIENCE
        while self.process.poll() is None:
            assert time.monotonic() < deadline, "the program did not end"
            self.feed(self.receive(0.1))
        self.drain(0)
        return self.process.returncode
