"""Classified ships beside the official SRP."""

from collections.abc import Iterable, Sequence
from fractions import Fraction
from typing import Any

import polars as pl
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Ship
from srp_tui.core.model.model import Model
from srp_tui.core.numbers import fixed, number_text, short
from srp_tui.core.wording import counted
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.scoring.score import BOUNDS, CATEGORIES
from srp_tui.fleet.scoring.tally import Tally
from srp_tui.regimes.regime import PROFILES
from srp_tui.views.certainty import certain_text, differences_text, range_table, range_text, settling_view
from srp_tui.views.reasons import difference, known_difference, value_text
from srp_tui.views.text import (
    CATEGORY_STYLES,
    DIFFERS,
    QUIET,
    WARNING,
    Blocks,
    category_text,
    heading,
    new_table,
    plain,
)

UNKNOWN = "?"
_SRP_POINTS = "SRP points"
RISKS = [category.risk for category in CATEGORIES]
WHY = "why they differ"
AGAINST = "what counts against it"
WHAT_CHANGED = "what changed"

Column = tuple[str, Sequence[Text | str]]
"""A header, and a cell for each ship."""


def parameters_text(model: Model, equals: str = " = ") -> str:
    numbers = {"z": short(model.z, 4), "λ23": number_text(model.lambda_23)}
    if model.lambda_12 is not None:
        numbers["λ12"] = number_text(model.lambda_12)
    return ", ".join(f"{name}{equals}{number}" for name, number in numbers.items())


def percent(part: float, whole: float) -> str:
    """A share in whole per cents, which reads 0% or 100% only when it is."""
    text = short(100 * Fraction(part) / Fraction(whole), 0)
    if text == "0" and part:
        return "<1%"
    if text == "100" and part < whole:
        return ">99%"
    return f"{text}%"


def differing_text(tally: Tally) -> str:
    if tally.differing is None:
        return f"{counted(tally.total, 'ship')}."
    if not tally.differing:
        return f"{counted(tally.total, 'ship')}; none differs from the SRP."
    verb = "differs" if tally.differing == 1 else "differ"
    share = percent(tally.differing, tally.total)
    return f"{tally.differing:,} of {counted(tally.total, 'ship')} ({share}) {verb} from the SRP."


def count_table(tally: Tally, with_codes: bool = False) -> Table:
    """The model's categories by the SRP's profiles. The codes are the legend to a list that uses them."""
    profiles = CATEGORIES if tally.profiles else ()
    view = new_table("model", *(f"SRP {each.risk}" for each in profiles), "ships")
    for category, counts in zip(CATEGORIES, tally.cells, strict=True):
        label = f"{category.risk} ({category})" if with_codes else category.risk
        row = [Text(label, CATEGORY_STYLES[category])]
        for profile, count in zip(profiles, counts, strict=False):
            if count and profile is not category:
                row.append(Text(f"{DIFFERS} {count:,}", f"bold {WARNING}"))
            else:
                row.append(Text(f"{count:,}"))
        view.add_row(*row, f"{sum(counts):,}")
    if tally.profiles:
        view.add_row("all", *(f"{count:,}" for count in (*tally.profiles, tally.total)))
    return view


def _ships(classified: Classified, rows: list[int]) -> list[Ship]:
    return classified.fleet.distinct_ships.ships(classified.fleet.distinct_index.gather(rows))


def _scores(classified: Classified, rows: list[int]) -> pl.DataFrame:
    return classified.scores[classified.fleet.distinct_index.gather(rows)]


def _ends(scores: pl.DataFrame, result: str) -> list[tuple[Any, ...]]:
    return scores.select(BOUNDS[result]).rows()


def _joined(ends: Iterable[str]) -> str:
    return "–".join(dict.fromkeys(ends))


def _category_cell(best: int, worst: int) -> Text:
    if best == worst:
        return category_text(CATEGORIES[best])
    return Text(range_text(CATEGORIES, best, worst))


def _difference_mark(differs: bool | None) -> Text:
    if differs is None:
        return Text(UNKNOWN, QUIET)
    mark = DIFFERS if differs else " "
    return Text(mark, f"bold {WARNING}")


def verdict_columns(classified: Classified, rows: list[int]) -> list[Column]:
    scores = _scores(classified, rows)
    values = _ends(scores, "value")
    categories = _ends(scores, "category")
    columns: list[Column] = [
        ("value", [_joined(value_text(end, classified.model) for end in ends) for ends in values]),
        ("model", [_category_cell(*ends) for ends in categories]),
    ]
    if classified.fleet.distinct_ships.has_srp:
        points = _ends(scores, "srp_points")
        profiles = _ends(scores, "srp")
        columns.append(("points", [_joined(map(str, ends)) for ends in points]))
        columns.append(("SRP", [range_text(PROFILES, *ends) for ends in profiles]))
        columns.append(("", list(map(_difference_mark, scores["differs"]))))
    return columns


