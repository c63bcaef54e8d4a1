"""What a feature can add to the product. The table of features is in `srp_tui.features`.

The layers below the features are handed that table, and know no feature by name. It names a feature's code
as "folder.module:function", so that none of it is imported until it is used.
"""

from collections.abc import Callable, Iterable, Mapping
from enum import Enum, StrEnum, auto
from pkgutil import resolve_name
from typing import TYPE_CHECKING, Any

from attrs import field, frozen

if TYPE_CHECKING:
    from srp_tui.core.session.session import Session


class CommandGroup(StrEnum):
    """The headings of `--help`."""

    WORKSHOP = "Hold a workshop"
    REPLAY = "Replay a session on a fleet"
    QUESTIONS = "Ask questions about a model"
    FILES = "Write files to fill in"


class Where(Enum):
    """Where the app offers a feature."""

    START = auto()
    """A way to begin, on the first screen. It is called with that menu, and closes it with a `Start`."""
    RESULTS = auto()
    CUTOFFS = auto()
    ANALYSES = auto()
    MORE = auto()
    """In that menu, on the results."""
    EXPORT = auto()
    TRIAL_SHIP = auto()
    """The function is called with that dialog, in the place of the step."""
    PALETTE = auto()
    EVERY_STEP = auto()
    """A key of the whole workshop, in a session that uses the feature."""
    OPENING = auto()
    """It is run as such a session opens."""
    BENEATH = auto()
    """It draws a box beneath each step of such a session."""


def load(name: str) -> Any:
    return resolve_name(f"srp_tui.features.{name}")


@frozen
class Entry:
    where: Where
    function: str
    """It is called with the step in view."""
    key: str = ""
    title: str = ""
    hint: str = ""
    has_button: bool = True

    def run(self, *arguments: object) -> Any:
        return load(self.function)(*arguments)


@frozen(kw_only=True)
class Feature:
    commands: Mapping[str, CommandGroup] = field(factory=dict)
    entries: tuple[Entry, ...] = ()
    is_used_in: "Callable[[Session], bool]" = lambda session: True
    """Whether a session holds answers of its own, if the feature saves any."""
    record: str = ""
    """A `Record`, which adds those answers to `show` and `check`."""
    report: str = ""
    """A function that gives its `ReportPart`."""
    report_order: int = 0


def entries(features: Iterable[Feature], where: Where) -> list[Entry]:
    return [entry for feature in features for entry in feature.entries if entry.where is where]


def used_in(session: "Session", features: Iterable[Feature]) -> list[Feature]:
    return [each for each in features if each.is_used_in(session)]
