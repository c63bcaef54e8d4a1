"""Where each criterion comes from: a column of the fleet, an assumed level, or nowhere."""

from collections.abc import Callable, Sequence
from functools import partial
from operator import call
from typing import Any

from attrs import evolve
from rich.text import Text

from srp_tui.core.fleet_source import FleetSource
from srp_tui.core.levels import level_text
from srp_tui.core.model.criteria import Criterion
from srp_tui.core.numbers import parse_number
from srp_tui.core.wording import listed
from srp_tui.fleet.columns.evidence import readable_share
from srp_tui.fleet.columns.headers import LAST_INSPECTION, NO_COLUMN
from srp_tui.fleet.columns.matching import HISTORY, Matching
from srp_tui.regimes.facts import Fact
from srp_tui.tui.dialogs.forms import Field, Form
from srp_tui.tui.dialogs.menus import Action, ActionMenu, Choice, Menu
from srp_tui.views.text import BAD, GOOD, WARNING, plain

_FACT_NAMES = {
    "type": "ship types",
    "keel_date": "dates of keel laying",
    "year_built": "years of build",
    "flag": "flags, by name or code",
    "flag_list": "White, Grey or Black",
    "ro": "names of ROs",
    "company": "names of companies",
    "company_number": "numbers of companies",
}
_COUNTS: dict[Fact | None, str] = {
    Fact.DEFICIENCIES: "the most deficiencies at any one recent inspection",
    Fact.DETENTIONS: "the number of recent detentions",
}
_CELLS_SHOWN = 3
_FOUND = Text("✓ ", GOOD)
_DONE_WITHOUT = Text("» ", WARNING)
_MISSING = Text("✗ ", f"bold {BAD}")


class ColumnsMenu(ActionMenu):
    HELP = """✓ has a column that reads, » is assumed or left unknown, and ✗ needs a column, or \
has names to be rated.

Choose a criterion, and then the column that holds it. If the file has none, assume a level for every ship \
that lacks one, or leave it unknown. Escape goes back to the fleet, and keeps what you chose."""

    def __init__(self, matching: Matching, changed: Callable[[FleetSource], None]) -> None:
        lead = "Where does each criterion come from? Choose one to change it."
        super().__init__("Columns and missing facts", lead=lead, highlighted=_first_missing(matching) or 0)
        self._matching = matching
        self._changed = changed

    def choices(self) -> Sequence[Choice[Action]]:
        matching = self._matching
        found: list[Choice[Action]] = []
        for each in matching.required:
            mark, origin = origin_of(matching, each)
            found.append(
                Choice(Text.assemble(mark, plain(each.name)), partial(self._settle, each), detail=origin)
            )
        name = "no column"
        if matching.name_columns:
            name = _sample(matching, matching.name_columns[0])
        found.append(Choice("  The ship's name", self._choose_name, detail=name))
        days = "no column; only priorities use one"
        if self._last_inspection is not None:
            days = _sample(matching, self._last_inspection)
        return [*found, Choice("  The last inspection", self._choose_last_inspection, detail=days)]

    @property
    def _last_inspection(self) -> int | None:
        return next(iter(self._matching.columns.get(LAST_INSPECTION, [])), None)

    def _columns(
        self, then: Callable[[int], None], fit: Callable[[int], float], now: int | None
    ) -> list[Choice[Action]]:
        """The one in use comes first, then those without a use, and among them those that fit best."""
        matching = self._matching
        spare = matching.spare_columns
        columns = sorted(
            range(len(matching.headers)), key=lambda each: (each != now, each not in spare, -fit(each))
        )
        found: list[Choice[Action]] = []
        for each in columns:
            label = matching.header(each)
            if each == now:
                label += " (in use)"
            found.append(Choice(label, partial(then, each), detail=_cells(matching, each)))
        return found

    def _choose_name(self) -> None:
        now = next(iter(self._matching.name_columns), None)
        choices = self._columns(partial(self._assign, ["ship"], "ship"), lambda _: 0, now)
        self.app.open(Menu("The ship's name", choices, "Which column gives the ship's name?"), call)

    def _choose_last_inspection(self) -> None:
        assign = partial(self._assign, [], LAST_INSPECTION)
        choices = self._columns(assign, lambda _: 0, self._last_inspection)
        lead = "Which column gives the date of each ship's last inspection?"
        self.app.open(Menu("The last inspection", choices, lead), call)

    def _settle(self, criterion: Criterion) -> None:
        matching = self._matching
        roles = [criterion.code, *matching.particulars_for(criterion)]

        def fit(column: int) -> float:
            return max(_fit(matching, criterion, role, column) for role in roles)

        choices: list[Choice[Action]] = [
            Choice("Assume a level", partial(self._assume, criterion), "a", "wherever the file gives none"),
            Choice(
                "Leave it unknown", partial(self._leave_unknown, criterion), "k", "as any other missing fact"
            ),
        ]
        for role, _ in matching.origins(criterion)[:1]:
            if role in matching.found_by_cells:
                columns = {**matching.source.columns, role: NO_COLUMN}
                choices.append(Choice("No column gives it", partial(self._update, columns=columns), "n"))
        first_column = len(choices)
        now = next((origin.column for origin in matching.origins(criterion)), None)
        choices += self._columns(partial(self._choose_role, criterion), fit, now)
        holding = listed((_holding(matching, criterion, role) for role in reversed(roles)), "or")
        lead = f"Which column gives {criterion.name}? It may hold {holding}."
        self.app.open(Menu(criterion.name, choices, lead, highlighted=first_column), call)

    def _choose_role(self, criterion: Criterion, column: int) -> None:
        matching = self._matching
        roles = [criterion.code, *matching.particulars_for(criterion)]
        if len(roles) == 1:
            self._assign(roles, roles[0], column)
            return
        choices = [Choice(_holding(matching, criterion, role), role) for role in roles]
        shares = [_fit(matching, criterion, role, column) for role in roles]
        lead = f'What does "{matching.header(column)}" hold? It starts: {_cells(matching, column)}'
        menu = Menu(criterion.name, choices, lead, highlighted=shares.index(max(shares)))
        self.app.open(menu, lambda role: self._assign(roles, role, column))

    def _assign(self, rivals: list[str], role: str, column: int) -> None:
        header = self._matching.header(column)
        # A flag's or an RO's column also gives a gate, so it stays when only the performance moves.
        replaced = {role, *(each for each in rivals if each not in ("flag", "ro"))}
        columns = self._matching.source.columns
        kept = {ours: theirs for ours, theirs in columns.items() if ours not in replaced and theirs != header}
        own = rivals[0] if rivals else role
        if role != own and self._matching.columns.get(own, [column]) != [column]:
            kept[own] = NO_COLUMN  # The criterion's own column would overrule the chosen one.
        self._update(columns={**kept, role: header})

    def _other_assumptions(self, criterion: Criterion) -> dict[str, str]:
        own = self._matching.own_role(criterion)
        return {role: level for role, level in self._matching.assumed.items() if role != own}

    def _assume(self, criterion: Criterion) -> None:
        def record(level: str) -> None:
            assume = {**self._other_assumptions(criterion), criterion.code: level}
            self._update(assume=assume, columns=self._without_guesses(criterion))

        lead = f"What is assumed for {criterion.name}, wherever the file gives nothing?"
        if criterion.continuous:
            field = Field("Assume", hint=f"Give {criterion.wanted}.")
            self.app.open(
                Form(criterion.name, [field], lambda text: level_text(parse_number(text)), lead), record
            )
        else:
            choices = [Choice(criterion.label(level), str(level)) for level in reversed(criterion.levels)]
            self.app.open(Menu(criterion.name, choices, lead, highlighted=None), record)

    def _leave_unknown(self, criterion: Criterion) -> None:
        assume = self._other_assumptions(criterion)
        self._update(assume=assume, allow_unknown=True, columns=self._without_guesses(criterion))

    def _without_guesses(self, criterion: Criterion) -> dict[str, str]:
        """To do without a criterion is to decline the columns that were only offered for it."""
        declined = {role: NO_COLUMN for role, _ in self._matching.rivals(criterion)}
        return {**self._matching.source.columns, **declined}

    def _update(self, **changes: Any) -> None:
        old = self._matching
        self._matching = Matching.on(old.table, evolve(old.source, **changes), old.required, old.regime)
        self._changed(self._matching.source)
        place = _first_missing(self._matching)
        if place is not None:
            self.options.highlighted = place


