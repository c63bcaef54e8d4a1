"""From a session's answers to its outranking: what is still open, and boundary ships to start from."""

from collections.abc import Callable, Iterable, Iterator
from enum import StrEnum
from fractions import Fraction

from attrs import evolve, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Line, RuleSet, high_risk_rules, surely_meets, unmet
from srp_tui.core.model.criteria import WEIGHTS, Criterion, Ship
from srp_tui.core.model.model import Model, ValueModel
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.weights import raw_weights, shares_of
from srp_tui.core.session.outranking import BOUNDARY_NAMES, LimitKind, Limits
from srp_tui.core.session.paper import can_exist, impossibilities
from srp_tui.core.session.progress import Status, table_problem
from srp_tui.core.session.session import Session, Task, as_weights
from srp_tui.core.wording import listed
from srp_tui.features.outranking.method import Outranking, thresholds_of


class OutrankingTopic(StrEnum):
    """The outranking's questions, in the order in which they are asked."""

    BOUNDARY_23 = "boundary_23"
    TOLERATED = "tolerated"
    VETO = "veto"
    MAJORITY = "majority"
    BOUNDARY_12 = "boundary_12"
    ORDER = "order"
    CARDS = "cards"
    Z = "z"


BOUNDARY_TOPICS = {Line.HIGH_RISK: OutrankingTopic.BOUNDARY_23, Line.LOW_RISK: OutrankingTopic.BOUNDARY_12}


@frozen
class Obstacle:
    """Why there is no outranking yet. It never keeps the value model from giving results."""

    topic: OutrankingTopic
    status: Status
    key: str
    """Where it stands in a session file."""
    cause: str
    remedy: str

    @property
    def text(self) -> str:
        return f"{self.cause} {self.remedy}".rstrip()


def obstacles(session: Session) -> list[Obstacle]:
    """A criterion whose scale is unfinished is not looked into: that is the value model's problem."""
    said = session.outranking
    found = list(_missing_levels(session, Line.HIGH_RISK))
    functions = finished_functions(session)
    for code, worth in functions.items():
        level = said.boundary(Line.HIGH_RISK).get(code)
        if level is not None:
            found += limit_conflicts(session.criterion(code), said.limits_on(code), worth, level)
    if said.majority is None:
        cause = "The majority has not been chosen."
        found.append(
            Obstacle(OutrankingTopic.MAJORITY, Status.OPEN, "outranking.majority", cause, "Choose one.")
        )
    if Line.LOW_RISK in said.boundaries:
        found += _missing_levels(session, Line.LOW_RISK)
        found += _crossed_boundaries(session, functions)
    if said.voting:
        found += _voting_obstacles(as_weights(session, said.voting))
    return found


def finished_functions(session: Session) -> dict[str, ValueFunction]:
    codes = (each.code for each in session.weighted if not table_problem(session, each.code))
    return {code: ValueFunction.of(session.scales[code]) for code in codes}


def build_outranking(session: Session, values: ValueModel) -> Outranking:
    """`values` is the session's value model. Unfinished answers raise `SrpError`, which names the key."""
    said = session.outranking
    if not said:
        raise SrpError(
            "the session has no second opinion yet.",
            "Press m and then o on the results, or add a table [outranking] with majority and boundary_23.",
        )
    if found := obstacles(session):
        raise SrpError(found[0].cause, found[0].remedy, place=found[0].key)
    assert said.majority is not None
    boundary = said.boundary(Line.HIGH_RISK)
    rules = session.categories
    return Outranking(
        criteria=session.criteria,
        functions=values.functions,
        rules=RuleSet.of(
            high_risk=high_risk_rules(rules.high_risk, rules.high_risk_all),
            low_risk=rules.low_risk,
            weighted=values.functions,
            has_low_risk_line=Line.LOW_RISK in said.boundaries,
        ),
        weights=voting_powers(session) or values.weights,
        thresholds={
            code: thresholds_of(said.limits_on(code), worth, boundary[code])
            for code, worth in values.functions.items()
        },
        boundaries=said.boundaries,
        majority=said.majority,
    )


def outranking_so_far(session: Session, values: ValueModel) -> Outranking | None:
    if obstacles(session):
        return None
    return build_outranking(session, values)


def voting_powers(session: Session) -> dict[str, Fraction] | None:
    """The outranking's own weights, in the criteria's order; None unless their ranking is finished."""
    voting = session.outranking.voting
    if voting is None or any(_voting_obstacles(as_weights(session, voting))):
        return None
    raw = raw_weights(shares_of(voting.table), voting.z or Fraction(1))
    total = sum(raw.values())
    return {each.code: raw[each.code] / total for each in session.weighted}


