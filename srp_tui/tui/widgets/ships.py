"""Ships as ships, with their particulars in a table."""

from collections.abc import Collection, Iterable, Sequence

from attrs import frozen
from rich.console import RenderableType
from rich.padding import Padding
from rich.table import Table
from rich.text import Text

from srp_tui.core.levels import Level
from srp_tui.core.model.criteria import Criterion, Ship
from srp_tui.core.session.session import Session
from srp_tui.views.cards import rank_letter
from srp_tui.views.text import ACCENT, GOOD, QUIET, Blocks, Hanging, fitted, level_words, plain

_SMALL_DECK = ("▗█▙ ▄▄ ▄▄ ▄▄",)
LARGE_DECK = (
    "  ▐▌                ",
    " ▟██▌ ▄▄▄ ▄▄▄       ",
    " ███▌ ███ ███ ███  ▖",
)
_WRAPPING_COLUMN = 24
_AS_SPOKEN = {"Age of ship: new": "a new ship"}


@frozen
class ShownShip:
    name: str
    levels: Ship
    strengths: Collection[str] = ()
    """The criteria that get a star."""
    colour: str = ACCENT
    caption: str = ""
    """A first line of its particulars."""


def ship_letter(session: Session, code: str) -> str:
    """A dummy ship keeps its letter, wherever it is ranked."""
    return rank_letter([each.code for each in session.weighted].index(code))


def ship_name(session: Session, code: str) -> str:
    return f"Ship {ship_letter(session, code)}"


def dummy_ship(session: Session, code: str) -> ShownShip:
    return ShownShip(ship_name(session, code), session.dummy_ship(code), [code])


def dummy_label(session: Session, code: str) -> Text:
    """A dummy ship's letter and its one strong point."""
    return Text.assemble(dummy_letter(session, code), _strength(session, code))


def dummy_letter(session: Session, code: str) -> Text:
    return Text.assemble((ship_letter(session, code), f"bold {ACCENT}"), " ")


def dummy_card(session: Session, code: str) -> Text:
    """The whole ship in a few words."""
    return Text.assemble(_strength(session, code), (", otherwise poor", QUIET))


def _strength(session: Session, code: str) -> Text:
    _, best = session.scales[code].swing
    words = level_phrase(session.criterion(code), best)
    return plain(_AS_SPOKEN.get(words, words))


def level_phrase(criterion: Criterion, level: Level) -> str:
    """Words that make sense without the criterion's name beside them."""
    if not criterion.continuous and criterion.descriptions.get(level):
        return criterion.label(level)
    return f"{criterion.name}: {level_words(criterion, level)}"


def hull(ship: ShownShip, width: int, deck: Sequence[str] = _SMALL_DECK) -> Text:
    name = plain(ship.name)
    deck_width = max(map(len, deck), default=0)
    room = min(max(name.cell_len + 2, deck_width), width - 2)
    name = fitted(name, min(name.cell_len, room))
    name.align("center", room)
    name.stylize("bold reverse")
    lines = [Text(f" {line}") for line in deck]
    lines.append(Text.assemble("▜", name, "▛"))
    drawn = Text("\n", ship.colour, no_wrap=True, overflow="crop").join(lines)
    if deck:
        drawn.append("\n" + "~" * width, f"blue {QUIET}")
    return drawn


def ships_table(criteria: Sequence[Criterion], ships: Sequence[ShownShip], width: int, height: int) -> Blocks:
    """A column for each ship. Given more `height`, the ships are drawn larger."""
    criteria = [each for each in criteria if each.code in ships[0].levels]
    lead = max(plain(each.name).cell_len for each in criteria) + 2
    longest = max(plain(each.label(level)).cell_len for each in criteria for level in each.levels) + 4
    named = lead + len(ships) * longest <= width
    if named:
        width -= lead
    column = min(width // len(ships), 40)
    captioned = any(ship.caption for ship in ships)
    spare = height - len(criteria) - 1
    if captioned:
        spare -= 1
    deck: Sequence[str] = ()
    if spare >= 5 and column > len(LARGE_DECK[0]) + 2:
        deck = LARGE_DECK
    elif spare >= 2:
        deck = _SMALL_DECK
    airy = column > _WRAPPING_COLUMN and spare - len(deck) - 1 >= len(criteria)
    above_each_row = 1 if airy else 0
    table = Table.grid(padding=(above_each_row, 0, 0, 0), collapse_padding=False)
    if named:
        table.add_column(width=lead, no_wrap=True)
    for _ in ships:
        table.add_column(width=column)

    def add_row(name: Text, cells: Iterable[RenderableType]) -> None:
        if named:
            table.add_row(name, *cells)
        else:
            table.add_row(*cells)

    add_row(Text(), (hull(ship, column - 1, deck) for ship in ships))
    if captioned and spare >= 0:
        add_row(Text(), (Text(f"  {ship.caption}", f"bold {ship.colour}") for ship in ships))
    for each in criteria:
        differs = len({ship.levels[each.code] for ship in ships}) > 1
        cells = (_cell(each, ship, named, stands_out=differs or len(ships) == 1) for ship in ships)
        style = "bold" if differs else QUIET
        add_row(plain(each.name, style), cells)
    return [table]


def _cell(criterion: Criterion, ship: ShownShip, named: bool, stands_out: bool) -> Padding:
    level = ship.levels[criterion.code]
    words = level_words(criterion, level) if named else level_phrase(criterion, level)
    if criterion.code in ship.strengths:
        return Padding(Hanging.assemble(("★ ", GOOD), plain(words, f"bold {GOOD}")), (0, 1, 0, 0))
    style = "" if stands_out else QUIET
    return Padding(plain(words, style), (0, 1, 0, 2))
