"""How many ships each of a panel's differences moves.

A difference moves a ship if the ship's category in some member's model changes when that member takes
another member's answer on that one point, and keeps all their other answers.
"""

from collections.abc import Iterator
from contextlib import suppress

import polars as pl
from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.model import Model
from srp_tui.core.session.building import build_model, overridden
from srp_tui.core.session.progress import Problem, z_of
from srp_tui.core.session.session import Member, Panel, Session, Step, Task
from srp_tui.features.panel.agreement import differences, model_of, with_answer_of
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.levels import Levels
from srp_tui.fleet.possible_ships import every_ship, tried_levels
from srp_tui.fleet.progress import Progress, unreported
from srp_tui.fleet.scoring.score import Scorer
from srp_tui.regimes.regime_file import load_regime


@frozen
class Moves:
    counts: dict[Step, int]
    """By difference, from the one that moves most. Equals keep the workshop's order."""
    total: int
    left_out: int = 0
    """Ships of the fleet that lack some fact."""


def moves_in_fleet(session: Session, fleet: Fleet, progress: Progress = unreported) -> Moves:
    known = fleet.complete
    return evolve(_moves(session, known.distinct_ships, known.sizes, progress), left_out=known.left_out)


def moves_in_possible_ships(session: Session, progress: Progress = unreported) -> Moves:
    assert session.panel is not None
    regime = load_regime(None)
    tried = {}
    for each in session.criteria:
        thresholds = [at for member in session.panel.members for at in model_of(member).thresholds(each.code)]
        tried[each.code] = tried_levels(each, regime, thresholds)
    ships = every_ship(session.criteria, tried)
    return _moves(session, ships, pl.repeat(1, ships.frame.height, eager=True), progress)


def _moves(session: Session, ships: Levels, sizes: pl.Series, progress: Progress) -> Moves:
    panel = session.panel
    assert panel is not None
    scorer = Scorer(ships, session.criteria)
    own = {member: scorer.score(model_of(member))["category"] for member in panel.members}
    listed = differences(session, panel)
    counts = {}
    for done, step in enumerate(listed):
        moved = pl.repeat(False, len(sizes), eager=True)
        for member, model in _swaps(panel, step):
            progress(done / len(listed))
            moved |= scorer.score(model)["category"] != own[member]
        counts[step] = int(sizes.filter(moved).sum())
    most_first = sorted(counts, key=lambda step: -counts[step])
    return Moves({step: counts[step] for step in most_first}, total=int(sizes.sum()))


def _swaps(panel: Panel, step: Step) -> Iterator[tuple[Member, Model]]:
    """Each member, with each other model that a colleague's answer gives them, if it gives one."""
    for member in panel.members:
        seen = [model_of(member)]
        for other in panel.members:
            with suppress(SrpError):
                model = build_model(_swapped(member, other, step))
                if model not in seen:
                    seen.append(model)
                    yield member, model


def _swapped(member: Member, other: Member, step: Step) -> Session:
    own = member.answers
    theirs = other.answers
    if step.table == WEIGHTS:
        # A trade-off is about particular ships, so with another ranking only its ratio is kept.
        return overridden(own.with_table(WEIGHTS, theirs.weighting.table), z=model_of(member).z)
    if step.table:
        session = own.with_scale(step.table, theirs.scales[step.table])
        if isinstance(z_of(session), Problem):
            return overridden(session, z=model_of(member).z)
        return session
    if step.task is Task.TRADE_OFF:
        return overridden(own, z=model_of(other).z)
    if step.task is Task.PAIRS:
        return evolve(own, weighting=evolve(own.weighting, interactions=theirs.weighting.interactions))
    return with_answer_of(own, other, step)
