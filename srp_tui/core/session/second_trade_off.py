"""The trade-off asked twice: each answer by itself, and whether the two agree."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.model.weights import Use
from srp_tui.core.session.progress import Problem, z_of
from srp_tui.core.session.session import Session

_AGREEING = Fraction(5, 4)
"""The larger z may be so many times the smaller."""


def first_alone(session: Session) -> Session:
    return evolve(session, weighting=session.weighting.traded_again())


def second_alone(session: Session) -> Session:
    """As if the second answer were the only one."""
    weighting = session.weighting
    return evolve(session, weighting=weighting.traded(weighting.second).traded_again())


def using(session: Session, use: Use) -> Session:
    return evolve(session, weighting=evolve(session.weighting, use=use))


def two_ratios(session: Session) -> tuple[Fraction, Fraction] | None:
    """The z of the first answer and of the second; None unless each gives one."""
    if session.weighting.second is None:
        return None
    first = z_of(first_alone(session))
    second = z_of(second_alone(session))
    if isinstance(first, Problem) or isinstance(second, Problem):
        return None
    return first, second


def trade_offs_differ(session: Session) -> bool:
    ratios = two_ratios(session)
    return ratios is not None and max(ratios) > _AGREEING * min(ratios)


def awaits_choice(session: Session) -> bool:
    return session.weighting.use is None and trade_offs_differ(session)
