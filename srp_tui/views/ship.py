"""One ship of a fleet, explained as far as its facts are known."""

from attrs import frozen

from srp_tui.core.model.model import Model
from srp_tui.core.wording import listed
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.ship_bounds import Outlook, outlook
from srp_tui.regimes.regime import Regime
from srp_tui.views.doubts import doubts
from srp_tui.views.explanation import explanation_document, explanation_rows, explanation_view
from srp_tui.views.ship_bounds import outlook_document, outlook_rows, outlook_view
from srp_tui.views.text import Blocks, warning


@frozen
class ExplainedShip:
    model: Model
    fleet: Fleet
    row: int

    def view(self) -> Blocks:
        regime = self.fleet.profiles.regime
        if found := self._outlook():
            blocks = outlook_view(self.model, regime, self._name, found)
        else:
            blocks = explanation_view(
                self.model, self._name, self.fleet.ship(self.row), regime, self._read_by
            )
        doubtful = doubts(self.model, self.fleet.reader, with_assumed=False)
        if self._assumed:
            doubtful.insert(0, f"Assumed, not known: {listed(self._assumed)}.")
        verdict, *rest = blocks
        return [verdict, *map(warning, doubtful), *rest]

    def rows(self) -> list[dict[str, object]]:
        regime = self.fleet.profiles.regime
        if found := self._outlook():
            return outlook_rows(self.model, regime, found)
        return explanation_rows(self.model, self.fleet.ship(self.row), regime)

    def document(self) -> dict[str, object]:
        regime = self.fleet.profiles.regime
        if found := self._outlook():
            document = outlook_document(self.model, regime, self._name, found)
        else:
            document = explanation_document(
                self.model, self._name, self.fleet.ship(self.row), regime, self._read_by
            )
        if self.fleet.reader.matching.source.assume:
            document["assumed"] = list(self._assumed)
        return document

    @property
    def _name(self) -> str:
        return str(self.fleet.names[self.row])

    @property
    def _read_by(self) -> Regime:
        return self.fleet.reader.matching.regime

    @property
    def _assumed(self) -> tuple[str, ...]:
        return self.fleet.gaps(self.row).assumed

    def _outlook(self) -> Outlook | None:
        unknown = self.fleet.gaps(self.row).unknown
        if not unknown:
            return None
        return outlook(self.model, self.fleet.profiles.regime, self.fleet.ship(self.row), unknown)
