"""Checking consistency on the full comparison table."""

from itertools import combinations
from textwrap import wrap

from attrs import evolve
from rich.text import Text
from textual.geometry import clamp

from srp_tui.core.cards.table import CardTable, Pair, next_pair
from srp_tui.core.model.criteria import WEIGHTS
from srp_tui.core.session.progress import Status
from srp_tui.core.session.session import Session
from srp_tui.core.wording import cards_text
from srp_tui.tui.keys import button, key
from srp_tui.tui.steps.cards import CLEAR, COUNTING_HELP, CountingStep
from srp_tui.tui.steps.drafts import RANGE
from srp_tui.tui.widgets.charts import has_shape, scale_chart
from srp_tui.tui.widgets.drawing import Picture, clickable
from srp_tui.tui.widgets.ships import dummy_label, ship_letter
from srp_tui.tui.workshop import Workshop
from srp_tui.views.cards import LEGEND, cell_text, rank_letter
from srp_tui.views.text import ACCENT, QUIET, Blocks, fitted, plain, question, status_mark, warning

_LEAST_CHART = 5


def _missing_pair(table: CardTable) -> Pair | None:
    """One without which there are no values."""
    if table.complete:
        return None
    return next_pair(table)


class CheckStep(CountingStep):
    HELP = f"""Each cell is the number of blank cards from its row down to its column. Bold cells were \
stated. Cells in brackets follow from them: with 2 cards from A to B and 1 from B to C, there are \
2 + 1 + 1 = 4 from A to C, since B itself takes a place.

To cross-check, select a cell in brackets and ask the expert whether it feels right. If not, type their \
count. Where it does not fit, you see which answers clash and the smallest repairs. Nothing is repaired \
unless the expert chooses it.

{COUNTING_HELP}"""
    BINDINGS = [
        button("enter", "confirm", "Yes, go on"),
        RANGE,
        CLEAR,
        key("s", "skip"),
        key("up", "select_row(1)", "the cell above"),
        key("down", "select_row(-1)", "the cell below"),
        key("left", "select_column(1)", "the cell on the left"),
        key("right", "select_column(-1)", "the cell on the right"),
    ]

    def __init__(self, workshop: Workshop) -> None:
        super().__init__(workshop)
        table = self.table
        if self.wanted_pair:
            self.select(self.wanted_pair)
        elif table.conflict:
            self.select(table.pair_of(table.conflict.judgments[0]))
        else:
            from_the_top = ((worse, better) for better, worse in combinations(range(table.top, -1, -1), 2))
            derived = (pair for pair in from_the_top if not table.stated(pair))
            self.select(next_pair(table) or next(derived, (0, 1)))

    def question(self) -> Blocks:
        table = self.shown_table
        if not table.consistent:
            status = Status.CONFLICT
            words = "Some answers contradict each other."
        elif table.complete:
            status = Status.DONE
            words = "No answer contradicts another."
        else:
            status = Status.OPEN
            words = "No answer contradicts another so far, but some gaps are open."
        return [
            question("Do these gaps, the wide ones too, feel right?"),
            Text.assemble(status_mark(status), f" {words}"),
        ]

    def board(self, width: int, height: int) -> Picture:
        name = self.step.table
        lines, selected = comparison_lines(self.preview, name, self.pair, width, height - 1)
        blocks: Blocks = [*lines, Text(LEGEND, QUIET)]
        spare = height - len(blocks) - 1
        has_room = not self.is_wide and spare >= max(_LEAST_CHART, self.table.top + 1)
        if has_room and name != WEIGHTS and has_shape(self.preview, name):
            blocks += [Text(), *scale_chart(self.preview, name, min(width, 60), spare)]
        return Picture(blocks, range(selected, selected + 1), centred=True)

    def remark(self) -> Blocks:
        if trouble := self.draft_remark():
            return trouble
        table = self.shown_table
        span = f"From {self.rank_name(self.better)} down to {self.rank_name(self.worse)}"
        cards = cards_text(*table.cards(self.pair))
        if table.stated(self.pair):
            verb = "says" if self.draft else "said"
            sentence = f"{span}, the {self.session.speaker} {verb} {cards}."
        else:
            sentence = f"{span}, the answers make it {cards}. If that feels wrong, type another count."
        pair = _missing_pair(table)
        if pair is None:
            return [plain(sentence)]
        worse, better = map(self.rank_name, pair)
        return [warning(f"Ask next: from {better} down to {worse}.")]

    def button_words(self) -> dict[str, str]:
        if self.draft:
            return {"confirm": "Confirm"}
        if not self.table.consistent:
            return {"confirm": "Repair"}
        return {}

    def clicked(self, item: int) -> None:
        self.select(pair_of_item(self.table, item))

    def action_select_row(self, by: int) -> None:
        better = clamp(self.better + by, 1, self.table.top)
        self.select((min(self.worse, better - 1), better))

    def action_select_column(self, by: int) -> None:
        worse = clamp(self.worse + by, 0, self.table.top - 1)
        self.select((worse, max(self.better, worse + 1)))

    def action_confirm(self) -> None:
        had_draft = bool(self.draft)
        if not self.record_draft() or had_draft:
            return
        pair = _missing_pair(self.table)
        if pair is None:
            checked = self.session.with_table(self.step.table, evolve(self.table, checked=True))
            self.workshop.change(checked, "confirming the check")
            self.workshop.move(1)
        elif pair == self.pair:
            self.complain("This pair is still open. Type a count, or n to come back later.")
        else:
            self.select(pair)


