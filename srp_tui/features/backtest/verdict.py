"""What a back-test shows, in sentences. They name no option, so that the report can use them."""

from srp_tui.core.levels import level_text
from srp_tui.core.numbers import fixed
from srp_tui.core.wording import counted, listed
from srp_tui.features.backtest.bootstrap import Interval
from srp_tui.features.backtest.method import FEWEST_SHIPS, Backtest, Doubt, Trial, Verdict
from srp_tui.features.backtest.ranking import TOP
from srp_tui.features.backtest.standings import Run, Standing
from srp_tui.views.doubts import coverage_text
from srp_tui.views.results import percent

ALIKE = "with every company rated alike"

_HINDSIGHT = (Doubt.GUESSED_RECORD, Doubt.UNDATED_RECORD)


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
    matching = result.risks.reader.matching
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
    if trial.verdict is Verdict.MODEL:
        return f"{model} ranks the detained ships higher than the SRP does."
    if trial.verdict is Verdict.SRP:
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
    coverage = result.risks.reader.coverage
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
    if trial.verdict is Verdict.MODEL and (scores := _age_as_good(result.alike, trial.alike)):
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
    if trial.verdict is not Verdict.MODEL or ours is None or theirs is None or ours > theirs:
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
