"""Putting cards in order: a criterion's levels, or the dummy ships."""

from attrs import evolve
from rich.console import Group
from rich.table import Table
from rich.text import Text
from textual import on
from textual.app import ComposeResult

from srp_tui.core.cards.ordering import inserted, moved, placed, tied, without
from srp_tui.core.cards.table import CardTable, Item, Order
from srp_tui.core.session.criteria_edits import with_order, with_references
from srp_tui.core.session.progress import Status, table_problem
from srp_tui.core.session.session import Session
from srp_tui.tui.dialogs.base import change_carefully
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.base import CursorStep, SideBox
from srp_tui.tui.widgets.cards import SELECTED, Spacing, beside, card, stacked
from srp_tui.tui.widgets.drawing import NO_ITEM, Drawing, Picture, clickable
from srp_tui.tui.widgets.ships import ShownShip, dummy_card, dummy_ship, ship_name, ships_table
from srp_tui.tui.workshop import Workshop
from srp_tui.views.text import QUIET, Blocks, Hanging, blank_lines, plain, question, warning
from srp_tui.views.working import AGAINST_DIRECTION

MOVING_HELP = """A digit puts the selected card in that place, 1 being the top, and selects the next. Or \
Space picks it up, the arrows move it and Space puts it down; or drag it with the mouse. t ties a card with \
the one above, or frees it again."""

_PLACE_WIDTH = 5


