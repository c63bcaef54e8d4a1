"""Cases, however they were read, and their risks under a model."""

from collections import Counter
from collections.abc import Mapping
from enum import Enum, auto

import polars as pl
from attrs import evolve, field, frozen

from srp_tui.core.messages import Setting
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.model.model import Model
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.formats.table import BATCH_ROWS
from srp_tui.fleet.history.inspections import Window
from srp_tui.fleet.levels import Levels, level_column
from srp_tui.fleet.progress import Progress
from srp_tui.fleet.reader import FleetInfo
from srp_tui.fleet.scoring.bounds import Bounds
from srp_tui.fleet.scoring.official import Official
from srp_tui.fleet.scoring.score import score
from srp_tui.regimes.facts import Fact

SINCE = Setting(name="since", other_flag="from", label="From", dialog="Back-test", keys="s")
UNTIL = Setting(name="until", other_flag="to", label="To", dialog="Back-test", keys="s")
OUTCOME = Setting(name="outcome", label="Outcome", dialog="Back-test", keys="s")

_RISKS = ("value", "category", "srp_points", "srp")


class LeftOut(Enum):
    """Why an inspection is no case."""

    NOT_IN_FLEET = auto()
    NO_SHIP = auto()
    BAD_ROWS = auto()
    NO_DATE = auto()
    NO_OUTCOME = auto()
    UNKNOWN_FACTS = auto()


@frozen(eq=False)
class Cases:
    matching: Matching
    info: FleetInfo
    """Of the fleet, with all the notices."""
    levels: Levels
    """Its frame also has each case's `line`, `name`, `detained`, any `date`, and numbers for its `ship` and
    its `company`, which is null if none is named."""
    left_out: Counter[LeftOut]
    synthetic: bool
    period: Window | None = None
    """None where the cases are a fleet's rows."""
    whole_histories: Window | None = None
    """The days on which the file holds all the months before an inspection."""
    pause: Window | None = None
    """Two consecutive dates of the file that lie suspiciously far apart."""
    guessed_records: Mapping[str, str] = field(factory=dict)
    """By header, the criteria for which a count beside the outcome was taken as the ship's earlier record."""
    records_to_today: bool = False
    """Whether undated outcomes are set against a record of inspections that no day was given to end."""

    def criteria_of(self, fact: Fact) -> list[Criterion]:
        """The session's and the regime's, which are two where their levels differ."""
        regime = self.info.regime
        return [each for each in self.levels.criteria if regime.fact_of(each) is fact]

    def rated_like(self, line: int) -> "Cases":
        """With every rated company at the level of one case's. These very cases, if that alters none."""
        frame = self.levels.frame
        example = frame.filter(line=line)
        columns = [level_column(each.code) for each in self.criteria_of(Fact.COMPANY_PERFORMANCE)]
        columns = [each for each in columns if example[each].count()]
        alike = frame.with_columns(
            pl.when(pl.col(each).is_not_null()).then(example[each].first()).cast(pl.UInt8).alias(each)
            for each in columns
        )
        if all(alike[each].equals(frame[each]) for each in columns):
            return self
        levels = evolve(self.levels, frame=alike)
        if levels.regime:
            levels = Official(levels.regime).with_srp(levels)
        return evolve(self, levels=levels)

    def risks(self, model: Model, progress: Progress) -> pl.DataFrame:
        """Each case's `line`, `value`, `category` and any `srp_points` and `srp`; null if not certain."""
        levels = self.levels
        bounds = Bounds(model, levels) if levels.allows_unknown else None
        parts = []
        for start in range(0, levels.frame.height, BATCH_ROWS):
            some = evolve(levels, frame=levels.frame.slice(start, BATCH_ROWS))
            scores = bounds.score(some) if bounds else score(model, some)
            parts.append(scores.select(name for name in _RISKS if name in scores.columns))
            progress((start + some.frame.height) / levels.frame.height)
        return pl.concat(parts).with_columns(levels.frame["line"])


def are_synthetic(keys: pl.Series) -> bool:
    """Whether every ship is named as the demo's made-up ones are."""
    return bool(keys.str.starts_with("synthetic ").fill_null(False).all())
