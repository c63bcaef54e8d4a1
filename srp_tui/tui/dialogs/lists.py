"""Filling in how flags, ROs and companies perform, and which types are risky."""

import os
from collections.abc import Callable, Mapping, Sequence
from pathlib import Path

from attrs import evolve
from rich.text import Text

from srp_tui.core.errors import SrpError
from srp_tui.core.wording import counted
from srp_tui.fleet.certainty import ListEntry
from srp_tui.fleet.columns.matching import Matching
from srp_tui.fleet.output.lists_template import Template, lists_template, template_bytes
from srp_tui.regimes.lists_file import (
    COMPANIES,
    FLAGS,
    MAX_LISTS_BYTES,
    ORGANISATIONS,
    SECTIONS,
    TYPES,
    Rating,
)
from srp_tui.storage.atomic import write_atomically
from srp_tui.storage.document import read_bytes
from srp_tui.storage.session_file import keep_backup
from srp_tui.tui.dialogs.files import unused_name
from srp_tui.tui.dialogs.menus import Choice, Finder, Menu
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import GOOD, QUIET, Blocks, plain, question

_MOST_LISTED = 200
_PERFORMANCE_QUESTIONS = {
    FLAGS: 'Is the flag "{}" on the White, the Grey or the Black list?',
    ORGANISATIONS: 'How does the recognised organisation "{}" perform?',
    COMPANIES: 'How does the company "{}" perform?',
    TYPES: 'What kind of ship is "{}"?',
}
_APPROVAL_QUESTIONS = {
    FLAGS: 'Has the flag "{}" had its IMO audit?',
    ORGANISATIONS: 'Is "{}" recognised by a member State?',
}
_TYPE_WORDS = {"high": "a tanker, a bulk carrier or a passenger ship", "low": "any other type of ship"}


def open_lists(workshop: Workshop, matching: Matching, written: Callable[[Path], None]) -> None:
    model = workshop.model
    sections = matching.sections_in_use
    if not sections:
        raise SrpError("There is no name to rate: no fact is read from flags, ROs, companies or types.")
    job = workshop.jobs.get("lists", object(), lambda _: lists_template(matching, model, sections))
    folder = workshop.store.file.path.parent.absolute()
    path = Path(matching.source.lists or folder / unused_name(folder, "lists", ".toml"))
    workshop.app.when_done(job, lambda found: workshop.app.open(ListsEditor(found, matching, path, written)))


