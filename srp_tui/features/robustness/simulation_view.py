"""Each ship's share of draws in each category."""

from fractions import Fraction

from rich.text import Text

from srp_tui.core.numbers import fixed, short
from srp_tui.core.wording import counted, listed
from srp_tui.features.robustness.grid import outside_notice
from srp_tui.features.robustness.simulation import Simulation
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.certainty import changing_text, with_left_out
from srp_tui.views.results import Column, more_text, percent, risk_table
from srp_tui.views.text import CATEGORY_STYLES, QUIET, Blocks, heading, plain

_BAR = 10
_SMALL_FLEET = 20
"""Of a fleet up to this size every ship is listed, even those that never change."""
_GLYPHS = "░▒█"


def _z_text(simulation: Simulation) -> str:
    ends = simulation.z_drawn if simulation.z_follows else (simulation.ranges.z.low, simulation.ranges.z.high)
    times = " to ".join(dict.fromkeys(short(Fraction(end)) for end in ends))
    text = f"the top criterion counts {times} times as much as the bottom one"
    if simulation.z_follows:
        return f"{text}, as the trade-off gives with each draw's cards"
    return text


def _cards_text(simulation: Simulation) -> str:
    if not simulation.cards_vary:
        return "the cards are as they were laid"
    text = "the cards are any tables that meet the judgments"
    if noise := simulation.settings.card_noise:
        return f"{text}, each count widened by {noise}"
    return text


def method_text(simulation: Simulation) -> str:
    settings = simulation.settings
    line = simulation.ranges.cutoff
    held = "The rules" if simulation.model.lambda_12 is None else "The rules and the low-risk line"
    text = (
        f"{counted(settings.draws, 'draw')}, seed {settings.seed}: {_cards_text(simulation)}; "
        f"{_z_text(simulation)}; and the high-risk line lies from {short(line.low, 3)} to "
        f"{short(line.high, 3)}. {held} are held. The sampling error of a share is at most "
        f"±{fixed(100 * settings.error, 1)} percentage points, 19 times in 20."
    )
    if simulation.refused:
        cause = "the trade-off would have had no answer"
        if simulation.model.pairings:
            cause = "the pairs that interact would have made a better ship worth less"
        text += f" In {percent(simulation.refused, 1)} of the draws, {cause}. Those were drawn again."
    if simulation.chained:
        text += (
            f" The tables for {listed(simulation.chained)} come from a Markov chain, "
            "so are only close to uniform."
        )
    outside = outside_notice(simulation.ranges, simulation.model, z_is_varied=not simulation.z_follows)
    return f"{text} {outside}" if outside else text


def _bar(shares: tuple[float, ...]) -> Text:
    """The ends of the parts are rounded, not their lengths, so that every bar is equally long."""
    text = Text()
    for index, category in enumerate(CATEGORIES):
        end = round(sum(shares[: index + 1]) * _BAR)
        text.append(_GLYPHS[index] * (end - len(text)), CATEGORY_STYLES[category])
    return text


def _verdict(simulation: Simulation) -> str:
    changing = changing_text(len(simulation.unsure_rows), simulation.fleet)
    text = f"{changing} among the models that were drawn"
    if not simulation.cards_vary:
        text += ", which all have the same cards"
    return with_left_out(f"{text}.", simulation.fleet)


def simulation_view(simulation: Simulation, limit: int, advice: str = "") -> Blocks:
    fleet = simulation.fleet
    unsure = simulation.unsure_rows
    rows = unsure.head(limit).to_list()
    if len(fleet) <= min(limit, _SMALL_FLEET):
        rows = list(range(len(fleet)))
    blocks: Blocks = [
        heading(_verdict(simulation)),
        plain(method_text(simulation), QUIET),
    ]
    if not rows:
        return blocks
    shares = simulation.shares[fleet.distinct_index.gather(rows)].rows()
    columns: list[Column] = [
        (f"{_GLYPHS[at]}{category.risk}", [percent(each[at], 1) for each in shares])
        for at, category in enumerate(CATEGORIES)
    ]
    columns.append(("", list(map(_bar, shares))))
    view = risk_table(Classified(fleet, simulation.model), rows, columns, compact=True)
    return [
        *blocks,
        Text(),
        view,
        *more_text(len(rows), len(unsure), f"Those that change most often come first. {advice}"),
    ]
