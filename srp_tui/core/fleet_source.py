"""A fleet file and the options for reading it.

Each option is declared here once. Its flag, its argument's check, its key under `[fleet]` and its field in
the app all follow from that.
"""

# ruff: noqa: RUF009 (`_option` gives an attrs field)

from collections.abc import Callable, Mapping
from datetime import date
from enum import Enum, auto
from typing import Any

from attrs import Factory, evolve, field, fields, frozen

from srp_tui.core.errors import SrpError
from srp_tui.core.messages import Message, Setting, SettingValue
from srp_tui.core.wording import listed


class OptionKind(Enum):
    SWITCH = auto()
    TOML_FILE = auto()
    TABLE_FILE = auto()
    DAY = auto()
    TEXT = auto()
    PAIRS = auto()


@frozen(kw_only=True)
class FleetOption(Setting):
    kind: OptionKind
    format: int
    """The first format of the session file that saves it; 0 for one that holds for a single run."""
    compares: bool = False
    """Whether it names what the fleet is compared with, which only some commands do."""
    help: str
    hint: str = ""
    """What the app says beneath its field, where that is not `help`."""
    choices: Mapping[str, str] = field(factory=dict)
    """The only texts that it takes, each with the app's words for it."""
    pattern: str = "NAME"
    """How a text or a pair is written."""
    example: tuple[str, str | int] = ("", "")
    """Of a pair."""
    dialog: str = "Fleet"

    @property
    def is_path(self) -> bool:
        return self.kind in (OptionKind.TOML_FILE, OptionKind.TABLE_FILE)


def _option(kind: OptionKind, **declared: Any) -> Any:
    defaults = {OptionKind.SWITCH: False, OptionKind.PAIRS: Factory(dict)}
    return field(default=defaults.get(kind), metadata={"option": FleetOption(kind=kind, **declared)})


