"""A back-test in sentences, curves and tables. They name no option, so that the report can use them."""

from collections.abc import Sequence
from itertools import cycle
from typing import NamedTuple

from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import level_text
from srp_tui.core.model.categories import Category
from srp_tui.core.numbers import fixed
from srp_tui.core.wording import counted, listed
from srp_tui.features.backtest.cases.cases import LeftOut
from srp_tui.features.backtest.method import FEWEST_SHIPS, Backtest, Doubt, Run, Standing, Trial, Winner
from srp_tui.features.backtest.ranking import PERCENTAGES, RESAMPLES, TOP, Interval, Ranking, Rate
from srp_tui.views.doubts import coverage_text
from srp_tui.views.results import percent
from srp_tui.views.text import ACCENT, QUIET, WARNING, Blocks, Hanging, heading, new_table, plain, warning

ALIKE = "with every company rated alike"

_HINDSIGHT = (Doubt.GUESSED_RECORD, Doubt.UNDATED_RECORD)

_SHARED = "*"
_CHANCE = "·"
_MARGIN = len("100% ┤")
_TICKS = 5
_WIDE = 90
SYNTHETIC = "SYNTHETIC: the ships are made up, so this is evidence of nothing."
_REASONS = {
    LeftOut.NOT_IN_FLEET: "of ships that the fleet does not give",
    LeftOut.NO_SHIP: "naming no ship",
    LeftOut.BAD_ROWS: "on bad rows",
    LeftOut.NO_DATE: "with no date",
    LeftOut.NO_OUTCOME: "with no outcome",
    LeftOut.UNKNOWN_FACTS: "with unknown facts that leave the ship's risk open",
}
_GLYPHS = "●▲■◆56789"
_COLOURS = (ACCENT, "green")


def summary_text(result: Backtest, trial: Trial) -> str:
    return " ".join([verdict_text(result, trial), *limits(result), *measures(result, trial)])


def verdict_text(result: Backtest, trial: Trial) -> str:
    return f"{sample_text(result)}, {finding_text(result, trial)}"


def sample_text(result: Backtest) -> str:
    """The cases, how many more could not be used, and what was assumed of them."""
    noun = "made-up inspection" if result.synthetic else "inspection"
    text = f"On {counted(result.cases, noun)} with {counted(result.detentions, 'detention')}"
    if left_out := sum(result.left_out.values()):
        text += f" ({left_out:,} more left out)"
    if result.synthetic:
        text += ", which prove nothing"
    # The session and the regime may each have a criterion for one assumption.
    matching = result.risks.source.matching
    assumed: dict[str, str] = {}
    for criterion, level in result.risks.assumed:
        assumed.setdefault(matching.own_role(criterion), f"{criterion.title} = {level_text(level)}")
    if assumed:
        text += f", assuming {listed(assumed.values())}"
    return text


def name_of(result: Backtest, trial: Trial) -> str:
    if len(result.trials) > 1:
        return trial.name
    return "the model"


def finding_text(result: Backtest, trial: Trial) -> str:
    model = name_of(result, trial)
    if trial.verdict is Winner.MODEL:
        return f"{model} ranks the detained ships higher than the SRP does."
    if trial.verdict is Winner.SRP:
        return f"the SRP ranks the detained ships higher than {model} does."
    if trial.doubt is Doubt.NO_SRP:
        return _alone_text(result, trial)
    question = f"whether {model} or the SRP ranks better" if result.srp else f"how well {model} ranks"
    return f"we cannot tell {question}: {_doubt_text(result, trial)}."


def _doubt_text(result: Backtest, trial: Trial) -> str:
    if trial.doubt is Doubt.GUESSED_RECORD:
        return f"{guessed_text(result)} may count the very inspection that is to be foretold"
    if trial.doubt is Doubt.UNDATED_RECORD:
        return "the ships' records run up to today, so they may hold the very detentions to be foretold"
    if trial.doubt is Doubt.FEW_DETENTIONS:
        return f"too few ships were detained, and a verdict needs {FEWEST_SHIPS}"
    if trial.doubt is Doubt.FEW_CLEAR and result.detentions == result.cases:
        return "a list of detentions says nothing of the ships that were let go"
    if trial.doubt is Doubt.FEW_CLEAR:
        return f"too few ships were let go, and a verdict needs {FEWEST_SHIPS}"
    if trial.doubt is Doubt.COMPANY_RATINGS:
        return "the lead does not hold without the company ratings, which may come from these very detentions"
    return "the difference could be chance"