def weights_notice(session: Session) -> str | None:
    """What must be said wherever a finished outranking is used."""
    voting = session.outranking.voting
    if voting is None:
        weights = "Shapley weights" if session.weighting.interactions else "weights"
        return (
            f"The criteria were not ranked by their say, so the model's {weights} stand in. "
            "Those measure swings from worst to best, not voting power."
        )
    if voting.table.exact:
        return None
    return "Some counts in the ranking by say are ranges or were not asked, so their middle is used."


def limit_conflicts(
    criterion: Criterion, limits: Limits, worth: ValueFunction, boundary: Level
) -> list[Obstacle]:
    """Levels that were in order can fall out of it, when the scale or the boundary changes."""

    def conflict(topic: OutrankingTopic, cause: str, remedy: str) -> list[Obstacle]:
        key = f"outranking.thresholds.{criterion.code}"
        return [Obstacle(topic, Status.CONFLICT, key, f"{criterion.name}: {cause}", remedy)]

    found = thresholds_of(limits, worth, boundary)
    own = f'the boundary ship\'s "{criterion.label(boundary)}"'
    if limits.tolerated is not None and found.q < 0:
        cause = f'the tolerated level, "{criterion.label(limits.tolerated)}", is better than {own}.'
        return conflict(OutrankingTopic.TOLERATED, cause, "Choose a worse one, or none.")
    if found.v is None:
        return []
    # On p itself nothing is vetoed, so a veto level must lie beyond it.
    if limits.veto is not None and found.v <= found.p:
        cause = f'the veto level, "{criterion.label(limits.veto)}", is not clearly worse than {own}.'
        return conflict(OutrankingTopic.VETO, cause, "Choose a worse one, or none.")
    if found.v < found.p:
        return conflict(
            OutrankingTopic.VETO, "the veto falls on a level that is tolerated.", "Move one of them."
        )
    return []


def _missing_levels(session: Session, line: Line) -> Iterator[Obstacle]:
    topic = BOUNDARY_TOPICS[line]
    key = f"outranking.{topic}"
    ship = session.outranking.boundary(line)
    if not ship:
        cause = "There is no boundary ship."
        yield Obstacle(topic, Status.OPEN, key, cause, "Describe the riskiest ship that is still standard.")
    elif missing := [each.title for each in session.weighted if each.code not in ship]:
        cause = f"The {BOUNDARY_NAMES[line]} has no level on {listed(missing)}."
        yield Obstacle(topic, Status.OPEN, key, cause, "Give it one on every criterion but the gates.")


def _crossed_boundaries(session: Session, functions: dict[str, ValueFunction]) -> Iterator[Obstacle]:
    lower = session.outranking.boundary(Line.HIGH_RISK)
    upper = session.outranking.boundary(Line.LOW_RISK)
    shared = [code for code in functions if code in lower and code in upper]
    crossed = [code for code in shared if functions[code](upper[code]) < functions[code](lower[code])]
    if crossed:
        names = listed(session.criterion(code).title for code in crossed)
        yield Obstacle(
            OutrankingTopic.BOUNDARY_12,
            Status.CONFLICT,
            "outranking.boundary_12",
            f"The low-risk boundary ship is worse than the boundary ship on {names}.",
            "Make it at least as good on every criterion.",
        )


def _voting_obstacles(ranked: Session) -> Iterator[Obstacle]:
    voting = ranked.weighting
    if problem := table_problem(ranked, WEIGHTS):
        topic = OutrankingTopic.ORDER if problem.step.task is Task.ORDER else OutrankingTopic.CARDS
        cause = "The ranking of the criteria by their say cannot be used yet."
        yield Obstacle(topic, problem.status, "outranking.weights", cause, problem.text)
    elif voting.table.top and voting.z is None:
        cause = "It is still open how much more say the top criterion has than the bottom one (z)."
        yield Obstacle(
            OutrankingTopic.Z, Status.OPEN, "outranking.weights.z", cause, "Give a number above 1."
        )


VOTING_TOPICS = (OutrankingTopic.ORDER, OutrankingTopic.CARDS, OutrankingTopic.Z)
"""Those that rank the criteria by voting power."""


