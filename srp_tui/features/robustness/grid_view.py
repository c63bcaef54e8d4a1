"""The grid of z by lambda_23, as the paper's two tables and as a heat map."""

from collections.abc import Callable, Iterable, Iterator
from fractions import Fraction
from math import ceil

from rich.table import Table
from rich.text import Text

from srp_tui.core.model.categories import Category
from srp_tui.core.numbers import short
from srp_tui.core.wording import counted, listed
from srp_tui.features.robustness.grid import Cell, Grid, outside_notice
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.views.certainty import changing_text, with_left_out
from srp_tui.views.reasons import profiles_text
from srp_tui.views.results import more_text, risk_table
from srp_tui.views.text import CATEGORY_STYLES, DIFFERS, QUIET, WARNING, Blocks, heading, new_table, warning

_SHADES = "·░▒▓█"
_REFUSED = "✗"
_VARIED = "the trade-off and the high-risk line"


def _labels(numbers: Iterable[Fraction], own: Fraction, mark: str) -> dict[Fraction, str]:
    """The labels along one side of the grid, with a mark on the session's own number."""
    labels = {number: short(number, 3) for number in numbers}
    if own in labels:
        labels[own] += mark
    return labels


def _tables(grid: Grid, rows: dict[str, Callable[[Cell], Text]], width: int) -> Iterator[Table | Text]:
    """For each z, a row of each kind. Cut-offs that do not fit the width go on in a further table."""
    cells = {(kind, cell): draw(cell) for kind, draw in rows.items() for cell in grid.tallies}
    refused = Text(_REFUSED, QUIET)
    for kind in rows:
        cells |= {(kind, (z, cutoff)): refused for z in grid.refused_zs for cutoff in grid.cutoffs}
    z_labels = _labels(sorted(grid.zs + grid.refused_zs), grid.model.z, "◂")
    cutoff_labels = _labels(grid.cutoffs, grid.model.lambda_23, "▾")

    lead_headers = ["times ╲ line"]
    lead_width = max(map(len, [*lead_headers, *z_labels.values()]))
    kinds_are_named = any(rows)
    if kinds_are_named:
        lead_headers.append("")
        lead_width += max(map(len, rows)) + 2
    column_width = max(*map(len, cells.values()), *map(len, cutoff_labels.values())) + 2
    fitting = max((width - lead_width) // column_width, 1)

    for start in range(0, len(grid.cutoffs), fitting):
        shown = grid.cutoffs[start : start + fitting]
        headers = [cutoff_labels[cutoff] for cutoff in shown]
        view = new_table(*lead_headers, *headers, numeric_from=len(lead_headers))
        for z, z_label in z_labels.items():
            for index, kind in enumerate(rows):
                lead = [z_label] if index == 0 else [""]
                if kinds_are_named:
                    lead.append(kind)
                view.add_row(*lead, *(cells[kind, (z, cutoff)] for cutoff in shown))
        if start > 0:
            yield Text()
        yield view


def refused_notice(grid: Grid) -> str | None:
    if not grid.refused_zs:
        return None
    zs = listed((short(z, 3) for z in grid.refused_zs), "or")
    return (
        f"At {zs} times, the pairs that interact give no model: a better ship could be worth less, "
        f"or a card nothing. Those cells are left out ({_REFUSED})."
    )


def _range_warnings(grid: Grid) -> Blocks:
    notices = (outside_notice(grid.ranges, grid.model), refused_notice(grid))
    return [warning(each) for each in notices if each]


def _marked(words: str, differs: bool, style: str = "") -> Text:
    if differs:
        return Text(f"{DIFFERS}{words}", f"bold {WARNING}")
    return Text(words, style)


def heat_map(grid: Grid, width: int) -> Blocks:
    """The ships that differ from the SRP in each cell; without the SRP, those of high risk."""
    if grid.fleet.distinct_ships.has_srp:
        title = "Ships that differ from the SRP"
        counts = {cell: tally.differing or 0 for cell, tally in grid.tallies.items()}
    else:
        title = "Ships of high risk"
        counts = {cell: tally.categories[-1] for cell, tally in grid.tallies.items()}
    least = min(counts.values())
    most = max(counts.values())

    def draw(cell: Cell) -> Text:
        # Rounded up, so that only the least count has the lightest shade.
        shade = ceil((counts[cell] - least) * (len(_SHADES) - 1) / max(most - least, 1))
        style = WARNING if shade else QUIET
        number = f"{counts[cell]:,}".rjust(len(f"{most:,}"))
        return Text.assemble(number, (_SHADES[shade], style))

    span = f"From {least:,} (·) to {most:,} (█)" if least < most else f"Everywhere {most:,}"
    return [
        heading(title),
        *_tables(grid, {"": draw}, width),
        Text(
            f"{span} of {counted(len(grid.fleet), 'ship')}. ◂ and ▾ mark the session's own values.",
            QUIET,
        ),
    ]


def counts_view(grid: Grid, width: int) -> Blocks:
    profiles = next(iter(grid.tallies.values())).profiles

    def row(index: int) -> Callable[[Cell], Text]:
        def draw(cell: Cell) -> Text:
            count = grid.tallies[cell].categories[index]
            return _marked(f"{count:,}", profiles is not None and count != profiles[index])

        return draw

    blocks: Blocks = [
        heading("Ships in each category"),
        *_tables(grid, {each.risk: row(at) for at, each in enumerate(CATEGORIES)}, width),
    ]
    if profiles:
        low, standard, high = profiles
        blocks.append(
            Text(
                f"{DIFFERS} marks a count other than the SRP's: "
                f"{low:,} low, {standard:,} standard and {high:,} high risk.",
                QUIET,
            )
        )
    return blocks


def _ship_verdict(grid: Grid, row: int, found: set[Category]) -> str:
    verb = "stays" if len(found) == 1 else "moves between"
    risks = listed(each.risk for each in sorted(found))
    return f"{grid.fleet.names[row]} {verb} {risks} risk as {_VARIED} are varied."


def ship_grid_view(grid: Grid, row: int, width: int) -> Blocks:
    found = grid.of_ship(row)
    own = grid.model.category(grid.fleet.ship(row))
    regime = grid.fleet.distinct_ships.regime
    profile = regime.profile(grid.fleet.ship(row)) if regime else None

    def draw(cell: Cell) -> Text:
        category = found[cell]
        differs = profile is not None and category is not profile.category
        return _marked(category.risk, differs, CATEGORY_STYLES[category])

    legend = []
    if profile:
        legend.append(
            Text(f"{DIFFERS} marks a category other than the SRP's {profiles_text([profile])}.", QUIET)
        )
    return [
        heading(_ship_verdict(grid, row, {own, *found.values()})),
        *_tables(grid, {"": draw}, width),
        *legend,
        *_range_warnings(grid),
    ]


def _unstable_view(grid: Grid, limit: int, advice: str = "") -> Blocks:
    found = grid.unstable_rows()
    rows = found.head(limit).to_list()
    if not rows:
        return []
    indexes = grid.fleet.distinct_index.gather(rows)
    extremes = zip(grid.best.gather(indexes), grid.worst.gather(indexes), strict=True)
    spans = [f"{CATEGORIES[best].risk} to {CATEGORIES[worst].risk}" for best, worst in extremes]
    view = risk_table(Classified(grid.fleet, grid.model), rows, [("moves from", spans)])
    return [
        Text(),
        heading(f"Not stable: {counted(len(found), 'ship')}"),
        view,
        *more_text(len(rows), len(found), advice),
    ]


def _verdict(grid: Grid) -> Blocks:
    changing = changing_text(len(grid.unstable_rows()), grid.fleet)
    held = "The cards and the rules" if grid.model.lambda_12 is None else "The cards, rules and low-risk line"
    z, cutoff = (f"{short(each.low, 3)} to {short(each.high, 3)}" for each in grid.ranges)
    return [
        heading(with_left_out(f"{changing} when {_VARIED} are varied.", grid.fleet)),
        Text(
            f"Down the tables, the top criterion counts {z} times as much as the bottom one. "
            f"Across them, the high-risk line runs from {cutoff}. {held} are held.",
            QUIET,
        ),
    ]


def robustness_view(grid: Grid, width: int, limit: int, advice: str = "", row: int | None = None) -> Blocks:
    """`row` adds the grid of one ship."""
    blocks = _verdict(grid)
    blocks += _range_warnings(grid)
    blocks += [Text(), *heat_map(grid, width)]
    if row is not None:
        blocks += [Text(), *ship_grid_view(grid, row, width)]
    blocks += [Text(), *counts_view(grid, width)]
    return blocks + _unstable_view(grid, limit, advice)
