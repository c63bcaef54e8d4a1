"""What stands between a session and its model."""

from enum import StrEnum
from fractions import Fraction

from attrs import evolve, frozen

from srp_tui.core.cards.table import against_top, is_counted_against_top, next_pair
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.terms import pairings_of, raw_terms, reversed_criteria
from srp_tui.core.model.weights import Indifference, Use, ZRange, shares_of, z_between
from srp_tui.core.numbers import number_text, short
from srp_tui.core.session.session import Session, Step, Task
from srp_tui.core.wording import listed


class Status(StrEnum):
    DONE = "done"
    SKIPPED = "skipped"
    OPTIONAL = "optional"
    """Offered, but no part of the usual way through."""
    OPEN = "open"
    CONFLICT = "conflict"


@frozen
class Problem:
    """What is open or contradicted in a session, and the step at which to mend that."""

    step: Step
    status: Status
    text: str
    """In the expert's words."""
    technical: str = ""
    """The same in the method's terms, where those differ. Programs read it, so its wording is fixed."""
    blocks: bool = True
    """Whether the session gives no model until it is mended."""


def table_problem(session: Session, name: str) -> Problem | None:
    table = session.table(name)
    scale = session.scales.get(name)
    if table.draft:
        return Problem(Step(Task.ORDER, name), Status.OPEN, "The order has not been confirmed.")
    if scale and not scale.has_swing:
        if table.top:
            text = "The level worth 100 must rank above the level worth 0. Pick other references."
        else:
            text = "All levels tie, so this criterion tells no ships apart. Untie them, or remove it."
        return Problem(Step(Task.ORDER, name), Status.CONFLICT, text)
    if problem := contradicted_cards(session, name):
        return problem
    if table.complete:
        return None
    return missing_cards(session, name)


def contradicted_cards(session: Session, name: str) -> Problem | None:
    if session.table(name).consistent:
        return None
    return Problem(Step(Task.CHECK, name), Status.CONFLICT, "Some counts of cards contradict each other.")


def missing_cards(session: Session, name: str) -> Problem | None:
    """Of a consistent table. One wide judgment can give a model before every rank has been asked about."""
    table = session.table(name)
    preferred = against_top(table) if name == WEIGHTS and is_counted_against_top(table) else ()
    pair = next_pair(table, preferred)
    if pair is None:
        return None
    worse, better = (session.rank_label(name, rank) for rank in pair)
    text = f'Cards are missing. Ask next: how many between "{worse}" and "{better}"?'
    return Problem(Step(Task.CARDS, name), Status.OPEN, text, blocks=not table.complete)


def z_of(session: Session) -> Fraction | Problem:
    """The z that the model uses, or why there is none yet."""
    found = z_range_of(session)
    if isinstance(found, Problem):
        return found
    return found.middle


def z_range_of(session: Session) -> ZRange | Problem:
    """What the trade-off allows for z. Both ends are the same unless a range was given, or two are kept."""
    weighting = session.weighting
    first = _first_z_range(session)
    if isinstance(first, Problem) or not (weighting.second_in_use and weighting.table.top):
        return first
    second = _z_from_indifference(session, weighting.second_in_use)
    if isinstance(second, Problem):
        if second.step.task is Task.TRADE_OFF:
            return evolve(second, text=f"The second trade-off cannot be used. {second.text}")
        return second
    if weighting.use is Use.SECOND:
        return second
    low, high = sorted((first.middle, second.middle))
    return ZRange(low, high)


def _first_z_range(session: Session) -> ZRange | Problem:
    weighting = session.weighting
    if weighting.table.top == 0 and not weighting.table.draft:
        return ZRange(Fraction(1), Fraction(1))
    if weighting.z is not None:
        return ZRange(weighting.z, weighting.z_up_to or weighting.z)
    if weighting.indifference is None:
        return Problem(
            Step(Task.TRADE_OFF),
            Status.OPEN,
            "It is still open how much more the top criterion counts than the bottom one.",
            technical="Neither an indifference nor z has been stated.",
        )
    return _z_from_indifference(session, weighting.indifference)


def _z_from_indifference(session: Session, said: Indifference) -> ZRange | Problem:
    step = Step(Task.TRADE_OFF)
    weighting = session.weighting
    criterion = session.criterion(said.criterion)
    if said.criterion in weighting.top:
        share = Fraction(1)
    elif not said.further_down or said.criterion in weighting.bottom:
        place = "is ranked last" if said.further_down else "is not ranked first"
        rest = f"is about {criterion.name}, which {place}. Answer it again."
        return Problem(step, Status.OPEN, f"The trade-off {rest}", technical=f"The indifference {rest}")
    elif problem := table_problem(session, WEIGHTS):
        return problem
    else:
        share = shares_of(weighting.table)[said.criterion]
    if problem := table_problem(session, said.criterion):
        return problem
    values = list(map(ValueFunction.of(session.scales[said.criterion]), said.levels))
    worse = max(min(values), Fraction(0))
    better = min(max(values), Fraction(100))
    if 0 < worse < 100 or 0 < better < 100:
        return z_between(worse, better, share)
    labels = " to ".join(f'"{criterion.label(level)}"' for level in said.levels)
    worth = " to ".join(map(short, values))
    rest = f"is worth {worth}, and it must lie between 0 and 100. Answer it again."
    return Problem(
        step,
        Status.CONFLICT,
        f"The point at which the two ships are equally risky, {labels}, {rest}",
        technical=f"The indifference at {labels} {rest}",
    )


def cutoff_problem(session: Session) -> Problem | None:
    step = Step(Task.CUTOFFS)
    said = session.categories
    if said.lambda_23 is None:
        return Problem(
            step,
            Status.OPEN,
            "The high-risk line has not been set.",
            technical="The cut-off λ23 has not been set.",
        )
    if said.lambda_12 is None or said.lambda_12 > said.lambda_23:
        return None
    lower = number_text(said.lambda_23)
    upper = number_text(said.lambda_12)
    return Problem(
        step,
        Status.CONFLICT,
        f"The low-risk line, at {upper}, must lie above the high-risk line, at {lower}. Move one of them.",
        technical=f"λ12 ({upper}) must lie above λ23 ({lower}). Move one of them.",
    )


def pairs_problem(session: Session, z: Fraction) -> Problem | None:
    weighting = session.weighting
    step = Step(Task.PAIRS)
    if not weighting.interactions:
        return None
    if z == 1:
        text = "All the dummy ships tie, so a card is worth nothing. Remove the pairs."
        return Problem(step, Status.CONFLICT, text)
    codes = reversed_criteria(raw_terms(shares_of(weighting.table), pairings_of(weighting), z))
    if not codes:
        return None
    names = listed((session.criterion(code).name for code in codes), "or")
    text = f"The pairs would make some ships worth less for being better on {names}."
    return Problem(step, Status.CONFLICT, text)


def value_problems(session: Session) -> list[Problem]:
    """What stands between the session and a value for every ship."""
    if found := weight_problems(session):
        return found
    z = z_of(session)
    assert isinstance(z, Fraction)
    if problem := pairs_problem(session, z):
        return [problem]
    return []


def weight_problems(session: Session) -> list[Problem]:
    """What stands between the session and each criterion's own scale and raw weight."""
    found = [*(table_problem(session, name) for name in session.tables), z_of(session)]
    return [each for each in dict.fromkeys(found) if isinstance(each, Problem)]


def problems(session: Session) -> list[Problem]:
    """What stands between the session and a category for every ship."""
    found = value_problems(session)
    if problem := cutoff_problem(session):
        found.append(problem)
    return found
