"""When saving fails, when another place is wanted, and when a follower takes the seat."""

from collections.abc import Callable
from pathlib import Path

from rich.text import Text

from srp_tui.tui.desk import Desk
from srp_tui.tui.dialogs.basic import Choice, Confirm, Menu
from srp_tui.tui.dialogs.files import ask_name, unused_name
from srp_tui.views.text import Blocks, plain


def save_elsewhere(desk: Desk) -> None:
    def save(path: Path) -> None:
        desk.workshop.save_as(path)
        desk.dialogs.clear()
        desk.say(f"Saved. The workshop goes on in {path}.")

    path = desk.workshop.file.path
    name = unused_name(path.parent, path.stem, ".toml")
    ask_name(
        desk,
        "Save in another place",
        path.parent,
        name,
        save,
        "The workshop goes on in the new file. The old one stays as it is.",
    )


def open_saving(desk: Desk) -> None:
    workshop = desk.workshop
    if not workshop.failure:
        desk.say(f"Every change is saved already, in {workshop.file.path}.")
        return

    def retry() -> None:
        desk.dialogs.clear()
        workshop.save()
        desk.say("Saving failed again." if workshop.failure else "Saved.")

    def reload() -> None:
        desk.dialogs.clear()
        workshop.reload(desk.step)
        desk.say(
            f"This is the file's version. Yours is in {workshop.spare}."
            if workshop.spare
            else "This is the file's version."
        )

    choices = [
        Choice("Save in another place", lambda: save_elsewhere(desk), "s"),
        Choice("Try again", retry, "t"),
        Choice("Load the file's version instead", reload, "l"),
    ]
    desk.open(Menu(desk, "The work is not saved", choices, _spare_text(desk)))


def _spare_text(desk: Desk) -> str:
    spare = desk.workshop.spare
    return (
        f"A spare copy is in {spare}, a temporary folder."
        if spare
        else "The latest changes are only in memory."
    )


def leave(desk: Desk) -> None:
    def quit_now() -> None:
        desk.leaving = True

    if not (desk.started and desk.workshop.failure):
        quit_now()
        return
    blocks: Blocks = [
        Text("The latest changes are not in the session's file.", "bold"),
        plain(_spare_text(desk)),
    ]
    desk.open(Confirm(desk, "Quit without saving?", blocks, "yes, quit", quit_now))


def take_over(desk: Desk, then: Callable[[], None]) -> None:
    def take() -> None:
        desk.workshop.take_over()
        then()
        desk.say("You are the writer now, with everything that was saved.")

    if not desk.workshop.file.seat.occupied:
        take()
        return
    blocks: Blocks = [
        Text("The other srp-tui is still running. It may be in use, or hang on a dead link.", "bold"),
        Text(),
        Text(
            "If you take over, you get everything it has saved. From then on it writes nothing, "
            "and follows you."
        ),
    ]
    desk.open(Confirm(desk, "Take over?", blocks, "yes, take over", take))
