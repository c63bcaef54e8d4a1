"""Who sits on a panel, and who dissents from what."""

from rich.text import Text

from srp_tui.core.model.model import ValueModel
from srp_tui.core.session.session import Dissent, Panel, Session, Step
from srp_tui.core.session.steps import step_title
from srp_tui.views.record import Record
from srp_tui.views.text import DIFFERS, WARNING, Blocks, Hanging, heading, plain, prose


def dissent_title(session: Session, dissent: Dissent) -> str:
    return f'{dissent.member} dissents on "{step_title(session, dissent.step)}"'


def dissent_lines(panel: Panel, step: Step) -> Blocks:
    return [_line(f"{each.member} dissents", each.reasons) for each in panel.dissents if each.step == step]


class PanelRecord(Record):
    @property
    def _panel(self) -> Panel:
        assert self.session.panel is not None
        return self.session.panel

    def closing(self) -> Blocks:
        lines = [_line(dissent_title(self.session, each), each.reasons) for each in self._panel.dissents]
        if not lines:
            return []
        return [Text(), heading("Dissents, which alter no result"), *lines]

    def document(self, model: ValueModel) -> dict[str, object]:
        dissents = [
            {
                "member": each.member,
                "step": each.step.task,
                "table": each.step.table or None,
                "reasons": each.reasons,
            }
            for each in self._panel.dissents
        ]
        return {"panel": {"members": self._panel.names, "dissents": dissents}}


def _line(title: str, reasons: str) -> Text:
    ending = f": {reasons}" if reasons else "."
    return Hanging.assemble((f"{DIFFERS} ", f"bold {WARNING}"), plain(title, "bold"), prose(ending))
