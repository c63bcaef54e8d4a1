"""A back-test for programs: one object for JSON and the API, or a row for each ranking."""

from typing import Any

from srp_tui.core.model.categories import Category
from srp_tui.features.backtest.method import Backtest, Doubt, Run, Standing, Trial
from srp_tui.features.backtest.ranking import PERCENTAGES, Interval, Ranking
from srp_tui.features.backtest.view import caveats, guessed_text, summary_text


def backtest_document(result: Backtest) -> dict[str, Any]:
    first, *others = result.trials
    return {
        "cases": result.cases,
        "detentions": result.detentions,
        "ships": result.rated.ships,
        "from": str(result.period.since) if result.period else None,
        "to": str(result.period.until) if result.period else None,
        "left_out": {reason.name.lower(): count for reason, count in result.left_out.items()},
        "synthetic": result.synthetic,
        "seed": result.seed,
        **_trial(result, first),
        "srp": _srp(result.rated),
        "resampled": "companies" if result.rated.by_company else "ships",
        "beside": [
            {
                "session": each.name,
                **_trial(result, each),
                "auc_difference_from_first": _interval(each.rated.over_first),
            }
            for each in others
        ],
        "caveats": caveats(result),
    }


def backtest_rows(result: Backtest) -> list[dict[str, object]]:
    rows = [_row(result, each.name, each.rated.ranking, each) for each in result.trials]
    if result.srp:
        rows.append(_row(result, "srp", result.srp, None))
    return rows


def _trial(result: Backtest, trial: Trial) -> dict[str, Any]:
    return {
        "verdict": trial.verdict.value,
        "reason": _reason(result, trial),
        "summary": summary_text(result, trial),
        **_standing(trial.rated),
        "without_company": {**_standing(trial.alike), "srp": _srp(result.alike)},
        "baselines": {
            "age": {"auc": result.rated.age_auc},
            "categories": {"auc": trial.rated.categories_auc},
            "profiles": {"auc": result.rated.profiles_auc},
        },
    }


def _reason(result: Backtest, trial: Trial) -> str | None:
    if trial.doubt is Doubt.GUESSED_RECORD:
        return f"{guessed_text(result)} may be from the same inspection"
    return trial.doubt.value if trial.doubt else None


def _standing(standing: Standing) -> dict[str, Any]:
    return {
        "auc_difference": _interval(standing.over_srp),
        "found_difference": _interval(standing.found_over_srp),
        "model": _ranking(standing.ranking),
    }


def _srp(run: Run) -> dict[str, Any] | None:
    return _ranking(run.srp) if run.srp else None


def _ranking(ranking: Ranking) -> dict[str, Any]:
    return {
        "auc": ranking.auc,
        "found": {str(each): ranking.found.get(each) for each in PERCENTAGES},
        "rates": {
            name: {"cases": rate.cases, "detentions": rate.detentions, "rate": rate.share}
            for name, rate in ranking.rates.items()
        },
        "curve": [list(point) for point in ranking.curve],
    }


def _interval(interval: Interval | None) -> dict[str, float | None]:
    if interval is None:
        return dict.fromkeys(Interval._fields)
    return interval._asdict()


def _row(result: Backtest, name: str, ranking: Ranking, trial: Trial | None) -> dict[str, object]:
    rates = zip(Category, ranking.rates.values(), strict=True)
    interval = _interval(trial.rated.over_srp if trial else None)
    return {
        "ranking": name,
        "cases": result.cases,
        "detentions": result.detentions,
        "auc": ranking.auc,
        **{f"found_{each}": ranking.found.get(each) for each in PERCENTAGES},
        **{f"rate_{category.risk}": rate.share for category, rate in rates},
        "auc_difference": interval["estimate"],
        "auc_difference_low": interval["low"],
        "auc_difference_high": interval["high"],
        "verdict": trial.verdict.value if trial else None,
        "synthetic": result.synthetic,
        "reason": _reason(result, trial) if trial else None,
        "summary": summary_text(result, trial) if trial else None,
    }
