"""The report in Chromium, where that is installed."""

import html
import json
import os
import re
import shutil
import subprocess
from fractions import Fraction
from pathlib import Path

import pytest

from tests.support import oracle
from tests.support.builders import PAPER, fleet_file
from tests.support.panel import PANEL
from tests.support.report import DEMO_WITH_HISTORY, HOSTILE

CHROMIUM = shutil.which("chromium")
pytestmark = [pytest.mark.slow, pytest.mark.skipif(not CHROMIUM, reason="Chromium is not installed")]

FLAGS = [
    "--headless",
    "--disable-gpu",
    "--disable-quic",
    "--no-first-run",
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--user-data-dir=browser",
]

READER = """<script>
const seen = [];
function look() {
  seen.push([...document.querySelectorAll("#ship-list td.name")].map((cell) => cell.textContent));
}
function press(label) {
  [...document.querySelectorAll("button")].find((button) => button.textContent === label).click();
  look();
}
function type(words) {
  const box = document.getElementById("search");
  box.value = words;
  box.dispatchEvent(new Event("input"));
  look();
}
look();
press("Next");
press("Safety score");
press("Safety score");
press("Ship");
type("SAO JOAO");
type("/script>");
document.title = JSON.stringify(seen);
</script>"""


def browse(page, *options):
    Path("seen.html").write_text(page, "utf-8")
    command = [CHROMIUM, *FLAGS, *options, Path("seen.html").absolute().as_uri()]
    if hasattr(os, "geteuid") and os.geteuid() == 0:
        command.append("--no-sandbox")
    # Chromium makes a socket in the temporary folder, and the test's own has too long a path for that.
    environment = {name: value for name, value in os.environ.items() if name != "TMPDIR"}
    done = subprocess.run(command, env=environment, capture_output=True, encoding="utf-8", timeout=120)
    assert done.returncode == 0, done.stderr
    return done.stdout


def test_the_list_sorts_searches_and_turns_its_pages(run):
    # They differ only in age, so the later in the file, the riskier.
    names = [HOSTILE, "São João", *(f"s{number}" for number in range(2, 60))]
    ships = [oracle.BEST | {"ship": name, "AGES": Fraction(place, 4)} for place, name in enumerate(names)]
    run("report", PAPER, fleet_file(Path("f.csv"), ships), "-o", "r.html")
    # The page's policy would stop the test's own script.
    page = re.sub("<meta http-equiv.*", "", Path("r.html").read_text("utf-8"))
    title = re.search("<title>(.*?)</title>", browse(page + READER, "--dump-dom"))[1]
    first, second, rising, falling, by_name, unaccented, hostile = json.loads(html.unescape(title))
    assert first + second == names[::-1]
    assert rising == first
    assert falling == names[:50]
    assert by_name == [HOSTILE, *names[2:51]]
    assert unaccented == ["São João"]
    assert hostile == [HOSTILE]


@pytest.mark.parametrize("session", [PAPER, PANEL], ids=["expert", "panel"])
def test_the_summary_and_the_judgments_print_on_a_sheet_each(run, session):
    run("report", session, *DEMO_WITH_HISTORY, "-o", "r.html")
    page = Path("r.html").read_text("utf-8")
    browse(page + "<style>#panel, #appendix { display: none }</style>", "--print-to-pdf=r.pdf")
    assert len(re.findall(rb"/Type /Page\b", Path("r.pdf").read_bytes())) == 2
