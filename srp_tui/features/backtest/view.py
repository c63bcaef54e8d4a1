"""A back-test in curves and tables. Its sentences name no option, so that the report can use them."""

from collections.abc import Sequence
from itertools import cycle

from rich.table import Table
from rich.text import Text

from srp_tui.core.model.categories import Category
from srp_tui.core.numbers import fixed
from srp_tui.core.wording import counted, listed
from srp_tui.features.backtest.bootstrap import RESAMPLES, Interval
from srp_tui.features.backtest.cases.cases import LeftOut
from srp_tui.features.backtest.gain_chart import (
    Curve,
    gain_chart,
)
from srp_tui.features.backtest.method import Backtest
from srp_tui.features.backtest.ranking import PERCENTAGES, Rate
from srp_tui.features.backtest.verdict import (
    ALIKE,
    finding_text,
    limits,
    measures,
    name_of,
    sample_text,
    score_text,
    signed,
    summary_text,
    verdict_text,
)
from srp_tui.views.text import ACCENT, QUIET, WARNING, Blocks, Hanging, heading, new_table, plain, warning

SYNTHETIC = "SYNTHETIC: the ships are made up, so this is evidence of nothing."

_REASONS = {
    LeftOut.NOT_IN_FLEET: "of ships that the fleet does not give",
    LeftOut.NO_SHIP: "naming no ship",
    LeftOut.BAD_ROWS: "on bad rows",
    LeftOut.NO_DATE: "with no date",
    LeftOut.NO_OUTCOME: "with no outcome",
    LeftOut.UNKNOWN_FACTS: "with unknown facts that leave the ship's risk open",
}
_NONE = "–"
_GLYPHS = "●▲■◆56789"
_COLOURS = (ACCENT, "green")


def caveats(result: Backtest) -> list[str]:
    """What a reader must know before believing it."""
    found = ["The inspected ships were picked by the old regime. Nothing is known of those it passed over."]
    source = result.risks.reader.matching.source
    if result.period is None or source.by_inspection:
        found.append("The ratings of flags, ROs and companies are today's, unless the rows give their own.")
    else:
        found.append("Flags, ROs and companies, and their ratings, are today's, not those of the time.")
    if result.period is None and source.has_history:
        as_of = result.risks.reader.as_of
        found.append(f"The ships' records run up to {as_of}, so each outcome must be from after that day.")
    elif result.period is None:
        found.append("Each row is taken as it stands, so its facts must be from before its outcome.")
    if len(result.trials) > 1:
        found.append("The more sessions are tried, the likelier it is that one wins by chance.")
    return found


def left_out_text(result: Backtest) -> str | None:
    parts = [f"{counted(count, 'inspection')} {_REASONS[why]}" for why, count in result.left_out.items()]
    if not parts:
        return None
    return f"Left out: {listed(parts)}."


def interval_text(interval: Interval) -> str:
    estimate, low, high = (signed(each, 3) for each in interval)
    return f"{estimate} (95% interval {low} to {high})"


def backtest_notices(result: Backtest) -> list[str]:
    """What the view says besides its figures, for output that has only those."""
    notices = [SYNTHETIC] if result.synthetic else []
    notices += [summary_text(result, trial) for trial in result.trials]
    return [*notices, *_warnings(result), *caveats(result)]


def backtest_view(result: Backtest, width: int, advice: Sequence[str] = ()) -> Blocks:
    """`advice` says how to lift a doubt, in the caller's own keys or options."""
    blocks: Blocks = [warning(SYNTHETIC)] if result.synthetic else []
    blocks += verdicts(result)
    blocks += map(warning, [*_warnings(result), *advice])
    if result.detentions:
        blocks += [Text(), *gain_chart(_curves(result), width)]
    return [*blocks, *figures_view(result)]


def figures_view(result: Backtest) -> Blocks:
    """The tables, and what to bear in mind."""
    curves = _curves(result)
    blocks: Blocks = []
    if result.detentions:
        blocks += [Text(), heading("Detentions found by inspecting only the riskiest"), _figures(curves)]
        blocks += _differences(result)
    blocks += [Text(), heading("Detention rate in each category"), _rates(curves)]
    blocks += [Text(), heading("Bear in mind")]
    blocks += [Hanging(f"• {each}") for each in caveats(result)]
    return [*blocks, Text(), Text(_method_text(result), QUIET)]


