"""A ship that the expert describes, with its category and its SRP as they go."""

from fractions import Fraction
from typing import TYPE_CHECKING

from attrs import evolve
from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.geometry import clamp

from srp_tui.core.errors import SrpError
from srp_tui.core.levels import Level
from srp_tui.core.model.categories import Category
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.model.model import Model
from srp_tui.core.model.scales import ValueFunction
from srp_tui.core.numbers import parse_number
from srp_tui.feature import Where, entries, load
from srp_tui.regimes.regime import Regime
from srp_tui.tui.dialogs.base import BACK, Dialog
from srp_tui.tui.keys import bind_feature, button, key
from srp_tui.tui.widgets.drawing import Drawing, Picture, clickable
from srp_tui.tui.widgets.fields import NumberField
from srp_tui.tui.workshop import Workshop
from srp_tui.views.reasons import spoken_reason, srp_reason
from srp_tui.views.text import ACCENT, CATEGORY_STYLES, QUIET, Blocks, fitted, level_words, plain, warning

if TYPE_CHECKING:
    from srp_tui.fleet.fleet import Fleet

_DIGITS = "0123456789.,"


class TrialShip(Dialog[None]):
    HELP = """Describe a ship that the expert knows. ↑ and ↓ choose a fact, and ← and → change it; a number \
can also be typed. Nothing here changes an answer.

The typical ship has the fleet's median on each fact, or the middle level if there is no fleet. It also \
stands in for what is not known of a ship."""
    BINDINGS = [
        button("left", "shift(-1)", "Previous", "the level before, or a smaller number"),
        button("right", "shift(1)", "Next", "the next level, or a larger number"),
        button("t", "typical", "Typical ship", "start again from a typical ship"),
        BACK,
        key("up", "select(-1)", "the fact above"),
        key("down", "select(1)", "the fact below"),
    ]

    def __init__(self, workshop: Workshop, model: Model, fleet: "Fleet | None", row: int | None) -> None:
        """It starts from that row of the fleet, or else from a typical ship."""
        super().__init__("What about a ship like this?", for_expert=True)
        self.workshop = workshop
        offered = entries(workshop.app.feature_table, Where.TRIAL_SHIP)
        self._feature_buttons = [bind_feature(self, each) for each in offered]
        self._model = model
        self._regime = _regime_of(workshop, fleet)
        self._criteria = self._regime.added_to(model.criteria) if self._regime else model.criteria
        self._typical = _typical_ship(self._criteria, fleet)
        self._field = NumberField("")
        self._cursor = 0
        self._origin = "a typical ship"
        self._levels = dict(self._typical)
        self._assumed: set[str] = set()
        if fleet is not None and row is not None:
            known = fleet.ship(row)
            self._origin = str(fleet.names[row])
            self._levels.update(known)
            self._assumed = set(self._typical) - set(known)

    @property
    def ship(self) -> Ship:
        """As it is shown, with a level on each of the model's criteria."""
        shown = self._shown
        return {each.code: shown[each.code] for each in self._model.criteria}

    @property
    def _selected(self) -> Criterion:
        return self._criteria[self._cursor]

    @property
    def _typed(self) -> Fraction | SrpError | None:
        if not self._field.value:
            return None
        try:
            return parse_number(self._field.value)
        except SrpError as error:
            return error

    @property
    def _shown(self) -> Ship:
        """With the facts that only the SRP needs, and the number that is being typed."""
        typed = self._typed
        if isinstance(typed, Fraction):
            return {**self._levels, self._selected.code: typed}
        return self._levels

    def compose_body(self) -> ComposeResult:
        self._ready_field()
        yield Drawing(self._draw_facts, id="rows")
        yield self._field

    def buttons(self) -> list[Binding]:
        *own, back = super().buttons()
        return [*own, *self._feature_buttons, back]

    def lead(self, width: int) -> Blocks:
        if isinstance(error := self._typed, SrpError):
            return [warning(str(error))]
        ship = self._shown
        model = self._model
        blocks: Blocks = [_verdict("Model", model.category(ship), spoken_reason(model, ship))]
        if regime := self._regime:
            blocks.append(_verdict("SRP", regime.profile(ship).category, srp_reason(model, regime, ship)))
        else:
            blocks.append(Text("There is no SRP, as the fleet's regime file cannot be read.", QUIET))
        return blocks

    def for_second_seat(self, width: int) -> Blocks:
        return [*self.lead(width), Text(), *self._draw_facts(width, 0).blocks]

    def on_input_changed(self) -> None:
        self.app.redraw()

    @on(Drawing.Pressed, "#rows")
    def _pressed(self, event: Drawing.Pressed) -> None:
        with self.app.acting():
            self.action_select(event.item - self._cursor)

    def action_select(self, by: int) -> None:
        self._take_typed()
        self._cursor = clamp(self._cursor + by, 0, len(self._criteria) - 1)
        self._ready_field()

    def action_shift(self, by: int) -> None:
        self._take_typed()
        criterion = self._selected
        if criterion.continuous and criterion not in self._model.criteria:
            # The regime's breakpoints lie close around its thresholds, which would leave nowhere to go.
            numbers = {Fraction(0), *(2 * Fraction(each) for each in criterion.levels)}
            criterion = evolve(criterion, levels=tuple(numbers))
        self._set(_shifted(criterion, self._levels[criterion.code], by))

    def action_feature(self, function: str) -> None:
        self._take_typed()
        load(function)(self)

    def action_typical(self) -> None:
        self._field.put("")
        self._origin = "a typical ship"
        self._levels = dict(self._typical)
        self._assumed = set()

    def _set(self, level: Level) -> None:
        self._levels[self._selected.code] = level
        self._assumed.discard(self._selected.code)

    def _take_typed(self) -> None:
        if isinstance(typed := self._typed, Fraction):
            self._set(typed)
        self._field.put("")

    def _ready_field(self) -> None:
        """On a named level it is hidden and takes no key, but keeps the focus."""
        criterion = self._selected
        self._field.set_class(not criterion.continuous, "unused")
        self._field.characters = f"{_DIGITS}-" if criterion.continuous else ""
        self._field.placeholder = "or type"

    def _draw_facts(self, width: int, height: int) -> Picture:
        ship = self._shown
        names_width = min(max(plain(each.name).cell_len for each in self._criteria), width // 3)
        lines = [fitted(plain(f"Starting from {self._origin}:", QUIET), width)]
        for place, each in enumerate(self._criteria):
            name = fitted(plain(each.name), names_width)
            level = plain(level_words(each, ship[each.code]))
            is_selected = place == self._cursor
            if is_selected:
                line = Text.assemble("▶ ", name, " ◂ ", level, " ▸", style=f"bold {ACCENT}")
            else:
                line = Text.assemble("  ", name, "   ", level)
            is_typed = is_selected and isinstance(self._typed, Fraction)
            if each.code in self._assumed and not is_typed:
                line.append(" (assumed)", QUIET)
            if each not in self._model.criteria:
                line.append(" (SRP only)", QUIET)
            lines.append(clickable(fitted(line, width), place))
        return Picture(lines, range(self._cursor, self._cursor + 2))


def _verdict(who: str, category: Category, reason: str) -> Text:
    risk = Text(f"{category.risk} risk", f"bold {CATEGORY_STYLES[category]}")
    return Text.assemble((f"{who}: ", "bold"), risk, plain(f". {reason[0].upper()}{reason[1:]}."))


def _regime_of(workshop: Workshop, fleet: "Fleet | None") -> Regime | None:
    from srp_tui.regimes.regime_file import load_regime

    if fleet is not None:
        return fleet.info.regime
    source = workshop.own_fleet
    try:
        return load_regime(source.regime if source else None).beside(workshop.session.criteria)
    except SrpError:
        return None


def _typical_ship(criteria: tuple[Criterion, ...], fleet: "Fleet | None") -> Ship:
    middle = {each.code: each.levels[len(each.levels) // 2] for each in criteria}
    if fleet is None:
        return middle
    from srp_tui.fleet.typical import median_ship

    return {**middle, **median_ship(fleet)}


def _shifted(criterion: Criterion, level: Level, by: int) -> Level:
    """The next level that way, or the next round number. At an end, it stays."""
    if not criterion.continuous:
        place = criterion.levels.index(level) + by
        return criterion.levels[clamp(place, 0, len(criterion.levels) - 1)]
    points = ValueFunction(dict.fromkeys(criterion.levels, Fraction(0)))
    numbers = [Fraction(each) for each in points.descent(points.breakpoints[0], points.breakpoints[-1])]
    now = Fraction(level)
    if by > 0:
        return min((each for each in numbers if each > now), default=now)
    return max((each for each in numbers if each < now), default=now)
