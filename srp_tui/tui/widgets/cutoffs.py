"""What a cut-off does to the fleet."""

from fractions import Fraction

from attrs import evolve, frozen
from rich.text import Text

from srp_tui.core.numbers import number_text
from srp_tui.core.wording import listed
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.cutoffs import Histogram, best_agreement, histogram, rows_beside
from srp_tui.fleet.scoring.score import CATEGORIES
from srp_tui.tui.jobs import Jobs
from srp_tui.tui.widgets.drawing import clickable
from srp_tui.tui.widgets.ships import ShownShip, ships_table
from srp_tui.views.cutoffs import agreement_text, distribution, inspections_text
from srp_tui.views.reasons import value_text
from srp_tui.views.text import CATEGORY_COLOURS, DIFFERS, QUIET, WARNING, Blocks, bar, fitted, plain

_QUICK_SHIPS = 50_000
_NO_LINE = Fraction(0)


@frozen
class CutoffView:
    jobs: Jobs
    classified: Classified
    has_line: bool
    low_line: bool

    def chart(self, width: int, height: int) -> Blocks:
        model = self.classified.model
        lines = model.cutoffs if self.has_line else []
        active = 1 if self.low_line else 0
        rows = distribution(self._histogram(width), lines, active, height=max(height - 2, 1))
        return [clickable(row, 0) for row in rows]

    def value_at(self, column: int, width: int) -> int:
        found = self._histogram(width)
        share = min(column / len(found.by_line), 1)
        return round(found.low + (found.high - found.low) * share)

    def nearest_ships(self, width: int, height: int) -> Blocks:
        """The nearest ship on each side of the line, among those that it decides."""
        classified = self.classified
        model = classified.model
        ships = []
        for row in rows_beside(classified, self.low_line):
            ship = classified.fleet.ship(row)
            category = model.category(ship)
            name = fitted(plain(classified.fleet.names[row]), max(width // 2 - 18, 10)).plain.rstrip()
            label = f"{name} · {value_text(model.value(ship), model)}"
            ships.append(
                ShownShip(label, ship, colour=CATEGORY_COLOURS[category], caption=f"{category.risk} risk")
            )
        if not ships:
            return [Text("The rules decide every ship of this fleet, so the line moves none.", QUIET)]
        return ships_table([each for each in model.criteria if each.weighted], ships, width, height)

    def counts_line(self) -> Text:
        tally = self.classified.tally
        model = self.classified.model
        line = Text.assemble((f"At {listed(map(number_text, model.cutoffs))}: ", "bold"))
        for category, count in reversed(list(zip(CATEGORIES, tally.categories, strict=True))):
            line.append("■ ", CATEGORY_COLOURS[category]).append(f"{count:,} {category.risk}  ", "bold")
        if left_out := self.classified.fleet.left_out:
            line.append(f"+ {left_out:,} with unknown facts", WARNING)
        elif tally.differing is not None:
            style = WARNING if tally.differing else QUIET
            line.append(f"{DIFFERS} {tally.differing:,} differ from SRP", style)
        return line

    def counts_chart(self, width: int) -> Blocks:
        tally = self.classified.tally
        sides = {"model": tally.categories}
        if tally.profiles:
            sides["SRP"] = tally.profiles
        lines: Blocks = []
        for place, category in reversed(list(enumerate(CATEGORIES))):
            lines.append(Text(f"{category.risk.capitalize()} risk", "bold"))
            for side, counts in sides.items():
                drawn = Text(
                    bar(Fraction(counts[place], tally.total), width - 16), CATEGORY_COLOURS[category]
                )
                lines.append(Text.assemble((f"{side:<6}", QUIET), drawn, f" {counts[place]:,}"))
            lines.append(Text())
        return lines

    def information(self) -> Blocks:
        classified = self.classified
        ships = len(classified.fleet)
        job = self.jobs.get(
            "agreement",
            self._all_but_the_line,
            lambda _: best_agreement(classified),
            quick=ships < _QUICK_SHIPS,
        )
        lines: Blocks = []
        if job.result:
            lines += [Text(agreement_text(job.result, ships)), Text()]
        return [*lines, Text(inspections_text(classified))]

    @property
    def _all_but_the_line(self) -> object:
        return self.classified.fleet, evolve(self.classified.model, lambda_23=_NO_LINE)

    def _histogram(self, width: int) -> Histogram:
        bins = width - 2
        return self.jobs.now(
            "histogram", (self._all_but_the_line, bins), lambda: histogram(self.classified, bins)
        )
