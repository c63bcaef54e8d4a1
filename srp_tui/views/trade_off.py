"""The trade-off, as a sentence to read back to the expert, and the arithmetic that leads from it to z."""

from fractions import Fraction

from srp_tui.core.model.model import ValueModel
from srp_tui.core.model.weights import Indifference, Use, ZRange
from srp_tui.core.numbers import short
from srp_tui.core.session.progress import Problem, z_range_of
from srp_tui.core.session.second_trade_off import trade_offs_differ, two_ratios
from srp_tui.core.session.session import Session


def trade_off_sentence(session: Session) -> str:
    """Of a session that holds one answer: see `first_alone` and `second_alone`."""
    found = z_range_of(session)
    if isinstance(found, Problem):
        return found.text
    weighting = session.weighting
    said = weighting.indifference
    top = said.criterion if said and said.criterion in weighting.top else weighting.top[0]
    outcome = _outcome(session.criterion(top).name, session.criterion(weighting.bottom[0]).name, found)
    if said is None:
        return f"As stated, {outcome}."
    labels = [f'"{session.criterion(said.criterion).label(level)}"' for level in said.levels]
    where = f"at {labels[0]}"
    if said.other_level is not None:
        where = f"somewhere between {labels[0]} and {labels[1]}"
    link = "so" if said.criterion == top else "so, by the cards,"
    return f"They are equal {where}, {link} {outcome}."


def two_answers_sentence(session: Session) -> str:
    """How the two trade-offs compare, and which is used."""
    ratios = two_ratios(session)
    if ratios is None:
        return "The two answers cannot be compared as they stand."
    first, second = ratios
    agreement = "differ by more than" if trade_offs_differ(session) else "agree within"
    compared = f"The two answers, {short(first)} and {short(second)} times, {agreement} a quarter."
    use = session.weighting.use
    if use is Use.BOTH:
        return f"{compared} Both are kept as a range, and its middle, {short((first + second) / 2)}, is used."
    if use:
        return f"{compared} The {use} was chosen."
    if trade_offs_differ(session):
        return f"{compared} Until one is chosen, the first is used."
    return f"{compared} The first is used."


def range_of_z(z: ZRange) -> str:
    """'3', '3 to 5', or 'at least 3'."""
    if z.open_ended:
        return f"at least {short(z.low)}"
    if z.low < z.high:
        return f"{short(z.low)} to {short(z.high)}"
    return short(z.low)


def _outcome(top: str, bottom: str, z: ZRange) -> str:
    ratio = f"{top} counts {range_of_z(z)} times as much as {bottom}"
    if z.open_ended:
        return f"{ratio}; equality midway between them gives {short(z.middle)}, which is used"
    if z.low < z.high:
        return f"{ratio}; halfway, {short(z.middle)}, is used"
    return ratio


def indifference_working(session: Session, model: ValueModel, said: Indifference) -> str:
    sentences = [_answer_text(session, said)]
    share = model.shares[said.criterion]
    if share < 1:
        sentences.append(f"It stands at {short(share, 4)} of the way from the bottom ship to the top one.")
    sentences.append(_arithmetic(model, said))
    return " ".join(sentences)


def _answer_text(session: Session, said: Indifference) -> str:
    traded = session.criterion(said.criterion)
    bottom = session.criterion(session.weighting.bottom[0])
    ship = "top dummy ship" if traded.code in session.weighting.top else "dummy ship"
    where = " and ".join(map(traded.label, said.levels))
    if said.other_level is not None:
        where = f"somewhere between {where}"
    return f"The {ship} ({traded.name}), worsened to {where}, is as good as the bottom one ({bottom.name})."


def _arithmetic(model: ValueModel, said: Indifference) -> str:
    values = sorted(map(model.functions[said.criterion], said.levels))
    better = min(values[-1], Fraction(100))
    share = model.shares[said.criterion]
    z = model.z_range
    if z is None:
        return f"That level is worth {short(better, 3)}, so z = {_z_at(better, share, model.z)}."
    worth = f"Those levels are worth {short(values[0], 3)} and {short(values[-1], 3)}"
    least = _z_at(better, share, z.low)
    if z.open_ended:
        return (
            f"{worth}, so z is at least {least}, with no upper end. "
            f"Halfway from 0 to {short(better, 3)}, z = {_z_at(better / 2, share, model.z)}."
        )
    most = _z_at(values[0], share, z.high)
    return f"{worth}, so z lies from {least} to {most}. Its middle is {short(model.z, 4)}."


def _z_at(value: Fraction, share: Fraction, z: Fraction) -> str:
    ratio = f"100 / {short(value, 3)}"
    if share == 1:
        return f"{ratio} = {short(z, 4)}"
    return f"1 + ({ratio} − 1) / {short(share, 4)} = {short(z, 4)}"
