"""Choosing a fleet: the file, what was read from it, and what is in doubt."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import call
from pathlib import Path
from typing import Any, NamedTuple

from attrs import evolve
from rich.text import Text
from textual import events

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import SAVED_OPTIONS, FleetOption, FleetSource, OptionKind
from srp_tui.core.messages import as_field, worded
from srp_tui.core.notices import Notice
from srp_tui.core.numbers import parse_date
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.fleet import Fleet
from srp_tui.fleet.saved_settings import carried_over, check_inspections_are_recent
from srp_tui.storage.fleet_table import anchored
from srp_tui.tui.dialogs.base import TextDialog
from srp_tui.tui.dialogs.columns import ColumnsMenu, origin_of
from srp_tui.tui.dialogs.files import TABLES, TOML, FilePicker, is_session
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.lists import open_lists
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.tui.jobs import Job
from srp_tui.tui.workshop import Workshop
from srp_tui.views.certainty import settling_view
from srp_tui.views.text import BAD, GOOD, QUIET, Blocks, Hanging, fitted, plain, prose

_WIDEST_NAME = 26
_FOUND = ("found from the file", "")


def choose_fleet(workshop: Workshop) -> None:
    source = workshop.fleet_draft or workshop.session.fleet
    if source:
        if workshop.fleet_files_changed(source):
            workshop.read_fleet_again()
        workshop.app.open(FleetMenu(workshop, source))
    else:
        workshop.app.open(
            _fleet_picker(workshop), lambda path: workshop.app.open(FleetMenu(workshop, _source(path)))
        )


def _fleet_picker(workshop: Workshop, but: Path | None = None) -> FilePicker:
    """Next month's export is likely to be the newest file beside this month's."""
    if but is None:
        return FilePicker("Choose a fleet file", workshop.store.file.path.parent, TABLES)
    saved = workshop.session.fleet
    inspections = Path(saved.inspections) if saved and saved.inspections else None
    return FilePicker(
        "Choose a fleet file, the newest first",
        but.parent,
        TABLES,
        but,
        newest_first=True,
        fits=lambda path: path.absolute() != inspections,
    )


def _source(path: Path) -> FleetSource:
    return anchored(FleetSource(str(path)), Path())


def _under(keys: str) -> list[FleetOption]:
    """The options of the form that these keys open."""
    return [each for each in SAVED_OPTIONS.values() if each.keys == keys]


def _field(option: FleetOption, value: object) -> Field:
    hint = option.hint or option.help
    if not option.choices:
        return Field(option.label, str(value or ""), hint)
    choices = (_FOUND, *((words, text) for text, words in option.choices.items()))
    return Field(option.label, str(value or ""), f"{hint} Enter chooses, and Tab goes on.", choices)


class _State(NamedTuple):
    """Whether the fleet can be used, and the keys that settle what is in doubt."""

    line: Text
    keys: str = ""


def _ready(fleet: Fleet, has_names: bool) -> _State:
    words = f"{counted(len(fleet), 'ship')} can be classified"
    keys = ""
    if fleet.has_unknowns:
        words += ", some only as a range; d says what is unknown"
        keys = "cd"
    elif notices := [each for each in fleet.info.notices if Notice.of(each).is_doubt]:
        words += f". See d for {counted(len(notices), 'notice')}"
        keys = "d"
    if has_names and (fleet.has_unknowns or fleet.info.unlisted_names or fleet.info.source.assume_unlisted):
        keys += "l"
    return _State(Hanging.assemble(("✓ ", GOOD), (f"{words}.", "bold")), keys)


def _refused(error: SrpError, matching: Matching | None) -> _State:
    cause = f"{error.place}: {error.cause}" if error.place else error.cause
    if matching is None:
        words = f"{cause} See d. Under o you can name a sheet or an encoding."
        keys = "dof"
    elif matching.missing:
        names = listed(each.name for each in matching.missing)
        words = f"No column was recognised for {names}. Press c to settle each, or k to leave them unknown."
        keys = "ck"
    elif matching.needing_lists:
        names = listed(each.plural for each in matching.sections_for(matching.needing_lists))
        words = (
            f"Press l to say how its {names} perform, i to choose a lists file, or k to leave that unknown."
        )
        keys = "lki"
    elif not error.details:
        words = f"{cause} See d."
        keys = "d"
    else:
        words = f"{cause} d lists them. {_mending(matching)}"
        keys = "dlksi" if matching.sections_in_use else "dks"
    line = Hanging.assemble(("✗ ", f"bold {BAD}"), plain(words[:1].upper() + words[1:], "bold"))
    return _State(line, keys)


def _mending(matching: Matching) -> str:
    if matching.sections_in_use:
        return "l fills in names, k lets empty cells pass, and s skips bad rows."
    return "k lets empty cells pass, and s skips bad rows."


def _what_was_read(matching: Matching) -> list[Text]:
    """A line for each criterion, with its column and the first cells."""
    room = min(max(plain(each.name).cell_len for each in matching.required), _WIDEST_NAME)
    lines = []
    for each in matching.required:
        mark, origin = origin_of(matching, each)
        lines.append(Text.assemble(mark, fitted(plain(each.name), room), "  ", plain(origin, QUIET)))
    return lines


class _Details(TextDialog):
    """It may be opened while the fleet is still being read."""

    def __init__(self, view: Callable[[], Blocks]) -> None:
        super().__init__("Details and notices", [])
        self._view = view

    def lead(self, width: int) -> Blocks:
        return self._view()


class FleetMenu(ActionMenu):
    HELP = """The line beneath the file's name says whether it can be used, and if not, which key mends it. \
The menu lists only what is in doubt or has been changed. m lists the rest, whose keys work here too.