_WIDEST_COLUMN = 22
_CORNER = "from ↓  down to →"


def pair_of_item(table: CardTable, item: int) -> Pair:
    return divmod(item, table.top + 1)


def comparison_lines(
    session: Session, name: str, selected: Pair, width: int, height: int
) -> tuple[list[Text], int]:
    """The lines, and which of them has the cursor. The columns scroll to keep it in view."""
    table = session.tables[name]
    top = table.top
    cells = {
        (worse, better): cell_text(table, (worse, better))
        for better in range(top + 1)
        for worse in range(better)
    }
    narrowest = max(cell.cell_len for cell in cells.values()) + 2
    longest = max(_row_name(session, name, rank).cell_len for rank in range(top + 1))
    lead = min(longest + 2, width // 2, max(width - narrowest * top, 14))
    column = max(narrowest, min((width - lead) // top, _WIDEST_COLUMN))
    fitting = min(max((width - lead) // column, 1), top)
    leftmost = min(selected[0] + fitting - 1, top - 1)
    shown = range(leftmost, leftmost - fitting, -1)
    titles = _column_titles(session, name, column)
    lettered = titles is None
    if titles is None:
        titles = [[rank_letter(top - rank)] for rank in range(top + 1)]

    lines = _header([titles[rank] for rank in shown], lead, column, hidden=shown[-1])
    rows = list(range(top, 0, -1))
    if lettered or name == WEIGHTS:
        rows.append(0)  # It has no cell, but its name says what the last column's letter stands for.
    airy = len(lines) + 2 * len(rows) < height * 3 // 4
    cursor_line = 0
    for better in rows:
        label = _row_name(session, name, better)
        if lettered:
            label = Text.assemble(f"{rank_letter(top - better):2} ", label)
        line = Text.assemble(fitted(label, lead - 1), " ")
        for worse in shown:
            cell = cells.get((worse, better))
            if cell is None:
                line.append(" " * column)
                continue
            if (worse, better) == selected:
                cell = Text.assemble("▶", cell, style=f"reverse {ACCENT}")
                cursor_line = len(lines)
            line.append_text(clickable(_centred(cell, column), worse * (top + 1) + better))
        lines.append(line)
        if airy:
            lines.append(Text())
    return lines, cursor_line


def _header(titles: list[list[str]], lead: int, column: int, hidden: int) -> list[Text]:
    """The titles, which end on one line, and a rule that says how many more columns are `hidden`."""
    height = max(map(len, titles))
    padded = [[""] * (height - len(title)) + title for title in titles]
    lines = []
    for row, words in enumerate(zip(*padded, strict=True), 1):
        corner = Text("", QUIET)
        if row == height and lead > len(_CORNER):
            corner.append(_CORNER)
        lines.append(Text.assemble(fitted(corner, lead), *(_centred(plain(each), column) for each in words)))
    more = f" {hidden} more →" if hidden else ""
    rule = "─" * (lead + column * len(titles) - len(more))
    return [*lines, Text.assemble((rule, QUIET), (more, "bold"))]


def _row_name(session: Session, name: str, rank: int) -> Text:
    if name != WEIGHTS:
        return plain(session.rank_label(name, rank))
    return Text(" = ").join(dummy_label(session, str(code)) for code in session.weighting.table.order[rank])


def _column_titles(session: Session, name: str, width: int) -> list[list[str]] | None:
    """Each rank's name in lines; None if some word does not fit, so that letters must do."""
    order = session.tables[name].order
    if name == WEIGHTS:
        return [["=".join(ship_letter(session, str(code)) for code in rank)] for rank in order]
    names = [session.rank_label(name, rank) for rank in range(len(order))]
    if any(len(word) >= width for each in names for word in each.split()):
        return None
    return [wrap(each, width - 1, max_lines=3, placeholder="…") or [""] for each in names]


def _centred(text: Text, width: int) -> Text:
    centred = Text()
    if text:
        centred.append(fitted(text, min(text.cell_len, width - 1)))
    centred.align("center", width)
    return centred
