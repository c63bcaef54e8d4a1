"""Who sits on a panel, and who dissents from what."""

from rich.text import Text

from srp_tui.core.session.panel import Dissent, Panel
from srp_tui.core.session.progress import Step
from srp_tui.core.session.session import Session
from srp_tui.views.text import DIFFERS, WARNING, Blocks, Hanging, heading, plain, prose


def dissent_title(session: Session, dissent: Dissent) -> str:
    return f'{dissent.member} dissents on "{dissent.step.title(session)}"'


def dissent_lines(panel: Panel, step: Step) -> Blocks:
    return [_line(f"{each.member} dissents", each.reasons) for each in panel.dissents if each.step == step]


def dissents_view(session: Session) -> Blocks:
    if session.panel is None or not session.panel.dissents:
        return []
    lines = [_line(dissent_title(session, each), each.reasons) for each in session.panel.dissents]
    return [Text(), heading("Dissents, which alter no result"), *lines]


def panel_document(panel: Panel) -> dict[str, object]:
    dissents = [
        {
            "member": each.member,
            "step": each.step.task,
            "table": each.step.table or None,
            "reasons": each.reasons,
        }
        for each in panel.dissents
    ]
    return {"members": panel.names, "dissents": dissents}


def _line(title: str, reasons: str) -> Text:
    ending = f": {reasons}" if reasons else "."
    return Hanging.assemble((f"{DIFFERS} ", f"bold {WARNING}"), plain(title, "bold"), prose(ending))
