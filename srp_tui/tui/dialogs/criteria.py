"""The criteria: adding, rewording or removing one, and changing its levels."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import call
from typing import TypeVar

from attrs import evolve

from srp_tui.core.levels import Level, level_text
from srp_tui.core.model.criteria import Criterion, Kind
from srp_tui.core.numbers import parse_number
from srp_tui.core.session import criteria_edits as edits
from srp_tui.core.session.paper import PAPER_CODES
from srp_tui.core.session.session import Session
from srp_tui.tui.dialogs.base import change_carefully
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import Blocks, plain, question

_KINDS = (
    Choice("By named levels", Kind.DISCRETE, "1", "such as good, fair, poor"),
    Choice("By a number", Kind.CONTINUOUS, "2", "such as a tonnage or a count"),
    Choice("By a condition for the rules only", Kind.GATE, "3", "such as yes, no; it has no weight"),
)


class CriteriaMenu(ActionMenu):
    HELP = """A criterion is one respect in which ships differ. Choose one to rename it, change its levels \
or remove it, or press a to add your own. You are asked before any judgment is discarded."""

    def __init__(self, workshop: Workshop) -> None:
        super().__init__("Criteria", lead="In which respects do ships differ? Choose one to change it.")
        self._workshop = workshop

    def choices(self) -> Sequence[Choice[Action]]:
        found: list[Choice[Action]] = [Choice("Add a criterion", self._choose_kind, "a")]
        for index, each in enumerate(self._workshop.session.criteria):
            detail = " · ".join(map(each.label, reversed(each.levels)))
            if not each.weighted:
                detail = f"for rules only: {detail}"
            found.append(Choice(each.name, partial(self._edit, index), detail=detail))
        return found

    def _edit(self, index: int) -> None:
        self.app.open(CriterionMenu(self._workshop, index))

    def _choose_kind(self) -> None:
        edits.require_open_criteria(self._workshop.session)
        self.app.open(Menu("Add a criterion", _KINDS, "How is a ship described on it?"), self._describe)

    def _describe(self, kind: Kind) -> None:
        fields = [Field("Name", hint="As the expert would say it.")]
        then: Callable[[Criterion], None] = self._add
        if kind is Kind.CONTINUOUS:
            then = self._ask_direction
            hint = (
                "Three to six that span real ships, with commas between: 0, 2.5, 10. The expert judges these."
            )
            fields += [Field("Numbers", hint=hint), Field("Unit", hint="Optional, such as years.")]
        else:
            hint = "As your fleet file spells them, with commas between: good, fair, poor."
            fields.append(Field("Levels, safest first", hint=hint))
        self.app.open(Form("Add a criterion", fields, partial(self._read, kind)), then)

    def _read(self, kind: Kind, name: str, listed: str, unit: str = "") -> Criterion:
        """Whatever the session would refuse is refused while the form is still open."""
        separator = ";" if ";" in listed else ","
        levels = [parse_level(part, kind) for part in listed.split(separator) if part.strip()]
        if kind is Kind.CONTINUOUS:
            levels.sort()
        criterion = Criterion(name, name, kind, tuple(reversed(levels)), unit=unit)
        edits.add_criterion(self._workshop.session, criterion)
        return criterion

    def _ask_direction(self, falling: Criterion) -> None:
        most = falling.label(falling.levels[0])
        least = falling.label(falling.levels[-1])
        choices = [
            Choice("More is worse", evolve(falling, direction="min"), "w", f"{least} is the safest"),
            Choice(
                "More is better",
                evolve(falling, direction="max", levels=falling.levels[::-1]),
                "b",
                f"{most} is the safest",
            ),
        ]
        lead = f"{falling.name}: is more better or worse?"
        self.app.open(Menu("Add a criterion", choices, lead, highlighted=None, for_expert=True), self._add)

    def _add(self, criterion: Criterion) -> None:
        session = edits.add_criterion(self._workshop.session, criterion)
        what = f"adding {criterion.name}"

        def select_it() -> None:
            self.list_choices()
            self.options.highlighted = len(session.criteria)

        # The ranking is only opened again. Answers about whole ships cannot be kept.
        if session.categories.answers != self._workshop.session.categories.answers:
            change_carefully(self._workshop, session, what, select_it)
        else:
            self._workshop.change(session, what)
            select_it()


T = TypeVar("T")

CODE_HINT = "A short code for it. A fleet's column is found by this, or by the name."


def parse_level(text: str, kind: Kind) -> Level:
    if kind is Kind.CONTINUOUS:
        return parse_number(text)
    return text.strip()


class CriterionMenu(ActionMenu):
    HELP = """Choose a level to rename, describe or remove it. Renaming keeps every judgment, and you are \