Under c, each criterion gets a column, or a level that is assumed where the file gives none. With k, what is \
still missing stays unknown, and such a ship gets a best and a worst case. Under l, you say how flags, \
recognised organisations (ROs) and companies perform, and which types of ship count as risky.

Nothing changes in the workshop until you press y."""

    def __init__(self, workshop: Workshop, source: FleetSource) -> None:
        super().__init__("Fleet")
        self._workshop = workshop
        self.source = source

    def matching(self) -> Job[Matching]:
        source = self.source
        criteria = self._workshop.session.criteria

        def read(_: object) -> Matching:
            matching = Matching.of(source, criteria)
            _ = matching.samples  # Read here, and not on the interface's thread.
            return matching

        return self._workshop.jobs.get("matching", (source, criteria), read)

    def update(self, **changes: Any) -> None:
        self.source = evolve(self.source, **changes)
        self._workshop.fleet_draft = self.source

    def lead(self, width: int) -> Blocks:
        name, *files = (Path(each).name for each in self.source.paths.values())
        title = plain(name, "bold")
        if files:
            title += plain(f", with {listed(files)}", QUIET)
        blocks: Blocks = [fitted(title, width), self._state().line]
        if matching := self.matching().result:
            lines = self._workshop.jobs.now("what was read", matching, lambda: _what_was_read(matching))
            blocks += [fitted(line, width) for line in lines]
        return blocks

    def choices(self) -> Sequence[Choice[Action]]:
        keys = self._keys_in_view()
        shown = [each for each in self._every_choice() if each.key in keys]
        return [*shown, Choice("More", self._more, "m", "columns, other files, the date")]

    def other_key_pressed(self, event: events.Key) -> None:
        for choice in self._every_choice():
            if choice.key == event.character:
                event.stop()
                with self.app.acting():
                    choice.value()

    def _keys_in_view(self) -> set[str]:
        """A setting that is in force is never hidden."""
        source = self.source
        keys = {"y", *self._state().keys}
        keys |= {each.keys[:1] for each in SAVED_OPTIONS.values() if each.name in source.given}
        if source == self._workshop.session.fleet:
            keys.add("f")
        return keys

    def _more(self) -> None:
        keys = self._keys_in_view()
        rest = [each for each in self._every_choice() if each.key not in keys]
        self.app.open(Menu("More on the fleet", rest), call)

    def _every_choice(self) -> list[Choice[Action]]:
        source = self.source
        use = "in use" if source == self._workshop.session.fleet else "not in use yet"
        assumed = f"{counted(len(source.assume), 'level')} assumed" if source.assume else ""
        options = [str(source.given[each.name]) for each in _under("o") if each.name in source.given]
        _, *files = (Path(each).name for each in source.paths.values())
        switches = {
            name: self._switch(each) for name, each in SAVED_OPTIONS.items() if each.kind is OptionKind.SWITCH
        }
        found: list[Choice[Action]] = [
            Choice("Use this fleet", self._use, "y", use),
            Choice("Columns, and facts that it lacks", self._match, "c", assumed),
            Choice(f"Fill in {self._kinds_of_name()}", self._fill_in, "l", Path(source.lists or "").name),
            switches.pop("allow_unknown"),
            Choice("Details and notices", self._details, "d"),
            *switches.values(),
            Choice("Lists, inspections and other files", self._other_files, "i", ", ".join(files)),
            Choice("Date, sheet and spelling", self._options, "o", ", ".join(options)),
            Choice("Read the files again", self._workshop.read_fleet_again, "r"),
            Choice("Choose another file", self._another, "f"),
        ]
        if self._workshop.session.fleet:
            found.append(Choice("Use no fleet", partial(self._set, None), "x"))
        return found

    def _switch(self, option: FleetOption) -> Choice[Action]:
        is_on = getattr(self.source, option.name)
        turn = partial(self.update, **{option.name: not is_on})
        return Choice(option.label, turn, option.keys, "yes" if is_on else "no")

    def _kinds_of_name(self) -> str:
        matching = self.matching().result
        sections = matching.sections_in_use if matching else []
        return ", ".join(each.plural for each in sections) or "names"

    def _state(self) -> _State:
        job = self._workshop.fleet(self.source)
        matching = self.matching().result
        if job.result:
            return _ready(job.result, has_names=bool(matching and matching.sections_in_use))
        if job.error:
            return _refused(job.error, matching)
        return _State(Text(f"Reading… {job.percent}%", QUIET))

    def _use(self) -> None:
        if self._workshop.fleet(self.source).error:
            self.app.warn("The fleet is kept, but gives no results until it is mended.")
        if self.source != self._workshop.session.fleet:
            self._workshop.jobs.move("other fleet", "fleet")
        self._set(self.source)

    def _set(self, source: FleetSource | None) -> None:
        workshop = self._workshop
        workshop.paper_ships = False
        workshop.fleet_draft = None
        workshop.change(evolve(workshop.session, fleet=source), "the choice of fleet")
        self.dismiss(None)

    def _details(self) -> None:
        self.app.open(_Details(self._details_view))

    def _details_view(self) -> Blocks:
        job = self._workshop.fleet(self.source)
        fleet = job.result
        if fleet is not None:
            wanted = (fleet, self._workshop.model)
            return self._workshop.jobs.now("fleet's notices", wanted, lambda: self._notices(fleet))
        if job.error and self.matching().finished:
            return self._trouble(job.error)
        return [Text(f"Reading… {job.percent}%", QUIET)]

    def _trouble(self, error: SrpError) -> Blocks:
        """What to press comes first."""
        matching = self.matching().result
        if matching is None or not error.details:
            return [prose(error)]
        if matching.missing or matching.needing_lists:
            return [self._state().line, Text(), plain(f"Its columns are {listed(matching.headers)}.")]
        return [
            Text(f"Go back. There, {_mending(matching)}", "bold"),
            Text(),
            *map(prose, (error.cause, *error.details)),
        ]

    def _notices(self, fleet: Fleet) -> Blocks:
        model = self._workshop.model
        blocks: Blocks = []
        if model and (certainty := Classified(fleet, model).certainty):
            blocks += [*settling_view(certainty), Text()]
        for notice in fleet.info.notices:
            blocks += [prose(worded(notice, as_field)), Text()]
        return blocks or [Text("Nothing to report.")]

    def _match(self) -> None:
        def changed(source: FleetSource) -> None:
            self.update(columns=source.columns, assume=source.assume, allow_unknown=source.allow_unknown)

        if self.source.columns and self.matching().error:
            self.update(columns={})
            self.app.inform("The earlier matches did not fit, and are cleared.")
        self.app.when_done(self.matching(), lambda matching: self.app.open(ColumnsMenu(matching, changed)))

    def _fill_in(self) -> None:
        def written(path: Path) -> None:
            self.update(lists=str(path))
            self._workshop.read_fleet_again()

        self.app.when_done(self.matching(), lambda matching: open_lists(self._workshop, matching, written))

    def _another(self) -> None:
        self.app.open(_fleet_picker(self._workshop, but=Path(self.source.path)), self._go_on_with)

    def _go_on_with(self, path: Path) -> None:
        """A file that has the columns of the fleet in use gets its settings too."""
        workshop = self._workshop
        saved = workshop.session.fleet
        fresh = _source(path)
        criteria = workshop.session.criteria

        def carry_over(_: object) -> tuple[FleetSource, SrpError | None]:
            source = (saved and carried_over(fresh, saved, criteria)) or fresh
            if source.inspections:
                try:
                    check_inspections_are_recent(Matching.of(source, criteria))
                except SrpError as error:
                    return source, error
            return source, None

        def use(found: tuple[FleetSource, SrpError | None]) -> None:
            self.source, stale = found
            workshop.fleet_draft = self.source
            if stale:
                stale.reword(as_field)
                raise stale
            if self.source.before:
                self.app.when_done(workshop.fleet(self.source), self._use_unless_in_doubt)

        self.app.when_done(workshop.jobs.get("next fleet", object(), carry_over), use)

    def _use_unless_in_doubt(self, fleet: Fleet) -> None:
        """Names that the lists lack are all that there is to ask about, and only if they are new."""
        assert fleet.earlier is not None
        if fleet.info.unlisted_names <= fleet.earlier.fleet.info.unlisted_names:
            self._use()
        else:
            self.app.warn("It has new names. l rates them, and y takes them as unlisted.")

    def _other_files(self) -> None:
        choices: list[Choice[Action]] = []
        for option in SAVED_OPTIONS.values():
            if not option.is_path:
                continue
            noun = option.label.lower()
            name = Path(getattr(self.source, option.name) or "").name
            choices.append(Choice(f"Choose the {noun}", partial(self._pick, option), option.keys[-1], name))
            if name:
                choices.append(Choice(f"Use no {noun}", partial(self.update, **{option.name: None})))
        if self.source.inspections or self.source.inspections_sheet:
            sheet = self.source.inspections_sheet or ""
            choices.append(Choice("Name the sheet of the inspections", self._inspections_sheet, "s", sheet))
        if self.source.has_history:
            choices.append(Choice("Say which days the inspections cover", self._coverage, "h"))
        choices.append(
            Choice("Compare with an earlier day", self._earlier_day, "d", str(self.source.before_date or ""))
        )
        self.app.open(Menu("Other files", choices), call)

    def _pick(self, option: FleetOption) -> None:
        title = f"Choose the {option.label.lower()}"
        folder = Path(self.source.path).parent
        if option.kind is OptionKind.TOML_FILE:
            own = self._workshop.store.file.path
            picker = FilePicker(title, folder, TOML, but=own, fits=lambda path: not is_session(path))
        else:
            picker = FilePicker(title, folder, TABLES)
        self.app.open(picker, lambda path: self.update(**{option.name: str(path)}))

    def _inspections_sheet(self) -> None:
        self._ask("i s", "The sheet of the inspections", "Leave it empty to have it found from the file.")

    def _coverage(self) -> None:
        self._ask("i h", "The days that are covered", "For which days does the file hold every inspection?")

    def _earlier_day(self) -> None:
        self._ask("i d", "An earlier day", "Since which day shall the changes be shown?")

    def _options(self) -> None:
        self._ask("o", "Date, sheet and spelling", "Leave a field empty to have it found from the file.")

    def _ask(self, keys: str, title: str, lead: str) -> None:
        options = _under(keys)

        def read(*texts: str) -> dict[str, Any]:
            changes: dict[str, Any] = {}
            for option, text in zip(options, texts, strict=True):
                parse = parse_date if option.kind is OptionKind.DAY else str
                changes[option.name] = parse(text) if text else None
            evolve(self.source, **changes)  # The form stays open if they contradict each other.
            return changes

        fields = [_field(each, getattr(self.source, each.name)) for each in options]
        self.app.open(Form(title, fields, read, lead), lambda changes: self.update(**changes))