def topic_statuses(session: Session) -> dict[OutrankingTopic, Status]:
    """Limits have defaults, so a question on them counts as skipped once the majority is chosen."""
    said = session.outranking
    found = dict.fromkeys(OutrankingTopic, Status.DONE)
    for kind in LimitKind:
        if said.has_answered(kind):
            continue
        found[OutrankingTopic(kind)] = Status.OPEN if said.majority is None else Status.SKIPPED
    if Line.LOW_RISK not in said.boundaries:
        found[OutrankingTopic.BOUNDARY_12] = Status.OPTIONAL
    if said.voting is None:
        found.update(dict.fromkeys(VOTING_TOPICS, Status.OPTIONAL))
    for each in obstacles(session):
        found[each.topic] = each.status
    return found


def open_topics(session: Session) -> list[OutrankingTopic]:
    statuses = topic_statuses(session)
    return [topic for topic in OutrankingTopic if statuses[topic] in (Status.OPEN, Status.CONFLICT)]


def topic_after(session: Session, answered: OutrankingTopic) -> OutrankingTopic | None:
    """None when nothing is left to ask. A ranking is gone through to its end, answered or not."""
    voting = session.outranking.voting
    if voting and answered is OutrankingTopic.ORDER and (voting.table.top > 1 or voting.table.judgments):
        return OutrankingTopic.CARDS
    if voting and answered in (OutrankingTopic.ORDER, OutrankingTopic.CARDS) and voting.table.top:
        return OutrankingTopic.Z
    return next(iter(open_topics(session)), None)


def ladder(worth: ValueFunction, named: Iterable[Level | None] = ()) -> list[Level]:
    """From the riskiest level to the safest. A continuous scale has round numbers, and the `named` ones."""
    levels = list(worth.values)
    if worth.breakpoints:
        levels = worth.descent(worth.breakpoints[0], worth.breakpoints[-1])
    levels += [each for each in named if each is not None]
    return sorted(dict.fromkeys(levels), key=worth)


def is_barred(model: Model, ship: Ship) -> bool:
    """Whether a high-risk rule applies to a ship without gates, which is taken to pass them."""
    return any(surely_meets(each, ship) for each in model.rules.high_risk)


def proposed_boundary(model: Model) -> Ship:
    """A ship that is only just standard."""
    return _worn_down(model, {}, lambda ship: model.value(ship) > model.lambda_23)


def proposed_low_risk_boundary(model: Model, boundary: Ship) -> Ship:
    """A ship that is only just low risk, and nowhere worse than the high-risk boundary.

    Where the model calls no ship low risk for its levels, it lies midway from that boundary to 100.
    """
    rules = {code: rule for code, rule in model.rules.low_risk.items() if code in model.functions}
    if rules:
        return _worn_down(model, boundary, lambda ship: not unmet(rules, ship))
    line = model.lambda_12
    if line is None:
        line = (model.value(boundary) + 100) / 2
    return _worn_down(model, boundary, lambda ship: model.value(ship) > line)


def _worn_down(model: Model, floor: Ship, is_good_enough: Callable[[Ship], bool]) -> Ship:
    """The best ship, worsened a level at a time for as long as it will do.

    Its strongest criterion always goes first. A lopsided ship would be a poor boundary, since no ship
    gets a vote for being better than it.
    """
    ship: dict[str, Level] = {}
    steps: list[tuple[Fraction, str, Level]] = []
    for code, worth in model.functions.items():
        levels = ladder(worth, [floor.get(code)])
        if code in floor:
            levels = [each for each in levels if worth(each) >= worth(floor[code])]
        ship[code] = levels.pop()
        steps += [(worth(each), code, each) for each in levels]
    impossible = impossibilities(model.criteria)
    for _, code, level in sorted(steps, key=lambda step: -step[0]):
        worse = {**ship, code: level}
        if is_good_enough(worse) and not is_barred(model, worse) and can_exist(impossible, worse):
            ship = worse
    return ship


def with_boundary(session: Session, line: Line, ship: Ship) -> Session:
    """A tolerated or veto level stands for as long as it lies below the boundary's."""
    said = session.outranking.with_boundary(line, ship)
    if line is Line.HIGH_RISK:
        for code, limits in said.limits.items():
            said = said.with_limits(code, _still_below(session, code, limits, ship[code]))
    return evolve(session, outranking=said)


def _still_below(session: Session, code: str, limits: Limits, boundary: Level) -> Limits:
    worth = ValueFunction.of(session.scales[code])
    if limits.tolerated is not None and worth(limits.tolerated) >= worth(boundary):
        limits = limits.with_level(LimitKind.TOLERATED, None)
    conflicts = limit_conflicts(session.criterion(code), limits, worth, boundary)
    if any(each.topic is OutrankingTopic.VETO for each in conflicts):
        limits = limits.with_level(LimitKind.VETO, None)
    return limits