@frozen
class FleetSource:
    path: str
    lists: str | None = _option(
        OptionKind.TOML_FILE,
        format=1,
        help="How flags, ROs and companies perform.",
        label="Lists file",
        keys="i l",
    )
    inspections: str | None = _option(
        OptionKind.TABLE_FILE,
        format=1,
        help="A row for each inspection.",
        label="Inspections file",
        keys="i i",
    )
    inspections_sheet: str | None = _option(
        OptionKind.TEXT,
        format=3,
        help="That file's sheet, or its list in JSON or XML.",
        label="Inspections sheet",
        keys="i s",
        hint="For a workbook with several, or a list in JSON or XML.",
    )
    by_inspection: bool = _option(
        OptionKind.SWITCH,
        format=2,
        help="Each of the fleet's own rows is one inspection.",
        label="Each row is one inspection",
        keys="e",
    )
    history_from: date | None = _option(
        OptionKind.DAY,
        format=3,
        help="The first day that the inspections cover.",
        label="From",
        keys="i h",
        hint="As 2023-07-01. Empty is the file's first date.",
    )
    history_to: date | None = _option(
        OptionKind.DAY,
        format=3,
        help="The last; by default, the file's own dates.",
        label="To",
        keys="i h",
        hint="As 2026-07-01. Empty is the file's last date.",
    )
    assume: Mapping[str, str] = _option(
        OptionKind.PAIRS,
        format=2,
        help="Stand in wherever the files give no value. Repeat as needed.",
        pattern="CODE=LEVEL",
        example=("age", 15),
        label="Assume a level",
        keys="c",
    )
    assume_unlisted: bool = _option(
        OptionKind.SWITCH,
        format=3,
        help="Treat an unrated company, flag or RO as one that is on no list.",
        label="Take unrated names as unlisted",
        keys="u",
    )
    allow_unknown: bool = _option(
        OptionKind.SWITCH,
        format=2,
        help="Leave missing facts unknown, and give each ship's bounds.",
        label="Leave missing facts unknown",
        keys="k",
    )
    regime: str | None = _option(
        OptionKind.TOML_FILE,
        format=2,
        help="Another table of official points; see `srp-tui regime`.",
        label="Regime file",
        keys="i g",
    )
    as_of: date | None = _option(
        OptionKind.DAY,
        format=1,
        help="The date for ages and inspections; today by default.",
        label="As of",
        keys="o",
        hint="The date for ages and inspections, as 2026-07-01. Empty is today.",
    )
    sheet: str | None = _option(
        OptionKind.TEXT,
        format=1,
        help="The workbook's sheet, or the list in JSON or XML.",
        label="Sheet",
        keys="o",
        hint="For a workbook with several.",
    )
    columns: Mapping[str, str] = _option(
        OptionKind.PAIRS,
        format=1,
        other_flag="column",
        help="Your header for a criterion or a fact. Repeat as needed.",
        pattern="OURS=THEIRS",
        example=("age", "Alter"),
        label="Columns",
        keys="c",
    )
    skip_bad_rows: bool = _option(
        OptionKind.SWITCH,
        format=1,
        help="Use the good rows, and write the others beside the output.",
        label="Skip bad rows",
        keys="s",
    )
    dates: str | None = _option(
        OptionKind.TEXT,
        format=1,
        help="How to read 05/02/2019.",
        choices={"day-first": "day first", "month-first": "month first"},
        label="Dates",
        keys="o",
    )
    decimal: str | None = _option(
        OptionKind.TEXT,
        format=1,
        help="How to read 1,250.",
        choices={"point": "a point", "comma": "a comma"},
        label="Decimal mark",
        keys="o",
    )
    encoding: str | None = _option(
        OptionKind.TEXT,
        format=1,
        help="A text file's code page, such as cp1250.",
        label="Encoding",
        keys="o",
    )
    before: str | None = _option(
        OptionKind.TABLE_FILE,
        format=3,
        compares=True,
        help="An earlier fleet, to say what has changed since.",
        label="Earlier fleet",
        keys="i b",
    )
    before_date: date | None = _option(
        OptionKind.DAY,
        format=3,
        compares=True,
        help="The day on which that stood. Alone, it compares the same files on that day.",
        label="Earlier date",
        keys="i d",
        hint="As 2026-06-01. Without an earlier fleet, these files are read for that day too.",
    )
    no_saved: bool = _option(
        OptionKind.SWITCH,
        format=0,
        help="Take none of the settings that the session has saved.",
    )

    def __attrs_post_init__(self) -> None:
        for name, each in FLEET_OPTIONS.items():
            value = getattr(self, name)
            if each.choices and value not in (None, *each.choices):
                raise SrpError(f'{each.label} cannot be "{value}".', f"Use {listed(each.choices, 'or')}.")
        if any("\0" in path for path in self.paths.values()):
            raise SrpError("A file's name holds a null character.", "Remove it.")
        if self.by_inspection and self.inspections:
            raise SrpError(
                "A fleet with a row for each inspection holds its own history.",
                "Give " + option("by_inspection") + " or " + option("inspections") + ", not both.",
            )
        if self.history_from and self.history_to and self.history_from > self.history_to:
            raise SrpError(
                f"The history cannot run from {self.history_from} back to {self.history_to}.",
                "Give its first day, and then its last.",
            )

    @property
    def given(self) -> dict[str, Any]:
        """The options that are set and can be saved, by name, those of the oldest format first."""
        names = sorted(SAVED_OPTIONS, key=lambda name: FLEET_OPTIONS[name].format)
        return {name: getattr(self, name) for name in names if getattr(self, name)}

    @property
    def paths(self) -> dict[str, str]:
        """Every file that it names, by the field; the fleet's own first."""
        others = {name: path for name, path in self.given.items() if FLEET_OPTIONS[name].is_path}
        return {"path": self.path, **others}

    @property
    def is_compared(self) -> bool:
        return bool(self.before or self.before_date)

    @property
    def has_history(self) -> bool:
        """Whether there are inspections, in a file of their own or as the fleet's rows."""
        return bool(self.inspections) or self.by_inspection

    @property
    def assumes(self) -> bool:
        return self.assume_unlisted or bool(self.assume)

    @property
    def allows_gaps(self) -> bool:
        """Whether a fact may be missing from the files."""
        return self.allow_unknown or self.assumes


FLEET_OPTIONS: dict[str, FleetOption] = {
    each.name: evolve(each.metadata["option"], name=each.name)
    for each in fields(FleetSource)
    if each.metadata
}
SAVED_OPTIONS = {name: each for name, each in FLEET_OPTIONS.items() if each.format}


def option(name: str, value: SettingValue = None, quote: Callable[[str], str] = str) -> Message:
    """One of the options, to add to a sentence, with any value that is advised for it."""
    declared = FLEET_OPTIONS[name]
    if declared.kind is OptionKind.SWITCH:
        value = True
    return declared.named(value, quote)


def column_option(role: str, header: str = "HEADER", quote: Callable[[str], str] = str) -> Message:
    return option("columns", {role: header}, quote)


ALLOW_UNKNOWN = option("allow_unknown")
ASSUME_UNLISTED = option("assume_unlisted")
ASSUME_A_LEVEL = option("assume", {"CODE": "LEVEL"})
IF_BY_INSPECTION = "If each row is one inspection, add " + option("by_inspection") + "."
