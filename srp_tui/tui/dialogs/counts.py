"""The table of counts, for which a short terminal has no room above the ships."""

from rich.text import Text

from srp_tui.fleet.classified import Classified
from srp_tui.tui.dialogs.base import TextDialog
from srp_tui.tui.widgets.results import counts_in_full, headline
from srp_tui.views.text import Blocks, heading


class CountsDialog(TextDialog):
    def __init__(self, classified: Classified) -> None:
        super().__init__("The counts")
        self._classified = classified

    def lead(self, width: int) -> Blocks:
        classified = self._classified
        return [heading(headline(classified)), Text(), *counts_in_full(self.app.jobs, classified)]
