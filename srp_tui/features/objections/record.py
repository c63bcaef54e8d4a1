"""The objections, in `show`."""

from collections.abc import Iterator

from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.progress import Status
from srp_tui.core.session.steps import sorting_model
from srp_tui.views.judgments import objection_statement
from srp_tui.views.record import Record, WorkingSection
from srp_tui.views.text import Blocks, Hanging, plain, status_mark


class ObjectionsRecord(Record):
    def sections(self, model: ValueModel | None) -> Iterator[WorkingSection]:
        finished = sorting_model(self.session, model)
        blocks: Blocks = []
        for each in self.session.objections:
            said = objection_statement(self.session, finished, each)
            status = Status.CONFLICT if said.warning else Status.DONE
            mark = status_mark(status if finished else Status.OPEN)
            blocks.append(Hanging.assemble(mark, " ", plain(f"{said.sentence} {said.warning}".strip())))
        yield WorkingSection("objections", "Objections", blocks)

    def document(self, model: ValueModel) -> dict[str, object]:
        finished = sorting_model(self.session, model)
        objections = [
            {"ship": each.name, "should_be": each.should_be, "standing": finished and each.standing(finished)}
            for each in self.session.objections
        ]
        return {"objections": objections}
