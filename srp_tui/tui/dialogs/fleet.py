"""Choosing a fleet: the file, a preview, and what it still needs."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import call
from pathlib import Path
from typing import Any

from attrs import evolve
from rich.console import RenderableType
from rich.table import Table
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.notices import Notice
from srp_tui.core.numbers import parse_date
from srp_tui.core.wording import counted, listed
from srp_tui.fleet.classified import Classified
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.fleet import Fleet
from srp_tui.storage.fleet_table import anchored
from srp_tui.tui.dialogs.base import Reader
from srp_tui.tui.dialogs.columns import ColumnsMenu
from srp_tui.tui.dialogs.files import TABLES, TOML, FilePicker
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.lists import open_lists
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.tui.jobs import Job
from srp_tui.tui.workshop import Workshop
from srp_tui.views.certainty import settling_view
from srp_tui.views.text import ACCENT, BAD, GOOD, QUIET, Blocks, Hanging, fitted, heading, plain, prose

_PREVIEW_ROWS = 2
_WIDEST_CELL = 14
_OPTIONS = {
    "c": "for --column and --assume",
    "k": "for --allow-unknown, which also lets empty cells pass",
    "l": "for --lists, and for names that are not recognised",
    "e": "for --by-inspection",
    "s": "for --skip-bad-rows",
    "i": "for --inspections, --history-from, --history-to and --regime",
    "o": "for --as-of, --sheet, --dates, --decimal and --encoding",
}
_MENDING = "Go back. There, l fills in names, k lets empty cells pass, and s skips bad rows."
_FOUND = ("found from the file", "")


def choose_fleet(workshop: Workshop) -> None:
    source = workshop.fleet_draft or workshop.session.fleet
    if source:
        if workshop.fleet_files_changed(source):
            workshop.read_fleet_again()
        workshop.host.open(FleetMenu(workshop, source))
    else:
        workshop.host.open(
            _fleet_picker(workshop), lambda path: workshop.host.open(FleetMenu(workshop, _source(path)))
        )


def _fleet_picker(workshop: Workshop) -> FilePicker:
    return FilePicker("Choose a fleet file", workshop.store.file.path.parent, TABLES)


def _source(path: Path) -> FleetSource:
    return anchored(FleetSource(str(path)), Path())


def _keys_for_options() -> Blocks:
    """Errors and notices serve the commands too, and name their options."""
    table = Table.grid(padding=(0, 2))
    for key, options in _OPTIONS.items():
        table.add_row(Text(key, f"bold {ACCENT}"), options)
    return [heading("Each option that is named above has a key. Go back, and press"), table]


def _yes_or_no(chosen: bool) -> str:
    return "yes" if chosen else "no"


def _readiness(fleet: Fleet) -> str:
    words = f"{counted(len(fleet), 'ship')} can be classified"
    if fleet.has_unknowns:
        return f"{words}, some only as a range; d says what is unknown."
    if notices := [each for each in fleet.reader.notices if Notice.of(each).is_doubt]:
        return f"{words}. See d for {counted(len(notices), 'notice')}."
    return f"{words}."


class _Details(Reader):
    """It may be opened while the fleet is still being read."""

    def __init__(self, view: Callable[[], Blocks]) -> None:
        super().__init__("Details and notices", [])
        self._view = view

    def lead(self, width: int) -> Sequence[RenderableType]:
        return self._view()


class FleetMenu(ActionMenu):
    HELP = """The line beneath the preview says whether the file can be used, and if not, which key mends it.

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

    def lead(self, width: int) -> Sequence[RenderableType]:
        lines = [Text(no_wrap=True) for _ in range(_PREVIEW_ROWS + 1)]
        if matching := self.matching().result:
            for header, cells in zip(matching.table.headers, matching.samples, strict=True):
                texts = [plain(header, "underline"), *map(plain, cells), Text(), Text()][: len(lines)]
                room = min(max(text.cell_len for text in texts), _WIDEST_CELL)
                for line, text in zip(lines, texts, strict=True):
                    line.append_text(fitted(text, room)).append("  ")
        name = plain(Path(self.source.path).name, "bold")
        return [name, *(fitted(line, width) for line in lines), Text(), self._status()]

    def choices(self) -> Sequence[Choice[Action]]:
        source = self.source
        use = "in use" if source == self._workshop.session.fleet else "not in use yet"
        assumed = f"{counted(len(source.assume), 'level')} assumed" if source.assume else ""
        options = [source.as_of, source.sheet, source.dates, source.decimal, source.encoding]
        files = [Path(each).name for each in (source.lists, source.inspections, source.regime) if each]
        found: list[Choice[Action]] = [
            Choice("Use this fleet", self._use, "y", use),
            Choice("Columns, and facts that it lacks", self._match, "c", assumed),
            Choice("Fill in flags, ROs, companies, types", self._fill_in, "l", Path(source.lists or "").name),
            self._switch("Leave missing facts unknown", "allow_unknown", "k"),
            Choice("Details and notices", self._details, "d"),
            self._switch("Each row is one inspection", "by_inspection", "e"),
            self._switch("Skip bad rows", "skip_bad_rows", "s"),
            Choice("Lists, inspections and regime files", self._other_files, "i", ", ".join(files)),
            Choice(
                "Date, sheet and spelling",
                self._options,
                "o",
                ", ".join(str(each) for each in options if each),
            ),
            Choice("Read the files again", self._workshop.read_fleet_again, "r"),
            Choice("Choose another file", self._another, "f"),
        ]
        if self._workshop.session.fleet:
            found.append(Choice("Use no fleet", partial(self._set, None), "x"))
        return found

    def _switch(self, label: str, field: str, key: str) -> Choice[Action]:
        now = getattr(self.source, field)
        return Choice(label, lambda: self.update(**{field: not now}), key, _yes_or_no(now))

    def _status(self) -> Text:
        """Whether the fleet can be used, and if not, what to press."""
        job = self._workshop.fleet(self.source)
        if job.result:
            return Hanging.assemble(("✓ ", GOOD), (_readiness(job.result), "bold"))
        if not job.error:
            return Text(f"Reading… {job.percent}%", QUIET)
        matching = self.matching().result
        cause = job.error.cause
        if job.error.place:
            cause = f"{job.error.place}: {cause}"
        if matching is None:
            words = f"{cause} See d. Under o you can name a sheet or an encoding."
        elif matching.missing:
            names = listed(each.name for each in matching.missing)
            words = (
                f"No column was recognised for {names}. Press c to settle each, or k to leave them unknown."
            )
        elif matching.needing_lists:
            words = "Press l to say how its flags, ROs and companies perform, or k to leave that unknown."
        elif not job.error.details:
            words = f"{cause} See d."
        else:
            words = f"{cause} d lists them. l fills in names, k lets empty cells pass, and s skips bad rows."
        return Hanging.assemble(("✗ ", f"bold {BAD}"), plain(words[:1].upper() + words[1:], "bold"))

    def _use(self) -> None:
        if self._workshop.fleet(self.source).error:
            self.host.warn("The fleet is kept, but gives no results until it is mended.")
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
        self.host.open(_Details(self._details_view))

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
        """What to press comes first. The error's own advice is for the commands."""
        matching = self.matching().result
        if matching is None or not error.details:
            return [prose(error), Text(), *_keys_for_options()]
        if matching.missing or matching.needing_lists:
            return [self._status(), Text(), plain(f"Its columns are {listed(matching.headers)}.")]
        return [Text(_MENDING, "bold"), Text(), *map(prose, (error.cause, *error.details))]

    def _notices(self, fleet: Fleet) -> Blocks:
        model = self._workshop.model
        blocks: Blocks = []
        if model and (certainty := Classified(fleet, model).certainty):
            blocks += [*settling_view(certainty), Text()]
        for notice in fleet.reader.notices:
            blocks += [prose(notice), Text()]
        if any(Notice.of(notice).advice for notice in fleet.reader.notices):
            blocks += _keys_for_options()
        return blocks or [Text("Nothing to report.")]

    def _match(self) -> None:
        def changed(source: FleetSource) -> None:
            self.update(columns=source.columns, assume=source.assume, allow_unknown=source.allow_unknown)

        if self.source.columns and self.matching().error:
            self.update(columns={})
            self.host.say("The earlier matches did not fit, and are cleared.")
        self.host.when_done(self.matching(), lambda matching: self.host.open(ColumnsMenu(matching, changed)))

    def _fill_in(self) -> None:
        def written(path: Path) -> None:
            self.update(lists=str(path))
            self._workshop.read_fleet_again()

        self.host.when_done(self.matching(), lambda matching: open_lists(self._workshop, matching, written))

    def _another(self) -> None:
        def replace(path: Path) -> None:
            self.source = _source(path)
            self._workshop.fleet_draft = self.source

        self.host.open(_fleet_picker(self._workshop), replace)

    def _other_files(self) -> None:
        choices: list[Choice[Action]] = []
        for field, endings, key in (
            ("lists", TOML, "l"),
            ("inspections", TABLES, "i"),
            ("regime", TOML, "g"),
        ):
            name = Path(getattr(self.source, field) or "").name
            choices.append(Choice(f"Choose the {field} file", partial(self._pick, field, endings), key, name))
            if name:
                choices.append(Choice(f"Use no {field} file", partial(self.update, **{field: None})))
        if self.source.has_history:
            choices.append(Choice("Say which days the inspections cover", self._coverage, "h"))
        self.host.open(Menu("Other files", choices), call)

    def _coverage(self) -> None:
        def read(first: str, last: str) -> FleetSource:
            since = parse_date(first) if first else None
            until = parse_date(last) if last else None
            return evolve(self.source, history_from=since, history_to=until)

        def keep(source: FleetSource) -> None:
            self.update(history_from=source.history_from, history_to=source.history_to)

        fields = [
            Field(
                "From", str(self.source.history_from or ""), "As 2023-07-01. Empty is the file's first date."
            ),
            Field("To", str(self.source.history_to or ""), "As 2026-07-01. Empty is the file's last date."),
        ]
        lead = "For which days does the file hold every inspection?"
        self.host.open(Form("The days that are covered", fields, read, lead), keep)

    def _pick(self, field: str, endings: Sequence[str]) -> None:
        folder = Path(self.source.path).parent
        picker = FilePicker(f"Choose the {field} file", folder, endings, but=self._workshop.store.file.path)
        self.host.open(picker, lambda path: self.update(**{field: str(path)}))

    def _options(self) -> None:
        def read(as_of: str, sheet: str, dates: str, decimal: str, encoding: str) -> dict[str, object]:
            texts = {"sheet": sheet, "dates": dates, "decimal": decimal, "encoding": encoding}
            return {
                "as_of": parse_date(as_of) if as_of else None,
                **{key: text or None for key, text in texts.items()},
            }

        source = self.source
        dates = (_FOUND, ("day first", "day-first"), ("month first", "month-first"))
        marks = (_FOUND, ("a point", "point"), ("a comma", "comma"))
        fields = [
            Field(
                "As of",
                str(source.as_of or ""),
                "The date for ages and inspections, as 2026-07-01. Empty is today.",
            ),
            Field("Sheet", source.sheet or "", "For a workbook with several."),
            Field(
                "Dates", source.dates or "", "How to read 05/02/2019. Enter chooses, and Tab goes on.", dates
            ),
            Field(
                "Decimal mark",
                source.decimal or "",
                "How to read 1,250. Enter chooses, and Tab goes on.",
                marks,
            ),
            Field("Encoding", source.encoding or "", "A text file's code page, such as cp1250."),
        ]
        form = Form(
            "Date, sheet and spelling", fields, read, "Leave a field empty to have it found from the file."
        )
        self.host.open(form, lambda changes: self.update(**changes))
