"""What the two steps that show the fleet share. Polars is imported only once the fleet has been read."""

from collections import Counter
from pathlib import Path
from typing import TYPE_CHECKING

from rich.text import Text

from srp_tui.core.notices import Notice
from srp_tui.core.session.questions import answers_against
from srp_tui.core.wording import counted
from srp_tui.tui.keys import key
from srp_tui.tui.steps.base import StepView
from srp_tui.views.text import QUIET, WARNING, Blocks, plain, warning

if TYPE_CHECKING:
    from srp_tui.fleet.classified import Classified
    from srp_tui.fleet.fleet import Fleet


class FleetStep(StepView, can_focus=False):
    BINDINGS = [
        key("f", "fleet", "Fleet", "choose the fleet, or mend it"),
        key("p", "switch_ships", "the paper's ten ships, or your fleet again"),
    ]

    def fleet_trouble(self) -> Blocks:
        """Why there are no ships to show."""
        job = self.workshop.fleet()
        if not job.error:
            return [Text(f"Reading the fleet… {job.percent}%", QUIET)]
        if self.workshop.own_fleet:
            return [warning("The fleet cannot be used yet. Press f to see why, and to mend it.")]
        return [
            warning("The paper's ten ships do not have these criteria. Press f to choose a fleet that has.")
        ]

    def fleet_caption(self, classified: "Classified") -> Text:
        """Which ships these are, and anything that should be known about them."""
        source = self.workshop.own_fleet
        flags = self._flags(classified)
        if source:
            words = f"{_ships_text(classified.fleet)} from {Path(source.path).name}"
            if not flags and self.workshop.reads_paper_ships:
                words += "; p shows the paper's ten"
        elif self.session.fleet:
            words = "The paper's ten ships; p shows your fleet"
        else:
            words = "The paper's ten ships; f chooses your own"
        caption = Text()
        if flags:
            caption.append(f"! {'; '.join(flags)}. ", WARNING)
        return caption.append_text(plain(f"{words}.", QUIET))

    def _flags(self, classified: "Classified") -> list[str]:
        info = classified.fleet.info
        model = classified.model
        flags = []
        if against := answers_against(model, self.session.answers):
            flags.append(f"{counted(len(against), 'test answer')} against the model")
        standings = Counter(each.standing(model) for each in self.session.objections)
        flags += [f"{counted(count, 'objection')} {standing}" for standing, count in standings.items()]
        if info.bad_rows.count:
            flags.append(f"{counted(info.bad_rows.count, 'row')} skipped")
        doubts = [each for each in map(Notice.of, info.notices) if each.is_doubt]
        if doubts:
            flags.append(f"{counted(len(doubts), 'fleet notice')} under f")
        if model.central or model.ranged_pairs:
            flags.append("some gaps are not exact")
        if model.z_range:
            flags.append("the trade-off is a range")
        return flags

    def action_switch_ships(self) -> None:
        self.workshop.paper_ships = not self.workshop.paper_ships


def _ships_text(fleet: "Fleet") -> str:
    if fleet.left_out:
        return f"{len(fleet):,} of {counted(len(fleet) + fleet.left_out, 'ship')}"
    return counted(len(fleet), "ship")