class ListsEditor(Finder[ListEntry]):
    HELP = """These are the names in the fleet, and in its lists file. Those that would settle the most \
ships come first, so you may stop at any time, and leave the rest unknown.

Choose a name, and answer with the digits. The next open name follows by itself, until you press Escape. \
Flags get their colour from the regime's own list. Each answer is saved at once in the lists file. If that \
was there before, the old version is kept beside it, since comments are not rewritten."""

    def __init__(
        self, template: Template, matching: Matching, path: Path, written: Callable[[Path], None]
    ) -> None:
        super().__init__("Flags, ROs, companies and types", "type to find a name")
        self._template = template
        self._regime = matching.regime
        self._path = path
        self._written = written
        self._on_disk = read_bytes(path, MAX_LISTS_BYTES) if matching.source.lists else None
        self._is_kept = matching.source.lists is None
        every = [ListEntry(section, name) for section in SECTIONS for name in template.lists.of(section)]
        self._names = list(dict.fromkeys([*template.waiting, *every]))

    async def on_mount(self) -> None:
        if self._on_disk is None:
            with self.app.acting():
                self._save(self._template)

    def lead(self, width: int) -> Blocks:
        still_open = sum(map(self._is_open, self._template.waiting))
        words = "All are filled in."
        if still_open:
            words = f"{counted(still_open, 'name')} to fill in. Those that decide most ships come first."
        return [question(words), plain(f"Saved in {self._path.name}.", QUIET)]

    def choices(self) -> Sequence[Choice[ListEntry]]:
        wanted = self.field.value.casefold()
        fitting = [each for each in self._names if wanted in f"{each.section.noun} {each.name}".casefold()]
        return [self._choice(each) for each in fitting[:_MOST_LISTED]]

    def chosen(self, value: ListEntry) -> None:
        """An entry that lacks only its second answer, as flags do, is asked only that."""
        entry = self._entry(value)
        if entry.performance and self._is_open(value):
            self._ask_approval(value)
        else:
            self._ask_performance(value)

    def _entry(self, name: ListEntry) -> Rating:
        return self._template.lists.of(name.section)[name.name]

    def _is_open(self, name: ListEntry) -> bool:
        return name.section.leaves_open(self._entry(name))

    def _choice(self, name: ListEntry) -> Choice[ListEntry]:
        entry = self._entry(name)
        mark = Text("✓ ", GOOD)
        facts = [entry.performance or ""]
        if entry.approved is not None:
            approval = "audited" if name.section is FLAGS else "recognised"
            facts.append(approval if entry.approved else f"not {approval}")
        if self._is_open(name):
            mark = Text("○ ")
            facts.append(self._template.comments.get(name, ""))
        label = Text.assemble(mark, plain(f"{name.section.noun:<8}{name.name}"))
        return Choice(label, name, detail=", ".join(filter(None, facts)))

    def _ask_performance(self, name: ListEntry) -> None:
        answers = {word: word for word in name.section.words}
        if name.section is TYPES:
            answers = _TYPE_WORDS

        def record(word: str) -> None:
            entry = self._entry(name)
            self._record({name: evolve(entry, performance=word or None)})
            # An approval that was given for all is not asked again, unless the whole entry is being changed.
            if name.section.approval and (entry.approved is None or entry.performance):
                self._ask_approval(name)
            else:
                self._go_on(name)

        self._ask(name, _PERFORMANCE_QUESTIONS[name.section], answers, record)

    def _ask_approval(self, name: ListEntry) -> None:
        def record(word: str) -> None:
            approved = {"yes": True, "all": True, "no": False}.get(word)
            names = [name]
            if word == "all":
                names += others
            self._record({each: evolve(self._entry(each), approved=approved) for each in names})
            self._go_on(name)

        others = [
            each
            for each in self._template.waiting
            if each.section is name.section and each != name and self._entry(each).approved is None
        ]
        answers = {"yes": "yes", "no": "no"}
        if others:
            answers["all"] = f"yes, and the same for the {counted(len(others), f'other {name.section.noun}')}"
        self._ask(name, _APPROVAL_QUESTIONS[name.section], answers, record)

    def _ask(self, name: ListEntry, asked: str, answers: dict[str, str], then: Callable[[str], None]) -> None:
        choices = [Choice(label, word, str(key)) for key, (word, label) in enumerate(answers.items(), 1)]
        choices.append(Choice("not known", "", "0", "leave it open"))
        waiting = self._template.waiting
        title = name.section.noun
        if name in waiting:
            place = waiting.index(name) + 1
            title = f"Name {place} of {len(waiting)}, {self._template.comments[name]}; esc stops"
        self.app.open(Menu(title, choices, asked.format(name.name), highlighted=None), then)

    def _go_on(self, name: ListEntry) -> None:
        waiting = self._template.waiting
        if name not in waiting or self.field.value:
            return
        later = waiting[waiting.index(name) + 1 :]
        if following := next(filter(self._is_open, later), None):
            self.options.highlighted = min(self._names.index(following), _MOST_LISTED - 1)
            self.chosen(following)

    def _record(self, answers: Mapping[ListEntry, Rating]) -> None:
        lists = self._template.lists
        for name, entry in answers.items():
            section = {**lists.of(name.section), name.name: entry}
            lists = evolve(lists, entries={**lists.entries, name.section.title: section})
        self._save(evolve(self._template, lists=lists))

    def _save(self, template: Template) -> None:
        path = self._path
        found = read_bytes(path, MAX_LISTS_BYTES) if os.path.lexists(path) else None
        if found != self._on_disk:
            raise SrpError("someone else has changed the file.", "Go back, and press l again.", file=path)
        if self._on_disk and not self._is_kept:
            keep_backup(path, self._on_disk)
            self._is_kept = True
        content = template_bytes(template, self._regime)
        write_atomically(path, content)
        self._on_disk = content
        self._template = template
        self._written(path)
