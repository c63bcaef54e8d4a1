"""From a session to the model that it implies."""

from fractions import Fraction

from attrs import evolve

from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model, ValueModel, with_cutoffs
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.model.terms import pairings_of
from srp_tui.core.model.weights import shares_of
from srp_tui.core.session.progress import Problem, problems, value_problems, z_range_of
from srp_tui.core.session.session import Session
from srp_tui.core.session.steps import step_title


def overridden(
    session: Session,
    z: Fraction | None = None,
    lambda_23: Fraction | None = None,
    lambda_12: Fraction | None = None,
) -> Session:
    """The session with some parameters replaced, for one run."""
    if z is not None:
        session = evolve(session, weighting=session.weighting.traded(z=z))
    if lambda_23 is not None:
        session = session.with_categories(lambda_23=lambda_23)
    if lambda_12 is not None:
        session = session.with_categories(lambda_12=lambda_12)
    return session


def build_value_model(session: Session) -> ValueModel:
    """The values and weights of a session that is finished up to z."""
    _refuse(session, value_problems(session))
    z = z_range_of(session)
    assert not isinstance(z, Problem)
    return ValueModel(
        criteria=session.criteria,
        functions={each.code: ValueFunction.of(session.scales[each.code]) for each in session.weighted},
        shares=shares_of(session.weighting.table),
        z=z.middle,
        z_range=z if z.low < z.high else None,
        central=tuple(name for name, table in session.tables.items() if not table.exact),
        pairings=pairings_of(session.weighting),
        ranged_pairs=any(each.low < each.high for each in session.weighting.interactions),
    )


def value_model_so_far(session: Session) -> ValueModel | None:
    if value_problems(session):
        return None
    return build_value_model(session)


def build_model(session: Session) -> Model:
    """The model of a finished session. Any other raises `SrpError`, which names the step."""
    _refuse(session, problems(session))
    return with_cutoffs(build_value_model(session), session.categories)


def _refuse(session: Session, found: list[Problem]) -> None:
    if found:
        step = found[0].step
        code = f" ({step.table})" if step.table in session.scales else ""
        raise SrpError("No model yet.", f'At the step "{step_title(session, step)}"{code}: {found[0].text}')
