"""The list to hand to the inspectors: the chosen ships alone, in words, and fit to print."""

from pathlib import Path

import polars as pl
from attrs import frozen
from rich.text import Text

from srp_tui.core.model.criteria import Criterion
from srp_tui.core.session.session import Session
from srp_tui.core.wording import counted, listed
from srp_tui.features.priorities.method import PRIORITIES, Priority, RankedFleet
from srp_tui.features.priorities.view import (
    NOT_MODELLED,
    first_rule_met,
    risk_name,
    tie_text,
    unseen_text,
    unsure_text,
    weakest_criterion,
)
from srp_tui.fleet.formats.table import as_text
from srp_tui.fleet.levels import level_column
from srp_tui.fleet.output.results import fact_in_words
from srp_tui.fleet.output.writing import Output, write_file
from srp_tui.regimes.facts import Fact
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.outputs import input_files, is_html
from srp_tui.views.doubts import doubts
from srp_tui.views.html import html_environment
from srp_tui.views.text import QUIET, Blocks, heading, new_table, plain, warning

BRIEF_WIDTH = 80

_HEADERS = {"imo": "IMO", "due_by": "due by"}
_FOR_EVERY_ROW = {
    "type": "of the type {}",
    "flag": "under the flag of {}",
    "risk": "{} risk",
    "due_by": "due by {}",
    "state": "{}",
    "cause": "here for the same reason: {}",
}
_WIDEST = {"ship": 18, "type": 12, "flag": 10}


@frozen(eq=False)
class Brief:
    title: str
    origin: str
    """By which model, on which files and which day."""
    doubts: list[str]
    ships: pl.DataFrame
    """A reason is in two parts here: the `state` of the inspection, and the `cause` of the risk."""

    def for_the_eye(self) -> tuple[str, pl.DataFrame]:
        """A sentence on what holds for every row, and the other columns as text, under their headers."""
        ships = self.ships.select(each for each in self.ships if each.count()).cast(pl.String)
        shared = {}
        if ships.height > 1:
            shared = {
                name: words
                for name, words in _FOR_EVERY_ROW.items()
                if name in ships.columns and ships[name].n_unique() == 1
            }
        phrases = [words.format(ships[name][0]) for name, words in shared.items()]
        sentence = f"Every ship on this list is {listed(phrases)}." if phrases else ""
        rest = _with_reason(ships.drop(shared)).fill_null("")
        return sentence, rest.rename(_HEADERS, strict=False)


def _with_reason(ships: pl.DataFrame) -> pl.DataFrame:
    parts = [name for name in ("state", "cause") if name in ships.columns]
    if not parts:
        return ships
    return ships.with_columns(reason=pl.concat_str(parts, separator="; ", ignore_nulls=True)).drop(parts)


def brief_frame(ranking: RankedFleet, capacity: int | None) -> pl.DataFrame:
    """Machine output, which always has the same columns."""
    return _with_reason(_chosen_ships(ranking, capacity))


def _chosen_ships(ranking: RankedFleet, capacity: int | None) -> pl.DataFrame:
    """The first so many; without a capacity, all that are due."""
    ranked = ranking.ships
    if capacity is not None:
        ranked = ranked.head(min(capacity, len(ranking)))
    elif ranking.has_dates:
        ranked = ranked.filter(pl.col("priority") != PRIORITIES.index(Priority.NOT_DUE))
    fleet = ranking.classified.fleet
    model = ranking.classified.model
    rows = ranked["row"]
    levels = fleet.distinct_ships.rows(fleet.distinct_index.gather(rows))

    def cells(role: str) -> pl.Series:
        for column in fleet.info.columns.get(role, []):
            return as_text(fleet.cells.to_series(column).gather(rows)).str.strip_chars()
        return pl.repeat(None, len(rows), dtype=pl.String, eager=True)

    def in_words(criterion: Criterion) -> pl.Expr:
        words = fact_in_words(criterion)
        if fleet.info.regime.fact_of(criterion) is Fact.AGE:
            words = pl.format("{} years old", pl.col(level_column(criterion.code)).floor().cast(pl.Int64))
        return pl.lit(levels.frame.select(words).to_series())

    ranges = pl.format("{} to {}", risk_name("best"), risk_name("worst"))
    return ranked.select(
        rank=pl.col("rank").cast(pl.Int64),
        ship=fleet.names.gather(rows),
        imo=cells("imo"),
        type=cells("type"),
        flag=cells("flag"),
        risk=pl.when(pl.col("best") == pl.col("worst")).then(risk_name("worst")).otherwise(ranges),
        due_by="due_by",
        state=_state() if ranking.has_dates else pl.lit(None, pl.String),
        cause=first_rule_met(model, levels).fill_null(weakest_criterion(model, levels, in_words)),
    )


