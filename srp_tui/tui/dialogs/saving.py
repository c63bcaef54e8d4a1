"""When saving fails, when another place is wanted, and when a follower takes the seat."""

import os
from datetime import datetime
from operator import call
from pathlib import Path

from rich.text import Text

from srp_tui.core.session.marks import first_open_step
from srp_tui.storage.spares import set_spare_aside
from srp_tui.tui.dialogs.base import AGREE, Confirm
from srp_tui.tui.dialogs.files import name_form, unused_name
from srp_tui.tui.dialogs.menus import Action, Choice, Menu, UnaskedMenu
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks, plain, question


def save_elsewhere(workshop: Workshop) -> None:
    def save(path: Path) -> Path:
        workshop.store.save_as(path)
        return path

    path = workshop.store.file.path
    folder = next(each for each in path.parents if os.path.isdir(each))
    name = unused_name(folder, path.stem, ".toml")
    lead = "The workshop goes on in the new file. The old one stays as it is."
    form = name_form("Save in another place", folder, name, save, lead)
    workshop.app.open(form, lambda path: workshop.app.inform(f"Saved. The workshop goes on in {path}."))


def open_saving(workshop: Workshop) -> None:
    store = workshop.store
    app = workshop.app
    if not store.failure:
        app.inform(f"Every change is saved already, in {store.file.path}.")
        return

    def retry() -> None:
        store.save()
        app.inform("Saving failed again." if store.failure else "Saved.")

    def reload() -> None:
        words = "This is the file's version."
        if spare := store.reload(workshop.step):
            words += f" Yours is in {spare}."
        app.inform(words)

    choices: list[Choice[Action]] = [
        Choice("Save in another place", lambda: save_elsewhere(workshop), "s"),
        Choice("Try again", retry, "t"),
        Choice("Load the file's version instead", reload, "l"),
    ]
    app.open(Menu("The work is not saved", choices, _spare_text(workshop)), call)


def offer_unsaved_work(workshop: Workshop) -> None:
    found = workshop.store.unsaved_work()
    if found is None:
        return
    path, session = found

    def restore() -> None:
        workshop.store.restore(path, session, workshop.step)
        workshop.go(first_open_step(session))
        workshop.app.inform("The unsaved work is restored. u goes back to the file's version.")

    def decline() -> None:
        workshop.app.inform(f"The spare copy stays in {set_spare_aside(path)}.")

    choices: list[Choice[Action]] = [
        Choice("Go on from the spare copy", restore, "s", "undo brings the file's version back"),
        Choice("Go on from the file", decline, "f", "the copy is kept, but not offered again"),
    ]
    when = datetime.fromtimestamp(path.stat().st_mtime)
    lead = f"Work of {when:%Y-%m-%d at %H:%M} could not be saved in this file, and was kept in a spare copy."
    lead += f" Press a letter, then {AGREE}."
    workshop.app.open(UnaskedMenu("Unsaved work", choices, lead), call)


def unsaved_quit_dialog(workshop: Workshop) -> Confirm:
    blocks: Blocks = [
        question("The latest changes are not in the session's file."),
        plain(_spare_text(workshop)),
    ]
    return Confirm("Quit without saving?", blocks, "Yes, quit")


def take_over(workshop: Workshop) -> None:
    def take(_: object = None) -> None:
        workshop.store.take_over()
        workshop.app.close_dialogs()
        workshop.app.inform("You are the writer now, with everything that was saved.")
        offer_unsaved_work(workshop)

    if not workshop.store.file.seat.occupied:
        take()
        return
    blocks: Blocks = [
        question("The other srp-tui is still running. It may be in use, or hang on a dead link."),
        Text(),
        Text("You get everything that it has saved. From then on it writes nothing, and follows you."),
    ]
    workshop.app.open(Confirm("Take over?", blocks, "Yes, take over"), take)


def _spare_text(workshop: Workshop) -> str:
    if spare := workshop.store.spare:
        return f"A spare copy is in {spare}."
    return "The latest changes are only in memory."