def origin_of(matching: Matching, criterion: Criterion) -> tuple[Text, str]:
    """A mark, and in a few words what gives the criterion."""
    origins = matching.origins(criterion)
    assumed = matching.assumption(criterion)
    if matching.rivals(criterion):
        return _MISSING, "several columns could give it"
    if not origins and assumed:
        return _DONE_WITHOUT, f"assumed: {criterion.descriptions.get(assumed, assumed)}"
    if not origins and matching.source.allow_unknown:
        return _DONE_WITHOUT, "unknown"
    if not origins:
        return _MISSING, "no column"
    role, column = origins[0]
    if role == HISTORY:
        return _FOUND, "the inspections"
    words = _sample(matching, column)
    if assumed:
        words = f"else {assumed}; {words}"
    if _fit(matching, criterion, role, column) and criterion not in matching.needing_lists:
        return _FOUND, words
    return _MISSING, words


def _fit(matching: Matching, criterion: Criterion, role: str, column: int) -> float:
    """The share of a column's first cells that give the criterion in this role."""
    return readable_share(matching.regime, criterion, role, matching.samples[column])


def _cells(matching: Matching, column: int) -> str:
    return ", ".join(matching.samples[column][:_CELLS_SHOWN])


def _sample(matching: Matching, column: int) -> str:
    return f"{matching.header(column)}: {_cells(matching, column)}"


def _holding(matching: Matching, criterion: Criterion, role: str) -> str:
    """What a column holds, if it gives the criterion in this role."""
    if role in _FACT_NAMES:
        return _FACT_NAMES[role]
    if criterion.continuous:
        return criterion.wanted
    fact = matching.regime.fact_of(criterion)
    if fact in _COUNTS:
        return _COUNTS[fact]
    levels = ", ".join(map(str, reversed(criterion.levels)))
    return f"levels ({levels})"


def _first_missing(matching: Matching) -> int | None:
    if not matching.missing:
        return None
    return matching.required.index(matching.missing[0])
