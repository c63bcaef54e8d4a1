"""What the views of the analyses share."""

from typing import Generic, TypeVar

from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.model.model import Model
from srp_tui.tui.dialogs.base import TextDialog
from srp_tui.tui.jobs import Job
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, warning

T = TypeVar("T")

ROWS = 200
"""How many ships an analysis lists."""


class AnalysisDialog(TextDialog, Generic[T]):
    """A view of a result that is worked out in the background."""

    def __init__(self, title: str, workshop: Workshop, model: Model) -> None:
        super().__init__(title)
        self.workshop = workshop
        self.model = model

    def job(self) -> Job[T]:
        raise NotImplementedError

    def view(self, result: T, width: int) -> Blocks:
        raise NotImplementedError

    def failure(self, error: SrpError) -> Blocks:
        return [warning(str(error))]

    def lead(self, width: int) -> Blocks:
        job = self.job()
        result = job.result
        if result is not None:
            return self.workshop.jobs.now(
                "analysis view", (self, job, width), lambda: self.view(result, width)
            )
        if job.error:
            return self.failure(job.error)
        return [Text(f"Working… {job.percent}%", QUIET)]