class SortingStep(CursorStep):
    """A column of cards to put in order, the safest on top."""

    BINDINGS = [
        button("enter", "confirm", "Yes, this order"),
        button("space", "hold", "Pick up", "pick the card up, or put it down"),
        button("t,equals_sign", "tie", "Tie with above", "tie with the card above, or free it"),
        key("up", "select(-1)", "the card above"),
        key("down", "select(1)", "the card below"),
        key("home,pageup", "jump(0)"),
        key("end,pagedown", "jump(-1)"),
        key("escape", "put_down"),
        key("1", "place(1)", "put the card on top; 2 to 9 in those places"),
        *(key(str(place), f"place({place})") for place in range(2, 10)),
    ]
    SHARED = ("cursor", "holding")

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        self.holding = False
        self._places: dict[Item, int] = {}
        """Cards that a digit has placed stay there, while the others are placed around them."""
        self._placed_order: Order = ()
        self._drop_at: int | None = None

    @property
    def table(self) -> CardTable:
        return self.session.tables[self.step.table]

    @property
    def items(self) -> list[Item]:
        """From the top of the screen: the safest first."""
        return list(reversed(self.table.ranks))

    @property
    def selected(self) -> Item:
        return self.items[self.cursor]

    def label(self, item: Item) -> Text:
        raise NotImplementedError

    def tag(self, item: Item) -> str:
        """Words beside a card."""
        return ""

    def compose_board(self) -> ComposeResult:
        yield self.drawing(self.board, "board", "draggable")

    @property
    def last_place(self) -> int:
        return len(self.items) - 1

    def button_words(self) -> dict[str, str]:
        return {"hold": "Put down" if self.holding else "Pick up"}

    def card_lines(self, card_width: int, height: int) -> tuple[list[Text], Spacing]:
        items = self.items
        spacing = Spacing.fitting(len(items), height, widest_gap=1, strips=True)
        cards = [self._card(index, card_width, spacing) for index in range(len(items))]
        return stacked(cards, spacing), spacing

    def remark(self) -> Blocks:
        problem = table_problem(self.session, self.step.table)
        if problem and problem.step == self.step and problem.status is Status.CONFLICT:
            return [warning(problem.text)]
        if self.holding:
            return [Text("↑ and ↓ move the card. Space puts it down.")]
        moving = "↑↓ select a card. A digit puts it in that place, and selects the next."
        speaker = self.session.speaker
        if self.table.draft:
            return [
                Text(f"This order is only a proposal until the {speaker} confirms it."),
                Text(moving, QUIET),
            ]
        return [Text(f"The {speaker} has confirmed this order."), Text(moving, QUIET)]

    def clicked(self, item: int) -> None:
        self.cursor = item
        self.holding = False

    @on(Drawing.Dragged, "#board")
    def _drag(self, event: Drawing.Dragged) -> None:
        with self.app.acting():
            self._drop_at = None if event.item in (NO_ITEM, self.cursor) else event.item

    @on(Drawing.Released, "#board")
    def _drop(self, event: Drawing.Released) -> None:
        with self.app.acting():
            self._drop_at = None
            if event.item in (NO_ITEM, self.cursor):
                return
            order = self.table.order
            rank = CardTable(without(order, self.selected)).ranks[self.items[event.item]]
            if event.item < self.cursor:
                rank += 1
            self._reorder(inserted(order, self.selected, rank), "moving")

    def action_select(self, by: int) -> None:
        if self.holding:
            self._reorder(moved(self.table, self.selected, up=by < 0), "moving")
        else:
            super().action_select(by)

    def action_jump(self, index: int) -> None:
        self.holding = False
        self.cursor = index % len(self.items)

    def action_hold(self) -> None:
        self.holding = not self.holding

    def action_put_down(self) -> None:
        self.holding = False

    def action_place(self, place: int) -> None:
        if place > len(self.items):
            self.complain(f"There are only {len(self.items)} places.")
            return
        if self.table.order != self._placed_order:
            self._places = {}
        places = {item: held for item, held in self._places.items() if held != place}
        places[self.selected] = place
        order = placed(self.table, places)

        def select_next() -> None:
            self._places = places
            self._placed_order = order
            waiting = [index for index, item in enumerate(self.items) if item not in places]
            self.cursor = waiting[0] if waiting else place - 1

        self.holding = False
        change_carefully(self.workshop, self._with(order), self._named("moving"), select_next)

    def action_tie(self) -> None:
        table = self.table
        item = self.selected
        above = self.items[max(self.cursor - 1, 0)]
        if table.ranks[above] != table.ranks[item]:
            self._reorder(tied(table, item, above), "tying")
        elif len(table.order[table.ranks[item]]) > 1:
            self._reorder(moved(table, item, up=above == item), "untying")
        else:
            self.complain("t ties a card with the one above it. Select the lower of the two.")

    def action_confirm(self) -> None:
        if self.holding:
            self.holding = False
            return
        confirmed = self.session.with_table(self.step.table, evolve(self.table, draft=False))
        self.workshop.change(confirmed, "confirming the order")
        if self.workshop.statuses[self.step] is Status.DONE:
            self.workshop.move(1)

    def _with(self, order: Order) -> Session:
        if order == self.table.order:
            return self.session
        return with_order(self.session, self.step.table, order)

    def _named(self, doing: str) -> str:
        return f'{doing} "{self.session.label(self.step.table, self.selected)}"'

    def _reorder(self, order: Order, doing: str) -> None:
        item = self.selected

        def follow() -> None:
            self.cursor = self.items.index(item)

        change_carefully(self.workshop, self._with(order), self._named(doing), follow)

    def _card(self, index: int, width: int, spacing: Spacing) -> list[Text]:
        item = self.items[index]
        label = self.label(item)
        style = ""
        lift = ""
        if index == self.cursor:
            label.stylize("bold")
            style = SELECTED
            if self.holding or self._drop_at is not None:
                lift = "  "
        drawn = []
        for row, line in enumerate(card(label, Text(), width, spacing.card, style)):
            if row == spacing.face(0):
                margin = f"{self._pointer(index)} {self._place_text(index):>2} "
                line = Text.assemble((margin, style), lift, line)
                line.append(f" {self.tag(item)}".rstrip(), QUIET)
            else:
                line = Text.assemble(" " * _PLACE_WIDTH, lift, line)
            drawn.append(clickable(line, index))
        return drawn

    def _pointer(self, index: int) -> str:
        if index == self._drop_at:
            return "→"
        if index == self.cursor:
            return "▶"
        return " "

    def _place_text(self, index: int) -> str:
        items = self.items
        ranks = self.table.ranks
        if index > 0 and ranks[items[index - 1]] == ranks[items[index]]:
            return "="
        return str(index + 1)


