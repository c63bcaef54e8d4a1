"""A workshop through a real OpenSSH server, started here on loopback with throwaway keys."""

import getpass
import os
import shlex
import shutil
import signal
import socket
import subprocess
import time
from contextlib import ExitStack
from pathlib import Path

import pytest

from srp_tui.storage.session_toml import load_session
from tests.support.builders import saved
from tests.support.terminal import PATIENCE, SRP_TUI, Terminal

SSHD = shutil.which("sshd", path=f"{os.environ.get('PATH', '')}{os.pathsep}/usr/sbin")
pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(not SSHD, reason="there is no sshd; install openssh-server to run this"),
]


def wait_until(condition, what):
    deadline = time.monotonic() + PATIENCE
    while not condition():
        assert time.monotonic() < deadline, what
        time.sleep(0.05)


@pytest.fixture
def ssh(tmp_path):
    """The start of a command line that runs something over SSH."""
    for name in ("host", "user"):
        subprocess.run(["ssh-keygen", "-q", "-t", "ed25519", "-N", "", "-f", name], check=True)
    with socket.create_server(("127.0.0.1", 0)) as probe:
        port = probe.getsockname()[1]
    Path("known").write_text(f"[127.0.0.1]:{port} {Path('host.pub').read_text()}")
    settings = [
        f"ListenAddress=127.0.0.1:{port}",
        f"HostKey={tmp_path}/host",
        f"AuthorizedKeysFile={tmp_path}/user.pub",
        "PidFile=none",
        "StrictModes=no",
        "UsePAM=no",
        "PasswordAuthentication=no",
        "KbdInteractiveAuthentication=no",
    ]
    if os.geteuid() == 0:
        Path("/run/sshd").mkdir(exist_ok=True)  # Run as root, sshd insists on its empty folder.
    server = subprocess.Popen(
        [SSHD, "-D", "-f", os.devnull, "-E", f"{tmp_path}/log", *(f"-o{each}" for each in settings)]
    )
    try:
        wait_until(
            lambda: Path("log").exists() and "listening" in Path("log").read_text(), "sshd did not start"
        )
        options = [
            "BatchMode=yes",
            "IdentitiesOnly=yes",
            "IdentityAgent=none",
            f"UserKnownHostsFile={tmp_path}/known",
        ]
        yield [
            "ssh",
            "-tt",
            "-F",
            os.devnull,
            "-i",
            "user",
            "-p",
            port,
            *(f"-o{each}" for each in options),
            f"{getpass.getuser()}@127.0.0.1",
        ]
    finally:
        server.terminate()
        server.wait()


def test_a_cut_connection_loses_no_judgment_and_leaves_no_process(ssh, tmp_path):
    path = tmp_path / "over-ssh.toml"
    command = [*ssh, shlex.join([*SRP_TUI, str(path)])]

    def nothing_runs():
        return (
            str(path)
            not in subprocess.run(
                ["ps", "-A", "-ww", "-o", "args"], capture_output=True, text=True, check=True
            ).stdout
        )

    with Terminal(command) as first:
        first.expect("Title").press(
            "São enter enter enter enter enter enter enter 0 enter 2 t 4 enter 7 enter"
        ).expect("cards 4/5")
        assert not nothing_runs()
    wait_until(nothing_runs, "the app outlived its connection")

    with Terminal(command) as second:
        second.expect("0 cards", "2 to 4", "7 cards", 'How much safer is "15 years"')
        second.press("3 enter 4 enter").expect("Age of ship: check")
        assert second.press("q").finish() == 0
    wait_until(nothing_runs, "the app outlived q")
    said = load_session(path).tables["AGES"].judgments[::-1]
    assert load_session(path).title == "São"
    assert [(each.low, each.high) for each in said] == [(0, 0), (2, 4), (7, 7), (3, 3), (4, 4)]


def test_a_client_that_stalls_in_a_note_and_wakes_displaced_changes_nothing(ssh, tmp_path, paper):
    path = saved(paper, tmp_path / "over-ssh.toml")
    command = [*ssh, shlex.join([*SRP_TUI, str(path)])]
    with Terminal(command) as first, ExitStack() as later:
        first.expect("a6").press("g age space cards enter w surveys").expect("surveys").drain()
        first.process.send_signal(signal.SIGSTOP)
        first.send(b" they cost 20 more\r\x1b7\r")
        second = later.enter_context(Terminal(command))
        second.expect("Following", "cards 1/5").press("ctrl+o ctrl+y 5 enter").expect("Do these gaps")
        first.process.send_signal(signal.SIGCONT)
        first.expect("Following").drain(1)
        scale = load_session(path).scales["AGES"]
        assert (scale.note, scale.table.judgments[-1].low) == ("surveys", 5)
        second.press("u u").expect("Undid the note")
    assert load_session(path) == paper