asked before any is discarded. The expert sees a level's description; fleet files use its name."""

    def __init__(self, workshop: Workshop, index: int) -> None:
        super().__init__("Criterion")
        self._workshop = workshop
        self._index = index

    @property
    def _session(self) -> Session:
        return self._workshop.session

    @property
    def _criterion(self) -> Criterion:
        criteria = self._session.criteria
        return criteria[min(self._index, len(criteria) - 1)]

    @property
    def _noun(self) -> str:
        return "number" if self._criterion.continuous else "level"

    def lead(self, width: int) -> Blocks:
        each = self._criterion
        return [question(each.title), plain(f"Its {self._noun}s, usually safest first:")]

    def choices(self) -> Sequence[Choice[Action]]:
        each = self._criterion
        found: list[Choice[Action]] = [
            Choice(
                level_text(level), partial(self._level_menu, level), detail=each.descriptions.get(level, "")
            )
            for level in reversed(each.levels)
        ]
        return [
            *found,
            Choice(f"Add a {self._noun}", self._add_level, "a"),
            Choice("Rename or describe the criterion", self._reword, "e"),
            Choice("Remove the criterion", self._remove, "x"),
        ]

    def _reword(self) -> None:
        each = self._criterion

        def read(name: str, code: str, unit: str, point_of_view: str, axis: str) -> Session:
            changed = evolve(each, name=name, code=code, unit=unit, point_of_view=point_of_view, axis=axis)
            return edits.update_criterion(self._session, each.code, changed)

        fields = [
            Field("Name", each.name, "Rewording keeps every judgment."),
            Field("Code", each.code, f"{CODE_HINT} Particulars such as a flag need the Paris MoU codes."),
            Field("Unit", each.unit),
            Field("Point of view", each.point_of_view),
            Field("Axis", each.axis),
        ]
        form = Form("Rename or describe", fields, read)
        self.app.open(form, lambda session: self._workshop.change(session, f"rewording {each.name}"))

    def _remove(self) -> None:
        each = self._criterion
        session = edits.remove_criterion(self._session, each.code)

        def removed() -> None:
            words = f"{each.name} is removed from the model."
            if each.code in PAPER_CODES:
                words += " The SRP still uses it."
            self._workshop.app.inform(words)
            self.action_close()

        change_carefully(self._workshop, session, f"removing {each.name}", removed)

    def _level_form(self, title: str, level: Level | None, read: Callable[[Level, str], T]) -> Form[T]:
        each = self._criterion
        name = ""
        description = ""
        if level is not None:
            name = level_text(level)
            description = each.descriptions.get(level, "")
        fields = [
            Field(self._noun.capitalize(), name, "As fleet files spell it."),
            Field("Description", description, "Optional. The expert sees this on the card."),
        ]
        return Form(
            f"{title}: {each.name}", fields, lambda name, text: read(parse_level(name, each.kind), text)
        )

    def _add_level(self) -> None:
        edits.require_open_criteria(self._session)
        each = self._criterion

        def read(level: Level, description: str) -> tuple[Level, str]:
            edits.add_level(self._session, each.code, level)  # Refuses a bad name before its place is asked.
            return level, description

        def add(level: Level, description: str, index: int) -> None:
            session = edits.add_level(self._session, each.code, level, index)
            session = edits.describe_level(session, each.code, level, description)
            change_carefully(self._workshop, session, f"adding {level_text(level)}")

        def place(new: tuple[Level, str]) -> None:
            level, description = new
            if each.continuous:
                add(level, description, 0)
                return
            places = [
                Choice(f"Just riskier than {each.label(other)}", at) for at, other in enumerate(each.levels)
            ]
            choices = [Choice("The safest of all", len(each.levels)), *reversed(places)]
            menu = Menu("Add a level", choices, f'Where does "{level}" usually stand?')
            self.app.open(menu, partial(add, level, description))

        self.app.open(self._level_form(f"Add a {self._noun}", None, read), place)

    def _level_menu(self, level: Level) -> None:
        each = self._criterion
        name = level_text(level)

        def read(new: Level, description: str) -> Session:
            session = edits.rename_level(self._session, each.code, level, new)
            return edits.describe_level(session, each.code, new, description)

        def reword(session: Session) -> None:
            if each.continuous:
                change_carefully(self._workshop, session, f"changing {name}")
            else:
                self._workshop.change(session, f"rewording {name}")

        def edit() -> None:
            self.app.open(self._level_form(f"Change a {self._noun}", level, read), reword)

        def remove() -> None:
            change_carefully(
                self._workshop, edits.remove_level(self._session, each.code, level), f"removing {name}"
            )

        choices: list[Choice[Action]] = [
            Choice("Rename or describe it", edit, "e"),
            Choice("Remove it", remove, "x"),
        ]
        self.app.open(Menu(f"{each.name}: {name}", choices), call)