def verdicts(result: Backtest) -> Blocks:
    first, *others = result.trials
    if not others:
        details = [*limits(result), *measures(result, first)]
        return [plain(verdict_text(result, first), "bold"), *map(plain, details)]
    blocks: Blocks = [plain(f"{sample_text(result)}:", "bold")]
    for trial in result.trials:
        rest = [plain(f" {each}") for each in measures(result, trial)]
        blocks.append(Hanging.assemble("• ", plain(finding_text(result, trial), "bold"), *rest))
    return [*blocks, *map(plain, limits(result))]


def _warnings(result: Backtest) -> list[str]:
    found = [left_out_text(result)]
    if result.srp is None:
        found.append("We cannot tell whether that beats the SRP, which needs facts that the files lack.")
    return list(filter(None, found))


def _curves(result: Backtest) -> list[Curve]:
    curves = []
    for trial, glyph, colour in zip(result.trials, cycle(_GLYPHS), cycle(_COLOURS)):
        name = "model" if len(result.trials) == 1 else trial.name
        curves.append(Curve(name, trial.rated.ranking, glyph, colour))
    if result.srp:
        curves.append(Curve("SRP", result.srp, "○", WARNING))
    return curves


def _figures(curves: list[Curve]) -> Table:
    table = new_table("ranked by", *(f"top {each}%" for each in PERCENTAGES), "score")
    for curve in curves:
        ranking = curve.ranking
        table.add_row(plain(curve.name), *map(_percent, ranking.found.values()), score_text(ranking.auc))
    return table


def _differences(result: Backtest) -> Blocks:
    leads: Blocks = []
    for trial in result.trials:
        rivals = (
            ("the SRP", trial.rated.over_srp, trial.alike.over_srp),
            (result.trials[0].name, trial.rated.over_first, trial.alike.over_first),
        )
        for rival, rated, alike in rivals:
            if rated:
                leads.append(plain(f"Lead of {name_of(result, trial)} over {rival}: {interval_text(rated)}"))
            if alike and result.ran_twice:
                leads.append(plain(f"  {ALIKE}: {interval_text(alike)}"))
    meaning = "The score (AUC) is how often a detained ship ranks riskier than one let go; 0.5 is luck."
    if leads:
        meaning += " A lead in it could be chance if its interval holds 0."
    return [Text(), *leads, *_baselines(result), Text(meaning, QUIET)]


def _baselines(result: Backtest) -> Blocks:
    aucs = [("age", result.rated.age_auc)]
    for trial in result.trials:
        aucs.append((f"{name_of(result, trial)}'s categories", trial.rated.categories_auc))
    aucs.append(("the SRP's profiles", result.rated.profiles_auc))
    scores = [f"{name} {score_text(auc)}" for name, auc in aucs if auc is not None]
    if not scores:
        return []
    return [plain(f"Scores alone: {', '.join(scores)}")]


def _rates(curves: list[Curve]) -> Table:
    table = new_table("ranked by", *(f"{each.risk} risk" for each in Category))
    for curve in curves:
        table.add_row(plain(curve.name), *map(_rate_text, curve.ranking.rates.values()))
    return table


def _rate_text(rate: Rate) -> str:
    if rate.share is None:
        return _NONE
    return f"{fixed(100 * rate.share, 1)}% of {rate.cases:,}"


def _method_text(result: Backtest) -> str:
    run = result.rated
    text = f"The cases are {counted(result.cases, 'row')} of {counted(run.ships, 'ship')}."
    if result.period:
        text = (
            f"The cases are the inspections of {counted(run.ships, 'ship')} from {result.period.since} to "
            f"{result.period.until}, each with the ship as it stood the day before."
        )
    if result.model.auc is None:
        return text
    drawn = "the companies" if run.by_company else "the ships"
    text += f" Intervals come from drawing {drawn} anew {RESAMPLES:,} times, with seed {result.seed}."
    if not run.companies:
        text += " No company is named, so they are too narrow if a company's ships fare alike."
    return text


def _percent(share: float) -> str:
    return f"{fixed(100 * share, 0)}%"