def guessed_text(result: Backtest) -> str:
    headers = result.risks.source.guessed_records
    noun = "column" if len(headers) == 1 else "columns"
    quoted = listed(f'"{each}"' for each in headers)
    return f"the {noun} {quoted}"


def _alone_text(result: Backtest, trial: Trial) -> str:
    model = name_of(result, trial)
    if min(result.rated.detained_ships, result.rated.clear_ships) < FEWEST_SHIPS:
        needed = f"that needs {FEWEST_SHIPS} ships detained and {FEWEST_SHIPS} let go"
        return f"we cannot tell how well {model} finds detentions: {needed}."
    text = f"the {TOP}% that {model} ranks riskiest holds {_found(trial.rated)} of the detentions"
    if result.ran_twice and trial.alike.ranking.found:
        text += f", and {_found(trial.alike)} {ALIKE}"
    return f"{text}."


def limits(result: Backtest) -> list[str]:
    """What the files cannot show, where that bears on every trial."""
    found = []
    if short := result.risks.short_histories:
        found.append(
            f"The file holds only part of the history before {counted(short, 'inspection')}, "
            "so those ships may pass for uninspected."
        )
    if pause := result.risks.source.pause:
        found.append(
            f"The file has no row between {pause.since} and {pause.until}, so ships may pass for uninspected."
        )
    coverage = result.risks.info.coverage
    if coverage and coverage.is_doubtful:
        found.append(f"The ships' records are not whole: {coverage_text(coverage)}")
    has_winner = any(trial.doubt is None for trial in result.trials)
    if has_winner and result.rated.companies and not result.rated.by_company:
        found.append("Most of the ships are of a few companies, so this may not hold for others.")
    return found


def measures(result: Backtest, trial: Trial) -> list[str]:
    """Whatever simpler way does as well, and what was found in the riskiest share."""
    if trial.doubt in _HINDSIGHT:
        return ["If so, every figure here is too good."]
    sentences = (text(result, trial) for text in (_age_text, _luck_text, _categories_text, _top_text))
    return list(filter(None, sentences))


def _top_text(result: Backtest, trial: Trial) -> str | None:
    lead = trial.rated.found_over_srp
    if lead is None or result.srp is None:
        return None
    theirs = percent(result.srp.found[TOP], 1)
    text = (
        f"In the riskiest {TOP}%, {name_of(result, trial)} finds {_found(trial.rated)} of the detentions and "
        f"the SRP {theirs}: {_detentions_text(lead, result.detentions)}"
    )
    if result.risks.alike and trial.alike.found_over_srp:
        detentions = int(result.risks.alike.cases["detained"].sum())
        text += f"; {ALIKE}, {_detentions_text(trial.alike.found_over_srp, detentions, brief=True)}"
    return f"{text}."


def _detentions_text(lead: Interval, detentions: int, brief: bool = False) -> str:
    """A tie at the edge is taken in part, so a number of detentions need not be whole."""
    estimate, low, high = (_count_text(each * detentions) for each in lead)
    if brief:
        return f"{estimate} ({low} to {high})"
    return f"{estimate} detentions (95% interval {low} to {high})"


def _count_text(count: float) -> str:
    if abs(count) < 1:
        return signed(count, 1)
    return f"{round(count):+,}".replace("-", "−")


def _age_text(result: Backtest, trial: Trial) -> str | None:
    model = name_of(result, trial)
    if scores := _age_as_good(result.rated, trial.rated):
        return f"Age alone does as well as {model}{scores}."
    if trial.verdict is Winner.MODEL and (scores := _age_as_good(result.alike, trial.alike)):
        return f"Age alone does as well as {model} {ALIKE}{scores}."
    return None


def _age_as_good(run: Run, standing: Standing) -> str | None:
    """The two scores, if it is. On a handful of detentions, any lead over it could be chance."""
    lead = standing.over_age
    if lead is None or lead.low > 0:
        return None
    scores = f"it scores {score_text(run.age_auc)} against {score_text(standing.ranking.auc)}"
    if lead.estimate <= 0:
        return f": {scores}"
    if run.detained_ships < FEWEST_SHIPS:
        return None
    return f", within chance: {scores}"