class OrderStep(SortingStep):
    HELP = f"""Each card is one level of the criterion. Put the safest at the top and the riskiest at \
the bottom, with everything else about the ship being equal.

{MOVING_HELP}

The top level is worth 100 and the bottom one 0. Press h or l on another card to give that one 100 or 0; \
values then run above 100 or below 0. You are asked before a move discards any cards already placed."""
    BINDINGS = [
        key("h", "refer(True)", "make this the level worth 100"),
        key("l,0", "refer(False)", "make this the level worth 0"),
    ]

    def question(self) -> Blocks:
        name = self.session.table_title(self.step.table)
        return [
            question(f"{name}: is this the right order, from safest to riskiest?"),
            Text("Think of ships that are alike in every other way."),
        ]

    def label(self, item: Item) -> Text:
        return plain(self.session.label(self.step.table, item))

    def tag(self, item: Item) -> str:
        lower, upper = self.session.scales[self.step.table].swing
        if item not in (lower, upper):
            return ""
        worth = "counts as 100" if item == upper else "counts as 0"
        ends = {self.items[0]: "safest, ", self.items[-1]: "riskiest, "}
        return ends.get(item, "") + worth

    def board(self, width: int, height: int) -> Picture:
        lines, spacing = self.card_lines(min(width - 32, 56), height)
        return Picture(beside((lines, width)), spacing.lines(self.cursor, self.cursor), centred=True)

    def remark(self) -> Blocks:
        code = self.step.table
        scale = self.session.scales[code]
        if scale.has_swing and scale.against_direction(self.session.criterion(code)):
            return [warning(AGAINST_DIRECTION)]
        return super().remark()

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        return SideBox("A ship at the selected level", self._draw_ship), self.scales_box()

    def action_refer(self, upper: bool) -> None:
        code = self.step.table
        low, high = self.session.scales[code].swing
        if upper:
            high = self.selected
        else:
            low = self.selected
        session = with_references(self.session, code, low, high)
        if session.scales[code].has_swing:
            change_carefully(self.workshop, session, "changing the levels worth 0 and 100")
        else:
            self.complain("The level worth 100 must rank above the level worth 0.")

    def _draw_ship(self, width: int, height: int) -> Blocks:
        """It is at a middling level on every other criterion."""
        levels = {each.code: each.levels[len(each.levels) // 2] for each in self.session.weighted}
        levels[self.step.table] = self.selected
        ship = ShownShip("For example", levels, [self.step.table])
        return ships_table(self.session.criteria, [ship], width, height)


_PARTICULARS_WIDTH = 26
_PARTICULARS_HEIGHT = 11
"""Their words wrap, so the ship above them is drawn small."""


class RankingStep(SortingStep):
    HELP = f"""Each card is an imaginary ship. It is at its best on the one criterion that it names, and at \
its worst on all the others. Put the ship that the expert would worry about least at the top.

The question is not which criterion sounds most important, but which of these particular improvements \
counts for most. Leave the rules aside here: they have their own step.

{MOVING_HELP}"""

    def question(self) -> Blocks:
        return [
            question("Which of these ships would worry you least? Put it on top, and so on down."),
            Text("Each is poor in every way but one, which its card names."),
        ]

    def label(self, item: Item) -> Text:
        return dummy_card(self.session, str(item))

    def board(self, width: int, height: int) -> Picture:
        room = width if self.is_wide else width - _PARTICULARS_WIDTH
        lines, spacing = self.card_lines(min(room - 6, 64), height)
        cards = beside((lines, room))
        in_view = spacing.lines(self.cursor, self.cursor)
        if self.is_wide:
            return Picture(cards, in_view, centred=True)
        # Where the cards scroll, the ship keeps level with the selected one.
        above = blank_lines(in_view.stop - height)
        both = Table.grid()
        both.add_row(Group(*cards), Group(*above, *self._draw_ship(_PARTICULARS_WIDTH, _PARTICULARS_HEIGHT)))
        return Picture([both], in_view, centred=True)

    def side_boxes(self) -> tuple[SideBox, SideBox]:
        code = str(self.selected)
        return SideBox(ship_name(self.session, code), self._draw_ship), SideBox(
            "Its one gain", self._draw_gain
        )

    def _draw_ship(self, width: int, height: int) -> Blocks:
        return ships_table(
            self.session.criteria, [dummy_ship(self.session, str(self.selected))], width, height
        )

    def _draw_gain(self, width: int, height: int) -> Blocks:
        criterion = self.session.criterion(str(self.selected))
        lower, upper = self.session.scales[criterion.code].swing
        return [
            plain(criterion.name, "bold"),
            Hanging.assemble(("from ", QUIET), plain(criterion.label(lower))),
            Hanging.assemble(("  to ", QUIET), plain(criterion.label(upper))),
            Text(),
            Text("If the worst ship could be mended in just one way, which would the expert choose?", QUIET),
        ]
