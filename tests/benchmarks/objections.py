"""The search for revisions, on a fleet that is in memory, as it is in the app."""

import statistics
import time
from fractions import Fraction
from pathlib import Path

from srp_tui.core.model.categories import Category
from srp_tui.core.session.objections import Objection
from srp_tui.features.objections.method import revisit
from srp_tui.storage.session_toml import load_session
from tests.support import oracle
from tests.support.builders import PAPER, fleet_of

A8 = {**oracle.A6, "AGES": Fraction(15), "COPF": "medium"}
SEARCHES = {
    "one answer": Objection("a6", oracle.A6, Category.C2),
    "every two answers": Objection("a8", A8, Category.C3),
}


def objections(rounds):
    session = load_session(PAPER)
    for name, objection in SEARCHES.items():
        seconds = []
        for _ in range(rounds):
            fleet = fleet_of(Path("hundred-thousand.csv"), session)
            start = time.perf_counter()
            found = revisit(session, objection, fleet)
            seconds.append(time.perf_counter() - start)
        assert found.searched_to is None
        yield f"revisions, {name}: seconds", statistics.median(seconds)