def risk_columns(classified: Classified, rows: list[int]) -> list[Column]:
    """The same verdicts in words."""
    scores = _scores(classified, rows)
    columns = dict(verdict_columns(classified, rows))
    categories = _ends(scores, "category")
    worded: list[Column] = [("value", columns["value"]), ("risk", [_risk_cell(*ends) for ends in categories])]
    if classified.fleet.distinct_ships.has_srp:
        profiles = _ends(scores, "srp")
        worded.append(("", columns[""]))
        worded.append(("SRP risk", [_risk_cell(*ends) for ends in profiles]))
        worded.append((_SRP_POINTS, columns["points"]))
    return worded


def _risk_cell(best: int, worst: int) -> Text:
    words = range_text(RISKS, best, worst).rjust(len("standard"))
    if best == worst:
        return Text(words, CATEGORY_STYLES[CATEGORIES[best]])
    return Text(words)


def contribution_columns(classified: Classified, rows: list[int]) -> list[Column]:
    model = classified.model
    parts = [model.contributions(ship) for ship in _ships(classified, rows)]
    keys = [term.key for term in model.terms]
    return [(key, [fixed(each[key]) if key in each else UNKNOWN for each in parts]) for key in keys]


def level_columns(classified: Classified, rows: list[int]) -> list[Column]:
    ships = _ships(classified, rows)
    return [
        (each.code, [_level_text(ship.get(each.code, UNKNOWN)) for ship in ships])
        for each in classified.model.criteria
    ]


def _level_text(level: Level) -> str:
    return level if isinstance(level, str) else short(level)


def why_columns(classified: Classified, rows: list[int]) -> list[Column]:
    fleet = classified.fleet
    regime = fleet.distinct_ships.regime
    if not (regime and classified.scores["differs"].any()):
        return []
    reasons = []
    ships = _ships(classified, rows)
    differing = _scores(classified, rows)["differs"]
    for row, ship, differs in zip(rows, ships, differing, strict=True):
        if not differs:
            reasons.append("")
        elif fleet.gaps(row).unknown:
            reasons.append(known_difference(classified.model, ship))
        else:
            reasons.append(difference(classified.model, regime, ship))
    return [(WHY, reasons)]


def names_table(
    fleet: Fleet,
    rows: list[int],
    columns: Sequence[Column],
    title: str = "ship",
    name_width: int = 26,
    compact: bool = False,
) -> Table:
    """Some ships of a fleet by name, with these columns beside them."""
    view = new_table(title, *(header for header, _ in columns))
    if compact:
        view.padding = 0
    name_column, *other_columns = view.columns
    name_column.max_width = name_width
    name_column.no_wrap = True
    for column, (header, _) in zip(other_columns, columns, strict=True):
        if header in (WHY, AGAINST, WHAT_CHANGED):
            column.justify = "left"
        else:
            column.no_wrap = True
    for row in zip(fleet.names.gather(rows), *(cells for _, cells in columns), strict=True):
        view.add_row(*(cell if isinstance(cell, Text) else plain(cell) for cell in row))
    return view


def risk_table(
    classified: Classified, rows: list[int], extra: Sequence[Column], compact: bool = False
) -> Table:
    """Some ships with their verdicts in words, and what an analysis adds in the place of the points."""
    verdicts = [(header, cells) for header, cells in risk_columns(classified, rows) if header != _SRP_POINTS]
    return names_table(classified.fleet, rows, [*verdicts, *extra], compact=compact)


def more_text(shown: int, total: int, advice: str) -> Blocks:
    """Say so when a list is cut short."""
    if shown >= total:
        return []
    return [Text(), plain(f"The first {shown:,} of {total:,} are shown. {advice}".strip())]


def summary_view(classified: Classified) -> Blocks:
    if certainty := classified.certainty:
        headline = [
            certain_text(certainty),
            differences_text(certainty),
            f"{parameters_text(classified.model)}.",
        ]
        blocks: Blocks = [range_table(certainty), Text(), Text(" ".join(filter(None, headline)))]
        if settling := settling_view(certainty):
            blocks += [Text(), *settling]
        return blocks
    tally = classified.tally
    return [
        count_table(tally, with_codes=True),
        Text(),
        Text(f"{differing_text(tally)} {parameters_text(classified.model)}."),
    ]


def results_view(
    classified: Classified, limit: int, advice: str, differences: bool = False, details: bool = False
) -> Blocks:
    found = classified.select(differing=differences)
    rows = found.head(limit).to_list()
    blocks = summary_view(classified)
    if not rows:
        return blocks
    columns = [*verdict_columns(classified, rows), *why_columns(classified, rows)]
    blocks += [Text(), names_table(classified.fleet, rows, columns)]
    if details:
        levels = names_table(classified.fleet, rows, level_columns(classified, rows))
        contributions = names_table(classified.fleet, rows, contribution_columns(classified, rows))
        blocks += [Text(), heading("Levels"), levels]
        blocks += [Text(), heading("Contributions to the value"), contributions]
    return blocks + more_text(len(rows), len(found), advice)


def risk_text(best: int, worst: int) -> str:
    if best == worst:
        return RISKS[best]
    return f"{RISKS[best]} to {RISKS[worst]}"