def _luck_text(result: Backtest, trial: Trial) -> str | None:
    if min(result.rated.detained_ships, result.rated.clear_ships) < FEWEST_SHIPS:
        return None
    if trial.rated.beats_luck or result.rated.srp_beats_luck:
        return None
    if result.srp is None:
        return "Picking at random could do as well."
    return "Picking at random could do as well as either."


def _categories_text(result: Backtest, trial: Trial) -> str | None:
    """Ships fall due by their category, and a lead may lie wholly in the order within each."""
    ours = trial.rated.categories_auc
    theirs = result.rated.profiles_auc
    if trial.verdict is not Winner.MODEL or ours is None or theirs is None or ours > theirs:
        return None
    scores = f"{score_text(ours)} against {score_text(theirs)}"
    return f"Its three categories alone do no better than the SRP's three profiles: they score {scores}."


def _found(standing: Standing) -> str:
    return percent(standing.ranking.found[TOP], 1)


def score_text(auc: float | None) -> str:
    return "–" if auc is None else fixed(auc, 3)


def signed(number: float, places: int) -> str:
    """An end just off 0 keeps its sign, since the verdict turns on that."""
    if number < 0:
        return f"−{fixed(-number, places)}"
    if number > 0:
        return f"+{fixed(number, places)}"
    return "0"


class Curve(NamedTuple):
    name: str
    ranking: Ranking
    glyph: str
    style: str


def gain_chart(curves: Sequence[Curve], width: int) -> Blocks:
    """The curves drawn over each other in characters, which tell them apart without colour."""
    rows = 20 if width >= _WIDE else 10
    columns = max(min(width - _MARGIN - 3, 80) // _TICKS, 5) * _TICKS
    cells = [_column(curves, column / columns, rows) for column in range(columns + 1)]
    lines: Blocks = [_legend(curves)]
    for row in range(rows, -1, -1):
        label = f"{row / rows:4.0%} ┤" if row % (rows // _TICKS) == 0 else "     │"
        marks = (column.get(row, Text(" ")) for column in cells)
        lines.append(Text.assemble((label, QUIET), *marks, no_wrap=True))
    step = columns // _TICKS
    labels = "".join(f"{tick / _TICKS:.0%}".rjust(step) for tick in range(1, _TICKS + 1))
    lines.append(Text("     └┬" + ("─" * (step - 1) + "┬") * _TICKS, QUIET, no_wrap=True))
    lines.append(Text("      0%" + labels, QUIET, no_wrap=True))
    lines.append(Text("      Across: inspections, the riskiest first. Up: detentions found.", QUIET))
    return lines


def _column(curves: Sequence[Curve], share: float, rows: int) -> dict[int, Text]:
    """The marks above one share of the cases, by their row."""
    marks: dict[int, Text] = {}
    for curve in curves:
        row = round(curve.ranking.found_in(share) * rows)
        marks[row] = Text(_SHARED) if row in marks else Text(curve.glyph, curve.style)
    marks.setdefault(round(share * rows), Text(_CHANCE, QUIET))
    return marks


def _legend(curves: Sequence[Curve]) -> Text:
    entries = [Text.assemble((each.glyph, each.style), " ", plain(each.name)) for each in curves]
    if len(curves) > 1:
        sharing = "both" if len(curves) == 2 else "several"
        entries.append(Text(f"{_SHARED} {sharing}"))
    entries.append(Text(f"{_CHANCE} picking at random", QUIET))
    return Text("      ") + Text("   ").join(entries)


def caveats(result: Backtest) -> list[str]:
    """What a reader must know before believing it."""
    found = ["The inspected ships were picked by the old regime. Nothing is known of those it passed over."]
    source = result.risks.info.source
    if result.period is None or source.by_inspection:
        found.append("The ratings of flags, ROs and companies are today's, unless the rows give their own.")
    else:
        found.append("Flags, ROs and companies, and their ratings, are today's, not those of the time.")
    if result.period is None and source.has_history:
        as_of = result.risks.info.as_of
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
        found = (f"{fixed(100 * share, 0)}%" for share in curve.ranking.found.values())
        table.add_row(plain(curve.name), *found, score_text(curve.ranking.auc))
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
        return "–"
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