def _state() -> pl.Expr:
    state = pl.lit(pl.Series(["overdue", "due", "not due"])).gather(pl.col("priority"))
    return (
        pl.when(pl.col("last_inspection").is_null())
        .then(pl.lit("without an inspection on record"))
        .when(pl.col("priority") != pl.col("priority_best"))
        .then(pl.lit("perhaps ") + state)
        .otherwise(state)
    )


def brief_list(ranking: RankedFleet, capacity: int | None, session: Session, path: Path) -> Brief:
    """For a session that is saved at `path`."""
    info = ranking.classified.fleet.info
    ships = _chosen_ships(ranking, capacity)
    files = [file.name for part, file in input_files([], info.source) if part != "Before"]
    model = f'"{session.title}" ({path.name})' if session.title else path.name
    origin = (
        f"Chosen from {counted(len(ranking), 'ship')} as of {info.as_of}, "
        f"by the model {model}, on {listed(files)}."
    )
    found = [*doubts(ranking.classified.model, info), *ranking.date_notices]
    found += filter(None, [_left_text(ranking, ships.height), unseen_text(ranking), unsure_text(ranking)])
    found += filter(None, [tie_text(ranking, ships.height)])
    return Brief(f"{counted(ships.height, 'ship')} to inspect", origin, found, ships)


def _left_text(ranking: RankedFleet, chosen: int) -> str | None:
    if not ranking.has_dates:
        return "There are no dates of inspections, so the order goes by risk alone."
    waiting = ranking.counts()[Priority.OVERDUE] - chosen
    if waiting > 0:
        return f"Overdue, but beyond the capacity: {counted(waiting, 'ship')}."
    return None


def brief_view(found: Brief) -> Blocks:
    shared, ships = found.for_the_eye()
    blocks: Blocks = [heading(found.title), plain(found.origin), *map(warning, found.doubts)]
    if shared:
        blocks.append(plain(shared, "bold"))
    if ships.height:
        table = new_table(*ships.columns, numeric_from=ships.width)
        for column, cells in zip(table.columns, ships, strict=True):
            column.overflow = "fold"
            column.no_wrap = cells.name in ("rank", "IMO", "due by")
            column.max_width = _WIDEST.get(cells.name)
        for row in ships.iter_rows():
            table.add_row(*map(plain, row))
        blocks += [Text(), table]
    return [*blocks, Text(), Text(NOT_MODELLED, QUIET)]


def brief_output(found: Brief) -> Output:
    about = [[found.title], [found.origin], *([each] for each in found.doubts), [NOT_MODELLED]]
    return Output([_with_reason(found.ships)], about=lambda: about)


def write_brief(path: Path, found: Brief) -> None:
    if not is_html(path):
        write_file(path, brief_output(found))
        return
    shared, ships = found.for_the_eye()
    template = html_environment().get_template("priorities/brief.html")
    page = template.render(brief=found, shared=shared, ships=ships, caveat=NOT_MODELLED)
    write_atomically(path, page.encode())
